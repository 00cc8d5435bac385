"""Turning Qt's event loop by hand, in FreeCAD or outside it."""

import time

from edgebench.gui.qt import QtCore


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
