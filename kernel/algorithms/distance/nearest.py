"""The nearest place on curves or surfaces to each of many points, found globally.

Bounding volumes rule out most cells. The likeliest cell is searched first, and then each other
one whose box is nearer than the best so far.
"""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Mask, lengths, run_starts
from ...bulk import chunks, in_passes
from ...errors import LimitError
from ..operands import Shaped
from .bounding_volumes import children, point_bounds, point_volumes
from .cell_bounds import node_fractions
from .cells import Cells, cells_of
from .closed_forms import candidates, has_closed_form
from .distance_function import Members, Separation
from .minimisation import Boxes, minimise
from .trimmed_faces import Region

POINTS_AT_A_TIME = 4096

MOST_PAIRS = 1 << 18
"""Point and cell pairs in one pass. A point near a centre of curvature rules out few cells."""

NEGLIGIBLE = 1e-11
"""A gain in distance, in millimetres, that is not worth searching another cell for."""


class Feet(NamedTuple):
    """One column a point."""

    at: Floats
    distance: Floats
    members: Indices

    def improve(self, owners: Indices, at: Floats, distance: Floats, members: Indices) -> None:
        """Take, for each owner, the nearest of those offered if it is nearer than its own."""
        before = self.distance[owners]
        np.fmin.at(self.distance, owners, distance)
        won = np.flatnonzero((distance == self.distance[owners]) & (distance < before))
        won = won[np.unique(owners[won], return_index=True)[1]]
        self.at[:, owners[won]], self.members[owners[won]] = at[:, won], members[won]


def nearest_parameters(geometry: Shaped, region: Region | None, points: Floats) -> Floats:
    """Shape (variables, N), for points of shape (coordinates, N)."""
    if has_closed_form(geometry):
        at = _by_formula(geometry, points)
    else:
        at = _search(cells_of([geometry], points.T), points).at
    if region is None or not (outside := np.flatnonzero(~region.contains(at))).size:
        return at
    # The nearest place is on a border, or else is a lesser minimum of the surface.
    points = points[:, outside]
    border = _search(cells_of(region.borders, points.T), points)
    feet = Feet(region.uv_at(border.members, border.at[0]), border.distance, 0 * border.members)
    at[:, outside] = _search(cells_of([geometry], points.T), points, feet, region).at
    return at


def _by_formula(geometry: Shaped, points: Floats) -> Floats:
    at = candidates(geometry, points, every=False)
    if at.shape[1] == 1:
        return at[:, 0]
    side = Members(geometry.batch, np.zeros(at[0].size, dtype=np.intp), len(at))
    feet = side.derivatives(at.reshape(len(at), -1), 0)[0].reshape(-1, *at.shape[1:])
    first, second = lengths(feet - points[:, None])
    return np.where(second < first - NEGLIGIBLE, at[:, 1], at[:, 0])


def _search(
    cells: Cells, points: Floats, feet: Feet | None = None, region: Region | None = None
) -> Feet:
    count = points.shape[1]
    if feet is None:
        at = np.repeat(cells.boxes.low[:, :1], count, axis=1)
        feet = Feet(at, np.full(count, np.inf), np.zeros(count, dtype=np.intp))
    reach = partial(_reachable, cells, points, feet.distance, region is None)
    runs = chunks(np.arange(count), POINTS_AT_A_TIME)
    for _, (owners, near, least, likeliest) in in_passes(reach, runs):
        if region is not None:
            least[~cells.may_rest(near, point_volumes(points.take(owners, axis=1)))] = np.inf
        for turn in (likeliest, ~likeliest):
            pairs = np.flatnonzero(turn & (least < feet.distance[owners] - NEGLIGIBLE))
            if len(pairs):
                _search_cells(cells, points, owners[pairs], near[pairs], feet, region)
    return feet


def _reachable(
    cells: Cells, points: Floats, within: Floats, all_count: bool, some: Indices
) -> tuple[Indices, Indices, Floats, Mask]:
    """The pairs of point and cell not ruled out: (point, cell, least distance, likeliest).

    Unless `all_count`, a cell's sample may lie outside a face.
    """
    owners, nodes = np.arange(len(some)), np.zeros(len(some), dtype=np.intp)
    points, within = points.take(some, axis=1), within[some]
    for level in cells.tree:
        parents, nodes = children(nodes, level)
        owners = owners[parents]
        if len(owners) > MOST_PAIRS and len(some) > 1:
            raise LimitError("too many pairs for one pass")
        least, sampled = point_bounds(level.select(nodes), points.take(owners, axis=1))
        if all_count:
            heads = run_starts(owners)
            within = np.minimum(within, np.minimum.reduceat(sampled, heads))
        kept = np.flatnonzero(least <= within[owners] * (1 + 1e-9))
        owners, nodes = owners[kept], nodes[kept]
    score = (least + 0.01 * sampled)[kept]
    best = np.full(len(some), np.inf)
    np.minimum.at(best, owners, score)
    return some[owners], nodes, least[kept], score == best[owners]


def _search_cells(
    cells: Cells, points: Floats, owners: Indices, near: Indices, feet: Feet, region: Region | None
) -> None:
    separation = Separation(cells.side(near), points.take(owners, axis=1))
    problems, at = minima_in_boxes(separation, cells.boxes.select(near))
    distance = separation.select(problems).distances(at)
    if region is not None:
        nearer = np.flatnonzero(distance < feet.distance[owners[problems]] - NEGLIGIBLE)
        inside = nearer[region.contains(at[:, nearer])]
        problems, at, distance = problems[inside], at[:, inside], distance[inside]
    feet.improve(owners[problems], at, distance, cells.members[near[problems]])


def minima_in_boxes(
    separation: Separation, boxes: Boxes, sign: float = 1.0, most_retried: int | None = None
) -> tuple[Indices, Floats]:
    """A minimum in each box, and more in those where it is weak: (the box, the parameters).

    A weak one is sought again from every corner, and then from amid the results, so that a
    stretch of equal minima shows as at least three.
    """
    at, weak = minimise(separation, (boxes.low + boxes.high) / 2, boxes, sign)
    problems, retried = np.arange(at.shape[1]), np.flatnonzero(weak)
    if not len(retried):
        return problems, at
    if most_retried is not None and len(retried) > most_retried:
        values = sign * separation.select(retried).distances(at[:, retried])
        retried = retried[np.argsort(values, kind="stable")[:most_retried]]
    corners = node_fractions(np.array([0.0, 1.0]), len(at))
    own = boxes.select(retried)
    starts = np.where(corners, own.high[:, None], own.low[:, None])
    each = np.tile(retried, corners.shape[1])
    others = minimise(
        separation.select(each), starts.reshape(len(at), -1), boxes.select(each), sign
    )
    amid = np.clip(others[0].reshape(starts.shape).mean(axis=1), own.low, own.high)
    between = minimise(separation.select(retried), amid, own, sign)
    return np.concatenate([problems, each, retried]), np.hstack([at, others[0], between[0]])
