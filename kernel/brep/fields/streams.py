"""What the text and the binary form have in common: the same fields, in the same order.

The layout of each record is written once, against `Source` and `Sink`. A model has millions of
fields, so a source hands out each kind by a function that runs without a Python frame.
"""

from __future__ import annotations

import struct
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import repeat
from typing import Any, TypeVar

from ...arrays import Floats, Indices, frozen
from ...errors import GeometryError, KernelError, LimitError
from ...geometry import Continuity
from ...geometry.evaluation.knots import KnotVector
from ...topology import Orientation, ShapeType
from ..errors import ReadError
from ..limits import Limits
from ..tables.tags import ON_SURFACE

Item = TypeVar("Item")
Reference = tuple[Orientation, int, int]
"""An orientation, a record counted back from the table's end, and a location's number."""

MARK = -987654321
"""Stands among numbers for the letter in a mesh polygon."""


class Damage(KernelError):
    """A fault in a file. `Source.reading` adds the file name and the place."""


DAMAGES = (Damage, GeometryError, LimitError, ValueError, struct.error)
"""What reading a damaged file can raise, before its place is added."""

CUT_SHORT = "the file ends here: it is cut short"


class Choices(dict[Any, Item]):
    """The meanings of a field. Any other value is damage."""

    def __init__(self, expected: str, meanings: Any) -> None:
        super().__init__(meanings)
        self.expected = expected

    def __missing__(self, key: Any) -> Item:
        raise Damage(f"expected {self.expected}, not {shown(key)}")


def shown(field: bytes | int) -> str:
    """A field as it may stand in a one-line message."""
    if isinstance(field, int):
        return str(field)
    return repr(field[:24])[1:] + ("..." if len(field) > 24 else "")


def in_table(noun: str, count: int) -> str:
    return f"the number of a {noun} (the file has {count:,})"


def together(*readers: Any) -> Callable[[], Any]:
    """A function that reads several fields as a tuple, in half the time of one call for each.

    Each of `readers` is the `__next__` of an iterator, as a source's functions are.
    """
    return zip(*[reader.__self__ for reader in readers], strict=False).__next__


