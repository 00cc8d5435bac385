"""The options of `edgebench repair` that change topology."""

from __future__ import annotations

import argparse
import math
from typing import Any

import kernel

from .options import find_file


def add_topology_options(parser: argparse.ArgumentParser) -> None:
    """With none of them, topology and numbering stay."""
    add = parser.add_argument_group("topology (these may renumber edges and faces)").add_argument
    add("--topology", action="store_true", help="also mend wires, faces, shells and solids")
    add("--sew", type=float, metavar="MM", help="with --topology: sew free edges this far apart")
    add("--no-cap", action="store_true", help="with --topology: leave flat holes open")
    add(
        "--tidy",
        action="extend",
        nargs="+",
        default=[],
        metavar="NAME",
        help=f"remove needless details: any of {', '.join(kernel.TIDYING)}",
    )
    add(
        "--move-seam",
        action="append",
        default=[],
        type=_seam,
        metavar="FACE[=DEGREES]",
        help="move the seam of a face, such as Face1 or Face1=90; may be repeated",
    )
    add(
        "--away-from",
        action="append",
        default=[],
        metavar="EDGE",
        help="with no angle, the seam goes as far as it can from this edge; may be repeated",
    )


def _seam(text: str) -> tuple[str, float | None]:
    """A name, and the angle in radians if there is one."""
    name, given, degrees = text.partition("=")
    try:
        angle = math.radians(float(degrees)) if given else None
    except ValueError:
        angle = math.nan
    if angle is not None and not math.isfinite(angle):
        raise argparse.ArgumentTypeError(f"{degrees!r} is no angle in degrees; write {name}=90")
    return name, angle


def check_topology_options(options: argparse.Namespace) -> None:
    """Ends with a usage error if an option is wrong, or would have no effect."""
    find_file(options, [options.tidy], lambda word: word in kernel.TIDYING)
    if unknown := [name for name in options.tidy if name not in kernel.TIDYING]:
        options.parser.error(f"--tidy takes {', '.join(kernel.TIDYING)}; not {unknown[0]!r}")
    if not options.topology and (options.sew is not None or options.no_cap):
        options.parser.error(f"{'--no-cap' if options.no_cap else '--sew'} needs --topology")
    if options.away_from and all(angle is not None for _, angle in options.move_seam):
        options.parser.error("--away-from needs a --move-seam FACE without an angle")


def changes_topology(options: argparse.Namespace) -> bool:
    """Whether any of these options was given."""
    return bool(options.topology or options.tidy or options.move_seam)


def repair_arguments(options: argparse.Namespace) -> dict[str, Any]:
    """The keywords for `kernel.repair`."""
    cap = not options.no_cap
    return {"topology": options.topology, "sew": options.sew, "cap": cap, "tidy": options.tidy}


def with_seams_moved(repair: kernel.Repair, options: argparse.Namespace) -> kernel.Repair:
    """The repair, and then the moves that were asked for. Names are those of the input."""
    if not options.move_seam:
        return repair
    history, faces = repair.history, list[Any]()
    for name, angle in options.move_seam:
        if not history[name]:
            raise kernel.TopologyError(f"{name} was removed by the repair, so it has no seam")
        faces += [new if angle is None else kernel.SeamPlace(new, angle) for new in history[name]]
    away_from = [new for name in options.away_from for new in history[name]]
    moved = kernel.move_seam(
        repair.shape, faces, away_from=away_from, thresholds=options.thresholds
    )
    return moved.following(repair)
