"""How many edges, wires, faces and so on have errors or warnings, and the verdict on that."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from kernel import Finding, Severity
from kernel.inspection import FEATURE_FAILED

from .wording import counted

_NOUNS = "shape", "solid", "shell", "face", "wire", "vertex", "edge"
"""In the order of a sentence."""
_FEATURE = "feature"


def noun(finding: Finding) -> str:
    """The kind of thing that it is about."""
    if finding.code == FEATURE_FAILED.code:
        return _FEATURE
    return finding.rule.subject if finding.subject else "shape"


def is_at_edge(finding: Finding) -> bool:
    """Whether it is about an edge, or about a vertex as the end of one."""
    return bool(finding.edge) and finding.rule.subject in ("edge", "vertex")


class Tally:
    """Each subject counts once, by its worst finding. A vertex at an edge counts as that edge."""

    def __init__(
        self, findings: Iterable[Finding] = (), edges: int = 0, complete: bool = True
    ) -> None:
        self.edges, self.complete = edges, complete
        worst: dict[tuple[str, str | None], Severity] = {}
        for finding in sorted(findings, key=lambda item: tuple(Severity).index(item.severity)):
            key = (
                ("edge", finding.edge) if is_at_edge(finding) else (noun(finding), finding.subject)
            )
            worst.setdefault(key, finding.severity)
        self._counts = Counter((severity, kind) for (kind, _), severity in worst.items())

    def update(self, other: Tally) -> None:
        self.edges += other.edges
        self.complete &= other.complete
        self._counts += other._counts

    def __getitem__(self, severity: Severity) -> int:
        return sum(count for (found, _), count in self._counts.items() if found is severity)

    @property
    def failed_features(self) -> int:
        return self._counts[Severity.ERROR, _FEATURE]

    @property
    def tone(self) -> str:
        """The colour of the verdict. Notes alone leave it "ok"."""
        if self[Severity.ERROR]:
            return "error"
        if self[Severity.WARNING] or not self.complete:
            return "warning"
        return "ok" if self.edges else "note"

    @property
    def status(self) -> str:
        """The verdict in a word: "error", "partial", "warning", "ok" or "empty"."""
        if not self.complete and not self[Severity.ERROR]:
            return "partial"
        return "empty" if self.tone == "note" else self.tone

    def subjects(self, severity: Severity, of_all: bool = False) -> str:
        """Such as "1 wire and 2 edges", or with `of_all` "1 wire and 2 of 12 edges"."""
        parts = [
            f"{count:,} of {counted(self.edges, kind)}"
            if of_all and kind == "edge"
            else counted(count, kind)
            for kind in _NOUNS
            if (count := self._counts[severity, kind])
        ]
        return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))

    def verdict(self) -> str:
        failed, warnings = self.failed_features, self[Severity.WARNING]
        errors = self[Severity.ERROR] - failed
        sentences = [f"{counted(failed, _FEATURE)} failed."] if failed else []
        if errors:
            kinds = {kind for severity, kind in self._counts if severity is not Severity.NOTE}
            warned = f"{warnings:,} more" if len(kinds) == 1 else self.subjects(Severity.WARNING)
            more = f", and {warned} {_have(warnings)} warnings" if warnings else ""
            sentences.append(f"{self.subjects(Severity.ERROR, True)} {_have(errors)} errors{more}.")
        if sentences:
            return " ".join(sentences + ["Not everything could be checked."] * (not self.complete))
        if not self.complete:
            return "No errors found, but not everything could be checked."
        if warnings:
            subjects = self.subjects(Severity.WARNING, True)
            return f"No errors, but {subjects} {_have(warnings)} warnings."
        if not self.edges:
            return "No edges to inspect."
        return f"No errors or warnings in {counted(self.edges, 'edge')}."


def _have(count: int) -> str:
    return "has" if count == 1 else "have"
