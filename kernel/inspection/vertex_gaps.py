"""How far each vertex lies from the curves of its edges."""

from __future__ import annotations

from functools import reduce
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Indices, truths
from ..deviation.edge_curves import EdgeCurves, Representation
from ..geometry.vectors import Vector
from ..precision import INFINITE
from ..topology.columns import Children, ShapeColumns
from ..topology.kinds import INTERNAL
from ..topology.representations import PointOnSurface

Gap = tuple[float, float] | None
"""A distance, and the parameter at which it is."""


class CurveEnds(NamedTuple):
    """Some of `curves`, each with the position of its edge's record."""

    curves: EdgeCurves
    ends: Floats
    """Shape (3, 2, all curves): the points at the first and the last parameter."""
    numbers: Indices
    edges: Indices


class VertexGaps:
    """A row is one of `children`: one vertex of one edge's record, in the frame of that record."""

    def __init__(self, children: Children, curves: CurveEnds, pcurves: CurveEnds) -> None:
        self._children, vertices = children, children.shapes
        self.points = vertex_points(vertices)
        """Shape (3, rows)."""
        self.marked = truths([bool(record.representations) for record in vertices.table.items])
        """For each record of a vertex, whether it stores parameters."""
        self.from_curve, self._on_curves = self._measure(curves)
        """For each row, its gap from the 3D curve, or 0."""
        self.from_pcurves, self._on_pcurves = self._measure(pcurves)
        """For each row, the largest of its gaps from pcurves, or 0."""

    def on_curve(self, number: int, count: int) -> list[Gap]:
        """For each of the `count` vertices of the edge that has the curve `number`."""
        return _listed(*self._on_curves, number, count)

    def on_pcurve(self, number: int, count: int) -> list[Gap]:
        return _listed(*self._on_pcurves, number, count)

    def _measure(self, curve_ends: CurveEnds) -> tuple[Floats, tuple[Indices, Floats]]:
        """Each row's largest gap; where each curve's gaps begin, and the distances (-1 for none)
        over the parameters."""
        curves, listed, vertices = curve_ends.curves, curve_ends.numbers, self._children.shapes
        counts = self._children.size[curve_ends.edges]
        owners, rows = self._children.rows(curve_ends.edges)
        numbers, ways = listed[owners], vertices.orientation[rows]
        at = np.where(ways & 1, curves.last[numbers], curves.first[numbers])
        ends = curve_ends.ends.reshape(3, -1).take(
            (ways & 1).astype(np.intp) * len(curves) + numbers, axis=1
        )
        distances = _distances(ends - self.points.take(rows, axis=1))
        distances[(ways >= INTERNAL) | (np.abs(at) >= INFINITE / 2)] = -1.0
        # A vertex may store its own parameter on a curve, and an inner vertex must.
        stored = [
            (place, t)
            for place in self.marked[vertices.record[rows]].nonzero()[0].tolist()
            for t in _stored_parameters(vertices.shape(rows[place]), curves.items[numbers[place]])
        ]
        if stored:
            places, parameters = map(np.array, zip(*stored, strict=True))
            there = curves.points(numbers[places], parameters)
            found = _distances(there - self.points[:, rows[places]])
            np.maximum.at(distances, places, found)
            widest = found == distances[places]
            at[places[widest]] = parameters[widest]
        largest = np.zeros(len(vertices.record))
        np.maximum.at(largest, rows, distances)
        starts = np.zeros(len(curves), dtype=np.intp)
        starts[listed] = counts.cumsum() - counts
        return largest, (starts, np.array([distances, at]))


def _distances(offsets: Floats) -> Floats:
    distances = reduce(np.hypot, offsets)
    return np.where(distances < np.inf, distances, -1.0)


def _listed(starts: Indices, table: Floats, number: int, count: int) -> list[Gap]:
    start = starts[number]
    rows = table[:, start : start + count].T.tolist()
    return [(distance, at) if distance >= 0 else None for distance, at in rows]


def vertex_points(vertices: ShapeColumns) -> Floats:
    """Shape (3, M): `vertex_point` of each."""
    records = vertices.table.items
    points = np.fromiter(chain.from_iterable([r.point for r in records]), float, 3 * len(records))
    points = points.reshape(-1, 3).T.take(vertices.record, axis=1)
    return vertices.table.locations.placements(vertices.location).move(points)


def vertex_point(vertex: Any) -> Vector:
    """In the frame of the record that holds the vertex."""
    location = vertex.location
    point = vertex.record.point
    return location.transform.move_point(point) if location.factors else point


def _stored_parameters(vertex: Any, item: Representation) -> list[float]:
    return [
        stored.parameter
        for stored in vertex.record.representations
        if not isinstance(stored, PointOnSurface)
        and stored[1] is item[0]
        and getattr(stored, "surface", None) is getattr(item, "surface", None)
        and stored.location == item.location.relative_to(vertex.location)
    ]
