"""Projects points of many edges onto all their faces at once, by the Gauss-Newton method.

On each face the point is *free* if it may go anywhere on the surface, and *pinned* if it may only
slide along the old pcurve. The 3D point stays, or moves to where it is nearest to all faces. That
move is damped, so that it does not wander along faces that are tangent.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...algorithms.pcurves.exact import piece_samples
from ...arrays import Floats, Indices, Mask, dots
from ...deviation.edge_curves import CurvesOnSurfaces, EdgeCurves
from ...geometry import CurveOnSurface, Line
from .working_copy import Curves, FacePcurve

MOVES = 6
"""How often the 3D point may move. A fixed count keeps the result a smooth function."""

MOST_STEPS = 14

POLE_DAMPING = 1e-8
"""Added to a parameter's squared speed, as a share of its largest: at a pole it stays as it is."""

OVERRUN = 0.05
"""How far a pinned point may slide past the end of its pcurve, as a share of the range."""

SUSPECT = 0.01
"""A gap of this share of the edge's extent may come of a parameter that runs quite otherwise."""

SHARES = (1 - np.cos(np.linspace(0, np.pi, 21))[:, None]) / 2
"""Where in its range an edge is tried before a step is built."""

_ANY_PCURVE = Line((0, 0), (1, 0))


class Projected(NamedTuple):
    """`points` has the shape (3, K, M); `uv` (2, S, K, M) and `feet` (3, S, K, M), for S faces."""

    points: Floats
    uv: Floats
    feet: Floats
    speeds: Floats
    """|Su| and |Sv|, in the shape of `uv`."""

    @property
    def gaps(self) -> Floats:
        """Shape (S, M)."""
        return np.linalg.norm(self.feet - self.points[:, None], axis=0).max(axis=1)


