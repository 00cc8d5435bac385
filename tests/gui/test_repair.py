import FreeCAD
import FreeCADGui
import Part
import pytest

import edgebench
import kernel
from edgebench.gui.task_panel import TaskPanel
from edgebench.gui.widgets.colours import default_colours
from tests.support.freecad_gui import (
    button,
    document_state,
    drawn,
    inspect,
    opened,
    overlays,
    press,
    pump,
    recording,
    run_command,
    settled,
    take_messages,
)
from tests.support.freecad_models import (
    add_mesh,
    add_model,
    add_pad,
    add_shape,
    error_count,
    strayed_cylinder,
)
from tests.support.freecad_process import in_fresh_freecad
from tests.support.make_edge_dialog import key_in
from tests.support.qt_events import column_texts, said, spaced

COLOURS = default_colours()
RED, GREEN, BLUE = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)


@pytest.fixture
def pin(document):
    return add_shape(document, strayed_cylinder(), "Pin")


def face_colours(obj):
    return [colour[:3] for colour in obj.ViewObject.DiffuseColor]


def test_the_preview_shows_before_and_after_in_place_and_cancel_leaves_nothing(document, pin):
    part = document.addObject("App::Part", "Part")
    part.addObject(pin)
    part.Placement.Base.z, pin.Placement.Base.z = 100, 5
    document.recompute()
    before = document_state(document)
    panel = opened("Repair", (part, "Pin."))
    form = panel.form
    assert said(form.verdict) == ("No error is left.", "1 edge is mended.")
    figures = [[cell.text() for cell in line] for line in form.figures.cells]
    assert figures[1] == ["Edges with errors", "1", "0"]
    assert figures[2][:2] == ["Largest deviation", "0.01"] and float(figures[2][2]) < 1e-6
    assert column_texts(form.table)[0] == "Edge1"
    assert "Deviation: 0.01 mm before" in spaced(form.details.text())
    assert list(drawn(panel.overlay.layers["edges"])) == [COLOURS["sound"]]
    form.before.click()
    assert drawn(panel.overlay.layers["edges"])[COLOURS["error"]][:, 2] == pytest.approx(115)
    press("Cancel")
    assert (document_state(document), overlays(document)) == (before, 0)


def test_ok_adds_what_was_seen_in_one_step_and_a_macro_repeats_it(
    document, pin, tmp_path, monkeypatch
):
    with recording(tmp_path) as macro, monkeypatch.context() as patch:
        opened("Repair", pin)
        patch.delattr(kernel, "repair")  # The preview's result serves.
        press("Ok")
    assert (TaskPanel.current, document.UndoNames) == (None, ["Repair edges"])
    assert (error_count(document.Repaired), pin.ViewObject.Visibility) == (0, False)
    assert document.Repaired.ViewObject.claimChildren() == [pin]
    document.undo()
    assert (document.Objects, pin.ViewObject.Visibility) == ([pin], True)
    exec(macro.read_text(), {})
    assert error_count(document.Repaired) == 0


def test_a_finding_leads_to_the_repair_of_the_whole_part_unless_it_is_narrowed(document):
    hammer = add_model(document, "hammer.brep")
    inspect(hammer).form.details.findings.repair_buttons[0].click()
    panel = settled(TaskPanel.current)
    assert said(panel.form.verdict) == ("No error is left.", "42 edges are mended.")
    panel.form.options.only_chosen.click()
    assert not button("Ok").isEnabled()
    assert said(settled(panel).form.verdict) == (
        "The chosen edges come out sound.",
        "41 other edges have errors.",
    )
    press("Ok")
    assert (error_count(document.Repaired), document.Repaired.Label) == (41, "hammer (repaired)")


@pytest.mark.parametrize(
    ("element", "edges"),
    [("Face2", ["Edge1"]), ("Vertex1", ["Edge1", "Edge2"]), ("Edge3", ["Edge3"])],
)
def test_picked_elements_choose_the_edges(document, pin, element, edges):
    opened("Repair", (pin, element))
    press("Ok")
    assert document.Repaired.Edges == edges


