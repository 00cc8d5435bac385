import math

import FreeCAD
import FreeCADGui
import pytest

import edgebench
from edgebench.gui.qt import QtCore
from edgebench.gui.task_panel import TaskPanel
from tests.support.freecad_gui import (
    button,
    document_state,
    drawn,
    look_at_all,
    overlays,
    press,
    pump,
    recording,
)
from tests.support.freecad_models import add_assembly
from tests.support.make_edge_dialog import (
    ERRORS,
    choose,
    click_at,
    field_above_problem,
    fill,
    open_dialog,
    shown_problem,
)
from tests.support.qt_events import spaced

PI = math.pi


def previewed(panel):
    """The points of the line that the 3D view shows."""
    return [tuple(p) for line in drawn(panel.preview.layers["edge"]).values() for p in line]


@pytest.mark.parametrize(
    ("kind", "texts", "code", "field", "words"), ERRORS, ids=[e[2] for e in ERRORS]
)
def test_each_error_shows_at_its_field_and_can_be_mended(document, kind, texts, code, field, words):
    panel = open_dialog(kind)
    fill(panel, **texts)
    heading, message = shown_problem(panel)
    assert (heading, field_above_problem(panel)) == (f"BRepLib_{code}", field)
    assert words in message
    assert not previewed(panel) and not button("Ok").isEnabled() and not panel.accept()
    assert panel.preview.layers["curve"].getNumChildren() == (kind != "Two points")
    if code == "LineThroughIdenticPoints":
        assert not panel.form.problem.fix_button.isVisible()
        fill(panel, end="1|2|3")
    else:
        panel.form.problem.fix_button.click()
    assert shown_problem(panel) is None and previewed(panel)
    press("Ok")
    assert document.Edge.Shape.isValid()


def test_an_edge_is_made_undone_redone_saved_reloaded_and_edited(document, tmp_path):
    panel = open_dialog("Circle")
    fill(panel, radius="5", last="90 deg")
    assert previewed(panel)[-1] == pytest.approx((0, 5, 0), abs=1e-5)
    assert "7.85398 mm long" in spaced(panel.form.summary.text())
    assert document.Objects == []
    press("Ok")
    assert (TaskPanel.current, overlays(document), document.UndoNames) == (None, 0, ["Make edge"])
    document.undo()
    assert document.Objects == []
    document.redo()
    assert document.Edge.Shape.Length == pytest.approx(2.5 * PI)

    document.saveAs(str(tmp_path / "edge.FCStd"))
    FreeCAD.closeDocument(document.Name)
    document = FreeCAD.openDocument(str(tmp_path / "edge.FCStd"))
    pump()
    edge = document.Edge
    assert edge.Shape.Length == pytest.approx(2.5 * PI) and edge.ViewObject.isVisible()
    assert edge.ViewObject.Proxy.getIcon().endswith("EdgeBench_MakeEdge.svg")
    edge.ViewObject.doubleClicked()
    pump()
    panel = TaskPanel.current
    assert panel.form.kind_box.currentText() == "Circle"
    assert panel.form.inputs["radius"].edit.text() == "5"
    fill(panel, radius="6")
    press("Ok")
    assert (document.Objects, document.UndoNames) == ([edge], ["Edit edge"])
    assert edge.Last == pytest.approx(PI / 2, abs=1e-15)
    assert edge.Shape.Length == pytest.approx(3 * PI)


def test_every_kind_begins_with_an_edge_and_cancel_leaves_nothing(document):
    cylinder = document.addObject("Part::Cylinder", "Cylinder")
    document.recompute()
    before = document_state(document)
    FreeCADGui.Selection.addSelection(cylinder, "Face1")
    panel = open_dialog()
    form = panel.form
    for box in (form.flat_kind_box, form.kind_box):
        for text in map(box.itemText, range(box.count())):
            choose(box, text)
            assert shown_problem(panel) is None
            assert bool(previewed(panel)) == (text != "Curve of an edge")
            assert form.minimumSizeHint().width() <= 230, text
    press("Cancel")
    assert (document_state(document), overlays(document)) == (before, 0)


def test_points_are_picked_exactly_where_the_view_shows_them(document):
    add_assembly(document)[2].Visibility = False
    document.Box.Length = 10.123456789012
    document.recompute()
    look_at_all()
    panel = open_dialog("Arc by three points")
    panel.form.inputs["start"].pick_button.click()
    for point in ((100, 10, 10), (110.123456789012, 10, 4), (100, 10, 0)):
        click_at(point)
    values = panel.form.values()
    assert panel.form.picking is None
    assert (values["start"], values["end"]) == ((100, 10, 10), (100, 10, 0))
    assert values["middle"][:2] == pytest.approx((110.123456789012, 10), abs=1e-12)
    assert values["middle"][2] == pytest.approx(4, abs=0.1)


