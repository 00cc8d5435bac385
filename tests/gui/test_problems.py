"""Faults that are not an edge's own, in each panel and in the 3D view."""

import Part
import pytest

from edgebench.gui.task_panel import TaskPanel
from edgebench.gui.widgets.colours import default_colours
from tests.support.freecad_gui import drawn, inspect, opened, selection, settled
from tests.support.freecad_models import add_failed_fillet, add_mesh, add_pad, add_shape, bow_tie
from tests.support.qt_events import said

RED = default_colours()["error"]


def test_a_wires_fault_is_listed_marked_and_selects_its_edge(document):
    tie = add_shape(document, bow_tie(), "Tie")
    tie.Placement.Base.z = 7
    panel = inspect(tie)
    form, layers = panel.form, panel.display.scene.overlay.layers
    assert said(form.verdict)[0].startswith("Errors in ")
    card = next(card for card in form.problems.cards if card.cause.rule.code == "wire-crossing")
    card.clicked.emit(card)
    assert selection() == [f"Tie.{form.finding.finding.edge}"]
    assert form.listing.points([form.finding])[0] == pytest.approx((5, 5, 7))
    assert len(drawn(layers["faults"])[RED]) == 8
    assert drawn(layers["face"])[RED][:, 2] == pytest.approx(7)
    form.show_edges()
    assert not drawn(layers["faults"]) and not drawn(layers["face"])


def test_no_panel_passes_a_shape_whose_wire_crosses_itself(document):
    tie = add_shape(document, bow_tie(), "Tie")
    assert said(opened("Trace", tie).form.verdict)[0] == "Errors first appear in Tie."
    assert said(opened("Repair", tie).form.verdict)[0].startswith("Errors are left in ")
    assert said(opened("Rebuild", tie).form.verdict)[1].startswith("But the whole shape")


def test_a_failed_feature_is_an_error_of_its_body_until_it_is_mended(document):
    body = add_failed_fillet(document)
    reason = document.Fillet.getStatusString().strip(". \n")
    assert reason in said(opened("Trace", body).form.verdict)[0]
    assert reason in said(opened("Repair", body).form.verdict)[1]
    form = inspect(body).form
    assert said(form.verdict)[0] == "A feature failed to recompute."
    assert f"Fillet: {reason}" in said(form.problems.cards[0].notice)[1]
    assert len(drawn(TaskPanel.current.display.scene.overlay.layers["faults"])[RED]) > 24
    document.Fillet.Radius = 1
    document.recompute()
    assert said(settled(TaskPanel.current).form.verdict)[0].startswith("No errors or warnings")
    document.Fillet.Radius = 2
    assert said(settled(TaskPanel.current).form.verdict)[0].endswith("a recompute is due.")


def test_a_failure_with_no_shape_is_shown_and_a_mesh_passed_over_is_no_pass(document):
    cut, box = document.addObject("Part::Cut", "Cut"), add_shape(document, Part.makeBox(1, 1, 1))
    assert said(inspect(cut).form.verdict)[0] == "A feature failed to recompute."
    assert said(inspect(box, add_mesh(document)).form.verdict)[0].startswith("Not all could be")


def test_a_flawless_pad_needs_no_repair(document):
    form = opened("Repair", add_pad(document)).form
    assert said(form.verdict) == ("There are no errors.", "Nothing needs repair.")
