"""The extreme distances between two sets of cells."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Mask, concatenated
from ...errors import LimitError
from ...precision import CONFUSION
from .bounding_volumes import children, pair_bounds
from .cells import Cells
from .distance_function import Separation
from .minimisation import Boxes
from .nearest import minima_in_boxes
from .stationary_points import SAME_DISTANCE, Extreme, Places, extremes

PAIRS_AT_A_TIME = 4096

FIRST_PAIRS = 32
"""The likeliest pairs are searched first, and what they give rules out most others."""

MOST_RETRIED = 256
"""Weak minima sought again from the corners, in one pass. More are a stretch, and show as one."""

MOST_PAIRS = 50_000_000
"""About a minute's work."""


class Goal(NamedTuple):
    sign: float
    """1 for minima, -1 for maxima."""
    every: bool
    """Whether local extremes count too, and not only the best."""
    within: float = np.inf
    """What `sign` times the distance must not exceed."""
    wanted: Callable[[Floats], Mask] | None = None
    """Tells which parameters are preferred to stand for a stretch of equal distances."""
    allowed: Callable[[Indices, Indices, Floats], Mask] | None = None
    """Tells which places count, from the members on each side and the parameters."""


class Minima(NamedTuple):
    """What was found in pairs of cells, one a column. Many may be the same place."""

    ones: Indices
    others: Indices
    at: Floats
    values: Floats
    """The distance, times the goal's sign."""


def search_pairs(first: Cells, second: Cells, goal: Goal) -> list[Extreme]:
    """Best first. Empty if nothing is within the goal."""
    ones, others, at, _ = pair_minima(first, second, goal)
    if not len(ones):
        return []
    both = zip(first.surroundings(ones), second.surroundings(others), strict=True)
    surroundings: list[Any] = [np.vstack(pair) for pair in both]
    places = Places(Separation(first.side(ones), second.side(others)), at, *surroundings)
    return extremes(places, "minimum" if goal.sign > 0 else "maximum", goal.wanted)


def pair_minima(first: Cells, second: Cells, goal: Goal) -> Minima:
    """The best places of each pair of cells, as far as they are within the goal."""
    none = np.empty(0, dtype=np.intp)
    found = [Minima(none, none, np.empty((first.variables + second.variables, 0)), np.empty(0))]
    pairs = list(_pairs(first, second, goal))
    if not pairs:
        return found[0]
    ones, others, bounds = concatenated(pairs)
    order = np.argsort(bounds, kind="stable")
    within = goal.within
    lead = PAIRS_AT_A_TIME if goal.every else FIRST_PAIRS
    for some in np.split(order, np.arange(lead, len(order), PAIRS_AT_A_TIME)):
        some = some[bounds[some] <= within + CONFUSION]
        if not len(some):
            break
        separation = Separation(first.side(ones[some]), second.side(others[some]))
        sides = first.boxes.select(ones[some]), second.boxes.select(others[some])
        boxes = Boxes(*map(np.vstack, zip(*sides, strict=True)))
        which, at = minima_in_boxes(separation, boxes, goal.sign, MOST_RETRIED)
        values = goal.sign * separation.select(which).distances(at)
        one, other = ones[some[which]], others[some[which]]
        kept = np.flatnonzero(values <= within + CONFUSION)
        if goal.allowed:
            members = first.members[one[kept]], second.members[other[kept]]
            kept = kept[goal.allowed(*members, at[:, kept])]
        found.append(Minima(one[kept], other[kept], at[:, kept], values[kept]))
        if not goal.every:
            within = np.fmin.reduce(values[kept], initial=within)
    joined = Minima(*concatenated(found))
    kept = np.flatnonzero(joined.values <= within + SAME_DISTANCE + 1e-14 * abs(within))
    return Minima._make(array[..., kept] for array in joined)


def _pairs(first: Cells, second: Cells, goal: Goal) -> Iterator[tuple[Indices, Indices, Floats]]:
    """The pairs of cells that boxes and tangents do not rule out, with a bound for each."""
    trees, within, work = (first.tree, second.tree), goal.within, 0
    root = np.zeros(1, dtype=np.intp)
    pending = [(0, [root, root])]
    while pending:
        depth, nodes = pending.pop()
        for side, tree in enumerate(trees):
            if depth < len(tree):
                parents, below = children(nodes[side], tree[depth])
                nodes = [below, nodes[1][parents]] if side == 0 else [nodes[0][parents], below]
        if (work := work + len(nodes[0])) > MOST_PAIRS:
            raise LimitError(
                f"more than {MOST_PAIRS:,} pairs of pieces would have to be compared; "
                "trim the shapes, or ask only for the nearest points"
            )
        volumes = [
            tree[min(depth, len(tree) - 1)].select(own)
            for tree, own in zip(trees, nodes, strict=True)
        ]
        bounds, sampled = pair_bounds(volumes[0], volumes[1], goal.sign)
        if not goal.every and not goal.allowed:
            within = min(within, sampled.min())
        kept = np.flatnonzero(bounds <= within + CONFUSION)
        if depth + 1 < max(map(len, trees)):
            kept = kept[np.argsort(-bounds[kept])]
            parts = np.array_split(kept, len(kept) // (PAIRS_AT_A_TIME // 2) + 1)
            pending += [(depth + 1, [own[part] for own in nodes]) for part in parts if len(part)]
            continue
        if goal.sign > 0:
            kept = kept[first.may_rest(nodes[0][kept], volumes[1].select(kept))]
            kept = kept[second.may_rest(nodes[1][kept], volumes[0].select(kept))]
        yield nodes[0][kept], nodes[1][kept], bounds[kept]
