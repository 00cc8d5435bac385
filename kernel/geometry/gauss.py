"""Gauss and Legendre's rule of integration."""

from __future__ import annotations

from functools import cache

import numpy as np

from ..arrays import Floats


@cache
def gauss_rule(count: int) -> tuple[Floats, Floats]:
    """Fractions from 0 to 1 and their weights, exact for degrees below twice `count`."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2
