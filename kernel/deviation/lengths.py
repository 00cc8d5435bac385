"""The lengths of many curves, and the sharpest turn inside each."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask, best_of_each
from ..bulk import chunks, in_passes
from ..geometry.evaluation.arc_length import (
    resolve_speeds,
    series_lengths,
    speed_series,
    unresolved,
)
from ..geometry.evaluation.leibniz import cross
from ..geometry.evaluation.pieces import Pieces, chebyshev_nodes
from ..precision import CONFUSION
from .edge_curves import EdgeCurves
from .grading import smooth_pieces

CURVES_AT_A_TIME = 4096

SPEED_RESOLUTION = 1e-6
"""The share of the speed that the nodes may miss. The integral is then some digits better."""

NEGLIGIBLE = CONFUSION / 100
"""Millimetres that they may miss besides. This ends the halving at a cusp."""

STOPPED = 1e-6
"""A speed this small beside the piece's mean has no direction to speak of."""

BESIDE_STOP = 1e-4
"""The share of a piece by which to step in from a stop, to see which way the curve goes."""


class LengthsAndKinks(NamedTuple):
    """One entry a curve."""

    length: Floats
    """NaN where it cannot be measured."""
    kink: Floats
    """The largest angle between two pieces, in radians."""
    kink_parameter: Floats


def measure_lengths(curves: EdgeCurves) -> LengthsAndKinks:
    count = len(curves)
    found = LengthsAndKinks(np.full(count, np.nan), np.zeros(count), np.zeros(count))

    def cut(index: Indices) -> tuple[Pieces, Mask]:
        return smooth_pieces(curves.ranges(index), [(curves, index)])

    with np.errstate(all="ignore"):
        found.length[:] = curves.speeds * (curves.high - curves.low)
        others = np.isnan(found.length).nonzero()[0]
        for index, (pieces, complete) in in_passes(cut, chunks(others, CURVES_AT_A_TIME)):
            _measure(curves, pieces._replace(owner=index[pieces.owner]), found)
            found.length[index[~complete]] = np.nan
    found.length[curves.infinite] = np.nan
    return found


def _measure(curves: EdgeCurves, pieces: Pieces, found: LengthsAndKinks) -> None:
    """Few nodes resolve most pieces, and those at the ends show the kinks too."""

    def tangents(owners: Indices, t: Floats) -> Floats:
        return curves.evaluate(owners, t, 1)[1]

    sampled = tangents(pieces.owner, pieces.at(chebyshev_nodes(9)))
    series = speed_series(sampled, pieces)
    sizes, rough = series_lengths(series), unresolved(series, SPEED_RESOLUTION, NEGLIGIBLE)
    _note_kinks(curves, pieces, sampled[:, [0, -1]], sizes / (pieces.end - pieces.start), found)
    found.length[pieces.owner] = 0.0
    np.add.at(found.length, pieces.owner[~rough], sizes[~rough])
    if rough.any():
        parts, series = resolve_speeds(tangents, pieces.select(rough), SPEED_RESOLUTION, NEGLIGIBLE)
        np.add.at(found.length, parts.owner, series_lengths(series))


def _note_kinks(
    curves: EdgeCurves, pieces: Pieces, ends: Floats, mean: Floats, found: LengthsAndKinks
) -> None:
    real = (mean * (pieces.end - pieces.start) > CONFUSION).nonzero()[0]
    pieces, ends, mean = pieces.select(real), ends[..., real], mean[real]
    joins: Indices = (pieces.owner[1:] == pieces.owner[:-1]).nonzero()[0]
    if not len(joins):
        return
    stopped = np.linalg.norm(ends, axis=0) < STOPPED * mean
    if stopped.any():
        some = (stopped.any(axis=0)).nonzero()[0]
        t = pieces.select(some).at(np.array([BESIDE_STOP, 0.5, 1 - BESIDE_STOP]))
        beside = curves.evaluate(pieces.owner[some], t, 1)[1][:, [0, -1]]
        ends[..., some] = np.where(stopped[:, some], beside, ends[..., some])
    before, after = ends[:, 1, joins], ends[:, 0, joins + 1]
    angles = np.arctan2(np.linalg.norm(cross(before, after), axis=0), (before * after).sum(axis=0))
    sharpest = best_of_each(pieces.owner[joins], angles)
    owners = pieces.owner[joins[sharpest]]
    found.kink[owners], found.kink_parameter[owners] = angles[sharpest], pieces.end[joins[sharpest]]
