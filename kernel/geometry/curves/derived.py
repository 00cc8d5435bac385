"""Curves made from another: trimmed (`Geom_TrimmedCurve`), offset (`Geom_OffsetCurve`), placed."""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, Indices, as_floats, as_number
from ...errors import GeometryError, require
from ...precision import INFINITE, PARAMETRIC_CONFUSION, is_infinite
from ..evaluation.batch import Batch, Cuts, Geometry, Stack
from ..evaluation.divisors import normal_halvings
from ..evaluation.leibniz import affine_image, cross, normalized, terms
from ..transform import Transform
from ..vectors import Vector, as_vector, unit
from .conics import vector_table
from .curve import Curve

STALLED = 1e-12
"""A first derivative this small beside the next ones is a stop, with no direction of its own."""


def require_curve(curve: object, dimension: int | None = None) -> Curve:
    if not isinstance(curve, Curve):
        raise GeometryError(f"expected a curve, not {type(curve).__name__}")
    if dimension not in (None, curve.dimension):
        raise GeometryError(f"expected a {dimension}D curve, not a {curve.dimension}D {curve.kind}")
    return curve


def trimmed_range(
    first: float, last: float, domain: tuple[float, float], period: float | None, extend: bool
) -> tuple[float, float]:
    """The checked range of a trim. On a periodic basis, `last` moves by periods to follow."""
    first, last = (_as_parameter(end) for end in (first, last))
    if period and (last < first or (last - first > period + PARAMETRIC_CONFUSION and not extend)):
        rest = (last - first) % period
        last = first + (rest if rest > PARAMETRIC_CONFUSION else period)
    if not first < last:
        raise GeometryError(f"a trim from {first:g} to {last:g} is empty: the parameters must rise")
    beyond = max(domain[0] - first, last - domain[1]) > PARAMETRIC_CONFUSION
    if beyond and period is None and not extend:
        raise GeometryError(
            f"a trim from {first:g} to {last:g} leaves the domain, {domain[0]:g} to {domain[1]:g}"
        )
    return first, last


def trimmed_period(first: float, last: float, period: float | None) -> float | None:
    """A trim stays periodic only if it keeps a whole period."""
    whole = period is not None and abs(last - first - period) <= PARAMETRIC_CONFUSION
    return period if whole else None


def scaled_parameter(t: float, factor: float) -> float:
    return t if is_infinite(t) else t * factor


def _as_parameter(t: float) -> float:
    if isinstance(t, float) and is_infinite(t):
        return math.copysign(INFINITE, t)
    return as_number(t, "a trim's parameter")


class DerivedCurve(Curve):
    """A curve that shares the parameters of its `basis`."""

    __slots__ = ("basis", "dimension")

    def __init__(self, basis: Curve) -> None:
        self.basis, self.dimension = basis, require_curve(basis).dimension

    @property
    def domain(self) -> tuple[float, float]:
        return self.basis.domain

    @property
    def period(self) -> float | None:
        return self.basis.period

    @property
    def nominal_degree(self) -> int:
        return self.basis.nominal_degree

    @property
    def piecewise(self) -> bool:
        return self.basis.piecewise

    def parameter_scale(self, transform: Transform) -> float:
        return self.basis.parameter_scale(transform)

    def reversed_parameter(self, t: float) -> float:
        return self.basis.reversed_parameter(t)


class TrimmedCurve(DerivedCurve):
    """The part of `basis` from `first` to `last`, at the same parameters.

    With `extend`, the range may leave the basis's domain or period, as a faulty edge's does.
    """

    __slots__ = ("_domain",)
    kind = "trimmed"

    def __init__(self, basis: Curve, first: float, last: float, extend: bool = False) -> None:
        super().__init__(require_curve(basis).untrimmed)
        self._domain = trimmed_range(first, last, self.basis.domain, self.basis.period, extend)

    @property
    def domain(self) -> tuple[float, float]:
        return self._domain

    @property
    def period(self) -> float | None:
        return trimmed_period(*self._domain, self.basis.period)

    @property
    def untrimmed(self) -> Curve:
        return self.basis

    def transformed(self, transform: Transform) -> TrimmedCurve:
        first, last = (scaled_parameter(t, self.parameter_scale(transform)) for t in self._domain)
        return TrimmedCurve(self.basis.transformed(transform), first, last, extend=True)

    def reversed(self) -> TrimmedCurve:
        last, first = map(self.reversed_parameter, self._domain)
        return TrimmedCurve(self.basis.reversed(), first, last, extend=True)

    def _stacking(self) -> tuple[type[Stack], Hashable]:
        return self.basis._stacking()


class OffsetCurve(DerivedCurve):
    """`basis` moved by `distance` along the unit vector of tangent x `direction`.

    A 2D curve takes no direction: a positive distance is to its right.
    """

    __slots__ = ("_direction", "distance")
    kind = "offset"
    _direction: Vector

    def __init__(self, basis: Curve, distance: float, direction: ArrayLike | None = None) -> None:
        super().__init__(basis)
        self.distance = as_number(distance, "an offset's distance")
        if (direction is None) != (self.dimension == 2):
            raise GeometryError("an offset curve takes a direction in 3D, and none in 2D")
        name = "an offset's direction"
        self._direction = unit(
            as_vector((0, 0, 1) if direction is None else direction, name, 3), name
        )

    @property
    def direction(self) -> Floats | None:
        """The unit vector that the tangent is crossed with; None in 2D."""
        return np.array(self._direction) if self.dimension == 3 else None

    @property
    def nominal_degree(self) -> int:
        return self.basis.nominal_degree + 2

    def transformed(self, transform: Transform) -> OffsetCurve:
        require(transform, Transform, "transform")
        distance = self.distance * (-transform.scale if transform.mirrors else transform.scale)
        direction = transform.turn_direction(self._direction) if self.dimension == 3 else None
        return OffsetCurve(self.basis.transformed(transform), distance, direction)

    def reversed(self) -> OffsetCurve:
        return OffsetCurve(self.basis.reversed(), -self.distance, self.direction)

    def _stacking(self) -> tuple[type[Stack], Hashable]:
        return _Offsets, None


