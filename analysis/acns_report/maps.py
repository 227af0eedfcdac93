"""Figures on the domain: the mesh, a realization, and the mean and variance of the fields."""
from __future__ import annotations

from typing import Iterator, NamedTuple

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.tri import Triangulation

from .drawing import WIDTH, Picture, colour, new_figure, plain, render
from .quantities import counted, row_setting
from .result import Array, Fields, Mesh, Result

# A quadratic triangle as four linear ones.
QUARTERS = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]
REALIZATION = ("reference_velocity", "velocity", "difference")
STATISTICS = ("velocity", "pressure", "difference")
ARROWS_ACROSS = 22
MOST_VECTOR_TRIANGLES = 20000
MOST_LISTED_PARTS = 20
REFERENCE_TITLES = {"saddle-point": "$|V^M|$, saddle point", "finest": "$|V^M|$, finest level",
                    "exact": "$|v(T)|$, exact"}


class Panel(NamedTuple):
    title: str
    values: Array
    arrows: Array | None = None
    scale: Array | None = None  # the values that the colours span, if not its own
    colours: str = "viridis"


def _aspect(points: Array) -> float:
    width, height = np.ptp(points, axis=0)
    return float(height / width)


def _draw_boundary(axes: Axes, mesh: Mesh) -> None:
    for part in range(-1, len(mesh.parts)):
        edges = mesh.points[mesh.boundary[mesh.boundary[:, 2] == part, :2]]
        if len(edges) > 0:
            label, shade = ("other edges: no-slip", "0.2") if part < 0 else (plain(mesh.parts[part]),
                                                                             colour(part))
            axes.add_collection(LineCollection(edges, colors=shade, linewidths=1.1 if part < 0 else 2.5,
                                               capstyle="round", zorder=3,
                                               label=label if part < MOST_LISTED_PARTS else None))


def mesh(result: Result, name: str) -> Picture:
    domain = result.mesh
    aspect = _aspect(domain.points)
    figure = new_figure(float(np.clip(5 * aspect + 0.6, 1.6 + 0.15 * min(len(domain.parts), 20), 4.8)))
    axes = figure.subplots()
    axes.triplot(*domain.points.T, domain.triangles, color="0.55", linewidth=0.3,
                 rasterized=len(domain.triangles) > MOST_VECTOR_TRIANGLES)
    _draw_boundary(axes, domain)
    axes.set(aspect="equal", xlabel="$x$", ylabel="$y$")
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    caption = (f"The mesh, with {counted(len(domain.triangles), 'triangle')} and {len(domain.points)} "
               "vertices, and its boundary parts.")
    if np.any(result.table["mesh_refine"] > 0):
        caption += " It is shown before refinement."
    return render(figure, name, caption)


def _spread_nodes(points: Array, spacing: float) -> Array:
    """The node nearest to the middle of each square of a grid."""
    position = (points - points.min(axis=0)) / spacing
    distance = np.linalg.norm(position % 1 - 0.5, axis=1)
    by_distance = np.argsort(distance, kind="stable")
    _, first = np.unique(position[by_distance].astype(int), axis=0, return_index=True)
    chosen = by_distance[first]
    central: Array = chosen[distance[chosen] < 0.5]
    return central


def _draw_arrows(axes: Axes, points: Array, vectors: Array, longest: float) -> None:
    width, height = np.ptp(points, axis=0)
    spacing = max(np.sqrt(width * height), max(width, height) / 2) / ARROWS_ACROSS
    nodes = _spread_nodes(points, spacing)
    axes.quiver(*points[nodes].T, *(vectors[nodes, :2] / longest).T, color="white", angles="xy",
                scale_units="xy", scale=0.7 / spacing, units="inches", width=0.007, minlength=0,
                pivot="middle")


def _levels(values: Array) -> tuple[Array, str]:
    """Contour levels, and the ends at which values pass them.

    A spike, such as the pressure's at a corner, would leave one colour for all the rest.
    """
    least, most = values.min(), values.max()
    low, high = np.percentile(values, [1, 99])
    cut_low, cut_high = (0 < high - low < excess for excess in (low - least, most - high))
    low, high = low if cut_low else least, high if cut_high else most
    if not high - low > 1e-12 * abs(high):
        high = low + (abs(low) or 1)
    levels = ticker.MaxNLocator(40, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high)
    return levels, ("neither", "min", "max", "both")[int(cut_low) + 2 * int(cut_high)]


def _ticks(levels: Array) -> list[float]:
    """A colour bar would draw a tick from beyond its levels at its end."""
    slack = 1e-6 * (levels[1] - levels[0])
    return [tick for tick in ticker.MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(*levels[[0, -1]])
            if levels[0] - slack <= tick <= levels[-1] + slack]


