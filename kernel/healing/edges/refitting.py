"""The ways to refit an edge's curves (`BRepLib::SameParameter`): each estimated, and built."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...algorithms.closure import closures, whole_steps
from ...algorithms.fitting.piecewise import Fit, fit_pieces
from ...algorithms.pcurves.exact import exact_pcurve
from ...algorithms.pcurves.projection import AT_POLE
from ...arrays import Floats, Indices, Mask
from ...geometry import BSplineCurve, Curve, CurveOnSurface, Line, Plane, Transform
from ...geometry.curves.conics import Conic
from ...geometry.curves.plane_projection import ProjectedCurve, project_to_plane
from ...geometry.evaluation.batch import join_cuts
from ...geometry.evaluation.pieces import split
from ...inspection.checks.edge_ranges import range_fault
from ...make.edges.curve_from_pcurve import exact_curves
from ...precision import PARAMETRIC_CONFUSION
from ...topology.location import IDENTITY
from ...topology.representations import CurveRepresentation
from ...topology.shapes import placed_curve
from ..outcome import Step
from .gauss_newton import FaceProjector, Projected
from .working_copy import Curves, FacePcurve


class Method(NamedTuple):
    step: Step
    damping: float | None = None
    """If well below 1 - cos(angle between the faces), the curve reaches their section."""


METHODS = (
    Method(Step.MATCHED_RANGE),
    Method(Step.MATCHED_PARAMETER),
    Method(Step.PROJECTED),
    Method(Step.CURVE_FROM_PCURVES),
    Method(Step.CURVE_ONTO_FACES, 0.3),
    Method(Step.CURVE_ONTO_FACES, 0.003),
)
"""Least invasive first."""

GOAL_SHARE = 0.2
GAP_SHARE = 0.03
"""A fit may err by the larger of these shares: of the goal, or of the gap that will stay."""

SWING = 10.0
"""Near a pole a short move is a wide angle. A pcurve that would swing this far is pinned."""

SEAM_AT_FAULT = 10.0
"""A seam's pcurves stay where they are, unless they end this many times as far from the vertices
as the 3D curve does."""

_SPACE = slice(0, 3)
"""A fit's first values are the 3D curve's. Two for each pcurve follow."""


class Aim(NamedTuple):
    """The gap that one edge should reach, and how far its curves may move."""

    goal: float
    reach: float
    """How far the 3D curve may move."""
    ends: Floats
    """Shape (2, 5): each vertex, and how far from it the 3D curve and the pcurves may end."""
    keep_kind: bool
    """Whether a line or conic must stay one."""


class Refitter:
    """For edges that a `FaceProjector` takes. An owner is a position among them.

    The pieces of a fit are halved at most `halvings` times.
    """

    def __init__(self, edges: Sequence[Curves], aims: Sequence[Aim], halvings: int) -> None:
        self._edges, self._aims, self._projector = edges, aims, FaceProjector(edges)
        self._goals = np.array([aim.goal for aim in aims])
        self._reach = np.array([aim.reach for aim in aims])
        self._ends = np.array([aim.ends for aim in aims]).T
        self._gaps = np.array([curves.gaps for curves in edges]).T
        self._matched = np.isfinite(self._gaps).all(axis=0)
        self._pins: dict[Method, Mask] = {}
        on_faces = [on_face for curves in edges for on_face in curves.on_faces]
        numbers = self._projector.numbers
        self._seams = np.array([on_face.half is not None for on_face in on_faces])[numbers]
        self._domains = np.array([_bounds(on_face) for on_face in on_faces]).T[..., numbers]
        self._faulty = self._misses_vertices()
        self.endless: list[int] = []
        """The owners for which `build` found no fit, however many pieces it took."""
        self._halvings, self.pieces = halvings, np.zeros(len(edges), dtype=np.intp)
        """How many pieces `build` has tried for each owner."""

    def _project(self, method: Method, owners: Indices, t: Floats) -> Projected:
        if method.step is Step.MATCHED_RANGE:
            return self._projector.start(owners, t)
        if method.step is Step.CURVE_FROM_PCURVES:
            return self._projector.between_pcurves(owners, t)
        return self._projector.project(
            owners, t, self._pins[method], method.damping, GOAL_SHARE * self._goals
        )

    def estimate(self, method: Method, owners: Indices) -> Floats:
        """The gap that each would be left with; infinite where the step is not open to it."""
        stored, gaps = self._projector.stored, np.full(len(self._edges), np.inf)
        moves = method.step in (Step.CURVE_FROM_PCURVES, Step.CURVE_ONTO_FACES)
        if method.step is Step.MATCHED_RANGE:
            some = owners[~self._matched[owners]]
        else:
            some = owners[self._matched[owners]] if moves else owners
        if method.step is not Step.CURVE_ONTO_FACES:
            some = some[stored[:, some].any(axis=0)]
        if not len(some):
            return gaps[owners]
        samples = self._projector.samples
        held = self._seams & ~self._faulty if method is METHODS[2] else self._seams
        self._pins[method] = (stored if method is METHODS[1] else held).copy()
        new = self._project(method, some, samples[:, some])
        if method.step in (Step.PROJECTED, Step.CURVE_ONTO_FACES):
            misplaced = self._misplaced(some, new) & ~held[:, some]
            again = np.flatnonzero(misplaced.any(axis=0))
            if len(again):
                self._pins[method][:, some] |= misplaced
                pinned = self._project(method, some[again], samples[:, some[again]])
                for array, part in zip(new, pinned, strict=True):
                    array[..., again] = part
        left = new.gaps
        if method.step is Step.MATCHED_RANGE:
            left = np.where(stored[:, some], left, self._gaps[:, some])
        found = left.max(axis=0)
        gaps[some] = np.where(self._within_reach(some, new) & (found >= 0), found, np.inf)
        return gaps[owners]

    def _misses_vertices(self) -> Mask:
        """The pcurves that miss the vertices by far more than the 3D curve does."""
        old, vertices = self._projector.sampled, self._ends[:3]
        curve = np.linalg.norm(old.points[:, [0, -1]] - vertices, axis=0).max(axis=0)
        feet = np.linalg.norm(old.feet[:, :, [0, -1]] - vertices[:, None], axis=0).max(axis=1)
        return feet > SEAM_AT_FAULT * curve + self._goals

    def _misplaced(self, owners: Indices, new: Projected) -> Mask:
        """The free pcurves that leave their surface between the vertices, or swing round a pole."""
        old, fastest = self._projector.sampled, self._projector.fastest[:, :, None, owners]
        low, high = self._domains[:, :, :, None, owners]
        before = old.uv[..., owners]
        outside = np.maximum(low - before, before - high).max(axis=2, keepdims=True).clip(0)
        beyond = (np.maximum(low - new.uv, new.uv - high) - outside) * new.speeds
        leaves = beyond[:, :, 1:-1].max(axis=(0, 2)) > GOAL_SHARE * self._goals[owners]
        way = np.linalg.norm(new.feet - old.feet[..., owners], axis=0).max(axis=1)
        swing = (np.abs(new.uv - before) * fastest).max(axis=(0, 2))
        wild = ~(swing <= SWING * way + self._goals[owners])
        return (leaves | wild) & self._projector.stored[:, owners]

    def _within_reach(self, owners: Indices, new: Projected) -> Mask:
        moved = np.linalg.norm(new.points - self._projector.sampled.points[..., owners], axis=0)
        vertices, rooms = self._ends[:3, :, owners], self._ends[3:, :, owners]
        curve = np.linalg.norm(new.points[:, [0, -1]] - vertices, axis=0)
        feet = np.linalg.norm(new.feet[:, :, [0, -1]] - vertices[:, None], axis=0)
        feet = np.where(self._projector.stored[:, None, owners], feet, 0.0).max(axis=0)
        near = np.array([curve, feet]) <= rooms * (1 + 1e-3)
        return (moved.max(axis=0) <= self._reach[owners]) & near.all(axis=(0, 1))

    def build(self, method: Method, owners: Indices, gaps: Floats) -> list[Curves | None]:
        """New curves, not yet measured, for edges whose `estimate` was `gaps`."""
        if method.step is Step.MATCHED_RANGE or not len(owners):
            return [matched_range(self._edges[owner]) for owner in owners]
        projector = self._projector

        def sample(which: Indices, t: Floats) -> tuple[Floats, Floats]:
            np.add.at(self.pieces, owners[which], 1)
            new = self._project(method, owners[which], t)
            if method.step is Step.PROJECTED:
                self._run_into_poles(owners[which], t, new)
            uv, speeds = (array.swapaxes(0, 1).reshape(-1, *t.shape) for array in new[1::2])
            return np.vstack([new.points, uv]), np.vstack([np.ones_like(new.points), speeds])

        low, high = projector.curves.low[owners], projector.curves.high[owners]
        cuts = [projector.curves.cuts(owners, low, high)]
        if method.step is Step.CURVE_FROM_PCURVES:
            cuts = [
                projector.on_surfaces.cuts(row, low, high) for row in projector.numbers[:, owners]
            ]
        accuracy = np.maximum(GOAL_SHARE * self._goals[owners], GAP_SHARE * gaps)
        fits = fit_pieces(sample, split(low, high, join_cuts(cuts)), accuracy, self._halvings)
        self.endless += [owner for owner, fit in zip(owners.tolist(), fits, strict=True) if not fit]
        return [
            fit and self._assemble(method, owner, fit, gap)
            for owner, fit, gap in zip(owners.tolist(), fits, gaps.tolist(), strict=True)
        ]

    def _run_into_poles(self, owners: Indices, t: Floats, new: Projected) -> None:
        """At a pole one parameter is arbitrary. A faulty pcurve's is extrapolated instead."""
        slow = AT_POLE * self._projector.fastest[..., owners] * self._faulty[:, owners]
        for end, near, far in (0, 1, 2), (-1, -2, -3):
            share = (t[end] - t[near]) / (t[near] - t[far])
            onward = new.uv[:, :, near] + share * (new.uv[:, :, near] - new.uv[:, :, far])
            np.copyto(new.uv[:, :, end], onward, where=new.speeds[:, :, end] < slow)

    def _assemble(self, method: Method, owner: int, fit: Fit, gap: float) -> Curves | None:
        (curve, on_faces, gaps), aim = self._edges[owner], self._aims[owner]
        assert curve is not None
        span, enough = (curve.first, curve.last), max(gap, aim.goal)
        moves = method.step in (Step.CURVE_FROM_PCURVES, Step.CURVE_ONTO_FACES)
        if moves:
            fitted = _simplest(fit, on_faces)
            was_simple = isinstance(curve.curve.untrimmed, Line | Conic)
            if aim.keep_kind and was_simple and not isinstance(fitted, Line | Conic):
                return None
            curve = CurveRepresentation(fitted, IDENTITY, *span)
        new_on_faces, new_gaps = list(on_faces), [math.nan] * len(on_faces)
        for number, on_face in enumerate(on_faces):
            if not moves and gaps[number] <= enough:
                new_gaps[number] = gaps[number]
            elif on_face.pcurve is not None and method.step is not Step.CURVE_FROM_PCURVES:
                uv = slice(3 + 2 * number, 5 + 2 * number)
                # The fit of a new spline's image on a plane is that image already.
                drawn = moves and curve.curve.piecewise
                exact = None if drawn else _exact_like(fit, uv, curve, on_face, enough)
                pcurve = exact or fit.curve(uv)
                new_on_faces[number] = on_face._replace(pcurve=pcurve, first=span[0], last=span[1])
        return Curves(curve, tuple(new_on_faces), tuple(new_gaps))


