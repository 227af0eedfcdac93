"""The measurements. Each section gives one table."""

import os
import re
from dataclasses import dataclass, field
from functools import partial
from statistics import median
from typing import Callable

import h5py

from .model import SAVE_INTERVAL, Costs
from .processes import ROOT, Finished, Product, multiply_add_peaks, peer_seconds_per_step, run_together
from .works import Work

Table = list[list[str]]


@dataclass
class Bench:
    product: Product
    works: dict[str, Work]
    repeats: int
    # Microseconds per step of one path, by work and then by solver.
    step_times: dict[str, dict[str, float]] = field(default_factory=dict)

    def in_turn(self, runs: dict[str, Callable[[], Finished]]) -> dict[str, Finished]:
        """Interleaves the runs, and gives the median of each by time."""
        rounds = [{name: start() for name, start in runs.items()} for _ in range(self.repeats)]
        by_time = {name: sorted((done[name] for done in rounds), key=lambda one: one.seconds)
                   for name in runs}
        return {name: ordered[self.repeats // 2] for name, ordered in by_time.items()}

    def handed_over(self) -> int:
        with h5py.File(self.product.scratch / "result.h5") as result:
            return int((result["samples/petsc_steps"][:] > 0).sum())


def figure(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}"


def race(bench: Bench, work: Work) -> list[str]:
    peers: dict[str, list[float]] = {"frozen": [], "lu": []}
    ours: list[Finished] = []
    for _ in range(bench.repeats):
        ours.append(bench.product(work.case, "-samples", work.samples))
        for solver, times in peers.items():
            # A setting that lost clearly is not run again.
            if not times or min(times) < 1.25 * min(min(other) for other in peers.values()):
                times.append(1e6 * peer_seconds_per_step(work.slow_case, work.slow_samples, solver))
    handed_over = bench.handed_over()
    plain = bench.product(work.slow_case, "-samples", work.slow_samples, "-engine", "petsc")
    fastest = min(peers, key=lambda solver: median(peers[solver]))
    seconds = median(done.seconds for done in ours)
    times_of = bench.step_times[work.name] = {
        "FEniCS": median(peers[fastest]),
        "acns-mc -engine petsc": work.slow_microseconds(plain.seconds),
        "acns-mc": work.microseconds(seconds),
    }
    peer, petsc, batch = times_of.values()
    return [work.name, f"{seconds:.1f} s", f"{figure(batch)} µs", f"{figure(peer / 1e3)} ms ({fastest})",
            f"**{peer / batch:.0f}**", f"{peer / petsc:.1f}",
            f"{max(done.megabytes for done in ours):.0f} MB", str(handed_over)]


def speed(bench: Bench) -> Table:
    """Against FEniCS"""
    head = ["work", "whole run", "a step", "FEniCS's step", "times as fast",
            "`petsc` engine, times as fast", "memory", "samples handed over"]
    return [head, *(race(bench, work) for work in bench.works.values())]


def events_of(done: Finished) -> dict[str, tuple[int, float, float]]:
    """The calls, seconds and flops of each batch event in PETSc's -log_view."""
    lines = re.findall(r"^(Batch\w+) +(\d+) \S+ +(\S+) +\S+ +(\S+)", done.output, re.MULTILINE)
    return {name: (int(calls), float(seconds), float(flops)) for name, calls, seconds, flops in lines}


def kernels(bench: Bench) -> Table:
    """Kernels: share of the time, and in brackets of the multiply-add peak"""
    names = {"BatchResidual": "exact residual", "BatchRough": "rough residual", "BatchSolve": "solves",
             "BatchConvect": "convection", "BatchVectors": "vector passes", "BatchForcing": "noise",
             "BatchFactor": "factors"}
    table = [["work", *names.values(), "the rest", "peak in floats"]]
    for work in bench.works.values():
        done = bench.product(work.case, "-samples", work.samples, "-log_view")
        in_float, in_double = multiply_add_peaks(done.find(r"kernel: (\w+)"), bench.product.scratch)
        events, row = events_of(done), [work.name]
        for name in names:
            _, seconds, flops = events.get(name, (0, 0.0, 0.0))
            peak = in_double if name == "BatchResidual" else in_float
            of_peak = f" ({flops / seconds / peak:.0%})" if flops else ""
            row.append(f"{seconds / done.seconds:.0%}{of_peak}")
        rest = 1 - sum(seconds for _, seconds, _ in events.values()) / done.seconds
        table.append([*row, f"{rest:.0%}", f"{in_float / 1e9:.0f} Gflop/s"])
    return table


def instruction_sets(bench: Bench) -> Table:
    """Instruction sets, on the paper's case"""
    work = bench.works["paper"]
    order = ["avx512", "avx2", "baseline"]
    best = bench.product(work.case, "-samples", 1).find(r"kernel: (\w+)")
    peers: list[float] = []
    steps: dict[str, list[float]] = {kernel: [] for kernel in order[order.index(best):]}
    for _ in range(bench.repeats):
        peers.append(1e6 * peer_seconds_per_step(work.slow_case, work.slow_samples, "frozen"))
        for kernel, times in steps.items():
            done = bench.product(work.case, "-samples", work.samples, "-kernel", kernel)
            times.append(work.microseconds(done.seconds))
    return [["kernel", "a step", "times as fast as FEniCS"],
            *([f"`{kernel}`", f"{figure(median(times))} µs", f"{median(peers) / median(times):.0f}"]
              for kernel, times in steps.items())]


def growth(bench: Bench) -> Table:
    """Ten times the size, from 128 samples of the paper's case"""
    paper, fine = bench.works["paper"].case, bench.works["fine"].case
    changes: dict[str, list[object]] = {
        "as it is": [paper, "-samples", 128],
        "samples × 10": [paper, "-samples", 1280],
        "steps × 10": [paper, "-samples", 128, "-steps", 690],
        "noise modes × 10": [paper, "-samples", 128, "-noise_modes", 16],
        "triangles × 10": [fine, "-samples", 128],
    }
    runs = {name: bench.product(*arguments, "-log_view") for name, arguments in changes.items()}
    base = runs["as it is"]

    def factor_size(done: Finished) -> float:
        calls, _, flops = events_of(done)["BatchSolve"]
        return flops / calls

    return [["change", "time", "ratio", "the factor's ratio", "memory"],
            *([name, f"{done.seconds:.1f} s", f"{done.seconds / base.seconds:.1f}",
               f"{factor_size(done) / factor_size(base):.1f}" if "triangles" in name else "",
               f"{done.megabytes:.0f} MB"] for name, done in runs.items())]


def parallel(bench: Bench) -> Table:
    """Ranks and saving, on the paper's case"""
    case, product = bench.works["paper"].case, bench.product
    if len(os.sched_getaffinity(0)) < 2:
        return [["not measured"], ["there is only one core"]]

    def on_ranks(ranks: int, *more: object) -> Callable[[], Finished]:
        command = ["mpirun", "-n", ranks, *product.command(case, *more)]
        return lambda: run_together([command], pinned=False)

    halves = [product.command(case, "-samples", 500, "-first_sample", 500 * i, name=f"half{i}")
              for i in (0, 1)]
    every = 1.0
    runs = bench.in_turn({"one": on_ranks(1), "two": on_ranks(2), "apart": lambda: run_together(halves),
                          "saving": on_ranks(2, "-checkpoint_every", every)})
    one, two, apart, saving = runs.values()
    # An upper bound on a save's cost: rounds are longer than the interval, never twice as long.
    saves = 1 + saving.phase("solving") / (2 * every)
    per_save = (saving.phase("saving") + saving.phase("waiting")) / saves
    return [["quantity", "value"],
            ["one rank", f"{one.seconds:.2f} s"],
            ["two ranks", f"{two.seconds:.2f} s, {one.seconds / two.seconds:.2f} times as fast"],
            ["two independent processes of 500 samples", f"{apart.seconds:.2f} s"],
            ["start-up and set-up, on two ranks",
             f"{two.seconds - sum(two.phase(name) for name in ('solving', 'waiting', 'saving')):.2f} s"],
            ["a save, with its waiting",
             f"at most {per_save:.2f} s, {per_save / SAVE_INTERVAL:.2%} of the default interval"]]


def measure_costs(bench: Bench) -> Costs:
    case, product = bench.works["paper"].case, bench.product
    many = 100_000
    # One step of Stokes flow on a small mesh makes many samples quickly, with the same rows.
    cheap = product(ROOT / "jobs" / "cases" / "stokes_equal_order.yaml", "-steps", 1, "-samples", many,
                    "-epsilon", "1e-1,1e-2,1e-3,1e-4,1e-5", "-checkpoint_every", 1e6)
    widest = {"avx512": 32, "avx2": 16, "baseline": 8}[cheap.find(r"kernel: (\w+)")]
    # The widest batch is timed as one of many, since the first also pays for its memory.
    batches = {lanes: 10 if lanes == widest else 1 for lanes in (8, 16, 32) if lanes <= widest}
    runs = bench.in_turn({str(lanes): partial(product, case, "-samples", lanes * count)
                          for lanes, count in batches.items()})
    return Costs(
        start=median(done.seconds - done.phase("solving") - done.phase("saving")
                     for done in runs.values()),
        batch={lanes: runs[str(lanes)].phase("solving") / count for lanes, count in batches.items()},
        save=median(done.phase("saving") for done in runs.values()),
        save_per_sample=cheap.phase("saving") / many,
        message_bytes=(product.scratch / "result.h5").stat().st_size)


def many_ranks(bench: Bench) -> Table:
    """A model, not a measurement: time and efficiency of the paper's case on many ranks"""
    costs = measure_costs(bench)
    counts = (1000, 100_000, 1_000_000)
    batches = ", ".join(f"{seconds:.2f} s for {lanes}" for lanes, seconds in costs.batch.items())

    def cell(count: int, ranks: int) -> str:
        return f"{figure(costs.run(count, ranks))} s, {costs.efficiency(count, ranks):.0%}"

    return [["ranks", *(f"{count:,} samples" for count in counts)],
            *([f"{ranks:,}", *(cell(count, ranks) if ranks <= count else "" for count in counts)]
              for ranks in (1, 8, 128, 1000, 10_000)),
            ["measured costs", f"start {costs.start:.2f} s", f"a batch: {batches} samples",
             f"a save: {costs.save:.2f} s, and {1e6 * costs.save_per_sample:.1f} µs a sample"]]


def hard_case(bench: Bench) -> Table:
    """Where lanes cannot win: the cylinder with viscosity / 10 and eigenvalues × 1000"""
    arguments = [bench.works["cylinder"].case, "-samples", 4, "-viscosity", 1e-4,
                 "-noise_eigenvalue", "10/(i^2+j^2)"]
    runs = bench.in_turn({"auto": lambda: bench.product(*arguments),
                          "petsc": lambda: bench.product(*arguments, "-engine", "petsc")})
    return [["`-engine`", "engine used", "time", "ratio"],
            *([f"`{name}`", done.find(r"engine: (\w+)"), f"{done.seconds:.2f} s",
               f"{done.seconds / runs['petsc'].seconds:.2f}"] for name, done in runs.items())]


SECTIONS: dict[str, Callable[[Bench], Table]] = {
    section.__name__: section
    for section in (speed, kernels, instruction_sets, growth, parallel, many_ranks, hard_case)
}
