"""Single vectors as plain tuples.

A model holds tens of thousands of frames and lines, and one numpy call costs more than all the
arithmetic of one of them. 2D vectors are kept with a zero third coordinate.
"""

from __future__ import annotations

import math
import reprlib
from typing import Any

from ..errors import GeometryError
from ..precision import EPSILON

Vector = tuple[float, float, float]


def as_vector(coordinates: Any, name: str, dimension: int | None = None) -> Vector:
    """Two or three finite numbers, as three. `name` goes into the error."""
    try:
        count = len(coordinates)
        if count in (2, 3) and dimension in (None, count) and not isinstance(coordinates, bytes):
            x, y, z = coordinates if count == 3 else (*coordinates, 0.0)
            if math.isfinite(x) and math.isfinite(y) and math.isfinite(z):
                return float(x), float(y), float(z)
    except (TypeError, ValueError, OverflowError):
        pass
    raise GeometryError(
        f"{name} must be {dimension or '2 or 3'} finite numbers, not {reprlib.repr(coordinates)}"
    )


def unit(vector: Vector, name: str) -> Vector:
    """`vector` at length one. A unit vector keeps its bits, so a file rewrites unchanged."""
    length = math.hypot(*vector)
    if abs(length - 1.0) <= 2 * EPSILON:
        return vector
    if not 1e-290 < length < math.inf:
        raise GeometryError(f"{name} has length {length:g}, so it points nowhere")
    return vector[0] / length, vector[1] / length, vector[2] / length


def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


def scaled(a: Vector, factor: float) -> Vector:
    return a[0] * factor, a[1] * factor, a[2] * factor


def shifted(a: Vector, b: Vector, factor: float = 1.0) -> Vector:
    """a + factor * b."""
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]
