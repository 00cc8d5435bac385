"""Borders that cross or touch (`ShapeFix_Wire::FixSelfIntersection`, `ShapeFix_IntersectionTool`).

What is small enough to be an inexactness is mended. Borders that truly cross are left, since no
one can tell which of their pieces were meant.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from ....inspection.borders import Crossing
from ....inspection.checks.wire_intersections import WIRE_CROSSING, WIRES_CROSS, broken_rule
from ....inspection.findings import Finding
from ....topology.kinds import FORWARD
from ....topology.shapes import Edge, Vertex
from ....topology.uv.crossings import GRAZING
from ...edges.tolerances import MARGIN
from ...outcome import Step
from ..fixes import Fix, Work, fixer_for
from ..splitting import Cut, can_split, edge_between, split_edge
from .border import Border, faulty_borders
from .gaps import merge_vertices

TRULY = "The borders cross by more than Repair may move them, and it is unclear what was meant."

MOST_IN_A_CURL = 4
"""So many tiny edges between two that cross are shrunk to a vertex."""


@fixer_for(WIRE_CROSSING.code, WIRES_CROSS.code)
def resolve_crossings(work: Work) -> Iterator[Fix]:
    """Each crossing gets its own fixes, the best first. A face keeps them only if all work."""
    by_face = defaultdict(list)
    for crossing in work.borders.crossings:
        if broken_rule(work.borders, crossing) in (WIRE_CROSSING, WIRES_CROSS):
            by_face[work.coedges.face[crossing.rows[0]]].append(crossing)
    for border, finding in faulty_borders(work, [WIRE_CROSSING.code, WIRES_CROSS.code]):
        ways = [list(_Meeting(border, finding, each).fixes()) for each in by_face[border.number]]
        if all(ways):
            yield from (fix for fixes in ways for fix in fixes)
        else:
            work.decline(finding, TRULY)


class _Meeting:
    def __init__(self, border: Border, finding: Finding, crossing: Crossing) -> None:
        self.work, self.face, self.finding, self.crossing = (
            border.work,
            border.face,
            finding,
            crossing,
        )
        self.coedges, self.reach = border.work.coedges, border.work.bound / MARGIN
        self.edges: list[Edge] = [
            self.coedges.edges[row].oriented(FORWARD) for row in crossing.rows
        ]

    def fixes(self) -> Iterator[Fix]:
        crossing = self.crossing
        if crossing.vertex >= 0 and crossing.distance <= self.reach:
            vertex = self.coedges.vertices[crossing.vertex]
            yield from self._trimmed(vertex)
            fix = self._fix(Step.COVERED_CROSSING)
            fix.raise_tolerance(vertex, MARGIN * crossing.distance)
            yield fix
        elif curl := self._curl():
            fix = self._fix(Step.REMOVED_TINY_EDGE)
            for edge in curl:
                fix.replace(edge)
            self._hold(merge_vertices(fix, [vertex for edge in curl for vertex in edge.vertices]))
            yield fix
        elif crossing.overlap <= self.reach and not self.edges[0].is_same(self.edges[1]):
            yield from self._joined()

    def _fix(self, step: Step) -> Fix:
        place = np.round(np.divide(self.crossing.point, self.work.bound or 1.0) * 100)
        fix = Fix(step, *self.edges, finding=self.finding, variant=tuple(place.tolist()))
        fix.is_a_start = True
        return fix

    def _hold(self, new: Vertex) -> Vertex:
        needed = math.dist(new.point, self.crossing.point) + self.crossing.apart
        new.record.tolerance = max(
            new.tolerance, MARGIN * needed, *(e.tolerance for e in self.edges)
        )
        return new

    def _trimmed(self, vertex: Vertex) -> Iterator[Fix]:
        """Two edges that overshoot end where they cross, unless a third needs their vertex."""
        closed = any(len(edge.vertices) < 2 for edge in self.edges)
        if closed or self.edges[0].is_same(self.edges[1]) or not all(map(can_split, self.edges)):
            return
        if len(self.work.edges_at(vertex)) != 2:
            return
        fix, new = self._fix(Step.TRIMMED_EDGES), self._hold(Vertex(self.crossing.point))
        fix.replace(vertex, new)
        for edge, t in zip(self.edges, self.crossing.parameters, strict=True):
            ends: list[Cut] = list(zip(edge.range, (edge.start, edge.end), strict=True))
            ends[vertex.is_same(edge.end)] = t, new  # type: ignore[arg-type]
            fix.replace(edge, edge_between(edge, *ends))
        fix.moved = self.crossing.distance
        yield fix

    def _curl(self) -> list[Edge]:
        """The tiny edges by which the wire leads from one of the two to the other."""
        following = self.work.borders.loops.following
        for row, goal in (self.crossing.rows, self.crossing.rows[::-1]):
            curl: list[Edge] = []
            while (row := following[row]) >= 0 and row != goal and len(curl) < MOST_IN_A_CURL:
                curl.append(self.coedges.edges[row])
            if curl and row == goal and self.work.length(curl) <= self.reach:
                near = all(self._is_near(vertex) for edge in curl for vertex in edge.vertices)
                if near and len({edge.key for edge in curl}) == len(curl):
                    return curl
        return []

    def _is_near(self, vertex: Vertex) -> bool:
        return math.dist(vertex.point, self.crossing.point) <= self.reach

    def _joined(self) -> Iterator[Fix]:
        """Borders that touch get a vertex in common: one that is there, or else a new one."""
        near: list[Any] = [
            min(filter(self._is_near, edge.vertices), key=self._distance, default=None)
            for edge in self.edges
        ]
        if not (any(near) or self._grazes()) or not all(
            can_split(e) and e.curve for e in self.edges
        ):
            return
        fix = self._fix(Step.SPLIT_EDGES)
        shared = (
            merge_vertices(fix, filter(None, near)) if any(near) else Vertex(self.crossing.point)
        )
        self._hold(shared)
        for edge, t, own in zip(self.edges, self.crossing.parameters, near, strict=True):
            if own is None:
                fix.replace(edge, *split_edge(edge, [(t, shared)]))
        yield fix

    def _distance(self, vertex: Vertex) -> float:
        return math.dist(vertex.point, self.crossing.point)

    def _grazes(self) -> bool:
        """Whether the two are tangent, or nearly so."""
        pairs = zip(self.edges, self.crossing.parameters, strict=True)
        one, other = (edge.as_curve().derivative(t) for edge, t in pairs)
        sine = np.linalg.norm(np.cross(one, other)) / np.linalg.norm(one) / np.linalg.norm(other)
        return bool(sine <= GRAZING)
