"""Which of many points lie near each other, without comparing all pairs."""

from __future__ import annotations

import numpy as np

from ...algorithms.distance.bounding_volumes import spatial_order
from ...arrays import Floats, Indices
from ...measure.patches import boxes_holding


def near_pairs(points: Floats, reach: Floats | float) -> Indices:
    """Shape (2, pairs), for points of shape (3, N): each pair once, the lower number first.

    Along each axis, the first of a pair is within the second's `reach` of it.
    """
    order = spatial_order(points)
    one, other = boxes_holding(points, (points - reach)[:, order], (points + reach)[:, order])
    pairs = np.array([one, order[other]])
    return pairs[:, pairs[0] < pairs[1]]
