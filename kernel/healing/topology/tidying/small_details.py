"""Removes tiny edges and sliver faces (`ShapeFix_Wireframe`, `ShapeFix_FixSmallFace`).

OCCT covers them with a tolerance. Here the faces beside them are extended until they meet, or
lined up if they are parallel, and a tolerance is the last resort.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from copy import copy
from typing import Any

import numpy as np

from ....algorithms.distance.point_projection import project_points
from ....errors import KernelError
from ....geometry.surfaces.surface import Surface
from ....inspection.findings import Finding
from ....measure import surface_properties
from ....topology.kinds import REVERSED
from ....topology.shell_graph import connected_groups
from ...outcome import Step
from ..fixes import Fix, Fixer, Work
from .collapsing import FAULTY, NO_TWO_SIDES, Collapse, RefusalError, Stretch
from .meeting import lined_up
from .new_edges import MOST_APART
from .redrawing import NO_CURVE, Redrawing

SIDES_APART = 4.0
"""A sliver's sides may be this many times its mean width apart, as where it tapers."""

FURTHEST = 20.0
"""Faces are extended by at most this many times the size of what is removed."""

LONGEST_RUN = 4
"""More tiny edges than this in a row draw a curve, and are no accident."""

PARALLEL = 0.99
"""The least cosine between the normals of two faces that will not meet nearby."""

THIN_WALL = "It is the rim of a thin wall or slot, which would vanish with it."
A_CURVE = "It is one of many short edges that together draw a curve."
TOO_FAR = "Removing it would move the part, or need a tolerance, of {:.3g} mm: over the limit."


