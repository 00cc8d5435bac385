"""An explanation as JSON."""

from __future__ import annotations

from typing import Any

from .explanation import Cause, Explanation, Remedy


def explanation_record(explanation: Explanation) -> dict[str, Any]:
    """One entry of "operations"."""
    operation = explanation.operation
    return {
        "object": operation.object,
        "label": operation.label,
        "kind": operation.kind,
        **operation.record(),
        "works": explanation.works,
        "failure": explanation.failure or None,
        "differences": [difference._asdict() for difference in explanation.differences],
        "causes": [_cause(cause) for cause in explanation.causes],
        "remedies": [_remedy(remedy) for remedy in explanation.remedies],
        "warnings": explanation.warnings,
        "trials": explanation.trials,
    }


def _cause(cause: Cause) -> dict[str, Any]:
    names = "code", "subjects", "edges", "point", "limit", "confirmed", "message"
    return {name: getattr(cause, name) for name in names}


def _remedy(remedy: Remedy) -> dict[str, Any]:
    names = "code", "size", "edges", "left_out", "left_out_size", "moved", "message", "warnings"
    return {
        **{name: getattr(remedy, name) for name in names},
        "preparations": [preparation.record() for preparation in remedy.preparations],
        "steps": [step.record() for step in remedy.steps],
        "finish": remedy.finish and remedy.finish.record(),
    }
