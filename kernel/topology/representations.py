"""An edge's curves and a vertex's parameters (`BRep_CurveRepresentation`).

Locations are relative to the record that holds them.
"""

from __future__ import annotations

from typing import NamedTuple

from ..geometry import Continuity, Curve, Surface
from .location import Location
from .meshes import Mesh, MeshPolygon, Polygon, Triangulation


class CurveRepresentation(NamedTuple):
    """The 3D curve."""

    curve: Curve
    location: Location
    first: float
    last: float


class PcurveRepresentation(NamedTuple):
    """A 2D curve in a surface's parameters; on a seam, one for each side."""

    pcurve: Curve
    surface: Surface
    location: Location
    first: float
    last: float
    reversed_pcurve: Curve | None = None
    """On a seam, the pcurve of the edge's reversed use in the forward face."""
    continuity: Continuity = Continuity.C0
    """On a seam, how smoothly the surface meets itself."""
    uv_ends: tuple[float, float, float, float] | None = None
    """The end points (of a seam's reversed pcurve) as some file versions store them."""

    def other_side(self) -> PcurveRepresentation:
        """A seam's entry with its two pcurves swapped."""
        return PcurveRepresentation(self[5] or self[0], *self[1:5], self[0], *self[6:])


class RegularityRepresentation(NamedTuple):
    """How smoothly two surfaces meet along the edge."""

    continuity: Continuity
    surface: Surface
    location: Location
    other_surface: Surface
    other_location: Location


class PolygonRepresentation(NamedTuple):
    """A polygon in 3D."""

    polygon: Mesh[Polygon]
    location: Location


class MeshPolygonRepresentation(NamedTuple):
    """A polygon on a face's triangulation; on a seam, one for each side."""

    polygon: Mesh[MeshPolygon]
    triangulation: Mesh[Triangulation]
    location: Location
    reversed_polygon: Mesh[MeshPolygon] | None = None


EdgeRepresentation = (
    CurveRepresentation
    | PcurveRepresentation
    | RegularityRepresentation
    | PolygonRepresentation
    | MeshPolygonRepresentation
)


class PointOnCurve(NamedTuple):
    parameter: float
    curve: Curve
    location: Location


class PointOnPcurve(NamedTuple):
    parameter: float
    pcurve: Curve
    surface: Surface
    location: Location


class PointOnSurface(NamedTuple):
    u: float
    v: float
    surface: Surface
    location: Location


VertexRepresentation = PointOnCurve | PointOnPcurve | PointOnSurface
