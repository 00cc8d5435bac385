"""Deep copies that keep shared sub-shapes shared (`BRepBuilderAPI_Copy`)."""

from __future__ import annotations

from functools import cache
from typing import TypeVar

from .kinds import ShapeFlag
from .records import NEW_FLAGS, EdgeRecord, FaceRecord, Record, VertexRecord, children_first
from .representations import MeshPolygonRepresentation, PolygonRepresentation
from .shape import AnyShape, Shape, require_shape

AnyRecord = TypeVar("AnyRecord", bound=Record)

_UNLOCKED = ~ShapeFlag.LOCKED.value


def copy(shape: AnyShape) -> AnyShape:
    """A shape of new, unlocked records, so that no change to it reaches `shape`.

    Sub-shapes keep their order, and one that is used twice is still one. Curves, surfaces, meshes
    and locations are immutable, and stay the same objects.

    >>> from kernel import Edge, Vertex
    >>> corner = Vertex((0, 0, 0))
    >>> loop = copy(Edge(corner, corner))
    >>> loop.start.is_same(loop.end), loop.start.is_partner(corner)
    (True, False)
    """
    return counterpart(shape, copy_records(shape))


def empty_copy(shape: AnyShape) -> AnyShape:
    """A new shape of the same geometry, tolerance, location and orientation, with no sub-shapes.

    Fill it with `builder.add`. Meshes are left behind, unless they are all the geometry there is.

    >>> from kernel import make_box
    >>> bare = empty_copy(make_box(1, 2, 3).edges[0])
    >>> bare.curve.kind, bare.vertices
    ('line', ())
    """
    require_shape(shape)
    twin = copy_record(shape.record)
    twin.children = ()
    if not isinstance(twin, VertexRecord):
        twin.flags = NEW_FLAGS
    if isinstance(twin, FaceRecord) and twin.surface:
        twin.triangulation, twin.natural_restriction = None, False
    if isinstance(twin, EdgeRecord) and twin.find_reference():
        meshes = PolygonRepresentation | MeshPolygonRepresentation
        twin.representations = tuple(r for r in twin.representations if not isinstance(r, meshes))
    return Shape.of(twin, shape.location, shape.orientation)


def copy_records(shape: Shape) -> dict[Record, Record]:
    """The copy of each record in `shape`, by the original; children come before their parents."""
    copies: dict[Record, Record] = {}
    for record in children_first(require_shape(shape).record):
        twin = copies[record] = copy_record(record)
        twin.children = tuple([counterpart(child, copies) for child in record.children])
    return copies


def copy_record(record: AnyRecord) -> AnyRecord:
    """One new, unlocked record, with the same children."""
    kind: type = type(record)
    twin: AnyRecord = object.__new__(kind)
    for field in _fields(kind):
        setattr(twin, field, getattr(record, field))
    twin.flags &= _UNLOCKED
    return twin


def counterpart(shape: AnyShape, copies: dict[Record, Record]) -> AnyShape:
    """What stands for `shape`, or for one of its sub-shapes, in the result of `copy_records`."""
    return Shape.of(copies[shape.record], shape.location, shape.orientation)


@cache
def _fields(kind: type) -> tuple[str, ...]:
    return tuple(field for base in kind.__mro__ for field in vars(base).get("__slots__", ()))
