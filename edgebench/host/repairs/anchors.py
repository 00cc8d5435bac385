"""Finding an edge, face or vertex again in a later version of its shape."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from itertools import product
from typing import Any, NamedTuple

import FreeCAD
import Part

import kernel

HAS_ELEMENT_MAPS = hasattr(Part.Shape, "ElementMapSize")
"""FreeCAD has them from 1.0 on."""

_SHARES = (0.43, 0.17, 0.71, 0.05, 0.93, 0.29, 0.57, 0.83)
"""Of a parameter range. Not halves or quarters, where a moved seam is likely to split it."""
_REACH = 1e-3
"""As a share of the shape's size: the default bound on how far a repair moves anything."""
_LISTS = {"Edge": "Edges", "Face": "Faces", "Vertex": "Vertexes"}


def kind_of(name: str) -> str:
    """Such as "Edge" for "Edge12"."""
    return name.rstrip("0123456789")


class Anchor(NamedTuple):
    """What is remembered of an element of a `Part.Shape`."""

    name: str
    mapped: str
    """Its name in the element map, which FreeCAD has from 1.0 on; or empty."""
    total: int
    """Of the shape's elements of its kind."""
    point: Sequence[float]
    """On it, in the shape's own coordinates."""

    @classmethod
    def of(cls, shape: Any, name: str) -> Anchor | None:
        """None if the shape has no such element."""
        kind = kind_of(name)
        if kind not in _LISTS or kind == name or shape.isNull():
            return None
        count = shape.countElement(kind)
        if not 0 < int(name[len(kind) :]) <= count:
            return None
        mapped = shape.getElementMappedName(name) if HAS_ELEMENT_MAPS else ""
        point = shape.Placement.inverse().multVec(_point_on(shape.getElement(name)))
        return cls(name, mapped or "", count, tuple(point))

    def after_a_change(self, shape: Any) -> str | None:
        """The element of `shape` that this one has become, also if the dimensions have changed."""
        if self.mapped and HAS_ELEMENT_MAPS and shape.ElementMapSize:
            if name := shape.getElementIndexedName(f";{self.mapped}"):
                return str(name)
            if name := Places(shape).find(self):
                return name
        same_count = shape.countElement(kind_of(self.name)) == self.total
        return self.name if same_count else Places(shape).find(self)


class Places:
    """Finds the elements of a `Part.Shape` by where they lie."""

    def __init__(self, shape: Any) -> None:
        self._shape = shape
        self._reach = 0.0 if shape.isNull() else _REACH * shape.BoundBox.DiagonalLength
        self._boxes: dict[str, list[tuple[str, Any, Any]]] = {}

    def _boxed(self, kind: str) -> list[tuple[str, Any, Any]]:
        if kind not in self._boxes:
            found = self._boxes[kind] = []
            for number, element in enumerate(getattr(self._shape, _LISTS[kind]), 1):
                box = element.BoundBox
                box.enlarge(10 * self._reach)  # The box of a meshed element is that of its facets.
                found.append((f"{kind}{number}", element, box))
        return self._boxes[kind]

    def find(self, anchor: Anchor) -> str | None:
        """The name of the element that lies where the anchor's lay."""
        point = self._shape.Placement.multVec(FreeCAD.Vector(*anchor.point))
        vertex = Part.Vertex(point)
        found = [
            (max(_distance(element, vertex), kernel.CONFUSION), name != anchor.name, name)
            for name, element, box in self._boxed(kind_of(anchor.name))
            if box.isInside(point)
        ]
        return min(found)[2] if found and min(found)[0] <= self._reach else None


def _point_on(element: Any) -> Any:
    if element.ShapeType == "Edge" and not element.Degenerated:
        first, last = element.ParameterRange
        return element.valueAt(first + _SHARES[0] * (last - first))
    if element.ShapeType == "Face":
        u0, u1, v0, v1 = element.ParameterRange
        grid = [(u0 + s * (u1 - u0), v0 + t * (v1 - v0)) for s, t in product(_SHARES, repeat=2)]
        inside = next((uv for uv in grid if element.isPartOfDomain(*uv)), None)
        if inside or not element.Vertexes:
            return element.valueAt(*(inside or grid[0]))
    return element.Vertexes[0].Point


def _distance(element: Any, vertex: Any) -> float:
    try:
        return float(element.distToShape(vertex)[0])
    except (RuntimeError, Part.OCCError):  # a degenerated edge, or a broken face
        return float((_point_on(element) - vertex.Point).Length)


def anchors_text(shape: Any, names: Iterable[str]) -> list[str]:
    """For a list of strings in a document."""
    anchors = (Anchor.of(shape, name) for name in dict.fromkeys(names))
    return [json.dumps(anchor) for anchor in anchors if anchor]


def followed(names: Iterable[str], stored: Iterable[str], shape: Any) -> list[str | None]:
    """The present names of chosen elements; None for a lost one.

    `stored` is from `anchors_text`. A name that it does not know was just chosen, and stays.
    """
    anchors = {anchor.name: anchor for anchor in (Anchor(*json.loads(text)) for text in stored)}
    return [anchors[name].after_a_change(shape) if name in anchors else name for name in names]
