"""The pcurves of a table of coedges, evaluated together."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np

from ...arrays import Floats, Indices, truths
from ...geometry import Curve, Line, Surface
from ...geometry.curves.plane_projection import ProjectedCurve
from ...geometry.evaluation.batch import Batch
from ...geometry.surfaces.surface import Range
from ...precision import INFINITE, is_infinite
from ..coedges import Coedges
from ..kinds import REVERSED
from ..representations import CurveRepresentation

_NO_PCURVE = Line((0.0, 0.0), (1.0, 0.0))


class Pcurves:
    """One entry a row. On a plane with none stored it is the projection of the 3D curve.

    Infinite ends are followed to `reach`. `in_space` may give the batch of some rows' 3D curves.
    """

    def __init__(
        self, coedges: Coedges, reach: float, in_space: Callable[[Indices], Batch] | None = None
    ) -> None:
        self.coedges = coedges
        turned = coedges.orientation == REVERSED
        items: list[Any] = list(coedges.stored)
        self._curves: list[Curve] = [
            (back and item.reversed_pcurve) or item.pcurve if item else _NO_PCURVE
            for item, back in zip(items, turned.tolist(), strict=True)
        ]
        self.known = truths([item is not None for item in items])
        """Whether the row has a pcurve."""
        self.stored = self.known.copy()
        rows = (~self.stored & coedges.on_plane[coedges.face]).nonzero()[0]
        found = coedges.curves_of(rows)
        self._projected = rows = rows[truths([item is not None for item in found])]
        self.known[rows] = True
        if len(rows):
            for row, item in zip(rows.tolist(), filter(None, found), strict=True):
                items[row], self._curves[row] = item, item.curve
            self.batch = self._with_projections([items[row] for row in rows.tolist()], in_space)
        else:
            self.batch = Batch(self._curves)
        self.straight = self.known & truths([type(c.untrimmed) is Line for c in self._curves])
        """Whether it is a line."""
        span = np.array(
            [
                [item.first if item else 0.0 for item in items],
                [item.last if item else 0.0 for item in items],
            ]
        )
        far = np.abs(span) >= INFINITE / 2
        for row in (far[0] | far[1]).nonzero()[0].tolist():
            span[:, row] = within_reach(span[0, row], span[1, row], self._curves[row], reach)
        self.rising = span[0] < span[1]
        self.span: Floats = np.where(turned, span[::-1], span)
        """Shape (2, rows): the parameters at which each coedge starts and ends."""
        self.far = np.where(turned, far[::-1], far)
        """Shape (2, rows): whether that end is really at infinity."""

    def _with_projections(
        self, items: list[CurveRepresentation], in_space: Callable[[Indices], Batch] | None
    ) -> Batch:
        coedges, rows = self.coedges, self._projected
        locations = coedges.locations
        seen = locations.relative(
            locations.numbers([item.location for item in items]), coedges.seat[rows]
        )
        origin, *axes, _ = coedges.plane_axes(rows)
        views = np.empty((2, 4, len(rows)))
        views[:, :3] = axes
        views[:, 3] = -(views[:, :3] * origin).sum(axis=1)
        if (moves := locations.placements(seen).matrices()) is not None:
            shifts, views = views[:, 3], np.einsum("ijm,jkm->ikm", views[:, :3], moves)
            views[:, 3] += shifts
        self._views = views
        bases = in_space(rows) if in_space else Batch([item.curve for item in items])
        plain = np.ones(len(coedges), dtype=bool)
        plain[rows] = False
        own = Batch(list(compress(self._curves, plain.tolist())))
        places = plain.cumsum() - 1
        places[rows] = np.arange(len(coedges) - len(rows), len(coedges))
        return own.joined(bases.mapped(views)).select(places)

    @cached_property
    def curves(self) -> list[Curve]:
        curves = list(self._curves)
        for place, row in enumerate(self._projected.tolist()):
            curves[row] = ProjectedCurve(curves[row], self._views[..., place])
        return curves

    @cached_property
    def ends(self) -> Floats:
        """Shape (2, 2, rows): u and v where each coedge starts and ends."""
        rows = np.arange(len(self.coedges))
        if not len(rows):
            return np.empty((2, 2, 0))
        return self.batch.points(np.concatenate([rows, rows]), self.span.ravel()).reshape(2, 2, -1)


def within_reach(first: float, last: float, geometry: Curve | Surface, reach: float) -> Range:
    """A rising range, with infinite ends where the geometry is about `reach` away."""
    while hasattr(geometry, "basis"):
        geometry = geometry.basis
    if geometry.kind == "hyperbola":
        reach = math.log(reach)
    elif geometry.kind == "parabola":
        reach = math.sqrt(reach)
    low = min(last, 0.0) - reach if is_infinite(first) else first
    return low, max(low, 0.0) + reach if is_infinite(last) else last
