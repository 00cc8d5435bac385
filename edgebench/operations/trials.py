"""Trials of any operation: the time that they get, and the running and judging that all share."""

from __future__ import annotations

import math
import re
import threading
import time
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import kernel

from ..files.freecad.worker import JOB_SECONDS, Cancelled, Ending, Reply, Worker
from ..reports.wording import counted
from .explanation import Remedy, read_brep, write_brep
from .preparation import REPAIRS, Preparation

SEARCH_SECONDS = 60.0
"""The default time for all trials of one operation."""
LEAST_PATIENCE = 10.0
"""Seconds that any trial gets."""
WORN_PATIENCE = 3.0
"""The same once a trial has hung: what hangs at one size mostly hangs at others too."""
PATIENCE = 10.0
"""A later trial has hung once it takes this many times the longest so far."""
HARMLESS_GAP = 1e-3
"""In mm. OCCT's own results often stray from their faces by less, and pass its check."""

_CAUGHT_CRASH = re.compile(r"SIGSEGV|Illegal storage access|access violation", re.IGNORECASE)
"""Some builds turn a crash into an exception, and go on with damaged memory."""
_HIDDEN_CRASH = "operation failed. The selected edges"
"""In what PartDesign 1.1 says when it has caught one."""
_SEVERAL_SOLIDS = "Result has multiple solids"
"""PartDesign goes on to advise Allow Compound, which would keep the pieces."""


class OutOfTime(Exception):
    """The search has used up its time."""


@dataclass(frozen=True)
class Trial:
    """One run of an operation, judged."""

    outcome: str
    """One of "works"; "raised", "crashed" or "hung"; "invalid" to OCCT; "faulty" to our inspection;
    or "wrong", though valid."""
    message: str = ""
    """A sentence on what went wrong."""
    result: bytes | None = field(default=None, repr=False)
    finish: Preparation | None = None
    """The repair that made `result` out of what FreeCAD gave."""
    warnings: tuple[str, ...] = ()
    subjects: tuple[str, ...] = ()
    """The sub-shapes of the input at which it is seen to go wrong."""
    differences: tuple[kernel.Difference, ...] = ()
    """Between the result and what it should be."""
    shortest_edge: float = math.inf
    """Of a result that works, in mm."""
    in_pieces: bool = False
    """Whether it is wrong by having more solids than it should."""

    @property
    def works(self) -> bool:
        """Whether the result is one to offer."""
        return self.outcome == "works"

    def remedy(
        self, code: str, title: str, message: str, warnings: Iterable[str] = (), **how: Any
    ) -> Remedy:
        """The offer of a trial that works. `warnings` precede its own; `how` are other fields."""
        assert self.works and self.result is not None
        how |= {"finish": self.finish, "warnings": (*warnings, *self.warnings)}
        return Remedy(code, title, message, self.result, **how)


class Session:
    """The worker, the clock and the cancelling of one search."""

    def __init__(
        self, worker: Worker, cancel: threading.Event | None = None, seconds: float = SEARCH_SECONDS
    ) -> None:
        self.worker, self._cancel, self._seconds = worker, cancel, seconds
        self._deadline: float | None = None
        self._longest = 0.0
        self.patience = LEAST_PATIENCE
        """The seconds that any trial gets."""
        self.count = 0
        """The trials so far."""
        self.job_seconds = JOB_SECONDS
        """The most that one job gets."""

    def start_clock(self) -> None:
        """Call it once there is a verdict. From then on, `check` may raise `OutOfTime`."""
        self._deadline = time.monotonic() + self._seconds

    def check(self, _share: float = 0.0) -> None:
        """Raise `Cancelled` or `OutOfTime` if it is time to. It serves as a kernel's `progress`."""
        if self._cancel is not None and self._cancel.is_set():
            raise Cancelled
        if self._deadline is not None and time.monotonic() > self._deadline:
            raise OutOfTime

    def run(self, job: str, **arguments: Any) -> Reply:
        """Any job, within the time limit of a trial."""
        self.check()
        seconds = self.job_seconds
        if self._deadline is not None:
            seconds = min(seconds, max(self.patience, PATIENCE * self._longest))
        reply = self.worker.run(job, arguments, seconds, self._cancel)
        if reply.ending is Ending.HUNG:
            self.patience = WORN_PATIENCE
        else:
            self._longest = max(self._longest, reply.seconds)
        return reply

    def attempt(self, job: str, **arguments: Any) -> dict[str, Any] | Trial:
        """Run a job that ends with `jobs.shapes.recomputed`: its result, or the failed trial."""
        self.count += 1
        reply = self.run(job, **arguments)
        if reply.ending is Ending.HUNG:
            return Trial("hung", f"{reply.value}.")
        words = reply.value.get("error") if reply.done else reply.value
        if words is None:
            return dict(reply.value)
        if reply.ending is Ending.CRASHED or _CAUGHT_CRASH.search(words):
            self.worker.restart()
            return Trial("crashed", "It crashes FreeCAD.")
        if _HIDDEN_CRASH in words:
            self.worker.restart()
        if _SEVERAL_SOLIDS in words:
            return Trial("wrong", "It breaks the part into several solids.", in_pieces=True)
        return Trial("raised", f'FreeCAD says "{words.strip().rstrip(".")}".')

    def measure(self, brep: bytes) -> dict[str, Any]:
        """Whether OCCT calls a shape "valid", its "volume", and its count of "solids"."""
        reply = self.run("shapes:measure", brep=brep)
        return reply.value if reply.done else {"valid": False, "volume": float("nan"), "solids": 0}


