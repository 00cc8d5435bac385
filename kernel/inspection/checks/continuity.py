"""Splines that are only C0, as FreeCAD's deep check lists them (`BOPAlgo_ArgumentAnalyzer`)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from ...geometry.derived_curves import OffsetCurve
from ...geometry.derived_surfaces import OffsetSurface
from ..findings import Finding
from ..readings import Readings
from ..rules import NOTE, rule
from ..survey import Survey
from ..thresholds import Thresholds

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


def check_continuity(survey: Survey, _: Readings, thresholds: Thresholds) -> Iterator[Finding]:
    """An edge that has a kink is reported for that alone."""
    rough = {
        facts
        for facts in survey.facts.values()
        if facts.curve
        and facts.curve.curve.piecewise
        and not facts.record.degenerated
        and _smoothness(facts.curve.curve) < 1
        and not (facts.kink and math.degrees(facts.kink[0]) > thresholds.kink_angle)
    }
    for number, placed in enumerate(survey.edges if rough else (), 1):
        if placed.facts in rough:
            yield Finding(C0_EDGE, f"Edge{number}")
    for position, face in enumerate(survey.table.coedges.faces):
        if face.surface and face.surface.piecewise and _smoothness(face.surface) < 1:
            for number in survey.table.copies[position]:
                yield Finding(C0_FACE, None, face=f"Face{number + 1}")


def _smoothness(geometry: Any) -> float:
    """How many derivatives the knots promise, over the whole of the spline, used or not."""
    if hasattr(geometry, "basis"):
        return _smoothness(geometry.basis) - isinstance(geometry, OffsetCurve | OffsetSurface)
    if hasattr(geometry, "knot_vector"):
        vectors = (geometry.knot_vector,)
    else:
        vectors = getattr(geometry, "knot_vectors", ())
    orders = [
        knots.degree - max(inner) for knots in vectors if (inner := knots.multiplicities[1:-1])
    ]
    return min(orders, default=math.inf)
