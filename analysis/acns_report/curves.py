"""Figures of errors against the study's parameter, and of means against time."""
from __future__ import annotations

from typing import Iterator

import numpy as np
from matplotlib import cm, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis

from .drawing import Picture, colour, new_figure, plain, render
from .quantities import NORMS, SYMBOLS, columns, counted, row_setting, with_interval
from .result import Array, Result

MARKERS = "osD^v"
LEGEND_LINE = 0.16  # inches
LEGEND_ROWS = 8
LONGEST_INLINE_LABEL = 16
HISTORY_TITLES = {
    "error_squared": r"$\mathrm{E}\Vert D^m\Vert^2$",
    "energy": r"$\frac{1}{2}\mathrm{E}\Vert V^m\Vert^2$",
    "divergence_squared": r"$\mathrm{E}\Vert\mathrm{div}\,V^m\Vert^2$",
}


def _drawable(x: Array, y: Array) -> Array:
    """The indices of the points that log axes can show, from left to right."""
    order = np.argsort(x)
    shown: Array = order[(x[order] > 0) & (y[order] > 0) & np.isfinite(y[order])]
    return shown


def _draw_points(axes: Axes, x: Array, y: Array, interval: Array | None, index: int, label: str) -> None:
    bars = None if interval is None else np.nan_to_num(np.abs(interval.T - y))
    line, _, _ = axes.errorbar(x, y, bars, color=colour(index), marker=MARKERS[index % len(MARKERS)],
                               markersize=3.5, linewidth=1, capsize=3)
    line.set_label(label)


def _draw_fit(axes: Axes, x: Array, y: Array, index: int) -> float:
    slope, intercept = np.polyfit(np.log(x), np.log(y), 1)
    axes.plot(x, np.exp(intercept + slope * np.log(x)), "--", color=colour(index), linewidth=0.7)
    return float(slope)


def _draw_column(axes: Axes, result: Result, name: str, index: int, label: str) -> None:
    x, y = result.table["parameter"], result.table[name]
    shown = _drawable(x, y)
    if len(shown) == 0:
        return
    if len(set(x[shown])) > 1:
        slope = f"{_draw_fit(axes, x[shown], y[shown], index):.2f}"
        if name == "mse" and len(shown) == result.rows:
            slope = with_interval(2 * result.table["fitted_order"])
        label += (":\n" if len(label) > LONGEST_INLINE_LABEL else ": ") + f"slope {slope}"
    interval = result.table.get(f"{name}_interval")
    _draw_points(axes, x[shown], y[shown], None if interval is None else interval[shown], index, label)


def _tick_label(value: float, _position: int) -> str:
    if 1e-3 <= value < 1e4:
        return f"{value:g}"
    mantissa, exponent = f"{value:.5e}".split("e")
    return rf"${float(mantissa):g}{{\times}}10^{{{int(exponent)}}}$"


def _label_few_decades(axis: Axis) -> None:
    """Under two decades, powers of ten are too few, and matplotlib's minor labels collide."""
    least, most = axis.get_view_interval()
    axis.set_minor_formatter(ticker.NullFormatter())
    if most / least < 100:
        is_wide = most / least > 5
        axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5)) if is_wide else ticker.MaxNLocator(4))
        axis.set_major_formatter(ticker.FuncFormatter(_tick_label))


def _finish_log_axes(axes: Axes, x_label: str, y_label: str) -> None:
    axes.set(xlabel=x_label, ylabel=y_label)
    if not axes.lines:
        axes.set(xticks=[], yticks=[])
        axes.text(0.5, 0.5, "no positive value", ha="center", transform=axes.transAxes)
        return
    axes.set(xscale="log", yscale="log")
    _label_few_decades(axes.xaxis)
    _label_few_decades(axes.yaxis)
    axes.grid(True)
    # Above the axes, where no curve can run into it.
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), borderaxespad=0.2, borderpad=0.2)


def _legend_height(results: list[Result]) -> float:
    return LEGEND_LINE * sum(1 + (len(result.label) > LONGEST_INLINE_LABEL) for result in results)


def _draw_panel(axes: Axes, results: list[Result], name: str) -> None:
    for index, result in enumerate(results):
        if name in result.table:
            _draw_column(axes, result, name, index, plain(result.label))
    published = [result.table for result in results if "paper_variance" in result.table]
    if name == "variance" and published:
        axes.plot(published[0]["parameter"], published[0]["paper_variance"], "kx", markersize=5,
                  label="the paper’s table")
    _finish_log_axes(axes, SYMBOLS[results[0].parameter].tex, SYMBOLS[name].tex)


