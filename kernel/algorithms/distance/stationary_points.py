"""Sorts candidates for an extreme distance into minima, maxima and saddles, and drops repeats."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, Literal, NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Mask, lengths
from ...precision import CONFUSION, INFINITE
from .distance_function import Separation

NUDGE = 1e-8
"""The share of a cell by which to step aside, to see the slope on each side of a crease."""

LEVEL = 1e-6
"""A gap is square to a tangent if its part along it is this share of itself and of the cell."""

STRAIGHT = 1e-7
"""Bending below this share of what a flat shape gives is none: the distance may be constant."""

COLLAPSED = 1e-7
"""A parameter that moves the point by this share of its speed in the cell is an angle at a pole."""

RING = (np.arange(16) + 0.5) / 16
"""The angles, as shares of their range, at which to look away from a pole."""

REPEATED = 1e-13
"""Parameters that differ by this share of a cell differ by rounding."""

SAME_PLACE = 1e-4
"""Results nearer to each other than this share of their cell are one."""

SAME_DISTANCE = CONFUSION / 100
"""Distances this close are equal. Beyond a kilometre, rounding is allowed for besides."""


Kind = Literal["minimum", "saddle", "maximum"]
KINDS: tuple[Kind, ...] = ("minimum", "saddle", "maximum")


class Extreme(NamedTuple):
    distance: float
    points: Floats
    """Shape (2, coordinates)."""
    at: Floats
    members: Indices
    """Which member of each side's batch."""
    kind: Kind
    orthogonal: bool
    isolated: bool
    beaten: bool = False
    """Whether, found on a face's border, it has something better close beside it in the face."""


class Places(NamedTuple):
    """Candidates, one a column. All but the first have the shape (variables, N)."""

    separation: Separation
    at: Floats
    scale: Floats
    """The size of the cell that each was found in."""
    speeds: Floats
    """The greatest speed in that cell."""
    first: Floats
    last: Floats
    closed: Mask

    @property
    def sizes(self) -> Floats:
        """The length of each cell's shortest side, of those that have any."""
        sides = self.scale * self.speeds
        return np.where(sides > SAME_DISTANCE, sides, sides.max(axis=0)).min(axis=0)

    def select(self, which: Indices) -> Places:
        arrays: list[Any] = [array[:, which] for array in self[1:]]
        return Places(self.separation.select(which), *arrays)


class Behaviour(NamedTuple):
    """One entry a candidate."""

    distance: Floats
    tolerance: Floats
    """Within which another distance equals this."""
    falls: Mask
    """Whether the distance falls, to first order, in some direction that the domain allows."""
    rises: Mask
    curves_down: Mask
    """Whether it falls to second order in a direction in which it is level."""
    curves_up: Mask
    straight: Mask
    """Whether it is level, to second order too, in some direction."""
    collapsed: Mask
    """Shape (variables, N): the angles at poles."""


def _classify(places: Places, collapsed: Mask) -> Behaviour:
    """Look at the slopes just beside each candidate, and all round it at a pole."""
    with np.errstate(all="ignore"):
        owners, trials = _round_poles(places, collapsed)
        slopes = trials.separation.slopes(trials.at)
        ignored = collapsed[:, owners]
        rates = _rates(trials, ignored)
        slack = LEVEL * (slopes.distance + trials.sizes) + 16 * slopes.noise
        falls, rises = (rates < -slack).any(axis=(0, 1)), (rates > slack).any(axis=(0, 1))

        speeds = lengths(slopes.tangents.swapaxes(0, 1))
        free = ~ignored & ~(np.abs(rates) > slack).any(axis=0) & (speeds > 0)
        shares = np.where(free, 1 / speeds, 0.0)
        scaled = np.nan_to_num(slopes.hessian * shares * shares[:, None]).transpose(2, 0, 1)
        bends = np.linalg.eigvalsh(scaled)
    straight = (np.abs(bends) <= STRAIGHT).sum(axis=1) > (~free).sum(axis=0)
    count = places.at.shape[1]
    anywhere = [
        np.bincount(owners, mask, count) > 0
        for mask in (falls, rises, bends[:, 0] < -STRAIGHT, bends[:, -1] > STRAIGHT, straight)
    ]
    tolerance = SAME_DISTANCE + 4 * slopes.noise[:count]
    return Behaviour(slopes.distance[:count], tolerance, *anywhere, collapsed)  # type: ignore[call-arg]


def _collapsed(places: Places) -> Mask:
    collapsed = places.scale * places.speeds <= SAME_DISTANCE
    start = 0
    for side in places.separation.sides:
        own = slice(start, start + side.variables)
        for axis in range(2) if side.variables == 2 else ():
            at, row = places.at[own].copy(), start + axis
            # A line that only stops here moves again a little further on.
            inward = np.where(2 * at[axis] < places.first[row] + places.last[row], 0.1, -0.1)
            at[axis] += inward * places.scale[row]
            collapsed[row] |= (
                lengths(side.derivatives(at, 1)[axis + 1]) <= COLLAPSED * places.speeds[row]
            )
        start += side.variables
    return collapsed


def _without_repeats(places: Places, collapsed: Mask) -> Indices:
    """Many searches end at the very same place. The one of the lowest parameters stands for all."""
    steps = np.round(places.at / (REPEATED * places.scale.max(axis=1, keepdims=True)))
    members = [side.members for side in places.separation.sides]
    keys = np.vstack([*members, np.where(collapsed, -np.inf, steps)])
    order = np.lexsort((*places.at[::-1], *keys))
    return order[np.append(True, (keys[:, order[1:]] != keys[:, order[:-1]]).any(axis=0))]


