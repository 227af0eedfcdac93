"""One HTML page with every table and figure, which needs no other file."""
from __future__ import annotations

import base64

from . import tables
from .drawing import Picture
from .escaping import for_html
from .quantities import counted
from .result import Result

STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1b1f23; background: #fff;
       max-width: 60rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h1, h2, h3 { line-height: 1.2; }
h2 { margin-top: 2.5rem; padding-bottom: .3rem; border-bottom: 1px solid #ccc; }
figure { margin: 2rem 0; break-inside: avoid; }
img { width: 100%; }
figcaption { font-size: .9rem; color: #444; }
table { border-collapse: collapse; }
th, td { padding: .3rem .7rem; vertical-align: top; text-align: left; }
th { white-space: nowrap; }
.wide { overflow-x: auto; }
.numbers { border-top: 2px solid; border-bottom: 2px solid; white-space: nowrap; }
.numbers th { border-bottom: 1px solid; }
.numbers th, .numbers td { text-align: center; }
small { display: block; color: #555; }
pre { background: #f5f6f7; padding: 1rem; white-space: pre-wrap; font-size: .85rem; }
"""


def _figure(picture: Picture) -> str:
    data = base64.b64encode(picture.png).decode()
    return (f'<figure><img alt="{picture.name}" src="data:image/png;base64,{data}">\n<figcaption>'
            f"<b>{picture.name}.pdf</b> {for_html(picture.caption)}</figcaption></figure>\n")


def _provenance(result: Result) -> str:
    attributes = result.attributes
    facts = {
        "result file": result.path,
        "last command": "acns-mc " + attributes["command"],
        "samples": f"{result.samples}, with ids from {result.ids[0]} to {result.ids[-1]}",
        "pressure scaling": attributes["pressure_scaling"],
        "acns-mc": attributes["version"],
        "libraries": attributes["libraries"],
        "engine": attributes["engine"],
        "kernel": attributes["kernel"],
    }
    if result.petsc_steps > 0:
        facts["handed to PETSc"] = counted(result.petsc_steps, "time step")
    rows = "".join(f"<tr><th>{name}</th><td>{for_html(value)}</td></tr>\n"
                   for name, value in facts.items())
    return (f"<h3>Provenance</h3>\n<table>\n{rows}</table>\n"
            f"<h3>Case</h3>\n<pre>{for_html(attributes['case'])}</pre>\n")


def _summary(result: Result) -> str:
    return (f"<p><b>{for_html(result.label)}</b>: {result.attributes['study']} study against "
            f"{result.reference}, {counted(result.rows, 'row')}, "
            f"{counted(result.samples, 'sample')}.</p>\n")


def _section(result: Result, pictures: list[Picture]) -> str:
    return (f"<h2>{for_html(result.label)}</h2>\n{tables.as_html(result)}"
            f"{''.join(map(_figure, pictures))}{_provenance(result)}")


def as_html(results: list[Result], overlays: list[Picture], own_pictures: list[list[Picture]]) -> str:
    title = "acns-mc report: " + for_html(", ".join(result.label for result in results))
    return ('<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
            '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
            f"<title>{title}</title>\n<style>{STYLE}</style>\n</head>\n<body>\n<h1>acns-mc report</h1>\n"
            + "".join([*map(_summary, results), *map(_figure, overlays),
                       *map(_section, results, own_pictures)])
            + "</body>\n</html>\n")
