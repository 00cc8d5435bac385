"""Repairs edges in passes, inspects the result, and withdraws changes that made anything worse."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...inspection.findings import Finding
from ...inspection.inspecting import Measured, check_all
from ...inspection.report import Report
from ..comparison import mended, worsened
from ..outcome import LOWERINGS, Step, Withdrawal
from .single_pass import Pass
from .strategy import Limits
from .tolerances import Tolerances, ends_of, padded_tolerances
from .withdrawing import Restraints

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
"""Steps after which another pass may gain more."""


class RepairedEdges(NamedTuple):
    """`measured` is of a copy with the same numbering, or the one given if nothing was changed.
    `steps` is by edge number."""

    measured: Measured
    steps: dict[int, set[Step]]
    withdrawn: list[Withdrawal]


def repair_edges(
    before: Measured, numbers: list[int], limits: Limits, tell: Callable[[float], None]
) -> RepairedEdges:
    """Changes that made anything worse are withdrawn, and the rest tried again, down to none."""
    restraints = Restraints(before.model.table)
    while free := [number for number in numbers if number not in restraints.frozen]:
        told = tell if not restraints.kept else lambda _: tell(1.0)
        after, steps = try_edges(before, free, restraints.kept, limits, told)
        if after is before:
            break
        if worse := worsened(before.report, after.report):
            restraints.withdraw(worse, steps)
        elif _is_a_gain(before, after, steps):
            return RepairedEdges(after, steps, restraints.withdrawn)
        else:
            break
    return RepairedEdges(before, {}, restraints.withdrawn)


def is_settled(report: Report, target: float, but: Callable[[Finding], bool] | None = None) -> bool:
    """Whether the repair of edges would have nothing to do, as the report alone can tell.

    Findings that `but` holds of do not count.
    """
    tight = report.largest_tolerance <= min(NEGLIGIBLE, target)
    return tight and not any(f.rule.repairable and not (but and but(f)) for f in report.findings)


def try_edges(
    before: Measured,
    numbers: list[int],
    kept: set[int],
    limits: Limits,
    tell: Callable[[float], None],
) -> tuple[Measured, dict[int, set[Step]]]:
    """Withdraws nothing. The edges at `kept`, and their vertices, are not lowered."""
    steps: dict[int, set[Step]] = defaultdict(set)
    state, thresholds = before, before.report.thresholds
    for count in range(MOST_PASSES):
        done = Pass(state, numbers, kept, limits, (lambda _: tell(1.0)) if count else tell)
        if done.model is state.model:
            break
        for number, taken in done.steps.items():
            steps[number] |= taken
        report = check_all(done.model, done.measurements, thresholds, lambda _: tell(1.0))
        state = Measured(done.model, done.measurements, report)
        if all(_OPENING.isdisjoint(taken) for taken in done.steps.values()):
            break
    return state, steps


def pad_edges(
    state: Measured, numbers: list[int], bound: float, tell: Callable[[float], None]
) -> RepairedEdges:
    """Gives tolerances room for rounding, in the shape itself."""
    model, measurements, before = state
    chosen, (edge, vertex) = np.zeros(len(model.records), dtype=bool), ends_of(model)
    chosen[model.record[numbers]] = True
    old = Tolerances.of(model)
    new = padded_tolerances(model, old, chosen, bound)
    padded = new.edges > old.edges
    padded[edge[(new.vertices > old.vertices)[vertex] & chosen[edge]]] = True
    if padded.any():
        new.store(model, old)
        report = check_all(model, measurements, before.thresholds, tell)
        if not worsened(before, report):
            steps = {n: {Step.PADDED} for n in np.flatnonzero(padded[model.record]).tolist()}
            return RepairedEdges(Measured(model, measurements, report), steps, [])
        old.store(model, new)
    return RepairedEdges(state, {}, [])


def _is_a_gain(before: Measured, after: Measured, steps: dict[int, set[Step]]) -> bool:
    """Whether the repair did more than lower tolerances that were negligible already."""
    if not any(steps.values()) or not all(own <= LOWERINGS for own in steps.values()):
        return True
    pairs = zip(Tolerances.of(before.model), Tolerances.of(after.model), strict=True)
    fell = any((was > np.maximum(now, NEGLIGIBLE)).any() for was, now in pairs)
    return fell or bool(mended(before.report, after.report))
