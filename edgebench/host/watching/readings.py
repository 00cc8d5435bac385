"""Getting shapes out of FreeCAD, and their health from the worker."""

from __future__ import annotations

import contextlib
import hashlib
import pickle
import threading
import time
from collections import Counter
from collections.abc import Container, Mapping
from functools import partial
from typing import Any, NamedTuple

import FreeCAD
import Part

from kernel import KernelError

from ...files.freecad.worker import JOB_SECONDS, Cancelled, Ending, Worker
from ...reports.health import Health
from ..inspections import KEPT_STEPS, Recent
from ..shapes import to_quick_brep
from .survey import Key

_BYTES_A_SECOND = 1e5
"""For the limit on time. Inspection is some fifty times as fast."""
_WORTH_A_RESTART = 1.0
"""Seconds. To stop an inspection is to end the worker, and a new one takes about this long."""


class Unread(NamedTuple):
    """Why the worker gave no answer."""

    reason: str
    died: bool = False
    """Whether the worker died of it, or did not start."""


Reading = Health | Unread | None
"""None is for no shape."""


def written_out(obj: Any) -> bytes | None:
    """The BREP of its shape, the same wherever it is placed; None if it has none."""
    if obj.Shape.isNull():
        return None
    shape = Part.Shape(obj.Shape)
    shape.Placement = FreeCAD.Placement()
    return to_quick_brep(shape)


class _NoAnswer(Exception):
    """Carries an `Unread` past the store, which must keep none."""


class Reader:
    """Puts questions to the worker, and none twice: the answers are kept by content."""

    def __init__(self, worker: Worker) -> None:
        self.worker = worker
        self.asked: Counter[str] = Counter()
        """How often each job has gone to the worker."""
        self._known: Recent[Any] = Recent(KEPT_STEPS)

    def warm_up(self) -> None:
        """Any fault shows again at the first shape."""
        with contextlib.suppress(KernelError, Cancelled):
            self.worker.run("inspecting:warm_up")

    def answer(self, job: str, cancel: threading.Event, **arguments: Any) -> Any:
        """What a job of `jobs.inspecting` gives, or an `Unread`.

        This waits. It raises a `KernelError` if no worker starts.
        """
        content = pickle.dumps(arguments)
        seconds = JOB_SECONDS + len(content) / _BYTES_A_SECOND
        run = partial(self.worker.run, f"inspecting:{job}", arguments, seconds, cancel)

        def ask() -> Any:
            self.asked[job] += 1
            if (reply := run()).ending is Ending.CRASHED:
                reply = run()  # Something else may have ended it.
            if not reply.done:
                raise _NoAnswer(reply.value, reply.ending is Ending.CRASHED)
            return reply.value

        try:
            return self._known.get((job, hashlib.sha256(content).digest()), ask)
        except _NoAnswer as error:
            return Unread(*error.args)


class Batch:
    """Shapes on their way through the reader. `run` is for another thread."""

    def __init__(self, reader: Reader, subjects: Mapping[Key, Any]) -> None:
        self._reader, self._subjects, self._cancel = reader, subjects, threading.Event()
        self._in_hand: tuple[Key | None, float] = None, 0.0
        self.answers: dict[Key, Any] = {}
        self.failure = ""
        """Why no worker starts."""
        self.done = False
        self.dropped = False
        """Set this, and the shape in hand is the last. Its answer is still kept by content."""
        self.stale: set[Key] = set()
        """The objects that no longer have the shapes that were written out."""

    def run(self) -> None:
        try:
            for key, subject in self._subjects.items():
                if not self.dropped:
                    self._in_hand = key, time.monotonic()
                    self.answers[key] = self._answer(subject)
        except Cancelled:
            pass
        except Exception as error:
            self.failure = str(error) or repr(error)
        finally:
            self.done = True

    def _answer(self, subject: Any) -> Any:
        return self._reader.answer("health", self._cancel, brep=subject)

    def attend(self, wanted: Container[Key]) -> None:
        """On FreeCAD's thread: ends long work on a shape that has changed, or is not `wanted`."""
        key, since = self._in_hand
        unwanted = key is not None and (key in self.stale or key not in wanted)
        if self.dropped and unwanted and time.monotonic() - since > _WORTH_A_RESTART:
            self._cancel.set()
