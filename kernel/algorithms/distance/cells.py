"""Curves or surfaces cut into cells so flat that a distance has, as a rule, one minimum in each."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np

from ...arrays import Floats, Indices, Mask, concatenated, lengths, units
from ...bulk import chunks
from ...errors import GeometryError, LimitError
from ...geometry.evaluation.batch import Batch
from ...geometry.evaluation.pieces import Pieces, Windows
from ...precision import CONFUSION
from ..closure import closed_ends
from ..finite_ranges import window
from ..operands import Shaped, breaks_of, is_bounded, ranges_of, subdivided
from .bounding_volumes import BoundingVolumes, build_tree, spatial_order
from .cell_bounds import NODES, cell_bounds, node_fractions
from .distance_function import Members
from .minimisation import Boxes
from .stationary_points import LEVEL, NUDGE

MOST_HALVINGS = 24
"""Only a cusp or a fold is still not flat after so many."""

MOST_ADDED_CELLS = 12_000
"""A fold across a surface would double its cells at every halving. The worst are halved first."""

MOST_CELLS = 1_000_000

CELLS_AT_A_TIME = 8192


class Cells:
    """The cells of curves, or of surfaces, each within one polynomial piece.

    `windows`, of shape (variables, 2, member), are the ranges covered. `boxes`, `members`, `speeds`
    and the last level of `tree` have one column a cell.
    """

    def __init__(self, shapes: Sequence[Shaped], windows: Floats) -> None:
        self.shapes, self.batch, self.windows = shapes, Batch(shapes), windows
        self.variables = len(windows)
        with np.errstate(all="ignore"):
            members, low, high, speeds, volumes = self._flatten(*self._pieces())
        order = spatial_order(volumes.sample)
        self.members, self.speeds = members[order], speeds[:, order]
        self.boxes = Boxes(low, high, high - low).select(order)
        self.tree = build_tree(volumes.select(order))

    def __len__(self) -> int:
        return len(self.members)

    def in_order(self) -> Pieces:
        """The cells of one curve, by rising parameter."""
        low, high = self.boxes.low[0], self.boxes.high[0]
        return Pieces(self.members, low, high).select(np.argsort(low))

    def side(self, cells: Indices) -> Members:
        return Members(self.batch, self.members[cells], self.variables)

    def surroundings(self, cells: Indices) -> tuple[Floats, Floats, Floats, Floats, Mask]:
        """Each cell's size and speeds, and its member's first, last and whether that is closed."""
        (first, last, closed), own = self._domains, self.members[cells]
        scale, speeds = self.boxes.scale[:, cells], self.speeds[:, cells]
        return scale, speeds, first[:, own], last[:, own], closed[:, own]

    @cached_property
    def _domains(self) -> tuple[Floats, Floats, Mask]:
        first, last = np.array([ranges_of(shape) for shape in self.shapes]).T
        return first, last, np.array([closed_ends(shape) for shape in self.shapes]).T

    def may_rest(self, cells: Indices, others: BoundingVolumes) -> Mask:
        """False for a cell that cannot hold a stationary distance to what the other box holds."""
        own = self.tree[-1].select(cells)
        gap = own.center - others.center
        farthest = lengths(gap) + lengths(own.half) + lengths(others.half)
        possible = np.ones(len(cells), dtype=bool)
        for tangent, spread, at_first, at_last in self._cones:
            along = tangent.take(cells, axis=1)
            slope = np.einsum("cm,cm->m", gap, along)
            doubt = spread[cells] * farthest + own.extent(along) + others.extent(along)
            possible &= ((slope <= doubt) | at_first[cells]) & ((slope >= -doubt) | at_last[cells])
        return possible

    @cached_property
    def _cones(self) -> list[tuple[Floats, Floats, Mask, Mask]]:
        """For each variable: a tangent, how far others stray from it, and the cells at each end.

        The samples reach just past the cell, so one beside a crease has a wide cone.
        """
        low, high, scale = self.boxes
        shares = node_fractions(np.array([-NUDGE, 0.25, 0.5, 0.75, 1 + NUDGE]), self.variables)
        middle, spreads = [], []
        for some in chunks(np.arange(len(self)), CELLS_AT_A_TIME):
            at = (low[:, None, some] + shares * scale[:, None, some]).reshape(self.variables, -1)
            derivatives = (
                self.side(np.tile(some, shares.shape[1])).derivatives(at, 1)[1:].swapaxes(0, 1)
            )
            tangents = units(derivatives.reshape(*derivatives.shape[:2], -1, len(some)))
            middle.append(tangents[:, :, shares.shape[1] // 2])
            spreads.append(lengths(tangents - middle[-1][:, :, None]).max(axis=1))
        tangent, spread = np.concatenate(middle, axis=-1), np.concatenate(spreads, axis=-1)
        spread = np.nan_to_num(1.5 * spread, nan=2.0) + LEVEL
        first, last = self.windows[..., self.members].swapaxes(0, 1)
        return list(zip(tangent.swapaxes(0, 1), spread, low <= first, high >= last, strict=True))

    def _pieces(self) -> tuple[Indices, Floats, Floats]:
        lows: list[Floats] = []
        highs: list[Floats] = []
        for member, shape in enumerate(self.shapes):
            parts = -(-shape.nominal_degree // NODES[self.variables])
            lines = [
                subdivided(breaks_of(shape, axis, first, last), parts)
                for axis, (first, last) in enumerate(self.windows[..., member].tolist())
            ]
            if np.prod([len(line) - 1.0 for line in lines]) > MOST_CELLS:
                raise LimitError(f"the {shape.kind} has more than {MOST_CELLS:,} pieces to search")
            for ends, part in ((lows, slice(-1)), (highs, slice(1, None))):
                grid = np.meshgrid(*(line[part] for line in lines), indexing="ij")
                ends.append(np.reshape(grid, (self.variables, -1)))
        members = np.repeat(np.arange(len(lows)), [low.shape[1] for low in lows])
        return members, np.hstack(lows), np.hstack(highs)

    def _flatten(
        self, members: Indices, low: Floats, high: Floats
    ) -> tuple[Indices, Floats, Floats, Floats, BoundingVolumes]:
        kept, budget = [], MOST_ADDED_CELLS + 2 * len(members)
        for halvings in range(MOST_HALVINGS + 1):
            parts = [
                cell_bounds(self.batch, members[some], low[:, some], high[:, some])
                for some in chunks(np.arange(len(members)), CELLS_AT_A_TIME)
            ]
            *volumes, speeds, roughness = concatenated(
                [(*part.volumes, *part[1:]) for part in parts]
            )
            halve = (roughness > 1) & (halvings < MOST_HALVINGS)
            halve &= speeds * (high - low) > CONFUSION / 10
            worst = np.argsort(-(roughness * speeds * (high - low) * halve).max(axis=0))
            costs = np.cumsum(2 ** halve.sum(axis=0)[worst] - 1)
            halve[:, worst[costs > budget]] = False
            budget -= costs[-1]
            rough = halve.any(axis=0)
            flat = ~rough & np.isfinite(volumes[-1]).all(axis=0)
            kept.append([array[..., flat] for array in (members, low, high, speeds, *volumes)])
            if not rough.any():
                break
            members, low, high = (
                Windows(members, low, high).select(rough).divided(1 + halve[:, rough])
            )
        members, low, high, speeds, *volumes = concatenated(kept)
        if not len(members):
            raise GeometryError(f"the {self.shapes[0].kind} has no finite points to search")
        return members, low, high, speeds, BoundingVolumes(*volumes)


def cells_of(shapes: Sequence[Shaped], points: Floats | None = None) -> Cells:
    """The cells of the shapes; of unbounded ones, enough to hold the nearest place to `points`."""
    if all(map(is_bounded, shapes)):
        return _bounded_cells(tuple(shapes))
    assert points is not None
    return Cells(shapes, np.stack([window(shape, points) for shape in shapes], axis=-1))


@lru_cache(maxsize=16)
def _bounded_cells(shapes: tuple[Shaped, ...]) -> Cells:
    return Cells(shapes, np.stack([ranges_of(shape) for shape in shapes], axis=-1))
