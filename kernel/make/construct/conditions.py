"""Checks on the input of constructions. All work is in 3D: a 2D point has a z of 0."""

from __future__ import annotations

import math
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ...algorithms.operands import coordinates_of
from ...arrays import Floats, as_number
from ...errors import GeometryError
from ...geometry import Frame
from ...geometry.vectors import as_vector
from ...precision import ANGULAR_CONFUSION, CONFUSION
from ..errors import ConstructionCode, ConstructionError, Remedy
from ..wording import translatable

Kind = TypeVar("Kind")

Z_AXIS = np.array([0.0, 0.0, 1.0])


def as_points(dimension: int | None = None, **named: Any) -> tuple[list[Floats], int]:
    """Points or vertices with three coordinates each, and the dimension that they came in."""
    points = []
    for name, given in named.items():
        place = getattr(given, "point", given)
        points.append(coordinates_of(as_vector(place, f"the point '{name}'", dimension)))
        dimension = len(place)
    return points, dimension or 3


def of_kind(geometry: Any, kind: type[Kind], dimension: int | None = None) -> Kind:
    """The geometry without its trim, or an error that says what came instead."""
    whole = getattr(geometry, "untrimmed", geometry)
    if not isinstance(whole, kind):
        raise GeometryError(f"expected a {kind.__name__}, not {type(whole).__name__}")
    if dimension not in (None, geometry.dimension):
        raise GeometryError(f"expected a {dimension}D {kind.__name__}, not a {geometry.dimension}D")
    return whole


def as_direction(vector: ArrayLike, name: str, dimension: int = 3) -> Floats:
    direction = np.array(as_vector(vector, f"the direction '{name}'", dimension))
    if (length := math.hypot(*direction)) <= ANGULAR_CONFUSION:
        raise ConstructionError(
            ConstructionCode.NULL_AXIS,
            translatable("the direction has no length, so it points nowhere"),
            name,
        )
    return direction / length


def heading(start: Floats, end: Floats, name: str) -> tuple[Floats, float]:
    """The unit vector from one point to another, and their distance."""
    distance = math.dist(start, end)
    if distance <= CONFUSION:
        raise ConstructionError(
            ConstructionCode.CONFUSED_POINTS,
            translatable("two points are {distance} apart, which makes them one; move one of them"),
            name,
            {"distance": distance},
        )
    return (end - start) / distance, distance


def across(point: Floats, origin: Floats, direction: Floats) -> Floats:
    """The shortest vector from a line to a point."""
    return point - origin - (point - origin) @ direction * direction


def beside(point: Floats, origin: Floats, direction: Floats, name: str) -> tuple[Floats, float]:
    """The unit vector from a line to a point, and their distance."""
    way = across(point, origin, direction)
    if (distance := math.hypot(*way)) <= CONFUSION:
        raise ConstructionError(
            ConstructionCode.COLLINEAR_POINTS,
            translatable("the points lie on one line, to within {distance}; move one off it"),
            name,
            {"distance": distance},
        )
    return way / distance, distance


def triangle_normal(**corners: Floats) -> Floats:
    """The unit normal round which three points run counterclockwise."""
    (a, b, c), (_, second, third) = corners.values(), corners
    direction, _ = heading(a, b, second)
    heading(b, c, third)
    heading(a, c, third)
    return np.cross(direction, beside(c, a, direction, second)[0])


def as_radius(number: float, name: str, zero: bool = False) -> float:
    """A positive length; with `zero`, that too."""
    radius = as_number(number, f"the {name.replace('_', ' ')}")
    if radius < 0:
        raise ConstructionError(
            ConstructionCode.NEGATIVE_RADIUS,
            translatable("the radius is {radius}, and it cannot be negative"),
            name,
            {"radius": radius, "length": -radius},
            Remedy(translatable("Use {length}"), {name: -radius}),
        )
    if radius <= CONFUSION and not zero:
        raise ConstructionError(
            ConstructionCode.NULL_RADIUS,
            translatable("the radius is {radius}; it must be more than {tolerance}"),
            name,
            {"radius": radius, "tolerance": CONFUSION},
        )
    return radius


def frame_of(origin: Floats, normal: Floats, x_axis: Floats | None, dimension: int) -> Frame:
    """In 2D, a normal that points down gives a left-handed frame."""
    if dimension == 3:
        return Frame(origin, normal + 0.0, x_axis)
    return Frame(origin[:2], None, None if x_axis is None else x_axis[:2], normal[2] > 0)


def given_frame(origin: ArrayLike, normal: ArrayLike | None, x_axis: ArrayLike | None) -> Frame:
    """A frame from a caller's point and directions. The normal is z unless it is given."""
    (point,), dimension = as_points(center=origin)
    if normal is not None and dimension == 2:
        raise GeometryError("a 2D curve has no normal; for one that runs clockwise use reversed()")
    up = Z_AXIS if normal is None else as_direction(normal, "normal")
    x = None if x_axis is None else as_direction(x_axis, "x_axis", dimension)
    if x is not None and math.hypot(*np.cross(up, x)) <= ANGULAR_CONFUSION:
        raise ConstructionError(
            ConstructionCode.BAD_ANGLE,
            translatable("the x axis is parallel to the normal, so it does not lie in the plane"),
            "x_axis",
            remedy=Remedy(
                translatable("Use an x axis in the plane"),
                {"x_axis": Frame(point, up).vectors[1]},
            ),
        )
    return frame_of(point, up, x, dimension)
