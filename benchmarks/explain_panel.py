"""Explain in FreeCAD's window, on users' parts: how long it pauses, and what Apply gives."""

from __future__ import annotations

import csv
import os
import statistics
import time
from collections.abc import Callable
from typing import Any

from benchmarks.launching import inside_freecad
from benchmarks.models import PUBLIC
from benchmarks.timing import table

BLENDS = PUBLIC.with_name("blends")
EVERY = int(os.environ.get("EDGEBENCH_EVERY", 10))
"""Every so many of the requests are taken. With 1, all are."""


def _longest_turn(act: Callable[[], Any], done: Callable[[], Any]) -> tuple[float, float]:
    """Of the window's event loop, until `done`: by the clock, and in processor time."""
    from tests.support.qt_events import pump

    turns = []
    while not turns or not done():
        start = time.perf_counter(), time.thread_time()
        (pump if turns else act)()
        turns.append((time.perf_counter() - start[0], time.thread_time() - start[1]))
        time.sleep(0.01)
    return max(turn[0] for turn in turns), max(turn[1] for turn in turns)


def _journey(request: dict[str, str]) -> tuple[dict[str, tuple[float, float]], str]:
    """The longest pause of each stage, and how it ends."""
    import FreeCAD
    import FreeCADGui
    import Part

    from edgebench.gui.task_panel import TaskPanel
    from tests.support import freecad_gui as gui
    from tests.support.freecad_models import add_blend, add_shape

    document = FreeCAD.newDocument()
    body = document.addObject("PartDesign::Body", "Body")
    body.BaseFeature = add_shape(document, Part.read(str(BLENDS / request["file"])))
    document.recompute()
    kind, size = request["kind"].capitalize(), float(request["size"])
    blend = add_blend(body, request["edges"].split(), kind, size)
    gui.look_at_all()
    gui.select(blend)
    pauses = {
        "Until the first remedy": _longest_turn(
            lambda: FreeCADGui.runCommand("EdgeBench_Explain"),
            lambda: TaskPanel.current.form.cards or not TaskPanel.current.busy,
        )
    }
    panel, ending = TaskPanel.current, "no remedy"
    if cards := panel.form.cards:
        drawing = panel.display.work
        pauses["Preview"] = _longest_turn(cards[0].preview_button.click, lambda: not drawing.busy)
        pauses["Apply"] = _longest_turn(panel.form.cards[0].apply_button.click, lambda: True)
        valid = all(obj.isValid() for obj in body.Group) and body.Shape.isValid()
        ending = "valid" if valid else f"NOT VALID: {panel.form.applied.text.text()}"
    elif panel.form.explanation.works:
        ending = "works as asked"
    FreeCAD.closeDocument(document.Name)
    return pauses, ending


def measure() -> None:
    import FreeCAD

    from tests.support import freecad_gui as gui

    gui.prepare_window()
    with open(BLENDS / "REQUESTS.tsv", encoding="utf-8") as stream:
        requests = list(csv.DictReader(stream, delimiter="\t"))[::EVERY]
    journeys = [_journey(request) for request in requests]
    rows = []
    for stage in "Until the first remedy", "Preview", "Apply":
        clock, own = zip(*(pauses[stage] for pauses, _ in journeys if stage in pauses), strict=True)
        rows.append((stage, statistics.median(clock), max(clock), statistics.median(own), max(own)))
    version = ".".join(FreeCAD.Version()[:2])
    print(f"The window's longest pause, on {len(requests)} users' parts in FreeCAD {version}:\n")
    table(("Stage", "Median, s", "Worst, s", "Median, processor s", "Worst, processor s"), rows)
    endings = [ending for _, ending in journeys]
    print(f"After Apply, {endings.count('valid')} Bodies are valid.")
    for request, ending in zip(requests, endings, strict=True):
        if ending != "valid":
            print(f"{request['file']}: {ending}")


def main() -> None:
    if BLENDS.is_dir():
        inside_freecad(__file__, mode="script")
    else:
        print(f"Skipped: {BLENDS} is absent.\n")


if __name__ == "__main__":
    measure()
