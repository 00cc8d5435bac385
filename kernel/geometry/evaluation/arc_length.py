"""The lengths of many curves at once, as `GCPnts_AbscissaPoint::Length` gives that of one.

The speed on each piece is interpolated at Chebyshev nodes, and the series is integrated
(Clenshaw-Curtis quadrature). Its last coefficients tell whether the piece must be halved.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...arrays import Floats, Indices, Mask, lengths
from .pieces import Pieces, chebyshev_nodes, chebyshev_transform, refine

NODES = 17

MOST_HALVINGS = 30
"""Only a cusp needs these."""

MOST_PIECES = 100_000
"""If so many are still unresolved, what the nodes see is rounding."""


def speed_series(tangents: Floats, pieces: Pieces) -> Floats:
    """Shape (K, M): the speed times the piece's width, from tangents at K Chebyshev nodes."""
    speeds = lengths(tangents)
    # An offset has no derivative at an end where its basis stops.
    np.copyto(speeds[0], speeds[1], where=~np.isfinite(speeds[0]))
    np.copyto(speeds[-1], speeds[-2], where=~np.isfinite(speeds[-1]))
    return chebyshev_transform(len(speeds)) @ speeds * (pieces.end - pieces.start)


def series_lengths(series: Floats) -> Floats:
    """The length of each piece."""
    return 1 / (1 - np.arange(0, len(series), 2) ** 2) @ series[::2]


def unresolved(series: Floats, share: float, negligible: float) -> Mask:
    """Where the nodes may miss more than a `share` of the length, plus `negligible` millimetres."""
    return np.abs(series[-2:]).sum(axis=0) > share * series[0] + negligible


def resolve_speeds(
    tangents: Callable[[Indices, Floats], Floats], pieces: Pieces, share: float, negligible: float
) -> tuple[Pieces, Floats]:
    """The pieces halved until none is `unresolved`, in order, and their `speed_series`."""

    def examine(some: Pieces, halvings: int) -> tuple[Mask, Floats]:
        series = speed_series(tangents(some.owner, some.at(chebyshev_nodes(NODES))), some)
        rough = unresolved(series, share, negligible)
        return rough & (rough.sum() < MOST_PIECES), series

    pieces, (series,) = refine(pieces, examine, MOST_HALVINGS)
    return pieces, series
