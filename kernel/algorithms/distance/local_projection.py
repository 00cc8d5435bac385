"""Points projected on a surface from a close guess (`ShapeAnalysis_Surface::NextValueOfUV`)."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats, Indices, lengths
from ...geometry import Surface
from ...precision import INFINITE
from ..operands import ranges_of
from .distance_function import Members, Separation
from .minimisation import Boxes, minimise
from .nearest import NEGLIGIBLE

STRIDE = 1 / 16
"""The longest step, as a share of a parameter's range: too short to leap to another sheet."""

BESIDE_POLE = 1e-3
"""The share of a stride by which to leave a pole, to see in which direction the point lies."""

DIRECTIONS = 16


def project_from_seeds(surface: Surface, points: Floats, seeds: Floats) -> Floats:
    """The (u, v) of each point, of shape (N, 3), that lies downhill from its seed, of shape (N, 2).

    Periodic parameters run free and so stay near their seeds. The others stay within the domain.
    At a pole the seed's angle is kept.
    """
    domain = ranges_of(surface)
    limits = domain.copy()
    limits[[bool(period) for period in surface.periods]] = -INFINITE, INFINITE
    low, high = (np.repeat(end[:, None], len(points), axis=1) for end in limits.T)
    start = np.clip(seeds.T, low, high)
    separation = Separation(
        Members(surface.batch, np.zeros(len(points), np.intp), 2), points.T.copy()
    )
    boxes = Boxes(low, high, _strides(separation, start, domain))
    at = minimise(separation, start, boxes)[0]

    derivatives = separation.first.derivatives(at, 1)
    reach = lengths(derivatives[1:].swapaxes(0, 1)) * boxes.scale
    for axis in (0, 1):
        poles = np.flatnonzero(reach[axis] <= BESIDE_POLE * reach[1 - axis])
        if len(poles):
            at[:, poles] = _leave_poles(separation, boxes, poles, at, start, axis, domain[axis])
    return at.T


def _strides(separation: Separation, at: Floats, domain: Floats) -> Floats:
    """A share of each finite range; in an unbounded one, what covers the distance to the point."""
    spans = np.diff(domain)
    if spans.max() < INFINITE / 4:
        return STRIDE * spans + 0 * at
    slopes = separation.slopes(at)
    speeds = np.maximum(lengths(slopes.tangents.swapaxes(0, 1)), 1e-9)
    return np.where(
        spans < INFINITE / 4, STRIDE * spans, np.maximum(2 * slopes.distance / speeds, 1)
    )


def _leave_poles(
    separation: Separation,
    boxes: Boxes,
    poles: Indices,
    at: Floats,
    seeds: Floats,
    axis: int,
    ends: Floats,
) -> Floats:
    """A search that stopped at a pole may have had the wrong angle, so other angles are tried."""
    separation, boxes, at = separation.select(poles), boxes.select(poles), at[:, poles]
    turned = at.copy()
    turned[axis] = seeds[axis, poles]
    distance = separation.distances(at)
    at = np.where(separation.distances(turned) <= distance + NEGLIGIBLE, turned, at)

    free = boxes.high[axis] - boxes.low[axis] > INFINITE
    shares = np.arange(DIRECTIONS)[:, None] / DIRECTIONS
    span = min(ends[1] - ends[0], INFINITE / 4)
    angles = np.where(free, at[axis] + (shares - 0.5) * span, ends[0] + shares * span)
    asides = at[1 - axis] + BESIDE_POLE * boxes.scale[1 - axis] * np.array([-1, 1])[:, None, None]
    ring = np.array(np.broadcast_arrays(*(angles, asides)[:: -1 if axis else 1]))
    ring = np.clip(ring.reshape(2, -1, len(poles)), boxes.low[:, None], boxes.high[:, None])
    each = np.arange(len(poles))
    round_pole = separation.select(np.tile(each, ring.shape[1])).distances(ring.reshape(2, -1))
    # A step that the bounds undid is still at the pole, and shows no direction.
    round_pole[(ring[1 - axis] == at[1 - axis]).ravel()] = np.inf
    other = minimise(separation, ring[:, round_pole.reshape(-1, len(each)).argmin(0), each], boxes)[
        0
    ]
    return np.where(separation.distances(other) < distance - NEGLIGIBLE, other, at)
