"""Splines that follow many functions of one parameter at once, each to its own accuracy.

Every piece is fitted alone and halved until it is near enough, so the work is a few array passes
however many functions there are. Pieces join with one derivative wherever the function does.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, Mask, concatenated
from ...bulk import chunks
from ...geometry import BSplineCurve
from ...geometry.evaluation.bernstein import bases
from ...geometry.evaluation.pieces import Pieces, chebyshev_nodes, refine
from ...precision import EPSILON

Sampler = Callable[[Indices, Floats], tuple[Floats, Floats]]
"""From owners and parameters of shape (K, M) to values and weights, both of shape (C, K, M).

A weight is the length in millimetres that a unit of its value stands for.
"""

DEGREE = 7
"""High enough to follow a quarter circle of 100 mm to 1e-7 mm in four pieces."""

NODES = 11
"""Three more than a piece has poles, so that what is left over shows the error."""

MOST_HALVINGS = 16
"""What still does not fit is a corner or a jump. It is left to the caller's own check."""

MOST_PIECES = 256
"""How many unfinished pieces, beyond four times those it began with, one function may have."""

ROUNDING = 4 * EPSILON
"""A misfit of this share of a value is in the samples, and no halving removes it."""

PIECES_AT_A_TIME = 2048


class Fit(NamedTuple):
    """One function's pieces: `poles` of shape (DEGREE + 1, C, M), `weights` of shape (C, M)."""

    knots: Floats
    poles: Floats
    weights: Floats
    accuracy: float

    def samples(self, coordinates: slice) -> tuple[Floats, Floats]:
        """Even parameters on each piece, of shape (K, M), and the values, of shape (K, M, C)."""
        shares, basis = _sampling()
        at = self.knots[:-1] + shares[:, None] * np.diff(self.knots)
        return at, np.einsum("kp,pcm->kmc", basis, self.poles[:, coordinates])

    def curve(self, coordinates: slice) -> BSplineCurve:
        """The spline of two or three of the values; of degree 1 if that is near enough."""
        poles, weights = self.poles[:, coordinates], self.weights[coordinates]
        knots, widths = self.knots, np.diff(self.knots)
        at = knots[:-1] + np.linspace(0, 1, DEGREE + 1)[:, None] * widths
        start, end = poles[0, :, :1], poles[-1, :, -1:]
        straight = start + ((at - knots[0]) / (knots[-1] - knots[0]))[:, None] * (end - start)
        if (np.abs(poles - straight) * weights).max() <= self.accuracy:
            return BSplineCurve([start[:, 0], end[:, 0]], knots[[0, -1]], (2, 2), 1)
        # Where the pole at a join is the blend of its neighbours, the knot can do without it.
        before, after = poles[-2, :, :-1], poles[1, :, 1:]
        blend = before + (after - before) * (widths[:-1] / (widths[:-1] + widths[1:]))
        smooth = (np.abs(blend - poles[0, :, 1:]) * weights[:, 1:]).max(axis=0) <= 2 * self.accuracy
        kept = np.ones((len(widths), DEGREE), dtype=bool)
        kept[1:, 0] = ~smooth
        listed = np.vstack([poles[:-1].transpose(2, 0, 1)[kept], end.T])
        return BSplineCurve(listed, knots, [DEGREE + 1, *(DEGREE - smooth), DEGREE + 1], DEGREE)


def fit_pieces(
    sample: Sampler, pieces: Pieces, accuracy: Floats, most_halvings: int = MOST_HALVINGS
) -> list[Fit | None]:
    """A fit for each owner of `pieces`; None where there are no numbers, or no end of halving."""
    count = len(accuracy)
    allowed = MOST_PIECES + 4 * np.bincount(pieces.owner, minlength=count)
    failed = np.zeros(count, dtype=bool)

    def examine(pieces: Pieces, halvings: int) -> tuple[Mask, Floats, Floats]:
        runs = chunks(np.arange(len(pieces.owner)), PIECES_AT_A_TIME)
        errors, poles, weights = concatenated([_fit(sample, pieces.select(run)) for run in runs])
        rough = (errors > accuracy[pieces.owner] / 4) & (halvings < most_halvings)
        failed[pieces.owner[~np.isfinite(errors)]] = True
        failed[np.bincount(pieces.owner, rough, count) > allowed] = True
        return rough & ~failed[pieces.owner], poles.swapaxes(0, 1), weights

    pieces, (poles, weights) = refine(pieces, examine, most_halvings)
    heads = pieces.owner.searchsorted(np.arange(count + 1)).tolist()
    fits: list[Fit | None] = []
    for owner in range(count):
        own = slice(heads[owner], heads[owner + 1])
        knots = np.append(pieces.start[own], pieces.end[own][-1:])
        usable = not failed[owner] and bool((np.diff(knots) > 0).all())
        fit = Fit(knots, poles[..., own], weights[:, own], float(accuracy[owner]))
        fits.append(fit if usable else None)
    return fits


def _fit(sample: Sampler, pieces: Pieces) -> tuple[Floats, Floats, Floats]:
    """The error, the poles and the weights of each piece."""
    values, weights = sample(pieces.owner, pieces.at(chebyshev_nodes(NODES)))
    basis, solver = _matrices()
    # Steps from the start are fitted, as the solver would magnify the rounding of whole values.
    steps, weights = values - values[:, :1], weights.max(axis=1)
    poles = solver @ steps
    errors = np.abs(basis @ poles - steps).max(axis=1) - ROUNDING * np.abs(values).max(axis=1)
    poles += values[:, :1]
    poles[:, -1] = values[:, -1]
    return (errors * weights).max(axis=0), poles, weights


@cache
def _sampling() -> tuple[Floats, Floats]:
    """Enough places on a piece to tell it from any line or conic, and the basis there."""
    shares = np.linspace(0, 1, 2 * DEGREE + 1)
    return shares, bases(DEGREE, shares[:, None], 0)[0][..., 0].T


@cache
def _matrices() -> tuple[Floats, Floats]:
    """From poles to values at the nodes, and back by least squares through both end values."""
    basis = bases(DEGREE, chebyshev_nodes(NODES)[:, None], 0)[0][..., 0].T
    solver = np.zeros((DEGREE + 1, NODES))
    solver[0, 0] = solver[-1, -1] = 1.0
    solver[1:-1] = np.linalg.pinv(basis[:, 1:-1]) @ (np.eye(NODES) - basis @ solver)
    return basis, solver
