"""Callers' points, and many locations, as arrays."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, as_finite
from ..errors import GeometryError
from ..topology.location import Factors, Location


def as_points(points: ArrayLike) -> Floats:
    """Finite points of shape (..., 3), as (n, 3)."""
    array = as_finite(points, "points")
    if array.shape[-1:] != (3,) and array.shape != (0,):
        raise GeometryError(f"points must have the shape (..., 3), not {array.shape}")
    return array.reshape(-1, 3)


def matrices_of(locations: Sequence[Location]) -> Floats:
    """Shape (M, 3, 4)."""
    numbers: dict[Factors, int] = {}
    listed = [numbers.setdefault(location.factors, len(numbers)) for location in locations]
    entries = [Location.of(factors).transform.entries for factors in numbers]
    return np.array(entries).reshape(-1, 3, 4)[listed]
