"""Distances to a face: those to its surface that fall within it, and those to its borders."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ...arrays import Floats, Indices, Mask, lengths, units
from ...geometry import CurveOnSurface, Surface
from ...geometry.evaluation.batch import Batch
from ...precision import CONFUSION, INFINITE
from ..operands import Shaped, ranges_of
from .distance_function import Members
from .stationary_points import LEVEL, SAME_DISTANCE, Extreme, Kind

RING_RADIUS = 1e-4
"""The share of the face's parameters at which to look round a place on a border."""

RING_POINTS = 16


class Region:
    """What a face keeps of its surface."""

    def __init__(self, face: Any, surface: Surface) -> None:
        self._face, self._surface = face, surface
        pcurves = face.boundary_curves()
        self.borders = [CurveOnSurface(pcurve, surface) for pcurve in pcurves]
        self._pcurves = Batch(pcurves)

    def contains(self, uv: Floats) -> Mask:
        """For parameters of shape (2, N)."""
        return self._face.contains_uv(uv.T) if uv.size else np.zeros(0, dtype=bool)

    def uv_at(self, members: Indices, t: Floats) -> Floats:
        """Shape (2, N): where parameters of the borders lie on the surface."""
        return self._pcurves.points(members, t)

    def holds(self, found: Sequence[Extreme], side: int) -> Mask:
        """Whether each extreme on the surface, the first or second `side`, is in the face."""
        return self.contains(np.array([one.at[-2:] if side else one.at[:2] for one in found]).T)

    @cached_property
    def _ends(self) -> tuple[Floats, Floats, Floats]:
        """The finite ends of the borders, the way into each, and the gap to the nearest other."""
        t = np.array([border.domain for border in self.borders]).ravel()
        finite = np.flatnonzero(np.abs(t) < INFINITE / 2)
        points, tangents = Members(Batch(self.borders), finite // 2, 1).derivatives(
            t[None, finite], 1
        )
        gaps = np.array([np.sort(lengths(points - p[:, None]))[:2].max() for p in points.T])
        return points, units(tangents) * np.where(finite % 2, -1, 1), gaps

    @property
    def slack(self) -> float:
        """Within which two places on the borders are one: wires close only so well."""
        allowed = max((vertex.tolerance for vertex in self._face.vertices), default=0.0)
        return 2 * min(self._ends[2].max(initial=0.0), 2 * allowed) + 10 * CONFUSION

    def from_borders(self, found: Sequence[Extreme], side: int, kind: Kind) -> list[Extreme]:
        """The extremes of one kind on the borders, with their uv, and judged within the face."""
        found = [one for one in found if one.kind == kind]
        if not found:
            return []
        sign, slack = 1.0 if kind == "minimum" else -1.0, self.slack
        own, other = (np.array([one.points[i] for one in found]).T for i in (side, 1 - side))
        uv = self.uv_at(
            np.array([one.members[side] for one in found]),
            np.array([one.at[-side] for one in found]),
        )
        beaten = self._beaten_inside(uv, other, sign)
        # At a corner, the next border may lead on downhill.
        corners, inward, _ = self._ends
        gaps = own - other
        level = LEVEL * lengths(gaps) + slack
        falls = sign * gaps.T @ inward < -level[:, None]
        beaten |= (falls & (lengths(own[..., None] - corners[:, None]) <= slack)).any(axis=1)
        tangents = units(self._surface.derivatives(uv[0], uv[1])[1:].T)
        square = np.abs(np.einsum("cmi,cm->im", tangents, gaps)).max(axis=0) <= level
        return [
            one._replace(
                at=np.r_[one.at[:-1], uv[:, i]] if side else np.r_[uv[:, i], one.at[1:]],
                orthogonal=one.orthogonal and bool(square[i]),
                beaten=one.beaten or bool(beaten[i]),
            )
            for i, one in enumerate(found)
        ]

    def _beaten_inside(self, uv: Floats, others: Floats, sign: float) -> Mask:
        """Whether a place in the face, close beside each of `uv`, is better."""
        angles = (np.arange(RING_POINTS) + 0.5) * (2 * np.pi / RING_POINTS)
        radii = RING_RADIUS * np.diff(ranges_of(self._surface)).clip(max=1e4)
        steps = np.hstack([np.zeros((2, 1)), radii * [np.cos(angles), np.sin(angles)]])
        ring = uv[..., None] + steps[:, None]
        points = np.moveaxis(self._surface.value(ring[0], ring[1]), -1, 0)
        values = sign * lengths(points - others[..., None])
        better = values < values[:, :1] - SAME_DISTANCE
        better[better] = self.contains(ring[:, better])
        return np.asarray(better.any(axis=1))


def region_of(thing: Any, geometry: Shaped) -> Region | None:
    """None unless the thing is a face that has wires."""
    if isinstance(geometry, Surface) and hasattr(thing, "boundary_curves") and thing.edges:
        region = Region(thing, geometry)
        return region if region.borders else None
    return None


def merged(
    inner: Sequence[Extreme], held: Mask, bordering: Sequence[Extreme], slack: float, sign: float
) -> list[Extreme]:
    """Best first: the `inner` extremes that are `held` in the face, and those on its borders.

    A stretch on the surface may be shown by a place outside the face. It reaches into the face if
    its distance is met at two places there.
    """
    inside = [one for one, holds in zip(inner, held, strict=True) if holds]
    stretches = [one for one in inner if not one.isolated]
    kept: list[Extreme] = []
    for one in sorted([*inside, *bordering], key=lambda one: sign * one.distance):
        if one.beaten and kept:
            continue
        for place, other in enumerate(kept):
            if not _equal(one, other, slack):
                continue
            same = np.abs(one.points - other.points).max() <= slack
            in_stretch = not same and any(_equal(one, some, CONFUSION) for some in stretches)
            isolated = one.isolated and other.isolated and not in_stretch
            if same or not isolated:
                kept[place] = other._replace(isolated=isolated)
                break
        else:
            kept.append(one)
    return kept


def _equal(one: Extreme, other: Extreme, slack: float) -> bool:
    return one.kind == other.kind and abs(one.distance - other.distance) <= slack
