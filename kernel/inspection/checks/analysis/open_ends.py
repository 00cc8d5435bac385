"""Ends of open wires and loose edges that nearly meet, as in a sketch that was meant to close."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import numpy as np

from ....arrays import Floats, Indices, concatenated, lengths, ragged_range, run_starts
from ....precision import CONFUSION
from ....topology.kinds import INTERNAL
from ...findings import Finding
from ...indexed_model import IndexedModel
from ...measurements import Measurements
from ...rules import WARNING, rule
from ...thresholds import Thresholds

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


_STRIDES = np.array([0x2545F4914F6CDD1D, 0x1E3779B97F4A7C15, 1])
"""A cell's key is its three numbers times these, modulo 2**64."""

_BLOCK = np.array(list(product((0, 1), repeat=3))) @ _STRIDES
"""From the key of a cell to those of the block of eight that it begins."""


def check_open_ends(
    model: IndexedModel, _: Measurements, thresholds: Thresholds
) -> Iterator[Finding]:
    reach, table = thresholds.open_gap, model.table
    if reach <= CONFUSION or model.on_face.all():
        return
    edges, vertices, points = _free_ends(model)
    tolerances = model.vertex_tolerances()[table.vertex_columns.record[vertices]].clip(CONFUSION)
    ends, others, gaps = _nearest(points, reach)
    if len(joined := ends[gaps <= tolerances[ends] + tolerances[others]]):
        left = np.delete(np.arange(len(edges)), joined)
        edges, vertices, points = edges[left], vertices[left], points[:, left]
        ends, others, gaps = _nearest(points, reach)
    sizes = np.fmax(model.lengths[model.record[edges]], 0.0) * model.scale[edges]
    near = gaps <= SHARE_OF_EDGE * np.maximum(sizes[ends], sizes[others])
    told: set[int] = set()
    for end, other, gap in zip(*(c[near].tolist() for c in (ends, others, gaps)), strict=True):
        if end not in told:
            told.add(other)
            detail = "itself" if edges[other] == edges[end] else f"Edge{edges[other] + 1}"
            place = f"Vertex{vertices[end] + 1}", None, tuple(points[:, end].tolist()), detail
            yield Finding(ENDS_NEARLY_MEET, f"Edge{edges[end] + 1}", gap, reach, None, *place)


def _free_ends(model: IndexedModel) -> tuple[Indices, Indices, Floats]:
    """The edges on no face, the vertices at which just one of them ends, and their points."""
    table = model.table
    edges, rows, vertices = table.ends
    bounding = table.edge_columns.table.children.shapes.orientation[rows] < INTERNAL
    free = ~model.on_face[edges] & bounding & (np.bincount(vertices)[vertices] == 1)
    edges, rows, vertices = table.ends[:, free]
    points = model.in_world(edges, model.vertex_gaps.points.take(rows, axis=1))
    finite = np.isfinite(points.sum(axis=0) / CONFUSION)
    return edges[finite], vertices[finite], points[:, finite]


def _nearest(points: Floats, reach: float) -> tuple[Indices, Indices, Floats]:
    """The points that have another within `reach`, the nearest of those, and how far it is.

    They are sorted into a grid.
    """
    scaled = points / (2 * reach)
    cells, blocks = (_STRIDES @ np.floor(x).astype(np.int64) for x in (scaled, scaled - 0.5))
    by_cell, by_block = cells.argsort(kind="stable"), blocks.argsort()
    cells, blocks = cells[by_cell], blocks[by_block]
    heads = run_starts(cells)
    sizes, cells = np.minimum(np.diff(heads, append=len(cells)), MOST_IN_A_CELL), cells[heads]
    found = []
    for step in _BLOCK:
        cell = np.minimum(cells.searchsorted(blocks + step), len(cells) - 1)
        asking = (cells[cell] == blocks + step).nonzero()[0]
        which, places = ragged_range(heads[cell[asking]], sizes[cell[asking]])
        found.append((by_block[asking[which]], by_cell[places]))
    ends, others = concatenated(found)
    gaps = lengths(points.take(ends, axis=1) - points.take(others, axis=1))
    near = ((gaps <= reach) & (ends != others)).nonzero()[0]
    near = near[np.lexsort((others[near], gaps[near], ends[near]))]
    near = near[run_starts(ends[near])]
    return ends[near], others[near], gaps[near]
