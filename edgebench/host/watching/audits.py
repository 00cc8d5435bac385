"""Holding the result of a boolean, a Refine or a Thickness against its inputs.

Reading such an operation parses its shapes, which would stall the window. So another thread reads
it, and FreeCAD's own thread answers that one's questions between events.
"""

from __future__ import annotations

import queue
from collections.abc import Callable, Container
from concurrent.futures import Future, wait
from typing import Any

from kernel import KernelError

from ...files.freecad.worker import Cancelled
from ...operations.features import operation_of
from ..explaining import LiveFeature
from ..shapes import to_quick_brep
from .readings import Batch, Reader, Unread
from .survey import Key, object_at

_GLANCE = 0.05
"""Seconds between looks at whether the audit was dropped."""


class Audit(Batch):
    """Its answer is whether the feature's result is wrong, or an `Unread`."""

    def __init__(self, reader: Reader, key: Key) -> None:
        super().__init__(reader, {key: LiveFeature(object_at(key), to_quick_brep)})
        self._questions: queue.SimpleQueue[tuple[Callable[[], Any], Future[Any]]]
        self._questions = queue.SimpleQueue()

    def attend(self, wanted: Container[Key]) -> None:
        super().attend(wanted)
        if not (self.dropped or self._questions.empty()):
            question, future = self._questions.get()
            try:
                future.set_result(question())
            except Exception as error:
                future.set_exception(error)

    def _answer(self, subject: Any) -> Any:
        try:
            operation = operation_of(self._remote(subject))
        except KernelError:  # It makes nothing that could be judged.
            return False
        except Cancelled:
            raise
        except Exception as error:
            return Unread(str(error))
        return self._reader.answer("is_wrong", self._cancel, operation=operation)

    def _ask(self, question: Callable[[], Any]) -> Any:
        future: Future[Any] = Future()
        self._questions.put((question, future))
        while not wait([future], _GLANCE).done:
            if self.dropped:
                raise Cancelled
        return self._remote(future.result())

    def _remote(self, value: Any) -> Any:
        if isinstance(value, list):
            return [self._remote(item) for item in value]
        return _RemoteFeature(value, self._ask) if isinstance(value, LiveFeature) else value


class _RemoteFeature:
    """A `LiveFeature` whose methods and properties are run by `ask`."""

    def __init__(self, live: LiveFeature, ask: Callable[[Callable[[], Any]], Any]) -> None:
        self._live, self._ask = live, ask

    def __getattr__(self, name: str) -> Any:
        live, member = self._live, getattr(LiveFeature, name, None)
        if callable(member):
            return lambda *arguments: self._ask(lambda: member(live, *arguments))
        return getattr(live, name) if member is None else self._ask(lambda: getattr(live, name))