class Source(ABC):
    """A file being read. `doing` says which entry of which table, for errors."""

    has_uv_ends: bool
    has_normals: bool
    real: Callable[[], float]
    usual_real: Callable[[], float]
    """`real` for tolerances and ranges, which repeat. Equal ones may give the very same object."""
    pair: Callable[[], Any]
    triple: Callable[[], Any]
    """Three reals."""
    integer: Callable[[], int]
    short: Callable[[], int]
    byte: Callable[[], int]
    flag: Callable[[], bool]
    continuity: Callable[[], Continuity]
    shape_type: Callable[[], ShapeType]
    shape_flags: Callable[[], int]

    def __init__(self, size: int, name: str, version: int, limits: Limits) -> None:
        self.file_size, self.name, self.version, self.limits = size, name, version, limits
        self.doing: tuple[str, list[Any]] | None = None
        self.knot_vectors: dict[tuple[Any, ...], KnotVector] = {}

    @contextmanager
    def reading(self) -> Iterator[None]:
        """The source's one use. Damage ends it in one line with the file, place and cause."""
        try:
            yield
        except DAMAGES as error:
            entry = f", {self.doing[0]} {len(self.doing[1]) + 1}" if self.doing else ""
            family = LimitError if isinstance(error, LimitError) else ReadError
            raise family(f"{self.name}: {self.place()}{entry}: {self.cause(error)}") from None
        finally:
            vars(self).clear()  # Its functions refer to it, and would keep the file in memory.

    def entries(self, noun: str, count: int, read: Callable[[], Item]) -> list[Item]:
        items: list[Item] = []
        self.doing = noun, items
        for _ in repeat(None, count):
            items.append(read())
        self.doing = None
        return items

    def geometry(
        self, noun: str, count: int, following: str, read: Callable[[Source], Item]
    ) -> list[Item]:
        """The entries of a table that holds only numbers, up to the one titled `following`."""
        return self.entries(noun, count, partial(read, self))

    def numbers(self, following: str) -> Floats | None:
        """A table of meshes as one array, with `MARK` for each "p", where that is quicker."""
        return None

    def nodes(self, count: int) -> Indices:
        """Numbers of a mesh's nodes. A file counts them from 1, and the result from 0."""
        return self.integers(count) - 1

    def require_room(self, count: int, noun: str, size: int = 1) -> int:
        """`count`, if the file is long enough for that many things of at least `size` bytes."""
        if count < 0:
            raise Damage(f"the count of {noun} is {count}; it cannot be negative")
        if count * size > self.file_size:
            raise Damage(
                f"a count of {count:,} {noun} is more than a file of {self.file_size:,} bytes "
                "can hold: it is cut short or damaged"
            )
        return count

    def row(self, count: int) -> Callable[[], Any]:
        """A function that reads so many reals, as a tuple."""
        return together(*[self.real] * count)

    def shared(self, count: int, make: Callable[..., Item]) -> Item:
        """What `make` gives for the next reals. Equal reals may give the very same object."""
        return make(*[self.real() for _ in range(count)])

    def finite_reals(self, count: int, name: str) -> Floats:
        """They are read-only. `name` goes into the error."""
        return frozen(self.reals(count), name)

    def knot_vector(self, count: int, degree: int, periodic: bool, poles: int) -> KnotVector:
        """A curve and its pcurves mostly have the same knots, which are then checked once."""
        key = self._knot_fields(self.require_room(count, "knots", 4)), degree, periodic, poles
        found = self.knot_vectors.get(key)
        if found is None:
            knots, multiplicities = self._knots(key[0])
            found = self.knot_vectors[key] = KnotVector(knots, multiplicities, *key[1:])
        return found

    @abstractmethod
    def place(self) -> str:
        """Where the last field was read."""

    @abstractmethod
    def cause(self, error: Exception) -> str:
        """In plain words, why reading the last field raised `error`."""

    @abstractmethod
    def table(self, title: str) -> int:
        """Read a table's title, and give its count."""

    @abstractmethod
    def set_aside(self, following: str, skim: Callable[[], object]) -> Callable[[], Source]:
        """Move on to the table titled `following`, and give the way to a source that starts here.

        `skim` reads what lies between, where there is no faster way past it.
        """

    @abstractmethod
    def lookup(self, noun: str, items: Sequence[Item], zero: Any = None) -> Callable[[], Item]:
        """A function that reads an entry's number, from 1, and gives the entry."""

    @abstractmethod
    def reals(self, count: int) -> Floats: ...

    @abstractmethod
    def integers(self, count: int) -> Indices: ...

    @abstractmethod
    def normals(self, count: int) -> Floats:
        """Reals of single precision."""

    @abstractmethod
    def _knot_fields(self, count: int) -> Hashable:
        """That many knots with their multiplicities, as they stand in the file."""

    @abstractmethod
    def _knots(self, fields: Any) -> tuple[tuple[float, ...], tuple[int, ...]]:
        """The knots, and the multiplicities, in `_knot_fields`."""

    @abstractmethod
    def mark(self, word: bytes) -> None:
        """A word that only the text form has."""

    @abstractmethod
    def seam(self) -> tuple[int, Continuity]:
        """The number of a seam's second pcurve, and its continuity."""

    def vertex_parameters(self) -> tuple[int, float, float]:
        """The kind of a vertex's next representation (0 after the last), t or u, and v or 0."""
        first, kind = self.real(), self.byte()
        return kind, first, self.real() if kind == ON_SURFACE else 0.0

    @abstractmethod
    def face(self) -> tuple[bool, float, int, int, int, int]:
        """Natural restriction, tolerance, the numbers of surface, location and mesh, and flags."""

    @abstractmethod
    def references(self) -> list[Reference]:
        """A record's sub-shapes."""

    @abstractmethod
    def root(self, count: int) -> Reference | None:
        """The file's shape, after a table of `count` records."""


class Sink(ABC):
    """A file, or a part of one, being written."""

    has_uv_ends: bool
    has_normals: bool

    def __init__(self, version: int) -> None:
        self.version = version
        self.parts: list[bytes] = []

    @abstractmethod
    def put(self, layout: str, *fields: Any) -> None:
        """One line of fields. `layout` has a code of the `struct` module for each."""

    @abstractmethod
    def rows(self, code: str, array: Floats | Indices) -> None:
        """An array of fields of one code."""

    @abstractmethod
    def header(self) -> None: ...

    def table(self, title: str, count: int) -> None:
        self.parts.append(f"{title} {count}\n".encode())

    @abstractmethod
    def mark(self, word: bytes) -> None: ...

    @abstractmethod
    def continuity(self, continuity: Continuity) -> None: ...

    @abstractmethod
    def shape_type(self, shape_type: ShapeType) -> None: ...

    @abstractmethod
    def vertex_parameters(self, kind: int, *parameters: float) -> None: ...

    @abstractmethod
    def face_mesh(self, number: int) -> None: ...

    @abstractmethod
    def shape_end(self, flags: int, references: Sequence[Reference]) -> None: ...

    @abstractmethod
    def root(self, reference: Reference) -> None: ...
