"""What the dialog holds before anything is typed: always an edge that can be seen."""

from __future__ import annotations

from typing import Any

import FreeCAD
import numpy as np

import kernel

from ...host.edge_input.elements import Link, linked_element, snapped_point
from ...host.edge_input.kinds import FIELDS, KINDS
from ...host.selection import Target

SIZE = 10.0
"""In mm."""

_ZIGZAG = [(-1, 0), (-0.5, 1), (0, -1), (0.5, 1), (1, 0)]
_PLACES: dict[str, Any] = {
    "start": (-1, 0),
    "middle": (0, 0.5),
    "end": (1, 0),
    "point": (0, 0),
    "center": (0, 0),
    "apex": (0, 0),
    "poles": _ZIGZAG,
    "points": _ZIGZAG,
}
_SIZES = {"radius": 1.0, "major_radius": 1.0, "minor_radius": 0.5, "focal_length": 0.25}


def starting_values(kind: str, on_face: bool, face: Link | None) -> dict[str, Any]:
    """A curve round the origin; on a face, one in the middle of its u and v."""
    middle, size = np.zeros(2), SIZE
    if bounds := face_bounds(face):
        middle, size = np.mean(bounds, axis=1), float(f"{np.ptp(bounds, axis=1).min() / 4:.2g}")
        middle = np.round(middle / size, 1) * size
    values = {name: field.default for name, field in FIELDS.items()}
    for name in KINDS[kind].fields:
        if name in _PLACES:
            places = np.round(middle + size * np.array(_PLACES[name]), 12)
            values[name] = (places if on_face else places @ np.eye(2, 3)).tolist()
        elif name in _SIZES:
            values[name] = size * _SIZES[name]
    if kind in ("line", "parabola", "hyperbola"):
        reach = 1.0 if kind == "hyperbola" else size
        values |= {"direction": (1.0, 0.0, 0.0), "first": -reach, "last": reach}
    return values | {"face": face}


def face_bounds(face: Link | None) -> tuple[tuple[float, float], ...] | None:
    """The face's ranges of u and v. None unless there is such a face, and they are finite."""
    try:
        bounds = face and linked_element(*face, "Face").uv_bounds
    except kernel.KernelError:
        return None
    return bounds if bounds and 0 < np.ptp(bounds, axis=1).prod() < kernel.INFINITE else None


def curve_kind(edge: Link | None) -> str:
    """Such as "circle"; empty unless there is such an edge, and it has a curve."""
    try:
        curve = edge and linked_element(*edge, "Edge").curve
    except kernel.KernelError:
        return ""
    return curve.untrimmed.kind if curve else ""


def from_selection(targets: list[Target], frame: Any) -> tuple[str, dict[str, Any]]:
    """The kind and the fields that suit what is selected: an edge, a face, or some vertices.

    Points are given in the coordinates of `frame`, a `FreeCAD.Placement`.
    """
    links = [(t.root_object, t.path + name) for t in targets for name in t.elements]
    words = [name.rstrip("0123456789") for t in targets for name in t.elements]
    if words == ["Edge"]:
        return "edge", {"edge": links[0]}
    if words == ["Face"]:
        return "line", {"face": links[0]}
    if set(words) != {"Vertex"}:
        return "points", {}
    places = (FreeCAD.Vector(*snapped_point(link, ())) for link in links)
    points = [tuple(frame.inverse().multVec(place)) for place in places]
    if len(points) > 3:
        return "through", {"points": points}
    if len(points) == 3:
        return "arc", dict(zip(("start", "middle", "end"), points, strict=True))
    return "points", dict(zip(("start", "end"), points, strict=False))
