"""The picture of the race."""

from pathlib import Path

from matplotlib.figure import Figure

COLOURS = ["#9a9a9a", "#e69f00", "#0072b2"]


def plot_step_times(step_times: dict[str, dict[str, float]], path: Path) -> None:
    figure = Figure(figsize=(7.5, 0.9 + 0.85 * len(step_times)), layout="constrained")
    axes = figure.subplots()
    for row, times in enumerate(step_times.values()):
        for place, (solver, microseconds) in enumerate(times.items()):
            bars = axes.barh(row + 0.27 * (place - 1), microseconds, height=0.25, color=COLOURS[place],
                             label=solver if row == 0 else None)
            ratio = times["FEniCS"] / microseconds
            if solver != "FEniCS":
                axes.bar_label(bars, [f"{ratio:.{0 if ratio > 10 else 1}f} ×"], padding=3)
    axes.set_yticks(range(len(step_times)), list(step_times))
    axes.invert_yaxis()
    axes.set_xscale("log")
    axes.set_xlim(10, 4 * max(max(times.values()) for times in step_times.values()))
    axes.set_xlabel("microseconds for a step of one path, on one core")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False)
    figure.savefig(path, dpi=130)
