"""What the Make edge dialog reads from its fields, and how it follows the document."""

import math

import FreeCAD
import FreeCADGui
import pytest

import edgebench
from edgebench.gui.make.numbers import NumberError, parse_number, split_numbers
from edgebench.gui.task_panel import TaskPanel
from edgebench.gui.units import LengthUnit
from tests.support.freecad_gui import button, drawn, press, pump, recording, select, wait_until
from tests.support.freecad_models import add_assembly
from tests.support.make_edge_dialog import choose, fill, open_dialog, shown_problem
from tests.support.qt_events import spaced

PI = math.pi


def edit(edge):
    edge.ViewObject.doubleClicked()
    pump()
    return TaskPanel.current


def bound(edge):
    return {place.lstrip("."): text for place, text in edge.ExpressionEngine}


def luminance(colour):
    linear = [c / 12.92 if c < 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in colour[:3]]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


def test_made_and_rebuilt_edges_stand_out_in_the_light_and_the_dark_theme(document):
    edge = edgebench.make_edge("circle", radius=1)
    for obj in edge, edgebench.rebuild(edge, add=True).object:
        for background in (0x1F / 255,) * 3, (1, 1, 1):
            dark, light = sorted(map(luminance, (obj.ViewObject.LineColor, background)))
            assert (light + 0.05) / (dark + 0.05) >= 3


def test_mixed_fractions_and_lists_with_decimal_commas_are_read():
    lengths = {'1 1/2"': 38.1, '-1 1/2"': -38.1, "1' 3 1/2\"": 393.7, "2 3/4": 2.75, "1,5": 1.5}
    assert {text: parse_number(text, LengthUnit()) for text in lengths} == pytest.approx(lengths)
    for text in "1 1/0", "1/2 1/2", "1.5 1/2":
        with pytest.raises(NumberError):
            parse_number(text, LengthUnit())
    for text in "1 1,5 2", "1; 1,5; 2", "1, 1,5, 2", "1, 1.5, 2", "1,1.5,2":
        assert [parse_number(word) for word in split_numbers(text)] == [1, 1.5, 2], text
    assert split_numbers("0,1") == ["0", "1"]


def test_weights_take_the_decimal_comma_that_coordinates_take(document):
    fill(open_dialog("Bezier curve"), weights="1 1,5 1 1 1")
    press("Ok")
    assert document.Edge.Weights == [1, 1.5, 1, 1, 1]


def test_a_bare_number_on_a_circle_is_in_degrees_and_is_stored_in_radians(document):
    panel = open_dialog("Circle")
    for text in "pi/2", "1.5707963 rad", "90°", "90":
        fill(panel, last=text)
        assert "from 0° to 90°" in panel.form.summary.text(), text
    fill(panel, end="0|12|0")
    assert "at parameter 90°" in shown_problem(panel)[1]
    panel.form.inputs["end"].clear_button.click()
    press("Ok")
    assert document.Edge.Last == pytest.approx(PI / 2)
    assert edit(document.Edge).form.inputs["last"].edit.text() == "90"
    press("Cancel")
    straight = edgebench.make_edge("points", start=(0, 0, 0), end=(1, 0, 0))
    for source, length in (document.Edge, 5 * PI / 2), (straight, 45):
        FreeCADGui.Selection.clearSelection()
        select((source, "Edge1"))
        fill(open_dialog(), last="45")
        press("Ok")
        assert document.Objects[-1].Shape.Length == pytest.approx(length)


def test_a_typed_expression_stays_bound_and_is_recorded(document, tmp_path):
    drum = document.addObject("Part::Cylinder", "Drum")
    drum.Angle = 90
    document.recompute()
    with recording(tmp_path) as macro:
        panel = open_dialog("Circle")
        fill(panel, radius="=Drum.Girth")
        assert "Girth" in shown_problem(panel)[1] and not button("Ok").isEnabled()
        fill(panel, radius="Drum.Radius * 2", center="0|0|=Drum.Height", last="=Drum.Angle")
        fill(panel, first="=30")
        press("Ok")
    exec(macro.read_text(), {})
    drum.Radius, drum.Height, drum.Angle = 3, 4, 120
    document.recompute()
    for edge in document.Edge, document.Edge001:
        assert (edge.Shape.Length, edge.Center.z) == pytest.approx((3 * PI, 4))
    before = bound(edge)
    assert edit(edge).form.inputs["last"].edit.text() == "=Drum.Angle"
    press("Ok")
    assert bound(edge) == before


