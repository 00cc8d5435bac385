"""Segments and arcs: trimmed lines and conics (`GC_MakeSegment`, `GC_MakeArcOfCircle`)."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import as_number
from ...errors import GeometryError
from ...geometry import Circle, Curve, Hyperbola, Line, Parabola, TrimmedCurve
from ...geometry.curves.conics import Conic
from ...geometry.curves.derived import require_curve
from ...precision import PARAMETRIC_CONFUSION
from ..edges.ends import periodic_range
from ..errors import ConstructionCode, ConstructionError
from .conditions import as_direction, as_points, beside, frame_of, heading
from .conics import circle_through
from .flats import line_through


def segment(start: ArrayLike, end: ArrayLike) -> TrimmedCurve:
    """The straight way between two points, from parameter 0 to their distance."""
    return arc(line_through(start, end), first=0.0, end=end)


def arc(
    curve: Curve,
    start: ArrayLike | None = None,
    end: ArrayLike | None = None,
    first: float | None = None,
    last: float | None = None,
) -> TrimmedCurve:
    """The part of a line or conic from `start` or `first` to `end` or `last`.

    A point off the curve stands for the curve's point at its angle (circle, ellipse) or level with
    it (line, parabola, hyperbola). On a circle or ellipse the arc runs forward, and equal ends give
    a full turn. On the others a falling range gives an arc of the reversed curve.
    """
    curve = require_curve(curve).untrimmed
    if not isinstance(curve, Line | Conic):
        raise GeometryError(f"an arc is of a line or a conic; trim a {curve.kind} by TrimmedCurve")
    low, high = _parameter(curve, start, first, "start"), _parameter(curve, end, last, "end")
    if curve.period:
        return TrimmedCurve(curve, *periodic_range(low, high, curve.domain))
    if abs(high - low) <= PARAMETRIC_CONFUSION:
        raise ConstructionError(
            ConstructionCode.CONFUSED_POINTS,
            "both ends are at parameter {parameter}, so the arc has no length",
            "last" if end is None else "end",
            {"parameter": low},
        )
    return (
        TrimmedCurve(curve, low, high) if low < high else TrimmedCurve(curve, high, low).reversed()
    )


def arc_through(start: ArrayLike, middle: ArrayLike, end: ArrayLike) -> TrimmedCurve:
    """The arc of a circle from `start` through `middle` to `end`."""
    return arc(circle_through(start, middle, end), first=0.0, end=end)


def arc_from_tangent(start: ArrayLike, tangent: ArrayLike, end: ArrayLike) -> TrimmedCurve:
    """The arc of a circle that leaves `start` along `tangent` and reaches `end`."""
    (here, there), size = as_points(start=start, end=end)
    direction, (_, chord) = as_direction(tangent, "tangent", size), heading(here, there, "end")
    inward, height = beside(there, here, direction, "end")
    radius = chord * chord / (2 * height)
    frame = frame_of(here + radius * inward, np.cross(direction, inward), -inward, size)
    return arc(Circle(frame, radius), first=0.0, end=end)


def _parameter(
    curve: Line | Conic, point: ArrayLike | None, parameter: float | None, name: str
) -> float:
    if (point is None) == (parameter is None):
        raise GeometryError(f"give the arc's {name} once: as a point, or as a parameter")
    if point is None:
        return as_number(parameter, f"the parameter of the arc's {name}")
    (place,), _ = as_points(curve.dimension, **{name: point})
    if isinstance(curve, Line):
        return float((place - curve.vectors[0]) @ curve.vectors[1])
    x, y = (curve.frame.vectors[1:3] @ (place - curve.frame.vectors[0])).tolist()
    if isinstance(curve, Parabola):
        return y if curve.focal_length else x
    if not all(curve.sizes):
        raise ConstructionError(
            ConstructionCode.NULL_RADIUS, "on a conic of radius 0 a point has no parameter", "curve"
        )
    x, y = x / curve.sizes[0], y / curve.sizes[-1]
    return math.asinh(y) if isinstance(curve, Hyperbola) else math.atan2(y, x)
