"""Bezier pieces: their basis, and their extraction from a B-spline.

The Bernstein basis stays accurate at degree 25, where powers of the parameter do not.
"""

from __future__ import annotations

from functools import cache
from math import comb

import numpy as np

from ...arrays import Floats


@cache
def _binomials(degree: int) -> Floats:
    return np.array([comb(degree, i) for i in range(degree + 1)], dtype=float)[:, None, None]


def bases(degree: int, s: Floats, order: int) -> list[Floats]:
    """The Bernstein polynomials of `degree`, `degree - 1`, ... down `order` steps (or to 0).

    `s` has the shape (K, M), and each basis (its degree + 1, K, M).
    """
    powers = np.empty((degree + 1, 2, *s.shape))
    powers[0] = 1.0
    first = power = powers[1]
    first[0] = s
    np.subtract(1.0, s, out=first[1])
    for following in powers[2:]:
        power = np.multiply(power, first, out=following)
    result = []
    for n in range(degree, max(degree - order, 0) - 1, -1):
        basis = powers[: n + 1, 0] * powers[n::-1, 1]
        if n > 1:
            basis *= _binomials(n)
        result.append(basis)
    return result


def hodograph(poles: Floats, per_length: Floats) -> Floats:
    """The poles of the derivative along the first axis. Equal poles give an exact zero."""
    return (poles[1:] - poles[:-1]) * ((len(poles) - 1) * per_length)


def extract(poles: Floats, knots: Floats) -> Floats:
    """The Bezier poles of M spans, by de Boor's algorithm run at each end of the span.

    `poles`, of shape (degree + 1, ..., M), are those that act on each span; `knots`, of shape
    (2 * degree, M), are the flat knots round it, so the span lies between the middle two.
    """
    degree = len(poles) - 1
    knots = knots.reshape(2 * degree, *[1] * (poles.ndim - 2), -1)
    start, end = knots[degree - 1], knots[degree]
    clamped = poles.copy()
    if (knots[0] != start).any():
        for r in range(1, degree):
            count = degree - r
            left, right = knots[r - 1 : degree - 1], knots[degree : degree + count]
            step = clamped[1 : count + 1] - clamped[:count]
            clamped[:count] += (start - left) / (right - left) * step
    if (knots[-1] != end).any():
        for r in range(1, degree):
            share = (end - start) / (knots[degree + 1 : 2 * degree - r + 1] - start)
            clamped[r + 1 :] = clamped[r:-1] + share * (clamped[r + 1 :] - clamped[r:-1])
    return clamped
