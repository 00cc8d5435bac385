"""The table of locations (`TopTools_LocationSet`): transforms, and products of their powers."""

from __future__ import annotations

from collections.abc import Iterable

from ...geometry import Transform
from ...topology.location import Factors, Location
from ..fields.streams import Damage, Sink, Source, in_table
from ..limits import refusal

_TRANSFORM, _CHAIN = 1, 2
_LARGEST_POWER = 2**31 - 1


def read_locations(source: Source) -> list[Location]:
    known: list[Location] = []
    limits, integer, matrix = source.limits, source.integer, source.row(12)
    # OCCT lists every factor of a chain, so only chains of chains can outgrow their file.
    spare = source.file_size + 100 * limits.location_factors

    def read_chain() -> Location:
        nonlocal spare
        applied: list[tuple[Transform, int]] = []
        while number := integer():
            if not 0 < number <= len(known):
                raise Damage(f"expected {in_table('location before it', len(known))}, not {number}")
            link, power = known[number - 1], integer()
            length = 1 if len(link.factors) == 1 else len(link.factors) * abs(power)
            spare -= length
            if len(applied) + length > limits.location_factors:
                what = f"a location chains {len(applied) + length:,} transforms or more"
                raise refusal(limits, "location_factors", what)
            if spare < 0:
                what = "the locations together chain 100 times as many transforms as one may"
                raise refusal(limits, "location_factors", what)
            _extend(applied, link.factors if power == 1 else _powered(link, power))
        chain = Location.of(tuple(applied[::-1]))
        chain.scale  # noqa: B018 - refuses a scale that overflows, while its place is known
        return chain

    def read_location() -> Location:
        kind = source.byte()
        if kind not in (_TRANSFORM, _CHAIN):
            raise Damage(f"expected a kind of location, 1 or 2, not {kind}")
        known.append(read_chain() if kind == _CHAIN else Location(Transform.of(matrix())))
        return known[-1]

    return source.entries("location", source.table("Locations"), read_location)


def _powered(link: Location, power: int) -> Factors:
    if len(link.factors) == 1:
        ((transform, own),) = link.factors
        return ((transform, own * power),)
    return link.factors and (link if power > 0 else link.inverted()).factors * abs(power)


def _extend(applied: list[tuple[Transform, int]], factors: Factors) -> None:
    """Add factors to those in the order of application, joining neighbours of one transform."""
    for factor in factors[::-1]:
        transform, power = factor
        if applied and applied[-1][0] is transform:
            power += applied.pop()[1]
            factor = transform, power
        if abs(power) > _LARGEST_POWER:
            raise Damage("a transform is raised to a power that no file can hold")
        if power:
            applied.append(factor)


class LocationNumbers(dict[Factors, int]):
    """Numbers locations as they are asked for, each chain after its transforms."""

    def __missing__(self, factors: Factors) -> int:
        if not factors:
            return 0
        if not _is_transform(factors):
            for transform, _ in factors[::-1]:
                self[((transform, 1),)]
        self[factors] = number = len(self) + 1
        return number


def _is_transform(factors: Factors) -> bool:
    return len(factors) == 1 and factors[0][1] == 1


def write_locations(sink: Sink, numbers: LocationNumbers) -> None:
    sink.table("Locations", len(numbers))
    for factors in numbers:
        if _is_transform(factors):
            sink.put("B", _TRANSFORM)
            for row in (0, 4, 8):
                sink.put("dddd", *factors[0][0].entries[row : row + 4])
        else:
            sink.put("B", _CHAIN)
            for link in _links(factors, numbers):
                sink.put("ii", *link)
            sink.put("i", 0)


def _links(factors: Factors, numbers: LocationNumbers) -> Iterable[tuple[int, int]]:
    return ((numbers[((transform, 1),)], power) for transform, power in factors[::-1])
