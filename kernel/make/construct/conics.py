"""Circles, ellipses, hyperbolas and parabolas from centres, axes and sizes (`gce_MakeCirc`)."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import as_number
from ...geometry import Circle, Ellipse, Frame, Hyperbola, Line, Parabola
from ...precision import CONFUSION
from ..errors import ConstructionCode, ConstructionError, Remedy
from ..wording import translatable
from .conditions import (
    Z_AXIS,
    across,
    as_points,
    as_radius,
    beside,
    frame_of,
    given_frame,
    heading,
    of_kind,
    triangle_normal,
)


def circle(
    center: ArrayLike,
    radius: float,
    normal: ArrayLike | None = None,
    x_axis: ArrayLike | None = None,
) -> Circle:
    """The circle that runs counterclockwise round `normal`, which is z unless it is given."""
    return Circle(given_frame(center, normal, x_axis), as_radius(radius, "radius"))


def circle_from_center(
    center: ArrayLike, point: ArrayLike, normal: ArrayLike | None = None
) -> Circle:
    """The circle round the axis through `center` that starts at `point`."""
    (origin, start), size = as_points(center=center, point=point)
    heading(origin, start, "point")
    axis = given_frame(center, normal, None).normal
    x_axis, radius = beside(start, origin, axis, "point")
    return Circle(frame_of(start - radius * x_axis, axis, x_axis, size), radius)


def circle_through(start: ArrayLike, middle: ArrayLike, end: ArrayLike) -> Circle:
    """The circle that passes three points in order, with `start` at parameter 0.

    >>> circle_through((0, 0, 1), (0, 10, 1), (10, 0, 1)).frame.origin.round(9).tolist()
    [5.0, 5.0, 1.0]
    """
    (a, b, c), size = as_points(start=start, middle=middle, end=end)
    normal = triangle_normal(start=a, middle=b, end=c)
    u, v = b - a, c - a
    spoke = np.cross((u @ u) * v - (v @ v) * u, normal) / (2 * np.cross(u, v) @ normal)
    return Circle(frame_of(a + spoke, normal, -spoke, size), float(np.linalg.norm(spoke)))


def ellipse(
    center: ArrayLike,
    major_radius: float,
    minor_radius: float,
    normal: ArrayLike | None = None,
    x_axis: ArrayLike | None = None,
) -> Ellipse:
    """The ellipse whose major axis is `x_axis`."""
    frame = given_frame(center, normal, x_axis)
    major, minor = as_radius(major_radius, "major_radius"), as_radius(minor_radius, "minor_radius")
    if major < minor:
        turned = tuple(frame.y_axis.tolist())
        swapped = {"major_radius": minor, "minor_radius": major, "x_axis": turned}
        raise ConstructionError(
            ConstructionCode.INVERTED_RADII,
            translatable("the major radius, {major}, is less than the minor radius, {minor}"),
            "major_radius",
            {"major": major, "minor": minor},
            Remedy(translatable("Swap the radii and turn the axis"), swapped),
        )
    return Ellipse(frame, major, minor)


def ellipse_from_center(center: ArrayLike, apex: ArrayLike, side: ArrayLike) -> Ellipse:
    """The ellipse with its major axis to `apex`, and as wide as `side` is far from that axis."""
    frame, major, minor = _axes(center, apex, side)
    if major < minor:
        raise ConstructionError(
            ConstructionCode.INVERTED_AXES,
            "the apex is {major} from the centre, but the side is {minor} from the major axis; "
            "give the further one as the apex",
            "side",
            {"major": major, "minor": minor},
        )
    return Ellipse(frame, major, minor)


def hyperbola(
    center: ArrayLike,
    major_radius: float,
    minor_radius: float,
    normal: ArrayLike | None = None,
    x_axis: ArrayLike | None = None,
) -> Hyperbola:
    """The branch whose apex lies along `x_axis`."""
    radii = as_radius(major_radius, "major_radius"), as_radius(minor_radius, "minor_radius")
    return Hyperbola(given_frame(center, normal, x_axis), *radii)


def hyperbola_from_center(center: ArrayLike, apex: ArrayLike, side: ArrayLike) -> Hyperbola:
    """The branch through `apex`. Its minor radius is the distance of `side` from the major axis."""
    return Hyperbola(*_axes(center, apex, side))


def parabola(
    apex: ArrayLike,
    focal_length: float,
    normal: ArrayLike | None = None,
    x_axis: ArrayLike | None = None,
) -> Parabola:
    """The parabola that opens towards `x_axis`."""
    return Parabola(given_frame(apex, normal, x_axis), _focal(focal_length, "focal_length"))


def parabola_from_focus(
    focus: ArrayLike, apex: ArrayLike, normal: ArrayLike | None = None
) -> Parabola:
    """The parabola of a focus and an apex, in the plane through both that is nearest `normal`'s."""
    (inner, tip), size = as_points(focus=focus, apex=apex)
    length = _focal(float(np.linalg.norm(inner - tip)), "focus")
    axis = (inner - tip) / length
    up = Z_AXIS if normal is None and size == 2 else given_frame(apex, normal, axis[:size]).normal
    return Parabola(frame_of(tip, across(up, np.zeros(3), axis), axis, size), length)


def parabola_from_directrix(directrix: Line, focus: ArrayLike) -> Parabola:
    """The points as far from a line as from a focus. It runs the way of the line."""
    (inner,), size = as_points(focus=focus)
    origin, direction = np.array(of_kind(directrix, Line, size).vectors)
    way = across(inner, origin, direction)
    length = _focal(float(np.linalg.norm(way)) / 2, "focus")
    return Parabola(frame_of(inner - way / 2, np.cross(way, direction), way, size), length)


def _axes(center: ArrayLike, apex: ArrayLike, side: ArrayLike) -> tuple[Frame, float, float]:
    (origin, tip, other), size = as_points(center=center, apex=apex, side=side)
    x_axis, major = heading(origin, tip, "apex")
    heading(origin, other, "side")
    y_axis, minor = beside(other, origin, x_axis, "side")
    return frame_of(origin, np.cross(x_axis, y_axis), x_axis, size), major, minor


def _focal(number: float, name: str) -> float:
    length = as_number(number, "the focal length")
    if length <= CONFUSION:
        raise ConstructionError(
            ConstructionCode.NULL_FOCAL_LENGTH,
            translatable("the focal length is {length}; it must be more than {tolerance}"),
            name,
            {"length": length, "tolerance": CONFUSION},
        )
    return length
