"""A fillet or chamfer as OCCT would lay it out: along the picked edges and their tangent chains."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import numpy as np

from ..arrays import Floats, Indices, dots
from .adjacency import SMOOTH_ANGLE, Kind
from .sections import Outline, Sections

LEAST_OF_FLAT = 0.05
"""Curved faces do not shrink a fillet's limit below this share of that between flat ones."""


def continuation(outline: Outline, edge: int, end: int) -> tuple[int, int] | None:
    """The edge, and its end, on which a blend runs on from one end of `edge`.

    As in `ChFi3d_Builder::PerformElement`, that is the only other sharp edge at the vertex.
    """
    adjacency = outline.adjacency
    meeting = [
        each for each in adjacency.at.get(adjacency.ends[edge][end], ()) if each != (edge, end)
    ]
    sharp = [each for each in meeting if adjacency.kinds[each[0]] in (Kind.SHARP, Kind.OPEN)]
    if len(sharp) != 1 or adjacency.kinds[sharp[0][0]] is Kind.OPEN:
        return None
    straight_on = -float(outline.leaving(edge, end)[1] @ outline.leaving(*sharp[0])[1])
    at_pole = any(adjacency.kinds[each] is Kind.POLE for each, _ in meeting)
    return sharp[0] if straight_on > (np.cos(SMOOTH_ANGLE) if at_pole else 0.0) else None


class Blend:
    """All that it takes of a face is in proportion to its size, so limits are found as sizes.

    A chamfer takes its size of the face in `first_faces`, by default an edge's first, and `ratio`
    times that of the other.
    """

    def __init__(
        self,
        outline: Outline,
        picked: Iterable[int],
        chamfer: bool = False,
        ratio: float = 1.0,
        first_faces: Mapping[int, int] | None = None,
    ) -> None:
        self.outline, self.adjacency, self.chamfer = outline, outline.adjacency, chamfer
        self.picked = list(dict.fromkeys(picked))
        self.chain: dict[int, int] = {}
        """For each edge that is blended, the picked edge that brings its chain in."""
        self.ends: list[tuple[int, int]] = []
        """Where chains stop: the edge, and which end of it."""
        self._ratios: dict[int, float] = {}
        for edge in self.picked:
            if edge not in self.chain and self.adjacency.kinds[edge] is Kind.SHARP:
                sides, faces = self.adjacency.sides[edge], self.adjacency.faces(edge)
                second = sides[(first_faces or {}).get(edge, faces[0]) == faces[0]]
                self._follow(edge, self._is_left(second), ratio)
        self.coedges = [side for edge in self.chain for side in self.adjacency.sides[edge]]

    def _is_left(self, coedge: int) -> bool:
        """Whether the face is on the left of its edge, seen from outside."""
        first = self.outline.of(coedge)[[1]]
        return bool(np.cross(first.normal[:, 0], first.tangent[:, 0]) @ first.inward[:, 0] > 0)

    def _follow(self, picked: int, second_is_left: bool, ratio: float) -> None:
        pending = [(picked, second_is_left)]
        while pending:
            edge, left = pending.pop()
            if edge in self.chain:
                continue
            self.chain[edge] = picked
            for side in self.adjacency.sides[edge] if ratio != 1 else ():
                self._ratios[side] = ratio if self._is_left(side) == left else 1.0
            for end in (0, 1):
                if following := continuation(self.outline, edge, end):
                    pending.append((following[0], left == (following[1] != end)))
                else:
                    self.ends.append((edge, end))

    def is_on(self, coedge: int) -> bool:
        return self.adjacency.edge_of[coedge] in self.chain

    def concerned(self, edges: Iterable[int]) -> list[int]:
        """The picked edges without which those would not be blended."""
        chains = {self.chain.get(edge, edge) for edge in edges}
        return [edge for edge in self.picked if self.chain.get(edge, edge) in chains]

    def ratios(self, coedges: int | Indices) -> Floats:
        listed = np.atleast_1d(coedges).tolist() if self._ratios else [-1]
        return np.array([self._ratios.get(coedge, 1.0) for coedge in listed])

    def takes(self, coedges: int | Indices, at: Sections) -> Floats:
        """How much of the face it takes for each millimetre of its size, were the faces flat."""
        if self.chamfer:
            return self.ratios(coedges) * np.ones(len(at))
        return np.sqrt(np.maximum(1 - at.cosine, 0.0) / (1 + at.cosine))

    def size_to_reach(self, coedges: int | Indices, at: Sections, to: Sections) -> Floats:
        """The size at which its border on the face reaches each point of `to`; infinite if none.

        A fillet's ball then touches the face there, and the other face too, whose section is taken
        as a circle. That is exact for planes, cylinders, spheres and tori.
        """
        way = to.point - at.point
        way = way - dots(way, at.tangent) * at.tangent
        squared = dots(way, way)
        if self.chamfer:
            sizes = np.sqrt(squared) / self.ratios(coedges)
        else:
            rise, bend = dots(way, at.other_normal), at.other_across * squared / 2
            # Where the other face curves back, the largest ball lies on the way there.
            share = np.where(rise * bend < 0, np.minimum(-rise / (2 * bend), 1.0), 1.0)
            above = share * (rise + share * bend)
            opening = 1 - dots(to.normal, at.other_normal) - at.other_across * dots(way, to.normal)
            sizes = at.side * above / opening
            # Where the two surfaces cross again, a tiny ball fits too: no part of this blend.
            flat = np.sqrt(squared) / np.maximum(self.takes(coedges, at), 1.0)
            sizes = np.where(sizes > LEAST_OF_FLAT * flat, sizes, np.inf)
        return np.where((sizes > 0) & (dots(way, at.inward) > 0), sizes, np.inf)
