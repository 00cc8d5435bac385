"""Lays faces of one surface side by side in u and v, within one period, and traces their border."""

from __future__ import annotations

from collections.abc import Iterator
from copy import copy
from typing import Any, NamedTuple

import numpy as np

from ....arrays import Floats, Mask
from ....geometry.curves.curve import Curve
from ....geometry.surfaces.elementary import RoundSurface
from ....geometry.surfaces.surface import Surface
from ....geometry.surfaces.swept import RevolutionSurface
from ....geometry.transform import Transform
from ....topology.coedges import pcurve_of
from ....topology.shapes import Edge
from ..chaining import cycles
from ..fixes import Work
from .new_edges import is_flat
from .same_surface import Member

OVERRUN = 1e-4
"""The share of a period by which a face may pass the seam, as its fitted pcurves do."""

SAME_PLACE = 1e-3
"""Two uses of a vertex or an edge that are this near in u and v have no seam between them."""


class Side(NamedTuple):
    """A use of an edge in the merged face. On a plane it has no pcurve, and `ends` are zero."""

    use: Edge
    pcurve: Curve | None
    ends: Floats
    """The (u, v) that it leaves, and the one that it reaches."""


class Layout:
    """The seam of the merged face goes where no member lies across it, and along fewest edges.

    `fits` tells which members do lie within one period then.
    """

    def __init__(self, work: Work, members: list[Member]) -> None:
        self._work, self.members = work, members
        coedges, table = work.coedges, work.table
        self._place = {row: n for n, m in enumerate(members) for row in coedges.rows(m.number)}
        self._border = {row: n for row, n in self._place.items() if coedges.bounding[row]}
        self.twins: dict[int, int] = {}
        """For each coedge between two members, or of a seam, the other one of its edge."""
        for row, place in self._border.items():
            uses = [r for _, r in table.neighbours[table.edge_of(members[place].number, row)]]
            if len(uses) == 2 and all(use in self._border for use in uses):
                self.twins[row] = sum(uses) - row
        own: Any = coedges.faces[members[0].number].surface
        self.surface: Surface = own if is_flat(own) else copy(own.untrimmed)
        self.fits: Mask = np.ones(len(members), dtype=bool)
        self.starts = [low for low, _ in self.surface.domain]
        """Where the period begins, in u and in v."""
        self.open_in_v = True
        """Whether the members fit into a period of v with no seam."""
        self._matrices = np.array([member.matrix for member in members])
        for axis, period in enumerate(self.surface.periods):
            if period:
                self._fit_into_period(axis, period)

    def _ends(self, row: int) -> Floats:
        """The way of the merged face's border."""
        if is_flat(self.surface):
            return np.zeros((2, 2))
        place = self._place[row]
        matrix, own = self._matrices[place], self._work.borders.pcurves.ends[:, :, row]
        ends: Floats = (matrix[:, :2] @ own + matrix[:, 2:]).T
        return ends[::-1] if self.members[place].mirrored else ends

    def _fit_into_period(self, axis: int, period: float) -> None:
        low, high = np.array([member.box[:, axis] for member in self.members]).T
        start, rows = self.surface.domain[axis][0], list(self.twins)
        at = {row: self._ends(row)[:, axis].mean() for row in rows}
        steps = np.array([at[row] - at[self.twins[row]] for row in rows])
        places = np.array([(self._place[row], self._place[self.twins[row]]) for row in rows]).T

        def shifts(cut: float) -> Floats:
            return -period * np.floor(((low + high) / 2 - cut) / period)

        def across(cut: float) -> Mask:
            past = np.maximum(cut - low - shifts(cut), high + shifts(cut) - cut - period)
            return past > OVERRUN * period

        def cost(cut: float) -> tuple[int, int]:
            seams = np.abs(steps + np.subtract(*shifts(cut)[places])) > period / 2
            return int(across(cut).sum()), int(seams.sum())

        cuts: dict[float, float] = {}
        for value in (start, *at.values(), *low):
            cuts.setdefault(round((value - start) / period % 1, 7) % 1, value)
        cut = start + (min(cuts.values(), key=cost) - start) % period
        self.fits &= ~across(cut)
        self.open_in_v &= axis == 0 or cost(cut) == (0, 0)
        self.starts[axis] = cut
        self._matrices[:, axis, 2] += shifts(cut)
        if axis == 0 and cut != start and (turned := _turned(self.surface, cut - start)):
            self.surface, self.starts[0] = turned, start
            self._matrices[:, 0, 2] -= cut - start

    def _side(self, row: int) -> Side:
        coedges, place = self._work.coedges, self._place[row]
        use, member, pcurve = coedges.edges[row], self.members[place], None
        if not is_flat(self.surface):
            stored: Any = pcurve_of(use, coedges.faces[member.number])
            pcurve = stored.pcurve.untrimmed
            if not np.array_equal(self._matrices[place], np.eye(2, 3)):
                pcurve = pcurve.transformed(Transform(self._matrices[place]))
        return Side(use.reversed() if member.mirrored else use, pcurve, self._ends(row))

    def inner_edges(self) -> list[Side]:
        """Those that lie within a member and bound nothing, as where another face touches it."""
        return [self._side(row) for row in self._place if row not in self._border]

    def loops(self, seams: bool = True) -> Iterator[list[Side]]:
        """The border, in order. Without `seams` it has no edge twice, and may not close in u."""
        following, onward = self._work.borders.loops.following, dict[int, int]()
        for row, place in self._border.items():
            pair = row, int(following[row])
            onward.update([pair[::-1] if self.members[place].mirrored else pair])
        inner = {row for row in self.twins if not seams or not self._is_on_seam(row)}

        def successor(row: int) -> int:
            row = onward[row]
            for _ in inner:
                if row not in inner:
                    break
                row = onward[self.twins[row]]
            return row

        for cycle in cycles({row: successor(row) for row in self._border if row not in inner}):
            yield [self._side(row) for row in cycle]

    def _is_on_seam(self, row: int) -> bool:
        step = np.abs(self._ends(row) - self._ends(self.twins[row])[::-1])
        widths = np.ptp(self.surface.domain, axis=1)
        return bool((step.min(axis=0) > widths / 2).any())


def _turned(surface: Surface, angle: float) -> Surface | None:
    """The same surface with its u counted from `angle`, so that its own seam is the face's."""
    if isinstance(surface, RoundSurface):
        frame = surface.frame
        axis = np.cross(frame.x_axis, frame.y_axis)
        return surface.transformed(Transform.rotation(frame.origin, angle, axis))
    if isinstance(surface, RevolutionSurface):
        return surface.transformed(Transform.rotation(surface.origin, angle, surface.direction))
    return None
