"""The fields of a text BREP: words between any white space."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import chain, islice
from operator import length_hint
from typing import Any

import numpy as np

from ...arrays import Floats, Indices
from ...errors import KernelError, LimitError
from ...geometry import Continuity
from ...topology import Orientation, ShapeType
from ..limits import Limits
from .decimals import parse_decimals
from .file_bytes import FileBytes
from .parsed import ParsedSource
from .streams import (
    CUT_SHORT,
    DAMAGES,
    MARK,
    Choices,
    Damage,
    Item,
    Reference,
    Sink,
    Source,
    in_table,
    shown,
)

TEXT_HEADERS = {
    1: b"CASCADE Topology V1, (c) Matra-Datavision",
    2: b"CASCADE Topology V2, (c) Matra-Datavision",
    3: b"CASCADE Topology V3, (c) Open Cascade",
}

CHUNK = 65_536
"""Bytes split or parsed at a time: few enough to stay in the processor's cache."""

FIRST_CHUNK = 64
"""Chunks grow from this size, because most tables are passed over after their first line."""

LONG_TABLE = 4096
"""From this many bytes, parsing a table's numbers together is faster than one by one."""

_TYPE_WORDS = (b"Co", b"CS", b"So", b"Sh", b"Fa", b"Wi", b"Ed", b"Ve")
_SIGNS = b"+-ie"
_TYPES: Choices[ShapeType] = Choices(
    "a type of shape, such as 'Ve' or 'Ed'", zip(_TYPE_WORDS, ShapeType, strict=True)
)
_CONTINUITIES: Choices[Continuity] = Choices(
    "a continuity, such as 'C0' or 'CN'", {item.name.encode(): item for item in Continuity}
)
_TRUTHS: Choices[bool] = Choices("0 or 1", {b"0": False, b"1": True})
_ORIENTATIONS = dict(zip(_SIGNS, Orientation, strict=True))
_SPACE = re.compile(rb"\s")


class _Flags(dict[bytes, int]):
    def __missing__(self, word: bytes) -> int:
        if len(word) < 7 or word.strip(b"01"):
            raise Damage(f"expected a shape's seven flags, such as '0101000', not {shown(word)}")
        self[word] = bits = int(word[6::-1], 2)
        return bits


class _Integers(dict[bytes, int]):
    """Most whole numbers of a file are the same few, and a look-up is faster than `int`."""

    def __missing__(self, word: bytes) -> int:
        self[word] = number = int(word)
        return number


class _Reals(dict[bytes, float]):
    def __missing__(self, word: bytes) -> float:
        self[word] = number = float(word)
        return number


class _Numbered(Choices[Item]):
    def __missing__(self, word: bytes) -> Item:
        plain = b"%d" % int(word)
        return self[plain] if plain in self else super().__missing__(int(word))