def test_it_keeps_its_colours_reopens_after_loading_and_gives_back_its_source(
    document, pin, tmp_path
):
    pin.ViewObject.DiffuseColor, pin.ViewObject.LineColor = [RED, GREEN, BLUE], BLUE
    opened("Repair")
    press("Ok")
    pin.Placement.Base.x = 3
    document.recompute()
    document.saveAs(str(tmp_path / "pin.FCStd"))
    FreeCAD.closeDocument(document.Name)
    document = FreeCAD.openDocument(str(tmp_path / "pin.FCStd"))
    pump()
    repaired = document.Repaired
    assert (face_colours(repaired), repaired.ViewObject.LineColor[:3]) == ([RED, GREEN, BLUE], BLUE)
    assert repaired.Placement.Base.x == 3
    repaired.ViewObject.doubleClicked()
    panel = settled(TaskPanel.current)
    key_in(panel.form.options.bound, "2 um")
    settled(panel)
    press("Ok")
    assert (repaired.MaxTolerance, document.UndoNames) == (pytest.approx(0.002), ["Edit repair"])
    FreeCADGui.Selection.addSelection(repaired)
    FreeCADGui.runCommand("Std_Delete")
    assert [(obj.Name, obj.Visibility) for obj in document.Objects] == [("Pin", True)]


def test_the_colour_of_a_body_is_kept(document):
    body = add_pad(document)
    body.ViewObject.ShapeColor = GREEN
    assert set(face_colours(edgebench.repair(body))) == {GREEN}


def test_the_shape_is_shown_in_its_colours_where_edgebench_is_absent(document, pin, tmp_path):
    pin.ViewObject.DiffuseColor = [RED, GREEN, BLUE]
    edgebench.repair(pin)
    document.saveAs(str(tmp_path / "pin.FCStd"))
    code = f"""
import FreeCAD, FreeCADGui
document = FreeCAD.openDocument({document.FileName!r})
view = FreeCADGui.ActiveDocument.ActiveView
view.viewTop()
view.fitAll()
FreeCADGui.updateGui()
seen = view.getObjectInfo(tuple(side // 2 for side in view.getSize()))
colours = [colour[:3] for colour in document.Repaired.ViewObject.DiffuseColor]
result = ["EdgeBenchWorkbench" in FreeCADGui.listWorkbenches(), seen and seen["Object"], colours]
"""
    result = in_fresh_freecad(tmp_path, code, window=True, installed=False)
    assert result == [False, "Repaired", [list(RED), list(GREEN), list(BLUE)]]


def test_bad_options_and_a_changed_or_lost_source_are_never_added_unseen(document, pin):
    assert said(opened("Repair", pin).form.verdict)[0] == "No error is left."
    panel = TaskPanel.current
    for text, words in (("abc", "'abc' is not a number."), ("-1", "A length cannot be negative.")):
        key_in(panel.form.options.bound, text)
        assert said(settled(panel).form.verdict) == ("Cannot repair.", words)
        assert not button("Ok").isEnabled() and not drawn(panel.overlay.root)
    key_in(panel.form.options.bound, "")
    settled(panel)
    pin.Shape = Part.makeBox(1, 1, 1)
    assert not panel.accept()
    assert said(settled(panel).form.verdict)[0] == "There are no errors."
    document.removeObject("Pin")
    assert said(settled(panel).form.verdict)[1] == "Pin is no longer in the document."
    assert not panel.accept() and document.Objects == []


def test_no_object_and_a_mesh_are_explained(document):
    assert run_command("EdgeBench_Repair") is None
    assert take_messages() == ["Select one object to repair, or some of its edges or faces."]
    add_mesh(document)
    assert run_command("EdgeBench_Repair") is None
    assert take_messages()[0].startswith("Scan is a mesh")
