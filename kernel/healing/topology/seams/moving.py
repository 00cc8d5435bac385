"""Moves seams, inspects the result, and refuses it if anything got worse."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ....arrays import Floats
from ....errors import KernelError, TopologyError, as_progress, require
from ....geometry.frame import Frame
from ....inspection.findings import Finding, Severity
from ....inspection.inspecting import inspect
from ....inspection.report import Report
from ....inspection.thresholds import Thresholds
from ....measure.shared_edges import store_regularity
from ....topology.history import History, sub_shape
from ....topology.reshape import Reshape
from ....topology.shape import Shape
from ....topology.shapes import Edge, Face
from ....topology.table import ShapeTable
from ...comparison import NOISE, worsened
from ...outcome import Change, Repair, Step
from ..flattening import unplaced
from ..tidying.new_edges import spread
from ..tidying.split_edges import merged_runs
from .places import Move, Planner, SeamPlace
from .recutting import recut
from .regions import Region

MOST_TRIES = 3
"""With no angle given, so many of the best places are tried before the move is refused."""

ALONG_SEAM = np.linspace(0.0, 1.0, 49)

TINY_EDGE = "tiny-edge"

Target = str | Face | Edge | SeamPlace


class SeamMove(Repair):
    """A `Repair` that also has the `places` that were taken, and the names of the new `seams`."""

    places: list[SeamPlace]
    seams: list[str]

    def following(self, earlier: Repair) -> SeamMove:
        """One record of a repair, and of this move of its result. Names are those of its input."""
        history = require(earlier, Repair, "earlier").history

        def origins(names: Iterable[str]) -> tuple[str, ...]:
            return tuple(dict.fromkeys(old for name in names for old in history.origins(name)))

        steps = {edge.name: edge.steps for edge in earlier.edges}
        changes = [change._replace(subjects=origins(change.subjects)) for change in self.changes]
        why = {
            (f.code, new): reason
            for f, reason in earlier.reasons.items()
            for new in _heirs(f, self.history)
        }
        both = SeamMove(
            earlier.before,
            self.after,
            [steps.get(edge.name, ()) for edge in earlier.before.edges],
            self.left,
            earlier.max_tolerance,
            earlier.withdrawn,
            history.then(self.history),
            [*earlier.changes, *changes],
            {f: why[f.code, f.subject] for f in self.left if (f.code, f.subject) in why},
        )
        both.seams = self.seams
        both.places = [p._replace(face=(*origins([p.face]), p.face)[0]) for p in self.places]
        return both


def _heirs(finding: Finding, history: History) -> Sequence[str | None]:
    return history[finding.subject] if finding.subject else [None]


class _Moved(NamedTuple):
    history: History
    seams: list[str]
    changes: list[Change]
    left_vertices: set[Any]


def move_seam(
    shape: Shape,
    face: Target | Iterable[Target],
    angle: float | None = None,
    *,
    away_from: Any = (),
    together: bool = True,
    thresholds: Thresholds | None = None,
    progress: Callable[[float], None] | None = None,
) -> SeamMove:
    """A copy of `shape` in which the seam of a face lies elsewhere. No point of it moves.

    `face` is a face or a seam edge, by name or as a shape; or a `SeamPlace`; or a list of those.
    `angle` is in radians from the present seam. Without it, the seam goes as far as it can from the
    sub-shapes and points `away_from`, or else from the face's other edges and vertices; a sphere's
    poles turn too. With `together`, seams that continue this one in the next faces move with it.

    Edges are split where the seam now meets them, and merged where it left. The result is
    inspected. If anything got worse, a `TopologyError` says what.

    >>> from kernel import make_cylinder
    >>> moved = move_seam(make_cylinder(5, 10), "Face1", away_from=[(0, 5, 0)])
    >>> round(moved.places[0].angle, 4), len(moved.shape.edges)
    (-1.5708, 3)
    """
    tell = as_progress(progress)
    with np.errstate(all="ignore"):
        planner = Planner(shape, away_from, together)
        ways = _combined(planner.choices(face, angle), MOST_TRIES)
        before, refusals = (
            inspect(shape, thresholds, lambda share: tell(0.4 * share)),
            list[Exception](),
        )
        for places, merge in product(ways, (True, False)):
            # A try raises tolerances in the planner's copy, so each has its own.
            planner = Planner(shape, (), together) if refusals else planner
            try:
                moved = _moved(planner, places)
                return _verified(before, _merged(moved) if merge else moved, places, tell)
            except TopologyError as error:
                refusals.append(error)
    raise refusals[0]


def seam_places(
    shape: Shape,
    face: Target | Iterable[Target],
    *,
    away_from: Any = (),
    together: bool = True,
    count: int = 3,
) -> list[list[SeamPlace]]:
    """Up to `count` different ways to move the seams, the best first. They have not been tried.

    Each is a list, with a place for each seam that does not follow another, for `move_seam`.
    """
    if not isinstance(count, int) or count < 1:
        raise KernelError(f"count is a whole number from 1 on, not {count!r}")
    with np.errstate(all="ignore"):
        return _combined(Planner(shape, away_from, together).choices(face, None), count)


def seam_preview(
    shape: Shape,
    face: Target | Iterable[Target],
    angle: float | None = None,
    *,
    away_from: Any = (),
    together: bool = True,
) -> list[Floats]:
    """Where `move_seam` would put the seams: a polyline of shape (N, 3) for each new seam edge.

    The list is empty if the face then needs no seam. Nothing is inspected.
    """
    with np.errstate(all="ignore"):
        planner = Planner(shape, away_from, together)
        moved = _moved(planner, [places[0] for places in planner.choices(face, angle)])
        edges: list[Any] = [sub_shape(moved.history.after, name) for name in moved.seams]
        return [planner.placement.apply(e.curve.value(spread(e.range, ALONG_SEAM))) for e in edges]


def _combined(choices: list[list[SeamPlace]], count: int) -> list[list[SeamPlace]]:
    ranks = range(min(count, max(map(len, choices))))
    return [[places[min(rank, len(places) - 1)] for places in choices] for rank in ranks]


def _moved(planner: Planner, places: Sequence[SeamPlace]) -> _Moved:
    moved = _Moved(History(planner.flat, planner.flat), [], [], set())
    for move in planner.moves(places):
        moved = _with_move(moved, move)
    return moved


def _with_move(so_far: _Moved, move: Move) -> _Moved:
    shape = so_far.history.after
    table = ShapeTable(shape)
    region = Region(table, sub_shape(shape, so_far.history[move.face][0]))  # type: ignore[arg-type]
    try:
        history, seams = recut(shape, region, move.place)
    except KernelError as error:
        raise TopologyError(f"the seam of {move.face} cannot be moved there: {error}") from None
    faces = [old for face in region.faces for old in so_far.history.origins(table.name(face))]
    gone = region.seams + region.degenerated
    if isinstance(move.place, Frame) or not region.seams:
        gone += region.border
    new = ShapeTable(history.after)
    names = [*(name for old in so_far.seams for name in history[old]), *map(new.name, seams)]
    return _Moved(
        so_far.history.then(history),
        list(dict.fromkeys(names)),
        [*so_far.changes, Change(Step.MOVED_SEAM, tuple(faces), 0.0)],
        so_far.left_vertices | {vertex.key for use in gone for vertex in use.edge.vertices},
    )


def _merged(moved: _Moved) -> _Moved:
    """With the edges merged that only the old seams kept apart."""
    table, edits, changes = ShapeTable(moved.history.after), Reshape(), []
    left = {number for key, number in table.vertex_numbers.items() if key in moved.left_vertices}
    for run, merged, distance in merged_runs(table, left):
        edits.merge(run, merged)
        for vertex in merged.vertices:
            vertex.record.tolerance = max(vertex.tolerance, merged.tolerance)
        names = dict.fromkeys(old for e in run for old in moved.history.origins(table.name(e)))
        if len(names) > 1 or distance:
            changes.append(Change(Step.MERGED_EDGES, tuple(names), distance))
    history = edits.apply(table.shape)
    seams = [name for old in moved.seams for name in history[old]]
    return _Moved(moved.history.then(history), seams, moved.changes + changes, set())


def _harm(before: Report, after: Report, history: History) -> list[Finding]:
    """New errors and warnings. The pieces of an edge share its faults, and a vertex its edge's."""
    known = {(found.code, found.subject): found.value or 0.0 for found in before.findings}
    codes = {code for code, _ in known}

    def was_there(finding: Finding) -> bool:
        origins = history.origins(finding.subject) if finding.subject else ()
        values = [known[finding.code, old] for old in origins if (finding.code, old) in known]
        return bool(values) and (finding.value or 0.0) <= NOISE * max(values)

    warnings = [
        finding
        for finding in after.findings
        if finding.severity is Severity.WARNING
        and (finding.code not in codes or finding.code == TINY_EDGE)
    ]
    found = worsened(before, after, history.first) + warnings
    return [finding for finding in found if not was_there(finding)]


def _verified(
    before: Report, moved: _Moved, places: list[SeamPlace], tell: Callable[[float], None]
) -> SeamMove:
    """The outcome, at the input's placement. Raises if it is worse than the input."""
    shape, result = before.shape, moved.history.after
    store_regularity(result)
    if unplaced(shape) is not shape:
        result = result.moved(shape.location)
    after = inspect(result, before.thresholds, lambda share: tell(0.6 + 0.4 * share))
    history = History(shape, shape).then(moved.history).then(History(result, result))
    if worse := _harm(before, after, history):
        names = ", ".join(place.face for place in places)
        raise TopologyError(f"the seam of {names} stays, as a move led to this: {worse[0].message}")
    left = after.errors + [f for f in after.findings if f.severity is Severity.WARNING]
    steps = [()] * len(before.edges)
    outcome = SeamMove(before, after, steps, left, 0.0, (), history, moved.changes)
    outcome.places, outcome.seams = places, moved.seams
    return outcome
