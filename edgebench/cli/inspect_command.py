"""`edgebench inspect`."""

from __future__ import annotations

import argparse
import os
import sys
from contextlib import ExitStack, closing
from typing import Any

import kernel

from ..files.folders import find_models, has_model_content
from ..files.inspecting import Inspector
from ..reports.results import FileResult
from ..reports.wording import printable
from ..reports.writing import Writer, report_file, stream_writer
from .exit_codes import FINDINGS, SOUND, TROUBLE
from .outputs import refuse_to_overwrite, writing_output
from .text.inspection import FullText, ScreenText
from .text.progress import ProgressBar
from .text.terminal import Terminal


def add_parser(commands: Any) -> argparse.ArgumentParser:
    parser = commands.add_parser(
        "inspect",
        usage="%(prog)s PATH... [--json | --csv] [--html FILE] [--all] [--final] [options]",
        prog="edgebench inspect",
        help="check a shape, and say what is wrong, where, and what to do",
        description="Check a shape from its vertices to its solids. By default, show one screen.",
    )
    add = parser.add_argument
    add("paths", nargs="+", metavar="PATH", help="a BREP, FCStd, STEP or IGES file, or a folder")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print every finding and edge as JSON")
    form.add_argument("--csv", action="store_true", help="print every edge and finding as CSV")
    add("--html", metavar="FILE", help="also write a self-contained report with pictures")
    add("--all", action="store_true", help="list every edge and every finding")
    add(
        "--object",
        action="append",
        default=[],
        metavar="NAME",
        help="only this object of a document, by Name or Label; may be repeated",
    )
    add(
        "--final",
        action="store_true",
        help="judge only a document's final shapes, not hidden ones or the steps on the way",
    )
    add(
        "--jobs",
        "-j",
        type=_jobs,
        default=1,
        metavar="N",
        help="inspect N files at a time, in processes; 'auto' for one a core",
    )
    return parser


def _jobs(text: str) -> int:
    if text == "auto":
        allowed = getattr(os, "sched_getaffinity", None)
        return len(allowed(0)) if allowed else os.cpu_count() or 1
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a number from 1 up, or auto, not '{text}'")
    return int(text)


def run(options: argparse.Namespace) -> int:
    files = list(find_models(match for path in options.paths for match in _expand(path)))
    names = [file if isinstance(file, str) else file.file for file in files]
    jobs = min(options.jobs, len(files))
    with ExitStack() as stack:
        page = None
        if options.html is not None:
            _check_report_path(options.html, names)
            page = stack.enter_context(report_file(options.html, "html"))
        with writing_output():
            output = _standard_output(options, names)
        inspector = Inspector(
            tuple(options.object),
            options.thresholds,
            options.limits,
            options.freecad,
            details=options.json or options.csv,
            drawings=page is not None,
            render=getattr(output, "render", None) if jobs > 1 else None,
            final_only=options.final,
        )
        bar = stack.enter_context(ProgressBar(Terminal(sys.stderr), len(files)))
        results = inspector.over(files, jobs, progress=bar.within_file)
        status = SOUND
        for result in stack.enter_context(closing(results)):
            if page:
                page.add(result)
            with writing_output(), bar.file_done():
                output.add(result)
                sys.stdout.flush()
                _complain(result, with_notes=options.csv)
            status = max(status, TROUBLE if result.errors else SOUND if result.ok else FINDINGS)
    output.finish()
    return status


def _expand(path: str) -> list[str]:
    """Windows shells pass wildcards on as they are."""
    if os.path.lexists(path) or not set("*?") & set(path):
        return [path]
    import glob

    return sorted(glob.glob(path)) or [path]


def _check_report_path(path: str, inputs: list[str]) -> None:
    refuse_to_overwrite(path, inputs)
    # `--html *.brep` would take the first model for the report's name.
    if os.path.isfile(path) and has_model_content(path):
        raise kernel.KernelError(f"{path} is a model; give --html the name of the report to write")


def _standard_output(options: argparse.Namespace, names: list[str]) -> Writer:
    if options.json or options.csv:
        if not sys.stdout.isatty() and hasattr(sys.stdout, "reconfigure"):
            sys.stdout.reconfigure(encoding="utf-8")
        return stream_writer(sys.stdout, "json" if options.json else "csv")
    return (FullText if options.all else ScreenText)(Terminal(sys.stdout), names)


def _complain(result: FileResult, with_notes: bool) -> None:
    notes = [f"{printable(result.file)}: {note}" for note in result.notes if with_notes]
    for line in *result.errors, *notes:
        print(f"edgebench: {printable(line)}", file=sys.stderr)
