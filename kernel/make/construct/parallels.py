"""Lines, circles, planes, cylinders and cones parallel to another."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import as_number
from ...errors import GeometryError
from ...geometry import Circle, Cone, Cylinder, Line, Plane, Transform
from ...precision import CONFUSION
from ..errors import ConstructionCode, ConstructionError
from .conditions import across, as_points

Parallel = Line | Circle | Plane | Cylinder | Cone


def offset(geometry: Parallel, distance: float) -> Any:
    """The parallel at a signed distance, of the same class.

    A positive one is to the left of a 2D line, along a plane's normal, and away from the axis of a
    circle, cylinder or cone.
    """
    whole, distance = _whole(geometry), as_number(distance, "the distance")
    if isinstance(whole, Line):
        if whole.dimension == 3:
            raise GeometryError("a 3D line has many parallels at a distance; use parallel_through")
        x, y = whole.direction
        return whole.transformed(Transform.translation((-y * distance, x * distance)))
    if isinstance(whole, Plane):
        return whole.transformed(Transform.translation(distance * whole.frame.normal))
    if isinstance(whole, Cone):
        radius = whole.radius + distance / math.cos(whole.half_angle)
        # Where the frame's own section would be inside out, the frame moves on to the apex.
        rise = min(radius, 0.0) / -math.tan(whole.half_angle)
        frame = whole.frame.transformed(Transform.translation(rise * whole.frame.normal))
        return Cone(frame, max(radius, 0.0), whole.half_angle)
    if (radius := whole.radius + distance) <= CONFUSION:
        raise ConstructionError(
            ConstructionCode.NEGATIVE_RADIUS if radius < 0 else ConstructionCode.NULL_RADIUS,
            "{distance} from a radius of {length} leaves a radius of {radius}",
            "distance",
            {"distance": distance, "length": whole.radius, "radius": radius},
        )
    return type(whole)(whole.frame, radius)


def parallel_through(geometry: Parallel, point: ArrayLike) -> Any:
    """The parallel through a point. A circle, cylinder or cone keeps its axis."""
    whole = _whole(geometry)
    (place,), size = as_points(whole.dimension, point=point)
    if isinstance(whole, Line):
        return Line(place[:size], whole.direction)
    origin, axis = np.array(whole.frame.vectors[::3])
    if isinstance(whole, Plane):
        return whole.transformed(Transform.translation(place - origin))
    height, radius = (place - origin) @ axis, math.hypot(*across(place, origin, axis))
    if isinstance(whole, Cone):
        gap = radius - height * math.tan(whole.half_angle) - whole.radius
        return offset(whole, gap * math.cos(whole.half_angle))
    if radius <= CONFUSION:
        raise ConstructionError(
            ConstructionCode.NULL_RADIUS, "the point is on the axis, so the radius is 0", "point"
        )
    if isinstance(whole, Circle):
        whole = whole.transformed(Transform.translation(height * axis[:size]))
    return type(whole)(whole.frame, radius)


def _whole(geometry: Any) -> Any:
    whole = getattr(geometry, "untrimmed", geometry)
    if not isinstance(whole, Parallel):
        raise GeometryError(
            f"expected a Line, Circle, Plane, Cylinder or Cone, not {type(whole).__name__}; "
            "other curves and surfaces have OffsetCurve and OffsetSurface"
        )
    return whole
