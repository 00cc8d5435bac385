from dataclasses import replace

import kernel
from edgebench.gui.explain.form import ExplainForm, Offer
from edgebench.operations.blends.blend import Blend
from edgebench.operations.explanation import Cause, Explanation, Remedy
from tests.support.qt_events import pump, said

BLEND = Blend.of(kernel.make_box(1, 2, 3), "fillet", ["Edge1"], 5, label="<b>Lip</b>")
FAILED = Explanation(BLEND, False, "It crashes FreeCAD.", trials=1)
SMALLER = Remedy("smaller-size", "Use 1 mm", "Use 1 mm, the largest size that works.", b"")
FEWER = Remedy("fewer-edges", "Leave out Edge2", "Leave out Edge2, and keep 0.5 mm. It fits.", b"")


def test_a_better_remedy_joins_the_cards_and_the_preview_stays(show):
    form = show(ExplainForm())
    form.present(FAILED, [Offer(FEWER)])
    (card,) = form.cards
    card.preview_button.click()
    form.present(FAILED, [Offer(SMALLER), Offer(FEWER)])
    pump()
    assert [said(each.notice) for each in form.cards] == [
        ("Use 1 mm", "The largest size that works."),
        ("Leave out Edge2, and keep 0.5 mm", "It fits."),
    ]
    assert (form.cards[1], form.previewed, form.width()) == (card, FEWER, 300)
    assert form.cards[0].y() < card.y()
    card.preview_button.click()
    assert form.previewed is None


def test_the_likeliest_cause_is_the_headline_and_another_can_be_marked(show):
    causes = Cause("no-room", "No room.", confirmed=True), Cause("sliver", "A sliver.")
    form = show(ExplainForm())
    form.present(replace(FAILED, causes=causes), [])
    failure = "<b>Lip</b>: Fillet of 5 mm on Edge1 does not work. It crashes FreeCAD."
    assert (said(form.verdict), form.cause) == (("No room.", failure), causes[0])
    (other,) = form.cause_cards
    other.clicked.emit(other)
    assert (said(other.notice)[1], form.cause) == ("Likely: A sliver.", causes[1])


def test_a_search_that_ends_with_nothing_says_so(show):
    form = show(ExplainForm())
    form.present(FAILED, [])
    assert (said(form.verdict)[0], form.status.text()) == (
        "Looking for the cause…",
        "Trying remedies…",
    )
    form.present(replace(FAILED, finished=True, trials=30), [])
    assert said(form.verdict)[0] == "The cause was not found."
    assert form.status.text() == "No remedy was found in 30 trials."
