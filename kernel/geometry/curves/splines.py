"""B-spline and Bezier curves in 2D and 3D, NURBS included (`Geom_BSplineCurve`)."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, Indices, frozen
from ...errors import GeometryError, require
from ..evaluation.batch import Cuts, Stack
from ..evaluation.bernstein import bases, extract, hodograph
from ..evaluation.divisors import uneven_weights, weight_halvings
from ..evaluation.knots import KnotTable, KnotVector, offsets
from ..evaluation.leibniz import quotient, terms
from ..transform import Transform
from .curve import Curve


def as_weights(weights: ArrayLike | None, poles: Floats) -> Floats | None:
    if weights is None:
        return None
    array = frozen(weights, "weights")
    if array.shape != poles.shape[:-1]:
        raise GeometryError(f"poles of shape {poles.shape} have weights of shape {array.shape}")
    return require_positive(array)


def require_positive(weights: Floats) -> Floats:
    if np.count_nonzero(weights <= 0):
        place = int(weights.argmin()) + 1
        raise GeometryError(f"weight {place} is {weights.min():g}; weights must be positive")
    return weights


def homogeneous(poles: Sequence[Floats], weights: Sequence[Floats]) -> Floats:
    """Lists of poles joined as (coordinates, pole); with weights, weighted and one row more."""
    joined = np.concatenate(poles).T
    if not weights:
        return np.ascontiguousarray(joined)
    weight = np.concatenate(weights)
    return np.vstack([joined * weight, weight])


class BSplineCurve(Curve):
    """A B-spline of degree 1 to 25, rational if it has weights.

    `poles` has the shape (n, 2) or (n, 3). `knots` are distinct and rise. The multiplicities add
    up to `n + degree + 1`; on a periodic curve, to `n` plus the last one.

    >>> BSplineCurve([(0, 0), (1, 2), (2, 0)], [0, 1], [3, 3], degree=2).value(0.5).tolist()
    [1.0, 1.0]
    """

    __slots__ = ("dimension", "knot_vector", "poles", "weights")
    kind = "bspline"

    def __init__(
        self,
        poles: ArrayLike,
        knots: ArrayLike,
        multiplicities: ArrayLike,
        degree: int,
        weights: ArrayLike | None = None,
        periodic: bool = False,
    ) -> None:
        self.poles = _as_poles(poles)
        self.dimension = self.poles.shape[1]
        self.weights = as_weights(weights, self.poles)
        self.knot_vector = KnotVector(knots, multiplicities, degree, periodic, len(self.poles))

    @classmethod
    def of(cls, poles: Floats, weights: Floats | None, knots: KnotVector) -> BSplineCurve:
        """The curve of parts that are checked already, and are read-only. It shares them."""
        curve = cls.__new__(cls)
        curve.poles, curve.weights, curve.knot_vector = poles, weights, knots
        curve.dimension = poles.shape[1]
        return curve

    @property
    def degree(self) -> int:
        """The degree of each polynomial piece."""
        return self.knot_vector.degree

    @property
    def knots(self) -> Floats:
        """The distinct knots, rising."""
        return np.array(self.knot_vector.values)

    @property
    def multiplicities(self) -> Indices:
        """How often each of `knots` counts."""
        return np.array(self.knot_vector.multiplicities)

    @property
    def periodic(self) -> bool:
        """Whether the poles and knots wrap round."""
        return self.knot_vector.periodic

    @property
    def domain(self) -> tuple[float, float]:
        return self.knot_vector.domain

    @property
    def period(self) -> float | None:
        return self.knot_vector.period

    @property
    def nominal_degree(self) -> int:
        return self.knot_vector.degree

    @property
    def piecewise(self) -> bool:
        return len(self.knot_vector.values) > 2 or self.knot_vector.periodic

    def with_poles(self, poles: ArrayLike) -> BSplineCurve:
        """The curve of the same knots and weights with other poles, in either dimension."""
        return BSplineCurve(
            poles, self.knots, self.multiplicities, self.degree, self.weights, self.periodic
        )

    def transformed(self, transform: Transform) -> BSplineCurve:
        require(transform, Transform, "transform")
        return self.with_poles(transform.apply(self.poles))

    def reversed(self) -> BSplineCurve:
        order = np.arange(len(self.poles))[::-1]
        if self.periodic:
            order = (order + self.degree + 1 - self.multiplicities[0]) % len(order)
        return BSplineCurve(
            self.poles[order],
            sum(self.domain) - self.knots[::-1],
            self.multiplicities[::-1],
            self.degree,
            None if self.weights is None else self.weights[order],
            self.periodic,
        )

    def reversed_parameter(self, t: float) -> float:
        return sum(self.domain) + super().reversed_parameter(t)

    def _stacking(self) -> tuple[type[Stack], Hashable]:
        return _Splines, (self.knot_vector.degree, self.weights is None)


class BezierCurve(BSplineCurve):
    """One polynomial or rational piece from 0 to 1, with 2 to 26 poles."""

    __slots__ = ()
    kind = "bezier"

    def __init__(self, poles: ArrayLike, weights: ArrayLike | None = None) -> None:
        array = _as_poles(poles)
        count = len(array)
        super().__init__(array, (0.0, 1.0), (count, count), count - 1, weights)

    def with_poles(self, poles: ArrayLike) -> BezierCurve:
        return BezierCurve(poles, self.weights)

    def reversed(self) -> BezierCurve:
        return BezierCurve(self.poles[::-1], None if self.weights is None else self.weights[::-1])


def _as_poles(poles: ArrayLike) -> Floats:
    array = frozen(poles, "poles")
    if array.ndim != 2 or array.shape[1] not in (2, 3) or len(array) < 2:
        raise GeometryError(
            f"a curve needs 2 or more poles of 2 or 3 coordinates, not the shape {array.shape}"
        )
    return array


class _Splines(Stack):
    """Every span as a Bezier piece."""

    def __init__(self, members: Sequence[BSplineCurve]) -> None:
        self._knots = knots = KnotTable([curve.knot_vector for curve in members])
        weights = [curve.weights for curve in members if curve.weights is not None]
        self._rational = bool(weights)
        poles = homogeneous([curve.poles for curve in members], weights)
        spans = np.arange(len(knots.start))
        heads = offsets(knots.pole_counts.tolist())
        acting = poles.take(knots.poles_of(spans) + heads[knots.member], axis=1).transpose(1, 0, 2)
        self._pieces = extract(acting, knots.knots_round(spans))
        self.abrupt = uneven_weights(poles[-1], heads) if weights else None
        self.coefficients = self._pieces[..., 0].size

    def evaluate(self, index: Indices, at: Sequence[Floats], order: int) -> Floats:
        found = self._homogeneous(index, at, order)
        return quotient(found[:, :-1], found[:, -1:], terms(order, 1)) if self._rational else found

    def halvings(self, index: Indices, at: Sequence[Floats]) -> Indices:
        return weight_halvings(self._homogeneous(index, at, 0)[0, -1])

    def _homogeneous(self, index: Indices, at: Sequence[Floats], order: int) -> Floats:
        spans, s = self._knots.locate(index, at[0])
        poles = self._pieces.take(spans, axis=-1, mode="wrap")
        derivatives = np.zeros((order + 1, poles.shape[1], *s.shape))
        for k, basis in enumerate(bases(self._knots.degree, s, order)):
            if k:
                poles = hodograph(poles, self._knots.per_length[spans])
            np.einsum("icm,ikm->ckm", poles, basis, out=derivatives[k])
        return derivatives

    def cuts(self, index: Indices, low: Floats, high: Floats, direction: int) -> Cuts:
        return self._knots.cuts(index, low, high)
