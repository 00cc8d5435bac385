"""The eight types of shape. Points, curves and surfaces come placed, in world coordinates."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Mask, as_floats, as_number
from ..errors import GeometryError, TopologyError
from ..geometry.continuity import Continuity
from ..geometry.curves.curve import Curve
from ..geometry.curves.derived import TrimmedCurve, place_curve
from ..geometry.curves.on_surface import CurveOnSurface
from ..geometry.curves.plane_projection import project_to_plane
from ..geometry.evaluation.knot_crossings import coordinate_bounds
from ..geometry.surfaces.derived import TrimmedSurface, place_surface
from ..geometry.surfaces.elementary import Plane
from ..geometry.surfaces.surface import Range, Surface, require_surface
from ..geometry.vectors import as_vector
from ..precision import CONFUSION
from .kinds import FORWARD, REVERSED, Orientation, ShapeType
from .location import IDENTITY, Location
from .meshes import Triangulation
from .records import EdgeRecord, FaceRecord, Record, VertexRecord
from .representations import (
    CurveRepresentation,
    EdgeRepresentation,
    PcurveRepresentation,
)
from .shape import Shape, require_shape

if TYPE_CHECKING:
    from .uv.classifier import Regions


def as_tolerance(tolerance: float) -> float:
    """A tolerance as given by a caller, lifted to the floor of 1e-7 mm."""
    number = as_number(tolerance, "a tolerance")
    if number < 0:
        raise TopologyError(f"a tolerance cannot be negative, as {number:g} is")
    return max(number, CONFUSION)


def placed_curve(curve: Curve, location: Location) -> Curve:
    return place_curve(curve, location.transform) if location.factors else curve


def placed_surface(surface: Surface, location: Location) -> Surface:
    return place_surface(surface, location.transform) if location.factors else surface


def _parts(shapes: Iterable[Shape], expected: type[Shape]) -> tuple[Shape, ...]:
    if isinstance(shapes, Shape):
        shapes = [shapes]
    if not isinstance(shapes, Iterable):
        raise TopologyError(f"expected a list of {expected.__name__}, not {type(shapes).__name__}")
    return tuple(require_shape(shape, expected) for shape in shapes)


class Vertex(Shape):
    """A point, with the radius within which the ends of its edges must lie."""

    __slots__ = ()
    type = ShapeType.VERTEX
    record: VertexRecord

    def __init__(self, point: ArrayLike, tolerance: float = CONFUSION) -> None:
        self._begin(VertexRecord(as_vector(point, "a vertex's point", 3), as_tolerance(tolerance)))

    @property
    def point(self) -> Floats:
        """Its three coordinates."""
        return np.array(self.location.transform.move_point(self.record.point))

    @property
    def tolerance(self) -> float:
        """The radius within which its edges must end; at least 1e-7 mm."""
        return max(self.record.tolerance, CONFUSION)


class Edge(Shape):
    """A bounded curve. The constructor gives one with no curve yet; see `make_edge`.

    `start`, `end`, `range` and all curves run the way of the parameter, whatever the orientation.
    """

    __slots__ = ()
    type = ShapeType.EDGE
    record: EdgeRecord

    def __init__(self, start: Vertex | None, end: Vertex | None) -> None:
        ends = tuple(
            require_shape(vertex, Vertex).oriented(orientation)
            for vertex, orientation in ((start, FORWARD), (end, REVERSED))
            if vertex is not None
        )
        self._begin(EdgeRecord(ends, CONFUSION))

    @property
    def tolerance(self) -> float:
        """The radius of the tube that must hold all the edge's curves; at least 1e-7 mm."""
        return max(self.record.tolerance, CONFUSION)

    @property
    def same_parameter(self) -> bool:
        """The stored claim that all its curves are within tolerance at equal parameters."""
        return self.record.same_parameter

    @property
    def same_range(self) -> bool:
        """The stored claim that all its curves have one range."""
        return self.record.same_range

    @property
    def degenerated(self) -> bool:
        """Whether it is marked as one point in space, as at a sphere's pole."""
        return self.record.degenerated

    @property
    def representations(self) -> tuple[EdgeRepresentation, ...]:
        """As stored: not placed."""
        return self.record.representations

    def _vertex(self, orientation: Orientation) -> Vertex | None:
        for child in self.record.children:
            if child.orientation is orientation:
                return Shape.of(child.record, self.location @ child.location, orientation)
        return None

    @property
    def start(self) -> Vertex | None:
        """The vertex at the first parameter; None at an infinite end."""
        return self._vertex(FORWARD)

    @property
    def end(self) -> Vertex | None:
        """The vertex at the last parameter; None at an infinite end."""
        return self._vertex(REVERSED)

    @property
    def curve(self) -> Curve | None:
        """The 3D curve, whole. None if there is none, as on a degenerated edge."""
        found = self.record.find_curve()
        return found and placed_curve(found.curve, self.location @ found.location)

    @property
    def range(self) -> Range:
        """The first and last parameter: of the 3D curve, or else of the first pcurve."""
        found = self.record.find_reference()
        return (found.first, found.last) if found else (0.0, 0.0)

    def _seat(self, face: Face) -> tuple[Surface | None, Location]:
        """The face's surface, and where it lies as seen from the edge's record."""
        location = require_shape(face, Face).location @ face.record.location
        return face.record.surface, location.relative_to(self.location)

    def stored_pcurve(self, face: Face) -> PcurveRepresentation | None:
        """The record's entry for the face's surface, with its own range."""
        return self.record.find_pcurve(*self._seat(face))

    def pcurve(self, face: Face) -> Curve | None:
        """The 2D curve on `face`; on a seam, that of this edge's orientation there.

        Where a plane has none stored it is the projection of the 3D curve.
        """
        if stored := self.stored_pcurve(face):
            turned = (
                self.orientation.reversed() if face.orientation is REVERSED else self.orientation
            )
            return stored.reversed_pcurve or stored.pcurve if turned is REVERSED else stored.pcurve
        found, plane = self.record.find_curve(), face.record.surface
        if found is None or plane is None or not isinstance(plane.untrimmed, Plane):
            return None
        relative = (self.location @ found.location).relative_to(
            face.location @ face.record.location
        )
        return project_to_plane(placed_curve(found.curve, relative), plane.untrimmed)

    def pcurve_range(self, face: Face) -> Range:
        """The range of `pcurve(face)`. It differs from `range` only without SameRange."""
        stored = self.stored_pcurve(face)
        return (stored.first, stored.last) if stored else self.range

    def is_seam(self, face: Face) -> bool:
        """Whether the edge has two sides on `face`, and the face does not use just one."""
        relative = require_shape(face, Face).location.relative_to(self.location)
        if not self.record.has_two_sides(face.record, relative):
            return False
        return sum(self.is_same(use) for use in face.explore(ShapeType.EDGE)) != 1

    def stored_regularity(self, face: Face, other_face: Face) -> Continuity | None:
        """How smoothly the record says two faces meet here. For a seam, give its face twice."""
        found = self.record.find_regularity(self._seat(face), self._seat(other_face))
        return found.continuity if found else None

    def as_curve(self) -> Curve:
        """The edge's points over its range: by the 3D curve, or else by the first pcurve."""
        found = self.record.find_reference()
        if found is None:
            raise TopologyError("the edge has neither a 3D curve nor a pcurve")
        location = self.location @ found.location
        if isinstance(found, CurveRepresentation):
            curve = placed_curve(found.curve, location)
        else:
            curve = CurveOnSurface(found.pcurve, placed_surface(found.surface, location))
        return TrimmedCurve(curve, found.first, found.last, extend=True)


