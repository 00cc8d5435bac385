"""Parallel lines through several shapes at once, cut into stretches where they cross faces."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import product

import numpy as np

from ..arrays import Floats, Indices, Mask, concatenated, dots
from .material import Material, Passages

PARALLEL = 1e-3
"""In radians. Faces at a smaller angle run side by side."""


class Lines:
    """They run along the last of `axes`, through `points`.

    Arrays have an entry for each crossing, in order along each line. The stretch of a crossing runs
    on to the next. A line that does not leave a solid as often as it enters is left out.
    """

    def __init__(
        self, points: Floats, axes: Floats, found: Sequence[tuple[Passages, Mask]]
    ) -> None:
        self.points, self.axes, self._found = points, axes, found
        self.sound: Mask = np.logical_and.reduce([balanced for _, balanced in found])
        """For each line."""
        joined = Passages(*concatenated([passages for passages, _ in found]))
        shape = np.repeat(np.arange(len(found)), [len(passages.line) for passages, _ in found])
        order = np.lexsort((joined.ahead, joined.line))
        order = order[self.sound[joined.line[order]]]
        ordered = Passages._make(field[..., order] for field in joined)
        self.line, self.ahead, change, self.face, self.normal = ordered
        self.shape: Indices = shape[order]
        """The position of the shape that is crossed."""
        self.holders: Indices = np.cumsum(change * (self.shape == np.c_[: len(found)]), axis=1)
        """Shape (shapes, crossings): how many solids of each hold the stretch."""
        last = np.diff(self.line, append=-1) != 0
        self.length: Floats = np.where(last, 0.0, np.diff(self.ahead, append=0.0))

    @classmethod
    def through(cls, points: Floats, axes: Floats, materials: Sequence[Material]) -> Lines:
        return cls(points, axes, [material.passages(points, axes) for material in materials])

    def also_through(self, material: Material) -> Lines:
        passages = material.passages(self.points, self.axes)
        return Lines(self.points, self.axes, [*self._found, passages])

    def places(self, which: Mask | Indices, share: float = 0.5) -> Floats:
        """The points at this share of the chosen stretches."""
        ahead = (self.ahead + share * self.length)[which]
        return self.points[:, self.line[which]] + self.axes[2, :, None] * ahead

    def layers(self, shapes: Sequence[int], thickest: float) -> tuple[Indices, Indices, Floats]:
        """Successive crossings of these shapes whose faces are parallel, and how far apart."""
        some = np.flatnonzero(np.isin(self.shape, shapes))
        one, other = some[:-1], some[1:]
        apart = (self.ahead[other] - self.ahead[one]) * self.steepness[one]
        cosines = np.abs(dots(self.normal[:, one], self.normal[:, other]))
        kept = (self.line[one] == self.line[other]) & (cosines > np.cos(PARALLEL))
        kept &= apart <= thickest
        return one[kept], other[kept], apart[kept]

    @cached_property
    def steepness(self) -> Floats:
        """The cosine between the line and the normal."""
        return np.abs(self.axes[2] @ self.normal)


def grid_over(
    chance: np.random.Generator, box: Floats, axes: Floats, rows: int
) -> tuple[Floats, float]:
    """Points for lines that cover a box evenly, and the area that each line stands for."""
    corners = axes @ np.array(list(product(*box.T))).T
    low, spans = corners.min(axis=1)[:2, None], np.ptp(corners, axis=1)[:2, None]
    cells = np.reshape(np.mgrid[:rows, :rows], (2, -1)) + chance.random((2, rows**2))
    return axes[:2].T @ (low + cells / rows * spans), float(spans.prod()) / rows**2
