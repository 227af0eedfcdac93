"""The benchmark's command line and its report."""

import argparse
import importlib.util
import platform
import re
import shutil
import sys
import tempfile
from pathlib import Path

from .processes import ROOT, BenchmarkError, Product

PACKAGES = ("gmsh python3-dolfin python3-petsc4py-real python3-meshio python3-yaml python3-h5py "
            "python3-matplotlib")
SECTION_NAMES = ["speed", "kernels", "instruction_sets", "growth", "parallel", "many_ranks",
                 "hard_case"]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Times acns-mc beside FEniCS. Run nothing else.")
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "bin" / "acns-mc")
    parser.add_argument("--output", type=Path, default=ROOT / "results", help="a folder")
    parser.add_argument("--repeats", type=int, default=3, choices=range(1, 100, 2), metavar="ODD")
    parser.add_argument("--only", nargs="+", choices=SECTION_NAMES, default=SECTION_NAMES)
    return parser.parse_args()


def check_tools(program: Path) -> None:
    if not program.is_file():
        raise BenchmarkError(f"{program} does not exist; build it, or give --program")
    missing = [name for name in ("dolfin", "meshio", "yaml", "h5py", "matplotlib")
               if not importlib.util.find_spec(name)] + ([] if shutil.which("gmsh") else ["gmsh"])
    if missing:
        raise BenchmarkError(f"missing: {', '.join(missing)}. On Debian: apt-get install {PACKAGES}")


def processor() -> str:
    text = Path("/proc/cpuinfo").read_text()
    facts = [re.search(rf"^{key}\s*: (.*)$", text, re.MULTILINE)
             for key in ("model name", "cpu family", "model")]
    name, family, model = (fact.group(1) if fact else platform.machine() for fact in facts)
    return f"{name} (family {family}, model {model})"


def markdown(title: str, table: list[list[str]]) -> str:
    head, *rows = table
    lines = ["| " + " | ".join(row) + " |" for row in (head, ["---"] * len(head), *rows)]
    return "\n".join([f"## {title}", "", *lines, "", ""])


def measure(arguments: argparse.Namespace, scratch: Path) -> None:
    # These need the packages that check_tools looks for.
    from .plot import plot_step_times
    from .sections import SECTIONS, Bench
    from .works import make_works

    bench = Bench(Product(arguments.program.resolve(), scratch), make_works(scratch), arguments.repeats)
    arguments.output.mkdir(parents=True, exist_ok=True)
    report = f"# Benchmark\n\n{processor()}\n\n"
    for name in arguments.only:
        section = markdown(SECTIONS[name].__doc__ or name, SECTIONS[name](bench))
        print(section, end="", flush=True)
        report += section
        (arguments.output / "benchmark.md").write_text(report)
    if bench.step_times:
        plot_step_times(bench.step_times, arguments.output / "benchmark.png")


def main() -> None:
    arguments = parse_arguments()
    try:
        check_tools(arguments.program)
        with tempfile.TemporaryDirectory() as scratch:
            measure(arguments, Path(scratch))
    except BenchmarkError as error:
        sys.exit(f"benchmark: {error}")
