"""A record with a location and an orientation (`TopoDS_Shape`), and its sub-shapes (`TopExp`)."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from ..errors import TopologyError, require, wrong_argument
from ..geometry import Transform
from .kinds import COMPOSED, FORWARD, Orientation, ShapeFlag, ShapeType, as_orientation
from .location import IDENTITY, Factors, Location, as_location
from .records import Record

if TYPE_CHECKING:
    from .shapes import Edge, Face, Shell, Solid, Vertex, Wire

AnyShape = TypeVar("AnyShape", bound="Shape")
ShapeKey = tuple[Record, Factors]

_CLASSES: dict[ShapeType, type[Shape]] = {}
_new = object.__new__


class Shape:
    """A shared record, a location and an orientation. `==` is `is_equal`."""

    __slots__ = ("_maps", "location", "orientation", "record")
    type: ClassVar[ShapeType]
    """Which of the eight types of shape this is."""
    record: Record
    """The geometry and sub-shapes, which all uses of the shape share."""
    location: Location
    """Where the record is placed."""
    orientation: Orientation
    """Which way round the record is used."""
    _maps: tuple[int, dict[ShapeType, ShapeMap]]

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
        shape = _new(_CLASSES[record.type])
        shape.record, shape.location, shape.orientation = record, location, orientation
        return shape

    @property
    def key(self) -> ShapeKey:
        """A hashable value that is equal for shapes that are `is_same`."""
        return self.record, self.location.factors

    def is_partner(self, other: Shape) -> bool:
        """The same record, wherever it is and whichever way round."""
        try:
            return self.record is other.record
        except AttributeError:
            raise wrong_argument("other", "a kernel Shape", other) from None

    def is_same(self, other: Shape) -> bool:
        """The same record at the same location, whichever way round."""
        try:
            return self.record is other.record and self.location == other.location
        except AttributeError:
            raise wrong_argument("other", "a kernel Shape", other) from None

    def is_equal(self, other: Shape) -> bool:
        """The same record, location and orientation."""
        return self.is_same(other) and self.orientation is other.orientation

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Shape) and self.is_equal(other)

    def __hash__(self) -> int:
        return hash((self.record, self.location.factors, self.orientation))

    def oriented(self: AnyShape, orientation: Orientation) -> AnyShape:
        """The same shape with `orientation` in place of its own."""
        return Shape.of(self.record, self.location, as_orientation(orientation))

    def reversed(self: AnyShape) -> AnyShape:
        """The same shape with FORWARD and REVERSED swapped."""
        return self.oriented(self.orientation.reversed())

    def located(self: AnyShape, location: Location | Transform) -> AnyShape:
        """The shape at `location`, in place of its own."""
        return Shape.of(self.record, as_location(location), self.orientation)

    def moved(self: AnyShape, location: Location | Transform) -> AnyShape:
        """The shape moved on from where it is. It shares its record with this one."""
        return self.located(as_location(location) @ self.location)

    @property
    def flags(self) -> ShapeFlag:
        """The flags of the record."""
        return ShapeFlag(self.record.flags)

    @property
    def locked(self) -> bool:
        """Whether the builder refuses to change the record."""
        return ShapeFlag.LOCKED in self.flags

    @property
    def modified(self) -> bool:
        """Whether the record's MODIFIED flag is set, as it is by each change."""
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
        return self._walk(_as_type(find), avoid if avoid is None else _as_type(avoid), None)

    def _walk(
        self, find: ShapeType, avoid: ShapeType | None, seen: set[ShapeKey] | None
    ) -> Iterator[Any]:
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
        maps: dict[ShapeType, ShapeMap]
        explored, maps = getattr(self, "_maps", (None, {}))
        if explored != Record.regroupings:
            _, maps = self._maps = Record.regroupings, {}
        if _as_type(find) not in maps:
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
        """The distinct vertices, in FreeCAD's order."""
        return self.map(ShapeType.VERTEX).shapes

    @property
    def edges(self) -> tuple[Edge, ...]:
        """The distinct edges, in FreeCAD's order."""
        return self.map(ShapeType.EDGE).shapes

    @property
    def wires(self) -> tuple[Wire, ...]:
        """The distinct wires, in FreeCAD's order."""
        return self.map(ShapeType.WIRE).shapes

    @property
    def faces(self) -> tuple[Face, ...]:
        """The distinct faces, in FreeCAD's order."""
        return self.map(ShapeType.FACE).shapes

    @property
    def shells(self) -> tuple[Shell, ...]:
        """The distinct shells, in FreeCAD's order."""
        return self.map(ShapeType.SHELL).shapes

    @property
    def solids(self) -> tuple[Solid, ...]:
        """The distinct solids, in FreeCAD's order."""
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
        for shape in require(shapes, Iterable, "shapes"):
            try:
                key = shape.record, shape.location.factors
            except AttributeError:
                raise wrong_argument("each of shapes", "a kernel Shape", shape) from None
            if self.positions.setdefault(key, len(kept)) == len(kept):
                kept.append(shape)
        self.shapes: tuple[Any, ...] = tuple(kept)

    def index(self, shape: Shape) -> int:
        """The position of the shape, from 0. One that is absent raises a `TopologyError`."""
        try:
            return self.positions[shape.key]
        except (KeyError, AttributeError):
            name = type(require_shape(shape)).__name__.lower()
            raise TopologyError(f"the {name} is not in this shape") from None

    def name(self, shape: Shape) -> str:
        """FreeCAD's name for the shape, such as "Edge12"."""
        return f"{type(shape).__name__}{self.index(shape) + 1}"

    def __contains__(self, shape: Shape) -> bool:
        try:
            return shape.key in self.positions
        except AttributeError:
            raise wrong_argument("what is looked for", "a kernel Shape", shape) from None

    def __len__(self) -> int:
        return len(self.shapes)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.shapes)

    def __getitem__(self, position: int) -> Any:
        return self.shapes[position]


def _as_type(kind: ShapeType) -> ShapeType:
    if not isinstance(kind, ShapeType):
        raise TopologyError(f"expected a ShapeType, such as ShapeType.EDGE, not {kind!r}")
    return kind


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
