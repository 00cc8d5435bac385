"""The checks of wires and faces, in an order that reports a cause and not its echoes.

A wire that is open has no inside, so it is not asked which way it runs; one that lacks a pcurve is
not asked whether it closes on its surface.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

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


def check_borders(
    model: IndexedModel, measurements: Measurements, thresholds: Thresholds
) -> Iterator[Finding]:
    table, borders = model.table, measurements.borders
    coedges = table.coedges
    for wire, _ in table.loose_wires:
        yield from (fault.finding(table, wire, None) for fault in wire_faults(wire, False))
    for number, face in enumerate(table.faces):
        if face.record.surface is None:
            yield Finding(NO_SURFACE, None, face=f"Face{number + 1}")

    doubled = (coedges.twin >= 0) & (coedges.orientation == coedges.orientation[coedges.twin])
    count = len(coedges.wires)
    sound = np.bincount(coedges.wire, ~borders.usable, count) == 0
    suspects = ~borders.loops.simple | (np.bincount(coedges.wire, doubled, count) > 0)
    for position in np.flatnonzero(suspects).tolist():
        for fault in wire_faults(coedges.wires[position], True):
            sound[position] = False
            for number in table.copies[coedges.wire_face[position]]:
                placed = coedges.wires[position].moved(table.faces[number].location)
                yield fault.finding(table, placed, f"Face{number + 1}")

    found = [*redundant_wires(borders)]
    found += [each for each in check_crossings(borders) if sound[each.wire]]
    found += check_closure(borders, sound)
    for each in found:
        sound[each.wire] &= each.rule.severity is not Severity.ERROR
    failed = borders.cover.failed
    whole = (np.bincount(coedges.wire_face, ~sound, len(failed)) == 0) & ~failed
    found += check_nesting(borders, whole)
    for each in _without_echoes(model, borders, found):
        yield from each.findings(table)
    for position in np.flatnonzero(failed).tolist():
        for number in table.copies[position]:
            yield Finding(NOT_CHECKED, None, face=f"Face{number + 1}", detail=f"Face{number + 1}")


def _without_echoes(model: IndexedModel, borders: Borders, found: list[OnFace]) -> Iterator[OnFace]:
    """A face lacks one seam, however many rims show it. An edge with a faulty range, or a pcurve
    that strays, leaves a gap or a crossing too."""
    seamless = set()
    for each in found:
        face = borders.coedges.wire_face[each.wire]
        surface = borders.coedges.faces[face].surface
        if any(
            fault.rule.occt == "InvalidRange"
            for coedge in map(model.rows.__getitem__, borders.coedges.wire_rows(each.wire))
            for fault in (*check_record(coedge.edge_data), *check_contact(coedge, surface))
        ):
            continue
        if each.rule is MISSING_SEAM:
            if face in seamless:
                continue
            seamless.add(face)
        elif each.rule is WIRE_GAP_IN_UV:
            strays = [
                coedge.distance
                for coedge in (model.rows[each.row], model.rows[each.other_row])
                if (coedge.distance or 0.0)
                > max(coedge.edge_data.record.tolerance * HEADROOM, 1e-6)
            ]
            if strays and (each.value or 0.0) <= 2 * sum(strays):  # type: ignore[arg-type]
                continue
        yield each
