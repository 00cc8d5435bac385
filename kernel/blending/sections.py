"""The cross-sections of edges: how the two faces leave each point of an edge."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Indices, Mask, dots, lengths, ragged_range, units
from ..deviation.polylines import polylines
from ..geometry.evaluation.batch import Batch
from ..geometry.evaluation.leibniz import cross
from ..geometry.frame import Frame
from ..geometry.surfaces.elementary import Plane
from ..topology.kinds import REVERSED
from ..topology.uv.pcurves import Pcurves
from .adjacency import Adjacency

FEWEST_SECTIONS, MOST_SECTIONS = 5, 257
"""Of one edge. Between these, it has as many as a drawing of it has points."""

REACH = 1e4
"""In mm: how far an infinite edge is followed."""

INSET = 1e-7
"""The share of an edge by which its ends are avoided, as a surface has no normal at a pole."""


class Sections:
    """Points of coedges, one a column. Vectors have the shape (3, N), and normals point outwards.

    `inward` leads from the edge into the coedge's face. `across` is the curvature of the face that
    way, positive where it is convex, and `turning` that of the edge towards it. The `other_` fields
    are those of the face across the edge.
    """

    def __init__(self, columns: Floats) -> None:
        self.columns = columns
        self.share, self.turning, self.across, self.other_across = columns[:4]
        self.point, self.tangent, self.normal, self.inward, self.other_normal, self.other_inward = (
            columns[4:].reshape(6, 3, -1)
        )

    def __len__(self) -> int:
        return self.columns.shape[1]

    def __getitem__(self, some: Indices | Mask | slice | list[int]) -> Sections:
        return Sections(self.columns[:, some])

    def between(self, first: Indices, share: Floats) -> Sections:
        """Interpolated, a share of the way from each of the columns `first` to the next."""
        low, high = self.columns[:, first], self.columns[:, np.minimum(first + 1, len(self) - 1)]
        return Sections(low + share * (high - low))

    @property
    def side(self) -> Floats:
        """1 where the edge is concave, so that a blend adds material; -1 where it is convex."""
        return np.where(dots(self.other_normal, self.inward) > 0, 1.0, -1.0)

    @property
    def cosine(self) -> Floats:
        """Of the angle between the normals."""
        return dots(units(self.normal), units(self.other_normal))


class Outline:
    """All coedges of a shape in `sections`, each by its edge's rising parameter."""

    def __init__(self, adjacency: Adjacency) -> None:
        self.adjacency, table = adjacency, adjacency.table
        self._pcurves = Pcurves(table.coedges, REACH)
        self._surfaces = Batch([face.surface or Plane(Frame()) for face in table.faces])
        self._outward = np.array([-1.0 if f.orientation is REVERSED else 1.0 for f in table.faces])
        self._backwards = np.array(adjacency.backwards, dtype=bool)
        everyone = np.arange(len(self._backwards))
        self._other = np.array([adjacency.other_side(c) for c in everyone.tolist()], dtype=np.intp)
        drawn = np.array([len(line) for line in polylines(table.edges)], dtype=np.intp)
        self.counts = np.clip(drawn, FEWEST_SECTIONS, MOST_SECTIONS)[adjacency.placed[2]]
        self.starts = np.cumsum(self.counts) - self.counts
        owners, steps = ragged_range(np.zeros_like(everyone), self.counts)
        self.sections = self.at(owners, steps / (self.counts[owners] - 1))
        points = self.sections.point
        self.low = np.minimum.reduceat(points, self.starts, axis=1)
        self.high = np.maximum.reduceat(points, self.starts, axis=1)
        chords = np.where(steps > 0, lengths(points - np.roll(points, 1, axis=1)), 0.0)
        self.lengths = np.bincount(owners, chords)
        self.curved = drawn[adjacency.placed[2]] > 2

    def of(self, coedge: int) -> Sections:
        start = self.starts[coedge]
        return self.sections[start : start + self.counts[coedge]]

    def of_all(self, coedges: Indices) -> tuple[Indices, Sections]:
        """The sections of several coedges in a row, and the coedge of each."""
        owners, columns = ragged_range(self.starts[coedges], self.counts[coedges])
        return coedges[owners], self.sections[columns]

    def leaving(self, edge: int, end: int) -> tuple[Floats, Floats]:
        """The point at an edge's start (0) or end (1), and the direction from there along it."""
        coedge = self.adjacency.sides[edge][0]
        column = self.starts[coedge] + end * (self.counts[coedge] - 1)
        return self.sections.point[:, column], (1 - 2 * end) * self.sections.tangent[:, column]

    def apart(self, coedge: int, others: Indices | slice) -> Floats:
        """Lower bounds of the distances from one coedge to others."""
        low, high = self.low[:, coedge, None], self.high[:, coedge, None]
        gaps = np.maximum(self.low[:, others] - high, low - self.high[:, others])
        return lengths(np.maximum(gaps, 0.0))

    def at(self, coedges: Indices, shares: Floats) -> Sections:
        """At shares of the edges' ranges, measured on the geometry."""
        inside = np.clip(shares, INSET, 1 - INSET)
        both = self._one_side(np.concatenate([coedges, self._other[coedges]]), np.tile(inside, 2))
        own, other = np.split(both, 2, axis=1)
        return Sections(np.vstack([shares, own[:2], other[1], own[2:], other[8:]]))

    def _one_side(self, coedges: Indices, shares: Floats) -> Floats:
        """Rows: turning, across, and then the point, tangent, normal and inward direction."""
        faces, rows, _ = self.adjacency.placed[:, coedges]
        backwards = self._backwards[coedges]
        first, last = self._pcurves.span[:, rows]
        t = first + np.where(backwards, 1 - shares, shares) * (last - first)
        uv, (du, dv), (ddu, ddv) = self._pcurves.batch.evaluate(rows, [t[None]], 2)[:, :, 0]
        point, u, v, uu, uv_, vv = self._surfaces.evaluate(faces, [uv[:1], uv[1:]], 2)[:, :, 0]
        velocity, product = u * du + v * dv, cross(u, v)
        tangent, normal = units(velocity), units(product)
        inward = cross(normal, tangent) * np.where(backwards, -1.0, 1.0)
        bend = uu * du**2 + 2 * uv_ * du * dv + vv * dv**2 + u * ddu + v * ddv
        turning = dots(bend, inward) / dots(velocity, velocity)
        # The steps in u and v that lead one millimetre inwards.
        a = dots(cross(inward, v), normal) / lengths(product)
        b = dots(cross(u, inward), normal) / lengths(product)
        normal = normal * self._outward[faces]
        across = -dots(uu * a**2 + 2 * uv_ * a * b + vv * b**2, normal)
        return np.vstack([np.nan_to_num([turning, across]), point, tangent, normal, inward])
