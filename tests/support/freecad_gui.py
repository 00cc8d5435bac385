"""Driving FreeCAD's real window from a test or a script."""

from contextlib import contextmanager

import FreeCAD
import FreeCADGui
import numpy as np

from edgebench.gui.qt import Qt, QtCore, QtGui, QtWidgets
from edgebench.gui.task_panel import TaskPanel
from tests.support.qt_events import pump, wait_until

__all__ = ["pump", "wait_until"]


def prepare_window(panel_width=300, size=(1100, 860)):
    """Sizes the window, activates the workbench, and leaves only the tree and the tasks docked."""
    window = FreeCADGui.getMainWindow()
    pump(0.2)  # FreeCAD 1.1 gives the window its own size after our start.
    window.setGeometry(0, 0, *size)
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


def dock_of(form):
    """The dock that holds the task view: at the left in 0.20, and at the right in 1.1."""
    docks = FreeCADGui.getMainWindow().findChildren(QtWidgets.QDockWidget)
    return next(dock for dock in docks if dock.isAncestorOf(form))


def run_command(name):
    """Runs a command as its button does, and gives the EdgeBench panel that is then open."""
    FreeCADGui.runCommand(name)
    pump()
    return TaskPanel.current


def settled(panel):
    """The panel, once it has nothing left to measure."""
    wait_until(lambda: not panel.busy)
    return panel


def opened(command, *picks):
    """The panel of a command such as "Trace", run on objects or on (object, subname) pairs."""
    FreeCADGui.Selection.clearSelection()
    select(*picks)
    return settled(run_command(f"EdgeBench_{command}"))


def inspect(*picks):
    return opened("Inspect", *picks)


def select(*picks):
    for pick in picks:
        obj, subname = pick if isinstance(pick, tuple) else (pick, "")
        FreeCADGui.Selection.addSelection(obj.Document.Name, obj.Name, subname)


def press(button_name):
    button(button_name).click()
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
    from edgebench.gui.view3d.overlay import NODE_NAME, views

    scene = views(document.Name)[0].getSceneGraph()
    return sum(child.getName() == NODE_NAME for child in scene.getChildren())


def drawn(node):
    """What an overlay's node draws as lines: for each "#rrggbb", the points, of shape (n, 3)."""
    found, colour, points = {}, None, None
    pending = [node]
    while pending:
        node = pending.pop()
        kind = node.getTypeId().getName().getString()
        if kind == "Material":
            colour = QtGui.QColor.fromRgbF(*node.diffuseColor[0].getValue()).name()
        elif kind == "Coordinate3":
            points = np.array([point.getValue() for point in node.point.getValues()])
        elif kind in ("LineSet", "IndexedLineSet"):
            used = points if kind == "LineSet" else points[[n for n in node.coordIndex if n >= 0]]
            found[colour] = np.vstack([found.get(colour, np.empty((0, 3))), used])
        elif kind in ("Separator", "Annotation"):
            pending += reversed(list(node.getChildren() or ()))
    return found


def selection():
    """Each pick as "Top.Path.Element", without a mapped name."""
    return [
        ".".join(step for step in f"{picked.ObjectName}.{name}".split(".") if step[:1] not in ";")
        for picked in FreeCADGui.Selection.getSelectionEx("", 0)
        for name in picked.SubElementNames or [""]
    ]


def view_image():
    return grab(FreeCADGui.ActiveDocument.ActiveView.graphicsView())


def button(name):
    """One of the task panel's own buttons: "Ok", "Cancel" or "Close"."""
    return TaskPanel.current.button_box.button(getattr(QtWidgets.QDialogButtonBox, name))


def document_state(document):
    """Equal before and after anything that leaves the document, and how it looks, untouched."""
    objects = [
        (obj.Name, obj.State, obj.Content, obj.ViewObject.Content) for obj in document.Objects
    ]
    return objects, document.UndoCount, FreeCADGui.getDocument(document.Name).Modified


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


def when_modal(answer):
    """Calls `answer(dialog)` once the next modal dialog is up."""
    if dialog := QtWidgets.QApplication.activeModalWidget():
        answer(dialog)
    else:
        QtCore.QTimer.singleShot(20, lambda: when_modal(answer))


@contextmanager
def recording(folder):
    """Records a macro through FreeCAD's own, modal dialog, and gives the path that it will have."""

    def answer(dialog):
        dialog.findChild(QtWidgets.QLineEdit, "lineEditPath").setText("recorded")
        dialog.findChild(QtWidgets.QPushButton, "buttonStart").click()

    FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Macro").SetString("MacroPath", str(folder))
    when_modal(answer)
    FreeCADGui.runCommand("Std_DlgMacroRecord")
    try:
        yield folder / "recorded.FCMacro"
    finally:
        has_stop = "Std_MacroStopRecord" in FreeCADGui.listCommands()  # 1.0 has one for both.
        FreeCADGui.runCommand("Std_MacroStopRecord" if has_stop else "Std_DlgMacroRecord")
