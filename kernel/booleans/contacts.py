"""Where the inputs of a boolean meet without crossing cleanly, which is where OCCT goes wrong."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, best_of_each, dots, lengths
from ..deviation.polylines import polylines
from ..precision import millimetres
from ..topology.kinds import ShapeType
from .differences import Point, as_point
from .material import FacePoints, Material

NEAR = 3e-4
"""Of the smaller input's size: faces within it nearly meet."""
REACH = 0.03
"""Of that size: how far from a face the search for a tangency starts."""
FLUSH = 2e-3
"""In radians: the most between the normals of faces that lie on each other."""
TANGENT = 0.02
"""In radians: the most between the normals of faces that count as tangent."""

_POINTS = 500
_PAIRS = 24
"""The pairs of faces on which a tangency is searched for."""
_ROUNDS, _STEPS = 7, 12
_ORDER = "nearly-coincident", "coincident-faces", "tangent-faces", "seam-on-contact", "seam-crossed"


class Contact(NamedTuple):
    """A face of the base and a face of a tool, and how they meet.

    `code` is "coincident-faces", "nearly-coincident" or "tangent-faces"; "seam-on-contact" for a
    seam that lies on the other face; or "seam-crossed" for a seam that enters the other
    input, which is common and mostly harmless.
    """

    code: str
    base_face: str | None
    tool_face: str | None
    tool: int
    """The position of the tool."""
    point: Point
    gap: float = 0.0
    """In mm."""
    seam_of_tool: bool = False
    """For a seam: whether it is the tool's."""

    def describe(self, base: str = "the base", tool: str = "the tool") -> str:
        """A sentence, with these names for the inputs."""
        one, other = f"{self.base_face} of {base}", f"{self.tool_face} of {tool}"
        if self.code == "coincident-faces":
            return f"{other} lies on {one}."
        if self.code == "nearly-coincident":
            return f"{other} lies only {millimetres(self.gap, 2)} from {one}."
        if self.code == "tangent-faces":
            return f"{other} just touches {one}: they are tangent."
        if self.code == "seam-on-contact":
            own, met = (other, one) if self.seam_of_tool else (one, other)
            return f"The seam of {own} lies on {met}."
        own, met = (other, base) if self.seam_of_tool else (one, tool)
        return f"The seam of {own} runs through {met}."


class _Pairs(NamedTuple):
    """Points of one input, each with a near face of the other."""

    own: FacePoints
    face: Indices
    gap: Floats
    angle: Floats

    @property
    def key(self) -> Indices:
        return (self.own.face << 32) + self.face

    def select(self, which: Indices) -> _Pairs:
        return _Pairs(self.own.select(which), self.face[which], self.gap[which], self.angle[which])


def find_contacts(base: Material, tools: Material) -> list[Contact]:
    size, chance = min(base.size, tools.size), np.random.default_rng(0)
    found: dict[tuple[object, ...], Contact] = {}
    for own, other in (tools, base), (base, tools):
        for code, mine, theirs, point, gap in (
            *_between_faces(own, other, size, chance),
            *_at_seams(own, other, size),
        ):
            (_, base_face), (tool, tool_face) = (theirs, mine) if own is tools else (mine, theirs)
            of_tool = code.startswith("seam") and own is tools
            contact = Contact(code, base_face, tool_face, tool, as_point(point), gap, of_tool)
            key = base_face, tool_face, tool, of_tool, code.startswith("seam")
            if key not in found or _ORDER.index(code) < _ORDER.index(found[key].code):
                found[key] = contact
    return sorted(found.values(), key=lambda contact: _ORDER.index(contact.code))


_Name = tuple[int, str | None]
_Found = tuple[str, _Name, _Name, Floats, float]


def _paired(points: FacePoints, other: Material, reach: float) -> _Pairs:
    which, feet = other.feet(points.point, reach)
    own = points.select(which)
    angle = np.arccos(np.minimum(np.abs(dots(own.normal, feet.normal)), 1.0))
    return _Pairs(own, feet.face, lengths(own.point - feet.point), angle)


