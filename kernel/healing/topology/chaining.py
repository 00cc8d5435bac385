"""Puts edges end to end. They are given by number, and their vertices by any key."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Hashable, Iterator, Mapping, Sequence

from ...topology.table import ShapeTable

Link = tuple[int, bool]
"""An edge of a chain, and whether the chain runs against it."""


def edges_at_vertices(table: ShapeTable) -> list[list[int]]:
    """For each vertex, the edges that end there. A closed edge comes twice."""
    found: list[list[int]] = [[] for _ in table.vertex_numbers]
    for edge, ends in enumerate(table.edge_vertices):
        for vertex in ends:
            found[vertex].append(edge)
    return found


def cycles(following: Mapping[int, int]) -> Iterator[list[int]]:
    """The loops that are formed where each edge's successor is known."""
    left = dict(following)
    for number in following:
        cycle = []
        while number in left:
            cycle.append(number)
            number = left.pop(number)
        if cycle:
            yield cycle


def chains(
    ends: Mapping[int, Sequence[Hashable]], joints: Container[Hashable] | None = None
) -> Iterator[list[Link]]:
    """Edges that follow one another with no fork, whichever way each runs.

    `ends` has the start and the end of each. With `joints`, a chain passes no other vertex.

    >>> list(chains({0: "ab", 1: "cb", 2: "da", 3: "xy"}))
    [[(2, False), (0, False), (1, True)], [(3, False)]]
    """
    meeting, left = defaultdict(list), dict(ends)
    for number, pair in ends.items():
        for vertex in pair:
            meeting[vertex].append(number)

    def onward(vertex: Hashable) -> Iterator[Link]:
        while len(met := meeting[vertex]) == 2 and (joints is None or vertex in joints):
            if (number := next((n for n in met if n in left), None)) is None:
                return
            start, end = left.pop(number)
            yield number, start != vertex
            vertex = end if start == vertex else start

    for number in ends:
        if number in left:
            start, end = left.pop(number)
            ahead, behind = list(onward(end)), list(onward(start))
            yield [*((n, not against) for n, against in behind[::-1]), (number, False), *ahead]
