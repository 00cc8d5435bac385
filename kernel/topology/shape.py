"""A record with a location and an orientation (`TopoDS_Shape`), and its sub-shapes (`TopExp`)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from ..errors import TopologyError
from ..geometry import Transform
from .kinds import COMPOSED, FORWARD, Orientation, ShapeFlag, ShapeType
from .location import IDENTITY, Factors, Location, as_location
from .records import Record

if TYPE_CHECKING:
    from .shapes import Edge, Face, Shell, Solid, Vertex, Wire

AnyShape = TypeVar("AnyShape", bound="Shape")
ShapeKey = tuple[Record, Factors]

_CLASSES: dict[ShapeType, type[Shape]] = {}


class Shape:
    """A shared record, a location and an orientation. `==` is `is_equal`."""

    __slots__ = ("_maps", "location", "orientation", "record")
    type: ClassVar[ShapeType]
    record: Record
    location: Location
    orientation: Orientation
    _maps: dict[ShapeType, ShapeMap]

    def __init_subclass__(cls) -> None:
        if "type" in vars(cls):
            _CLASSES.setdefault(cls.type, cls)

    def _begin(self, record: Record) -> None:
        self.record, self.location, self.orientation = record, IDENTITY, FORWARD

    @staticmethod
    def of(
        record: Record, location: Location = IDENTITY, orientation: Orientation = FORWARD
    ) -> Any:
        """The `Vertex`, `Edge`, ... that refers to `record`."""
        shape = object.__new__(_CLASSES[record.type])
        shape.record, shape.location, shape.orientation = record, location, orientation
        return shape

    @property
    def key(self) -> ShapeKey:
        """A hashable value that is equal for shapes that are `is_same`."""
        return self.record, self.location.factors

    def is_partner(self, other: Shape) -> bool:
        """The same record, wherever it is and whichever way round."""
        return self.record is other.record

    def is_same(self, other: Shape) -> bool:
        """The same record at the same location, whichever way round."""
        return self.record is other.record and self.location == other.location

    def is_equal(self, other: Shape) -> bool:
        """The same record, location and orientation."""
        return self.is_same(other) and self.orientation is other.orientation

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Shape) and self.is_equal(other)

    def __hash__(self) -> int:
        return hash((self.record, self.location.factors, self.orientation))

    def oriented(self: AnyShape, orientation: Orientation) -> AnyShape:
        return Shape.of(self.record, self.location, Orientation(orientation))

    def reversed(self: AnyShape) -> AnyShape:
        return self.oriented(self.orientation.reversed())

    def located(self: AnyShape, location: Location | Transform) -> AnyShape:
        """The shape at `location`, in place of its own."""
        return Shape.of(self.record, as_location(location), self.orientation)

    def moved(self: AnyShape, location: Location | Transform) -> AnyShape:
        """The shape moved on from where it is. It shares its record with this one."""
        return self.located(as_location(location) @ self.location)

    @property
    def flags(self) -> ShapeFlag:
        return ShapeFlag(self.record.flags)

    @property
    def locked(self) -> bool:
        return ShapeFlag.LOCKED in self.flags

    @property
    def modified(self) -> bool:
        return ShapeFlag.MODIFIED in self.flags

    @property
    def children(self) -> tuple[Shape, ...]:
        """The direct sub-shapes, with this shape's location and orientation applied."""
        location, orientation = self.location, self.orientation
        if orientation is FORWARD and not location.factors:
            return self.record.children
        composed, of = COMPOSED[orientation], Shape.of
        return tuple(
            [
                of(child.record, location @ child.location, composed[child.orientation])
                for child in self.record.children
            ]
        )

    def explore(self, find: ShapeType, avoid: ShapeType | None = None) -> Iterator[Any]:
        """Every use of a sub-shape of one type, depth first, outside shapes of the type to avoid.

        A shape of the type sought gives itself. A shared sub-shape comes once for each use.
        """
        return self._walk(find, avoid, None)

    def _walk(
        self, find: ShapeType, avoid: ShapeType | None, seen: set[ShapeKey] | None
    ) -> Iterator[Any]:
        if not isinstance(find, ShapeType):
            raise TopologyError(f"expected a ShapeType, such as ShapeType.EDGE, not {find!r}")
        pending: list[Shape] = [self]
        while pending:
            shape = pending.pop()
            if seen is not None:
                key = shape.record, shape.location.factors
                if key in seen:
                    continue
                seen.add(key)
            if shape.type is find:
                yield shape
            elif shape.type < find and shape.type is not avoid:
                pending += shape.children[::-1]

    def map(self, find: ShapeType) -> ShapeMap:
        """The distinct sub-shapes of one type, in FreeCAD's order, each as first met."""
        try:
            maps = self._maps
        except AttributeError:
            maps = self._maps = {}
        if find not in maps:
            maps[find] = ShapeMap(self._walk(find, None, set()))
        return maps[find]

    def ancestors(self, of: ShapeType, among: ShapeType) -> list[list[Any]]:
        """For each shape in `map(of)`, the distinct shapes of the type `among` that hold it."""
        parts = self.map(of)
        holders: list[list[Shape]] = [[] for _ in parts.shapes]
        for holder in self.map(among).shapes:
            for part in holder._walk(of, None, set()):
                holders[parts.index(part)].append(holder)
        return holders

    @property
    def vertices(self) -> tuple[Vertex, ...]:
        return self.map(ShapeType.VERTEX).shapes

    @property
    def edges(self) -> tuple[Edge, ...]:
        return self.map(ShapeType.EDGE).shapes

    @property
    def wires(self) -> tuple[Wire, ...]:
        return self.map(ShapeType.WIRE).shapes

    @property
    def faces(self) -> tuple[Face, ...]:
        return self.map(ShapeType.FACE).shapes

    @property
    def shells(self) -> tuple[Shell, ...]:
        return self.map(ShapeType.SHELL).shapes

    @property
    def solids(self) -> tuple[Solid, ...]:
        return self.map(ShapeType.SOLID).shapes

    def __repr__(self) -> str:
        placed = ", placed" if self.location.factors else ""
        return f"<{type(self).__name__} {id(self.record):#x}, {self.orientation.name}{placed}>"


