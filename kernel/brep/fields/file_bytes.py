"""The content of a large file, fetched as it is asked for, so that it is never in memory whole."""

from __future__ import annotations

import os
from typing import IO

BLOCK = 1 << 20
"""Bytes searched at a time."""

CHANGED = "it changed while it was being read; try again"


class FileBytes:
    """What a `TextSource` asks of `bytes`, from a file that stays open. It raises `OSError`."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._opened = self._state()

    def _state(self) -> tuple[int, int]:
        status = os.fstat(self._file.fileno())
        return status.st_size, status.st_mtime_ns

    def require_unchanged(self) -> None:
        if self._state() != self._opened:
            raise OSError(CHANGED)

    def __len__(self) -> int:
        return self._opened[0]

    def __getitem__(self, span: slice) -> bytes:
        start, end, _ = span.indices(len(self))
        self._file.seek(start)
        taken = self._file.read(max(end - start, 0))
        if len(taken) < end - start:
            raise OSError(CHANGED)
        return taken

    def find(self, word: bytes, start: int = 0) -> int:
        for at in range(start, len(self), BLOCK):
            if (found := self[at : at + BLOCK + len(word) - 1].find(word)) >= 0:
                return at + found
        return -1

    def count(self, letter: bytes, start: int, end: int) -> int:
        return sum(self[at : min(at + BLOCK, end)].count(letter) for at in range(start, end, BLOCK))
