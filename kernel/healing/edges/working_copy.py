"""The working copy of an edge's curves during repair, in the frame of the edge's record."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats, grouped
from ...deviation.curve_to_face import CurveFacePairs
from ...geometry import Curve, Plane, Surface
from ...inspection.checks.edge_ranges import range_fault
from ...inspection.indexed_model import Coedge, EdgeData, IndexedModel
from ...precision import CONFUSION, PARAMETRIC_CONFUSION
from ...topology import Location
from ...topology.kinds import FORWARD, REVERSED
from ...topology.records import EdgeRecord, FaceRecord
from ...topology.representations import CurveRepresentation, PcurveRepresentation
from ..outcome import Step
from .tolerances import record_scales


class FacePcurve(NamedTuple):
    """One pcurve of an edge. Its first five fields are those of a `PcurveRepresentation`."""

    pcurve: Curve | None
    """None where it is missing, and on a plane that stores none."""
    surface: Surface
    location: Location
    first: float
    last: float
    half: int | None = None
    """Of a seam's pair: 0 for the forward use, 1 for the reversed."""

    @property
    def representation(self) -> PcurveRepresentation:
        return PcurveRepresentation(*self[:5])  # type: ignore[arg-type]

    @property
    def missing(self) -> bool:
        return self.pcurve is None and not isinstance(self.surface.untrimmed, Plane)

    def lies_on(self, surface: Surface | None, location: Location) -> bool:
        return self.surface is surface and self.location.factors == location.factors

    def serves(self, face: FaceRecord, coedge: Coedge) -> bool:
        """Whether it is the pcurve of this coedge."""
        place = face.location.relative_to(coedge.location)
        own = self.half in (None, coedge.orientation is REVERSED)
        return own and self.lies_on(face.surface, place)

    def follows(self, curve: CurveRepresentation) -> bool:
        """Whether the pcurve is there, and has the 3D curve's range within its own domain."""
        if self.pcurve is None:
            return not self.missing
        apart = max(abs(self.first - curve.first), abs(self.last - curve.last))
        return apart <= PARAMETRIC_CONFUSION and not range_fault(self.pcurve, self.first, self.last)


class Curves(NamedTuple):
    """An edge's whole geometry. `gaps` holds each pcurve's deviation at equal parameters.

    A gap is infinite where the pcurve does not follow the curve, or cannot be measured.
    """

    curve: CurveRepresentation | None
    on_faces: tuple[FacePcurve, ...]
    gaps: tuple[float, ...] = ()

    @property
    def gap(self) -> float:
        return max(self.gaps, default=0.0)

    def with_pcurve(self, number: int, on_face: FacePcurve) -> Curves:
        """The new pcurve's gap is unknown."""
        on_faces, gaps = list(self.on_faces), list(self.gaps)
        on_faces[number], gaps[number] = on_face, math.nan
        return Curves(self.curve, tuple(on_faces), tuple(gaps))


