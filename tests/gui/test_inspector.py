"""The panel, the selection, and how both follow the document."""

import csv
import json
import os
import subprocess
import threading
import time

import FreeCAD
import FreeCADGui
import numpy as np
import Part
import pytest

import kernel
from edgebench.gui.qt import ADDON, Qt, QtCore, QtWidgets
from edgebench.gui.task_panel import TaskPanel
from edgebench.gui.widgets.colours import default_colours
from tests.support.freecad_gui import (
    dock_of,
    document_state,
    drawn,
    inspect,
    look_at_all,
    overlays,
    press,
    pump,
    run_command,
    select,
    selection,
    settled,
    take_messages,
    wait_until,
)
from tests.support.freecad_models import (
    add_assembly,
    add_mesh,
    add_model,
    add_pad,
    add_shape,
    strayed_cylinder,
)
from tests.support.make_edge_dialog import click_at, key_in
from tests.support.qt_events import column_texts, facts, said, send_key, spaced

MARKUP = "<b>A</b> & <img src=x> {0}"


def chosen(panel):
    return [name for _, name in panel.inspection.places(panel.form.table.chosen)]


def pick(panel, *picks):
    FreeCADGui.Selection.clearSelection()
    select(*picks)
    return settled(panel)


def test_the_hammer_is_explored_at_300_px_and_left_untouched(document, tmp_path):
    hammer = add_model(document, "hammer.brep")
    document.saveAs(str(tmp_path / "hammer.FCStd"))
    FreeCADGui.runCommand("Std_Save")
    assert not FreeCADGui.ActiveDocument.Modified
    before, brep = document_state(document), hammer.Shape.exportBrepToString()
    panel = inspect(hammer)
    form = panel.form
    assert said(form.verdict) == ("42 of 104 edges have errors.", "hammer")
    assert column_texts(form.table)[:2] == ["Edge80", "Edge78"] and chosen(panel) == ["Edge80"]
    assert "strays 2.48 mm from Face28" in said(form.details.findings.notices[0])[1]
    assert said(form.problems.cards[0].notice)[1].startswith(
        "42 edges are out of tolerance, by up to 2.48 mm. Repair"
    )
    form.show_edges()
    form.chips.chips["error"].click()
    assert len(column_texts(form.table)) == 42
    key_in(form.search, "face28")
    assert 1 <= len(column_texts(form.table)) <= 6
    for combo in (form.view.colouring, form.view.tube, form.details.tabs):
        for number in range(combo.count()):
            combo.setCurrentIndex(number)
            settled(panel)
    right_end = form.mapTo(dock_of(form), form.rect().topRight()).x()
    assert 240 < form.width() < right_end < 305
    assert not form.table.horizontalScrollBar().isVisible()
    form.table.selectRow(1)
    press("Close")
    assert (TaskPanel.current, overlays(document)) == (None, 0)
    assert (document_state(document), hammer.Shape.exportBrepToString()) == (before, brep)


def test_twelve_rows_are_on_a_full_hd_screen_with_an_edge_chosen(document, window):
    geometry = window.geometry()
    window.setGeometry(0, 0, 1920, 1010)
    try:
        table = inspect((add_model(document, "hammer.brep"), "Face28")).form.table
        TaskPanel.current.form.chips.chips["all"].click()
        pump(0.2)
        shown = table.viewport().visibleRegion().boundingRect()
        assert table.chosen and shown.height() >= 12 * table.rowHeight(0)
        assert table.horizontalHeader().length() <= shown.width()
    finally:
        window.setGeometry(geometry)


