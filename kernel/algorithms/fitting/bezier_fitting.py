"""The parameters and speeds at which one polynomial piece comes nearest to points.

Moving the poles and the parameters in turn takes thousands of steps. Here each point only pulls
across the curve, which moves both at once (tangent distance minimisation: Wang, Pottmann and Liu,
Fitting B-spline curves to point clouds, 2006).
"""

from __future__ import annotations

import numpy as np

from ...arrays import Floats, lengths, units
from ..bspline.collocation import basis_rows
from .least_squares import HARD, Constraint, Fit, Problem, constraint_rows

MOST_STEPS = 40

MOST_ENTRIES = 4_000_000
"""The most entries of the dense equations. A larger problem keeps its parameters."""


def reparametrised(problem: Problem, fit: Fit, tolerance: float) -> tuple[Floats, list[Constraint]]:
    """New parameters, and the constraints with what they leave free along the tangent filled in."""
    t, constraints = problem.t, problem.constraints
    if problem.points.size * fit.poles.size > MOST_ENTRIES:
        return t, constraints
    damping, error = 0.1, np.inf
    for _ in range(MOST_STEPS):
        trial = _stepped(problem, fit, t, constraints, damping)
        moved = problem.corrected(trial, problem.corrected(trial, t))
        misses = problem.sizes(trial.at(moved) - problem.points) * problem.weights
        total = float(lengths(misses))
        onward = (np.diff(moved) > 0).mean() >= (np.diff(t) > 0).mean() - 0.25
        freed = _freed(problem, trial, moved)
        if freed is None or not onward or not total < error:
            damping *= 10
            if damping > 1:
                break
            continue
        stalled = total > 0.97 * error and damping < 1e-3
        fit, t, constraints, error, damping = trial, moved, freed, total, damping / 5
        if stalled or misses.max() <= tolerance / 4:
            break
    return t, constraints


def _stepped(
    problem: Problem, fit: Fit, t: Floats, constraints: list[Constraint], damping: float
) -> Fit:
    size = problem.points.shape[1]

    def across(directions: Floats, share: Floats | float) -> Floats:
        return np.eye(size) - share * directions[..., None] * directions[..., None, :]

    sliding = np.full(len(t), 1 - max(damping, 1e-6))
    sliding[[0, -1, *(one.point for one in constraints)]] = 0.0
    pulls = across(units(fit.at(t, 1).T).T, sliding[:, None, None]) * problem.weights[:, None, None]
    basis = basis_rows(fit.knots, t).coefficients
    matrix = [np.einsum("nab,ni->naib", pulls, basis).reshape(-1, fit.poles.size)]
    values = [np.einsum("nab,nb->na", pulls, problem.points).ravel()]
    for one in constraints:
        rows, value = constraint_rows(fit.knots, t, [one])
        own, whole = problem.columns(one.row), np.zeros((2, size))
        whole[0, own] = value[0]
        if one.order:
            whole[1, own] = _direction(constraints, one)
        pull = HARD * across(whole[1], 1 - damping / HARD)[own]
        matrix.insert(0, np.kron(rows.coefficients, pull))
        values.insert(0, pull @ whole[0])
    poles = np.linalg.lstsq(np.vstack(matrix), np.concatenate(values), rcond=None)[0]
    return fit._replace(poles=poles.reshape(fit.poles.shape))


def _direction(constraints: list[Constraint], one: Constraint) -> Floats:
    return next(units(other.value) for other in constraints if other[:3] == (one.point, 1, one.row))


def _freed(problem: Problem, fit: Fit, t: Floats) -> list[Constraint] | None:
    """The constraints at the fit's own speeds. None if it runs against a tangent."""
    freed, ratio = [], 1.0
    for one in problem.constraints:
        if one.order:
            along = _direction(problem.constraints, one)
            found = fit.at(t[one.point, None], one.order)[0, problem.columns(one.row)] @ along
            if one.order == 1 and (ratio := float(found / lengths(one.value))) <= 0.01:
                return None
            # A curvature follows its tangent, and grows with the square of the speed.
            across = one.value - along * (one.value @ along)
            one = one._replace(value=found * along + ratio**2 * across)
        freed.append(one)
    return freed
