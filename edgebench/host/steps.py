"""A feature as a step of a history, for Trace and Watch."""

from __future__ import annotations

from typing import Any

from .explaining import can_explain
from .repairing import RepairObject
from .tracing.blame import Step
from .tracing.history import alters_inputs, cuts_inputs, is_blend


def unmeasured(obj: Any, inputs: tuple[int, ...]) -> Step:
    """What the type of the feature tells."""
    is_repair = isinstance(getattr(obj, "Proxy", None), RepairObject)
    step = Step(obj.Label, inputs, None, "", alters_inputs(obj), repairs=is_repair)
    return step._replace(blend=is_blend(obj), cuts_inputs=cuts_inputs(obj), tried=can_explain(obj))
