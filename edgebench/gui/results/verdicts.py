"""Findings counted in words, and the verdict on whole shapes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from kernel import Severity
from kernel.inspection import FEATURE_FAILED, NEEDS_RECOMPUTE

from ...reports.causes import Cause
from ...reports.tally import is_at_edge
from ..translation import tr, tr_count, translatable
from .listing import Listing

_SUBJECTS = {
    "object": (translatable("{n} object"), translatable("{n} objects")),
    "solid": (translatable("{n} solid"), translatable("{n} solids")),
    "shell": (translatable("{n} shell"), translatable("{n} shells")),
    "face": (translatable("{n} face"), translatable("{n} faces")),
    "wire": (translatable("{n} wire"), translatable("{n} wires")),
    "edge": (translatable("{n} edge"), translatable("{n} edges")),
    "vertex": (translatable("{n} vertex"), translatable("{n} vertices")),
}


def counted(count: int, subject: str) -> str:
    """Such as "2 wires"."""
    return tr_count(count, *_SUBJECTS[subject])


def titled(title: str, count: int, subject: str) -> str:
    """Such as "Out of tolerance: 42 edges"."""
    return tr("{rule}: {places}").format(rule=tr(title), places=counted(count, subject))


def places(causes: Iterable[Cause]) -> str:
    """Such as "1 solid, 2 wires". Each counts once, and a vertex at an edge as that edge."""
    subjects = {
        ("edge", owner, finding.edge)
        if is_at_edge(finding)
        else (cause.rule.subject, owner, finding.subject)
        for cause in causes
        for owner, finding in cause.occurrences
    }
    counts = Counter(kind for kind, *_ in subjects)
    return ", ".join(counted(counts[kind], kind) for kind in _SUBJECTS if counts[kind])


def of_severity(causes: Iterable[Cause], severity: Severity) -> list[Cause]:
    return [cause for cause in causes if cause.rule.severity is severity]


def only_of_edges(causes: Iterable[Cause]) -> bool:
    return all(is_at_edge(finding) for cause in causes for _, finding in cause.occurrences)


def verdict(listing: Listing, passed_over: bool = False) -> tuple[str, str]:
    """One sentence, and its severity. That is "sound" only if all was checked, and is current."""
    causes, total = listing.causes, len(listing.edges)
    rules, edges = [cause.rule for cause in causes], counted(total, "edge")
    if FEATURE_FAILED in rules:
        return tr("A feature failed to recompute."), "error"
    if errors := of_severity(causes, Severity.ERROR):
        if not only_of_edges(errors):
            return tr("Errors in {places}.").format(places=places(errors)), "error"
        count = listing.count("error")
        return tr_count(
            count, "{n} of {edges} has errors.", "{n} of {edges} have errors.", edges=edges
        ), "error"
    if passed_over or not all(report.complete for report in listing.reports):
        return tr("Not all could be checked. The rest has no errors."), "warning"
    if warnings := of_severity(causes, Severity.WARNING):
        if not only_of_edges(warnings):
            text = tr("No errors, but warnings on {places}.")
            return text.format(places=places(warnings)), "warning"
        return tr_count(
            listing.count("warning"),
            "No errors, but {n} of {edges} has warnings.",
            "No errors, but {n} of {edges} have warnings.",
            edges=edges,
        ), "warning"
    if NEEDS_RECOMPUTE in rules:
        return tr("No errors so far, but a recompute is due."), "note"
    if total:
        return tr("No errors or warnings in {edges}.").format(edges=edges), "sound"
    return tr("No edges to inspect."), "note"
