"""Takes a survey's measurements in batches, and hands each to its edge or contact."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..arrays import Floats
from ..deviation.lengths import measure_courses
from ..deviation.tracks import Placements
from ..precision import EPSILON
from .borders import Borders
from .survey import Survey
from .vertex_gaps import Course, VertexGaps, vertex_point

ROUNDING = 64 * EPSILON
"""The share of a coordinate that 15 digits in a file and the arithmetic here may lose."""

SAMPLES = np.linspace(0, 1, 5)[:, None]
"""Where each edge is sampled for the size of the part."""


class Readings:
    """`uv` and `speeds`, of shape (2, 2, traces): u and v, and |Su| and |Sv|, at each end.

    `peaks`, of shape (probes, 3), has the point of the curve at which each gap is largest.
    `samples`, of shape (3, 5, curves), has evenly spaced points of each edge's record.
    """

    def __init__(self, survey: Survey, progress: Callable[[float], None]) -> None:
        self._survey = survey
        with np.errstate(all="ignore"):
            curves, traces = self._read_curves(), self._read_contacts(progress)
            gaps = VertexGaps(list(survey.facts), curves, traces)
            numbers = np.array([contact.facts.number for contact in survey.rows], dtype=np.intp)
            self.borders = Borders(survey.table.coedges, survey.probes.curves, numbers)
        for facts in survey.facts.values():
            facts.vertex_gaps = gaps
        del survey.probes  # Their arrays are a fifth of a large model's memory.

    def _read_curves(self) -> Course:
        survey, curves = self._survey, self._survey.probes.curves
        courses = measure_courses(curves)
        at = curves.low + SAMPLES * (curves.high - curves.low)
        points = curves.points(np.arange(len(curves)), np.vstack([at, courses.kink_parameter]))
        self.samples = samples = points[:, :-1]
        self.size = self._size(samples)
        rounding = (ROUNDING * np.nan_to_num(np.abs(samples).max(axis=(0, 1)))).tolist()
        lengths, kinks = _or_none(courses.length), courses.kink.tolist()
        for facts in survey.facts.values():
            number, record = facts.number, facts.record
            if number >= 0:
                facts.rounding, facts.length = rounding[number], lengths[number]
                if kinks[number]:
                    parameter = float(courses.kink_parameter[number])
                    facts.kink = kinks[number], parameter, tuple(points[:, -1, number].tolist())
            if record.degenerated and not facts.curve:
                facts.length, facts.kink = 0.0, None
                if facts.reference and record.children:
                    away = samples[..., number].T - vertex_point(record.children[0])
                    facts.reach = float(np.nan_to_num(np.linalg.norm(away, axis=1)).max())
        ends = np.where(curves.first > curves.last, samples[:, [-1, 0]], samples[:, [0, -1]])
        owners: list[Any] = [facts for facts in survey.facts.values() if facts.curve]
        return Course(
            curves,
            ends,
            [facts.number for facts in owners],
            [facts.curve for facts in owners],
            [facts.position for facts in owners],
        )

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

    def _read_contacts(self, progress: Callable[[float], None]) -> Course:
        probes = self._survey.probes
        found = probes.measure(progress)
        self.peaks = probes.points(np.arange(len(probes)), found.parameter).T.copy()
        distances = _or_none(found.distance)
        parameters, complete = found.parameter.tolist(), found.complete.tolist()
        self.uv, jet = probes.traces.ends()
        self.speeds = np.linalg.norm(jet[1:], axis=1)
        traced: list[Any] = []
        for contacts in self._survey.contacts.values():
            for contact in contacts:
                probe = contact.probe
                if probe < 0:
                    contact.distance, contact.complete = None, True
                else:
                    contact.distance, contact.complete = distances[probe], complete[probe]
                    contact.parameter = parameters[probe]
                if contact.spare_probe >= 0:
                    contact.spare = distances[contact.spare_probe]
                if contact.trace >= 0:
                    traced.append(contact)
        return Course(
            probes.traces,
            jet[0].copy(),
            [contact.trace for contact in traced],
            [contact.stored for contact in traced],
            [contact.facts.position for contact in traced],
        )


def _or_none(numbers: Floats) -> list[float | None]:
    return np.where(np.isfinite(numbers), numbers, None).tolist()  # type: ignore[call-overload]
