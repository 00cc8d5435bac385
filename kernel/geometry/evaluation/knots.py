"""Knot vectors, alone and side by side."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from itertools import accumulate, chain
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, Indices, as_floats, is_run_start, ragged_range
from ...errors import GeometryError, LimitError
from .batch import Cuts, no_cuts

LARGEST_DEGREE = 25
"""OCCT's limit, and so that of any file."""

MOST_CUTS = 500_000
"""Knots listed in one pass. A range of absurdly many periods would otherwise fill the memory."""

FEW_SPANS, MANY_PARAMETERS = 48, 512
"""With these, comparing with every knot beats a binary search, whose branches are unforeseeable."""


class KnotVector:
    """Distinct rising knots with their multiplicities, checked against a count of poles.

    A periodic vector has equal first and last multiplicities, and counts only one of them. Its
    first span takes the first `degree + 1` poles, and later spans wrap round.
    """

    __slots__ = ("degree", "domain", "multiplicities", "periodic", "pole_count", "values")
    values: tuple[float, ...]
    multiplicities: tuple[int, ...]

    def __init__(
        self,
        knots: ArrayLike,
        multiplicities: ArrayLike,
        degree: int,
        periodic: bool,
        pole_count: int,
    ) -> None:
        if not isinstance(degree, int | np.integer) or not 1 <= degree <= LARGEST_DEGREE:
            raise GeometryError(f"the degree is {degree!r}; it must be 1 to {LARGEST_DEGREE}")
        self.degree, self.periodic, self.pole_count = int(degree), bool(periodic), pole_count
        self.values = _rising(knots)
        self.multiplicities = counts = self._counts(multiplicities)
        needed = sum(counts) - (counts[-1] if periodic else degree + 1)
        if needed != pole_count or pole_count < (2 if periodic else degree + 1):
            raise GeometryError(
                f"there are {pole_count} poles, but degree {degree} with multiplicities that add "
                f"up to {sum(counts)} takes {max(needed, 2 if periodic else degree + 1)}"
            )
        self.domain = self.values[0], self.values[-1]
        if not periodic and min(counts[0], counts[-1]) <= degree:
            flat = self.flat
            self.domain = float(flat[degree]), float(flat[pole_count])
            if self.domain[0] >= self.domain[1]:
                raise GeometryError("the knots leave no span on which the spline is defined")

    def _counts(self, multiplicities: ArrayLike) -> tuple[int, ...]:
        counts = _plain(multiplicities, int, "multiplicities")
        if len(counts) != len(self.values):
            raise GeometryError(f"{len(self.values)} knots have {len(counts)} multiplicities")
        if type(counts[0]) is float and all(map(float.is_integer, counts)):
            counts = tuple(map(int, counts))
        if type(counts[0]) is float or min(counts) < 1:
            raise GeometryError("multiplicities must be whole numbers, 1 or more")
        at_ends = self.degree + (not self.periodic)
        if max(counts[1:-1], default=1) > self.degree or max(counts[0], counts[-1]) > at_ends:
            raise GeometryError(
                f"a multiplicity is too high: degree {self.degree} allows {self.degree} inside "
                f"and {at_ends} at the ends"
            )
        if self.periodic and counts[0] != counts[-1]:
            raise GeometryError("a periodic spline needs equal first and last multiplicities")
        return counts

    @property
    def period(self) -> float | None:
        return self.values[-1] - self.values[0] if self.periodic else None

    @property
    def flat(self) -> Floats:
        """Each knot as often as its multiplicity says."""
        return np.repeat(self.values, self.multiplicities)

    def unrolled(self) -> tuple[Floats, Indices]:
        """Flat knots and pole numbers of the same spline, written as one that is not periodic."""
        if not self.periodic:
            return self.flat, np.arange(self.pole_count)
        count, lead = self.pole_count, self.degree + 1 - self.multiplicities[0]
        turns, place = np.divmod(np.arange(-lead, count + self.degree + 1), count)
        flat = self.flat[place] + turns * (self.values[-1] - self.values[0])
        flat[(turns == 1) & (place < self.multiplicities[0])] = self.values[-1]
        return flat, np.arange(count + lead) % count


def _plain(numbers: ArrayLike, kind: type, name: str) -> tuple[Any, ...]:
    """A tuple of that kind of number as it is, which a file gives by the thousand; else floats."""
    if type(numbers) is tuple and set(map(type, numbers)) == {kind}:
        return numbers
    array = as_floats(numbers, name)
    return tuple(array.tolist()) if array.ndim == 1 else ()


def _rising(knots: ArrayLike) -> tuple[float, ...]:
    values = _plain(knots, float, "knots")
    if len(values) < 2:
        raise GeometryError("a spline needs a list of at least 2 knots")
    if not all(map(operator.lt, values, values[1:])):
        place = next(i for i in range(1, len(values)) if not values[i - 1] < values[i])
        raise GeometryError(
            f"knots must rise, but knot {place + 1} is {values[place]:g} "
            f"after {values[place - 1]:g}"
        )
    if not values[-1] - values[0] < np.inf:
        raise GeometryError("knots must be finite")
    return values


