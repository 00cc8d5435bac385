"""Checks a caller's polygons, and converts them to those that a record holds."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, as_number, frozen
from ..errors import GeometryError
from .meshes import MeshPolygon, Polygon


def checked_polygon(polygon: Polygon | ArrayLike) -> Polygon:
    """A `Polygon` of read-only arrays, from one or from bare points."""
    given, parameters, deflection = polygon if isinstance(polygon, Polygon) else (polygon, None, 0)
    points = frozen(given, "a polygon's points")
    if points.ndim != 2 or points.shape[1] != 3 or len(points) < 2:
        raise GeometryError(f"a polygon needs 2 or more 3D points, not the shape {points.shape}")
    deflection = as_number(deflection, "a polygon's deflection")
    return Polygon(points, _parameters(parameters, len(points)), deflection)


def checked_nodes(polygon: MeshPolygon | ArrayLike, node_count: int) -> MeshPolygon:
    """A `MeshPolygon` on a mesh of `node_count` nodes, from one or from bare node numbers."""
    given, parameters, deflection = (
        polygon if isinstance(polygon, MeshPolygon) else (polygon, None, 0)
    )
    nodes = frozen(given, "a polygon's nodes")
    if nodes.ndim != 1 or len(nodes) < 2 or not np.isin(nodes, np.arange(node_count)).all():
        raise GeometryError(
            f"a polygon on this mesh needs 2 or more node numbers from 0 to {node_count - 1}"
        )
    deflection = as_number(deflection, "a polygon's deflection")
    return MeshPolygon(nodes.astype(np.intp), _parameters(parameters, len(nodes)), deflection)


def _parameters(parameters: ArrayLike | None, count: int) -> Floats | None:
    if parameters is None:
        return None
    array = frozen(parameters, "a polygon's parameters")
    if array.shape != (count,):
        raise GeometryError(f"a polygon of {count} points has parameters of shape {array.shape}")
    return array
