"""Placed shapes as their distinct records, which are measured once, and their matrices."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..arrays import Floats, Indices
from ..topology import Face, Location, Shape
from ..topology.location import Factors
from ..topology.records import Record


def distinct_records(parts: Sequence[Shape]) -> tuple[list[Any], Indices]:
    """The records, and the position among them of each part's."""
    numbers: dict[Record, int] = {}
    listed = [numbers.setdefault(part.record, len(numbers)) for part in parts]
    return list(numbers), np.array(listed, dtype=np.intp)


def surface_location(face: Face) -> Location:
    """Where the face's surface lies; if it has none, its mesh."""
    return face.location @ face.record.location if face.record.surface else face.location


def matrices_of(locations: Sequence[Location]) -> Floats:
    """Shape (M, 3, 4)."""
    numbers: dict[Factors, int] = {}
    listed = [numbers.setdefault(location.factors, len(numbers)) for location in locations]
    entries = [Location.of(factors).transform.entries for factors in numbers]
    return np.array(entries).reshape(-1, 3, 4)[listed]


def moved_points(matrices: Floats, points: Floats) -> Floats:
    """Points of shape (M, 3), each moved by its own matrix."""
    return np.einsum("mij,mj->mi", matrices[:, :, :3], points) + matrices[:, :, 3]
