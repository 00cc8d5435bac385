import runpy
import threading

import FreeCAD
import pytest

import edgebench
from edgebench.gui.qt import QtCore
from edgebench.gui.task_panel import TaskPanel
from edgebench.gui.widgets.colours import default_colours
from edgebench.operations.trials import Session
from scripts.bracket import HEIGHT, WALL, add_bracket
from tests.support.freecad_booleans import add_overlapping_tools
from tests.support.freecad_gui import (
    document_state,
    drawn,
    inspect,
    look_at_all,
    opened,
    overlays,
    press,
    recording,
    run_command,
    select,
    settled,
    view_image,
    wait_until,
)
from tests.support.freecad_models import add_failed_fillet, add_pad
from tests.support.models import case
from tests.support.qt_events import pixels_of, said

COLOURS = default_colours()


def titles(panel):
    return [said(card.notice)[0] for card in panel.form.cards]


def marked(panel, role):
    return drawn(panel.display.stage.overlay.root).get(COLOURS[role])


def is_sound(body):
    return (
        all(obj.isValid() for obj in body.Group)
        and body.Shape.isValid()
        and edgebench.inspect(body).ok
    )


def test_a_users_failed_fillet_is_explained_and_mended():
    document = FreeCAD.openDocument(str(case("documents/failed_fillet.FCStd")))
    panel = opened("Explain")
    assert panel.form.explanation.causes[0].code == "no-room"
    panel.form.cards[0].apply_button.click()
    assert said(settled(panel).form.verdict)[0].endswith("works.")
    assert is_sound(document.Body)


def test_the_cause_is_told_and_marked_and_a_remedy_previewed_applied_and_undone(document, tmp_path):
    body = add_bracket(document)
    look_at_all()
    before = document_state(document)
    panel = opened("Explain")
    form, (cause,) = panel.form, panel.form.explanation.causes
    face, one, other = cause.subjects
    assert (
        said(form.verdict)[0] == f"{one} and {other} each take 5 mm of {face}, which is 8 mm wide."
    )
    assert titles(panel)[1:] == [f"Leave out {other}, and keep 5 mm", "Use 3.9 mm"]
    assert {(x, z) for x, _, z in marked(panel, "error").round(4)} == {(0, HEIGHT), (WALL, HEIGHT)}
    assert pixels_of(view_image(), COLOURS["warning"], 40) > 2000
    form.cards[1].preview_button.click()
    assert marked(settled(panel), "error") is None
    assert pixels_of(view_image(), COLOURS["sound"], 40) > 2000
    assert document_state(document) == before
    with recording(tmp_path) as macro:
        form.cards[0].apply_button.click()
    assert said(settled(panel).form.applied)[0].startswith("Applied: Use 3.9")
    assert is_sound(body)
    assert (drawn(panel.display.stage.overlay.root), form.cards) == ({}, [])
    document.undo()
    document.recompute()
    assert len(titles(settled(panel))) == 3
    assert not form.applied.isVisible()
    press("Close")
    assert overlays(document) == 0
    runpy.run_path(str(macro))
    assert is_sound(body)


def test_the_part_is_seen_again_once_the_panel_closes(document):
    add_failed_fillet(document)
    look_at_all()
    before = view_image()
    opened("Explain")
    assert view_image() != before
    press("Close")
    look_at_all()
    assert view_image() == before


def test_the_window_answers_during_a_search_and_stop_keeps_what_was_found(document, monkeypatch):
    body, real, go_on = add_bracket(document), Session.run, threading.Event()
    document.Fillet.Radius = 5.5  # What has been explained before is not searched again.
    document.recompute()

    def held(session, *arguments, **options):
        if threading.current_thread() is not threading.main_thread() and panel.form.cards:
            go_on.wait(60)
        return real(session, *arguments, **options)

    panel = run_command("EdgeBench_Explain")
    monkeypatch.setattr(Session, "run", held)
    try:
        wait_until(lambda: panel.form.cards)
        ticks = []
        QtCore.QTimer.singleShot(0, lambda: ticks.append(panel.form.work.busy))
        wait_until(lambda: ticks)
        body.Label = "Bracket"  # A change that leaves the fillet as it is.
        panel.form.work.cancel_button.click()
    finally:
        go_on.set()
    assert ticks == [True]
    assert settled(panel).form.status.text().startswith("Stopped.")
    assert titles(panel)[0].startswith("Use 3.9")
    monkeypatch.undo()
    panel.form.retry_button.click()
    assert len(titles(settled(panel))) == 3


