"""Gives an edge exactly one 3D curve and a pcurve on each face, so that it can be measured."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ...algorithms.pcurves.exact import finite_stretch, piece_samples
from ...algorithms.pcurves.projection import project_curve
from ...errors import KernelError
from ...geometry.curves.conics import Line
from ...geometry.curves.curve import Curve
from ...geometry.curves.on_surface import CurveOnSurface
from ...inspection.checks.edge_ranges import range_fault
from ...inspection.vertex_gaps import vertex_point
from ...make.edges.curve_from_pcurve import space_curve
from ...precision import CONFUSION
from ...topology.kinds import FORWARD, REVERSED
from ...topology.location import IDENTITY
from ...topology.representations import CurveRepresentation
from ...topology.shapes import placed_curve, placed_surface
from ..outcome import Step
from .period_shift import Loose, place_in_wires, straight_side
from .working_copy import Curves, Side, WorkingEdge, WorkingEdges, measured

LOST = 0.01
"""A pcurve that no step brought within this share of its edge's length is no guide."""


def complete(chosen: Sequence[WorkingEdge], drafts: WorkingEdges) -> None:
    """What cannot be built stays missing, and keeps its finding."""
    faulty = [draft for draft in chosen if draft.edge_data.findings or draft.lacking]
    # Edges with some geometry go first: those with none are drawn between their neighbours.
    for blank in False, True:
        loose = Loose()
        for draft in faulty:
            if blank != (draft.edge_data.reference is None):
                continue
            with suppress(KernelError):
                if blank:
                    _bridge(draft, drafts)
                _one_curve(draft)
            _adopt(draft, _projected_anew(draft, draft.lacking), loose)
        place_in_wires(loose, drafts)
    _measure(chosen)
    for draft in chosen:
        draft.start, draft.first_steps = draft.curves, tuple(draft.steps)


def _adopt(draft: WorkingEdge, curves: Curves, loose: Loose) -> None:
    for number, (old, new) in enumerate(zip(draft.curves.sides, curves.sides, strict=True)):
        if old is not new:
            loose.add((draft, number))
            draft.steps.add(Step.BUILT_PCURVE)
    draft.curves = curves


def _measure(drafts: Sequence[WorkingEdge]) -> None:
    unknown = [draft for draft in drafts if any(map(math.isnan, draft.curves.gaps))]
    for draft, curves in zip(unknown, measured([d.curves for d in unknown]), strict=True):
        draft.curves = curves


def _unmeasured(
    draft: WorkingEdge, curve: CurveRepresentation | None, sides: Sequence[Side]
) -> None:
    draft.curves = Curves(curve, tuple(sides), (math.nan,) * len(sides))


def _bridge(draft: WorkingEdge, drafts: WorkingEdges) -> None:
    """An edge with no curve of any kind gets the straightest that joins its vertices."""
    sides = list(draft.curves.sides)
    ends = {end.orientation: np.array(vertex_point(end)) for end in draft.record.children}
    if FORWARD not in ends or REVERSED not in ends:
        return
    if draft.lacking:
        number = draft.lacking[0]
        if side := straight_side(draft, number, drafts):
            sides[number] = side
            _unmeasured(draft, None, sides)
            draft.steps.add(Step.JOINED_VERTICES)
    elif (length := math.dist(ends[FORWARD], ends[REVERSED])) > CONFUSION and not draft.degenerated:
        line = Line(ends[FORWARD], ends[REVERSED] - ends[FORWARD])
        _unmeasured(draft, CurveRepresentation(line, IDENTITY, 0.0, length), sides)
        draft.steps.add(Step.JOINED_VERTICES)


def _one_curve(draft: WorkingEdge) -> None:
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
        whole = curve.curve.untrimmed
        if curve.first < curve.last and not whole.period and range_fault(whole, *curve[2:]):
            curve = curve._replace(curve=space_curve(whole, *curve[2:], draft.tolerance))
            draft.steps.add(Step.BUILT_CURVE)
    elif not draft.degenerated and (side := _guide(draft)):
        path = CurveOnSurface(side.pcurve, placed_surface(side.surface, side.location))
        if _is_a_point(path, side.first, side.last, draft):
            draft.degenerated = True
        elif side.first < side.last:
            built = space_curve(path, side.first, side.last, draft.tolerance)
            curve = CurveRepresentation(built, IDENTITY, side.first, side.last)
            draft.steps.add(Step.BUILT_CURVE)
    if curve is not draft.curves.curve or draft.degenerated != record.degenerated:
        _unmeasured(draft, curve, sides)


def _guide(draft: WorkingEdge) -> Any:
    """The pcurve to build a 3D curve from: on one of the edge's faces, or else on one long gone."""
    return next((side for side in draft.curves.sides if side.pcurve), draft.edge_data.reference)


def _is_a_point(path: Curve, first: float, last: float, draft: WorkingEdge) -> bool:
    ends: Any = draft.record.children
    if not ends or any(not end.is_same(ends[0]) for end in ends):
        return False
    points = path.value(piece_samples(*finite_stretch(first, last), path))
    reach = np.linalg.norm(points - vertex_point(ends[0]), axis=1).max()
    return bool(reach <= max(ends[0].record.tolerance / draft.scale, draft.tolerance))


def _projected_anew(draft: WorkingEdge, numbers: list[int]) -> Curves:
    """The curves with some sides projected with no regard to what they were, in any period."""
    curves, curve = draft.curves, draft.curves.curve
    if curve is None or draft.degenerated:
        return curves
    for number in numbers:
        side = curves.sides[number]
        path = placed_curve(curve.curve, curve.location.relative_to(side.location))
        with suppress(KernelError):
            pcurve = project_curve(path, *curve[2:], side.surface, draft.tolerance)
            side = side._replace(pcurve=pcurve, first=curve.first, last=curve.last)
            curves = curves.with_side(number, side)
    return curves


def replace_lost_pcurves(chosen: Sequence[WorkingEdge], drafts: WorkingEdges) -> list[WorkingEdge]:
    """Project anew the pcurves too far off to serve as a guess. Returns the edges it helped."""
    tried = []
    for draft in chosen:
        (_, sides, gaps), far = (
            draft.curves,
            max(draft.tolerance, LOST * (draft.edge_data.length or 0)),
        )
        if draft.curves.gap > far and not draft.degenerated:
            lost = [
                number for number, side in enumerate(sides) if gaps[number] > far and side.pcurve
            ]
            tried.append((draft, _projected_anew(draft, lost)))
    helped, loose = [], Loose()
    for (draft, _), curves in zip(tried, measured([row[1] for row in tried]), strict=True):
        if 2 * curves.gap < draft.curves.gap:
            _adopt(draft, curves, loose)
            helped.append(draft)
    place_in_wires(loose, drafts)
    _measure(helped)
    return helped
