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
from .storing import drop_stale, mark_modified, store
from .strategy import climb
from .tolerances import set_tolerances
from .working_copy import WorkingEdge, WorkingEdges

MOST_RETREATS = 4


class Pass:
    """Repairs the edges at the positions `numbers` of a measured survey, in a copy of its shape.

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
        self._drafts = drafts = WorkingEdges(before)
        self._chosen = chosen = list(
            dict.fromkeys(drafts[before.edges[number].edge_data.record] for number in numbers)
        )
        complete(chosen, drafts)
        climb(chosen, target, bound, lambda: progress(0.1))
        climb(replace_lost_pcurves(chosen, drafts), target, bound, lambda: progress(0.4))
        for draft in chosen:
            self._give_up_if_hopeless(draft)
        progress(0.5)
        self._build(lambda share: progress(0.5 + 0.45 * share))
        for _ in range(MOST_RETREATS):
            if not (blamed := self._blamed()):
                break
            for draft in blamed:
                _retreat(draft)
            self._build(lambda _: progress(0.95))
        copies = self._copies
        renewed = {copies[draft.record] for draft in chosen if draft.curves is not draft.start}
        needs = border_needs(self.measurements.borders, renewed, self.measurements.size, bound)
        for number in kept:
            needs.keep(self.model.edges[number].edge_data.record)
        set_tolerances(self.model, {copies[draft.record] for draft in chosen}, needs, bound)
        self.steps = self._steps()

    def _build(self, progress: Callable[[float], None]) -> None:
        """Put the drafts into a new copy, and measure that."""
        self._copies: dict[Any, Any] = copy_records(self.before.shape)
        for draft in self._chosen:
            self._store(draft)
        self.model = IndexedModel(
            counterpart(self.before.shape, self._copies), lambda: progress(0.0)
        )
        self.measurements = Measurements(self.model, progress)

    def _give_up_if_hopeless(self, draft: WorkingEdge) -> None:
        """Without SameParameter the old pcurves are judged more kindly than new ones would be."""
        if not draft.record.same_parameter and not self._holds(draft):
            _retreat(draft)

    def _holds(self, draft: WorkingEdge) -> bool:
        return draft.curves.gap <= max(draft.tolerance, self._bound / draft.scale)

    def _blamed(self) -> set[WorkingEdge]:
        """The edges whose new curves cross where the old need not have, or may do so unseen."""
        borders = self.measurements.borders
        drafts = [self._drafts[coedge.edge_data.record] for coedge in self.before.rows]
        unseen = borders.cover.failed[borders.coedges.face].nonzero()[0].tolist()
        blamed = {drafts[row] for row in unseen if _was_sound(drafts[row])}
        for crossing in borders.crossings:
            if not within_vertex(borders.coedges, crossing):
                pair = (drafts[row] for row in crossing.rows)
                blamed.update(draft for draft in pair if self._may_retreat(draft, crossing))
        return {draft for draft in blamed if draft.curves is not draft.start}

    def _may_retreat(self, draft: WorkingEdge, crossing: Crossing) -> bool:
        """A sound edge goes back at once; a faulty one only if that costs less tolerance."""
        return _was_sound(draft) or (
            draft.start.gap * draft.scale <= self._bound < crossing.distance
            and not runs_straight(self.measurements.borders.coedges, crossing)
        )

    def _store(self, draft: WorkingEdge) -> None:
        old, new = draft.record, self._copies[draft.record]
        if draft.steps:
            store(draft, new)
        curve, sides, _ = draft.curves
        new.degenerated = draft.degenerated
        if curve is not None and not draft.degenerated and all(s.follows(curve) for s in sides):
            new.same_range = True
            new.same_parameter = old.same_parameter or self._holds(draft)
        elif draft.degenerated and not old.degenerated:
            new.same_range = new.same_parameter = True
        if _flags(old) != _flags(new):
            draft.steps.add(Step.SET_FLAGS)

    def _steps(self) -> dict[int, set[Step]]:
        copies, stale = self._copies, set()
        for draft in self._chosen:
            old, new = draft.record, copies[draft.record]
            if draft.steps - {Step.SET_FLAGS} or new.tolerance < old.tolerance:
                stale.add(new)
            draft.steps.update(_change(old, new, Step.RAISED_TOLERANCE, Step.LOWERED_TOLERANCE))
            for end in old.children:
                pair = end.record, copies[end.record]
                draft.steps.update(_change(*pair, Step.RAISED_VERTEX, Step.LOWERED_VERTEX))
            for face, _ in draft.uses:
                if copies[face].tolerance == max(new.tolerance, CONFUSION) < face.tolerance:
                    draft.steps.add(Step.LOWERED_FACE)
            if draft.steps:
                mark_modified(new)
        drop_stale(self.model, stale)
        steps: dict[int, set[Step]] = defaultdict(set)
        for number, placed in enumerate(self.before.edges):
            if taken := self._drafts[placed.edge_data.record].steps:
                steps[number] = set(taken)
        return steps


def _was_sound(draft: WorkingEdge) -> bool:
    return draft.start.gap <= draft.tolerance


def _retreat(draft: WorkingEdge) -> None:
    if draft.curves is not draft.start:
        draft.curves, draft.steps = draft.start, set(draft.first_steps)


def _flags(record: EdgeRecord) -> tuple[bool, bool, bool]:
    return record.same_parameter, record.same_range, record.degenerated


def _change(old: Any, new: Any, raised: Step, lowered: Step) -> list[Step]:
    if new.tolerance == old.tolerance:
        return []
    return [raised if new.tolerance > old.tolerance else lowered]