def _round_poles(places: Places, collapsed: Mask) -> tuple[Indices, Places]:
    """The candidates, and after them each pole again at other angles."""
    rows, poles = (np.repeat(array, len(RING)) for array in np.nonzero(collapsed))
    count = places.at.shape[1]
    owners = np.append(np.arange(count), poles)
    trials = places.select(owners)
    first, last = places.first[rows, poles], places.last[rows, poles]
    trials.at[rows, count + np.arange(len(rows))] = first + np.resize(RING, len(rows)) * (
        last - first
    )
    return owners, trials


def _rates(places: Places, ignored: Mask) -> Floats:
    """Shape (2, variables, N): the gap's part along each way out. Zero where there is no way."""
    variables, count = places.at.shape
    ways = np.array([-1.0, 1.0])[:, None, None]
    first, last = places.first, places.last
    moved = places.at + ways * (NUDGE * places.scale + 1e-13 * np.abs(places.at))
    beyond = (moved < first) | (moved > last)
    moved = np.where(beyond & places.closed, moved - ways * (last - first), moved)
    own = np.eye(variables, dtype=bool)[:, None, :, None]
    at = np.where(own, moved, places.at[:, None, None]).reshape(variables, -1)
    slopes = places.separation.select(np.tile(np.arange(count), 2 * variables)).slopes(at)
    along = (slopes.gradient / lengths(slopes.tangents.swapaxes(0, 1))).reshape(-1, *moved.shape)
    rates = np.nan_to_num(np.einsum("iwim->wim", along)) * ways
    return np.where(ignored | (beyond & ~places.closed), 0.0, rates)


def extremes(
    places: Places, sought: Kind | None, wanted: Callable[[Floats], Mask] | None = None
) -> list[Extreme]:
    """The distinct candidates that are true minima or true maxima, best first.

    With no kind `sought`: the minima, and each place where the gap is square to every tangent.
    The best candidate always counts. Of equal ones the lowest parameters are kept, so a closed
    curve gives its start and not its end. A stretch is shown by `wanted` parameters if it has any.
    """
    collapsed = _collapsed(places)
    once = _without_repeats(places, collapsed)
    places = places.select(once)
    behaviour = _classify(places, collapsed[:, once])
    orthogonal = ~behaviour.falls & ~behaviour.rises
    kinds = np.where(behaviour.curves_down, np.where(behaviour.curves_up, 1, 2), 0)
    values, real = behaviour.distance, ~behaviour.falls & ~behaviour.curves_down
    if sought == "maximum":
        values, real = -values, ~behaviour.rises & ~behaviour.curves_up
    if sought:
        kinds[:] = KINDS.index(sought)
    else:
        real |= orthogonal
    steps = np.floor((values - np.nanmin(values)) / (behaviour.tolerance.min() / 100))
    lowest = np.where(places.first <= -INFINITE / 2, np.abs(places.at), places.at)
    order = np.lexsort((*lowest[::-1], ~real, steps))
    kinds[order[0]], real[order[0]] = KINDS.index(sought or "minimum"), True
    order = order[real[order] & np.isfinite(steps[order])]
    ends = places.separation.ends(places.at)
    members = np.array([side.members for side in places.separation.sides])
    chosen = [
        (group[0 if isolated or not wanted else wanted(places.at[:, group]).argmax()], isolated)
        for group, isolated in _distinct(places, behaviour, order, kinds, ends)
    ]
    return [
        Extreme(
            float(behaviour.distance[i]),
            ends[..., i].copy(),
            places.at[:, i],
            members[:, i],
            KINDS[kinds[i]],
            bool(orthogonal[i]),
            isolated,
        )
        for i, isolated in chosen
    ]


def _distinct(
    places: Places, behaviour: Behaviour, order: Indices, kinds: Indices, ends: Floats
) -> Iterator[tuple[Indices, bool]]:
    """The candidates of `order` grouped by place, and whether each group is an isolated one.

    Three or more places of one kind and distance, level to second order, stand for a stretch.
    """
    size = places.sizes + behaviour.distance / 10
    level = behaviour.straight | behaviour.collapsed.any(axis=0)
    while len(order):
        head = order[0]
        same = _same_place(places, behaviour, head, order, ends, size[head])
        equal = np.abs(behaviour.distance[order] - behaviour.distance[head])
        equal = (equal <= behaviour.tolerance[head]) & (kinds[order] == kinds[head])
        rest = order[equal & behaviour.straight[order] & ~same]
        isolated = not (level[head] and len(rest)) or bool(
            _same_place(places, behaviour, rest[0], rest, ends, size[head]).all()
        )
        if not isolated:
            same |= equal & level[order]
        same[0] = True
        yield order[same], isolated
        order = order[~same]


def _same_place(
    places: Places, behaviour: Behaviour, head: int, others: Indices, ends: Floats, size: float
) -> Mask:
    """A curve that crosses itself has two places at one point, but a closed one has one."""
    # Where the distance is level to second order, its minimum is less sharply found.
    reach = SAME_PLACE * (10 if behaviour.straight[head] else 1)
    near = np.abs(ends[..., others] - ends[..., head, None]).max(axis=(0, 1))
    apart = np.abs(places.at[:, others] - places.at[:, head, None])
    round_ends = (places.last - places.first)[:, head, None] - apart
    apart = np.where(places.closed[:, head, None], np.minimum(apart, round_ends), apart)
    scale = np.maximum(places.scale[:, others], places.scale[:, head, None])
    at_pole = behaviour.collapsed[:, others] | behaviour.collapsed[:, head, None]
    members = np.array([side.members for side in places.separation.sides])
    near[(members[:, others] != members[:, head, None]).any(axis=0)] = np.inf
    return (near <= reach * size + behaviour.tolerance[head]) & (
        (apart <= scale / 4) | at_pole
    ).all(0)
