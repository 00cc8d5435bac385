"""The repair of a whole shape: its edges, and on request its topology."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..arrays import as_number
from ..bulk import collector_paused
from ..errors import KernelError, TopologyError, as_progress
from ..inspection.findings import Severity
from ..inspection.inspecting import Measured, measure
from ..inspection.report import Report
from ..inspection.thresholds import Thresholds, as_thresholds
from ..measure.shared_edges import store_regularity
from ..precision import CONFUSION
from ..topology import Edge, History, Shape, ShapeType, copy
from ..topology.shape import require_shape
from .edges.passes import RepairedEdges, is_settled, repair_edges, try_edges
from .edges.tolerances import MARGIN
from .outcome import Change, Repair, Step
from .topology.fixers import fixers
from .topology.fixes import Fixer, Scope, Work
from .topology.flattening import flattened, unplaced
from .topology.pipeline import Pipeline
from .topology.reasons import reasons_for

TARGET = 1e-4
"""A tenth of a micrometre: below it, new geometry would cost more than it gains."""

BOUND_SHARE = 1e-3
"""The default bound on a raised tolerance, as a share of the part's size."""

MOST_PASSES = 4
"""Of topology and edges by turns. The second nearly always finds nothing to do."""


def repair(
    shape: Shape,
    edges: Iterable[str | Edge] | None = None,
    max_tolerance: float | None = None,
    target: float = TARGET,
    thresholds: Thresholds | None = None,
    progress: Callable[[float], None] | None = None,
    *,
    topology: bool = False,
    sew: float | None = None,
    cap: bool = True,
    tidy: Iterable[str] = (),
) -> Repair:
    """A repaired copy of `shape`, and a record of each edge before and after.

    `edges` picks edges by name or as shapes; placed copies of an edge are repaired with it. No
    tolerance is raised above `max_tolerance`, by default a thousandth of the part's size. An edge
    that is within its tolerance and within `target` mm of its faces keeps its curves. `thresholds`
    are for the two reports, and `progress` is as for `inspect`.

    Surfaces, vertices' points, topology and the order of sub-shapes stay, unless `topology` or
    `tidy` is given; then `history` tells what became of each. `topology` mends wires, faces,
    shells and solids. It sews free edges that are within `sew` mm, and with `cap` closes flat holes
    in solids. `tidy` has any of the names in `TIDYING`.

    The whole result is inspected. Changes that made anything worse are withdrawn, and the rest are
    tried again, down to a plain copy.
    """
    asked = fixers(bool(topology), None if sew is None else _length(sew, "sew"), bool(cap), tidy)
    given = edges, max_tolerance, target, thresholds, progress
    return repair_with(asked, shape, *given, least_bound=MARGIN * (sew or 0.0))


def repair_with(
    asked: Sequence[Fixer],
    shape: Shape,
    edges: Iterable[str | Edge] | None = None,
    max_tolerance: float | None = None,
    target: float = TARGET,
    thresholds: Thresholds | None = None,
    progress: Callable[[float], None] | None = None,
    *,
    edges_first: bool = True,
    least_bound: float = 0.0,
) -> Repair:
    """`repair` with these fixers. Without `edges_first`, only edges they touch are repaired.

    The default bound is at least `least_bound`, so that it covers a sewing distance that was given.
    """
    require_shape(shape)
    thresholds, tell = as_thresholds(thresholds), as_progress(progress)
    target = max(_length(target, "target"), CONFUSION)
    bound = None if max_tolerance is None else _length(max_tolerance, "max_tolerance")
    share = 0.35 if asked else 0.7
    with collector_paused(), np.errstate(all="ignore"):
        start = measure(shape, thresholds, lambda s: tell(0.15 * s))
        before = start.report
        numbers = _numbers(before, edges)
        default = max(BOUND_SHARE * before.size, least_bound)
        settings = _Settings(target, default if bound is None else bound, thresholds, tell)
        first = numbers if edges_first else []
        if spared := bool(asked) and is_settled(before, target):
            done = RepairedEdges(start, {}, [])
        else:
            done = repair_edges(start, first, *settings[:2], lambda s: tell(0.15 + share * s))
        after, steps = done.measured.report, defaultdict(set, done.steps)
        history, changes, work = History(shape, after.shape), list[Change](), None
        chosen = None if edges is None else numbers
        state = None
        # Edges are repaired after the topology, and what that tightens may let more be sewn.
        for _ in range(MOST_PASSES):
            if not any(fixer.applies(after) for fixer in asked):
                break
            state = state or settings.measured(flattened(unplaced(after.shape)))
            pipeline = settings.pipeline(state, history, asked, chosen, bound)
            work = pipeline.work
            if not pipeline.changes:
                break
            changes += pipeline.changes
            state, later = settings.edges_again(work, pipeline.history, first)
            after = state.report
            history = pipeline.history.then(History(work.shape, after.shape))
            for number, taken in later.items():
                for name in history.origins(f"Edge{number + 1}"):
                    steps[before[name].number - 1] |= taken
        if changes:
            if unplaced(shape) is not shape:
                after = settings.measured(after.shape.moved(shape.location)).report
                history = history.then(History(history.after, after.shape))
        elif spared:
            after = settings.measured(copy(shape)).report
            history = History(shape, after.shape)
        regular = after.shape.edges if changes else [after.edges[number].edge for number in first]
        stored = {edge.record for edge in store_regularity(after.shape, edges=regular)}
        for number, edge in enumerate(() if changes else after.edges):
            if edge.edge.record in stored:
                steps[number].add(Step.STORED_REGULARITY)
        tell(1.0)
        ordered = [
            tuple([step for step in Step if step in own]) if (own := steps.get(number)) else ()
            for number in range(len(before.edges))
        ]
        left = after.errors + [f for f in after.findings if f.severity is Severity.WARNING]
        reasons = reasons_for(left, work, settings.bound, edges is not None) if asked else {}
        return Repair(
            before, after, ordered, left, settings.bound, done.withdrawn, history, changes, reasons
        )


class _Settings(NamedTuple):
    target: float
    bound: float
    thresholds: Thresholds
    tell: Callable[[float], None]

    def measured(self, shape: Shape) -> Measured:
        return measure(shape, self.thresholds, self._pulse)

    def pipeline(
        self,
        start: Measured,
        history: History,
        asked: Sequence[Fixer],
        chosen: list[int] | None,
        given: float | None,
    ) -> Pipeline:
        def mend_edges(before: Measured, numbers: list[int]) -> Measured:
            kept = set(numbers)
            return try_edges(before, numbers, kept, self.target, self.bound, self._pulse)[0]

        names = None if chosen is None else {f"Edge{number + 1}" for number in chosen}
        scope = Scope(history.then(History(history.after, start.report.shape)), names, given or 0.0)
        return Pipeline(start, asked, self.bound, scope, self.measured, mend_edges)

    def _pulse(self, _: float) -> None:
        self.tell(0.7)

    def edges_again(
        self, work: Work, history: History, numbers: list[int]
    ) -> tuple[Measured, dict[int, set[Step]]]:
        """A last repair of the edges, which a second repair would otherwise make."""
        if not numbers or is_settled(work.report, self.target):
            return work.measured, {}
        asked = {f"Edge{number + 1}" for number in numbers}
        again = [e.number - 1 for e in work.report if asked.issuperset(history.origins(e.name))]
        return repair_edges(work.measured, again, self.target, self.bound, self._pulse)[:2]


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
