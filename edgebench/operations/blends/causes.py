"""From what the geometry suggests to what the trials bear out."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

import kernel

from ..explanation import Cause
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
        if (
            each.code != "tangent-chain" or not alike
        ):  # It repeats another, which tells of the chain.
            alike.setdefault((each.code, measure), []).append(each)
    causes = []
    for first, *others in alike.values():
        more = list(dict.fromkeys(e for each in others for e in each.edges if e not in first.edges))
        statement = first.message + (f" The same limit holds for {named(more)}." if more else "")
        subjects = tuple(dict.fromkeys(name for each in (first, *others) for name in each.subjects))
        edges = (*first.edges, *more)
        causes.append(Cause(first.code, statement, subjects, edges, first.point, first.limit))
    return causes


class Evidence:
    """Gathers what the trials say of the causes of one blend's failure."""

    def __init__(
        self, blend: Blend, trials: BlendTrials, suspects: Sequence[kernel.BlendCause]
    ) -> None:
        self._blend, self._trials = blend, trials
        self._suspects = _alike_joined(suspects)
        self._cured: list[Cause] = []
        self._fallback: Cause | None = None
        self._mended = False

    @property
    def causes(self) -> tuple[Cause, ...]:
        """The confirmed ones first. A likely one is left out if those account for its edges."""
        if self._cured:  # The full size fits, so the other suspects were only its symptoms.
            return tuple(self._cured[:1])
        sure = [cause for cause in self._suspects if cause.confirmed]
        if self._mended and self._fallback:
            return tuple(sure[:MOST_CAUSES]) or (self._fallback,)
        covered = {edge for cause in sure for edge in cause.edges}
        likely = [
            cause
            for cause in self._suspects
            if not cause.confirmed and not (sure and covered.issuperset(cause.edges))
        ]
        found = [*sure, *likely] or ([self._fallback] if self._fallback else [])
        return tuple(found[:MOST_CAUSES])

    @property
    def lacks_room(self) -> bool:
        """Whether a trial has shown a limit that no preparation can lift."""
        return any(c.confirmed and c.code in ("no-room", "tight-curve") for c in self._suspects)

    def cured(self, code: str, parts: Sequence[str], statement: str) -> None:
        """Take note that the blend works once `parts` are rid of the cause `code`."""
        if any(cause.code == code for cause in self._cured):
            return
        same = [cause for cause in self._suspects if cause.code == code]
        same.sort(key=lambda cause: not set(parts).intersection(cause.subjects))
        if same:
            self._suspects.remove(same[0])
        cause = same[0] if same else Cause(code, statement, tuple(parts))
        self._cured.append(replace(cause, edges=cause.edges or self._blend.edges, confirmed=True))

    def result_mended(self) -> None:
        """Take note that the blend fits, and that only FreeCAD's record of it is faulty."""
        blend = self._blend
        statement = f"The {blend.kind} fits, but FreeCAD builds its faces wrongly."
        self._fallback = Cause("faulty-result", statement, blend.edges, blend.edges, confirmed=True)
        self._mended = True

    def pierces(self, faces: tuple[str, ...], limit: float | None) -> None:
        """Take note that the blend as asked cuts through these faces, and from what size on."""
        blend = self._blend
        room = f"; there is room for {length(limit)}" if limit else ""
        statement = f"The {blend.kind} breaks through to {named(faces)}{room}."
        self._suspects = [cause for cause in self._suspects if cause.subjects != faces]
        cause = Cause("no-room", statement, faces, blend.edges, None, limit, confirmed=True)
        self._suspects.insert(0, cause)

    def largest_size(self, size: float) -> None:
        """Take note of the largest size that works on all edges: a limit just there is true."""
        self._suspects = [
            replace(cause, confirmed=True)
            if cause.limit and abs(size / cause.limit - 1) <= NEAR_LIMIT
            else cause
            for cause in self._suspects
        ]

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

    def conclude(self, left_out: Sequence[str], best: float | None) -> None:
        """Say what the trials alone show, for when no other cause is left."""
        blend, trials = self._blend, self._trials
        groups = trials.input(blend).groups(blend.edges)
        doubted = [group for group in groups if not left_out or group[0] in left_out]
        alone = [group for group in doubted[:MOST_TESTED] if not trials.works(blend.on(group))]
        edges = tuple(edge for group in alone or doubted for edge in group) or blend.edges
        fail = "fails" if len(edges) == 1 else "fail"
        if len(groups) > 1 and not alone:
            shown = f"{named(edges)} can be blended alone, but {fail} together with the others"
        elif len(groups) > 1:
            shown = f"{named(edges)} {fail} even alone"
        elif best:
            shown = f"{named(edges)} {fail} above {length(best)}"
        else:
            shown = f"{named(edges)} {fail} at every size that was tried"
        self._fallback = Cause("unknown", f"The cause was not found. {shown}.", edges, edges)
