"""Sides laid end to end in u and v (`ShapeFix_Wire::FixReorder`, `FixShifted`, `FixDegenerated`).

Which side follows which is decided by vertices and directions alone, so it does not matter in which
period a pcurve lies. The degenerated edges are then put where the loop passes a pole.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from typing import Any, NamedTuple

import numpy as np

from ....algorithms.closure import SAMPLES, whole_steps
from ....arrays import Floats
from ....make.wires import head, tail
from ....precision import INFINITE
from ..chaining import cycles
from .border import Border, Side, is_pole

SAME_PLACE = 1e-6
"""Ends of pcurves this near in u and v are one: projection is no more exact."""

POLE_REACH = 1e-4
"""In mm: a surface that stays this near to a vertex all the way round has a pole there."""

MOST_AT_A_VERTEX = 64
"""A wire that passes one vertex more often is left alone, to bound the work."""


class Loop(NamedTuple):
    """Sides in order. It is closed in u and v unless it goes round the surface."""

    sides: list[Side]
    turns: tuple[int, int]
    """How often it goes round in u and in v."""

    @property
    def is_rim(self) -> bool:
        """Whether it goes round the surface."""
        return any(self.turns)

    @property
    def points(self) -> Floats:
        """Shape (samples, 2)."""
        return np.concatenate([side.path for side in self.sides])

    @property
    def area(self) -> float:
        """Roughly, in u and v; positive for an outline, and negative for a hole."""
        u, v = (self.points - self.sides[0].path[0]).T
        return float(u[:-1] @ v[1:] - v[:-1] @ u[1:]) / 2

    def moved(self, shift: Floats) -> Loop:
        """Further on in u and v."""
        return Loop([side.moved(shift) for side in self.sides], self.turns) if shift.any() else self

    def reversed(self) -> Loop:
        """The other way round."""
        sides = [side.reversed() for side in self.sides[::-1]]
        return Loop(sides, (-self.turns[0], -self.turns[1]))


def trace(border: Border, given: list[Side]) -> list[Loop] | None:
    """The loops that the sides form. None if more of them reach a vertex than leave it."""
    sides = [side for side in given if not is_pole(side.edge)]
    spare = [side for side in given if is_pole(side.edge)]
    poles = pole_axes(border, [(head(side.edge), side.path[-1]) for side in sides])
    meeting: dict[Any, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for number, side in enumerate(sides):
        meeting[head(side.edge).key][0].append(number)  # type: ignore[union-attr]
        meeting[tail(side.edge).key][1].append(number)  # type: ignore[union-attr]
    following: dict[int, int] = {}
    for arriving, leaving in meeting.values():
        if len(arriving) != len(leaving) or len(arriving) > MOST_AT_A_VERTEX:
            return None
        pairs = [(one, other) for one in arriving for other in leaving]
        if len(pairs) > 1:
            pairs.sort(key=lambda p: _turn(sides[p[0]], sides[p[1]], poles[p[0]], border.steps))
        for one, other in pairs:
            if one not in following and other in leaving:
                following[one] = other
                leaving.remove(other)
    return [
        _laid_out(border, [sides[n] for n in cycle], [poles[n] for n in cycle], spare)
        for cycle in cycles(dict(sorted(following.items())))
    ]


def pole_axes(border: Border, places: list[tuple[Any, Floats]]) -> list[int]:
    """For each vertex and its (u, v): the parameter that does not move the point, or else -1."""
    found = np.full(len(places), -1)
    if not places or border.surface.untrimmed.kind in ("plane", "cylinder"):
        return found.tolist()
    at = np.array([uv for _, uv in places])
    points = np.array([vertex.point for vertex, _ in places])[:, None]
    reach = np.array([max(2 * vertex.tolerance, POLE_REACH) for vertex, _ in places])
    reach = reach.clip(max=max(border.work.bound, POLE_REACH))
    for axis, (low, high) in enumerate(border.surface.domain):
        if high - low < INFINITE / 4:
            samples = np.repeat(at[:, None], len(SAMPLES), axis=1)
            samples[..., axis] = low + SAMPLES * (high - low)
            apart = np.linalg.norm(
                border.surface.value(*samples.T).swapaxes(0, 1) - points, axis=-1
            )
            found[apart.max(axis=1) <= reach] = axis
    return found.tolist()


def _turn(one: Side, other: Side, pole: int, steps: Floats) -> float:
    """Smallest for the sharpest turn to the left, which keeps to the face."""
    if pole >= 0:
        return abs(_along_pole(one, other, pole, steps)) or steps[pole]
    if one.edge.is_same(other.edge) and one is not other:
        return math.inf
    (u0, v0), (u1, v1) = one.path[-2] - one.path[-1], other.path[1] - other.path[0]
    return (math.atan2(v0, u0) - math.atan2(v1, u1)) % math.tau


def _leftwards(side: Side, axis: int) -> float:
    """The sign of the parameter along a pole, for a wire that has reached it and turns left."""
    u, v = side.path[-1] - side.path[-2]
    return math.copysign(1.0, u if axis else -v)


def _along_pole(one: Side, other: Side, axis: int, steps: Floats) -> float:
    way, left = float(other.path[0, axis] - one.path[-1, axis]), _leftwards(one, axis)
    if steps[axis]:
        way = left * ((way * left + SAME_PLACE) % steps[axis] - SAME_PLACE)
        if abs(way) <= SAME_PLACE and one.edge.is_same(other.edge):
            return left * steps[axis]
    return way if abs(way) > SAME_PLACE else 0.0


def _laid_out(border: Border, cycle: list[Side], poles: list[int], spare: list[Side]) -> Loop:
    steps, onward = border.steps, [*cycle[1:], cycle[0]]
    ways, passed = np.zeros((len(cycle), 2)), [n for n, axis in enumerate(poles) if axis >= 0]
    for n in passed:
        ways[n, poles[n]] = _along_pole(cycle[n], onward[n], poles[n], steps)
    starts, ends = (np.array([side.path[end] for side in cycle]) for end in (0, -1))
    short = whole_steps((ends - starts + ways).sum(axis=0), steps)
    for n in passed:
        # A loop that would go round the surface closes along a pole that it touches.
        if (ways[n, poles[n]] - short[poles[n]]) * _leftwards(cycle[n], poles[n]) > -SAME_PLACE:
            ways[n, poles[n]] -= short[poles[n]]
            short[poles[n]] = 0.0
    jumps = whole_steps(ends + ways - np.roll(starts, -1, axis=0), steps)
    shifts = np.cumsum(jumps, axis=0) - jumps
    shifts = whole_steps(shifts - Counter(map(tuple, shifts.tolist())).most_common(1)[0][0], steps)
    sides = []
    for side, shift, way in zip(cycle, shifts, ways, strict=True):
        sides.append(side.moved(shift) if shift.any() else side)
        if np.abs(way).max() > SAME_PLACE:
            sides.append(_pole_side(border, sides[-1], way, spare))
    u, v = np.round(short / np.where(steps > 0, steps, 1.0)).astype(int).tolist()
    return Loop(sides, (u, v))


def _pole_side(border: Border, before: Side, way: Floats, spare: list[Side]) -> Side:
    """The degenerated edge that is there, if it fits; or else a new one."""
    vertex: Any = head(before.edge)
    here = before.path[-1]
    for number, side in enumerate(spare):
        shift = whole_steps(here - side.path[0], border.steps)
        fits = np.abs(side.path[[0, -1]] + shift - (here, here + way)).max() <= SAME_PLACE
        if fits and vertex.is_same(side.edge.start):
            return spare.pop(number).moved(shift)
    return border.straight(vertex, vertex, here, here + way, pole=True)


def placed(border: Border, loops: list[Loop]) -> list[Loop]:
    """Closed loops, moved by whole steps: the holes into the outline, which comes first."""
    steps = border.steps
    if not steps.any():
        return loops
    loops = sorted(loops, key=lambda loop: -abs(loop.area))
    bounded = ~np.array([bool(period) for period in border.surface.untrimmed.periods])
    home = np.mean(border.surface.domain, axis=1) - _middle(loops[0])
    outline = loops[0].moved(whole_steps(home, steps * bounded))
    low, high = outline.points.min(axis=0), outline.points.max(axis=0)
    found = [outline]
    for loop in loops[1:]:
        middle = _middle(loop)
        outside = (middle < low) | (middle > high)
        found.append(loop.moved(whole_steps((low + high) / 2 - middle, steps * outside)))
    return found


def _middle(loop: Loop) -> Floats:
    points = loop.points
    return (points.min(axis=0) + points.max(axis=0)) / 2
