"""Splines that are only C0, as FreeCAD's deep check lists them (`BOPAlgo_ArgumentAnalyzer`)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import compress
from typing import Any

import numpy as np

from ....geometry.curves.derived import OffsetCurve
from ....geometry.surfaces.derived import OffsetSurface
from ...findings import FindingColumns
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
    model: IndexedModel, measurements: Measurements, thresholds: Thresholds
) -> Iterator[FindingColumns]:
    """An edge that has a kink is reported for that alone."""
    table, source = model.table, measurements.curves.source
    rough = model.has_curve & ~model.degenerated & ~model.kinked(thresholds.kink_angle)
    rough[rough] = source.piecewise[model.number[rough]]  # type: ignore[union-attr]
    curves: Any = compress(model.references, rough.tolist())
    rough[rough] = [_smoothness(item.curve) < 1 for item in curves]
    if np.count_nonzero(rough):
        yield FindingColumns(C0_EDGE, rough[model.record].nonzero()[0])
    rough = measurements.surfaces.piecewise.copy()
    rough[rough] = [
        _smoothness(f.surface) < 1 for f in compress(table.coedges.faces, rough.tolist())
    ]
    if np.count_nonzero(rough):
        faces = rough[table.face_position].nonzero()[0]
        yield FindingColumns(
            C0_FACE, None, face=faces[table.face_position[faces].argsort(kind="stable")]
        )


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
