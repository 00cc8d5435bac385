"""Extrusions and revolutions of a curve (`Geom_SweptSurface`)."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, Indices
from ...precision import TAU
from ..curves.conics import vector_table
from ..curves.curve import Curve
from ..curves.derived import BasisStack, require_curve
from ..evaluation.batch import Cuts, Stack, no_cuts
from ..evaluation.leibniz import circular, cross, terms
from ..transform import Transform
from ..vectors import as_vector, scaled, unit
from .surface import UNBOUNDED, Range, Surface


class _SweptSurface(Surface):
    __slots__ = ("_direction", "basis")

    def __init__(self, basis: Curve, direction: ArrayLike, name: str) -> None:
        self.basis = require_curve(basis, 3)
        self._direction = unit(as_vector(direction, name, 3), name)

    @property
    def direction(self) -> Floats:
        """The unit vector of the extrusion, or of the axis of revolution."""
        return np.array(self._direction)

    @property
    def nominal_degree(self) -> int:
        return max(2, self.basis.nominal_degree)

    @property
    def piecewise(self) -> bool:
        return self.basis.piecewise


class ExtrusionSurface(_SweptSurface):
    """`basis(u) + v * direction`, with the direction made a unit vector."""

    __slots__ = ()
    kind = "extrusion"

    def __init__(self, basis: Curve, direction: ArrayLike) -> None:
        super().__init__(basis, direction, "an extrusion's direction")

    @property
    def domain(self) -> tuple[Range, Range]:
        return self.basis.domain, UNBOUNDED

    @property
    def periods(self) -> tuple[float | None, float | None]:
        return self.basis.period, None

    def transformed(self, transform: Transform) -> ExtrusionSurface:
        basis = self.basis.transformed(transform)
        return ExtrusionSurface(basis, transform.turn_direction(self._direction))

    def parameter_scales(self, transform: Transform) -> tuple[float, float]:
        return self.basis.parameter_scale(transform), transform.scale

    def _stacking(self) -> tuple[type[Stack], Hashable]:
        return _Extrusions, None


class RevolutionSurface(_SweptSurface):
    """`basis(v)` turned by the angle u about the axis through `origin` along `direction`."""

    __slots__ = ("_origin",)
    kind = "revolution"

    def __init__(self, basis: Curve, origin: ArrayLike, direction: ArrayLike) -> None:
        super().__init__(basis, direction, "a revolution's axis")
        self._origin = as_vector(origin, "a revolution's origin", 3)

    @property
    def origin(self) -> Floats:
        """A point on the axis."""
        return np.array(self._origin)

    @property
    def domain(self) -> tuple[Range, Range]:
        return (0.0, TAU), self.basis.domain

    @property
    def periods(self) -> tuple[float | None, float | None]:
        return TAU, self.basis.period

    def transformed(self, transform: Transform) -> RevolutionSurface:
        basis = self.basis.transformed(transform)
        axis = scaled(transform.turn_direction(self._direction), -1 if transform.mirrors else 1)
        return RevolutionSurface(basis, transform.move_point(self._origin), axis)

    def parameter_scales(self, transform: Transform) -> tuple[float, float]:
        return 1.0, self.basis.parameter_scale(transform)

    def _stacking(self) -> tuple[type[Stack], Hashable]:
        return _Revolutions, None


class _Extrusions(BasisStack):
    def __init__(self, members: Sequence[ExtrusionSurface]) -> None:
        super().__init__(members)
        self._directions = vector_table([surface._direction for surface in members])[0]

    def evaluate(self, index: Indices, at: Sequence[Floats], order: int) -> Floats:
        curve = self._bases.evaluate(index, at[:1], order)
        direction = self._directions.take(index, axis=-1)
        derivatives = np.zeros((len(terms(order, 2)), *curve.shape[1:]))
        derivatives[[term for term, (_, j) in enumerate(terms(order, 2)) if not j]] = curve
        derivatives[0] += at[1] * direction
        derivatives[2:3] = direction
        return derivatives

    def cuts(self, index: Indices, low: Floats, high: Floats, direction: int) -> Cuts:
        return self._bases.cuts(index, low, high) if direction == 0 else no_cuts()

    def halvings(self, index: Indices, at: Sequence[Floats]) -> Indices:
        return self._bases.halvings(index, at[:1])


class _Revolutions(BasisStack):
    def __init__(self, members: Sequence[RevolutionSurface]) -> None:
        super().__init__(members)
        self._axes = vector_table([surface._origin + surface._direction for surface in members])

    def evaluate(self, index: Indices, at: Sequence[Floats], order: int) -> Floats:
        origin, axis = self._axes.take(index, axis=-1)
        curve = self._bases.evaluate(index, at[1:], order)
        curve[0] -= origin
        along = (curve * axis).sum(axis=1, keepdims=True) * axis
        outward = curve - along
        sideways = [cross(axis, term) for term in outward]
        turn = circular(at[0], order)
        derivatives = np.array(
            [
                turn[i][0] * outward[j] + turn[i][1] * sideways[j] + (0.0 if i else along[j])
                for i, j in terms(order, 2)
            ]
        )
        derivatives[0] += origin
        return derivatives

    def cuts(self, index: Indices, low: Floats, high: Floats, direction: int) -> Cuts:
        return self._bases.cuts(index, low, high) if direction == 1 else no_cuts()

    def halvings(self, index: Indices, at: Sequence[Floats]) -> Indices:
        return self._bases.halvings(index, at[1:])
