"""Clouds of 3D points: from a caller, and the outermost of them."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ...algorithms.operands import coordinates_of
from ...arrays import Floats
from ...errors import GeometryError

POINTS_AT_A_TIME = 4096


def as_cloud(points: ArrayLike) -> Floats:
    """Finite points of shape (..., 3), as (n, 3)."""
    array = coordinates_of(points)
    if array.shape[-1:] != (3,) and array.shape != (0,):
        raise GeometryError(f"points must have the shape (..., 3), not {array.shape}")
    return array.reshape(-1, 3)


def outermost(points: Floats, directions: Floats) -> Floats:
    """Of at least one point, of shape (n, 3), the farthest along each row of `directions`."""
    if len(points) > POINTS_AT_A_TIME:
        parts = np.array_split(points, len(points) // POINTS_AT_A_TIME + 1)
        points = np.concatenate([outermost(part, directions) for part in parts])
    return points[(directions @ points.T).argmax(axis=1)]
