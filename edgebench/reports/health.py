"""A report in a few numbers, small enough to keep for each step of a long history."""

from __future__ import annotations

from typing import NamedTuple

from kernel import CONFUSION, Finding, Report, Severity

from .causes import causes_of

_OF_TOLERANCE = ("deviation-exceeds-tolerance", "unused-pcurve-exceeds-tolerance", "vertex-")
"""The starts of the codes of errors that a larger tolerance would cover."""


def _is_cut(error: Finding, barely: bool = False) -> bool:
    """Whether it is an error that the cutting of a tolerance would leave.

    PartDesign cuts those of an invalid fillet or chamfer to the least. FreeCAD 0.20 then raises
    them again, to `barely` under the gaps.
    """
    if not (error.code.startswith(_OF_TOLERANCE) and error.limit and error.value):
        return False
    return error.value < 1.01 * error.limit or (not barely and error.limit < 1.01 * CONFUSION)


class Health(NamedTuple):
    """All that Trace and Watch keep of a report."""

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
    cut: bool = False
    """Whether it has errors, and all are as a later blend may have caused them."""
    barely: bool = False
    """Whether they all are, moreover, within a hundredth of their tolerances."""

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
            bool(errors) and all(map(_is_cut, report.errors)),
            all(_is_cut(error, barely=True) for error in report.errors),
        )