def _between_faces(
    own: Material, other: Material, size: float, chance: np.random.Generator
) -> Iterator[_Found]:
    reach, near = REACH * size, NEAR * size
    points = own.face_points(chance, _POINTS, 6, other.box + np.array([[-reach], [reach]]))
    pairs = _paired(points, other, reach)
    flush = (pairs.gap <= near) & (pairs.angle <= FLUSH)
    done = []
    for key in np.unique(pairs.key[flush]).tolist():
        some = np.flatnonzero(flush & (pairs.key == key))
        # Beside a line of tangency a few points are flush too, but most are not.
        if len(some) >= max(3, np.count_nonzero((pairs.key == key) & (pairs.gap <= near)) / 2):
            gap, first = float(np.median(pairs.gap[some])), some[0]
            exact = gap <= max(own.tolerance, other.tolerance)
            names = own.face_names[pairs.own.face[first]], other.face_names[pairs.face[first]]
            code = "coincident-faces" if exact else "nearly-coincident"
            yield code, *names, pairs.own.point[:, first], gap
            done.append(key)

    def best(found: _Pairs) -> _Pairs:
        scores = found.gap + reach * found.angle**2
        kept = best_of_each(found.key, -scores)
        kept = kept[(found.angle[kept] < 0.5) & ~np.isin(found.key[kept], done)]
        return found.select(kept[np.argsort(scores[kept])[:_PAIRS]])

    pairs = best(pairs)
    for number in range(_ROUNDS if len(pairs.gap) else 0):
        starts = pairs.own.select(np.repeat(np.arange(len(pairs.gap)), _STEPS))
        steps = chance.normal(size=starts.at.shape) * 0.3 / 2**number
        steps[:, ::_STEPS] = 0
        moved = own.beside(starts, steps)
        pairs = best(_paired(moved.select(own.hold(moved)), other, reach))
    for n in np.flatnonzero((pairs.gap <= near) & (pairs.angle <= TANGENT)).tolist():
        names = own.face_names[pairs.own.face[n]], other.face_names[pairs.face[n]]
        yield "tangent-faces", *names, pairs.own.point[:, n], float(pairs.gap[n])


def _at_seams(own: Material, other: Material, size: float) -> Iterator[_Found]:
    seams = [
        ((number, shape.map(ShapeType.FACE).name(face)), edge)
        for number, shape in enumerate(own.shapes)
        for face in shape.faces
        for edge in face.edges
        if not edge.degenerated and edge.is_seam(face)
    ]
    if not seams:
        return
    shares, rows = np.linspace(0, 1, 2 * _STEPS + 1), []
    for line in polylines([edge for _, edge in seams]):
        steps = np.arange(len(line))
        at = shares * steps[-1]
        # Only a polyline's own points are on a curved edge.
        rows.append([np.interp(at.round() if len(line) > 2 else at, steps, x) for x in line.T])
    points = np.hstack(rows)
    which, feet = other.feet(points, NEAR * size)
    holders, sure = other.holders(points, NEAR * size)
    for number, (name, _) in enumerate(seams):
        on = np.flatnonzero(which // len(shares) == number)
        span = slice(number * len(shares), (number + 1) * len(shares))
        inside = (holders[span] > 0) & sure[span]
        if len(on):
            face = np.bincount(feet.face[on]).argmax()
            places = feet.point[:, on[feet.face[on] == face]]
            if np.ptp(places, axis=1).max() > REACH * size:
                middle = places[:, places.shape[1] // 2]
                yield "seam-on-contact", name, other.face_names[face], middle, 0.0
                continue
        if len(on) or 0 < np.count_nonzero(inside) < len(shares):
            place = feet.point[:, on[0]] if len(on) else points[:, span][:, inside.argmax()]
            yield "seam-crossed", name, (0, None), place, 0.0
