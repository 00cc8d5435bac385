"""Splines that are only C0, as FreeCAD's deep check lists them (`BOPAlgo_ArgumentAnalyzer`)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from ....geometry.curves.derived import OffsetCurve
from ....geometry.surfaces.derived import OffsetSurface
from ...findings import Finding
from ...indexed_model import IndexedModel
from ...measurements import Measurements
from ...rules import NOTE, rule
from ...thresholds import Thresholds

_ADVICE = (
    "It often does no harm. If a fillet, offset or boolean fails here, make it again from one "
    "smooth spline, or from separate edges."
)
C0_EDGE = rule(
    "c0-edge",
    NOTE,
    "Edge's spline is only C0",
    "{edge} is a spline whose pieces need not join smoothly. Check Geometry's boolean operation "
    "check lists it as GeomAbs_C0.",
    _ADVICE,
)
C0_FACE = rule(
    "c0-face",
    NOTE,
    "Face's spline is only C0",
    "{face} is a spline whose patches need not join smoothly. Check Geometry's boolean operation "
    "check lists it as GeomAbs_C0.",
    _ADVICE,
    subject="face",
)


def check_continuity(
    model: IndexedModel, _: Measurements, thresholds: Thresholds
) -> Iterator[Finding]:
    """An edge that has a kink is reported for that alone."""
    rough = {
        edge_data
        for edge_data in model.edge_data.values()
        if edge_data.curve
        and edge_data.curve.curve.piecewise
        and not edge_data.record.degenerated
        and _smoothness(edge_data.curve.curve) < 1
        and not (edge_data.kink and math.degrees(edge_data.kink[0]) > thresholds.kink_angle)
    }
    for number, placed in enumerate(model.edges if rough else (), 1):
        if placed.edge_data in rough:
            yield Finding(C0_EDGE, f"Edge{number}")
    for position, face in enumerate(model.table.coedges.faces):
        if face.surface and face.surface.piecewise and _smoothness(face.surface) < 1:
            for number in model.table.copies[position]:
                yield Finding(C0_FACE, None, face=f"Face{number + 1}")


def _smoothness(geometry: Any) -> float:
    """How many derivatives the knots promise, over the whole of the spline, used or not."""
    if hasattr(geometry, "basis"):
        return _smoothness(geometry.basis) - isinstance(geometry, OffsetCurve | OffsetSurface)
    if hasattr(geometry, "knot_vector"):
        vectors: Any = (geometry.knot_vector,)
    else:
        vectors = getattr(geometry, "knot_vectors", ())
    orders = [
        knots.degree - max(inner) for knots in vectors if (inner := knots.multiplicities[1:-1])
    ]
    return min(orders, default=math.inf)
