"""Where points lie in respect of solids, on exact geometry (`BRepClass3d_SolidClassifier`).

A whole line is drawn through each point, and its crossings of the faces are counted with their
signs. A line leaves a closed shell as often as it enters, so one that slips through a gap or
misses a crossing gives itself away. A point is settled when two sound lines agree.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..algorithms.differential.local_properties import outward
from ..arrays import Floats, Indices, Mask, best_of_each
from ..geometry.evaluation.leibniz import cross
from ..precision import CONFUSION
from ..topology.kinds import INTERNAL, ShapeType
from ..topology.shape import Shape, require_shape
from ..topology.shapes import as_tolerance
from ..topology.uv.classifier import Regions
from ..topology.uv.outlines import Outlines
from .borders import Borders
from .bounds.point_clouds import as_cloud
from .face_states import STATES, State
from .instances import distinct_records, surface_location
from .patches import Patches, boxes_holding, precision_at

MOST_LINES = 24
"""Through one point, before it is given up."""

POINTS_AT_A_TIME = 4096

GRAZING = 0.05
"""A line may cross a patch twice if the cosine to its normal gets this small."""


class Windings(NamedTuple):
    """`point`, `body` and `turns` have an entry for each point and body that surrounds it."""

    point: Indices
    body: Indices
    turns: Indices
    """1 if the body's faces point away from the point, and -1 if towards it."""
    on: Mask
    """For each point: whether it is on a boundary, within tolerance."""
    settled: Mask
    """For each point: whether its entries are known. Never so for one that is `on`."""


class Crossings(NamedTuple):
    """Where lines cross faces. All but `sound` have an entry for each crossing."""

    line: Indices
    body: Indices
    sign: Indices
    """1 for leaving the body, and -1 for entering it."""
    ahead: Floats
    """How far along its line, from the point that the line was drawn through."""
    sound: Mask
    """For each line: whether no crossing can have been missed beside its point."""
    face: Indices
    normal: Floats
    """Shape (3, M): outwards, of any length."""


class SolidClassifier:
    """Prepared for a solid, a closed shell, or several solids. Internal faces do not count.

    >>> from kernel import make_cylinder
    >>> can = SolidClassifier(make_cylinder(5, 10))
    >>> [state.name for state in can.states([(0, 0, 5), (3, 4, 5), (4, 4, 5)])]
    ['IN', 'ON', 'OUT']
    """

    def __init__(self, shape: Shape) -> None:
        bodies: Sequence[Shape] = require_shape(shape).solids or shape.shells or [shape]
        self._boundaries = Boundaries(bodies)
        self.borders = self._boundaries.borders

    def states(self, points: ArrayLike, tolerance: float = CONFUSION) -> list[State]:
        """For points of shape (n, 3). A larger tolerance of a face, edge or vertex counts.

        A solid that is inside out is all the space around it, as in OCCT. Points off the boundary
        of one that is open or infinite are UNKNOWN.
        """
        found = self._boundaries.windings(as_cloud(points), as_tolerance(tolerance))
        facing, count = self._boundaries.outward, len(found.on)
        way = facing[found.body]
        within = np.bincount(found.point, way * (way * found.turns > 0), count)
        holders = within + np.count_nonzero(facing < 0)
        states = np.where(holders > 0, State.IN, State.OUT)
        states[~(found.settled & facing.all())] = State.UNKNOWN
        states[found.on] = State.ON
        return [STATES[state] for state in states.tolist()]


