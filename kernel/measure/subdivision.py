"""Ranges of many curves and surfaces, cut at their knots."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..arrays import Floats, Indices
from ..bulk import in_passes
from ..geometry.evaluation.batch import Cuts
from ..geometry.evaluation.pieces import Pieces, join_pieces, split


def smooth_pieces(
    cuts: Callable[[Indices, Floats, Floats], Cuts], index: Indices, low: Floats, high: Floats
) -> Pieces:
    """The ranges of members `index`, cut where they change piece; owners are positions in it."""

    def cut(some: Indices) -> Pieces:
        pieces = split(low[some], high[some], cuts(index[some], low[some], high[some]))
        return pieces._replace(owner=some[pieces.owner])

    return join_pieces([part for _, part in in_passes(cut, [np.arange(len(index))], strict=True)])
