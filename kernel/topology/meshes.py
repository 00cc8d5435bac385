"""The polygons and triangulations that a file may hold beside the exact geometry (`Poly`)."""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from ..arrays import Floats, Indices


class Polygon(NamedTuple):
    """An edge as points of shape (n, 3), with the curve's parameter at each if known."""

    points: Floats
    parameters: Floats | None = None
    deflection: float = 0.0


class MeshPolygon(NamedTuple):
    """An edge as nodes of a triangulation, counted from 0."""

    nodes: Indices
    parameters: Floats | None = None
    deflection: float = 0.0


class Triangulation(NamedTuple):
    """Points of shape (n, 3), and triangles of shape (m, 3) that count them from 0."""

    points: Floats
    triangles: Indices
    uv: Floats | None = None
    normals: Floats | None = None
    deflection: float = 0.0


_Data = TypeVar("_Data", Polygon, MeshPolygon, Triangulation)


class Mesh(Generic[_Data]):
    """Holds one of the three, and gives it an identity.

    Meshes are most of many a file, and most uses need none, so a reader may give a function
    that parses the entry at `position` when it is first asked for.
    """

    __slots__ = ("_data", "_position")

    def __init__(self, data: _Data | Callable[[int], _Data], position: int = 0) -> None:
        self._data: _Data | Callable[[int], _Data] = data
        self._position = position

    @property
    def data(self) -> _Data:
        if callable(self._data):
            self._data = self._data(self._position)
        return self._data
