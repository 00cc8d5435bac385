"""The border of one face as a fixer handles it: read as sides, and written back as wires."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ....algorithms.closure import SAMPLES, closures, whole_steps
from ....algorithms.pcurves.projection import project_curve
from ....arrays import Floats
from ....geometry.curves.conics import Line
from ....geometry.curves.curve import Curve
from ....geometry.curves.on_surface import CurveOnSurface
from ....geometry.transform import Transform
from ....inspection.findings import Finding
from ....make.edges.curve_from_pcurve import space_curve
from ....topology.coedges import pcurve_of
from ....topology.copying import copy_record
from ....topology.kinds import FORWARD, INTERNAL, REVERSED, ShapeType
from ....topology.location import IDENTITY
from ....topology.representations import CurveRepresentation, PcurveRepresentation
from ....topology.shape import Shape
from ....topology.shapes import Edge, Face, Vertex, Wire
from ..fixes import Fix, Work

ALONG = np.linspace(0, 1, 33)
"""Where a side is sampled. The samples only guide a fix: the inspection judges it."""

NO_SHIFT = np.zeros(2)

_SHARES = np.array([1 - SAMPLES, SAMPLES])


class Side(NamedTuple):
    """A coedge with its pcurve, which is to be moved by `shift`."""

    edge: Edge
    pcurve: Curve
    span: tuple[float, float]
    """The parameters at which the wire enters and leaves the edge."""
    path: Floats
    """Shape (samples, 2): u and v in the direction of the wire, with the shift."""
    shift: Floats = NO_SHIFT
    stored: bool = True
    """Whether the edge has this pcurve already, in this orientation."""

    @staticmethod
    def along(edge: Edge, pcurve: Curve) -> Side:
        """Over the edge's range, with a pcurve that is yet to be stored."""
        start, end = edge.range[:: -1 if edge.orientation is REVERSED else 1]
        path = pcurve.value(start + ALONG * (end - start))
        return Side(edge, pcurve, (start, end), path, stored=False)

    def moved(self, shift: Floats) -> Side:
        """Further on in u and v."""
        return self._replace(path=self.path + shift, shift=self.shift + shift)

    def reversed(self) -> Side:
        """The other way along the same pcurve."""
        return self._replace(edge=self.edge.reversed(), span=self.span[::-1], path=self.path[::-1])

    def final_pcurve(self) -> Curve:
        """With the shift."""
        moved = self.shift.any()
        return self.pcurve.transformed(Transform.translation(self.shift)) if moved else self.pcurve


