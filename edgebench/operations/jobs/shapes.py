"""Shapes in and out of the worker, scratch documents, and the jobs that any operation needs."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from typing import Any

import FreeCAD
import Part

SAME_PLACE = 1e-4
"""An edge within this many mm of another lies on it. Blends leave tolerances of this size."""


def read(brep: bytes) -> Any:
    """A fresh `Part.Shape` from text BREP. OCCT may damage what it is given."""
    shape = Part.Shape()
    shape.importBrepFromString(brep.decode(), False)  # The False turns off the progress bar.
    return shape


def described(shape: Any) -> dict[str, Any]:
    """The shape's "brep", whether OCCT calls it "valid", its "volume" and its count of "solids"."""
    brep = shape.exportBrepToString().encode()
    return {"brep": brep, **_measured(shape)}


def _measured(shape: Any) -> dict[str, Any]:
    solids = shape.Solids
    try:
        valid, volume = shape.isValid(), Part.makeCompound(solids).Volume if solids else 0.0
    except (RuntimeError, Part.OCCError):
        valid, volume = False, float("nan")
    return {"valid": valid, "volume": volume, "solids": len(solids)}


@contextlib.contextmanager
def scratch_document() -> Iterator[Any]:
    """A document that is closed afterwards. Real features in it do just what the user's do."""
    document = FreeCAD.newDocument("Trial")
    try:
        yield document
    finally:
        FreeCAD.closeDocument(document.Name)


def stored(document: Any, brep: bytes) -> Any:
    """A new object of `document` that holds a fresh copy of a shape."""
    holder = document.addObject("Part::Feature", "Input")
    holder.Shape = read(brep)
    return holder


def recomputed(feature: Any, settings: dict[str, Any]) -> dict[str, Any]:
    """Its result with these properties, `described`; or its "error" in FreeCAD's words."""
    for name, value in settings.items():
        setattr(feature, name, value)
    feature.Document.recompute()
    if not feature.isValid():
        return {"error": feature.getStatusString()}
    if feature.Shape.isNull():
        return {"error": "The result is empty"}
    return described(feature.Shape)


def measure(brep: bytes) -> dict[str, Any]:
    """A job: as `described`, without the "brep"."""
    return _measured(read(brep))


def version() -> str:
    """A job: FreeCAD's version, such as "1.1.3"."""
    return ".".join(part for part in FreeCAD.Version()[:3] if part.isdigit())


def find_edges(brep: bytes, edges: list[str], other: bytes) -> dict[str, list[str]]:
    """A job: for each of `edges`, those of the shape `other` that run along it."""
    shape, candidates = read(brep), read(other).Edges
    boxes = [candidate.BoundBox for candidate in candidates]
    found = {}
    for name in edges:
        edge = shape.getElement(name)
        box = edge.BoundBox
        box.enlarge(SAME_PLACE)
        found[name] = [
            f"Edge{number + 1}"
            for number, candidate in enumerate(candidates)
            if box.intersect(boxes[number])
            and not candidate.Degenerated
            and (_lies_on(candidate, edge) or _lies_on(edge, candidate))
        ]
    return found


def _lies_on(edge: Any, other: Any) -> bool:
    first, last = edge.ParameterRange
    points = (edge.valueAt(first + share * (last - first)) for share in (0.5, 0.4, 0.6))
    return all(Part.Vertex(point).distToShape(other)[0] < SAME_PLACE for point in points)
