"""Which step of a history did the damage. It works on plain numbers, with no FreeCAD."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from kernel import CONFUSION

from ...reports.health import Health

JUMP_FACTOR = 10.0
"""Booleans on sound solids often double a tolerance; ten times is worth a look."""
SLIGHT = 1e-3
"""In mm. Sound fillets and booleans leave tolerances below this, so a rise to those is no jump."""


class Step(NamedTuple):
    label: str
    inputs: tuple[int, ...]
    """Positions of earlier steps."""
    health: Health | None
    problem: str = ""
    """Why there is no health, or why it is out of date."""
    alters_inputs: bool = False
    """Whether it may have raised the tolerances of the steps before it."""
    tolerance_before: float = CONFUSION
    """The largest among the inputs."""
    first_errors: bool = False
    """It has errors, and its inputs have none."""
    jump: bool = False
    failed: bool = False
    """FreeCAD could not compute it. `problem` has FreeCAD's message."""
    blend: bool = False
    """It is a fillet or a chamfer, which mostly go wrong on a sound input."""
    tried: bool = False
    """Whether Explain has trials for it."""
    repairs: bool = False
    """It is a Repair: a tolerance that it raises is there to cover a gap."""
    cuts_inputs: bool = False
    """Whether, on going wrong, it cuts the tolerances of the steps before it."""
    damaged_by: int | None = None
    """The position of the later step that probably caused this one's errors in that way."""

    @property
    def went_wrong(self) -> bool:
        """It failed, or it has trials and no shape or errors: it is one for Explain."""
        return self.failed or (self.tried and (self.health is None or self.has_errors))

    @property
    def has_errors(self) -> bool:
        """Those that a later step caused do not count."""
        return bool(self.health and self.health.errors and self.damaged_by is None)


def later_steps(steps: Sequence[Step], number: int) -> Iterator[int]:
    """The positions of the later steps that are made from this one."""
    found = {number}
    for later in range(number + 1, len(steps)):
        if found.intersection(steps[later].inputs):
            found.add(later)
            yield later


def other_suspect(steps: Sequence[Step], number: int) -> Step | None:
    """The first later step that is made from this one, and could have raised its tolerance."""
    own = steps[number].health
    for step in (steps[later] for later in later_steps(steps, number)):
        if step.alters_inputs and own and step.health and step.health.tolerance >= own.tolerance:
            return step
    return None


def _damaged_by(steps: Sequence[Step], number: int) -> int | None:
    """The first later blend that went wrong in a way of its own, if the errors look like its."""
    own = steps[number].health
    if not (own and own.cut):
        return None
    for later in (n for n in later_steps(steps, number) if steps[n].cuts_inputs):
        step, health = steps[later], steps[later].health
        given = sum(each.errors for n in step.inputs if (each := steps[n].health))
        if health and health.errors and (own.barely or not health.cut or health.errors > given):
            return later
        # FreeCAD 0.20 may then give up with that word, or leave no shape and say nothing.
        if "invalid" in step.problem if step.failed else health is None:
            return later
    return None


def judge(steps: Sequence[Step], jump_factor: float = JUMP_FACTOR) -> list[Step]:
    """The steps, each compared with its inputs. One with no shape passes its own inputs on."""
    passed_on: list[tuple[float, bool]] = []
    judged = []
    for number, given in enumerate(steps):
        step = given._replace(damaged_by=_damaged_by(steps, number))
        before = max((passed_on[source][0] for source in step.inputs), default=CONFUSION)
        inherits = any(passed_on[source][1] for source in step.inputs)
        health = step.health
        passed_on.append((health.tolerance, step.has_errors) if health else (before, inherits))
        first_errors = step.has_errors and not (inherits or step.failed)
        jump = is_loose(step) and passed_on[-1][0] > jump_factor * before * (1 + 1e-6)
        judged.append(step._replace(tolerance_before=before, first_errors=first_errors, jump=jump))
    return judged


def is_loose(step: Step) -> bool:
    return bool(step.health and step.health.tolerance >= SLIGHT * (1 - 1e-6))


def _lasting(
    steps: Sequence[Step], has: Callable[[Step], bool], ends: Iterable[int] = ()
) -> set[int]:
    """The steps whose trouble passes unmended to the last step, a failed one, or one of `ends`."""
    reached, found = {len(steps) - 1, *ends}, set()
    for number in reversed(range(len(steps))):
        step = steps[number]
        if number in reached and has(step):
            found.add(number)
        if step.failed or number in found or (number in reached and step.health is None):
            reached.update(step.inputs)
    return found


def unmended(steps: Sequence[Step], ends: Sequence[int] = ()) -> tuple[set[int], set[int]]:
    """The steps whose errors last to the last step or to one of `ends`; and whose tolerances do."""
    loose = _lasting(steps, is_loose, ends)
    # An operation that hides its input's errors in a large tolerance has not removed them.
    hidden = [source for n in loose if not steps[n].repairs for source in steps[n].inputs]
    return _lasting(steps, lambda step: step.has_errors, [*ends, *hidden]), loose


class Blame(NamedTuple):
    """For each kind of trouble, the position of the first step that has it, or None."""

    errors: int | None
    """Brings in errors that no later step removes."""
    failure: int | None
    problem: int | None
    jump: int | None
    """Brings in a tolerance that no later step lowers."""
    mended: int | None
    """Brings in errors that a later step removes."""
    culprit: int | None
    """The one of these to look at first."""

    @classmethod
    def of(cls, steps: Sequence[Step]) -> Blame:
        """For steps that were judged."""

        def first(test: Callable[[int, Step], object]) -> int | None:
            return next((n for n, step in enumerate(steps) if test(n, step)), None)

        faulty, loose = unmended(steps)
        errors = first(lambda n, step: step.first_errors and n in faulty)
        failure = first(lambda _, step: step.failed)
        problem = first(lambda _, step: step.problem)
        jump = first(lambda n, step: step.jump and n in loose)
        mended = first(lambda n, step: step.first_errors and n not in faulty)
        blend = failure if failure is not None and steps[failure].blend else None
        if blend is not None and errors is not None and steps[errors].blend:
            blend = min(blend, errors)
        ranked = (n for n in (blend, errors, failure, problem, jump) if n is not None)
        return cls(errors, failure, problem, jump, mended, next(ranked, None))
