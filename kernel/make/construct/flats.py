"""Lines and planes (`gce_MakeLin`, `gce_MakePln`)."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from ...algorithms.operands import coordinates_of
from ...algorithms.point_sets import classify_points
from ...arrays import Floats, as_number
from ...errors import GeometryError
from ...geometry import Frame, Line, Plane
from ...precision import CONFUSION
from ..errors import ConstructionCode, ConstructionError
from .conditions import as_direction, as_points, beside, heading, triangle_normal


def line(point: ArrayLike, direction: ArrayLike) -> Line:
    """The line through `point`, which is at parameter 0."""
    (origin,), size = as_points(point=point)
    return Line(origin[:size], as_direction(direction, "direction", size)[:size])


def line_through(start: ArrayLike, end: ArrayLike) -> Line:
    """The line with `start` at parameter 0, towards `end`."""
    (here, there), size = as_points(start=start, end=end)
    return Line(here[:size], heading(here, there, "end")[0][:size])


def line_from_equation(a: float, b: float, c: float) -> Line:
    """The 2D line `a x + b y + c = 0`, along (-b, a)."""
    origin, (x, y) = _solved(a, b, c)
    return Line(origin, (-y, x))


def plane(point: ArrayLike, normal: ArrayLike) -> Plane:
    """The plane with its origin at `point`."""
    (origin,), _ = as_points(3, point=point)
    return Plane(Frame(origin, as_direction(normal, "normal")))


def plane_through(first: ArrayLike, second: ArrayLike, third: ArrayLike) -> Plane:
    """The plane in which the points run counterclockwise. Its x axis joins the first two."""
    (a, b, c), _ = as_points(3, first=first, second=second, third=third)
    return Plane(Frame(a, triangle_normal(first=a, second=b, third=c), b - a))


def plane_from_equation(a: float, b: float, c: float, d: float) -> Plane:
    """The plane `a x + b y + c z + d = 0`, with the normal (a, b, c)."""
    return Plane(Frame(*_solved(a, b, c, d)))


def plane_near(points: ArrayLike) -> Plane:
    """The least-squares plane of three or more points, through their centre.

    Its normal is the one round which the points, in order, run counterclockwise.
    """
    array = coordinates_of(points)
    if array.ndim != 2 or array.shape[1] != 3 or len(array) < 3:
        raise GeometryError(f"a plane needs 3 or more 3D points, not the shape {array.shape}")
    fitted = classify_points(array)
    center, (longest, wide, normal) = fitted.center, fitted.axes
    spokes = array - center
    heading(center, array[np.abs(spokes @ longest).argmax()], "points")
    beside(array[np.abs(spokes @ wide).argmax()], center, longest, "points")
    turning = np.cross(spokes, np.roll(spokes, -1, axis=0)).sum(axis=0) @ normal
    return Plane(Frame(center, math.copysign(1.0, turning) * normal, longest))


def _solved(*coefficients: float) -> tuple[Floats, Floats]:
    """The point nearest to the origin, and the unit normal."""
    *normal, constant = (as_number(number, "a coefficient") for number in coefficients)
    length = math.hypot(*normal)
    if length <= CONFUSION**2 * abs(constant) or not length:
        raise ConstructionError(
            ConstructionCode.BAD_EQUATION,
            "the coefficients of the coordinates are all zero, so the equation has no solution set",
            "a",
        )
    unit = np.array(normal) / length
    return 0.0 - unit * constant / length, unit