def _bounds(on_face: FacePcurve) -> list[tuple[float, float]]:
    """For u and for v, what a pcurve should stay within."""
    pairs = zip(on_face.surface.domain, on_face.surface.periods, strict=True)
    return [(-np.inf, np.inf) if period else domain for domain, period in pairs]


def _simplest(fit: Fit, on_faces: Sequence[FacePcurve]) -> Curve:
    """The line or conic that the fit's 3D curve stands for, or else its spline."""
    (at, points), slack = fit.samples(_SPACE), 2 * fit.accuracy

    def follows(curve: Curve) -> bool:
        return bool(np.linalg.norm(curve.value(at) - points, axis=-1).max() <= slack)

    start, end, (first, last) = points[0, 0], points[-1, -1], fit.knots[[0, -1]]
    if (length := math.dist(start, end)) > 0 and abs(length - (last - first)) <= 2 * slack:
        way = (end - start) / length
        origin = (start + end - (first + last) * way) / 2
        if np.linalg.norm(origin + at[..., None] * way - points, axis=-1).max() <= slack:
            return Line(origin, way)
    # Even steps along a circle are all as long. Other conics come only from a plane's pcurve.
    steps = np.linalg.norm(np.diff(points, axis=0), axis=-1)
    even = np.ptp(steps, axis=0).max() <= 4 * slack
    for pcurve, surface, location, *_ in on_faces[::-1]:
        analytic = pcurve and not pcurve.piecewise and not surface.piecewise
        if pcurve and analytic and (even or isinstance(pcurve.untrimmed, Conic)):
            path = placed_curve(CurveOnSurface(pcurve, surface), location)
            if curve := next(filter(follows, exact_curves(path, first, last)), None):
                return curve
    spline = fit.curve(_SPACE)
    may_be_round = even and spline.degree > 1
    return next(filter(follows, exact_curves(spline, first, last) if may_be_round else ()), spline)