class Face(Shape):
    """The part of a surface within its wires. The constructor checks no geometry."""

    __slots__ = ()
    type = ShapeType.FACE
    record: FaceRecord

    def __init__(
        self, surface: Surface, wires: Iterable[Wire] = (), tolerance: float = CONFUSION
    ) -> None:
        parts = _parts(wires, Wire)
        self._begin(FaceRecord(parts, require_surface(surface), IDENTITY, as_tolerance(tolerance)))

    @property
    def tolerance(self) -> float:
        """How far a point may be from the surface and still on it; at least 1e-7 mm."""
        return max(self.record.tolerance, CONFUSION)

    @property
    def surface(self) -> Surface | None:
        """The whole surface, whatever the orientation. None if the face is only a mesh."""
        record = self.record
        return record.surface and placed_surface(record.surface, self.location @ record.location)

    @property
    def triangulation(self) -> Triangulation | None:
        """The stored mesh, not placed."""
        return self.record.triangulation.data if self.record.triangulation else None

    @property
    def uv_bounds(self) -> tuple[Range, Range]:
        """The ranges of u and v that the pcurves cover; with no pcurves, the surface's domain."""
        surface = self._stored_surface()
        corners = [
            corner
            for edge in self.explore(ShapeType.EDGE)
            if (pcurve := edge.pcurve(self))
            for corner in coordinate_bounds(pcurve, *sorted(edge.pcurve_range(self)))
        ]
        if not corners:
            return surface.domain
        (u0, v0), (u1, v1) = np.min(corners, axis=0).tolist(), np.max(corners, axis=0).tolist()
        return (u0, u1), (v0, v1)

    def as_surface(self) -> Surface:
        """The surface over `uv_bounds`. Holes and cut corners are not left out."""
        bounds = self.uv_bounds
        return TrimmedSurface(require_surface(self.surface), *bounds, extend=True)

    def contains_uv(self, uv: ArrayLike) -> Mask:
        """Whether points of shape (..., 2) lie within the wires or on them, in any period."""
        points = as_floats(uv, "(u, v)")
        if points.shape[-1:] != (2,):
            raise GeometryError(f"(u, v) must have the shape (..., 2), not {points.shape}")
        flat = points.reshape(-1, 2).T
        inside = self._regions().contains(np.zeros(flat.shape[1], dtype=np.intp), flat)
        return inside.reshape(points.shape[:-1])

    def boundary_curves(self) -> list[Curve]:
        """The trimmed pcurves round the face; with no wires, the finite sides of its domain."""
        return [
            TrimmedCurve(arc.pcurve, min(arc.start, arc.end), max(arc.start, arc.end), extend=True)
            for arc in self._regions().outlines.arcs
            if not arc.bridge and arc.start != arc.end
        ]

    def _stored_surface(self) -> Surface:
        if self.record.surface is None:
            raise TopologyError("the face is only a mesh: it has no surface")
        return self.record.surface

    def _regions(self) -> Regions:
        from .uv.classifier import regions_of  # Inspection starts faster without it.

        self._stored_surface()
        regions = regions_of(self.record)
        if regions.outlines.lacks_pcurve[0]:
            raise TopologyError("the face has no known boundary: an edge has no pcurve on it")
        return regions


class _Container(Shape):
    __slots__ = ()
    _holds: ClassVar[type[Shape]]

    def __init__(self, parts: Iterable[Shape] = ()) -> None:
        self._begin(Record(self.type, _parts(parts, self._holds)))


class Wire(_Container):
    """Edges that join at shared vertices. The constructor keeps them as given."""

    __slots__ = ()
    type = ShapeType.WIRE
    _holds = Edge


class Shell(_Container):
    """Faces that join at shared edges."""

    __slots__ = ()
    type = ShapeType.SHELL
    _holds = Face


class Solid(_Container):
    """The space within its shells."""

    __slots__ = ()
    type = ShapeType.SOLID
    _holds = Shell


class CompSolid(_Container):
    """Solids that join at shared faces."""

    __slots__ = ()
    type = ShapeType.COMPSOLID
    _holds = Solid


class Compound(_Container):
    """Any shapes."""

    __slots__ = ()
    type = ShapeType.COMPOUND
    _holds = Shape
