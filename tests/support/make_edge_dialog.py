"""Using the Make edge dialog as a person does: by keys and clicks."""

import FreeCADGui
import numpy as np

from edgebench.gui.qt import Qt, QtCore, QtGui, QtWidgets
from tests.support.freecad_gui import pump, run_command
from tests.support.qt_events import send_key, spaced

ERRORS = [
    (
        "Circle",
        {"start": "10|0|0", "end": "0|12|0"},
        "PointProjectionFailed",
        "end",
        "is 2 mm from",
    ),
    ("Bezier curve", {"last": "1.5"}, "ParameterOutOfRange", "last", "range of 0 to 1"),
    (
        "Circle",
        {"first": "0", "last": "2*pi", "start": "10|0|0", "end": "0|10|0"},
        "DifferentPointsOnClosedCurve",
        "end",
        "14.1 mm apart",
    ),
    (
        "Line",
        {"first": "-inf", "start": "-3|0|0"},
        "PointWithInfiniteParameter",
        "start",
        "infinity",
    ),
    ("Line", {"last": "2", "end": "2|0.01|0"}, "DifferentsPointAndParameter", "end", "0.01 mm"),
    ("Two points", {"end": "-10|0|0"}, "LineThroughIdenticPoints", "end", "0 mm apart"),
]
"""For each of the six: a kind, what is typed, the error, the field at fault, and some words."""


def open_dialog(kind=None):
    panel = run_command("EdgeBench_MakeEdge")
    if kind:
        choose(panel.form.kind_box, kind)
    return panel


def choose(box, text):
    assert box.findText(text) >= 0
    box.setCurrentIndex(box.findText(text))
    pump()


def key_in(edit, text):
    edit.selectAll()
    keys = [(Qt.Key_Delete, ""), *((Qt.Key_unknown, letter) for letter in text)]
    for key, letter in keys:
        send_key(edit, key, letter)


def fill(panel, **texts):
    """A point's coordinates are given with | between them."""
    for name, text in texts.items():
        edits = panel.form.inputs[name].findChildren(QtWidgets.QLineEdit)
        for edit, part in zip(edits, text.split("|"), strict=True):
            key_in(edit, part)
    pump()


def shown_problem(panel):
    """The name of the error or field, and the message, or None."""
    box = panel.form.problem
    heading = box.code.text().replace("\N{ZERO WIDTH SPACE}", "")
    return (heading, spaced(box.message.text())) if box.isVisible() else None


def field_above_problem(panel):
    def top(widget):
        return widget.mapToGlobal(QtCore.QPoint(0, 0)).y()

    inputs = panel.form.inputs
    above = [name for name in inputs if top(inputs[name]) < top(panel.form.problem)]
    return max(above, key=lambda name: top(inputs[name]))


def click_at(point):
    """A real click of the mouse, on the 3D view where it shows this point."""
    view = FreeCADGui.activeDocument().activeView()
    widget = view.graphicsView()  # PySide6 gives up the viewport along with this.
    viewport = widget.viewport()
    # Not getPointOnScreen, which FreeCAD 0.20 gets wrong unless the view is square.
    origin, *across = (np.array(view.getPoint(*at)) for at in ((0, 0), (100, 0), (0, 100)))
    x, y = (round(100 * (point - origin) @ way / (way @ way)) for way in across - origin)
    width, height = view.getSize()  # In the screen's own pixels, which Qt's may not be.
    place = QtCore.QPointF(x, height - 1 - y) * (viewport.width() / width)
    on_screen = QtCore.QPointF(viewport.mapToGlobal(place.toPoint()))
    for kind, button, held in (
        (QtCore.QEvent.MouseMove, Qt.NoButton, Qt.NoButton),
        (QtCore.QEvent.MouseButtonPress, Qt.LeftButton, Qt.LeftButton),
        (QtCore.QEvent.MouseButtonRelease, Qt.LeftButton, Qt.NoButton),
    ):
        event = QtGui.QMouseEvent(kind, place, on_screen, button, held, Qt.NoModifier)
        QtWidgets.QApplication.sendEvent(viewport, event)
        pump()
    pump(QtWidgets.QApplication.doubleClickInterval() / 1000)  # FreeCAD holds back a second click.
