"""The one evaluator: many curves or surfaces, at many parameters, in a few array passes.

Parameters come as *columns*: arrays of shape (K, M), with `index` of shape (M,) naming the member
that each column belongs to. A whole column is evaluated on one polynomial piece, the one that
holds its middle row. So a piece's coefficients are fetched once for K points, and the column
(start, middle, end) gives one-sided derivatives at a piece's ends. With K = 1 every point finds
its own piece. Results have the shape (terms, coordinates, K, M), terms as in `leibniz.terms`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Hashable, Sequence
from functools import cache, cached_property
from itertools import accumulate, chain, compress, count
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import (
    Floats,
    Indices,
    Mask,
    as_floats,
    broadcast_uv,
    concatenated,
    ragged_range,
    truths,
)
from ...bulk import chunks
from ...errors import GeometryError
from .leibniz import affine_image, terms

CHUNK_POINTS = 16384
"""Points evaluated at a time: enough to hide numpy's call cost, few enough to stay in cache."""

CHUNK_COEFFICIENTS = 1 << 18
"""Coefficients fetched at a time, which bounds the memory that high degrees take."""

Cuts = tuple[Indices, Floats]
"""Parameters where the polynomial piece changes, each with the position of the range it is in."""


def no_cuts() -> Cuts:
    return np.empty(0, dtype=np.intp), np.empty(0)


def join_cuts(parts: Sequence[Cuts]) -> Cuts:
    owners, at = concatenated(parts) if parts else no_cuts()
    return owners, at


class Stack(ABC):
    """The numbers of several members of one kind, side by side in arrays."""

    coefficients = 1
    """How many numbers one column fetches."""

    abrupt: Mask | None = None
    """The members that may change abruptly inside a piece, if the kind has such."""

    @abstractmethod
    def __init__(self, members: Sequence[Any]) -> None: ...

    @abstractmethod
    def evaluate(self, index: Indices, at: Sequence[Floats], order: int) -> Floats:
        """The derivatives at columns `at`: one array for a curve, u and v for a surface."""

    def cuts(self, index: Indices, low: Floats, high: Floats, direction: int) -> Cuts:
        """The piece changes within closed ranges of one parameter. Smooth kinds have none."""
        return no_cuts()

    def halvings(self, index: Indices, at: Sequence[Floats]) -> Indices:
        """How far each column, at Chebyshev nodes, is worth halving: see `divisors`."""
        return np.zeros(len(index), dtype=np.intp)

    def mapped(self, index: Indices, matrices: Floats) -> Stack:
        """The images of the members named, each under its matrix, as in `affine_image`."""
        return _Mapped((self, index, matrices))

    def joined(self, other: Stack) -> tuple[Stack, int] | None:
        """One stack of both, and where those of `other` begin; None if there can be none."""
        return None


class _Mapped(Stack):
    def __init__(self, members: tuple[Stack, Indices, Floats]) -> None:
        self._stack, self._index, self._matrices = members
        self.coefficients = self._stack.coefficients
        self.abrupt = None if self._stack.abrupt is None else self._stack.abrupt[self._index]

    def evaluate(self, index: Indices, at: Sequence[Floats], order: int) -> Floats:
        derivatives = self._stack.evaluate(self._index[index], at, order)
        return affine_image(self._matrices.take(index, -1), derivatives)

    def cuts(self, index: Indices, low: Floats, high: Floats, direction: int) -> Cuts:
        return self._stack.cuts(self._index[index], low, high, direction)

    def halvings(self, index: Indices, at: Sequence[Floats]) -> Indices:
        return self._stack.halvings(self._index[index], at)


