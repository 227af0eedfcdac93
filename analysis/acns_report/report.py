"""Decides which files a report has, and makes their contents."""
from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Iterator

from . import curves, drawing, maps, page, tables
from .drawing import Picture
from .quantities import counted
from .result import Result

PAGE = "index.html"


def _with_distinct_labels(results: list[Result]) -> list[Result]:
    """The cases' names where they differ, or else the files' names, or else their paths."""
    candidates = ([result.label for result in results], [Path(result.path).stem for result in results])
    labels = next((names for names in candidates if all(names) and len(set(names)) == len(names)),
                  [result.path for result in results])
    return [replace(result, label=label) for result, label in zip(results, labels)]


def _overlays(results: list[Result]) -> Iterator[Picture]:
    """Results share axes where they vary the same parameter."""
    if len(results) == 1:  # a lone curve needs no name
        results = [replace(results[0], label=counted(results[0].samples, "sample"))]
    parameters = dict.fromkeys(result.parameter for result in results)
    for parameter in parameters:
        alike = [result for result in results if result.parameter == parameter]
        suffix = f"-{parameter}" if len(parameters) > 1 else ""
        yield curves.convergence(alike, "convergence" + suffix)
        yield from curves.norms(alike, "norms" + suffix)


def _own_pictures(result: Result, suffix: str) -> list[Picture]:
    return [maps.mesh(result, "mesh" + suffix), *maps.field_maps(result, suffix),
            *curves.history(result, "history" + suffix)]


def report_files(results: list[Result]) -> dict[str, bytes]:
    results = _with_distinct_labels(results)
    drawing.use_style()
    overlays = list(_overlays(results))
    own = [_own_pictures(result, f"-{number}" if len(results) > 1 else "")
           for number, result in enumerate(results, 1)]
    files = {}
    for picture in sum(own, overlays):
        files[picture.name + ".png"], files[picture.name + ".pdf"] = picture.png, picture.pdf
    texts = {"table.tex": tables.as_latex(results), "table.csv": tables.as_csv(results),
             "table.md": tables.as_markdown(results), PAGE: page.as_html(results, overlays, own)}
    return {**files, **{name: text.encode() for name, text in texts.items()}}
