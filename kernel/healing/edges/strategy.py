"""Chooses for each edge the least invasive step that narrows its gap, and keeps it if it did.

Every step is first estimated at a few points. Only the best is built, and it is kept only if the
deviation search confirms the gain. Steps are tried until the gap stops shrinking.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Sequence
from itertools import filterfalse
from typing import Any

import numpy as np

from ...algorithms.fitting.piecewise import MOST_HALVINGS
from ...arrays import Floats
from ...inspection.vertex_gaps import vertex_point
from ...topology.kinds import FORWARD, REVERSED
from ..outcome import Step
from .refitting import METHODS, Aim, Method, Refitter
from .tolerances import MARGIN
from .working_copy import Curves, WorkingEdge, measured

GAIN = 2.0
"""A step must divide a sound edge's gap by this much to be worth new geometry."""

FAULTY_GAIN = 1.2
"""The same where the tolerance would have to be raised otherwise."""

SHORTFALL = 0.85
"""The share of that gain that a step must deliver."""

REACH = 3.0
"""A 3D curve may move this many times its tolerance or gap. Faces at 20 degrees need it."""

MOST_ROUNDS = 12
EDGES_AT_A_TIME = 512

MOST_FAILURES = 2
"""An edge for which so many fits found no end keeps its curves: each costs as much as a thousand
that succeed."""

MOST_WASTE = 2000, 4
"""The pieces that a repair may fit in vain: in all, and more for each edge of the shape."""

USUAL_PIECES = 128
"""Of a fit that is kept, the pieces beyond so many count as waste too."""

FEW_HALVINGS = 2
"""What fits get after that. It still does for all that is smooth and short."""


class Limits:
    """The `target` and the `bound` of a repair, and what all its passes have spent in vain."""

    def __init__(self, target: float, bound: float, edge_count: int) -> None:
        self.target, self.bound = target, bound
        self._spare = MOST_WASTE[0] + MOST_WASTE[1] * edge_count
        self._failures: Counter[Hashable] = Counter()

    @property
    def halvings(self) -> int:
        return MOST_HALVINGS if self._spare > 0 else FEW_HALVINGS

    def note_waste(self, pieces: int) -> None:
        self._spare -= pieces

    def note_failure(self, edge: WorkingEdge) -> None:
        self._failures[_place(edge)] += 1

    def give_up(self, edge: WorkingEdge) -> None:
        self._failures[_place(edge)] = MOST_FAILURES

    def is_hopeless(self, edge: WorkingEdge) -> bool:
        return bool(self._failures) and self._failures[_place(edge)] >= MOST_FAILURES


def _place(edge: WorkingEdge) -> Hashable:
    """What tells an edge from others, and outlasts copies and new curves."""
    curve: Any = edge.curves.curve
    return curve and curve[2:], *(vertex_point(end) for end in edge.record.children)


def narrow_gaps(edges: Sequence[WorkingEdge], limits: Limits, pulse: Callable[[], None]) -> None:
    """Edges that are within their tolerance and within the target are left as they are."""
    target, bound = limits.target, limits.bound
    refused: dict[WorkingEdge, set[Method]] = defaultdict(set)
    rooms = {edge: _rooms(edge) for edge in edges if _needs_repair(edge, target)}
    pending = list(rooms)
    for _ in range(MOST_ROUNDS):
        by_count: dict[int, list[WorkingEdge]] = defaultdict(list)
        for edge in filterfalse(limits.is_hopeless, pending):
            by_count[len(edge.curves.on_faces)].append(edge)
        pending = []
        for group in by_count.values():
            for start in range(0, len(group), EDGES_AT_A_TIME):
                pulse()
                some = group[start : start + EDGES_AT_A_TIME]
                aims = [_aim(edge, target, bound, rooms[edge]) for edge in some]
                tried = _step(some, aims, refused, limits)
                pending += [edge for edge in tried if _needs_repair(edge, target)]


def _goal(edge: WorkingEdge, target: float) -> float:
    faulty = edge.start.gap > edge.tolerance
    return min(edge.tolerance, target / edge.scale) if faulty else target / edge.scale


