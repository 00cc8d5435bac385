"""The inspection of a whole shape (`BRepCheck_Analyzer`)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..bulk import collector_paused
from ..errors import as_progress
from ..precision import CONFUSION
from ..topology.shape import Shape, require_shape
from . import checks
from .findings import Finding
from .indexed_model import IndexedModel
from .measurements import Measurements
from .report import EdgeReport, Report
from .rules import RULES
from .thresholds import Thresholds, as_thresholds

EDGES_BETWEEN_REPORTS = 4096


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
    known: dict[str | None, list[Finding]] = defaultdict(list)
    for check in checks.WHOLE_SHAPE:
        progress(0.0)
        for finding in check(model, measurements, thresholds):
            known[finding.edge].append(finding)
    face_names = [f"Face{number + 1}" for number in range(len(model.faces))]
    ranks = {code: rank for rank, code in enumerate(RULES)}
    edges = []
    for number, placed in enumerate(model.edges):
        if not number % EDGES_BETWEEN_REPORTS:
            progress(number / len(model.edges))
        report, edge_data = EdgeReport(number + 1, placed, model.faces), placed.edge_data
        found = known.get(report.name) or []
        if edge_data.findings is None:
            edge_data.findings = checks.check_record(edge_data)
        for finding in edge_data.findings:
            found.append(finding._replace(edge=report.name))
        checks.check_on_faces(report, placed, model.faces, face_names, measurements.peaks, found)
        checks.check_vertices(report, placed, found)
        checks.check_size(report, placed, measurements.size, thresholds, found)
        if len(found) > 1:
            found = sorted(dict.fromkeys(found), key=lambda finding: ranks[finding.code])
        report.findings = tuple(found)
        edges.append(report)
    progress(1.0)
    others = sorted(known[None], key=lambda finding: ranks[finding.code])
    return Report(
        model.shape, edges, measurements.size, thresholds, others, _largest_tolerance(model)
    )


def _largest_tolerance(model: IndexedModel) -> float:
    vertices = (record for record, _ in model.table.vertex_numbers)
    records: list[Any] = [*vertices, *model.edge_data, *model.face_coedges]
    return max(CONFUSION, *[record.tolerance for record in records]) if records else 0.0