def _exact_like(
    fit: Fit, coordinates: slice, curve: CurveRepresentation, on_face: FacePcurve, gap: float
) -> Curve | None:
    """The pcurve in closed form that two coordinates of the fit stand for, if there is one."""
    surface, plane = on_face.surface, on_face.surface.untrimmed.kind == "plane"
    if not plane and (surface.piecewise or not isinstance(curve.curve.untrimmed, Line | Conic)):
        return None
    path = placed_curve(curve.curve, curve.location.relative_to(on_face.location))
    if isinstance(surface.untrimmed, Plane):
        exact: Curve | None = project_to_plane(path.untrimmed, surface.untrimmed)
    else:
        exact = exact_pcurve(path, curve.first, curve.last, surface, 1.5 * gap + fit.accuracy)
    if exact is None or isinstance(exact, ProjectedCurve):
        return None
    at, fitted = fit.samples(coordinates)
    uv = exact.value(at)
    if not plane and (shift := whole_steps(fitted[0, 0] - uv[0, 0], closures(surface))).any():
        exact, uv = exact.transformed(Transform.translation(shift)), uv + shift
    both = np.array([uv, fitted])
    one, other = surface.value(both[..., 0], both[..., 1])
    apart = np.linalg.norm(one - other, axis=-1).max() * on_face.location.scale
    same_place = np.abs(uv - fitted)[[0, -1], [0, -1]].max() < 0.1
    return exact if same_place and apart <= 4 * fit.accuracy else None


