"""The table as LaTeX, Markdown, HTML and CSV."""
from __future__ import annotations

import csv
import io
import math
from typing import NamedTuple

import numpy as np

from .escaping import for_csv, for_html, for_latex, for_markdown
from .quantities import NORMS, SYMBOLS, columns, counted, interval_around, scientific, with_interval
from .result import Array, Result


class Cell(NamedTuple):
    value: str
    interval: str = ""


class Block(NamedTuple):
    """As many columns as fit across a page."""
    title: str
    caption: str
    headings: list[str]
    rows: list[list[Cell]]


def _errors_caption(result: Result, tex: bool) -> str:
    error, root = ((r"$e$ is the $L^2$ norm of the difference $D$", r"$\sqrt{\mathrm{E}[e^2]}$") if tex
                   else ("e is the L² norm of the difference D", "√E[e²]"))
    parameter = SYMBOLS[result.parameter].tex if tex else SYMBOLS[result.parameter].text
    percent = r"\%" if tex else "%"
    caption = (f"{error} from {result.reference} at the final time, over "
               f"{counted(result.samples, 'sample')}. Brackets hold 95{percent} intervals.")
    if math.isfinite(result.table["fitted_order"][0]):
        caption += (f" The order is that of {root} in {parameter}, from the row above; fitted over all "
                    f"rows it is {with_interval(result.table['fitted_order'])}.")
    if result.has_printed_scaling:
        caption += " The pressure is scaled as the paper prints Algorithm 2, without the time step."
    return caption


def _cell(table: dict[str, Array], name: str, row: int, tex: bool) -> Cell:
    value = table[name][row]
    if not math.isfinite(value):
        return Cell("--" if tex else "–")
    if name in ("steps", "mesh_refine", "order"):
        number = f"{value:.2f}" if name == "order" else str(int(value))
    else:
        number = scientific(value, tex)
    math_mode = "${}$" if tex else "{}"
    ends = table[f"{name}_interval"][row] if f"{name}_interval" in table else None
    if ends is None or not np.all(np.isfinite(ends)):
        return Cell(math_mode.format(number))
    return Cell(math_mode.format(number), math_mode.format(interval_around(value, ends, tex)))


def _block(result: Result, title: str, caption: str, names: list[str], tex: bool) -> Block:
    table = columns(result)
    names = [name for name in names if name in table and (name != "epsilon" or result.is_relaxed)]
    return Block(title, caption, [SYMBOLS[name].tex if tex else SYMBOLS[name].text for name in names],
                 [[_cell(table, name, row, tex) for name in names] for row in range(result.rows)])


def _blocks(result: Result, tex: bool) -> list[Block]:
    layout = [
        ("Errors", _errors_caption(result, tex),
         [result.parameter, "mse", "order", "variance", "paper_variance", "field_variance"]),
        ("Discretization", "The scheme of each row.",
         ["epsilon", "steps", "k", "mesh_refine", "h", "k_over_epsilon", "sqrt_epsilon_over_h"]),
    ]
    if "max_mse" in result.table:
        layout.append(("Norms", f"Errors over all time steps, against {result.reference}.",
                       [result.parameter, "sqrt_epsilon_over_h", *NORMS]))
    return [_block(result, title, caption, names, tex) for title, caption, names in layout]


def _latex_block(label: str, block: Block) -> str:
    lines = [r"\begin{table}[htbp]", r"\centering\footnotesize\setlength{\tabcolsep}{2.5pt}",
             r"\renewcommand{\arraystretch}{1.2}", rf"\begin{{tabular}}{{{'c' * len(block.headings)}}}",
             r"\hline", " & ".join(block.headings) + r" \\", r"\hline"]
    for row in block.rows:
        lines.append(" & ".join(cell.value for cell in row) + r" \\")
        if any(cell.interval for cell in row):
            lines.append(" & ".join(cell.interval for cell in row) + r" \\[3pt]")
    caption = rf"\caption{{{block.title} ({for_latex(label)}). {block.caption}}}"
    return "\n".join(lines + [r"\hline", r"\end{tabular}", caption, r"\end{table}", ""])


def as_latex(results: list[Result]) -> str:
    return "\n".join(_latex_block(result.label, block)
                     for result in results for block in _blocks(result, tex=True))


def _markdown_block(label: str, block: Block) -> str:
    rows = [block.headings, ["---:"] * len(block.headings)]
    rows += [[" ".join(cell).strip() for cell in row] for row in block.rows]
    return (f"## {block.title} ({for_markdown(label)})\n\n{block.caption}\n\n"
            + "".join("| " + " | ".join(row) + " |\n" for row in rows))


def as_markdown(results: list[Result]) -> str:
    return "\n".join(_markdown_block(result.label, block)
                     for result in results for block in _blocks(result, tex=False))


def _html_block(block: Block) -> str:
    head = "".join(f"<th>{heading}</th>" for heading in block.headings)
    cells = [[f"<td>{cell.value}<small>{cell.interval}</small></td>" for cell in row]
             for row in block.rows]
    body = "".join(f"<tr>{''.join(row)}</tr>\n" for row in cells)
    return (f"<h3>{block.title}</h3>\n<p>{for_html(block.caption)}</p>\n"
            f'<div class="wide"><table class="numbers">\n<tr>{head}</tr>\n{body}</table></div>\n')


def as_html(result: Result) -> str:
    return "".join(map(_html_block, _blocks(result, tex=False)))


def _csv_record(result: Result, row: int) -> dict[str, object]:
    table = columns(result)
    record: dict[str, object] = {"run": for_csv(result.label), "study": result.attributes["study"],
                                 "samples": result.samples, "row": row}
    for name in SYMBOLS:
        if name in table:
            record[name] = table[name][row].item()
        if f"{name}_interval" in table:
            record[f"{name}_lower"], record[f"{name}_upper"] = table[f"{name}_interval"][row].tolist()
    fit_names = ("fitted_order", "fitted_order_lower", "fitted_order_upper")
    record.update(zip(fit_names, table["fitted_order"].tolist()))
    return record


def as_csv(results: list[Result]) -> str:
    """A line for each row of each file, with every digit."""
    records = [_csv_record(result, row) for result in results for row in range(result.rows)]
    text = io.StringIO()
    names = list(dict.fromkeys(name for record in records for name in record))
    writer = csv.DictWriter(text, names, restval="nan", lineterminator="\n")
    writer.writeheader()
    writer.writerows(records)
    return text.getvalue()
