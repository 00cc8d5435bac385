"""Wires that close in space, but not in their surface's parameters (`BRepCheck_Wire::Closed2d`)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...arrays import Mask
from ...topology.kinds import REVERSED
from ...topology.table import ShapeTable
from ...topology.uv.closure import Opening, UvClosure
from ..borders import Borders
from ..rules import ERROR, rule
from .on_face import OnFace

WIRE_GAP_IN_UV = rule(
    "wire-gap-in-uv",
    ERROR,
    "Border open on its surface",
    "The border of {face} does not close on its surface: at {vertex}, the pcurve of {edge} misses "
    "{detail} by {value} of surface.",
    "A degenerated edge is missing there, or a pcurve is short or a period off. "
    "Make the face again.",
    subject="wire",
    occt="NotClosed",
    option="topology",
)
MISSING_SEAM = rule(
    "missing-seam",
    ERROR,
    "Missing seam",
    "{wire} goes right round {face}, {value}, but the face has no seam to close it.",
    "Make the face again, with a seam between its rims.",
    subject="face",
    occt="NotClosed",
    option="topology",
)
LOOPS_IN_WIRE = rule(
    "several-loops-in-wire",
    ERROR,
    "Several loops in one wire",
    "On {face}, {wire} comes back to its start at {vertex} before it has passed {detail}.",
    "Make one wire of each loop, and make the face again.",
    subject="wire",
    occt="NotClosed",
    option="topology",
)
LOOP_AT_VERTEX = rule(
    "loop-at-vertex",
    ERROR,
    "Loop off a border",
    "On {face}, {wire} passes {vertex} twice, and the loop with {detail} lies outside the rest of "
    "the face, or within the vertex's tolerance.",
    "Remove the loop or make a face of it, and make the face again.",
    subject="wire",
    occt="BadOrientationOfSubshape",
)
DEAD_END = rule(
    "dead-end-edge",
    ERROR,
    "Dead end in a border",
    "The border of {face} runs along {edge} to {vertex}, and back along the same edge.",
    "Remove that edge from the face, or mark it as internal.",
    subject="wire",
    occt="NotClosed",
    option="topology",
)

ALONG_THE_STEP = np.linspace(0, 1, 33)


def check_closure(borders: Borders, chosen: Mask, table: ShapeTable) -> Iterator[OnFace]:
    """At most one finding for each of the chosen wires."""
    coedges, joints = borders.coedges, UvClosure(borders.loops)
    doubtful = defaultdict(list)
    for row in joints.doubtful().tolist():
        doubtful[int(coedges.wire[row])].append(row)
    pinched, tips = set(joints.pinched()), _dead_ends(borders)
    suspects = {*doubtful, *pinched, *tips, *np.flatnonzero(~borders.loops.simple).tolist()}
    for wire in sorted(suspects):
        if chosen[wire] and wire in tips:
            yield OnFace(DEAD_END, wire, tips[wire], vertex=int(coedges.ends[1, tips[wire]]))
        elif chosen[wire] and (opening := joints.opening(wire, doubtful[wire])):
            yield _described(borders, wire, opening)
        elif chosen[wire] and wire in pinched:
            face = table.faces[table.copies[coedges.wire_face[wire]][0]]
            if cut := joints.short_cut(wire, face.orientation is REVERSED):
                vertex = int(coedges.ends[1, cut.row])
                yield OnFace(LOOP_AT_VERTEX, wire, cut.row, vertex=vertex, other_row=cut.onward)


def _dead_ends(borders: Borders) -> dict[int, int]:
    """By wire, a row that only its own twin follows, on the same pcurve.

    `BRepCheck_Wire::Orientation` rejects it, unless the order of the edges lets its walk pass by.
    """
    coedges, loops = borders.coedges, borders.loops
    rows = ((loops.following == coedges.twin) & (loops.choices == 1)).nonzero()[0].tolist()
    return {int(coedges.wire[row]): row for row in rows if not loops.steps[:, row].any()}


def _described(borders: Borders, wire: int, opening: Opening) -> OnFace:
    coedges, ends, (row, onward) = borders.coedges, borders.pcurves.ends, opening
    vertex, surface = int(coedges.ends[1, row]), coedges.faces[coedges.wire_face[wire]].surface
    if vertex < 0 or vertex != coedges.ends[0, onward]:
        return OnFace(LOOPS_IN_WIRE, wire, row, vertex=vertex, other_row=onward)
    whole: Any = surface and surface.untrimmed
    here, step = ends[:, 1, row], ends[:, 0, onward] - ends[:, 1, row]
    rows = [r for r in coedges.wire_rows(wire) if coedges.bounding[r]]
    path = whole.value(*(here + ALONG_THE_STEP[:, None] * step).T)
    length = float(np.linalg.norm(np.diff(path, axis=0), axis=1).sum())
    limit = 2 * coedges.vertices[vertex].tolerance
    # The sum of a wire's steps is what its pcurves fall short of closing by.
    short = np.abs((ends[:, 0, rows] - ends[:, 1, rows]).sum(axis=1))
    widths = np.diff(whole.domain)[:, 0]
    goes_round = (np.abs(short - widths) < 0.01 * widths).any()
    if goes_round and length > limit and np.linalg.norm(path[-1] - path[0]) < length / 10:
        return OnFace(MISSING_SEAM, wire, row, length, vertex=vertex)
    if length <= limit:
        # Along a pole the step has no length, so it is told at the widest of the wire.
        speeds = np.linalg.norm(whole.derivatives(*ends[:, :, rows].reshape(2, -1))[1:], axis=-1)
        middle = np.linalg.norm(whole.derivatives(*ends[:, :, rows].mean(axis=(1, 2)))[1:], axis=-1)
        length = float(np.hypot(*(step * np.maximum(speeds.max(axis=1), middle))))
    if not np.abs(step).max() > 1e-9:
        return OnFace(LOOPS_IN_WIRE, wire, row, vertex=vertex, other_row=onward)
    # A short step fails too, if it is long in u and v, or leads to the far end of a closed edge.
    return OnFace(
        WIRE_GAP_IN_UV, wire, row, length, limit if length > limit else None, vertex, onward
    )
