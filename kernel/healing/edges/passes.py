"""Repairs edges in passes, inspects the result, and withdraws changes that made anything worse."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

from ...inspection.inspecting import Measured, check_all, measure
from ...inspection.report import Report
from ...topology import copy
from ..comparison import mended, worsened
from ..outcome import LOWERINGS, Step, Withdrawal
from .single_pass import Pass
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
    """`measured` is of a copy with the same numbering. `steps` is by edge number."""

    measured: Measured
    steps: dict[int, set[Step]]
    withdrawn: list[Withdrawal]


def repair_edges(
    before: Measured, numbers: list[int], target: float, bound: float, tell: Callable[[float], None]
) -> RepairedEdges:
    """Changes that made anything worse are withdrawn, and the rest tried again, down to a copy."""
    restraints = Restraints(before.model.table)
    while free := [number for number in numbers if number not in restraints.frozen]:
        told = tell if not restraints.kept else lambda _: tell(1.0)
        after, steps = try_edges(before, free, restraints.kept, target, bound, told)
        if worse := worsened(before.report, after.report):
            restraints.withdraw(worse, steps)
        elif _is_a_gain(before.report, after.report, steps):
            return RepairedEdges(after, steps, restraints.withdrawn)
        else:
            break
    same = measure(copy(before.report.shape), before.report.thresholds, lambda _: tell(1.0))
    return RepairedEdges(same, {}, restraints.withdrawn)


def is_settled(report: Report, target: float) -> bool:
    """Whether the repair of edges would have nothing to do, as the report alone can tell."""
    tight = report.largest_tolerance <= min(NEGLIGIBLE, target)
    return tight and not any(finding.rule.repairable for finding in report.findings)


def try_edges(
    before: Measured,
    numbers: list[int],
    kept: set[int],
    target: float,
    bound: float,
    tell: Callable[[float], None],
) -> tuple[Measured, dict[int, set[Step]]]:
    """Withdraws nothing. The edges at `kept`, and their vertices, are not lowered."""
    steps: dict[int, set[Step]] = defaultdict(set)
    model = before.model
    for count in range(MOST_PASSES):
        done = Pass(model, numbers, kept, target, bound, (lambda _: tell(1.0)) if count else tell)
        model = done.model
        for number, taken in done.steps.items():
            steps[number] |= taken
        report = check_all(model, done.measurements, before.report.thresholds, lambda _: tell(1.0))
        if all(_OPENING.isdisjoint(taken) for taken in done.steps.values()):
            break
    return Measured(model, done.measurements, report), steps


def _is_a_gain(before: Report, after: Report, steps: dict[int, set[Step]]) -> bool:
    """Whether the repair did more than lower tolerances that were negligible already."""
    if not any(steps.values()) or not all(own <= LOWERINGS for own in steps.values()):
        return True  # With no step at all, the try is the input's copy already.
    old, new = before.shape, after.shape
    pairs: Any = zip(
        (*old.vertices, *old.edges, *old.faces),
        (*new.vertices, *new.edges, *new.faces),
        strict=True,
    )
    fell = any(was.tolerance > max(now.tolerance, NEGLIGIBLE) for was, now in pairs)
    return fell or bool(mended(before, after))
