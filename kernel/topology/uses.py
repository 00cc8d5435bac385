"""The edges of a face's record, as the record itself sees them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .kinds import REVERSED, ShapeType
from .records import FaceRecord
from .representations import PcurveRepresentation

if TYPE_CHECKING:
    from .shapes import Edge


def edge_uses(face: FaceRecord) -> list[Edge]:
    """Every use of an edge in the forward, unplaced face. A seam comes twice."""
    uses: list[Any] = []
    for child in face.children:
        uses += child.children if child.type is ShapeType.WIRE else (child,)
    return [use for use in uses if use.type is ShapeType.EDGE]


def pcurve_of_use(use: Edge, face: FaceRecord) -> PcurveRepresentation | None:
    """The stored pcurve of one of `edge_uses(face)`; on a seam, with that of its side in front."""
    stored = use.record.find_pcurve(face.surface, face.location.relative_to(use.location))
    if stored and stored.reversed_pcurve and use.orientation is REVERSED:
        return stored._replace(pcurve=stored.reversed_pcurve, reversed_pcurve=stored.pcurve)
    return stored
