"""The curves of many edges, placed and evaluated together (`BRepAdaptor_Curve`)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..geometry import Curve, CurveOnSurface
from ..geometry.curves.on_surface import CurveOnSurfaceStack
from ..geometry.evaluation.batch import CHUNK_POINTS, Batch, Cuts
from ..geometry.evaluation.leibniz import affine_image
from ..geometry.evaluation.pieces import Pieces
from ..precision import is_infinite
from ..topology.location import Factors, Location
from ..topology.representations import CurveRepresentation, PcurveRepresentation

Representation = CurveRepresentation | PcurveRepresentation

INFINITE_REACH = 1e4
"""How far an infinite edge is followed, in parameter: ten metres of a line."""

HYPERBOLA_REACH = 10.0
"""The same for a hyperbola, which by then is 11,000 radii away."""


class Placements:
    """The locations of many things, as matrices."""

    def __init__(self, locations: Sequence[Location]) -> None:
        numbers: dict[Factors, int] = {(): 0}
        entries = [Location().transform.entries]
        listed = []
        for location in locations:
            number = numbers.get(location.factors)
            if number is None:
                number = numbers[location.factors] = len(entries)
                entries.append(location.transform.entries)
            listed.append(number)
        self._numbers = np.array(listed, dtype=np.intp)
        self._matrices = np.array(entries).T.reshape(3, 4, -1) if len(entries) > 1 else None

    def place(self, index: Indices, derivatives: Floats) -> Floats:
        """Move derivatives of shape (terms, 3, K, M), whose columns belong to `index`."""
        if self._matrices is None or not (numbers := self._numbers[index]).any():
            return derivatives
        return affine_image(self._matrices.take(numbers, axis=-1), derivatives)


def _space_curve(item: Representation) -> Curve:
    if isinstance(item, CurveRepresentation):
        return item.curve
    return CurveOnSurface(item.pcurve, item.surface)


def followed_range(item: Representation) -> tuple[float, float]:
    """The range in rising order, with infinite ends brought within reach."""
    low, high = sorted((item.first, item.last))
    reach = HYPERBOLA_REACH if item[0].untrimmed.kind == "hyperbola" else INFINITE_REACH
    if is_infinite(low):
        low = -reach if is_infinite(high) else min(high, 0.0) - reach
    return low, max(low, 0.0) + reach if is_infinite(high) else high


class EdgeCurves:
    """The 3D curves that representations describe, each moved by its `location`."""

    source: Batch | CurveOnSurfaceStack

    def __init__(self, items: Sequence[Representation]) -> None:
        self.placements = Placements([item.location for item in items])
        self.first = np.array([item.first for item in items], dtype=float)
        self.last = np.array([item.last for item in items], dtype=float)
        self.low, self.high = np.minimum(self.first, self.last), np.maximum(self.first, self.last)
        self.infinite = (np.abs(self.first) >= 1e100) | (np.abs(self.last) >= 1e100)
        for position in np.flatnonzero(self.infinite).tolist():
            self.low[position], self.high[position] = followed_range(items[position])
        self._load(items)

    def _load(self, items: Sequence[Representation]) -> None:
        curves = [_space_curve(item) for item in items]
        self.source = Batch(curves)
        self.degrees = self.source.degrees
        self.straight = self.source.straight

    def __len__(self) -> int:
        return len(self.first)

    @property
    def abrupt(self) -> Mask:
        """The curves that may change abruptly inside a polynomial piece."""
        return self.source.abrupt  # type: ignore[return-value]

    def ranges(self, index: Indices) -> Pieces:
        """One piece for each position in `index`."""
        return Pieces(np.arange(len(index)), self.low[index], self.high[index])

    def evaluate(self, index: Indices, t: Floats, order: int = 0) -> Floats:
        """The derivatives at columns `t`, as from `Batch.evaluate`."""
        return self.placements.place(index, self.source.evaluate(index, [t], order))

    def points(self, index: Indices, t: Floats) -> Floats:
        """Shape (3, ..., M): points at parameters of shape (..., M), each on its own piece."""
        flat = np.broadcast_to(index, t.shape).ravel()
        return self.evaluate(flat, t.reshape(1, -1)).reshape(3, *t.shape)

    def cuts(self, index: Indices, low: Floats, high: Floats) -> Cuts:
        return self.source.cuts(index, low, high, 0)


class CurvesOnSurfaces(EdgeCurves):
    """Edge curves that are all pcurves, so that their surfaces can be evaluated too."""

    source: CurveOnSurfaceStack

    def _load(self, items: Sequence[PcurveRepresentation]) -> None:  # type: ignore[override]
        self.source = CurveOnSurfaceStack(items)
        pcurves, surfaces = self.source.pcurves, self.source.surfaces
        self.degrees = np.maximum(pcurves.degrees, surfaces.degrees)
        self.straight = pcurves.straight & surfaces.straight

    def ends(self) -> tuple[Floats, Floats]:
        """At each first and last parameter: (u, v) of shape (2, 2, M), and S, Su, Sv."""
        index = np.tile(np.arange(len(self)), 2)
        uv = self.source.pcurves.points(index, np.concatenate([self.first, self.last]))
        derivatives = np.empty((3, 3, 1, len(index)))
        for start in range(0, len(index), CHUNK_POINTS):
            some = slice(start, start + CHUNK_POINTS)
            there = self.source.surfaces.evaluate(index[some], [uv[:1, some], uv[1:, some]], 1)
            derivatives[..., some] = self.placements.place(index[some], there)
        return uv.reshape(2, 2, -1), derivatives.reshape(3, 3, 2, -1)
