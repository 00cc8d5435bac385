"""The axes of a small box round a set of points.

A *frame* is three square unit rows. The quick search is Larsson and Kallberg's DiTO-14 (Fast
Computation of Tight-Fitting Oriented Bounding Boxes, 2011). The thorough one starts from the
hull's faces and opposite sides, and turns the best frames about their own axes while that helps.
"""

from __future__ import annotations

from functools import cache
from itertools import combinations, product

import numpy as np

from ...arrays import Floats
from .point_clouds import outermost

FLAT = 1e-6
"""The share of the diameter added to each side, so that flat boxes are ranked by their area."""

TIE = 1e-9
"""A later frame must be smaller by this share, so the world's axes win a tie."""

KEPT_FRAMES = 12
"""How many distinct frames the thorough search refines."""

MOST_SWEEPS = 6

MOST_TRIANGLES = 200
"""A hull of the 28 corners has 52. Only flat sides give more, and those are alike."""

MOST_SIDES = 48
"""How many of the hull's longest sides are paired."""


def quick_frame(points: Floats) -> Floats:
    core = outermost(points, _lattice_directions(1, 7))
    return smallest(np.concatenate([np.eye(3)[None], _frames(_ditetrahedron(core))]), points)


def core_points(points: Floats) -> Floats:
    """At most 196 of the points, which have nearly the hull of them all."""
    directions = _lattice_directions(2, 49)
    centered = points - points.mean(axis=0)
    # Directions that are even for the set's own proportions find the corners of thin sets too.
    spreads, axes = np.linalg.eigh(centered.T @ centered)
    stretched = directions / np.sqrt(spreads.clip(1e-12 * spreads[-1] + 1e-300)) @ axes.T
    return np.unique(outermost(points, np.concatenate([directions, stretched])), axis=0)


def promising_frames(core: Floats) -> Floats:
    """Shape (F, 3, 3): frames of small boxes, no two alike, that no turn about an axis improves."""
    centered = core - core.mean(axis=0)
    principal = np.linalg.eigh(centered.T @ centered)[1].T
    corners = np.concatenate(
        [outermost(core, _lattice_directions(1, 7) @ axes) for axes in (np.eye(3), principal)]
    )
    outer = _outer_triangles(np.unique(corners, axis=0))
    frames = np.concatenate(
        [[principal], _frames(outer)[::3], _frames(_opposite_sides(outer))[::3]]
    )
    frames = np.concatenate([_frames(_ditetrahedron(core)), _least_rectangles(frames, 2, centered)])
    frames = frames[np.argsort(box_costs(frames, core), kind="stable")]
    kept = [np.eye(3), principal]
    while len(frames) and len(kept) < KEPT_FRAMES:
        kept.append(frames[0])
        frames = frames[np.abs(frames @ frames[0].T).max(axis=2).min(axis=1) < 0.99]
    return refined(np.array(kept), core)


def refined(frames: Floats, core: Floats) -> Floats:
    """Each frame, turned about each of its axes in turn to the least rectangle across it."""
    frames, centered = frames.copy(), core - core.mean(axis=0)
    costs, going = box_costs(frames, centered), np.arange(len(frames))
    for _ in range(MOST_SWEEPS):
        before = costs[going]
        for axis in range(3):
            turned = _least_rectangles(frames[going], axis, centered)
            trial = box_costs(turned, centered)
            better = trial < costs[going] * (1 - TIE)
            frames[going[better]], costs[going[better]] = turned[better], trial[better]
        going = going[costs[going] < before * (1 - 1e-5)]
        if not len(going):
            break
    return frames


def smallest(frames: Floats, points: Floats) -> Floats:
    """The first of the frames whose boxes are the least."""
    costs = box_costs(frames, outermost(points, both_ways(frames.reshape(-1, 3))))
    return frames[np.argmax(costs <= costs.min() * (1 + TIE))]


def box_costs(frames: Floats, points: Floats) -> Floats:
    """The volume of each frame's box round a few points, a little thickened."""
    sizes = np.ptp(frames.reshape(-1, 3) @ (points - points[0]).T, axis=1).reshape(-1, 3)
    return (sizes + FLAT * np.ptp(points, axis=0).max()).prod(axis=1)


def both_ways(axes: Floats) -> Floats:
    return np.concatenate([axes, -axes])


@cache
def _lattice_directions(reach: int, count: int) -> Floats:
    """Both ways along `count` whole vectors, those with an odd number of steps first."""
    steps = range(-reach, reach + 1)
    vectors = [v for v in product(steps, repeat=3) if v > (0, 0, 0) and np.gcd.reduce(v) == 1]
    array = np.array(sorted(vectors, key=lambda v: v.count(0) % 2)[:count], dtype=float)
    return both_ways(array / np.linalg.norm(array, axis=1, keepdims=True))


