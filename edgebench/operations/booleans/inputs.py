"""What may be wrong with an input, the preparations against it, and the offer of a remedy."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import kernel

from ..explanation import Cause, Remedy, write_brep
from ..preparation import REPAIRS, Preparation
from ..trials import Input, Trial
from ..wording import length
from .judging import LARGE_TOLERANCES

SEAM_FACES, SEAM_PLACES = 3, 2
"""The most faces of an input whose seams are moved, and the places that are tried for them."""


def fault_of(
    given: Input, name: str, prefix: str = "", near: Sequence[kernel.Shape] = ()
) -> Cause | None:
    """Its worst error or large tolerance; only those that reach the shapes `near`, if any."""
    report, boxes = given.report, [kernel.bounding_box(shape, tight=False) for shape in near]
    large = [finding for finding in report.findings if finding.code in LARGE_TOLERANCES]
    for finding in (*report.errors, *sorted(large, key=lambda each: -(each.value or 0.0))):
        part = kernel.sub_shape(given.shape, finding.subject) if finding.subject else given.shape
        reach = (finding.value or 0.0) if finding.rule.unit == "mm" else 0.0
        box = kernel.bounding_box(part, tight=False).enlarged(abs(reach))
        if not boxes or not all(box.is_out(other) for other in boxes):
            subjects = (prefix + finding.subject,) if finding.subject else ()
            statement = f"There is a fault in {name}: {finding.message}"
            return Cause("faulty-input", statement, subjects, point=finding.point)
    return None


def repairs(given: Input) -> tuple[Preparation, ...]:
    """The least first; none for a sound shape."""
    report = given.report
    large = any(finding.code in LARGE_TOLERANCES for finding in report.findings)
    return REPAIRS if large or report.errors or not given.measured["valid"] else ()


def prepared(given: Input, preparation: Preparation) -> tuple[bytes, kernel.Repair] | None:
    """None if the preparation is refused, or changes nothing."""
    given.session.check()
    repair = preparation.attempt(given.shape)
    return None if repair is None else (write_brep(repair.shape), repair)


def remedy(
    code: str, title: str, trial: Trial, more: str = "", moved: float = 0.0, **how: Any
) -> Remedy:
    """For a trial that works. `more` follows the title in its message."""
    moves = (f"It moves faces by up to {length(float(f'{moved:.2g}'))}.",) if moved else ()
    return trial.remedy(code, title, f"{title}. {more}".strip(), moves, moved=moved, **how)
