"""Merges the vertices of edges whose ends touch, on copies of the edges."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Sequence

from ..precision import CONFUSION
from ..topology import Compound, Edge, Reshape, Vertex

_NEIGHBOURS = tuple(itertools.product((-1, 0, 1), repeat=3))


def with_shared_vertices(uses: Sequence[Edge]) -> list[Edge]:
    """The edges, each copied if one of its vertices is merged with another that it touches."""
    edits = Reshape()
    for first, *others in _touching(uses):
        reach = max((math.dist(first.point, v.point) + v.tolerance for v in others), default=0.0)
        loosest = max((vertex.tolerance for vertex in others), default=0.0)
        # Rounding apart, the vertex that stays must hold the whole sphere of each that goes.
        if reach > first.tolerance + CONFUSION / 100 or loosest > first.tolerance:
            first, others = Vertex(first.point, reach), [first, *others]
        for vertex in others:
            edits.replace(vertex, first)
    return list(edits.apply(Compound(uses)).after.children)  # type: ignore[arg-type]


def _touching(uses: Sequence[Edge]) -> list[list[Vertex]]:
    """The vertices in groups that touch the group's first. An edge's two ends stay apart."""
    vertices = Compound(uses).vertices
    joined = {frozenset(vertex.key for vertex in use.vertices) for use in uses}
    size = 2 * max((vertex.tolerance for vertex in vertices), default=CONFUSION)
    cells: defaultdict[tuple[int, ...], list[list[Vertex]]] = defaultdict(list)
    for vertex in vertices:
        point = vertex.point
        x, y, z = (math.floor(coordinate / size) for coordinate in point)
        nearby = (
            group for i, j, k in _NEIGHBOURS for group in cells.get((x + i, y + j, z + k), ())
        )
        for group in nearby:
            touches = math.dist(point, group[0].point) <= vertex.tolerance + group[0].tolerance
            if touches and not any({vertex.key, other.key} in joined for other in group):
                group.append(vertex)
                break
        else:
            cells[x, y, z].append([vertex])
    return [group for groups in cells.values() for group in groups]
