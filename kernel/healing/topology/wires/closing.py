"""Wires that are open in u and v: a pcurve a period off, a missing seam, a pole amiss."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, cached_property
from itertools import islice, product
from typing import Any

import numpy as np

from ....errors import KernelError
from ....inspection.findings import Finding
from ....make.wires import head
from ....topology.kinds import FORWARD
from ....topology.shapes import Edge, Vertex
from ...outcome import Step
from ..fixes import Fix, Work, fixer_for
from ..splitting import edge_between
from .border import Border, Side, faulty_borders, is_pole
from .gaps import FreeEdges
from .seams import height, pole_beside, with_seam
from .tracing import SAME_PLACE, Loop, placed, trace

_OPEN = "missing-seam", "wire-gap-in-uv", "several-loops-in-wire", "wire-not-connected"
_ECHOES = (
    "no-pcurve",
    "wire-crossing",
    "wires-cross",
    "wire-outside-face",
    "outer-wire-reversed",
    "wire-encloses-nothing",
)
"""What a pcurve in the wrong period, or a degenerated edge where there is no pole, may show as."""

ONE_RIM = "The face has one rim and no pole, so nothing tells where it should end."
NO_ROUTE = "No place for a seam was found between the rims of the face."


@fixer_for(*_OPEN, *_ECHOES)
def close_wires(work: Work) -> Iterator[Fix]:
    """For each face, the first of the ways in `_Closing.fixes` that has not been tried."""
    free, faces = FreeEdges(work), list[_Closing]()

    @cache
    def by_surface() -> dict[bytes, list[_Closing]]:
        found = defaultdict(list)
        for face in faces:
            found[face.border.signature].append(face)
        return found

    for border, finding in faulty_borders(work, _OPEN + _ECHOES):
        if wires := border.sides():
            faces.append(_Closing(border, finding, wires, free, by_surface))
    for face in faces:
        with suppress(KernelError):
            yield from islice(filter(work.is_untried, filter(None, face.fixes())), 1)


class _Closing:
    def __init__(
        self,
        border: Border,
        finding: Finding,
        wires: list[list[Side]],
        free: FreeEdges,
        by_surface: Callable[[], dict[bytes, list[_Closing]]],
    ) -> None:
        self.border, self.finding, self.wires, self.free = border, finding, wires, free
        self._by_surface = by_surface
        work, rows = border.work, border.work.coedges.rows(border.number)
        twice = (row for row in rows if work.coedges.twin[row] >= 0 and border.steps.any())
        self.seams = {work.coedges.edges[row].key for row in twice}

    def fixes(self) -> Iterator[Fix | None]:
        """With the seams that it has; with its rims the right way round; with a seam made anew."""
        loops = self._traced(self.wires)
        if loops is None:
            return
        if self._close(loops):
            yield self._as_laid_out(loops)
            if not self._seam_is_in_doubt(loops):
                return
        yield self._with_an_edge_turned(loops)
        if (bare := self.bare) is None:
            return
        rims, others = [x for x in bare if x.is_rim], [x for x in bare if not x.is_rim]
        axis = int(bool(rims and rims[0].turns[1]))
        if any(abs(rim.turns[axis]) != 1 or rim.turns[1 - axis] for rim in rims) or len(rims) > 2:
            self.border.work.decline(self.finding, NO_ROUTE)
        elif len(rims) == 2:
            yield from self._between_rims(axis, rims, others)
        elif rims:
            yield from self._beside_rim(axis, rims[0], others, loops)
        elif any(loop.area > 0 for loop in others):
            yield self._stored(Step.REMOVED_EDGE, others)
        else:
            yield self._all_but(others)

    @cached_property
    def bare(self) -> list[Loop] | None:
        """The loops without seams."""
        return self._traced([[s for s in w if s.edge.key not in self.seams] for w in self.wires])

    def _traced(self, wires: list[list[Side]]) -> list[Loop] | None:
        """Wires that go round the surface may close together, where they share a vertex."""
        traced: list[Any] = [trace(self.border, sides) for sides in wires]
        if any(loops is None for loops in traced):
            return None
        loops = [loop for own in traced for loop in own]
        rims = [side for loop in loops if loop.is_rim for side in loop.sides]
        return [*(trace(self.border, rims) or ()), *(loop for loop in loops if not loop.is_rim)]

    def _close(self, loops: list[Loop]) -> bool:
        """Whether all are closed, and the two sides of each seam lie apart in one of them."""
        for loop in loops:
            middles = defaultdict(list)
            for side in loop.sides:
                if side.edge.key in self.seams and self.border.has_two_pcurves(side.edge):
                    middles[side.edge.key].append(side.path[len(side.path) // 2])
            apart = (len(two) == 2 and math.dist(*two) > SAME_PLACE for two in middles.values())
            if loop.is_rim or not all(apart):
                return False
        return bool(loops)

    def _seam_is_in_doubt(self, loops: list[Loop]) -> bool:
        """A hole may lie across it. And holes with no outline may be all that a ball has."""
        if self.seams:
            return self.finding.code in ("wires-cross", "wire-crossing")
        return all(loop.area < 0 for loop in loops) and self.border.fits_its_neighbours()

    def _fix(self, step: Step, variant: Any = None) -> Fix:
        fix = Fix(step, self.border.face, finding=self.finding, variant=variant)
        fix.is_a_start = True
        return fix

    def _stored(self, step: Step, loops: list[Loop] | None, fix: Fix | None = None) -> Fix | None:
        """None if the loops do not close, or are the border as it is."""
        if not loops or not self._close(loops):
            return None
        fix = fix or self._fix(step)
        self.border.store(fix, [loop.sides for loop in placed(self.border, loops)])
        return fix if fix.replacements or fix.pcurves else None

    def _as_laid_out(self, loops: list[Loop]) -> Fix | None:
        sides = [side for loop in placed(self.border, loops) for side in loop.sides]
        if any(not side.stored for side in sides):
            if self.finding.code == "outer-wire-reversed":
                return None  # It closes as it is: other poles would give the rest of the ball.
            step = Step.ADDED_POLE
        elif len({side.edge.key for side in sides}) < len(
            {edge.key for edges in self.border.edges() for edge in edges}
        ):
            step = Step.REMOVED_EDGE
        elif len(loops) == len(self.wires) and any(side.shift.any() for side in sides):
            step = Step.SHIFTED_PCURVE
        else:
            step = Step.ORDERED_WIRE
        return self._stored(step, loops)

    def _with_old_seams(self, rims: list[Loop], holes: list[Loop]) -> Fix | None:
        seams = [side for sides in self.wires for side in sides if side.edge.key in self.seams]
        if not seams or self.finding.code not in _OPEN:
            return None
        poles = [side for sides in self.wires for side in sides if is_pole(side.edge)]
        loops = trace(self.border, [*(s for rim in rims for s in rim.sides), *seams, *poles])
        return self._stored(Step.REVERSED_WIRE, loops and loops + holes)

    def _with_an_edge_turned(self, loops: list[Loop]) -> Fix | None:
        """A wire goes round twice if one rim runs the wrong way, which its ends cannot show."""
        rims, holes = [x for x in loops if x.is_rim], [x for x in loops if not x.is_rim]
        if len(rims) != 1 or sorted(np.abs(rims[0].turns)) != [0, 2] or self.seams:
            return None
        for side in rims[0].sides:
            fix, edge = self._fix(Step.REVERSED_WIRE), side.edge
            start, end = edge.start, edge.end
            if (
                not (start and end)
                or math.dist(start.point, end.point) > start.tolerance + end.tolerance
            ):
                continue
            turned = side.reversed()
            if not start.is_same(end):
                swapped = edge_between(edge, (edge.range[0], end), (edge.range[1], start))
                fix.replace(edge.oriented(FORWARD), swapped.reversed())
                turned = turned._replace(edge=swapped.oriented(turned.edge.orientation))
            new = trace(self.border, [turned if s is side else s for s in rims[0].sides])
            if new and not new[0].is_rim and new[0].area > 0:
                return self._stored(fix.step, new + holes, fix)
        return None

    def _with_new_seam(
        self, axis: int, ends: Any, holes: list[Loop], step: Step = Step.ADDED_SEAM
    ) -> Fix | None:
        fix = self._fix(step)
        if not (loops := with_seam(self.border, fix, axis, ends, holes)):
            self.border.work.decline(self.finding, NO_ROUTE)
        return self._stored(fix.step, loops, fix)

    def _between_rims(self, axis: int, rims: list[Loop], holes: list[Loop]) -> Iterator[Fix | None]:
        """The lower rim runs forwards. On a torus either may be the lower, so its way decides."""
        step = self.border.steps[1 - axis]
        for one, other in product(*((rim, rim.reversed()) for rim in rims)):
            if one.turns != other.turns:
                yield self._with_old_seams([one, other], holes)
        if not step:
            rims = sorted(rims, key=lambda rim: _level(rim, axis))
        elif rims[0].turns != rims[1].turns:
            rims = sorted(rims, key=lambda rim: -rim.turns[axis])
            rims[1], *holes = (_next_above(rims[0], each, axis, step) for each in (rims[1], *holes))
        else:
            self.border.work.decline(self.finding, "The face could lie on either side of its rims.")
            return
        ways = zip(rims, (1, -1), strict=True)
        rims = [rim if rim.turns[axis] == way else rim.reversed() for rim, way in ways]
        yield self._with_new_seam(axis, rims, holes)

    def _beside_rim(
        self, axis: int, rim: Loop, holes: list[Loop], loops: list[Loop]
    ) -> Iterator[Fix | None]:
        yield self._with_old_seams([rim.reversed()], holes)
        opened = [loop for loop in loops if loop.is_rim]
        if len(opened) == 1:
            yield self._with_second_rim(axis, opened[0], [x for x in loops if not x.is_rim])
        for way in self._ways_round(rim):
            if middle := self._halfway_to_partner(axis, way):
                ends = (way, middle) if way.turns[axis] > 0 else (middle, way)
                yield self._with_new_seam(axis, ends, holes, Step.ADDED_EDGE)
                return
        upwards = rim.turns[axis] > 0
        if pole := pole_beside(self.border, axis, upwards, _level(rim, axis)):
            yield self._with_new_seam(axis, (rim, pole) if upwards else (pole, rim), holes)
        elif not (self.free or self.border.fits_its_neighbours()) and (
            pole := pole_beside(self.border, axis, not upwards, _level(rim, axis))
        ):
            rim = rim.reversed()
            yield self._with_new_seam(axis, (pole, rim) if upwards else (rim, pole), holes)
        else:
            self.border.work.decline(self.finding, ONE_RIM)
            yield None if self.free else self._with_other_arc(rim, holes)

    def _ways_round(self, rim: Loop) -> list[Loop]:
        """A rim that was closed upon itself, round nothing, may have been turned in that."""
        return [rim, rim.reversed()] if self.finding.code == "wire-encloses-nothing" else [rim]

    def _halfway_to_partner(self, axis: int, rim: Loop) -> Loop | None:
        """Some converters make a face of each rim of a band. Each then gets half of the band."""
        border, way, bottoms = self.border, rim.turns[axis], []
        for other in self._by_surface()[border.signature]:
            if other is not self:
                rims = [loop for loop in other.bare or () if loop.is_rim]
                if len(rims) == 1 and any(
                    x.turns[axis] == -way for x in other._ways_round(rims[0])
                ):
                    bottoms.append((way * height(rims[0].points, axis)).min())
        top = (way * height(rim.points, axis)).max()
        above = [bottom for bottom in bottoms if bottom > top]
        if not above or min(above) - top <= SAME_PLACE:
            return None
        level = way * (top + min(above)) / 2
        start = border.surface.domain[axis][0]
        here = np.array([-level, start] if axis else [start, level])
        vertex, there = Vertex(border.surface.value(*here)), here + np.abs(rim.turns) * border.steps
        middle = Loop([border.straight(vertex, vertex, here, there, pole=False)], (1 - axis, axis))
        return middle.reversed() if way > 0 else middle

    def _with_second_rim(self, axis: int, loop: Loop, holes: list[Loop]) -> Fix | None:
        """A closed edge is missing where a seam turns back, or where the surface itself ends."""
        border, way = self.border, -np.multiply(loop.turns, self.border.steps)
        levels = loop.turns[axis] * height(np.array([side.path[-1] for side in loop.sides]), axis)
        number = int(levels.argmax())
        side, onward = loop.sides[number], loop.sides[(number + 1) % len(loop.sides)]
        here, vertex = side.path[-1], head(side.edge)
        at_limit = np.abs(here[1 - axis] - np.array(border.surface.domain[1 - axis])).min()
        turns_back = side.edge.is_same(onward.edge) and side is not onward
        if not vertex or not (turns_back or at_limit <= SAME_PLACE < np.ptp(levels)):
            return None
        if found := self.free.path(border, vertex, vertex):
            rim = border.projected(found[0])
            rim = rim if (rim.path[-1] - rim.path[0]) @ way > 0 else rim.reversed()
        else:
            rim = border.straight(vertex, vertex, here, here + way, pole=False)
        loops = trace(border, [*loop.sides, rim])
        return self._stored(
            Step.RESTORED_EDGE if found else Step.ADDED_EDGE, loops and loops + holes
        )

    def _with_other_arc(self, rim: Loop, holes: list[Loop]) -> Fix | None:
        """An import that mistakes the sense of a short arc gives the long one.

        It is taken for that only where no edge is free, so that no rim can have been lost.
        """
        side = max(rim.sides, key=lambda side: (side.path[-1] - side.path[0]) @ rim.turns)
        edge, (first, last) = side.edge.oriented(FORWARD), side.edge.range
        curve: Any = edge.curve and edge.curve.untrimmed
        if len(rim.sides) < 3 or not (curve and curve.period and last - first < curve.period):
            return None
        other: Edge = edge_between(edge, (last, edge.end), (first + curve.period, edge.start))
        other.record.representations = (other.record.find_curve(),)  # type: ignore[assignment]
        short = self.border.projected(other.oriented(side.edge.orientation.reversed()))
        loops = trace(self.border, [short if each is side else each for each in rim.sides])
        if not loops or loops[0].area <= 0:
            return None
        fix = self._fix(Step.TOOK_OTHER_ARC)
        fix.replace(edge, other.reversed())
        fix.moved = math.dist(*curve.value([np.mean(edge.range), np.mean(other.range)]))
        fix.is_bounded = False
        return self._stored(fix.step, loops + holes, fix)

    def _all_but(self, holes: list[Loop]) -> Fix | None:
        """The whole of a ball, from pole to pole."""
        for axis in np.flatnonzero(self.border.steps).tolist() if holes else ():
            level = _level(holes[0], axis)
            poles = [pole_beside(self.border, axis, upwards, level) for upwards in (False, True)]
            if all(poles):
                return self._with_new_seam(axis, poles, holes)
        return None


def _level(loop: Loop, axis: int) -> float:
    return float(height(loop.points, axis).mean())


def _next_above(lower: Loop, loop: Loop, axis: int, step: float) -> Loop:
    """Moved by whole steps along the seam, to lie within one step above `lower`."""
    count = math.ceil((_level(loop, axis) - _level(lower, axis) - SAME_PLACE) / step) - 1
    return loop.moved(count * step * np.array([1.0, 0.0] if axis else [0.0, -1.0]))