class Geometry:
    """What curves and surfaces share. They are immutable, and compared by identity."""

    __slots__ = ("_batch",)
    kind: str
    """The kind in plain words, such as "circle" or "bspline"."""
    dimension: int
    """The coordinates of a point: 2 or 3."""
    _batch: Batch

    @property
    def nominal_degree(self) -> int:
        """The polynomial degree, or that of a polynomial that turns as often."""
        return 2

    @property
    def piecewise(self) -> bool:
        """Whether it may consist of several polynomial pieces."""
        return defines(self, "breaks")

    @property
    def untrimmed(self) -> Geometry:
        """The geometry without its trimming, which has the same points at the same parameters."""
        return self

    def _stacking(self) -> tuple[type[Stack], Hashable]:
        """The stack that evaluates this kind, and what else its members must have in common."""
        from .custom import CustomStack

        return CustomStack, (self.dimension, self.piecewise)

    @property
    def batch(self) -> Batch:
        """A batch of this one member."""
        try:
            return self._batch
        except AttributeError:
            self._batch = Batch([self])
            return self._batch

    def _derivatives(self, at: Sequence[ArrayLike], order: int) -> Floats:
        """Shape (terms, ..., coordinates), for parameters of any shapes that broadcast."""
        if not isinstance(order, int | np.integer) or order < 0:
            raise GeometryError(f"the order of a derivative is 0, 1, 2, ..., not {order!r}")
        arrays = [as_floats(parameter, "parameters") for parameter in at]
        if len(arrays) == 2 and arrays[0].shape != arrays[1].shape:
            arrays = broadcast_uv(*arrays)
        index = np.zeros(arrays[0].size, dtype=np.intp)
        found = self.batch.evaluate(index, [a.reshape(1, -1) for a in arrays], int(order))[:, :, 0]
        return found.transpose(0, 2, 1).reshape(len(found), *arrays[0].shape, self.dimension)


