"""Getting shapes out of FreeCAD, and their health from the worker."""

from __future__ import annotations

import contextlib
import hashlib
import tempfile
import threading
import time
from collections.abc import Container
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import FreeCAD
import Part

from kernel import KernelError

from ...files.freecad.worker import JOB_SECONDS, Cancelled, Ending, Worker
from ...reports.health import Health
from ..inspections import KEPT_STEPS, Recent
from .survey import Key

_BYTES_A_SECOND = 1e5
"""For the limit on time. Inspection is some fifty times as fast."""
_WORTH_A_RESTART = 1.0
"""Seconds. To stop an inspection is to end the worker, and a new one takes about this long."""


class Unread(NamedTuple):
    """Why a shape has no health."""

    reason: str
    died: bool = False
    """Whether the worker died of it, or did not start."""


Reading = Health | Unread | None
"""None is for no shape."""


def written_out(obj: Any) -> bytes | None:
    """The BREP of its shape, the same wherever it is placed; None if it has none.

    FreeCAD writes binary BREP up to five times as fast as text, but only to a file.
    """
    if obj.Shape.isNull():
        return None
    shape = Part.Shape(obj.Shape)
    shape.Placement = FreeCAD.Placement()
    with contextlib.suppress(OSError), tempfile.TemporaryDirectory(prefix="edgebench-") as folder:
        path = Path(folder, "shape.bin")
        shape.exportBinary(str(path))
        if data := path.read_bytes():
            return data
    return str(shape.exportBrepToString()).encode()


class _NoHealth(Exception):
    """Carries an `Unread` past the store, which must keep none."""


class Reader:
    """Has the worker inspect shapes, and none twice: their health is kept by content."""

    def __init__(self, worker: Worker) -> None:
        self.worker = worker
        self.inspected = 0
        """How many shapes have gone to the worker."""
        self._known: Recent[Health] = Recent(KEPT_STEPS)

    def warm_up(self) -> None:
        """Any fault shows again at the first shape."""
        with contextlib.suppress(KernelError, Cancelled):
            self.worker.run("inspecting:warm_up")

    def read(self, brep: bytes, cancel: threading.Event) -> Health | Unread:
        """This waits. It raises a `KernelError` if no worker starts."""
        try:
            digest = hashlib.sha256(brep).digest()
            return self._known.get(digest, partial(self._inspect, brep, cancel))
        except _NoHealth as error:
            return Unread(*error.args)

    def _inspect(self, brep: bytes, cancel: threading.Event) -> Health:
        self.inspected += 1
        seconds = JOB_SECONDS + len(brep) / _BYTES_A_SECOND
        ask = partial(self.worker.run, "inspecting:health", {"brep": brep}, seconds, cancel)
        if (reply := ask()).ending is Ending.CRASHED:
            reply = ask()  # Something else may have ended it.
        if not reply.done:
            raise _NoHealth(reply.value, reply.ending is Ending.CRASHED)
        health: Health = reply.value
        return health


class Batch:
    """Shapes on their way through the reader. `run` is for another thread."""

    def __init__(self, reader: Reader, breps: dict[Key, bytes]) -> None:
        self._reader, self._breps, self._cancel = reader, breps, threading.Event()
        self._in_hand: tuple[Key | None, float] = None, 0.0
        self.readings: dict[Key, Reading] = {}
        self.failure = ""
        """Why no worker starts."""
        self.done = False
        self.dropped = False
        """Set this, and the shape in hand is the last. Its health is still kept by content."""
        self.stale: set[Key] = set()
        """The objects that no longer have the shapes that were written out."""

    def run(self) -> None:
        try:
            for key, brep in self._breps.items():
                if not self.dropped:
                    self._in_hand = key, time.monotonic()
                    self.readings[key] = self._reader.read(brep, self._cancel)
        except Cancelled:
            pass
        except Exception as error:
            self.failure = str(error) or repr(error)
        finally:
            self.done = True

    def stop_if_stale(self, wanted: Container[Key]) -> None:
        """Ends a long inspection of a shape that has changed, or is not among those `wanted`."""
        key, since = self._in_hand
        unwanted = key is not None and (key in self.stale or key not in wanted)
        if self.dropped and unwanted and time.monotonic() - since > _WORTH_A_RESTART:
            self._cancel.set()
