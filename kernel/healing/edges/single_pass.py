"""One pass of repair over a shape: geometry, then flags, then tolerances."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np

from ...arrays import Mask
from ...inspection.borders import Crossing
from ...inspection.checks.edge import LARGE_TOLERANCE, LOOSE_TOLERANCE
from ...inspection.checks.wire_intersections import runs_straight, within_vertex
from ...inspection.findings import Rule, Severity
from ...inspection.indexed_model import IndexedModel
from ...inspection.inspecting import Measured
from ...inspection.measurements import Measurements
from ...precision import CONFUSION
from ...topology.copying import copy_records, counterpart
from ...topology.records import EdgeRecord
from ..outcome import Step
from .lowering_limits import border_needs
from .missing_curves import complete, replace_lost_pcurves
from .storing import drop_stale, store
from .strategy import Limits, narrow_gaps
from .tolerances import Tolerances, ends_of, fitted_tolerances, record_scales
from .working_copy import WorkingEdge, WorkingEdges

MOST_REVERTS = 4


class Pass:
    """Repairs the edges at the positions `numbers` of a measured model, in a copy of its shape.

    The edges at `kept`, and their vertices, get no lower tolerance.
    `model` and `measurements` are the result's, or those given if there was nothing to change.
    `steps` has a set for each edge that changed, by position.
    """

    def __init__(
        self,
        start: Measured,
        numbers: list[int],
        kept: set[int],
        limits: Limits,
        progress: Callable[[float], None],
    ) -> None:
        self.model, self.measurements, _ = start
        self.before, self._limits, self._bound = start.model, limits, limits.bound
        before, self._edges = self.before, WorkingEdges(start.model)
        chosen = np.zeros(len(before.records), dtype=bool)
        chosen[before.record[numbers]] = True
        suspects = np.flatnonzero(chosen & _suspects(start, limits.target)).tolist()
        self._chosen = [self._edges[before.records[position]] for position in suspects]
        self._refit(progress)
        if any(edge.steps or self._flags(edge) != _flags(edge.record) for edge in self._chosen):
            self._build_and_revert(progress)
        old = Tolerances.of(before)
        new = self._tolerances(old, chosen, kept)
        if self.model is before and any(((a < b) | (a > b)).any() for a, b in zip(old, new)):  # noqa: B905
            self._build(lambda share: progress(0.5 + 0.45 * share))
        new.store(self.model, old)
        self.steps = {} if self.model is before else self._steps(chosen, old, new)

    def _refit(self, progress: Callable[[float], None]) -> None:
        chosen, edges = self._chosen, self._edges
        complete(chosen, edges)
        narrow_gaps(chosen, self._limits, lambda: progress(0.1))
        narrow_gaps(replace_lost_pcurves(chosen, edges), self._limits, lambda: progress(0.4))
        for edge in chosen:
            self._revert_if_unfit(edge)
        progress(0.5)

    def _build_and_revert(self, progress: Callable[[float], None]) -> None:
        self._build(lambda share: progress(0.5 + 0.45 * share))
        for _ in range(MOST_REVERTS):
            if not (blamed := self._blamed()):
                break
            for edge in blamed:
                _revert(edge)
            self._build(lambda _: progress(0.95))

    def _build(self, progress: Callable[[float], None]) -> None:
        """Put the working edges into a new copy, and measure that."""
        self._copies: dict[Any, Any] = copy_records(self.before.shape)
        for edge in self._chosen:
            self._store(edge)
        self.model = IndexedModel(
            counterpart(self.before.shape, self._copies), lambda: progress(0.0)
        )
        self.measurements = Measurements(self.model, progress)

    def _tolerances(self, old: Tolerances, chosen: Mask, kept: set[int]) -> Tolerances:
        model, (borders, size) = self.model, (self.measurements.borders, self.measurements.size)
        refitted = (edge for edge in self._chosen if edge.curves is not edge.start)
        renewed = {model.records[edge.position] for edge in refitted}
        needs = border_needs(borders, renewed, size, self._bound)  # type: ignore[arg-type]
        for position in model.record[list(kept)].tolist():
            needs.keep(model.records[position])
        return fitted_tolerances(model, old, chosen, needs, self._bound)

    def _revert_if_unfit(self, edge: WorkingEdge) -> None:
        """Without SameParameter, keep the old pcurves unless new ones fit at equal parameters."""
        if not edge.record.same_parameter and not self._holds(edge):
            _revert(edge)

    def _holds(self, edge: WorkingEdge) -> bool:
        return edge.curves.gap <= max(edge.tolerance, self._bound / edge.scale)

    def _blamed(self) -> set[WorkingEdge]:
        """The edges whose new curves may have caused a crossing, or could not be checked."""
        borders = self.measurements.borders
        refitted = {edge.position: edge for edge in self._chosen if edge.curves is not edge.start}
        edges: list[Any] = list(map(refitted.get, borders.coedges.columns.record.tolist()))
        unseen = borders.cover.failed[borders.coedges.face].nonzero()[0].tolist()
        blamed = {edges[row] for row in unseen if edges[row] and _was_sound(edges[row])}
        for edge in blamed:
            self._limits.give_up(edge)
        for crossing in borders.crossings:
            pair = [edges[row] for row in crossing.rows if edges[row]]
            if pair and not within_vertex(borders.coedges, crossing):
                blamed.update(edge for edge in pair if self._may_revert(edge, crossing))
        return blamed

    def _may_revert(self, edge: WorkingEdge, crossing: Crossing) -> bool:
        """A sound edge goes back at once; a faulty one only if that costs less tolerance."""
        return _was_sound(edge) or (
            edge.start.gap * edge.scale <= self._bound < crossing.distance
            and not runs_straight(self.measurements.borders, crossing)
        )

    def _flags(self, edge: WorkingEdge) -> tuple[bool, bool, bool]:
        """Those that are true of its working curves."""
        old, (curve, on_faces, _) = edge.record, edge.curves
        if curve is not None and not edge.degenerated and all(s.follows(curve) for s in on_faces):
            return old.same_parameter or self._holds(edge), True, False
        if edge.degenerated and not old.degenerated:
            return True, True, True
        return old.same_parameter, old.same_range, edge.degenerated

    def _store(self, edge: WorkingEdge) -> None:
        new = self._copies[edge.record]
        if edge.steps:
            store(edge, new)
        new.same_parameter, new.same_range, new.degenerated = self._flags(edge)
        if _flags(edge.record) != _flags(new):
            edge.steps.add(Step.SET_FLAGS)

    def _steps(self, chosen: Mask, old: Tolerances, new: Tolerances) -> dict[int, set[Step]]:
        model, coedges, (edge, vertex) = self.model, self.model.table.coedges, ends_of(self.model)
        taken = defaultdict(set, {each.position: each.steps for each in self._chosen if each.steps})
        stale = {position for position, own in taken.items() if own - {Step.SET_FLAGS}}
        stale.update(np.flatnonzero(new.edges < old.edges).tolist())
        drop_stale(model, {model.records[position] for position in stale})
        row, face = coedges.columns.record, coedges.face
        follows = new.faces[face] == np.maximum(new.edges[row], CONFUSION)
        for step, positions in (
            (Step.RAISED_TOLERANCE, np.flatnonzero(new.edges > old.edges)),
            (Step.LOWERED_TOLERANCE, np.flatnonzero(new.edges < old.edges)),
            (Step.RAISED_VERTEX, edge[(new.vertices > old.vertices)[vertex]]),
            (Step.LOWERED_VERTEX, edge[(new.vertices < old.vertices)[vertex]]),
            (Step.LOWERED_FACE, row[follows & (new.faces < old.faces)[face]]),
        ):
            for position in positions[chosen[positions]].tolist():
                taken[position].add(step)
        for position in taken:
            model.records[position].mark_modified()
        numbered = enumerate(model.record.tolist())
        return {number: set(taken[position]) for number, position in numbered if position in taken}


def _suspects(start: Measured, target: float) -> Mask:
    """The edges' records whose curves or flags may need work. The others need only tolerances."""
    model, coedges = start.model, start.model.table.coedges
    suspects = ~(model.same_parameter & model.same_range) | (model.has_curve == model.degenerated)
    named = {finding.edge for finding in start.report.findings if _is_of_curves(finding.rule)}
    numbers = [int(name.removeprefix("Edge")) - 1 for name in named if name]
    suspects[model.record[numbers]] = True
    suspects[model.record[~model.on_face]] = True
    record, (distances, _, complete) = coedges.columns.record, model.deviations
    goals = np.minimum(model.tolerances(), target)[record]
    scales = record_scales(model)[record]
    near = complete & (distances * scales <= goals)
    near &= ~model.has_spare | (model.spare * scales <= goals)
    pole = model.degenerated[record] & (model.pcurve_number >= 0)
    suspects[record[~(near | pole)]] = True
    return suspects


def _is_of_curves(rule: Rule) -> bool:
    of_tolerance = rule is LOOSE_TOLERANCE or rule is LARGE_TOLERANCE
    return rule.severity is Severity.ERROR or (rule.repairable and not of_tolerance)


def _was_sound(edge: WorkingEdge) -> bool:
    return edge.start.gap <= edge.tolerance


def _revert(edge: WorkingEdge) -> None:
    if edge.curves is not edge.start:
        edge.curves, edge.steps = edge.start, set(edge.first_steps)


def _flags(record: EdgeRecord) -> tuple[bool, bool, bool]:
    return record.same_parameter, record.same_range, record.degenerated
