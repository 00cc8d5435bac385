"""Curves and surfaces cut into nearly flat patches, and the search for the patches near points."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ..algorithms.distance.bounding_volumes import spatial_order
from ..arrays import Floats, Indices, Mask, dots, lengths, ragged_range
from ..deviation.edge_curves import Placements
from ..geometry.evaluation.batch import Batch, Geometry
from ..geometry.evaluation.pieces import split
from ..geometry.evaluation.roots import newton_in_boxes, solve_pairs
from ..precision import CONFUSION, EPSILON
from ..topology.location import Location

SAMPLES = np.linspace(0, 1, 4)
"""Along each parameter of a patch."""

WIDEST_TURN = 0.45
"""Radians that a tangent may turn across a patch. Newton's method converges from its middle."""

MOST_HALVINGS = 12
"""A patch at a cusp never gets flat."""

BRANCHES = 4
"""Of each node in the tree of boxes."""

NEWTON_STEPS = 12

HOPELESS = 0.1
"""A step of less than this share of the gap that is left will not close it."""

FEW_PAIRS = 4096
"""Up to here, comparing every point with every box is quicker than a tree."""

_WORLD = np.eye(3)


class Patches:
    """Of placed curves, or of placed surfaces, between `low` and `high` of shape (variables, M).

    Arrays have one column a patch; `owner` is the position of its curve or surface.
    """

    def __init__(
        self, members: Sequence[Geometry], locations: Sequence[Location], low: Floats, high: Floats
    ) -> None:
        self._batch, self._placements = Batch(members), Placements(locations)
        owner = np.arange(len(members))
        for axis in range(len(low)):
            pieces = split(
                low[axis], high[axis], self._batch.cuts(owner, low[axis], high[axis], axis)
            )
            owner, low, high = owner[pieces.owner], low[:, pieces.owner], high[:, pieces.owner]
            low[axis], high[axis] = pieces.start, pieces.end
        owner, low, high, derivatives = self._flatten(owner, low, high)
        order = spatial_order(derivatives[0].mean(axis=1))
        self.owner, self.low, self.high = owner[order], low[:, order], high[:, order]
        self.samples: Floats = derivatives[..., order]
        """Shape (1 + variables, 3, K, patches): points and tangents."""
        grid = self.samples[0].reshape(3, *[len(SAMPLES)] * len(low), -1)
        bends = [np.linalg.norm(np.diff(grid, 2, 1 + axis), axis=0) for axis in range(len(low))]
        self.sag = sum(bend.reshape(-1, len(order)).max(axis=0) for bend in bends) / 3
        """How far a patch may leave the hull of its samples: a parabola needs an eighth."""
        self.sound = bool(np.isfinite(self.samples[0]).all())
        """Whether the geometry gave numbers everywhere."""

    def _flatten(
        self, owner: Indices, low: Floats, high: Floats
    ) -> tuple[Indices, Floats, Floats, Floats]:
        variables, done = len(low), []
        shares = np.reshape(np.meshgrid(*[SAMPLES] * variables, indexing="ij"), (variables, -1, 1))
        for halvings_left in range(MOST_HALVINGS, -1, -1):
            at = low[:, None] + shares * (high - low)[:, None]
            derivatives = self._placements.place(owner, self._batch.evaluate(owner, list(at), 1))
            turns = _turns(derivatives[1:] * (high - low)[:, None, None])
            bent = (turns.max(axis=0) > WIDEST_TURN) & (halvings_left > 0)
            done.append((owner[~bent], low[:, ~bent], high[:, ~bent], derivatives[..., ~bent]))
            if not bent.any():
                break
            axes, each = turns.argmax(axis=0)[bent], np.arange(np.count_nonzero(bent))
            owner = np.tile(owner[bent], 2)
            low, high = np.tile(low[:, bent], 2), np.tile(high[:, bent], 2)
            middle = (low[axes, each] + high[axes, each]) / 2
            high[axes, each] = low[axes, each + len(each)] = middle
        owner, low, high, derivatives = (
            np.concatenate(p, axis=-1) for p in zip(*done, strict=True)
        )
        return owner, low, high, derivatives

    def evaluate(self, patches: Indices, at: Floats) -> Floats:
        """Shape (1 + variables, 3, M): the point and tangents at parameters (variables, M)."""
        owner = self.owner[patches]
        derivatives = self._batch.evaluate(owner, list(at[:, None]), 1)
        return self._placements.place(owner, derivatives)[:, :, 0]

    def boxes(self, axes: Floats, margin: Floats | float) -> tuple[Floats, Floats]:
        """The lowest and highest coordinates of each patch along `axes`, of shape (A, 3)."""
        along = np.tensordot(axes, self.samples[0], 1)
        return along.min(axis=1) - self.sag - margin, along.max(axis=1) + self.sag + margin

    def near(self, points: Floats, reach: Floats) -> tuple[Indices, Indices, Floats]:
        """Each point within its `reach` of a curve or surface, with that one and the parameters."""
        point, patch, at = self.near_patches(points, reach)
        return point, self.owner[patch], at

    def near_patches(self, points: Floats, reach: Floats) -> tuple[Indices, Indices, Floats]:
        """As `near`, with the patches in place of their owners."""
        (low, high), reach = self._world_boxes, reach[self.owner]
        point, patch = boxes_holding(points, low - reach, high + reach)
        if not len(point):
            return point, patch, self.low[:, patch]
        points, reach = points[:, point], reach[patch]
        at, derivatives = self.approach(patch, points, _WORLD, precision_at(points), reach)
        near = lengths(derivatives[0] - points) <= reach
        return point[near], patch[near], at[:, near]

    @cached_property
    def _world_boxes(self) -> tuple[Floats, Floats]:
        return self.boxes(_WORLD, 0.0)

    @cached_property
    def _middles(self) -> Floats:
        return self.evaluate(np.arange(len(self.owner)), (self.low + self.high) / 2)

    def approach(
        self,
        patches: Indices,
        points: Floats,
        axes: Floats,
        precision: float,
        reach: Floats | None = None,
    ) -> tuple[Floats, Floats]:
        """The place in each patch that is nearest to its point, as seen along `axes`, by
        Gauss-Newton: the parameters, and what `evaluate` gives there.

        A search ends early once it is plain that its point stays beyond `reach`.
        """
        low, high = self.low[:, patches], self.high[:, patches]
        middles, derivatives = (low + high) / 2, self._middles[..., patches]

        def step(which: Indices, at: Floats) -> tuple[Floats, Floats]:
            if not np.array_equal(at, middles):
                derivatives[..., which] = self.evaluate(patches[which], at)
            seen = axes @ derivatives[..., which]
            gap = axes @ points[:, which] - seen[0]
            spare = 0.0 if reach is None else HOPELESS * (lengths(gap) - reach[which])
            least = np.maximum(precision, spare) / lengths(seen[1:].swapaxes(0, 1))
            return _least_squares(seen[1:], gap), least

        return newton_in_boxes(step, middles, low, high, NEWTON_STEPS), derivatives


