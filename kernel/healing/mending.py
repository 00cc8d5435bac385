"""One pass of repair over a shape: geometry, then flags, then tolerances."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable
from typing import Any

from ..inspection.readings import Readings
from ..inspection.survey import Survey
from ..precision import CONFUSION
from ..topology.copying import copy_records, counterpart
from ..topology.records import EdgeRecord
from .completing import complete, replace_lost_pcurves
from .drafts import Draft, Drafts
from .ladder import climb
from .outcome import Step
from .storing import drop_stale, mark_modified, store
from .tolerances import Needs, set_tolerances
from .wire_crossings import Crossing, wire_crossings

VERTEX_GRACE = 1.1
"""OCCT excuses a crossing this far beyond a vertex's tolerance."""

MOST_RETREATS = 4


class Pass:
    """Repairs the edges at the positions `numbers` of a measured survey, in a copy of its shape.

    The edges at `kept`, and their vertices, get no lower tolerance.
    `survey` and `readings` are the result's. `steps` has a set for each edge that changed, by
    position, and `crossings` are those that nothing excuses.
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
        crossings = self._uncross()
        progress(0.6)
        self._copies: dict[Any, Any] = copy_records(before.shape)
        for draft in chosen:
            self._store(draft)
        self.survey = Survey(counterpart(before.shape, self._copies), lambda: progress(0.6))
        self.readings = Readings(self.survey, lambda share: progress(0.7 + 0.25 * share))
        edges: set[Any] = {self._copies[draft.record] for draft in chosen}
        needs = self._needs(crossings)
        for number in kept:
            record = self.survey.edges[number].facts.record
            needs.kept.update([record], (end.record for end in record.children))
        set_tolerances(self.survey, self.readings, edges, needs, bound)
        self.steps = self._steps()
        self.crossings = [
            crossing
            for crossing in crossings
            if crossing.certain and not crossing.straight and not self._covered(crossing, True)
        ]

    def _give_up_if_hopeless(self, draft: Draft) -> None:
        """Without SameParameter the old pcurves are judged more kindly than new ones would be."""
        if not draft.record.same_parameter and not self._holds(draft):
            _retreat(draft)

    def _holds(self, draft: Draft) -> bool:
        return draft.curves.gap <= max(draft.tolerance, self._bound / draft.scale)

    def _covered(self, crossing: Crossing, afterwards: bool = False) -> bool:
        vertex: Any = self._copies.get(crossing.vertex) if afterwards else crossing.vertex
        return bool(vertex) and crossing.distance <= VERTEX_GRACE * max(vertex.tolerance, CONFUSION)

    def _uncross(self) -> list[Crossing]:
        """Take back the new curves that cross where the old need not have."""
        faces = list(dict.fromkeys(face for draft in self._chosen for face, _ in draft.uses))
        found: list[Crossing] = []
        for _ in range(MOST_RETREATS):
            again = set(faces)
            found = [crossing for crossing in found if crossing.face not in again]
            fresh = wire_crossings(faces, self._drafts)
            found += fresh
            blamed = {
                draft: None
                for crossing in fresh
                if not self._covered(crossing)
                for contact in crossing.contacts
                if self._may_retreat(draft := self._drafts[contact.facts.record], crossing)
            }
            for draft in blamed:
                _retreat(draft)
            faces = list(dict.fromkeys(face for draft in blamed for face, _ in draft.uses))
            if not faces:
                break
        return found

    def _may_retreat(self, draft: Draft, crossing: Crossing) -> bool:
        """A sound edge goes back at once; a faulty one only if that costs less tolerance."""
        if draft.curves is draft.start:
            return False
        gap = draft.start.gap
        if gap <= draft.tolerance:
            return True
        affordable = gap * draft.scale <= self._bound
        return affordable and crossing.distance > self._bound and not crossing.straight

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

    def _needs(self, crossings: list[Crossing]) -> Needs:
        needs = Needs()
        for crossing in crossings:
            vertex: Any = self._copies.get(crossing.vertex)
            drafts = [self._drafts[contact.facts.record] for contact in crossing.contacts]
            changed = any(draft.curves is not draft.start for draft in drafts)
            if self._covered(crossing):
                needs.wished[vertex] = max(needs.wished[vertex], crossing.distance)
            elif changed and crossing.certain and crossing.distance <= self._bound:
                needs.required[vertex] = max(needs.required[vertex], crossing.distance)
            elif crossing.distance < math.inf:
                needs.kept.update([vertex], (self._copies[draft.record] for draft in drafts))
        return needs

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


def _retreat(draft: Draft) -> None:
    if draft.curves is not draft.start:
        draft.curves, draft.steps = draft.start, set(draft.first_steps)


def _flags(record: EdgeRecord) -> tuple[bool, bool, bool]:
    return record.same_parameter, record.same_range, record.degenerated


def _change(old: Any, new: Any, raised: Step, lowered: Step) -> list[Step]:
    if new.tolerance == old.tolerance:
        return []
    return [raised if new.tolerance > old.tolerance else lowered]
