"""What a fixer is given, and what it proposes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from functools import cached_property
from typing import Any, NamedTuple

from ...geometry.curves.curve import Curve
from ...geometry.surfaces.surface import Range, Surface
from ...inspection.findings import Finding
from ...inspection.inspecting import Measured
from ...inspection.report import Report
from ...topology.history import History, sub_shape
from ...topology.kinds import ShapeType
from ...topology.location import IDENTITY
from ...topology.representations import PcurveRepresentation
from ...topology.shape import Shape
from ...topology.shapes import Edge, Face, Vertex
from ..outcome import Step
from .chaining import edges_at_vertices

Surfaces = frozenset[Any]
"""Faces, by the one thing of theirs that outlasts an edit."""


class Scope(NamedTuple):
    """What was asked for, for the fixers that choose their own places."""

    history: History
    """From the input to the shape so far."""
    chosen: set[str] | None = None
    """The edges that were given, named as in the input."""
    allowance: float = 0.0
    """The `max_tolerance` that was given, if any."""
    memory: dict[Hashable, Any] | None = None
    """Lasts from round to round, for what is costly to work out again."""

    def chosen_edges(self) -> list[Any]:
        """What has become of the edges that were given."""
        names = [name for old in sorted(self.chosen or ()) for name in self.history[old]]
        return [sub_shape(self.history.after, name) for name in names]


class Work:
    """The shape so far, `flattened` and inspected. A fixer reads it, and changes no record.

    No sub-shape has a location, so the rows of `coedges` hold the shape's own edges, and face n of
    `table` is face n of `coedges`. A face's surface is its own, and stays through all edits.
    `bound` is the most that a tolerance may become, and that anything may move.
    """

    def __init__(self, measured: Measured, bound: float, reasons: dict[Hashable, str]) -> None:
        self.measured, self.bound, self._reasons = measured, bound, reasons
        self.report, self.table = measured.report, measured.model.table
        self.shape, self.coedges = self.table.shape, self.table.coedges
        self.borders = measured.measurements.borders
        self.scope = Scope(History(self.shape, self.shape))
        self.tried: set[Hashable] = set()
        """The keys of the fixes that were made or withdrawn already."""
        self._zones: dict[Fix, Surfaces] = {}
        self._keys: dict[Fix, Hashable] = {}

    def moved_to(self, measured: Measured) -> Work:
        """For a later state of the shape, with the same bound and reasons."""
        return Work(measured, self.bound, self._reasons)

    def findings(self, *codes: str) -> list[Finding]:
        return [finding for finding in self.report.findings if finding.code in codes]

    def part(self, name: str | None) -> Any:
        """The sub-shape that a finding names."""
        return sub_shape(self.shape, name or "")

    def surfaces_at(self, finding: Finding) -> Surfaces:
        """Those of the finding's face, or else of the faces at its edge."""
        names = [finding.face] if finding.face else []
        if finding.edge and not names:
            names = list(self.report[finding.edge].faces)
        return frozenset(self.part(name).record.surface for name in names)

    def decline(self, finding: Finding, reason: str) -> None:
        """Say in a sentence why a finding is left. Name no sub-shape: its number may change."""
        self._reasons[finding.code, self.surfaces_at(finding)] = reason

    def reason(self, finding: Finding) -> str | None:
        return self._reasons.get((finding.code, self.surfaces_at(finding)))

    @cached_property
    def edge_numbers_at(self) -> list[list[int]]:
        """As `edges_at_vertices`."""
        return edges_at_vertices(self.table)

    @cached_property
    def _wire_uses(self) -> Counter[Any]:
        return Counter(wire.key for wire in self.coedges.wires)

    def is_in_one_face(self, wire: Shape) -> bool:
        """Whether a wire may be edited with no effect on another face."""
        return wire.type is ShapeType.WIRE and self._wire_uses[wire.key] == 1

    def edges_at(self, vertex: Shape) -> list[Edge]:
        """Those that hold the vertex."""
        number = self.table.vertex_numbers.get(vertex.key)
        numbers = () if number is None else dict.fromkeys(self.edge_numbers_at[number])
        return [self.table.edges[edge] for edge in numbers]

    def length(self, edges: Iterable[Edge]) -> float:
        """Of some of the shape's edges together, in mm."""
        return sum(self.report[self.table.name(edge)].length or 0.0 for edge in edges)

    def faces_of(self, part: Shape) -> list[Face]:
        """Those that it holds, or else those that meet at it."""
        if part.type <= ShapeType.FACE:
            return list(part.faces)
        table = self.table
        if part.type is ShapeType.VERTEX:
            vertex = table.vertex_numbers.get(part.key)
            numbers = [] if vertex is None else self.edge_numbers_at[vertex]
        else:
            keys = [part.key] if part.type is ShapeType.EDGE else [e.key for e in part.edges]
            numbers = [table.edge_numbers[key] for key in keys if key in table.edge_numbers]
        faces = {face: None for edge in numbers for face, _ in table.neighbours[edge]}
        return [table.faces[face] for face in faces]

    def zone(self, fix: Fix) -> Surfaces:
        """The faces that a fix touches."""
        if fix not in self._zones:
            parts = {part.key: part for part in (*fix.parts, *fix.replaced, *fix.adjusted)}
            faces = [face for part in parts.values() for face in self.faces_of(part)]
            news = (part for _, new in fix.replacements for part in new)
            faces += [face for part in news if part.type <= ShapeType.FACE for face in part.faces]
            faces += [face for _, merged in fix.merges for face in merged.faces]
            self._zones[fix] = frozenset(face.record.surface for face in faces)
        return self._zones[fix]

    def key(self, fix: Fix) -> Hashable:
        """Equal for the same fix, when it is proposed again for a later state of the shape."""
        if fix not in self._keys:
            self._keys[fix] = self._key(fix)
        return self._keys[fix]

    def _key(self, fix: Fix) -> Hashable:
        surfaces = frozenset(f.record.surface for part in fix.parts for f in self.faces_of(part))
        return fix.step, fix.variant, surfaces, tuple([_corner(part.record) for part in fix.parts])

    def is_untried(self, fix: Fix) -> bool:
        """For a fixer whose later choices are costly to work out."""
        return self.key(fix) not in self.tried


