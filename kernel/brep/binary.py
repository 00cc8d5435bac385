"""The fields of a binary BREP: little-endian numbers, in tables with titles in text."""

from __future__ import annotations

import io
import re
import struct
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain, repeat
from operator import itemgetter
from typing import Any

import numpy as np

from ..arrays import Floats, Indices
from ..geometry.continuity import Continuity
from ..topology.kinds import Orientation, ShapeType
from .limits import Limits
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
_FREECAD_ENDING = struct.Struct("<3i")
"""The shape's number counted from the table's start, its location and its orientation."""


class BinarySource(Source):
    def __init__(self, data: bytes, name: str, version: int, limits: Limits, start: int) -> None:
        super().__init__(data, name, version, limits)
        self.has_uv_ends, self.has_normals = version in (2, 3), version == 4
        self._stream = io.BytesIO(data)
        self._stream.seek(start)
        self._bytes, self._integers = self._fields("B"), self._fields("i")
        self.byte, self.integer = self._bytes.__next__, self._integers.__next__
        self.real, self.short = self._fields("d").__next__, self._fields("H").__next__
        self.flag = map(_TRUTHS.__getitem__, self._bytes).__next__
        self.continuity = map(_CONTINUITIES.__getitem__, self._bytes).__next__
        self.shape_type = map(_TYPES.__getitem__, self._bytes).__next__
        self.shape_flags = self._shape_flags

    def _fields(self, code: str) -> Iterator[Any]:
        field = struct.Struct("<" + code)
        return map(itemgetter(0), map(field.unpack, map(self._stream.read, repeat(field.size))))

    def _take(self, size: int) -> bytes:
        taken = self._stream.read(size)
        if len(taken) < size:
            raise Damage(CUT_SHORT)
        return taken

    def _shape_flags(self) -> int:
        bits = 0
        for truth in self._take(7)[::-1]:
            bits += bits + _TRUTHS[truth]
        return bits

    def place(self) -> str:
        return f"byte {self._stream.tell():,}"

    def unreadable(self) -> str:
        return CUT_SHORT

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

    def reals(self, count: int) -> Floats:
        return np.frombuffer(self._take(8 * count), "<f8").astype(np.float64, copy=False)

    def integers(self, count: int) -> Indices:
        return np.frombuffer(self._take(4 * count), "<i4").astype(np.intp)

    def normals(self, count: int) -> Floats:
        with np.errstate(invalid="ignore"):
            return np.frombuffer(self._take(4 * count), "<f4").astype(np.float64)

    def knots(self, count: int) -> tuple[tuple[float, ...], tuple[int, ...]]:
        fields = tuple(chain.from_iterable(struct.iter_unpack("<di", self._take(12 * count))))
        return fields[::2], fields[1::2]

    def seam(self) -> tuple[int, Continuity]:
        return self.integer(), self.continuity()

    def vertex_parameter(self) -> tuple[int, float]:
        # Early files have the parameter before the kind, and do not say so. No real parameter is
        # so small that its last byte could be a kind.
        at = self._stream.tell()
        if self.version != 3 and self.data[at + 8 : at + 9] in (b"\1", b"\2", b"\3"):
            parameter = self.real()
            return self.byte(), parameter
        kind = self.byte()
        return kind, self.real() if kind else 0.0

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
        if not count:
            return None
        if len(self.data) - self._stream.tell() == _FREECAD_ENDING.size:
            number, location, way = _FREECAD_ENDING.unpack(self._take(_FREECAD_ENDING.size))
            return None if number == -1 else (_ORIENTATIONS[way], count + 1 - number, location)
        if len(self.data) - self._stream.tell() not in (1, 9) and not self.data.endswith(b"\n"):
            raise Damage("the ending is neither OCCT's nor FreeCAD's: it is cut short or damaged")
        way = self.byte()
        return None if way == _END else (_ORIENTATIONS[way], self.integer(), self.integer())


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

    def vertex_parameter(self, kind: int, parameter: float) -> None:
        self.parts.append(struct.pack("<Bd", kind, parameter) if kind else b"\0")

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
