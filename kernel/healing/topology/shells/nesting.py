"""Shells from faces that share edges, and solids from closed shells (`ShapeFix_Solid`)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from ....inspection.volumes import exact_volume, rough_volumes
from ....measure.shell_nesting import UNKNOWN, shell_nesting
from ....topology.kinds import ShapeFlag
from ....topology.shapes import Face, Shell, Solid
from ....topology.shell_graph import ShellGraph
from ....topology.table import ShapeTable
from ..fixes import Work


class Sheet(NamedTuple):
    """Faces that hang together, turned to agree where they can."""

    shell: Shell
    closed: bool
    manifold: bool
    """Whether no more than two faces meet at any edge, and the shell has two sides."""


def sheets_of(faces: Sequence[Face]) -> list[Sheet]:
    """Closed shells that only touch along edges come apart. Each face is used once."""
    table = ShapeTable(everything := Shell(faces))
    graph = ShellGraph(table, everything)

    def sheet(numbers: list[int]) -> Sheet:
        own = ShellGraph(table, Shell([graph.faces[number] for number in numbers]))
        flipped, twisted = own.flips()
        shell = Shell([f.reversed() if n in flipped else f for n, f in own.faces.items()])
        counts = {len(own.sides[edge]) for edge in own.irregular_edges()}
        manifold = not twisted and counts <= {1, 2} and len(own.bounding) == len(numbers)
        if closed := manifold and 1 not in counts and all(map(_is_finite, own.faces.values())):
            shell.record.flags |= ShapeFlag.CLOSED.value
        return Sheet(shell, closed, manifold)

    found = []
    for piece in graph.pieces():
        whole = sheet(piece)
        parts = [] if whole.manifold else [*map(sheet, ShellGraph(table, whole.shell).sheets())]
        found += parts if parts and all(part.closed for part in parts) else [whole]
    return found


def _is_finite(face: Any) -> bool:
    """A face with no border at all says nothing of being closed."""
    return bool(face.record.children and face.record.surface)


def solids_of(
    shells: Sequence[Shell], work: Work | None = None, may_cross: bool = False
) -> list[Solid] | None:
    """Closed shells in turn bound material and void, from the outside in. None if it cannot be
    told where they lie, or which side of one is outside. With `may_cross`, two that cut each
    other are two bodies. It is quicker with the `work` that all the faces are of."""
    if len(shells) == 1:
        volume = _volume(shells[0], work)
        return [Solid([_turned(shells[0], volume < 0)])] if abs(volume) > 0 else None
    parents, outward, crossing = shell_nesting(shells)
    if UNKNOWN in parents or (crossing and not may_cross):
        return None
    crossed = {*crossing, *(pair[::-1] for pair in crossing)}
    parents = [None if (n, parent) in crossed else parent for n, parent in enumerate(parents)]
    bodies: dict[int, list[Shell]] = defaultdict(list)
    for number, parent in enumerate(parents):
        void, around = False, parent
        while around is not None:
            void, around = not void, parents[around]
        shell = _turned(shells[number], outward[number] == void)
        if void and parent is not None:
            bodies[parent].append(shell)
        else:
            bodies[number].insert(0, shell)
    return [Solid(own) for own in bodies.values()]


def _volume(shell: Shell, work: Work | None) -> float:
    """Of the right sign, which the inspection of the result confirms."""
    if work is None:
        return exact_volume(shell.faces)
    pcurves, surfaces = work.borders.pcurves, work.measured.measurements.surfaces
    if pcurves.far.any() or (work.coedges.bounding & ~(pcurves.known & pcurves.rising)).any():
        return exact_volume(shell.faces)
    sign_only = not work.findings("solid-inside-out")
    return rough_volumes([ShellGraph(work.table, shell)], pcurves, surfaces, sign_only)[0]


def _turned(shell: Shell, turn: bool) -> Shell:
    if not turn:
        return shell
    turned = Shell([face.reversed() for face in shell.faces])
    turned.record.flags = shell.record.flags
    return turned
