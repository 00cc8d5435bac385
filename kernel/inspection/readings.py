"""Takes a survey's measurements in batches, and hands each to its edge or contact."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..arrays import Floats
from ..geometry.vectors import Vector
from ..measure.lengths import measure_courses
from ..measure.tracks import Placements, Representation, Tracks
from ..precision import EPSILON, is_infinite
from ..topology.kinds import FORWARD, REVERSED
from ..topology.records import EdgeRecord
from ..topology.representations import PointOnSurface
from .survey import Survey

ROUNDING = 64 * EPSILON
"""The share of a coordinate that 15 digits in a file and the arithmetic here may lose."""

SAMPLES = np.linspace(0, 1, 5)[:, None]
"""Where each edge is sampled for the size of the part."""

Gap = tuple[float, float] | None


class Readings:
    """`uv` and `speeds`, of shape (2, 2, traces): u and v, and |Su| and |Sv|, at each end."""

    def __init__(self, survey: Survey, progress: Callable[[float], None]) -> None:
        self._survey = survey
        self._stored: list[tuple[list[Gap], int, Vector, float, Tracks, int]] = []
        with np.errstate(all="ignore"):
            self._read_curves()
            self._read_contacts(progress)
            self._read_stored_parameters()

    def _read_curves(self) -> None:
        survey, curves = self._survey, self._survey.probes.curves
        index = np.arange(len(curves))
        courses = measure_courses(curves)
        at = curves.low + SAMPLES * (curves.high - curves.low)
        points = curves.points(index, np.vstack([at, courses.kink_parameter]))
        samples = points[:, :-1]
        self.size = self._size(samples)
        backwards = curves.first > curves.last
        ends = np.where(backwards, samples[:, [-1, 0]], samples[:, [0, -1]]).T.tolist()
        rounding = (ROUNDING * np.nan_to_num(np.abs(samples).max(axis=(0, 1)))).tolist()
        lengths, kinks = courses.length.tolist(), courses.kink.tolist()
        for facts in survey.facts.values():
            number, record = facts.number, facts.record
            facts.length, facts.kink, facts.reach, facts.rounding = None, None, 0.0, 0.0
            facts.gaps = [None] * len(record.children)
            if facts.reference is not None:
                facts.rounding = rounding[number]
                facts.length = lengths[number] if math.isfinite(lengths[number]) else None
                if kinks[number]:
                    parameter = float(courses.kink_parameter[number])
                    facts.kink = kinks[number], parameter, tuple(points[:, -1, number].tolist())
            if facts.curve:
                facts.gaps = self._gaps(record, facts.curve, ends[number], curves, number)
            elif record.degenerated:
                facts.length, facts.kink = 0.0, None
                if facts.reference and record.children:
                    away = samples[..., number].T - vertex_point(record.children[0])
                    facts.reach = float(np.nan_to_num(np.linalg.norm(away, axis=1)).max())

    def _size(self, samples: Floats) -> float:
        curves = self._survey.probes.curves
        usable = (np.isfinite(samples).all(axis=(0, 1)) & ~curves.infinite).tolist()
        edges = [e for e in self._survey.edges if e.facts.number >= 0 and usable[e.facts.number]]
        if not edges:
            return 0.0
        points = samples[..., [placed.facts.number for placed in edges]]
        placements = Placements([placed.edge.location for placed in edges])
        points = placements.place(np.arange(len(edges)), points[None])[0].reshape(3, -1)
        return math.hypot(*(points.max(axis=1) - points.min(axis=1)))

    def _read_contacts(self, progress: Callable[[float], None]) -> None:
        probes = self._survey.probes
        found = probes.measure(progress)
        points = probes.points(np.arange(len(probes)), found.parameter).T.tolist()
        distances: list[Any] = np.where(np.isfinite(found.distance), found.distance, None).tolist()  # type: ignore[call-overload]
        parameters, complete = found.parameter.tolist(), found.complete.tolist()
        traces = probes.traces
        self.uv, jet = traces.ends()
        self.speeds = np.linalg.norm(jet[1:], axis=1)
        ends = jet[0].T.tolist()
        for contacts in self._survey.contacts.values():
            for contact in contacts:
                probe, trace = contact.probe, contact.trace
                if probe < 0:
                    contact.distance, contact.complete = None, True
                else:
                    contact.distance, contact.complete = distances[probe], complete[probe]
                    contact.parameter, contact.point = parameters[probe], points[probe]
                if contact.spare_probe >= 0:
                    contact.spare = distances[contact.spare_probe]
                if contact.stored is None:
                    contact.gaps = []
                else:
                    record = contact.facts.record
                    contact.gaps = self._gaps(record, contact.stored, ends[trace], traces, trace)

    def _gaps(
        self, record: EdgeRecord, item: Representation, ends: Any, tracks: Tracks, number: int
    ) -> list[Gap]:
        gaps: list[Gap] = []
        for vertex in record.children:
            point, orientation = vertex_point(vertex), vertex.orientation
            gap = None
            if orientation is FORWARD or orientation is REVERSED:
                parameter = item.last if orientation else item.first
                distance = math.dist(point, ends[orientation])
                if distance < math.inf and not is_infinite(parameter):
                    gap = distance, parameter
            if vertex.record.representations:  # type: ignore[attr-defined]
                for parameter in _stored_parameters(vertex, item):
                    self._stored.append((gaps, len(gaps), point, parameter, tracks, number))
            gaps.append(gap)
        return gaps

    def _read_stored_parameters(self) -> None:
        """A vertex may store its own parameter on a curve, and an inner vertex must."""
        for tracks in (self._survey.probes.curves, self._survey.probes.traces):
            rows = [row for row in self._stored if row[4] is tracks]
            if rows:
                at = np.array([row[3] for row in rows])
                points = tracks.points(np.array([row[5] for row in rows]), at).T.tolist()
                for (gaps, place, point, parameter, _, _), there in zip(rows, points, strict=True):
                    distance = math.dist(point, there)
                    if (gaps[place] or (-1.0,))[0] < distance < math.inf:
                        gaps[place] = distance, parameter


def vertex_point(vertex: Any) -> Vector:
    """In the frame of the record that holds the vertex."""
    location = vertex.location
    point = vertex.record.point
    return location.transform.move_point(point) if location.factors else point


def _stored_parameters(vertex: Any, item: Representation) -> list[float]:
    return [
        stored.parameter
        for stored in vertex.record.representations
        if not isinstance(stored, PointOnSurface)
        and stored[1] is item[0]
        and getattr(stored, "surface", None) is getattr(item, "surface", None)
        and stored.location == item.location.relative_to(vertex.location)
    ]
