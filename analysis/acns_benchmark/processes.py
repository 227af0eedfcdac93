"""Runs and measures whole processes."""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

ROOT = Path(__file__).resolve().parents[2]


class BenchmarkError(Exception):
    """Ends the benchmark with a message."""


@dataclass(frozen=True)
class Finished:
    seconds: float
    megabytes: float
    output: str

    def phase(self, name: str) -> float:
        """The seconds that acns-mc reports for a phase."""
        return float(self.find(rf"{name} ([0-9.]+) s"))

    def find(self, pattern: str) -> str:
        match = re.search(pattern, self.output)
        if not match:
            raise BenchmarkError(f"no '{pattern}' in:\n{self.output}")
        return match.group(1)


def run_together(commands: Sequence[Sequence[object]], pinned: bool = True) -> Finished:
    """Starts the commands at once, each on a core of its own, and waits for all."""
    cores = sorted(os.sched_getaffinity(0))
    environment = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1", **os.environ}
    with tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        children = []
        for core, command in zip(cores, commands):
            words = [*(["taskset", "-c", core] if pinned else []), *command]
            try:
                children.append(subprocess.Popen([str(word) for word in words], stdin=subprocess.DEVNULL,
                                                 stdout=log, stderr=log, env=environment))
            except OSError as error:
                raise BenchmarkError(f"cannot run {words[0]}: {error.strerror}") from error
        ends = [os.wait4(child.pid, 0) for child in children]
        seconds = time.perf_counter() - start
        log.seek(0)
        output = log.read()
    if any(status != 0 for _, status, _ in ends):
        raise BenchmarkError(f"{' '.join(map(str, commands[0]))} failed:\n{output[-2000:]}")
    return Finished(seconds, max(usage.ru_maxrss for _, _, usage in ends) * 1024 / 1e6, output)


def run(*command: object) -> Finished:
    return run_together([command])


@dataclass(frozen=True)
class Product:
    program: Path
    scratch: Path

    def command(self, *arguments: object, name: str = "result") -> list[object]:
        return [self.program, *arguments, "-output", self.scratch / f"{name}.h5", "-overwrite"]

    def __call__(self, *arguments: object) -> Finished:
        return run(*self.command(*arguments))


def peer_seconds_per_step(case: Path, samples: int, solver: str) -> float:
    """FEniCS's own clock, which leaves out its start-up and its form compiler."""
    done = run(sys.executable, ROOT / "analysis" / "fenics_peer.py", case, "--samples", samples,
               "--solver", solver)
    return float(json.loads(done.find(r'(?s)(\{\s*"samples".*\})'))["seconds_per_step"])


def multiply_add_peaks(kernel: str, scratch: Path) -> tuple[float, float]:
    """Flops per second on floats and on doubles, with a kernel's instructions."""
    flags = {"avx512": "-mavx512f -mfma", "avx2": "-mavx2 -mfma", "baseline": ""}[kernel].split()
    run(os.environ.get("CC", "cc"), "-O2", "-ffp-contract=fast", *flags,
        Path(__file__).with_name("peak.c"), "-o", scratch / "peak")
    in_float, in_double = run(scratch / "peak").output.split()
    return float(in_float), float(in_double)
