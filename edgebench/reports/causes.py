"""The findings of reports, grouped by their rule and ranked by harm. It needs no FreeCAD."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from kernel import Finding, Report, Rule, Severity


class Occurrence(NamedTuple):
    owner: int
    """The position of its report."""
    finding: Finding


class Cause(NamedTuple):
    rule: Rule
    occurrences: list[Occurrence]
    """The largest value first."""
    subjects: int
    """How many distinct sub-shapes, or objects, have it."""


def causes_of(reports: Sequence[Report]) -> list[Cause]:
    """Errors first. Within a severity: the object's state, the unmeasured, the largest length."""
    groups: dict[Rule, list[Occurrence]] = {}
    for owner, report in enumerate(reports):
        for finding in report.findings:
            groups.setdefault(finding.rule, []).append(Occurrence(owner, finding))
    causes = [
        Cause(
            rule,
            sorted(found, key=lambda occurrence: -(occurrence.finding.value or 0.0)),
            len({(owner, finding.subject or finding.detail) for owner, finding in found}),
        )
        for rule, found in groups.items()
    ]
    return sorted(causes, key=_rank)


def _rank(cause: Cause) -> tuple[int, bool, float, bool]:
    rule, largest = cause.rule, cause.occurrences[0].finding.value
    harm = largest if rule.unit == "mm" and largest is not None else float("inf")
    # An edge that strays takes its vertices along, by the same length to three digits.
    harm, echo = float(f"{harm:.3g}"), rule.subject == "vertex"
    return list(Severity).index(rule.severity), rule.subject != "object", -harm, echo