def test_clicks_on_empty_space_draw_a_curve_through_points(document):
    document.addObject("Part::Box", "Box")
    document.recompute()
    FreeCADGui.ActiveDocument.ActiveView.viewTop()
    FreeCADGui.ActiveDocument.ActiveView.fitAll()
    pump(0.2)
    panel = open_dialog("Through points")
    panel.form.inputs["points"].pick_button.click()
    places = [(-1, 1), (-2, 5), (-1, 9)]
    for x, y in places:
        click_at((x, y, 0))
    press("Ok")
    for point, place in zip(document.Edge.Points, places, strict=True):
        assert (point.x, point.y) == pytest.approx(place, abs=0.1)


def test_a_curve_on_a_clicked_face_lies_on_it(document):
    document.addObject("Part::Cylinder", "Cylinder").Radius = 5
    document.recompute()
    look_at_all()
    panel = open_dialog("2D curve on a face")
    assert panel.form.summary.text() == "Click a face in the 3D view."
    click_at((3, -4, 5))
    assert panel.form.face.edit.text() == "Cylinder · Face1"
    low = document.Cylinder.Shape.Face1.ParameterRange[2]
    fill(panel, start=f"0|{low + 1}", end=f"4*pi|{low + 11}")
    assert "runs outside the face" in panel.form.summary.text()
    fill(panel, end=f"4*pi|{low + 9}")
    assert "outside" not in panel.form.summary.text()
    press("Ok")
    assert document.Edge.Shape.Length == pytest.approx(math.hypot(20 * PI, 8), rel=1e-4)
    assert document.Edge.Face == (document.Cylinder, ["Face1"])


@pytest.mark.parametrize(
    ("names", "kind"),
    [(["Edge2"], "Curve of an edge"), (["Vertex1", "Vertex3"], "Two points")],
)
def test_the_selection_fills_the_dialog(document, names, kind):
    box = document.addObject("Part::Box", "Box")
    document.recompute()
    FreeCADGui.Selection.addSelection(box, names)
    assert open_dialog().form.kind_box.currentText() == kind
    press("Ok")
    assert [tuple(v.Point) for v in document.Edge.Shape.Vertexes] == [(0, 0, 10), (0, 10, 10)]


def test_fields_follow_the_unit_system_and_the_decimal_comma(document):
    schema, locale = FreeCAD.Units.getSchema(), QtCore.QLocale()
    FreeCAD.Units.setSchema(3)  # Inches
    QtCore.QLocale.setDefault(QtCore.QLocale("de_DE"))
    try:
        panel = open_dialog("Circle")
        assert panel.form.inputs["radius"].edit.text().startswith("0,3937")
        fill(panel, radius="1,5", center="1|10 mm|-1/2", start="3|10 mm|-0,5")
        assert "0.5 in from the curve" in shown_problem(panel)[1]
        panel.form.inputs["start"].clear_button.click()
        press("Ok")
    finally:
        FreeCAD.Units.setSchema(schema)
        QtCore.QLocale.setDefault(locale)
    assert (document.Edge.Radius.Value, *document.Edge.Center) == pytest.approx(
        (38.1, 25.4, 10, -12.7)
    )


def test_text_that_is_no_number_is_named_and_never_guessed_at(document):
    panel = open_dialog("Circle")
    for text in (
        "abc",
        "1 2",
        "5 kg",
        "90 deg",
        "1,000",
        "1e999",
        "inf",
        "nan",
        "mm",
        "-",
        "5$",
        "5é",
    ):
        fill(panel, radius=text)
        assert shown_problem(panel), text
        assert f"'{text}'" in shown_problem(panel)[1]
    fill(panel, radius="1", center="1||3")
    assert shown_problem(panel) == ("Centre", "The y coordinate is missing.")


def test_a_recorded_macro_makes_the_same_edge_in_another_document(document, tmp_path):
    FreeCADGui.Selection.addSelection(document.addObject("Part::Sphere", "Ball"), "Face1")
    document.recompute()
    with recording(tmp_path) as macro:
        panel = open_dialog()
        choose(panel.form.flat_kind_box, "B-spline")
        fill(panel, weights="1 2 1 2 1", last="0.75")
        press("Ok")
    other = FreeCAD.newDocument("Other")
    other.addObject("Part::Sphere", "Ball")
    other.recompute()
    exec(macro.read_text(), {})
    assert other.Edge.Shape.Length == document.Edge.Shape.Length > 0


def test_a_moved_edge_is_edited_where_it_lies(document):
    edge = edgebench.make_edge("points", start=(0, 0, 0), end=(1, 0, 0))
    edge.Placement.Base = FreeCAD.Vector(0, 0, 9)
    FreeCADGui.ActiveDocument.setEdit(edge)
    pump()
    fill(TaskPanel.current, end="2|0|0")
    assert previewed(TaskPanel.current)[-1] == (2, 0, 9)
    press("Ok")
    assert tuple(edge.Shape.Vertexes[1].Point) == (2, 0, 9)
    assert FreeCADGui.ActiveDocument.getInEdit() is None


def test_the_dialog_goes_with_its_document(document):
    open_dialog("B-spline").form.inputs["poles"].pick_button.click()
    FreeCAD.closeDocument(document.Name)
    pump()
    assert TaskPanel.current is None and not FreeCADGui.Control.activeDialog()
