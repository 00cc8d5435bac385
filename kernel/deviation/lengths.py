"""The lengths of many curves, and the sharpest turn inside each."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, best_of_each
from ..errors import LimitError
from ..geometry.leibniz import cross
from ..geometry.pieces import Pieces, chebyshev_nodes, chebyshev_transform
from ..precision import CONFUSION
from .grading import smooth_pieces
from .tracks import Tracks

CURVES_AT_A_TIME = 4096

SPEED_RESOLUTION = 1e-6
"""The share of the speed that the nodes may miss. The integral is then some digits better."""

MOST_HALVINGS = 12
"""Only a cusp resists this long, and what it hides is below a 1e-7th of its piece."""

STOPPED = 1e-6
"""A speed this small beside the piece's mean has no direction to speak of."""

BESIDE_STOP = 1e-4
"""The share of a piece by which to step in from a stop, to see which way the curve goes."""


class Courses(NamedTuple):
    """One entry a curve."""

    length: Floats
    """NaN where it cannot be measured."""
    kink: Floats
    """The largest angle between two pieces, in radians."""
    kink_parameter: Floats


def measure_courses(tracks: Tracks) -> Courses:
    count = len(tracks)
    found = Courses(np.full(count, np.nan), np.zeros(count), np.zeros(count))
    pending = np.array_split(np.arange(count), count // CURVES_AT_A_TIME + 1) if count else []
    with np.errstate(all="ignore"):
        while pending:
            index = pending.pop()
            try:
                pieces, complete = smooth_pieces(tracks.ranges(index), [(tracks, index)])
            except LimitError:
                pending += np.array_split(index, 2) if len(index) > 1 else []
                continue
            _measure(tracks, pieces._replace(owner=index[pieces.owner]), found)
            found.length[index[~complete]] = np.nan
    found.length[tracks.infinite] = np.nan
    return found


@cache
def _weights(count: int) -> Floats:
    """Clenshaw and Curtis's, for the mean over a piece."""
    means = [0.0 if k % 2 else 1 / (1 - k * k) for k in range(count)]
    return np.array(means) @ chebyshev_transform(count)


def _measure(tracks: Tracks, pieces: Pieces, found: Courses) -> None:
    found.length[pieces.owner] = 0.0
    for halvings in range(MOST_HALVINGS + 1):
        count = 17 if halvings else 9
        tangents = tracks.evaluate(pieces.owner, pieces.at(chebyshev_nodes(count)), 1)[1]
        speeds = np.sqrt(np.einsum("ckm,ckm->km", tangents, tangents))
        mean = _weights(count) @ speeds
        lengths = mean * (pieces.end - pieces.start)
        if not halvings:
            _note_kinks(tracks, pieces, tangents[:, [0, -1]], mean, found)
        missed = np.abs(chebyshev_transform(count)[-2:] @ speeds).sum(axis=0)
        again = (missed > SPEED_RESOLUTION * mean) & (lengths > CONFUSION)
        again &= halvings < MOST_HALVINGS
        found.length[:] += np.bincount(pieces.owner[~again], lengths[~again], len(found.length))
        if not again.any():
            return
        pieces = pieces.select(again).halved() if halvings else pieces.select(again)


def _note_kinks(tracks: Tracks, pieces: Pieces, ends: Floats, mean: Floats, found: Courses) -> None:
    real = np.flatnonzero(mean * (pieces.end - pieces.start) > CONFUSION)
    pieces, ends, mean = pieces.select(real), ends[..., real], mean[real]
    joins: Indices = np.flatnonzero(pieces.owner[1:] == pieces.owner[:-1])
    if not len(joins):
        return
    stopped = np.linalg.norm(ends, axis=0) < STOPPED * mean
    if stopped.any():
        some = np.flatnonzero(stopped.any(axis=0))
        t = pieces.select(some).at(np.array([BESIDE_STOP, 0.5, 1 - BESIDE_STOP]))
        beside = tracks.evaluate(pieces.owner[some], t, 1)[1][:, [0, -1]]
        ends[..., some] = np.where(stopped[:, some], beside, ends[..., some])
    before, after = ends[:, 1, joins], ends[:, 0, joins + 1]
    angles = np.arctan2(np.linalg.norm(cross(before, after), axis=0), (before * after).sum(axis=0))
    sharpest = best_of_each(pieces.owner[joins], angles)
    owners = pieces.owner[joins[sharpest]]
    found.kink[owners], found.kink_parameter[owners] = angles[sharpest], pieces.end[joins[sharpest]]
