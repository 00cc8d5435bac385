"""How every benchmark times a call and prints its figures."""

from __future__ import annotations

import gc
import statistics
import time
from collections.abc import Callable, Iterable, Sequence


def median_seconds(call: Callable[[], object], repeats: int = 5) -> float:
    """The median time by the clock. Freeing a call's result is not counted."""
    times = []
    for _ in range(repeats):
        gc.collect()
        start = time.perf_counter()
        result = call()
        times.append(time.perf_counter() - start)
        del result
    return statistics.median(times)


def side_by_side(calls: Sequence[Callable[[], object]], repeats: int = 5) -> list[float]:
    """The median of each. They take turns, so that a change in the machine's pace meets all."""
    rounds = [[median_seconds(call, 1) for call in calls] for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*rounds, strict=True)]


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a Markdown table, floats to three digits."""
    for row in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(map(_cell, row)), "|")
    print(flush=True)


def _cell(value: object) -> str:
    if not isinstance(value, float):
        return str(value)
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
