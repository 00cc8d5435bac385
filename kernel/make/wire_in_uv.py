"""A wire laid out in a surface's u and v: its pcurves end to end, round seams and over poles."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..algorithms.closure import PROBES, whole_steps
from ..algorithms.pcurves.exact import piece_samples
from ..arrays import Floats
from ..geometry.curves.conics import Line
from ..geometry.curves.curve import Curve
from ..geometry.surfaces.surface import Surface
from ..geometry.transform import Transform
from ..topology.kinds import REVERSED
from ..topology.shapes import Edge
from .wires import head

SAME_PARAMETER = 1e-6
"""Ends of pcurves this close in u and v are joined: projection is no more exact than this."""


@dataclass(frozen=True)
class Side:
    """One use of an edge, with its pcurve."""

    use: Edge
    pcurve: Curve
    first: float
    last: float

    @property
    def ends(self) -> Floats:
        """(u, v) where the use begins and where it ends."""
        points = self.pcurve.value((self.first, self.last))
        return points[::-1] if self.use.orientation is REVERSED else points

    @property
    def outline(self) -> Floats:
        """Points in u and v along the use."""
        points = self.pcurve.value(piece_samples(self.first, self.last, self.pcurve))
        return points[::-1] if self.use.orientation is REVERSED else points

    def reversed(self) -> Side:
        return replace(self, use=self.use.reversed())

    def moved(self, shift: Floats) -> Side:
        if not shift.any():
            return self
        return replace(self, pcurve=self.pcurve.transformed(Transform.translation(shift)))


def lay_out(sides: list[Side], poles: list[Edge], surface: Surface, steps: Floats) -> list[Side]:
    """The sides moved by whole `steps` to follow one another, with a side along each pole passed.

    The degenerated edges in `poles`, which have no pcurve yet, are used before new ones are made.
    Empty if the sides do not close.
    """
    for crossing_at_will in (False, True):
        loop, spare = [sides[0]], list(poles)
        for side in (*sides[1:], sides[0]):
            before = loop[-1]
            vertex = head(before.use)
            waiting = [edge for edge in spare if edge.start and edge.start.is_same(vertex or edge)]
            forced = bool(waiting) or crossing_at_will or side.use.is_same(before.use)
            if over := _over_pole(before, side, surface, steps, forced):
                assert vertex is not None
                edge = waiting[0] if waiting else Edge(vertex, vertex)
                spare = [other for other in spare if other is not edge]
                loop.append(_straight_side(edge, *over))
            loop.append(side.moved(whole_steps(loop[-1].ends[1] - side.ends[0], steps)))
        if not whole_steps(loop.pop().ends[0] - loop[0].ends[0], steps).any():
            return loop
    return []


def backwards(sides: list[Side]) -> list[Side]:
    return [side.reversed() for side in sides[::-1]]


def ways_round(sides: list[Side]) -> Iterator[list[Side]]:
    """The sides as they are; then with one rim reversed; then all of them backwards.

    A rim is a closed edge, whose vertex cannot tell which way a wire is to run along it.
    """
    yield sides
    keys = [side.use.key for side in sides]
    for place, side in reversed(list(enumerate(sides))):
        start, end = side.use.start, side.use.end
        if start and end and start.is_same(end) and keys.count(keys[place]) == 1:
            yield [*sides[:place], side.reversed(), *sides[place + 1 :]]
    yield backwards(sides)


def enclosed_area(loop: list[Side]) -> float:
    """Roughly, in u and v. Positive if the loop runs counterclockwise."""
    points = np.concatenate([side.outline for side in loop])
    u, v = (points - points[0]).T
    return float(u @ np.roll(v, -1) - v @ np.roll(u, -1)) / 2


def _over_pole(
    before: Side, after: Side, surface: Surface, steps: Floats, forced: bool
) -> tuple[Floats, Floats] | None:
    """The way in u and v from one side to the next, if they meet where the surface collapses.

    With the face on its left, a wire that reaches a pole turns left along it.
    """
    vertex = head(before.use)
    if vertex is None or before.use.degenerated or after.use.degenerated:
        return None
    here, there = before.ends[1], after.ends[0]
    arriving = here - before.outline[-2]
    for axis in (0, 1):
        left = math.copysign(1.0, -arriving[1] if axis == 0 else arriving[0])
        length = (there[axis] - here[axis]) * left
        if steps[axis]:
            length = (length + SAME_PARAMETER) % steps[axis] - SAME_PARAMETER
            length = steps[axis] if length <= SAME_PARAMETER and forced else length
        if abs(length) <= SAME_PARAMETER:
            continue
        way = np.eye(2)[axis] * left * length
        points = surface.value(*(here + PROBES[:, None] * way).T)
        if np.linalg.norm(points - vertex.point, axis=1).max() <= vertex.tolerance:
            return here, here + way
    return None


def _straight_side(edge: Edge, here: Floats, there: Floats) -> Side:
    """The pcurve runs the way of the edge's parameter, and from 0."""
    if edge.orientation is REVERSED:
        here, there = there, here
    return Side(edge, Line(here, there - here), 0.0, math.dist(here, there))
