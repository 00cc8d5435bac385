"""The inspection of a whole shape (`BRepCheck_Analyzer`)."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..bulk import collector_paused
from ..errors import as_progress
from ..precision import CONFUSION
from ..topology.shape import Shape, require_shape
from . import checks
from .findings import Found
from .indexed_model import IndexedModel
from .listing import Listing
from .measurements import Measurements
from .report import Report
from .thresholds import Thresholds, as_thresholds


def inspect(
    shape: Shape,
    thresholds: Thresholds | None = None,
    progress: Callable[[float], None] | None = None,
) -> Report:
    """Measure and check `shape` and all its sub-shapes. A defect never raises: it is a finding.

    `progress` is called with the share done, from 0 to 1, and may raise to cancel.
    """
    require_shape(shape)
    return measure(shape, as_thresholds(thresholds), as_progress(progress)).report


class Measured(NamedTuple):
    """A report with the measurements behind it, for those who go on to repair."""

    model: IndexedModel
    measurements: Measurements
    report: Report


def measure(shape: Shape, thresholds: Thresholds, tell: Callable[[float], None]) -> Measured:
    with collector_paused(), np.errstate(all="ignore"):
        model = IndexedModel(shape, lambda: tell(0.0))
        checks.parse_meshes(model)
        tell(0.2)
        measurements = Measurements(model, lambda share: tell(0.2 + 0.6 * share))
        report = check_all(model, measurements, thresholds, lambda share: tell(0.8 + 0.2 * share))
        return Measured(model, measurements, report)


def check_all(
    model: IndexedModel,
    measurements: Measurements,
    thresholds: Thresholds,
    progress: Callable[[float], None],
) -> Report:
    """Hold the measurements against the tolerances that the records have now."""
    found: list[Found] = []
    for number, check in enumerate(checks.CHECKS):
        progress(number / len(checks.CHECKS))
        found += check(model, measurements, thresholds)
    progress(1.0)
    listing = Listing(model, found)
    faces = [face.tolerance for face in model.table.coedges.faces]
    tolerances = np.concatenate([listing.tolerances, model.vertex_tolerances(), faces])
    largest = max(float(tolerances.max()), CONFUSION) if len(tolerances) else 0.0
    return Report(model.shape, listing, measurements.size, thresholds, largest_tolerance=largest)
