"""Where faces meet once they are extended: the points, and the curves through them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ....algorithms.distance.point_projection import project_points
from ....algorithms.fitting.interpolation import interpolate
from ....arrays import Floats
from ....geometry.curves.conics import Circle, Line
from ....geometry.curves.curve import Curve
from ....geometry.frame import Frame
from ....geometry.surfaces.elementary import Cylinder, Plane
from ....geometry.surfaces.surface import Range, Surface
from ....precision import CONFUSION, TAU
from .new_edges import farthest

GRAZING = 1e-4, 0.2
"""Surfaces that differ in direction by less than this count as one. The second value is for those
that would meet too far away by the first."""

MOST_STEPS = 8

SETTLED = 1e-11
"""A step of fewer mm ends the search."""

NEARLY_PARALLEL = 0.9999
"""The least cosine between planes, or the axes of cylinders, that were meant to line up."""

SPLINE_DEGREE = 5


def meeting_points(points: Floats, things: Sequence[Curve | Surface], reach: float) -> Floats:
    """The points, of shape (N, 3), moved least to lie on all surfaces and curves, by Gauss-Newton.

    Where those do not meet within `reach`, the points come to lie between them.
    """
    for grazing in GRAZING if things else ():
        found = points
        for _ in range(MOST_STEPS):
            rows, gaps = zip(*(_linearised(found, thing) for thing in things), strict=True)
            solver = np.linalg.pinv(np.concatenate(rows, axis=1), grazing)
            step = (solver @ np.concatenate(gaps, axis=1))[..., 0]
            found = found + step
            if np.abs(step).max() < SETTLED or not farthest(found, points) <= reach:
                break
        if farthest(found, points) <= reach:
            return found
    return points


def _linearised(points: Floats, thing: Curve | Surface) -> tuple[Floats, Floats]:
    """For each point, the directions in which it can miss the thing, and how far it does."""
    feet = project_points(points, thing)
    if isinstance(thing, Surface):
        rows = thing.normal(*feet.uv.T)[:, None]
    else:
        tangents = thing.derivative(feet.parameters.ravel())
        tangents /= np.linalg.norm(tangents, axis=1, keepdims=True)
        rows = np.eye(3) - tangents[:, None] * tangents[:, :, None]
    rows = np.nan_to_num(rows)
    return rows, rows @ (feet.points - points)[..., None]


def curve_through(points: Floats, closed: bool) -> tuple[Curve, Range]:
    """A line or a circle if one passes all the points, and else a spline; and its range."""
    start, end = points[0], points[-1]
    if not closed:
        line = Line(start, end - start)
        if project_points(points, line).distances.max() <= CONFUSION:
            return line, (0.0, farthest(start, end))
    one, other = points[len(points) // 3] - start, points[2 * len(points) // 3] - start
    normal = np.cross(one, other)
    if size := normal @ normal:
        inward = np.cross(one @ one * other - other @ other * one, normal) / (2 * size)
        circle = Circle(Frame(start + inward, normal, -inward), float(np.linalg.norm(inward)))
        feet = project_points(points, circle)
        if feet.distances.max() <= CONFUSION:
            return circle, (0.0, TAU if closed else float(feet.parameters.ravel()[-1]))
    t = np.linspace(0.0, 1.0, len(points))
    return interpolate(points, t, degree=SPLINE_DEGREE), (0.0, 1.0)


def lined_up(own: Surface, other: Surface) -> Surface | None:
    """A plane or cylinder moved into another, with its parameters kept as near as can be."""
    own, other = own.untrimmed, other.untrimmed
    if not (isinstance(own, Plane | Cylinder) and type(other) is type(own)):
        return None
    assert isinstance(other, Plane | Cylinder)
    axis, offset = other.frame.normal, own.frame.origin - other.frame.origin
    cosine, height = own.frame.normal @ axis, offset @ axis * axis
    if abs(cosine) < NEARLY_PARALLEL:
        return None
    origin = own.frame.origin - height if isinstance(own, Plane) else other.frame.origin + height
    frame = Frame(origin, np.sign(cosine) * axis, own.frame.x_axis, own.frame.right_handed)
    return type(own)(frame, *other.sizes)
