"""The solids of some shapes, prepared for many questions about points and lines."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask, best_of_each, lengths, run_starts, units
from ..errors import KernelError, TopologyError
from ..geometry.evaluation.leibniz import cross
from ..measure.borders import Borders
from ..measure.mass.properties import volume_properties
from ..measure.solid_states import Boundaries, askew_axes
from ..topology.kinds import INTERNAL, ShapeType
from ..topology.shape import Shape, ShapeMap, require_shape
from ..topology.shapes import Compound

TRUSTED_TOLERANCE = 1e-3
"""Of a shape's size. A larger tolerance does not excuse a result: it would hide the very fault."""

_TRIES = 6
"""Draws for each point that is wanted on a face, since some fall outside its border."""
_VOTES, _FIRST_VOTE = 4, 8
"""The lines that classify a point. They run in other directions than those that found it."""
_WORLD = np.eye(3)


class FacePoints(NamedTuple):
    """Points on faces, one to a column."""

    face: Indices
    patch: Indices
    at: Floats
    point: Floats
    normal: Floats

    def select(self, which: Mask | Indices) -> FacePoints:
        return FacePoints._make(field[..., which] for field in self)


class Passages(NamedTuple):
    """Where lines enter and leave solids."""

    line: Indices
    ahead: Floats
    change: Indices
    """In the number of solids that hold the line."""
    face: Indices
    normal: Floats


