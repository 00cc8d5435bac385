"""Surfaces through or near a grid of points (`GeomAPI_PointsToBSplineSurface`), by u and then v."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, lengths
from ...errors import GeometryError
from ...geometry import BSplineSurface, Continuity
from ...geometry.evaluation.knots import KnotVector
from ...precision import CONFUSION
from ..arguments import as_continuity, as_degree, as_degrees, as_parameters, as_positive
from ..bspline.collocation import fit_poles
from ..bspline.refinement import Net
from ..operands import coordinates_of
from .approximation import DEFAULT_TOLERANCE
from .interpolation import interpolating_knots
from .knot_search import Demands, fit_within
from .least_squares import Problem

GridParameters = Sequence[ArrayLike | str] | str | None


def interpolate_surface(
    points: ArrayLike,
    parameters: GridParameters = None,
    closed: tuple[bool, bool] = (False, False),
    degree: int = 3,
) -> BSplineSurface:
    """The surface through a grid of points of shape (u count, v count, 3).

    `parameters` are a pair, for u and v, of what `interpolate` takes; those that follow from
    distances run from 0 to 1. A `closed` direction is periodic.

    >>> dome = [[(x + 2, y + 3, 4 - x * x - y * y) for y in (-1, 0, 1)] for x in (-1, 0, 1)]
    >>> interpolate_surface(dome).value(0.5, 0.5).round(9).tolist()
    [2.0, 3.0, 4.0]
    """
    degree = as_degree(degree)

    def fit(t: Floats, rows: Floats, periodic: bool) -> tuple[KnotVector, Floats]:
        knots = interpolating_knots(t, degree, periodic)
        return knots, fit_poles(knots, t[: len(rows)], rows)

    return _fitted(points, parameters, closed, fit)


def approximate_surface(
    points: ArrayLike,
    tolerance: float = DEFAULT_TOLERANCE,
    degrees: tuple[int, int] | int = (3, 8),
    continuity: Continuity | str = Continuity.C2,
    parameters: GridParameters = None,
    closed: tuple[bool, bool] = (False, False),
) -> BSplineSurface:
    """A surface of few poles within `tolerance` of a grid of points, at their parameters.

    `degrees` are the least and the greatest in each direction. The rest is as for `approximate`
    and `interpolate_surface`.
    """
    # A surface moves no further than its poles do, so the two errors at most add up.
    half = as_positive(tolerance, "the tolerance") / 2
    demands = Demands(half, as_degrees(degrees), as_continuity(continuity), False)

    def fit(t: Floats, rows: Floats, periodic: bool) -> tuple[KnotVector, Floats]:
        problem = Problem(rows.reshape(len(rows), -1), [3] * rows.shape[1], t, periodic)
        knots, poles = fit_within(problem, demands).fit
        return knots, poles.reshape(len(poles), -1, 3)

    return _fitted(points, parameters, closed, fit)


def _fitted(
    points: ArrayLike,
    parameters: GridParameters,
    closed: tuple[bool, bool],
    fit: Callable[[Floats, Floats, bool], tuple[KnotVector, Floats]],
) -> BSplineSurface:
    grid = coordinates_of(points)
    if grid.ndim != 3 or grid.shape[2] != 3 or min(grid.shape[:2]) < 2:
        raise GeometryError(
            f"expected a grid of 2 by 2 or more 3D points, not numbers of shape {grid.shape}"
        )
    given: Any = (
        [parameters] * 2 if parameters is None or isinstance(parameters, str) else parameters
    )
    for name, pair in (("parameters", given), ("closed", closed)):
        if not isinstance(pair, Sequence | np.ndarray) or len(pair) != 2:
            raise GeometryError(f"`{name}` is a pair, for u and for v")
    sites = []
    for name, own, periodic in zip("uv", given, closed, strict=True):
        if periodic and np.abs(grid[-1] - grid[0]).max() <= CONFUSION:
            grid = grid[:-1]
        sites.append(_sites(grid, own, bool(periodic), name))
        grid = grid.swapaxes(0, 1)
    origin, knots = grid[0, 0], []
    poles = grid - origin
    for t, periodic in zip(sites, closed, strict=True):
        own, poles = fit(t, poles, bool(periodic))
        knots.append(own)
        poles = poles.swapaxes(0, 1)
    surface = Net.weighted(tuple(knots), poles + origin, 1.0).spline()
    assert isinstance(surface, BSplineSurface)
    return surface


def _sites(grid: Floats, parameters: ArrayLike | str | None, closed: bool, name: str) -> Floats:
    if closed and len(grid) < 3:
        raise GeometryError(f"a surface closed in {name} needs 3 or more distinct rows of points")
    chords = lengths(np.diff(np.concatenate([grid, grid[: int(closed)]]), axis=0).T).mean(axis=0)
    if parameters is not None and not isinstance(parameters, str):
        return as_parameters(parameters, chords)
    if (same := np.flatnonzero(chords <= CONFUSION)).size:
        raise GeometryError(
            f"the rows at {name} index {same[0]} and {same[0] + 1} coincide; leave one out"
        )
    t = as_parameters(parameters, chords)
    return t / t[-1]
