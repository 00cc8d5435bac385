"""The 3D curve that a pcurve draws on its surface (`Adaptor3d_CurveOnSurface`)."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from math import factorial
from typing import Protocol

import numpy as np

from ...arrays import Floats, Indices
from ...errors import require
from ..evaluation.batch import Batch, Cuts, Stack, join_cuts
from ..evaluation.knot_crossings import knot_crossings
from ..evaluation.leibniz import product, terms
from ..surfaces.derived import place_surface
from ..surfaces.surface import Surface, require_surface
from ..transform import Transform
from .curve import Curve
from .derived import require_curve


class CurveOnSurface(Curve):
    """`surface(pcurve(t))`. It changes piece where the pcurve does, and at the surface's knots."""

    __slots__ = ("pcurve", "surface")
    kind = "curve on surface"
    dimension = 3

    def __init__(self, pcurve: Curve, surface: Surface) -> None:
        self.pcurve, self.surface = require_curve(pcurve, 2), require_surface(surface)

    @property
    def domain(self) -> tuple[float, float]:
        return self.pcurve.domain

    @property
    def period(self) -> float | None:
        return self.pcurve.period

    @property
    def nominal_degree(self) -> int:
        return max(self.pcurve.nominal_degree, self.surface.nominal_degree)

    @property
    def piecewise(self) -> bool:
        return self.pcurve.piecewise or self.surface.piecewise

    def transformed(self, transform: Transform) -> CurveOnSurface:
        require(transform, Transform, "transform")
        return CurveOnSurface(self.pcurve, place_surface(self.surface, transform))

    def reversed(self) -> CurveOnSurface:
        return CurveOnSurface(self.pcurve.reversed(), self.surface)

    def reversed_parameter(self, t: float) -> float:
        return self.pcurve.reversed_parameter(t)

    def _stacking(self) -> tuple[type[Stack], Hashable]:
        return CurveOnSurfaceStack, None


class OnSurface(Protocol):
    """A pcurve and its surface: a `CurveOnSurface`, or an edge's record of one."""

    @property
    def pcurve(self) -> Curve: ...

    @property
    def surface(self) -> Surface: ...


class CurveOnSurfaceStack(Stack):
    def __init__(self, members: Sequence[OnSurface]) -> None:
        self._adopt(Batch([m.pcurve for m in members]), Batch([m.surface for m in members]))

    @classmethod
    def of(cls, pcurves: Batch, surfaces: Batch) -> CurveOnSurfaceStack:
        """Of batches that exist already, which have one member each for each curve."""
        stack = cls.__new__(cls)
        stack._adopt(pcurves, surfaces)
        return stack

    def _adopt(self, pcurves: Batch, surfaces: Batch) -> None:
        self.pcurves, self.surfaces = pcurves, surfaces
        self.abrupt, self.plain = pcurves.abrupt | surfaces.abrupt, pcurves.plain and surfaces.plain

    def halvings(self, index: Indices, at: Sequence[Floats]) -> Indices:
        u, v = self.pcurves.evaluate(index, at)[0]
        return np.maximum(self.pcurves.halvings(index, at), self.surfaces.halvings(index, [u, v]))

    def evaluate(self, index: Indices, at: Sequence[Floats], order: int) -> Floats:
        path = self.pcurves.evaluate(index, at, order)
        surface = self.surfaces.evaluate(index, [path[0, 0], path[0, 1]], order)
        if order == 0:
            return surface
        if order == 1:
            return np.array([surface[0], surface[1] * path[1, 0] + surface[2] * path[1, 1]])
        # The surface's Taylor series about the point, in the steps that the pcurve takes from it.
        listed = terms(order, 1)
        path[0] = 0.0
        powers = [np.zeros_like(path), path]
        powers[0][0] = 1.0
        for _ in range(order - 1):
            powers.append(product(powers[-1], path, listed))
        derivatives = np.zeros((order + 1, *surface.shape[1:]))
        for term, (i, j) in zip(surface, terms(order, 2), strict=True):
            step = product(powers[i][:, :1], powers[j][:, 1:], listed)
            derivatives += step * (term / (factorial(i) * factorial(j)))
        return derivatives

    def cuts(self, index: Indices, low: Floats, high: Floats, direction: int) -> Cuts:
        owners, at = self.pcurves.cuts(index, low, high)
        knotted = self.surfaces.piecewise[index]
        if not knotted.any():
            return owners, at
        some = knotted.nonzero()[0]
        theirs = knotted[owners]
        crossers, crossings = knot_crossings(
            self.pcurves,
            self.surfaces,
            index[some],
            self.pcurves.degrees[index[some]],
            (low[some], high[some]),
            (some.searchsorted(owners[theirs]), at[theirs]),
        )
        return join_cuts([(owners, at), (some[crossers], crossings)])
