"""The steps that give an edge new curves: what each promises, and the curves themselves."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...algorithms.closure import closures, whole_steps
from ...algorithms.fitting.piecewise import Fit, fit_pieces
from ...algorithms.pcurves.exact import exact_pcurve, sampled_gap
from ...algorithms.pcurves.projection import AT_POLE
from ...arrays import Floats, Indices, Mask
from ...geometry.curves.conics import Conic, Line
from ...geometry.curves.curve import Curve
from ...geometry.curves.on_surface import CurveOnSurface
from ...geometry.curves.plane_projection import ProjectedCurve
from ...geometry.curves.splines import BSplineCurve
from ...geometry.evaluation.batch import join_cuts
from ...geometry.evaluation.pieces import split
from ...geometry.transform import Transform
from ...inspection.checks.edge_ranges import range_fault
from ...make.edges.curve_from_pcurve import exact_curves
from ...precision import PARAMETRIC_CONFUSION
from ...topology.location import IDENTITY
from ...topology.representations import CurveRepresentation
from ...topology.shapes import placed_curve
from ..outcome import Step
from .gauss_newton import Settled, Settler
from .working_copy import Curves, Side


class Rung(NamedTuple):
    step: Step
    damping: float | None = None
    """Beside 1 - cos(angle between the faces). Well below it, the curve reaches their section."""


RUNGS = (
    Rung(Step.MATCHED_RANGE),
    Rung(Step.MATCHED_PARAMETER),
    Rung(Step.PROJECTED),
    Rung(Step.CURVE_FROM_PCURVES),
    Rung(Step.CURVE_ONTO_FACES, 0.3),
    Rung(Step.CURVE_ONTO_FACES, 0.003),
)
"""Least invasive first."""

GOAL_SHARE = 0.2
GAP_SHARE = 0.03
"""A fit may err by the larger of these shares: of the goal, or of the gap that will stay."""

SWING = 10.0
"""Near a pole a short way is a wide angle. A side that would swing this far is pinned."""

WITNESS = 10.0
"""A seam's pcurves stay where they are, unless they end this many times as far from the vertices
as the 3D curve does."""


class Aim(NamedTuple):
    """What one edge is after, and what it may spend."""

    goal: float
    reach: float
    """How far the 3D curve may move."""
    ends: Floats
    """Shape (2, 5): each vertex, and how far from it the 3D curve and the pcurves may end."""
    keep_kind: bool
    """Whether a line or conic must stay one."""


class Refitter:
    """For edges that a `Settler` takes. An owner is a position among them."""

    def __init__(self, edges: Sequence[Curves], aims: Sequence[Aim]) -> None:
        self._edges, self._aims, self._settler = edges, aims, Settler(edges)
        self._goals = np.array([aim.goal for aim in aims])
        self._reach = np.array([aim.reach for aim in aims])
        self._ends = np.array([aim.ends for aim in aims]).T
        self._gaps = np.array([curves.gaps for curves in edges]).T
        self._matched = np.isfinite(self._gaps).all(axis=0)
        self._pins: dict[Rung, Mask] = {}
        sides = [side for curves in edges for side in curves.sides]
        numbers = self._settler.numbers
        self._seams = np.array([side.half is not None for side in sides])[numbers]
        self._domains = np.array([_bounds(side) for side in sides]).T[..., numbers]
        self._faulty = self._misses_vertices()

    def _settle(self, rung: Rung, owners: Indices, t: Floats) -> Settled:
        if rung.step is Step.MATCHED_RANGE:
            return self._settler.start(owners, t)
        if rung.step is Step.CURVE_FROM_PCURVES:
            return self._settler.between_pcurves(owners, t)
        return self._settler.settle(
            owners, t, self._pins[rung], rung.damping, GOAL_SHARE * self._goals
        )

    def estimate(self, rung: Rung, owners: Indices) -> Floats:
        """The gap that each would be left with; infinite where the step is not open to it."""
        stored, gaps = self._settler.stored, np.full(len(self._edges), np.inf)
        moves = rung.step in (Step.CURVE_FROM_PCURVES, Step.CURVE_ONTO_FACES)
        if rung.step is Step.MATCHED_RANGE:
            some = owners[~self._matched[owners]]
        else:
            some = owners[self._matched[owners]] if moves else owners
        if rung.step is not Step.CURVE_ONTO_FACES:
            some = some[stored[:, some].any(axis=0)]
        if not len(some):
            return gaps[owners]
        samples = self._settler.samples
        held = self._seams & ~self._faulty if rung is RUNGS[2] else self._seams
        self._pins[rung] = (stored if rung is RUNGS[1] else held).copy()
        new = self._settle(rung, some, samples[:, some])
        if rung.step in (Step.PROJECTED, Step.CURVE_ONTO_FACES):
            astray = self._astray(some, new) & ~held[:, some]
            again = np.flatnonzero(astray.any(axis=0))
            if len(again):
                self._pins[rung][:, some] |= astray
                pinned = self._settle(rung, some[again], samples[:, some[again]])
                for array, part in zip(new, pinned, strict=True):
                    array[..., again] = part
        left = new.gaps
        if rung.step is Step.MATCHED_RANGE:
            left = np.where(stored[:, some], left, self._gaps[:, some])
        found = left.max(axis=0)
        gaps[some] = np.where(self._within_reach(some, new) & (found >= 0), found, np.inf)
        return gaps[owners]

    def _misses_vertices(self) -> Mask:
        """The sides that are at fault rather than the 3D curve, by the vertices' witness."""
        old, vertices = self._settler.sampled, self._ends[:3]
        curve = np.linalg.norm(old.points[:, [0, -1]] - vertices, axis=0).max(axis=0)
        feet = np.linalg.norm(old.feet[:, :, [0, -1]] - vertices[:, None], axis=0).max(axis=1)
        return feet > WITNESS * curve + self._goals

    def _astray(self, owners: Indices, new: Settled) -> Mask:
        """The free sides that leave their surface between the vertices, or swing round a pole."""
        old, fastest = self._settler.sampled, self._settler.fastest[:, :, None, owners]
        low, high = self._domains[:, :, :, None, owners]
        before = old.uv[..., owners]
        outside = np.maximum(low - before, before - high).max(axis=2, keepdims=True).clip(0)
        beyond = (np.maximum(low - new.uv, new.uv - high) - outside) * new.speeds
        leaves = beyond[:, :, 1:-1].max(axis=(0, 2)) > GOAL_SHARE * self._goals[owners]
        way = np.linalg.norm(new.feet - old.feet[..., owners], axis=0).max(axis=1)
        swing = (np.abs(new.uv - before) * fastest).max(axis=(0, 2))
        wild = ~(swing <= SWING * way + self._goals[owners])
        return (leaves | wild) & self._settler.stored[:, owners]

    def _within_reach(self, owners: Indices, new: Settled) -> Mask:
        moved = np.linalg.norm(new.points - self._settler.sampled.points[..., owners], axis=0)
        vertices, rooms = self._ends[:3, :, owners], self._ends[3:, :, owners]
        curve = np.linalg.norm(new.points[:, [0, -1]] - vertices, axis=0)
        feet = np.linalg.norm(new.feet[:, :, [0, -1]] - vertices[:, None], axis=0)
        feet = np.where(self._settler.stored[:, None, owners], feet, 0.0).max(axis=0)
        near = np.array([curve, feet]) <= rooms * (1 + 1e-3)
        return (moved.max(axis=0) <= self._reach[owners]) & near.all(axis=(0, 1))

    def build(self, rung: Rung, owners: Indices, gaps: Floats) -> list[Curves | None]:
        """New curves, not yet measured, for edges whose `estimate` was `gaps`."""
        if rung.step is Step.MATCHED_RANGE or not len(owners):
            return [_matched_range(self._edges[owner]) for owner in owners]
        settler = self._settler

        def sample(which: Indices, t: Floats) -> tuple[Floats, Floats]:
            new = self._settle(rung, owners[which], t)
            if rung.step is Step.PROJECTED:
                self._run_into_poles(owners[which], t, new)
            uv, speeds = (array.swapaxes(0, 1).reshape(-1, *t.shape) for array in new[1::2])
            return np.vstack([new.points, uv]), np.vstack([np.ones_like(new.points), speeds])

        low, high = settler.curves.low[owners], settler.curves.high[owners]
        cuts = [settler.curves.cuts(owners, low, high)]
        if rung.step is Step.CURVE_FROM_PCURVES:
            cuts = [settler.traces.cuts(row, low, high) for row in settler.numbers[:, owners]]
        accuracy = np.maximum(GOAL_SHARE * self._goals[owners], GAP_SHARE * gaps)
        fits = fit_pieces(sample, split(low, high, join_cuts(cuts)), accuracy)
        return [
            fit and self._assemble(rung, owner, fit, gap)
            for owner, fit, gap in zip(owners.tolist(), fits, gaps.tolist(), strict=True)
        ]

    def _run_into_poles(self, owners: Indices, t: Floats, new: Settled) -> None:
        """At a pole one parameter stays as it was. That of a faulty side follows its neighbours."""
        slow = AT_POLE * self._settler.fastest[..., owners] * self._faulty[:, owners]
        for end, near, far in (0, 1, 2), (-1, -2, -3):
            share = (t[end] - t[near]) / (t[near] - t[far])
            onward = new.uv[:, :, near] + share * (new.uv[:, :, near] - new.uv[:, :, far])
            np.copyto(new.uv[:, :, end], onward, where=new.speeds[:, :, end] < slow)

    def _assemble(self, rung: Rung, owner: int, fit: Fit, gap: float) -> Curves | None:
        (curve, sides, gaps), aim = self._edges[owner], self._aims[owner]
        assert curve is not None
        span, enough = (curve.first, curve.last), max(gap, aim.goal)
        moves = rung.step in (Step.CURVE_FROM_PCURVES, Step.CURVE_ONTO_FACES)
        if moves:
            fitted = _simplest(fit.curve(slice(0, 3)), sides, fit.accuracy)
            was_simple = isinstance(curve.curve.untrimmed, Line | Conic)
            if aim.keep_kind and was_simple and not isinstance(fitted, Line | Conic):
                return None
            curve = CurveRepresentation(fitted, IDENTITY, *span)
        new_sides, new_gaps = list(sides), [math.nan] * len(sides)
        for number, side in enumerate(sides):
            if not moves and gaps[number] <= enough:
                new_gaps[number] = gaps[number]
            elif side.pcurve is not None and rung.step is not Step.CURVE_FROM_PCURVES:
                spline = fit.curve(slice(3 + 2 * number, 5 + 2 * number))
                pcurve = _exact_like(spline, curve, side, enough, fit.accuracy) or spline
                new_sides[number] = side._replace(pcurve=pcurve, first=span[0], last=span[1])
        return Curves(curve, tuple(new_sides), tuple(new_gaps))


