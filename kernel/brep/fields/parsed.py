"""A long table of a text file, once its numbers are parsed."""

from __future__ import annotations

import struct
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from ...arrays import Floats, as_finite
from .binary import BinarySource
from .streams import Damage, Item, Source


class _Wholes(dict[float, int]):
    def __missing__(self, real: float) -> int:
        if not real.is_integer():
            raise Damage(f"expected a whole number, not {real}")
        self[real] = whole = int(real)
        return whole


class ParsedSource(BinarySource):
    """It reads as a binary file in which every field is a finite real."""

    def __init__(self, parts: Sequence[Floats | None], text: Source) -> None:
        numbers = [part for part in parts if part is not None]
        if len(numbers) < len(parts):
            raise Damage("expected only plain numbers")
        self._whole = _Wholes().__getitem__
        data = b"".join(
            [as_finite(part, "numbers").astype("<f8", copy=False).data for part in numbers]
        )
        super().__init__(data, text.name, text.version, text.limits, 0)
        self.knot_vectors = text.knot_vectors

    def _fields(self, code: str) -> Iterator[Any]:
        reals = super()._fields("d")
        return reals if code == "d" else map(self._whole, reals)

    def finite_reals(self, count: int, name: str) -> Floats:
        return np.frombuffer(self._take(8 * count), "<f8")

    def _knot_fields(self, count: int) -> bytes:
        return self._take(16 * count)

    def _knots(self, fields: bytes) -> tuple[tuple[float, ...], tuple[int, ...]]:
        numbers = struct.unpack(f"<{len(fields) // 8}d", fields)
        return numbers[::2], tuple(map(self._whole, numbers[1::2]))

    def whole_table(self, noun: str, count: int, read: Callable[[Source], Item]) -> list[Item]:
        items = self.geometry(noun, count, "", read)
        if self._stream.read(1):
            raise Damage("the table holds more than its count")
        return items
