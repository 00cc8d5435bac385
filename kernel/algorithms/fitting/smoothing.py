"""The smoothest curve within a tolerance of points (`AppDef_Variational`)."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, as_finite, as_whole
from ...errors import GeometryError
from ...geometry import BSplineCurve, Continuity
from ...geometry.evaluation.knots import KnotVector
from ...geometry.evaluation.pieces import gauss_rule
from ..arguments import Vectors, as_positive
from ..bspline.collocation import Rows, basis_rows, knot_vector
from ..operands import subdivided
from .approximation import DEFAULT_TOLERANCE, curves_of, posed
from .knot_search import Demands, Found, fit_within
from .least_squares import HARD, Fit, Problem

LEAST_SPANS = 16
"""So that the criteria, and not a want of poles, shape the curve."""

CLOSE_ENOUGH = 0.02
"""Where the search for the logarithm of the criteria's weight ends."""

REWEIGHTINGS = 8

FAINTEST = 1e-9
"""The least weight tried, beside a point's."""


def smooth(
    points: ArrayLike,
    tolerance: float = DEFAULT_TOLERANCE,
    criteria: tuple[float, float, float] = (0.0, 1.0, 0.0),
    weights: ArrayLike | None = None,
    degree: int = 5,
    parameters: ArrayLike | str | None = None,
    closed: bool = False,
    through: Iterable[int] | None = None,
    tangents: Vectors | None = None,
    curvatures: Vectors | None = None,
) -> BSplineCurve:
    """A curve made as fair as it can be while it stays within `tolerance` of `points`.

    `criteria` weigh its stretching, its bending and its change of bending: the integrals of the
    squared first, second and third derivative, with the domain taken as 0 to 1. A point of weight
    2 is kept within half the tolerance. The rest is as for `approximate`.
    """
    shares = as_finite(criteria, "criteria")
    if shares.shape != (3,) or shares.min() < 0 or not shares.any():
        raise GeometryError("the criteria are three weights: none negative, and not all zero")
    tolerance, degree = (
        as_positive(tolerance, "the tolerance"),
        as_whole(degree, "the degree", 3, 25),
    )
    problem, origin = posed(
        [points], parameters, closed, through, [tangents], [curvatures], weights
    )
    demands = Demands(tolerance, (degree, degree), Continuity.C2, parameters is None)
    best, t, constraints = fit_within(problem, demands)
    breaks = np.array(best.knots.values)
    parts = max(2, -(-LEAST_SPANS // (len(breaks) - 1)))
    for knots in (knot_vector(subdivided(breaks, parts), degree, 1, problem.closed), best.knots):
        if fairest := _fairest(problem, knots, Found(best, t, constraints), shares, demands):
            return curves_of(problem, fairest, origin)[0]
    return curves_of(problem, best, origin)[0]


def _fairest(
    problem: Problem, knots: KnotVector, start: Found, shares: Floats, demands: Demands
) -> Fit | None:
    """The criteria get the most weight that the tolerance allows.

    Then the points that limit it pull harder and the others less, as in Lawson's algorithm, which
    lets the criteria weigh more again.
    """
    energies, t, constraints = _energies(knots, shares), start.t, start.constraints
    pulls, fairest, least = np.ones(len(problem.points)), None, np.inf
    low, high = np.log(FAINTEST), np.log(HARD / 100)
    for _ in range(REWEIGHTINGS):
        found = None
        while high - low > CLOSE_ENOUGH:
            middle = (low + high) / 2
            more = [rows.scaled(np.full(len(rows.first), np.exp(middle))) for rows in energies]
            fit = problem.solve(knots, t, constraints, more, pulls=pulls)
            misses = problem.misses(fit, t, constraints, demands.tolerance)
            if misses.max() <= 1:
                found, low = (fit, misses), middle
            else:
                high = middle
        if found is None:
            break
        fit, misses = found
        if (energy := sum((rows.apply(fit.poles) ** 2).sum() for rows in energies)) < least:
            fairest, least = fit, energy
        t = problem.corrected(fit, t) if demands.free_parameters else t
        pulls = (pulls * np.sqrt(misses.clip(0.1))).clip(0.01)
        low, high = low - 1, min(low + 1, np.log(HARD / 100))
    return fairest


def _energies(knots: KnotVector, shares: Floats) -> list[Rows]:
    """Rows whose squares add up to the criteria, by Gauss's rule; the largest entry is one."""
    nodes, weights = gauss_rule(knots.degree)
    breaks = np.array(knots.values)
    widths, span = np.diff(breaks)[:, None], breaks[-1] - breaks[0]
    t, sizes = (breaks[:-1, None] + widths * nodes).ravel(), (widths * weights).ravel()
    found = [
        basis_rows(knots, t, order).scaled(np.sqrt(share * sizes / span) * span**order)
        for order, share in enumerate(shares, start=1)
        if share
    ]
    largest = max(np.abs(rows.coefficients).max() for rows in found)
    return [rows._replace(coefficients=rows.coefficients / largest) for rows in found]
