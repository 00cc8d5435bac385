"""Why each finding was left, in a sentence."""

from __future__ import annotations

from ...inspection.findings import Finding, Severity
from .fixes import Work

OVER_THE_BOUND = "No new curve closes the gap, and a tolerance to cover it would be over the limit."
NOTHING_WORKED = "None of the steps for it gave a result that an inspection bore out."
NOT_CHOSEN = "It is not at the chosen edges, or no step mended it."
NO_STEP = "Repair has no step for this."


def reasons_for(
    left: list[Finding], work: Work | None, bound: float, narrowed: bool
) -> dict[Finding, str]:
    """Every error gets one, and a warning where a fixer gave one. `work` is the result, if any."""
    found = {}
    for finding in left:
        if reason := work and work.reason(finding):
            found[finding] = reason
        elif finding.severity is Severity.ERROR:
            found[finding] = _in_general(finding, bound, narrowed)
    return found


def _in_general(finding: Finding, bound: float, narrowed: bool) -> str:
    rule = finding.rule
    if not (rule.repairable or rule.option):
        return NO_STEP
    if narrowed:
        return NOT_CHOSEN
    is_a_gap = rule.repairable and rule.unit == "mm" and finding.limit is not None
    return OVER_THE_BOUND if is_a_gap and (finding.value or 0.0) > bound else NOTHING_WORKED
