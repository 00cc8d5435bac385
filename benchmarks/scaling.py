"""How time and memory grow with the number of edges, and with placed copies."""

from __future__ import annotations

import itertools
import math
import sys
import tempfile
import time
from collections.abc import Iterable
from pathlib import Path
from subprocess import check_output

import numpy as np

import kernel
from kernel.topology.representations import MeshPolygonRepresentation

from .models import ROOT, named
from .timing import table

SIZES = 10_000, 100_000
COPIES = 1000


def _hole(x: float, y: float) -> tuple[kernel.Face, kernel.Edge, kernel.Edge]:
    """The wall, the lower rim and the upper rim."""
    wall = kernel.Cylinder(kernel.Frame((x, y, 0)), 1)
    low, high = (kernel.make_edge(kernel.Circle(kernel.Frame((x, y, z)), 1)) for z in (0, 2))
    seam = kernel.make_edge(start=low.start, end=high.start)
    for rim, v in (low, 0), (high, 2):
        kernel.builder.update_pcurve(rim, wall, kernel.Line((0, v), (1, 0)))
    kernel.builder.update_pcurve(seam, wall, *(kernel.Line((u, 0), (0, 1)) for u in (math.tau, 0)))
    border = kernel.Wire([low, seam, high.reversed(), seam.reversed()])
    return kernel.Face(wall, [border]).reversed(), low, high.reversed()


def _perforated_plate(edges: int) -> kernel.Shape:
    """Two faces hold most of the edges, which shows any cost that is quadratic in a face."""
    side = round((edges / 3) ** 0.5)
    places = itertools.product(range(2, 3 * side, 3), repeat=2)
    walls, *rims = zip(*itertools.starmap(_hole, places), strict=True)
    *faces, bottom, top = kernel.make_box(3 * side + 1, 3 * side + 1, 2).faces
    for face, own in zip((bottom, top), rims, strict=True):
        wires = [*face.wires, *(kernel.Wire([rim]) for rim in own)]
        turned = [wire.oriented(face.orientation.compose(wire.orientation)) for wire in wires]
        faces.append(kernel.Face(face.surface, turned).oriented(face.orientation))
    return kernel.Solid([kernel.Shell([*faces, *walls])])


def _distinct_copies(part: Path, edges: int, meshes: bool) -> kernel.Shape:
    shape = kernel.read(part)
    for face in () if meshes else shape.faces:
        face.record.triangulation = None
    for record in () if meshes else (edge.record for edge in shape.edges):
        kept = (i for i in record.representations if type(i) is not MeshPolygonRepresentation)
        record.representations = tuple(kept)
    data, count = kernel.dumps(shape, binary=True), round(SIZES[0] / len(shape.edges))
    return kernel.Compound([kernel.loads(data) for _ in range(count * edges // SIZES[0])])


def _placed_copies(part: Path, count: int) -> kernel.Shape:
    shape = kernel.read(part)
    moves = (kernel.Transform.translation((100 * number, 0, 0)) for number in range(count))
    return kernel.Compound([shape.moved(move) for move in moves])


def _costs(shapes: Iterable[kernel.Shape]) -> list[list[float]]:
    """For each: edges, seconds, megabytes above those at the start, and in all; and the
    seconds until every edge's report and every finding is listed too.

    Each run is a new process, and the shapes take turns so that the machine's pace is the same.
    """
    with tempfile.TemporaryDirectory() as folder:
        commands = []
        for number, shape in enumerate(shapes):
            kernel.write(shape, path := Path(folder, f"{number}.brep"))
            commands.append([sys.executable, "-m", "benchmarks.scaling", path])
        runs = [[check_output(each, cwd=ROOT).split() for each in commands] for _ in range(3)]
    return np.median(np.array(runs, dtype=float), axis=0).tolist()


def _peak_megabytes() -> float:
    """Linux lets a process inherit its parent's `ru_maxrss`, but not this figure."""
    status = Path("/proc/self/status").read_text()
    return int(status.partition("VmHWM:")[2].split()[0]) / 1024


def _inspect(path: str) -> None:
    before, start = _peak_megabytes(), time.perf_counter()
    report = kernel.inspect(kernel.read(path))
    seconds, peak = time.perf_counter() - start, _peak_megabytes()
    print(len(report.edges), seconds, peak - before, peak, time.perf_counter() - start)


def main() -> None:
    pairs = {"Perforated plate": _costs(map(_perforated_plate, SIZES))}
    for part, meshes in itertools.product(named("Motor-c"), (False, True)):
        name = f"Motor-c, distinct copies, {'with' if meshes else 'no'} meshes"
        pairs[name] = _costs(_distinct_copies(part, edges, meshes) for edges in SIZES)
    for part in named("hammer"):
        name = f"hammer, 1 and {COPIES:,} placed copies"
        pairs[name] = _costs(_placed_copies(part, count) for count in (1, COPIES))
    rows = [
        [
            name,
            f"{few[0]:,.0f} → {many[0]:,.0f}",
            f"{few[1]:.2f} → {many[1]:.2f}",
            many[1] / few[1],
            f"{few[2]:.0f} → {many[2]:.0f}",
            many[2] / few[2],
            many[3],
            f"{few[4]:.2f} → {many[4]:.2f}",
        ]
        for name, (few, many) in pairs.items()
    ]
    table(
        ["Model", "Edges", "Time, s", "Growth", "Added MB", "Growth", "Peak MB", "All listed, s"],
        rows,
    )


if __name__ == "__main__":
    _inspect(sys.argv[1])
