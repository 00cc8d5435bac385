"""Merges the vertices of edges whose ends touch, on copies of the edges."""

from __future__ import annotations

import itertools
import math
from collections import defaultdict
from collections.abc import Sequence

from ..precision import CONFUSION
from ..topology import Compound, Edge, Shape, Vertex
from ..topology.kinds import FORWARD
from ..topology.records import EdgeRecord
from ..topology.shape import ShapeKey

_NEIGHBOURS = tuple(itertools.product((-1, 0, 1), repeat=3))


def with_shared_vertices(uses: Sequence[Edge]) -> list[Edge]:
    """The edges, each copied if one of its vertices gives way to another that it touches."""
    replacements: dict[ShapeKey, Vertex] = {}
    for first, *others in _touching(uses):
        reach = max((math.dist(first.point, v.point) + v.tolerance for v in others), default=0.0)
        loosest = max((vertex.tolerance for vertex in others), default=0.0)
        # Rounding apart, the vertex that stays must hold the whole sphere of each that goes.
        if reach > first.tolerance + CONFUSION / 100 or loosest > first.tolerance:
            replacements[first.key] = Vertex(first.point, reach)
        replacements |= {vertex.key: replacements.get(first.key, first) for vertex in others}
    copies = {use.key: _with_vertices(use, replacements) for use in uses}
    return [copies[use.key].oriented(use.orientation) for use in uses]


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


def _with_vertices(edge: Edge, replacements: dict[ShapeKey, Vertex]) -> Edge:
    """The edge itself, or a copy on the same curves where one of its vertices is replaced."""
    old = edge.oriented(FORWARD).children
    if not any(vertex.key in replacements for vertex in old):
        return edge
    children = []
    for vertex in old:
        new = replacements.get(vertex.key, vertex)
        place = new.location.relative_to(edge.location)
        children.append(Shape.of(new.record, place, vertex.orientation))
    record = edge.record
    flags = record.same_parameter, record.same_range, record.degenerated
    copy = EdgeRecord(tuple(children), record.tolerance, record.representations, *flags)
    return Shape.of(copy, edge.location)
