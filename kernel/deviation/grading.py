"""Pieces that shrink towards the places where a curve changes abruptly."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays import Indices, Mask
from ..geometry.evaluation.batch import join_cuts
from ..geometry.evaluation.divisors import WEIGHT_HALVINGS
from ..geometry.evaluation.pieces import Pieces, chebyshev_nodes, join_pieces, refine, split
from ..precision import EPSILON
from .edge_curves import EdgeCurves

NODES = 33

NARROWEST = 256 * EPSILON
"""A piece this short beside its parameters has too few floats in it to be sampled."""

MOST_PIECES = 16384
"""How many pieces of one range may wait to be halved."""


def smooth_pieces(
    whole: Pieces, followed: Sequence[tuple[EdgeCurves, Indices]]
) -> tuple[Pieces, Mask]:
    """The ranges cut so that nothing narrow hides in a piece, and for which that succeeded.

    `whole` has one piece for each owner, in order. Each of `followed` is some curves, with the
    number of the curve that each owner follows there, or -1.
    """
    complete = np.ones(len(whole.owner), dtype=bool)
    followed = [(curves, index) for curves, index in followed if not curves.plain]
    if not followed:
        return whole, complete
    pieces = _between_knots(whole, followed)
    abrupt = np.zeros_like(complete)
    for curves, index in followed:
        abrupt[index >= 0] |= curves.abrupt[index[index >= 0]]
    if not abrupt.any():
        return pieces, complete
    plain, pieces = pieces.select(~abrupt[pieces.owner]), pieces.select(abrupt[pieces.owner])
    graded = _graded(pieces, followed, complete)
    if len(graded.owner) > len(pieces.owner):
        # An abrupt stretch of a pcurve may have hidden where it crosses the surface's knots.
        pieces = _between_knots(graded, followed)
        if len(pieces.owner) > len(graded.owner):
            graded = _graded(pieces, followed, complete)
    pieces = join_pieces([plain, graded])
    return pieces.select(np.lexsort((pieces.start, pieces.owner))), complete


def _between_knots(pieces: Pieces, followed: Sequence[tuple[EdgeCurves, Indices]]) -> Pieces:
    cuts = []
    for curves, index in followed:
        some = (index[pieces.owner] >= 0).nonzero()[0]
        if len(some):
            owner, start, end = pieces.select(some)
            positions, at = curves.cuts(index[owner], start, end)
            cuts.append((some[positions], at))
    parts = split(pieces.start, pieces.end, join_cuts(cuts))
    return parts._replace(owner=pieces.owner[parts.owner])


def _graded(
    pieces: Pieces, followed: Sequence[tuple[EdgeCurves, Indices]], complete: Mask
) -> Pieces:
    """Halve the pieces as often as their geometry asks. Clears `complete` where it cannot."""

    def examine(pieces: Pieces, halvings: int) -> tuple[Mask]:
        again = np.zeros(len(pieces.owner), dtype=bool)
        for curves, index in followed:
            some = (index[pieces.owner] >= 0).nonzero()[0]
            if len(some):
                t = pieces.select(some).at(chebyshev_nodes(NODES))
                again[some] |= curves.source.halvings(index[pieces.owner[some]], [t]) > halvings
        stuck = pieces.end - pieces.start <= NARROWEST * np.abs(pieces.start)
        stuck |= (np.bincount(pieces.owner, again) > MOST_PIECES)[pieces.owner]
        stuck |= halvings == WEIGHT_HALVINGS - 1
        complete[pieces.owner[again & stuck]] = False
        return (again & ~stuck,)

    return refine(pieces, examine, WEIGHT_HALVINGS)[0]