class _Details:
    """Finds the details that were asked for, and proposes their removal."""

    def __init__(self, work: Work) -> None:
        self.work, self.table = work, work.table
        self.edges_at = work.edge_numbers_at
        self.near: set[int] | None = None
        """The edges that were given, and those that touch them."""
        if work.scope.chosen is not None:
            ends = [vertex for edge in work.scope.chosen_edges() for vertex in edge.vertices]
            self.near = {e for v in ends for e in self.edges_at[self.table.vertex_numbers[v.key]]}
        self.findings: dict[str | None, Finding] = {
            found.subject: found
            for found in work.findings("tiny-edge", "short-edge", "sliver-face")
        }
        self._faulty = {error.face for error in work.report.errors}
        self._areas: dict[int, float] = {}

    def length(self, edge: int) -> float:
        return self.work.report.edges[edge].length or 0.0

    def area(self, face: int) -> float:
        if face not in self._areas:
            try:
                self._areas[face] = abs(surface_properties(self.table.faces[face]).mass)
            except KernelError:
                self._areas[face] = np.inf
        return self._areas[face]

    def width(self, face: int) -> float:
        """Twice the area over the perimeter, as the inspection has it."""
        if found := self.findings.get(f"Face{face + 1}"):
            return found.value or 0.0
        twins = self.work.coedges.twin[self.work.coedges.rows(face)]
        edges = [e for e, twin in zip(self.table.face_edges[face], twins, strict=True) if twin < 0]
        perimeter = sum(map(self.length, edges))
        return 2 * self.area(face) / perimeter if perimeter else np.inf

    def faces_at(self, edges: Iterable[int]) -> set[int]:
        return {face for edge in edges for face, _ in self.table.neighbours[edge]}

    def touching(self, edges: Iterable[int]) -> set[int]:
        """The edges that share a vertex with any of these."""
        ends = {vertex for edge in edges for vertex in self.table.edge_vertices[edge]}
        return {edge for vertex in ends for edge in self.edges_at[vertex]}

    def found(self, kind: str) -> set[int]:
        """The numbers of the edges or faces that the inspection calls too small."""
        return {int(name[4:]) - 1 for name in self.findings if name and name.startswith(kind)}

    def slivers(self) -> Iterator[Fix]:
        wanted = self.found("Face")
        near = wanted if self.near is None else self.faces_at(self.near)
        if self.near is not None and (allowance := self.work.scope.allowance):
            wanted |= {face for face in near if self.width(face) <= allowance}
        yield from self._without_faces(wanted, near)

    def tiny_edges(self) -> Iterator[Fix]:
        """One that is the end of a sliver goes with that, as no face can be left without width."""
        wanted = self.found("Edge")
        if self.near is not None:
            allowed = {e for e in self.near if 0 < self.length(e) <= self.work.scope.allowance}
            wanted |= {edge for edge in allowed if not self.table.edges[edge].degenerated}
        narrow = {f for e in wanted for f in self.faces_at([e]) if self.width(f) <= self.length(e)}
        near = wanted if self.near is None else self.near
        yield from self._without_faces(narrow, self.faces_at(near))
        wanted = {edge for edge in wanted if narrow.isdisjoint(self.faces_at([edge]))}
        for edges in _connected(wanted, lambda edge: self.touching([edge])):
            if not near.isdisjoint(edges):
                try:
                    if len(edges) > LONGEST_RUN:
                        raise RefusalError(A_CURVE)
                    yield self._removal([], edges)
                except RefusalError as refusal:
                    self._decline([], edges, refusal)

    def _without_faces(self, wanted: set[int], near: set[int]) -> Iterator[Fix]:
        """Slivers that touch go together, as do those of a chamfer all round a face."""
        sets = _connected(wanted, lambda f: self.faces_at(self.touching(self.table.face_edges[f])))
        pending = [faces for faces in sets if not near.isdisjoint(faces)]
        for faces in pending:
            try:
                yield self._removal(faces, [])
            except RefusalError as refusal:
                self._decline(faces, [e for f in faces for e in self.table.face_edges[f]], refusal)
                if len(faces) > 1 and str(refusal) in (NO_TWO_SIDES, THIN_WALL, FAULTY):
                    pending += [[face] for face in faces if face in near]

    def _decline(self, faces: list[int], edges: list[int], refusal: RefusalError) -> None:
        for name in (*(f"Face{n + 1}" for n in faces), *(f"Edge{n + 1}" for n in edges)):
            if found := self.findings.get(name):
                self.work.decline(found, str(refusal))

    def _removal(self, faces: list[int], edges: list[int]) -> Fix:
        """One that had to wait for another is drawn again only if its surroundings changed."""
        table, memory = self.table, self.work.scope.memory
        parts: list[Any] = [*(table.faces[n] for n in faces), *(table.edges[n] for n in edges)]
        own = [*edges, *(edge for face in faces for edge in table.face_edges[face])]
        around = frozenset(table.faces[n].record for n in self.faces_at(self.touching(own)))
        key, memory = (
            (tuple(part.record for part in parts), around),
            {} if memory is None else memory,
        )
        known = memory.get(key)
        if isinstance(known, RefusalError):
            raise known
        if known is None or not all(map(self._is_there, known.replaced)):
            try:
                known = memory[key] = self._drawn(faces, edges, parts)
            except RefusalError as refusal:
                memory[key] = refusal
                raise
        fix: Fix = copy(known)
        fix.finding, fix.in_scope = self.findings.get(table.name(parts[0])), True
        return fix

    def _is_there(self, part: Any) -> bool:
        known = self.table.face_numbers, self.table.edge_numbers, self.table.vertex_numbers
        return any(part.key in numbers for numbers in known)

    def _drawn(self, faces: list[int], edges: list[int], parts: list[Any]) -> Fix:
        work = self.work
        if any(f"Face{face + 1}" in self._faulty for face in (*faces, *self.faces_at(edges))):
            raise RefusalError(FAULTY)
        slivers = {face: SIDES_APART * self.width(face) + MOST_APART for face in faces}
        size = max([*map(self.width, faces), sum(map(self.length, edges)), MOST_APART])
        try:
            collapse = Collapse(work, self.edges_at, slivers, edges)
            best = self._best(collapse, min(FURTHEST * size, work.bound))
        except RefusalError:
            raise
        except KernelError:
            raise RefusalError(NO_CURVE) from None
        if (needed := max(best.moved, best.raised)) > work.bound:
            raise RefusalError(TOO_FAR.format(needed))
        step = Step.REMOVED_SLIVER if faces else Step.REMOVED_TINY_EDGE
        fix = Fix(Step.COVERED_DETAIL if best.raised > MOST_APART else step, *parts)
        best.enter(fix)
        return fix

    def _best(self, collapse: Collapse, reach: float) -> Redrawing:
        """Across a step, the smaller face is lined up with the larger, or else the other way."""
        steps = [pair for bundle in collapse.bundles if (pair := self._step(collapse, bundle))]
        tried: list[Redrawing] = []
        for pairs in (steps, [pair[::-1] for pair in steps]) if steps else ():
            try:
                tried.append(Redrawing(self.work, collapse, self._lined_up(pairs), reach))
            except KernelError:
                continue
            if tried[-1].raised <= MOST_APART and tried[-1].moved <= reach:
                return tried[-1]
        plain = Redrawing(self.work, collapse, {}, reach)
        return min([plain, *(t for t in tried if t.moved <= reach)], key=lambda t: t.raised)

    def _step(self, collapse: Collapse, bundle: list[Stretch]) -> list[int] | None:
        """The two faces beside a sliver, the smaller first, if they look the same way."""
        faces = [face for stretch in bundle for face in collapse.faces_of(stretch)]
        if len(faces) != 2:
            return None
        middle = self.table.edges[bundle[0].edge].as_curve().value([sum(bundle[0].span) / 2])
        normals, feet = [], []
        for face in (self.table.faces[number] for number in faces):
            surface: Any = face.record.surface
            foot = project_points(middle, surface.untrimmed)
            outward = -1 if face.orientation is REVERSED else 1
            normals.append(outward * surface.normal(*foot.uv[0]))
            feet.append(foot.distances[0])
        cosine = normals[0] @ normals[1]
        if cosine < -PARALLEL:
            raise RefusalError(THIN_WALL)
        stepped = cosine > PARALLEL and max(feet) > self.table.edges[bundle[0].edge].tolerance
        return sorted(faces, key=self.area) if stepped else None

    def _lined_up(self, pairs: list[list[int]]) -> dict[int, Surface]:
        surfaces: dict[int, Surface] = {}
        fixed: set[int] = set()
        for face, other in pairs:
            own, target = (surfaces.get(n, self.table.faces[n].surface) for n in (face, other))
            if face not in fixed and own and target and (moved := lined_up(own, target)):
                surfaces[face] = moved
                fixed |= {face, other}
        return surfaces


def _connected(wanted: set[int], beside: Callable[[int], set[int]]) -> Iterator[list[int]]:
    links = ([number, *(beside(number) & wanted)] for number in wanted)
    return iter(sorted(connected_groups(sorted(wanted), links)))


slivers = Fixer(lambda report: bool(report.edges), lambda work: _Details(work).slivers())
tiny_edges = Fixer(lambda report: bool(report.edges), lambda work: _Details(work).tiny_edges())
