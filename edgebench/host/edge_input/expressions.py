"""FreeCAD's expressions on the fields of an edge. A path is "radius", or "center.x"."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import FreeCAD

import kernel
from kernel.make import ExplainedError, translatable

from .kinds import FIELDS, property_name

AXES = "xyz"
"""The names of a point's coordinates in a path, also where they stand for u and v."""

_IN_RADIANS = re.compile(r" / \(?1 ?rad\)?$")
"""Ends an expression for an angle. FreeCAD would put its degrees into a plain number."""

_FIELD_OF = {property_name(name): name for name in FIELDS}
_ERRORS = (ArithmeticError, LookupError, RuntimeError, TypeError, ValueError, AttributeError)


class Binding(NamedTuple):
    expression: str
    """As it is stored."""
    value: float


def field_of(path: str) -> str:
    return re.split(r"[.\[]", path)[0]


def can_bind(path: str) -> bool:
    """Whether it is one length, parameter or coordinate."""
    name, dot, axis = path.partition(".")
    form = FIELDS[name].form if name in FIELDS else ""
    if dot:
        return form in ("point", "direction") and axis in list(AXES)
    return form in ("length", "parameter")


def bindings(obj: Any) -> dict[str, str]:
    """The expression at each path of an edge object that has one."""
    found = {}
    for place, expression in obj.ExpressionEngine:
        key = field_of(place := place.lstrip("."))
        if key in _FIELD_OF:
            found[_FIELD_OF[key] + place[len(key) :]] = expression
    return found


def quantity_of(expression: str, path: str, owner: Any) -> Any:
    """Its `Quantity`. `owner` is the edge object, or the document of one that is yet to be made."""
    if not isinstance(owner, FreeCAD.DocumentObject):  # Only an object can evaluate.
        owner = next(iter(owner.Objects), FreeCAD.DocumentObject)
    try:
        result = owner.evalExpression(expression)
    except _ERRORS as error:
        raise _unusable(expression, path, error) from None
    if isinstance(result, int | float):
        result = FreeCAD.Units.Quantity(float(result))
    if not isinstance(result, FreeCAD.Units.Quantity) or not math.isfinite(result.Value):
        template = translatable("'{text}' is not a number")
        raise ExplainedError(template, field_of(path), {"text": expression})
    return result


def binding(expression: str, path: str, owner: Any, flat: bool = False) -> Binding:
    """`flat` is whether the field is in a face's u and v, which may be angles."""
    quantity, units = quantity_of(expression, path, owner), FreeCAD.Units
    if quantity.Unit in (units.Unit(), units.Length):
        return Binding(expression, quantity.Value)
    if quantity.Unit == units.Angle and (flat or FIELDS[field_of(path)].form == "parameter"):
        return Binding(f"({expression}) / (1 rad)", math.radians(quantity.Value))
    template = translatable("'{text}' has a unit that does not fit here")
    raise ExplainedError(template, field_of(path), {"text": expression})


def as_angle(stored: str) -> str:
    """An expression without the division that `binding` adds to an angle."""
    return _IN_RADIANS.sub("", stored)


def with_values(fields: Mapping[str, Any], bound: Mapping[str, Binding]) -> dict[str, Any]:
    """The fields, with what the expressions give. A point that is not given begins as default."""
    result = dict(fields)
    for path, (_, value) in bound.items():
        name, _, axis = path.partition(".")
        if axis:
            given = result.get(name)
            point = list((FIELDS[name].default or (0, 0, 0)) if given is None else given)
            point[AXES.index(axis) : AXES.index(axis) + 1] = [value]
            result[name] = FreeCAD.Vector(*point) if given is None else point
        else:
            result[name] = value
    return result


def require_paths(expressions: Any) -> None:
    if not isinstance(expressions, Mapping):
        raise kernel.KernelError("'expressions' must be a dict, such as {'radius': 'Box.Length'}.")
    for path, text in expressions.items():
        known = isinstance(path, str) and field_of(path) in FIELDS
        if not known or not (text is None or (isinstance(text, str) and can_bind(path))):
            raise kernel.KernelError(
                f"{path!r} cannot be bound to {text!r}. An expression is text, and sets a length, "
                "a parameter or a coordinate, such as 'radius', 'last' or 'center.x'."
            )


def bind(obj: Any, path: str, expression: str | None) -> None:
    """None frees it."""
    name = field_of(path)
    if expression is not None:
        quantity_of(expression, path, obj)
    try:
        obj.setExpression(property_name(name) + path[len(name) :], expression)
    except _ERRORS as error:
        raise _unusable(expression or "", path, error) from None


def bound_values(obj: Any) -> dict[str, str]:
    """What each property, or part of one, that has an expression holds now; to compare."""
    values = {}
    for place, _ in obj.ExpressionEngine:
        try:
            value = obj.evalExpression(place)
        except _ERRORS:  # Such as the fifth of four poles.
            value = None
        values[place] = repr(getattr(value, "Value", value))
    return values


def _unusable(expression: str, path: str, error: Exception) -> ExplainedError:
    said = error.args[0] if error.args else ""
    reason = str(said.get("sErrMsg", "") if isinstance(said, dict) else said)
    return ExplainedError(
        translatable("FreeCAD cannot use the expression '{text}': {reason}"),
        field_of(path),
        {"text": expression, "reason": reason.partition("\n")[0].rstrip(".")},
    )
