"""One pass of repair over a shape: geometry, then flags, then tolerances."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from ..inspection.borders import Crossing
from ..inspection.checks.crossings import runs_straight, within_vertex
from ..inspection.readings import Readings
from ..inspection.survey import Survey
from ..precision import CONFUSION
from ..topology.copying import copy_records, counterpart
from ..topology.records import EdgeRecord
from .completing import complete, replace_lost_pcurves
from .drafts import Draft, Drafts
from .excuses import border_needs
from .ladder import climb
from .outcome import Step
from .storing import drop_stale, mark_modified, store
from .tolerances import set_tolerances

MOST_RETREATS = 4


class Pass:
    """Repairs the edges at the positions `numbers` of a measured survey, in a copy of its shape.

    The edges at `kept`, and their vertices, get no lower tolerance.
    `survey` and `readings` are the result's. `steps` has a set for each edge that changed, by
    position.
    """

    def __init__(
        self,
        before: Survey,
        numbers: list[int],
        kept: set[int],
        target: float,
        bound: float,
        progress: Callable[[float], None],
    ) -> None:
        self.before, self._bound = before, bound
        self._drafts = drafts = Drafts(before)
        self._chosen = chosen = list(
            dict.fromkeys(drafts[before.edges[number].facts.record] for number in numbers)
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
        needs = border_needs(self.readings.borders, renewed, self.readings.size, bound)
        for number in kept:
            needs.keep(self.survey.edges[number].facts.record)
        set_tolerances(self.survey, {copies[draft.record] for draft in chosen}, needs, bound)
        self.steps = self._steps()

    def _build(self, progress: Callable[[float], None]) -> None:
        """Put the drafts into a new copy, and measure that."""
        self._copies: dict[Any, Any] = copy_records(self.before.shape)
        for draft in self._chosen:
            self._store(draft)
        self.survey = Survey(counterpart(self.before.shape, self._copies), lambda: progress(0.0))
        self.readings = Readings(self.survey, progress)

    def _give_up_if_hopeless(self, draft: Draft) -> None:
        """Without SameParameter the old pcurves are judged more kindly than new ones would be."""
        if not draft.record.same_parameter and not self._holds(draft):
            _retreat(draft)

    def _holds(self, draft: Draft) -> bool:
        return draft.curves.gap <= max(draft.tolerance, self._bound / draft.scale)

    def _blamed(self) -> set[Draft]:
        """The edges whose new curves cross where the old need not have, or may do so unseen."""
        borders = self.readings.borders
        drafts = [self._drafts[contact.facts.record] for contact in self.before.rows]
        unseen = borders.cover.failed[borders.coedges.face].nonzero()[0].tolist()
        blamed = {drafts[row] for row in unseen if _was_sound(drafts[row])}
        for crossing in borders.crossings:
            if not within_vertex(borders.coedges, crossing):
                pair = (drafts[row] for row in crossing.rows)
                blamed.update(draft for draft in pair if self._may_retreat(draft, crossing))
        return {draft for draft in blamed if draft.curves is not draft.start}

    def _may_retreat(self, draft: Draft, crossing: Crossing) -> bool:
        """A sound edge goes back at once; a faulty one only if that costs less tolerance."""
        return _was_sound(draft) or (
            draft.start.gap * draft.scale <= self._bound < crossing.distance
            and not runs_straight(self.readings.borders.coedges, crossing)
        )

    def _store(self, draft: Draft) -> None:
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
        drop_stale(self.survey, stale)
        steps: dict[int, set[Step]] = defaultdict(set)
        for number, placed in enumerate(self.before.edges):
            if taken := self._drafts[placed.facts.record].steps:
                steps[number] = set(taken)
        return steps


def _was_sound(draft: Draft) -> bool:
    return draft.start.gap <= draft.tolerance


def _retreat(draft: Draft) -> None:
    if draft.curves is not draft.start:
        draft.curves, draft.steps = draft.start, set(draft.first_steps)


def _flags(record: EdgeRecord) -> tuple[bool, bool, bool]:
    return record.same_parameter, record.same_range, record.degenerated


def _change(old: Any, new: Any, raised: Step, lowered: Step) -> list[Step]:
    if new.tolerance == old.tolerance:
        return []
    return [raised if new.tolerance > old.tolerance else lowered]
