"""Reports kept by content, so that a shape that has not changed is not inspected again.

FreeCAD's own hash would not do: operations raise the tolerances of their inputs in place.
"""

from __future__ import annotations

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import Generic, TypeVar

import kernel

from ..reports.health import Health
from .shapes import from_brep

Progress = Callable[[float], None]
Value = TypeVar("Value")

KEPT_EDGES = 50_000
"""Their reports and geometry take some hundred megabytes."""
KEPT_STEPS = 10_000


class Recent(Generic[Value]):
    """Values by key. Once their weights pass the budget, those unused for longest are dropped."""

    def __init__(self, budget: int, weigh: Callable[[Value], int] = lambda _: 1) -> None:
        self._budget, self._weigh, self._weight = budget, weigh, 0
        self._values: OrderedDict[Hashable, Value] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable, make: Callable[[], Value]) -> Value:
        with self._lock:
            if key in self._values:
                self._values.move_to_end(key)
                return self._values[key]
        value = make()
        with self._lock:
            if key not in self._values:
                self._values[key] = value
                self._weight += self._weigh(value)
            while self._weight > self._budget and len(self._values) > 1:
                self._weight -= self._weigh(self._values.popitem(last=False)[1])
        return value


_reports: Recent[kernel.Report] = Recent(KEPT_EDGES, lambda report: len(report.edges) + 1)
_healths: Recent[Health] = Recent(KEPT_STEPS)


def _fingerprint(brep: bytes, thresholds: kernel.Thresholds) -> Hashable:
    return hashlib.sha256(brep).digest(), thresholds


def inspect_brep(brep: bytes, thresholds: kernel.Thresholds, progress: Progress) -> kernel.Report:
    """The report on what `to_brep` gave. It is safe in any thread."""

    def inspect() -> kernel.Report:
        progress(0.0)
        shape = from_brep(brep)
        return kernel.inspect(shape, thresholds, lambda done: progress(0.25 + 0.75 * done))

    return _reports.get(_fingerprint(brep, thresholds), inspect)


def health_of(brep: bytes, thresholds: kernel.Thresholds, progress: Progress) -> Health:
    """The summary of its report, which is small enough to keep for the longest history."""
    key = _fingerprint(brep, thresholds)
    return _healths.get(key, lambda: Health.of(inspect_brep(brep, thresholds, progress)))


def shares(breps: Sequence[bytes], progress: Progress) -> Iterator[Progress]:
    """For each BREP, a callback for its own work that tells `progress` of the whole."""
    total, before = sum(map(len, breps)) or 1, 0

    def share(start: int, size: int) -> Progress:
        return lambda done: progress((start + done * size) / total)

    for brep in breps:
        progress(before / total)
        yield share(before, len(brep))
        before += len(brep)