class WorkingEdge:
    """`tolerance` is the record's, brought into its frame, and `position` that of the record."""

    __slots__ = (
        "curves", "degenerated", "edge_data", "first_steps", "position", "scale", "start", "steps",
        "tolerance", "uses",
    )  # fmt: skip
    curves: Curves
    start: Curves
    """The curves as read, or as completed: what a change falls back to."""

    def __init__(
        self,
        edge_data: EdgeData,
        position: int,
        scale: float,
        uses: list[tuple[FaceRecord, Coedge]],
    ) -> None:
        self.edge_data, self.degenerated = edge_data, edge_data.record.degenerated
        self.position, self.scale, self.uses = position, scale, uses
        self.steps: set[Step] = set()
        self.first_steps: tuple[Step, ...] = ()
        """Those that led to `start`."""
        self._read()

    @property
    def record(self) -> EdgeRecord:
        return self.edge_data.record

    def _read(self) -> None:
        """Take the curves from the record, and what is known of their gaps from its coedges."""
        record, curve, reference = self.record, self.edge_data.curve, self.edge_data.reference
        self.tolerance = max(record.tolerance, CONFUSION) / self.scale
        span = (reference.first, reference.last) if reference else (0.0, 0.0)
        found: dict[tuple[Any, ...], tuple[FacePcurve, float]] = {}
        for face, coedge in self.uses:
            if face.surface is None:
                continue
            place = face.location.relative_to(coedge.location)
            half = int(coedge.orientation is REVERSED)
            for on_face in _on_faces(coedge.stored, face.surface, place, span):
                used = on_face.half in (None, half)
                gap = (coedge.distance if used else coedge.spare) if coedge.complete else None
                key = on_face.surface, place.factors, on_face.half
                if gap is not None or key not in found:
                    found[key] = on_face, math.nan if gap is None else gap
            if coedge.stored is None and self._used_both_ways(face.surface, place):
                del found[face.surface, place.factors, None]
                on_face = FacePcurve(None, face.surface, place, *span, half)
                found[face.surface, place.factors, half] = on_face, math.nan
        for item in () if self.uses else record.representations:
            if type(item) is PcurveRepresentation:
                for one in _on_faces(item, item.surface, item.location, span):
                    found[one.surface, one.location.factors, one.half] = one, math.nan
        gaps = [
            math.inf if not (curve and on_face.follows(curve)) else gap
            if record.same_parameter or on_face.pcurve is None else math.nan
            for on_face, gap in found.values()
        ]  # fmt: skip
        on_faces = tuple([on_face for on_face, _ in found.values()])
        self.curves = self.start = Curves(curve, on_faces, tuple(gaps))

    def _used_both_ways(self, surface: Surface, place: Location) -> bool:
        """Whether the edge may be on the surface's seam, in one face or between two."""
        if isinstance(surface.untrimmed, Plane) or self.degenerated:
            return False
        ways = {
            coedge.orientation
            for face, coedge in self.uses
            if face.surface is surface and face.location.relative_to(coedge.location) == place
        }
        return ways == {FORWARD, REVERSED}

    def pcurve_of(self, face: FaceRecord, coedge: Coedge) -> FacePcurve | None:
        return next((one for one in self.curves.on_faces if one.serves(face, coedge)), None)

    @property
    def lacking(self) -> list[int]:
        """The positions at which a pcurve is needed and missing."""
        return [number for number, on_face in enumerate(self.curves.on_faces) if on_face.missing]


def _on_faces(
    stored: PcurveRepresentation | None,
    surface: Surface,
    place: Location,
    span: tuple[float, float],
) -> list[FacePcurve]:
    if stored is None:
        return [FacePcurve(None, surface, place, *span)]
    if stored.reversed_pcurve is None:
        return [FacePcurve(*stored[:5])]
    return [FacePcurve(*stored[:5], 0), FacePcurve(stored.reversed_pcurve, *stored[1:5], 1)]


class WorkingEdges(dict[EdgeRecord, WorkingEdge]):
    """Working copies of the edges of a measured model. Each is made when it is first asked for."""

    def __init__(self, model: IndexedModel) -> None:
        self.model = model

    @cached_property
    def _index(self) -> tuple[dict[EdgeRecord, int], list[float], list[list[int]]]:
        """For each record: its position, and by that its scale and its rows in the coedges."""
        records, used = self.model.records, self.model.table.coedges.columns.record
        rows = grouped(used.argsort(kind="stable"), np.bincount(used, minlength=len(records)))
        return {r: n for n, r in enumerate(records)}, record_scales(self.model).tolist(), rows

    def __missing__(self, record: EdgeRecord) -> WorkingEdge:
        (positions, scales, rows), model = self._index, self.model
        position, coedges = positions[record], model.table.coedges
        uses = [(coedges.faces[coedges.face[row]], model.coedge(row)) for row in rows[position]]
        edge = self[record] = WorkingEdge(model.data(position), position, scales[position], uses)
        return edge


def measured(candidates: Sequence[Curves]) -> list[Curves]:
    """The candidates with the deviation search's result in place of each gap that is NaN."""
    pairs, numbers = CurveFacePairs(), []
    for curve, on_faces, gaps in candidates:
        own = pairs.add_curve(curve) if curve else -1
        for on_face, gap in zip(on_faces, gaps, strict=True):
            if not math.isnan(gap) or curve is None or not on_face.follows(curve):
                numbers.append(-1)
            elif on_face.pcurve is None:
                plane: Any = on_face.surface.untrimmed
                numbers.append(pairs.against_plane(own, plane, on_face.location))
            else:
                numbers.append(pairs.against_pcurve(own, pairs.add_pcurve(on_face.representation)))
    found = pairs.measure()
    distances: Floats = np.append(np.where(found.complete, found.distance, np.inf), np.inf)
    results = iter(distances[numbers].tolist())
    return [
        curves._replace(
            gaps=tuple(
                [new if math.isnan(old) else old for old, new in zip(curves.gaps, results)]  # noqa: B905
            )
        )
        for curves in candidates
    ]