def _draw_panel(axes: Axes, grid: Triangulation, result: Result, panel: Panel, beside: bool) -> None:
    values = np.nan_to_num(panel.values)
    levels, extend = _levels(values if panel.scale is None else np.nan_to_num(panel.scale))
    # Contours leave a hole where values equal the lowest level, as they do on walls.
    values = values + 1e-6 * (levels[1] - levels[0]) * np.sign(np.mean(levels) - values)
    filled = axes.tricontourf(grid, values, levels, cmap=panel.colours, extend=extend, zorder=-1)
    axes.set_rasterization_zorder(0)  # PDF viewers show seams between vector contours
    points = np.column_stack([grid.x, grid.y])
    if panel.arrows is not None:
        _draw_arrows(axes, points, panel.arrows, levels[-1])
    outline = result.mesh.points[result.mesh.boundary[:, :2]]
    axes.add_collection(LineCollection(outline, colors="black", linewidths=0.5))
    axes.set(aspect="equal", title=panel.title)
    place = axes.inset_axes([0, -0.2, 1, 0.05] if beside else [1.02, 0, 0.02, 1])
    bar = axes.figure.colorbar(filled, cax=place, orientation="horizontal" if beside else "vertical",
                               ticks=_ticks(levels))
    bar.solids.set_rasterized(True)


def _picture(result: Result, fields: Fields, panels: list[Panel], name: str, caption: str) -> Picture:
    aspect, count = _aspect(fields.points), len(panels)
    beside = aspect > 0.6
    if beside:
        figure = new_figure(min((WIDTH / count - 0.35) * aspect * 1.2, 6) + 0.8)
    else:
        figure = new_figure(count * (min((WIDTH - 1.3) * aspect, 2) + 0.55))
    grid = Triangulation(*fields.points.T, fields.triangles[:, QUARTERS].reshape(-1, 3))
    places = figure.subplots(*((1, count) if beside else (count, 1)), squeeze=False)
    for axes, panel in zip(places.flat, panels):
        _draw_panel(axes, grid, result, panel, beside)
    setting = row_setting(result, fields.row, tex=False)
    return render(figure, name, f"{caption} At the final time, for {setting}.")


def _length(vectors: Array) -> Array:
    length: Array = np.hypot(vectors[:, 0], vectors[:, 1])
    return length


def _symbol(letter: str, result: Result) -> str:
    return letter + (r"_\varepsilon^M" if result.is_relaxed else "^M")


def _realization_panels(result: Result, fields: Fields) -> list[Panel]:
    reference, velocity, difference = (fields.realization[name] for name in REALIZATION)
    shared = np.concatenate([_length(reference), _length(velocity)])
    title = f"$|{_symbol('V', result)}|$, {row_setting(result, fields.row, tex=True)}"
    reference_title = REFERENCE_TITLES[result.attributes["reference"]]
    return [Panel(reference_title, _length(reference), reference, shared),
            Panel(title, _length(velocity), velocity, shared),
            Panel("$|D|$, their difference", _length(difference), colours="magma")]


def _mean_panels(result: Result, mean: dict[str, Array]) -> list[Panel]:
    velocity = mean["velocity"]
    return [Panel(rf"$|\mathrm{{E}}\,{_symbol('V', result)}|$", _length(velocity), velocity),
            Panel(rf"$\mathrm{{E}}\,{_symbol('P', result)}$", mean["pressure"], colours="cividis"),
            Panel(r"$|\mathrm{E}\,D|$", _length(mean["difference"]), colours="magma")]


def _variance_panels(result: Result, variance: dict[str, Array]) -> list[Panel]:
    return [Panel(rf"$\mathrm{{Var}}\,{_symbol('V', result)}$", variance["velocity"].sum(axis=1)),
            Panel(rf"$\mathrm{{Var}}\,{_symbol('P', result)}$", variance["pressure"], colours="cividis"),
            Panel(r"$\mathrm{Var}\,D$", variance["difference"].sum(axis=1), colours="magma")]


def field_maps(result: Result, suffix: str) -> Iterator[Picture]:
    fields = result.fields
    if fields is None:
        return
    subjects = (f"over {counted(result.samples, 'sample')} of the velocity, the pressure and the "
                f"velocity’s difference D from {result.reference}.")
    if result.has_printed_scaling:
        subjects += " With the printed scaling, P is k times the physical pressure."
    if set(REALIZATION) <= set(fields.realization):
        yield _picture(result, fields, _realization_panels(result, fields), "realization" + suffix,
                       f"Sample {fields.sample}: the speed of {result.reference} and of the row’s "
                       "scheme on one colour scale, and the size of their difference.")
    if set(STATISTICS) <= set(fields.mean):
        yield _picture(result, fields, _mean_panels(result, fields.mean), "mean" + suffix,
                       f"The means {subjects}")
    if set(STATISTICS) <= set(fields.variance) and result.samples > 1:
        yield _picture(result, fields, _variance_panels(result, fields.variance), "variance" + suffix,
                       f"The variances {subjects} A vector’s variance sums its components.")
