"""From a kind of edge and its fields to a kernel edge that FreeCAD can hold and draw."""

from __future__ import annotations

import math
import operator
import reprlib
from collections.abc import Mapping
from typing import Any

import FreeCAD
import numpy as np

import kernel
from kernel.arrays import as_finite, as_number
from kernel.geometry import as_vector
from kernel.make import ExplainedError, Remedy, translatable
from kernel.precision import is_infinite
from kernel.topology import PcurveRepresentation, as_parameter

from .elements import as_link, link_within, linked_element
from .kinds import FIELDS, KINDS

FARTHEST = 1e9
"""In mm. Further out, floats are more than the least tolerance apart."""

FACE_PROBES = 200
"""Points at which a curve is tried for lying within its face."""

USABLE_STRETCH = {"hyperbola": 1.0}
"""The parameters' stretch that is offered in place of an endless one, where 10 would be too far."""


class Recipe:
    """A kind and its `values`: checked, as plain Python, and with the defaults filled in.

    With a `container`, a Body or a Part, the edge is in that one's coordinates.
    """

    def __init__(self, kind: str, given: Mapping[str, Any], container: Any = None) -> None:
        if not isinstance(kind, str) or kind not in KINDS:
            raise kernel.KernelError(
                f"{reprlib.repr(kind)} is no kind of edge; the kinds are {', '.join(KINDS)}."
            )
        self.kind, self.on_face = kind, given.get("face") is not None and kind != "edge"
        self.container = container
        own = KINDS[kind].curve_fields(self.on_face)
        names = (*(["face"] if self.on_face else []), *own, *KINDS[kind].ends)
        if unknown := [name for name in given if name not in names and given[name] is not None]:
            raise kernel.KernelError(
                f"An edge of the kind '{kind}'{' on a face' if self.on_face else ''} has no "
                f"'{unknown[0]}'; it takes {', '.join(names)}."
            )
        self.values: dict[str, Any] = {}
        for name in names:
            field, value = FIELDS[name], given.get(name)
            size = 2 if self.on_face and name in own else 3
            if value is None:
                value = field.default[:size] if isinstance(field.default, tuple) else field.default
            if value is None and not is_optional(kind, name):
                template = translatable("a value is needed for '{field}'")
                raise ExplainedError(template, name, {"field": name})
            try:
                self.values[name] = None if value is None else _plain(name, value, size)
            except kernel.KernelError as error:
                raise _blamed(error, name) from None

    @property
    def links(self) -> dict[str, tuple[Any, str]]:
        """The edge or face, as the edge object stores it."""
        given = {name: self.values[name] for name in ("edge", "face") if name in self.values}
        return {name: link_within(link, self.container) or link for name, link in given.items()}

    def arguments(self) -> dict[str, Any]:
        """The values that a call must name to give this recipe."""
        return {name: value for name, value in self.values.items() if value != FIELDS[name].default}

    def build(self) -> kernel.Edge:
        """The edge, with a 3D curve. Every error is an `ExplainedError`, and names a field."""
        kind, values = KINDS[self.kind], self.values
        try:
            edge = self._edge()
            _require_drawable(edge, "last" if kind.ends else "end")
            kernel.add_curve(edge)
        except kernel.MakeEdgeError as error:
            if error.code is kernel.MakeEdgeCode.POINT_WITH_INFINITE_PARAMETER:
                # Without its vertex the edge would be endless, which FreeCAD cannot draw.
                parameter = "first" if error.argument == "start" else "last"
                error.remedy = Remedy(translatable("Stop at the {vertex}"), {parameter: None})
            raise
        except kernel.KernelError as error:
            raise _blamed(error, "last" if values.get("last") else kind.fields[0]) from None
        return edge

    def without_ends(self) -> kernel.Edge | None:
        """As much of the curve as can be drawn, whatever is wrong with the ends."""
        changes: dict[str, Any] = dict.fromkeys(KINDS[self.kind].ends)
        for _ in range(2 if changes else 0):
            try:
                return Recipe(self.kind, self.values | changes, self.container).build()
            except ExplainedError as error:
                changes |= error.remedy.arguments if error.remedy else {}
        return None

    def leaves_face(self, edge: kernel.Edge) -> bool:
        """Whether an edge that `build` gave runs off its face. That is allowed."""
        if not self.on_face:
            return False
        (pcurve,) = (r.pcurve for r in edge.representations if isinstance(r, PcurveRepresentation))
        uv = pcurve.value(np.linspace(*edge.range, FACE_PROBES))
        return not _element(self.links, "face").contains_uv(uv).all()

    def _edge(self) -> kernel.Edge:
        kind, values = KINDS[self.kind], self.values
        if self.kind == "points" and not self.on_face:
            return kernel.make_edge(**values)
        own = {name: values[name] for name in kind.curve_fields(self.on_face)}
        if self.kind == "edge":
            own["edge"] = _element(self.links, "edge")
        face = _element(self.links, "face") if self.on_face else None
        curve = kind.curve(**own)
        if not kind.ends:
            return kernel.make_edge(curve, face)
        start, end = _vertices(values["start"], values["end"], values["tolerance"])
        edge = kernel.make_edge(curve, face, start, end, values["first"], values["last"])
        if (start is None) != (end is None) and len(edge.vertices) == len(edge.children) - 1:
            # OCCT does not hold a lone vertex against a closed curve. Given twice, it is held.
            lone = start or end
            try:
                kernel.make_edge(curve, face, lone, lone, *edge.range)
            except kernel.MakeEdgeError as error:
                error.argument = "start" if start else "end"
                raise
        return edge


