"""Gives an edge exactly one 3D curve and a pcurve on each face, so that it can be measured."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from ..algorithms.closure import closures, whole_steps
from ..algorithms.exact_pcurves import finite_stretch, piece_samples
from ..algorithms.pcurves import project_curve
from ..arrays import Floats
from ..errors import KernelError
from ..geometry.curve import Curve
from ..geometry.curve_on_surface import CurveOnSurface
from ..geometry.transform import Transform
from ..inspection.readings import vertex_point
from ..inspection.record_checks import range_fault
from ..inspection.survey import Contact, Survey
from ..make.space_curves import space_curve
from ..topology.kinds import FORWARD, INTERNAL, REVERSED
from ..topology.location import IDENTITY
from ..topology.records import EdgeRecord, FaceRecord
from ..topology.representations import CurveRepresentation
from ..topology.shapes import placed_curve, placed_surface
from .drafts import Curves, Draft, Side, measured
from .outcome import Step

Drafts = dict[EdgeRecord, Draft]

LOST = 0.01
"""A pcurve that no step brought within this share of its edge's length is no guide."""


def complete(chosen: Sequence[Draft], drafts: Drafts, survey: Survey) -> None:
    """What cannot be built stays missing, and keeps its finding."""
    for draft in chosen:
        if draft.facts.findings:
            with suppress(KernelError):
                _one_curve(draft)
    for draft in chosen:
        if any(side.missing for side in draft.curves.sides):
            lacking = [n for n, side in enumerate(draft.curves.sides) if side.missing]
            draft.curves = projected_anew(draft, lacking, drafts, survey)
            if not all(draft.curves.sides[number].missing for number in lacking):
                draft.steps.add(Step.BUILT_PCURVE)
    unknown = [draft for draft in chosen if any(map(math.isnan, draft.curves.gaps))]
    for draft, curves in zip(unknown, measured([d.curves for d in unknown]), strict=True):
        draft.curves = draft.start = curves
    for draft in chosen:
        draft.first_steps = tuple(draft.steps)


def _one_curve(draft: Draft) -> None:
    (curve, sides, _), record = draft.curves, draft.record
    if sum(type(item) is CurveRepresentation for item in record.representations) > 1:
        draft.steps.add(Step.DROPPED_CURVE)
    if curve is not None and draft.degenerated:
        if _is_a_point(placed_curve(curve.curve, curve.location), curve.first, curve.last, draft):
            curve = None
            draft.steps.add(Step.DROPPED_CURVE)
        else:
            draft.degenerated = False
    elif curve is not None:
        if curve.curve.untrimmed.period is None and range_fault(curve.curve, *curve[2:]):
            whole = space_curve(curve.curve.untrimmed, *curve[2:], draft.tolerance)
            curve = curve._replace(curve=whole)
            draft.steps.add(Step.BUILT_CURVE)
    elif not draft.degenerated and (side := next((s for s in sides if s.pcurve), None)):
        path = CurveOnSurface(side.trace.pcurve, placed_surface(side.surface, side.location))
        if _is_a_point(path, side.first, side.last, draft):
            draft.degenerated = True
        elif side.first < side.last:
            built = space_curve(path, side.first, side.last, draft.tolerance)
            curve = CurveRepresentation(built, IDENTITY, side.first, side.last)
            draft.steps.add(Step.BUILT_CURVE)
    if curve is not draft.curves.curve or draft.degenerated != record.degenerated:
        draft.curves = draft.start = Curves(curve, sides, (math.nan,) * len(sides))


def _is_a_point(path: Curve, first: float, last: float, draft: Draft) -> bool:
    ends = draft.record.children
    if not ends or any(not end.is_same(ends[0]) for end in ends):
        return False
    points = path.value(piece_samples(*finite_stretch(first, last), path))
    reach = np.linalg.norm(points - vertex_point(ends[0]), axis=1).max()
    return bool(reach <= max(ends[0].record.tolerance / draft.scale, draft.tolerance))  # type: ignore[attr-defined]


