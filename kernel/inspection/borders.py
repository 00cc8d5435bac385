"""What is measured of the borders of faces. None of it depends on tolerances."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask, lengths
from ..deviation.edge_curves import EdgeCurves
from ..geometry.evaluation.leibniz import cross
from ..geometry.vectors import Vector
from ..precision import CONFUSION
from ..topology.coedges import Coedges
from ..topology.uv.arcs import Cover
from ..topology.uv.crossings import Crossings, find_crossings
from ..topology.uv.loops import Loops
from ..topology.uv.pcurves import Pcurves
from .vertex_gaps import vertex_points

TOWARDS_VERTEX = np.linspace(0.2, 0.8, 7)[:, None]
"""Where an edge is held against the straight line from its vertex to a crossing."""

AT_AN_END = 4
"""A crossing within this many times the distance of a touch from an edge's end is at that end."""

MOST_USES = 64
"""A face that uses one edge more often is given up, as each use lies on every other."""


class Crossing(NamedTuple):
    """Two coedges of a face that meet, or one that meets itself. All is in the face's frame."""

    rows: tuple[int, int]
    parameters: tuple[float, float]
    point: Vector
    """On the first edge."""
    apart: float
    """How far the second edge's point is from that: the pcurves meet, but the edges may not."""
    vertex: int
    """The nearest one that the two share, in `coedges.vertices`; -1 if they share none."""
    distance: float
    """From that vertex to the further of the two points; infinite if there is none."""
    bends: tuple[float, float]
    """How far each edge leaves the straight line from that vertex to here."""
    at_ends: bool
    """Whether both edges end here."""
    overlap: float
    """For how long the two run together, from here to an end of either; 0 where they only meet."""
    same_way: bool
    """Whether their parameters then rise together."""


