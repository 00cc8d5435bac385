"""Which vertices and edges become one when tiny edges and sliver faces shrink to nothing."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ....algorithms.distance.point_projection import project_points
from ....arrays import Floats
from ....errors import KernelError
from ....geometry.curves.derived import TrimmedCurve
from ....geometry.surfaces.surface import Range
from ..fixes import Work
from ..splitting import can_split

NO_TWO_SIDES = "Its sides do not run along each other, so they cannot become one edge."
NOTHING_LEFT = "It has no two faces beside it that could meet in its place."
FAULTY = "An edge beside it has a fault that must be repaired first."


class RefusalError(KernelError):
    """Why a detail is left, in a sentence for the user."""


class Stretch(NamedTuple):
    """An edge, by number, or a piece of it, between two corners."""

    edge: int
    span: Range
    corners: tuple[Hashable, Hashable]
    along: bool = True
    """Whether it runs the way of the first stretch of its bundle."""


class Collapse:
    """A corner is a set of vertices that become one, and a bundle stretches that become one edge.

    `slivers` has for each face that goes how far apart its two sides may be. Where one side has a
    vertex and the other none, that is split. `edges_at` lists the edges of each vertex.
    """

    def __init__(
        self, work: Work, edges_at: list[list[int]], slivers: dict[int, float], tiny: Iterable[int]
    ) -> None:
        self._work, self._table, self._edges_at = work, work.table, edges_at
        self.slivers, self.removed = slivers, set(tiny)
        self._leaders: dict[Hashable, Hashable] = {}
        self._cuts: dict[int, list[tuple[float, int]]] = defaultdict(list)
        for face, reach in slivers.items():
            self.removed |= {e for e in self._table.face_edges[face] if self._length(e) <= reach}
        for edge in self.removed:
            self._unite(*self._ends(edge))
        for face, reach in slivers.items():
            self._face_each_other(face, reach)
        self.bundles: list[list[Stretch]] = []
        self._pair_sides()

    def corner(self, vertex: Hashable) -> Hashable:
        """The key that all vertices of a corner share."""
        while (leader := self._leaders.get(vertex, vertex)) != vertex:
            vertex = leader
        return vertex

    def faces_of(self, stretch: Stretch) -> list[int]:
        """Those that stay."""
        uses = self._table.neighbours[stretch.edge]
        return [face for face in dict(uses) if face not in self.slivers]

    def around(self, faces: Iterable[int]) -> tuple[dict[Hashable, list[int]], list[list[Stretch]]]:
        """The vertices of each corner that moves, and all bundles there, if `faces` move too."""
        table, corners = self._table, defaultdict(list)
        edges = {*self.removed, *(e for f in (*self.slivers, *faces) for e in table.face_edges[f])}
        vertices = sorted({vertex for edge in edges for vertex in self._ends(edge)})
        for vertex in vertices:
            corners[self.corner(vertex)].append(vertex)
        others = {edge for vertex in vertices for edge in self._edges_at[vertex]} - self.removed
        others -= {stretch.edge for bundle in self.bundles for stretch in bundle}
        return dict(corners), [*self.bundles, *map(self._stretches, sorted(others))]

    def _length(self, edge: int) -> float:
        return self._work.report.edges[edge].length or 0.0

    def _ends(self, number: int) -> list[int]:
        edge = self._table.edges[number]
        if not (edge.start and edge.end and can_split(edge) and (edge.curve or edge.degenerated)):
            raise RefusalError(FAULTY)
        return [self._table.vertex_numbers[vertex.key] for vertex in (edge.start, edge.end)]

    def _unite(self, one: Hashable, other: Hashable) -> None:
        self._leaders[self.corner(other)] = self.corner(one)

    def _sides(self, face: int) -> list[int]:
        return [edge for edge in self._table.face_edges[face] if edge not in self.removed]

    def _face_each_other(self, face: int, reach: float) -> None:
        """Each vertex gets a partner on the other side: a vertex, or a cut in an edge."""
        known, sides = self._table.vertex_numbers, self._sides(face)
        points = {known[vertex.key]: vertex.point for vertex in self._table.faces[face].vertices}
        for number in sides:
            ends = self._ends(number)
            feet = project_points(list(points.values()), self._table.edges[number])
            for (vertex, point), t, distance in zip(
                points.items(), feet.parameters.ravel().tolist(), feet.distances, strict=True
            ):
                stops = [*ends, *(stop for _, stop in self._cuts[number])]
                if distance > reach or self.corner(vertex) in map(self.corner, stops):
                    continue
                near = [end for end in ends if np.linalg.norm(points[end] - point) <= reach]
                if near:
                    self._unite(near[0], vertex)
                elif min(abs(t - end) for end in self._table.edges[number].range) > 1e-9:
                    self._cuts[number].append((t, vertex))

    def _stretches(self, number: int) -> list[Stretch]:
        ends = zip(self._table.edges[number].range, self._ends(number), strict=True)
        stops = sorted([*ends, *self._cuts[number]])
        return [
            Stretch(number, (first, last), (self.corner(start), self.corner(end)))
            for (first, start), (last, end) in pairwise(stops)
        ]

    def _pair_sides(self) -> None:
        partners: dict[Stretch, list[tuple[Stretch, bool]]] = defaultdict(list)
        for face, reach in self.slivers.items():
            between = defaultdict(list)
            for stretch in (s for edge in self._sides(face) for s in self._stretches(edge)):
                between[frozenset(stretch.corners)].append(stretch)
            for alike in between.values():
                for one in alike:
                    found = [(s, self._way(one, s, reach)) for s in alike if s is not one]
                    if len(found := [(s, way) for s, way in found if way]) != 1:
                        raise RefusalError(NO_TWO_SIDES)
                    partners[one].append((found[0][0], found[0][1] > 0))
        while partners:
            bundle = [next(iter(partners))]
            seen = set(bundle)
            for stretch in bundle:
                for other, along in partners.pop(stretch._replace(along=True)):
                    if other not in seen:
                        seen.add(other)
                        bundle.append(other._replace(along=along == stretch.along))
            faces = [face for stretch in bundle for face in self.faces_of(stretch)]
            if not faces or len(set(faces)) < len(faces):
                raise RefusalError(NOTHING_LEFT)
            self.bundles.append(bundle)

    def _way(self, one: Stretch, other: Stretch, reach: float) -> float:
        """Positive if two stretches run together, negative if oppositely, and 0 if they part."""
        own: Any = self._table.edges[one.edge].curve
        theirs: Any = self._table.edges[other.edge].curve
        points, tangents = own.derivatives(np.linspace(*one.span, 5)[1:-1])
        feet = project_points(points, TrimmedCurve(theirs, *other.span, extend=True))
        if feet.distances.max() > reach:
            return 0.0
        others: Floats = theirs.derivative(feet.parameters.ravel())
        return float((tangents * others).sum())
