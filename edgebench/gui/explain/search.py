"""A search for causes and remedies in a thread, whose news reaches the window as it comes."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable
from dataclasses import replace

from ...host.explaining import same_operation, shared_worker
from ...operations.explaining import explanations
from ...operations.explanation import Explanation, Operation
from ..background import BackgroundWork
from ..qt import QtCore

_NEWS_MS = 50
_finished: deque[Explanation] = deque(maxlen=6)
"""The latest. After an undo, or when the panel is opened again, they need no new search."""


class Search:
    """`news(explanation)` and `failed(error)` are called on the GUI thread."""

    def __init__(
        self,
        work: BackgroundWork,
        news: Callable[[Explanation], None],
        failed: Callable[[Exception], None],
    ) -> None:
        self._work, self._news, self._failed = work, news, failed
        self._cancel = threading.Event()
        self._found: list[Explanation] = []
        self._timer = QtCore.QTimer(work)
        self._timer.setInterval(_NEWS_MS)
        self._timer.timeout.connect(self._tell)

    def start(self, operation: Operation) -> None:
        """In place of any search before it."""
        self.stop()
        for known in _finished:
            if same_operation(known.operation, operation):
                self._news(replace(known, operation=operation))
                return
        self._cancel, self._found = cancel, found = threading.Event(), list[Explanation]()

        def search(_progress: object) -> None:
            for explanation in explanations(operation, shared_worker(), cancel):
                found.append(explanation)

        self._work.start(search, self._done, self._fail)
        self._timer.start()

    def stop(self) -> None:
        self._cancel.set()
        self._timer.stop()
        self._work.stop()

    def _tell(self) -> None:
        if count := len(self._found):
            latest = self._found[count - 1]
            del self._found[:count]
            if latest.finished:
                _finished.append(latest)
            self._news(latest)

    def _done(self, _result: None) -> None:
        self._timer.stop()
        self._tell()

    def _fail(self, error: Exception) -> None:
        self._done(None)
        self._failed(error)
