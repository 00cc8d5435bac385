"""OCCT's rules on an edge's flags and ranges: those that need no measurement."""

from __future__ import annotations

from ..geometry.conics import Line
from ..geometry.curve import Curve
from ..geometry.surface import Surface
from ..precision import PARAMETRIC_CONFUSION
from ..topology.representations import CurveRepresentation
from . import rules
from .findings import Finding, Rule
from .survey import Contact, EdgeFacts


def check_record(facts: EdgeFacts) -> list[Finding]:
    """The findings of the edge by itself, with its name left empty."""
    record, reference, found = facts.record, facts.reference, []
    if record.same_parameter and not record.same_range:
        found.append(Finding(rules.FLAGS_DISAGREE, ""))
    if facts.curve is None:
        if record.degenerated:
            return found
        found.append(Finding(rules.NO_CURVE, ""))
    else:
        if record.degenerated:
            found.append(Finding(rules.DEGENERATED_WITH_CURVE, ""))
        count = list(map(type, record.representations)).count(CurveRepresentation)
        if count > 1:
            found.append(Finding(rules.SEVERAL_CURVES, "", count, 1))
    if reference is not None:
        first, last = reference.first, reference.last
        if last <= first:
            found.append(Finding(rules.EMPTY_RANGE, "", first, last))
        elif fault := range_fault(reference[0], first, last, _CURVE_RULES):
            found.append(Finding(fault[0], "", *fault[1:]))
    return found


def check_contact(contact: Contact, surface: Surface | None) -> tuple[Finding, ...]:
    """The findings of the edge's pcurve on one face, with their names left empty."""
    stored, facts, found = contact.stored, contact.facts, []
    reference = facts.reference
    if stored is None:
        needed = surface and surface.untrimmed.kind != "plane"
        return (Finding(rules.NO_PCURVE, ""),) if needed else ()
    if reference is None or facts.record.degenerated or stored is reference:
        return ()
    if facts.record.same_range:
        for own, wanted in ((stored.first, reference.first), (stored.last, reference.last)):
            if abs(own - wanted) > PARAMETRIC_CONFUSION:
                found.append(Finding(rules.PCURVE_RANGE_DIFFERS, "", own, wanted))
                break
    if fault := range_fault(stored.pcurve, stored.first, stored.last, _PCURVE_RULES):
        found.append(Finding(fault[0], "", *fault[1:]))
    return tuple(found)


_CURVE_RULES = rules.RANGE_OUTSIDE_DOMAIN, rules.RANGE_EXCEEDS_PERIOD
_PCURVE_RULES = rules.PCURVE_OUTSIDE_DOMAIN, rules.PCURVE_EXCEEDS_PERIOD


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
    if first < start - PARAMETRIC_CONFUSION:
        return pair[0], first, start
    return (pair[0], last, end) if last > end + PARAMETRIC_CONFUSION else None
