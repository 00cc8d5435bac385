"""Whether wires close in u and v, by the measures of `BRepCheck_Wire::Closed2d`.

OCCT has two. Any joint may have a step of a hundredth of the surface's domain, or else of what
twice the vertex's tolerance spans. Where a wire passes a vertex more than once, as at a seam, only
the tolerance counts, since the step decides which edge comes next.
"""

from __future__ import annotations

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats, Indices
from ...precision import CONFUSION, PARAMETRIC_CONFUSION
from .loops import Loops
from .resolution import resolution

DOMAIN_SHARE = 0.01
SAME_START = 3e-5
"""Edges that start this near a joint are told apart by their direction alone."""

MOST_CHOICES = 64
"""At a vertex that a wire passes more often, only so many ways on are compared."""


class Opening(NamedTuple):
    """The end of `row`, and the start of the row that ought to follow it."""

    row: int
    onward: int


class UvClosure:
    """Of wires that are closed at their vertices, and have all their pcurves."""

    def __init__(self, loops: Loops) -> None:
        self._loops, self._coedges = loops, loops.coedges
        self._ends = loops.pcurves.ends

    def _surface(self, row: int) -> Any:
        return self._coedges.faces[self._coedges.face[row]].surface

    def _tolerance(self, vertex: int) -> float:
        return self._coedges.vertices[vertex].tolerance if vertex >= 0 else CONFUSION

    def doubtful(self) -> Indices:
        """The rows whose step may be too long by either measure."""
        steps, choices = np.abs(self._loops.steps), self._loops.choices
        rows = (steps.max(axis=0, initial=0.0) > PARAMETRIC_CONFUSION / 10).nonzero()[0]
        if not len(rows):
            return rows
        faces, which = np.unique(self._coedges.face[rows], return_inverse=True)
        surfaces: list[Any] = [self._coedges.faces[face].surface for face in faces.tolist()]
        domains = np.array([s.domain if s else ((0, 0), (0, 0)) for s in surfaces]).reshape(
            -1, 2, 2
        )
        allowed = DOMAIN_SHARE * (domains[..., 1] - domains[..., 0]).T[:, which]
        known = self._loops.pcurves.known
        long = (steps[:, rows] >= allowed).any(axis=0) | (choices[rows] > 1)
        return rows[long & known[rows] & known[self._loops.following[rows]]]

    def needed(self, row: int) -> float:
        """The tolerance of its vertex above which the joint after `row` closes by both measures."""
        onward = int(self._loops.following[row])
        needed = self._needed_anywhere(row, onward)
        if self._loops.choices[row] > 1:
            tolerance = self._tolerance(self._coedges.ends[1, row])
            shares = np.abs(self._step(row, onward)) / self._reach(row, tolerance)
            needed = max(needed, tolerance * float(shares.max()))
        return needed

    def _step(self, row: int, onward: int) -> Floats:
        return self._ends[:, 0, onward] - self._ends[:, 1, row]

    def _needed_anywhere(self, row: int, onward: int) -> float:
        surface, step = self._surface(row), self._step(row, onward)
        if (np.abs(step) < DOMAIN_SHARE * np.diff(surface.domain)[:, 0]).all():
            return 0.0
        middle = self._ends[:, 1, row] + step / 2
        speeds = np.linalg.norm(surface.derivatives(*middle)[1:], axis=-1)
        spans = [*resolution(surface), *(1 / speeds[speeds > CONFUSION])]
        return float(np.abs(step).max() / (2 * max(spans)))

    def _reach(self, row: int, tolerance: float) -> Floats:
        """The steps in u and v within which an edge is taken to start where `row` ends."""
        surface = self._surface(row).untrimmed
        reach = 2 * tolerance * np.array(resolution(surface))
        if surface.kind not in ("cone", "bspline", "bezier"):
            return reach
        rows = self._coedges.rows(self._coedges.face[row])
        ends = self._ends[:, :, rows.start : rows.stop].reshape(2, -1)
        low, high = ends.min(axis=1), ends.max(axis=1)
        if surface.kind == "cone":
            radii = np.linalg.norm(surface.derivative(0.0, [low[1], high[1]], 1, 0), axis=-1)
            reach[0] = 2 * min(5e-4 * (high[0] - low[0]), tolerance / max(radii.min(), 1e-300))
            return reach
        speed = np.linalg.norm(surface.derivatives(*(high - low) / 2)[1:])
        return np.full(2, max(*reach, 1.5 * tolerance / speed if speed else 0.0))

    def opening(self, wire: int, doubtful: list[int]) -> Opening | None:
        """Where a wire does not close, if anywhere. `doubtful` has those of its rows."""
        loops, heads = self._loops, self._coedges.ends[1]
        failing = [row for row in doubtful if self.needed(row) >= self._tolerance(heads[row])]
        if loops.simple[wire] and not failing:
            return None
        joints, stuck = self._walk(wire)
        wide = [
            joint
            for joint in joints
            if self._needed_anywhere(*joint) >= self._tolerance(heads[joint.row])
        ]
        wide += [stuck] if stuck else []
        return max(wide, key=lambda joint: np.abs(self._step(*joint)).max(), default=None)

    def _walk(self, wire: int) -> tuple[list[Opening], Opening | None]:
        """The joints with a step on one way round the wire, and where it could not go on."""
        coedges, pcurves = self._coedges, self._loops.pcurves
        rows = [row for row in coedges.wire_rows(wire) if coedges.bounding[row]]
        if not rows:
            return [], None
        tails, heads = (
            dict(zip(rows, part.tolist(), strict=True)) for part in coedges.ends[:, rows]
        )
        # An infinite wire is followed from its infinite start.
        rows.sort(key=lambda row: tails[row] >= 0)
        leaving: dict[int, list[int]] = defaultdict(list)
        for row in rows[:0:-1]:
            leaving[tails[row]].append(row)
        tolerance = max(map(self._tolerance, {*heads.values()}))
        reach, row = self._reach(rows[0], tolerance), rows[0]
        joints: list[Opening] = []
        while heads[row] >= 0 and (ways := leaving[heads[row]]):
            onward = ways[-1] if len(ways) == 1 else self._choose(row, ways[-MOST_CHOICES:], reach)
            if onward is None:
                onward = min(ways, key=lambda way: np.abs(self._step(row, way)).max())
                return _with_steps(joints, self._ends), Opening(row, onward)
            if len(ways) == 1 and heads[onward] == heads[row] and self._runs_back(row, onward):
                return _with_steps(joints, self._ends), Opening(row, onward)
            ways.remove(onward)
            joints.append(Opening(row, onward))
            row = onward
        left = [way for ways in leaving.values() for way in ways]
        if not (pcurves.far[1, row] and pcurves.far[0, rows[0]]):
            joints.append(Opening(row, rows[0]))
        return _with_steps(joints, self._ends), Opening(row, min(left)) if left else None

    def pinched(self) -> list[int]:
        """The wires that pass a vertex more than once, other than on the two sides of a seam."""
        rows = np.flatnonzero(self._loops.choices > 1)
        twin = self._coedges.twin
        rows = rows[(twin[rows] < 0) & (twin[self._loops.following[rows]] < 0)]
        return np.unique(self._coedges.wire[rows]).tolist()

    def short_cut(self, wire: int, backwards: bool) -> Opening | None:
        """Where the way round that always turns furthest to the face's side misses a part of it.

        `BRepCheck_Wire::Orientation` goes that way, `backwards` on a reversed face, and wants to
        pass as many edges as the wire has vertices. Edges that start near enough count as starting
        at one point, so a loop within a vertex's tolerance may be missed.
        """
        coedges = self._coedges
        rows = [row for row in coedges.wire_rows(wire) if coedges.bounding[row]]
        tails, heads = coedges.ends[:, rows][:: -1 if backwards else 1].tolist()
        leaving: dict[int, list[int]] = defaultdict(list)
        for row, tail in zip(rows[1:], tails[1:], strict=True):
            leaving[tail].append(row)
        head_of, row = dict(zip(rows, heads, strict=True)), rows[0]
        forks: list[tuple[int, list[int]]] = []
        for _ in range(len({*tails, *heads}) - 1):
            ways = leaving[head_of[row]]
            if not ways:
                left = [Opening(at, others[0]) for at, others in forks if others]
                return left[0] if left and -1 not in heads else None
            onward = ways[0] if len(ways) == 1 else self._innermost(row, ways, backwards)
            if onward is None:
                return None
            ways.remove(onward)
            forks.append((onward if backwards else row, ways))
            row = onward
        return None

    def _innermost(self, row: int, ways: list[int], backwards: bool) -> int | None:
        """Of the ways that start near the end of `row`, the one that leaves the least of face."""
        coedges, pcurves, end = self._coedges, self._loops.pcurves, int(not backwards)
        tolerance = self._tolerance(coedges.ends[end, row])
        near = [
            way
            for way in ways[:MOST_CHOICES]
            if coedges.edge[way] != coedges.edge[row]
            and self._needed_anywhere(*((way, row) if backwards else (row, way))) < tolerance
        ]
        if not near:
            return None
        rows, sides = np.array([row, *near]), np.array([end] + [1 - end] * len(near))
        at, other = pcurves.span[sides, rows], pcurves.span[1 - sides, rows]
        u, v = pcurves.batch.points(rows, at + 1e-6 * (other - at)) - self._ends[:, sides, rows]
        angles = np.angle((u[1:] + 1j * v[1:]) * (u[0] - 1j * v[0]))
        return near[int(((angles if backwards else -angles) % (2 * np.pi)).argmin())]

    def _runs_back(self, row: int, closed: int) -> bool:
        """Whether a closed edge ends nearer to the end of `row` than it starts."""
        start, end = np.hypot(*(self._ends[:, :, closed] - self._ends[:, 1, row, None]))
        return bool(start > end + PARAMETRIC_CONFUSION)

    def _choose(self, row: int, ways: list[int], reach: Floats) -> int | None:
        """A closed edge before others, then the nearest, then the sharpest turn."""
        coedges, pcurves = self._coedges, self._loops.pcurves
        near = [
            way
            for way in ways
            if coedges.edge[way] != coedges.edge[row]
            and (np.abs(self._step(row, way)) < reach).all()
        ]
        if len(near) < 2:
            return near[0] if near else None
        rows, sides = np.array([row, *near]), np.array([1] + [0] * len(near))
        at, other = pcurves.span[sides, rows], pcurves.span[1 - sides, rows]
        u, v = pcurves.batch.points(rows, at + (other - at) / 1000) - self._ends[:, sides, rows]
        angles = np.abs(np.angle((u[1:] + 1j * v[1:]) * (u[0] - 1j * v[0])))
        steps = [max(float(np.hypot(*self._step(row, way))), SAME_START) for way in near]
        return min(
            zip(coedges.ends[0, near] != coedges.ends[1, near], steps, angles, near, strict=True)
        )[3]


def _with_steps(joints: list[Opening], ends: Floats) -> list[Opening]:
    rows, onward = np.array(joints, dtype=np.intp).reshape(-1, 2).T
    steps = np.abs(ends[:, 0, onward] - ends[:, 1, rows]).max(axis=0, initial=0.0)
    return [joints[place] for place in (steps > PARAMETRIC_CONFUSION).nonzero()[0].tolist()]
