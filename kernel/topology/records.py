"""A shape's shared record (`TopoDS_TShape`): geometry and sub-shapes, with no place or direction.

Records change only through the builder, which lets them form no cycles.
"""

from __future__ import annotations

from functools import lru_cache
from operator import attrgetter
from typing import TYPE_CHECKING, Any, ClassVar

from ..geometry import Surface
from ..geometry.vectors import Vector
from .kinds import ShapeFlag, ShapeType
from .location import Location
from .meshes import Mesh, Triangulation
from .representations import (
    CurveRepresentation,
    EdgeRepresentation,
    MeshPolygonRepresentation,
    PcurveRepresentation,
    RegularityRepresentation,
    VertexRepresentation,
)

if TYPE_CHECKING:
    from .shapes import Shape

NEW_FLAGS = int(ShapeFlag.FREE | ShapeFlag.MODIFIED | ShapeFlag.ORIENTABLE)


class Record:
    """All that a wire, shell, solid or compound has. `flags` holds `ShapeFlag` bits."""

    __slots__ = ("children", "flags", "type")
    regroupings: ClassVar[int] = 0
    """Counts the changes to the children of any record. What was explored before one is stale."""

    def __init__(
        self, shape_type: ShapeType, children: tuple[Shape, ...] = (), flags: int = NEW_FLAGS
    ) -> None:
        self.type, self.children, self.flags = shape_type, children, flags

    def mark_modified(self) -> None:
        """What was checked before a change is checked no longer."""
        self.flags = self.flags & ~ShapeFlag.CHECKED.value | ShapeFlag.MODIFIED.value


_VERTEX, _EDGE, _FACE = ShapeType.VERTEX, ShapeType.EDGE, ShapeType.FACE


class VertexRecord(Record):
    __slots__ = ("point", "representations", "tolerance")

    def __init__(
        self,
        point: Vector,
        tolerance: float,
        representations: tuple[VertexRepresentation, ...] = (),
        flags: int = NEW_FLAGS | ShapeFlag.CLOSED.value | ShapeFlag.CONVEX.value,
    ) -> None:
        self.type, self.children, self.flags = _VERTEX, (), flags
        self.point, self.tolerance, self.representations = point, tolerance, representations


class EdgeRecord(Record):
    """Where a faulty file gives an edge two curves for one purpose, the last counts, as in OCCT."""

    __slots__ = ("degenerated", "representations", "same_parameter", "same_range", "tolerance")

    def __init__(
        self,
        children: tuple[Shape, ...],
        tolerance: float,
        representations: tuple[EdgeRepresentation, ...] = (),
        same_parameter: bool = True,
        same_range: bool = True,
        degenerated: bool = False,
        flags: int = NEW_FLAGS,
    ) -> None:
        self.type, self.children, self.flags = _EDGE, children, flags
        self.tolerance, self.representations = tolerance, representations
        self.same_parameter, self.same_range = same_parameter, same_range
        self.degenerated = degenerated

    def find_curve(self) -> CurveRepresentation | None:
        found = None
        for representation in self.representations:
            if type(representation) is CurveRepresentation:
                found = representation
        return found

    def find_pcurve(
        self, surface: Surface | None, location: Location
    ) -> PcurveRepresentation | None:
        """The pcurve on a surface that lies at `location`, relative to the edge."""
        for representation in reversed(self.representations):
            if (
                type(representation) is PcurveRepresentation
                and representation.surface is surface
                and representation.location.factors == location.factors
            ):
                return representation
        return None

    def find_reference(self) -> CurveRepresentation | PcurveRepresentation | None:
        """What gives the edge its points and range: the 3D curve, or else the first pcurve."""
        return self.find_curve() or next(
            (item for item in self.representations if type(item) is PcurveRepresentation), None
        )

    def find_regularity(self, one: tuple[Any, Location], other: tuple[Any, Location]) -> Any:
        """What holds the continuity between two placed surfaces: for a seam, its pcurves."""
        if one == other and (seam := self.find_pcurve(*one)) and seam.reversed_pcurve:
            return seam
        for item in self.representations:
            if type(item) is RegularityRepresentation and item[1:] in (one + other, other + one):
                return item
        return None

    def mesh_polygons(self, mesh: Any, location: Location) -> list[MeshPolygonRepresentation]:
        """The polygons on a triangulation that lies at `location`, relative to the edge."""
        items = (item for item in self.representations if type(item) is MeshPolygonRepresentation)
        return [item for item in items if item.triangulation is mesh and item.location == location]

    def has_two_sides(self, face: FaceRecord, place: Location) -> bool:
        """Whether the edge has a pair of pcurves or mesh polygons on a face at `place`.

        A plane cannot close on itself, so a pair of pcurves on one does not count.
        """
        found = self.find_pcurve(face.surface, place @ face.location)
        if found and found.reversed_pcurve and found.surface.untrimmed.kind != "plane":
            return True
        return any(p.reversed_polygon for p in self.mesh_polygons(face.triangulation, place))


class FaceRecord(Record):
    """`location` places the surface. A face that is only a mesh has no surface."""

    __slots__ = ("location", "natural_restriction", "surface", "tolerance", "triangulation")

    def __init__(
        self,
        children: tuple[Shape, ...],
        surface: Surface | None,
        location: Location,
        tolerance: float,
        natural_restriction: bool = False,
        triangulation: Mesh[Triangulation] | None = None,
        flags: int = NEW_FLAGS,
    ) -> None:
        self.type, self.children, self.flags = _FACE, children, flags
        self.surface, self.location, self.tolerance = surface, location, tolerance
        self.natural_restriction, self.triangulation = natural_restriction, triangulation


def children_first(root: Record) -> list[Record]:
    """Each record once, after its children."""
    order, seen = [], {root}
    pending = [(root, iter(root.children))]
    while pending:
        for child in pending[-1][1]:
            if child.record not in seen:
                seen.add(child.record)
                pending.append((child.record, iter(child.record.children)))
                break
        else:
            order.append(pending.pop()[0])
    return order


def fingerprint(root: Record) -> tuple[Any, ...]:
    """A hashable value that changes with any edit of the record or its sub-shapes."""
    return Record.regroupings, *[
        _CONTENT[record.type](record) for record in _parts(root, Record.regroupings)
    ]


@lru_cache(maxsize=8)
def _parts(root: Record, _: int) -> list[Record]:
    return [record for record in children_first(root) if record.type in _CONTENT]


_CONTENT = {
    _VERTEX: attrgetter("point", "tolerance"),
    _EDGE: attrgetter("representations", "tolerance", "degenerated"),
    _FACE: attrgetter("surface", "location", "tolerance"),
}