class Input:
    """What is known of a shape that an operation is done to."""

    def __init__(self, brep: bytes, session: Session) -> None:
        self.brep, self.shape, self.session = brep, read_brep(brep), session

    @cached_property
    def report(self) -> kernel.Report:
        """Its inspection."""
        return kernel.inspect(self.shape, progress=self.session.check)

    @cached_property
    def measured(self) -> dict[str, Any]:
        """As `Session.measure` gives it."""
        return self.session.measure(self.brep)

    @cached_property
    def stays_invalid(self) -> bool:
        """Whether OCCT rejects it even after a repair, so that it will reject all made of it."""
        if self.measured["valid"]:
            return False
        repaired = Preparation(topology=True).apply(self.shape).shape
        return not self.session.measure(write_brep(repaired))["valid"]


class Trials:
    """Runs an operation and its variants, each once. A step is any of them, and has a `job`."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self._trials: dict[Any, Trial] = {}

    def judge(self, step: Any, made: dict[str, Any]) -> Trial:
        """Each kind of operation has its own. `made` is as `Session.attempt` gives it."""
        raise NotImplementedError

    def run(self, step: Any) -> Trial:
        """The step as FreeCAD makes it, judged."""
        if step not in self._trials:
            job, arguments = step.job
            made = self.session.attempt(job, **arguments)
            self._trials[step] = made if isinstance(made, Trial) else self.judge(step, made)
        return self._trials[step]

    def works(self, step: Any) -> bool:
        """Whether `run` gives a result to offer."""
        return self.run(step).works

    def repaired(self, step: Any, trial: Trial) -> Trial:
        """The trial after the least repair that clears its result's errors, if it then works."""
        faulty = trial.outcome in ("invalid", "faulty") and not is_wrong(trial.differences)
        for finish in REPAIRS if faulty else ():
            self.session.check()
            try:
                repair = finish.apply(read_brep(trial.result or b""))
                brep = write_brep(repair.shape)
            except kernel.KernelError:
                break
            if repair.ok and (measured := self.session.measure(brep))["valid"]:
                judged = self.judge(step, {"brep": brep, **measured})
                return replace(judged, finish=finish) if judged.works else trial
        return trial


def is_wrong(found: Iterable[kernel.Difference]) -> bool:
    """Whether any of them is more than a doubt."""
    return any(difference.code != "not-checked" for difference in found)


def inspection_verdict(
    result: kernel.Report, inputs: Iterable[kernel.Report], harmless: float = HARMLESS_GAP
) -> tuple[str, list[str]]:
    """The fault that rules a result out, as the end of a sentence, or ""; and else any warnings.

    A new gap below `harmless` mm gives only a warning.
    """
    errors, warnings = _new_errors(result, inputs), []
    if harmful := [error for error in errors if not _is_small_gap(error, harmless)]:
        return f"the result has {counted(len(errors), 'new error')}: {harmful[0].message}", []
    if errors:
        edges = counted(len({error.edge for error in errors}), "edge")
        warnings.append(
            f"The result has {edges} out of tolerance, by up to {errors[0].value:.2g} mm. "
            "OCCT's check passes it."
        )
    if not result.complete:
        warnings.append("Not all of the result could be checked.")
    return "", warnings


def _is_small_gap(error: kernel.Finding, limit: float) -> bool:
    """Whether it is only a gap beyond a tolerance, of less than `limit` mm."""
    is_gap = error.rule.unit == "mm" and error.limit is not None
    return is_gap and error.value is not None and error.value < limit


def _new_errors(result: kernel.Report, inputs: Iterable[kernel.Report]) -> list[kernel.Finding]:
    """The result's errors beyond those of the inputs, the worst first.

    An operation renumbers everything, so errors are matched by kind and count. Of each kind, the
    result's are taken to be old if they are no larger than the inputs' largest.
    """
    old = [finding for report in inputs for finding in report.errors]
    allowed = Counter(finding.code for finding in old)
    largest = {code: max(f.value or 0.0 for f in old if f.code == code) for code in allowed}
    new = []
    for finding in sorted(result.errors, key=lambda finding: finding.value or 0.0):
        if allowed[finding.code] > 0 and (finding.value or 0.0) <= 1.01 * largest[finding.code]:
            allowed[finding.code] -= 1
        else:
            new.append(finding)
    return new[::-1]