class PlacedCurve(DerivedCurve):
    """The image of `basis` under `transform`, at the basis's own parameters.

    A scaled line is no longer parametrised by length, so it is no `Line`. An edge under a scaling
    location gives its curve in this form, and its range and pcurves still hold.
    """

    __slots__ = ("kind", "transform")

    def __init__(self, basis: Curve, transform: Transform) -> None:
        require(transform, Transform, "transform")
        super().__init__(basis)
        transform.require_dimension(self.dimension)
        self.transform, self.kind = transform, basis.untrimmed.kind

    @property
    def matrix(self) -> Floats:
        """The matrix of `transform`."""
        return self.transform.matrix

    def transformed(self, transform: Transform) -> Curve:
        require(transform, Transform, "transform")
        return place_curve(self.basis, transform @ self.transform)

    def parameter_scale(self, transform: Transform) -> float:
        require(transform, Transform, "transform")
        return 1.0

    def reversed(self) -> PlacedCurve:
        return PlacedCurve(self.basis.reversed(), self.transform)

    def _stacking(self) -> tuple[type[Stack], Hashable]:
        return PlacedStack, None


class ReversedCurve(DerivedCurve):
    """`basis(-t)`, for a caller's class that has no `reversed` of its own."""

    __slots__ = ()

    @property
    def domain(self) -> tuple[float, float]:
        return -self.basis.domain[1], -self.basis.domain[0]

    def derivatives(self, t: ArrayLike, order: int = 1) -> Floats:
        found = self.basis.derivatives(-as_floats(t, "parameters"), order)
        return (found.T * (-1) ** np.arange(order + 1)).T

    def breaks(self, first: float | None = None, last: float | None = None) -> Floats:
        low = self.domain[0] if first is None else first
        high = self.domain[1] if last is None else last
        return -np.asarray(self.basis.breaks(-high, -low))[::-1]

    def reversed(self) -> Curve:
        return self.basis


def place_curve(curve: Curve, transform: Transform) -> Curve:
    """The image of a curve at unchanged parameters: of the same class wherever that can be."""
    if curve.parameter_scale(transform) == 1:
        return curve.transformed(transform)
    return PlacedCurve(curve, transform)


class BasisStack(Stack):
    """Members that have a `basis`, and change piece where it does."""

    def __init__(self, members: Sequence[Geometry]) -> None:
        self._bases = Batch([member.basis for member in members])  # type: ignore[attr-defined]
        self.abrupt = self._bases.abrupt

    def halvings(self, index: Indices, at: Sequence[Floats]) -> Indices:
        return self._bases.halvings(index, at)

    def cuts(self, index: Indices, low: Floats, high: Floats, direction: int) -> Cuts:
        return self._bases.cuts(index, low, high, direction)


class PlacedStack(BasisStack):
    """Curves, or surfaces, that are an affine `matrix` applied to their basis."""

    def __init__(self, members: Sequence[PlacedCurve]) -> None:
        super().__init__(members)
        self._matrices = np.stack([member.matrix for member in members], axis=-1)

    def evaluate(self, index: Indices, at: Sequence[Floats], order: int) -> Floats:
        return affine_image(self._matrices.take(index, -1), self._bases.evaluate(index, at, order))


class _Offsets(BasisStack):
    def __init__(self, members: Sequence[OffsetCurve]) -> None:
        super().__init__(members)
        self._distances = np.array([curve.distance for curve in members])
        self._directions = vector_table([curve._direction for curve in members])[0]
        self._middles = np.array([sum(curve.domain) / 2 for curve in members])
        self.abrupt = np.ones(len(members), dtype=bool)

    def halvings(self, index: Indices, at: Sequence[Floats]) -> Indices:
        across = self._across(index, self._bases.evaluate(index, at, 1)[1:])[0]
        return np.maximum(normal_halvings(across), self._bases.halvings(index, at))

    def _across(self, index: Indices, tangent: Floats) -> Floats:
        if tangent.shape[1] == 2:
            return np.stack([tangent[:, 1], -tangent[:, 0]], axis=1)
        directions = self._directions.take(index, axis=-1)
        return np.array([cross(term, directions) for term in tangent])

    def evaluate(self, index: Indices, at: Sequence[Floats], order: int) -> Floats:
        derivatives = self._bases.evaluate(index, at, order + 3)
        tangent = derivatives[1 : order + 2].copy()
        sizes = np.abs(derivatives[1:4]).max(axis=1)
        for skipped in (1, 2):
            # Where the curve stops, it leaves along its first derivative that does not vanish.
            stalled = sizes[:skipped].max(axis=0) <= STALLED * sizes.max(axis=0)
            if stalled.any():
                side = np.where(at[0] > self._middles[index], -1.0, 1.0) ** skipped
                shares = [1 / math.comb(k + skipped, k) for k in range(order + 1)]
                later = derivatives[1 + skipped : order + 2 + skipped] * side
                np.copyto(tangent, later * np.reshape(shares, (-1, 1, 1, 1)), where=stalled)
        across = normalized(self._across(index, tangent), terms(order, 1))
        return derivatives[: order + 1] + self._distances[index] * across
