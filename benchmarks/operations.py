"""Fillets and booleans in FreeCAD at a model's worst edges: the part of `repair` that runs there.

An operation succeeds if it ends in time with a shape that has changed and passes `isValid()`.
"""

from __future__ import annotations

import faulthandler
import json
import os
import signal
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import kernel

TRIES = 10
TIME_LIMIT = 20
"""Seconds. Each operation runs in a process of its own, since some crash and some never end."""

FILLET_RADIUS = 0.003
BALL_RADIUS = 0.02
"""Shares of the part's size."""

SHARP = 0.1
"""Radians between two faces. A smooth edge cannot be filleted."""


def plan(report: kernel.Report) -> dict[str, Any]:
    """The middles of the worst edges, by which they are found even if a tool renumbers them."""

    def middles(edges: list[kernel.EdgeReport]) -> list[list[float]]:
        return [e.edge.curve.value(sum(e.range) / 2).tolist() for e in edges[:TRIES]]

    edges = [edge for edge in report.worst() if edge.curve_kind]
    joints = kernel.regularities(report.shape)
    sharp = [e for e in edges if (joint := joints[e.number - 1]) and joint.angle > SHARP]
    return {"size": report.size, "fillets": middles(sharp), "booleans": middles(edges)}


def _fillet(shape: Any, point: Any, size: float) -> Any:
    def distance(edge: Any) -> float:
        return (edge.valueAt(sum(edge.ParameterRange) / 2) - point).Length

    edge = min((edge for edge in shape.Edges if not edge.Degenerated), key=distance)
    return shape.makeFillet(FILLET_RADIUS * size, [edge])


def _boolean(shape: Any, point: Any, size: float) -> Any:
    import Part

    return shape.cut(Part.makeSphere(BALL_RADIUS * size, point, type(point)(3, 5, 7)))


def _succeeds(operation: Callable[[], Any], before: Any) -> bool:
    if child := os.fork():
        return os.waitpid(child, 0)[1] == 0
    sound = False
    try:
        faulthandler.disable()
        for fatal in signal.SIGALRM, signal.SIGSEGV, signal.SIGABRT:
            signal.signal(fatal, signal.SIG_DFL)
        signal.alarm(TIME_LIMIT)
        after = operation()
        sound = after.isValid() and after.Faces and len(after.Edges) != len(before.Edges)
    finally:
        os._exit(not sound)


def _run(folder: Path) -> None:
    import Part
    from FreeCAD import Vector

    results = []
    for number, steps in enumerate(json.loads((folder / "plans.json").read_text())):
        shape, row = Part.read(str(folder / f"{number}.brep")), []
        for name, operation in ("fillets", _fillet), ("booleans", _boolean):
            tries = [partial(operation, shape, Vector(*at), steps["size"]) for at in steps[name]]
            passed = sum(_succeeds(one, shape) for one in tries)
            row.append(f"{passed} of {len(tries)}" if tries else "-")
        results.append(row)
    (folder / "results.json").write_text(json.dumps(results))


if __name__ == "__main__":
    _run(Path(sys.argv[1]))
