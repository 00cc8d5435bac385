"""The widgets need Qt alone. They are tested in FreeCAD's window, and offscreen on PySide6."""

import os
import sys

import pytest

try:
    from edgebench.gui.qt import QtWidgets
    from tests.support.qt_events import pump
except ImportError:
    if os.environ.get("CI") == "true":
        raise
    collect_ignore_glob = ["*"]


@pytest.fixture(scope="session", autouse=True)
def application():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    return QtWidgets.QApplication.instance() or QtWidgets.QApplication([])


@pytest.fixture
def show(monkeypatch):
    """Shows a widget in a window 300 px wide. A test fails if a slot or a paint raised in it."""
    shown, raised = [], []
    monkeypatch.setattr(sys, "excepthook", lambda _, error, __: raised.append(error))

    def show_widget(widget):
        shown.append(widget)
        widget.resize(300, 800)
        widget.show()
        pump()
        return widget

    yield show_widget
    for widget in shown:
        getattr(widget, "stop", widget.hide)()
        widget.deleteLater()
    pump()
    assert not raised
