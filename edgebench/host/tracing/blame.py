"""Which step of a history did the damage. It works on plain numbers, with no FreeCAD."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from kernel import CONFUSION, Finding, Report, Severity

from ...reports.causes import causes_of

JUMP_FACTOR = 10.0
"""Booleans on sound solids often double a tolerance; ten times is worth a look."""


class Health(NamedTuple):
    """All that a trace keeps of a report."""

    edges: int
    tolerance: float
    """The largest, of an edge or a vertex."""
    errors: int
    """Places with an error: edges, and the subjects of findings that are at no edge."""
    warnings: int
    """Places with a warning and no error."""
    findings: tuple[tuple[Finding, int], ...]
    """For each rule, errors first, its worst finding and how many sub-shapes have one."""
    complete: bool = True
    """Whether every check ran to its end."""

    @classmethod
    def of(cls, report: Report) -> Health:
        errors, warnings = (
            {found.edge or found.subject for found in report.findings if found.severity is severity}
            for severity in (Severity.ERROR, Severity.WARNING)
        )
        tolerances = [edge.tolerance for edge in report.edges]
        tolerances += [vertex.tolerance for vertex in report.shape.vertices]
        return cls(
            len(report.edges),
            max(tolerances, default=CONFUSION),
            len(errors),
            len(warnings - errors),
            tuple((cause.occurrences[0].finding, cause.subjects) for cause in causes_of([report])),
            report.complete,
        )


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


def other_suspect(steps: Sequence[Step], number: int) -> Step | None:
    """The first later step that is made from this one, and could have raised its tolerance."""
    own, made_from = steps[number].health, {number}
    for later, step in enumerate(steps[number + 1 :], number + 1):
        if made_from.intersection(step.inputs):
            made_from.add(later)
            if (
                step.alters_inputs
                and own
                and step.health
                and step.health.tolerance >= own.tolerance
            ):
                return step
    return None


def judge(steps: Sequence[Step], jump_factor: float = JUMP_FACTOR) -> list[Step]:
    """The steps, each compared with its inputs. One with no shape passes its own inputs on."""
    passed_on: list[tuple[float, bool]] = []
    judged = []
    for step in steps:
        before = max((passed_on[number][0] for number in step.inputs), default=CONFUSION)
        inherits = any(passed_on[number][1] for number in step.inputs)
        health = step.health
        passed_on.append((health.tolerance, health.errors > 0) if health else (before, inherits))
        first_errors = bool(health and health.errors and not inherits)
        jump = bool(health and health.tolerance > jump_factor * before * (1 + 1e-6))
        judged.append(step._replace(tolerance_before=before, first_errors=first_errors, jump=jump))
    return judged