def projected_anew(draft: Draft, numbers: list[int], drafts: Drafts, survey: Survey) -> Curves:
    """The curves with some sides projected with no regard to what they were."""
    curve, sides, gaps = draft.curves.curve, list(draft.curves.sides), list(draft.curves.gaps)
    if curve is None or draft.degenerated:
        return draft.curves
    for number in numbers:
        side = sides[number]
        path = placed_curve(curve.curve, curve.location.relative_to(side.location))
        with suppress(KernelError):
            pcurve = project_curve(path, *curve[2:], side.surface, draft.tolerance)
            side = side._replace(pcurve=pcurve, first=curve.first, last=curve.last)
            sides[number], gaps[number] = _in_its_wire(side, draft, drafts, survey), math.nan
    return Curves(curve, tuple(sides), tuple(gaps))


def _in_its_wire(side: Side, draft: Draft, drafts: Drafts, survey: Survey) -> Side:
    """The side moved by whole periods to where its wire needs it."""
    pcurve, steps = side.trace.pcurve, closures(side.surface, draft.tolerance)
    if not steps.any():
        return side
    face, contact = next(
        (face, contact)
        for face, contact in draft.uses
        if side.lies_on(face.surface, face.location.relative_to(contact.location))
        and side.half in (None, contact.orientation is REVERSED)
    )
    ends = pcurve.value((side.first, side.last))
    if side.half is not None:
        # The face lies to the left of each side, so one that runs up in v is at the larger u.
        way = (ends[1] - ends[0]) * (-1 if side.half else 1)
        shift = _onto_seam(ends, way, steps, side)
    else:
        shift = np.zeros(2)
    joints = _joints(face, contact, drafts, survey)
    if joints:
        options = [whole_steps(there - ends[end], steps) for end, there in joints]
        misses = [
            sum(min(np.abs(ends[e] + option - p).sum() for e, p in joints if e == end)
                for end in {end for end, _ in joints})
            for option in options
        ]  # fmt: skip
        least = min(misses) + 1e-6
        fitting = [option for option, miss in zip(options, misses, strict=True) if miss <= least]
        shift = min(fitting, key=lambda option: np.abs(option - shift).sum())
    return side._replace(pcurve=pcurve.transformed(Transform.translation(shift)))


def _onto_seam(ends: Floats, way: Floats, steps: Floats, side: Side) -> Floats:
    axis = int(np.argmin(np.where(steps > 0, np.abs(way), np.inf)))
    far = way[1] > 0 if axis == 0 else way[0] < 0
    shift, start = np.zeros(2), side.surface.domain[axis][0]
    turns = math.floor((ends[:, axis].mean() - start) / steps[axis] + 1e-6)
    shift[axis] = (far - turns) * steps[axis]
    return shift


def _joints(
    face: FaceRecord, contact: Contact, drafts: Drafts, survey: Survey
) -> list[tuple[int, Floats]]:
    """(end of this edge, u and v) for each pcurve that leads to it or on from it in its wire."""
    joints = []
    for other in survey.contacts[face]:
        if other.wire != contact.wire or other.facts is contact.facts:
            continue
        side = drafts[other.facts.record].side_of(face, other)
        if side is None or side.pcurve is None or other.orientation >= INTERNAL:
            continue
        for own in contact.facts.record.children:
            for theirs in other.facts.record.children:
                ends = {own.orientation, theirs.orientation} <= {FORWARD, REVERSED}
                onward = (own.orientation == contact.orientation) != (
                    theirs.orientation == other.orientation
                )
                if (
                    ends
                    and onward
                    and own.moved(contact.location).is_same(theirs.moved(other.location))
                ):
                    at = side.last if theirs.orientation is REVERSED else side.first
                    joints.append((int(own.orientation), side.pcurve.value(at)))
    return joints


def replace_lost_pcurves(chosen: Sequence[Draft], drafts: Drafts, survey: Survey) -> list[Draft]:
    """Project anew the pcurves that are too far off to serve as a guess. Returns those it helped."""
    tried = []
    for draft in chosen:
        curves, length = draft.curves, draft.facts.length
        far = max(draft.tolerance, LOST * (length or 0.0))
        if curves.gap > far and not draft.degenerated:
            lost = [
                n for n, side in enumerate(curves.sides) if curves.gaps[n] > far and side.pcurve
            ]
            if lost and draft.uses:
                tried.append((draft, projected_anew(draft, lost, drafts, survey)))
    helped = []
    for (draft, _), curves in zip(tried, measured([row[1] for row in tried]), strict=True):
        if 2 * curves.gap < draft.curves.gap:
            draft.curves = curves
            draft.steps.add(Step.BUILT_PCURVE)
            helped.append(draft)
    return helped
