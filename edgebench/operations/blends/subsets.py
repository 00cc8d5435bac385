"""The most edges that work together at full size."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from itertools import combinations

Group = tuple[str, ...]
"""The asked edges of one tangent chain."""

EVERY_CHOICE = 5
"""Up to this many groups, every choice among them is tried: that is at most 30 trials."""


def most_edges(
    groups: Sequence[Group], suspects: Collection[str], works: Callable[[set[str]], bool]
) -> set[str]:
    """The edges of as many groups as work together, given that all together do not.

    Among many groups, the result is one to which no other can be added. Those with `suspects` are
    the first to be left out.

    >>> sorted(most_edges([("a",), ("b",), ("c",)], [], lambda edges: "b" not in edges))
    ['a', 'c']
    """
    ordered = sorted(groups, key=lambda group: any(edge in suspects for edge in group))
    if len(ordered) <= EVERY_CHOICE:
        choices = (
            {edge for group in chosen for edge in group}
            for count in range(len(ordered) - 1, 0, -1)
            for chosen in combinations(ordered, count)
        )
        return next(filter(works, sorted(choices, key=len, reverse=True)), set())
    kept: set[str] = set()

    def add(some: Sequence[Group]) -> None:
        edges = {edge for group in some for edge in group}
        if edges and works(kept | edges):
            kept.update(edges)
        elif len(some) > 1:
            add(some[: len(some) // 2])
            add(some[len(some) // 2 :])

    clear = sum(not any(edge in suspects for edge in group) for group in ordered)
    add(ordered[:clear])
    add(ordered[clear:])
    # An edge that failed at a corner may work now that its neighbours there are blended.
    for group in ordered if kept else ():
        if group[0] not in kept:
            add([group])
    return kept
