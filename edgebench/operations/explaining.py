"""From any operation to its explanation. Each kind of operation brings its own search."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import kernel

from ..files.freecad.worker import Worker
from .blends.blend import Blend
from .blends.search import search_blend
from .booleans.boolean import Boolean
from .booleans.refining import Refine, search_refine
from .booleans.search import search_boolean
from .booleans.thickness import Thickness, search_thickness
from .explanation import Explanation, Operation, Remedy
from .exports.export import Export
from .exports.search import search_export
from .trials import SEARCH_SECONDS, OutOfTime, Session
from .untried import Untried, search_untried

SEARCHES: dict[type, Callable[[Any, Session], Iterator[Explanation]]] = {
    Blend: search_blend,
    Boolean: search_boolean,
    Refine: search_refine,
    Thickness: search_thickness,
    Export: search_export,
    Untried: search_untried,
}
"""A search gives an explanation as soon as it has a verdict, and another after each discovery."""


def explanations(
    operation: Operation,
    worker: Worker,
    cancel: threading.Event | None = None,
    seconds: float = SEARCH_SECONDS,
) -> Iterator[Explanation]:
    """Ever fuller explanations, each of which replaces the one before. The last is `finished`.

    The search for remedies ends after about `seconds`. Setting `cancel` raises `Cancelled`.
    """
    search = SEARCHES.get(type(operation))
    if search is None:
        raise kernel.KernelError(f"expected an operation, not {type(operation).__name__}")
    session, latest = Session(worker, cancel, seconds), None
    try:
        for found in search(operation, session):
            remedies = tuple(_stamped(each, operation) for each in found.remedies)
            if (stamped := replace(found, remedies=remedies)) != latest:
                latest = stamped
                yield replace(latest, trials=session.count)
    except OutOfTime:
        assert latest is not None
        warning = f"The search was stopped after {seconds:g} s; there may be better remedies."
        latest = replace(latest, warnings=(*latest.warnings, warning))
    assert latest is not None
    yield replace(latest, trials=session.count, finished=True)


def _stamped(remedy: Remedy, operation: Operation) -> Remedy:
    alternative = remedy.alternative and _stamped(remedy.alternative, operation)
    return replace(remedy, operation=operation, alternative=alternative)


def explain(
    operation: Operation,
    worker: Worker | None = None,
    cancel: threading.Event | None = None,
    seconds: float = SEARCH_SECONDS,
) -> Explanation:
    """The finished explanation. Without a `worker`, one is started and ended."""
    if worker is None:
        with Worker() as own:
            return explain(operation, own, cancel, seconds)
    return deque(explanations(operation, worker, cancel, seconds), maxlen=1)[0]
