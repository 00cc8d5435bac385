"""One pass of repair over a shape: geometry, then flags, then tolerances."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from ...inspection.borders import Crossing
from ...inspection.checks.wire_intersections import runs_straight, within_vertex
from ...inspection.indexed_model import IndexedModel
from ...inspection.measurements import Measurements
from ...precision import CONFUSION
from ...topology.copying import copy_records, counterpart
from ...topology.records import EdgeRecord
from ..outcome import Step
from .lowering_limits import border_needs
from .missing_curves import complete, replace_lost_pcurves
from .storing import drop_stale, store
from .strategy import narrow_gaps
from .tolerances import set_tolerances
from .working_copy import WorkingEdge, WorkingEdges

MOST_REVERTS = 4


class Pass:
    """Repairs the edges at the positions `numbers` of a measured model, in a copy of its shape.

    The edges at `kept`, and their vertices, get no lower tolerance.
    `model` and `measurements` are the result's. `steps` has a set for each edge that changed, by
    position.
    """

    def __init__(
        self,
        before: IndexedModel,
        numbers: list[int],
        kept: set[int],
        target: float,
        bound: float,
        progress: Callable[[float], None],
    ) -> None:
        self.before, self._bound = before, bound
        self._edges = edges = WorkingEdges(before)
        self._chosen = chosen = list(
            dict.fromkeys(edges[before.edges[number].edge_data.record] for number in numbers)
        )
        complete(chosen, edges)
        narrow_gaps(chosen, target, bound, lambda: progress(0.1))
        narrow_gaps(replace_lost_pcurves(chosen, edges), target, bound, lambda: progress(0.4))
        for edge in chosen:
            self._revert_if_unfit(edge)
        progress(0.5)
        self._build(lambda share: progress(0.5 + 0.45 * share))
        for _ in range(MOST_REVERTS):
            if not (blamed := self._blamed()):
                break
            for edge in blamed:
                _revert(edge)
            self._build(lambda _: progress(0.95))
        copies = self._copies
        renewed = {copies[edge.record] for edge in chosen if edge.curves is not edge.start}
        needs = border_needs(self.measurements.borders, renewed, self.measurements.size, bound)
        for number in kept:
            needs.keep(self.model.edges[number].edge_data.record)
        set_tolerances(self.model, {copies[edge.record] for edge in chosen}, needs, bound)
        self.steps = self._steps()

    def _build(self, progress: Callable[[float], None]) -> None:
        """Put the working edges into a new copy, and measure that."""
        self._copies: dict[Any, Any] = copy_records(self.before.shape)
        for edge in self._chosen:
            self._store(edge)
        self.model = IndexedModel(
            counterpart(self.before.shape, self._copies), lambda: progress(0.0)
        )
        self.measurements = Measurements(self.model, progress)

    def _revert_if_unfit(self, edge: WorkingEdge) -> None:
        """Without SameParameter, keep the old pcurves unless new ones fit at equal parameters."""
        if not edge.record.same_parameter and not self._holds(edge):
            _revert(edge)

    def _holds(self, edge: WorkingEdge) -> bool:
        return edge.curves.gap <= max(edge.tolerance, self._bound / edge.scale)

    def _blamed(self) -> set[WorkingEdge]:
        """The edges whose new curves may have caused a crossing, or could not be checked."""
        borders = self.measurements.borders
        edges = [self._edges[coedge.edge_data.record] for coedge in self.before.rows]
        unseen = borders.cover.failed[borders.coedges.face].nonzero()[0].tolist()
        blamed = {edges[row] for row in unseen if _was_sound(edges[row])}
        for crossing in borders.crossings:
            if not within_vertex(borders.coedges, crossing):
                pair = (edges[row] for row in crossing.rows)
                blamed.update(edge for edge in pair if self._may_revert(edge, crossing))
        return {edge for edge in blamed if edge.curves is not edge.start}

    def _may_revert(self, edge: WorkingEdge, crossing: Crossing) -> bool:
        """A sound edge goes back at once; a faulty one only if that costs less tolerance."""
        return _was_sound(edge) or (
            edge.start.gap * edge.scale <= self._bound < crossing.distance
            and not runs_straight(self.measurements.borders, crossing)
        )

    def _store(self, edge: WorkingEdge) -> None:
        old, new = edge.record, self._copies[edge.record]
        if edge.steps:
            store(edge, new)
        curve, on_faces, _ = edge.curves
        new.degenerated = edge.degenerated
        if curve is not None and not edge.degenerated and all(s.follows(curve) for s in on_faces):
            new.same_range = True
            new.same_parameter = old.same_parameter or self._holds(edge)
        elif edge.degenerated and not old.degenerated:
            new.same_range = new.same_parameter = True
        if _flags(old) != _flags(new):
            edge.steps.add(Step.SET_FLAGS)

    def _steps(self) -> dict[int, set[Step]]:
        copies, stale = self._copies, set()
        for edge in self._chosen:
            old, new = edge.record, copies[edge.record]
            if edge.steps - {Step.SET_FLAGS} or new.tolerance < old.tolerance:
                stale.add(new)
            edge.steps.update(_change(old, new, Step.RAISED_TOLERANCE, Step.LOWERED_TOLERANCE))
            for end in old.children:
                pair = end.record, copies[end.record]
                edge.steps.update(_change(*pair, Step.RAISED_VERTEX, Step.LOWERED_VERTEX))
            for face, _ in edge.uses:
                if copies[face].tolerance == max(new.tolerance, CONFUSION) < face.tolerance:
                    edge.steps.add(Step.LOWERED_FACE)
            if edge.steps:
                new.mark_modified()
        drop_stale(self.model, stale)
        steps: dict[int, set[Step]] = defaultdict(set)
        for number, placed in enumerate(self.before.edges):
            if taken := self._edges[placed.edge_data.record].steps:
                steps[number] = set(taken)
        return steps


def _was_sound(edge: WorkingEdge) -> bool:
    return edge.start.gap <= edge.tolerance


def _revert(edge: WorkingEdge) -> None:
    if edge.curves is not edge.start:
        edge.curves, edge.steps = edge.start, set(edge.first_steps)


def _flags(record: EdgeRecord) -> tuple[bool, bool, bool]:
    return record.same_parameter, record.same_range, record.degenerated


def _change(old: Any, new: Any, raised: Step, lowered: Step) -> list[Step]:
    if new.tolerance == old.tolerance:
        return []
    return [raised if new.tolerance > old.tolerance else lowered]
