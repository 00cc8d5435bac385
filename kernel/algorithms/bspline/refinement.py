"""Exact knot insertion and degree elevation, in one direction of a spline (`BSplCLib`)."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices
from ...geometry import BSplineCurve, BSplineSurface
from ...geometry.evaluation.knots import KnotTable, KnotVector
from ...precision import PARAMETRIC_CONFUSION
from .collocation import Rows, knot_vector, spline

Spline = BSplineCurve | BSplineSurface


class Net(NamedTuple):
    """A spline curve or surface. The last axis of `poles` ends with the weight, multiplied in."""

    knots: tuple[KnotVector, ...]
    poles: Floats

    @classmethod
    def of(cls, shape: Spline) -> Net:
        knots = (shape.knot_vector,) if isinstance(shape, BSplineCurve) else shape.knot_vectors
        return cls.weighted(knots, shape.poles, 1.0 if shape.weights is None else shape.weights)

    @classmethod
    def weighted(
        cls, knots: tuple[KnotVector, ...], points: Floats, weights: Floats | float
    ) -> Net:
        weight = np.broadcast_to(weights, points.shape[:-1])[..., None]
        return cls(knots, np.concatenate([points * weight, weight], axis=-1))

    @property
    def points(self) -> Floats:
        return self.poles[..., :-1] / self.poles[..., -1:]

    @property
    def weights(self) -> Floats | None:
        """None if they are all alike, to rounding."""
        weights = self.poles[..., -1]
        return weights if np.ptp(weights) > 1e-14 * weights.max() else None

    def spline(self) -> Spline:
        if len(self.knots) == 1:
            return spline(self.knots[0], self.points, self.weights)
        return BSplineSurface(
            self.points,
            [knots.values for knots in self.knots],
            [knots.multiplicities for knots in self.knots],
            [knots.degree for knots in self.knots],
            self.weights,
            [knots.periodic for knots in self.knots],
        )

    def along(self, axis: int) -> Floats:
        """The poles with `axis` first."""
        return self.poles.swapaxes(0, axis)

    def replaced(self, axis: int, knots: KnotVector, poles: Floats) -> Net:
        """With other knots in one direction, and poles as `along` gives them."""
        return Net((*self.knots[:axis], knots, *self.knots[axis + 1 :]), poles.swapaxes(0, axis))

    def refined(self, axis: int, knots: KnotVector) -> Net:
        """On knots that allow all that its own do, of its degree or the next."""
        return self.replaced(
            axis, knots, _blossoms(self.knots[axis], knots).apply(self.along(axis))
        )

    def segment(self, axis: int, first: float, last: float) -> Net:
        """Clamped at `first` and `last`, which may lie in any period, or past the ends."""
        own = self.knots[axis]
        ends = np.array([first]), np.array([last])
        inner = np.unique(KnotTable([own]).cuts(np.zeros(1, dtype=np.intp), *ends)[1])
        slack = min(PARAMETRIC_CONFUSION, 1e-6 * (last - first))
        breaks = np.r_[first, inner[(inner > first + slack) & (inner < last - slack)], last]
        return self.refined(axis, knot_vector(breaks, own.degree, multiplicities_at(own, breaks)))

    def clamped(self, axis: int) -> Net:
        """Itself if it is periodic, or begins and ends at poles."""
        own = self.knots[axis]
        if own.periodic or min(own.multiplicities[0], own.multiplicities[-1]) > own.degree:
            return self
        return self.segment(axis, *own.domain)

    def raised(self, axis: int, degree: int) -> Net:
        net = self.clamped(axis)
        while (own := net.knots[axis]).degree < degree:
            counts = np.array(own.multiplicities) + 1
            net = net.refined(axis, knot_vector(own.values, own.degree + 1, counts, own.periodic))
        return net


def nearest_values(values: Floats, t: Floats) -> Indices:
    """The position, among rising `values`, of the nearest to each of `t`."""
    return np.rint(np.interp(t, values, np.arange(len(values)))).astype(np.intp)


def multiplicities_at(knots: KnotVector, t: Floats) -> Indices:
    """That of the knot at each of `t`, in any period; zero where there is none."""
    values = np.array(knots.values)
    slack = PARAMETRIC_CONFUSION + 1e-14 * np.abs(t)
    if knots.period:
        t = values[0] + (t - values[0]) % knots.period
    nearest = nearest_values(values, t)
    return np.where(
        np.abs(values[nearest] - t) <= slack, np.array(knots.multiplicities)[nearest], 0
    )


def _blossoms(old: KnotVector, new: KnotVector) -> Rows:
    """Each new pole is the blossom of the old spline at its knots, by the Oslo algorithm.

    One degree up, it is the mean of those with each knot left out in turn (Cohen, Lyche and
    Schumaker, Algorithms for degree-raising of splines). All steps are convex, so it is stable.
    """
    flat, count, degree = new.unrolled()[0], new.pole_count, old.degree
    arguments = flat[np.arange(count) + np.arange(1, new.degree + 1)[:, None]]
    inside = (flat[:count] + flat[flat.searchsorted(flat[:count], side="right")]) / 2
    table = KnotTable([old])
    spans, fractions = table.locate(np.zeros(count, dtype=np.intp), inside[None])
    if old.period:
        moved = inside - table.start[spans] - fractions[0] / table.per_length[spans]
        arguments = arguments - np.rint(moved / old.period) * old.period
    knots = table.knots_round(spans)[:, None]
    if new.degree == degree:
        choices = arguments[:, None]
    else:
        choices = np.stack([np.delete(arguments, i, axis=0) for i in range(degree + 1)], axis=1)
    shares = np.ones((1, *choices.shape[1:]))
    for step, x in enumerate(choices, start=1):
        left, right = knots[degree - step : degree], knots[degree : degree + step]
        onward = shares * ((x - left) / (right - left))
        shares = np.concatenate([shares - onward, 0 * onward[:1]])
        shares[1:] += onward
    return Rows(table.poles_of(spans)[0], shares.mean(axis=1).T)
