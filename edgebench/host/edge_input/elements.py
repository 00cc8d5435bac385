"""The edge, face or vertex that a link or a click names, as the kernel's, where it is drawn."""

from __future__ import annotations

import reprlib
from collections.abc import Sequence
from typing import Any

import FreeCAD
import Part

import kernel

from ..selection import Target, split_subname
from ..shapes import NoShapeError, shape_of, to_kernel

Link = tuple[Any, str]
"""A top object and the path to an element, such as (part, "Body.Pad.Edge3")."""


def as_link(given: Any) -> Link:
    """From an object, or from (object, subname) with the subname alone or in a list.

    It starts at the Part or Body that holds the object, so that it follows their placements.
    """
    obj, subname = given if isinstance(given, tuple | list) and len(given) == 2 else (given, "")
    if isinstance(subname, tuple | list) and len(subname) <= 1:
        subname = subname[0] if subname else ""
    if not isinstance(obj, FreeCAD.DocumentObject) or not isinstance(subname, str):
        raise NoShapeError(f"expected (object, 'Edge1') or the like, not {reprlib.repr(given)}")
    path, element = split_subname(subname)
    target = Target.of(obj, path)
    return target.root_object, target.path + (element or subname[len(path) :])


def link_within(link: Link, container: Any) -> Link | None:
    """The link as a member of that Body or Part holds it; None if it leads outside.

    It then starts at another member, and so gives the container's own coordinates.
    """
    if container is None:
        return link
    place = Target.of(container)
    if link[0] is not place.root_object or not link[1].startswith(place.path):
        return None
    name, dot, rest = link[1][len(place.path) :].partition(".")
    if dot:
        return container.getSubObject(f"{name}.", 1), rest
    tip = getattr(container, "Tip", None)
    return (tip, name) if tip else None


def linked_element(root: Any, subname: str, shape_type: str) -> Any:
    """The "Edge", "Face" or "Vertex" at a link. An object that has only one needs no name."""
    path, _ = split_subname(subname)
    shape, name = shape_of(root, path), subname.rpartition(".")[2]
    label = Target.of(root, path).label
    count = shape.countElement(shape_type)
    name = name or (f"{shape_type}1" if count == 1 else "")
    number = name.removeprefix(shape_type)
    if not (name.startswith(shape_type) and number.isdecimal() and 1 <= int(number) <= count):
        have = f"{shape_type}1 to {shape_type}{count}" if count else "none"
        wanted = f"no {shape_type.lower()} {name!r}" if name else f"no single {shape_type.lower()}"
        raise NoShapeError(f"{label} has {wanted}; it has {have}")
    return to_kernel(Part.cast_to_shape(shape.getElement(name)))


def snapped_point(link: Link, near: Sequence[float]) -> tuple[float, ...]:
    """The exact point of a vertex, edge or face that is nearest to a click on its drawing."""
    shape_type = split_subname(link[1])[1].rstrip("0123456789")
    if not shape_type:
        return tuple(near)
    element = linked_element(*link, shape_type)
    if isinstance(element, kernel.Vertex):
        return tuple(element.point.tolist())
    return tuple(kernel.project_point(near, element)[0].point.tolist())


def face_parameters(face: Link, point: Sequence[float]) -> tuple[float, ...]:
    """The u and v at which a face comes nearest to a point."""
    return tuple(kernel.project_points(point, linked_element(*face, "Face")).uv.tolist())