class Borders:
    """`curves` are the edges' 3D curves, and `numbers` has the one of each coedge."""

    def __init__(self, pcurves: Pcurves, curves: EdgeCurves, numbers: Indices) -> None:
        self.pcurves = pcurves
        self.coedges = coedges = pcurves.coedges
        self._curves, self._numbers = curves, numbers
        self.loops = Loops(pcurves)
        self.usable: Mask = pcurves.known & pcurves.rising & (numbers >= 0)
        """The rows that have a pcurve to follow."""
        crowded = _crowded(coedges)
        self.cover = Cover(pcurves, self.usable & ~crowded[coedges.face])
        self.cover.failed |= crowded
        found = find_crossings(self.cover, self.loops.following)
        self.crossings = self._measure(_merged(found)) if found.rows.size else []
        """Without those at a shared vertex itself."""

    def _points(self, rows: Indices, t: Floats) -> Floats:
        """Shape (3, K, M), for parameters of shape (K, M)."""
        placements = self.coedges.locations.placements(self.coedges.columns.location[rows])
        points = self._curves.points(self._numbers[rows], t)
        return placements.place(np.arange(len(rows)), points[None])[0]

    def _measure(self, found: Crossings) -> list[Crossing]:
        """Arrays have these axes in turn: a meeting's two ends, its two edges, and the meetings."""
        rows, t = found.rows, np.array([found.parameters, found.until])
        points = self._points(rows.ravel(), t.reshape(2, -1)).reshape(3, *t.shape)
        at_end = self._at_ends(rows, t)
        both_end = at_end[:, 0] & at_end[:, 1]
        vertices, corners, starts = self._shared_vertices(rows)
        distances = lengths(points[:, :, None] - corners[:, None, :, None]).max(2)
        # A closed edge has one vertex at both ends: the end that is nearer by parameter counts.
        ways = np.abs(t[:, :, None] - starts).sum(axis=1)
        keys = ways, distances, np.broadcast_to(~both_end[:, None], ways.shape)
        end, pair = np.divmod(np.lexsort([key.reshape(8, -1) for key in keys], axis=0)[0], 4)
        each = np.arange(rows.shape[1])
        vertex, distance = vertices[pair, each], distances[end, pair, each]
        at_ends = both_end[end, each]
        distance[at_ends & (vertex >= 0) & (ways[end, pair, each] < 1e-6)] = 0.0

        overlap = np.zeros(len(each))
        if len(along := (at_end.any(axis=1).all(axis=0) & (t[0, 0] < t[1, 0])).nonzero()[0]):
            middle = self._points(rows[0, along], t[:, 0, along].mean(axis=0)[None])
            overlap[along] = lengths(points[:, :, 0, along] - middle).sum(axis=0)
        kept = (~(distance <= CONFUSION) | (overlap > 0)).nonzero()[0]
        if not len(kept):
            return []
        end, pair = end[kept], pair[kept]
        at, here = t[end, :, kept].T, points[:, end, :, kept].transpose(1, 2, 0)
        bends = self._bends(rows[:, kept], starts[:, pair, kept], at, corners[:, pair, kept], here)
        columns = (
            *(map(tuple, pairs.T.tolist()) for pairs in (rows[:, kept], at, here[:, 0])),
            lengths(here[:, 0] - here[:, 1]).tolist(),
            vertex[kept].tolist(),
            distance[kept].tolist(),
            map(tuple, bends.T.tolist()),
            at_ends[kept].tolist(),
            overlap[kept].tolist(),
            (np.prod(t[1] - t[0], axis=0) > 0)[kept].tolist(),
        )
        return list(map(Crossing, *columns))

    def _at_ends(self, rows: Indices, t: Floats) -> Mask:
        cover, flat = self.cover, rows.ravel()
        uv = cover.evaluate(np.concatenate([flat, flat]), t.ravel())[0].reshape(2, 1, -1)
        distances = np.abs(uv - cover.scaled(flat, self.pcurves.ends[:, :, flat])).min(axis=1)
        return (distances <= AT_AN_END * cover.touch[cover.face[flat]]).reshape(t.shape)

    def _shared_vertices(self, rows: Indices) -> tuple[Indices, Floats, Floats]:
        """For each of the four pairs of ends: the vertex or -1, its point, and both parameters."""
        sides = np.array([(0, 0, 1, 1), (0, 1, 0, 1)])[:, :, None]
        own, theirs = self.coedges.ends[sides, rows[:, None]]
        shared = np.where(own == theirs, own, -1)
        corners = np.full((3, *shared.shape), np.inf)
        corners[:, shared >= 0] = vertex_points(
            self.coedges.vertex_columns.select(shared[shared >= 0])
        )
        return shared, corners, self.pcurves.span[sides, rows[:, None]]

    def _bends(
        self, rows: Indices, start: Floats, end: Floats, tail: Floats, head: Floats
    ) -> Floats:
        """How far edges, between two parameters, leave the lines from `tail` to `head`."""
        between = (start + TOWARDS_VERTEX[:, None] * (end - start)).reshape(len(TOWARDS_VERTEX), -1)
        path = self._points(rows.ravel(), between).reshape(3, -1, *rows.shape)
        line = head - tail[:, None]
        aside = cross(path - tail[:, None, None], line[:, None])
        bends = lengths(aside).max(axis=0) / lengths(line)
        return np.where(bends < np.inf, bends, np.inf)


def _crowded(coedges: Coedges) -> Mask:
    """The faces that use an edge more than `MOST_USES` times."""
    crowded, rows = np.zeros(len(coedges.faces), dtype=bool), (coedges.twin >= 0).nonzero()[0]
    if len(rows) > MOST_USES:
        keys = coedges.face[rows] * len(coedges) + coedges.edge[rows]
        keys, counts = np.unique(keys, return_counts=True)
        crowded[keys[counts > MOST_USES] // len(coedges)] = True
    return crowded


def _merged(found: Crossings) -> Crossings:
    """Stretches of one pair of rows that adjoin become one, which rises on the first row."""
    swap = found.parameters[0] > found.until[0]
    start, end = np.where(swap, found[:0:-1], found[1:])
    order = np.lexsort((end[0], start[0], found.rows[1], found.rows[0]))
    rows, start, end = found.rows[:, order], start[:, order], end[:, order]
    joins = (rows[:, 1:] == rows[:, :-1]).all(axis=0)
    joins &= (np.abs(start[:, 1:] - end[:, :-1]) <= 1e-9 * (1 + np.abs(end[:, :-1]))).all(axis=0)
    first = (np.append(True, ~joins)).nonzero()[0]
    return Crossings(rows[:, first], start[:, first], end[:, np.append(first[1:], len(order)) - 1])
