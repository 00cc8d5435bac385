"""Where in u and v a new pcurve must lie to join the others of its wire."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ..algorithms.closure import closures, whole_steps
from ..algorithms.projection import project_point
from ..arrays import Floats
from ..geometry.conics import Line
from ..geometry.transform import Transform
from ..inspection.survey import Contact
from ..inspection.vertex_gaps import vertex_point
from ..precision import PARAMETRIC_CONFUSION
from ..topology.kinds import INTERNAL
from ..topology.records import FaceRecord
from ..topology.shapes import placed_surface
from .drafts import Draft, Drafts, Side

ON_SEAM = 1e-6
"""A share of the period by which a projected seam may fall short of it."""

Loose = set[tuple[Draft, int]]
"""Sides, by position in their draft, whose pcurves may be whole periods off."""


class _Use(NamedTuple):
    contact: Contact
    draft: Draft
    number: int

    @property
    def side(self) -> Side:
        return self.draft.curves.sides[self.number]

    def at(self, *shares: float) -> Floats:
        pcurve, _, _, first, last = self.side.trace[:5]
        return pcurve.value([first + share * (last - first) for share in shares])

    def ends(self) -> Iterator[tuple[int, Any, bool]]:
        """Which end, its wire and vertex, and whether the wire leaves the vertex by it."""
        contact = self.contact
        for vertex in self.draft.record.children if contact.orientation < INTERNAL else ():
            if vertex.orientation < INTERNAL:
                place = contact.wire, vertex.moved(contact.location).key
                yield vertex.orientation, place, vertex.orientation is contact.orientation


class _Border:
    """The uses of one face, and which follows which."""

    def __init__(self, face: FaceRecord, drafts: Drafts, loose: Loose) -> None:
        self._loose, self.uses = loose, []
        self._meeting: dict[Any, list[tuple[_Use, int]]] = defaultdict(list)
        for contact in drafts.survey.contacts[face]:
            draft = drafts[contact.facts.record]
            if (side := draft.side_of(face, contact)) is not None:
                self.uses.append(use := _Use(contact, draft, draft.curves.sides.index(side)))
                for end, place, leaves in use.ends():
                    self._meeting[place, leaves].append((use, end))

    def _is_fixed(self, use: _Use) -> bool:
        return use[1:] not in self._loose and use.side.pcurve is not None

    def _neighbours(self, use: _Use) -> Iterator[tuple[int, _Use, int, bool]]:
        """Its end, the neighbour, the neighbour's end, and whether no other could follow."""
        for end, place, leaves in use.ends():
            others = [row for row in self._meeting[place, not leaves] if row[0] is not use]
            for other, their_end in others:
                yield end, other, their_end, len(others) == 1

    def joints(self, use: _Use) -> tuple[list[Floats], list[Floats]]:
        """At the edge's first and last parameter: the ends of the pcurves that go on from it."""
        joints: tuple[list[Floats], list[Floats]] = [], []
        for end, other, their_end, _ in self._neighbours(use):
            if self._is_fixed(other):
                joints[end].append(other.at(their_end)[0])
        return joints

    def place(self) -> None:
        """Work along the wires from what is fixed, first where there is no doubt what follows."""
        waiting = {use: None for use in self.uses if use[1:] in self._loose}
        sure: list[_Use] = []
        doubtful: list[_Use] = []

        def reach(use: _Use) -> None:
            for _, other, _, certain in self._neighbours(use):
                (sure if certain else doubtful).append(other)

        fixed = list(filter(self._is_fixed, self.uses))
        for use in fixed:
            reach(use)
        while waiting:
            seams = (use for use in waiting if use.side.half is not None)
            use = (sure or doubtful or [next(seams, next(iter(waiting)))]).pop()
            if use in waiting:
                del waiting[use]
                if use[1:] in self._loose:
                    self._shift(use, fixed)
                fixed.append(use)
                reach(use)

    def _shift(self, use: _Use, fixed: list[_Use]) -> None:
        side, ends = use.side, use.at(0, 1)
        steps, joints = closures(side.surface, use.draft.tolerance), self.joints(use)
        self._loose.remove(use[1:])
        if not steps.any():
            return
        options = [whole_steps(uv - ends[end], steps) for end in (0, 1) for uv in joints[end]]
        if len(options) > 1 and not np.ptp(options, axis=0).any():
            options = options[:1]
        usual = np.zeros(2)
        if len(options) != 1 and fixed:
            points = np.vstack([other.at(0, 0.5, 1) for other in fixed])
            usual = whole_steps(
                (points.min(axis=0) + points.max(axis=0)) / 2 - use.at(0.5)[0], steps
            )
        elif side.half is not None:
            usual = _onto_seam(side, ends, steps)

        def miss(option: Floats) -> tuple[int, float]:
            apart = [
                min((np.abs(end + option - uv).sum() for uv in some), default=0.0)
                for end, some in zip(ends, joints, strict=True)
            ]
            return round(2 * sum(apart) / steps[steps > 0].min()), np.abs(option - usual).sum()

        shift = _within(side, use.at(0.5)[0], min(options or [usual], key=miss), steps)
        if shift.any():
            moved = side.trace.pcurve.transformed(Transform.translation(shift))
            use.draft.curves = use.draft.curves.with_side(use.number, side._replace(pcurve=moved))


