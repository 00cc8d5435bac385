"""The repair of a whole shape."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from ..arrays import as_number
from ..bulk import collector_paused
from ..errors import KernelError, TopologyError
from ..inspection.findings import Finding, Severity
from ..inspection.inspecting import inspect, judge_all
from ..inspection.readings import Readings
from ..inspection.report import Report
from ..inspection.survey import Survey
from ..inspection.thresholds import Thresholds, as_thresholds
from ..measure.shared_edges import store_regularity
from ..precision import CONFUSION
from ..topology.copying import copy
from ..topology.kinds import ShapeType
from ..topology.shape import Shape, require_shape
from ..topology.shapes import Edge
from .comparison import mended, worsened
from .mending import Pass
from .outcome import LOWERINGS, Repair, Step
from .withdrawing import Restraints

TARGET = 1e-4
"""A tenth of a micrometre: below it, new geometry would cost more than it gains."""

BOUND_SHARE = 1e-3
"""The default bound on a raised tolerance, as a share of the part's size."""

NEGLIGIBLE = 1e-5
"""A part with no finding to mend is left alone if only tolerances below this could fall."""

MOST_PASSES = 4

_OPENING = {
    Step.RAISED_TOLERANCE,
    Step.RAISED_VERTEX,
    Step.BUILT_CURVE,
    Step.BUILT_PCURVE,
    Step.JOINED_VERTICES,
}
"""Steps that may leave room for more, which a second repair would otherwise find."""


def repair(
    shape: Shape,
    edges: Iterable[str | Edge] | None = None,
    max_tolerance: float | None = None,
    target: float = TARGET,
    thresholds: Thresholds | None = None,
    progress: Callable[[float], None] | None = None,
) -> Repair:
    """A repaired copy of `shape`, and a record of each edge before and after.

    Surfaces, vertices' points, topology and the order of sub-shapes stay. `edges` picks edges by
    name or as shapes; placed copies of an edge are repaired with it. No tolerance is raised above
    `max_tolerance`, by default a thousandth of the part's size. An edge that is within its
    tolerance and within `target` mm of its faces keeps its curves. `thresholds` are for the two
    reports, and `progress` is as for `inspect`.

    The whole result is inspected. Changes that made anything worse are withdrawn, and the rest are
    tried again, down to a plain copy.
    """
    require_shape(shape)
    thresholds, tell = as_thresholds(thresholds), progress or (lambda _: None)
    target = max(_length(target, "target"), CONFUSION)
    bound = None if max_tolerance is None else _length(max_tolerance, "max_tolerance")
    with collector_paused(), np.errstate(all="ignore"):
        survey = Survey(shape, lambda: tell(0.0))
        readings = Readings(survey, lambda share: tell(0.15 * share))
        before = judge_all(survey, readings, thresholds, lambda _: tell(0.15))
        numbers = _numbers(before, edges)
        bound = BOUND_SHARE * before.size if bound is None else bound
        restraints, result = Restraints(survey.table), None
        while result is None and (free := [n for n in numbers if n not in restraints.frozen]):
            first = not restraints.kept
            told = tell if first else lambda _: tell(0.85)
            tried = _try(survey, free, restraints.kept, target, bound, thresholds, told)
            if worse := worsened(before, tried.report):
                restraints.withdraw(worse, tried.steps)
            else:
                result = tried
        if result is None or not _is_a_gain(before, result):
            result = _Try(inspect(copy(shape), thresholds, lambda _: tell(0.85)), {})
        after, steps = result.report, defaultdict(set, result.steps)
        chosen = [after.edges[number].edge for number in numbers]
        stored = {edge.record for edge in store_regularity(after.shape, edges=chosen)}
        for number, edge in enumerate(after.edges):
            if edge.edge.record in stored:
                steps[number].add(Step.STORED_REGULARITY)
        tell(1.0)
        ordered = [
            tuple([step for step in Step if step in own]) if (own := steps.get(number)) else ()
            for number in range(len(before.edges))
        ]
        return Repair(before, after, ordered, _left(after), bound, restraints.withdrawn)


class _Try(NamedTuple):
    report: Report
    steps: dict[int, set[Step]]


def _try(
    survey: Survey,
    numbers: list[int],
    kept: set[int],
    target: float,
    bound: float,
    thresholds: Thresholds,
    tell: Callable[[float], None],
) -> _Try:
    steps: dict[int, set[Step]] = defaultdict(set)
    for count in range(MOST_PASSES):
        start, width = (0.85, 0.0) if count else (0.15, 0.7)
        done = Pass(survey, numbers, kept, target, bound, lambda s: tell(start + width * s))  # noqa: B023
        survey = done.survey
        for number, taken in done.steps.items():
            steps[number] |= taken
        report = judge_all(survey, done.readings, thresholds, lambda _: tell(0.85))
        if all(_OPENING.isdisjoint(taken) for taken in done.steps.values()):
            break
    return _Try(report, steps)


def _is_a_gain(before: Report, tried: _Try) -> bool:
    """Whether there is more to it than tolerances that fell from next to nothing."""
    if not any(tried.steps.values()) or not all(own <= LOWERINGS for own in tried.steps.values()):
        return True  # With no step at all, the try is the input's copy already.
    old, new = before.shape, tried.report.shape
    pairs: Any = zip(
        (*old.vertices, *old.edges, *old.faces),
        (*new.vertices, *new.edges, *new.faces),
        strict=True,
    )
    fell = any(was.tolerance > max(now.tolerance, NEGLIGIBLE) for was, now in pairs)
    return fell or bool(mended(before, tried.report))


def _length(value: float, name: str) -> float:
    length = as_number(value, name)
    if length < 0:
        raise KernelError(f"{name} is a length in mm, and cannot be {length:g}")
    return length


def _numbers(report: Report, edges: Iterable[str | Edge] | None) -> list[int]:
    if edges is None:
        return list(range(len(report.edges)))
    if isinstance(edges, str | Shape):
        edges = [edges]
    if not isinstance(edges, Iterable):
        raise TopologyError(f'edges are a list such as ["Edge3"], not {edges!r}')
    return sorted(
        {
            report.shape.map(ShapeType.EDGE).index(edge)
            if isinstance(edge, Edge)
            else report[edge].number - 1
            for edge in edges
        }
    )


def _left(report: Report) -> list[Finding]:
    return report.errors + [f for f in report.findings if f.severity is Severity.WARNING]