def test_a_bound_value_is_named_before_it_is_overwritten(document):
    body = add_bracket(document)
    document.Fillet.setExpression("Radius", "Hole.Radius")
    document.recompute()
    smaller, fewer, _ = opened("Explain", body).form.cards
    assert smaller.caution.text().startswith(
        "Radius is bound to Hole.Radius. Applying this removes"
    )
    assert (smaller.apply_button.text(), fewer.apply_button.text()) == ("Unbind and apply", "Apply")
    smaller.apply_button.click()
    assert (is_sound(body), document.Fillet.ExpressionEngine) == (True, [])


def test_picked_edges_are_tried_at_a_size_and_become_a_feature(document):
    body = add_pad(document)
    panel = opened("Explain")
    assert said(panel.form.verdict)[0] == "Nothing has failed in Test."
    select((body, "Pad.Face6"))
    assert titles(settled(panel)) == ["Add the fillet"]
    panel.request.style_box.setCurrentIndex(3)
    panel.request.fields["size"].setProperty("rawValue", 7.0)
    assert said(settled(panel).form.verdict)[1].startswith("Chamfer of 7 mm at 45 degrees on Edge")
    panel.form.cards[0].apply_button.click()
    assert (body.Tip.TypeId, body.Tip.ChamferType) == ("PartDesign::Chamfer", "Distance and Angle")
    assert body.Tip.Size.Value == pytest.approx(5, rel=0.01)
    assert is_sound(body)
    assert not settled(panel).request.isVisible()
    document.undo()
    assert (titles(settled(panel))[0][:7], panel.request.isVisible()) == ("Use 4.9", True)


def test_inspect_leads_here_and_the_marks_lie_at_the_link_that_was_inspected(document):
    link = document.addObject("App::Link", "Link")
    link.LinkedObject = body = add_bracket(document)
    body.Placement.Base, link.Placement.Base = FreeCAD.Vector(500, 0, 0), FreeCAD.Vector(0, 0, 100)
    button = inspect(link).form.explain_button
    assert button.text() == "Explain why Fillet goes wrong"
    button.click()
    panel = settled(TaskPanel.current)
    place = panel.display.stage.overlay.layers["blamed"].getChild(0)
    assert list(place.matrix.getValue().getValue()[3]) == [0, 0, 100, 1]
    document.removeObject("Link")
    assert "no longer in the document" in said(settled(panel).form.verdict)[1]


def test_a_feature_with_no_trials_or_one_that_awaits_a_recompute_is_not_called_sound(document):
    add_failed_fillet(document)
    document.Fillet.Radius = 1
    headline, text = said(opened("Explain").form.verdict)
    assert (headline, "Try Edit > Recompute" in text) == ("Fillet of 1 mm on Edge1 works.", True)
    document.recompute()
    assert said(settled(TaskPanel.current).form.verdict)[1] == ""
    document.addObject("Part::Cone", "Spike").Height = 0
    document.recompute()
    headline, text = said(opened("Explain").form.verdict)
    assert headline.startswith('Spike: Cone does not work. FreeCAD says "')
    assert text.startswith("It was not tried")


def test_after_one_feature_is_mended_the_next_in_trouble_is_offered(document):
    body = add_failed_fillet(document)
    chamfer = body.newObject("PartDesign::Chamfer", "Chamfer")
    chamfer.Base, chamfer.Size = (document.Fillet, ["Edge2"]), 40
    document.recompute()
    panel = opened("Explain", (body, "Fillet.Face1"))
    panel.form.cards[0].apply_button.click()
    assert settled(panel).form.next_button.text() == "Next: explain Chamfer"
    panel.form.next_button.click()
    wait_until(lambda: panel.form.explanation and not panel.form.explanation.works)
    assert panel.form.explanation.operation.object == "Chamfer"


def test_a_fuse_that_is_silently_wrong_is_found_replaced_and_brought_back(document):
    add_overlapping_tools(document)
    panel = opened("Explain")
    assert panel.feature.object is document.Fuse and "overlap" in said(panel.form.verdict)[0]
    panel.form.cards[0].apply_button.click()
    assert said(settled(panel).form.verdict)[0].endswith("works.")
    assert document.Boolean.ViewObject.claimChildren() == [document.Block, document.Shape]
    document.undo()
    wait_until(lambda: panel.form.cards)
    assert settled(panel).feature.object is document.Fuse
