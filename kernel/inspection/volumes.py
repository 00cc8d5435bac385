"""The volumes of closed shells, just well enough to tell which way their faces point.

By Green's theorem each coedge adds the flux through the strip between its pcurve and a line of
constant u. A coarse rule and its error settle most shells at once. Where they do not, the worst
strips are halved; a shell that stays in doubt, or comes out negative, is integrated in full.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..arrays import Floats, Indices, ragged_range
from ..deviation.edge_curves import Placements
from ..errors import KernelError
from ..geometry.evaluation.batch import Batch
from ..geometry.evaluation.leibniz import cross
from ..topology import Shape, Shell, Solid
from ..topology.kinds import INTERNAL, REVERSED
from ..topology.shell_graph import ShellGraph
from ..topology.uv.pcurves import Pcurves

NODES = 0.5 + np.array([-1, -1, 0, 1, 1])[:, None] * np.sqrt(np.c_[[18, 7, 0, 7, 18]] / 21) / 2
FINE, COARSE = np.array([98, 243, 308, 243, 98]) / 990, np.array([0, 0.5, 0, 0.5, 0])
"""The weights of Kronrod's rule of five points, and of the Gauss rule of two within it."""

MOST_ROUNDS = 8
"""Of halving. By then the full integration is the quicker way."""


def exact_volume(faces: Sequence[Shape]) -> float:
    """What faces enclose; negative if they point inwards, and NaN if it cannot be measured."""
    from ..measure.mass.properties import volume_properties

    try:
        return volume_properties(Solid([Shell(faces)])).mass
    except KernelError:
        return math.nan


def rough_volumes(shells: Sequence[ShellGraph], pcurves: Pcurves) -> list[float]:
    """For closed shells: a volume of the right sign, exact if negative; or NaN.

    Every face has a surface, and every edge a pcurve and finite ends.
    """
    volumes = _Strips(shells, pcurves).sure_volumes().tolist() if shells else []
    return [
        volume if volume > 0 else exact_volume(list(shell.faces.values()))
        for shell, volume in zip(shells, volumes, strict=True)
    ]


class _Strips:
    """A window is a part of a strip: t runs along its pcurve, and s from 0 to 1 across it."""

    def __init__(self, shells: Sequence[ShellGraph], pcurves: Pcurves) -> None:
        table, coedges = shells[0].table, pcurves.coedges
        faces: list = [shell.faces[number] for shell in shells for number in shell.bounding]
        positions = np.array([table.face_positions[n] for s in shells for n in s.bounding], np.intp)
        starts = np.array(coedges.face_starts)
        sizes = np.diff(starts)[positions]
        shell = np.repeat(np.arange(len(shells)), [len(each.bounding) for each in shells])
        self._borderless = np.bincount(shell, sizes == 0, len(shells)) > 0
        face, rows = ragged_range(starts[positions], sizes)
        u, v = pcurves.ends[:, :, rows]
        least = np.full(len(faces), np.inf)
        np.minimum.at(least, face, u.min(axis=0))
        empty = pcurves.straight[rows] & ((v[0] == v[1]) | (u.max(axis=0) == least[face]))
        kept = ~empty & (coedges.orientation[rows] < INTERNAL)
        self._face, self._rows, self._least = face[kept], rows[kept], least[face[kept]]
        self._shell, self._pcurves = shell[self._face], pcurves

        surfaces = [face.record.surface for face in faces]
        self._surfaces = Batch(surfaces)
        self._placements = Placements([face.location @ face.record.location for face in faces])
        self._flat = np.array([s.untrimmed.kind == "plane" for s in surfaces])[self._face]
        turned = [
            (face.orientation is REVERSED)
            != bool(face.location.factors and face.location.transform.mirrors)
            for face in faces
        ]
        self._sign = np.where(turned, -1 / 3, 1 / 3)[self._face]
        self._apexes: Floats | None = None

    def sure_volumes(self) -> Floats:
        """Each shell's volume where it exceeds its error, and else 0."""
        count = len(self._borderless)
        if not len(self._rows):
            return np.zeros(count)
        strips, (start, end) = np.arange(len(self._rows)), self._pcurves.span[:, self._rows]
        windows = np.array([(start, end), (0 * start, 0 * start + 1)])
        sums = self._integrate(strips, windows)
        for rounds_left in range(MOST_ROUNDS, -1, -1):
            shell, errors = self._shell[strips], sums[1] + sums[2]
            volume, error = np.bincount(shell, sums[0], count), np.bincount(shell, errors, count)
            doubtful = error >= np.abs(volume)
            mean = error / np.bincount(shell, minlength=count).clip(1)
            worst = doubtful[shell] & (errors > mean[shell] / 2)
            if not (rounds_left and worst.any()):
                break
            halves = _halved(windows[..., worst], (sums[2] > sums[1])[worst].astype(np.intp))
            fresh = np.tile(strips[worst], 2)
            strips = np.concatenate([strips[~worst], fresh])
            windows = np.concatenate([windows[..., ~worst], halves], axis=2)
            sums = np.concatenate([sums[:, ~worst], self._integrate(fresh, halves)], axis=1)
        return np.where(doubtful | self._borderless, 0.0, volume)

    def _integrate(self, strips: Indices, windows: Floats) -> Floats:
        """Shape (3, M): each window's share of the volume, and its errors along t and along s."""
        (t, s), size = windows[:, :1] + NODES * np.diff(windows, axis=1), len(NODES)
        rows = np.tile(self._rows[strips], size)
        derivatives = self._pcurves.batch.evaluate(rows, [t.reshape(1, -1)], 1)
        (u, v), (_, slope) = derivatives.reshape(2, 2, size, -1)
        least, flat = self._least[strips], self._flat[strips]
        # The flux through a plane is the same everywhere, so one point gives it.
        wanted = np.broadcast_to(~flat, (size, size, len(strips))).copy()
        wanted[0, 0] = True
        along, across, window = np.nonzero(wanted)
        at = (least + (u - least)[:, None] * s)[wanted], v[along, window]
        density = np.empty(wanted.shape)
        density[along, across, window] = self._flux(strips[window], *at)
        density[..., flat] = density[0, 0, flat]
        scale = self._sign[strips] * np.diff(windows, axis=1).prod(axis=0)
        density *= ((u - least) * slope * scale)[:, None]
        fine = FINE @ density
        errors = (FINE - COARSE) @ fine, FINE @ ((FINE - COARSE) @ density)
        return np.array([FINE @ fine, *np.abs(errors)])

    def _flux(self, strips: Indices, u: Floats, v: Floats) -> Floats:
        face, shell = self._face[strips], self._shell[strips]
        derivatives = self._surfaces.evaluate(face, [u[None], v[None]], 1)
        points, by_u, by_v = self._placements.place(face, derivatives)[:, :, 0]
        if self._apexes is None:
            sums = np.array([np.bincount(shell, coordinates) for coordinates in points])
            self._apexes = sums / np.bincount(shell).clip(1)
        return np.einsum("cm,cm->m", points - self._apexes[:, shell], cross(by_u, by_v))


def _halved(windows: Floats, axes: Indices) -> Floats:
    each = np.arange(len(axes))
    first, second = windows.copy(), windows.copy()
    first[axes, 1, each] = second[axes, 0, each] = windows[axes, :, each].mean(axis=1)
    return np.concatenate([first, second], axis=2)
