"""Merges faces that lie on one surface (`ShapeUpgrade_UnifySameDomain`, FreeCAD's Refine)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import groupby
from typing import Any

import numpy as np

from ....geometry.curves.conics import Line
from ....geometry.surfaces.surface import Surface
from ....topology.kinds import FORWARD, REVERSED, ShapeType
from ....topology.shapes import Face, Solid, Wire
from ....topology.shell_graph import connected_groups
from ...outcome import Step
from ..fixes import Fix, Fixer, Work
from .face_layout import SAME_PLACE, Layout, Side
from .new_edges import is_flat, movement, new_edge, spread, stored_pcurves, tail
from .new_seam import with_new_seam
from .same_surface import Member, SameSurface
from .split_edges import merge_edges

MOST_SEAMS = 12
"""How many places are tried for a new seam."""


def merge_faces(work: Work) -> Iterator[Fix]:
    """A fix for each group of faces, and for the edges that earlier merges have left in pieces."""
    corners = {vertex.key for edge in work.scope.chosen_edges() for vertex in edge.vertices}
    for group in SameSurface(work).groups():
        faces = [work.table.faces[member.number] for member in group]
        if work.scope.chosen is None or any(v.key in corners for f in faces for v in f.vertices):
            yield from _fixes(work, group)
    for fix in merge_edges(work, _freed_vertices(work)):
        fix.in_scope = True
        yield fix
    yield from _upright_solids(work)


def _upright_solids(work: Work) -> Iterator[Fix]:
    """OCCT's fillet turns a solid inside out that is stored reversed, as a thickness leaves it.

    FreeCAD's Refine cures that too, as it builds a new solid.
    """
    for solid in work.table.solids:
        shells: Any = solid.children
        if solid.orientation is REVERSED and all(s.type is ShapeType.SHELL for s in shells):
            fix = Fix(Step.STORED_FORWARD, solid)
            fix.replace(solid, Solid(shells))
            yield fix


def _freed_vertices(work: Work) -> set[int]:
    """Those at which more edges ended in the input than the two that do now."""
    history = work.scope.history
    if not history.renumbers:
        return set()
    edges_before = history.before.ancestors(ShapeType.VERTEX, ShapeType.EDGE)
    return {
        number
        for number, edges in enumerate(work.edge_numbers_at)
        if len(edges) == 2
        for old in history.origins(f"Vertex{number + 1}")
        if len(edges_before[int(old.removeprefix("Vertex")) - 1]) > 2
    }


def _fixes(work: Work, members: list[Member]) -> Iterator[Fix]:
    """For the whole group; or, where no one period holds it, for the parts that one does hold."""
    layout = Layout(work, members)
    for fix, border in _borders(layout, [work.table.faces[member.number] for member in members]):
        loops = [simple for loop in border for simple in _untangled(loop)]
        if loops and (is_flat(layout.surface) or sum(map(_is_outline, loops)) == 1):
            _merge(fix, layout, loops)
            yield fix
            return
    for side in (True, False) if layout.fits.any() and not layout.fits.all() else ():
        part = [m for m, fits in zip(members, layout.fits, strict=True) if fits == side]
        for piece in _connected(work, part):
            yield from _fixes(work, piece)


def _borders(layout: Layout, faces: list[Face]) -> Iterator[tuple[Fix, list[list[Side]]]]:
    """With the seam that the faces have; then with new ones, as that may cut a piece off."""
    if layout.fits.all():
        yield Fix(Step.MERGED_FACES, *faces), list(layout.loops())
    if layout.surface.periods[0] and layout.open_in_v and not layout.inner_edges():
        loops = list(layout.loops(seams=False))
        corners = dict.fromkeys(float(side.ends[0, 0]) for loop in loops for side in loop)
        for start in [layout.starts[0], *corners][:MOST_SEAMS]:
            fix = Fix(Step.MERGED_FACES, *faces)
            yield fix, with_new_seam(fix, loops, layout.surface, start) or []


def _is_outline(loop: list[Side]) -> bool:
    """Whether it runs counterclockwise in u and v, as a hole does not."""
    path = []
    for side in loop:
        way = -1 if side.use.orientation is REVERSED else 1
        pcurve = None if side.use.degenerated else side.pcurve
        path.append(pcurve.value(spread(side.use.range))[::way] if pcurve else side.ends)
    u, v = np.concatenate(path).T
    return bool(u @ np.roll(v, -1) > v @ np.roll(u, -1))


def _connected(work: Work, members: list[Member]) -> Iterator[list[Member]]:
    """The sets of two or more that hang together by edges."""
    known, table = {member.number: member for member in members}, work.table
    edges = {edge for number in known for edge in table.face_edges[number]}
    links = ([face for face, _ in table.neighbours[edge] if face in known] for edge in edges)
    for group in connected_groups(known, links):
        if len(group) > 1:
            yield [known[number] for number in group]


def _merge(fix: Fix, layout: Layout, loops: list[list[Side]]) -> None:
    faces: Any = fix.parts
    surface, olds = layout.surface, {face.record.surface for face in faces}
    fix.moved, fix.in_scope = movement(max(member.apart for member in layout.members)), True
    wires = [Wire(_with_whole_poles(fix, loop, surface)) for loop in loops]
    inner = layout.inner_edges()
    wires += [Wire([side.use]) for side in inner]
    uses: dict[Any, dict[Any, Side]] = {}
    for side in (side for loop in (*loops, inner) for side in loop if not side.use.degenerated):
        uses.setdefault(side.use.key, {})[side.use.orientation] = side
    for sides in uses.values():
        first, *second = (sides[way] for way in sorted(sides))
        for old in stored_pcurves(first.use):
            if old in olds and old is not surface:
                fix.set_pcurve(first.use, old, None)
        if first.pcurve:
            fix.set_pcurve(first.use, surface, first.pcurve, None, *(s.pcurve for s in second))
    merged = Face(surface, wires, max(face.tolerance for face in faces))
    turned = layout.members[0].mirrored
    fix.merge([face.oriented(FORWARD) for face in faces], merged.reversed() if turned else merged)


def _untangled(loop: list[Side]) -> Iterator[list[Side]]:
    """A border that touches itself at a vertex becomes a wire for the outline, and one a hole."""
    path: list[Side] = []
    leaving: dict[Any, list[int]] = {}
    for side in loop:
        leaving.setdefault(tail(side.use).key, []).append(len(path))
        path.append(side)
        for place in leaving.get(tail(side.use.reversed()).key, ()):
            if math.dist(path[place].ends[0], side.ends[1]) < SAME_PLACE:
                closed, path = path[place:], path[:place]
                for done in closed:
                    leaving[tail(done.use).key].pop()
                yield closed
                break
    if path:
        yield path


def _with_whole_poles(fix: Fix, loop: list[Side], surface: Surface) -> Iterator[Any]:
    """The edges of a loop, with one degenerated edge for each run of them."""
    start = next((place for place, side in enumerate(loop) if not side.use.degenerated), 0)
    for at_pole, group in groupby(loop[start:] + loop[:start], lambda side: side.use.degenerated):
        run = list(group)
        if not at_pole:
            yield from (side.use for side in run)
            continue
        here, there, pole = run[0].ends[0], run[-1].ends[1], tail(run[0].use)
        way = {surface: [Line(here, there - here)]}
        edge = new_edge((pole, pole), None, (0, math.dist(here, there)), way, run[0].use.tolerance)
        if olds := [side.use for side in run if side.pcurve]:
            fix.merge(olds, edge)
        yield edge


split_faces = Fixer(lambda report: bool(report.shape.faces), merge_faces)