def is_optional(kind: str, name: str) -> bool:
    """Whether a field may stay empty. The ends may not where they are what gives the curve."""
    return FIELDS[name].optional and not (name in ("start", "end") and not KINDS[kind].ends)


def _plain(name: str, value: Any, size: int) -> Any:
    form, title = FIELDS[name].form, f"'{name}'"
    if isinstance(value, FreeCAD.Units.Quantity):
        value = math.radians(value.Value) if value.Unit == FreeCAD.Units.Angle else value.Value
    if form in ("point", "direction"):
        return _coordinates(value, title, size)
    if form == "points":
        if isinstance(value, str) or not hasattr(value, "__iter__"):
            raise kernel.GeometryError(f"{title} must be a list of points, not {value!r:.60}")
        return [_coordinates(point, f"each of {title}", size) for point in value]
    if form == "numbers":
        return as_finite(value, title).ravel().tolist() or None
    if form == "parameter":
        return as_parameter(value, name)
    if form == "length":
        return as_number(value, title)
    if form == "link":
        return as_link(value)
    try:
        return bool(operator.index(value)) if form == "flag" else operator.index(value)
    except TypeError:
        wanted = "True or False" if form == "flag" else "a whole number"
        raise kernel.GeometryError(f"{title} must be {wanted}, not {value!r:.60}") from None


def _coordinates(value: Any, title: str, size: int) -> tuple[float, ...]:
    value = getattr(value, "Point", value)  # A Part.Vertex
    if isinstance(value, FreeCAD.Vector):
        value = tuple(value)[: size if value.z == 0 else 3]
    return as_vector(value, title, size)[:size]


def _blamed(error: kernel.KernelError, name: str) -> ExplainedError:
    if isinstance(error, ExplainedError):
        return error
    return ExplainedError("{reason}", name, {"reason": str(error).rstrip(".")})


def _element(links: Mapping[str, Any], name: str) -> Any:
    try:
        root, subname = links[name]
        element = linked_element(root, subname, name.capitalize())
    except kernel.KernelError as error:
        raise _blamed(error, name) from None
    if isinstance(element, kernel.Edge) and element.degenerated:
        template = translatable("that edge is degenerated: it is one point, and has no curve")
        raise ExplainedError(template, name, {})
    return element


def _vertices(start: Any, end: Any, tolerance: float) -> tuple[Any, Any]:
    """Two points that lie within the tolerance of each other are one vertex."""
    if tolerance < 0:
        raise ExplainedError(
            translatable("a tolerance cannot be negative"),
            "tolerance",
            {"tolerance": kernel.CONFUSION},
            Remedy(translatable("Use {tolerance}"), {"tolerance": kernel.CONFUSION}),
        )
    one, other = (point and kernel.Vertex(point, tolerance) for point in (start, end))
    return one, one if one and other and math.dist(start, end) < one.tolerance else other


def _require_drawable(edge: kernel.Edge, last_name: str) -> None:
    """FreeCAD hangs on drawing an endless parabola, and has no use for an edge without length."""
    first, last = edge.range
    if is_infinite(first) or is_infinite(last):
        stretch = USABLE_STRETCH.get(edge.as_curve().untrimmed.kind, 10.0)
        if is_infinite(first):
            first = -stretch if is_infinite(last) else last - stretch
        last = max(stretch, first + stretch) if is_infinite(last) else last
        open_ends = {"first": edge.start is None, "last": edge.end is None}
        bounds = {name: t for name, t in (("first", first), ("last", last)) if open_ends[name]}
        raise ExplainedError(
            translatable(
                "the edge runs to infinity, which FreeCAD cannot draw; give it a parameter or a "
                "point at each end"
            ),
            next(iter(bounds)),
            {"first": first, "last": last},
            Remedy(translatable("Run from {first} to {last}"), bounds),
        )
    (points,) = kernel.polylines([edge])
    if (reach := float(np.abs(points).max())) > FARTHEST:
        raise ExplainedError(
            translatable("the edge reaches {distance} from the origin; the limit is {length}"),
            last_name,
            {"distance": reach, "length": FARTHEST},
        )
    if np.ptp(points, axis=0).max() <= kernel.CONFUSION:
        raise ExplainedError(
            translatable("the edge is no longer than {tolerance}, which makes it one point"),
            last_name,
            {"tolerance": kernel.CONFUSION},
        )
