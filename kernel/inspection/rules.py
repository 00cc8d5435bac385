"""The register of rules. Each is defined beside its check, in `checks`."""

from __future__ import annotations

from .findings import Rule, Severity

ERROR, WARNING, NOTE = Severity

RULES: dict[str, Rule] = {}
"""By code. Errors come first."""


def rule(
    code: str,
    severity: Severity,
    title: str,
    message: str,
    advice: str,
    *,
    unit: str = "mm",
    repairable: bool = False,
    subject: str = "edge",
    occt: str = "",
    option: str = "",
) -> Rule:
    """Define a rule, and enter it in `RULES` after the others of its severity."""
    RULES[code] = Rule(
        code, severity, title, message, advice, unit, repairable, subject, occt, option
    )
    ranks = tuple(Severity)
    for later in [r for r in RULES.values() if ranks.index(r.severity) > ranks.index(severity)]:
        RULES[later.code] = RULES.pop(later.code)
    return RULES[code]