class TextSource(Source):
    """`data` may be an excerpt, which comes after `lines` lines of a file of `size` bytes."""

    def __init__(
        self,
        data: bytes | FileBytes,
        name: str,
        version: int,
        limits: Limits,
        start: int,
        lines: int = 0,
        size: int = 0,
    ) -> None:
        super().__init__(size or len(data), name, version, limits)
        self.data, self._lines = data, lines
        self.has_uv_ends, self.has_normals = version == 2, version == 3
        self._numerals: list[bytes] = []
        self._chunk: list[bytes] = []
        self._move_to(start)
        self._unread: Iterator[bytes] = iter(())
        self._words = words = chain.from_iterable(iter(self._next_chunk, None))
        self._reals = map(float, words)
        self._word, self.real = words.__next__, self._reals.__next__
        self._usual = _Reals()
        self.usual_real, self.pair, self.triple = (
            self._meaning(self._usual),
            self.row(2),
            self.row(3),
        )
        self._integers = integers = map(_Integers().__getitem__, words)
        self.integer = self.short = self.byte = integers.__next__
        self._knot_pairs = zip(self._reals, integers, strict=False)
        self.flag, self.continuity = self._meaning(_TRUTHS), self._meaning(_CONTINUITIES)
        self._flags = _Flags()
        self.shape_type, self.shape_flags = self._meaning(_TYPES), self._meaning(self._flags)

    def _meaning(self, meanings: dict[bytes, Item]) -> Callable[[], Item]:
        return map(meanings.__getitem__, self._words).__next__

    def _move_to(self, start: int) -> None:
        self._chunk.clear()
        self._start, self._end, self._size = start, start, FIRST_CHUNK

    def _word_end(self, at: int) -> int:
        while near := self.data[at : at + 256]:
            if space := _SPACE.search(near):
                return at + space.start()
            at += len(near)
        return len(self.data)

    def _next_chunk(self) -> Iterator[bytes]:
        if self._end >= len(self.data):
            raise Damage(CUT_SHORT)
        self._start, self._end = self._end, self._word_end(self._end + self._size)
        self._size = min(4 * self._size, CHUNK)
        self._usual.clear()
        text = self.data[self._start : self._end]
        # Python, unlike C, reads 1_0 as ten.
        self._chunk = (text.replace(b"_", b"?") if b"_" in text else text).split()
        self._unread = iter(self._chunk)
        return self._unread

    def _last_word(self) -> tuple[int, int]:
        """Where the last word that was read starts and ends."""
        count = len(self._chunk) - length_hint(self._unread)
        if not count:
            return self._start, self._start
        pieces = self.data[self._start : self._end].split(None, count - 1)
        start = self._end - len(pieces[-1])
        return start, start + len(self._chunk[count - 1])

    def place(self) -> str:
        ending = b"\n" if self._lines or self.data.find(b"\n") >= 0 else b"\r"
        return f"line {self._lines + self.data.count(ending, 0, self._last_word()[0]) + 1}"

    def cause(self, error: Exception) -> str:
        start, end = self._last_word()
        word = self.data[start:end]
        if end == len(self.data) and not isinstance(error, LimitError):
            return CUT_SHORT
        if isinstance(error, KernelError):
            return str(error)
        if b"," in word:
            return (
                f"{shown(word)} has a comma, but other numbers have a decimal point; a file may "
                "have decimal commas or decimal points, not both"
            )
        whole = "whole " if re.fullmatch(rb"[-+]?\d*\.\d+(e[-+]?\d+)?", word) else ""
        return f"expected a {whole}number, not {shown(word)}"

    def table(self, title: str) -> int:
        self.mark(title.encode())
        return self.require_room(self.integer(), title, 2)

    def mark(self, word: bytes) -> None:
        found = self._word()
        if found != word:
            raise Damage(f"expected {shown(word)}, not {shown(found)}")

    def _up_to(self, following: str) -> tuple[int, int]:
        """The span from the last word to a title; it ends at -1 if there is no such title."""
        start, title = self._last_word()[1], following.encode()
        # No number holds a title's first letter, and one byte is found fastest.
        return start, self.data.find(title, max(start, self.data.find(title[:1], start)))

    def set_aside(self, following: str, skim: Callable[[], object]) -> Callable[[], Source]:
        start, end = self._up_to(following)
        if end < 0:
            skim()
        else:
            self._move_to(end)
        data, same = self.data, (self.name, self.version, self.limits)
        if isinstance(data, bytes):
            return partial(TextSource, data, *same, start)
        # The shape must outlast its file. The excerpt takes in the next table's title and count.
        excerpt = data[start : len(data) if end < 0 else self._word_end(end + CHUNK)]
        return partial(TextSource, excerpt, *same, 0, data.count(b"\n", 0, start), len(data))

    def geometry(
        self, noun: str, count: int, following: str, read: Callable[[Source], Item]
    ) -> list[Item]:
        start, end = self._up_to(following)
        if parts := list(map(parse_decimals, self._chunks(start, end))):
            # Whatever is amiss is met again word by word, where its place is known.
            with suppress(*DAMAGES):
                items = ParsedSource(parts, self).whole_table(noun, count, read)
                self._move_to(end)
                return items
        return super().geometry(noun, count, following, read)

    def numbers(self, following: str) -> Floats | None:
        numbers = bytearray()  # It grows in place; joining parts would hold them twice.
        for chunk in self._chunks(*self._up_to(following)):
            part = parse_decimals(chunk.replace(b"p", b"%d" % MARK))
            if part is None:
                return None
            numbers += part.data
        return np.frombuffer(numbers) if numbers else None

    def _chunks(self, start: int, end: int) -> Iterator[bytes]:
        """A long table, cut between words; nothing of a short one."""
        if end - start < LONG_TABLE or not self.data[end - 1 : end].isspace():
            return
        while start < end:
            yield self.data[start : (start := min(self._word_end(start + 2 * CHUNK), end))]

    def lookup(self, noun: str, items: Sequence[Item], zero: Any = None) -> Callable[[], Item]:
        self._numerals += map(b"%d".__mod__, range(len(self._numerals), len(items) + 1))
        meanings = zip(self._numerals, chain([zero], items), strict=False)
        return self._meaning(_Numbered(in_table(noun, len(items)), meanings))

    def reals(self, count: int) -> Floats:
        return np.fromiter(self._reals, np.float64, count)

    normals = reals

    def integers(self, count: int) -> Indices:
        try:
            return np.fromiter(map(int, self._words), np.intp, count)
        except OverflowError:
            raise Damage("a whole number is too large") from None

    def _knot_fields(self, count: int) -> tuple[float, ...]:
        return tuple(chain.from_iterable(islice(self._knot_pairs, count)))

    def _knots(self, fields: Any) -> tuple[tuple[float, ...], tuple[int, ...]]:
        return fields[::2], fields[1::2]

    def seam(self) -> tuple[int, Continuity]:
        word = self._word()
        if word.isdigit():
            return int(word), self.continuity()
        return int(word[:-2]), _CONTINUITIES[word[-2:]]

    def face(self) -> tuple[bool, float, int, int, int, int]:
        word = self._word()
        natural, tolerance, surface, location = False, 0.0, 0, 0
        if word != b"2":
            natural, tolerance = _TRUTHS[word], self.real()
            surface, location, word = self.integer(), self.integer(), self._word()
        if word == b"2":
            return natural, tolerance, surface, location, self.integer(), self.shape_flags()
        return natural, tolerance, surface, location, 0, self._flags[word]

    def references(self) -> list[Reference]:
        found, integers = [], self._integers
        for word in self._words:
            if word == b"*":
                break
            orientation = _ORIENTATIONS.get(word[0])
            if orientation is None:
                raise Damage(f"expected a sub-shape, such as '+12', or '*', not {shown(word)}")
            found.append((orientation, int(word[1:]), next(integers)))
        return found

    def root(self, count: int) -> Reference | None:
        word = self._word()
        if word == b"*":
            return None
        if word[0] not in _ORIENTATIONS:
            raise Damage(f"expected the file's shape, such as '+1', not {shown(word)}")
        return _ORIENTATIONS[word[0]], int(word[1:]), self.integer()


