"""Merges faces that lie on one surface (`ShapeUpgrade_UnifySameDomain`, FreeCAD's Refine)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import groupby
from typing import Any

from ....geometry.curves.conics import Line
from ....geometry.surfaces.surface import Surface
from ....topology.kinds import FORWARD, REVERSED, ShapeType
from ....topology.shapes import Face, Wire
from ...outcome import Step
from ..fixes import Fix, Fixer, Work
from .face_layout import SAME_PLACE, Layout, Side
from .new_edges import movement, new_edge, tail
from .same_surface import Member, SameSurface
from .split_edges import edges_at_vertices, merge_edges


def merge_faces(work: Work) -> Iterator[Fix]:
    """A fix for each group of faces, and for the edges that earlier merges have left in pieces."""
    corners = {vertex.key for edge in work.scope.chosen_edges() for vertex in edge.vertices}
    for group in SameSurface(work).groups():
        faces = [work.table.faces[member.number] for member in group]
        if work.scope.chosen is None or any(v.key in corners for f in faces for v in f.vertices):
            for layout in _layouts(work, group):
                yield _merged(work, layout)
    for fix in merge_edges(work, _freed_vertices(work)):
        fix.in_scope = True
        yield fix


def _freed_vertices(work: Work) -> set[int]:
    """Those at which more edges ended in the input than the two that do now."""
    history = work.scope.history
    if not history.renumbers:
        return set()
    edges_before = history.before.ancestors(ShapeType.VERTEX, ShapeType.EDGE)
    return {
        number
        for number, edges in enumerate(edges_at_vertices(work.table))
        if len(edges) == 2
        for old in history.origins(f"Vertex{number + 1}")
        if len(edges_before[int(old.removeprefix("Vertex")) - 1]) > 2
    }


def _layouts(work: Work, members: list[Member]) -> Iterator[Layout]:
    """Of the whole group; or, where no one period holds it, of the parts that one does hold."""
    layout = Layout(work, members)
    if layout.fits.all():
        yield layout
    elif layout.fits.any():
        for side in (True, False):
            part = [m for m, fits in zip(members, layout.fits, strict=True) if fits == side]
            for piece in _connected(work, part):
                yield from _layouts(work, piece)


def _connected(work: Work, members: list[Member]) -> Iterator[list[Member]]:
    """The sets of two or more that hang together by edges."""
    left, table = {member.number: member for member in members}, work.table
    while left:
        piece = [left.popitem()[1]]
        for member in piece:
            for edge in table.face_edges[member.number]:
                piece += [left.pop(face) for face, _ in table.neighbours[edge] if face in left]
        if len(piece) > 1:
            yield piece


def _merged(work: Work, layout: Layout) -> Fix:
    faces = [work.table.faces[member.number] for member in layout.members]
    fix, surface = Fix(Step.MERGED_FACES, *faces), layout.surface
    fix.moved, fix.in_scope = movement(max(member.apart for member in layout.members)), True
    loops = [simple for loop in layout.loops() for simple in _untangled(loop)]
    wires = [Wire(_with_whole_poles(fix, loop, surface)) for loop in loops]
    pcurves: dict[Any, dict[Any, Side]] = {}
    for side in (side for loop in loops for side in loop if not side.use.degenerated):
        pcurves.setdefault(side.use.key, {})[side.use.orientation] = side
    for face in faces:
        old: Any = face.record.surface
        for edge in face.edges if old is not surface else ():
            if edge.key in pcurves and edge.stored_pcurve(face):
                fix.set_pcurve(edge, old, None)
    for sides in pcurves.values():
        first, *second = (sides[way] for way in (FORWARD, REVERSED) if way in sides)
        if first.pcurve:
            fix.set_pcurve(first.use, surface, first.pcurve, None, *(s.pcurve for s in second))
    merged = Face(surface, wires, max(face.tolerance for face in faces))
    fix.merge(
        [face.oriented(FORWARD) for face in faces],
        merged.reversed() if layout.members[0].mirrored else merged,
    )
    return fix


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


split_faces = Fixer(lambda report: len(report.shape.faces) > 1, merge_faces)
