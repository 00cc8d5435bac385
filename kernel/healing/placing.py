"""Where in u and v a new pcurve must lie to join the others of its wire."""

from __future__ import annotations

import math

import numpy as np

from ..algorithms.closure import closures, whole_steps
from ..algorithms.projection import project_point
from ..arrays import Floats
from ..geometry.conics import Line
from ..geometry.transform import Transform
from ..inspection.readings import vertex_point
from ..precision import PARAMETRIC_CONFUSION
from ..topology.kinds import INTERNAL, REVERSED
from ..topology.shapes import placed_surface
from .drafts import Draft, Drafts, Side

ON_SEAM = 1e-6
"""A share of the period by which a projected seam may fall short of it."""


def in_its_wire(side: Side, draft: Draft, drafts: Drafts) -> Side:
    """The side moved by whole periods to where its neighbours need it."""
    pcurve, steps = side.trace.pcurve, closures(side.surface, draft.tolerance)
    if not steps.any():
        return side
    ends = pcurve.value((side.first, side.last))
    shift = np.zeros(2) if side.half is None else _onto_seam(side, ends, steps)
    joints = _joints(side, draft, drafts)
    options = [
        whole_steps(uv - end, steps) for end, some in zip(ends, joints, strict=True) for uv in some
    ]
    if options:
        misses = [
            sum(
                min((np.abs(end + option - uv).sum() for uv in some), default=0.0)
                for end, some in zip(ends, joints, strict=True)
            )
            for option in options
        ]
        enough = min(misses) + steps[steps > 0].min() / 4
        fitting = [option for option, miss in zip(options, misses, strict=True) if miss <= enough]
        shift = min(fitting, key=lambda option: np.abs(option - shift).sum())
    return side._replace(pcurve=pcurve.transformed(Transform.translation(shift)))


def _onto_seam(side: Side, ends: Floats, steps: Floats) -> Floats:
    """The face lies to the left of each side, so the one that runs up in v is at the larger u."""
    way = (ends[1] - ends[0]) * (-1 if side.half else 1)
    axis = int(np.argmin(np.where(steps > 0, np.abs(way), np.inf)))
    far = way[1] > 0 if axis == 0 else way[0] < 0
    start = side.surface.domain[axis][0]
    turns = math.floor((ends[:, axis].mean() - start) / steps[axis] + ON_SEAM)
    return np.eye(2)[axis] * (int(far) - turns) * steps[axis]


def straight_side(side: Side, draft: Draft, drafts: Drafts) -> Side | None:
    """The shortest way in u and v between the neighbours, or else between the vertices."""
    joints = _joints(side, draft, drafts)
    surface = placed_surface(side.surface, side.location)
    for vertex in draft.record.children:
        if vertex.orientation < INTERNAL and not joints[vertex.orientation]:
            joints[vertex.orientation].append(
                np.array(project_point(vertex_point(vertex), surface)[0].uv)
            )
    ways = [(math.dist(a, b), a, b) for a in joints[0] for b in joints[1]]
    ways = [way for way in ways if way[0] > 1e3 * PARAMETRIC_CONFUSION]
    if not ways:
        return None
    length, start, end = min(ways, key=lambda way: way[0])
    return side._replace(pcurve=Line(start, end - start), first=0.0, last=length)


def _joints(side: Side, draft: Draft, drafts: Drafts) -> tuple[list[Floats], list[Floats]]:
    """At the edge's first and last parameter: the ends of the pcurves that its wire goes on with."""
    joints: tuple[list[Floats], list[Floats]] = [], []
    uses = (use for use in draft.uses if side.serves(*use))
    face, contact = next(uses, (None, None))
    if face is None or contact is None:
        return joints
    for other in drafts.survey.contacts[face]:
        if (
            other.wire != contact.wire
            or other.facts is contact.facts
            or other.orientation >= INTERNAL
        ):
            continue
        there = drafts[other.facts.record].side_of(face, other)
        if there is None or there.pcurve is None:
            continue
        for own in contact.facts.record.children:
            for theirs in other.facts.record.children:
                leaving = own.orientation is contact.orientation
                if (
                    max(own.orientation, theirs.orientation) < INTERNAL
                    and leaving != (theirs.orientation is other.orientation)
                    and own.moved(contact.location).is_same(theirs.moved(other.location))
                ):
                    at = there.last if theirs.orientation is REVERSED else there.first
                    joints[own.orientation].append(there.pcurve.value(at))
    return joints
