"""A progress bar on a terminal's last line. It appears only once there is something to wait for."""

from __future__ import annotations

import signal
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from .terminal import Terminal

PATIENCE = 0.5
"""Seconds before the bar appears."""
_REDRAW = 0.1
_NEVER = float("inf")
_CELLS = 24
_ECHO = len("^C")


class ProgressBar:
    def __init__(self, terminal: Terminal, files: int) -> None:
        self._terminal, self._files, self._done, self._shown = terminal, files, 0, 0
        self._start = time.monotonic()
        self._due = self._start + PATIENCE
        self._share, self._alarm = 0.0, ExitStack()

    def __enter__(self) -> ProgressBar:
        """An alarm brings the bar up even while FreeCAD or a worker has nothing to tell."""
        if self._terminal.interactive and hasattr(signal, "setitimer"):
            with suppress(ValueError):  # Not the main thread.
                previous = signal.signal(signal.SIGALRM, lambda *_: self.within_file(self._share))
                self._alarm.callback(signal.signal, signal.SIGALRM, previous)
                self._alarm.callback(signal.setitimer, signal.ITIMER_REAL, 0)
                signal.setitimer(signal.ITIMER_REAL, PATIENCE, PATIENCE)
        return self

    def __exit__(self, *_: object) -> None:
        self._alarm.close()
        self._clear()

    def within_file(self, share: float) -> None:
        self._share = share
        if time.monotonic() >= self._due:
            self._draw()

    @contextmanager
    def file_done(self) -> Iterator[None]:
        """The bar is out of the way while the file's result is printed."""
        self._due = _NEVER
        self._clear()
        yield
        self._done += 1
        self._share = 0.0
        if self._done < self._files:
            self._due = self._start + PATIENCE
            self.within_file(0.0)

    def _draw(self) -> None:
        self._due, now = _NEVER, time.monotonic()  # Or the alarm could draw in mid-line.
        if not self._terminal.interactive:
            return
        share = (self._done + self._share) / self._files
        text = f"[{'#' * round(share * _CELLS):.<{_CELLS}}] {share:4.0%}"
        if self._files > 1:
            text += f"  {self._done:,} of {self._files:,} files"
        if self._done:
            minutes, seconds = divmod(round((now - self._start) * (1 / share - 1)), 60)
            text += f", {minutes}:{seconds:02} left"
        text = text[: self._terminal.width - 1 - _ECHO]
        self._shown = max(self._shown, len(text))
        self._write(f"\r{text:<{self._shown}}")
        self._due = now + _REDRAW

    def _clear(self) -> None:
        if self._shown:
            self._write(f"\r{' ' * (self._shown + _ECHO)}\r")
            self._shown = 0

    def _write(self, text: str) -> None:
        self._terminal.stream.write(text)
        self._terminal.stream.flush()