class Batch:
    """Curves, or surfaces, of one dimension and any kinds. Repeated members are stored once."""

    def __init__(self, members: Sequence[Geometry]) -> None:
        self.dimension = members[0].dimension if members else 3
        groups: dict[tuple[type[Stack], Hashable], list[Geometry]] = defaultdict(list)
        for member in dict.fromkeys(members):
            groups[member._stacking()].append(member)
        with np.errstate(all="ignore"):
            self._stacks = [key[0]([m.untrimmed for m in group]) for key, group in groups.items()]
        self._distinct = list(chain.from_iterable(groups.values()))
        numbers = dict(zip(self._distinct, count()))
        self._listed = listed = np.fromiter(
            map(numbers.__getitem__, members), np.intp, len(members)
        )
        sizes = np.array([len(group) for group in groups.values()], dtype=np.intp)
        group, place = ragged_range(sizes * 0, sizes)
        self._group = group.astype(np.int16)[listed]  # 16 bits sort by radix
        self._place = place[listed]

    def _like(self, group: Any, place: Indices, listed: Indices) -> Batch:
        batch = Batch.__new__(Batch)
        batch.dimension, batch._stacks, batch._distinct = (
            self.dimension,
            self._stacks,
            self._distinct,
        )
        batch._group, batch._place, batch._listed = group, place, listed
        return batch

    def select(self, index: Indices) -> Batch:
        """The batch of the members named. It shares this one's tables."""
        return self._like(self._group[index], self._place[index], self._listed[index])

    def mapped(self, matrices: Floats) -> Batch:
        """Each member under its matrix, of shape (new, old coordinates + 1, members)."""
        batch = self._like(self._group.copy(), self._place.copy(), self._listed)
        batch.dimension, batch._stacks = len(matrices), []
        for stack, some in self._by_stack(np.arange(len(self._group))):
            batch._group[some], batch._place[some] = len(batch._stacks), np.arange(len(some))
            batch._stacks.append(stack.mapped(self._place[some], matrices.take(some, -1)))
        return batch

    def joined(self, other: Batch) -> Batch:
        """The members of this batch, and then those of `other`."""
        if not (self._stacks and other._stacks):
            return self if self._stacks else other
        stacks, moves = list(self._stacks), []
        for theirs in other._stacks:
            for number, own in enumerate(stacks):
                if both := own.joined(theirs):
                    stacks[number] = both[0]
                    moves.append((number, both[1]))
                    break
            else:
                moves.append((len(stacks), 0))
                stacks.append(theirs)
        group, shift = np.array(moves).T[:, other._group]
        batch = self._like(
            np.concatenate([self._group, group.astype(np.int16)]),
            np.concatenate([self._place, other._place + shift]),
            np.concatenate([self._listed, other._listed + len(self._distinct)]),
        )
        batch._stacks, batch._distinct = stacks, self._distinct + other._distinct
        return batch

    @cached_property
    def degrees(self) -> Indices:
        """Each member's `nominal_degree`."""
        return np.array([m.nominal_degree for m in self._distinct], dtype=np.intp)[self._listed]

    @cached_property
    def piecewise(self) -> Mask:
        return truths([m.piecewise for m in self._distinct])[self._listed]

    @cached_property
    def straight(self) -> Mask:
        """The lines and planes."""
        flags = [m.untrimmed.kind in ("line", "plane") for m in self._distinct]
        return truths(flags)[self._listed] & (self.degrees == 1)

    @property
    def plain(self) -> bool:
        """Whether no kind that it holds has pieces, or may change abruptly."""
        return all(type(s).cuts is Stack.cuts and s.abrupt is None for s in self._stacks)

    def _by_stack(self, index: Indices) -> list[tuple[Stack, Indices]]:
        group = self._group[index]
        order = group.argsort(kind="stable")
        ends = list(accumulate(np.bincount(group).tolist()))
        return [
            (stack, order[start:end])
            for stack, start, end in zip(self._stacks, [0, *ends], ends, strict=False)
            if end > start
        ]

    def evaluate(self, index: Indices, at: Sequence[Floats], order: int = 0) -> Floats:
        """The derivatives, of shape (terms, coordinates, K, M), at columns `at` of shape (K, M)."""
        rows, total = at[0].shape
        places, stacks = self._place[index], self._stacks
        group = self._group[index]
        sizes = np.bincount(group).tolist() if len(stacks) > 1 else [total]
        with np.errstate(all="ignore"):
            if total and sizes[-1] == total <= _step(stack := stacks[len(sizes) - 1], rows):
                return stack.evaluate(places, at, order)
            # Sorted by stack, each takes slices, which are much quicker to fill than columns.
            if mixed := total and sizes[-1] < total:
                by_stack = group.argsort(kind="stable")
                places, at = places[by_stack], [parameter.take(by_stack, 1) for parameter in at]
            derivatives = np.empty((len(terms(order, len(at))), self.dimension, rows, total))
            end = 0
            for stack, size in compress(zip(stacks, sizes, strict=False), sizes):
                start, end, step = end, end + size, _step(stack, rows)
                for first in range(start, end, step):
                    some = slice(first, min(first + step, end))
                    derivatives[..., some] = stack.evaluate(
                        places[some], [parameter[:, some] for parameter in at], order
                    )
        if not mixed:
            return derivatives
        back = np.empty_like(by_stack)
        back[by_stack] = np.arange(total)
        return derivatives.take(back, -1)

    def points(self, index: Indices, *at: Floats) -> Floats:
        """Shape (coordinates, M): one point of each member named, at parameters of shape (M,)."""
        return self.evaluate(index, [parameter[None] for parameter in at])[0, :, 0]

    def cuts(self, index: Indices, low: Floats, high: Floats, direction: int = 0) -> Cuts:
        """Where each member changes piece within `low..high`, in no order and maybe repeated."""
        if self.plain:
            return no_cuts()
        parts = []
        with np.errstate(all="ignore"):
            for stack, some in self._by_stack(index):
                if type(stack).cuts is not Stack.cuts:
                    place = self._place[index[some]]
                    owners, at = stack.cuts(place, low[some], high[some], direction)
                    parts.append((some[owners], at))
        return join_cuts(parts)

    @cached_property
    def abrupt(self) -> Mask:
        """The members that may change abruptly inside a piece."""
        found = np.zeros(len(self._group), dtype=bool)
        for number, stack in enumerate(self._stacks):
            if stack.abrupt is not None and stack.abrupt.any():
                some = self._group == number
                found[some] = stack.abrupt[self._place[some]]
        return found

    def halvings(self, index: Indices, at: Sequence[Floats]) -> Indices:
        """How far each column, at Chebyshev nodes, is worth halving: see `divisors`."""
        found = np.zeros(len(index), dtype=np.intp)
        some = self.abrupt[index].nonzero()[0]
        with np.errstate(all="ignore"):
            for stack, own in self._by_stack(index[some]):
                for columns in chunks(some[own], _step(stack, len(at[0]))):
                    found[columns] = stack.halvings(
                        self._place[index[columns]], [parameter[:, columns] for parameter in at]
                    )
        return found


def defines(member: Geometry, method: str) -> bool:
    """Whether a class has that method of its own, and not from `Curve` or `Surface`."""
    return _defines(type(member), method)  # type: ignore[arg-type]


@cache
def _defines(kind: type, method: str) -> bool:
    return Geometry not in next(base for base in kind.__mro__ if method in vars(base)).__bases__


def _step(stack: Stack, rows: int) -> int:
    return max(1, min(CHUNK_POINTS // rows, CHUNK_COEFFICIENTS // stack.coefficients))
