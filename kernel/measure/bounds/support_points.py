"""Support points: the highest points of curves and surfaces along given directions.

Each is cut into windows that bend little, and sampled once. A direction then picks the windows that
might beat the best point so far, and maximises from their high samples by Newton's method.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...algorithms.distance.distance_function import ROUNDING, Slopes
from ...algorithms.distance.minimisation import Boxes, minimise
from ...arrays import (
    Floats,
    Indices,
    Mask,
    best_of_each,
    concatenated,
    lengths,
    ragged_range,
    units,
)
from ...geometry.evaluation.pieces import Windows
from ...precision import EPSILON
from ..instances import moved_points

NODES = 5
"""Samples each way in a window. An odd count puts one in the middle."""

BEND = 0.3
"""The share by which a step between samples may differ from what its end's tangent predicts.
A quarter circle just passes."""

MOST_ROUNDS = 10
"""Only a cusp still bends after so many halvings."""

MOST_ADDED_WINDOWS = 50_000

NO_GAIN = 1e-10
"""Millimetres. A window that cannot beat the best by this much is not searched."""

POINTS_AT_A_TIME = 16384

Evaluator = Callable[[Indices, Sequence[Floats], int], Floats]
"""As `Batch.evaluate`."""


class Instances(NamedTuple):
    """Where the owners of windows are placed. Each belongs to a record, which has copies."""

    record_of_owner: Indices
    record_of_copy: Indices
    matrices: Floats
    """One for each copy."""


class SupportPoints:
    """The best point so far along each of some unit directions, of shape (D, 3)."""

    def __init__(self, directions: Floats) -> None:
        self.directions = directions
        self.heights = np.full(len(directions), -np.inf)
        self.points = np.full(directions.shape, np.nan)

    def offer(self, which: Indices, points: Floats) -> None:
        """Consider points of shape (N, 3), each for one direction."""
        heights = np.einsum("nc,nc->n", points, self.directions[which])
        better = np.flatnonzero(heights > self.heights[which])
        best = better[best_of_each(which[better], heights[better])]
        self.heights[which[best]], self.points[which[best]] = heights[best], points[best]


class _Seeds(NamedTuple):
    direction: Indices
    placed: Indices
    node: Indices
    ceiling: Floats
    """The most that a search from here may reach."""

    def select(self, which: Mask) -> _Seeds:
        return _Seeds._make(array[which] for array in self)


class SampledGeometry:
    """Sampled windows of curves, or of surfaces, at all their places.

    `keeps(owners, uv)` tells which points of a surface belong to the shape.
    """

    def __init__(
        self,
        evaluate: Evaluator,
        windows: Windows,
        instances: Instances,
        keeps: Callable[[Indices, Floats], Mask] | None = None,
    ) -> None:
        self._evaluate, self._keeps, self._variables = evaluate, keeps, len(windows.low)
        grid = np.meshgrid(*[np.linspace(0, 1, NODES)] * self._variables, indexing="ij")
        self._nodes = np.reshape(grid, (self._variables, -1))
        self._windows, self._samples = self._sampled(windows)
        records = instances.record_of_owner[self._windows.owner]
        counts = np.bincount(records, minlength=instances.record_of_copy.max() + 1)
        theirs = instances.record_of_copy
        self._copy, places = ragged_range((counts.cumsum() - counts)[theirs], counts[theirs])
        self._window, self._matrices = (
            np.argsort(records, kind="stable")[places],
            instances.matrices,
        )
        middles = self._samples[:, self._samples.shape[1] // 2]
        radii = lengths(self._samples - middles[:, None]).max(axis=0)
        scales = np.linalg.norm(self._matrices[:, 0, :3], axis=1)
        self._centers = moved_points(self._matrices[self._copy], middles.T[self._window])
        self._radii = (1 + BEND) * radii[self._window] * scales[self._copy]

    def _sampled(self, windows: Windows) -> tuple[Windows, Floats]:
        kept, samples, budget = [], [], MOST_ADDED_WINDOWS + 8 * len(windows.owner)
        for rounds in range(MOST_ROUNDS + 1):
            again = []
            for some in windows.chunks(POINTS_AT_A_TIME // self._nodes.shape[1]):
                at = [some.at(axis, nodes) for axis, nodes in enumerate(self._nodes)]
                derivatives = self._evaluate(some.owner, at, 1)
                parts = (
                    self._parts(derivatives, some) if rounds < MOST_ROUNDS and budget > 0 else None
                )
                rough = np.zeros(len(some.owner), dtype=bool)
                if parts is not None and (rough := parts.max(axis=0) > 1).any():
                    again.append(some.select(rough).divided(parts[:, rough]))
                usable = ~rough & np.isfinite(derivatives[0]).all(axis=(0, 1))
                kept.append(some.select(usable))
                samples.append(derivatives[0][..., usable])
            if not again:
                break
            windows = Windows(*concatenated(again))
            budget -= len(windows.owner)
        return Windows(*concatenated(kept)), np.concatenate(samples, axis=-1)

    def _parts(self, derivatives: Floats, windows: Windows) -> Indices:
        """Into how many parts each window must go, each way."""
        grid = derivatives.reshape(len(derivatives), 3, *[NODES] * self._variables, -1)
        rounding = NO_GAIN + 64 * EPSILON * np.abs(derivatives[0, :, 0]).max(axis=0)
        parts = np.ones(windows.low.shape, dtype=np.intp)
        for axis, width in enumerate(windows.high - windows.low):
            points, tangents = (np.moveaxis(grid[term], axis + 1, 1) for term in (0, axis + 1))
            steps, expected = np.diff(points, axis=1), tangents * (width / (NODES - 1))
            missed = np.maximum(lengths(steps - expected[:, 1:]), lengths(steps - expected[:, :-1]))
            missed, size = (a.reshape(-1, len(width)).max(axis=0) for a in (missed, lengths(steps)))
            parts[axis] = np.ceil(np.nan_to_num(missed / (BEND * size + rounding))).clip(1, 4)
        return parts

    def _parameters(self, windows: Indices, fractions: Floats) -> Floats:
        low, high = self._windows.low[:, windows], self._windows.high[:, windows]
        return low + fractions * (high - low)

    def _in_shape(self, placed: Indices, fractions: Floats, points: Floats) -> tuple[Mask, Floats]:
        """Which of points (3, N) of placed windows belong to the shape, and where those lie."""
        kept, windows = np.ones(len(placed), dtype=bool), self._window[placed]
        if self._keeps:
            kept = self._keeps(self._windows.owner[windows], self._parameters(windows, fractions))
        return kept, moved_points(self._matrices[self._copy[placed[kept]]], points.T[kept])

    def cloud(self, most: int) -> Floats:
        """Shape (n, 3): the samples that belong to the shape, thinned to about `most`."""
        count = self._nodes.shape[1]
        total = len(self._window) * count
        stride = total // most + 1
        placed, node = np.divmod(np.arange(0, total, stride + (stride % NODES == 0)), count)
        points = self._samples[:, node, self._window[placed]]
        return self._in_shape(placed, self._nodes[:, node], points)[1]

    def _contenders(
        self, supports: SupportPoints
    ) -> Iterator[tuple[Indices, Indices, Floats, Floats]]:
        """Direction, placed window, its samples' heights, and what may lie above."""
        reach = supports.directions @ self._centers.T + self._radii
        pairs = np.flatnonzero(reach > supports.heights[:, None])
        step = 8 * POINTS_AT_A_TIME // self._nodes.shape[1]
        for start in range(0, len(pairs), step):
            which, placed = np.divmod(pairs[start : start + step], len(self._radii))
            along = self._seen_from(supports.directions[which], placed)
            heights = np.einsum("ckm,cm->km", self._samples[..., self._window[placed]], along[:3])
            grid = (heights + along[3]).reshape(*[NODES] * self._variables, -1)
            # A parabola rises above its samples by an eighth of their second difference at most.
            slack = sum(
                np.abs(np.diff(grid, 2, axis)).reshape(-1, len(which)).max(axis=0) / 2
                for axis in range(self._variables)
            )
            yield which, placed, grid.reshape(-1, len(which)), np.asarray(slack)

    def _seen_from(self, directions: Floats, placed: Indices) -> Floats:
        """Shape (4, N): the height as an affine function in each placed window's own frame."""
        return np.einsum("nc,ncj->jn", directions, self._matrices[self._copy[placed]])

    def bound(self, supports: SupportPoints) -> None:
        """Raise the heights, but not the points, to what nothing here can pass."""
        for which, _, heights, slack in self._contenders(supports):
            np.maximum.at(supports.heights, which, heights.max(axis=0) + slack)

    def find_highest(self, supports: SupportPoints) -> None:
        """Offer the highest points."""
        found = []
        for which, placed, heights, slack in self._contenders(supports):
            node, best = heights.argmax(axis=0), supports.heights[which]
            higher = np.flatnonzero(heights.max(axis=0) > best)
            node, some = node[higher], placed[higher]
            samples = self._samples[:, node, self._window[some]]
            kept, points = self._in_shape(some, self._nodes[:, node], samples)
            supports.offer(which[higher[kept]], points)
            found.append(_seeds(which, placed, heights, slack, supports.heights))
        if not found:
            return
        seeds = _Seeds(*concatenated(found))
        gains = seeds.ceiling - supports.heights[seeds.direction]
        seeds = seeds.select(gains > NO_GAIN + 16 * EPSILON * np.abs(seeds.ceiling))
        if len(seeds.node):
            along = self._seen_from(supports.directions[seeds.direction], seeds.placed)[:3]
            kept, points = self._in_shape(seeds.placed, *self._maximise(seeds, along))
            supports.offer(seeds.direction[kept], points)

    def _maximise(self, seeds: _Seeds, along: Floats) -> tuple[Floats, Floats]:
        """The local maximum of the height within each seed's window: its fractions and point."""
        windows = self._window[seeds.placed]
        owners, low, high = self._windows.select(windows)
        sizes = lengths(np.ptp(self._samples[..., windows], axis=1))
        height = _Height(self._evaluate, owners, units(along), sizes)
        start = self._parameters(windows, self._nodes[:, seeds.node])
        # A step longer than that between samples could leap over the top beside its seed.
        at = minimise(height, start, Boxes(low, high, (high - low) / (NODES - 1)), -1.0)[0]
        # The second row holds the evaluation to the window's own polynomial piece.
        points = self._evaluate(owners, list(np.stack([at, (low + high) / 2], 1)), 0)[0, :, 0]
        return np.nan_to_num((at - low) / (high - low)), points


class _Height(NamedTuple):
    """The height along unit directions, with slopes scaled as those of a distance of `sizes`."""

    evaluate: Evaluator
    owners: Indices
    along: Floats
    sizes: Floats

    def select(self, which: Indices) -> _Height:
        return _Height(self.evaluate, self.owners[which], self.along[:, which], self.sizes[which])

    def slopes(self, at: Floats) -> Slopes:
        derivatives, count = self.evaluate(self.owners, list(at[:, None]), 2)[:, :, 0], len(at)
        height = np.einsum("tcn,cn->tn", derivatives, self.along)
        gradient, bends = np.split(self.sizes * height[1:], [count])
        noise = NO_GAIN / 100 + ROUNDING * np.abs(derivatives[0]).max(axis=0)
        hessian = bends[np.add.outer(range(count), range(count))]
        return Slopes(height[0], noise, derivatives[1 : count + 1], gradient, hessian)


def _seeds(which: Indices, placed: Indices, heights: Floats, slack: Floats, best: Floats) -> _Seeds:
    """Every sample that may lead above the `best`: a top can hide beside one that is no peak."""
    node, pair = np.nonzero(heights + slack > best[which])
    return _Seeds(which[pair], placed[pair], node, heights[node, pair] + slack[pair])
