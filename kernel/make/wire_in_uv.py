"""A wire laid out in a surface's u and v: its pcurves end to end, round seams and over poles."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..algorithms.closure import SAMPLES, whole_steps
from ..algorithms.pcurves.exact import piece_samples
from ..arrays import Floats
from ..geometry import Curve, Line, Surface, Transform
from ..topology import Edge
from ..topology.kinds import REVERSED
from .wires import head

SAME_PARAMETER = 1e-6
"""Ends of pcurves this close in u and v are joined: projection is no more exact than this."""


@dataclass(frozen=True)
class Coedge:
    """One use of an edge, with its pcurve."""

    use: Edge
    pcurve: Curve
    first: float
    last: float

    @property
    def ends(self) -> Floats:
        """(u, v) where it begins and where it ends."""
        points = self.pcurve.value((self.first, self.last))
        return points[::-1] if self.use.orientation is REVERSED else points

    @property
    def outline(self) -> Floats:
        """Points in u and v along it."""
        points = self.pcurve.value(piece_samples(self.first, self.last, self.pcurve))
        return points[::-1] if self.use.orientation is REVERSED else points

    def reversed(self) -> Coedge:
        return replace(self, use=self.use.reversed())

    def moved(self, shift: Floats) -> Coedge:
        if not shift.any():
            return self
        return replace(self, pcurve=self.pcurve.transformed(Transform.translation(shift)))


def lay_out(
    coedges: list[Coedge], poles: list[Edge], surface: Surface, steps: Floats
) -> list[Coedge]:
    """The coedges moved by whole `steps` to follow one another, with one along each pole passed.

    The degenerated edges in `poles`, which have no pcurve yet, are used before new ones are made.
    Empty if the coedges do not close.
    """
    for crossing_at_will in (False, True):
        loop, spare = [coedges[0]], list(poles)
        for coedge in (*coedges[1:], coedges[0]):
            before = loop[-1]
            vertex = head(before.use)
            waiting = [edge for edge in spare if edge.start and edge.start.is_same(vertex or edge)]
            forced = bool(waiting) or crossing_at_will or coedge.use.is_same(before.use)
            if over := _over_pole(before, coedge, surface, steps, forced):
                assert vertex is not None
                edge = waiting[0] if waiting else Edge(vertex, vertex)
                spare = [other for other in spare if other is not edge]
                loop.append(_straight_coedge(edge, *over))
            loop.append(coedge.moved(whole_steps(loop[-1].ends[1] - coedge.ends[0], steps)))
        if not whole_steps(loop.pop().ends[0] - loop[0].ends[0], steps).any():
            return loop
    return []


def backwards(coedges: list[Coedge]) -> list[Coedge]:
    return [coedge.reversed() for coedge in coedges[::-1]]


def ways_round(coedges: list[Coedge]) -> Iterator[list[Coedge]]:
    """The coedges as they are; then with one rim reversed; then all of them backwards.

    A rim is a closed edge, whose vertex cannot tell which way a wire is to run along it.
    """
    yield coedges
    keys = [coedge.use.key for coedge in coedges]
    for place, coedge in reversed(list(enumerate(coedges))):
        start, end = coedge.use.start, coedge.use.end
        if start and end and start.is_same(end) and keys.count(keys[place]) == 1:
            yield [*coedges[:place], coedge.reversed(), *coedges[place + 1 :]]
    yield backwards(coedges)


def enclosed_area(loop: list[Coedge]) -> float:
    """Roughly, in u and v. Positive if the loop runs counterclockwise."""
    points = np.concatenate([coedge.outline for coedge in loop])
    u, v = (points - points[0]).T
    return float(u @ np.roll(v, -1) - v @ np.roll(u, -1)) / 2


def _over_pole(
    before: Coedge, after: Coedge, surface: Surface, steps: Floats, forced: bool
) -> tuple[Floats, Floats] | None:
    """The way in u and v from one coedge to the next, if they meet where the surface collapses.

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
        points = surface.value(*(here + SAMPLES[:, None] * way).T)
        if np.linalg.norm(points - vertex.point, axis=1).max() <= vertex.tolerance:
            return here, here + way
    return None


def _straight_coedge(edge: Edge, here: Floats, there: Floats) -> Coedge:
    """The pcurve runs the way of the edge's parameter, and from 0."""
    if edge.orientation is REVERSED:
        here, there = there, here
    return Coedge(edge, Line(here, there - here), 0.0, math.dist(here, there))
