import FreeCAD
import Part
import pytest
from FreeCAD import Vector

import edgebench
import kernel
from edgebench.gui.task_panel import TaskPanel
from tests.support.freecad_gui import (
    button,
    document_state,
    drawn,
    opened,
    overlays,
    press,
    pump,
    run_command,
    select,
    settled,
    take_messages,
)
from tests.support.freecad_models import add_blend, add_drum, add_shape, all_sound, edge_at
from tests.support.qt_events import said


def new_seam(panel):
    (points,) = drawn(panel.overlay.layers["new"]).values()
    return points


def test_the_edge_to_fillet_chooses_the_face_and_the_place(document):
    body = add_drum(document)
    body.Placement.Base.x = 100
    edge = edge_at(document.Notch, 6.5, 0, 5)
    panel = opened("MoveSeam", (body, f"Notch.{edge}"))
    assert said(panel.form.verdict)[0] == "The seam can be moved."
    (now,) = drawn(panel.overlay.layers["now"]).values()
    assert not any((now[:, 2] > 6) & (now[:, 2] < 18))  # Beside the notch it is a plain edge.
    seen = new_seam(panel)
    assert seen[:, 0].max() < 95
    press("Ok")
    moved = document.MoveSeam
    assert (body.Tip, moved.AwayFrom, document.UndoNames) == (moved, [edge], ["Move seam"])
    assert any(v.Point.isEqual(Vector(*seen[0]), 1e-4) for v in body.Shape.Vertexes)
    add_blend(body, [edge_at(moved, 6.5, 0, 5)], size=2.5)
    assert all_sound(document) and body.Shape.isValid()

    moved.ViewObject.doubleClicked()
    panel = settled(TaskPanel.current)
    select((body, f"Fillet.{edge_at(document.Fillet, 3, -4.7697, 19)}"))
    pump()
    assert settled(panel).form.avoided == [edge, edge_at(document.Notch, 3, -4.7697, 19)]
    panel.form.angle.setValue(120)
    assert new_seam(settled(panel))[:, 0] == pytest.approx(95)
    press("Ok")
    assert all_sound(document) and moved.Angles == [pytest.approx(120)]


def test_for_a_failed_fillet_it_goes_before_that_and_avoids_its_edges(document):
    body = add_drum(document)
    fillet = add_blend(body, [edge := edge_at(document.Notch, 6.5, 0, 5)], size=50)
    form = opened("MoveSeam", body).form
    assert (form.chosen, form.avoided) == (["Face1"], [edge])
    assert "after Notch. Fillet has failed" in form.placing.note.text()
    press("Ok")
    fillet.Radius = 2.5
    document.recompute()
    assert all_sound(document) and (body.Tip, fillet.BaseFeature) == (fillet, document.MoveSeam)


def test_a_face_is_chosen_by_a_click_and_poles_turn_to_an_axis(document):
    both = Part.Compound([Part.makeCylinder(2, 5), Part.makeSphere(3, Vector(10, 0, 0))])
    shape = add_shape(document, both)
    shape.Placement.Rotation = FreeCAD.Rotation(Vector(0, 0, 1), 90)
    document.recompute()
    before = document_state(document)
    panel = opened("MoveSeam", shape)
    assert said(panel.form.verdict)[0] == "Choose a face." and not button("Ok").isEnabled()
    assert [panel.form.faces.item(n).text().split()[1] for n in (0, 1)] == ["cylinder", "sphere"]
    press("Cancel")
    assert (document_state(document), overlays(document)) == (before, 0)
    panel = opened("MoveSeam", shape)
    select((shape, "Face4"))
    pump()
    settled(panel).form.by_poles.click()
    ends = new_seam(settled(panel))[[0, -1]]
    assert abs(ends).tolist() == [pytest.approx([3, 10, 0], abs=1e-5)] * 2
    press("Ok")
    moved = document.SeamMoved
    assert tuple(moved.Shape.Face4.Surface.Axis) == pytest.approx((1, 0, 0))
    moved.ViewObject.doubleClicked()
    assert settled(TaskPanel.current).form.by_poles.isChecked()


def test_places_that_the_controls_cannot_show_are_kept(document):
    ring = add_shape(document, Part.makeTorus(10, 2))
    moved = edgebench.move_seam(ring, kernel.SeamPlace("Face1", 1.0, 2.0))
    stored = moved.Angles, moved.TubeAngles
    moved.ViewObject.doubleClicked()
    assert settled(TaskPanel.current).form.kept.isChecked()
    press("Ok")
    assert (moved.Angles, moved.TubeAngles) == stored


def test_a_shape_without_a_round_face_is_explained(document):
    assert run_command("EdgeBench_MoveSeam") is None
    assert take_messages()[0].startswith("Select a round face or its seam")
    add_shape(document, Part.makeBox(1, 1, 1), "Box")
    assert run_command("EdgeBench_MoveSeam") is None
    assert take_messages()[0].startswith("Box has no cylinder, cone, sphere")
