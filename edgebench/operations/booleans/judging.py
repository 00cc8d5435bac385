"""Judging a result: by OCCT's check, by where its material lies, and by our inspection."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any, Protocol

import kernel
from kernel.precision import millimetres

from ..explanation import Cause, Explanation, Remedy, read_brep, write_brep
from ..preparation import Preparation
from ..trials import HARMLESS_GAP, Input, Session, Trial, Trials, inspection_verdict, is_wrong

SWOLLEN = 10.0
"""A result's tolerance has swollen once it is this many times that of the inputs."""
RUINOUS_TOLERANCE = 0.02
"""Of the part's size. A result that needs more holds together in name only."""
LARGE_TOLERANCES = "large-tolerance", "large-vertex-tolerance"
PATIENCE = 30.0
"""Seconds that any trial gets. A boolean that goes wrong is often far quicker than a right one."""


class Judged(Protocol):
    """An operation whose result can be held against its inputs."""

    @property
    def inputs(self) -> dict[str, bytes]:
        """As text BREP."""

    @property
    def job(self) -> tuple[str, dict[str, Any]]:
        """The job that makes it, and its arguments."""

    @property
    def stored(self) -> bytes | None:
        """The result that its feature holds, if that is up to date."""


class Search(Protocol):
    """For the causes and remedies of an operation that goes wrong."""

    @property
    def causes(self) -> tuple[Cause, ...]:
        """As they are known so far."""

    def remedies(self) -> Iterator[Remedy]:
        """The nearest to the wish first."""


Differences = Callable[..., list[kernel.Difference]]
"""From a step, its result, and the keywords of `kernel.BooleanCheck.differences`."""


def closed(shape: kernel.Shape) -> kernel.Shape:
    """The shape; or if its inside cannot be told, the solid that a repair makes of it."""
    if kernel.BooleanCheck("fuse", shape).known:
        return shape
    repaired = kernel.repair(shape, topology=True).shape
    return repaired if repaired.solids else shape


class SolidTrials(Trials):
    """Holds each result against the inputs as they were asked for.

    A new gap below `harmless` mm gives only a warning.
    """

    def __init__(
        self,
        asked: Judged,
        session: Session,
        differences: Differences,
        harmless: float = HARMLESS_GAP,
    ) -> None:
        super().__init__(session)
        self._asked, self._differences, self._harmless = asked, differences, harmless
        self._inputs: dict[bytes, Input] = {}
        session.patience = PATIENCE

    def inputs(self, step: Judged) -> list[Input]:
        """Those of `step`."""
        for brep in step.inputs.values():
            if brep not in self._inputs:
                self._inputs[brep] = Input(brep, self.session)
        return [self._inputs[brep] for brep in step.inputs.values()]

    @cached_property
    def verdict(self) -> Trial:
        """The operation as asked. A result that its feature holds is judged as it is."""
        stored = self._asked.stored
        if stored is None:
            return self.run(self._asked)
        return self.judge(self._asked, {"brep": stored, **self.session.measure(stored)})

    @property
    def explanation(self) -> Explanation:
        """What the verdict alone tells."""
        verdict = self.verdict
        known = Explanation(self._asked, verdict.works, verdict.message, result=verdict.result)
        return replace(known, warnings=verdict.warnings, differences=verdict.differences)

    def explanations(self, start: Callable[[Any, SolidTrials], Search]) -> Iterator[Explanation]:
        """One for the verdict, and another after each remedy of the search that `start` makes."""
        known = self.explanation
        if known.works:
            yield known
            return
        search = start(self._asked, self)
        yield replace(known, causes=search.causes)
        self.session.start_clock()
        for each in search.remedies():
            known = replace(known, causes=search.causes, remedies=(*known.remedies, each))
            yield known

    def finished(self, step: Judged, brep: bytes, finish: Preparation) -> Trial | None:
        """`brep` after `finish`, judged as a result of `step`; None if that changes nothing."""
        self.session.check()
        repair = finish.attempt(read_brep(brep))
        if repair is None or not repair.changes:
            return None
        made = write_brep(repair.shape)
        trial = self.judge(step, {"brep": made, **self.session.measure(made)})
        return replace(trial, finish=finish)

    def judge(self, step: Judged, made: dict[str, Any]) -> Trial:
        brep, warnings = made["brep"], []
        volume = made["volume"] if math.isfinite(made["volume"]) else None
        how = {"measure": step is self._asked, "volume": volume}
        try:
            shape = read_brep(brep)
            found = tuple(self._differences(step, shape, **how))
        except kernel.KernelError as error:
            return Trial("invalid", f"The result cannot be read: {error}.", brep)
        wrong = "; and ".join(each.message for each in found if is_wrong([each]))
        invalid = not made["valid"] and not any(each.stays_invalid for each in self.inputs(step))
        if invalid or wrong:
            outcome = "invalid" if invalid else "wrong"
            words = ": ".join(filter(None, (outcome, wrong)))
            message = f"FreeCAD reports no error, but the result is {words}."
            return Trial(outcome, message, brep, differences=found)
        if found:
            message = f"Whether the result is right cannot be told: {found[0].message}."
            return Trial("faulty", message, brep, differences=found)
        if not made["valid"]:
            warnings.append("An input is invalid, and Repair cannot mend it; so is the result.")
        report = kernel.inspect(shape, progress=self.session.check)
        if fault := self._fault(step, report, warnings):
            return Trial("faulty", f"FreeCAD reports no error, but {fault}", brep)
        return Trial("works", result=brep, warnings=tuple(warnings))

    def _fault(self, step: Judged, report: kernel.Report, notes: list[str]) -> str | None:
        """What our inspection holds against a result. Lesser things are added to `notes`."""
        large = any(finding.code in LARGE_TOLERANCES for finding in report.findings)
        before = [each.report for each in self.inputs(step)] if large or report.errors else []
        fault, lesser = inspection_verdict(report, before, self._harmless)
        if fault:
            return fault
        notes += lesser
        tolerance = report.largest_tolerance
        if large and tolerance > SWOLLEN * max(each.largest_tolerance for each in before):
            words = f"the result needs a tolerance of {millimetres(tolerance, 2)}"
            # A remedy is not offered with a flaw that is let pass in what the user asked for.
            if step is not self._asked or tolerance > RUINOUS_TOLERANCE * report.size:
                return f"{words}."
            notes.append(f"{words.capitalize()}, which can trouble later features.")
        return None
