"""The command line of acns-report."""
from __future__ import annotations

import argparse
import os
import sys
import tempfile
from pathlib import Path
from typing import NoReturn

from .escaping import one_line
from .reading import read_result
from .report import PAGE, report_files
from .result import BadInput

BAD_INPUT, INTERRUPTED = 2, 130


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise BadInput(f"{message}; see acns-report -help")


def _parse(arguments: list[str]) -> argparse.Namespace:
    parser = Parser(prog="acns-report", add_help=False, allow_abbrev=False, description=(
        "Writes the table of acns-mc results as LaTeX, CSV and Markdown, the figures as PDF and PNG, "
        "and one HTML page with all of it."))
    parser.add_argument("results", nargs="+", metavar="RESULT.h5", help="several files are overlaid")
    parser.add_argument("-output", "--output", metavar="DIR", type=Path,
                        help="the folder to write (default: RESULT-report, beside the first file)")
    parser.add_argument("-row", "--row", metavar="R", type=int, default=0,
                        help="the table row whose fields are drawn, from 0 (default: 0)")
    parser.add_argument("-sample", "--sample", metavar="S", type=int,
                        help="the realization to draw (default: the first that was saved)")
    parser.add_argument("-help", "--help", "-h", action="help", help="print this text")
    return parser.parse_intermixed_args(arguments)


def _unwritable(path: Path, error: OSError) -> BadInput:
    reason = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
    return BadInput(f"cannot write to {path}: {reason}; choose another folder with -output")


def _prepare_folder(folder: Path) -> None:
    """Fails before any time goes into drawing."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise _unwritable(folder, error) from error


def _write(path: Path, content: bytes) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise _unwritable(path, error) from error


def _run(options: argparse.Namespace) -> None:
    results = [read_result(path, options.row, options.sample) for path in options.results]
    folder = options.output or Path(os.path.splitext(options.results[0])[0] + "-report")
    _prepare_folder(folder)
    for name, content in report_files(results).items():
        _write(folder / name, content)
    sys.stdout.buffer.write(os.fsencode(folder / PAGE) + b"\n")


def main(arguments: list[str]) -> int:
    try:
        _run(_parse(arguments))
    except BadInput as error:
        print(f"acns-report: {one_line(str(error))}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    return 0
