"""The Repair panel's proposals, and where it puts its result."""

import FreeCAD
import FreeCADGui
import Part
import pytest
from FreeCAD import Vector

import edgebench
from edgebench.gui.qt import QtWidgets
from edgebench.gui.task_panel import TaskPanel
from tests.support.freecad_gui import (
    button,
    drawn,
    inspect,
    opened,
    press,
    recording,
    settled,
    when_modal,
)
from tests.support.freecad_models import (
    add_blend,
    add_pad,
    add_shape,
    all_sound,
    edge_at,
    error_count,
    middles,
    open_box,
    strayed_cylinder,
)
from tests.support.models import case
from tests.support.qt_events import said

RED, BLUE = (1.0, 0.0, 0.0), (0.0, 0.0, 1.0)


def ticked(panel):
    return [box.text() for box in panel.form.options.steps.values() if box.isChecked()]


def halves():
    return Part.makeBox(4, 10, 10).fuse(Part.makeBox(6, 10, 10, Vector(4, 0, 0)))


def delete(obj):
    """FreeCAD asks first, since other objects use it."""
    when_modal(lambda box: box.button(QtWidgets.QMessageBox.Yes).click())
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(obj)
    FreeCADGui.runCommand("Std_Delete")


def test_it_proposes_what_the_findings_call_for_and_goes_into_the_body(document, tmp_path):
    body = document.addObject("PartDesign::Body", "Body")
    body.BaseFeature = add_shape(document, open_box(), "Import")
    document.recompute()
    inspect(body).form.problems.cards[0].repair_button.click()
    panel = settled(TaskPanel.current)
    form = panel.form
    assert ticked(panel) == ["Mend faces and solids (1 fault)"]
    assert form.placing.note.text() == "It goes into Body, after BaseFeature."
    assert said(form.verdict)[0] == "No error is left."
    assert "Closed a flat hole" in said(form.changes)[1] and "flat hole" in said(form.caution)[1]
    form.options.steps["topology"].click()
    assert said(settled(panel).form.verdict)[1] == "Tick 'Mend faces and solids'."
    form.options.steps["topology"].click()
    settled(panel)
    with recording(tmp_path) as macro:
        press("Ok")
    assert "topology=True, in_body=True)" in macro.read_text()
    assert (body.Tip, body.Shape.Volume) == (document.Repair, pytest.approx(6000))
    assert (document.Repair.Visibility, document.BaseFeature.Visibility) == (True, False)
    document.Repair.ViewObject.doubleClicked()
    panel = settled(TaskPanel.current)
    panel.form.options.cap.click()
    settled(panel)
    press("Ok")
    assert (len(body.Shape.Faces), document.UndoNames[0]) == (5, "Edit repair")


def test_topology_is_proposed_too_if_the_edges_cannot_be_mended_without(document):
    panel = opened("Repair", add_shape(document, Part.read(str(case("broken/occface30027.brep")))))
    assert ticked(panel) == ["Mend faces and solids"] and panel.previews[0].repair.ok


def test_a_step_that_moves_the_part_is_proposed_only_for_its_own_finding(document):
    box = Part.makeBox(100, 100, 100, Vector(20, 0, 0))
    chamfered = box.makeChamfer(0.001, box.Edges[:1])
    mixed = add_shape(document, Part.Compound([chamfered, strayed_cylinder()]))
    assert ticked(opened("Repair", mixed)) == []
    cards = inspect(mixed).form.problems.cards
    next(card for card in cards if card.cause.rule.code == "sliver-face").repair_button.click()
    panel = settled(TaskPanel.current)
    assert ticked(panel) == ["Remove sliver faces (1 fault)"]
    assert "The part moves by up to" in said(panel.form.changes)[1]
    press("Ok")
    assert (len(document.Repaired.Shape.Faces), error_count(document.Repaired)) == (9, 0)


def test_deleting_it_gives_later_features_their_edges_back(document):
    body = add_pad(document)
    step = body.newObject("PartDesign::AdditiveBox", "Step")
    step.Refine, step.Placement.Base.x = False, 10
    document.recompute()
    repair = edgebench.repair(body, tidy="split-faces", in_body=True)
    fillet = add_blend(body, [name := edge_at(repair, 20, 5, 10)])
    volume = body.Shape.Volume
    delete(repair)
    document.recompute()
    assert fillet.Base[1] != [name] and middles(*fillet.Base) == [(20, 5, 10)]
    assert (fillet.BaseFeature, body.Shape.Volume) == (step, pytest.approx(volume))
    assert all_sound(document) and (fillet.Visibility, step.Visibility) == (True, False)
    document.undo()
    document.recompute()
    assert all_sound(document) and fillet.Base == (document.Repair, [name])


def test_colours_follow_the_faces_and_dependents_are_offered_the_repair(document):
    block = add_shape(document, halves(), "Block")
    block.ViewObject.DiffuseColor = [
        RED if face.CenterOfMass.x > 9.9 else BLUE for face in block.Shape.Faces
    ]
    mirror = document.addObject("Part::Mirroring", "Mirror")
    mirror.Source = block
    document.recompute()
    panel = opened("Repair", block)
    assert panel.form.placing.note.text() == "It will be used by Mirror."
    panel.form.options.steps["split-faces"].click()
    settled(panel)
    press("Ok")
    repaired = document.Repaired
    colours = zip(repaired.Shape.Faces, repaired.ViewObject.DiffuseColor, strict=True)
    assert [face.CenterOfMass.x for face, colour in colours if colour[:3] == RED] == [10]
    assert (mirror.Source, len(mirror.Shape.Faces)) == (repaired, 6)
    delete(repaired)
    assert (mirror.Source, block.Visibility) == (block, True)


@pytest.mark.parametrize("holder", ["link", "array", "collapsed array", "group"])
def test_an_edge_picked_in_a_link_is_previewed_there_and_repaired_in_the_original(document, holder):
    pin = add_shape(document, strayed_cylinder(), "Pin")
    pin.Placement.Base.z = 7
    if holder == "group":
        top, path, z = document.addObject("App::LinkGroup", "Top"), "Pin.", 67
        top.ElementList = [pin]
    else:
        top, path, z = document.addObject("App::Link", "Top"), "", 60
        top.LinkedObject = pin
    if "array" in holder:
        top.ElementCount, path, z = 2, "1.", 80
        top.ElementList[1].Placement = FreeCAD.Placement(Vector(0, 0, 20), FreeCAD.Rotation())
        top.ShowElement = holder == "array"
    top.Placement.Base.z = 50
    document.recompute()
    panel = opened("Repair", (top, f"{path}Edge1"))
    (points,) = drawn(panel.overlay.layers["edges"]).values()
    assert points[:, 2] == pytest.approx(z)
    assert ("every link shows it" in panel.form.placing.note.text()) == (holder != "group")
    press("Ok")
    assert (document.Repaired.Source, document.Repaired.Edges, error_count(top)) == (
        pin,
        ["Edge1"],
        0,
    )


def test_a_part_repairs_what_is_in_it_in_one_step(document):
    part, body = document.addObject("App::Part", "Part"), add_pad(document)
    pin, tray = (
        add_shape(document, strayed_cylinder(), "Pin"),
        add_shape(document, open_box(), "Tray"),
    )
    part.addObjects([body, pin, tray])
    document.recompute()
    panel = opened("Repair", part)
    assert panel.form.summary.text() == "OK repairs 2 of these 3 objects."
    press("Ok")
    assert edgebench.inspect(part).ok and body.Tip is document.Pad
    assert document.UndoNames == ["Repair edges"]
    opened("Repair", part)
    assert not button("Ok").isEnabled()
