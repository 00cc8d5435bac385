"""The degree and the knots with which a spline of few poles meets a tolerance."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..errors import GeometryError
from ..geometry.continuity import Continuity
from .bezier_fitting import reparametrised
from .collocation import knot_vector
from .least_squares import GUIDE, Constraint, Fit, Problem
from .operands import subdivided

KEPT_DERIVATIVES = (0, 1, 1, 2, 2, 3, 25)
"""By `Continuity`. Simple knots keep one fewer than the degree."""

CORRECTIONS = 2
"""How often the points are moved to their feet, and fitted again, for one set of knots."""

NARROWEST = 0.2
"""A span of this share of one step between points is not split again."""

HOPELESS = 1e3
"""One piece that misses by this many tolerances will not be mended by other parameters."""


class Demands(NamedTuple):
    tolerance: float
    degrees: tuple[int, int]
    continuity: Continuity
    free_parameters: bool


class Found(NamedTuple):
    fit: Fit
    t: Floats
    constraints: list[Constraint]


def fit_within(problem: Problem, demands: Demands) -> Found:
    """One piece of the lowest degree that will do; else the fewest poles of several degrees."""
    least, most = demands.degrees
    smooth = max(least, KEPT_DERIVATIVES[demands.continuity] + 1)
    smooth = max([smooth, *(one.order + 1 for one in problem.constraints)])
    nearest = np.inf
    for degree in () if problem.closed else range(least, most + 1):
        found, miss = _one_piece(problem, demands, degree, thorough=smooth > most)
        if miss <= 1:
            return found
        nearest = min(nearest, miss)
    if smooth > most:
        reached = f", and one piece misses it {nearest:.3g} times over" if nearest < 1e9 else ""
        raise GeometryError(
            f"no curve of degree {most} or less meets the tolerance of {demands.tolerance:g} mm "
            f"with continuity {demands.continuity.name} and the constraints given{reached}; "
            "allow a higher degree, a lower continuity or a wider tolerance"
        )
    best = _through_all(problem, smooth)
    for degree in sorted({smooth, (smooth + most) // 2, most}):
        best = _refined(problem, demands, degree, len(best.fit.poles)) or best
    if (miss := problem.misses(*best, demands.tolerance).max()) > 1:
        raise GeometryError(
            f"the tolerance of {demands.tolerance:g} mm is missed {miss:.3g} times over even by "
            "interpolation: it is finer than the rounding of these points"
        )
    return best


def _one_piece(
    problem: Problem, demands: Demands, degree: int, thorough: bool
) -> tuple[Found, float]:
    def attempt(t: Floats, constraints: list[Constraint]) -> tuple[Found, float]:
        found = Found(problem.solve(knots, t, constraints, guide=GUIDE / 100), t, constraints)
        miss = problem.misses(*found, demands.tolerance).max()
        return found, miss if miss > 1 else problem.strays(found.fit, t, demands.tolerance).max()

    knots = knot_vector(problem.t[[0, -1]], degree)
    found, miss = attempt(problem.t, problem.constraints)
    if miss <= 1 or not demands.free_parameters or not (thorough or miss < HOPELESS):
        return found, miss
    other = attempt(*reparametrised(problem, found.fit, demands.tolerance))
    return other if other[1] < miss else (found, miss)


def _through_all(problem: Problem, degree: int) -> Found:
    """A knot at each point, and two more beside each that has a derivative to meet."""
    thirds = subdivided(problem.t, 3)
    held = np.array([3 * one.point for one in problem.constraints if one.order], dtype=np.intp)
    beside = np.concatenate([held - 1, held + 1])
    beside = beside % (len(thirds) - 1) if problem.closed else beside.clip(0, len(thirds) - 1)
    knots = knot_vector(np.union1d(problem.t, thirds[beside]), degree, 1, problem.closed)
    if problem.closed and degree % 2 == 0:
        knots = knot_vector(np.union1d(knots.values, subdivided(problem.t, 2)), degree, 1, True)
    fit = problem.solve(knots, problem.t, problem.constraints, guide=GUIDE / 100)
    return Found(fit, problem.t, problem.constraints)


def _refined(problem: Problem, demands: Demands, degree: int, poles: int) -> Found | None:
    """Spans that miss are split at their middle point. None once that takes as many `poles`."""
    t, constraints, tolerance = problem.t, problem.constraints, demands.tolerance
    spans = degree + 1 if problem.closed else 2
    breaks = np.interp(np.linspace(0, len(t) - 1, spans + 1), np.arange(len(t)), t)
    while (knots := knot_vector(breaks, degree, 1, problem.closed)).pole_count < poles:
        fit = problem.solve(knots, t, constraints)
        for _ in range(CORRECTIONS * demands.free_parameters):
            t = problem.corrected(fit, t)
            fit = problem.solve(knots, t, constraints)
        at, misses = t[: len(problem.points)], problem.misses(fit, t, constraints, tolerance)
        if misses.max() <= 1:
            at, misses = (t[1:] + t[:-1]) / 2, problem.strays(fit, t, tolerance)
            if misses.max() <= 1:
                return Found(fit, t, constraints)
        worst = np.zeros(len(breaks) - 1)
        np.maximum.at(worst, breaks[1:-1].searchsorted(at, side="right"), misses)
        # An error spreads to its neighbours, which may be mended along with it.
        around = np.maximum(np.roll(worst, 1), np.roll(worst, -1))
        coarse = np.flatnonzero((worst > 1) & ((worst >= around / 2) | (worst > 2.0**degree)))
        ranks = np.interp(breaks, np.sort(t), np.arange(len(t)))
        added = np.interp((ranks[coarse] + ranks[coarse + 1]) / 2, np.arange(len(t)), np.sort(t))
        finer = np.union1d(breaks, added[np.diff(ranks)[coarse] > NARROWEST])
        if len(finer) == len(breaks):
            break
        breaks = finer
    return None
