"""The volumes of closed shells, just well enough to tell which way their faces point.

By Green's theorem each coedge adds the flux through the strip between its pcurve and a line of
constant u. A coarse rule and its error settle most shells at once. Where they do not, the worst
strips are halved; a shell that stays in doubt, or comes out negative, is integrated in full.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..arrays import Floats, Indices, dots, ragged_range, truths
from ..bulk import slices
from ..errors import KernelError
from ..geometry import BSplineSurface
from ..geometry.evaluation.batch import Batch
from ..geometry.evaluation.leibniz import cross
from ..topology import Shape, Shell, Solid
from ..topology.kinds import INTERNAL, REVERSED
from ..topology.shell_graph import ShellGraph
from ..topology.uv.pcurves import Pcurves

NODES = 0.5 + np.array([-1, -1, 0, 1, 1])[:, None] * np.sqrt(np.c_[[18, 7, 0, 7, 18]] / 21) / 2
FINE, COARSE = np.array([98, 243, 308, 243, 98]) / 990, np.array([0, 0.5, 0, 0.5, 0])
"""The weights of Kronrod's rule of five points, and of the Gauss rule of two within it."""

WINDOWS_AT_A_TIME = 2048

MOST_ROUNDS = 8
"""Of halving. By then the full integration is the quicker way."""

MOST_POLES = 100
"""In one direction. The full integration's work grows with their square, so beyond this many the
strips are halved further instead."""


def exact_volume(faces: Sequence[Shape]) -> float:
    """What faces enclose; negative if they point inwards, and NaN if it cannot be measured."""
    from ..measure.mass.properties import volume_properties

    try:
        return volume_properties(Solid([Shell(faces)])).mass
    except KernelError:
        return math.nan


def rough_volumes(
    shells: Sequence[ShellGraph], pcurves: Pcurves, surfaces: Batch, sign_only: bool = False
) -> list[float]:
    """For closed shells: a volume of the right sign, or NaN. A negative one is confirmed, and has
    about three true digits, unless `sign_only`.

    Every face has a surface, and every edge a pcurve and finite ends. `surfaces` are those of
    the coedges' faces.
    """

    def confirmed(shell: ShellGraph, rough: float) -> float:
        faces = list(shell.faces.values())
        if rough and any(map(_is_dense, faces)):
            (volume,) = _Strips([shell], pcurves, surfaces).sure_volumes(1e-4, 0.01).tolist()
            return volume or exact_volume(faces)
        return exact_volume(faces)

    volumes = _Strips(shells, pcurves, surfaces).sure_volumes().tolist() if shells else []
    return [
        volume if volume > 0 or (volume < 0 and sign_only) else confirmed(shell, volume)
        for shell, volume in zip(shells, volumes, strict=True)
    ]


def _is_dense(face: Any) -> bool:
    surface = face.record.surface.untrimmed
    return isinstance(surface, BSplineSurface) and max(surface.poles.shape) > MOST_POLES


