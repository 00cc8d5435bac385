"""Cylinders and cones, whole or trimmed (`gce_MakeCylinder`, `GC_MakeTrimmedCone`)."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import as_number
from ...geometry import Circle, Cone, Cylinder, Frame, Line, TrimmedSurface
from ...precision import CONFUSION, TAU
from ..errors import ConstructionCode, ConstructionError
from .conditions import across, as_direction, as_points, as_radius, beside, heading, of_kind


def cylinder(
    point: ArrayLike, axis: ArrayLike, radius: float, height: float | None = None
) -> Cylinder | TrimmedSurface:
    """The cylinder round an axis through `point`; with a `height`, trimmed from there."""
    (origin,), _ = as_points(3, point=point)
    return cylinder_on(
        Circle(Frame(origin, as_direction(axis, "axis")), as_radius(radius, "radius")), height
    )


def cylinder_on(base: Circle, height: float | None = None) -> Cylinder | TrimmedSurface:
    """The cylinder through a circle; with a `height`, trimmed from there. It may be negative."""
    base = of_kind(base, Circle, 3)
    whole = Cylinder(base.frame, as_radius(base.radius, "base"))
    if height is None:
        return whole
    if abs(height := as_number(height, "the height")) <= CONFUSION:
        raise ConstructionError(
            ConstructionCode.CONFUSED_POINTS,
            "the height is {length}, so both rims are one",
            "height",
            {"length": height},
        )
    return TrimmedSurface(whole, (0.0, TAU), (min(height, 0.0), max(height, 0.0)))


def cylinder_through(
    bottom: ArrayLike, top: ArrayLike, point: ArrayLike, trimmed: bool = False
) -> Cylinder | TrimmedSurface:
    """The cylinder through `point` whose axis runs from `bottom` to `top`, and may end there."""
    (origin, far, outer), _ = as_points(3, bottom=bottom, top=top, point=point)
    axis, height = heading(origin, far, "top")
    x_axis, radius = beside(outer, origin, axis, "point")
    return cylinder_on(Circle(Frame(origin, axis, x_axis), radius), height if trimmed else None)


def cone_from_radii(
    bottom: ArrayLike,
    top: ArrayLike,
    bottom_radius: float,
    top_radius: float,
    trimmed: bool = False,
) -> Cone | TrimmedSurface:
    """The cone with these radii at two points of its axis; if `trimmed`, between them."""
    (origin, far), _ = as_points(3, bottom=bottom, top=top)
    axis, height = heading(origin, far, "top")
    low = as_radius(bottom_radius, "bottom_radius", zero=True)
    high = as_radius(top_radius, "top_radius", zero=True)
    return _cone(Frame(origin, axis), low, high, height, trimmed, "top_radius")


def cone_through(
    bottom: ArrayLike, top: ArrayLike, first: ArrayLike, second: ArrayLike, trimmed: bool = False
) -> Cone | TrimmedSurface:
    """`cone_about` the axis from `bottom` to `top`."""
    (origin, far), _ = as_points(3, bottom=bottom, top=top)
    return cone_about(Line(origin, heading(origin, far, "top")[0]), first, second, trimmed)


def cone_about(
    axis: Line, first: ArrayLike, second: ArrayLike, trimmed: bool = False
) -> Cone | TrimmedSurface:
    """The cone round an axis through two points; if `trimmed`, between their levels."""
    origin, direction = np.array(of_kind(axis, Line, 3).vectors)
    (one, other), _ = as_points(3, first=first, second=second)
    heading(one, other, "second")
    spokes = [across(point, origin, direction) for point in (one, other)]
    low, high = (math.hypot(*spoke) for spoke in spokes)
    x_axis = spokes[low <= CONFUSION] if max(low, high) > CONFUSION else None
    frame = Frame(one - spokes[0], direction, x_axis)
    return _cone(frame, low, high, float((other - one) @ direction), trimmed, "second")


def cone_between(first: Circle, second: Circle, trimmed: bool = True) -> Cone | TrimmedSurface:
    """The cone through two circles of one axis, trimmed between them unless told otherwise."""
    one, other = of_kind(first, Circle, 3), of_kind(second, Circle, 3)
    origin, axis = one.frame.origin, one.frame.normal
    tilt = math.hypot(*np.cross(axis, other.frame.normal)) * other.radius
    distance = math.hypot(*across(other.frame.origin, origin, axis)) + tilt
    if distance > CONFUSION:
        raise ConstructionError(
            ConstructionCode.BAD_ANGLE,
            "the second circle is {distance} from one that shares the axis of the first",
            "second",
            {"distance": distance},
        )
    height = float((other.frame.origin - origin) @ axis)
    return _cone(one.frame, one.radius, other.radius, height, trimmed, "second")


def _cone(
    frame: Frame, low: float, high: float, height: float, trimmed: bool, name: str
) -> Cone | TrimmedSurface:
    if abs(high - low) <= CONFUSION:
        raise ConstructionError(
            ConstructionCode.NULL_ANGLE,
            "both radii are {radius}, which makes no cone; a cylinder has one radius",
            name,
            {"radius": low},
        )
    if abs(height) <= CONFUSION:
        raise ConstructionError(
            ConstructionCode.BAD_ANGLE,
            "both sections are at one level of the axis, which makes a plane and no cone",
            name,
        )
    whole = Cone(frame, low, math.atan((high - low) / height))
    slope = height / math.cos(whole.half_angle)
    return (
        TrimmedSurface(whole, (0.0, TAU), (min(slope, 0.0), max(slope, 0.0))) if trimmed else whole
    )
