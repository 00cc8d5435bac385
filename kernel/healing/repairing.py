"""The repair of a whole shape: its edges, and on request its topology."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from ..arrays import as_number
from ..bulk import collector_paused
from ..errors import KernelError, TopologyError, as_progress
from ..inspection.findings import Finding, Severity
from ..inspection.inspecting import Measured, measure
from ..inspection.report import Report
from ..inspection.thresholds import Thresholds, as_thresholds
from ..measure.shared_edges import store_regularity_in
from ..precision import CONFUSION
from ..topology import Edge, History, Shape, ShapeType, copy
from ..topology.shape import require_shape
from .edges.passes import RepairedEdges, is_settled, pad_edges, repair_edges, try_edges
from .edges.strategy import Limits
from .edges.tolerances import MARGIN
from .outcome import Change, Repair, Step, Withdrawal
from .topology.fixers import fixers
from .topology.fixes import Fixer, Scope, Work
from .topology.flattening import flattened, unplaced
from .topology.pipeline import NO_PCURVE, Pipeline
from .topology.reasons import reasons_for

TARGET = 1e-4
"""A tenth of a micrometre: below it, new geometry would cost more than it gains."""

BOUND_SHARE = 1e-3
"""The default bound on a raised tolerance, as a share of the part's size."""

MOST_PASSES = 4
"""Of topology and edges by turns. The second nearly always finds nothing to do."""

MOST_TRIALS = 12
"""A pass that took more and left errors is the last: another would try its hopeless faces again."""

_RANKS = {step: rank for rank, step in enumerate(Step)}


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
    with collector_paused(), np.errstate(all="ignore"):
        start = measure(shape, thresholds, lambda s: tell(0.15 * s))
        before = start.report
        numbers = (
            list(range(start.model.table.edge_count)) if edges is None else _numbers(before, edges)
        )
        default = max(BOUND_SHARE * before.size, least_bound)
        limits = Limits(target, default if bound is None else bound, start.model.table.edge_count)
        job = _Job(start, numbers if edges_first else [], limits, tell)
        chosen = None if edges is None else {f"Edge{number + 1}" for number in numbers}
        # An edge with no curve at a pole is a fault of its wire, so the topology is asked first.
        late = bool(asked) and is_settled(before, target, lambda f: _is_a_blank_pole(before, f))
        if not late:
            job.repair_edges(lambda s: tell(0.15 + (0.35 if asked else 0.7) * s))
        job.repair_topology(asked, chosen, bound or 0.0)
        if late and not job.changes and not is_settled(before, target):
            job.repair_edges(job.pulse)
            job.repair_topology(asked if job.state is not start else (), chosen, bound or 0.0)
        job.finish()
        tell(1.0)
        after = job.state.report
        ordered = [
            tuple(sorted(own, key=_RANKS.__getitem__)) if (own := job.steps.get(number)) else ()
            for number in range(start.model.table.edge_count)
        ]
        left = after.errors + [f for f in after.findings if f.severity is Severity.WARNING]
        reasons = reasons_for(left, job.work, limits.bound, edges is not None) if asked else {}
        record = job.withdrawn, job.history, job.changes, reasons
        return Repair(before, after, ordered, left, limits.bound, *record)