def matched_range(curves: Curves) -> Curves | None:
    """Each pcurve with its own range mapped evenly onto the 3D curve's, where that is exact."""
    curve = curves.curve
    assert curve is not None
    for number, old in enumerate(curves.on_faces):
        if old.pcurve is None or old.follows(curve):
            continue
        if not old.first < old.last or range_fault(old.pcurve, old.first, old.last):
            return None
        pcurve, span = old.pcurve.untrimmed, (curve.first, curve.last)
        rate = (curve.last - curve.first) / (old.last - old.first)
        if isinstance(pcurve, BSplineCurve):
            knots = curve.first + (pcurve.knots - old.first) * rate
            knots[np.abs(knots - curve.last) <= PARAMETRIC_CONFUSION] = curve.last
            if not (np.diff(knots) > 0).all():
                return None
            parts = pcurve.multiplicities, pcurve.degree, pcurve.weights, pcurve.periodic
            pcurve = BSplineCurve(pcurve.poles, knots, *parts)
        elif isinstance(pcurve, Line):
            pcurve = BSplineCurve(pcurve.value((old.first, old.last)), span, (2, 2), 1)
            if abs(rate - 1) * (curve.last - curve.first) <= PARAMETRIC_CONFUSION:
                along = old.pcurve.derivative(old.first)
                pcurve = Line(pcurve.poles[0] - curve.first * along, along)
        else:
            return None
        curves = curves.with_pcurve(
            number, old._replace(pcurve=pcurve, first=span[0], last=span[1])
        )
    return curves
