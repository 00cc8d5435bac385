from pathlib import Path

import FreeCAD
import FreeCADGui
import Part
import pytest

import edgebench
import kernel
from edgebench.gui.task_panel import TaskPanel
from edgebench.gui.widgets.colours import default_colours
from tests.support.freecad_gui import (
    document_state,
    drawn,
    inspect,
    look_at_all,
    opened,
    overlays,
    press,
    run_command,
    settled,
    take_messages,
)
from tests.support.freecad_models import (
    add_assembly,
    add_damaging_fillet,
    add_history,
    add_mesh,
    add_shape,
    strayed_cylinder,
)
from tests.support.qt_events import column_texts, said


def focus():
    view = FreeCADGui.ActiveDocument.ActiveView
    camera = view.getCameraNode()
    ahead = view.getViewDirection() * camera.focalDistance.getValue()
    return tuple(FreeCAD.Vector(*camera.position.getValue().getValue()) + ahead)


def test_the_first_step_with_errors_is_named_drawn_and_opened_in_the_inspector(document):
    fusion = add_history(document)
    before = document_state(document)
    panel = opened("Trace", fusion)
    form = panel.form
    assert said(form.verdict)[0] == "Errors first appear in Pin."
    assert column_texts(form.table) == ["Plate", "Drill", "Hole", "Pin", "Mirror", "Fusion"]
    assert column_texts(form.table, 1)[:4] == ["1e-7"] * 4
    assert column_texts(form.table, 2)[:4] == ["", "", "", "1"]
    assert said(form.notices[0])[0] == "Out of tolerance: 1 edge"
    bad = drawn(panel.scene.overlay.root)[default_colours()["error"]]
    assert bad[:, 2] == pytest.approx(12)
    form.inspect_button.click()
    assert said(settled(TaskPanel.current).form.verdict) == ("1 of 3 edges has errors.", "Pin")
    press("Close")
    assert (document_state(document), overlays(document)) == (before, 0)


def test_the_camera_goes_to_the_finding_once_and_not_again_on_a_recompute(document):
    fusion = add_history(document)
    look_at_all()
    whole = focus()
    panel = opened("Trace", fusion)
    bad = drawn(panel.scene.overlay.root)[default_colours()["error"]]
    assert focus() == pytest.approx((bad.min(axis=0) + bad.max(axis=0)) / 2, abs=0.05)
    assert focus() != pytest.approx(whole, abs=1)
    look_at_all()
    whole = focus()
    panel.refresh()
    settled(panel)
    assert focus() == pytest.approx(whole)


def test_a_jump_is_named_and_only_changed_steps_are_measured_again(document, monkeypatch):
    loose = Part.makeBox(1.5, 2.5, 3.5)
    loose.Edge1.Tolerance = 1e-3
    both = document.addObject("Part::Compound", "Both")
    both.Links = [document.addObject("Part::Sphere", "Ball"), add_shape(document, loose, "Loose")]
    document.recompute()
    panel = opened("Trace", both)
    jump = "Loose comes with a tolerance of 0.001 mm."
    assert said(panel.form.verdict) == (jump, "No step has errors.")
    assert focus() == pytest.approx(tuple(loose.Edge1.CenterOfMass), abs=1e-3)
    measured, real = [], kernel.inspect
    monkeypatch.setattr(
        kernel, "inspect", lambda s, *more: measured.append(len(s.edges)) or real(s, *more)
    )
    document.Ball.Radius = 4.321
    document.recompute()
    settled(panel)
    assert measured == [3, 15]


def test_a_bodys_steps_are_drawn_at_the_link_that_was_traced(document):
    _, body, link = add_assembly(document)
    body.newObject("PartDesign::SubtractiveSphere", "Dent")
    document.recompute()
    inspect(link).trace_action.trigger()
    panel = settled(TaskPanel.current)
    assert said(panel.form.verdict)[0] == "No errors and no jump in tolerance, in 2 steps."
    panel.form.table.selectRow(0)
    (points,) = drawn(settled(panel).scene.overlay.root).values()
    assert points.min(axis=0).tolist() == [0, 0, 50]


def test_a_failed_step_a_mesh_and_a_deleted_object_are_explained(document):
    assert run_command("EdgeBench_Trace") is None
    assert take_messages() == ["Select one object, and its history is traced."]
    assert "Scan is a mesh" in said(opened("Trace", add_mesh(document)).form.verdict)[1]
    box = document.addObject("Part::Box", "Box")
    document.recompute()
    panel = opened("Trace", box)
    box.Length = 0
    document.recompute()
    assert said(settled(panel).form.verdict)[0].startswith("Box failed to recompute")
    document.removeObject("Box")
    assert said(settled(panel).form.verdict)[1] == "Box is no longer in the document."


def test_errors_that_a_repair_removed_are_not_blamed_for_a_later_failure(document):
    repaired = edgebench.repair(add_shape(document, strayed_cylinder(), "Import"))
    fillet = document.addObject("Part::Fillet", "Fillet")
    fillet.Base, fillet.Edges = repaired, [(3, 50.0, 50.0)]
    document.recompute()
    form = opened("Trace", fillet).form
    headline, text = said(form.verdict)
    assert headline.startswith("Fillet failed to recompute")
    assert (text, form.chosen) == ("Import has errors, which a later step removes.", 2)
    form.explain_button.click()
    assert TaskPanel.current.feature.object is fillet


def test_a_fillet_is_blamed_for_the_damage_that_it_does_to_its_input(document):
    body = add_damaging_fillet(document)
    form = opened("Trace", body).form
    headline, text = said(form.verdict)
    assert form.steps[form.chosen].label == "Fillet"
    assert "Fillet" in headline
    assert "The errors in Hole are probably caused by Fillet" in text
    advice = " ".join(text for notice in form.notices for text in said(notice))
    assert "Explain finds out why" in advice
    assert "Repair" not in advice
    assert form.explain_button.isVisible()


def test_freecads_own_example_is_healthy():
    path = Path(FreeCAD.getResourceDir(), "examples", "PartDesignExample.FCStd")
    if FreeCAD.Version()[0] == "0" or not path.exists():
        pytest.skip("this FreeCAD does not have the example of 1.1")
    form = opened("Trace", FreeCAD.openDocument(str(path)).Body).form
    assert max(step.health.tolerance for step in form.steps) > 2e-5
    assert said(form.verdict)[0] == "No errors and no jump in tolerance, in 8 steps."
