"""The highest points of curves and surfaces along given directions.

Each is cut into windows that bend little, and sampled once. A direction then picks the windows that
might beat the best point so far, and climbs from their high samples by Newton's method.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask, best_of_each, ragged_range
from ..precision import EPSILON
from .instances import moved_points
from .subdivision import Windows, join_windows

NODES = 5
"""Samples each way in a window. An odd count puts one in the middle."""

BEND = 0.3
"""The share by which a step between samples may differ from what its end's tangent foretells.
A quarter circle just passes."""

MOST_ROUNDS = 10
"""Only a cusp still bends after so many halvings."""

MOST_ADDED_WINDOWS = 50_000

NO_GAIN = 1e-10
"""Millimetres. A window that cannot beat the best by this much is not climbed."""

MOST_STEPS = 40
POINTS_AT_A_TIME = 16384

Evaluator = Callable[[Indices, Sequence[Floats], int], Floats]
"""As `Batch.evaluate`."""


class Instances(NamedTuple):
    """Where the owners of windows are placed. Each belongs to a record, which has copies."""

    record_of_owner: Indices
    record_of_copy: Indices
    matrices: Floats
    """One for each copy."""


class Summits:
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
    """The most that a climb from here may reach."""

    def select(self, which: Mask) -> _Seeds:
        return _Seeds._make(array[which] for array in self)


class Terrain:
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
        radii = np.sqrt(_squares(self._samples - middles[:, None]).max(axis=0))
        scales = np.linalg.norm(self._matrices[:, 0, :3], axis=1)
        self._centers = moved_points(self._matrices[self._copy], middles.T[self._window])
        self._radii = (1 + BEND) * radii[self._window] * scales[self._copy]

    def _sampled(self, windows: Windows) -> tuple[Windows, Floats]:
        kept, samples, budget = [], [], MOST_ADDED_WINDOWS + 8 * len(windows.owner)
        for rounds in range(MOST_ROUNDS + 1):
            again = []
            for some in windows.chunks(POINTS_AT_A_TIME // self._nodes.shape[1]):
                at = [some.at(axis, nodes) for axis, nodes in enumerate(self._nodes)]
                jet = self._evaluate(some.owner, at, 1)
                parts = self._parts(jet, some) if rounds < MOST_ROUNDS and budget > 0 else None
                rough = np.zeros(len(some.owner), dtype=bool)
                if parts is not None and (rough := parts.max(axis=0) > 1).any():
                    again.append(some.select(rough).divided(parts[:, rough]))
                usable = ~rough & np.isfinite(jet[0]).all(axis=(0, 1))
                kept.append(some.select(usable))
                samples.append(jet[0][..., usable])
            if not again:
                break
            windows = join_windows(again)
            budget -= len(windows.owner)
        return join_windows(kept), np.concatenate(samples, axis=-1)

    def _parts(self, jet: Floats, windows: Windows) -> Indices:
        """Into how many parts each window must go, each way."""
        grid = jet.reshape(len(jet), 3, *[NODES] * self._variables, -1)
        rounding = NO_GAIN + 64 * EPSILON * np.abs(jet[0, :, 0]).max(axis=0)
        parts = np.ones(windows.low.shape, dtype=np.intp)
        for axis, width in enumerate(windows.high - windows.low):
            points, tangents = (np.moveaxis(grid[term], axis + 1, 1) for term in (0, axis + 1))
            steps, foretold = np.diff(points, axis=1), tangents * (width / (NODES - 1))
            missed = np.maximum(
                _squares(steps - foretold[:, 1:]), _squares(steps - foretold[:, :-1])
            )
            missed, size = (
                np.sqrt(a.reshape(-1, len(width)).max(axis=0)) for a in (missed, _squares(steps))
            )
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

    def _contenders(self, summits: Summits) -> Iterator[tuple[Indices, Indices, Floats, Floats]]:
        """Direction, placed window, its samples' heights, and what may lie above."""
        reach = summits.directions @ self._centers.T + self._radii
        pairs = np.flatnonzero(reach > summits.heights[:, None])
        step = 8 * POINTS_AT_A_TIME // self._nodes.shape[1]
        for start in range(0, len(pairs), step):
            which, placed = np.divmod(pairs[start : start + step], len(self._radii))
            along = self._seen_from(summits.directions[which], placed)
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

    def bound(self, summits: Summits) -> None:
        """Raise the heights, but not the points, to what nothing here can pass."""
        for which, _, heights, slack in self._contenders(summits):
            np.maximum.at(summits.heights, which, heights.max(axis=0) + slack)

    def climb(self, summits: Summits) -> None:
        """Offer the highest points."""
        found = []
        for which, placed, heights, slack in self._contenders(summits):
            node, best = heights.argmax(axis=0), summits.heights[which]
            higher = np.flatnonzero(heights.max(axis=0) > best)
            node, some = node[higher], placed[higher]
            samples = self._samples[:, node, self._window[some]]
            kept, points = self._in_shape(some, self._nodes[:, node], samples)
            summits.offer(which[higher[kept]], points)
            found.append(_seeds(which, placed, heights, slack, summits.heights))
        if not found:
            return
        seeds = _Seeds(*(np.concatenate(arrays) for arrays in zip(*found, strict=True)))
        gains = seeds.ceiling - summits.heights[seeds.direction]
        seeds = seeds.select(gains > NO_GAIN + 16 * EPSILON * np.abs(seeds.ceiling))
        if len(seeds.node):
            along = self._seen_from(summits.directions[seeds.direction], seeds.placed)[:3]
            tops = self._ascend(self._window[seeds.placed], self._nodes[:, seeds.node], along)
            kept, points = self._in_shape(seeds.placed, *tops)
            summits.offer(seeds.direction[kept], points)

    def _ascend(self, windows: Indices, at: Floats, along: Floats) -> tuple[Floats, Floats]:
        """From fractions `at` of windows, the nearest top within each: its fractions and point."""
        count = len(windows)
        tops, points, best = at.copy(), np.full((3, count), np.nan), np.full(count, -np.inf)
        which, steps = np.arange(count), np.zeros_like(at)
        widths = (self._windows.high - self._windows.low)[:, windows]
        for _ in range(MOST_STEPS):
            trial = (tops[:, which] + steps[:, which]).clip(0, 1)
            # The second row holds the evaluation to the window's own polynomial piece.
            rows = [self._parameters(windows[which], row) for row in (trial, np.array(0.5))]
            jet = self._evaluate(self._windows.owner[windows[which]], list(np.stack(rows, 1)), 2)[
                :, :, 0
            ]
            height = np.einsum("tcn,cn->tn", jet, along[:, which])
            step, gain = _newton_step(height, widths[:, which], trial)
            higher = height[0] > best[which]
            risen = which[higher]
            tops[:, risen], points[:, risen], best[risen] = (
                trial[:, higher],
                jet[0][:, higher],
                height[0, higher],
            )
            steps[:, which] = np.where(higher, step, steps[:, which] / 4)
            which = which[
                np.where(higher, gain > NO_GAIN / 100, np.abs(steps[:, which]).max(axis=0) > 1e-7)
            ]
            if not len(which):
                break
        return tops, points