def precision_at(points: Floats) -> float:
    """How exactly a place among these points is worth finding."""
    return max(CONFUSION / 1000, 64 * EPSILON * float(np.abs(points).max()))


def boxes_holding(points: Floats, low: Floats, high: Floats) -> tuple[Indices, Indices]:
    """Each pair of a point and a box that holds it. Boxes that follow each other should be near."""
    if points.shape[1] * low.shape[1] <= FEW_PAIRS:
        at = points[:, :, None]
        which, nodes = np.nonzero(((low[:, None] <= at) & (at <= high[:, None])).all(axis=0))
        return which, nodes
    levels = [(low, high)]
    while (count := levels[-1][0].shape[1]) > BRANCHES:
        starts, (low, high) = np.arange(0, count, BRANCHES), levels[-1]
        levels.append((np.fmin.reduceat(low, starts, 1), np.fmax.reduceat(high, starts, 1)))
    which = np.arange(points.shape[1])
    nodes = np.zeros_like(which)
    for low, high in levels[::-1]:
        first = nodes * BRANCHES
        parents, nodes = ragged_range(first, np.minimum(BRANCHES, low.shape[1] - first))
        which = which[parents]
        for along, least, most in zip(points, low, high, strict=True):
            at = along[which]
            held: Mask = (least[nodes] <= at) & (at <= most[nodes])
            which, nodes = which[held], nodes[held]
    return which, nodes


def _turns(tangents: Floats) -> Floats:
    """Shape (variables, M): the most that any tangent turns along each parameter."""
    variables, count = len(tangents), tangents.shape[-1]
    sizes = np.linalg.norm(tangents, axis=1, keepdims=True)
    # At a pole a tangent vanishes, and has no direction.
    units = tangents / np.where(sizes > 1e-6 * sizes.max(axis=2, keepdims=True), sizes, np.nan)
    units = units.reshape(variables, 3, *[len(SAMPLES)] * variables, count)
    steps = [np.linalg.norm(np.diff(units, axis=2 + axis), axis=1) for axis in range(variables)]
    sums = [np.nansum(step, axis=1 + axis) for axis, step in enumerate(steps)]
    return np.array([total.reshape(-1, count).max(axis=0) for total in sums])


def _least_squares(tangents: Floats, gap: Floats) -> Floats:
    """The steps along one or two tangents that best close a gap."""
    squares = np.einsum("vcm,vcm->vm", tangents, tangents)
    along = np.einsum("vcm,cm->vm", tangents, gap)
    steps = along / squares
    if len(tangents) == 2:
        both = solve_pairs(squares[0], dots(*tangents), squares[1], along)
        steps = np.where(np.isfinite(both), both, steps)
    return np.where(np.isfinite(steps), steps, 0.0)
