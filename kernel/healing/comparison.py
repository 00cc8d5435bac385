"""What got worse, and what better, between the reports on a shape before and after a change.

Findings are matched by rule and subject. Where the change renumbers sub-shapes, `rename` gives the
new name of each old one.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable

from ..inspection.checks.coverage import NOT_CHECKED
from ..inspection.checks.edge import UNMEASURED
from ..inspection.findings import Finding, Severity
from ..inspection.report import Report

UNCHECKED = frozenset([UNMEASURED.code, NOT_CHECKED.code])
"""The rules that say that a check could not be made. They may hide any error."""

NOISE = 1.01
"""A measurement must change by this factor to count: two searches never end on the same digits."""

Rename = Callable[[str], str | None]
_Groups = dict[tuple[str, str | None], list[Finding]]


def worsened(before: Report, after: Report, rename: Rename = str) -> list[Finding]:
    """The findings of `after` that are new errors, errors that grew, or checks no longer made."""
    old = _grouped(filter(_is_grave, before.findings), rename)
    worse = []
    for key, found in _grouped(filter(_is_grave, after.findings), str).items():
        known = old.get(key, [])
        if len(found) > len(known):
            places = {finding.edge and rename(finding.edge) for finding in known}
            worse += [finding for finding in found if finding.edge not in places] or found
        else:
            bound = NOISE * max(map(_excess, known))
            worse += [finding for finding in found if _excess(finding) > bound]
    return worse


def mended(before: Report, after: Report, rename: Rename = str) -> list[Finding]:
    """The findings of `before`, of any severity, whose subject is now free of their rule."""
    left = _grouped(after.findings, str)
    groups = _grouped(before.findings, rename)
    return [finding for key, found in groups.items() if key not in left for finding in found]


def _is_grave(finding: Finding) -> bool:
    return finding.severity is Severity.ERROR or finding.code in UNCHECKED


def _grouped(findings: Iterable[Finding], rename: Rename) -> _Groups:
    groups: _Groups = defaultdict(list)
    for finding in findings:
        subject = finding.subject or finding.face or finding.shell or finding.solid
        groups[finding.code, subject and rename(subject)].append(finding)
    return groups


def _excess(finding: Finding) -> float:
    """How far a length is beyond its limit; 0 for a finding that has no such measure."""
    if finding.rule.unit != "mm" or finding.value is None or finding.limit is None:
        return 0.0
    if finding.detail == "itself":  # An edge's loop is no worse for being far from its vertex.
        return 0.0
    return max(finding.value - finding.limit, 0.0)