class KnotTable:
    """The spans of several knot vectors of one degree, numbered through."""

    def __init__(self, vectors: Sequence[KnotVector]) -> None:
        self.degree = degree = vectors[0].degree
        sizes = np.array([len(vector.values) for vector in vectors])
        values = np.fromiter(chain.from_iterable(v.values for v in vectors), float)
        counts = np.fromiter(chain.from_iterable(v.multiplicities for v in vectors), np.intp)
        self._first, self._last = np.array([vector.domain for vector in vectors]).T
        self._periodic = np.array([vector.periodic for vector in vectors])
        self._wraps = bool(self._periodic.any())
        self.pole_counts = np.array([vector.pole_count for vector in vectors])

        member = np.repeat(np.arange(len(vectors)), sizes)
        opens = np.flatnonzero((values >= self._first[member]) & (values < self._last[member]))
        self.member = member[opens]
        self.start = values[opens]
        self.per_length = 1 / (values[opens + 1] - self.start)
        self.span_counts = np.bincount(self.member)
        self.first_span = self.span_counts.cumsum() - self.span_counts
        # Complex numbers sort by real part first, which searches every vector in one call.
        self._breaks = _keys(self.member, self.start)[~is_run_start(self.member)]

        heads, ends = sizes.cumsum() - sizes, counts.cumsum()
        self._flat = np.repeat(values, counts)
        self._flat_head = ends[heads] - counts[heads]
        self._before = ends[opens] - self._flat_head[self.member]
        self._lead = np.where(self._periodic, counts[heads], degree + 1)

    def knots_round(self, spans: Indices) -> Floats:
        """Shape (2 * degree, M): the flat knots that act on each span."""
        member = self.member[spans]
        place = self._before[spans] + np.arange(-self.degree, self.degree)[:, None]
        if not self._wraps:
            return self._flat[place + self._flat_head[member]]
        count = self.pole_counts[member]
        beyond = (place < 0) | (place >= count + self._lead[member])
        turns = np.where(beyond & self._periodic[member], place // count, 0)
        knots = self._flat[place - turns * count + self._flat_head[member]]
        return knots + turns * (self._last - self._first)[member]

    def poles_of(self, spans: Indices) -> Indices:
        """Shape (degree + 1, M): the numbers, within its spline, of the poles of each span."""
        member = self.member[spans]
        poles = self._before[spans] - self._lead[member] + np.arange(self.degree + 1)[:, None]
        return poles % self.pole_counts[member] if self._wraps else poles

    def _span_at(self, index: Indices, t: Floats) -> Indices:
        if len(self.start) == len(self.span_counts):
            return index
        if len(self.span_counts) == 1:
            if len(self.start) <= FEW_SPANS and len(t) >= MANY_PARAMETERS:
                passed = (t >= self.start[1:, None]).view(np.uint8)
                return passed.sum(axis=0, dtype=np.uint8).astype(np.intp)
            return self.start[1:].searchsorted(t, side="right")
        # Each vector has one break fewer than spans, so those before it lack `index` together.
        return self._breaks.searchsorted(_keys(index, np.fmin(t, np.inf)), side="right") + index

    def _turns(self, index: Indices, t: Floats) -> tuple[Floats, Floats]:
        """The whole periods by which `t` is past the domain, and the period."""
        first, last = self._first[index], self._last[index]
        if not self._wraps:
            return np.zeros(len(t)), last - first
        outside = self._periodic[index] & ((t < first) | (t > last))
        return np.where(outside, np.floor((t - first) / (last - first)), 0.0), last - first

    def locate(self, index: Indices, t: Floats) -> tuple[Indices, Floats]:
        """For columns `t`: each one's span, and the parameters as fractions of it."""
        middle = len(t) // 2
        if self._wraps:
            turns, period = self._turns(index, t[middle])
            t = t - turns * period
        spans = self._span_at(index, t[middle])
        return spans, (t - self.start[spans]) * self.per_length[spans]

    def cuts(self, index: Indices, low: Floats, high: Floats) -> Cuts:
        """The knots in `low..high` at which the piece changes, repeated by period."""
        if not self._wraps and len(self.start) == len(self.span_counts):
            return no_cuts()
        per_turn, head = self.span_counts[index], self.first_span[index]
        ends = []
        for t in (low, high):
            turns, period = self._turns(index, t)
            ends.append(self._span_at(index, t - turns * period) - head + turns * per_turn)
        # A periodic vector's last knot belongs to its last span, but is a cut too.
        total = np.fmax(ends[1] - ends[0] + 1 + self._periodic[index], 0)
        if total.sum() > MOST_CUTS + 2 * len(index) or np.abs(ends[0]).max(initial=0) > 1e15:
            raise LimitError(f"the range crosses more than {MOST_CUTS:,} polynomial pieces")
        starts = np.where(total > 0, ends[0], 0)
        owners, numbers = ragged_range(starts.astype(np.intp), total.astype(np.intp))
        whole, spans = np.divmod(numbers, per_turn[owners])
        at = self.start[head[owners] + spans] + whole * period[owners]
        real = (at >= low[owners]) & (at <= high[owners])
        real &= (spans > 0) | self._periodic[index[owners]]
        return owners[real], at[real]


def _keys(index: Indices, t: Floats) -> np.ndarray:
    keys = np.empty(len(index), dtype=complex)
    keys.real, keys.imag = index, t
    return keys


def offsets(counts: Sequence[int]) -> Indices:
    """Where each of several joined lists begins."""
    return np.array([0, *accumulate(counts)][:-1], dtype=np.intp)
