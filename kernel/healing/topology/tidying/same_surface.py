"""Finds the neighbouring faces that lie on one surface and look the same way."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ....algorithms.distance.point_projection import project_points
from ....arrays import Floats
from ....errors import KernelError
from ....geometry.surfaces.elementary import Cylinder, Plane, Sphere, Torus
from ....geometry.surfaces.splines import BSplineSurface
from ....geometry.vectors import cross, dot
from ....precision import is_infinite
from ....topology.kinds import FORWARD, ShapeType
from ..fixes import Work
from .new_edges import MOST_APART, farthest, spread

NEARLY_PARALLEL = 1 - 1e-8
"""Planes whose normals have a smaller cosine than this are not compared further."""

ANCHOR = np.array([0.4142, 0.5858])
"""Where in its box in u and v a face is tied to another surface: not at a pole."""

PAST_THE_END = 1e-6
"""By how much a face's box may overrun the parameters of a surface."""


class Member(NamedTuple):
    """A face, and its place on the surface of the first face of its group."""

    number: int
    matrix: Floats
    """Shape (2, 3): from its own u and v to those of that surface. On planes, only the sign."""
    box: Floats
    """Its lowest and its highest (u, v) there."""
    apart: float
    """How far it is from that surface."""

    @property
    def mirrored(self) -> bool:
        """Whether the normals of the two surfaces are opposite."""
        (a, b, _), (c, d, _) = self.matrix.tolist()
        return bool(a * d < b * c)


class SameSurface:
    """Faces with errors, with inner vertices, or in different shells are kept apart."""

    def __init__(self, work: Work) -> None:
        self._work, self._table = work, work.table
        self._boxes: dict[int, Floats] = {}
        self._shells: dict[Any, list[int]] = defaultdict(list)
        for number, shell in enumerate(work.table.shells):
            for face in shell.faces:
                self._shells[face.key].append(number)
        self._faulty = {error.face for error in work.report.errors}
        self._faulty |= {f for e in work.report.errors if e.edge for f in work.report[e.edge].faces}

    def groups(self) -> Iterator[list[Member]]:
        """Each face is held against the first of its group, so that no error adds up."""
        table = self._table
        free = set(filter(self._is_plain, range(len(table.faces))))
        for first in sorted(free):
            if first not in free:
                continue
            free.remove(first)
            joined, members, tried = [first], [], {first}
            for number in joined:
                for edge in table.face_edges[number]:
                    uses = table.neighbours[edge]
                    other = uses[0][0] + uses[-1][0] - number
                    if len(uses) != 2 or other in tried or other not in free:
                        continue
                    if not table.coedges.bounding[[row for _, row in uses]].all():
                        continue
                    tried.add(other)
                    limit = min(table.edges[edge].tolerance, MOST_APART)
                    member = self._member(first, other)
                    if member and member.apart <= limit and not self._branches(other, joined):
                        free.remove(other)
                        joined.append(other)
                        members.append(member)
            if members:
                yield [Member(first, np.eye(2, 3), self._box(first), 0.0), *members]

    def _is_plain(self, number: int) -> bool:
        face, coedges = self._table.faces[number], self._work.coedges
        rows = coedges.rows(number)
        return bool(
            face.record.surface
            and f"Face{number + 1}" not in self._faulty
            and all(child.type is ShapeType.WIRE for child in face.record.children)
            and (self._work.borders.loops.following[rows] >= 0)[coedges.bounding[rows]].all()
        )

    def _branches(self, number: int, joined: list[int]) -> bool:
        """Whether the face meets the group at an edge that a third face needs."""
        uses = [self._table.neighbours[edge] for edge in self._table.face_edges[number]]
        return any(face in joined for own in uses if len(own) > 2 for face, _ in own)

    def _box(self, number: int) -> Floats:
        if number not in self._boxes:
            face: Any = self._table.faces[number]
            flat = isinstance(face.record.surface.untrimmed, Plane)
            self._boxes[number] = np.zeros((2, 2)) if flat else np.array(face.uv_bounds).T
        return self._boxes[number]

    def _member(self, first: int, number: int) -> Member | None:
        faces: Any = self._table.faces[first], self._table.faces[number]
        target, own = (face.record.surface.untrimmed for face in faces)
        if self._shells[faces[0].key] != self._shells[faces[1].key] or not _alike(target, own):
            return None
        try:
            place = self._on_plane if isinstance(own, Plane) else self._on_curved
            member = place(number, own, target)
        except KernelError:
            return None
        turned = (faces[0].orientation is FORWARD) != (faces[1].orientation is FORWARD)
        return member if member and member.mirrored == turned else None

    def _on_plane(self, number: int, own: Plane, target: Plane) -> Member | None:
        normal, other = (cross(*plane.frame.vectors[1:3]) for plane in (target, own))
        if abs(cosine := dot(normal, other)) < NEARLY_PARALLEL:
            return None
        measured = self._work.measured
        curves = [measured.model.edges[e].edge_data.number for e in self._table.face_edges[number]]
        points = measured.measurements.samples[..., curves].reshape(3, -1).T
        feet = points - np.outer((points - own.frame.origin) @ other, other)
        apart = float(np.abs((feet - target.frame.origin) @ normal).max())
        return Member(number, np.eye(2, 3) * [[1.0], [np.sign(cosine)]], np.zeros((2, 2)), apart)

    def _on_curved(self, number: int, own: Any, target: Any) -> Member | None:
        """One point and its derivatives give the map, and a grid over the face tests it."""
        box = self._box(number)
        if is_infinite(np.abs(box).max()):
            return None
        uv = box[0] + ANCHOR * (box[1] - box[0])
        point, *partials = own.derivatives(*uv)
        same = farthest(target.value(*uv), point) < MOST_APART**2
        foot = uv if same else project_points(point[None], target).uv[0]
        there = target.derivatives(*foot)[1:]
        turn = np.linalg.lstsq(there.T, np.transpose(partials), rcond=None)[0].round()
        if not np.array_equal(turn @ turn.T, np.eye(2)):
            return None
        matrix = np.column_stack([turn, foot - turn @ uv])
        grid = np.array(np.meshgrid(spread(box[:, 0]), spread(box[:, 1]))).reshape(2, -1)
        mapped = turn @ grid + matrix[:, 2:]
        for values, period, (low, high) in zip(mapped, target.periods, target.domain, strict=True):
            if not period and max(low - values.min(), values.max() - high) > PAST_THE_END:
                return None
        apart = farthest(own.value(*grid), target.value(*mapped))
        return Member(number, matrix, np.array([mapped.min(axis=1), mapped.max(axis=1)]), apart)


def _alike(one: Any, other: Any) -> bool:
    """A quick look, which spares most pairs the comparison. Splines must have the same poles."""
    if type(one) is not type(other):
        return False
    if isinstance(one, Cylinder | Sphere | Torus):
        return max(abs(a - b) for a, b in zip(one.sizes, other.sizes, strict=True)) <= MOST_APART
    if isinstance(one, BSplineSurface):
        own, theirs = (np.sort(s.poles.reshape(-1, 3), axis=0) for s in (one, other))
        return own.shape == theirs.shape and farthest(own, theirs) <= MOST_APART
    return True
