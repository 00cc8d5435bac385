"""An edge's flags, curves and ranges: the rules of `BRepCheck_Edge` that need no measurement."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...arrays import is_run_start, truths
from ...deviation.edge_curves import Representation
from ...geometry.curves.conics import Circle, Line
from ...geometry.curves.curve import Curve
from ...geometry.surfaces.surface import Surface
from ...precision import PARAMETRIC_CONFUSION, TAU, is_infinite
from ...topology.records import EdgeRecord
from ...topology.representations import CurveRepresentation, PcurveRepresentation
from ..findings import Finding, Rule
from ..indexed_model import IndexedModel
from ..measurements import Measurements
from ..rules import ERROR, WARNING, rule
from ..thresholds import Thresholds

WRITTEN = 5e-15
"""The share of a range's end that BREP text may lose: it has 15 digits there, and 17 in knots."""

NO_CURVE = rule(
    "no-3d-curve",
    ERROR,
    "No 3D curve",
    "{edge} has no 3D curve, and is not marked as degenerated.",
    "Repair can build the curve from a pcurve.",
    repairable=True,
    occt="No3DCurve",
)
SEVERAL_CURVES = rule(
    "several-3d-curves",
    ERROR,
    "Several 3D curves",
    "{edge} has {value} 3D curves; an edge has one.",
    "Repair can keep the last, which is the one that FreeCAD reads.",
    unit="",
    repairable=True,
    occt="Multiple3DCurve",
)
DEGENERATED_WITH_CURVE = rule(
    "degenerated-with-3d-curve",
    ERROR,
    "Degenerated, with a 3D curve",
    "{edge} is marked as degenerated, but has a 3D curve.",
    "Repair can drop the curve if it is a point, or else clear the flag.",
    repairable=True,
    occt="InvalidDegeneratedFlag",
)
EMPTY_RANGE = rule(
    "empty-range",
    ERROR,
    "Empty range",
    "{edge} runs from parameter {value} to {limit}; the last must be above the first.",
    "Make the edge again, or remove it from its wire.",
    unit="",
    occt="InvalidRange",
    option="topology",
)
RANGE_OUTSIDE_DOMAIN = rule(
    "range-outside-domain",
    ERROR,
    "Range outside the curve",
    "{edge} reaches parameter {value}, but its curve ends at {limit}.",
    "Repair can fit a curve that covers the range.",
    unit="",
    repairable=True,
    occt="InvalidRange",
)
RANGE_EXCEEDS_PERIOD = rule(
    "range-exceeds-period",
    ERROR,
    "Range above one turn",
    "{edge} spans {value} in parameter, more than its curve's period of {limit}.",
    "Make the edge again with at most one turn, or split it in two.",
    unit="",
    occt="InvalidRange",
)
FLAGS_DISAGREE = rule(
    "same-parameter-without-same-range",
    ERROR,
    "SameParameter without SameRange",
    "{edge} has SameParameter set, but not SameRange, which it needs.",
    "Repair can bring the pcurves to the 3D curve's range, and set the flags to the truth.",
    repairable=True,
    occt="InvalidSameParameterFlag",
)
PCURVE_RANGE_DIFFERS = rule(
    "pcurve-range-differs",
    ERROR,
    "Pcurve of another range",
    "{edge} has SameRange set, but its pcurve on {face} has an end at parameter {value} "
    "where the edge has it at {limit}.",
    "Repair can bring the pcurve to the 3D curve's range.",
    unit="",
    repairable=True,
    occt="InvalidSameRangeFlag",
)
PCURVE_OUTSIDE_DOMAIN = rule(
    "pcurve-range-outside-domain",
    ERROR,
    "Range outside the pcurve",
    "{edge} reaches parameter {value} on {face}, but its pcurve there ends at {limit}.",
    "Repair can rebuild the pcurve.",
    unit="",
    repairable=True,
    occt="InvalidRange",
)
PCURVE_EXCEEDS_PERIOD = rule(
    "pcurve-range-exceeds-period",
    ERROR,
    "Pcurve above one turn",
    "{edge} spans {value} in parameter on {face}, more than its pcurve's period of {limit}.",
    "Repair can rebuild the pcurve.",
    unit="",
    repairable=True,
    occt="InvalidRange",
)
RANGE_ROUNDED = rule(
    "range-rounded",
    WARNING,
    "Range rounded in BREP",
    "{edge} has parameters so large that the 15 digits of a BREP file put its range {value} off. "
    "Check Geometry rejects it once it has been saved and read again.",
    "Repair can fit a curve that covers the range. Split a periodic edge in two instead.",
    unit="",
    repairable=True,
    occt="InvalidRange",
)
NO_PCURVE = rule(
    "no-pcurve",
    ERROR,
    "No pcurve",
    "{edge} has no pcurve on {face}, so the face does not know where it ends.",
    "Repair can project the 3D curve onto the face.",
    repairable=True,
    occt="NoCurveOnSurface",
)


