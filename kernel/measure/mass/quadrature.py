"""Moments up to the second of many curves or faces, by adaptive Gauss quadrature.

*Moments* are the 4 by 4 integrals of `density * h * h^T`, with `h = (x, y, z, 1)`: the mass in
the last corner, the first moments beside it, and the second moments in the rest.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import numpy as np

from ...arrays import Floats, Indices, concatenated, run_starts
from ...geometry.evaluation.pieces import Windows, gauss_rule

NODES = 8
"""Gauss points each way, where the integrand is no polynomial of known degree."""

RESOLUTION = 2e-4
"""The share of a window's integral that the last Legendre coefficients may be. The rule is exact
to twice their degree, so on a smooth integrand its error is below the square of this."""

NEGLIGIBLE = 1e-9
"""Their share of the whole curve's or face's integral at which work stops, as at a cusp."""

MOST_ROUNDS = 24

MOST_ADDED_WINDOWS = 50_000
"""A fold across a face doubles its windows in each round, long after they cease to matter."""

POINTS_AT_A_TIME = 16384

Sampler = Callable[[Windows, tuple[int, ...]], tuple[Floats, Floats]]
"""For windows and the Gauss points each way: the points, of shape (3, K, M), and their densities
per unit of parameters, of shape (densities, K, M). Of four, the last is a length times the others.
"""


def moments_of(points: Floats, masses: Floats) -> Floats:
    """Shape (densities, 4, 4, M), for points (3, K, M) that have masses (densities, K, M)."""
    lifted = (*points, 1.0)
    moments = np.empty((len(masses), 4, 4, masses.shape[-1]))
    for i in range(4):
        for j in range(i, 3 + (i < 3)):
            moments[:, i, j] = np.einsum("dkm,km->dm", masses, lifted[i] * lifted[j])
            moments[:, j, i] = moments[:, i, j]
    moments[:, 3, 3] = masses.sum(axis=1)
    return moments


def integrate(
    sample: Sampler, windows: Windows, counts: tuple[int, ...], groups: Indices, totals: Floats
) -> None:
    """Add the windows' moments to `totals`, of shape (group, densities, 4, 4).

    `groups` names the group of each owner. A variable with fewer than `NODES` points is taken to
    be integrated exactly by them.
    """
    weights = _weights(counts)[:, None]
    sizes, budget = np.zeros(len(totals)), MOST_ADDED_WINDOWS + 16 * len(windows.owner)
    for rounds in range(MOST_ROUNDS + 1):
        again = []
        for some in windows.chunks(POINTS_AT_A_TIME // len(weights)):
            points, densities = sample(some, counts)
            densities *= (some.high - some.low).prod(axis=0)
            group = groups[some.owner]
            if NODES in counts and rounds < MOST_ROUNDS and budget > 0:
                size, missed = _missed(points, densities, counts)
                if not rounds:
                    np.add.at(sizes, group, size)
                allowed = RESOLUTION * size + NEGLIGIBLE * sizes[group]
                parts = 1 + (missed > allowed) + (missed > 2**6 * allowed) * 2
                rough = parts.max(axis=0) > 1
                again.append(some.select(rough).divided(parts[:, rough]))
                points, densities, group = (
                    points[..., ~rough],
                    densities[..., ~rough],
                    group[~rough],
                )
            _add(totals, group, moments_of(points, densities * weights))
        if not any(len(part.owner) for part in again):
            return
        windows = Windows(*concatenated(again))
        budget -= len(windows.owner)


def _add(totals: Floats, groups: Indices, moments: Floats) -> None:
    """`groups` must not fall."""
    if len(groups):
        heads = run_starts(groups)
        totals[groups[heads]] += np.moveaxis(np.add.reduceat(moments, heads, axis=-1), -1, 0)


@cache
def _weights(counts: tuple[int, ...]) -> Floats:
    weights = np.ones(1)
    for count in counts:
        weights = np.outer(weights, gauss_rule(count)[1]).ravel()
    return weights


@cache
def _tail() -> Floats:
    """The matrix from values at the Gauss points to the last two Legendre coefficients."""
    nodes = 2 * gauss_rule(NODES)[0] - 1
    return np.linalg.inv(np.polynomial.legendre.legvander(nodes, NODES - 1))[-2:].astype(float)


def _missed(points: Floats, densities: Floats, counts: tuple[int, ...]) -> tuple[Floats, Floats]:
    """The size of each window's integral, and for each variable what its nodes may miss."""
    squares = np.einsum("ckm,ckm->km", points, points)
    largest = squares.max(axis=0) + 1e-300
    guides = densities * (1 + squares / largest)
    guides[3:] /= np.sqrt(largest)
    size = np.abs(guides).mean(axis=1).sum(axis=0)
    missed = np.zeros((len(counts), len(size)))
    for variable, count in enumerate(counts):
        if count == NODES:
            lines = guides.reshape(len(guides) * (counts[0] if variable else 1), NODES, -1)
            tails = np.abs(_tail() @ lines).reshape(-1, len(size)).sum(axis=0)
            missed[variable] = tails * NODES / len(squares)
    return size, missed
