"""The quantities of the table: their symbols, their values, and how numbers are written."""
from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from .result import Array, Result

NORMS = ("max_mse", "h1_error", "pressure_error")
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Symbol(NamedTuple):
    text: str
    tex: str  # understood by LaTeX and by matplotlib


# In the order of the CSV file's columns.
SYMBOLS = {
    "epsilon": Symbol("ε", r"$\varepsilon$"),
    "steps": Symbol("M", "$M$"),
    "k": Symbol("k", "$k$"),
    "mesh_refine": Symbol("refinements", "refinements"),
    "h": Symbol("h", "$h$"),
    "k_over_epsilon": Symbol("k/ε", r"$k/\varepsilon$"),
    "sqrt_epsilon_over_h": Symbol("√ε/h", r"$\sqrt{\varepsilon}/h$"),
    "mse": Symbol("E[e²]", r"$\mathrm{E}[e^2]$"),
    "order": Symbol("order", "order"),
    "variance": Symbol("Var(e)", r"$\mathrm{Var}(e)$"),
    "paper_variance": Symbol("the paper’s Var(e)", r"paper's $\mathrm{Var}(e)$"),
    "field_variance": Symbol("E‖D − E D‖²", r"$\mathrm{E}\Vert D-\mathrm{E}D\Vert^2$"),
    "max_mse": Symbol("maxₘ E‖Dᵐ‖²", r"$\max_m\,\mathrm{E}\Vert D^m\Vert^2$"),
    "h1_error": Symbol("kν Σₘ E‖∇Dᵐ‖²", r"$k\nu\,\Sigma_m\mathrm{E}\Vert\nabla D^m\Vert^2$"),
    "pressure_error": Symbol("E‖Σₘ s (Pᵐ − reference)‖²",
                             r"$\mathrm{E}\Vert\Sigma_m s\,(P^m-P^m_\mathrm{ref})\Vert^2$"),
}


def columns(result: Result) -> dict[str, Array]:
    """The file's table with the two ratios that the paper's theory constrains."""
    table = dict(result.table)
    if result.is_relaxed:
        table["k_over_epsilon"] = table["k"] / table["epsilon"]
        table["sqrt_epsilon_over_h"] = np.sqrt(table["epsilon"]) / table["h"]
    return table


def _exponent(value: float) -> int:
    return int(f"{value:.2e}".split("e")[1])


def _times_power(exponent: int, tex: bool) -> str:
    if exponent == 0:
        return ""
    return rf"{{\times}}10^{{{exponent}}}" if tex else "×10" + str(exponent).translate(SUPERSCRIPTS)


def scientific(value: float, tex: bool) -> str:
    """Three digits, without math delimiters."""
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    return f"{value:.2e}".split("e")[0] + _times_power(_exponent(value), tex)


def interval_around(value: float, ends: Array, tex: bool) -> str:
    """Both ends in the value's power of ten."""
    exponent = _exponent(value)
    lower, upper = ends / 10.0 ** exponent
    return f"[{lower:.2f}, {upper:.2f}]" + _times_power(exponent, tex)


def with_interval(estimate: Array) -> str:
    """A slope or an order, from its value and the two ends, with the digits that tell them apart."""
    value, lower, upper = estimate
    if not upper - lower > 1e-9:
        return f"{value:.2f}"
    digits = 2 if upper - lower >= 0.04 else 3
    return f"{value:.{digits}f} [{lower:.{digits}f}, {upper:.{digits}f}]"


def row_setting(result: Result, row: int, tex: bool) -> str:
    """What tells a row from the others, such as "k = 0.25"."""
    symbol, value = SYMBOLS[result.parameter], scientific(result.table["parameter"][row], tex)
    return f"{symbol.tex} = ${value}$" if tex else f"{symbol.text} = {value}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" + ("" if count == 1 else "s")
