"""The problems that are timed."""

from dataclasses import dataclass
from pathlib import Path

import yaml

from .processes import ROOT, run


@dataclass(frozen=True)
class Work:
    name: str
    case: Path
    samples: int
    steps: int
    schemes: int
    # FEniCS and the PETSc engine get fewer paths, which cost them the same each.
    slow_case: Path
    slow_samples: int
    slow_schemes: int

    def microseconds(self, seconds: float) -> float:
        """Per step of one path."""
        return 1e6 * seconds / (self.samples * self.steps * self.schemes)

    def slow_microseconds(self, seconds: float) -> float:
        return 1e6 * seconds / (self.slow_samples * self.steps * self.slow_schemes)


def make_work(name: str, example: str, folder: Path, samples: int, slow_samples: int,
              mesh: Path | None = None) -> Work:
    source = ROOT / "jobs" / "cases" / f"{example}.yaml"
    case = yaml.safe_load(source.read_text())
    case["mesh"] = str(mesh or (source.parent / case["mesh"]).resolve())
    slow = {**case, "epsilon": case["epsilon"][:1]} if mesh else case
    paths = [folder / f"{example}{'_fine' if mesh else ''}{suffix}.yaml" for suffix in ("", "_slow")]
    for path, content in zip(paths, (case, slow)):
        path.write_text(yaml.safe_dump(content))
    return Work(name, paths[0], samples, case["steps"], 1 + len(case["epsilon"]),
                paths[1], slow_samples, 1 + len(slow["epsilon"]))


def make_works(folder: Path) -> dict[str, Work]:
    fine = folder / "lshape_fine.msh"
    run("gmsh", "-2", "-setnumber", "h", "0.05", ROOT / "meshes" / "lshape.geo", "-o", fine)
    return {
        "paper": make_work("the paper's case", "paper", folder, 1000, 2),
        "fine": make_work("the same with h = 0.05", "paper", folder, 128, 1, fine),
        "cavity": make_work("cavity_implicit", "cavity_implicit", folder, 1000, 3),
        "cylinder": make_work("cylinder_penalty", "cylinder_penalty", folder, 1000, 3),
    }
