"""Runs the inspection's checks on a new shape, so that a builder can refuse an invalid one."""

from __future__ import annotations

import numpy as np

from ..errors import TopologyError
from ..inspection.checks import Check
from ..inspection.findings import Severity
from ..inspection.indexed_model import IndexedModel
from ..inspection.measurements import Measurements
from ..inspection.thresholds import Thresholds
from ..topology.shape import Shape


def require_valid(shape: Shape, *checks: Check) -> None:
    """Raise for the first error that the checks find. It names parts as the shape would."""
    with np.errstate(all="ignore"):
        model = IndexedModel(shape, lambda: None)
        measurements = Measurements(model, lambda _: None)
        for check in checks:
            for finding in check(model, measurements, Thresholds()):
                if finding.severity is Severity.ERROR:
                    kind = shape.type.name.lower()
                    raise TopologyError(
                        f"the {kind} would be invalid ({finding.code}): {finding.message}"
                    )