def test_they_are_too_in_the_layout_that_freecad_1_1_starts_with():
    """In a FreeCAD of its own, since a task view that floats cannot be docked again by a script."""
    if tuple(map(int, FreeCAD.Version()[:2])) < (1, 1):
        pytest.skip("the tasks float over the 3D view from FreeCAD 1.1 on")
    scripts = ADDON / "scripts/in_freecad.py", "script", ADDON / "tests/support/default_layout.py"
    environment = {name: os.environ[name] for name in ("PATH", "HOME")}
    environment["EDGEBENCH_THEME"] = "FreeCAD Light"
    run = subprocess.run(["python3", *scripts], env=environment, capture_output=True, text=True)
    seen = json.loads(run.stdout.splitlines()[-1])
    assert seen["rows"] >= 12 and seen["columns beyond the view"] == 0
    assert {"tolerance", "deviation", "same_parameter", "same_range"} <= set(seen["columns"])
    heart = {"object", "tolerance", "deviation", "same_parameter", "same_range", "kind"}
    assert heart <= set(seen["columns with a ball"])
    before, during, after = seen["widths"]
    assert before == after < during


def test_selection_runs_both_ways_by_keys_and_by_a_real_click(document):
    add_pad(document)
    look_at_all()
    panel = inspect()
    table = panel.form.table
    send_key(table, Qt.Key_End)
    send_key(table, Qt.Key_Up)
    assert selection() == [f"Body.Pad.{column_texts(table)[-2]}"]
    click_at((10, 0, 5))
    (name,) = chosen(settled(panel))
    assert tuple(document.Pad.Shape.getElement(name).CenterOfMass) == pytest.approx((10, 0, 5))
    assert panel.form.title.text() == name and len(column_texts(table)) == 12
    assert chosen(pick(panel)) == []


@pytest.mark.parametrize("camera", ["Orthographic", "Perspective"])
def test_enter_zooms_to_the_edge_and_keeps_the_panel(document, camera):
    parts = Part.makeBox(100, 100, 100), Part.makeLine((200, 0, 0), (202, 0, 0))
    shape = add_shape(document, Part.Compound(parts))
    view = FreeCADGui.ActiveDocument.ActiveView
    view.setCameraType(camera)
    look_at_all()
    panel = inspect((shape, "Edge13"))
    send_key(panel.form.table, Qt.Key_Return)
    node = view.getCameraNode()
    distance = node.focalDistance.getValue()
    focus = np.array(node.position.getValue().getValue()) + distance * np.array(
        view.getViewDirection()
    )
    assert focus == pytest.approx((201, 0, 0), abs=1e-3)
    assert 2 < (node.height.getValue() if camera == "Orthographic" else distance) < 6
    assert TaskPanel.current is panel


def test_shapes_in_parts_bodies_and_links_are_where_the_view_shows_them(document):
    part, _, link = add_assembly(document)
    add_shape(document, Part.makeSphere(1)).Visibility = False
    panel = inspect()
    wireframe = panel.inspection.wireframe
    assert said(panel.form.verdict)[0] == "No errors or warnings in 24 edges."
    lowest = [wireframe.points_of(np.arange(n, n + 12)).min(axis=0).tolist() for n in (0, 12)]
    assert lowest == [[100, 10, 0], [0, 0, 50]]
    for row, root, path in ((2, part, "Body.Box.Edge3"), (14, link, "Box.Edge3")):
        panel.form.table.selectRow(panel.form.table.edge_model.rows.tolist().index(row))
        assert selection() == [f"{root.Name}.{path}"]
        assert pick(pick(panel), (root, path)).form.table.chosen == [row]


def test_a_face_limits_the_list_and_another_object_takes_its_place(document):
    box = add_shape(document, Part.makeBox(1, 1, 1), "Box")
    ball = add_shape(document, Part.makeSphere(1), "Ball")
    panel = inspect((box, "Face1"))
    form = panel.form
    assert column_texts(form.table) == ["Edge1", "Edge2", "Edge3", "Edge4"]
    form.chips.chips["all"].click()
    assert len(column_texts(form.table)) == 12
    assert len(column_texts(pick(panel, (box, "Vertex1")).form.table)) == 3
    assert said(pick(panel, ball).form.verdict) == ("No errors or warnings in 3 edges.", "Ball")
    assert len(column_texts(pick(panel, box, ball).form.table)) == 15


