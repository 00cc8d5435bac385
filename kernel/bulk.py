"""Work on very many things at once, in bounded time and memory."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

import numpy as np

from .arrays import Indices
from .errors import LimitError

_Result = TypeVar("_Result")


@contextmanager
def collector_paused() -> Iterator[None]:
    """Hold off Python's cycle collector, which would walk the growing model again and again."""
    running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if running:
            gc.enable()


def chunks(index: Indices, size: int) -> list[Indices]:
    """`index` in runs of at most `size`."""
    return [index[start : start + size] for start in range(0, len(index), size)]


def slices(count: int, size: int) -> list[slice]:
    """`range(count)` in runs of at most `size`."""
    return [slice(start, start + size) for start in range(0, count, size)]


def in_passes(
    work: Callable[[Indices], _Result], runs: Iterable[Indices], strict: bool = False
) -> Iterator[tuple[Indices, _Result]]:
    """Each run with its result, in order. One that raises `LimitError` is halved and tried again.

    A single item that exceeds the limit is left out, or with `strict` raises the error.
    """
    for run in runs:
        try:
            result = work(run)
        except LimitError:
            if strict and len(run) <= 1:
                raise
        else:
            yield run, result
            continue
        if len(run) > 1:
            yield from in_passes(work, np.array_split(run, 2), strict)
