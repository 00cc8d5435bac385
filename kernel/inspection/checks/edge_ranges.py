"""An edge's flags, curves and ranges: the rules of `BRepCheck_Edge` that need no measurement."""

from __future__ import annotations

from ...geometry.curves.conics import Line
from ...geometry.curves.curve import Curve
from ...geometry.surfaces.surface import Surface
from ...precision import PARAMETRIC_CONFUSION, is_infinite
from ...topology.representations import CurveRepresentation
from ..findings import Finding, Rule
from ..indexed_model import Coedge, EdgeData
from ..rules import ERROR, WARNING, rule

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


def check_record(edge_data: EdgeData) -> list[Finding]:
    """The findings of the edge by itself, with its name left empty."""
    record, reference, found = edge_data.record, edge_data.reference, []
    if record.same_parameter and not record.same_range:
        found.append(Finding(FLAGS_DISAGREE, ""))
    if edge_data.curve is None:
        if record.degenerated:
            return found
        found.append(Finding(NO_CURVE, ""))
    else:
        if record.degenerated:
            found.append(Finding(DEGENERATED_WITH_CURVE, ""))
        count = list(map(type, record.representations)).count(CurveRepresentation)
        if count > 1:
            found.append(Finding(SEVERAL_CURVES, "", count, 1))
    if reference is not None:
        first, last = reference.first, reference.last
        if last <= first:
            found.append(Finding(EMPTY_RANGE, "", first, last))
        elif fault := range_fault(reference[0], first, last, _CURVE_RULES):
            found.append(_unless_rounded(*fault, first, last))
    return found


def check_contact(coedge: Coedge, surface: Surface | None) -> tuple[Finding, ...]:
    """The findings of the edge's pcurve on one face, with their names left empty."""
    stored, edge_data, found = coedge.stored, coedge.edge_data, []
    reference = edge_data.reference
    if stored is None:
        # On a plane the 3D curve stands in, but a degenerated edge has none.
        pole = edge_data.record.degenerated and not edge_data.curve
        needed = surface and (pole or surface.untrimmed.kind != "plane")
        return (Finding(NO_PCURVE, ""),) if needed else ()
    if reference is None or edge_data.record.degenerated or stored is reference:
        return ()
    if edge_data.record.same_range:
        for own, wanted in ((stored.first, reference.first), (stored.last, reference.last)):
            if abs(own - wanted) > PARAMETRIC_CONFUSION:
                found.append(_unless_rounded(PCURVE_RANGE_DIFFERS, own, wanted, own, wanted))
        found = sorted(found, key=lambda finding: finding.rule is RANGE_ROUNDED)[:1]
    if fault := range_fault(stored.pcurve, stored.first, stored.last, _PCURVE_RULES):
        found.append(Finding(fault[0], "", *fault[1:]))
    return tuple(found)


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
    if type(curve) is Line:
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
