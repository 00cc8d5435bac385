"""Which of the free edges that run along each other belong together.

The nearest is not always the right one: a wall may be thinner than a gap is wide, and where two
bodies touch, four faces end on one line. So what is certain is paired first, and the rest follows
from the vertices that this has joined.
"""

from __future__ import annotations

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterator

from .free_edges import FreeEdges, Match, Stretch

SHORT = 4.0
"""An edge of up to this many sewing distances would vanish if its ends were made one."""


class Pairing:
    """`pairs` are to be sewn, and `collapsed` has the tiny free edges that were in their way."""

    def __init__(self, free: FreeEdges) -> None:
        self._free, table = free, free.work.table
        self.pairs: list[Match] = []
        self.collapsed: set[int] = set()
        """By their numbers in the table."""
        self.stretches: dict[int, list[Stretch]] = {}
        """The pieces of each edge that was cut, in order."""
        self._groups: dict[int, list[int]] = {}
        self._taken: set[Stretch] = set()
        self._short: dict[int, list[int]] = defaultdict(list)
        for number, edge in enumerate(free.work.report.edges):
            if not edge.degenerated and (edge.length or 0.0) <= SHORT * free.distance:
                for vertex in table.edge_vertices[number]:
                    self._short[vertex].append(number)

        whole = free.whole()
        matches = self._without_doubles(free.matches(whole))
        self._pair(matches)
        if rest := [stretch for stretch in whole if stretch not in self._taken]:
            pieces = free.cut(rest)
            if len(pieces) > len(rest):
                for piece in pieces:
                    self.stretches.setdefault(piece.edge, []).append(piece)
                matches = self._without_doubles(free.matches(pieces))
                self._pair(matches)
            self._pair_over_tiny_edges(matches)

    def group(self, end: int) -> list[int]:
        """The vertices and cuts that become one vertex with this one. The first names them all."""
        return self._groups.setdefault(end, [end])

    def _without_doubles(self, matches: list[Match]) -> list[Match]:
        """A face that is there twice is not sewn to its double: they would enclose nothing."""
        faces, edges = self._free.faces.tolist(), self._free.work.table.face_edges
        keys = [frozenset((faces[m.one.edge], faces[m.other.edge])) for m in matches]
        folds = Counter(key for key, match in zip(keys, matches, strict=True) if match.folded)
        counts = Counter(faces)
        doubles = {
            key
            for key, count in folds.items()
            if all(count >= max(counts[face], len(edges[face]) - 2) for face in key)
        }
        return [match for key, match in zip(keys, matches, strict=True) if key not in doubles]

    def _pair(self, matches: list[Match]) -> None:
        rivals = Counter(stretch for match in matches for stretch in match[:2])
        covered = {stretch for match in matches if match.folded for stretch in match[:2]}
        at: dict[int, list[int]] = defaultdict(list)

        def rank(number: int) -> tuple[bool, bool, bool, int, float, int]:
            one, other, _, gap, folded = match = matches[number]
            doubtful = rivals[one] + rivals[other] > 2
            apart = sum(self.group(a) is not self.group(b) for a, b in match.ends)
            # Where bodies touch, each outer face goes on into one of the faces between them.
            outer = one not in covered and other not in covered
            return folded, doubtful, outer, apart, gap, number

        for number, match in enumerate(matches):
            for end in {*match.one[3:], *match.other[3:]}:
                at[end].append(number)
        pending = sorted(map(rank, range(len(matches))))
        while pending:
            match = matches[heapq.heappop(pending)[-1]]
            if self._is_open(match) and not any(self._squeezed(match)):
                for number in {n for end in self._take(match) for n in at[end]}:
                    if self._is_open(matches[number]):
                        heapq.heappush(pending, rank(number))

    def _pair_over_tiny_edges(self, matches: list[Match]) -> None:
        """A tiny edge that has no partner gives way, if its wire can do without it."""
        free, coedges = self._free, self._free.work.coedges
        sewn = {stretch.edge for stretch in self._taken}
        wires = {
            number: int(coedges.wire[free.rows[edge]])
            for edge, number in enumerate(free.numbers)
            if edge not in sewn
        }
        sizes = coedges.wire_sizes.copy()
        for match in sorted(filter(self._is_open, matches), key=lambda match: match.gap):
            own = {free.numbers[stretch.edge] for stretch in match[:2]}
            tiny = set(self._squeezed(match))
            spare = all(number in wires and sizes[wires[number]] > 2 for number in tiny)
            needed = own.isdisjoint(tiny) and own.isdisjoint(self.collapsed)
            if spare and needed and self._is_open(match):
                self._take(match)
                self.collapsed |= tiny
                for number in tiny:
                    sizes[wires.pop(number)] -= 1
                for number in own:
                    wires.pop(number, None)

    def _is_open(self, match: Match) -> bool:
        return self._taken.isdisjoint(match[:2])

    def _squeezed(self, match: Match) -> Iterator[int]:
        """The short edges whose two ends the match would make one."""
        ends = self._free.work.table.edge_vertices
        for a, b in match.ends:
            small, large = sorted((self.group(a), self.group(b)), key=len)
            for end in small if small is not large else ():
                for edge in self._short.get(end, ()):
                    if any(self.group(vertex) is large for vertex in ends[edge]):
                        yield edge

    def _take(self, match: Match) -> list[int]:
        """Gives the ends that joined another group."""
        self.pairs.append(match)
        self._taken.update(match[:2])
        moved: list[int] = []
        for a, b in match.ends:
            small, large = sorted((self.group(a), self.group(b)), key=len)
            if small is not large:
                large += small
                moved += small
                self._groups.update(dict.fromkeys(small, large))
        return moved
