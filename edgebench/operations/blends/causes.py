"""From what the geometry suggests to what the trials bear out."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import kernel

from ..explanation import Cause
from ..trials import Trial
from ..wording import length, named
from .blend import Blend
from .judging import BlendTrials
from .sizes import SMALLEST_OFFER, just_under, typed

NEAR_LIMIT = 0.03
"""A limit is borne out if the blend starts to fail within this share of it."""
MOST_TESTED = 6
"""The suspects that get trials of their own."""
MOST_CAUSES = 4
"""More are not read."""


def suspects_of(blend: Blend, trials: BlendTrials) -> list[kernel.BlendCause]:
    """The causes that the geometry suggests, the likeliest first."""
    given, chamfer = trials.input(blend), blend.kind == "chamfer"
    first, second = blend.sizes_of(max(blend.edges, key=lambda edge: max(blend.sizes_of(edge))))
    uneven = chamfer and first != second
    faces = {}
    for edge in given.chain(blend.edges) if uneven else ():
        if sides := given.report[edge].faces:
            faces[edge] = sides[-1 if blend.flip else 0]
    size = first if uneven else blend.size
    try:
        found = kernel.blend_causes(
            given.shape,
            blend.edges,
            size,
            chamfer=chamfer,
            second=second if uneven else None,
            first_faces=faces,
            report=given.report,
        )
    except kernel.KernelError:
        return []
    return [each._replace(limit=each.limit and each.limit * blend.size / size) for each in found]


def no_corner(blend: Blend, trials: BlendTrials) -> Cause:
    """The cause where none of the edges is sharp, which no remedy can change."""
    edge = trials.input(blend).report[blend.edges[0]]
    faces, code = named(edge.faces), "tangent-faces"
    if edge.seam:
        what = f"{edge.name} is the seam of {faces}"
    elif len(edge.faces) == 2:
        what = f"{faces} meet smoothly at {edge.name}"
    else:
        what, code = f"{edge.name} does not lie between two faces", "no-corner"
    others = f", nor is there one at {named(blend.edges[1:])}" if blend.edges[1:] else ""
    statement = f"{what}, so there is no corner to {blend.kind}{others}."
    return Cause(code, statement, (*edge.faces, *blend.edges), blend.edges, confirmed=True)


def _alike_joined(suspects: Sequence[kernel.BlendCause]) -> list[Cause]:
    """One cause for all with the same code and limit, as the four sides of a rim have."""
    alike: dict[object, list[kernel.BlendCause]] = {}
    for each in suspects:
        measure = each.edges if each.limit is None else typed(each.limit)
        # That code repeats another cause, whose sentence tells of the chain.
        if each.code != "tangent-chain" or not alike:
            alike.setdefault((each.code, measure), []).append(each)
    causes = []
    for first, *others in alike.values():
        more = list(dict.fromkeys(e for each in others for e in each.edges if e not in first.edges))
        statement = first.message + (f" The same limit holds for {named(more)}." if more else "")
        subjects = tuple(dict.fromkeys(name for each in (first, *others) for name in each.subjects))
        edges = (*first.edges, *more)
        causes.append(Cause(first.code, statement, subjects, edges, first.point, first.limit))
    return causes


def _outranks(earlier: Cause, later: Cause) -> bool:
    both_limits = earlier.limit is not None and later.limit is not None
    surer = earlier.confirmed and (both_limits or not later.confirmed)
    return surer or earlier.code == later.code


def _telling(causes: Iterable[Cause]) -> tuple[Cause, ...]:
    """Those that concern an edge which no earlier one accounts for."""
    kept: list[Cause] = []
    for cause in causes:
        earlier = [each for each in kept if _outranks(each, cause)]
        covered = {edge for each in earlier for edge in each.edges}
        corners = {edge for each in kept if each.code == "corner" for edge in each.edges}
        if cause.code == "corner" and corners.intersection(cause.edges):
            continue
        if not (earlier and covered.issuperset(cause.edges)):
            kept.append(cause)
    return tuple(kept[:MOST_CAUSES])


def _is_near(size: float, limit: float | None) -> bool:
    return limit is not None and abs(size - limit) <= NEAR_LIMIT * limit


class Evidence:
    """Gathers what the trials say of the causes of one blend's failure."""

    def __init__(
        self, blend: Blend, trials: BlendTrials, suspects: Sequence[kernel.BlendCause]
    ) -> None:
        self._blend, self._trials = blend, trials
        self._suspects = _alike_joined(suspects)
        self._corners = [cause for cause in self._suspects if cause.code == "corner"]
        self._cured: list[Cause] = []
        self._fallback: Cause | None = None
        self._breach: Cause | None = None
        self._mended = False

    @property
    def causes(self) -> tuple[Cause, ...]:
        """The likeliest first, without those that add nothing to the ones before."""
        if self._cured:  # The full size fits, so the other suspects were only its symptoms.
            return tuple(self._cured)
        sure = [cause for cause in self._suspects if cause.confirmed]
        if self._mended and self._fallback:
            return _telling(sure) or (self._fallback,)
        # A confirmed limit does not explain why the blend fails below it too.
        lowest = min((cause.limit or 0.0 for cause in sure), default=0.0)
        tighter = [c for c in self._suspects if c.limit and c.limit < lowest * (1 - NEAR_LIMIT)]
        ordered = dict.fromkeys([*tighter[:1], *sure, *self._suspects])
        return _telling(ordered) or ((self._fallback,) if self._fallback else ())

    @property
    def lacks_room(self) -> bool:
        """Whether a trial has shown a limit that a preparation is unlikely to lift."""
        return any(c.confirmed and c.code in ("no-room", "tight-curve") for c in self._suspects)

    @property
    def has_limits(self) -> bool:
        """Whether any suspect depends on the size."""
        return any(cause.limit for cause in self._suspects)

    def cured(self, code: str, parts: Sequence[str], statement: str) -> None:
        """Take note that the blend works once `parts` are rid of the cause `code`."""
        if self._cured:
            return
        same = [cause for cause in self._suspects if cause.code == code]
        same.sort(key=lambda cause: not set(parts).intersection(cause.subjects))
        cause = same[0] if same else Cause(code, statement, tuple(parts))
        cause = replace(cause, edges=cause.edges or self._blend.edges, confirmed=True)
        # Merging the halves of a ball lays its seam and poles anew.
        before = self._suspects[: self._suspects.index(same[0])] if same else []
        seams = [c for c in before if c.code == "seam-in-the-way" and c.subjects[0] in parts]
        self._cured = [*(replace(c, confirmed=True) for c in seams[:1]), cause]

    def helped_by(self, added: Collection[str]) -> None:
        """Take note that the blend works once it need not stop before the edges `added`."""
        self._suspects = [
            replace(cause, confirmed=True)
            if cause.code == "corner" and any(edge in cause.subjects for edge in added)
            else cause
            for cause in self._suspects
        ]

    def result_mended(self) -> None:
        """Take note that the blend fits, and that only FreeCAD's record of it is faulty."""
        blend = self._blend
        statement = f"The {blend.kind} fits, but FreeCAD builds its faces wrongly."
        self._fallback = Cause("faulty-result", statement, blend.edges, blend.edges, confirmed=True)
        self._mended = True

    def breaks_through(self, trial: Trial, limit: float | None = None) -> None:
        """Take note of the trial just above the size `limit`, if it cuts through the part."""
        blend, faces = self._blend, trial.subjects
        self._suspects = [cause for cause in self._suspects if cause != self._breach]
        told = limit and any(_is_near(limit, cause.limit) for cause in self._suspects)
        if told or not (faces or trial.in_pieces):
            return
        does = f"breaks through to {named(faces)}" if faces else "cuts the part into pieces"
        room = f"; there is room for {length(limit)}" if limit else ""
        statement, subjects = f"The {blend.kind} {does}{room}.", faces or blend.edges
        self._breach = Cause("no-room", statement, subjects, blend.edges, None, limit, True)
        self._suspects.insert(0, self._breach)

    def largest_size(self, size: float, lifted: str = "") -> None:
        """Take note of the largest size that works on all edges, with the cause `lifted` gone.

        A limit just there is true, and one below it is not. If one is true, then what would hinder
        any size does not.
        """
        gone = next((cause for cause in self._suspects if cause.code == lifted), None)
        self._suspects = [
            replace(cause, confirmed=True)
            if cause is gone or _is_near(size, cause.limit)
            else cause
            for cause in self._suspects
            if cause is gone or cause.confirmed or size <= (cause.limit or size) * (1 + NEAR_LIMIT)
        ]
        if any(cause.confirmed and cause.limit for cause in self._suspects):
            self._suspects = [cause for cause in self._suspects if cause.limit or cause.confirmed]

    def fit(self, edges: Collection[str]) -> None:
        """Take note that these edges work together at full size, which clears their suspects."""
        self._suspects = [
            cause
            for cause in self._suspects
            if cause.confirmed or not cause.edges or any(e not in edges for e in cause.edges)
        ]

    def test_suspects(self, most: int = MOST_TESTED) -> None:
        """Try each suspect's edges alone: at full size, and on both sides of its limit."""
        tested = [self._tested(cause) for cause in self._suspects[:most]]
        self._suspects[:most] = [cause for cause in tested if cause is not None]

    def _tested(self, cause: Cause) -> Cause | None:
        if cause.confirmed or not cause.edges:
            return cause
        works, limit = self._trials.works, cause.limit
        alone = self._blend.on(edge for edge in self._blend.edges if edge in cause.edges)
        if works(alone):
            return None
        if limit is None or limit <= SMALLEST_OFFER:
            return cause
        above = min(typed(limit * (1 + NEAR_LIMIT)), alone.size)
        below = just_under(min(limit, alone.size)), typed(limit * (1 - NEAR_LIMIT))
        holds = not works(alone.sized(above)) and any(works(alone.sized(size)) for size in below)
        return replace(cause, confirmed=holds)

    def give_up(self) -> None:
        """Take note that there is no time for more trials."""
        edges = self._blend.edges
        unknown = Cause("unknown", "The cause was not found in the time allowed.", edges, edges)
        self._fallback = self._fallback or unknown

    def conclude(self, left_out: Sequence[str], best: float | None) -> None:
        """Say what the trials alone show, for when no other cause is left."""
        blend, trials = self._blend, self._trials
        groups = trials.input(blend).groups(blend.edges)
        doubted = [group for group in groups if not left_out or group[0] in left_out]
        alone = [group for group in doubted[:MOST_TESTED] if not trials.works(blend.on(group))]
        edges = tuple(edge for group in alone or doubted for edge in group) or blend.edges
        fail = "fails" if len(edges) == 1 else "fail"
        if len(groups) > 1 and not alone:
            # A corner may bear two of its blends and not three, so it was cleared too soon.
            shared = (c for c in self._corners if c.edges[1:] and set(c.edges) & set(edges))
            if corner := next(shared, None):
                self._fallback = corner
                return
            shown = f"{named(edges)} can be blended alone, but {fail} together with the others"
        elif len(groups) > 1:
            shown = f"{named(edges)} {fail} even alone"
        elif best:
            shown = f"{named(edges)} {fail} above {length(best)}"
        else:
            shown = f"{named(edges)} {fail} at every size that was tried"
        self._fallback = Cause("unknown", f"The cause was not found. {shown}.", edges, edges)
