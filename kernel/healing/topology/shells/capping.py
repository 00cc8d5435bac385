"""Closes the flat holes of a solid with new faces. A shell outside a solid is open by design."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ....algorithms.distance.bounding_volumes import spatial_order
from ....algorithms.point_sets import classify_points
from ....arrays import Floats, Indices, units
from ....geometry.surfaces.elementary import Plane
from ....measure.patches import boxes_holding
from ....topology.kinds import REVERSED
from ....topology.shapes import Edge, Face, Shell, Solid, Wire
from ....topology.shell_graph import ShellGraph
from ....topology.uv.classifier import Regions
from ....topology.uv.outlines import Outlines
from ...outcome import Step
from ..chaining import chains
from ..fixes import Fix, Work, fixer_for
from .free_edges import FOLDED, FreeEdges, sewable
from .nesting import sheets_of, solids_of
from .solids import BROKEN_FACE, OPEN, broken_faces, by_subject, in_place_of

SHARES = np.linspace(0, 1, 16, endpoint=False)[:, None]
"""Where along each edge a rim is sampled."""

FLATNESS = 1e-5
"""A rim may leave its plane by this share of the part's size, or by twice its own tolerance."""

SAME_NORMAL = 0.01
"""Rims whose normals differ by less than this may lie in one plane."""

_ASKEW = np.array([0.5377, 0.3188, 0.7805])
"""Tells a normal from its opposite, the same way for all planes that a person would draw."""

NOT_A_LOOP = "The rim of the opening is not a simple loop."
NOT_FLAT = "The opening is not flat, and too wide to sew: the shape of what is missing is unknown."
NO_LID = "A flat face there would lie on another or wall up a passage: what is missing is not flat."
NOT_CLOSED = "Flat faces in its openings would not close it."


class _UncappedError(Exception):
    """Its text is the reason."""


class _Rim(NamedTuple):
    """A closed chain of free edges. `points` has the shape (3, N)."""

    edges: list[Edge]
    points: Floats
    area: Floats
    """Its length is the area, and the rim runs counter-clockwise about it."""
    inward: Floats
    """Shape (3, edges): the way into the face at the middle of each edge."""
    tangents: Floats
    tolerance: float


@fixer_for(*OPEN)
def cap_holes(work: Work) -> Iterator[Fix]:
    """All the openings of a solid, or none."""
    known, broken = set(sewable(work)), broken_faces(work)
    for name, own in by_subject(work.findings(*OPEN), "solid").items():
        solid = work.part(name)
        try:
            if not broken.isdisjoint(solid.faces):
                raise _UncappedError(BROKEN_FACE)
            if rims := _rims(work, solid, known):
                yield _capped(solid, rims, Fix(Step.CAPPED, solid, finding=own[0]))
        except _UncappedError as reason:
            for finding in own:
                work.decline(finding, str(reason))


def _capped(solid: Solid, rims: list[_Rim], fix: Fix) -> Fix:
    caps = [cap for group in _by_plane(rims) for cap in _caps(group, len(rims))]
    sheets = sheets_of([*solid.faces, *caps])
    solids = all(sheet.closed for sheet in sheets) and solids_of([s.shell for s in sheets])
    if not solids:
        raise _UncappedError(NOT_CLOSED)
    return in_place_of(solid, solids, fix)


def _rims(work: Work, solid: Solid, known: set[int]) -> list[_Rim]:
    openings = ShellGraph(work.table, Shell(solid.faces)).openings()
    numbers = [number for opening in openings for number in opening]
    if not numbers:
        return []
    if not known.issuperset(numbers):
        raise _UncappedError(NOT_A_LOOP)
    free = FreeEdges(work, numbers, 0.0)
    whole, every = free.whole(), np.arange(len(numbers))
    first, last = np.array([stretch[1:3] for stretch in whole]).T
    tangents, inward, _ = free.sides(every, (first + last) / 2)
    ends = {stretch.edge: stretch[3:] for stretch in whole}
    if set(Counter(end for pair in ends.values() for end in pair).values()) != {2}:
        raise _UncappedError(NOT_A_LOOP)
    loops = [dict(chain) for chain in chains(ends)]
    backwards = np.zeros(len(whole), dtype=bool)
    backwards[[edge for loop in loops for edge, against in loop.items() if against]] = True
    t = first + np.where(backwards, 1 - SHARES, SHARES) * (last - first)
    samples = free.points(every, t)
    tangents, rims = np.where(backwards, -tangents, tangents), []
    for chain in map(list, loops):
        edges = [free.edges[n].oriented(REVERSED) if backwards[n] else free.edges[n] for n in chain]
        points = samples[..., chain].swapaxes(1, 2).reshape(3, -1)
        arms = points - points[:, :1]
        area = np.cross(arms, np.roll(arms, -1, axis=1), axis=0).sum(axis=1) / 2
        tolerance = max(FLATNESS * work.report.size, *(2 * edge.tolerance for edge in edges))
        rims.append(_Rim(edges, points, area, inward[:, chain], tangents[:, chain], tolerance))
    return rims