def _squares(vectors: Floats) -> Floats:
    return np.einsum("c...,c...->...", vectors, vectors)


def _seeds(which: Indices, placed: Indices, heights: Floats, slack: Floats, best: Floats) -> _Seeds:
    """Every sample that may lead above the `best`: a top can hide beside one that is no peak."""
    node, pair = np.nonzero(heights + slack > best[which])
    return _Seeds(which[pair], placed[pair], node, heights[node, pair] + slack[pair])


def _newton_step(height: Floats, widths: Floats, at: Floats) -> tuple[Floats, Floats]:
    """An uphill step in fractions, and its first-order gain, from the jet of the height.

    The gradient's length is added to the bending, which bounds the step on ridges and saddles.
    """
    slopes = height[1 : 1 + len(at)] * widths
    free = ~(((at <= 0) & (slopes < 0)) | ((at >= 1) & (slopes > 0)))
    slopes, widths = slopes * free, widths * free
    damping = np.sqrt(_squares(slopes)) + 1e-100
    if len(at) == 1:
        step = slopes / (np.maximum(-height[2] * widths[0] ** 2, 0) + damping)
    else:
        a, b, c = -height[3:] * [widths[0] ** 2, widths[0] * widths[1], widths[1] ** 2]
        damping += np.maximum(np.hypot((a - c) / 2, b) - (a + c) / 2, 0)
        a, c = a + damping, c + damping
        step = np.array([c * slopes[0] - b * slopes[1], a * slopes[1] - b * slopes[0]]) / (
            a * c - b * b
        )
    return np.nan_to_num(step), (step * slopes).sum(axis=0)
