"""The edges of reports as polylines in one array, for drawing."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

import kernel
from kernel.arrays import Floats, Indices, ragged_range

from ...reports.face_outline import FAR

_EDGES_AT_ONCE = 4096


class Wireframe:
    """Edge n has the points from `starts[n]` to `starts[n + 1]`: one if it is degenerated."""

    def __init__(
        self,
        edges: Sequence[kernel.EdgeReport] = (),
        progress: Callable[[float], None] = lambda _: None,
    ) -> None:
        lines: list[Floats] = []
        for start in range(0, len(edges), _EDGES_AT_ONCE):
            progress(start / len(edges))
            lines += kernel.polylines(edge.edge for edge in edges[start : start + _EDGES_AT_ONCE])
        points = np.concatenate([np.empty((0, 3)), *lines])
        near = (np.abs(points) < FAR).all(axis=1)
        ends = np.cumsum([0, *map(len, lines)])
        self.points: Floats = points[near]
        self.starts: Indices = np.append(0, near.cumsum())[ends]
        self.counts: Indices = np.diff(self.starts)

    def line(self, number: int) -> Floats:
        return self.points[self.starts[number] : self.starts[number + 1]]

    def points_of(self, numbers: Indices) -> Floats:
        owner, step = ragged_range(np.zeros_like(numbers), self.counts[numbers])
        return self.points[self.starts[numbers][owner] + step]

    def strips(self, numbers: Indices) -> Indices:
        """The positions in `points` of these edges' lines, with -1 after each."""
        numbers = numbers[self.counts[numbers] > 1]
        counts = self.counts[numbers]
        owner, step = ragged_range(np.zeros_like(numbers), counts + 1)
        return np.where(step < counts[owner], self.starts[numbers][owner] + step, -1)

    def dots(self, numbers: Indices) -> Floats:
        """The points of those of these edges that are a point."""
        return self.points_of(numbers[self.counts[numbers] == 1])
