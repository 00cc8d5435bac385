"""The vertices and edges round a collapse, drawn anew where the faces that stay really meet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from ....algorithms.distance.point_projection import project_points
from ....arrays import Floats
from ....errors import KernelError
from ....geometry.curves.curve import Curve
from ....geometry.surfaces.surface import Range, Surface
from ....precision import CONFUSION
from ....topology.copying import copy_record
from ....topology.kinds import FORWARD
from ....topology.shape import Shape
from ....topology.shapes import Edge, Vertex
from ..fixes import Fix, Work
from .collapsing import NOTHING_LEFT, Collapse, RefusalError, Stretch
from .meeting import curve_through, meeting_points
from .new_edges import (
    farthest,
    is_flat,
    movement,
    new_edge,
    projected_sides,
    reaches,
    sides_of,
    spread,
    stored_pcurves,
)

SAMPLES = np.linspace(0.0, 1.0, 49)

MARGIN = 1.05
"""A tolerance is this much above the gap that the samples show."""

NO_CURVE = "The faces beside it do not meet along any curve that could be found."


class _Course(NamedTuple):
    """A curve for a bundle. `source` is the stretch whose own curve it is, if any."""

    curve: Curve
    span: Range
    source: Stretch | None


class Redrawing:
    """`surfaces` has a new one for each face that is moved. No point is sought beyond `reach`.

    `moved` is the most that a point moves, and `raised` the largest tolerance that had to grow.
    """

    def __init__(
        self, work: Work, collapse: Collapse, surfaces: dict[int, Surface], reach: float
    ) -> None:
        self._table, self._collapse = work.table, collapse
        self._surfaces, self._reach = surfaces, reach
        self.moved = self.raised = 0.0
        corners, bundles = collapse.around(surfaces)
        self._olds: dict[Hashable, Any] = {}
        at: dict[Hashable, list[list[Stretch]]] = defaultdict(list)
        for bundle in bundles:
            edge = self._table.edges[bundle[0].edge]
            for corner, vertex in zip(bundle[0].corners, (edge.start, edge.end), strict=True):
                at[corner].append(bundle)
                self._olds[corner] = vertex
        if any(corner not in at for corner in corners):
            raise RefusalError(NOTHING_LEFT)
        vertices = work.shape.vertices
        self._merged = {corner: [vertices[n] for n in own] for corner, own in corners.items()}
        self._vertices = {corner: self._vertex(corner, at[corner]) for corner in corners}
        self._needed: dict[Hashable, float] = defaultdict(float)
        self._pieces: dict[int, list[tuple[Range, Edge]]] = defaultdict(list)
        self._between: dict[Hashable, list[Edge]] = defaultdict(list)
        for bundle in bundles:
            self._draw(bundle)
        for corner, needed in self._needed.items():
            had = max(old.tolerance for old in self._merged.get(corner, [self._olds[corner]]))
            self.raised = max(self.raised, needed if needed > had else 0.0)
            if corner in self._vertices:
                self._vertices[corner].record.tolerance = max(needed, CONFUSION)
        if any(_coincide(*pair) for own in self._between.values() for pair in combinations(own, 2)):
            raise RefusalError("Without it, a face beside it would have no width.")

    def enter(self, fix: Fix) -> None:
        """Puts all the edits into a fix."""
        table, collapse = self._table, self._collapse
        fix.moved = movement(self.moved)
        for face in collapse.slivers:
            fix.replace(table.faces[face])
        for edge in collapse.removed:
            fix.replace(table.edges[edge])
        for number, surface in self._surfaces.items():
            record = copy_record(table.faces[number].record)
            record.surface = surface
            fix.replace(table.faces[number].oriented(FORWARD), Shape.of(record))
        for number, pieces in self._pieces.items():
            pieces.sort(key=lambda piece: piece[0])
            fix.replace(table.edges[number].oriented(FORWARD), *(edge for _, edge in pieces))
        for corner, needed in self._needed.items():
            for old in self._merged.get(corner, ()):
                fix.replace(old, self._vertices[corner])
            if corner not in self._merged and needed > self._olds[corner].tolerance:
                fix.raise_tolerance(self._olds[corner], needed)

    def _surface(self, face: int) -> Any:
        return self._surfaces.get(face) or self._table.faces[face].record.surface

    def _faces(self, bundle: list[Stretch]) -> dict[int, Stretch]:
        return {face: stretch for stretch in bundle for face in self._collapse.faces_of(stretch)}

    def _stays(self, bundle: list[Stretch]) -> bool:
        """Whether it is one edge between faces that do not move, so that its curve is right."""
        return len(bundle) == 1 and self._surfaces.keys().isdisjoint(self._faces(bundle))

    def _vertex(self, corner: Hashable, bundles: list[list[Stretch]]) -> Vertex:
        """The curves that stay hold it too: they tell where tangent faces meet."""
        olds = np.array([vertex.point for vertex in self._merged[corner]])
        edges: Any = [
            self._table.edges[bundle[0].edge] for bundle in bundles if self._stays(bundle)
        ]
        faces = dict.fromkeys(face for bundle in bundles for face in self._faces(bundle))
        if poles := [edge.start.point for edge in edges if edge.degenerated]:
            point = poles[0]
        else:
            things = [*(e.curve for e in edges), *map(self._surface, faces)]
            middle = olds.mean(axis=0, keepdims=True)
            point = meeting_points(middle, [t.untrimmed for t in things], self._reach)[0]
        self.moved = max(self.moved, farthest(olds, point))
        return Vertex(point)

    def _draw(self, bundle: list[Stretch]) -> None:
        lead, olds = bundle[0], [self._table.edges[stretch.edge] for stretch in bundle]
        had = max(edge.tolerance for edge in olds)
        if olds[0].degenerated:
            self._needed[lead.corners[0]] = max(
                self._needed[lead.corners[0]], self._olds[lead.corners[0]].tolerance
            )
            return
        best: Any = None
        for course in self._courses(bundle):
            try:
                pcurves, gap, misses = self._laid(course, bundle)
            except KernelError:
                continue
            # A curve that the part has already is worth a gap twice as wide.
            if best is None or max(gap, *misses) < best[0] / 2:
                best = max(gap, *misses), course, pcurves, gap, misses
            if best[0] <= had:
                break
        if best is None:
            raise RefusalError(NO_CURVE)
        _, course, pcurves, gap, misses = best
        tolerance = had if gap <= had else MARGIN * gap
        self.raised = max(self.raised, 0.0 if gap <= had else tolerance)
        guide = course.source or lead
        for corner, miss in zip(guide.corners, misses, strict=True):
            self._needed[corner] = max(self._needed[corner], tolerance, MARGIN * miss)
        ends = [self._vertices.get(corner) or self._olds[corner] for corner in guide.corners]
        edge = new_edge(ends, course.curve, course.span, pcurves, tolerance)
        self._between[frozenset(guide.corners)].append(edge)
        for stretch, old in zip(bundle, olds, strict=True):
            piece = edge if stretch.along == guide.along else edge.reversed()
            self._pieces[stretch.edge].append((stretch.span, piece))
            if stretch is not course.source:
                feet = project_points(old.as_curve().value(spread(stretch.span)), edge)
                self.moved = max(self.moved, float(feet.distances.max()))

    def _points(self, stretch: Stretch) -> Floats:
        return np.array([(self._vertices.get(c) or self._olds[c]).point for c in stretch.corners])

    def _courses(self, bundle: list[Stretch]) -> Iterator[_Course]:
        """The curves that are there, made longer or shorter; and last a new one."""
        closed = bundle[0].corners[0] == bundle[0].corners[1]
        for stretch in bundle:
            curve: Any = self._table.edges[stretch.edge].curve
            curve, span = curve.untrimmed, np.array(stretch.span)
            shifts = project_points(self._points(stretch), curve).parameters.ravel() - span
            if curve.period:
                shifts -= np.round(shifts / curve.period) * curve.period
            elif curve.is_closed:
                shifts[np.abs(shifts) > np.ptp(curve.domain) / 2] = 0.0
            first, last = (span + shifts * [c in self._merged for c in stretch.corners]).tolist()
            last = first + curve.period if closed and curve.period else last
            if first >= last:
                raise RefusalError("Without it, an edge beside it would have no length.")
            yield _Course(curve, (first, last), stretch)
        lead, ends = bundle[0], self._points(bundle[0])
        points = self._table.edges[lead.edge].as_curve().value(spread(lead.span, SAMPLES))
        points = (
            points
            + np.outer(1 - SAMPLES, ends[0] - points[0])
            + np.outer(SAMPLES, ends[1] - points[-1])
        )
        surfaces = [self._surface(face).untrimmed for face in self._faces(bundle)]
        points[1:-1] = meeting_points(points[1:-1], surfaces, self._reach)
        yield _Course(*curve_through(points, closed), None)

    def _laid(
        self, course: _Course, bundle: list[Stretch]
    ) -> tuple[dict[Surface, list[Curve]], float, list[float]]:
        """The pcurves, their widest gap from the curve, and how far the ends are from vertices."""
        curve, span, source = course
        t, pcurves = spread(span, SAMPLES), {}
        traces = [curve.value(t)]
        for face, stretch in self._faces(bundle).items():
            surface = self._surface(face)
            if is_flat(surface):
                traces.append(project_points(traces[0], surface.untrimmed).points)
                continue
            old: Any = self._table.faces[face].record.surface
            sides = sides_of(stored_pcurves(self._table.edges[stretch.edge])[old])
            if stretch is not source or not all(reaches(side, span) for side in sides):
                places = [side.value(sum(stretch.span) / 2) for side in sides]
                sides = projected_sides(curve, span, surface, sum(span) / 2, places)
            pcurves[surface] = sides
            traces += [surface.value(*side.value(t).T) for side in sides]
        every, ends = np.array(traces), self._points(source or bundle[0])
        misses = [farthest(every[:, end], ends[end]) for end in (0, -1)]
        return pcurves, farthest(every, traces[0]), misses


def _coincide(one: Edge, other: Edge) -> bool:
    """Whether two edges between the same vertices stay within the tolerance of those."""
    feet = project_points(one.as_curve().value(spread(one.range)), other)
    return bool(feet.distances.max() <= max(vertex.tolerance for vertex in one.vertices))