class Border:
    """The wires of face `number` of the work."""

    def __init__(self, work: Work, number: int) -> None:
        self.work, self.number = work, number
        self.face: Face = work.table.faces[number].oriented(FORWARD)
        self.surface: Any = self.face.record.surface
        self.wires = range(*work.coedges.wire_face.searchsorted([number, number + 1]).tolist())
        """Their numbers among the work's coedges."""

    @cached_property
    def steps(self) -> Floats:
        """The steps in u and in v that lead back to one point; 0 where the surface is open."""
        return closures(self.surface, max(edge.tolerance for edge in self.face.edges))

    @cached_property
    def signature(self) -> bytes:
        """Equal for surfaces that give the same points at the same u and v."""
        return self.surface.value(*np.clip(self.surface.domain, -1e6, 1e6) @ _SHARES).tobytes()

    def has_two_pcurves(self, edge: Edge) -> bool:
        """Whether the edge has one for each side, as a seam of this face does."""
        stored = pcurve_of(edge, self.face.record)
        return bool(stored and stored.reversed_pcurve)

    def edges(self) -> list[list[Edge]]:
        """For each wire, those that bound the face."""
        coedges = self.work.coedges
        return [
            [coedges.edges[row] for row in coedges.wire_rows(wire) if coedges.bounding[row]]
            for wire in self.wires
        ]

    def fits_its_neighbours(self) -> bool:
        """Whether most of the faces beside it run against it on their edges, as they should."""
        table, votes = self.work.table, 0
        for number in table.face_edges[self.number]:
            sides = table.neighbours[number]
            if len({face for face, _ in sides}) == len(sides) == 2:
                one, other = (
                    table.faces[face].orientation.compose(self.work.coedges.edges[row].orientation)
                    for face, row in sides
                )
                votes += 1 if one is not other else -1
        return votes > 0

    def sides(self) -> list[list[Side]] | None:
        """For each wire, those that bound the face. None if one has no pcurve, or no vertex."""
        coedges, borders = self.work.coedges, self.work.borders
        rows = [row for row in coedges.rows(self.number) if coedges.bounding[row]]
        poles = {row for row in rows if is_pole(coedges.edges[row])}
        rows = [row for row in rows if borders.usable[row] or row not in poles]
        if not rows or not borders.usable[rows].all() or (coedges.ends[:, rows] < 0).any():
            return None
        start, end = spans = borders.pcurves.span[:, rows]
        at = (start[:, None] + ALONG * (end - start)[:, None]).ravel()
        paths = borders.pcurves.batch.points(np.repeat(rows, len(ALONG)), at)
        found: list[list[Side]] = [[] for _ in self.wires]
        for row, span, path in zip(
            rows, spans.T.tolist(), paths.T.reshape(len(rows), -1, 2), strict=True
        ):
            side = Side(coedges.edges[row], borders.pcurves.curves[row], tuple(span), path)
            found[coedges.wire[row] - self.wires.start].append(side)
        return found

    def projected(self, edge: Edge) -> Side:
        """An edge that has no pcurve here yet."""
        curve = edge.as_curve().untrimmed
        return Side.along(edge, project_curve(curve, *edge.range, self.surface, edge.tolerance))

    def straight(self, start: Vertex, end: Vertex, here: Floats, there: Floats, pole: bool) -> Side:
        """A new edge that is straight in u and v. Along a `pole` it is degenerated."""
        edge, line, length = Edge(start, end), Line(here, there - here), math.dist(here, there)
        edge.record.degenerated = pole
        edge.record.representations = (
            PcurveRepresentation(line, self.surface, IDENTITY, 0, length),
        )
        if not pole:
            curve = space_curve(CurveOnSurface(line, self.surface), 0.0, length)
            edge.record.representations += (CurveRepresentation(curve, IDENTITY, 0.0, length),)
        return Side.along(edge, line)

    def store(self, fix: Fix, loops: Sequence[Sequence[Side]]) -> None:
        """Makes the loops the wires of the face, with their pcurves."""
        uses: dict[Any, dict[int, Side]] = defaultdict(dict)
        for side in (side for loop in loops for side in loop):
            uses[side.edge.key][side.edge.orientation] = side
        for own in uses.values():
            side, *twin = (own[way] for way in sorted(own))
            if any(each.shift.any() or not each.stored for each in own.values()):
                span = min(side.span), max(side.span)
                back = twin[0].final_pcurve() if twin else None
                fix.set_pcurve(side.edge, self.surface, side.final_pcurve(), span, back)
        self._take_inner_edges_along(fix, np.concatenate([side.path for side in loops[0]]))
        self.rewire(fix, [[side.edge for side in loop] for loop in loops])

    def _take_inner_edges_along(self, fix: Fix, outline: Floats) -> None:
        """An edge that bounds nothing goes into the period where the outline has come to lie."""
        coedges, pcurves = self.work.coedges, self.work.borders.pcurves
        low, high = outline.min(axis=0), outline.max(axis=0)
        for row in coedges.rows(self.number):
            if (
                coedges.bounding[row]
                or not (stored := coedges.stored[row])
                or stored.reversed_pcurve
            ):
                continue
            middle = pcurves.ends[:, :, row].mean(axis=1)
            steps = self.steps * ((middle < low) | (middle > high))
            if (shift := whole_steps((low + high) / 2 - middle, steps)).any():
                pcurve = stored.pcurve.transformed(Transform.translation(shift))
                fix.set_pcurve(coedges.edges[row], self.surface, pcurve, stored[3:5])

    def rewire(self, fix: Fix, loops: Sequence[Sequence[Edge]]) -> None:
        """Makes each list of edges a wire. Internal edges stay, and so do unchanged wires."""
        old = [self.work.coedges.wires[wire] for wire in self.wires]
        bounding = {wire: [e for e in _edges(wire) if e.orientation < INTERNAL] for wire in old}
        same = {frozenset(edges): wire for wire, edges in bounding.items()}
        holder = {edge.key: wire for wire, edges in bounding.items() for edge in edges}
        wires, left = [], dict.fromkeys(old)
        for loop in loops:
            wire = same.get(frozenset(loop))
            if wire is None or len(bounding[wire]) != len(loop):
                sources = [w for e in loop if (w := holder.get(e.key)) in left and not left.pop(w)]
                inner = [e for w in sources for e in _edges(w) if e.orientation >= INTERNAL]
                wire = Wire([*loop, *inner])
                fix.merge([w for w in sources if self.work.is_in_one_face(w)], wire)
            left.pop(wire, None)
            wires.append(wire)
        wires += [wire for wire in left if _edges(wire) and not bounding[wire]]
        if set(wires) != set(old) or len(wires) != len(old):
            fix.replace(self.face, with_wires(self.face, wires))
            self._pass_names_on(fix, [edge for loop in loops for edge in loop])

    def _pass_names_on(self, fix: Fix, edges: list[Edge]) -> None:
        """A new seam or degenerated edge succeeds the one that joined the same vertices."""

        def place(edge: Edge) -> Any:
            return edge.degenerated, frozenset(vertex.key for vertex in edge.children)

        table, kept = self.work.table, {edge.key for edge in (*edges, *fix.replaced)}
        new = {place(edge): edge for edge in edges if edge.key not in table.edge_numbers}
        for edge in self.face.edges:
            if edge.key not in kept and place(edge) in new and len(self.work.faces_of(edge)) == 1:
                fix.replace(edge.oriented(FORWARD), new.pop(place(edge)).oriented(FORWARD))


def faulty_borders(work: Work, codes: Iterable[str]) -> Iterator[tuple[Border, Finding]]:
    """Each face that has one of the codes, with its finding of the earliest."""
    ranks, seen = {code: rank for rank, code in enumerate(codes)}, set()
    for finding in sorted(work.findings(*ranks), key=lambda finding: ranks[finding.code]):
        if finding.face and finding.face not in seen:
            seen.add(finding.face)
            border = Border(work, work.table.face_numbers[work.part(finding.face).key])
            if border.surface is not None:
                yield border, finding


def is_pole(edge: Edge) -> bool:
    """Whether it is degenerated, and closed."""
    return edge.degenerated and len({vertex.key for vertex in edge.children}) == 1


def with_wires(face: Face, wires: Iterable[Any]) -> Face:
    """The forward face on the same surface, with other wires. Vertices that it holds stay."""
    record = copy_record(face.record)
    points = [part for part in record.children if part.type is ShapeType.VERTEX]
    record.children, record.natural_restriction = (*wires, *points), False
    return Shape.of(record)


def _edges(wire: Any) -> Any:
    return wire.children if wire.type is ShapeType.WIRE else (wire,)
