"""Ends of open wires and loose edges that nearly meet, as in a sketch that was meant to close."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple

from ....geometry.vectors import Vector
from ....precision import CONFUSION
from ....topology.kinds import INTERNAL
from ...findings import Finding
from ...indexed_model import IndexedModel
from ...measurements import Measurements
from ...rules import WARNING, rule
from ...thresholds import Thresholds
from ...vertex_gaps import vertex_point

ENDS_NEARLY_MEET = rule(
    "ends-nearly-meet",
    WARNING,
    "Ends nearly meet",
    "{edge} ends at {vertex}, {value} short of the end of {detail}, so the outline is open there.",
    "If they should meet, join them: in a sketch, with a coincident constraint.",
    subject="vertex",
)

SHARE_OF_EDGE = 0.1
"""A gap that is more than this share of the longer of its two edges was drawn on purpose."""

MOST_IN_A_CELL = 16
"""Among more ends than this in one spot, the first ones stand for all."""


class _End(NamedTuple):
    vertex: int
    edge: int
    point: Vector
    tolerance: float
    length: float


def check_open_ends(
    model: IndexedModel, _: Measurements, thresholds: Thresholds
) -> Iterator[Finding]:
    reach = thresholds.open_gap
    ends = _free_ends(model) if reach > CONFUSION else []
    nearest = _nearest(ends, reach)
    joined = {
        end for end, (gap, other) in nearest.items() if gap <= end.tolerance + other.tolerance
    }
    if joined:
        nearest = _nearest([end for end in ends if end not in joined], reach)
    told: set[_End] = set()
    for end, (gap, other) in nearest.items():
        if end not in told and gap <= SHARE_OF_EDGE * max(end.length, other.length):
            told.add(other)
            detail = "itself" if other.edge == end.edge else f"Edge{other.edge + 1}"
            place = f"Vertex{end.vertex + 1}", None, end.point, detail
            yield Finding(ENDS_NEARLY_MEET, f"Edge{end.edge + 1}", gap, reach, None, *place)


def _free_ends(model: IndexedModel) -> list[_End]:
    """The vertices at which just one edge ends, and that edge is on no face."""
    loose = [(number, placed) for number, placed in enumerate(model.edges) if not placed.uses]
    if not loose:
        return []
    counts = Counter(vertex for placed in model.edges for vertex in placed.vertices)
    ends = []
    vertex: Any
    for number, placed in loose:
        length = (placed.edge_data.length or 0.0) * placed.edge.location.scale
        for name, vertex in zip(placed.vertices, placed.edge_data.record.children, strict=True):
            if counts[name] == 1 and vertex.orientation < INTERNAL:
                point = placed.in_world(vertex_point(vertex))
                tolerance = max(vertex.record.tolerance, CONFUSION)
                if math.isfinite(sum(point) / CONFUSION):
                    ends.append(_End(name, number, point, tolerance, length))
    return ends


def _nearest(ends: list[_End], reach: float) -> dict[_End, tuple[float, _End]]:
    """For each end that has another within `reach`, the nearest. They are sorted into a grid."""
    cells: dict[tuple[int, ...], list[_End]] = defaultdict(list)
    for end in ends:
        cells[tuple([math.floor(x / (2 * reach)) for x in end.point])].append(end)
    found = {}
    for end in ends:
        lows = [math.floor(x / (2 * reach) - 0.5) for x in end.point]
        near = [
            (math.dist(end.point, other.point), other)
            for cell in product(*[(low, low + 1) for low in lows])
            for other in cells.get(cell, [])[:MOST_IN_A_CELL]
            if other is not end
        ]
        if near and min(near)[0] <= reach:
            found[end] = min(near)
    return found
