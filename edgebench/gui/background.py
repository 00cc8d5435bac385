"""Long work in a thread, with a progress bar and a Cancel button, while the window stays alive."""

from __future__ import annotations

import gc
import sys
import threading
import traceback
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from kernel import KernelError

from .qt import QtCore, QtWidgets, Signal
from .translation import tr

Progress = Callable[[float], None]

_POLL_MS = 15
_SHOW_AFTER_MS = 200
"""Quicker work ends before a bar could be read, and showing one would only flicker."""
_STEPS = 1000
_SLICE_MS = 40
_MANY_OBJECTS = 100_000
_SWITCH_SECONDS = 2e-4
"""Qt waits this long for Python's lock at each call into a model. The usual 5 ms would stutter."""


class _Cancelled(BaseException):
    """Not an Exception, so that work which survives its own failures does not survive this."""


class Job(threading.Thread):
    """While any job runs the cycle collector is off: in a worker it would destroy Qt objects."""

    _running = 0
    _collecting = False
    _switch_seconds = 0.0

    def __init__(self, work: Callable[[Progress], Any]) -> None:
        super().__init__(name="EdgeBench", daemon=True)
        self.work, self.fraction, self.cancelled = work, 0.0, False
        self.result: Any = None
        self.error: Exception | None = None
        if not Job._running:
            Job._collecting, Job._switch_seconds = gc.isenabled(), sys.getswitchinterval()
            gc.disable()
            sys.setswitchinterval(_SWITCH_SECONDS)
        Job._running += 1
        self.start()

    def _progress(self, fraction: float) -> None:
        if self.cancelled:
            raise _Cancelled
        self.fraction = fraction

    def run(self) -> None:
        try:
            self.result = self.work(self._progress)
        except _Cancelled:
            pass
        except Exception as error:
            self.error = error

    def release(self) -> None:
        """Called on the GUI thread, which it visits again until the work has ended."""
        if self.is_alive():
            QtCore.QTimer.singleShot(_POLL_MS, lambda: self.release())
            return
        Job._running -= 1
        if not Job._running:
            sys.setswitchinterval(Job._switch_seconds)
            if Job._collecting:
                _resume_collecting()


def _resume_collecting() -> None:
    """A large result is made old at once: walking it in each generation would stall for seconds."""
    if gc.get_count()[0] > _MANY_OBJECTS and not gc.get_freeze_count():
        gc.freeze()
        gc.unfreeze()
    gc.enable()


class BackgroundWork(QtWidgets.QWidget):
    """A progress row, hidden while idle, that runs one piece of work at a time.

    Call `stop` when its panel closes.
    """

    cancelled = Signal()
    """The user pressed Cancel."""

    def __init__(self) -> None:
        super().__init__()
        self.bar = QtWidgets.QProgressBar()
        self.bar.setRange(0, _STEPS)
        self.cancel_button = QtWidgets.QPushButton(tr("Cancel"))
        self.cancel_button.clicked.connect(self._cancel)
        row = QtWidgets.QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.bar, 1)
        row.addWidget(self.cancel_button)
        self._job: Job | None = None
        self._preparation: Iterator[object] | None = None
        self._clock = QtCore.QElapsedTimer()
        self._timer = QtCore.QTimer(self)
        self._timer.setInterval(_POLL_MS)
        self._timer.timeout.connect(self._poll)
        self.hide()

    @property
    def busy(self) -> bool:
        return self._job is not None or self._preparation is not None

    def start(
        self,
        work: Callable[[Progress], Any],
        done: Callable[[Any], None],
        failed: Callable[[Exception], None],
        preparation: Iterable[object] = (),
    ) -> None:
        """Runs `work(progress)` in a thread, in place of any work before it.

        `work` must touch neither Qt nor FreeCAD. It calls `progress(fraction)` often, which is
        where it is stopped. Then `done(result)` or `failed(error)` is called on the GUI thread.

        What needs FreeCAD goes into the generator `preparation`. That is first run to its end on
        the GUI thread, and the window answers wherever it yields.
        """
        self.stop()
        self._work, self._done, self._failed = work, done, failed
        self._preparation = iter(preparation)
        self.bar.setValue(0)
        self._clock.start()
        self._timer.start()
        if not preparation:
            self._prepare(self._preparation)

    def stop(self) -> None:
        """Drops the work in hand, if any: neither of its callbacks is called."""
        if self._job:
            self._job.cancelled = True
            self._job.release()
        self._job = self._preparation = None
        self._timer.stop()
        self.hide()

    def _cancel(self) -> None:
        self.stop()
        self.cancelled.emit()

    def _prepare(self, preparation: Iterator[object]) -> None:
        until = self._clock.elapsed() + _SLICE_MS
        try:
            if any(self._clock.elapsed() > until for _ in preparation):
                return
        except Exception as error:
            self.stop()
            self._failed(error)
            return
        self._preparation, self._job = None, Job(self._work)

    def _poll(self) -> None:
        self.setVisible(self._clock.elapsed() >= _SHOW_AFTER_MS)
        if self._preparation is not None:
            self._prepare(self._preparation)
        job = self._job
        if job is None:
            return
        if job.is_alive():
            self.bar.setValue(round(job.fraction * _STEPS))
            return
        self.stop()
        if job.error is None:
            self._done(job.result)
        else:
            self._failed(job.error)


def explain_failure(error: Exception) -> str:
    """One line for a person. The trace of anything but a refusal goes to the report view."""
    if isinstance(error, KernelError):
        return str(error)
    traceback.print_exception(error)
    return tr("EdgeBench failed: {error}. The report view has the details.").format(
        error=repr(error)
    )