class Material(Boundaries):
    """A solid that is inside out counts as the solid that was meant."""

    def __init__(self, shapes: Sequence[Shape]) -> None:
        self.shapes: list[Shape] = [require_shape(shape) for shape in shapes]
        owned = [(number, solid) for number, shape in enumerate(shapes) for solid in shape.solids]
        self.solids = [solid for _, solid in owned]
        super().__init__(self.solids)
        self._uses = [
            (number, face)
            for number, solid in owned
            for face in solid.explore(ShapeType.FACE)
            if face.orientation < INTERNAL
        ]
        self.known = self.closed or not self.solids
        """Whether inside can be told from outside. An empty shape is all outside."""
        self.size = self.tolerance = 0.0
        """The diagonal of its box; and the largest trusted tolerance of a face or an edge."""
        if self._faces:
            self.size = float(np.linalg.norm(self.box[1] - self.box[0]))
            trusted = TRUSTED_TOLERANCE * self.size
            self._tolerance = np.minimum(self._tolerance, trusted)
            borders = self.borders
            borders.tolerance = np.minimum(borders.tolerance, trusted)
            borders.corners[3] = np.minimum(borders.corners[3], trusted)
            self.tolerance = float(np.r_[self._tolerance, borders.tolerance].max())

    def require_solids(self, name: str) -> None:
        if not all(shape.solids for shape in self.shapes):
            raise TopologyError(f"{name} holds no solid")

    @cached_property
    def face_names(self) -> list[tuple[int, str]]:
        """For each face: the position of its shape, and its name there."""
        maps = [shape.map(ShapeType.FACE) for shape in self.shapes]
        return [(number, maps[number].name(face)) for number, face in self._uses]

    @cached_property
    def volume(self) -> float:
        """The sum of the solids' volumes; NaN if that cannot be measured."""
        try:
            return float(volume_properties(Compound(self.solids)).mass)
        except KernelError:
            return float("nan")

    @cached_property
    def _patch_boxes(self) -> Floats:
        faces: Any = self._faces
        return np.array(faces.boxes(_WORLD, 0.0))

    @cached_property
    def box(self) -> Floats:
        """Shape (2, 3): the lowest and the highest corner of a box round it."""
        return np.array([self._patch_boxes[0].min(axis=1), self._patch_boxes[1].max(axis=1)])

    @cached_property
    def solid_boxes(self) -> Floats:
        """Shape (2, 3, solids)."""
        faces: Any = self._faces
        boxes = np.full((2, len(self.solids), 3), np.inf) * [[[1]], [[-1]]]
        np.minimum.at(boxes[0], self._body[faces.owner], self._patch_boxes[0].T)
        np.maximum.at(boxes[1], self._body[faces.owner], self._patch_boxes[1].T)
        return boxes.swapaxes(1, 2)

    @cached_property
    def _areas(self) -> Floats:
        faces: Any = self._faces
        spans = np.prod(faces.high - faces.low, axis=0)
        return lengths(cross(*faces.samples[1:])).mean(axis=0) * spans + np.finfo(float).tiny

    @property
    def area(self) -> float:
        """More than that of the faces: holes are not taken off."""
        return float(self._areas.sum()) if self._faces else 0.0

    def face_points(
        self, chance: np.random.Generator, count: int, each: int, box: Floats | None = None
    ) -> FacePoints:
        """Within `box`: up to `count` points spread by area, and `each` more on every face."""
        faces: Any = self._faces
        low, high = self._patch_boxes
        box = self.box if box is None else box
        near = np.flatnonzero(((low <= box[1, :, None]) & (high >= box[0, :, None])).all(axis=0))
        near = near[np.argsort(faces.owner[near], kind="stable")]
        if not len(near):
            return self.points_at(near, np.empty((2, 0)))
        starts = run_starts(faces.owner[near])
        sizes = np.diff(starts, append=len(near))
        own = starts + (chance.random((_TRIES * each, len(starts))) * sizes).astype(np.intp)
        spread = chance.choice(near, 2 * count, p=self._areas[near] / self._areas[near].sum())
        patch = np.concatenate([near[own.ravel()], spread])
        spans = (faces.high - faces.low)[:, patch]
        found = self.points_at(patch, faces.low[:, patch] + chance.random(spans.shape) * spans)
        good = np.flatnonzero(self.hold(found) & _within(found.point, box))
        first = good[good < own.size]
        first = first[np.argsort(found.face[first], kind="stable")]
        rank = np.arange(len(first)) - found.face[first].searchsorted(found.face[first])
        return found.select(np.concatenate([first[rank < each], good[good >= own.size][:count]]))

    def points_at(self, patch: Indices, at: Floats) -> FacePoints:
        """They may lie outside their faces' borders."""
        faces: Any = self._faces
        face = faces.owner[patch]
        if not len(patch):
            return FacePoints(face, patch, at, np.empty((3, 0)), np.empty((3, 0)))
        point, *tangents = faces.evaluate(patch, at)
        return FacePoints(face, patch, at, point, units(cross(*tangents)) * self._sign[face])

    def hold(self, points: FacePoints) -> Mask:
        """Whether each lies within the border of its face."""
        return self._regions.contains(self._record[points.face], points.at)

    def beside(self, points: FacePoints, steps: Floats) -> FacePoints:
        """The points, moved within their patches by these shares of them."""
        faces: Any = self._faces
        low, high = faces.low[:, points.patch], faces.high[:, points.patch]
        return self.points_at(points.patch, np.clip(points.at + steps * (high - low), low, high))

    def edge_points(self, chance: np.random.Generator, count: int, box: Floats) -> Floats:
        """Up to `count` points on edges within `box`, ends among them."""
        edges = self.borders.patches
        points = edges.samples[0, :, :3].reshape(3, -1) if edges else np.empty((3, 0))
        return points[:, chance.permutation(np.flatnonzero(_within(points, box)))[:count]]

    def feet(self, points: Floats, reach: float) -> tuple[Indices, FacePoints]:
        """Each pair of a point and a face within `reach`, with the nearest place on that face."""
        faces: Any = self._faces
        which, patch, at = faces.near_patches(points, np.full(len(self._uses), reach))
        found = self.points_at(patch, at)
        inside = self.hold(found)
        which, found = which[inside], found.select(inside)
        pairs = which * len(self._uses) + found.face
        best = best_of_each(pairs, -lengths(found.point - points[:, which]))
        return which[best], found.select(best)

    def near_faces(self, points: Floats, reach: float, faces: Mask) -> Mask:
        """Whether each point is within `reach` of one of the chosen faces, or of their edges."""
        near = np.zeros(points.shape[1], dtype=bool)
        which, feet = self.feet(points, reach)
        near[which[faces[feet.face]]] = True
        edges = ShapeMap(edge for n in np.flatnonzero(faces) for edge in self._uses[n][1].edges)
        near[Borders([(0, edge) for edge in edges]).touching(points, reach)[0]] = True
        return near

    def passages(self, points: Floats, axes: Floats) -> tuple[Passages, Mask]:
        """Along the last of `axes`; and for each line, whether it leaves as often as it enters."""
        balanced = np.ones(points.shape[1], dtype=bool)
        if not self._faces or not len(balanced):
            none = np.empty(0, dtype=np.intp)
            return Passages(none, np.empty(0), none, none, np.empty((3, 0))), balanced
        found = self.crossings(points, axes)
        order = np.lexsort((found.ahead, found.body, found.line))
        line, sign = found.line[order], found.sign[order]
        starts = run_starts(line * len(self.solids) + found.body[order])
        sizes, total = np.diff(starts, append=len(line)), np.cumsum(sign)
        after = total - np.repeat((total - sign)[starts], sizes)
        ends = starts + sizes - 1
        balanced[line[ends[after[ends] != 0]]] = False
        change = (after != 0).astype(np.intp) - (after != sign)
        normal = units(found.normal[:, order])
        return Passages(line, found.ahead[order], change, found.face[order], normal), balanced

    def holders(self, points: Floats, tolerance: float) -> tuple[Indices, Mask]:
        """How many solids hold each point; and whether that is sure, which it is not on a face.

        Lines through it must all agree. `windings` would give up inside a long, thin rod.
        """
        count = points.shape[1]
        if not self.solids:
            return np.zeros(count, dtype=np.intp), np.ones(count, dtype=bool)
        votes = np.full((_VOTES, count), np.nan)
        for number, vote in enumerate(votes):
            found, balanced = self.passages(points, askew_axes(_FIRST_VOTE + number))
            vote[balanced] = np.bincount(found.line, found.change * (found.ahead < 0), count)[
                balanced
            ]
        least, most = np.fmin.reduce(votes), np.fmax.reduce(votes)
        sure = (least == most) & (np.isnan(votes).sum(axis=0) <= 1)
        sure &= ~self._touching(points, tolerance, np.full(count, -1))
        return np.nan_to_num(most).astype(np.intp), sure


def _within(points: Floats, box: Floats) -> Mask:
    inside: Any = ((points >= box[0, :, None]) & (points <= box[1, :, None])).all(axis=0)
    return np.asarray(inside)
