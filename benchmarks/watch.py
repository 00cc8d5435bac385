"""What Watch costs, in the real FreeCAD's window: python -m benchmarks.watch."""

from __future__ import annotations

import itertools
import statistics
import sys
import time
from collections.abc import Callable
from typing import Any

from benchmarks.launching import inside_freecad
from benchmarks.timing import table

FEATURES = 30
_fresh = itertools.count(1)
"""Each edit makes shapes that were never seen, so that nothing is found ready."""


def add_body(document: Any) -> Any:
    """A plate with seven-sided, square and round pockets: 30 features and about 500 edges."""
    import FreeCAD

    body = document.addObject("PartDesign::Body", "Body")
    plate = body.newObject("PartDesign::AdditiveBox", "Plate")
    plate.Length, plate.Width = 260, 100
    kinds = itertools.cycle(["Prism", "Prism", "Box", "Prism", "Prism", "Cylinder"])
    for number in range(FEATURES - 1):
        pocket = body.newObject(f"PartDesign::Subtractive{next(kinds)}", "Pocket")
        pocket.Placement.Base = FreeCAD.Vector(15 + number % 10 * 24, 15 + number // 10 * 30, 5)
        if hasattr(pocket, "Polygon"):
            pocket.Polygon, pocket.Circumradius = 7, 8
    for feature in body.Group[:-1]:
        feature.Visibility = False
    document.recompute()
    return body


def edit(feature: Any) -> tuple[float, float]:
    """The recompute's time by the clock, and the CPU time of FreeCAD's own thread."""
    clock, cpu = time.perf_counter(), time.thread_time()
    feature.Height = 10 + next(_fresh) / 100
    feature.Document.recompute()
    return time.perf_counter() - clock, time.thread_time() - cpu


def follow(watcher: Any, change: Callable[[], object]) -> list[float]:
    """From the end of a change: seconds to the verdict and to the last step, and the longest turn
    that Watch takes in the window's thread, in ms by the clock and of CPU."""
    from edgebench.host.watching.verdict import State
    from tests.support.qt_events import pump

    turns, tick = [(0.0, 0.0)], watcher.tick

    def timed() -> None:
        clock, cpu = time.perf_counter(), time.thread_time()
        tick()
        turns.append((time.perf_counter() - clock, time.thread_time() - cpu))

    watcher.tick = timed
    change()
    start, verdict = time.perf_counter(), 0.0
    while watcher.busy:
        time.sleep(0.002)
        pump()
        if not verdict and watcher.mark.verdict.state is not State.CHECKING:
            verdict = time.perf_counter() - start
    del watcher.tick
    assert watcher.mark.verdict.state in (State.SOUND, State.WARNING, State.ERRORS)
    return [verdict, time.perf_counter() - start, *(1e3 * max(x) for x in zip(*turns, strict=True))]


def time_observer() -> list[float]:
    """Gives the list in which each call that a recompute makes to Watch leaves its CPU time."""
    from edgebench.host.watching.watch import _Observer

    times: list[float] = []

    def timed(slot: Callable[..., None]) -> Callable[..., None]:
        def call(*arguments: Any) -> None:
            start = time.thread_time()
            slot(*arguments)
            times.append(time.thread_time() - start)

        return call

    for name in "slotChangedObject", "slotRecomputedObject", "slotRecomputedDocument":
        setattr(_Observer, name, timed(getattr(_Observer, name)))
    return times


def measure() -> None:
    heavy = sorted({"numpy", "kernel"} & set(sys.modules))
    import FreeCAD
    import FreeCADGui

    from edgebench.gui.watch.watcher import Watcher
    from tests.support import freecad_gui as gui
    from tests.support.freecad_models import add_model

    gui.prepare_window()
    body, calls = add_body(FreeCAD.newDocument()), time_observer()
    first, last = body.Group[0], body.Group[-1]
    print(f"FreeCAD {'.'.join(FreeCAD.Version()[:3])}, a Body of {len(body.Shape.Edges)} edges.")
    print(f"With Watch off, FreeCAD's start imports {' and '.join(heavy) or 'no numpy'}.\n")
    runs: tuple[list[Any], ...] = [], []
    for on in (False, True, True, False, False, True):
        if on != bool(Watcher.current):
            FreeCADGui.runCommand("EdgeBench_Watch")
        calls.clear()
        runs[on].append((*edit(first), sum(calls)))
    off, on = ([statistics.median(x) for x in zip(*each, strict=True)] for each in runs)
    table(
        (f"Recompute of {FEATURES} features", "Watch off, s", "Watch on, s", "Ratio"),
        [
            ("By the clock", off[0], on[0], on[0] / off[0]),
            ("CPU time of FreeCAD's thread", off[1], on[1], on[1] / off[1]),
            ("Of that, in calls to Watch", off[2], on[2], f"{on[2] / on[1]:.2%} of it"),
        ],
    )
    changes = {
        "Watch is turned on": lambda: None,
        "The first feature changes": lambda: edit(first),
        "The last feature changes": lambda: edit(last),
        "Motor-c, of 514 edges, is imported": lambda: add_model(body.Document, "Motor-c.brep"),
    }
    table(
        ("After", "Verdict, s", "All steps, s", "Longest pause, ms", "Most CPU time in one, ms"),
        [(title, *follow(Watcher.current, change)) for title, change in changes.items()],
    )


def main() -> None:
    inside_freecad(__file__, mode="script")


if __name__ == "__main__":
    measure()
