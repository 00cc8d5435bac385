"""Turning Qt's event loop, typing, and reading widgets, in FreeCAD or outside it."""

import time

import numpy as np

from edgebench.gui.qt import Qt, QtCore, QtGui, QtWidgets


def pump(seconds=0.0):
    """Handles the events that are waiting, and those that come within `seconds`."""
    end = time.monotonic() + seconds
    while True:
        for _ in range(3):
            QtCore.QCoreApplication.processEvents()
            QtCore.QCoreApplication.sendPostedEvents(None, QtCore.QEvent.DeferredDelete)
        if time.monotonic() >= end:
            return
        time.sleep(0.01)


def wait_until(condition, seconds=60.0):
    end = time.monotonic() + seconds
    pump()
    while not condition():
        assert time.monotonic() < end, f"still waiting after {seconds:g} s"
        pump(0.01)
    pump()


def send_key(widget, key, text="", modifiers=Qt.NoModifier):
    event = QtGui.QKeyEvent(QtCore.QEvent.KeyPress, key, modifiers, text)
    QtWidgets.QApplication.sendEvent(widget, event)


def spaced(text):
    """With plain spaces for those that keep a number and its unit together."""
    return text.replace("\N{NO-BREAK SPACE}", " ")


def said(notice):
    """The headline and the text of a notice."""
    return spaced(notice.headline.text()), spaced(notice.text.text())


def facts(sheet):
    return [(fact.name, fact.value and spaced(fact.value)) for fact in sheet.properties]


def column_texts(table, column=0):
    model = table.model()
    return [model.index(row, column).data() for row in range(model.rowCount())]


def pixels_of(image, colour, within=12):
    """How many pixels of a QImage have about this colour, such as "#ff0000"."""
    image = image.convertToFormat(QtGui.QImage.Format_RGBA8888)
    found = np.frombuffer(image.constBits(), np.uint8).reshape(-1, 4)[:, :3].astype(int)
    return int((np.abs(found - QtGui.QColor(colour).getRgb()[:3]).max(axis=1) <= within).sum())
