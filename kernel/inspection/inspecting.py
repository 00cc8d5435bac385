"""The inspection of a whole shape."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable

import numpy as np

from ..bulk import collector_paused
from ..topology.shape import Shape, require_shape
from .findings import Finding
from .judge import Judge
from .readings import Readings
from .report import Report
from .survey import Survey
from .thresholds import Thresholds, as_thresholds
from .wire_gaps import find_wire_gaps

EDGES_BETWEEN_REPORTS = 4096


def inspect(
    shape: Shape,
    thresholds: Thresholds | None = None,
    progress: Callable[[float], None] | None = None,
) -> Report:
    """Measure and judge every edge of `shape`. A defect never raises: it is a finding.

    `progress` is called with the share done, from 0 to 1, and may raise to cancel.
    """
    require_shape(shape)
    thresholds = as_thresholds(thresholds)
    tell = progress or (lambda _: None)
    with collector_paused(), np.errstate(all="ignore"):
        survey = Survey(shape, lambda: tell(0.0))
        tell(0.2)
        readings = Readings(survey, lambda share: tell(0.2 + 0.6 * share))
        return judge_all(survey, readings, thresholds, lambda share: tell(0.8 + 0.2 * share))


def judge_all(
    survey: Survey, readings: Readings, thresholds: Thresholds, progress: Callable[[float], None]
) -> Report:
    """Hold the measurements against the tolerances that the records have now."""
    known: dict[int, list[Finding]] = defaultdict(list)
    for number, finding in find_wire_gaps(survey, readings.uv, readings.speeds):
        known[number].append(finding)
    judge, edges = Judge(survey, readings, thresholds), []
    for number in range(len(survey.edges)):
        if not number % EDGES_BETWEEN_REPORTS:
            progress(number / len(survey.edges))
        edges.append(judge.report(number, known.get(number) or []))
    progress(1.0)
    return Report(survey.shape, edges, readings.size, thresholds)