def test_typing_over_an_expression_frees_it_and_leaves_the_others(document):
    document.addObject("Part::Box", "Box")
    edge = edgebench.make_edge("circle", radius=1, last=1)
    expressions = {"Radius": "Box.Length", "Center.x": "Box.Width", "Last": "1 + 1"}
    for place, text in (expressions | {"Normal": "Box.Placement.Rotation.Axis"}).items():
        edge.setExpression(place, text)
    document.recompute()
    panel = edit(edge)
    assert panel.form.inputs["radius"].edit.text() == "=Box.Length"
    assert not panel.form.inputs["normal"].isEnabled()
    document.Box.Placement.Rotation = FreeCAD.Rotation(FreeCAD.Vector(1, 0, 0), 30)
    document.recompute()
    wait_until(lambda: panel.form.inputs["normal"].value() == pytest.approx((1, 0, 0)))
    fill(panel, radius="4", center="0|0|0")
    press("Ok")
    assert (edge.Shape.Length, edge.Center.x) == pytest.approx((8, 0))
    assert set(bound(edge)) == {"Last", "Normal"}
    document.undo()
    assert expressions.items() <= bound(edge).items()


@pytest.mark.parametrize("key", ["pdbody", "part"])
def test_the_edge_goes_into_the_active_body_or_part_where_it_was_picked(document, key):
    part, body, link = add_assembly(document)
    holder = body if key == "pdbody" else part
    FreeCADGui.ActiveDocument.ActiveView.setActiveObject(key, holder)
    select((part, "Body.Box.Vertex1"), (part, "Body.Box.Vertex3"))
    panel = open_dialog()
    assert panel.form.container_box.text() == f"Put it into {holder.Label}"
    (line,) = drawn(panel.preview.layers["edge"]).values()
    assert tuple(line[0]) == (100, 10, 10)
    press("Ok")
    assert document.Edge in holder.Group and document.Edge.isValid()
    path = "Body.Edge.Vertex1" if holder is body else "Edge.Vertex1"
    assert tuple(part.getSubObject(path).Point) == (100, 10, 10)

    fill(edit(document.Edge), end="0|0|50")
    assert not TaskPanel.current.form.container_box.isVisible()
    press("Ok")
    assert document.Edge.Shape.BoundBox.ZMax == 50 and document.Edge in holder.Group

    FreeCADGui.Selection.clearSelection()
    open_dialog().form.container_box.click()
    press("Ok")
    select((link, "Edge1"))
    assert not open_dialog().form.container_box.isVisible()
    press("Ok")
    assert document.Edge001.InList == document.Edge002.InList == []


def test_a_deleted_face_is_asked_for_again_and_comes_back_with_undo(document):
    part, body, _ = add_assembly(document)
    select((part, "Body.Box.Face6"))
    form = open_dialog().form
    choose(form.flat_kind_box, "Circle")
    summary = form.summary.text()
    document.openTransaction("Delete")
    body.removeObject(document.Box)
    document.removeObject("Box")
    document.commitTransaction()
    wait_until(lambda: not form.face.edit.text())
    assert (form.summary.text(), form.picking) == ("Click a face in the 3D view.", "face")
    assert not button("Ok").isEnabled() and not form.face_note.isVisible()
    document.undo()
    wait_until(lambda: form.face.edit.text() == "Box · Face6")
    assert (form.summary.text(), form.picking) == (summary, None)


def test_an_error_leads_with_its_sentence_and_is_scrolled_into_view(document):
    panel = open_dialog("B-spline")
    for _ in range(20):
        panel.form.inputs["poles"].add(None)
    panel.form.kind_box.setFocus()
    fill(panel, start="-12|0|0")
    box = panel.form.problem
    assert spaced(box.message.text()).startswith("The start vertex is 2 mm")
    wait_until(lambda: not box.fix_button.visibleRegion().isEmpty())
    assert box.message.y() < box.code.y()
    assert shown_problem(panel)[0] == "BRepLib_PointProjectionFailed"