class _Job:
    """`state` is the shape so far. `steps` are by the numbers of the input's edges, of which those
    at `numbers` are repaired."""

    def __init__(
        self, start: Measured, numbers: list[int], limits: Limits, tell: Callable[[float], None]
    ) -> None:
        self._start, self._numbers, self._limits, self._tell = start, numbers, limits, tell
        self.state, self.history = start, History(start.report.shape, start.report.shape)
        self.steps: dict[int, set[Step]] = defaultdict(set)
        self.withdrawn: list[Withdrawal] = []
        self.changes: list[Change] = []
        self.work: Work | None = None

    def pulse(self, _: float) -> None:
        self._tell(0.7)

    def repair_edges(self, tell: Callable[[float], None]) -> None:
        done = repair_edges(self.state, self._numbers, self._limits, tell)
        self.withdrawn = done.withdrawn
        self._take(done)

    def repair_topology(
        self, asked: Sequence[Fixer], chosen: set[str] | None, given: float
    ) -> None:
        """Edges are repaired after the topology, and what that tightens may let more be sewn."""
        for count in range(MOST_PASSES):
            start = self.state
            if not any(fixer.applies(start.report) for fixer in asked):
                break
            if not count:
                start = self._measured(flattened(unplaced(start.report.shape)))
            scope = Scope(self._history_to(start), chosen, given)
            tools = self._measured, self._mend_edges
            pipeline = Pipeline(start, asked, self._limits.bound, scope, *tools)
            self.work = pipeline.work
            if not pipeline.changes:
                break
            self.changes += pipeline.changes
            self.state, self.history = pipeline.work.measured, pipeline.history
            self._edges_again()
            settled = pipeline.is_final and self.state is pipeline.work.measured
            if settled or (pipeline.trials > MOST_TRIALS and self.state.report.errors):
                break

    def finish(self) -> None:
        """Leaves a shape that shares no record with the input, in its place and inspected."""
        given, shape = self._start.report.shape, self.state.report.shape
        if self.state is self._start:
            self._take(RepairedEdges(self._measured(copy(given)), {}, []))
        elif self.changes and unplaced(given) is not given:
            self._take(RepairedEdges(self._measured(shape.moved(given.location)), {}, []))
        model = self.state.model
        numbers = list(range(model.table.edge_count)) if self.changes else self._numbers
        self._take(pad_edges(self.state, numbers, self._limits.bound, self.pulse))
        stored = model.record[store_regularity_in(model.table, numbers)]
        for number in () if self.changes else np.isin(model.record, stored).nonzero()[0].tolist():
            self.steps[number].add(Step.STORED_REGULARITY)

    def _take(self, done: RepairedEdges) -> None:
        """Of a shape that is numbered as `state` is."""
        self.state, self.history = done.measured, self._history_to(done.measured)
        for number, taken in done.steps.items():
            for old in self._origins(number):
                self.steps[old] |= taken

    def _origins(self, number: int) -> list[int]:
        """The numbers of the input's edges that an edge of `state` comes from."""
        if not self.history.renumbers:
            return [number]
        return [int(n.removeprefix("Edge")) - 1 for n in self.history.origins(f"Edge{number + 1}")]

    def _history_to(self, twin: Measured) -> History:
        shape = twin.report.shape
        same = shape is self.history.after
        return self.history if same else self.history.then(History(self.history.after, shape))

    def _measured(self, shape: Shape) -> Measured:
        return measure(shape, self._start.report.thresholds, self.pulse)

    def _mend_edges(self, before: Measured, numbers: list[int]) -> Measured:
        return try_edges(before, numbers, set(numbers), self._limits, self.pulse)[0]

    def _edges_again(self) -> None:
        """A last repair of the edges, which a second repair would otherwise make."""
        if not self._numbers or is_settled(self.state.report, self._limits.target):
            return
        again, asked = list(range(self.state.model.table.edge_count)), set(self._numbers)
        if len(asked) < self._start.model.table.edge_count:
            again = [number for number in again if asked.issuperset(self._origins(number))]
        self._take(repair_edges(self.state, again, self._limits, self.pulse))


def _is_a_blank_pole(report: Report, finding: Finding) -> bool:
    return finding.code == NO_PCURVE and report[finding.edge or ""].degenerated


def _length(value: float, name: str) -> float:
    length = as_number(value, name)
    if length < 0:
        raise KernelError(f"{name} is a length in mm, and cannot be {length:g}")
    return length


def _numbers(report: Report, edges: Iterable[str | Edge]) -> list[int]:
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
