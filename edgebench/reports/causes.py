"""Ranking by harm, and findings grouped by their cause, for panels, terminal and HTML alike."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from kernel import EdgeReport, Finding, Report, Rule, Severity

from .edge_record import EdgeRecord


class Occurrence(NamedTuple):
    owner: int
    """The position of its report."""
    finding: Finding


class Cause(NamedTuple):
    rule: Rule
    occurrences: list[Occurrence]
    """The most harmful first."""
    subjects: int
    """How many distinct sub-shapes, or objects, have it."""


def harm(finding: Finding) -> float:
    """Its size, negated where smaller is worse, as for a tiny edge.

    A fault that has no length is infinite, unless it is only a flag or a range that Repair resets.
    """
    rule, value = finding.rule, finding.value
    if value is None or not rule.unit:
        return 0.0 if rule.repairable or rule.severity is Severity.NOTE else math.inf
    return -value if finding.limit is not None and value < finding.limit else value


def cause_order(finding: Finding) -> tuple[int, bool, float, bool]:
    """A key that sorts the worst first: by severity, then the object's own state, then harm."""
    rule = finding.rule
    size = harm(finding) if rule.unit != "degrees" else 0.0
    # An edge that strays takes its vertices along, by the same length to three digits.
    size, follows = float(f"{size:.3g}"), rule.subject == "vertex"
    return list(Severity).index(rule.severity), rule.subject != "object", -size, follows


def edge_harm(edge: EdgeReport | EdgeRecord) -> tuple[int, float, float, float]:
    """A key that sorts the worst last: severity, harm, deviation over tolerance, tolerance."""
    rank, ratio, tolerance = edge.badness
    if not edge.findings:
        return rank, 0.0, ratio, tolerance
    sizes = (harm(found) for found in edge.findings if found.severity is edge.severity)
    return rank, max(sizes), ratio, tolerance


def causes_of(reports: Sequence[Report]) -> list[Cause]:
    """One for each rule that has findings, the most harmful first."""
    groups: dict[Rule, list[Occurrence]] = {}
    for owner, report in enumerate(reports):
        for finding in report.findings:
            groups.setdefault(finding.rule, []).append(Occurrence(owner, finding))
    causes = [
        Cause(
            rule,
            sorted(found, key=lambda occurrence: -harm(occurrence.finding)),
            len({(owner, finding.subject or finding.detail) for owner, finding in found}),
        )
        for rule, found in groups.items()
    ]
    return sorted(causes, key=lambda cause: cause_order(cause.occurrences[0].finding))
