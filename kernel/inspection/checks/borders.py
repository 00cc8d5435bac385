"""The checks of wires and faces, in an order that reports a cause and not its echoes.

A wire that is open has no inside, so it is not asked which way it runs; one that lacks a pcurve is
not asked whether it closes on its surface.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

import numpy as np

from ...arrays import truths
from ..borders import Borders
from ..findings import Finding, Severity
from ..indexed_model import IndexedModel
from ..measurements import Measurements
from ..thresholds import HEADROOM, Thresholds
from .coverage import NOT_CHECKED
from .edge_ranges import check_contact, check_record
from .face import NO_SURFACE, check_nesting, redundant_wires
from .on_face import OnFace
from .wire_closure import wire_faults
from .wire_closure_in_uv import MISSING_SEAM, WIRE_GAP_IN_UV, check_closure
from .wire_intersections import check_crossings


def check_borders(model: IndexedModel, measurements: Measurements, _: Thresholds) -> list[Finding]:
    """The findings are also left in `measurements`, for `border_errors`."""
    measurements.border_findings = list(_findings(model, measurements.borders))
    return measurements.border_findings


def border_errors(model: IndexedModel, measurements: Measurements) -> list[Finding]:
    """The errors that `check_borders` found last, which explain the faults of other checks."""
    found = measurements.border_findings
    if found is None:
        found = check_borders(model, measurements, Thresholds())
    return [finding for finding in found if finding.severity is Severity.ERROR]


def _findings(model: IndexedModel, borders: Borders) -> Iterator[Finding]:
    table, coedges = model.table, model.table.coedges
    for wire, _ in table.loose_wires:
        yield from (fault.finding(table, wire, None) for fault in wire_faults(wire, False))
    bare = truths([face.surface is None for face in coedges.faces])
    for number in bare[table.face_position].nonzero()[0].tolist():
        yield Finding(NO_SURFACE, None, face=f"Face{number + 1}")

    doubled = (coedges.twin >= 0) & (coedges.orientation == coedges.orientation[coedges.twin])
    count = len(coedges.wires)
    sound = np.bincount(coedges.wire, ~borders.usable, count) == 0
    suspects = ~borders.loops.simple | (np.bincount(coedges.wire, doubled, count) > 0)
    for position in suspects.nonzero()[0].tolist():
        for fault in wire_faults(coedges.wires[position], True):
            sound[position] = False
            for number in table.copies[coedges.wire_face[position]]:
                placed = coedges.wires[position].moved(table.faces[number].location)
                yield fault.finding(table, placed, f"Face{number + 1}")

    found = [*redundant_wires(borders)]
    found += [each for each in check_crossings(borders) if sound[each.wire]]
    found += check_closure(borders, sound, table)
    for each in found:
        sound[each.wire] &= each.rule.severity is not Severity.ERROR
    failed = borders.cover.failed
    whole = (np.bincount(coedges.wire_face, ~sound, len(failed)) == 0) & ~failed
    found += check_nesting(borders, whole)
    for each in _without_echoes(model, borders, found):
        yield from each.findings(table)
    for position in failed.nonzero()[0].tolist():
        for number in table.copies[position]:
            yield Finding(NOT_CHECKED, None, face=f"Face{number + 1}", detail=f"Face{number + 1}")


def _without_echoes(model: IndexedModel, borders: Borders, found: list[OnFace]) -> Iterator[OnFace]:
    """A face lacks one seam, however many rims show it. An edge with a faulty range, or a pcurve
    that strays, leaves a gap or a crossing too."""
    coedges, seamless = borders.coedges, set()

    @cache
    def has_faulty_range(wire: int) -> bool:
        surface = coedges.faces[coedges.wire_face[wire]].surface
        for coedge in map(model.coedge, coedges.wire_rows(wire)):
            record, reference = coedge.edge_data.record, coedge.edge_data.reference
            faults = (
                *check_record(record),
                *check_contact(record, reference, coedge.stored, surface),
            )
            if any(fault.rule.occt == "InvalidRange" for fault in faults):
                return True
        return False

    for each in found:
        face = coedges.wire_face[each.wire]
        if has_faulty_range(each.wire):
            continue
        if each.rule is MISSING_SEAM:
            if face in seamless:
                continue
            seamless.add(face)
        elif each.rule is WIRE_GAP_IN_UV:
            strays = [
                coedge.distance
                for coedge in (model.coedge(each.row), model.coedge(each.other_row))
                if (coedge.distance or 0.0)
                > max(coedge.edge_data.record.tolerance * HEADROOM, 1e-6)
            ]
            if strays and (each.value or 0.0) <= 2 * sum(strays):  # type: ignore[arg-type]
                continue
        yield each