@cache
def _template(layout: str) -> str:
    return " ".join("%s" if code in "df" else "%d" for code in layout) + "\n"


class TextSink(Sink):
    """Reals get the fewest digits that read back as the same bits."""

    def __init__(self, version: int) -> None:
        super().__init__(version)
        self.has_uv_ends, self.has_normals = version == 2, version == 3

    def put(self, layout: str, *fields: Any) -> None:
        self.parts.append((_template(layout) % fields).encode())

    def rows(self, code: str, array: Floats | Indices) -> None:
        self.parts.append(" ".join(map(str, array.ravel().tolist())).encode() + b"\n")

    def header(self) -> None:
        self.parts.append(b"DBRep_DrawableShape\n\n" + TEXT_HEADERS[self.version] + b"\n")

    def mark(self, word: bytes) -> None:
        self.parts.append(word + b" ")

    def continuity(self, continuity: Continuity) -> None:
        self.mark(Continuity(continuity).name.encode())

    def shape_type(self, shape_type: ShapeType) -> None:
        self.parts.append(_TYPE_WORDS[shape_type] + b"\n")

    def vertex_parameters(self, kind: int, *parameters: float) -> None:
        first, *second = parameters or [0]
        self.put("dB" + "d" * len(second), first, kind, *second)

    def face_mesh(self, number: int) -> None:
        if number:
            self.parts.append(b"2  %d" % number)

    def shape_end(self, flags: int, references: Sequence[Reference]) -> None:
        bits = f"{flags & 0x7F:07b}"[::-1].encode()
        listed = b"".join([b"%c%d %d " % (_SIGNS[way], *numbers) for way, *numbers in references])
        self.parts.append(b"\n%s\n%s*\n" % (bits, listed))

    def root(self, reference: Reference) -> None:
        way, *numbers = reference
        self.parts.append(b"\n%c%d %d \n" % (_SIGNS[way], *numbers))
