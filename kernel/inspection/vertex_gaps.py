"""How far each vertex lies from the curves of its edges."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Indices, ragged_range
from ..deviation.edge_curves import EdgeCurves, Representation
from ..geometry.vectors import Vector
from ..precision import INFINITE
from ..topology.kinds import INTERNAL
from ..topology.records import EdgeRecord
from ..topology.representations import PointOnSurface

Gap = tuple[float, float] | None
"""A distance, and the parameter at which it is."""


class CurveEnds(NamedTuple):
    """Some of `curves`, each with its representation and the position of its edge."""

    curves: EdgeCurves
    ends: Floats
    """Shape (3, 2, all curves): the points at the first and the last parameter."""
    numbers: Sequence[int]
    items: Sequence[Representation]
    edges: Sequence[int]


class VertexGaps:
    """A row is one vertex of one edge's record, in the frame of that record."""

    def __init__(self, edges: Sequence[EdgeRecord], curves: CurveEnds, pcurves: CurveEnds) -> None:
        self._vertices: list[Any] = [vertex for edge in edges for vertex in edge.children]
        self._counts = np.array([len(edge.children) for edge in edges], dtype=np.intp)
        self._heads = self._counts.cumsum() - self._counts
        coordinates = chain.from_iterable(map(vertex_point, self._vertices))
        self._points = np.fromiter(coordinates, float).reshape(-1, 3).T
        self._ways = np.fromiter([vertex.orientation for vertex in self._vertices], np.intp)
        self._marked = np.array([bool(v.record.representations) for v in self._vertices], bool)
        self._widest = np.zeros(len(self._vertices))
        self._on_curves, self._on_pcurves = self._measure(curves), self._measure(pcurves)
        self.first_rows: list[int] = self._heads.tolist()
        self.widest: list[float] = self._widest.tolist()
        """For each row, the largest of its gaps."""
        del self._vertices, self._points, self._ways, self._marked, self._widest

    def on_curve(self, number: int, count: int) -> list[Gap]:
        """For each of the `count` vertices of the edge that has the curve `number`."""
        return _listed(*self._on_curves, number, count)

    def on_pcurve(self, number: int, count: int) -> list[Gap]:
        return _listed(*self._on_pcurves, number, count)

    def _measure(self, curve_ends: CurveEnds) -> tuple[Indices, Floats]:
        """Where each curve's gaps begin, and the distances (-1 for none) over the parameters."""
        curves, edges = curve_ends.curves, np.array(curve_ends.edges, dtype=np.intp)
        counts, listed = self._counts[edges], np.array(curve_ends.numbers, dtype=np.intp)
        owners, rows = ragged_range(self._heads[edges], counts)
        numbers, ways = listed[owners], self._ways[rows]
        at = np.where(ways % 2, curves.last[numbers], curves.first[numbers])
        distances = _distances(
            end[ways % 2, numbers] - point[rows]
            for end, point in zip(curve_ends.ends, self._points, strict=True)
        )
        distances[(ways >= INTERNAL) | (np.abs(at) >= INFINITE / 2)] = -1.0
        # A vertex may store its own parameter on a curve, and an inner vertex must.
        stored = [
            (place, t)
            for place in np.flatnonzero(self._marked[rows]).tolist()
            for t in _stored_parameters(
                self._vertices[rows[place]], curve_ends.items[owners[place]]
            )
        ]
        if stored:
            places, parameters = map(np.array, zip(*stored, strict=True))
            there = curves.points(numbers[places], parameters)
            found = _distances(there - self._points[:, rows[places]])
            np.maximum.at(distances, places, found)
            widest = found == distances[places]
            at[places[widest]] = parameters[widest]
        np.maximum.at(self._widest, rows, distances)
        starts = np.zeros(len(curves), dtype=np.intp)
        starts[listed] = counts.cumsum() - counts
        return starts, np.array([distances, at])


def _distances(offsets: Iterable[Floats]) -> Floats:
    distances = reduce(np.hypot, offsets)
    return np.where(distances < np.inf, distances, -1.0)


def _listed(starts: Indices, table: Floats, number: int, count: int) -> list[Gap]:
    start = starts[number]
    rows = table[:, start : start + count].T.tolist()
    return [(distance, at) if distance >= 0 else None for distance, at in rows]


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
