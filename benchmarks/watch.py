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
ROUNDS = 3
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


def measure() -> None:
    ours = sorted({name.split(".")[0] for name in sys.modules} & {"numpy", "kernel"})
    import FreeCAD
    import FreeCADGui

    from edgebench.gui.watch.watcher import Watcher
    from tests.support import freecad_gui as gui
    from tests.support.freecad_models import add_model

    gui.prepare_window()
    document = FreeCAD.newDocument()
    body = add_body(document)
    first, last = body.Group[0], body.Group[-1]
    off, on, cases = [], [], {"first": [], "last": [], "motor": []}
    for _ in range(ROUNDS):
        off.append(edit(first))
        FreeCADGui.runCommand("EdgeBench_Watch")
        watcher = gui.settled(Watcher.current)
        cases["first"].append(follow(watcher, lambda: on.append(edit(first))))
        cases["last"].append(follow(watcher, lambda: edit(last)))
        other = FreeCAD.newDocument()
        cases["motor"].append(follow(watcher, lambda: add_model(other, "Motor-c.brep")))  # noqa: B023
        FreeCAD.closeDocument(other.Name)
        FreeCAD.setActiveDocument(document.Name)
        FreeCADGui.runCommand("EdgeBench_Watch")

    print(f"FreeCAD {'.'.join(FreeCAD.Version()[:3])}, a Body of {len(body.Shape.Edges)} edges.\n")
    off, on = ([statistics.median(x) for x in zip(*runs, strict=True)] for runs in (off, on))
    rows = zip(("By the clock", "CPU of FreeCAD's thread"), off, on, strict=True)
    header = f"Recompute of {FEATURES} features", "Watch off, s", "Watch on, s", "Ratio"
    table(header, [(name, a, b, b / a) for name, a, b in rows])
    titles = "The Body's first feature", "Its last feature", "Motor-c is imported: 514 edges"
    picks = statistics.median, statistics.median, max, max
    table(
        ("Change", "Verdict, s", "All steps, s", "Longest pause, ms", "Its CPU time, ms"),
        [
            (title, *(pick(x) for pick, x in zip(picks, zip(*runs, strict=True), strict=True)))
            for title, runs in zip(titles, cases.values(), strict=True)
        ],
    )
    print(f"With Watch off, FreeCAD's start imports {' and '.join(ours) or 'no numpy'}.\n")


def main() -> None:
    inside_freecad(__file__, mode="script")


if __name__ == "__main__":
    measure()