class FaceProjector:
    """For edges that all have a 3D curve, and the same number of pcurves, with none missing."""

    def __init__(self, edges: Sequence[Curves]) -> None:
        self.curves = EdgeCurves([curves.curve for curves in edges])  # type: ignore[misc]
        on_faces = [on_face for curves in edges for on_face in curves.on_faces]
        self.on_surfaces = CurvesOnSurfaces(
            [s._replace(pcurve=s.pcurve or _ANY_PCURVE).representation for s in on_faces]
        )
        self.numbers = np.arange(len(on_faces)).reshape(len(edges), -1).T
        """Shape (S, edges): the position of each pcurve in `on_surfaces`."""
        self.stored = np.array([on_face.pcurve is not None for on_face in on_faces])[self.numbers]
        everyone = np.arange(len(edges))
        self.samples = self.curves.low + SHARES * (self.curves.high - self.curves.low)
        self._keys = (2.0 * np.arange(len(on_faces))[:, None] + (0, 1)).ravel()
        self._seeds = np.column_stack([self.on_surfaces.first, self.on_surfaces.last]).ravel()
        start = self.start(everyone, self.samples)
        extent = np.ptp(start.points, axis=1).max(axis=0)
        suspect = self.numbers[self.stored & (start.gaps > SUSPECT * extent)].tolist()
        if suspect:
            self._seed_by_length(edges, on_faces, suspect)
            start = self.start(everyone, self.samples)
        self.sampled = start
        """The old curves at `samples`."""
        self.fastest = start.speeds.max(axis=2)

    def _seed_by_length(
        self, edges: Sequence[Curves], on_faces: list[FacePcurve], some: list[int]
    ) -> None:
        """Pair points at equal shares of length, either way round, where that fits better."""
        keys, seeds = list(self._keys.reshape(-1, 2)), list(self._seeds.reshape(-1, 2))
        for number in some:
            on_face, owner = on_faces[number], number // len(self.numbers)
            path = CurveOnSurface(on_face.representation.pcurve, on_face.surface)
            low, high = self.curves.low[owner], self.curves.high[owner]
            t = _dense(piece_samples(low, high, edges[owner].curve.curve))  # type: ignore[union-attr]
            s = _dense(
                piece_samples(self.on_surfaces.low[number], self.on_surfaces.high[number], path)
            )
            points = self.curves.points(np.array(owner), t)
            along = _shares_of_length(self.on_surfaces.points(np.array(number), s))
            shares, linear = _shares_of_length(points), (t - low) / (high - low)
            tried = np.array(
                [
                    on_face.first + linear * (on_face.last - on_face.first),
                    np.interp(shares, along, s),
                    np.interp(1 - shares, along, s),
                ]
            )
            gaps = np.abs(self.on_surfaces.points(np.array(number), tried) - points[:, None])
            keys[number] = 2.0 * number + linear
            seeds[number] = tried[np.nan_to_num(gaps.max(axis=(0, 2)), nan=np.inf).argmin()]
        self._keys, self._seeds = np.concatenate(keys), np.concatenate(seeds)

    def _guess(self, owners: Indices, t: Floats) -> tuple[Indices, Floats]:
        """Shape (S, K, M): each pcurve's position, and its own parameter for `t`."""
        low, high = self.curves.low[owners], self.curves.high[owners]
        index = self.numbers[:, None, owners]
        s = np.interp(2.0 * index + (t - low) / (high - low), self._keys, self._seeds)
        return np.broadcast_to(index, s.shape), s

    def _surfaces(self, index: Indices, uv: Floats) -> Floats:
        """Shape (3, 3, ...): S, Su and Sv."""
        flat, at = index.ravel(), uv.reshape(2, 1, -1)
        derivatives = self.on_surfaces.source.surfaces.evaluate(flat, [at[0], at[1]], 1)
        return self.on_surfaces.placements.place(flat, derivatives).reshape(3, 3, *index.shape)

    def start(self, owners: Indices, t: Floats) -> Projected:
        """The old curves at `t`, of shape (K, M)."""
        return self._old(owners, t, *self._guess(owners, t))

    def _old(self, owners: Indices, t: Floats, index: Indices, s: Floats) -> Projected:
        uv = self.on_surfaces.source.pcurves.points(index.ravel(), s.ravel()).reshape(2, *s.shape)
        feet, *partials = self._surfaces(index, uv)
        return Projected(self.curves.points(owners, t), uv, feet, np.linalg.norm(partials, axis=1))

    def between_pcurves(self, owners: Indices, t: Floats) -> Projected:
        """The old pcurves at the same parameters, with the 3D point at their mean."""
        index, s = np.broadcast_arrays(self.numbers[:, None, owners], t)
        old, stored = self._old(owners, t, index, s), self.stored[:, None, owners]
        points = (old.feet * stored).sum(axis=1) / stored.sum(axis=0)
        if stored.all():
            return old._replace(points=points)
        _, by_u, by_v = self._surfaces(index, old.uv)
        away = points[:, None] - old.feet
        within = sum(by * dots(by, away) / dots(by, by) for by in (by_u, by_v))
        return old._replace(points=points, feet=old.feet + np.where(stored, 0.0, within))

    def project(
        self, owners: Indices, t: Floats, pinned: Mask, damping: float | None, accuracy: Floats
    ) -> Projected:
        """`pinned` has the shape (S, edges). With no `damping` the 3D points stay."""
        shape, on_faces = t.shape, len(self.numbers)
        index, s = self._guess(owners, t)
        index, s = index.reshape(on_faces, -1), s.reshape(on_faces, -1)
        column = np.tile(owners, len(t))
        points, pins = self.curves.points(owners, t).reshape(3, -1), pinned[:, column]
        slack = POLE_DAMPING * self.fastest[..., column] ** 2
        overrun = OVERRUN * (self.on_surfaces.high - self.on_surfaces.low)
        pcurves = self.on_surfaces.source.pcurves
        uv = pcurves.points(index.ravel(), s.ravel()).reshape(2, on_faces, -1)
        on_surface = np.empty((3, 3, *index.shape))
        going = np.arange(len(column))
        for count in range(MOST_STEPS):
            here, held, at = index[:, going], pins[:, going], uv[..., going]
            way = np.zeros_like(at)
            if held.any():
                path = pcurves.evaluate(here[held], [s[:, going][held][None]], 1)[:, :, 0]
                at[:, held], way[:, held] = path
            on_surface[..., going] = feet, by_u, by_v = self._surfaces(here, at)
            uv[..., going] = at
            if count == MOST_STEPS - 1:
                break
            a = np.where(held, by_u * way[0] + by_v * way[1], by_u)
            tangents = _Tangents(a, by_v * ~held, np.where(held, 0.0, slack[..., going]))
            away, moved = points[:, None, going] - feet, 0.0
            if damping is not None and count < MOVES:
                move = tangents.common_move(away, damping)
                points[:, going] += move
                away, moved = away + move[:, None], np.abs(move).max(axis=0)
            step = tangents.step(away)
            slid = np.clip(
                s[:, going] + step[0],
                (self.on_surfaces.low - overrun)[here],
                (self.on_surfaces.high + overrun)[here],
            )
            step[0] = np.where(held, slid - s[:, going], step[0])
            moved = moved + np.abs(tangents.along(step)).max(axis=(0, 1))
            more = moved > accuracy[column[going]] / 64
            going, step, slid = going[more], step[..., more], slid[:, more]
            if not len(going):
                break
            s[:, going] = slid
            uv[..., going] += step
        return Projected(
            points.reshape(3, *shape),
            uv.reshape(2, on_faces, *shape),
            on_surface[0].reshape(3, on_faces, *shape),
            np.linalg.norm(on_surface[1:], axis=1).reshape(2, on_faces, *shape),
        )


class _Tangents:
    """The one or two directions, each of shape (3, S, N), in which each face's point can go."""

    def __init__(self, a: Floats, b: Floats, slack: Floats) -> None:
        self._a, self._b = a, b
        aa, ab, bb = dots(a, a) + slack[0], dots(a, b), dots(b, b) + slack[1]
        aa, bb = aa + (aa == 0), bb + (bb == 0)
        spread = aa * bb - ab * ab * (1 - 1e-12)
        self._duals = np.array([a * bb - b * ab, b * aa - a * ab]) / spread

    def step(self, away: Floats) -> Floats:
        """The change of parameters that comes nearest to a change of place."""
        return np.einsum("pcsn,csn->psn", self._duals, away)

    def along(self, step: Floats) -> Floats:
        return self._a * step[0] + self._b * step[1]

    def common_move(self, away: Floats, damping: float) -> Floats:
        """The move of the 3D point that least-squares its distances to all faces."""
        within = np.einsum("pisn,pjsn->nij", np.array([self._a, self._b]), self._duals)
        matrices = (away.shape[1] + damping) * np.eye(3) - np.nan_to_num(within)
        pull = (self.along(self.step(away)) - away).sum(axis=1)
        return np.linalg.solve(matrices, pull.T[..., None])[..., 0].T


def _dense(t: Floats) -> Floats:
    """At least 200 parameters, with all of `t` among them."""
    return np.union1d(t, np.linspace(t[0], t[-1], 200))


def _shares_of_length(points: Floats) -> Floats:
    lengths = np.append(0.0, np.linalg.norm(np.diff(points), axis=0).cumsum())
    return lengths / lengths[-1]
