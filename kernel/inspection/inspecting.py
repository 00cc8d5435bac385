"""The inspection of a whole shape."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..bulk import collector_paused
from ..precision import CONFUSION
from ..topology.shape import Shape, require_shape
from . import checks
from .findings import Finding
from .readings import Readings
from .report import EdgeReport, Report
from .rules import RULES
from .survey import Survey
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
    return measure(shape, as_thresholds(thresholds), progress or (lambda _: None)).report


class Measured(NamedTuple):
    """A report with the measurements behind it, for those who go on to repair."""

    survey: Survey
    readings: Readings
    report: Report


def measure(shape: Shape, thresholds: Thresholds, tell: Callable[[float], None]) -> Measured:
    with collector_paused(), np.errstate(all="ignore"):
        survey = Survey(shape, lambda: tell(0.0))
        tell(0.2)
        readings = Readings(survey, lambda share: tell(0.2 + 0.6 * share))
        report = judge_all(survey, readings, thresholds, lambda share: tell(0.8 + 0.2 * share))
        return Measured(survey, readings, report)


def judge_all(
    survey: Survey, readings: Readings, thresholds: Thresholds, progress: Callable[[float], None]
) -> Report:
    """Hold the measurements against the tolerances that the records have now."""
    known: dict[str | None, list[Finding]] = defaultdict(list)
    for check in checks.WHOLE_SHAPE:
        progress(0.0)
        for finding in check(survey, readings, thresholds):
            known[finding.edge].append(finding)
    face_names = [f"Face{number + 1}" for number in range(len(survey.faces))]
    ranks = {code: rank for rank, code in enumerate(RULES)}
    edges = []
    for number, placed in enumerate(survey.edges):
        if not number % EDGES_BETWEEN_REPORTS:
            progress(number / len(survey.edges))
        report, facts = EdgeReport(number + 1, placed, survey.faces), placed.facts
        found = known.get(report.name) or []
        if facts.findings is None:
            facts.findings = checks.check_record(facts)
        for finding in facts.findings:
            found.append(finding._replace(edge=report.name))
        checks.check_on_faces(report, placed, survey.faces, face_names, readings.peaks, found)
        checks.check_vertices(report, placed, found)
        checks.check_size(report, placed, readings.size, thresholds, found)
        if len(found) > 1:
            found = sorted(dict.fromkeys(found), key=lambda finding: ranks[finding.code])
        report.findings = tuple(found)
        edges.append(report)
    progress(1.0)
    others = sorted(known[None], key=lambda finding: ranks[finding.code])
    return Report(
        survey.shape, edges, readings.size, thresholds, others, _largest_tolerance(survey)
    )


def _largest_tolerance(survey: Survey) -> float:
    vertices = (record for record, _ in survey.table.vertex_numbers)
    records: list[Any] = [*vertices, *survey.facts, *survey.contacts]
    return max(CONFUSION, *[record.tolerance for record in records]) if records else 0.0
