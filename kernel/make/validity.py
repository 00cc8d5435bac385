"""The inspection's own checks, as the reason why a builder refuses."""

from __future__ import annotations

from collections.abc import Container

import numpy as np

from ..errors import TopologyError
from ..inspection.checks import Check
from ..inspection.findings import Rule, Severity, each_finding
from ..inspection.indexed_model import IndexedModel
from ..inspection.measurements import Measurements
from ..inspection.thresholds import Thresholds
from ..topology import Shape


def require_valid(shape: Shape, check: Check, also: Container[Rule] = ()) -> None:
    """Raise for the first error that the check finds, or finding of one of the rules in `also`.

    The message names parts as the shape would.
    """
    with np.errstate(all="ignore"):
        model = IndexedModel(shape, lambda: None)
        for finding in each_finding(
            check(model, Measurements(model, lambda _: None), Thresholds())
        ):
            if finding.severity is Severity.ERROR or finding.rule in also:
                kind = shape.type.name.lower()
                raise TopologyError(
                    f"the {kind} would be invalid ({finding.code}): {finding.message}"
                )
