"""The fairest curve near points."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, as_finite
from ..errors import GeometryError
from ..geometry.continuity import Continuity
from ..geometry.knots import KnotVector
from ..geometry.spline_curves import BSplineCurve
from .approximation import DEFAULT_TOLERANCE, curves_of, posed
from .collocation import Rows, basis_rows, knot_vector
from .fit_inputs import Vectors, as_positive, as_whole
from .knot_search import Demands, fit_within
from .least_squares import HARD
from .operands import subdivided

LEAST_SPANS = 16
"""So that the criteria, and not a want of poles, shape the curve."""

BISECTIONS = 14
"""Of the logarithm of the criteria's weight, which then is right to a thousandth."""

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
    demands = Demands(tolerance, (degree, degree), Continuity.C2, False)
    best, t, constraints = fit_within(problem, demands._replace(free_parameters=parameters is None))
    breaks = np.array(best.knots.values)
    parts = max(2, -(-LEAST_SPANS // (len(breaks) - 1)))
    for knots in (knot_vector(subdivided(breaks, parts), degree, 1, closed), best.knots):
        energies, fairest = _energies(knots, shares), None
        low, high = np.log(FAINTEST), np.log(HARD / 100)
        for _ in range(BISECTIONS):
            factor = np.exp((low + high) / 2)
            more = [rows._replace(coefficients=factor * rows.coefficients) for rows in energies]
            fit = problem.solve(knots, t, constraints, more)
            if problem.misses(fit, t, constraints, tolerance).max() <= 1:
                fairest, low = fit, (low + high) / 2
            else:
                high = (low + high) / 2
        if fairest:
            return curves_of(problem, fairest, origin)[0]
    return curves_of(problem, best, origin)[0]


def _energies(knots: KnotVector, shares: Floats) -> list[Rows]:
    """Rows whose squares add up to the criteria, by Gauss's rule; the largest entry is one."""
    nodes, weights = np.polynomial.legendre.leggauss(knots.degree)
    breaks = np.array(knots.values)
    widths, span = np.diff(breaks)[:, None], breaks[-1] - breaks[0]
    t, sizes = (breaks[:-1, None] + widths * (nodes + 1) / 2).ravel(), (widths * weights).ravel()
    found = [
        basis_rows(knots, t, order).scaled(np.sqrt(share * sizes / span) * span**order)
        for order, share in enumerate(shares, start=1)
        if share
    ]
    largest = max(np.abs(rows.coefficients).max() for rows in found)
    return [rows._replace(coefficients=rows.coefficients / largest) for rows in found]
