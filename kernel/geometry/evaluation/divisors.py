"""Where rational and offset geometry changes abruptly inside one polynomial piece.

Both divide: one by its weight function, the other by the length of a normal. Where the divisor
nearly vanishes, the quotient has a feature too narrow for any fixed set of nodes. The divisor is
a polynomial, which hides nothing, so it tells how often a piece must be halved.

Divisors come as columns, of shape (K, M), at the Chebyshev nodes of M pieces.
"""

from __future__ import annotations

import numpy as np

from ...arrays import Floats, Indices, Mask, dots
from .pieces import chebyshev_transform

EVEN_WEIGHTS = 8.0
"""Weights within this ratio of each other hide nothing. Those of a conic are within 2."""

SWING = 0.8
"""A divisor that stays within this share of its mean varies by a factor of 9 at most."""

WEIGHT_HALVINGS = 100
"""Enough for weights 1e30 apart."""

STALL_HALVINGS = 10
"""By then the nodes see the normal turn. Any nearer, they might see only its rounding."""

POLE_HALVINGS = 3
"""At a pole the normal's length vanishes, but its direction has a limit."""

POLE = 1e-14
"""A normal whose squared length is this small at an end of a piece has a pole there."""


def uneven_weights(weights: Floats, heads: Indices) -> Mask:
    """Which of the joined lists of weights, beginning at `heads`, may hide something."""
    return np.maximum.reduceat(weights, heads) > EVEN_WEIGHTS * np.minimum.reduceat(weights, heads)


def weight_halvings(weights: Floats) -> Indices:
    """For each piece, from its weight function."""
    return WEIGHT_HALVINGS * _swings(weights)


def normal_halvings(normals: Floats) -> Indices:
    """For each piece, from the vectors, of shape (coordinates, K, M), that an offset follows."""
    squares = dots(normals, normals)
    at_pole = np.minimum(squares[0], squares[-1]) <= POLE * squares.max(axis=0)
    return np.where(at_pole, POLE_HALVINGS, STALL_HALVINGS) * _swings(squares)


def _swings(divisors: Floats) -> Mask:
    sizes = np.abs(chebyshev_transform(len(divisors)) @ divisors)
    return sizes[1:].sum(axis=0) > SWING * sizes[0]
