"""Many shapes side by side in arrays, with their records and locations numbered.

Placing a thousand copies of a part then costs a few array passes, and no object for each edge.
"""

from __future__ import annotations

import struct
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask, first_met, ragged_range, small_numbers, truths
from ..geometry.evaluation.leibniz import affine_image
from .kinds import COMPOSED, Orientation
from .location import IDENTITY, Factors, Location, Products
from .shape import Shape, ShapeKey

MOST_PRODUCTS = 4096
"""No more products are kept as `Transform` objects, each of which is five times its matrix."""

_PACK = struct.Struct("12d").pack
_COMPOSED = np.array(COMPOSED, dtype=np.int8)
_ORIENTATIONS = tuple(Orientation)


class LocationTable:
    """Equal locations have one number, and one object, whose transform is multiplied out once.

    The identity is number 0.
    """

    def __init__(self) -> None:
        self.items = [IDENTITY]
        self._numbers: dict[Factors, int] = {(): 0}
        self._products: Products = {}
        self._matrices: list[bytes] = []
        self._scales: list[float] = []
        self._mirrors: list[bool] = []

    def number(self, location: Location) -> int:
        number = self._numbers.setdefault(location.factors, len(self.items))
        if number == len(self.items):
            self.items.append(location)
        return number

    def numbers(self, locations: Sequence[Location]) -> Indices:
        if not any([location.factors for location in locations]):  # noqa: C419 - it is quicker
            return np.zeros(len(locations), dtype=np.intp)
        # A file's shapes share their location objects, which are quicker to tell apart than chains.
        objects = list(map(id, locations))
        known = {
            key: self.number(item)
            for key, item in dict(zip(objects, locations, strict=True)).items()
        }
        return np.fromiter(map(known.__getitem__, objects), np.intp, len(objects))

    def products(self, outer: Indices, inner: Indices) -> Indices:
        """The numbers of `outer @ inner`."""
        if not np.count_nonzero(outer):
            return inner
        return self._paired(Location.__matmul__, outer, inner) if np.count_nonzero(inner) else outer

    def relative(self, numbers: Indices, bases: Indices) -> Indices:
        """The numbers of `location.relative_to(base)`."""
        if not np.count_nonzero(bases):
            return numbers
        return self._paired(Location.relative_to, numbers, bases)

    def _paired(
        self, join: Callable[[Location, Location], Location], one: Indices, other: Indices
    ) -> Indices:
        pairs, firsts = first_met(one * len(self.items) + other)
        joined = map(join, self.listed(one[firsts]), self.listed(other[firsts]))
        return np.fromiter(map(self.number, joined), np.intp, len(firsts))[pairs]

    def listed(self, numbers: Indices) -> list[Location]:
        return list(map(self.items.__getitem__, numbers.tolist()))

    def matrices(self, numbers: Indices) -> Floats:
        """Shape (M, 3, 4). Chains in one shape begin alike, and share those products."""
        packed, products = self._matrices, self._products
        packed += [b""] * (len(self.items) - len(packed))
        listed, keep = numbers.tolist(), len(packed) <= MOST_PRODUCTS
        for number in [number for number in listed if not packed[number]]:
            if len(products) > MOST_PRODUCTS:
                products.clear()
            packed[number] = _PACK(*self.items[number]._multiplied(products, keep).entries)
        return np.frombuffer(b"".join(map(packed.__getitem__, listed))).reshape(-1, 3, 4)

    def placements(self, numbers: Indices) -> Placements:
        placements = Placements.__new__(Placements)
        placements._load(self, numbers)
        return placements

    def scales(self, numbers: Indices) -> Floats:
        """What each multiplies lengths by."""
        self._scales += [location.scale for location in self.items[len(self._scales) :]]
        return np.array(self._scales)[numbers]

    def mirrors(self, numbers: Indices) -> Mask:
        self._mirrors += [location.mirrors for location in self.items[len(self._mirrors) :]]
        return truths(self._mirrors)[numbers]


