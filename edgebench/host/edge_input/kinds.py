"""What an edge can be made from: one table for macros, the dialog and the document object."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import kernel
from kernel import construct
from kernel.make import translatable

from .splines import bezier, bspline, through_points


class Field(NamedTuple):
    form: str
    """One of: point, direction, length, parameter, integer, flag, points, numbers, link."""
    label: str
    tip: str
    default: Any = None
    """What stands in where the field is left out."""
    optional: bool = False
    """Whether it may be left out although it has no default."""


FIELDS = {
    "face": Field(
        "link",
        translatable("Face"),
        translatable("The face in whose u and v the curve is drawn"),
        optional=True,
    ),
    "edge": Field("link", translatable("Edge"), translatable("The edge whose curve is used")),
    "point": Field("point", translatable("Point"), translatable("The point at parameter 0")),
    "direction": Field(
        "direction", translatable("Direction"), translatable("The way that the line runs")
    ),
    "center": Field(
        "point", translatable("Centre"), translatable("Where the axes cross"), (0.0, 0.0, 0.0)
    ),
    "apex": Field(
        "point", translatable("Apex"), translatable("The point at parameter 0"), (0.0, 0.0, 0.0)
    ),
    "middle": Field("point", translatable("Through"), translatable("A point between the ends")),
    "radius": Field("length", translatable("Radius"), translatable("The distance from the centre")),
    "major_radius": Field("length", translatable("Major radius"), translatable("Along the x axis")),
    "minor_radius": Field(
        "length", translatable("Minor radius"), translatable("Across the x axis")
    ),
    "focal_length": Field(
        "length", translatable("Focal length"), translatable("From the apex to the focus")
    ),
    "normal": Field(
        "direction",
        translatable("Normal"),
        translatable("At right angles to the curve's plane"),
        (0.0, 0.0, 1.0),
    ),
    "x_axis": Field(
        "direction",
        translatable("X axis"),
        translatable("The major axis, on which parameter 0 lies"),
        optional=True,
    ),
    "points": Field(
        "points", translatable("Points"), translatable("The curve passes through these, in order")
    ),
    "closed": Field(
        "flag", translatable("Closed"), translatable("Come back smoothly to the first point"), False
    ),
    "poles": Field("points", translatable("Poles"), translatable("The control points")),
    "degree": Field("integer", translatable("Degree"), translatable("Of each polynomial piece"), 3),
    "periodic": Field(
        "flag", translatable("Periodic"), translatable("Close the curve smoothly"), False
    ),
    "weights": Field(
        "numbers",
        translatable("Weights"),
        translatable("One positive number for each pole; without them all are 1"),
        optional=True,
    ),
    "knots": Field(
        "numbers",
        translatable("Knots"),
        translatable("Rising parameters; without them they are even, from 0 to 1"),
        optional=True,
    ),
    "multiplicities": Field(
        "numbers",
        translatable("Multiplicities"),
        translatable("How often each knot counts"),
        optional=True,
    ),
    "first": Field(
        "parameter",
        translatable("First parameter"),
        translatable("Where on the curve the edge starts. Angles are stored in radians."),
        optional=True,
    ),
    "last": Field(
        "parameter",
        translatable("Last parameter"),
        translatable("Where on the curve the edge ends. Angles are stored in radians."),
        optional=True,
    ),
    "start": Field(
        "point",
        translatable("Start"),
        translatable("The point at which the edge starts"),
        optional=True,
    ),
    "end": Field(
        "point",
        translatable("End"),
        translatable("The point at which the edge ends"),
        optional=True,
    ),
    "tolerance": Field(
        "length",
        translatable("Tolerance"),
        translatable("How far the start and the end may lie from the curve"),
        kernel.CONFUSION,
    ),
}

ENDS = ("first", "last", "start", "end", "tolerance")
"""The fields that bound a curve. Their points are always in 3D."""


def property_name(field: str) -> str:
    return field.title().replace("_", "")


class Kind(NamedTuple):
    label: str
    fields: tuple[str, ...]
    curve: Callable[..., kernel.Curve | kernel.Edge]
    """Takes the fields by name."""

    @property
    def ends(self) -> tuple[str, ...]:
        """No more are needed where the curve is given by its ends."""
        return () if "start" in self.fields else ENDS

    def curve_fields(self, on_face: bool) -> tuple[str, ...]:
        return tuple(name for name in self.fields if not (on_face and name == "normal"))


_AXES = ("normal", "x_axis")
_RADII = ("center", "major_radius", "minor_radius", *_AXES)
_SPLINE = ("poles", "degree", "periodic", "weights", "knots", "multiplicities")

KINDS = {
    "points": Kind(translatable("Two points"), ("start", "end"), construct.segment),
    "line": Kind(translatable("Line"), ("point", "direction"), construct.line),
    "circle": Kind(translatable("Circle"), ("center", "radius", *_AXES), construct.circle),
    "arc": Kind(
        translatable("Arc by three points"), ("start", "middle", "end"), construct.arc_through
    ),
    "ellipse": Kind(translatable("Ellipse"), _RADII, construct.ellipse),
    "parabola": Kind(
        translatable("Parabola"), ("apex", "focal_length", *_AXES), construct.parabola
    ),
    "hyperbola": Kind(translatable("Hyperbola"), _RADII, construct.hyperbola),
    "bezier": Kind(translatable("Bezier curve"), ("poles", "weights"), bezier),
    "bspline": Kind(translatable("B-spline"), _SPLINE, bspline),
    "through": Kind(translatable("Through points"), ("points", "closed"), through_points),
    "edge": Kind(translatable("Curve of an edge"), ("edge",), lambda edge: edge),
}
"""Documents store these keys, so they never change."""
