"""Explaining blends on users' parts: how many get a cause and a remedy, and how soon.

As a section of the benchmarks, each search ends at its first remedy. `python -m benchmarks.explain`
lets it finish and also tries blends that work, which takes some ten minutes.
"""

from __future__ import annotations

import csv
import math
import random
import statistics
import time
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from OCP.BRepCheck import BRepCheck_Analyzer

import kernel
from edgebench.files.freecad.worker import Worker
from edgebench.operations.blends.blend import Blend
from edgebench.operations.explaining import explanations
from edgebench.operations.explanation import Explanation
from edgebench.operations.trials import SEARCH_SECONDS
from tests.support.occt_shapes import occt_loads

from .models import PUBLIC
from .timing import table

BLENDS = PUBLIC.with_name("blends")
WORKING = 100
QUICK_SECONDS = 5.0
"""The target for the first remedy. Waiting longer for it would not change the median."""


class Run(NamedTuple):
    found: Explanation
    to_cause: float | None
    to_remedy: float | None
    to_end: float


def _is_valid(brep: bytes) -> bool:
    """By OCCT's usual check. Some of the parts fail the exact one before any blend."""
    return bool(BRepCheck_Analyzer(occt_loads(brep)).IsValid())


def _run(blend: Blend, worker: Worker, whole: bool) -> Run:
    worker.value("shapes:version")  # Warm, also after a crash.
    start, to_cause, to_remedy = time.perf_counter(), None, None
    for found in explanations(blend, worker, seconds=SEARCH_SECONDS if whole else QUICK_SECONDS):
        now = time.perf_counter() - start
        to_cause = to_cause or (now if found.causes else None)
        to_remedy = to_remedy or (now if found.remedies else None)
        if to_remedy and not whole:
            break
    return Run(found, to_cause, to_remedy, now)


def _failing(worker: Worker, whole: bool) -> None:
    with open(BLENDS / "REQUESTS.tsv", encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream, delimiter="\t"))
    runs, below = [], 0
    for row in rows:
        shape = kernel.read(BLENDS / row["file"])
        blend = Blend.of(shape, row["kind"], row["edges"].split(), float(row["size"]))
        if not (run := _run(blend, worker, whole)).found.works:
            runs.append(run)
        known = float(row["known_working_size"].replace("-", "0"))
        below += any(r.size is not None and r.size < known for r in run.found.remedies)
    print(f"Of {len(rows)} requests, {len(runs)} fail in this FreeCAD.\n")
    times = {
        "To a cause": [run.to_cause or math.inf for run in runs],
        "To the first remedy": [run.to_remedy or math.inf for run in runs],
    }
    if whole:
        times["The whole search"] = [run.to_end for run in runs]
        _outcomes([run.found for run in runs], below)
    table(
        ["Time", "Median in seconds", f"Within {QUICK_SECONDS:g} s"],
        (
            [name, statistics.median(each), sum(seconds <= QUICK_SECONDS for seconds in each)]
            for name, each in times.items()
        ),
    )


def _outcomes(failed: list[Explanation], below: int) -> None:
    helped = [found for found in failed if found.remedies]
    counts = {
        "With a remedy": len(helped),
        "Every remedy valid in OCCT 8": sum(
            all(_is_valid(remedy.result) for remedy in found.remedies) for found in helped
        ),
        "A size below one known to work": below,
        "First cause confirmed": sum(found.causes[0].confirmed for found in failed),
        "Cause unknown": sum(found.causes[0].code == "unknown" for found in failed),
    }
    table(["Failing blends", "Count"], counts.items())
    table(["First cause", "Count"], Counter(f.causes[0].code for f in failed).most_common())
    table(["First remedy", "Count"], Counter(f.remedies[0].code for f in helped).most_common())


def working_blends(worker: Worker, seed: int = 1) -> Iterator[tuple[str, Blend]]:
    """Random blends whose result both FreeCAD and OCCT 8 call valid; EdgeBench has no say."""
    chance = random.Random(seed)
    shapes = {path.stem: kernel.read(path) for path in sorted(BLENDS.glob("*.brep"))}
    while True:
        name = chance.choice(list(shapes))
        count = len(shapes[name].edges)
        edges = [f"Edge{n + 1}" for n in chance.sample(range(count), chance.choice([1, 1, 2, 4]))]
        size = chance.choice([0.2, 0.5, 1.0, 2.0])
        blend = Blend.of(shapes[name], chance.choice(["fillet", "chamfer"]), edges, size)
        reply = worker.run(*blend.job)
        if reply.done and reply.value.get("valid") and _is_valid(reply.value["brep"]):
            yield name, blend


def _working(worker: Worker) -> None:
    denied = []
    for _, (name, blend) in zip(range(WORKING), working_blends(worker), strict=False):
        if not (found := next(explanations(blend, worker))).works:
            denied.append([name, blend.title, found.failure])
    print(f"Of {WORKING} blends that OCCT passes, {WORKING - len(denied)} are said to work.\n")
    if denied:
        table(["Part", "Blend", "Why not"], denied)


def main(whole: bool = False) -> None:
    if not BLENDS.is_dir():
        print("The parts are not on this machine.\n")
        return
    with Worker() as worker:
        print(f"The worker is FreeCAD {worker.value('shapes:version')}.\n")
        _failing(worker, whole)
        if whole:
            _working(worker)


if __name__ == "__main__":
    main(whole=True)