class ShapeMap:
    """Distinct shapes in order, looked up by `is_same`. Edge1 is at position 0."""

    __slots__ = ("positions", "shapes")

    def __init__(self, shapes: Iterable[Shape]) -> None:
        self.positions: dict[ShapeKey, int] = {}
        kept: list[Any] = []
        for shape in shapes:
            key = shape.record, shape.location.factors
            if self.positions.setdefault(key, len(kept)) == len(kept):
                kept.append(shape)
        self.shapes: tuple[Any, ...] = tuple(kept)

    def index(self, shape: Shape) -> int:
        try:
            return self.positions[shape.key]
        except KeyError:
            raise TopologyError(
                f"the {type(shape).__name__.lower()} is not in this shape"
            ) from None

    def name(self, shape: Shape) -> str:
        """FreeCAD's name for the shape, such as "Edge12"."""
        return f"{type(shape).__name__}{self.index(shape) + 1}"

    def __contains__(self, shape: Shape) -> bool:
        return shape.key in self.positions

    def __len__(self) -> int:
        return len(self.shapes)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.shapes)

    def __getitem__(self, position: int) -> Any:
        return self.shapes[position]


def record_name(shape: Shape, record: Record) -> str:
    """FreeCAD's name for the first sub-shape that refers to `record`."""
    parts = shape.map(record.type)
    return parts.name(next(part for part in parts if part.record is record))


def require_shape(shape: Any, expected: type[AnyShape] = Shape) -> AnyShape:  # type: ignore[assignment]
    """`shape`, or an error that says what came instead."""
    if not isinstance(shape, expected):
        given = f"{type(shape).__module__}.{type(shape).__name__}".removeprefix("builtins.")
        given = type(shape).__name__ if isinstance(shape, Shape) else given
        raise TopologyError(f"expected a kernel {expected.__name__}, not {given}")
    return shape