class Boundaries:
    """The faces of several bodies, each a solid or a shell, that points are held against."""

    def __init__(self, bodies: Sequence[Shape]) -> None:
        uses = [
            (number, face)
            for number, body in enumerate(bodies)
            for face in body.explore(ShapeType.FACE)
            if face.orientation < INTERNAL
        ]
        faces = [face for _, face in uses]
        self._body = np.array([number for number, _ in uses], dtype=np.intp)
        self._keys = np.random.default_rng(0).integers(1, 1 << 30, len(bodies)).astype(float)
        """Sums of these tell one set of bodies from another."""
        self._faces: Patches | None = None
        self.closed = False
        """Whether every body has an inside that can be told."""
        self.borders = Borders([])
        if faces and all(face.record.surface for face in faces):
            with np.errstate(all="ignore"):
                self._load_faces(faces)
                self._load_edges(uses)

    def _load_faces(self, faces: list[Any]) -> None:
        records, self._record = distinct_records(faces)
        outlines = Outlines(records)
        if (outlines.lacks_pcurve | outlines.unbounded).any():
            return
        self._regions = Regions(outlines)
        low, high = self._regions.bounds
        if not np.isfinite([low, high]).all():
            return
        low, high = low[:, self._record], np.fmin(high, low + outlines.periods)[:, self._record]
        surfaces = [face.record.surface for face in faces]
        patches = Patches(surfaces, [surface_location(face) for face in faces], low, high)
        if not patches.sound:
            return
        self._faces, self.closed = patches, not outlines.open.any()
        self._sign = np.array([outward(face) for face in faces], dtype=np.intp)
        self._tolerance = np.array([face.tolerance for face in faces])
        self._precision = precision_at(patches.samples[0])
        normals = cross(*patches.samples[1:])
        lengths = np.linalg.norm(normals, axis=0)
        self._normals = normals / np.where(lengths > 1e-6 * lengths.max(axis=0), lengths, np.nan)
        self._flat = np.array([s.untrimmed.kind == "plane" for s in surfaces])[patches.owner]

    def _load_edges(self, uses: list[tuple[int, Any]]) -> None:
        balance: dict[Any, int] = {}
        edges = {}
        for body, face in uses:
            for edge in face.explore(ShapeType.EDGE):
                if edge.orientation < INTERNAL and not edge.record.degenerated:
                    key = body, edge.key
                    balance[key] = balance.get(key, 0) + (-1 if edge.orientation else 1)
                    edges[key] = edge
        self.closed &= not any(balance.values())
        self.borders = Borders([(body, edge) for (body, _), edge in edges.items()])

    def windings(
        self, points: Floats, tolerance: float = CONFUSION, ignored: Indices | None = None
    ) -> Windings:
        """For points of shape (n, 3). `ignored` names, for each, a body that it is blind to."""
        count = len(points)
        blind = np.full(count, -1) if ignored is None else ignored
        on, settled = np.zeros((2, count), dtype=bool)
        entries = [np.empty((3, 0), dtype=np.intp)]
        with np.errstate(all="ignore"):
            for start in range(0, count if self._faces else 0, POINTS_AT_A_TIME):
                some = np.arange(start, min(start + POINTS_AT_A_TIME, count))
                on[some] = self._touching(points[some].T, tolerance, blind[some])
                if self.closed:
                    entries += self._settle(points.T, some[~on[some]], blind, settled)
        point, body, turns = np.hstack(entries)
        return Windings(point, body, turns, on, settled)

    def surface_points(self, most: int, corners: bool = False) -> tuple[Indices, Floats]:
        """Up to `most` points on each body, spread over it: the bodies, and shape (n, 3).

        With `corners`, the ends of edges are among them.
        """
        if self._faces is None:
            return np.empty(0, dtype=np.intp), np.empty((0, 3))
        faces, bodies, points = self._faces, [], []
        with np.errstate(all="ignore"):
            at = faces.low + np.array([[0.43], [0.54]]) * (faces.high - faces.low)
            inner = np.flatnonzero(self._regions.contains(self._record[faces.owner], at))
            bodies.append(self._body[faces.owner[inner]])
            points.append(faces.evaluate(inner, at[:, inner])[0])
        if edges := self.borders.patches:
            for sample in (0, 1, -1) if corners else (1,):
                bodies.append(self.borders.body[edges.owner])
                points.append(edges.samples[0, :, sample])
        body = np.concatenate(bodies)
        order = np.lexsort((np.random.default_rng(0).random(len(body)), body))
        kept = order[np.arange(len(order)) - body[order].searchsorted(body[order]) < most]
        return body[kept], np.hstack(points).T[kept]

    @cached_property
    def outward(self) -> Indices:
        """For each body: 1 if its faces point outwards, -1 if inwards, and 0 if that is unknown.

        A line that comes from afar first meets the outside of a face that points outwards.
        """
        count = len(self._keys)
        votes = np.zeros((2, count))
        bodies, points = self.surface_points(8)
        with np.errstate(all="ignore"):
            for number in range(MOST_LINES if self.closed else 0):
                some = np.flatnonzero(votes.sum(axis=0)[bodies] < 3)
                if not len(some):
                    break
                # A line through a point of an edge would be in doubt, so it passes beside it.
                axes = askew_axes(number)
                aside = points[some].T + axes[0, :, None] * 1e4 * self._precision * 4.0 ** (
                    number % 8
                )
                line, body, sign, ahead, *_ = self.crossings(aside, axes)
                own = body == bodies[some[line]]
                own &= np.bincount(line, sign * own, len(some))[line] == 0
                first = np.flatnonzero(own)[best_of_each(line[own], -ahead[own])]
                np.add.at(votes, ((sign[first] > 0).astype(np.intp), body[first]), 1)
        return (votes[0] > 2 * votes[1]).astype(np.intp) - (votes[1] > 2 * votes[0])

    def _settle(
        self, points: Floats, some: Indices, blind: Indices, settled: Mask
    ) -> list[Indices]:
        """Marks those of `some` points that it settles, and gives their entries."""
        entries, before, bodies = [], np.full(len(some), np.nan), len(self._keys)
        for number in range(MOST_LINES):
            if not len(some):
                break
            line, body, sign, ahead, sound, *_ = self.crossings(
                points[:, some], askew_axes(number), blind[some]
            )
            keys = sign * self._keys[body]
            sound &= np.bincount(line, keys, len(some)) == 0
            verdict = np.bincount(line, keys * (ahead > 0), len(some))
            agreed = sound & (verdict == before)
            counted = agreed[line] & (ahead > 0)
            pairs, which = np.unique(
                some[line[counted]] * bodies + body[counted], return_inverse=True
            )
            turns = np.bincount(which, sign[counted], len(pairs)).astype(np.intp)
            entries.append(np.array([*np.divmod(pairs, bodies), turns])[:, turns != 0])
            settled[some[agreed]] = True
            some, before = some[~agreed], np.where(sound, verdict, before)[~agreed]
        return entries

    def crossings(self, points: Floats, axes: Floats, blind: Indices | None = None) -> Crossings:
        """Of the lines along the last of `axes`, through points of shape (3, n)."""
        faces: Any = self._faces
        seen, (low, high) = axes @ points, faces.boxes(axes, self._precision)
        line, patch = boxes_holding(seen[:2], low[:2], high[:2])
        if blind is not None:
            kept = self._body[faces.owner[patch]] != blind[line]
            line, patch = line[kept], patch[kept]
        # Two crossings of one patch may both be missed. That matters only to a point between them.
        cosines = np.tensordot(axes[2], self._normals, 1)
        steep = (np.fmin.reduce(cosines) > GRAZING) | (np.fmax.reduce(cosines) < -GRAZING)
        beside = (low[2, patch] <= seen[2, line]) & (seen[2, line] <= high[2, patch])
        sound = np.bincount(line, beside & ~(steep | self._flat)[patch], points.shape[1]) == 0

        at, derivatives = faces.approach(patch, points[:, line], axes[:2], self._precision)
        gap = axes @ (derivatives[0] - points[:, line])
        met = np.flatnonzero(np.hypot(gap[0], gap[1]) <= 4 * self._precision)
        met = met[self._regions.contains(self._record[faces.owner[patch[met]]], at[:, met])]
        face = faces.owner[patch[met]]
        normal = cross(*derivatives[1:, :, met]) * self._sign[face]
        leaving = np.where(axes[2] @ normal > 0, 1, -1)
        return Crossings(line[met], self._body[face], leaving, gap[2, met], sound, face, normal)

    def _touching(self, points: Floats, tolerance: float, blind: Indices) -> Mask:
        on = np.zeros(points.shape[1], dtype=bool)
        faces: Any = self._faces
        point, face, at = faces.near(points, np.maximum(self._tolerance, tolerance))
        inside = self._regions.contains(self._record[face], at)
        on[point[inside & (self._body[face] != blind[point])]] = True
        point, body = self.borders.touching(points, tolerance)
        on[point[body != blind[point]]] = True
        return on


def askew_axes(number: int) -> Floats:
    """Three axes at right angles, askew to anything that a person would draw."""
    return np.linalg.qr(np.random.default_rng(number).normal(size=(3, 3)))[0]
