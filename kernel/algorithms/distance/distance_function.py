"""The distance between two things as a function of their parameters, with its derivatives.

The parameters of both are stacked as rows: none for a point, one for a curve, two for a surface.
Each column is a problem of its own.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, lengths
from ...geometry.evaluation.batch import Batch
from ...precision import EPSILON

ROUNDING = 8 * EPSILON
"""The share of its coordinates by which an evaluated point may be wrong."""


class Members(NamedTuple):
    """One member of a batch for each problem."""

    batch: Batch
    members: Indices
    variables: int

    def select(self, which: Indices) -> Members:
        return Members(self.batch, self.members[which], self.variables)

    def derivatives(self, at: Floats, order: int) -> Floats:
        """Shape (terms, coordinates, N)."""
        return self.batch.evaluate(self.members, list(at[:, None]), order)[:, :, 0]


class Slopes(NamedTuple):
    """The gradient and the Hessian are those of half the squared distance."""

    distance: Floats
    noise: Floats
    """What rounding may have added to the distance."""
    tangents: Floats
    """Shape (variables, coordinates, N): how the gap moves with each parameter."""
    gradient: Floats
    hessian: Floats


class Separation(NamedTuple):
    """From a curve or surface to another, or to points of shape (coordinates, N)."""

    first: Members
    second: Members | Floats

    @property
    def sides(self) -> list[Members]:
        return [side for side in self if isinstance(side, Members)]

    def select(self, which: Indices) -> Separation:
        first, second = self
        others = second.select(which) if isinstance(second, Members) else second.take(which, axis=1)
        return Separation(first.select(which), others)

    def _both_derivatives(self, at: Floats, order: int) -> tuple[Floats, Floats]:
        first, second = self
        if isinstance(second, Members):
            split = first.variables
            return first.derivatives(at[:split], order), second.derivatives(at[split:], order)
        return first.derivatives(at, order), second[None]

    def ends(self, at: Floats) -> Floats:
        """Shape (2, coordinates, N): the point on each."""
        return np.concatenate(self._both_derivatives(at, 0))

    def distances(self, at: Floats) -> Floats:
        first, second = self._both_derivatives(at, 0)
        return lengths(first[0] - second[0])

    def slopes(self, at: Floats) -> Slopes:
        first, second = self._both_derivatives(at, 2)
        gap, split = first[0] - second[0], self.first.variables
        tangents = first[1 : split + 1]
        if len(second) > 1:
            tangents = np.concatenate([tangents, -second[1 : len(at) - split + 1]])
        hessian = np.einsum("icm,jcm->ijm", tangents, tangents)
        for derivatives, start, count, sign in (
            (first, 0, split, 1),
            (second, split, len(at) - split, -1),
        ):
            if count:
                bends = sign * np.einsum("tcm,cm->tm", derivatives[count + 1 :], gap)
                for i, j in np.ndindex(count, count):
                    hessian[start + i, start + j] += bends[i + j]
        distance = lengths(gap)
        noise = ROUNDING * (np.abs(first[0]).max(axis=0) + distance)
        return Slopes(distance, noise, tangents, np.einsum("icm,cm->im", tangents, gap), hessian)
