"""Driving FreeCAD's real window from a test or a script."""

from contextlib import contextmanager
from pathlib import Path

import FreeCAD
import FreeCADGui

from edgebench.gui.qt import Qt, QtCore, QtWidgets
from edgebench.gui.task_panel import TaskPanel
from tests.support.qt_events import pump, wait_until

__all__ = ["pump", "wait_until"]

_TASK_SHEETS = {}


def prepare_window(panel_width=300):
    """Fills the screen, activates the workbench, and leaves only the tree and the tasks docked."""
    window = FreeCADGui.getMainWindow()
    window.setGeometry(QtWidgets.QApplication.primaryScreen().geometry())
    FreeCADGui.activateWorkbench("EdgeBenchWorkbench")
    for dock in window.findChildren(QtWidgets.QDockWidget):
        if dock.objectName() in ("Combo View", "Tasks"):
            window.resizeDocks([dock], [panel_width], Qt.Horizontal)
        elif dock.objectName() != "Model":
            dock.hide()
    for bar in window.findChildren(QtWidgets.QToolBar):
        bar.setVisible(bar.objectName() in ("File", "Workbench", "EdgeBench"))
    window.activateWindow()
    pump()


def run_command(name):
    """Runs a command as its button does, and gives the EdgeBench panel that is then open."""
    FreeCADGui.runCommand(name)
    pump()
    return TaskPanel.current


def settled(panel):
    """The panel, once it has nothing left to measure."""
    wait_until(lambda: not panel.busy)
    return panel


def inspect(*picks):
    """The inspector, opened on objects or on (object, subname) pairs."""
    FreeCADGui.Selection.clearSelection()
    select(*picks)
    return settled(run_command("EdgeBench_Inspect"))


def select(*picks):
    for pick in picks:
        obj, subname = pick if isinstance(pick, tuple) else (pick, "")
        FreeCADGui.Selection.addSelection(obj.Document.Name, obj.Name, subname)


def press(button_name):
    """Clicks one of the task panel's own buttons: "Ok", "Cancel" or "Close"."""
    role = getattr(QtWidgets.QDialogButtonBox, button_name)
    boxes = FreeCADGui.getMainWindow().findChildren(QtWidgets.QDialogButtonBox)
    (button,) = [box.button(role) for box in boxes if box.isVisible() and box.button(role)]
    button.click()
    pump()


def take_messages():
    """Closes the message boxes that are open, and gives their texts."""
    boxes = FreeCADGui.getMainWindow().findChildren(QtWidgets.QMessageBox)
    texts = [box.text() for box in boxes if box.isVisible()]
    for box in boxes:
        box.close()
    pump()
    return texts


def overlays(document):
    """How many EdgeBench overlays the document's 3D view holds."""
    from edgebench.gui.overlay import NODE_NAME, views

    scene = views(document.Name)[0].getSceneGraph()
    return sum(child.getName() == NODE_NAME for child in scene.getChildren())


def document_state(document):
    """Equal before and after anything that leaves the document, and how it looks, untouched."""
    objects = [
        (obj.Name, obj.State, obj.Content, obj.ViewObject.Content) for obj in document.Objects
    ]
    return objects, document.UndoCount, FreeCADGui.getDocument(document.Name).Modified


def set_theme(name):
    """The name "light" is Qt's own look; "dark" is one of FreeCAD's style sheets."""
    sheet = ""
    if name == "dark":
        folder = Path(FreeCAD.getResourceDir(), "Gui", "Stylesheets")
        QtCore.QDir.setSearchPaths("qss", [str(folder)])
        choices = folder / "Dark-blue.qss", folder / "FreeCAD Dark.qss"
        sheet = next(path for path in choices if path.exists()).read_text()
    QtWidgets.QApplication.instance().setStyleSheet(sheet)
    # As FreeCAD does on a change of theme: the task view's own sheet would win over the theme's.
    for widget in FreeCADGui.getMainWindow().findChildren(QtWidgets.QFrame):
        if widget.metaObject().className() == "QSint::ActionPanel":
            own = _TASK_SHEETS.setdefault("light", widget.styleSheet())
            widget.setStyleSheet("" if sheet else own)
    pump()


def grab(widget=None):
    """What the screen shows of a widget, or of the whole window, 3D view included, as a QImage."""
    FreeCADGui.updateGui()
    pump(0.3)
    widget = widget or FreeCADGui.getMainWindow()
    corner = widget.mapToGlobal(QtCore.QPoint(0, 0))
    screen = QtWidgets.QApplication.primaryScreen()
    return screen.grabWindow(0, corner.x(), corner.y(), widget.width(), widget.height()).toImage()


def look_at_all():
    view = FreeCADGui.ActiveDocument.ActiveView
    view.viewIsometric()
    view.fitAll()
    pump(0.2)


@contextmanager
def recording(folder):
    """Records a macro through FreeCAD's own, modal dialog, and gives the path that it will have."""

    def answer():
        dialog = QtWidgets.QApplication.activeModalWidget()
        dialog.findChild(QtWidgets.QLineEdit, "lineEditPath").setText("recorded")
        dialog.findChild(QtWidgets.QPushButton, "buttonStart").click()

    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Macro").SetString("MacroPath", str(folder))
    QtCore.QTimer.singleShot(0, answer)
    FreeCADGui.runCommand("Std_DlgMacroRecord")
    try:
        yield folder / "recorded.FCMacro"
    finally:
        has_stop = "Std_MacroStopRecord" in FreeCADGui.listCommands()  # 1.0 has one for both.
        FreeCADGui.runCommand("Std_MacroStopRecord" if has_stop else "Std_DlgMacroRecord")