def _ditetrahedron(core: Floats) -> Floats:
    """Shape (7, 3, 3): a large triangle, and those from its sides to the farthest either side."""
    apart = np.linalg.norm(core[:, None] - core, axis=2)
    a, b = core[list(np.unravel_index(apart.argmax(), apart.shape))]
    c = core[np.linalg.norm(np.cross(core - a, b - a), axis=1).argmax()]
    tips = outermost(core, both_ways(np.cross(b - a, c - a)[None]))
    return np.array(
        [(a, b, c), *((*side, tip) for side in ((a, b), (b, c), (c, a)) for tip in tips)]
    )


def _outer_triangles(corners: Floats) -> Floats:
    """The triangles of a few points that have nearly all the others to one side."""
    triangles = corners[
        np.array(list(combinations(range(len(corners)), 3)), dtype=np.intp).reshape(-1, 3)
    ]
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    heights = normals @ corners.T - (normals * triangles[:, 0]).sum(axis=1, keepdims=True)
    above, below = heights.max(axis=1), -heights.min(axis=1)
    outer = triangles[np.minimum(above, below) <= 0.001 * (above + below)]
    return outer[:: len(outer) // MOST_TRIANGLES + 1]


def _opposite_sides(outer: Floats) -> Floats:
    """Triangles made of two skew sides of a hull that lie on opposite faces of one box."""
    points, numbers = np.unique(outer.reshape(-1, 3), axis=0, return_inverse=True)
    numbers = numbers.reshape(-1, 3)
    sides = np.unique(
        np.sort(np.stack([numbers, np.roll(numbers, 1, 1)], -1)).reshape(-1, 2), axis=0
    )
    vectors = points[sides[:, 1]] - points[sides[:, 0]]
    longest = np.argsort(-np.linalg.norm(vectors, axis=1))[:MOST_SIDES]
    one, other = (longest[which] for which in np.triu_indices(len(longest), 1))
    heights = np.cross(vectors[one], vectors[other]) @ points.T
    rows = np.arange(len(heights))
    apart = np.abs(heights[rows, sides[one, 0]] - heights[rows, sides[other, 0]])
    kept = apart > 0.99 * (
        heights.max(axis=1, initial=-np.inf) - heights.min(axis=1, initial=np.inf)
    )
    return np.stack([0 * vectors[one[kept]], vectors[one[kept]], vectors[other[kept]]], axis=1)


def _frames(triangles: Floats) -> Floats:
    """For each side of each triangle: along it, across it, and the normal."""
    sides = np.roll(triangles, 1, axis=1) - triangles
    normals = np.cross(sides[:, 0], sides[:, 1]).repeat(3, axis=0)
    sides = sides.reshape(-1, 3)
    lengths = np.linalg.norm(sides, axis=1)
    along, normals = sides[lengths > 0] / lengths[lengths > 0, None], normals[lengths > 0]
    # Points on one line have no plane: any direction across the line serves.
    flat = np.linalg.norm(normals, axis=1) <= 1e-12 * lengths.max(initial=0) ** 2
    normals[flat] = np.eye(3)[np.abs(along[flat]).argmin(axis=1)]
    across = np.cross(normals, along)
    across /= np.linalg.norm(across, axis=1, keepdims=True)
    return np.stack([along, across, np.cross(along, across)], axis=1)


@cache
def _compass() -> Floats:
    """Unit vectors in order round the plane, crowded about the axes to find the hull's sides."""
    near = np.array([1e-6, 1e-4, 1e-2])
    quarter = np.concatenate([near, np.linspace(0, np.pi / 2, 11)[1:-1], np.pi / 2 - near[::-1]])
    angles = (np.arange(4)[:, None] * np.pi / 2 + quarter).ravel()
    return np.column_stack([np.cos(angles), np.sin(angles)])


def _least_rectangles(frames: Floats, axis: int, core: Floats) -> Floats:
    """The least rectangle has a side along the hull (Freeman and Shapira, 1975)."""
    others = [(axis + 1) % 3, (axis + 2) % 3]
    flat = frames[:, others] @ core.T
    hull = np.take_along_axis(flat, (_compass() @ flat).argmax(axis=2)[:, None], axis=2)
    sides = np.roll(hull, 1, axis=2) - hull
    angles = np.arctan2(sides[:, 1], sides[:, 0])
    cosines, sines = np.cos(angles), np.sin(angles)
    turns = np.stack([np.stack([cosines, sines], -1), np.stack([-sines, cosines], -1)], axis=2)
    heights = turns.reshape(len(frames), -1, 2) @ hull
    sizes = np.ptp(heights, axis=2).reshape(len(frames), -1, 2) + FLAT * np.ptp(core, axis=0).max()
    turned = frames.copy()
    turned[:, others] = (
        turns[np.arange(len(frames)), sizes.prod(axis=2).argmin(axis=1)] @ frames[:, others]
    )
    return turned
