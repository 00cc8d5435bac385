"""Builds an edge's missing 3D curve and pcurves (`ShapeFix_Edge::FixAddPCurve`)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from ...algorithms.pcurves.exact import finite_stretch, piece_samples
from ...algorithms.pcurves.projection import project_curve
from ...errors import KernelError
from ...geometry import Curve, CurveOnSurface, Line
from ...inspection.checks.edge_ranges import check_record, range_fault
from ...inspection.vertex_gaps import vertex_point
from ...make.edges.curve_from_pcurve import space_curve
from ...precision import CONFUSION
from ...topology.kinds import FORWARD, REVERSED
from ...topology.location import IDENTITY
from ...topology.representations import CurveRepresentation
from ...topology.shapes import placed_curve, placed_surface
from ..outcome import Step
from .period_shift import Loose, place_in_wires, straight_pcurve
from .working_copy import Curves, FacePcurve, WorkingEdge, WorkingEdges, measured

LOST = 0.01
"""A pcurve still further off than this share of its edge's length is projected afresh."""


def complete(chosen: Sequence[WorkingEdge], edges: WorkingEdges) -> None:
    """What cannot be built stays missing, and keeps its finding."""
    faulty = [edge for edge in chosen if check_record(edge.record) or edge.lacking]
    # Edges with some geometry go first: those with none are drawn between their neighbours.
    for blank in False, True:
        loose = Loose()
        for edge in faulty:
            if blank != (edge.edge_data.reference is None):
                continue
            with suppress(KernelError):
                if blank:
                    _bridge(edge, edges)
                _one_curve(edge)
            _adopt(edge, _projected_anew(edge, edge.lacking), loose)
        place_in_wires(loose, edges)
    _measure(chosen)
    for edge in chosen:
        edge.start, edge.first_steps = edge.curves, tuple(edge.steps)


def _adopt(edge: WorkingEdge, curves: Curves, loose: Loose) -> None:
    for number, (old, new) in enumerate(zip(edge.curves.on_faces, curves.on_faces, strict=True)):
        if old is not new:
            loose.add((edge, number))
            edge.steps.add(Step.BUILT_PCURVE)
    edge.curves = curves


def _measure(edges: Sequence[WorkingEdge]) -> None:
    unknown = [edge for edge in edges if any(map(math.isnan, edge.curves.gaps))]
    for edge, curves in zip(unknown, measured([d.curves for d in unknown]), strict=True):
        edge.curves = curves


def _unmeasured(
    edge: WorkingEdge, curve: CurveRepresentation | None, on_faces: Sequence[FacePcurve]
) -> None:
    edge.curves = Curves(curve, tuple(on_faces), (math.nan,) * len(on_faces))


def _bridge(edge: WorkingEdge, edges: WorkingEdges) -> None:
    """An edge with no curve of any kind gets the straightest that joins its vertices."""
    on_faces = list(edge.curves.on_faces)
    ends = {end.orientation: np.array(vertex_point(end)) for end in edge.record.children}
    if FORWARD not in ends or REVERSED not in ends:
        return
    if edge.lacking:
        number = edge.lacking[0]
        if on_face := straight_pcurve(edge, number, edges):
            on_faces[number] = on_face
            _unmeasured(edge, None, on_faces)
            edge.steps.add(Step.JOINED_VERTICES)
    elif (length := math.dist(ends[FORWARD], ends[REVERSED])) > CONFUSION and not edge.degenerated:
        line = Line(ends[FORWARD], ends[REVERSED] - ends[FORWARD])
        _unmeasured(edge, CurveRepresentation(line, IDENTITY, 0.0, length), on_faces)
        edge.steps.add(Step.JOINED_VERTICES)


def _one_curve(edge: WorkingEdge) -> None:
    (curve, on_faces, _), record = edge.curves, edge.record
    if sum(type(item) is CurveRepresentation for item in record.representations) > 1:
        edge.steps.add(Step.DROPPED_CURVE)
    if curve is not None and edge.degenerated:
        if _is_a_point(placed_curve(curve.curve, curve.location), curve.first, curve.last, edge):
            curve = None
            edge.steps.add(Step.DROPPED_CURVE)
        else:
            edge.degenerated = False
    elif curve is not None:
        whole = curve.curve.untrimmed
        if curve.first < curve.last and not whole.period and range_fault(whole, *curve[2:]):
            curve = curve._replace(curve=space_curve(whole, *curve[2:], edge.tolerance))
            edge.steps.add(Step.BUILT_CURVE)
    elif not edge.degenerated and (on_face := _guide(edge)):
        path = CurveOnSurface(on_face.pcurve, placed_surface(on_face.surface, on_face.location))
        if _is_a_point(path, on_face.first, on_face.last, edge):
            edge.degenerated = True
        elif on_face.first < on_face.last:
            built = space_curve(path, on_face.first, on_face.last, edge.tolerance)
            curve = CurveRepresentation(built, IDENTITY, on_face.first, on_face.last)
            edge.steps.add(Step.BUILT_CURVE)
    if curve is not edge.curves.curve or edge.degenerated != record.degenerated:
        _unmeasured(edge, curve, on_faces)


def _guide(edge: WorkingEdge) -> Any:
    """The pcurve to build a 3D curve from: on one of the edge's faces, or else on any surface."""
    return next((one for one in edge.curves.on_faces if one.pcurve), edge.edge_data.reference)


def _is_a_point(path: Curve, first: float, last: float, edge: WorkingEdge) -> bool:
    ends: Any = edge.record.children
    if not ends or any(not end.is_same(ends[0]) for end in ends):
        return False
    points = path.value(piece_samples(*finite_stretch(first, last), path))
    reach = np.linalg.norm(points - vertex_point(ends[0]), axis=1).max()
    return bool(reach <= max(ends[0].record.tolerance / edge.scale, edge.tolerance))


def _projected_anew(edge: WorkingEdge, numbers: list[int]) -> Curves:
    """The curves with some pcurves projected afresh. They may lie in any period."""
    curves, curve = edge.curves, edge.curves.curve
    if curve is None or edge.degenerated:
        return curves
    for number in numbers:
        on_face = curves.on_faces[number]
        path = placed_curve(curve.curve, curve.location.relative_to(on_face.location))
        with suppress(KernelError):
            pcurve = project_curve(path, *curve[2:], on_face.surface, edge.tolerance)
            on_face = on_face._replace(pcurve=pcurve, first=curve.first, last=curve.last)
            curves = curves.with_pcurve(number, on_face)
    return curves


def replace_lost_pcurves(chosen: Sequence[WorkingEdge], edges: WorkingEdges) -> list[WorkingEdge]:
    """Project anew the pcurves too far off to serve as a guess. Returns the edges it helped."""
    tried = []
    for edge in chosen:
        (_, on_faces, gaps), far = (
            edge.curves,
            max(edge.tolerance, LOST * (edge.edge_data.length or 0)),
        )
        if edge.curves.gap > far and not edge.degenerated:
            lost = [
                number
                for number, on_face in enumerate(on_faces)
                if gaps[number] > far and on_face.pcurve
            ]
            tried.append((edge, _projected_anew(edge, lost)))
    helped, loose = [], Loose()
    for (edge, _), curves in zip(tried, measured([row[1] for row in tried]), strict=True):
        if 2 * curves.gap < edge.curves.gap:
            _adopt(edge, curves, loose)
            helped.append(edge)
    place_in_wires(loose, edges)
    _measure(helped)
    return helped
