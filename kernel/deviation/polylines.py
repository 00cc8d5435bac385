"""Edges as points, for drawing (`GCPnts_TangentialDeflection`)."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..arrays import Floats, Indices, ragged_range
from ..errors import LimitError, require
from ..geometry.evaluation.pieces import Pieces, split
from ..topology import Edge
from ..topology.records import EdgeRecord
from ..topology.representations import PolygonRepresentation
from ..topology.shape import require_shape
from .edge_curves import EdgeCurves, Placements, Representation

TURN_PER_CHORD = 0.1
"""Radians: a full circle gets 63 chords, and looks round."""

MOST_CHORDS = 256
"""The most chords for one polynomial piece."""


def polylines(edges: Iterable[Edge]) -> list[Floats]:
    """For each edge, points of shape (n, 3) along it, in world coordinates.

    A degenerated edge gives its one point, and an edge with no geometry none.
    """
    listed = [require_shape(edge, Edge) for edge in require(edges, Iterable, "edges")]
    lines = _in_own_frames(list(dict.fromkeys(edge.record for edge in listed)))
    if not listed:
        return []
    counts = np.array([len(lines[edge.record]) for edge in listed])
    points = np.concatenate([lines[edge.record] for edge in listed]).T[None, :, None]
    owners = np.repeat(np.arange(len(listed)), counts)
    points = Placements([edge.location for edge in listed]).place(owners, points)[0, :, 0]
    return np.split(np.ascontiguousarray(points.T), counts.cumsum()[:-1])


def _in_own_frames(records: list[EdgeRecord]) -> dict[EdgeRecord, Floats]:
    lines: dict[EdgeRecord, Floats] = {}
    curved: dict[EdgeRecord, Representation] = {}
    for record in records:
        reference = record.find_reference()
        if reference and not (record.degenerated and record.children):
            curved[record] = reference
        else:
            lines[record] = _without_curve(record)
    if curved:
        with np.errstate(all="ignore"):
            lines.update(zip(curved, _sampled(EdgeCurves(list(curved.values()))), strict=True))
    return lines


def _without_curve(record: EdgeRecord) -> Floats:
    for item in record.representations:
        if isinstance(item, PolygonRepresentation) and not record.degenerated:
            return item.location.transform.apply(item.polygon.data.points)
    ends = record.children[:1] if record.degenerated else record.children
    return np.array([vertex.vertices[0].point for vertex in ends]).reshape(-1, 3)


def _sampled(curves: EdgeCurves) -> list[Floats]:
    index = np.arange(len(curves))
    try:
        pieces = split(curves.low, curves.high, curves.cuts(index, curves.low, curves.high))
    except LimitError:
        pieces = Pieces(index, curves.low, curves.high)
    chords = _chord_counts(curves, pieces)
    closing = np.diff(pieces.owner, append=-1) != 0
    which, step = ragged_range(np.zeros_like(chords), chords + closing)
    t = pieces.start[which] + step / chords[which] * (pieces.end - pieces.start)[which]
    points = curves.points(pieces.owner[which], t).T
    finite = np.isfinite(points).all(axis=1)
    counts = np.bincount(pieces.owner[which][finite], minlength=len(index))
    return np.split(points[finite], counts.cumsum()[:-1])


def _chord_counts(curves: EdgeCurves, pieces: Pieces) -> Indices:
    tangents = curves.evaluate(pieces.owner, pieces.at(np.linspace(0, 1, 9)), 1)[1]
    tangents /= np.linalg.norm(tangents, axis=0)
    turns = np.arccos(np.clip((tangents[:, 1:] * tangents[:, :-1]).sum(axis=0), -1, 1))
    needed = np.ceil(8 * np.nan_to_num(turns).max(axis=0) / TURN_PER_CHORD)
    return np.clip(needed, 1, MOST_CHORDS).astype(np.intp)
