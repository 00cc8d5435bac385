"""Curves or surfaces cut into cells so flat that a distance has, as a rule, one minimum in each."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indices, Mask
from ..errors import GeometryError, LimitError
from ..geometry.batch import Batch
from ..geometry.curve import Curve
from ..geometry.leibniz import cross
from ..precision import CONFUSION, EPSILON
from .descent import Boxes
from .hulls import Hulls, build_tree, enclose, principal_axes, spatial_order
from .operands import Shaped, is_bounded, periods_of, ranges_of
from .separation import Side, lengths, units
from .windows import window

NODES = {1: 5, 2: 3}
"""Samples each way in a cell of a curve, and of a surface. Each comes with its derivatives."""

TURN = {1: 0.1, 2: 0.2}
"""Radians by which a tangent or normal may turn from the middle of a cell."""

SPEED_CHANGE = 0.6
"""The share by which the speed may differ from that in the middle. Newton's method needs this."""

UNEXPLAINED = 0.05
"""A step between nodes that differs from the trapezoid rule by this share hides a feature."""

MOST_HALVINGS = 24
"""Only a cusp or a fold resists this long."""

MOST_ADDED_CELLS = 12_000
"""A fold across a surface would double its cells at every halving. The worst are halved first."""

MOST_CELLS = 1_000_000

CELLS_AT_A_TIME = 8192


class _Survey(NamedTuple):
    hulls: Hulls
    speeds: Floats
    roughness: Floats
    """For each variable, above 1 where the cell must be halved."""


