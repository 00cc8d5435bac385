"""`edgebench explain`."""

from __future__ import annotations

import argparse
import os
import sys
from dataclasses import replace
from typing import Any

import kernel

from ..files.fcstd.archive import is_document
from ..files.freecad import require_freecad
from ..files.freecad.worker import Worker
from ..operations.explaining import explain
from ..operations.explanation import Explanation, read_brep
from ..operations.records import explanation_record
from ..operations.saved import SavedOperation, saved_operations
from ..reports.json_report import SCHEMA, strict_json
from ..reports.wording import printable
from .exit_codes import FINDINGS, SOUND
from .operation_options import (
    add_operation_options,
    add_search_time,
    asked_kind,
    asked_operation,
    check_operation_options,
    check_search_time,
    tool_files,
)
from .outputs import check_brep_output, check_folder, errors_as_json, writing_output
from .text.explanation import explanation_lines
from .text.terminal import Terminal


def add_parser(commands: Any) -> argparse.ArgumentParser:
    parser = commands.add_parser(
        "explain",
        usage="%(prog)s FILE (--fillet RADIUS | --chamfer SIZE) --edge Edge3 ... [options]\n"
        "       %(prog)s FILE (--fuse | --cut | --common) TOOL_FILE ... [options]\n"
        "       %(prog)s FILE (--refine | --unify | --thickness WALL --face Face6 ...) [options]\n"
        "       %(prog)s DOCUMENT.FCStd [--object NAME] [options]",
        prog="edgebench explain",
        help="say why a fillet, chamfer, boolean, refine or thickness goes wrong, and what works",
        description="Try an operation in FreeCAD, find why it fails, and try remedies. Without an "
        "operation, explain the features of a document that went wrong. FILE is never changed.",
        epilog="Exit code: 0 if the operation works as asked, 1 if not, 2 if a file could not be "
        "read or written, FreeCAD is missing, or the usage is wrong.",
    )
    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help="a BREP, FCStd, STEP or IGES file")
    add_operation_options(parser)
    add("--object", metavar="NAME", help="the object or feature of a document, by Name or Label")
    add("--json", action="store_true", help="print JSON")
    add("--output", "-o", metavar="OUT.brep", help="write the result, or the first remedy's")
    add_search_time(parser)
    return parser


def run(options: argparse.Namespace) -> int:
    check_search_time(options)
    check_operation_options(options)
    with errors_as_json(options, operations=[]):
        explanations, output = _explain(options)
    works = all(explanation.works for explanation in explanations)
    with writing_output():
        if options.json:
            records = [explanation_record(explanation) for explanation in explanations]
            about = {"schema": SCHEMA, "ok": works, "file": options.file, "output": output}
            print(strict_json(about | {"operations": records}))
        else:
            terminal = Terminal(sys.stdout)
            terminal.show(explanation_lines(terminal, options.file, explanations))
            if options.output is not None:
                wrote = f"Wrote {printable(output)}." if output else "There is no result to write."
                terminal.show(["", wrote])
    return SOUND if works else FINDINGS


def _explain(options: argparse.Namespace) -> tuple[list[Explanation], str | None]:
    if options.output is not None:
        check_brep_output(options.output, [options.file, *tool_files(options)])
        check_folder(options.output)
    with Worker(options.freecad) as worker:
        if asked_kind(options):
            require_freecad(options.freecad, "operations are tried")
            worker.start()
            asked = [SavedOperation(asked_operation(options), None)]
        else:
            asked = _of_document(options)
        if options.output is not None and len(asked) > 1:
            raise kernel.KernelError(
                f"{options.file}: {len(asked)} features went wrong, and -o writes one shape; "
                "choose one with --object"
            )
        explanations = [
            _with_saved_failure(explain(operation, worker, seconds=options.seconds), failure)
            for operation, failure in asked
        ]
    result = explanations[0].best_result if explanations else None
    if options.output is None or result is None:
        return explanations, None
    kernel.write(read_brep(result), options.output)
    return explanations, options.output


def _of_document(options: argparse.Namespace) -> list[SavedOperation]:
    if os.path.isfile(options.file) and not options.file.lower().endswith(".fcstd"):
        with open(options.file, "rb") as stream:
            if not is_document(stream):
                raise kernel.KernelError(
                    f"{options.file} is no FreeCAD document, so it has no features; "
                    "give an operation, such as --fillet 2 --edge Edge3 or --cut TOOL_FILE"
                )
    return saved_operations(
        options.file, [options.object] if options.object else [], options.limits
    )


def _with_saved_failure(explanation: Explanation, failure: str | None) -> Explanation:
    if failure is None or not explanation.works:
        return explanation
    warning = (
        f'It had failed when the document was saved ("{failure}"), but works in this FreeCAD on '
        "the stored input. Recompute the document."
    )
    return replace(explanation, warnings=(warning, *explanation.warnings))