def test_two_edges_give_their_distance_and_continuity(document):
    box = add_shape(document, Part.makeBox(3, 4, 5))
    panel = inspect((box, "Edge1"), (box, "Edge2"))
    sheet = panel.form.details.pair_sheet
    assert facts(sheet)[1:4] == [
        ("Distance", "0 mm"), ("Continuity", "at an angle (C0)"), ("Turn at the join", "90°")
    ]  # fmt: skip
    pick(panel, (box, "Edge1"), (box, "Edge7"))
    assert ("Distance", "5 mm, parallel") in facts(sheet)
    assert not pick(panel, (box, "Edge1")).form.details.pair_sheet.isVisible()


def test_a_mesh_an_empty_object_and_an_empty_document_get_a_plain_message(document):
    panel = inspect()
    assert said(panel.form.verdict)[1] == "Select an object, or make one visible."
    mesh, empty = add_mesh(document), add_shape(document, Part.Shape(), "Empty")
    assert said(pick(panel, mesh).form.verdict)[1].startswith("Scan is a mesh")
    assert said(pick(panel, empty).form.verdict) == ("Nothing to inspect.", "Empty has no shape.")
    point = add_shape(document, Part.Vertex(0, 0, 0))
    assert said(pick(panel, point).form.verdict)[0] == "No edges to inspect."
    headline, text = said(pick(panel, mesh, add_shape(document, strayed_cylinder())).form.verdict)
    assert headline == "1 of 3 edges has errors." and "Scan is a mesh" in text


def test_it_follows_a_recompute_a_deletion_and_an_undo(document):
    cone = document.addObject("Part::Cone", "Cone")
    document.recompute()
    panel = inspect((cone, "Edge2"))
    cone.Radius1 = 0
    document.recompute()
    assert settled(panel).form.chips.chips["degenerated"].text() == "1 degenerated"
    assert chosen(panel) == ["Edge2"]
    document.openTransaction("Delete")
    document.removeObject("Cone")
    document.commitTransaction()
    assert said(settled(panel).form.verdict)[1] == "Cone is no longer in the document."
    document.undo()
    assert len(column_texts(settled(panel).form.table)) == 3


@pytest.mark.parametrize("command", ["Inspect", "Trace", "Repair", "Rebuild", "MakeEdge"])
def test_a_panel_leaves_nothing_when_a_macro_closes_it_or_its_document(document, command):
    pin = add_shape(document, strayed_cylinder())
    select(pin)
    assert run_command(f"EdgeBench_{command}")
    FreeCADGui.Control.closeDialog()
    pump()
    assert (TaskPanel.current, overlays(document)) == (None, 0)
    select(pin)
    assert run_command(f"EdgeBench_{command}")
    FreeCAD.closeDocument(document.Name)
    pump(0.2)
    assert TaskPanel.current is None and not FreeCADGui.Control.activeDialog()


@pytest.mark.parametrize("ending", ["another panel", "its document"])
def test_a_panel_ends_whole_while_another_document_is_active(document, window, ending):
    def shown_forms():
        return [w for w in window.findChildren(QtWidgets.QWidget) if w.objectName() == "first"]

    inspect(add_shape(document, strayed_cylinder())).form.setObjectName("first")
    other = FreeCAD.newDocument("Other")
    box = add_shape(other, Part.makeBox(1, 1, 1))
    assert len(shown_forms()) == 1
    if ending == "its document":
        FreeCAD.closeDocument(document.Name)
    assert said(inspect(box).form.verdict)[0] == "No errors or warnings in 12 edges."
    pump(0.2)
    assert not shown_forms()


def test_another_workbenchs_task_is_not_pushed_aside(document):
    class Other:
        form = QtWidgets.QWidget()

    FreeCADGui.Control.showDialog(Other())
    assert run_command("EdgeBench_Inspect") is None
    assert take_messages() == ["Another task is open in the Tasks panel. Close it first."]
    assert overlays(document) == 0
    FreeCADGui.Control.closeDialog()  # FreeCAD 26.3 cannot, once the document has gone.