class Cells:
    """The cells of curves, or of surfaces, each within one polynomial piece.

    `windows`, of shape (variables, 2, member), are the ranges covered. `boxes`, `members`, `speeds`
    and the last level of `tree` have one column a cell.
    """

    def __init__(self, shapes: Sequence[Shaped], windows: Floats) -> None:
        self.shapes, self.batch, self.windows = shapes, Batch(shapes), windows
        self.variables = len(windows)
        with np.errstate(all="ignore"):
            members, low, high, survey = self._flatten(*self._pieces())
        order = spatial_order(survey.hulls.sample)
        self.members, self.speeds = members[order], survey.speeds[:, order]
        self.boxes = Boxes(low, high, high - low).select(order)
        self.tree = build_tree(survey.hulls.select(order))

    def __len__(self) -> int:
        return len(self.members)

    def side(self, cells: Indices) -> Side:
        return Side(self.batch, self.members[cells], self.variables)

    def surroundings(self, cells: Indices) -> tuple[Floats, Floats, Floats, Floats, Mask]:
        """Each cell's size and speeds, and its member's first, last and whether that is closed."""
        members = self.members[cells]
        first, last = self.windows[..., members].swapaxes(0, 1)
        scale, speeds = self.boxes.scale[:, cells], self.speeds[:, cells]
        return scale, speeds, first, last, self._closed[:, members]

    @cached_property
    def _closed(self) -> Mask:
        """Shape (variables, member): whether the two ends of a window are one place."""
        return np.array(
            [closure(shape, self.windows[..., i]) for i, shape in enumerate(self.shapes)]
        ).T

    def _pieces(self) -> tuple[Indices, Floats, Floats]:
        lows, highs = [], []
        for member, shape in enumerate(self.shapes):
            parts = -(-shape.nominal_degree // NODES[self.variables])
            steps = np.arange(parts) / parts
            lines = []
            for axis, (first, last) in enumerate(self.windows[..., member].tolist()):
                curved = isinstance(shape, Curve)
                at = shape.breaks(*[axis][curved:], first, last)  # type: ignore[arg-type,call-arg]
                lines.append(np.append(at[:-1, None] + np.diff(at)[:, None] * steps, last))
            if np.prod([len(line) - 1.0 for line in lines]) > MOST_CELLS:
                raise LimitError(f"the {shape.kind} has more than {MOST_CELLS:,} pieces to search")
            for ends, part in ((lows, slice(-1)), (highs, slice(1, None))):
                grid = np.meshgrid(*(line[part] for line in lines), indexing="ij")
                ends.append(np.reshape(grid, (self.variables, -1)))
        members = np.repeat(np.arange(len(lows)), [low.shape[1] for low in lows])
        return members, np.hstack(lows), np.hstack(highs)

    def _flatten(
        self, members: Indices, low: Floats, high: Floats
    ) -> tuple[Indices, Floats, Floats, _Survey]:
        kept, budget = [], MOST_ADDED_CELLS + 2 * len(members)
        for halvings in range(MOST_HALVINGS + 1):
            parts = [
                _survey(self.batch, members[some], low[:, some], high[:, some])
                for start in range(0, len(members), CELLS_AT_A_TIME)
                for some in [slice(start, start + CELLS_AT_A_TIME)]
            ]
            *hulls, speeds, roughness = _joined([(*part.hulls, *part[1:]) for part in parts])
            halve = (roughness > 1) & (halvings < MOST_HALVINGS)
            halve &= speeds * (high - low) > CONFUSION / 10
            worst = np.argsort(-(roughness * speeds * (high - low) * halve).max(axis=0))
            costs = np.cumsum(2 ** halve.sum(axis=0)[worst] - 1)
            halve[:, worst[costs > budget]] = False
            budget -= costs[-1]
            rough = halve.any(axis=0)
            flat = ~rough & np.isfinite(hulls[-1]).all(axis=0)
            kept.append([array[..., flat] for array in (members, low, high, speeds, *hulls)])
            if not rough.any():
                break
            members, low, high = _halved(*(a[..., rough] for a in (members, low, high, halve)))
        members, low, high, speeds, *hulls = _joined(kept)
        if not len(members):
            raise GeometryError(f"the {self.shapes[0].kind} has no finite points to search")
        return members, low, high, _Survey(Hulls(*hulls), speeds, np.empty(0))


def cells_of(shapes: Sequence[Shaped], points: Floats | None = None) -> Cells:
    """The cells of the shapes; of unbounded ones, enough to hold the nearest place to `points`."""
    if all(map(is_bounded, shapes)):
        return _bounded_cells(tuple(shapes))
    assert points is not None
    return Cells(shapes, np.stack([window(shape, points) for shape in shapes], axis=-1))


@lru_cache(maxsize=16)
def _bounded_cells(shapes: tuple[Shaped, ...]) -> Cells:
    return Cells(shapes, np.stack([ranges_of(shape) for shape in shapes], axis=-1))


def closure(shape: Shaped, ranges: Floats) -> list[bool]:
    """For each parameter, whether both ends of its range give the same points."""
    closed = [bool(period) for period in periods_of(shape)]
    if isinstance(shape, Curve):
        return [closed[0] or shape.is_closed]
    u, v = (np.linspace(*ends, 7) for ends in ranges)
    grid = shape.value(u[:, None], v)
    gaps = np.abs(grid[0] - grid[-1]).max(), np.abs(grid[:, 0] - grid[:, -1]).max()
    return [periodic or gap <= CONFUSION for periodic, gap in zip(closed, gaps, strict=True)]


def node_fractions(fractions: Floats, variables: int) -> Floats:
    """Shape (variables, K, 1): every combination of the fractions."""
    return np.reshape(np.meshgrid(*[fractions] * variables, indexing="ij"), (variables, -1, 1))


def _joined(parts: Sequence[Sequence[np.ndarray]]) -> list[np.ndarray]:
    return [np.concatenate(arrays, axis=-1) for arrays in zip(*parts, strict=True)]


def _halved(
    members: Indices, low: Floats, high: Floats, halve: Mask
) -> tuple[Indices, Floats, Floats]:
    for axis in range(len(low)):
        some = np.flatnonzero(halve[axis])
        both = np.append(np.arange(len(members)), some)
        middle = (low[axis, some] + high[axis, some]) / 2
        members, low, high, halve = (array[..., both] for array in (members, low, high, halve))
        high[axis, some] = low[axis, len(both) - len(some) :] = middle
    return members, low, high


def _survey(batch: Batch, members: Indices, low: Floats, high: Floats) -> _Survey:
    variables, count = low.shape
    nodes = NODES[variables]
    at = low[:, None] + node_fractions(np.linspace(0, 1, nodes), variables) * (high - low)[:, None]
    jet = batch.evaluate(members, list(at), 1)
    broken = ~np.isfinite(jet[0]).all(axis=(0, 1))
    jet = np.nan_to_num(jet, posinf=0.0, neginf=0.0)
    grid = jet.reshape(variables + 1, -1, *[nodes] * variables, count)
    centre = jet[:, :, len(at[0]) // 2]
    axes = principal_axes(jet[0], centre[1] * (high - low)[0])
    rounding = 64 * EPSILON * np.abs(jet[0]).max(axis=(0, 1))
    normal = cross(grid[1], grid[2]) if variables == 2 else None
    margin, speeds, roughness = rounding, [], []
    for axis in range(variables):
        # From here on the axes are: coordinate, along this variable, across it, cell.
        points, tangents = (_along(term, axis) for term in (grid[0], grid[axis + 1]))
        step = (high - low)[axis] / (nodes - 1)
        change = np.diff(tangents, axis=1) * step
        surprise = np.diff(points, axis=1) - (tangents[:, :-1] * step + change / 2)
        # A parabola sags by an eighth of the change. Twice that, and the surprise, cover the rest.
        sags = np.abs(np.einsum("acm,ck...m->ak...m", axes, np.stack([change / 4, surprise], 1)))
        margin = margin + sags.max(axis=(2, 3)).sum(axis=1)
        sizes = lengths(tangents)
        speed = sizes.max(axis=(0, 1))
        measures = [
            lengths(_from_middle(units(tangents), sizes)).max(axis=(0, 1)) / TURN[variables],
            np.abs(sizes - sizes[nodes // 2]).max(axis=(0, 1)) / (SPEED_CHANGE * speed),
            lengths(surprise).max(axis=(0, 1)) / (UNEXPLAINED * speed * step + rounding),
        ]
        if normal is not None:
            # Past a cone's apex the normal turns round, but the surface goes straight on.
            normals = units(_along(normal, axis))
            tilt = cross(normals, _from_middle(normals, lengths(_along(normal, axis))))
            measures.append(lengths(tilt).max(axis=(0, 1)) / TURN[variables])
        speeds.append(np.maximum(speed, lengths(np.diff(points, axis=1)).max(axis=(0, 1)) / step))
        roughness.append(np.nan_to_num(np.fmax.reduce(measures), posinf=2.0))
    hulls = enclose(jet[0], axes, centre[0], np.where(broken, np.nan, margin))
    return _Survey(hulls, np.array(speeds), np.array(roughness))


def _along(vectors: Floats, axis: int) -> Floats:
    turned = np.moveaxis(vectors, axis + 1, 1)
    return turned.reshape(*turned.shape[:2], -1, turned.shape[-1])


def _from_middle(directions: Floats, sizes: Floats) -> Floats:
    """Each direction less that of its line's middle; zero where either is mere rounding."""
    real = sizes > 1e-9 * sizes.max(axis=(0, 1))
    middle = len(sizes) // 2
    return (directions - directions[:, middle, None]) * (real & real[middle])
