"""Chooses for each edge the least invasive step that narrows its gap, and keeps it if it did.

Every step is first tried at a few points. Only the one chosen is built, and it is kept only when
the deviation search confirms it. An edge climbs until no step is left that promises anything.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ...arrays import Floats
from ...inspection.vertex_gaps import vertex_point
from ...topology.kinds import FORWARD, REVERSED
from ..outcome import Step
from .refitting import RUNGS, Aim, Refitter, Rung
from .tolerances import MARGIN
from .working_copy import Curves, WorkingEdge, measured

GAIN = 2.0
"""A step must divide a sound edge's gap by this much to be worth new geometry."""

FAULTY_GAIN = 1.2
"""The same where the tolerance would have to be raised otherwise."""

SHORTFALL = 0.85
"""The share of its promised gain that a step must deliver."""

REACH = 3.0
"""A 3D curve may move this many times its tolerance or gap. Faces at 20 degrees need it."""

MOST_ROUNDS = 12
EDGES_AT_A_TIME = 512


def climb(
    drafts: Sequence[WorkingEdge], target: float, bound: float, pulse: Callable[[], None]
) -> None:
    """Edges that are within their tolerance and within `target` are left as they are."""
    refused: dict[WorkingEdge, set[Rung]] = defaultdict(set)
    rooms = {draft: _rooms(draft) for draft in drafts if _wanting(draft, target)}
    pending = list(rooms)
    for _ in range(MOST_ROUNDS):
        by_sides: dict[int, list[WorkingEdge]] = defaultdict(list)
        for draft in pending:
            by_sides[len(draft.curves.sides)].append(draft)
        pending = []
        for group in by_sides.values():
            for start in range(0, len(group), EDGES_AT_A_TIME):
                pulse()
                some = group[start : start + EDGES_AT_A_TIME]
                aims = [_aim(draft, target, bound, rooms[draft]) for draft in some]
                pending += [d for d in _step(some, aims, refused) if _wanting(d, target)]


def _goal(draft: WorkingEdge, target: float) -> float:
    faulty = draft.start.gap > draft.tolerance
    return min(draft.tolerance, target / draft.scale) if faulty else target / draft.scale


def _wanting(draft: WorkingEdge, target: float) -> bool:
    curve = draft.curves.curve
    if draft.degenerated or curve is None or not -1e100 < curve.first < curve.last < 1e100:
        return False
    return draft.curves.gap > _goal(draft, target) and not draft.lacking


def _rooms(draft: WorkingEdge) -> Floats:
    """As `Aim.ends`: curves may end as far from a vertex as it covers, or as they did."""
    rooms = np.array([(0.0, 0.0, 0.0, np.inf, np.inf)] * 2)
    vertex: Any
    for child, vertex in enumerate(draft.record.children):
        if vertex.orientation in (FORWARD, REVERSED):
            known = [draft.edge_data.gaps, *(coedge.gaps for _, coedge in draft.uses)]
            own, *gaps = [(found and found[child]) or (0.0, 0.0) for found in known]
            room = max(vertex.record.tolerance / draft.scale / MARGIN, draft.tolerance, own[0])
            rooms[vertex.orientation] = (
                *vertex_point(vertex),
                room,
                max((room, 0.0), *gaps, own)[0],
            )
    return rooms


def _aim(draft: WorkingEdge, target: float, bound: float, rooms: Floats) -> Aim:
    gap, tolerance = draft.curves.gap, draft.tolerance
    faulty, ends = gap > tolerance, rooms.copy()
    if faulty:
        # Were the gap to stay, the vertices would have to cover it, as far as they may.
        # One that a pcurve misses by more than that stays as it is, and gives no room.
        most = bound / draft.scale / MARGIN
        ends[:, 3:] = np.maximum(ends[:, 3:], min(gap, most) * (rooms[:, 4:] <= most))
    # A line or a circle is worth more than a small gain: later operations recognise it.
    keep_kind = not faulty or gap * draft.scale <= target
    return Aim(_goal(draft, target), REACH * max(tolerance, gap), ends, keep_kind)


def _step(
    drafts: list[WorkingEdge], aims: list[Aim], refused: dict[WorkingEdge, set[Rung]]
) -> list[WorkingEdge]:
    """One try for each edge. Those that had one come back."""
    refitter = Refitter([draft.curves for draft in drafts], aims)
    best = np.array([draft.curves.gap for draft in drafts])
    tolerances = np.array([draft.tolerance for draft in drafts])
    goals, choices = np.array([aim.goal for aim in aims]), np.full(len(drafts), -1)
    for number, rung in enumerate(RUNGS):
        open_to = np.array([rung not in refused[draft] for draft in drafts])
        owners = np.flatnonzero(open_to & (best > goals))
        gaps = refitter.estimate(rung, owners)
        better = _improves(gaps, best[owners], tolerances[owners], 1.0)
        best[owners[better]], choices[owners[better]] = gaps[better], number
    built: list[tuple[WorkingEdge, Step, Curves]] = []
    for number, rung in enumerate(RUNGS):
        owners = np.flatnonzero(choices == number)
        for owner, curves in zip(owners, refitter.build(rung, owners, best[owners]), strict=True):
            refused[drafts[owner]].add(rung)
            if curves is not None:
                built.append((drafts[owner], rung.step, curves))
    for (draft, step, _), curves in zip(built, measured([row[2] for row in built]), strict=True):
        if _improves(np.array(curves.gap), draft.curves.gap, draft.tolerance, SHORTFALL):
            draft.curves = curves
            draft.steps.add(step)
            del refused[draft]
    return [draft for draft, choice in zip(drafts, choices, strict=True) if choice >= 0]


def _improves(
    new: np.ndarray, old: np.ndarray | float, tolerance: np.ndarray | float, share: float
) -> np.ndarray:
    faulty = np.greater(old, tolerance)
    gain = share * np.where(faulty, FAULTY_GAIN, GAIN)
    return (new * gain < old) | (faulty & (new <= tolerance))