def _bounds(side: Side) -> list[tuple[float, float]]:
    """For u and for v, what a pcurve should stay within."""
    pairs = zip(side.surface.domain, side.surface.periods, strict=True)
    return [(-np.inf, np.inf) if period else domain for domain, period in pairs]


def _simplest(fitted: BSplineCurve, sides: Sequence[Side], accuracy: float) -> Curve:
    """The line or conic that `fitted` stands for, if there is one."""
    paths: list[Curve] = [fitted]
    for side in sides:
        if side.pcurve and not side.pcurve.piecewise and not side.surface.piecewise:
            paths.insert(0, placed_curve(CurveOnSurface(side.pcurve, side.surface), side.location))
    for path in paths:
        for curve in exact_curves(path, *fitted.domain):
            if sampled_gap(curve, fitted, *fitted.domain) <= 2 * accuracy:
                return curve
    return fitted


def _exact_like(
    fitted: BSplineCurve, curve: CurveRepresentation, side: Side, gap: float, accuracy: float
) -> Curve | None:
    """The pcurve in closed form that `fitted` stands for, if there is one."""
    plane = side.surface.untrimmed.kind == "plane"
    if not plane and (
        side.surface.piecewise or not isinstance(curve.curve.untrimmed, Line | Conic)
    ):
        return None
    path = placed_curve(curve.curve, curve.location.relative_to(side.location))
    exact = exact_pcurve(path, curve.first, curve.last, side.surface, 1.5 * gap + accuracy)
    if exact is None or isinstance(exact, ProjectedCurve):
        return None
    if not plane:
        offset = fitted.value(curve.first) - exact.value(curve.first)
        if (shift := whole_steps(offset, closures(side.surface))).any():
            exact = exact.transformed(Transform.translation(shift))
    one, other = (CurveOnSurface(pcurve, side.surface) for pcurve in (exact, fitted))
    apart = sampled_gap(one, other, *fitted.domain) * side.location.scale
    same_place = np.abs(exact.value(fitted.domain) - fitted.value(fitted.domain)).max() < 0.1
    return exact if same_place and apart <= 4 * accuracy else None


