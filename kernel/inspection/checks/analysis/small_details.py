"""Edges and faces that are too small for their part (`ShapeAnalysis_CheckSmallFace`)."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ....arrays import Floats, Indices
from ....bulk import chunks, in_passes, slices
from ....geometry.evaluation.batch import CHUNK_POINTS
from ....geometry.evaluation.leibniz import cross
from ....topology.kinds import REVERSED
from ....topology.records import FaceRecord
from ...findings import Finding, FindingColumns, Found
from ...indexed_model import IndexedModel
from ...measurements import Measurements
from ...rules import WARNING, rule
from ...thresholds import Thresholds
from ..borders import border_errors

_ADVICE = (
    "Fillets and booleans often fail beside it. Repair can remove it, if asked to tidy. Or look "
    "for two faces or sketch lines that nearly line up there, and make them line up exactly."
)
SHORT_EDGE = rule(
    "short-edge",
    WARNING,
    "Very short edge",
    "{edge} is only {value} long, in a part {limit} across.",
    _ADVICE,
    option="tiny-edges",
)
SLIVER = rule(
    "sliver-face",
    WARNING,
    "Sliver face",
    "{face} is a sliver, only about {value} wide, in a part {limit} across.",
    _ADVICE,
    subject="face",
    option="slivers",
)

FACES_AT_A_TIME = 1024

ROUGHNESS = 1.5
"""A face is measured if its estimated width is below this many times the limit."""


def check_details(
    model: IndexedModel, measurements: Measurements, thresholds: Thresholds
) -> Iterator[Found]:
    limit = min(thresholds.detail_length, thresholds.detail_share * measurements.size)
    if not limit:
        return
    lengths = model.lengths[model.record] * model.scale
    short = (thresholds.tiny_length <= lengths) & (lengths < limit)
    if len(some := (short & ~model.degenerated[model.record]).nonzero()[0]):
        middles = model.in_world(some, measurements.samples[:, 2, model.number[model.record[some]]])
        yield FindingColumns(SHORT_EDGE, some, lengths[some], measurements.size, point=middles)
    if not len(model.table.coedges) or not measurements.samples.size:
        return
    table = model.table
    widths, perimeters = _estimated_widths(model, measurements)
    narrow = (widths < ROUGHNESS * limit).nonzero()[0].tolist()
    if not narrow:
        return
    # A face with a faulty border has no true area: the halves of a bow tie cancel.
    broken = {error.face for error in border_errors(model, measurements)}
    narrow = [
        position for position in narrow if f"Face{table.copies[position][0] + 1}" not in broken
    ]
    areas = _areas([table.coedges.faces[position] for position in narrow])
    for position, width in zip(narrow, (2 * areas / perimeters[narrow]).tolist(), strict=True):
        for number in table.copies[position]:
            scale = table.face_columns.shape(number).location.scale
            if width * scale < limit:
                edge = max(
                    table.face_edges[number], key=lambda n: model.edge(n).edge_data.length or 0
                )
                placed, face = model.edge(edge), f"Face{number + 1}"
                point = placed.in_world(
                    tuple(measurements.samples[:, 2, placed.edge_data.number].tolist())
                )
                yield Finding(
                    SLIVER, f"Edge{edge + 1}", width * scale, measurements.size, face, point=point
                )


def _estimated_widths(model: IndexedModel, measurements: Measurements) -> tuple[Floats, Floats]:
    """For each face's record: twice the area within its border over its perimeter, and that.

    The area is that of a shadow, so it is never much too large. A face that closes on itself casts
    none, and is taken to be as wide as its seam is long.
    """
    coedges, samples = model.table.coedges, measurements.samples
    count, records = len(coedges.faces), coedges.columns.record
    numbers, lengths = model.number[records], model.lengths[records]
    placements = coedges.locations.placements(coedges.columns.location)
    origins = placements.move(samples[:, 0].take(numbers, axis=1))
    heads, spans = np.array(coedges.face_starts)[coedges.face], np.empty((3, len(coedges)))
    for some in slices(len(coedges), CHUNK_POINTS // 4):
        points = placements.place(some, samples.take(numbers[some], axis=2)[None])[0]
        points -= origins[:, None, heads[some]]
        fine = cross(points[:, :-1], points[:, 1:]).sum(axis=1)
        coarse = cross(points[:, :-2:2], points[:, 2::2]).sum(axis=1)
        spans[:, some] = fine + (fine - coarse) / 3
    spans *= np.where(coedges.orientation == REVERSED, -1.0, 1.0) * coedges.bounding
    shadows = np.linalg.norm([np.bincount(coedges.face, span, count) for span in spans], axis=0)
    seams = coedges.twin >= 0
    perimeters = np.bincount(coedges.face, lengths * (coedges.bounding & ~seams), count)
    across = np.bincount(coedges.face, lengths * (coedges.bounding & seams), count) / 2
    return np.maximum(shadows / perimeters, across), perimeters.astype(float)


def _areas(faces: list[FaceRecord]) -> Floats:
    """NaN for a face that is too broken to have one; other checks say why."""
    # Few shapes need these, and they load slowly.
    from ....measure.mass.face_moments import surface_moments
    from ....topology.uv.outlines import Outlines

    def measure(some: Indices) -> Floats:
        outlines = Outlines([faces[position] for position in some.tolist()])
        unknown = outlines.unbounded | outlines.lacks_pcurve
        return np.where(unknown, np.nan, np.abs(surface_moments(outlines, False)[1][:, 0, 3, 3]))

    areas = np.full(len(faces), np.nan)
    for some, found in in_passes(measure, chunks(np.arange(len(faces)), FACES_AT_A_TIME)):
        areas[some] = found
    return areas * [face.location.scale**2 for face in faces]
