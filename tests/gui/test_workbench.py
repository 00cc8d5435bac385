import Part

from edgebench.gui import preferences
from edgebench.gui.qt import QtGui, QtWidgets
from tests.support.freecad_gui import (
    dock_of,
    drawn,
    inspect,
    prepare_window,
    run_command,
    select,
    settled,
    wait_until,
    when_modal,
)
from tests.support.freecad_models import add_shape, strayed_cylinder
from tests.support.freecad_process import in_fresh_freecad
from tests.support.make_edge_dialog import key_in
from tests.support.qt_events import said

COMMANDS = ["Explain", "Inspect", "Trace", "Repair", "MoveSeam", "Export", "MakeEdge", "Rebuild"]


def test_freecad_starts_without_importing_anything_heavy(tmp_path):
    code = """
import sys, FreeCADGui
roots = "edgebench", "kernel", "numpy", "matplotlib"
names = sorted(name for name in sys.modules if name.split(".")[0] in roots)
result = ["EdgeBenchWorkbench" in FreeCADGui.listWorkbenches(), names]
"""
    light = ["parameters", "qt", "task_panel", "translation", "workbench"]
    modules = ["edgebench", "edgebench.gui", *(f"edgebench.gui.{name}" for name in light)]
    assert in_fresh_freecad(tmp_path, code, window=True) == [True, [*modules, "edgebench.startup"]]


def test_each_command_has_an_icon_and_a_tip(window):
    actions = window.findChild(QtWidgets.QToolBar, "EdgeBench").actions()
    names = [f"EdgeBench_{name}" for name in (*COMMANDS, "Watch")]
    assert [action.objectName() for action in actions] == names
    assert all(action.statusTip() and not action.icon().pixmap(24).isNull() for action in actions)


def test_the_preferences_page_changes_the_open_inspector(document):
    panel = inspect(add_shape(document, Part.makeBox(1, 5, 5)))
    assert said(panel.form.verdict)[0] == "No errors or warnings in 12 edges."

    def answer(dialog):
        (page,) = [w for w in dialog.findChildren(QtWidgets.QWidget) if hasattr(w, "swatches")]
        shown.append(page.isVisible())
        key_in(page.numbers["tiny_length"], "2")
        key_in(page.numbers["loose_tolerance"], "1e-15")
        page.swatches["warning"].click()
        picker = page.findChild(QtWidgets.QColorDialog)
        picker.setCurrentColor(QtGui.QColor("#123456"))
        picker.accept()
        dialog.accept()

    shown = []
    when_modal(answer)
    panel.form.menu.actions()[-1].trigger()
    assert shown == [True]
    assert said(settled(panel).form.verdict)[0] == "No errors, but 4 of 12 edges have warnings."
    assert len(drawn(panel.display.scene.overlay.layers["classes"])["#123456"]) == 8
    assert preferences.load().thresholds.loose_tolerance == 1e-15


def test_damaged_preferences_give_the_defaults():
    for key, text in (
        ("TinyLength", "x"),
        ("KinkAngle", "-1"),
        ("JumpFactor", "nan"),
        ("ColourError", "red"),
    ):
        preferences.parameters().SetString(key, text)
    assert preferences.load() == preferences.Settings()


def test_every_panel_fits_across_freecads_first_task_view_on_a_small_screen(document, window):
    pin = add_shape(document, strayed_cylinder())
    pin.Label = "A_label_that_is_far_too_long_for_a_narrow_panel"
    prepare_window(260, (1100, 640))
    try:
        for command in COMMANDS:
            select(pin)
            panel = run_command(f"EdgeBench_{command}")
            wait_until(lambda: not getattr(panel, "busy", False))  # noqa: B023
            assert panel.form.visibleRegion().boundingRect().width() == panel.form.width(), command
            assert dock_of(panel.form).width() <= 260, command
    finally:
        prepare_window()
