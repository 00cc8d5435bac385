"""Transforms from points, lines and planes. `Transform` makes them from plain vectors."""

from __future__ import annotations

from numpy.typing import ArrayLike

from ...arrays import as_number
from ...geometry import Curve, Line, Plane, Surface, Transform
from ...precision import ANGULAR_CONFUSION
from ..errors import ConstructionCode, ConstructionError
from .conditions import as_points, of_kind


def translation(start: ArrayLike, end: ArrayLike) -> Transform:
    """The move that takes one point to another."""
    (here, there), size = as_points(start=start, end=end)
    return Transform.translation((there - here)[:size])


def rotation(about: Line | ArrayLike, angle: float) -> Transform:
    """A turn in radians about a 3D line, or about a 2D point."""
    if isinstance(about, Curve):
        axis = of_kind(about, Line, 3)
        return Transform.rotation(axis.origin, angle, axis.direction)
    as_points(2, about=about)
    return Transform.rotation(about, angle)


def mirror(about: Line | Plane | ArrayLike) -> Transform:
    """The mirror in a point, a line or a plane."""
    if isinstance(about, Curve):
        axis = of_kind(about, Line)
        return Transform.axis_mirror(axis.origin, axis.direction)
    if isinstance(about, Surface):
        frame = of_kind(about, Plane).frame
        return Transform.mirror(frame.origin, frame.normal)
    return Transform.scaling(about, -1.0)


def scaling(center: ArrayLike, factor: float) -> Transform:
    """A uniform scale about a point."""
    if abs(factor := as_number(factor, "the scale factor")) <= ANGULAR_CONFUSION:
        raise ConstructionError(
            ConstructionCode.CONFUSED_POINTS,
            "a scale factor of {factor} takes every point to the centre",
            "factor",
            {"factor": factor},
        )
    return Transform.scaling(center, factor)
