"""Curves near points, alone or several on one parametrisation (`GeomAPI_PointsToBSpline`)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, as_finite, lengths, units
from ...errors import GeometryError
from ...geometry import BezierCurve, BSplineCurve, Continuity
from ...precision import CONFUSION
from ..arguments import (
    Vectors,
    as_continuity,
    as_degrees,
    as_directions,
    as_index,
    as_parameters,
    as_points,
    as_positive,
    as_vectors,
    chord_speeds,
)
from ..bspline.collocation import spline
from .knot_search import Demands, fit_within
from .least_squares import Constraint, Fit, Problem

DEFAULT_TOLERANCE = 1e-3
"""A micron, as in OCCT."""


def approximate(
    points: ArrayLike,
    tolerance: float = DEFAULT_TOLERANCE,
    degrees: tuple[int, int] | int = (3, 8),
    continuity: Continuity | str = Continuity.C2,
    parameters: ArrayLike | str | None = None,
    closed: bool = False,
    through: Iterable[int] | None = None,
    tangents: Vectors | None = None,
    curvatures: Vectors | None = None,
    bezier: bool = False,
) -> BSplineCurve:
    """A curve of few poles within `tolerance` of 2D or 3D `points`, which it follows in order.

    Between two points it keeps as near to their chord or to the smooth curve through them.
    `degrees` are the least and the greatest. `parameters` are as for `interpolate`; without them
    the curve runs from 0 to 1, and each point is free to find its foot.

    It passes exactly `through` the points of those indices, by default an open curve's ends, and
    through each that has one of `tangents`. Those that do may have one of `curvatures` too: the
    normal times the curvature. With `bezier` it is one `BezierCurve`, or an error.

    >>> x = np.linspace(-1, 1, 50)
    >>> approximate(np.column_stack([x, x * x]), 1e-6, degrees=(2, 8), bezier=True).degree
    2
    """
    constraints = through, [tangents], [curvatures]
    return approximate_rows(
        [points], tolerance, degrees, continuity, parameters, closed, *constraints, bezier
    )[0]


def approximate_rows(
    rows: Sequence[ArrayLike],
    tolerance: float = DEFAULT_TOLERANCE,
    degrees: tuple[int, int] | int = (3, 8),
    continuity: Continuity | str = Continuity.C2,
    parameters: ArrayLike | str | None = None,
    closed: bool = False,
    through: Iterable[int] | None = None,
    tangents: Sequence[Vectors | None] | None = None,
    curvatures: Sequence[Vectors | None] | None = None,
    bezier: bool = False,
) -> list[BSplineCurve]:
    """`approximate` for several rows of as many points each, 2D and 3D mixed as needed.

    The curves have the same degree and knots, and pass their points of one index at one
    parameter. `tangents` and `curvatures` have an entry, or None, for each row.
    """
    if bezier and closed:
        raise GeometryError("a Bezier curve cannot be periodic; repeat its first point instead")
    demands = Demands(
        as_positive(tolerance, "the tolerance"),
        as_degrees(degrees),
        Continuity.CN if bezier else as_continuity(continuity),
        parameters is None,
    )
    problem, origin = posed(rows, parameters, closed, through, tangents, curvatures)
    curves = curves_of(problem, fit_within(problem, demands).fit, origin)
    return [BezierCurve(curve.poles) for curve in curves] if bezier else curves


def curves_of(problem: Problem, fit: Fit, origin: Floats) -> list[BSplineCurve]:
    poles = fit.poles.copy()
    for point, order, row, value in problem.constraints if not problem.closed else ():
        if order == 0 and point in (0, len(problem.points) - 1):
            poles[-1 if point else 0, problem.columns(row)] = value
    return [spline(fit.knots, own) for own in np.split(poles + origin, problem.heads[1:-1], axis=1)]


def posed(
    rows: Sequence[ArrayLike],
    parameters: ArrayLike | str | None,
    closed: bool,
    through: Iterable[int] | None,
    tangents: Sequence[Vectors | None] | None,
    curvatures: Sequence[Vectors | None] | None,
    weights: ArrayLike | None = None,
) -> tuple[Problem, Floats]:
    """The checked problem, and the origin that its points are measured from.

    Where parameters follow from distances, a point that repeats the one before it counts once.
    """
    closed = bool(closed)
    listed = [as_points(row) for row in rows] if isinstance(rows, Iterable) else []
    if len(set(map(len, listed))) != 1:
        counts = ", ".join(str(len(row)) for row in listed) or "none"
        raise GeometryError(f"expected one or more rows of as many points each, not {counts}")
    points, count = np.hstack(listed), len(listed[0])
    numbered = parameters is not None and not isinstance(parameters, str)
    fresh = np.append(True, numbered | (lengths(np.diff(points, axis=0).T) > CONFUSION))
    places = fresh.cumsum() - 1
    if closed and lengths(points[-1] - points[0]) <= CONFUSION and places[-1]:
        fresh[places == places[-1]], places[places == places[-1]] = False, 0
    if fresh.sum() < 2 + closed:
        raise GeometryError(f"a curve needs {2 + closed} or more distinct points")
    ring = np.vstack([points[fresh], points[: int(closed)]])
    dimensions = [row.shape[1] for row in listed]
    chords = [
        lengths(np.diff(own, axis=0).T) for own in np.hsplit(ring, np.cumsum(dimensions)[:-1])
    ]
    t = as_parameters(parameters, np.mean(chords, axis=0))
    t = t if numbered else t / t[-1]
    origin = points[0]
    problem = Problem(points[fresh] - origin, dimensions, t, closed, _weights(weights, fresh))

    if through is not None and not isinstance(through, Iterable):
        raise GeometryError(f"`through` lists the indices of points; {through!r} is no list")
    indices = ((0, -1)[: 0 if closed else 2]) if through is None else through
    passed = {int(places[as_index(index, count, "a point to pass through")]) for index in indices}
    wishes = zip(
        listed, chords, _by_row(tangents, listed), _by_row(curvatures, listed), strict=True
    )
    for row, (own, steps, directions, bends) in enumerate(wishes):
        along = {int(places[i]): v for i, v in as_directions(directions, own).items()}
        across = {int(places[i]): v for i, v in as_vectors(bends, own, "a curvature").items()}
        speeds = np.maximum(chord_speeds(steps, t, closed), CONFUSION)
        problem.constraints += _constraints(problem, row, passed, along, across, speeds)
    return problem, origin


def _weights(weights: ArrayLike | None, fresh: np.ndarray) -> Floats | None:
    if weights is None:
        return None
    given = as_finite(weights, "weights")
    if given.shape != fresh.shape or given.min() <= 0:
        raise GeometryError(f"expected a weight above zero for each of the {len(fresh)} points")
    return given[fresh]


def _by_row(wishes: Any, rows: list[Floats]) -> Sequence[Any]:
    if wishes is None:
        return [None] * len(rows)
    if not isinstance(wishes, Sequence | np.ndarray) or len(wishes) != len(rows):
        raise GeometryError(f"give tangents and curvatures for each of the {len(rows)} rows")
    return list(wishes)


def _constraints(
    problem: Problem,
    row: int,
    passed: set[int],
    tangents: dict[int, Floats],
    curvatures: dict[int, Floats],
    speeds: Floats,
) -> list[Constraint]:
    if lone := curvatures.keys() - tangents.keys():
        raise GeometryError(f"the curvature at index {min(lone)} needs a tangent there too")
    found = []
    for point in sorted(passed | tangents.keys()):
        found.append(Constraint(point, 0, row, problem.points[point, problem.columns(row)]))
        if point in tangents:
            along = units(tangents[point])
            found.append(Constraint(point, 1, row, speeds[point] * along))
        if point in curvatures:
            bend = curvatures[point]
            if abs(bend @ along) > 1e-6 * lengths(bend):
                raise GeometryError(f"the curvature at index {point} is not square to its tangent")
            across = bend - along * (bend @ along)
            found.append(Constraint(point, 2, row, speeds[point] ** 2 * across))
    return found
