"""The inspector on a model of 20,000 edges, in the real FreeCAD: python -m benchmarks.panel."""

from __future__ import annotations

import itertools
import time
from collections.abc import Callable, Iterable
from typing import Any

from benchmarks.launching import inside_freecad
from benchmarks.timing import median_seconds, table

EDGES = 20_000


def model() -> Any:
    """Boxes, cylinders, spheres and open shells, no two alike, with many tolerances."""
    import FreeCAD
    import Part

    parts, edges = [], 0
    while edges < EDGES:
        number = len(parts)
        size, place = 4 + number / 1000, FreeCAD.Vector(number % 50, number // 50, 0) * 15
        part = (
            Part.makeBox(size, 5, 6, place),
            Part.makeCylinder(size, 6, place),
            Part.Shell(Part.makeBox(5, size, 6, place).Faces[:5]),
            Part.makeSphere(size, place) if number % 40 == 3 else Part.makeBox(5, 6, size, place),
        )[number % 4]
        part.fixTolerance(1e-7 * 10 ** (number % 11 / 2))
        parts.append(part)
        edges += len(part.Edges)
    return Part.Compound(parts)


def open_inspector() -> tuple[Any, float, float]:
    """The panel, how long it took, and the longest that the window did not answer meanwhile."""
    from tests.support import freecad_gui as gui

    start = time.perf_counter()
    panel = gui.run_command("EdgeBench_Inspect")
    turns = [start, time.perf_counter()]
    while panel.busy:
        time.sleep(0.005)
        gui.pump()
        turns.append(time.perf_counter())
    return panel, turns[-1] - start, max(b - a for a, b in itertools.pairwise(turns))


def measure() -> None:
    import FreeCAD
    import FreeCADGui

    from edgebench.gui.inspector.edge_model import KEYS
    from edgebench.gui.qt import Qt
    from tests.support import freecad_gui as gui
    from tests.support.freecad_models import add_shape

    gui.prepare_window()
    add_shape(FreeCAD.newDocument(), model())
    gui.look_at_all()
    view = FreeCADGui.ActiveDocument.ActiveView
    bare_frame = median_seconds(lambda: (view.redraw(), gui.pump(), view.graphicsView().repaint()))
    panel, opening, stall = open_inspector()
    form = panel.form

    def slowest(act: Callable[[Any], object], choices: Iterable[Any]) -> list[float]:
        """Each choice is made once, so that nothing is found ready."""
        times = []
        for choice in choices:
            start = time.perf_counter()
            act(choice)
            form.repaint()
            painted = time.perf_counter()
            gui.pump()
            times.append((painted - start, time.perf_counter() - start))
        return [max(column) for column in zip(*times, strict=True)]

    def sort(column: int) -> None:
        form.table.sort_by(column, Qt.DescendingOrder)

    chips = [*form.chips.widgets[1:], form.chips.widgets[0]]
    colourings = [*range(1, form.view.colouring.count()), 0]
    rows = [
        ("Sort, by each column", *slowest(sort, range(len(KEYS)))),
        ("Filter, by each count", *slowest(lambda chip: chip.click(), chips)),
        ("Filter, by search", *slowest(form.search.setText, ["l", "line free", "face12", ""])),
        ("Recolour, in each way", *slowest(form.view.colouring.setCurrentIndex, colourings)),
    ]
    version = ".".join(FreeCAD.Version()[:2])
    print(
        f"The inspector on {len(form.listing.edges):,} edges in FreeCAD {version}, slowest case:\n"
    )
    table(("Action", "Panel and overlay, s", "With the 3D view drawn, s"), rows)
    print(
        f"The 3D view is drawn in software here; without the overlay a frame takes "
        f"{bare_frame:.2g} s. Opening takes {opening:.2g} s, in which the window pauses for at "
        f"most {stall:.2g} s, while FreeCAD writes out the shape.\n"
    )


def main() -> None:
    inside_freecad(__file__, mode="script")


if __name__ == "__main__":
    measure()
