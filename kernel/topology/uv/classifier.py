"""Which (u, v) lie in faces (`BRepClass_FaceClassifier`), by winding number on exact pcurves."""

from __future__ import annotations

from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Mask, concatenated, ragged_range
from ...geometry.evaluation.knot_crossings import monotone_runs, node_count, solve_level
from ...geometry.evaluation.pieces import chebyshev_nodes
from ...precision import PARAMETRIC_CONFUSION
from ..records import FaceRecord, fingerprint
from .outlines import Outlines

POINTS_AT_A_TIME = 16384

MOST_TURNS = 1024
"""A face may wind round its surface, as a thread does. Beyond this it is a faulty range."""


class _Runs(NamedTuple):
    """Stretches of arcs along which one coordinate only rises or only falls."""

    arc: Indices
    t: Floats
    """Shape (2, M): the parameters at both ends."""
    value: Floats
    across: Floats
    """Shape (2, M): bounds of the other coordinate."""


class Regions:
    """The regions that outlines enclose."""

    def __init__(self, outlines: Outlines) -> None:
        self.outlines = outlines
        with np.errstate(all="ignore"):
            self._runs = self._find_runs()

    def _find_runs(self) -> list[_Runs]:
        """For u and for v. Each run ends on the very number with which the next begins."""
        outlines = self.outlines
        pieces, curves = outlines.pieces(), outlines.pcurves
        everyone = np.arange(len(outlines.arcs))
        entries = curves.points(everyone, outlines.start)
        exits = entries[:, outlines.next]
        heads = curves.points(pieces.owner, pieces.start)
        first = np.diff(pieces.owner, prepend=-1) != 0
        heads[:, first] = np.where(outlines.way > 0, entries, exits)
        tails = np.roll(heads, -1, axis=1)
        tails[:, np.roll(first, -1)] = np.where(outlines.way > 0, exits, entries)

        degrees = [1 if arc.straight else 2 * arc.pcurve.nominal_degree for arc in outlines.arcs]
        counts = np.array([node_count(degree) for degree in degrees])[pieces.owner]
        found: list[list[_Runs]] = [[], []]
        for count in np.unique(counts).tolist():
            chosen = counts == count
            some = pieces.select(chosen)
            nodes = some.at(chebyshev_nodes(count))
            derivatives = curves.evaluate(some.owner, [nodes], 1)
            derivatives[0, :, 0], derivatives[0, :, -1] = heads[:, chosen], tails[:, chosen]
            both = [monotone_runs(curves, some.owner, axis, nodes, derivatives) for axis in (0, 1)]
            for axis, (t, value) in enumerate(both):
                rows, columns = np.nonzero(t[1:] >= t[:-1])
                ends = np.array([rows, rows + 1]), columns
                across = _between_nodes(both[1 - axis][1], count)[
                    :, rows * count // len(t), columns
                ]
                found[axis].append(_Runs(some.owner[columns], t[ends], value[ends], across))
        return [_Runs(*concatenated(runs)) for runs in found]

    @cached_property
    def bounds(self) -> tuple[Floats, Floats]:
        """The lowest and the highest (u, v) of each face, of shape (2, faces)."""
        low = np.full(self.outlines.periods.shape, np.inf)
        high = -low
        for axis, runs in enumerate(self._runs):
            faces = self.outlines.face[runs.arc]
            np.fmin.at(low[axis], faces, runs.value.min(axis=0))
            np.fmax.at(high[axis], faces, runs.value.max(axis=0))
        return low, high

    @cached_property
    def _levels(self) -> np.ndarray:
        """Shape (2, runs): the face, and the lowest and highest v, of each run, as keys."""
        runs = self._runs[1]
        return self.outlines.face[runs.arc] + 1j * np.sort(runs.value, axis=0)

    def contains(self, faces: Indices, uv: Floats) -> Mask:
        """For points of shape (2, N), each with the number of its face. The boundary counts."""
        inside = np.zeros(len(faces), dtype=bool)
        with np.errstate(all="ignore"):
            for start in range(0, len(faces), POINTS_AT_A_TIME):
                some = slice(start, start + POINTS_AT_A_TIME)
                which, copies = self._in_every_period(faces[some], uv[:, some])
                which += start
                for nudges in _NUDGES:
                    if len(which):
                        nudged = (copies[:, None] + nudges).reshape(2, -1)
                        found = self._winds(np.tile(faces[which], nudges.shape[1]), nudged)
                        found = np.logical_or.reduce(found.reshape(-1, len(which)))
                        inside[which[found]] = True
                        which, copies = which[~found], copies[:, ~found]
        return inside

    def _in_every_period(self, faces: Indices, uv: Floats) -> tuple[Indices, Floats]:
        """The copies of points that lie within their faces' bounds, and whose they are."""
        which = np.arange(len(faces))
        for axis in (0, 1):
            low = self.bounds[0][axis, faces[which]] - PARAMETRIC_CONFUSION
            high = self.bounds[1][axis, faces[which]] + PARAMETRIC_CONFUSION
            period, at = self.outlines.periods[axis, faces[which]], uv[axis]
            periodic = np.isfinite(period)
            if not periodic.any():
                kept = (low <= at) & (at <= high)
                which, uv = which[kept], uv[:, kept]
                continue
            first = np.where(periodic, np.ceil((low - at) / period), 0.0)
            counts = np.where(
                periodic, np.floor((high - at) / period) - first + 1, (low <= at) & (at <= high)
            )
            counts = np.nan_to_num(counts).clip(0, MOST_TURNS).astype(np.intp)
            kept, turns = ragged_range(np.zeros_like(counts), counts)
            which, uv = which[kept], uv[:, kept]
            uv[axis] += (first[kept] + turns) * np.nan_to_num(period[kept])
        return which, uv

    def _winds(self, faces: Indices, uv: Floats) -> Mask:
        """Count the signed crossings of a ray from each point towards higher u."""
        outlines, runs = self.outlines, self._runs[1]
        # Complex numbers sort by real part first, which searches every face in one call.
        keys = faces + 1j * uv[1]
        order = np.argsort(keys)
        low, high = keys[order].searchsorted(self._levels)
        crossed, places = ragged_range(low, np.maximum(high - low, 0))
        if not len(crossed):
            return np.zeros(len(faces), dtype=bool)
        points, arcs = order[places], runs.arc[crossed]
        (t0, t1), (v0, v1) = runs.t[:, crossed], runs.value[:, crossed]
        (left, right), u = runs.across[:, crossed], uv[0, points]
        ahead = left > u
        if len(beside := (~ahead & (right >= u)).nonzero()[0]):
            own, ends, values = arcs[beside], (t0[beside], t1[beside]), (v0[beside], v1[beside])
            t = solve_level(outlines.pcurves, own, 1, 0, uv[1, points[beside]], ends, values)
            ahead[beside] = outlines.pcurves.points(own, t)[0] > u[beside]
        winding = np.bincount(points, ahead * np.sign(v1 - v0) * outlines.way[arcs], len(faces))
        return np.where(outlines.turned[faces], -winding, winding) > 0


def regions_of(face: FaceRecord) -> Regions:
    """Of one face that has a surface. The last few stay prepared, until they are edited."""
    return _prepared(face, fingerprint(face))


@lru_cache(maxsize=8)
def _prepared(face: FaceRecord, _: object) -> Regions:
    return Regions(Outlines([face]))


def _between_nodes(values: Floats, nodes: int) -> Floats:
    """Shape (2, nodes, M): the least and greatest of `monotone_runs` from each node to the next."""
    rows = (
        np.arange(0, len(values), len(values) // nodes)
        + np.arange(len(values) // nodes + 1)[:, None]
    )
    spans = values[np.minimum(rows, len(values) - 1)]
    return np.array([spans.min(axis=0), spans.max(axis=0)])


_NUDGES = np.split(
    PARAMETRIC_CONFUSION * np.array([(1, -1, -0.8, 0.8), (0.8, -0.8, 1, -1)])[..., None],
    [1],
    axis=1,
)
"""A point on the boundary is inside after one of these steps. Most need only the first."""
