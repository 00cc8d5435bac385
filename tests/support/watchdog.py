"""A pytest plugin for tests inside FreeCAD, which ends every wait that has no end of its own."""

import faulthandler
import os
import time

import FreeCAD
import pytest

TEST_TIME_LIMIT = float(os.environ.get("EDGEBENCH_TEST_TIME_LIMIT", 120))
"""In seconds, for one test with its fixtures. Then the stack is printed, and FreeCAD ends."""
PATIENCE = 10.0
"""In seconds. A test that answers a blocking dialog does so at once."""


class Watchdog:
    def __init__(self, output):
        """`output` is the descriptor that takes the stack."""
        self._output, self._dismissed = output, []
        self._blocked_since = None
        if FreeCAD.GuiUp:
            from edgebench.gui.qt import QtCore

            self._loop_level = QtCore.QThread.currentThread().loopLevel()
            self._timer = QtCore.QTimer()
            self._timer.timeout.connect(self._dismiss_blocking_dialog)
            self._timer.start(500)

    def _dismiss_blocking_dialog(self):
        from edgebench.gui.qt import QtCore, QtWidgets

        dialog = QtWidgets.QApplication.activeModalWidget()
        if dialog is None or QtCore.QThread.currentThread().loopLevel() == self._loop_level:
            self._blocked_since = None
        elif self._blocked_since is None:
            self._blocked_since = time.monotonic()
        elif time.monotonic() > self._blocked_since + PATIENCE:
            labels = (label.text() for label in dialog.findChildren(QtWidgets.QLabel))
            self._dismissed.append(" ".join([dialog.windowTitle(), *labels]))
            self._blocked_since = None
            dialog.close()

    @pytest.hookimpl(hookwrapper=True)
    def pytest_runtest_makereport(self):
        report = (yield).get_result()
        if self._dismissed:
            report.outcome = "failed"
            report.longrepr = f"A dialog blocked the test: {self._dismissed}\n{report.longreprtext}"
            self._dismissed = []

    def pytest_collection(self):
        faulthandler.dump_traceback_later(TEST_TIME_LIMIT, exit=True, file=self._output)

    pytest_runtest_logstart = pytest_collection