def _matched_range(curves: Curves) -> Curves | None:
    """Each pcurve with its own range mapped evenly onto the 3D curve's, where that is exact."""
    curve = curves.curve
    assert curve is not None
    for number, side in enumerate(curves.sides):
        if side.pcurve is None or side.follows(curve):
            continue
        if not side.first < side.last or range_fault(side.pcurve, side.first, side.last):
            return None
        pcurve, span = side.pcurve.untrimmed, (curve.first, curve.last)
        rate = (curve.last - curve.first) / (side.last - side.first)
        if isinstance(pcurve, BSplineCurve):
            knots = curve.first + (pcurve.knots - side.first) * rate
            knots[np.abs(knots - curve.last) <= PARAMETRIC_CONFUSION] = curve.last
            if not (np.diff(knots) > 0).all():
                return None
            parts = pcurve.multiplicities, pcurve.degree, pcurve.weights, pcurve.periodic
            pcurve = BSplineCurve(pcurve.poles, knots, *parts)
        elif isinstance(pcurve, Line):
            pcurve = BSplineCurve(pcurve.value((side.first, side.last)), span, (2, 2), 1)
            if abs(rate - 1) * (curve.last - curve.first) <= PARAMETRIC_CONFUSION:
                along = side.pcurve.derivative(side.first)
                pcurve = Line(pcurve.poles[0] - curve.first * along, along)
        else:
            return None
        curves = curves.with_side(number, side._replace(pcurve=pcurve, first=span[0], last=span[1]))
    return curves
