"""The fields of a binary BREP: little-endian numbers, in tables with titles in text."""

from __future__ import annotations

import io
import re
import struct
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import chain, repeat
from operator import itemgetter
from typing import Any

import numpy as np

from ...arrays import Floats, Indices
from ...errors import KernelError
from ...geometry import Continuity
from ...topology import Orientation, ShapeType
from ..limits import Limits
from ..tables.tags import ON_SURFACE
from .streams import CUT_SHORT, Choices, Damage, Item, Reference, Sink, Source, in_table

BINARY_HEADERS = {
    1: b"Open CASCADE Topology V1 (c)",
    2: b"Open CASCADE Topology V2 (c)",
    3: b"Open CASCADE Topology V3 (c)",
    4: b"Open CASCADE Topology V4, (c) Open Cascade",
}

_TYPES: Choices[ShapeType] = Choices("a type of shape, 0 to 7", enumerate(ShapeType))
_CONTINUITIES: Choices[Continuity] = Choices("a continuity, 0 to 6", enumerate(Continuity))
_ORIENTATIONS: Choices[Orientation] = Choices("an orientation, 0 to 3", enumerate(Orientation))
_TRUTHS: Choices[bool] = Choices("0 or 1", enumerate((False, True)))
_END = ord("*")
_OCCT_ENDING = struct.Struct("<Bii")
"""A reference like any other, and always to the last record."""
_FREECAD_ENDING = struct.Struct("<3i")
"""The shape's number counted from the table's start, its location and its orientation."""


class _Flags(dict[bytes, int]):
    def __missing__(self, truths: bytes) -> int:
        if len(truths) < 7:
            raise Damage(CUT_SHORT)
        self[truths] = bits = sum(_TRUTHS[truth] << bit for bit, truth in enumerate(truths))
        return bits


@cache
def _reals(count: int) -> Callable[[bytes], tuple[float, ...]]:
    return struct.Struct(f"<{count}d").unpack


