"""How far the tolerances on a face's border may be lowered without making it invalid.

A vertex covers more than the ends of its curves: the step from one pcurve to the next, and the
place where its edges overshoot and cross.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from ...arrays import Indices
from ...inspection.borders import Borders
from ...inspection.checks.wire_intersections import within_vertex
from ...topology.records import Record
from ...topology.uv.closure import UvClosure

SAFETY = 2.0
"""A vertex keeps this many times the distance it covers: OCCT's releases differ on it."""

TOUCH_SHARE = 1e-4
"""What a vertex keeps, as a share of the part's size, where borders touch at it.

Curves that touch stay within rounding of each other for a long way, and OCCT puts their meeting
anywhere on it.
"""

CUSP = 0.05
"""Radians. Edges that leave a vertex within this angle in u and v touch there."""


@dataclass
class Needs:
    """What tolerances must cover besides the gaps between edges and faces."""

    kept: set[Record] = field(default_factory=set)
    """Edges and vertices whose tolerance must not fall."""
    wished: dict[Record, float] = field(default_factory=lambda: defaultdict(float))
    """Distances below which a vertex's tolerance is not lowered. It is not raised for them."""
    required: dict[Record, float] = field(default_factory=lambda: defaultdict(float))
    """Distances for which a vertex's tolerance is raised."""

    def keep(self, edge: Record) -> None:
        """The edge, and its vertices."""
        self.kept.update([edge], (end.record for end in edge.children))

    def wish(self, vertex: Record, distance: float) -> None:
        self.wished[vertex] = max(self.wished[vertex], distance)

    def require(self, vertex: Record, distance: float) -> None:
        self.required[vertex] = max(self.required[vertex], distance)


def border_needs(borders: Borders, renewed: set[Record], size: float, bound: float) -> Needs:
    """A vertex is raised, up to `bound`, over a crossing or step of the `renewed` edges."""
    needs, coedges = Needs(), borders.coedges
    for crossing in borders.crossings:
        edges = [coedges.edges[row].record for row in crossing.rows]
        if crossing.vertex < 0:
            continue
        vertex = coedges.vertices[crossing.vertex].record
        needs.wish(vertex, SAFETY * crossing.distance)
        if within_vertex(coedges, crossing):
            continue
        if crossing.distance <= bound and not renewed.isdisjoint(edges) and not crossing.overlap:
            needs.require(vertex, crossing.distance)
        else:
            needs.kept.update(edges, [vertex])
    joints = UvClosure(borders.loops)
    for row in joints.doubtful().tolist():
        vertex, needed = coedges.vertices[coedges.ends[1, row]].record, joints.needed(row)
        needs.wish(vertex, SAFETY * needed)
        edges = [coedges.edges[each].record for each in (row, borders.loops.following[row])]
        if needed <= max(bound, 2 * vertex.tolerance) and not renewed.isdisjoint(edges):
            needs.require(vertex, needed)
    for number in _touching(borders):
        needs.wish(coedges.vertices[number].record, TOUCH_SHARE * size)
    for row in _unsure(borders).tolist():
        needs.keep(coedges.edges[row].record)
    return needs


def _unsure(borders: Borders) -> Indices:
    """The rows of faces whose crossings are not known, and those at the ends of an open wire."""
    coedges, following = borders.coedges, borders.loops.following
    reached = np.zeros(len(coedges), dtype=bool)
    reached[following[following >= 0]] = True
    loose = coedges.bounding & (borders.loops.choices < 2) & ((following < 0) | ~reached)
    return np.flatnonzero(loose | borders.cover.failed[coedges.face])


def _touching(borders: Borders) -> Iterator[int]:
    """The vertices that a face's border passes by more than one way, and those at a cusp."""
    coedges, pcurves, following = borders.coedges, borders.pcurves, borders.loops.following
    rows = np.flatnonzero((following >= 0) & borders.usable & borders.usable[following])
    if not len(rows):
        return
    heads = coedges.ends[1, rows]
    # A seam passes its vertices twice, but on opposite sides of the face.
    plain = (coedges.twin[rows] < 0) & (coedges.twin[following[rows]] < 0)
    count = len(coedges.vertices)
    keys, passes = np.unique((coedges.face[rows] * count + heads)[plain], return_counts=True)
    yield from (keys[passes > 1] % count).tolist()
    ways = []
    for some, end in (rows, 1), (following[rows], 0):
        at, other = pcurves.span[end, some], pcurves.span[1 - end, some]
        u, v = pcurves.batch.points(some, at + 1e-4 * (other - at)) - pcurves.ends[:, end, some]
        ways.append(u + 1j * v)
    turn = ways[0] * ways[1].conj()
    yield from heads[(turn != 0) & (np.abs(np.angle(turn)) < CUSP)].tolist()
