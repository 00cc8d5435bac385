"""Edges and faces that are too small for their part (`ShapeAnalysis_CheckSmallFace`)."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ....arrays import Floats
from ....deviation.edge_curves import Placements
from ....errors import KernelError
from ....geometry.evaluation.leibniz import cross
from ....topology.kinds import REVERSED
from ....topology.shape import Shape
from ...findings import Finding
from ...indexed_model import IndexedModel
from ...measurements import Measurements
from ...rules import ERROR, WARNING, rule
from ...thresholds import Thresholds
from ..borders import check_borders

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

ROUGHNESS = 1.5
"""A face is measured if its estimated width is below this many times the limit."""


def check_details(
    model: IndexedModel, measurements: Measurements, thresholds: Thresholds
) -> Iterator[Finding]:
    limit = min(thresholds.detail_length, thresholds.detail_share * measurements.size)
    if not limit:
        return
    for number, placed in enumerate(model.edges, 1):
        length = (placed.edge_data.length or 0.0) * placed.edge.location.scale
        if thresholds.tiny_length <= length < limit and not placed.edge_data.record.degenerated:
            point = placed.in_world(
                tuple(measurements.samples[:, 2, placed.edge_data.number].tolist())
            )
            yield Finding(SHORT_EDGE, f"Edge{number}", length, measurements.size, point=point)
    if not model.rows or not measurements.samples.size:
        return
    table = model.table
    widths, perimeters = _estimated_widths(model, measurements)
    narrow = np.flatnonzero(widths < ROUGHNESS * limit).tolist()
    # A face with a faulty border has no true area: the halves of a bow tie cancel.
    faults = check_borders(model, measurements, thresholds) if narrow else ()
    broken = {fault.face for fault in faults if fault.severity is ERROR}
    for position in narrow:
        if f"Face{table.copies[position][0] + 1}" in broken:
            continue
        width = 2 * _area(model, position) / float(perimeters[position])
        for number in table.copies[position]:
            scale = table.faces[number].location.scale
            if width * scale < limit:
                edge = max(
                    table.face_edges[number], key=lambda n: model.edges[n].edge_data.length or 0
                )
                placed, face = model.edges[edge], f"Face{number + 1}"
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
    coedges, rows = model.table.coedges, model.rows
    count, index = len(coedges.faces), np.arange(len(rows))
    numbers = np.array([row.edge_data.number for row in rows])
    lengths = np.array([row.edge_data.length for row in rows], dtype=float)
    placements = Placements([row.location for row in rows])
    points = placements.place(index, measurements.samples[None, ..., numbers])[0]
    points = points - points[:, :1, np.array(coedges.face_starts)[coedges.face]]
    fine = cross(points[:, :-1], points[:, 1:]).sum(axis=1)
    coarse = cross(points[:, :-2:2], points[:, 2::2]).sum(axis=1)
    signs = np.where(coedges.orientation == REVERSED, -1.0, 1.0) * coedges.bounding
    spans = (fine + (fine - coarse) / 3) * signs
    shadows = np.linalg.norm([np.bincount(coedges.face, span, count) for span in spans], axis=0)
    seams = coedges.twin >= 0
    perimeters = np.bincount(coedges.face, lengths * (coedges.bounding & ~seams), count)
    across = np.bincount(coedges.face, lengths * (coedges.bounding & seams), count) / 2
    return np.maximum(shadows / perimeters, across), perimeters.astype(float)


def _area(model: IndexedModel, position: int) -> float:
    """NaN for a face that is too broken to have one; other checks say why."""
    from ....measure.mass.properties import (
        surface_properties,  # Few shapes need it, and it loads slowly.
    )

    face = model.faces[model.table.copies[position][0]]
    try:
        return abs(surface_properties(Shape.of(face.record)).mass)
    except KernelError:
        return np.nan
