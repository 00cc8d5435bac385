"""The moments of many faces, on their exact surfaces or else on their meshes.

By Green's theorem an integral over a face is one round its outline: each stretch of pcurve sweeps
the strip between itself and a line of constant u. Strips are cut at the surface's knots.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from ...arrays import Floats, Indices, dots, lengths, run_starts
from ...geometry.evaluation.leibniz import cross
from ...geometry.evaluation.pieces import SAME_CUT, Pieces, Windows, gauss_rule, split_at_knots
from ...topology.meshes import Triangulation
from ...topology.uv.outlines import Outlines
from .quadrature import NODES, integrate, moments_of

WIDEST_TURN = 1.6
"""Radians of a round surface that a window starts with, which saves the rounds to find that out."""

RULED = ("cylinder", "cone", "extrusion")
ROUND = ("cylinder", "cone", "sphere", "torus", "revolution")


def _densities(points: Floats, normals: Floats, scale: Floats | float, flux: bool) -> Floats:
    """That of the area; or with `flux`, the normal's coordinates and its product with the point."""
    if not flux:
        return lengths(normals)[None] * scale
    return np.concatenate([normals, dots(points, normals)[None]]) * scale


def surface_moments(outlines: Outlines, flux: bool) -> tuple[Floats, Floats]:
    """A point on each face, and the moments about it, of shape (faces, densities, 4, 4).

    Both are in the surfaces' own frames.
    """
    totals = np.zeros((len(outlines.faces), 4 if flux else 1, 4, 4))
    if not outlines.arcs:
        return np.zeros((len(totals), 3)), totals
    with np.errstate(all="ignore"):
        strips = _Strips(outlines, flux)
        for counts, windows in strips.windows():
            integrate(strips.sample, windows, counts, strips.face, totals)
    totals[outlines.turned] *= -1
    return strips.origins.T, totals


class _Strips:
    """A strip has the variables t, along its arc, and s, from 0 to 1 across its range of u."""

    def __init__(self, outlines: Outlines, flux: bool) -> None:
        self._outlines, self._flux, self._on_surfaces = outlines, flux, outlines.on_surfaces
        arcs = np.argsort(outlines.face, kind="stable")
        pieces = split_at_knots(
            partial(self._on_surfaces.cuts, direction=0),
            arcs,
            outlines.low[arcs],
            outlines.high[arcs],
        )
        pieces = pieces._replace(owner=arcs[pieces.owner])
        faces = outlines.face[pieces.owner]
        uv, path = outlines.pcurves.evaluate(pieces.owner, [pieces.at(gauss_rule(3)[0])], 1)
        least = np.full(len(outlines.faces), np.inf)
        np.fmin.at(least, faces, uv[0, 1])
        heads = run_starts(faces)
        self.origins = np.zeros((3, len(least)))
        self.origins[:, faces[heads]] = self._on_surfaces.surfaces.points(
            pieces.owner[heads], *uv[:, 1, heads]
        )

        rounding = SAME_CUT * np.abs(uv).max(axis=1)
        fixed = np.abs(path).max(axis=1) * (pieces.end - pieces.start) <= rounding
        empty = fixed[1] | (fixed[0] & (uv[0, 1] - least[faces] <= rounding[0]))
        kept = np.flatnonzero(~empty)
        spans = split_at_knots(
            self._on_surfaces.surfaces.cuts, pieces.owner[kept], least[faces[kept]], uv[0, 1, kept]
        )
        which = kept[spans.owner]
        self._pieces: Pieces = pieces.select(which)
        self._from, self._to, self.face = spans.start, spans.end, faces[which]
        self._last = np.diff(spans.owner, append=-1) != 0
        """Whether the strip ends on the pcurve, and not on a knot line."""
        self._upright = fixed[0, which]

    def windows(self) -> list[tuple[tuple[int, int], Windows]]:
        """The strips, by the Gauss points that they need each way."""
        outlines, (arcs, start, end) = self._outlines, self._pieces
        kinds = np.array([face.surface.untrimmed.kind for face in outlines.faces])  # type: ignore[union-attr]
        flat, straight = (kinds == "plane")[self.face], outlines.straight[arcs]
        ruling = np.isin(kinds, RULED)[self.face] & straight & self._upright
        turns = (
            np.isin(kinds, ROUND)[self.face] * np.nan_to_num(self._to - self._from) / WIDEST_TURN
        )
        parts = np.array([np.ones(len(arcs)), np.ceil(turns).clip(1, 64)]).astype(np.intp)
        low, high = np.array([start, 0 * start]), np.array([end, np.ones_like(end)])
        everything = Windows(np.arange(len(arcs)), low, high)
        return [
            (counts, everything.select(chosen).divided(parts[:, chosen]))
            for counts, chosen in (
                ((2, 2), flat & straight),
                ((NODES, 2), flat & ~straight),
                ((3, NODES), ruling),
                ((NODES, NODES), ~flat & ~ruling),
            )
        ]

    def sample(self, windows: Windows, counts: tuple[int, ...]) -> tuple[Floats, Floats]:
        strips: Indices = windows.owner
        arcs = self._pieces.owner[strips]
        t, s = (windows.at(axis, gauss_rule(count)[0]) for axis, count in enumerate(counts))
        (u, v), (_, slope) = self._outlines.pcurves.evaluate(arcs, [t], 1)
        width = np.where(self._last[strips], u, self._to[strips]) - self._from[strips]
        u = (self._from[strips] + width[:, None] * s).reshape(-1, len(arcs))
        points, by_u, by_v = self._on_surfaces.surfaces.evaluate(
            arcs, [u, v.repeat(len(s), axis=0)], 1
        )
        points -= self.origins[:, None, self.face[strips]]
        scale = (width * slope * self._outlines.way[arcs]).repeat(len(s), axis=0)
        return points, _densities(points, cross(by_u, by_v), scale, self._flux)


def mesh_moments(meshes: Sequence[Triangulation], flux: bool) -> tuple[Floats, Floats]:
    """As `surface_moments`. The middles of a triangle's sides integrate any quadratic exactly."""
    origins, totals = np.zeros((len(meshes), 3)), np.zeros((len(meshes), 4 if flux else 1, 4, 4))
    for number, mesh in enumerate(meshes):
        if len(mesh.triangles):
            origins[number] = mesh.points[0]
            corners = (mesh.points - mesh.points[0])[mesh.triangles].T
            normals = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
            points = ((corners + np.roll(corners, 1, axis=1)) / 2).reshape(3, -1, 1)
            masses = _densities(points, np.tile(normals, 3)[..., None], 1 / 6, flux)
            totals[number] = moments_of(points, masses)[..., 0]
    return origins, totals
