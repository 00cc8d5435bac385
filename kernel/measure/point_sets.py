"""Sets of points: from a caller, and the farthest of them."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, as_finite
from ..errors import GeometryError

POINTS_AT_A_TIME = 4096


def as_points(points: ArrayLike) -> Floats:
    """Finite points of shape (..., 3), as (n, 3)."""
    array = as_finite(points, "points")
    if array.shape[-1:] != (3,) and array.shape != (0,):
        raise GeometryError(f"points must have the shape (..., 3), not {array.shape}")
    return array.reshape(-1, 3)


def farthest_points(points: Floats, directions: Floats) -> Floats:
    """Of at least one point, of shape (n, 3), the farthest along each row of `directions`."""
    if len(points) > POINTS_AT_A_TIME:
        parts = np.array_split(points, len(points) // POINTS_AT_A_TIME + 1)
        points = np.concatenate([farthest_points(part, directions) for part in parts])
    return points[(directions @ points.T).argmax(axis=1)]
