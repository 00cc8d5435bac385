"""Judging booleans: what it costs, and how often it is wrong on users' parts.

$EDGEBENCH_BOOLEANS is the number of seeded booleans; 40 by default.
"""

from __future__ import annotations

import os
import time
from collections.abc import Iterator
from dataclasses import replace

import kernel
from edgebench.files.freecad.worker import Worker
from edgebench.operations.booleans.boolean import Boolean
from edgebench.operations.booleans.judging import SolidTrials
from edgebench.operations.booleans.search import Reference
from edgebench.operations.explanation import read_brep
from edgebench.operations.trials import Session, is_wrong
from tests.support.hard_booleans import at, volume
from tests.support.seeded_booleans import seeded_boolean, sound_parts

from .explain import BLENDS
from .timing import median_seconds, table

SEEDS = int(os.environ.get("EDGEBENCH_BOOLEANS", 40))


def _large(parts: dict[str, kernel.Shape]) -> Iterator[tuple[str, Boolean]]:
    pins = [kernel.make_cylinder(2, 9, at(5 + n % 14 * 7, 5 + n // 14 * 7, -2)) for n in range(168)]
    yield (
        "A plate less 168 pins",
        Boolean.of("cut", kernel.make_box(101, 87, 5), [kernel.Compound(pins)]),
    )
    for one, other in ("carriage_left", "pen_holder"), ("nema_kl17h248_15_4a", "z_axis_top"):
        if one in parts and other in parts:
            middles = [kernel.bounding_box(parts[name]).center for name in (one, other)]
            tool = parts[other].moved(kernel.Transform.translation(middles[0] - middles[1] + 1.3))
            yield f"{one} and {other}", Boolean.of("fuse", parts[one], [tool])


def _cost(parts: dict[str, kernel.Shape], worker: Worker) -> None:
    rows = []
    for name, boolean in _large(parts):
        reply = worker.run(*boolean.job)
        made = replace(boolean, stored=reply.value["brep"])

        def judge(made: Boolean = made) -> bool:
            return SolidTrials(made, Session(worker), Reference(made).differences).verdict.works

        start = time.process_time()
        seconds = median_seconds(judge, 3)
        own = (time.process_time() - start) / 3
        edges = len(read_brep(reply.value["brep"]).edges)
        rows.append([name, edges, judge(), reply.seconds, seconds, own])
    table(["Boolean", "Edges", "Right", "Making, s", "Judging, s", "Of that our CPU, s"], rows)


def _seeded(parts: dict[str, kernel.Shape], worker: Worker) -> None:
    alarms, changed, caught = [], 0, 0
    for seed in range(SEEDS):
        words, boolean = seeded_boolean(parts, seed)
        reference = Reference(boolean)
        verdict = SolidTrials(boolean, Session(worker), reference.differences).verdict
        if not verdict.works:
            alarms.append([seed, words, verdict.message])
            continue
        # What is left if the inputs are taken not to meet.
        base, tool = (read_brep(brep) for brep in boolean.inputs.values())
        missed = kernel.Compound({"fuse": [base, tool], "cut": [base], "common": []}[boolean.kind])
        if abs(volume(missed) - volume(read_brep(verdict.result or b""))) > 1e-6 * volume(base):
            changed += 1
            caught += is_wrong(reference.check.differences(missed, measure=False))
    header = ["Seeded booleans", "Alarms", "With an overlap", "Caught when it is missed"]
    table(header, [[SEEDS, len(alarms), changed, caught]])
    if alarms:
        table(["Seed", "Boolean", "Alarm"], alarms)


def main() -> None:
    parts = sound_parts(BLENDS) if BLENDS.is_dir() else {}
    with Worker() as worker:
        print(f"The worker is FreeCAD {worker.value('shapes:version')}.\n")
        _cost(parts, worker)
        if parts:
            _seeded(parts, worker)
