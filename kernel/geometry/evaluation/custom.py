"""Evaluates a caller's own curve or surface class, through its public methods (`Adaptor3d`)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import product
from math import factorial
from typing import Any

import numpy as np

from ...arrays import Floats, Indices, as_floats
from ...errors import GeometryError
from ...precision import INFINITE
from .batch import Cuts, Stack, defines, join_cuts
from .leibniz import terms

NODES = 9
"""The points, along each parameter, of the polynomial from which derivatives are estimated."""

STEPS = 0.1 / 2.0 ** np.arange(17)
"""The distances between those points that are tried, as shares of the parameter's range."""

INSET = 1e-13
"""The share of a column by which its ends move inwards, to stay on the middle's piece."""


class CustomStack(Stack):
    def __init__(self, members: Sequence[Any]) -> None:
        self._members = members
        self._sources = [_source(member) for member in members]

    def evaluate(self, index: Indices, at: Sequence[Floats], order: int) -> Floats:
        rows, size = len(terms(order, len(at))), self._members[0].dimension
        found = np.empty((rows, size, *at[0].shape))
        if self._members[0].piecewise:
            at = [t + INSET * (t[len(t) // 2] - t) for t in at]
        for number in np.unique(index).tolist():
            own = index == number
            values = self._sources[number]([t[:, own].ravel() for t in at], order)
            found[..., own] = values.swapaxes(1, 2).reshape(rows, size, len(at[0]), -1)
        return found

    def cuts(self, index: Indices, low: Floats, high: Floats, direction: int) -> Cuts:
        parts = []
        for place, number in enumerate(index.tolist() if self._members[0].piecewise else ()):
            at = _breaks(self._members[number], direction, low[place], high[place])
            parts.append((np.full(len(at), place), at))
        return join_cuts(parts)


def _breaks(member: Any, direction: int, low: float, high: float) -> Floats:
    """Those strictly within a range."""
    which = [direction] if hasattr(member, "periods") else []
    at = as_floats(member.breaks(*which, low, high), f"{type(member).__name__}.breaks")
    return at[(low < at) & (at < high)]


def _source(member: Any) -> Callable[[Sequence[Floats], int], Floats]:
    """From flat parameters and an order to the derivatives, of shape (terms, N, coordinates)."""
    if defines(member, "derivatives"):
        return lambda at, order: _call(
            member, "derivatives", at, order, rows=[len(terms(order, len(at)))]
        )
    if not defines(member, "value"):
        raise GeometryError(f"{type(member).__name__} must define `value` or `derivatives`")
    if defines(member, "derivative"):
        return partial(_one_by_one, member)
    return _Differences(member)


def _call(
    member: Any, method: str, at: Sequence[Floats], *more: int, rows: Sequence[int] = ()
) -> Floats:
    name, wanted = f"{type(member).__name__}.{method}", (*rows, len(at[0]), member.dimension)
    try:
        found = as_floats(getattr(member, method)(*at, *more), f"the result of {name}")
    except (TypeError, ValueError) as error:
        raise GeometryError(
            f"{name} must take arrays of parameters, but raised: {error}"
        ) from error
    if found.shape != wanted:
        raise GeometryError(
            f"{name} gave the shape {found.shape} for {len(at[0])} parameters; with a `dimension` "
            f"of {member.dimension} it must give {wanted}"
        )
    return found


def _one_by_one(member: Any, at: Sequence[Floats], order: int) -> Floats:
    rest = [_call(member, "derivative", at, *term[: len(at)]) for term in terms(order, len(at))[1:]]
    return np.array([_call(member, "value", at), *rest])


class _Differences:
    """Derivatives from `value` alone: those of a polynomial through points of the same piece."""

    def __init__(self, member: Any) -> None:
        self._member, ranges = member, np.reshape(member.domain, (-1, 2)).tolist()
        self._breaks = [
            np.r_[low, _breaks(member, axis, low, high) if member.piecewise else [], high]
            for axis, (low, high) in enumerate(ranges)
        ]
        spans = np.diff(ranges)[:, 0]
        sizes = np.where(spans < INFINITE / 4, spans, 10.0)
        low, high = np.transpose(ranges)
        starts = np.clip(-5.0, low, high - sizes)
        at = list(starts[:, None] + sizes[:, None] * np.linspace(0.03, 0.96, 12))
        # The best step is the one at which halving it changes the slopes least.
        slopes = np.array([self._estimate(at, 1, step * sizes)[1:] for step in STEPS])
        changes = np.nan_to_num(np.abs(np.diff(slopes, axis=0)).max(axis=(2, 3)), nan=np.inf)
        self._steps = STEPS[changes.argmin(axis=0)] * sizes

    def __call__(self, at: Sequence[Floats], order: int) -> Floats:
        if order >= NODES:
            name = type(self._member).__name__
            raise GeometryError(f"{name} must define `derivatives` to give those of order {order}")
        points = _call(self._member, "value", at)[None]
        return np.vstack([points, self._estimate(at, order, self._steps)[1:]]) if order else points

    def _estimate(self, at: Sequence[Floats], order: int, steps: Floats) -> Floats:
        nodes, weights = [], []
        for t, breaks, longest in zip(at, self._breaks, steps, strict=True):
            piece = breaks[1:-1].searchsorted(t, side="right")
            low, high = np.minimum(breaks[piece], t), np.maximum(breaks[piece + 1], t)
            step = np.minimum(longest, (high - low) / NODES)
            # As many nodes before `t` as after it, unless an end of the piece is in the way.
            before = np.clip(
                NODES // 2, NODES - 1 - np.floor((high - t) / step), np.floor((t - low) / step)
            )
            before = np.nan_to_num(before).clip(0, NODES - 1).astype(np.intp)
            nodes.append(t + step * (np.arange(NODES)[:, None] - before))
            weights.append([_weights()[before, k].T / step**k for k in range(order + 1)])
        grid = [np.ravel(axis) for axis in zip(*product(*nodes), strict=True)]
        values = _call(self._member, "value", grid).reshape(*[NODES] * len(at), len(at[0]), -1)
        rule = "inc,in->nc" if len(at) == 1 else "ijnc,in,jn->nc"
        return np.array(
            [
                np.einsum(rule, values, *(own[k] for own, k in zip(weights, term, strict=False)))
                for term in terms(order, len(at))
            ]
        )


@cache
def _weights() -> Floats:
    """By the node at which it is taken, the order and the node: the weights of a derivative."""
    table = np.empty((NODES, NODES, NODES))
    for here, node in np.ndindex(NODES, NODES):
        others = np.delete(np.arange(NODES), node)
        powers = np.poly(others - here)[::-1] / np.prod(node - others)
        table[here, :, node] = powers * [factorial(k) for k in range(NODES)]
    return table
