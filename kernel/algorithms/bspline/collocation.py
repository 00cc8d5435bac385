"""The equations that tie a B-spline's poles to its values and derivatives."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, Indices
from ...geometry import BSplineCurve
from ...geometry.evaluation.batch import CHUNK_COEFFICIENTS
from ...geometry.evaluation.bernstein import bases, extract, hodograph
from ...geometry.evaluation.knots import KnotTable, KnotVector
from .banded import solve_banded


class Rows(NamedTuple):
    """N linear combinations of `degree + 1` neighbouring poles each."""

    first: Indices
    coefficients: Floats

    def apply(self, poles: Floats) -> Floats:
        """The combinations of `poles`, whose first axis counts them and wraps round."""
        numbers = (self.first[:, None] + np.arange(self.coefficients.shape[1])) % len(poles)
        return np.einsum("ni,ni...->n...", self.coefficients, poles[numbers])

    def scaled(self, factors: Floats) -> Rows:
        return Rows(self.first, self.coefficients * factors[:, None])


def knot_vector(
    breaks: ArrayLike, degree: int, inner: ArrayLike = 1, periodic: bool = False
) -> KnotVector:
    """Knots at `breaks`, clamped unless periodic. `inner` is one multiplicity, or one a break."""
    counts = np.broadcast_to(inner, np.shape(breaks)).astype(int)
    counts[[0, -1]] = counts[0] if periodic else degree + 1
    pole_count = int(counts.sum() - (counts[-1] if periodic else degree + 1))
    return KnotVector(breaks, counts, degree, periodic, pole_count)


def spline(knots: KnotVector, poles: Floats, weights: Floats | None = None) -> BSplineCurve:
    return BSplineCurve(
        poles, knots.values, knots.multiplicities, knots.degree, weights, knots.periodic
    )


def greville(knots: KnotVector) -> Floats:
    """The parameter at which each pole acts most. Interpolation at these is stable."""
    flat = knots.unrolled()[0]
    windows = np.arange(knots.pole_count)[:, None] + np.arange(1, knots.degree + 1)
    return flat[windows].mean(axis=1)


def basis_rows(knots: KnotVector, t: Floats, orders: ArrayLike = 0) -> Rows:
    """The combinations that give the derivative of each of `orders` at each of `t`."""
    degree, (table, pieces) = knots.degree, _basis_pieces(knots)
    spans, fractions = table.locate(np.zeros(len(t), dtype=np.intp), t[None])
    wanted = np.broadcast_to(orders, t.shape)
    coefficients = np.zeros((len(t), degree + 1))
    for order, basis in enumerate(bases(degree, fractions, int(wanted.max(initial=0)))):
        if order:
            pieces = hodograph(pieces, table.per_length)
        rows = np.flatnonzero(wanted == order)
        step = max(1, CHUNK_COEFFICIENTS // (degree + 1) ** 2)
        for some in (rows[start : start + step] for start in range(0, len(rows), step)):
            own = pieces.take(spans[some], axis=-1)
            coefficients[some] = np.einsum("ijm,im->mj", own, basis[:, 0].take(some, axis=1))
    return Rows(table.poles_of(spans)[0], coefficients)


@lru_cache(maxsize=4)
def _basis_pieces(knots: KnotVector) -> tuple[KnotTable, Floats]:
    """The Bezier poles of the basis functions of each span: (pole, function, span)."""
    table = KnotTable([knots])
    spans = np.arange(len(table.start))
    unit_poles = np.repeat(np.eye(knots.degree + 1)[..., None], len(spans), axis=2)
    return table, extract(unit_poles, table.knots_round(spans))


def solve_rows(knots: KnotVector, equations: list[tuple[Rows, Floats]]) -> Floats:
    """The poles that best meet several sets of rows, each with its values of shape (N, d)."""
    return solve_banded(
        np.concatenate([rows.first for rows, _ in equations]),
        np.concatenate([rows.coefficients for rows, _ in equations]),
        np.concatenate([values for _, values in equations]),
        knots.pole_count,
    )


def fit_poles(
    knots: KnotVector,
    t: Floats,
    values: Floats,
    weights: Floats | None = None,
    orders: ArrayLike = 0,
) -> Floats:
    """The poles, of shape (n, ...), of the spline nearest to `values`, of shape (N, ...), at `t`.

    With as many values as poles it interpolates. `weights` multiply the residuals, and `orders`
    say which derivative each value is.

    >>> knots = knot_vector([0, 1], degree=2)
    >>> fit_poles(knots, np.array([0, 0.5, 1]), np.array([1.0, 2.0, 1.0])).round(9).tolist()
    [1.0, 3.0, 1.0]
    """
    rows, flat = basis_rows(knots, t, orders), values.reshape(len(t), -1)
    if weights is None and np.any(orders):
        weights = 1 / np.abs(rows.coefficients).max(axis=1).clip(np.finfo(float).tiny)
    if weights is not None:
        rows, flat = rows.scaled(weights), flat * weights[:, None]
    return solve_rows(knots, [(rows, flat)]).reshape(-1, *values.shape[1:])