def _corner(record: Any) -> Any:
    """The point of its first vertex, if it has one."""
    while record.children:
        record = record.children[0].record
    return getattr(record, "point", None)


class Fix:
    """Edits that stand or fall together, about some `parts` of the shape.

    With a `finding`, it is kept only if that is gone afterwards. Edges that it leaves out of
    tolerance, or without a pcurve or 3D curve, get the repair of edges before it is judged.
    A fixer may propose several for the same parts, the best first, each with its own `variant`.
    """

    def __init__(
        self, step: Step, *parts: Shape, finding: Finding | None = None, variant: Hashable = None
    ) -> None:
        self.step, self.parts, self.finding, self.variant = step, parts, finding, variant
        self.moved = 0.0
        """How far it moves any point of the shape, in mm."""
        self.within = 0.0
        """For sewing: the distance that held, in mm."""
        self.is_a_start = False
        """Whether the finding may outlast it. It is undone if the face is at fault in the end."""
        self.is_bounded = True
        """False if it replaces geometry that was plainly wrong, however far that moves it."""
        self.in_scope = False
        """Whether the fixer has itself found it to be at the edges that were given."""
        self.replacements: list[tuple[Shape, tuple[Shape, ...]]] = []
        self.merges: list[tuple[tuple[Shape, ...], Shape]] = []
        self.pcurves: list[tuple[Edge, Surface, PcurveRepresentation | None]] = []
        self.tolerances: list[tuple[Edge | Vertex, float]] = []

    def replace(self, old: Shape, *new: Shape) -> None:
        """As `Reshape.replace`. With nothing new, it removes."""
        self.replacements.append((old, new))

    def merge(self, olds: Iterable[Shape], new: Shape) -> None:
        """As `Reshape.merge`."""
        self.merges.append((tuple(olds), new))

    def set_pcurve(
        self,
        edge: Edge,
        surface: Surface,
        pcurve: Curve | None,
        span: Range | None = None,
        reversed_pcurve: Curve | None = None,
    ) -> None:
        """By default over the edge's range. None drops it, and the repair of edges builds one."""
        first, last = span or edge.range
        stored = None
        if pcurve is not None:
            stored = PcurveRepresentation(pcurve, surface, IDENTITY, first, last, reversed_pcurve)
        self.pcurves.append((edge, surface, stored))

    def raise_tolerance(self, part: Edge | Vertex, tolerance: float) -> None:
        """An edge's vertices are raised with it."""
        self.tolerances += [(each, tolerance) for each in (part, *part.children)]  # type: ignore[misc]

    @property
    def replaced(self) -> list[Shape]:
        merged = [old for olds, _ in self.merges for old in olds]
        return [*(old for old, _ in self.replacements), *merged]

    @property
    def adjusted(self) -> list[Shape]:
        """Those that stay, with another pcurve or tolerance."""
        return [*(edge for edge, _, _ in self.pcurves), *(part for part, _ in self.tolerances)]


class Fixer(NamedTuple):
    """`applies` is a quick look at a report, which spares a sound shape all further work."""

    applies: Callable[[Report], bool]
    propose: Callable[[Work], Iterable[Fix]]


def fixer_for(*codes: str) -> Callable[[Callable[[Work], Iterable[Fix]]], Fixer]:
    """Makes a fixer of a function, to be asked when the report has one of the codes."""

    def applies(report: Report) -> bool:
        return any(finding.code in codes for finding in report.findings)

    return lambda propose: Fixer(applies, propose)