def check_ranges(model: IndexedModel, _: Measurements, __: Thresholds) -> Iterator[Finding]:
    """`check_record` for each edge, and `check_contact` for its first use in each face."""
    table, coedges = model.table, model.table.coedges
    of_records = [check_record(record) for record in model.records]
    if any(of_records):
        for number, position in enumerate(model.record.tolist(), 1):
            yield from (finding._replace(edge=f"Edge{number}") for finding in of_records[position])
    surfaces = [face.surface for face in coedges.faces]
    of_rows = list(
        map(
            check_contact,
            coedges.columns.records(),
            map(model.references.__getitem__, coedges.columns.record.tolist()),
            coedges.stored,
            map(surfaces.__getitem__, coedges.face.tolist()),
        )
    )
    if any(of_rows):
        faces, rows, edges = uses = table.placed[:, model.uses[0]]
        first = is_run_start(faces) | is_run_start(edges)
        for face, row, edge in uses[:, first & truths(list(map(bool, of_rows)))[rows]].T.tolist():
            names = {"edge": f"Edge{edge + 1}", "face": f"Face{face + 1}"}
            yield from (finding._replace(**names) for finding in of_rows[row])


def check_record(record: EdgeRecord) -> list[Finding]:
    """The findings of the edge by itself, with its name left empty."""
    reference: Any
    found, count = [], 0
    for item in record.representations:
        if type(item) is CurveRepresentation:
            reference, count = item, count + 1
    if record.same_parameter and not record.same_range:
        found.append(Finding(FLAGS_DISAGREE, ""))
    if not count:
        if record.degenerated:
            return found
        found.append(Finding(NO_CURVE, ""))
        reference = record.find_reference()
    elif record.degenerated:
        found.append(Finding(DEGENERATED_WITH_CURVE, ""))
    if count > 1:
        found.append(Finding(SEVERAL_CURVES, "", count, 1))
    if reference is not None:
        first, last = reference.first, reference.last
        if last <= first:
            found.append(Finding(EMPTY_RANGE, "", first, last))
        elif fault := range_fault(reference[0], first, last, _CURVE_RULES):
            found.append(_unless_rounded(*fault, first, last))
    return found


def check_contact(
    record: EdgeRecord,
    reference: Representation | None,
    stored: PcurveRepresentation | None,
    surface: Surface | None,
) -> tuple[Finding, ...]:
    """The findings of the edge's pcurve on one face, with their names left empty."""
    if stored is None:
        # On a plane the 3D curve stands in, but a degenerated edge has none.
        pole = record.degenerated and type(reference) is not CurveRepresentation
        needed = surface and (pole or surface.untrimmed.kind != "plane")
        return (Finding(NO_PCURVE, ""),) if needed else ()
    if reference is None or record.degenerated or stored is reference:
        return ()
    found: tuple[Finding, ...] = ()
    first, last = stored.first, stored.last
    if record.same_range and (first != reference.first or last != reference.last):
        differing = [
            _unless_rounded(PCURVE_RANGE_DIFFERS, own, wanted, own, wanted)
            for own, wanted in ((first, reference.first), (last, reference.last))
            if abs(own - wanted) > PARAMETRIC_CONFUSION
        ]
        found = tuple(sorted(differing, key=lambda finding: finding.rule is RANGE_ROUNDED)[:1])
    if fault := range_fault(stored.pcurve, first, last, _PCURVE_RULES):
        return *found, Finding(fault[0], "", *fault[1:])
    return found


def _unless_rounded(fault: Rule, value: float, limit: float, one: float, other: float) -> Finding:
    """The error, or a warning if writing the parameters `one` and `other` explains it.

    A shape from FreeCAD comes as BREP text too, and is then sound where it came from.
    """
    miss = abs(value - limit)
    size = abs(value) if fault is RANGE_OUTSIDE_DOMAIN else abs(one) + abs(other)
    if miss <= PARAMETRIC_CONFUSION + WRITTEN * size and not is_infinite(size):
        return Finding(RANGE_ROUNDED, "", miss, PARAMETRIC_CONFUSION)
    return Finding(fault, "", value, limit)


_CURVE_RULES = RANGE_OUTSIDE_DOMAIN, RANGE_EXCEEDS_PERIOD
_PCURVE_RULES = PCURVE_OUTSIDE_DOMAIN, PCURVE_EXCEEDS_PERIOD


def range_fault(
    curve: Curve, first: float, last: float, pair: tuple[Rule, Rule] = _CURVE_RULES
) -> tuple[Rule, float, float] | None:
    """(rule, value, limit) if the range leaves the curve's domain or period, trimming aside."""
    if type(curve) is Line or (type(curve) is Circle and last - first <= TAU):
        return None
    whole = curve.untrimmed
    period = whole.period
    if period is not None:
        too_long = last - first > period + PARAMETRIC_CONFUSION
        return (pair[1], last - first, period) if too_long else None
    start, end = whole.domain
    before, beyond = first < start - PARAMETRIC_CONFUSION, last > end + PARAMETRIC_CONFUSION
    if before and start - first >= last - end:
        return pair[0], first, start
    return (pair[0], last, end) if before or beyond else None