def test_lengths_follow_the_unit_system(document):
    panel = inspect(add_shape(document, strayed_cylinder(0.254)))
    units, schema = (
        FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Units"),
        FreeCAD.Units.getSchema(),
    )
    try:
        FreeCAD.Units.setSchema(3)  # Inches. FreeCAD's preferences set both.
        units.SetInt("UserSchema", 3)
        model = settled(panel).form.table.model()
        assert (model.text(0, "tolerance"), model.text(0, "deviation")) == ("3.94e-9", "0.01")
        assert "strays 0.01 in from" in said(panel.form.details.findings.notices[0])[1]
    finally:
        FreeCAD.Units.setSchema(schema)
        units.SetInt("UserSchema", schema)


def exported(panel, path):
    panel.form.export_button.click()
    pump()
    (dialog,) = panel.form.findChildren(QtWidgets.QFileDialog)
    key_in(dialog.findChild(QtWidgets.QLineEdit, "fileNameEdit"), str(path))
    dialog.accept()
    return settled(panel).form.saved.text()


def test_reports_are_exported_and_a_label_stays_text(document, tmp_path):
    pin = add_shape(document, strayed_cylinder())
    pin.Label = MARKUP
    panel = inspect(pin)
    assert (said(panel.form.verdict)[1], panel.form.verdict.text.textFormat()) == (
        MARKUP,
        Qt.PlainText,
    )
    for name in ("a.json", "a.csv"):
        assert exported(panel, tmp_path / name) == f"Saved {tmp_path / name}"
    assert exported(panel, tmp_path / "a") == f"Saved {tmp_path / 'a.html'}"
    (shape,) = json.loads((tmp_path / "a.json").read_text())["shapes"]
    assert shape["object"] == "Shape"
    assert shape["edges"][0]["deviation"]["distance"] == pytest.approx(0.01)
    assert len(list(csv.DictReader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines()))) == 3
    page = (tmp_path / "a.html").read_text()
    assert "<svg" in page and "&lt;b&gt;A&lt;/b&gt;" in page and "<img src=x>" not in page
    panel.export(tmp_path / "no folder" / "a.json")
    settled(panel)
    assert "no folder" in take_messages()[0]


def test_long_work_shows_progress_keeps_the_window_alive_and_can_be_cancelled(
    document, monkeypatch
):
    ended = threading.Event()

    def endless(shape, thresholds, progress):
        try:
            while True:
                progress(0.5)
                time.sleep(0.005)
        finally:
            ended.set()

    add_shape(document, strayed_cylinder(0.123))
    with monkeypatch.context() as patch:
        patch.setattr(kernel, "inspect", endless)
        panel = run_command("EdgeBench_Inspect")
        work, ticks = panel.form.work, []
        QtCore.QTimer.singleShot(50, lambda: ticks.append(work.busy))
        wait_until(lambda: ticks and work.isVisible() and work.bar.value() > 0)
    assert ticks == [True] and work.bar.value() < work.bar.maximum()
    work.cancel_button.click()
    assert ended.wait(30) and said(panel.form.verdict)[0] == "Cancelled."
    panel.form.retry_button.click()
    assert said(settled(panel).form.verdict)[0] == "1 of 3 edges has errors."


def test_edges_are_coloured_by_their_room_for_a_fillet_without_holding_the_window(document):
    plate = add_shape(document, Part.makeBox(40, 20, 1.5))
    panel = inspect(plate, add_shape(document, Part.makeCylinder(5, 30), "Rod"))
    form = panel.form
    form.view.colouring.setCurrentIndex(form.view.colouring.findData("room"))
    assert (form.view.work.busy, form.classes) == (True, [])
    settled(panel).form.show_edges()
    counts = {spaced(found.text): int(found.rows.sum()) for found in form.classes}
    assert counts == {"< 2 mm": 8, "< 10 mm": 2, "≥ 20 mm": 4, "no corner": 1}
    assert form.view.remark.isVisible()
    assert form.view.remark.text().startswith("An estimate")
    assert (
        len(drawn(panel.display.scene.overlay.layers["classes"])[default_colours()["step5"]]) == 16
    )
    form.choose([0])
    assert "Edge1: about 20 mm" in map(spaced, form.view.legend.texts)
