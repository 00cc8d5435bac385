"""The sizes at which a blend runs out of room, each with what it then meets."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask, best_of_each, dots, lengths
from ..precision import CONFUSION
from .adjacency import Kind
from .blend import Blend
from .sections import Sections

NEAREST = 24
"""How many edges are held against a blend, the nearest first."""

ZOOMS, ZOOM_SECTIONS = 2, 17
"""A limit between curves is measured again on finer sections. Each zoom gains a factor of 16."""

IN_PLANE = 1e-5
"""In mm: a point this near to a cross-section lies in it."""

GRAZING = 1e-3
"""The cosine below which a direction runs along a border, and does not lead away from it."""


class Obstacle(Enum):
    BORDER = auto()
    """Another edge of the face."""
    BLEND = auto()
    """The blend of another edge of the face, or its own from the far side."""
    USED_UP = auto()
    """An edge at its end, of which nothing is left."""
    BEHIND = auto()
    """An edge of neither face, in the material that the blend takes or the space that it fills."""
    TURN = auto()
    """Its own edge, which turns too tightly."""
    CURVATURE = auto()
    """The face, which curves more tightly than the fillet."""


class Limit(NamedTuple):
    """At `size`, the blend of `coedges` meets the coedge `other` at `point`.

    `room` is what there is in mm, and `takes` what each blend takes of it for each mm of size.
    """

    size: float
    obstacle: Obstacle
    coedges: tuple[int, ...]
    other: int
    point: Floats
    room: float
    takes: tuple[float, ...]


def limits(blend: Blend, up_to: float) -> Iterator[Limit]:
    """Those up to about that size, in no order, as coarse as the sections: see `refined`."""
    for coedge in blend.coedges:
        yield from _curvatures(blend, coedge)
        yield from _across(blend, coedge, up_to)
        if coedge < blend.adjacency.other_side(coedge):
            yield from _behind(blend, coedge, up_to)
    yield from _used_up(blend)


def refined(blend: Blend, limit: Limit) -> Limit:
    outline, coedge, other = blend.outline, limit.coedges[0], limit.other
    if limit.obstacle not in (Obstacle.BORDER, Obstacle.BLEND):
        return limit
    if not (outline.curved[coedge] or outline.curved[other]):
        return limit
    pair, fine = np.array([coedge, other]), np.linspace(-1, 1, ZOOM_SECTIONS)
    own, far = outline.of(coedge), outline.of(other)
    steps = 2 / (outline.counts[pair] - 1)
    for zoom in range(ZOOMS + 1):
        sizes, _, at, to = _meetings(blend, coedge, own, np.full(len(far), other), far)
        if not np.isfinite(sizes).any():
            break
        best = int(sizes.argmin())
        limit = _meeting(blend, coedge, other, float(sizes[best]), at[[best]], to[[best]])
        if zoom < ZOOMS:
            middles = np.array([at.share[best], to.share[best]])
            shares = np.clip(middles[:, None] + steps[:, None] * fine, 0, 1)
            both = outline.at(np.repeat(pair, ZOOM_SECTIONS), shares.ravel())
            own, far, steps = both[:ZOOM_SECTIONS], both[ZOOM_SECTIONS:], steps / 4
    return limit


def _curvatures(blend: Blend, coedge: int) -> Iterator[Limit]:
    at = blend.outline.of(coedge)
    takes = blend.takes(coedge, at)
    found = [(Obstacle.TURN, at.turning, takes)]
    if not blend.chamfer:
        found.append((Obstacle.CURVATURE, -at.side * at.across, np.ones(len(at))))
    for obstacle, curvature, share in found:
        tightest = int(np.nan_to_num(curvature * share).argmax())
        if (rate := float(curvature[tightest] * share[tightest])) > CONFUSION:
            room, point = 1 / float(curvature[tightest]), at.point[:, tightest]
            yield Limit(1 / rate, obstacle, (coedge,), coedge, point, room, (1 / rate / room,))


def _in_section(
    own: Sections, owners: Indices, far: Sections
) -> tuple[Indices, Sections, Sections]:
    """Pairs of a point of the edge and a point of other coedges that lies in its cross-section.

    Gives the column of `far` at or after which each lies, and the two points.
    """
    ahead = own.tangent.T @ far.point - dots(own.tangent, own.point)[:, None]
    ahead[np.abs(ahead) < IN_PLANE] = 0.0
    i, j = np.nonzero(ahead[:-1] * ahead[1:] < 0)
    along = ahead[i, j] / (ahead[i, j] - ahead[i + 1, j])
    k, m = np.nonzero((ahead[:, :-1] * ahead[:, 1:] < 0) & (owners[:-1] == owners[1:]))
    beside = ahead[k, m] / (ahead[k, m] - ahead[k, m + 1])
    p, q = np.nonzero(ahead == 0)
    columns = np.concatenate([j, m, q])
    at = own.between(np.concatenate([i, k, p]), np.pad(along, (0, len(k) + len(p))))
    return columns, at, far.between(columns, np.pad(beside, (len(j), len(q))))


def _meetings(
    blend: Blend, coedge: int, own: Sections, owners: Indices, far: Sections
) -> tuple[Floats, Indices, Sections, Sections]:
    """For each pair in a cross-section: the size at which the blend gets there, and the coedge."""
    columns, at, to = _in_section(own, owners, far)
    owners, way = owners[columns], to.point - at.point
    sizes, distances = blend.size_to_reach(coedge, at, to), lengths(way)
    # The far side of a tube is in the section too, and so is what lies beyond a hole.
    facing = (dots(to.inward, way) < GRAZING * distances) & (dots(to.normal, at.normal) > -0.5)
    shared = np.array([blend.is_on(other) for other in owners.tolist()], dtype=bool)
    if (shared := shared & _opposite(at, to)).any():
        both = 1 / (1 / sizes + 1 / blend.size_to_reach(owners, to, at))
        sizes = np.where(shared & np.isfinite(sizes), both, sizes)
    inwards = dots(way, at.inward) > distances / 4
    return np.where(facing & inwards & (distances > IN_PLANE), sizes, np.inf), owners, at, to


def _opposite(at: Sections, to: Sections) -> Mask:
    """Where a blend from the far edge would come towards this one, within 45 degrees."""
    way = to.point - at.point
    return dots(to.inward, way) < -np.sqrt(0.5) * lengths(way)


def _meeting(
    blend: Blend, coedge: int, other: int, size: float, at: Sections, to: Sections
) -> Limit:
    room = float(lengths(to.point - at.point)[0])
    takes = float(blend.takes(coedge, at)[0])
    if not (blend.is_on(other) and _opposite(at, to)[0]):
        return Limit(size, Obstacle.BORDER, (coedge,), other, to.point[:, 0], room, (room / size,))
    shares = np.array([takes, float(blend.takes(other, to)[0])])
    middle = at.point[:, 0] + (to.point - at.point)[:, 0] * shares[0] / shares.sum()
    return Limit(size, Obstacle.BLEND, (coedge, other), other, middle, room, tuple(shares.tolist()))


def _nearest(
    blend: Blend, coedge: int, others: Indices, up_to: float, without: set[int]
) -> Indices:
    """Those of `others` that a blend of that size, and another from there, may well reach."""
    reach = 4 * up_to * max(1.0, float(np.nanmax(blend.takes(coedge, blend.outline.of(coedge)))))
    apart = blend.outline.apart(coedge, others)
    near = np.flatnonzero(apart <= reach)
    if len(near) > (most := NEAREST + len(without)):
        near = near[np.argpartition(apart[near], most)[:most]]
    return np.array([other for other in others[near].tolist() if other not in without], np.intp)


def _across(blend: Blend, coedge: int, up_to: float) -> Iterator[Limit]:
    """Other edges of the face. Those at its ends only trim the blend, until they are used up."""
    adjacency, outline = blend.adjacency, blend.outline
    border = np.array(adjacency.borders[adjacency.face_of[coedge]], dtype=np.intp)
    trimming = {
        other for other in adjacency.touching(coedge) if not _one_chain(blend, coedge, other)
    }
    if not outline.curved[coedge]:
        trimming.add(coedge)
    others = _nearest(blend, coedge, border, up_to, trimming)
    sizes, owners, at, to = _meetings(blend, coedge, outline.of(coedge), *outline.of_all(others))
    for best in best_of_each(owners, -sizes).tolist():
        if np.isfinite(size := float(sizes[best])):
            yield _meeting(blend, coedge, int(owners[best]), size, at[[best]], to[[best]])


def _one_chain(blend: Blend, coedge: int, other: int) -> bool:
    edge_of = blend.adjacency.edge_of
    return blend.chain.get(edge_of[coedge]) == blend.chain.get(edge_of[other])


def _used_up(blend: Blend) -> Iterator[Limit]:
    """Edges at which blends end. Each blend takes a piece of such an edge, or of its own blend."""
    adjacency, outline = blend.adjacency, blend.outline
    rates: dict[int, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    for edge, end in blend.ends:
        for coedge in adjacency.sides[edge]:
            for other, other_end in _next_in_face(blend, coedge, end):
                if trimmed := _trimmed(blend, coedge, end, other, other_end):
                    rates[other][coedge] += trimmed
                if not blend.is_on(other):
                    rates[coedge][coedge] += _trimmed(blend, other, other_end, coedge, end)
    for other, shares in rates.items():
        if (rate := sum(shares.values())) > 0:
            length, far = float(outline.lengths[other]), outline.of(other)
            takes = tuple(length * share for share in shares.values())
            middle = far.point[:, len(far) // 2]
            yield Limit(1 / rate, Obstacle.USED_UP, tuple(shares), other, middle, length, takes)


def _next_in_face(blend: Blend, coedge: int, end: int) -> list[tuple[int, int]]:
    """The coedge that follows in the face at that end of a coedge, and its own end there."""
    adjacency = blend.adjacency
    edge, leaves = adjacency.edge_of[coedge], end == adjacency.backwards[coedge]
    return [
        (side, other_end)
        for other, other_end in adjacency.at.get(adjacency.ends[edge][end], ())
        if other != edge and adjacency.kinds[other] is not Kind.POLE
        for side in adjacency.sides[other]
        if adjacency.face_of[side] == adjacency.face_of[coedge]
        and (other_end == adjacency.backwards[side]) != leaves
    ][:1]


def _trimmed(blend: Blend, coedge: int, end: int, other: int, other_end: int) -> float:
    """The share of `other`, or of its blend, that goes for each mm of size at its corner with
    `coedge`. It is negative where the blend of `other` grows longer."""
    outline = blend.outline
    own, far = outline.of(coedge), outline.of(other)
    at, to = own[[-end]], far[[-other_end]]
    if not blend.is_on(other):
        sizes = blend.size_to_reach(coedge, own[[-end] * len(far)], far)
        columns, feet, points = _in_section(own, np.arange(len(far)), far)
        exact = np.full(len(far), np.inf)
        np.minimum.at(exact, columns, blend.size_to_reach(coedge, feet, points))
        sizes = np.where(np.isfinite(exact), exact, sizes)
        deepest = float(np.where(np.isfinite(sizes), sizes, 0.0).max())
        return 1 / deepest if deepest > 10 * IN_PLANE else 0.0
    direction = (1 - 2 * other_end) * to.tangent
    sine, cosine = dots(direction, at.inward)[0], (1 - 2 * end) * dots(direction, at.tangent)[0]
    if abs(sine) < GRAZING or outline.curved[other]:
        return 0.0
    takes = blend.takes(coedge, at)[0] if blend.is_on(coedge) else 0.0
    return float((takes + blend.takes(other, to)[0] * cosine) / sine / outline.lengths[other])


def _behind(blend: Blend, coedge: int, up_to: float) -> Iterator[Limit]:
    """Edges in the wedge between the two faces: of a hole in an end face, or of a cavity."""
    adjacency, outline = blend.adjacency, blend.outline
    edge, across = adjacency.edge_of[coedge], adjacency.other_side(coedge)
    own = {adjacency.edge_of[c] for face in adjacency.faces(edge) for c in adjacency.borders[face]}
    own |= {other for vertex in adjacency.ends[edge] for other, _ in adjacency.at.get(vertex, ())}
    without = {side for other in own for side in adjacency.sides[other]}
    others = _nearest(blend, coedge, np.arange(len(adjacency.edge_of)), up_to, without)
    others = (
        others[[not blend.is_on(other) for other in others.tolist()]] if len(others) else others
    )
    owners, far = outline.of_all(others)
    columns, at, to = _in_section(outline.of(coedge), owners, far)
    way, cosine = to.point - at.point, dots(at.inward, at.other_inward)
    on_one, on_other = dots(way, at.inward), dots(way, at.other_inward)
    a, b = (np.array([on_one, on_other]) - cosine * [on_other, on_one]) / (1 - cosine**2)
    if blend.chamfer:
        sizes = a / blend.ratios(coedge) + b / blend.ratios(across)
    else:
        sizes = (a + b + np.sqrt(2 * (1 - cosine) * a * b)) / blend.takes(coedge, at)
    sizes = np.where(np.minimum(a, b) > GRAZING * lengths(way), sizes, np.inf)
    if np.isfinite(sizes).any():
        best = int(np.nanargmin(sizes))
        size, room, other = (
            float(sizes[best]),
            float(lengths(way)[best]),
            int(owners[columns[best]]),
        )
        yield Limit(
            size, Obstacle.BEHIND, (coedge,), other, to.point[:, best], room, (room / size,)
        )
