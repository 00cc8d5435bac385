"""The curves of many edges, placed and evaluated together (`BRepAdaptor_Curve`)."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..bulk import slices
from ..geometry import Circle, CurveOnSurface, Line
from ..geometry.curves.on_surface import CurveOnSurfaceStack
from ..geometry.evaluation.batch import CHUNK_POINTS, Batch, Cuts
from ..geometry.evaluation.pieces import Pieces
from ..precision import is_infinite
from ..topology.columns import LocationTable, Placements
from ..topology.representations import CurveRepresentation, PcurveRepresentation

Representation = CurveRepresentation | PcurveRepresentation

INFINITE_REACH = 1e4
"""How far an infinite edge is followed, in parameter: ten metres of a line."""

HYPERBOLA_REACH = 10.0
"""The same for a hyperbola, which by then is 11,000 radii away."""


def followed_range(item: Representation) -> tuple[float, float]:
    """The range in rising order, with infinite ends brought within reach."""
    low, high = sorted((item.first, item.last))
    reach = HYPERBOLA_REACH if item[0].untrimmed.kind == "hyperbola" else INFINITE_REACH
    if is_infinite(low):
        low = -reach if is_infinite(high) else min(high, 0.0) - reach
    return low, max(low, 0.0) + reach if is_infinite(high) else high


def _speed(item: Representation) -> float:
    curve = item.curve.untrimmed if type(item) is CurveRepresentation else None
    return 1.0 if type(curve) is Line else curve.sizes[0] if type(curve) is Circle else math.nan


class EdgeCurves:
    """The 3D curves that representations describe, each moved by its `location`."""

    source: Batch | CurveOnSurfaceStack
    placements: Placements

    def __init__(self, items: Sequence[Representation], table: LocationTable | None = None) -> None:
        """The items' locations join `table`, if one is given."""
        self.items, table = items, table or LocationTable()
        locations = table.numbers([item.location for item in items])
        self.placements, self._scales = table.placements(locations), table.scales(locations)
        self.first = np.array([item.first for item in items], dtype=float)
        self.last = np.array([item.last for item in items], dtype=float)
        self.low, self.high = np.minimum(self.first, self.last), np.maximum(self.first, self.last)
        self.infinite = (np.abs(self.first) >= 1e100) | (np.abs(self.last) >= 1e100)
        for position in self.infinite.nonzero()[0].tolist():
            self.low[position], self.high[position] = followed_range(items[position])
        self._load(items)

    def _load(self, items: Sequence[Representation]) -> None:
        curves = [
            item.curve if isinstance(item, CurveRepresentation) else CurveOnSurface(*item[:2])
            for item in items
        ]
        self.source = Batch(curves)
        self.degrees = self.source.degrees
        self.straight = self.source.straight

    def __len__(self) -> int:
        return len(self.first)

    @property
    def abrupt(self) -> Mask:
        """The curves that may change abruptly inside a polynomial piece."""
        return self.source.abrupt  # type: ignore[return-value]

    @property
    def plain(self) -> bool:
        """Whether all are analytic, and so have no knots and hide nothing."""
        return self.source.plain

    @property
    def speeds(self) -> Floats:
        """Those of lines and circles, which are constant; NaN for the other curves."""
        return self._scales * list(map(_speed, self.items))

    def ranges(self, index: Indices) -> Pieces:
        """One piece for each position in `index`."""
        return Pieces(np.arange(len(index)), self.low[index], self.high[index])

    def evaluate(self, index: Indices, t: Floats, order: int = 0) -> Floats:
        """The derivatives at columns `t`, as from `Batch.evaluate`."""
        return self.placements.place(index, self.source.evaluate(index, [t], order))

    def points(self, index: Indices, t: Floats) -> Floats:
        """Shape (3, ..., M): points at parameters of shape (..., M), each on its own piece."""
        spread = np.empty(t.shape, dtype=np.intp)
        spread[...] = index
        flat, at = spread.ravel(), t.reshape(1, -1)
        if 0 < t.size <= CHUNK_POINTS:
            return self.evaluate(flat, at).reshape(3, *t.shape)
        points = np.empty((3, t.size))
        for some in slices(t.size, CHUNK_POINTS):
            points[:, some] = self.evaluate(flat[some], at[:, some])[0, :, 0]
        return points.reshape(3, *t.shape)

    def cuts(self, index: Indices, low: Floats, high: Floats) -> Cuts:
        return self.source.cuts(index, low, high, 0)


class CurvesOnSurfaces(EdgeCurves):
    """Edge curves that are all pcurves. `source` evaluates them, if that exists already."""

    source: CurveOnSurfaceStack

    def __init__(
        self,
        items: Sequence[PcurveRepresentation],
        table: LocationTable | None = None,
        source: CurveOnSurfaceStack | None = None,
    ) -> None:
        self.source = source or CurveOnSurfaceStack(items)
        super().__init__(items, table)

    def _load(self, items: Sequence[Representation]) -> None:
        pcurves, surfaces = self.source.pcurves, self.source.surfaces
        self.degrees = np.maximum(pcurves.degrees, surfaces.degrees)
        self.straight = pcurves.straight & surfaces.straight
