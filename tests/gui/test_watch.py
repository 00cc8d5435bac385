import FreeCAD
import FreeCADGui
import pytest

from edgebench.gui import preferences
from edgebench.gui.qt import QtWidgets
from edgebench.gui.task_panel import TaskPanel
from edgebench.gui.watch.watcher import Watcher
from edgebench.gui.workbench import PreferencesPage
from tests.support.freecad_gui import pump, run_command, settled, wait_until
from tests.support.freecad_models import add_failed_fillet, add_shape, strayed_cylinder
from tests.support.freecad_process import in_fresh_freecad
from tests.support.qt_events import said


@pytest.fixture
def watcher():
    run_command("EdgeBench_Watch")
    yield Watcher.current
    preferences.parameters().SetBool("Watch", False)


def seen(watcher):
    """The mark's text, and the headline of the notice if that is up."""
    settled(watcher)
    assert watcher.mark.isVisible()
    return watcher.mark.text(), watcher.card.isVisible() and said(watcher.card.notice)[0]


def set_radius(document, radius):
    document.Fillet.Radius = radius
    document.recompute()


def test_a_broken_feature_gets_one_notice_and_the_mark_clears_when_it_is_mended(document, watcher):
    FreeCADGui.activateWorkbench("NoneWorkbench")
    try:
        add_failed_fillet(document)
        set_radius(document, 1)
        assert seen(watcher) == ("Watch: no errors", False)
        set_radius(document, 50)
        assert watcher.mark.text() == "Watch: checking…"
        focus = QtWidgets.QApplication.focusWidget()
        assert seen(watcher) == ("Watch: Fillet failed", "Fillet failed")
        assert QtWidgets.QApplication.focusWidget() is focus
        set_radius(document, 1)
        assert seen(watcher) == ("Watch: no errors", False)

        FreeCADGui.ActiveDocument.setEdit(document.Fillet)
        set_radius(document, 50)
        assert seen(watcher) == ("Watch: Fillet failed", False)
        FreeCADGui.ActiveDocument.resetEdit()
        FreeCADGui.Control.closeDialog()
        wait_until(watcher.card.isVisible)
        watcher.card.close_button.click()
        set_radius(document, 60)
        assert seen(watcher) == ("Watch: Fillet failed", False)

        watcher.mark.click()
        first = watcher.mark.choices.actions()[0]
        assert first.text() == "Fillet failed: Explain"
        watcher.mark.choices.close()
        first.trigger()
        assert TaskPanel.current.feature.object is document.Fillet
        TaskPanel.current.close()
    finally:
        FreeCADGui.activateWorkbench("EdgeBenchWorkbench")


def test_a_notice_of_errors_opens_the_inspector_and_goes_with_its_document(document, watcher):
    add_shape(document, strayed_cylinder(), "Pin").Label = "R&D <b>"
    assert seen(watcher) == ("Watch: R&&D <b> has errors", "R&D <b> has errors")
    assert said(watcher.card.notice)[1].startswith("Edge1 strays 0.01 mm from Face")
    watcher.card.open_button.click()
    assert not settled(TaskPanel.current).inspection.shapes[0].report.ok
    add_shape(document, strayed_cylinder(), "Peg")
    assert seen(watcher)[1] == "Peg has errors"
    add_shape(document, strayed_cylinder(), "Plug")
    assert seen(watcher)[1] == "Peg has errors"
    assert said(watcher.card.notice)[1].endswith("Also: Plug has errors.")
    FreeCAD.closeDocument(document.Name)
    assert seen(watcher) == ("Watch: no shapes", False)


def test_the_button_the_preference_and_the_mark_are_one_switch(window):
    button = window.findChild(QtWidgets.QToolBar, "EdgeBench").actions()[-1]

    def states():
        pump()
        marks = window.findChildren(QtWidgets.QToolButton, "EdgeBenchWatchMark")
        return button.isChecked(), preferences.load().watch, len(marks)

    assert states() == (False, False, 0)
    button.trigger()
    assert states() == (True, True, 1)
    page = PreferencesPage()
    page.loadSettings()
    page.form.watch.click()
    page.saveSettings()
    assert states() == (False, False, 0)
    page.form.watch.click()
    page.saveSettings()
    assert states() == (True, True, 1)
    worker = settled(Watcher.current).watch.reader.worker
    Watcher.current.mark.click()
    Watcher.current.mark.choices.close()
    Watcher.current.mark.choices.actions()[-1].trigger()
    assert states() == (False, False, 0)
    assert worker.process_id is None


def test_it_runs_from_freecads_start_without_the_workbench(tmp_path):
    code = """
import FreeCAD, FreeCADGui
from edgebench.gui.qt import QtWidgets
from tests.support.qt_events import wait_until
FreeCAD.newDocument().addObject("Part::Box").Document.recompute()
find = lambda: FreeCADGui.getMainWindow().findChild(QtWidgets.QToolButton, "EdgeBenchWatchMark")
wait_until(lambda: find() and "checking" not in find().text())
result = find().text(), "EdgeBench_Inspect" in FreeCADGui.listCommands()
"""
    found = in_fresh_freecad(tmp_path, code, window=True, switches=["Watch"])
    assert found == ["Watch: no errors", False]