def _needs_repair(edge: WorkingEdge, target: float) -> bool:
    curve = edge.curves.curve
    if edge.degenerated or curve is None or not -1e100 < curve.first < curve.last < 1e100:
        return False
    return edge.curves.gap > _goal(edge, target) and not edge.lacking


def _rooms(edge: WorkingEdge) -> Floats:
    """As `Aim.ends`: curves may end as far from a vertex as it covers, or as they did."""
    rooms = np.array([(0.0, 0.0, 0.0, np.inf, np.inf)] * 2)
    vertex: Any
    for child, vertex in enumerate(edge.record.children):
        if vertex.orientation in (FORWARD, REVERSED):
            known = [edge.edge_data.gaps, *(coedge.gaps for _, coedge in edge.uses)]
            own, *gaps = [(found and found[child]) or (0.0, 0.0) for found in known]
            room = max(vertex.record.tolerance / edge.scale / MARGIN, edge.tolerance, own[0])
            rooms[vertex.orientation] = (
                *vertex_point(vertex),
                room,
                max((room, 0.0), *gaps, own)[0],
            )
    return rooms


def _aim(edge: WorkingEdge, target: float, bound: float, rooms: Floats) -> Aim:
    gap, tolerance = edge.curves.gap, edge.tolerance
    faulty, ends = gap > tolerance, rooms.copy()
    if faulty:
        # Were the gap to stay, the vertices would have to cover it, as far as they may.
        # One that a pcurve misses by more than that stays as it is, and gives no room.
        most = bound / edge.scale / MARGIN
        ends[:, 3:] = np.maximum(ends[:, 3:], min(gap, most) * (rooms[:, 4:] <= most))
    # A line or a circle is worth more than a small gain: later operations recognise it.
    keep_kind = not faulty or gap * edge.scale <= target
    return Aim(_goal(edge, target), REACH * max(tolerance, gap), ends, keep_kind)


def _step(
    edges: list[WorkingEdge],
    aims: list[Aim],
    refused: dict[WorkingEdge, set[Method]],
    limits: Limits,
) -> list[WorkingEdge]:
    """One try for each edge. Those that had one come back."""
    refitter = Refitter([edge.curves for edge in edges], aims, limits.halvings)
    best = np.array([edge.curves.gap for edge in edges])
    tolerances = np.array([edge.tolerance for edge in edges])
    goals, choices = np.array([aim.goal for aim in aims]), np.full(len(edges), -1)
    for number, method in enumerate(METHODS):
        open_to = np.array([method not in refused[edge] for edge in edges])
        owners = np.flatnonzero(open_to & (best > goals))
        gaps = refitter.estimate(method, owners)
        better = _improves(gaps, best[owners], tolerances[owners], 1.0)
        best[owners[better]], choices[owners[better]] = gaps[better], number
    built: list[tuple[WorkingEdge, Step, Curves]] = []
    for number, method in enumerate(METHODS):
        owners = np.flatnonzero(choices == number)
        for owner, curves in zip(owners, refitter.build(method, owners, best[owners]), strict=True):
            refused[edges[owner]].add(method)
            if curves is not None:
                built.append((edges[owner], method.step, curves))
    for failed in refitter.endless:
        limits.note_failure(edges[failed])
    for (edge, step, _), curves in zip(built, measured([row[2] for row in built]), strict=True):
        if _improves(np.array(curves.gap), edge.curves.gap, edge.tolerance, SHORTFALL):
            edge.curves = curves
            edge.steps.add(step)
            del refused[edge]
    useful = np.array([not refused.get(edge) for edge in edges])
    limits.note_waste(int((refitter.pieces - USUAL_PIECES * useful).clip(0).sum()))
    return [edge for edge, choice in zip(edges, choices, strict=True) if choice >= 0]


def _improves(
    new: np.ndarray, old: np.ndarray | float, tolerance: np.ndarray | float, share: float
) -> np.ndarray:
    faulty = np.greater(old, tolerance)
    gain = share * np.where(faulty, FAULTY_GAIN, GAIN)
    return (new * gain < old) | (faulty & (new <= tolerance))
