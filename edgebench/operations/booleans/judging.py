"""Judging a result: by OCCT's check, by where its material lies, and by our inspection."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any, Protocol

import kernel
from kernel.precision import millimetres

from ...reports.wording import counted
from ..explanation import read_brep
from ..preparation import Preparation
from ..trials import HARMLESS_GAP, Input, Session, Trial, is_small_gap, new_errors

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


Differences = Callable[..., list[kernel.Difference]]
"""From a step, its result, and the keywords of `kernel.BooleanCheck.differences`."""


def closed(shape: kernel.Shape) -> kernel.Shape:
    """The shape; or if its inside cannot be told, the solid that a repair makes of it."""
    if kernel.BooleanCheck("fuse", shape).known:
        return shape
    repaired = kernel.repair(shape, topology=True).shape
    return repaired if repaired.solids else shape


def is_wrong(found: Iterable[kernel.Difference]) -> bool:
    """Whether any of them is more than a doubt."""
    return any(difference.code != "not-checked" for difference in found)


class Trials:
    """Runs one operation and its variants, judges each against the inputs as they were asked for,
    and remembers what came of it. A new gap below `harmless` mm gives only a warning."""

    def __init__(
        self,
        asked: Judged,
        session: Session,
        differences: Differences,
        harmless: float = HARMLESS_GAP,
    ) -> None:
        self._asked, self.session = asked, session
        self._differences, self._harmless = differences, harmless
        self._inputs: dict[bytes, Input] = {}
        self._trials: dict[Judged, Trial] = {}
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

    def run(self, step: Judged) -> Trial:
        """The step as FreeCAD makes it, judged."""
        if step not in self._trials:
            job, arguments = step.job
            made = self.session.attempt(job, **arguments)
            self._trials[step] = made if isinstance(made, Trial) else self.judge(step, made)
        return self._trials[step]

    def repaired(self, step: Judged, trial: Trial) -> Trial:
        """The trial after a repair of its result, if only its record is faulty and that helps."""
        if trial.outcome not in ("invalid", "faulty") or is_wrong(trial.differences):
            return trial
        try:
            repaired = trial.result and self.session.repaired(trial.result)
        except kernel.KernelError:
            return trial
        judged = self.judge(step, repaired[0]) if repaired else trial
        return replace(judged, finish=repaired[1]) if repaired and judged.works else trial

    def finished(self, step: Judged, brep: bytes, finish: Preparation) -> Trial | None:
        """`brep` after `finish`, judged as a result of `step`; None if that changes nothing."""
        self.session.check()
        try:
            repair = finish.apply(read_brep(brep))
        except kernel.KernelError:
            return None
        if not repair.changes:
            return None
        made = kernel.dumps(repair.shape, version=1)
        trial = self.judge(step, {"brep": made, **self.session.measure(made)})
        return replace(trial, finish=finish)

    def judge(self, step: Judged, made: dict[str, Any]) -> Trial:
        """`made` is as `Session.attempt` gives it."""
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
        errors = new_errors(report, *before)
        if harmful := [error for error in errors if not is_small_gap(error, self._harmless)]:
            return f"the result has {counted(len(errors), 'new error')}: {harmful[0].message}"
        if errors:
            edges = counted(len({error.edge for error in errors}), "edge")
            notes.append(
                f"The result has {edges} out of tolerance, by up to {errors[0].value:.2g} mm. "
                "OCCT's check passes it."
            )
        tolerance = report.largest_tolerance
        if large and tolerance > SWOLLEN * max(each.largest_tolerance for each in before):
            words = f"the result needs a tolerance of {millimetres(tolerance, 2)}"
            # A remedy is not offered with a flaw that is let pass in what the user asked for.
            if step is not self._asked or tolerance > RUINOUS_TOLERANCE * report.size:
                return f"{words}."
            notes.append(f"{words.capitalize()}, which can trouble later features.")
        if not report.complete:
            notes.append("Not all of the result could be checked.")
        return None