class Placements:
    """The locations of many things, as matrices."""

    def __init__(self, locations: Sequence[Location]) -> None:
        table = LocationTable()
        self._load(table, table.numbers(locations))

    def _load(self, table: LocationTable, numbers: Indices) -> None:
        self._numbers, self._matrices = numbers, None
        if np.count_nonzero(numbers):
            used = np.bincount(numbers) > 0
            self._matrices = table.matrices(used.nonzero()[0]).transpose(1, 2, 0).copy()
            self._places = (used.cumsum() - 1)[numbers]

    def matrices(self) -> Floats | None:
        """Shape (3, 4, things); None if nothing is moved."""
        return None if self._matrices is None else self._matrices.take(self._places, axis=-1)

    def place(self, index: Indices | slice, derivatives: Floats) -> Floats:
        """Move derivatives of shape (terms, 3, K, M), whose columns belong to `index`."""
        if self._matrices is None or not np.count_nonzero(self._numbers[index]):
            return derivatives
        return affine_image(self._matrices.take(self._places[index], axis=-1), derivatives)

    def move(self, points: Floats, index: Indices | slice = slice(None)) -> Floats:
        """`place` for points of shape (3, M)."""
        return self.place(index, points[None, :, None])[0, :, 0]


class RecordTable:
    """Records, numbered as they are first met."""

    def __init__(self, locations: LocationTable) -> None:
        self.locations = locations
        self.items: list[Any] = []

    def add(self, shapes: Sequence[Shape]) -> ShapeColumns:
        """The shapes as columns. Their records join the table."""
        records = [shape.record for shape in shapes]
        numbers = defaultdict(count(len(self.items)).__next__, zip(self.items, count()))
        record = np.fromiter(map(numbers.__getitem__, records), np.intp, len(records))
        self.items = list(numbers)
        return ShapeColumns(
            self,
            record,
            self.locations.numbers([shape.location for shape in shapes]),
            small_numbers([shape.orientation for shape in shapes]),
        )

    @cached_property
    def children(self) -> Children:
        """Of all the records, so none may be added after this is asked for."""
        return Children.of([record.children for record in self.items], self.locations)


class ShapeColumns(NamedTuple):
    """`record` counts in `table`, and `location` in its locations."""

    table: RecordTable
    record: Indices
    location: Indices
    orientation: Any

    def select(self, which: Indices) -> ShapeColumns:
        return ShapeColumns(
            self.table, self.record[which], self.location[which], self.orientation[which]
        )

    def followed_by(self, more: ShapeColumns) -> ShapeColumns:
        """Both, which must have one table."""
        if not len(more.record):
            return self
        pairs = zip(self[1:], more[1:], strict=True)
        return ShapeColumns(self.table, *(np.concatenate(pair) for pair in pairs))

    def within(self, location: Indices, orientation: Any) -> ShapeColumns:
        """Each with the location and the orientation of the shape that holds it applied."""
        placed = self.table.locations.products(location, self.location)
        return ShapeColumns(
            self.table, self.record, placed, _COMPOSED[orientation, self.orientation]
        )

    def distinct(self) -> tuple[Indices, Indices]:
        """As `first_met`, by `is_same`."""
        return first_met(self.record * len(self.table.locations.items) + self.location)

    def records(self) -> list[Any]:
        return list(map(self.table.items.__getitem__, self.record.tolist()))

    def shape(self, position: int) -> Any:
        return Shape.of(
            self.table.items[self.record.item(position)],
            self.table.locations.items[self.location.item(position)],
            _ORIENTATIONS[self.orientation.item(position)],
        )

    def shapes(self) -> list[Any]:
        locations = self.table.locations.listed(self.location)
        orientations = map(_ORIENTATIONS.__getitem__, self.orientation.tolist())
        return list(map(Shape.of, self.records(), locations, orientations))

    def positions(self) -> dict[ShapeKey, int]:
        """Of shapes that are distinct, by their keys."""
        factors = [location.factors for location in self.table.locations.listed(self.location)]
        return dict(zip(zip(self.records(), factors, strict=True), count()))


class Children(NamedTuple):
    """The sub-shapes of some records, joined: those of each record begin at its `start`."""

    start: Indices
    size: Indices
    shapes: ShapeColumns

    @staticmethod
    def of(groups: Sequence[Sequence[Shape]], locations: LocationTable) -> Children:
        sizes = np.fromiter(map(len, groups), np.intp, len(groups))
        shapes = RecordTable(locations).add(list(chain.from_iterable(groups)))
        return Children(sizes.cumsum() - sizes, sizes, shapes)

    def rows(self, records: Indices) -> tuple[Indices, Indices]:
        """For each child of each of `records`: that record's position there, and its own row."""
        return ragged_range(self.start[records], self.size[records])