def place_in_wires(loose: Loose, drafts: Drafts) -> None:
    """Move the sides by whole periods to where their neighbours need them."""
    holders = {draft for draft, _ in loose}
    faces = (face for draft in drafts.values() if draft in holders for face, _ in draft.uses)
    for face in dict.fromkeys(faces):
        _Border(face, drafts, loose).place()


def _within(side: Side, middle: Floats, shift: Floats, steps: Floats) -> Floats:
    """A surface that closes with no period has no points beyond its domain."""
    low, high = np.array(side.surface.untrimmed.domain).T
    slack, there = ON_SEAM * steps, middle + shift
    periodic = np.array([bool(period) for period in side.surface.untrimmed.periods])
    return np.where(periodic | ((there >= low - slack) & (there <= high + slack)), shift, 0.0)


def _onto_seam(side: Side, ends: Floats, steps: Floats) -> Floats:
    """The face lies to the left of each side, so the one that runs up in v is at the larger u."""
    way = (ends[1] - ends[0]) * (-1 if side.half else 1)
    axis = int(np.argmin(np.where(steps > 0, np.abs(way), np.inf)))
    far = way[1] > 0 if axis == 0 else way[0] < 0
    start = side.surface.domain[axis][0]
    turns = math.floor((ends[:, axis].mean() - start) / steps[axis] + ON_SEAM)
    return np.eye(2)[axis] * (int(far) - turns) * steps[axis]


def straight_side(draft: Draft, number: int, drafts: Drafts) -> Side | None:
    """The shortest way in u and v between the neighbours, or else between the vertices."""
    side = draft.curves.sides[number]
    border = _Border(
        next(face for face, use in draft.uses if side.serves(face, use)), drafts, set()
    )
    joints = border.joints(next(use for use in border.uses if use[1:] == (draft, number)))
    surface = placed_surface(side.surface, side.location)
    for vertex in draft.record.children:
        if vertex.orientation < INTERNAL and not joints[vertex.orientation]:
            foot = project_point(vertex_point(vertex), surface)[0]
            joints[vertex.orientation].append(np.array(foot.uv))
    ways = [way for way in product(*joints) if math.dist(*way) > 1e3 * PARAMETRIC_CONFUSION]
    if not ways:
        return None
    start, end = min(ways, key=lambda way: math.dist(*way))
    return side._replace(pcurve=Line(start, end - start), first=0.0, last=math.dist(start, end))
