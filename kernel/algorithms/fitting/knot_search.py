"""The degree and the knots with which a spline of few poles meets a tolerance."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Floats
from ...errors import GeometryError
from ...geometry import Continuity
from ...geometry.evaluation.knots import KnotVector
from ...precision import millimetres
from ..bspline.collocation import knot_vector
from ..operands import subdivided
from .bezier_fitting import reparametrised
from .least_squares import GUIDE, Constraint, Fit, Problem

KEPT_DERIVATIVES = (0, 1, 1, 2, 2, 3, 25)
"""By `Continuity`. Simple knots keep one fewer than the degree."""

CORRECTIONS = 2
"""How often the points may be moved to their feet, and fitted again, for one set of knots."""

WORTH_CORRECTING = 0.7
"""The points are moved only if that alone brings the worst error below this share."""

NARROWEST = 0.2
"""A span of this share of one step between points is not split again."""

SPREADINGS = 10
"""Sets of knots tried for one degree, before plain halving takes over."""

MOST_GROWTH = 4
"""The most spans that one is split into at a time: a long span's error predicts little."""

HOPELESS = 30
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
    nearest, tolerance = np.inf, millimetres(demands.tolerance)
    tries = not problem.closed and (
        smooth > most
        or _one_piece(problem, demands._replace(free_parameters=False), most)[1] < HOPELESS
    )
    for degree in range(least, most + 1) if tries else ():
        free = demands.free_parameters and (smooth > most or degree in (least, most))
        found, miss = _one_piece(problem, demands._replace(free_parameters=free), degree)
        if miss <= 1:
            return found
        nearest = min(nearest, miss)
    if smooth > most:
        reached = f", and one piece misses it {nearest:.3g} times over" if nearest < 1e9 else ""
        raise GeometryError(
            f"no curve of degree {most} or less meets the tolerance of {tolerance} "
            f"with continuity {demands.continuity.name} and the constraints given{reached}; "
            "allow a higher degree, a lower continuity or a wider tolerance"
        )
    best = _through_all(problem, smooth)
    for degree in sorted({smooth, most}, reverse=True):
        poles = len(best.fit.poles)
        search = problem, demands, degree, poles
        best = _spread(*search) or _halved(*search) or best
    if (miss := problem.misses(*best, demands.tolerance).max()) > 1:
        raise GeometryError(
            f"the tolerance of {tolerance} is missed {miss:.3g} times over even by "
            "interpolation: it is finer than the rounding of these points"
        )
    return best


def _one_piece(problem: Problem, demands: Demands, degree: int) -> tuple[Found, float]:
    def attempt(t: Floats, constraints: list[Constraint]) -> tuple[Found, float]:
        found = Found(problem.solve(knots, t, constraints, guide=GUIDE / 100), t, constraints)
        return found, _by_span(problem, demands, found)[0]

    knots = knot_vector(problem.t[[0, -1]], degree)
    found, miss = attempt(problem.t, problem.constraints)
    if miss <= 1 or not demands.free_parameters:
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


def _halved(problem: Problem, demands: Demands, degree: int, poles: int) -> Found | None:
    """Spans that miss are split at their middle point, which works at corners and on noise too.

    None once that takes as many `poles`.
    """
    t, count, breaks = problem.t, len(problem.t), _first_breaks(problem, degree)
    while (knots := knot_vector(breaks, degree, 1, problem.closed)).pole_count < poles:
        found, worst = _attempt(problem, demands, knots, t)
        if worst.max() <= 1:
            return found
        # An error spreads to its neighbours, which may be mended along with it.
        around = np.maximum(np.roll(worst, 1), np.roll(worst, -1))
        coarse = np.flatnonzero((worst > 1) & ((worst >= around / 2) | (worst > 2.0**degree)))
        t, rising = found.t, np.sort(found.t)
        ranks = np.interp(breaks, rising, np.arange(count))
        added = np.interp((ranks[coarse] + ranks[coarse + 1]) / 2, np.arange(count), rising)
        finer = np.union1d(breaks, added[np.diff(ranks)[coarse] > NARROWEST])
        if len(finer) == len(breaks):
            break
        breaks = finer
    return None


def _first_breaks(problem: Problem, degree: int) -> Floats:
    count, spans = len(problem.t), degree + 1 if problem.closed else 2
    return np.interp(np.linspace(0, count - 1, spans + 1), np.arange(count), problem.t)


def _spread(problem: Problem, demands: Demands, degree: int, poles: int) -> Found | None:
    """Fewer than so many `poles`, on knots placed so that all spans err alike.

    A smooth curve's error grows with the power `degree + 1` of a span's length, which tells how
    many spans each needs (de Boor, A Practical Guide to Splines, chapter 12).
    """
    t, breaks, best = problem.t, _first_breaks(problem, degree), None
    too_few, enough = len(breaks) - 2, poles - (0 if problem.closed else degree)
    for _ in range(SPREADINGS):
        if not too_few < len(breaks) - 1 < enough:
            break
        found, worst = _attempt(problem, demands, knot_vector(breaks, degree, 1, problem.closed), t)
        if worst.max() <= 1:
            best, enough = found, len(worst)
        else:
            too_few = len(worst)
        needs = np.pad(worst ** (1 / (degree + 1)), 1, "edge").clip(1 / MOST_GROWTH, MOST_GROWTH)
        reached = np.append(0.0, np.convolve(needs, [0.25, 0.5, 0.25], "valid").cumsum())
        wanted = max(np.ceil(1.03 * reached[-1]), too_few + 1 + (0 if best else too_few // 16))
        if best and wanted >= 0.95 * enough:
            break
        spans = int(min(wanted, enough - 1))
        t, breaks = found.t, np.interp(np.linspace(0, reached[-1], spans + 1), reached, breaks)
    return best


def _attempt(
    problem: Problem, demands: Demands, knots: KnotVector, t: Floats
) -> tuple[Found, Floats]:
    fit = problem.solve(knots, t, problem.constraints)
    for _ in range(CORRECTIONS * demands.free_parameters):
        moved = problem.corrected(fit, t)
        before, after = (problem.misses(fit, at, (), demands.tolerance).max() for at in (t, moved))
        if before <= 1 or after > max(WORTH_CORRECTING * before, 1):
            break
        fit, t = problem.solve(knots, moved, problem.constraints), moved
    found = Found(fit, t, problem.constraints)
    return found, _by_span(problem, demands, found)


def _by_span(problem: Problem, demands: Demands, found: Found) -> Floats:
    """The greatest error in each span as a share of the tolerance; between the points too."""
    fit, t, _ = found
    inner = np.array(fit.knots.values[1:-1])
    worst, misses = np.zeros(len(inner) + 1), problem.misses(*found, demands.tolerance)
    np.maximum.at(worst, inner.searchsorted(t[: len(misses)], side="right"), misses)
    if worst.max() <= 1:
        strays = problem.strays(fit, t, demands.tolerance)
        np.maximum.at(worst, inner.searchsorted((t[1:] + t[:-1]) / 2, side="right"), strays)
    return worst
