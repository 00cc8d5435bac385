"""Where the edges of a face cross in u and v, and whether their tolerances excuse it.

Edges that share a vertex often overshoot it and cross. OCCT excuses a crossing inside the vertex's
tolerance, or where both edges run from the vertex to it within twice their own tolerance of a
straight line. So a tolerance may not be lowered to the gap alone.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from ..algorithms.plane_crossings import find_crossings
from ..arrays import Floats
from ..deviation.tracks import Tracks
from ..errors import LimitError
from ..geometry.batch import Batch
from ..geometry.curve import Curve
from ..geometry.elementary_surfaces import Plane
from ..geometry.plane_projection import ProjectedCurve
from ..inspection.survey import Contact
from ..inspection.vertex_gaps import vertex_point
from ..precision import CONFUSION
from ..topology.kinds import FORWARD, REVERSED
from ..topology.records import FaceRecord, VertexRecord
from .drafts import Draft, Drafts, Side

CURVES_AT_A_TIME = 8192
TOWARDS_VERTEX = np.linspace(0.2, 0.8, 7)


class Crossing(NamedTuple):
    face: FaceRecord
    contacts: tuple[Contact, Contact]
    parameter: float
    """On the first edge."""
    vertex: VertexRecord | None
    """The nearest one that the two share."""
    distance: float
    """From that vertex, in world units."""
    straight: bool
    """Whether both edges' tolerances excuse it."""
    certain: bool


class _Use(NamedTuple):
    face: FaceRecord
    contact: Contact
    draft: Draft
    pcurve: Curve
    first: float
    last: float

    def parameter_at(self, vertex: Any) -> float:
        return self.last if vertex.orientation is REVERSED else self.first


def wire_crossings(faces: list[FaceRecord], drafts: Drafts) -> list[Crossing]:
    found: list[Crossing] = []
    uses: list[_Use] = []
    groups: list[int] = []
    for number, face in enumerate(faces, 1):
        own = _uses(face, drafts)
        groups += [groups[-1] + 1 if groups else 0] * len(own)
        uses += own
        if uses and (len(uses) >= CURVES_AT_A_TIME or number == len(faces)):
            found += _search(uses, groups)
            uses, groups = [], []
    return found


def _uses(face: FaceRecord, drafts: Drafts) -> list[_Use]:
    uses = []
    for contact in drafts.survey.contacts[face]:
        draft = drafts[contact.facts.record]
        side, curve = draft.side_of(face, contact), draft.curves.curve
        if side is None or side.missing or not contact.complete:
            continue
        if side.pcurve is not None:
            path = side.pcurve, side.first, side.last
        elif curve is not None:
            path = ProjectedCurve(curve.curve, _flattening(draft, side)), curve.first, curve.last
        else:
            continue
        if -1e100 < path[1] < path[2] < 1e100:
            uses.append(_Use(face, contact, draft, *path))
    return uses


def _flattening(draft: Draft, side: Side) -> Floats:
    """The matrix from the 3D curve's own coordinates to the plane's u and v."""
    plane: Any = side.surface.untrimmed
    assert isinstance(plane, Plane) and draft.curves.curve
    origin, x_axis, y_axis, _ = plane.frame.vectors
    matrix = np.array(
        [(*axis, -sum(map(float.__mul__, axis, origin))) for axis in (x_axis, y_axis)]
    )
    location = draft.curves.curve.location.relative_to(side.location)
    if location.factors:
        return matrix @ np.vstack([location.transform.matrix, (0, 0, 0, 1)])
    return matrix


def _search(uses: list[_Use], groups: list[int]) -> list[Crossing]:
    low, high = np.array([use[4:] for use in uses]).T
    try:
        found = find_crossings(Batch([use.pcurve for use in uses]), low, high, np.array(groups))
    except LimitError:
        return []
    rows = [
        (uses[a], uses[b], s, t, certain)
        for a, b, s, t, certain in zip(
            *found.curves.tolist(), *found.parameters.tolist(), found.certain.tolist(), strict=True
        )
        if a == b or uses[a].draft is not uses[b].draft or _apart(uses[a], uses[b])
    ]
    if not rows:
        return []
    # Where an edge's parameters do not correspond, only its pcurve knows the point.
    tracks = Tracks([_track(use) for row in rows for use in row[:2]])
    at = np.array([row[2:4] for row in rows]).ravel()
    points = tracks.points(np.arange(len(at)), at).T.reshape(-1, 2, 3).tolist()
    return [_judged(row, tracks, 2 * n, points[n]) for n, row in enumerate(rows)]


def _apart(one: _Use, other: _Use) -> bool:
    return one.contact.location != other.contact.location


def _track(use: _Use) -> Any:
    curves, side = use.draft.curves, use.draft.side_of(use.face, use.contact)
    assert side is not None
    matched = curves.curve is not None and curves.gap < math.inf
    return curves.curve if matched or side.pcurve is None else side.trace


def _judged(row: tuple[Any, ...], tracks: Tracks, first: int, points: list[Any]) -> Crossing:
    one, other, s, t, certain = row
    nearest: tuple[float, float, Any, Any] = (math.inf, 0.0, None, None)
    for own in _ends(one):
        for theirs in _ends(other):
            if own.moved(one.contact.location).is_same(theirs.moved(other.contact.location)):
                distance = max(
                    math.dist(vertex_point(own), points[0]) * one.draft.scale,
                    math.dist(vertex_point(theirs), points[1]) * other.draft.scale,
                )
                way = abs(s - one.parameter_at(own)) + abs(t - other.parameter_at(theirs))
                if (distance, way) < nearest[:2]:
                    nearest = distance, way, own, theirs
    distance, _, own, theirs = nearest
    straight = (
        own is not None
        and one is not other
        and distance > max(own.record.tolerance, CONFUSION)
        and _runs_straight(tracks, first, one, own, s, points[0])
        and _runs_straight(tracks, first + 1, other, theirs, t, points[1])
    )
    contacts = one.contact, other.contact
    certain = certain or one is other  # An edge that runs along itself is no better.
    return Crossing(one.face, contacts, s, own and own.record, distance, straight, certain)


def _ends(use: _Use) -> list[Any]:
    return [end for end in use.draft.record.children if end.orientation in (FORWARD, REVERSED)]


def _runs_straight(
    tracks: Tracks, track: int, use: _Use, vertex: Any, t: float, point: list[float]
) -> bool:
    start, corner = use.parameter_at(vertex), np.array(vertex_point(vertex))
    between = tracks.points(np.array(track), start + TOWARDS_VERTEX * (t - start)).T - corner
    way = point - corner
    aside = np.linalg.norm(np.cross(between, way), axis=1).max()
    return bool(aside <= 2 * use.draft.tolerance * np.linalg.norm(way))
