"""A tree of oriented boxes round a curve or surface (`BVH_Tree`), and the distances they bound."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, lengths, units

BRANCHES = 4
"""Box i of one level holds those from `BRANCHES * i` on in the next."""


class BoundingVolumes(NamedTuple):
    """Boxes side by side. The last axis of each array counts them."""

    sample: Floats
    """A point of the geometry within each."""
    axes: Floats
    """Shape (axis, coordinate, M)."""
    middle: Floats
    """The centre, along the box's own axes."""
    half: Floats

    @property
    def size(self) -> int:
        return self.sample.shape[1]

    @property
    def center(self) -> Floats:
        return np.einsum("acm,am->cm", self.axes, self.middle)

    def select(self, which: Indices) -> BoundingVolumes:
        return BoundingVolumes(*(array.take(which, axis=-1) for array in self))

    def extent(self, directions: Floats) -> Floats:
        """How far each reaches from its centre along a unit direction."""
        return (np.abs(np.einsum("acm,cm->am", self.axes, directions)) * self.half).sum(axis=0)

    def corners(self) -> Floats:
        """Shape (coordinates, corner, M)."""
        signs = 2.0 * np.array(list(np.ndindex(*[2] * len(self.half)))).T[..., None] - 1
        local = self.middle[:, None] + signs * self.half[:, None]
        return np.einsum("acm,akm->ckm", self.axes, local)


def point_volumes(points: Floats) -> BoundingVolumes:
    """Boxes of no size."""
    axes = np.repeat(np.eye(len(points))[..., None], points.shape[1], axis=2)
    return BoundingVolumes(points, axes, points, np.zeros_like(points))


def principal_axes(points: Floats, favoured: Floats | None = None) -> Floats:
    """For points of shape (coordinates, K, M). One axis leans to the `favoured` direction."""
    spread = points - points.mean(axis=1, keepdims=True)
    moments = np.einsum("akm,bkm->mab", spread, spread)
    if favoured is not None:
        moments += points.shape[1] * np.einsum("am,bm->mab", favoured, favoured)
    return np.ascontiguousarray(np.linalg.eigh(moments)[1].transpose(2, 1, 0))


def enclose(
    points: Floats, axes: Floats, sample: Floats, margin: Floats | float = 0.0
) -> BoundingVolumes:
    local = np.einsum("acm,ckm->akm", axes, points)
    low, high = local.min(axis=1), local.max(axis=1)
    return BoundingVolumes(sample, axes, (low + high) / 2, (high - low) / 2 + margin)


def spatial_order(points: Floats) -> Indices:
    """An order in which each aligned run of 2, 4, 8, ... points lies close together."""
    count = points.shape[1]
    order = np.arange(count)
    for power in range((count - 1).bit_length(), 2, -1):
        runs, heads = np.arange(count) >> power, np.arange(0, count, 1 << power)
        placed = points[:, order]
        extents = np.maximum.reduceat(placed, heads, 1) - np.minimum.reduceat(placed, heads, 1)
        order = order[np.lexsort((placed[extents.argmax(axis=0)[runs], np.arange(count)], runs))]
    return order


def build_tree(leaves: BoundingVolumes) -> list[BoundingVolumes]:
    """Levels from a few boxes round everything down to the leaves."""
    levels = [leaves]
    while (count := levels[0].size) > BRANCHES:
        held = np.minimum(np.arange(0, count, BRANCHES) + np.arange(BRANCHES)[:, None], count - 1)
        corners = levels[0].corners()[:, :, held].reshape(len(leaves.half), -1, held.shape[1])
        samples = levels[0].sample[:, held]
        central = lengths(samples - corners.mean(axis=1, keepdims=True)).argmin(axis=0)
        sample = samples[:, central, np.arange(held.shape[1])]
        levels.insert(0, enclose(corners, principal_axes(corners), sample))
    return levels


def children(nodes: Indices, level: BoundingVolumes) -> tuple[Indices, Indices]:
    """The boxes of `level` within each of `nodes`: (the position of the node, the box)."""
    below = (BRANCHES * nodes[:, None] + np.arange(BRANCHES)).ravel()
    real = np.flatnonzero(below < level.size)
    return real // BRANCHES, below[real]


def point_bounds(volumes: BoundingVolumes, points: Floats) -> tuple[Floats, Floats]:
    """Lower and upper bounds on the distance from each point to the geometry in its box."""
    outside = np.abs(np.einsum("acm,cm->am", volumes.axes, points) - volumes.middle) - volumes.half
    return lengths(np.maximum(outside, 0.0, out=outside)), lengths(points - volumes.sample)


def pair_bounds(
    first: BoundingVolumes, second: BoundingVolumes, sign: float
) -> tuple[Floats, Floats]:
    """Lower and upper bounds on the least of `sign` times the distance within each pair."""
    between = second.center - first.center
    cosines = np.abs(np.einsum("acm,bcm->abm", first.axes, second.axes))
    along, reach, bounds = units(between), np.zeros(first.size), []
    for own, other, shares in ((first, second, cosines), (second, first, cosines.swapaxes(0, 1))):
        extent = own.half + np.einsum("abm,bm->am", shares, other.half)
        apart = np.abs(np.einsum("acm,cm->am", own.axes, between)) - sign * extent
        bounds.append(sign * lengths(np.maximum(apart, 0.0)))
        reach += own.extent(along)
    if sign > 0:
        bounds.append(lengths(between) - reach)
    else:
        bounds.append(
            -np.hypot(lengths(between) + reach, lengths(first.half) + lengths(second.half))
        )
    return np.max(bounds, axis=0), sign * lengths(second.sample - first.sample)
