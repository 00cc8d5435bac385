"""The boundaries of many faces as closed loops in (u, v), with the material on the left.

Real wires have gaps within their tolerance, lack an edge at a pole, or run to infinity. Each such
opening is bridged here, so that what follows may count crossings and integrate round the loops.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import cast

import numpy as np

from ...arrays import Floats, Indices, Mask
from ...geometry import Surface
from ...geometry.curves.on_surface import CurveOnSurfaceStack
from ...geometry.evaluation.batch import Batch
from ...geometry.evaluation.knot_crossings import coordinate_bounds
from ...geometry.evaluation.pieces import Pieces, gauss_rule, split
from ...precision import CONFUSION, PARAMETRIC_CONFUSION, TAU
from ..coedges import Coedges, face_edges
from ..records import FaceRecord
from .boundary_arcs import FAR, domain_arcs, edge_arcs, straight_arc
from .loops import Loops
from .pcurves import Pcurves

AREA_NODES = 12
"""Gauss points a piece, which give a whole ellipse's area to 1e-11."""

LONG_GAP = 0.25
"""An opening of this share of a period is no tolerance gap: a pole or a seam lacks its edge."""


class Outlines:
    """Arrays have one entry an arc, and faces are counted as given. Each must have a surface.

    Infinite edges and domains are followed to `reach`.
    """

    def __init__(self, faces: Sequence[FaceRecord], reach: float = FAR) -> None:
        self.faces = faces
        self.open = np.zeros(len(faces), dtype=bool)
        """For each face: whether its wires are open in 3D, so that its region is a guess."""
        self.lacks_pcurve = np.zeros(len(faces), dtype=bool)
        """For each face: whether an edge has no place on the surface, and was bridged."""
        self.turned = np.zeros(len(faces), dtype=bool)
        """For each face: whether its arcs run with the material on their right."""
        periods = [cast(Surface, face.surface).untrimmed.periods for face in faces]
        self.periods: Floats = np.array(periods, dtype=np.float64).reshape(-1, 2).T
        """Shape (2, faces); NaN where there is none."""
        self.next: Indices = np.empty(0, dtype=np.intp)
        """The arc that begins where each ends."""
        coedges = Coedges(faces)
        pcurves = Pcurves(coedges, reach)
        rows = np.flatnonzero(coedges.bounding & pcurves.known)
        self.arcs = edge_arcs(pcurves, rows)
        for row in np.flatnonzero(coedges.bounding & ~pcurves.known).tolist():
            self.lacks_pcurve[coedges.face[row]] |= not coedges.edges[row].degenerated
        bare = np.bincount(coedges.face[rows], minlength=len(faces)) == 0
        whole = np.flatnonzero(bare & ~self.lacks_pcurve).tolist()
        self._load(pcurves.batch if len(rows) == len(coedges) else None)
        holed = []
        if self.arcs:
            with np.errstate(all="ignore"):
                self._close(Loops(pcurves), rows)
                holed = self._turn()
        for number in whole + holed:
            corner = self._lowest(number) if number in holed else None
            self.next = np.append(self.next, len(self.arcs) + np.array([1, 2, 3, 0]))
            self.arcs += domain_arcs(faces[number], number, reach, corner)
        if whole or holed:
            self._load()

    def _load(self, pcurves: Batch | None = None) -> None:
        arcs = self.arcs
        self.pcurves = pcurves or Batch([arc.pcurve for arc in arcs])
        self.face = np.array([arc.face for arc in arcs], dtype=np.intp)
        self.start = np.array([arc.start for arc in arcs])
        self.end = np.array([arc.end for arc in arcs])
        self.straight = np.array([arc.straight for arc in arcs], dtype=bool)
        self.low, self.high = np.minimum(self.start, self.end), np.maximum(self.start, self.end)
        self.way = np.where(self.start > self.end, -1.0, 1.0)
        """1 where the arc runs the way of its parameter, and -1 where against it."""

    @cached_property
    def on_surfaces(self) -> CurveOnSurfaceStack:
        """The arcs on their surfaces, in the surfaces' own frames."""
        return CurveOnSurfaceStack(self.arcs)

    @cached_property
    def unbounded(self) -> Mask:
        """For each face: whether it runs to infinity."""
        clipped = [arc.face for arc in self.arcs if arc.far_start or arc.far_end]
        return np.bincount(clipped, minlength=len(self.faces)) > 0

    def pieces(self) -> Pieces:
        """The arcs, cut where their pcurves change piece."""
        everyone = np.arange(len(self.arcs))
        return split(self.low, self.high, self.pcurves.cuts(everyone, self.low, self.high))

    def _lowest(self, number: int) -> list[float]:
        """The least u and v of one face's arcs."""
        some = np.flatnonzero(self.face == number).tolist()
        lows = [coordinate_bounds(self.arcs[i].pcurve, self.low[i], self.high[i])[0] for i in some]
        return np.min(lows, axis=0).tolist()

    def _close(self, loops: Loops, rows: Indices) -> None:
        everyone = np.arange(len(self.arcs))
        starts, ends = loops.pcurves.ends[:, :, rows].swapaxes(0, 1)
        following = self._by_vertex(loops, rows)
        loose_ends = np.flatnonzero(following < 0)
        loose_starts = np.setdiff1d(everyone, following)
        if len(loose_ends):
            borders = np.flatnonzero(np.diff(self.face[loose_ends])) + 1
            for some, others in zip(
                np.split(loose_ends, borders), np.split(loose_starts, borders), strict=True
            ):
                following[some] = others[
                    self._by_place(some, others, ends[:, some], starts[:, others])
                ]
        links = following.tolist()
        gaps = np.abs(ends - starts[:, following]).max(axis=0)
        for before in np.flatnonzero((gaps > PARAMETRIC_CONFUSION) & np.isfinite(gaps)).tolist():
            arc, after = self.arcs[before], links[before]
            corners = [ends[:, before].tolist(), starts[:, after].tolist()]
            if arc.far_end and self.arcs[after].far_start:
                corners[1:1] = _far_corners(*corners)
            for here, there in pairwise(corners):
                if here != there:
                    links[before], before = len(links), len(links)
                    links.append(after)
                    self.arcs.append(straight_arc(arc.surface, arc.face, here, there, arc.far_end))
        self.next = np.array(links)
        if len(links) > len(following):
            self._load()

    def _by_vertex(self, loops: Loops, rows: Indices) -> Indices:
        """For each arc the one that follows it in its wire; -1 where that is in doubt."""
        places = np.full(len(loops.following) + 1, -1)
        places[rows] = np.arange(len(rows))
        following = places[loops.following[rows]]
        long = np.abs(loops.steps[:, rows]) > LONG_GAP * self.periods[:, self.face]
        sure = (following >= 0) & ~long.any(axis=0)
        sure &= np.bincount(following[sure], minlength=len(rows))[following] == 1
        return np.where(sure, following, -1)

    def _by_place(self, arcs: Indices, others: Indices, ends: Floats, starts: Floats) -> Indices:
        """Pair one face's loose `ends` of `arcs` with the `starts` of `others`, shortest first."""
        number = self.arcs[arcs[0]].face
        surface = self.arcs[arcs[0]].surface
        here, there = surface.value(*ends)[:, None], surface.value(*starts)[None]
        middle = surface.value(*(ends[:, :, None] + starts[:, None]) / 2)
        direct = np.linalg.norm(here - there, axis=-1)
        costs = np.linalg.norm(here - middle, axis=-1) + np.linalg.norm(middle - there, axis=-1)
        # A bridge right round the surface would undo the loop that it closes.
        costs[costs > 100 * direct + 1e3 * self.faces[number].tolerance] += 1e30
        far = np.outer(
            [self.arcs[i].far_end for i in arcs], [self.arcs[i].far_start for i in others]
        )
        turns = (np.arctan2(*starts[::-1]) - np.arctan2(*ends[::-1])[:, None]) % TAU
        costs = np.nan_to_num(np.where(far, turns - TAU, costs), nan=1e40)
        pairs, taken = np.full(len(arcs), -1), set()
        for flat in np.argsort(costs, axis=None).tolist():
            end, start = divmod(flat, len(arcs))
            if pairs[end] < 0 and start not in taken:
                pairs[end] = start
                taken.add(start)
                slack = sum(
                    vertex.tolerance if vertex else CONFUSION
                    for vertex in (
                        self.arcs[arcs[end]].vertices[1],
                        self.arcs[others[start]].vertices[0],
                    )
                )
                joined = self.arcs[arcs[end]].vertices[1] in (
                    self.arcs[i].vertices[0] for i in others
                )
                self.open[number] |= not (far[end, start] or joined or direct[end, start] <= slack)
                if len(taken) == len(arcs):
                    break
        return pairs

    def _turn(self) -> list[int]:
        """Find the faces that run clockwise, and give those that are a whole surface but for holes.

        Loops that run clockwise on the whole are such holes on a sphere or torus with no seam.
        Anywhere else the wires are the wrong way round, and the face is what they enclose.
        """
        pieces, areas = self.pieces(), np.zeros(len(self.faces))
        for count, chosen in (
            (1, self.straight[pieces.owner]),
            (AREA_NODES, ~self.straight[pieces.owner]),
        ):
            some, (nodes, weights) = pieces.select(chosen), gauss_rule(count)
            if len(some.owner):
                uv, path = self.pcurves.evaluate(some.owner, [some.at(nodes)], 1)
                shares = (
                    weights @ (uv[0] * path[1]) * (some.end - some.start) * self.way[some.owner]
                )
                areas += np.bincount(self.face[some.owner], shares, len(areas))
        clockwise = np.flatnonzero(areas < 0).tolist()
        holed = [number for number in clockwise if _is_closed_without_seam(self.faces[number])]
        self.turned[clockwise] = True
        self.turned[holed] = False
        return holed


def _is_closed_without_seam(face: FaceRecord) -> bool:
    uses = face_edges(face)
    closed = face.surface is not None and face.surface.untrimmed.kind in ("sphere", "torus")
    return closed and len({use.key for use in uses}) == len(uses)


def _far_corners(here: list[float], there: list[float]) -> list[list[float]]:
    """The way round from one end at infinity to the next, counter-clockwise."""
    first = math.atan2(here[1], here[0])
    turn = (math.atan2(there[1], there[0]) - first) % TAU
    if turn < 1.0:
        return []
    angles = first + np.linspace(0, turn, 9)
    radius = 2 * max(math.hypot(*here), math.hypot(*there))
    return (radius * np.column_stack([np.cos(angles), np.sin(angles)])).tolist()