class _Strips:
    """A window is a part of a strip: t runs along its pcurve, and s from 0 to 1 across it."""

    def __init__(self, shells: Sequence[ShellGraph], pcurves: Pcurves, surfaces: Batch) -> None:
        table, coedges = shells[0].table, pcurves.coedges
        faces = np.array([number for shell in shells for number in shell.bounding], dtype=np.intp)
        positions, locations = table.face_position[faces], table.locations
        starts = np.array(coedges.face_starts)
        sizes = starts[positions + 1] - starts[positions]
        shell = np.repeat(np.arange(len(shells)), [len(each.bounding) for each in shells])
        self._borderless = np.bincount(shell, sizes == 0, len(shells)) > 0
        face, rows = ragged_range(starts[positions], sizes)
        u, v = pcurves.ends.take(rows, axis=2)
        least = np.full(len(faces), np.inf)
        np.minimum.at(least, face, u.min(axis=0))
        empty = pcurves.straight[rows] & ((v[0] == v[1]) | (u.max(axis=0) == least[face]))
        kept = ~empty & (coedges.orientation[rows] < INTERNAL)
        self._face, self._rows, self._least = face[kept], rows[kept], least[face[kept]]
        self._shell, self._pcurves = shell[self._face], pcurves

        places = table.face_columns.location[faces]
        self._surfaces, self._flat = (
            surfaces.select(positions),
            coedges.on_plane[positions[self._face]],
        )
        self._placements = locations.placements(
            locations.products(places, coedges.surface_location[positions])
        )
        turned = [
            shell.faces[n].orientation is REVERSED for shell in shells for n in shell.bounding
        ]
        self._sign = np.where(truths(turned) != locations.mirrors(places), -1 / 3, 1 / 3)[
            self._face
        ]
        self._apexes = np.full((3, len(shells)), np.nan)
        """For each shell, the mean of the first points that are sampled on it."""

    def sure_volumes(self, wished: float = 1.0, needed: float = 1.0) -> Floats:
        """Each shell's volume where its error is below the `needed` share of it, and else 0."""
        count = len(self._borderless)
        if not len(self._rows):
            return np.zeros(count)
        strips, (start, end) = np.arange(len(self._rows)), self._pcurves.span[:, self._rows]
        windows = np.array([(start, end), (0 * start, 0 * start + 1)])
        sums = self._integrate(strips, windows)
        for rounds_left in range(MOST_ROUNDS, -1, -1):
            shell, errors = self._shell[strips], sums[1] + sums[2]
            volume, error = np.bincount(shell, sums[0], count), np.bincount(shell, errors, count)
            doubtful = error >= wished * np.abs(volume)
            if not np.count_nonzero(doubtful):
                break
            mean = error / np.bincount(shell, minlength=count).clip(1)
            worst = doubtful[shell] & (errors > mean[shell] / 2)
            if not (rounds_left and worst.any()):
                break
            halves = _halved(windows[..., worst], (sums[2] > sums[1])[worst].astype(np.intp))
            fresh = np.tile(strips[worst], 2)
            strips = np.concatenate([strips[~worst], fresh])
            windows = np.concatenate([windows[..., ~worst], halves], axis=2)
            sums = np.concatenate([sums[:, ~worst], self._integrate(fresh, halves)], axis=1)
        return np.where((error >= needed * np.abs(volume)) | self._borderless, 0.0, volume)

    def _integrate(self, strips: Indices, windows: Floats) -> Floats:
        """Shape (3, M): each window's share of the volume, and its errors along t and along s."""
        runs = slices(len(strips), WINDOWS_AT_A_TIME)
        return np.concatenate([self._sums(strips[run], windows[..., run]) for run in runs], axis=1)

    def _sums(self, strips: Indices, windows: Floats) -> Floats:
        widths, size = windows[:, 1] - windows[:, 0], len(NODES)
        t, s = windows[:, :1] + NODES * widths[:, None]
        rows = np.concatenate([self._rows[strips]] * size)
        derivatives = self._pcurves.batch.evaluate(rows, [t.reshape(1, -1)], 1)
        (u, v), (_, slope) = derivatives.reshape(2, 2, size, -1)
        least = self._least[strips]
        at = least + (u - least)[:, None] * s
        # The flux through a plane is the same everywhere, so one point gives it.
        flat, curved = self._flat[strips].nonzero()[0], (~self._flat[strips]).nonzero()[0]
        fluxes = self._flux(
            strips[np.concatenate([flat, *[curved] * size**2])],
            np.concatenate([at[0, 0, flat], at.take(curved, axis=2).ravel()]),
            np.concatenate([v[0, flat], v.take(curved, axis=1).repeat(size, axis=0).ravel()]),
        )
        density = np.empty(at.shape)
        density[..., flat] = fluxes[: len(flat)]
        density[..., curved] = fluxes[len(flat) :].reshape(size, size, -1)
        density *= ((u - least) * slope * (self._sign[strips] * widths[0] * widths[1]))[:, None]
        fine = FINE @ density
        errors = (FINE - COARSE) @ fine, FINE @ ((FINE - COARSE) @ density)
        return np.array([FINE @ fine, *np.abs(errors)])

    def _flux(self, strips: Indices, u: Floats, v: Floats) -> Floats:
        face, shell = self._face[strips], self._shell[strips]
        derivatives = self._surfaces.evaluate(face, [u[None], v[None]], 1)
        points, by_u, by_v = self._placements.place(face, derivatives)[:, :, 0]
        if len(fresh := np.isnan(self._apexes[0]).nonzero()[0]):
            count = self._apexes.shape[1]
            sums = np.array([np.bincount(shell, coordinates, count) for coordinates in points])
            self._apexes[:, fresh] = (sums / np.bincount(shell, minlength=count))[:, fresh]
        return dots(points - self._apexes.take(shell, axis=1), cross(by_u, by_v))


def _halved(windows: Floats, axes: Indices) -> Floats:
    each = np.arange(len(axes))
    first, second = windows.copy(), windows.copy()
    first[axes, 1, each] = second[axes, 0, each] = windows[axes, :, each].mean(axis=1)
    return np.concatenate([first, second], axis=2)
