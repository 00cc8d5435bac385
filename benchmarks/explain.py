"""Explaining blends on users' parts: how many get a cause and a remedy, and how soon."""

from __future__ import annotations

import csv
import random
import statistics
import time
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import kernel
from edgebench.files.freecad.worker import Worker
from edgebench.operations.blends.blend import Blend
from edgebench.operations.explaining import explanations
from edgebench.operations.explanation import Explanation
from tests.support.occt_validity import is_valid

from .models import PUBLIC
from .timing import table

BLENDS = PUBLIC.with_name("blends")
WORKING = 100


class Run(NamedTuple):
    found: Explanation
    to_cause: float | None
    to_remedy: float | None
    to_end: float


def _run(blend: Blend, worker: Worker) -> Run:
    worker.value("shapes:version")  # Warm, also after a crash.
    start, to_cause, to_remedy = time.perf_counter(), None, None
    for found in explanations(blend, worker):
        now = time.perf_counter() - start
        to_cause = to_cause or (now if found.causes else None)
        to_remedy = to_remedy or (now if found.remedies else None)
    return Run(found, to_cause, to_remedy, now)


def _failing(worker: Worker) -> None:
    with open(BLENDS / "REQUESTS.tsv", encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream, delimiter="\t"))
    runs, below = [], 0
    for row in rows:
        shape = kernel.read(BLENDS / row["file"])
        run = _run(Blend.of(shape, row["kind"], row["edges"].split(), float(row["size"])), worker)
        runs.append(run)
        known = float(row["known_working_size"].replace("-", "0"))
        sizes = [r.size for r in run.found.remedies if r.code == "smaller-size"]
        below += any(size < known for size in sizes)
    failed = [run.found for run in runs if not run.found.works]
    helped = [found for found in failed if found.remedies]
    counts = {
        "Requests": len(rows),
        "Fail in this FreeCAD": len(failed),
        "With a remedy": len(helped),
        "Every remedy valid in OCCT 8": sum(
            all(is_valid(remedy.shape) for remedy in found.remedies) for found in helped
        ),
        "A size below one known to work": below,
        "First cause confirmed": sum(found.causes[0].confirmed for found in failed),
        "Cause unknown": sum(found.causes[0].code == "unknown" for found in failed),
    }
    table(["Failing blends", "Count"], counts.items())
    table(["First cause", "Count"], Counter(f.causes[0].code for f in failed).most_common())
    table(["First remedy", "Count"], Counter(f.remedies[0].code for f in helped).most_common())
    times = {
        "To a cause": [run.to_cause for run in runs if run.to_cause],
        "To the first remedy": [run.to_remedy for run in runs if run.to_remedy],
        "The whole search": [run.to_end for run in runs],
    }
    table(
        ["Seconds", "Median", "Longest"],
        ([name, statistics.median(each), max(each)] for name, each in times.items()),
    )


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
        reply = worker.run("blends:blend", blend.arguments)
        made = reply.done and reply.value.get("valid") and kernel.loads(reply.value["brep"])
        if made and is_valid(made):
            yield name, blend


def _working(worker: Worker) -> None:
    denied = []
    for _, (name, blend) in zip(range(WORKING), working_blends(worker), strict=False):
        if not (found := next(explanations(blend, worker))).works:
            denied.append([name, blend.title, found.failure])
    print(f"Of {WORKING} blends that OCCT passes, {WORKING - len(denied)} are said to work.\n")
    if denied:
        table(["Part", "Blend", "Why not"], denied)


def main() -> None:
    if not BLENDS.is_dir():
        print("The parts are not on this machine.\n")
        return
    with Worker() as worker:
        print(f"The worker is FreeCAD {worker.value('shapes:version')}.\n")
        _failing(worker)
        _working(worker)
