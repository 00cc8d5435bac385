"""Curves through points (`GeomAPI_Interpolate`)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, Indices
from ...errors import GeometryError
from ...geometry import BezierCurve, BSplineCurve
from ...geometry.evaluation.knots import LARGEST_DEGREE, KnotVector
from ...precision import CONFUSION
from ..arguments import (
    Vectors,
    as_degree,
    as_directions,
    as_parameters,
    as_points,
    as_positive,
    chord_speeds,
)
from ..bspline.collocation import fit_poles, knot_vector, spline


def interpolate(
    points: ArrayLike,
    parameters: ArrayLike | str | None = None,
    tangents: Vectors | None = None,
    closed: bool = False,
    degree: int = 3,
    tolerance: float = CONFUSION,
    scale_tangents: bool = True,
) -> BSplineCurve:
    """The B-spline through 2D or 3D `points`, in their order.

    `parameters` are numbers, or "chord" (the default: the length along the polygon),
    "centripetal" or "uniform". `tangents` are `{index: vector}`, one a point with None for gaps,
    or one for each end. They give directions; without `scale_tangents` they are the derivatives.
    A `closed` curve is periodic: it takes one more parameter, and its first point may be repeated
    last. Neighbours within `tolerance` are refused. The degree is lower if the points are few.
    A cubic is C2, but C1 at an inner point that has a tangent.

    >>> curve = interpolate([(0, 0), (3, 4), (6, 0)])
    >>> curve.value([2.5, 5]).round(9).tolist()
    [[1.5, 3.0], [3.0, 4.0]]
    """
    closed = bool(closed)
    t, values, orders = _conditions(points, parameters, tangents, closed, tolerance, scale_tangents)
    degree = as_degree(degree)
    if orders.any() and degree == 1:
        raise GeometryError("a curve of degree 1 cannot take tangents; ask for degree 2 or more")
    knots = interpolating_knots(t, degree, closed)
    return spline(knots, _poles(knots, t[: len(values)], values, orders))


def interpolate_bezier(
    points: ArrayLike, parameters: ArrayLike | str | None = None, tangents: Vectors | None = None
) -> BezierCurve:
    """The one polynomial piece through `points`, with the parameters scaled to run from 0 to 1."""
    t, values, orders = _conditions(points, parameters, tangents, False, CONFUSION, True)
    if len(t) > LARGEST_DEGREE + 1:
        raise GeometryError(
            f"a Bezier curve meets at most {LARGEST_DEGREE + 1} points and tangents, "
            f"not {len(t)}; use interpolate or approximate(bezier=True)"
        )
    return BezierCurve(_poles(knot_vector(t[[0, -1]], len(t) - 1), t, values, orders))


def interpolating_knots(t: Floats, degree: int, closed: bool) -> KnotVector:
    """Knots for one pole a site. A site is listed twice if it has a tangent.

    On a closed curve the last of `t` is no site: it ends the period. Knots lie at the sites for
    an odd degree and between them for an even one, and the outermost are left out ("not a knot":
    de Boor, A Practical Guide to Splines, chapters 4 and 13).
    """
    degree = degree if closed else min(degree, len(t) - 1)
    inner = t if degree % 2 else (t[:-1] + t[1:]) / 2
    if closed:
        breaks, counts = np.unique(np.append(t[0], inner[degree % 2 : -1]), return_counts=True)
        return knot_vector(np.append(breaks, t[-1]), degree, np.append(counts, 1), periodic=True)
    skipped = (degree + 1) // 2
    breaks, counts = np.unique(inner[skipped : len(inner) - skipped], return_counts=True)
    return knot_vector(np.r_[t[0], breaks, t[-1]], degree, np.r_[1, counts, 1])


def _conditions(
    points: ArrayLike,
    parameters: ArrayLike | str | None,
    tangents: Vectors | None,
    closed: bool,
    tolerance: float,
    scale_tangents: bool,
) -> tuple[Floats, Floats, Indices]:
    """Sites, and the value and the order of the derivative at each; then a period's end."""
    given, tolerance = as_points(points), as_positive(tolerance, "the tolerance")
    directions = as_directions(tangents, given)
    if closed and len(given) > 2 and np.linalg.norm(given[-1] - given[0]) <= tolerance:
        given = given[:-1]
        if (repeated := directions.pop(len(given), None)) is not None:
            directions.setdefault(0, repeated)
    if closed and len(given) + len(directions) < 3:
        raise GeometryError("a closed curve needs 3 or more distinct points, or 2 and a tangent")
    chords = np.linalg.norm(np.diff(np.vstack([given, given[: int(closed)]]), axis=0), axis=1)
    if (close := np.flatnonzero(chords <= tolerance)).size:
        raise GeometryError(
            f"the points at index {close[0]} and {(close[0] + 1) % len(given)} are "
            f"{chords[close[0]]:g} apart, within the tolerance of {tolerance:g}; leave one out"
        )
    t = as_parameters(parameters, chords)
    places = np.array(list(directions), dtype=np.intp)
    vectors = np.array(list(directions.values())).reshape(-1, given.shape[1])
    if scale_tangents:
        speeds = chord_speeds(chords, t, closed)[places]
        vectors *= (speeds / np.linalg.norm(vectors, axis=1))[:, None]
    return (
        np.insert(t, places + 1, t[places]),
        np.insert(given, places + 1, vectors, axis=0),
        np.insert(np.zeros(len(given), dtype=np.intp), places + 1, 1),
    )


def _poles(knots: KnotVector, t: Floats, values: Floats, orders: Indices) -> Floats:
    # About the first point, a coordinate that all points share stays exact.
    located = values[orders == 0]
    poles = fit_poles(knots, t, values - (orders == 0)[:, None] * located[0], orders=orders)
    poles += located[0]
    if not knots.periodic:
        poles[[0, -1]] = located[[0, -1]]
    return poles
