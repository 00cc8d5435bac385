"""Least squares on given knots, for rows of points that share parameters (`AppParCurves`).

The rows stand side by side as the coordinates of one curve of many dimensions.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, lengths, off_segments
from ...geometry.evaluation.knots import KnotVector
from ..bspline.collocation import Rows, basis_rows, fit_poles, greville, solve_rows
from .interpolation import interpolating_knots

HARD = 1e6
"""The weight of a constraint. It is then missed by a 1e-12th of what the points are."""

GUIDE = 1e-4
"""The weight of the smooth curve through the points, which fixes poles that no point does."""

BETWEEN = np.array([0.25, 0.5, 0.75])
"""Where between two points a fit is checked."""


class Fit(NamedTuple):
    """A spline with any number of coordinates."""

    knots: KnotVector
    poles: Floats

    def at(self, t: Floats, order: int = 0) -> Floats:
        return basis_rows(self.knots, t, order).apply(self.poles)

    def feet(self, points: Floats, t: Floats, low: Floats, high: Floats) -> Floats:
        """Parameters nearer to the feet of `points`, by one Gauss-Newton step within bounds."""
        tangents = self.at(t, 1)
        pull = ((points - self.at(t)) * tangents).sum(axis=1)
        return np.clip(t + pull / (lengths(tangents.T) ** 2 + 1e-300), low, high)


class Constraint(NamedTuple):
    """The derivative of one `order`, at one point, of the coordinates of one row."""

    point: int
    order: int
    row: int
    value: Floats


class Problem:
    """`points` has the shape (N, coordinates of all rows), and `t` one more entry if `closed`."""

    def __init__(
        self,
        points: Floats,
        dimensions: Sequence[int],
        t: Floats,
        closed: bool,
        weights: Floats | None = None,
    ) -> None:
        self.points, self.t, self.closed = points, t, closed
        self.weights = np.ones(len(points)) if weights is None else weights
        self.heads = np.cumsum([0, *dimensions])
        self.constraints: list[Constraint] = []

    def columns(self, row: int) -> slice:
        return slice(self.heads[row], self.heads[row + 1])

    def sizes(self, vectors: Floats) -> Floats:
        """The greatest length among the rows, for vectors of shape (..., coordinates)."""
        return np.sqrt(np.add.reduceat(vectors**2, self.heads[:-1], axis=-1).max(axis=-1))

    def _through(self, degree: int) -> Fit:
        knots = interpolating_knots(self.t, degree, self.closed)
        return Fit(knots, fit_poles(knots, self.t[: len(self.points)], self.points))

    @cached_property
    def guide(self) -> Fit:
        """The cubic through the points, at their first parameters."""
        return self._through(3)

    @cached_property
    def _doubt(self) -> Floats:
        """For each step, how uncertain the curve is between the two points."""
        steps = np.diff(self.t)
        middles = self.t[:-1] + steps / 2
        doubt = 2 * self.sizes(self.guide.at(middles) - self._through(5).at(middles))
        for point, order, row, value in self.constraints:
            own = self.guide.at(self.t[point, None], order)[0, self.columns(row)]
            for step in {(point - 1) % len(steps), point % len(steps)}:
                doubt[step] += lengths(value - own) * steps[step] ** order / 2
        return doubt

    def solve(
        self,
        knots: KnotVector,
        t: Floats,
        constraints: Sequence[Constraint],
        more: Sequence[Rows] = (),
        guide: float = GUIDE,
        pulls: Floats | float = 1.0,
    ) -> Fit:
        """The fit with the points at `t`, whose weights `pulls` multiply.

        `more` are rows that should come out as zero.
        """
        sites = np.append(greville(knots), (t[1:] + t[:-1]) / 2)
        if self.closed:
            sites = t[0] + (sites - t[0]) % (t[-1] - t[0])
        course = self.guide.at(np.interp(sites, np.maximum.accumulate(t), self.t))
        near = basis_rows(knots, t[: len(self.points)]).scaled(self.weights * pulls)
        equations = [
            (near, self.points * (self.weights * pulls)[:, None]),
            (basis_rows(knots, sites).scaled(np.full(len(sites), guide)), guide * course),
            *((rows, np.zeros((len(rows.first), self.heads[-1]))) for rows in more),
        ]
        if not constraints:
            return Fit(knots, solve_rows(knots, equations))
        poles = np.empty((knots.pole_count, self.heads[-1]))
        for row in range(len(self.heads) - 1):
            own = [(rows, values[:, self.columns(row)]) for rows, values in equations]
            if held := [one for one in constraints if one.row == row]:
                rows, values = constraint_rows(knots, t, held)
                own.append((rows.scaled(np.full(len(held), HARD)), HARD * values))
            poles[:, self.columns(row)] = solve_rows(knots, own)
        return Fit(knots, poles)

    def corrected(self, fit: Fit, t: Floats) -> Floats:
        """Parameters at which the points lie nearer to the fit. Ends and constraints stay."""
        steps, moved = np.diff(t), t.copy()
        reach = np.maximum(np.abs(steps[:-1]), np.abs(steps[1:])) + np.ptp(t) / len(t)
        low, high = (t[1:-1] - reach).clip(t[0]), (t[1:-1] + reach).clip(max=t[-1])
        moved[1:-1] = fit.feet(self.points[1 : len(t) - 1], t[1:-1], low, high)
        held = [one.point for one in self.constraints]
        moved[held] = t[held]
        return moved

    def misses(
        self, fit: Fit, t: Floats, constraints: Sequence[Constraint], tolerance: float
    ) -> Floats:
        """At each point, the fit's error there as a share of what is allowed."""
        errors = self.sizes(fit.at(t[: len(self.points)]) - self.points) * self.weights / tolerance
        met = 1e-10 * np.abs(self.points).max()
        for row in {one.row for one in constraints}:
            held = [one for one in constraints if one.row == row]
            rows, values = constraint_rows(fit.knots, t, held)
            off = lengths((rows.apply(fit.poles[:, self.columns(row)]) - values).T) / met
            np.maximum.at(errors, [one.point for one in held], np.where(off > 1, off, 0.0))
        return errors

    def strays(self, fit: Fit, t: Floats, tolerance: float) -> Floats:
        """Likewise for each step: how far the fit leaves both its chord and the guide."""
        count = len(t) - 1
        points = fit.at((t[:-1] + BETWEEN[:, None] * np.diff(t)).ravel())
        steps: Indices = np.tile(np.arange(count), len(BETWEEN))
        low, high = self.t[steps], self.t[steps + 1]
        at = low + np.repeat(BETWEEN, count) * (high - low)
        at = self.guide.feet(points, self.guide.feet(points, at, low, high), low, high)
        off_guide = self.sizes(points - self.guide.at(at)) - self._doubt[steps]
        start, end = self.points[steps], self.points[(steps + 1) % len(self.points)]
        off_chord = self.sizes(off_segments((points - start).T, (end - start).T).T)
        weights = np.minimum(self.weights, np.roll(self.weights, -1))[:count].clip(max=1.0)
        return np.minimum(off_guide, off_chord).reshape(-1, count).max(axis=0) * weights / tolerance


def constraint_rows(
    knots: KnotVector, t: Floats, constraints: Sequence[Constraint]
) -> tuple[Rows, Floats]:
    """Scaled so that each is in millimetres."""
    points, orders, _, values = zip(*constraints, strict=True)
    rows = basis_rows(knots, t[list(points)], np.array(orders))
    largest = np.abs(rows.coefficients).max(axis=1)
    scales = 1 / np.where(largest > 0, largest, 1.0)
    return rows.scaled(scales), np.array(values) * scales[:, None]
