"""What FreeCAD says of the object that holds a shape: the marks that its tree shows."""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy

from ...findings import Finding
from ...report import Report
from ...rules import ERROR, NOTE, rule

FEATURE_FAILED = rule(
    "feature-failed",
    ERROR,
    "Failed feature",
    'FreeCAD could not compute this feature, and says: "{detail}".',
    "Any shape that it shows is an old one. Edit the feature or what it is made from, "
    "and recompute.",
    unit="",
    subject="object",
)
NEEDS_RECOMPUTE = rule(
    "needs-recompute",
    NOTE,
    "Awaits a recompute",
    "This object has changed since it was last computed, so its shape may be an old one.",
    "Use Edit > Recompute in FreeCAD (Refresh in older releases), and inspect it again.",
    unit="",
    subject="object",
)


def check_object(failed: bool, touched: bool, message: str = "") -> list[Finding]:
    """From the states that FreeCAD calls Invalid and Touched, and the object's status text.

    A failed feature stays touched, which then tells nothing more.
    """
    if failed:
        reason = " ".join(message.split()).removesuffix(".")
        return [Finding(FEATURE_FAILED, None, detail=reason or "Error")]
    return [Finding(NEEDS_RECOMPUTE, None)] if touched else []


def with_findings(report: Report, findings: Iterable[Finding]) -> Report:
    """A copy of `report` that begins with these findings of its object.

    Objects may share a shape and its report, so `report` stays as it is.
    """
    added, result = list(findings), copy(report)
    result.others, result.findings = added + report.others, added + report.findings
    return result
