import pytest

from edgebench.reports.tally import Tally
from kernel import Finding, Rule, Severity


def found(subject, name, severity=Severity.ERROR, edge=None):
    rule = Rule(f"{subject}-{severity}", severity, "", "", "", subject=subject)
    places = {"edge": edge} | ({subject: name} if name else {})
    return Finding(rule, **places)


@pytest.mark.parametrize(
    ("findings", "verdict"),
    [
        ([found("solid", "Solid1")], "1 solid has errors."),
        ([found("object", None)], "1 shape has errors."),
        ([found("wire", "Wire1", edge=edge) for edge in ("Edge1", "Edge2")], "1 wire has errors."),
        ([found("vertex", "Vertex1", edge="Edge1")], "1 of 12 edges has errors."),
        (
            [found("edge", "Edge1"), found("wire", "Wire1"), found("face", "Face1")],
            "1 face, 1 wire and 1 of 12 edges have errors.",
        ),
        (
            [found("face", "Face1", Severity.WARNING), found("face", "Face1")],
            "1 face has errors.",
        ),
        (
            [found("vertex", name, Severity.WARNING) for name in ("Vertex1", "Vertex2")],
            "No errors, but 2 vertices have warnings.",
        ),
        (
            [found("face", "Face1"), found("edge", "Edge1", Severity.WARNING)],
            "1 face has errors, and 1 edge has warnings.",
        ),
        ([found("face", "Face1", Severity.NOTE)], "No errors or warnings in 12 edges."),
    ],
)
def test_each_subject_counts_once_by_its_worst_finding(findings, verdict):
    assert Tally(findings, 12).verdict() == verdict


def test_what_was_not_checked_is_said_with_or_without_errors():
    total = Tally([], 12)
    total.update(Tally([], 3, complete=False))
    assert total.verdict() == "No errors found, but not everything could be checked."
    assert (total.status, total.tone) == ("partial", "warning")
    total.update(Tally([found("shell", "Shell1")], 3))
    assert total.verdict() == "1 shell has errors. Not everything could be checked."


def test_nothing_to_inspect_is_not_green():
    assert (Tally().status, Tally().tone) == ("empty", "note")