def _by_plane(rims: list[_Rim]) -> Iterator[list[_Rim]]:
    normals = units(np.array([rim.area for rim in rims]).T)
    normals *= np.where(_ASKEW @ normals < 0, -1, 1)
    centres = np.array([rim.points.mean(axis=1) for rim in rims])
    groups = [np.arange(len(rims))]
    for values in normals:
        groups = [part for group in groups for part in _apart(group, values[group], SAME_NORMAL)]
    for group in groups:
        largest = max(group, key=lambda number: np.linalg.norm(rims[number].area))
        step = max(rims[number].tolerance for number in group)
        for part in _apart(group, centres[group] @ normals[:, largest], step):
            yield [rims[number] for number in part]


def _apart(numbers: Indices, values: Floats, step: float) -> list[Indices]:
    """In groups, between which the values jump by more than `step`."""
    order = np.argsort(values)
    return np.split(numbers[order], np.flatnonzero(np.diff(values[order]) > step) + 1)


def _caps(rims: list[_Rim], openings: int) -> list[Face]:
    """For rims in one plane: a face for each outline, with the holes directly within it."""
    tolerance = max(rim.tolerance for rim in rims)
    fitted = classify_points(np.hstack([rim.points for rim in rims]).T, tolerance)
    if fitted.kind != "plane":
        raise _UncappedError(NOT_FLAT)
    plane, normal = fitted.plane, fitted.plane.frame.normal
    turns = [1 if rim.area @ normal > 0 else -1 for rim in rims]
    wires = [
        Wire(rim.edges if turn > 0 else [edge.reversed() for edge in rim.edges[::-1]])
        for rim, turn in zip(rims, turns, strict=True)
    ]
    holders = _holders(
        plane, wires, [fitted.axes[:2] @ (r.points.T - fitted.center).T for r in rims]
    )
    faces: dict[int, list[Any]] = defaultdict(list)
    for number in sorted(range(len(rims)), key=lambda number: len(holders[number])):
        rim, hole = rims[number], len(holders[number]) % 2
        left = np.cross(normal, rim.tangents, axis=0) * turns[number] * (-1 if hole else 1)
        cosines = (left * rim.inward).sum(axis=0)
        # A lone hole in a flat face is a patch that it has lost. Two may be the ends of a bore.
        if (cosines > FOLDED).any() or ((cosines < -FOLDED).all() and openings > len(rims)):
            raise _UncappedError(NO_LID)
        outline = max(holders[number], key=lambda n: len(holders[n])) if hole else number
        faces[outline].append(wires[number].reversed() if hole else wires[number])
    return [Face(Plane(plane.frame), own) for own in faces.values()]


def _holders(plane: Plane, wires: list[Wire], samples: list[Floats]) -> list[list[int]]:
    """For each wire, those round it. `samples` has the (u, v) of each."""
    holders: list[list[int]] = [[] for _ in wires]
    low, high = (np.array([pick(uv, axis=1) for uv in samples]).T for pick in (np.min, np.max))
    order, points = spatial_order((low + high) / 2), np.array([uv.T[0] for uv in samples]).T
    margin = (high - low) / len(SHARES)
    inner, outer = boxes_holding(points, (low - margin)[:, order], (high + margin)[:, order])
    inner, outer = np.array([inner, order[outer]])[:, inner != order[outer]]
    if len(inner):
        outlines, which = np.unique(outer, return_inverse=True)
        regions = Regions(Outlines([Face(plane, [wires[number]]).record for number in outlines]))
        held = regions.contains(which, points[:, inner])
        for number, holder in zip(inner[held].tolist(), outer[held].tolist(), strict=True):
            holders[number].append(holder)
    return holders
