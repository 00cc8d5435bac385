"""Reading and inspecting beside OCCT's read and its exact checks, each on one thread."""

from __future__ import annotations

import gc
from pathlib import Path

import numpy as np
from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepTools import BRepTools
from OCP.TopoDS import TopoDS_Shape

import kernel
from tests.support.occt_shapes import occt_parts
from tests.support.occt_validity import occt_search

from .models import BLENDS, collections
from .timing import side_by_side, table

SHOWN = "hammer", "Bottom", "Motor-c", "bottle", "MODERN_Sink_1", "asahi", "face1"
"""From where the kernel gains most to where it loses most."""


def _occt_read(path: Path) -> TopoDS_Shape:
    shape = TopoDS_Shape()
    BRepTools.Read_s(shape, str(path), BRep_Builder())
    return shape


def _seconds(path: Path) -> list[float]:
    ours, theirs = kernel.read(path), _occt_read(path)
    # The adaptors are made beforehand, so that the bindings' cost is not counted against OCCT.
    searches = [
        occt_search(edge, face)
        for face in occt_parts(theirs, kernel.ShapeType.FACE)
        for edge in occt_parts(face, kernel.ShapeType.EDGE)
        if not BRep_Tool.Degenerated_s(edge)
    ]
    calls = [
        lambda: (report := kernel.inspect(kernel.read(path)), report.findings),
        lambda: BRepCheck_Analyzer(_occt_read(path), True, False, True).IsValid(),
        lambda: (_occt_read(path), [search() for search in searches if search]),
    ]
    return [len(ours.edges), *side_by_side(calls)]


def _row(name: str, edges: float, ours: float, analyzer: float, search: float) -> list[object]:
    times = [1e3 * seconds for seconds in (ours, analyzer, search)]
    return [name, f"{edges:,.0f}", *times, ours / analyzer, ours / search]


def main() -> None:
    gc.freeze()  # The collection before each timing would else walk all of OCCT's bindings.
    totals, singles = [], {}
    for name, paths in collections(blends=BLENDS).items():
        times = {path.stem: _seconds(path) for path in paths}
        totals.append(_row(f"**{name}, {len(paths)} files**", *np.sum([*times.values()], axis=0)))
        singles |= times
        if name == "blends":
            by_ratio = sorted(times.values(), key=lambda row: row[1] / row[2])
            totals.append(_row("**the median of those**", *by_ratio[len(by_ratio) // 2]))
    header = "Edges", "EdgeBench, ms", "Analyzer, ms", "GeomLib, ms", "÷ Analyzer", "÷ GeomLib"
    gc.unfreeze()
    rows = [_row(stem, *singles[stem]) for stem in SHOWN if stem in singles]
    table(["Model", *header], [*totals, *rows])
