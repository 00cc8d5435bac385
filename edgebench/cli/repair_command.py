"""`edgebench repair`."""

from __future__ import annotations

import argparse
import sys
from typing import Any

import kernel
from kernel.inspection import with_findings

from ..files.sources import Source
from ..reports.json_report import strict_json
from ..reports.wording import object_title
from .exit_codes import FINDINGS, SOUND
from .inputs import only_shape
from .outputs import check_brep_output, errors_as_json, is_step_name, writing_output
from .text.progress import ProgressBar
from .text.terminal import Terminal
from .topology_options import (
    add_topology_options,
    changes_topology,
    check_topology_options,
    repair_arguments,
    with_seams_moved,
)

_BINARY_NOTES = {
    False: "FreeCAD reads this binary BREP as a null shape. Leave out --binary for a file that it "
    "opens, or add --for-freecad for one that its Shape.importBinary reads.",
    True: "Only FreeCAD's Shape.importBinary, and EdgeBench, read this form. Leave out --binary "
    "for a file that File > Import opens.",
}


def add_parser(commands: Any) -> argparse.ArgumentParser:
    parser = commands.add_parser(
        "repair",
        usage="%(prog)s FILE (-o OUT | --dry-run) [--json] [--all] [--topology] [options]",
        prog="edgebench repair",
        help="mend one shape, and write it as BREP or STEP",
        description="Mend each edge by the least invasive step that works, and on request wires, "
        "faces, shells and seams. FILE is never changed.",
        epilog="Exit code: 0 if the whole shape was checked and no error is left, 1 if not, "
        "2 if a file could not be read or written or the usage is wrong.",
    )
    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help="a BREP, FCStd, STEP or IGES file")
    add("--output", "-o", metavar="OUT", help="a .brep file; or a .step file, checked as by export")
    add("--dry-run", "-n", action="store_true", help="say what would change, and write nothing")
    add("--json", action="store_true", help="print every edge before and after as JSON")
    add("--all", action="store_true", help="list every edge that changed")
    add("--object", metavar="NAME", help="the object of a document, by Name or Label")
    add("--edge", action="append", metavar="Edge12", help="only this edge; may be repeated")
    add("--binary", action="store_true", help="write OCCT's binary BREP, which FreeCAD cannot read")
    add(
        "--for-freecad",
        action="store_true",
        help="with --binary: write the form that FreeCAD's Shape.importBinary reads",
    )
    add(
        "--max-tolerance",
        type=float,
        metavar="MM",
        help="raise no tolerance above this (default: a thousandth of the part's size)",
    )
    add(
        "--target",
        type=float,
        metavar="MM",
        help="give a sound edge new curves only if it strays more than this (default: 0.0001)",
    )
    add_topology_options(parser)
    return parser


def run(options: argparse.Namespace) -> int:
    from ..reports.repairs import repair_record
    from .text.repair import Request, repair_lines

    check_topology_options(options)
    if options.output is None and not options.dry_run:
        options.parser.error("give -o OUT.brep for the result, or --dry-run")
    as_step, exported = is_step_name(options.output or ""), None
    if options.for_freecad and not options.binary:
        options.parser.error("--for-freecad needs --binary; FreeCAD reads text BREP as it is")
    if as_step and options.binary:
        options.parser.error("--binary is for BREP, and STEP is text")
    with errors_as_json(options):
        if as_step:
            from . import export_command

            export_command.check_output(options)
        elif options.output is not None:
            check_brep_output(options.output, [options.file])
        source, repair = _repair(options)
        if as_step and not options.dry_run:
            exported = export_command.export_shape(source, repair.shape, options)
        elif not options.dry_run:
            kernel.write(
                repair.shape, options.output, options.binary, freecad_ending=options.for_freecad
            )
    output = None if options.dry_run else options.output
    lost = exported is not None and exported.best_result is None
    notes = [_BINARY_NOTES[options.for_freecad]] if options.binary and output else []
    failure, topology = source.failure, changes_topology(options)
    with writing_output():
        if options.json:
            record = repair_record(repair, options.file, source.object, output, topology)
            record |= {"failed_feature": failure and failure.object, "notes": notes}
            if exported:
                record |= export_command.export_record(exported, options.output)
            print(strict_json(record | {"ok": repair.ok and not lost}))
        else:
            terminal = Terminal(sys.stdout)
            title = ": ".join(
                filter(None, (options.file, object_title(source.object, source.label)))
            )
            feature = object_title(failure.object, failure.label) if failure else ""
            request = Request(title, output, options.all, options.edge, feature, topology)
            lines = repair_lines(terminal, repair, request)
            if exported:
                lines[-1:] = export_command.export_lines(terminal, exported, options.output)
            terminal.show([*lines, *(line for n in notes for line in terminal.wrap(n, "note: "))])
    return SOUND if repair.ok and not lost else FINDINGS


def _repair(options: argparse.Namespace) -> tuple[Source, kernel.Repair]:
    source, shape = only_shape(options, "repair")
    given = {} if options.target is None else {"target": options.target}
    with ProgressBar(Terminal(sys.stderr), 1) as bar:
        repair = kernel.repair(
            shape,
            options.edge,
            options.max_tolerance,
            thresholds=options.thresholds,
            progress=bar.within_file,
            **given,
            **repair_arguments(options),
        )
        repair = with_seams_moved(repair, options)
    # No step mends a failed feature, and the shape that it left is not the one that was meant.
    of_object = (source.failure or source).findings
    repair.before = with_findings(repair.before, of_object)
    repair.after = with_findings(repair.after, of_object)
    repair.left = [*of_object, *repair.left]
    return source, repair
