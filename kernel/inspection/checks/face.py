"""A face's surface, and how its wires nest and run (`BRepCheck_Face`)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ...arrays import Mask
from ...topology.kinds import ShapeFlag
from ...topology.uv.nesting import Nesting
from ..borders import Borders
from ..findings import Rule
from ..rules import ERROR, rule
from .on_face import OnFace

NO_SURFACE = rule(
    "no-surface",
    ERROR,
    "No surface",
    "{face} has no surface: at most it is a mesh.",
    "Make a shape from the mesh, or import the part from a format that keeps its surfaces.",
    subject="face",
    occt="NoSurface",
)
REDUNDANT_WIRE = rule(
    "redundant-wire",
    ERROR,
    "Wire used again",
    "{face} has {wire} twice.",
    "Make the face again, with each wire once.",
    subject="face",
    occt="RedundantWire",
    option="topology",
)
WIRE_OUTSIDE = rule(
    "wire-outside-face",
    ERROR,
    "Hole outside its face",
    "On {face}, {wire} lies outside the outline, {detail}; a face is one piece.",
    "Make a face of each outline, with the holes that lie within it.",
    subject="face",
    occt="InvalidImbricationOfWires",
    option="topology",
)
WIRE_IN_HOLE = rule(
    "wire-inside-hole",
    ERROR,
    "Border inside a hole",
    "On {face}, {wire} lies within the hole {detail}; a face is one piece.",
    "Make the island a face of its own.",
    subject="face",
    occt="InvalidImbricationOfWires",
    option="topology",
)
OUTLINE_REVERSED = rule(
    "outer-wire-reversed",
    ERROR,
    "Outline the wrong way round",
    "{wire}, the outline of {face}, runs the wrong way round, so the face would be all that lies "
    "outside it.",
    "Reverse the wire, or make the face again.",
    subject="face",
    occt="BadOrientationOfSubshape",
    option="topology",
)
HOLE_REVERSED = rule(
    "inner-wire-reversed",
    ERROR,
    "Hole the wrong way round",
    "{wire}, a hole in {face}, runs the wrong way round, so it adds to the face.",
    "Reverse the wire, or make the face again.",
    subject="face",
    occt="BadOrientationOfSubshape",
    option="topology",
)
NO_AREA = rule(
    "wire-encloses-nothing",
    ERROR,
    "Border round nothing",
    "{wire} of {face} is closed, but encloses nothing.",
    "Remove the face, or the wire if it is a hole.",
    subject="face",
    occt="BadOrientationOfSubshape",
    option="topology",
)


def redundant_wires(borders: Borders) -> Iterator[OnFace]:
    coedges, seen = borders.coedges, set()
    shared = np.bincount(coedges.wire, coedges.twin >= 0, len(coedges.wires)) == coedges.wire_sizes
    for wire in (shared & (coedges.wire_sizes > 0)).nonzero()[0].tolist():
        key = coedges.wire_face[wire], coedges.wires[wire].key
        if key in seen:
            yield _at(borders, REDUNDANT_WIRE, wire)
        seen.add(key)


def check_nesting(borders: Borders, chosen: Mask) -> Iterator[OnFace]:
    """Of the chosen faces, whose wires are closed and do not cross."""
    coedges = borders.coedges
    nesting = Nesting(borders.cover, borders.loops.following, chosen[coedges.wire_face])
    outer, inner = nesting.enclosures()
    faces, count, chosen = coedges.wire_face, len(coedges.wires), chosen & ~borders.cover.failed
    # OCCT lets a sliver of two edges between two vertices pass, whatever its area.
    sliver = (coedges.ends[0] != coedges.ends[1]) & (coedges.wire_sizes[coedges.wire] == 2)
    others = sliver | ~coedges.bounding
    empty = chosen[faces] & (nesting.turn == 0) & (np.bincount(coedges.wire, others, count) == 0)
    yield from (_at(borders, NO_AREA, wire) for wire in empty.nonzero()[0].tolist())
    depth = np.bincount(inner, minlength=count)
    sound = (depth < 2) & (nesting.turn * np.where(depth, -1, 1) >= 0)
    outlines = np.bincount(faces, depth == 0, len(chosen))
    doubtful = chosen & ((outlines > 1) | (np.bincount(faces, ~sound, len(chosen)) > 0))
    holders = defaultdict(list)
    for holder, wire in np.array([outer, inner])[:, doubtful[faces[inner]]].T.tolist():
        holders[wire].append(holder)
    for face in doubtful.nonzero()[0].tolist():
        wires = list(range(*faces.searchsorted([face, face + 1]).tolist()))
        tops = [wire for wire in wires if not depth[wire]]
        if coedges.faces[face].flags & ShapeFlag.INFINITE and len(tops) == len(wires):
            yield from (
                _at(borders, HOLE_REVERSED, w)
                for w in wires
                if nesting.turn[w] > 0 and len(wires) > 1
            )
            continue
        outline = max(tops or wires, key=lambda wire: abs(nesting.area[wire]))
        strays = [_at(borders, WIRE_OUTSIDE, wire, outline) for wire in tops if wire != outline]
        for wire in wires:
            if depth[wire] == 2:
                strays.append(_at(borders, WIRE_IN_HOLE, wire, max(holders[wire], key=depth.item)))
        if strays:
            yield from strays
        elif nesting.turn[outline] < 0:
            yield _at(borders, OUTLINE_REVERSED, outline)
        else:
            yield from (_at(borders, HOLE_REVERSED, wire) for wire in wires if not sound[wire])


def _at(borders: Borders, broken: Rule, wire: int, other: int = -1) -> OnFace:
    rows = borders.coedges.wire_rows(wire)
    vertex = int(borders.coedges.ends[0, rows[0]]) if rows else -1
    return OnFace(broken, wire, vertex=vertex, other_wire=other)
