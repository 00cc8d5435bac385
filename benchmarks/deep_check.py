"""Inside FreeCAD: `edgebench.inspect(shape)` beside `shape.check(True)`."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from typing import Any

from benchmarks.launching import inside_freecad
from benchmarks.models import named
from benchmarks.timing import side_by_side, table

MODELS = "hammer", "bottle", "Bottom", "Motor-c", "CrankArm", "shell1"


def _check(shape: Any) -> None:
    with suppress(ValueError):  # That is how it tells of faults.
        shape.check(True)


def _compare() -> None:
    import Part

    import edgebench

    times = {}
    for path in named(*MODELS):
        shape = Part.read(str(path))
        calls = partial(edgebench.inspect, shape), partial(_check, shape)
        times[path.stem] = [1e3 * seconds for seconds in side_by_side(calls, 3)]
    times["**Total**"] = [sum(column) for column in zip(*times.values(), strict=True)]
    table(
        ["Model", "`edgebench.inspect`, ms", "`check(True)`, ms", "Times as fast"],
        [(name, ours, theirs, theirs / ours) for name, (ours, theirs) in times.items()],
    )


def main() -> None:
    inside_freecad(__file__)


if __name__ == "__main__":
    _compare()