class BinarySource(Source):
    def __init__(self, data: bytes, name: str, version: int, limits: Limits, start: int) -> None:
        super().__init__(len(data), name, version, limits)
        self.data = data
        self.has_uv_ends, self.has_normals = version in (2, 3), version == 4
        self._stream = io.BytesIO(data)
        self._stream.seek(start)
        self._made: dict[object, dict[bytes, Any]] = defaultdict(dict)
        self._bytes, self._integers = self._fields("B"), self._fields("i")
        self.byte, self.integer = self._bytes.__next__, self._integers.__next__
        self.real, self.short = self._fields("d").__next__, self._fields("H").__next__
        self.usual_real, self.pair, self.triple = self.real, self.row(2), self.row(3)
        self.flag = map(_TRUTHS.__getitem__, self._bytes).__next__
        self.continuity = map(_CONTINUITIES.__getitem__, self._bytes).__next__
        self.shape_type = map(_TYPES.__getitem__, self._bytes).__next__
        self.shape_flags = map(_Flags().__getitem__, map(self._stream.read, repeat(7))).__next__

    def _fields(self, code: str) -> Iterator[Any]:
        field = struct.Struct("<" + code)
        return map(itemgetter(0), map(field.unpack, map(self._stream.read, repeat(field.size))))

    def row(self, count: int) -> Callable[[], Any]:
        return map(_reals(count), map(self._stream.read, repeat(8 * count))).__next__

    def _take(self, size: int) -> bytes:
        taken = self._stream.read(size)
        if len(taken) < size:
            raise Damage(CUT_SHORT)
        return taken

    def place(self) -> str:
        return f"byte {self._stream.tell():,}"

    def cause(self, error: Exception) -> str:
        return str(error) if isinstance(error, KernelError) else CUT_SHORT

    def table(self, title: str) -> int:
        at = self._stream.tell()
        near = self.data[at : at + 64]
        found = re.match(rb"\s*%s +(-?\d+)(\r?)\n" % title.encode(), near)
        if not found:
            ended = at + len(near) == len(self.data)
            raise Damage(CUT_SHORT if ended else f"expected the table '{title}'")
        if found[2]:
            raise Damage(
                "this binary file has had its line ends changed, as by Git or FTP in text mode, "
                "which damages its numbers; copy it again as binary"
            )
        self._stream.seek(at + found.end())
        return self.require_room(int(found[1]), title, 2)

    def mark(self, word: bytes) -> None:
        pass

    def set_aside(self, following: str, skim: Callable[[], object]) -> Callable[[], Source]:
        start = self._stream.tell()
        skim()
        return partial(BinarySource, self.data, self.name, self.version, self.limits, start)

    def lookup(self, noun: str, items: Sequence[Item], zero: Any = None) -> Callable[[], Item]:
        table: Choices[Item] = Choices(in_table(noun, len(items)), enumerate(chain([zero], items)))
        return map(table.__getitem__, self._integers).__next__

    def shared(self, count: int, make: Callable[..., Item]) -> Item:
        """A machined part has thousands of lines and circles, and only a few directions."""
        known, fields = self._made[make], self._stream.read(8 * count)
        found = known.get(fields)
        if found is None:
            found = known[fields] = make(*_reals(count)(fields))
        return found

    def reals(self, count: int) -> Floats:
        return np.frombuffer(self._take(8 * count), "<f8").astype(np.float64, copy=False)

    def integers(self, count: int) -> Indices:
        return np.frombuffer(self._take(4 * count), "<i4").astype(np.intp)

    def normals(self, count: int) -> Floats:
        with np.errstate(invalid="ignore"):
            return np.frombuffer(self._take(4 * count), "<f4").astype(np.float64)

    def _knot_fields(self, count: int) -> bytes:
        return self._take(12 * count)

    def _knots(self, fields: bytes) -> tuple[tuple[float, ...], tuple[int, ...]]:
        numbers = tuple(chain.from_iterable(struct.iter_unpack("<di", fields)))
        return numbers[::2], numbers[1::2]

    def seam(self) -> tuple[int, Continuity]:
        return self.integer(), self.continuity()

    def vertex_parameters(self) -> tuple[int, float, float]:
        # Early files have the order of the text form, and do not say so. No real parameter is
        # so small that its last byte could be a kind.
        at = self._stream.tell()
        if self.version != 3 and self.data[at + 8 : at + 9] in (b"\1", b"\2", b"\3"):
            return super().vertex_parameters()
        kind = self.byte()
        # OCCT writes v before u, though it reads them the other way round.
        v = self.real() if kind == ON_SURFACE else 0.0
        return kind, self.real() if kind else 0.0, v

    def face(self) -> tuple[bool, float, int, int, int, int]:
        fields = self.flag(), self.real(), self.integer(), self.integer()
        meshed = self.byte()
        if meshed > 2:
            raise Damage(f"expected 0, 1 or 2 for a face's mesh, not {meshed}")
        return *fields, self.integer() if meshed == 2 else 0, self.shape_flags()

    def references(self) -> list[Reference]:
        integer = self.integer
        return [(_ORIENTATIONS[way], integer(), integer()) for way in iter(self.byte, _END)]

    def root(self, count: int) -> Reference | None:
        rest = self._stream.read(64)
        if len(rest) == _FREECAD_ENDING.size:
            number, location, way = _FREECAD_ENDING.unpack(rest)
            return (_ORIENTATIONS[way], count + 1 - number, location) if count else None
        if not count and rest.rstrip() == b"*":
            return None
        if len(rest) >= _OCCT_ENDING.size and not rest[_OCCT_ENDING.size :].strip():
            way, number, location = _OCCT_ENDING.unpack_from(rest)
            if number == 1:
                return _ORIENTATIONS[way], number, location
        raise Damage("the ending is neither OCCT's nor FreeCAD's: the file is cut short or damaged")


class BinarySink(Sink):
    def __init__(self, version: int) -> None:
        super().__init__(version)
        self.has_uv_ends, self.has_normals = version in (2, 3), version == 4

    def put(self, layout: str, *fields: Any) -> None:
        self.parts.append(struct.pack("<" + layout, *fields))

    def rows(self, code: str, array: Floats | Indices) -> None:
        self.parts.append(array.astype("<" + code).tobytes())

    def header(self) -> None:
        self.parts.append(b"\n" + BINARY_HEADERS[self.version] + b"\n")

    def mark(self, word: bytes) -> None:
        pass

    def continuity(self, continuity: Continuity) -> None:
        self.put("B", continuity)

    def shape_type(self, shape_type: ShapeType) -> None:
        self.put("B", shape_type)

    def vertex_parameters(self, kind: int, *parameters: float) -> None:
        self.put("B" + "d" * len(parameters), kind, *parameters[::-1])

    def face_mesh(self, number: int) -> None:
        self.parts.append(struct.pack("<Bi", 2, number) if number else b"\1")

    def shape_end(self, flags: int, references: Sequence[Reference]) -> None:
        self.parts.append(bytes([flags >> bit & 1 for bit in range(7)]))
        self.parts += [struct.pack("<Bii", *reference) for reference in references]
        self.parts.append(b"*")

    def root(self, reference: Reference) -> None:
        self.put("Bii", *reference)

    def freecad_root(self, reference: Reference, count: int) -> None:
        way, number, location = reference
        self.parts.append(_FREECAD_ENDING.pack(count + 1 - number, location, way))
