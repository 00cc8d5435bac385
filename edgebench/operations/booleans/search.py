"""The verdict on a boolean, and the search for its cause and remedies."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain
from typing import Any

import kernel

from ...reports.wording import counted
from ..explanation import Cause, Explanation, Remedy, read_brep
from ..trials import Session
from .boolean import Boolean
from .causes import FACE_CONTACTS, Evidence
from .judging import SolidTrials, closed
from .remedies import Remedies

_ORDER = (
    "make-again", "no-refine", "own-merge", "repair-input", "one-at-a-time", "in-pieces",
    "move-seam", "repair-result", "fuzzy", "nudge",
)  # fmt: skip
"""The remedies' codes, the nearest to the wish first."""
_OF_A_BOOLEAN = re.compile(r"solid|boolean|fus|cut|adding|subtract|intersect|refin|split", re.I)
"""In what a Pad or the like says when its boolean fails. If it fails sooner, its tool is stale."""


class Reference:
    """What the result of a boolean is held against: its inputs as they were asked for."""

    def __init__(self, boolean: Boolean) -> None:
        self._boolean = boolean
        self._shapes = [read_brep(brep) for brep in boolean.inputs.values()]

    @cached_property
    def check(self) -> kernel.BooleanCheck:
        """With the tools as one."""
        kind = self._boolean.kind
        if (check := kernel.BooleanCheck(kind, self._shapes[0], self._shapes[1:])).known:
            return check
        self._shapes = [closed(shape) for shape in self._shapes]
        return kernel.BooleanCheck(kind, self._shapes[0], self._shapes[1:])

    def differences(
        self, step: Boolean, result: kernel.Shape, **how: Any
    ) -> list[kernel.Difference]:
        """The versions of FreeCAD differ on what a common of several tools is; either passes."""
        found = self.check.differences(result, step.settings.moved, **how)
        if found and step.kind == "common" and len(step.tools) > 1:
            check = kernel.BooleanCheck("common", self._shapes[0], self._shapes[1:], of_all=True)
            return check.differences(result, step.settings.moved, **how)
        return found


def search_boolean(boolean: Boolean, session: Session) -> Iterator[Explanation]:
    """An explanation for the verdict, and another after each step of the search."""
    reference = Reference(boolean)
    trials = SolidTrials(boolean, session, reference.differences)
    verdict, known = trials.verdict, trials.explanation
    if boolean.error is not None and (boolean.makes_its_tool or not verdict.works):
        words = ". ".join(line.strip(". ") for line in boolean.error.strip().splitlines())
        known = replace(known, works=False, failure=f'FreeCAD says "{words}".')
        if boolean.makes_its_tool and (verdict.works or not _OF_A_BOOLEAN.search(words)):
            statement = (
                f"Its {boolean.kind} is not the trouble: the feature fails in making its own "
                "shape. Check its sketch and its settings."
            )
            cause = Cause("not-tried", statement, confirmed=True)
            yield Explanation(boolean, False, known.failure, (cause,))
            return
    if verdict.works:
        notes = _remarks(boolean, reference.check, read_brep(verdict.result or b""))
        yield replace(known, warnings=(*known.warnings, *notes))
        return
    evidence = Evidence(boolean, trials.inputs(boolean), reference.check, verdict)
    remedies = Remedies(boolean, trials, evidence)
    yield replace(known, causes=evidence.causes)
    session.start_clock()
    found: list[Remedy] = []
    for remedy in _steps(remedies, evidence):
        found = sorted([*found, remedy], key=lambda each: _ORDER.index(each.code))
        yield replace(known, causes=evidence.causes, remedies=tuple(found))


def _steps(remedies: Remedies, evidence: Evidence) -> Iterator[Remedy]:
    """Likely trials come first. One remedy that moves nothing is enough."""
    if evidence.suspects("apart"):
        yield from remedies.fuzzy(above=evidence.causes[0].limit or 0.0)
        return
    exact: list[Callable[[], Iterator[Remedy]]] = [
        remedies.made_again,
        remedies.unrefined,
        remedies.repaired_inputs,
        remedies.one_at_a_time,
        remedies.repaired_result,
    ]
    reshaping: list[Callable[[], Iterator[Remedy]]] = [remedies.in_pieces, remedies.moved_seams]
    if evidence.suspects("seam-in-the-way") and not evidence.suspects("long-face"):
        exact.insert(-1, reshaping.pop())
    moving = [lambda: chain(remedies.nudged(), remedies.fuzzy())]
    later = [*moving, *reshaping] if evidence.suspects(*FACE_CONTACTS) else [*reshaping, *moving]
    for way in (*exact, *later):
        found = False
        for remedy in way():
            found = True
            yield remedy
        if found:
            return


def _remarks(boolean: Boolean, check: kernel.BooleanCheck, result: kernel.Shape) -> list[str]:
    """On a right result that is seldom what was meant."""
    count = len(result.solids)
    if not count:
        return ["Nothing is left: the result is empty."]
    if boolean.kind == "cut" and not check.overlaps:
        return ["No overlap of the inputs was found, so nothing is cut away."]
    if boolean.kind == "fuse" and count > len(read_brep(boolean.brep).solids):
        return [f"The result is {counted(count, 'solid')}: the inputs are apart, or only touch."]
    return []
