"""From the steps of a document and what was read of them, to its state and its troubles."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping, Sequence
from enum import Enum
from typing import NamedTuple

from kernel import Finding, Severity

from ...reports.health import Health
from ..tracing.blame import Step, is_loose, judge, later_steps, unmended
from .readings import Reading, Unread
from .survey import Key, Node


class State(Enum):
    """Of a document. Only SOUND says that all is well."""

    ERRORS = "errors"
    """A feature failed or is wrong, or a final shape has errors."""
    STOPPED = "stopped"
    """The worker is dead."""
    CHECKING = "checking"
    UNCHECKED = "unchecked"
    """A shape could not be checked, or not in full."""
    OUTDATED = "outdated"
    """It awaits a recompute."""
    WARNING = "warning"
    """The final shapes have no errors, but there are troubles."""
    SOUND = "sound"
    NOTHING = "nothing"
    """There is no document, or no shape in it."""


class Kind(Enum):
    """Of a trouble, the worst first."""

    FAILED = "failed"
    EMPTY = "empty"
    WRONG = "wrong"
    """A valid result that disagrees with its inputs."""
    ERRORS = "errors"
    JUMP = "jump"
    PASSING = "passing"
    """Errors that a later feature, which is no Repair, happens to remove."""


class Trouble(NamedTuple):
    key: Key
    kind: Kind
    step: Step
    finding: Finding | None = None
    """The worst error that the step brings in."""

    @property
    def is_for_explain(self) -> bool:
        """Otherwise it is one for Inspect."""
        return self.kind is Kind.WRONG or (self.kind is not Kind.JUMP and self.step.went_wrong)


class Verdict(NamedTuple):
    state: State
    troubles: tuple[Trouble, ...] = ()
    """The worst first. Each is at the step that brings it in, not at those that inherit it."""
    reason: str = ""
    """Why a shape was not checked; empty if it was checked in part."""
    subject: str = ""
    """The Label of that shape."""
    wanted: tuple[Key, ...] = ()
    """The shapes to read next."""
    to_audit: Key | None = None
    """After those, the feature to hold against its inputs."""
    partial: bool = True
    """Whether a trouble of a final shape may be missing yet."""

    @property
    def goes_on(self) -> bool:
        """Whether further troubles may come."""
        return bool(self.wanted or self.to_audit)


class Evidence:
    """What is known at one moment.

    `audits` tell which results are wrong.
    A reading of one that is `doubted` may be out of date. That is let pass for a sound step
    that is not final. The failure of one that is `undone` was before an undo or a redo.
    """

    def __init__(
        self,
        nodes: Sequence[Node],
        readings: Mapping[Key, Reading],
        audits: Mapping[Key, bool | Unread],
        doubted: Container[Key],
        undone: Container[Key],
        jump_factor: float,
    ) -> None:
        self._nodes, self._audits, self._undone = nodes, audits, undone
        self._known: dict[int, Reading] = {}
        steps = []
        for number, node in enumerate(nodes):
            reading = None if node.blocked else readings.get(node.key)
            step = node.step._replace(health=reading if isinstance(reading, Health) else None)
            matters = node.final or step.has_errors or is_loose(step)
            if node.blocked or (node.key in readings and not (matters and node.key in doubted)):
                self._known[number] = reading
            steps.append(step if number in self._known else node.step)
        self._steps = judge(steps, jump_factor)

    def verdict(self, failure: str = "") -> Verdict:
        """`failure` says why no worker starts."""
        nodes, known = self._nodes, self._known
        needed = self._needed()
        unread = [n for n in reversed(range(len(nodes))) if n not in known]
        urgent = [n for n in unread if n in needed]
        failures, faults = list(self._failures()), () if urgent else self._faults()
        troubles = failures + sorted(faults, key=lambda trouble: list(Kind).index(trouble.kind))
        healths = [step.health for node, step in zip(nodes, self._steps, strict=True) if node.final]
        gaps = [(nodes[n].step.label, gap) for n in needed if (gap := _gap(known.get(n)))]
        audits = [(node, self._audits.get(node.key)) for node in self._audited()]
        gaps += [(node.step.label, gap) for node, gap in audits if isinstance(gap, Unread)]
        unaudited = next((node.key for node, found in reversed(audits) if found is None), None)
        if failure and (unread or unaudited):
            gaps.append(("", Unread(failure, died=True)))
        subject, gap = max(gaps, key=lambda each: each[1].died, default=("", Unread("")))
        holds = {
            State.ERRORS: failures or any(health and health.errors for health in healths),
            State.STOPPED: gap.died,
            State.CHECKING: urgent,
            State.UNCHECKED: gaps,
            State.OUTDATED: any(node.touched or node.step.failed for node in nodes),
            State.WARNING: troubles,
            State.SOUND: any(healths),
        }
        state = next((state for state, true in holds.items() if true), State.NOTHING)
        to_audit = None if failure else unaudited
        wanted = () if failure else tuple(nodes[n].key for n in urgent or unread)
        return Verdict(
            state, tuple(troubles), gap.reason, subject, wanted, to_audit, partial=bool(urgent)
        )

    def _needed(self) -> set[int]:
        """The final steps, and the inputs of each of these that is not as it should be."""
        needed = {number for number, node in enumerate(self._nodes) if node.final}
        for number in reversed(range(len(self._nodes))):
            step = self._steps[number]
            read = number in self._known and not self._nodes[number].blocked
            sound = step.health and not (step.health.errors or is_loose(step))
            if number in needed and read and not sound:
                needed.update(step.inputs)
        return needed

    def _audited(self) -> Iterator[Node]:
        """Those that can be held against their inputs, and have no errors that tell on them."""
        for number, (node, step) in enumerate(zip(self._nodes, self._steps, strict=True)):
            if not (step.health and step.tried) or step.blend or node.touched or node.remade:
                continue
            if not step.health.errors or self._is_repaired(number):
                yield node

    def _is_repaired(self, number: int) -> bool:
        return any(self._steps[n].repairs for n in later_steps(self._steps, number))

    def _failures(self) -> Iterator[Trouble]:
        wrong = {node.key for node in self._audited() if self._audits.get(node.key) is True}
        for number, (node, step) in enumerate(zip(self._nodes, self._steps, strict=True)):
            empty = number in self._known and self._known[number] is None
            if step.failed and node.key not in self._undone:
                yield Trouble(node.key, Kind.FAILED, step)
            elif empty and step.tried and not (node.blocked or node.touched or node.remade):
                yield Trouble(node.key, Kind.EMPTY, step)
            elif node.key in wrong:
                yield Trouble(node.key, Kind.WRONG, step)

    def _faults(self) -> Iterator[Trouble]:
        steps, nodes = self._steps, self._nodes
        # What a failed step is made from is the last shape that counts.
        ends = [n for node in nodes if node.blocked for n in node.step.inputs]
        faulty, loose = unmended(steps, ends + [n for n, node in enumerate(nodes) if node.final])
        for number, (node, step) in enumerate(zip(nodes, steps, strict=True)):
            if not all(source in self._known for source in step.inputs):
                continue
            error = self._new_error(step)
            if error and number in faulty:
                yield Trouble(node.key, Kind.ERRORS, step, error)
            elif error:
                if not (node.remade or self._is_repaired(number)):
                    yield Trouble(node.key, Kind.PASSING, step, error)
            elif step.jump and number in loose and not step.repairs:
                yield Trouble(node.key, Kind.JUMP, step)

    def _new_error(self, step: Step) -> Finding | None:
        """The worst of a kind that no input has. Mere numbers count only for a blend: a pattern
        copies the errors that it is given, and a boolean splits them."""
        if not (step.health and step.has_errors):
            return None
        errors = [found for found, _ in step.health.findings if found.severity is Severity.ERROR]
        given = [health for n in step.inputs if (health := self._steps[n].health)]
        if step.first_errors or (step.blend and step.health.errors > sum(h.errors for h in given)):
            return errors[0]
        old = {found.code for health in given for found, _ in health.findings}
        return None if step.repairs else next((e for e in errors if e.code not in old), None)


def _gap(reading: Reading) -> Unread | None:
    if isinstance(reading, Health):
        return None if reading.complete else Unread("")
    return reading
