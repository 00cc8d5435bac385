"""Findings of any subject: their cards, the verdicts, and the places that are marked."""

import pytest

import kernel
from edgebench.gui.inspector.form import InspectorForm
from edgebench.gui.qt import Qt
from edgebench.gui.results.listing import Listing
from edgebench.gui.results.verdicts import verdict
from edgebench.gui.widgets.colours import default_colours
from edgebench.reports.health import Health
from kernel import Finding, Severity
from kernel.inspection import RULES, Rule
from kernel.inspection.checks.analysis.objects import check_object, with_findings
from scripts.sample import sample
from tests.support.qt_events import column_texts, pump, said, send_key


def finding(subject, number=1, severity=Severity.ERROR, **fields):
    rule = Rule(f"bad-{subject}", severity, f"Bad {subject}", f"{{{subject}}} is bad.", "Mend it.")
    return Finding(
        rule._replace(subject=subject), None, **{subject: f"{subject.title()}{number}"}, **fields
    )


def box_with(*findings):
    return with_findings(kernel.inspect(kernel.make_box(1, 2, 3)), findings)


def opened(show, *reports):
    form = show(InspectorForm())
    form.present(Listing(["One", "Two"][: len(reports)], reports), default_colours())
    form.show_worst()
    pump()
    return form


@pytest.mark.parametrize(
    ("findings", "expected"),
    [
        ([], ("No errors or warnings in 12 edges.", "sound")),
        (
            [finding("wire"), finding("wire", 2), finding("solid")],
            ("Errors in 1 solid, 2 wires.", "error"),
        ),
        (
            [finding("vertex", 1, Severity.WARNING)],
            ("No errors, but warnings on 1 vertex.", "warning"),
        ),
        (check_object(True, True, "No"), ("A feature failed to recompute.", "error")),
        (check_object(False, True), ("No errors so far, but a recompute is due.", "note")),
        (
            [Finding(RULES["not-measured"], "Edge1")],
            ("Not all could be checked. The rest has no errors.", "warning"),
        ),
    ],
)
def test_the_verdict_is_of_the_whole_shape(findings, expected):
    assert verdict(Listing(["Box"], [box_with(*findings)])) == expected


def test_a_target_that_was_passed_over_is_no_pass():
    assert verdict(Listing(["Box"], [box_with()]), passed_over=True)[1] == "warning"


def test_causes_come_worst_first_and_a_finding_chooses_its_edge(show):
    wires = finding("wire", 1, value=0.0006), finding("wire", 2, value=0.16, face="Face2")
    form = opened(
        show, box_with(finding("face", 3, Severity.WARNING), *wires), kernel.inspect(sample())
    )
    problems = form.problems
    cards = [said(card.notice) for card in problems.cards]
    assert [title for title, _ in cards] == ["Bad wire", "Out of tolerance", "Bad face"]
    assert (cards[0][1], cards[2][1]) == (
        "2 wires, up to 0.16 mm. Mend it.",
        "Face3 is bad. Mend it.",
    )
    assert [card.repair_button.isVisible() for card in problems.cards] == [False, True, False]
    assert column_texts(problems.table) == ["Wire2", "Wire1"]
    assert (problems.sentence.text(), form.table.chosen, form.width()) == ("Wire2 is bad.", [], 300)
    send_key(problems.cards[1], Qt.Key_Space)
    assert (form.finding.owner, form.table.chosen) == (1, [12])
    form.show_edges()
    assert (form.finding, form.title.text()) == (None, "Edge1 of Two")


def test_a_sound_shape_opens_on_its_edges_and_a_failure_without_edges_on_its_card(show):
    assert opened(show, box_with()).table.isVisible()
    nothing = with_findings(kernel.inspect(kernel.Compound([])), check_object(True, True, "<b>No"))
    (card,) = opened(show, nothing).problems.cards
    assert card.isVisible() and '"<b>No"' in said(card.notice)[1]


@pytest.mark.parametrize(
    ("subject", "edges", "points"),
    [("vertex", 0, 1), ("wire", 4, 0), ("face", 4, 0), ("shell", 12, 0), ("solid", 12, 0)],
)
def test_each_subject_is_marked_and_counts_in_a_trace(subject, edges, points):
    report = box_with(finding(subject))
    listing = Listing(["Ball", "Box"], [kernel.inspect(kernel.make_sphere(1)), report])
    found = listing.causes[0].occurrences
    assert (len(listing.outline(found)), len(listing.points(found))) == (edges, points)
    assert all(row >= 3 for row in listing.outline(found))
    assert Health.of(report).errors == 1
