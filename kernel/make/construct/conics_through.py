"""Ellipses and hyperbolas through five points, and parabolas through three."""

from __future__ import annotations

import itertools
import math

import numpy as np
from numpy.typing import ArrayLike

from ...algorithms.operands import coordinates_of
from ...arrays import Floats
from ...errors import GeometryError
from ...geometry import Ellipse, Frame, Hyperbola, Parabola
from ...precision import CONFUSION
from ..errors import ConstructionCode, ConstructionError
from .conditions import as_direction, as_points, frame_of, triangle_normal

PARABOLIC = 1e-12
"""A conic whose squared radii are in a ratio below this is a parabola, as far as floats can say."""


def ellipse_through(points: ArrayLike) -> Ellipse:
    """The ellipse through five points of one plane. It passes the first three in order."""
    frame, first, second = _central_conic(points, "an ellipse")
    return Ellipse(frame, math.sqrt(first), math.sqrt(second))


def hyperbola_through(points: ArrayLike) -> Hyperbola:
    """Of the hyperbola through five points of one plane, the branch that holds the first."""
    frame, first, second = _central_conic(points, "a hyperbola")
    return Hyperbola(frame, math.sqrt(first), math.sqrt(-second))


def parabola_through(
    start: ArrayLike, middle: ArrayLike, end: ArrayLike, axis: ArrayLike | None = None
) -> Parabola:
    """The parabola through three points whose axis is parallel to `axis`, as seen in their plane.

    Without `axis`, it is the one that is furthest from the chord at `middle`. It runs from
    `start` to `end`.
    """
    (a, b, c), size = as_points(start=start, middle=middle, end=end)
    normal = triangle_normal(start=a, middle=b, end=c)
    sideways = np.cross(normal, a + c - 2 * b if axis is None else as_direction(axis, "axis", size))
    sideways /= max(float(np.linalg.norm(sideways)), CONFUSION)
    along = np.cross(sideways, normal)
    (x0, x1), (y0, y1) = [along, sideways] @ np.array([a - b, c - b]).T
    if min(abs(y0), abs(y1), abs(y1 - y0)) <= CONFUSION:
        raise ConstructionError(
            ConstructionCode.BAD_ANGLE,
            "two of the points lie one behind the other along the axis, or the axis is square to "
            "their plane; choose another axis",
            "axis",
        )
    bend = (x1 / y1 - x0 / y0) / (y1 - y0)
    y = (y0 - x0 / y0 / bend) / 2
    x_axis = math.copysign(1.0, bend) * along
    up = np.cross(x_axis, math.copysign(1.0, y1 - y0) * sideways)
    apex = b + y * sideways - bend * y * y * along
    return Parabola(frame_of(apex, up, x_axis, size), 0.25 / abs(bend))


def _central_conic(points: ArrayLike, wanted: str) -> tuple[Frame, float, float]:
    """The frame, and A and B of `x^2 / A + y^2 / B = 1`, where A is the greater."""
    array = coordinates_of(points)
    if array.shape not in ((5, 2), (5, 3)):
        raise GeometryError(f"{wanted} takes five 2D or 3D points, not the shape {array.shape}")
    size = array.shape[1]
    array = np.pad(array, ((0, 0), (0, 3 - size)))
    normal, *_ = (_normal(*three) for three in itertools.combinations(array, 3))
    middle = array.mean(axis=0)
    axes = np.linalg.svd(array - middle)[2]
    if (distance := float(np.abs((array - middle) @ axes[2]).max())) > CONFUSION:
        raise ConstructionError(
            ConstructionCode.BAD_EQUATION,
            "the points are up to {distance} from their nearest plane, and a conic is flat",
            "points",
            {"distance": distance},
        )
    reach = np.abs(array - middle).max()
    x, y = axes[:2] @ (array - middle).T / reach
    a, b, c, d, e, f = np.linalg.svd(np.array([x * x, 2 * x * y, y * y, x, y, x**0]).T)[2][-1]
    values, vectors = np.linalg.eigh([[a, b], [b, c]])
    found = "an ellipse" if values.prod() > 0 else "a hyperbola"
    if np.abs(values).min() <= PARABOLIC * np.abs(values).max():
        found = "a parabola"
    if found != wanted:
        raise ConstructionError(
            ConstructionCode.BAD_EQUATION,
            "the one conic through these points is {found}, not {wanted}",
            "points",
            {"found": found, "wanted": wanted},
        )
    center = np.linalg.solve([[a, b], [b, c]], [-d / 2, -e / 2])
    squares = -(f + center @ (d, e) / 2) / values * reach**2
    origin, x_axis = middle + reach * center @ axes[:2], vectors[:, squares.argmax()] @ axes[:2]
    x_axis *= math.copysign(1.0, (array[0] - origin) @ x_axis)
    turning = math.copysign(1.0, squares.min())  # A hyperbola bends away from its centre.
    return frame_of(origin, turning * normal, x_axis, size), squares.max(), squares.min()


def _normal(a: Floats, b: Floats, c: Floats) -> Floats:
    """No three points of a conic lie on one line."""
    try:
        return triangle_normal(a=a, b=b, c=c)
    except ConstructionError as error:
        error.argument = "points"
        raise