def convergence(results: list[Result], name: str) -> Picture:
    """The results must vary the same parameter."""
    figure = new_figure(3.1 + _legend_height(results))
    for axes, column in zip(figure.subplots(1, 2), ("mse", "variance")):
        _draw_panel(axes, results, column)
    return render(figure, name, (
        f"The mean square (left) and the variance (right) of e, the L² error at the final time, against "
        f"{SYMBOLS[results[0].parameter].text}. Bars and brackets are 95% intervals, and dashed lines "
        "least-squares fits. The slope of E[e²] is twice the fitted order. Zeros are left out, and a "
        "bar that leaves the axes ends at zero."))


def _has_bound(result: Result) -> bool:
    return result.is_relaxed and result.attributes["reference"] == "saddle-point"


def _draw_bound(axes: Axes, results: list[Result]) -> None:
    """The paper bounds this sum by a constant times sqrt(epsilon) / h."""
    for index, result in enumerate(results):
        table = columns(result)
        if _has_bound(result) and {"max_mse", "h1_error"} <= set(table):
            x, y = table["sqrt_epsilon_over_h"], table["max_mse"] / 2 + table["h1_error"]
            shown = _drawable(x, y)
            if len(shown) > 0:
                _draw_points(axes, x[shown], y[shown], None, index, plain(result.label))
                axes.plot(x[shown], x[shown] * np.max(y[shown] / x[shown]), ":", color=colour(index))
    _finish_log_axes(axes, SYMBOLS["sqrt_epsilon_over_h"].tex,
                     r"$\frac{1}{2}$" + SYMBOLS["max_mse"].tex + " + " + SYMBOLS["h1_error"].tex)


def norms(results: list[Result], name: str) -> Iterator[Picture]:
    names = [column for column in NORMS if any(column in result.table for result in results)]
    if not names:
        return
    has_bound = any(_has_bound(result) and "max_mse" in result.table for result in results)
    lines = (len(names) + has_bound + 1) // 2
    figure = new_figure(lines * (2.8 + _legend_height(results)))
    for place, column in enumerate(names, 1):
        _draw_panel(figure.add_subplot(lines, 2, place), results, column)
    caption = ("Errors over all time steps: the largest mean square, the summed gradients and, against "
               "a discrete reference, the time-integrated pressure. Bars are 95% intervals.")
    if has_bound:
        _draw_bound(figure.add_subplot(lines, 2, len(names) + 1), results)
        caption += (" The last panel shows the sum that the paper bounds by C √ε/h for Stokes flow; "
                    "the dotted line is that bound with the least C that these rows allow.")
    yield render(figure, name, caption)


def _draw_history(axes: Axes, result: Result, name: str) -> None:
    means = [history.mean[name] for history in result.histories]
    later = np.concatenate([mean[1:] for mean in means])
    is_log = name != "energy" and later.max() > 100 * later.min() > 0
    for row, (history, mean) in enumerate(zip(result.histories, means)):
        # On a log axis, the rounding error at t = 0 would dwarf the rest.
        shown = slice(1 if is_log else 0, None)
        shade = cm.viridis(0.9 * row / max(result.rows - 1, 1))
        axes.plot(history.time[shown], mean[shown], color=shade, marker="." if len(mean) < 20 else "",
                  label=row_setting(result, row, tex=True))
    axes.set(xlabel="$t$", title=HISTORY_TITLES[name], yscale="log" if is_log else "linear")
    axes.grid(True)


def history(result: Result, name: str) -> Iterator[Picture]:
    if not result.histories:
        return
    figure = new_figure(2.7)
    panels = figure.subplots(1, len(HISTORY_TITLES))
    for axes, quantity in zip(panels, HISTORY_TITLES):
        _draw_history(axes, result, quantity)
    listed = panels[-1].lines[::-(-result.rows // LEGEND_ROWS)]
    panels[-1].legend(handles=listed, loc="center left", bbox_to_anchor=(1, 0.5), handlelength=1.2)
    yield render(figure, name, "The squared error, the kinetic energy and the squared divergence of "
                               f"each row over time, as means of {counted(result.samples, 'sample')}.")
