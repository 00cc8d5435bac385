"""A progress bar on a terminal's last line. It appears only once there is something to wait for."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager

from .terminal import Terminal

PATIENCE = 0.5
"""Seconds before the bar appears."""
_REDRAW = 0.1
_CELLS = 24


class ProgressBar:
    def __init__(self, terminal: Terminal, files: int) -> None:
        self._terminal, self._files, self._done, self._shown = terminal, files, 0, 0
        self._start = time.monotonic()
        self._due = self._start + PATIENCE

    def __enter__(self) -> ProgressBar:
        return self

    def __exit__(self, *_: object) -> None:
        self._clear()

    def within_file(self, share: float) -> None:
        if time.monotonic() >= self._due:
            self._draw(share if self._files == 1 else 0.0)

    @contextmanager
    def file_done(self) -> Iterator[None]:
        """The bar is out of the way while the file's result is printed."""
        self._clear()
        yield
        self._done += 1
        if self._done < self._files and time.monotonic() >= self._start + PATIENCE:
            self._draw(0.0)

    def _draw(self, share_of_file: float) -> None:
        self._due = time.monotonic() + _REDRAW
        if not self._terminal.interactive:
            return
        share = (self._done + share_of_file) / self._files
        text = f"[{'#' * round(share * _CELLS):.<{_CELLS}}] {share:4.0%}"
        if self._files > 1:
            text += f"  {self._done:,} of {self._files:,} files"
        if self._done:
            minutes, seconds = divmod(round((self._due - self._start) * (1 / share - 1)), 60)
            text += f", {minutes}:{seconds:02} left"
        text = text[: self._terminal.width - 1]
        self._write(f"\r{text:<{self._shown}}")
        self._shown = max(self._shown, len(text))

    def _clear(self) -> None:
        if self._shown:
            self._write(f"\r{' ' * self._shown}\r")
            self._shown = 0

    def _write(self, text: str) -> None:
        self._terminal.stream.write(text)
        self._terminal.stream.flush()
