"""What all figures share: their style, the user's names as text, and rendering."""
from __future__ import annotations

import io
from typing import NamedTuple

import matplotlib
from matplotlib import font_manager
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from .escaping import code_point, one_line

WIDTH = 7.2  # inches: a journal's full text width
LONGEST_NAME = 32
# Okabe and Ito's colours, which readers with colour blindness tell apart.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
STYLE = {
    "font.size": 9, "axes.titlesize": 9, "legend.fontsize": 7.5, "xtick.labelsize": 8,
    "ytick.labelsize": 8, "axes.linewidth": 0.6, "lines.linewidth": 1.2, "lines.markersize": 4,
    "grid.color": "0.9", "grid.linewidth": 0.5, "axes.axisbelow": True, "legend.frameon": False,
    "axes.formatter.use_mathtext": True, "axes.formatter.limits": (-2, 4), "savefig.dpi": 200,
    "pdf.fonttype": 42,  # publishers refuse the default, Type 3
}


class Picture(NamedTuple):
    name: str
    caption: str
    png: bytes
    pdf: bytes


def use_style() -> None:
    """Also undoes the user's matplotlibrc, whose text.usetex would run names through TeX."""
    matplotlib.rcdefaults()
    matplotlib.rcParams.update(STYLE)


def new_figure(height: float, width: float = WIDTH) -> Figure:
    figure = Figure(figsize=(width, height), dpi=STYLE["savefig.dpi"], constrained_layout=True)
    FigureCanvasAgg(figure)
    return figure


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def plain(name: str) -> str:
    """A name that matplotlib draws as it is: no mathematics, no missing glyph, no hidden label."""
    font = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    text = "".join(character if font.get_char_index(ord(character)) else code_point(character)
                   for character in one_line(name))
    if len(text) > LONGEST_NAME:
        text = text[:LONGEST_NAME // 2] + "…" + text[-LONGEST_NAME // 2:]
    return ("\N{ZERO WIDTH SPACE}" if text.startswith("_") else "") + text.replace("$", r"\$")


def render(figure: Figure, name: str, caption: str) -> Picture:
    png, pdf = io.BytesIO(), io.BytesIO()
    figure.savefig(png, format="png")
    if hasattr(figure, "set_layout_engine"):  # matplotlib 3.6: spare the second layout
        figure.set_layout_engine(None)
    figure.savefig(pdf, format="pdf", metadata={"CreationDate": None})
    return Picture(name, caption, png.getvalue(), pdf.getvalue())
