"""`edgebench export`."""

from __future__ import annotations

import argparse
import os
import sys
from pathlib import Path
from typing import Any

import kernel

from ..files.freecad.worker import Worker
from ..files.reading import load, sources
from ..files.sources import Note, Source
from ..operations.explaining import explain
from ..operations.explanation import Explanation, write_brep
from ..operations.exports.export import Copy, Export, ExportPart
from ..operations.exports.outcome import Outcome, write_survivor
from ..operations.records import explanation_record
from ..operations.trials import SEARCH_SECONDS
from ..reports.json_report import SCHEMA, strict_json
from ..reports.wording import counted, listed, object_title, printable
from .exit_codes import FINDINGS, SOUND
from .operation_options import add_search_time, check_search_time
from .outputs import check_folder, errors_as_json, is_step_name, refuse_to_overwrite, writing_output
from .text.terminal import Terminal

_PURPOSE = "STEP is written"


def add_parser(commands: Any) -> argparse.ArgumentParser:
    parser = commands.add_parser(
        "export",
        usage="%(prog)s FILE -o OUT.step [--json] [--object NAME] [--freecad PROGRAM]",
        prog="edgebench export",
        help="write a STEP file that is known to read back as the same shape",
        description="Write STEP through FreeCAD, read it back, and compare. If it differs, try "
        "remedies, and write the version that survives. FILE is never changed.",
        epilog="Exit code: 0 if the file reads back as the same, valid shape; 1 if none does, "
        "and nothing is written; 2 if a file could not be read or written, FreeCAD is missing, or "
        "the usage is wrong.",
    )
    add = parser.add_argument
    add("file", metavar="FILE", help="a BREP, FCStd, STEP or IGES file")
    add("--output", "-o", metavar="OUT.step", required=True, help="the file to write")
    add("--json", action="store_true", help="print JSON")
    add(
        "--object",
        action="append",
        default=[],
        metavar="NAME",
        help="this object, by Name or Label; may be repeated (default: all final shapes)",
    )
    add_search_time(parser)
    return parser


def run(options: argparse.Namespace) -> int:
    check_search_time(options)
    with errors_as_json(options, file=options.file, output=None, operations=[]):
        check_output(options)
        with Worker(options.freecad, _PURPOSE) as worker:
            worker.start()
            parts, notes = _parts(options)
            found = _export(parts, notes, options, worker, options.seconds)
    written = bool(found.best_result)
    with writing_output():
        if options.json:
            about = {"schema": SCHEMA, "ok": written, "file": options.file, "errors": []}
            print(strict_json(about | export_record(found, options.output)))
        else:
            terminal = Terminal(sys.stdout)
            title = terminal.paint(f"{printable(options.file)}:", "bold")
            terminal.show([title, *export_lines(terminal, found, options.output)])
    return SOUND if written else FINDINGS


def check_output(options: argparse.Namespace) -> None:
    """Refuse `options.output` before any work is done."""
    refuse_to_overwrite(options.output, [options.file])
    if not is_step_name(options.output):
        raise kernel.KernelError(f"{options.output}: the file is STEP, so name it .step or .stp")
    check_folder(options.output)


def export_shape(source: Source, shape: kernel.Shape, options: argparse.Namespace) -> Explanation:
    """The checked export of what became of `source`, to `options.output`."""
    with Worker(options.freecad, _PURPOSE) as worker:
        return _export([_part(source, shape, options.file)], [], options, worker, SEARCH_SECONDS)


def _export(
    parts: list[ExportPart],
    notes: list[str],
    options: argparse.Namespace,
    worker: Worker,
    seconds: float,
) -> Explanation:
    name = printable(Path(options.output).stem)
    export = Export(name, tuple(parts), seconds=options.limits.freecad_seconds, notes=tuple(notes))
    found = explain(export, worker, seconds=seconds)
    write_survivor(found, options.output)
    return found


def _parts(options: argparse.Namespace) -> tuple[list[ExportPart], list[str]]:
    """The chosen objects, or else the final shapes; and what a person should know of them."""
    found, notes = [], []
    for item in sources(options.file, options.object, options.limits, options.freecad, True):
        if isinstance(item, kernel.KernelError):
            raise item
        if isinstance(item, Note) and item.shows_shapes:
            raise kernel.ReadError(
                f"{options.file}: {item.text}. The file would lack them: export from the "
                "workbench, or choose shapes with --object"
            )
        if isinstance(item, Note):
            notes.append(f"Left out: {item.text}.")
        else:
            found.append(item)
    # A Part stands for its final shapes, but an object that is named may be any.
    meant = [s for s in found if s.final or {s.object, s.label}.intersection(options.object)]
    shapes = []
    for source in meant or found * bool(options.object):
        shape = load(source, options.limits)
        if failure := source.failure:
            fate = "has no shape" if shape is None else "is an old shape"
            state = f"{source.label} {fate}: {failure.label} has failed"
            if not options.object:
                raise kernel.ReadError(
                    f"{options.file}: {state}. `edgebench explain` says why; "
                    "--object exports a shape as it is stored"
                )
            notes.append(f"{state}.")
        if shape is not None and (shape.vertices or shape.edges or shape.faces):
            shapes.append((source, shape))
    if not options.object and any(shape.faces for _, shape in shapes):
        if bare := [object_title(s.object, s.label) for s, shape in shapes if not shape.faces]:
            notes.append(f"Left out, having no faces: {listed(bare, 8)}. --object takes them too.")
        shapes = [(source, shape) for source, shape in shapes if shape.faces]
    if not shapes:
        hint = "; choose a hidden one with --object" if len(found) > len(meant) else ""
        raise kernel.ReadError(f"{options.file}: there is no shape to export{hint}")
    return [_part(source, shape, options.file) for source, shape in shapes], notes


def _part(source: Source, shape: kernel.Shape, file: str) -> ExportPart:
    name = printable(source.label or source.object or Path(file).stem)
    moves = (each.location.transform for each in (shape, *shape.solids, *shape.faces))
    if any(move.mirrors or abs(move.scale - 1) > 1e-12 for move in moves):
        shape = kernel.transformed(shape)  # STEP's placements only turn and shift.
    return ExportPart(write_brep(shape), (Copy(name, source.placement()),))


def export_record(found: Explanation, output: str) -> dict[str, Any]:
    """The keys of JSON that tell of an export."""
    written = output if found.best_result else None
    return {"output": written, "operations": [explanation_record(found)]}


def export_lines(terminal: Terminal, found: Explanation, output: str) -> list[str]:
    """What went wrong, what was done about it, and whether there is a file."""
    outcome, name, lines = Outcome.of(found), printable(output), []

    def say(text: str, lead: str = "", style: str = "") -> None:
        lines.extend(terminal.wrap(printable(text), lead, style))

    if outcome.trouble:
        tone = "warning" if outcome.remedy else "error"
        say("As it is, the shape does not survive STEP.", style=tone)
    for sentence in outcome.trouble:
        say(sentence, "  ")
    if outcome.remedy:
        say(outcome.remedy)
    for warning in outcome.warnings:
        say(warning, "note: ")
    if found.best_result:
        count = len(found.operation.names)
        parts = f", with {counted(count, 'part')}" * (count > 1)
        say(f"Wrote {name}{parts}. It reads back as the same, valid shape.", style="ok")
    else:
        fate = "is left as it was" if os.path.exists(output) else "was not written"
        say(f"No version survived, in {counted(found.trials, 'trial')}. {name} {fate}.")
    return lines
