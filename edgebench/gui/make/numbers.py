"""Numbers as a person types them: in FreeCAD's units and decimal separator, or as expressions."""

from __future__ import annotations

import math
import re

import FreeCAD

import kernel

from ..qt import QtCore
from ..translation import translatable
from ..units import LengthUnit

SHOWN_DIGITS = 12
"""Enough to tell a point from its neighbour at the least tolerance, and to hide rounding."""

_INFINITY = re.compile(r"([+-]?)\s*(inf(inity)?|∞)", re.IGNORECASE)
_READABLE = re.compile(r"""(?=.*(\d|pi))[\w .,+*/^()'"°µ-]+""", re.ASCII)
"""FreeCAD's parser skips characters that it does not know, and takes a bare unit for 1."""
_MIXED = re.compile(r"(?<![\w.,/^])(\d+)\s+(\d+)\s*/\s*([1-9]\d*)(?![\d.,])")
"""A whole number and a fraction, as in 1 1/2". FreeCAD's own fields read that as 1."""
_PROPERTY = re.compile(r"([^\W\d]\w*|>>)\.[^\W\d]")
_PI = re.compile(r"(?<![^\W\d])pi\b")
_NO_NUMBER = translatable("'{text}' is not a number")


class NumberError(ValueError):
    """Its one argument is a template for the text at fault."""


def _separators() -> tuple[str, str]:
    """The decimal separator in use, and the other one."""
    return (",", ".") if QtCore.QLocale().decimalPoint() == "," else (".", ",")


def typed_expression(text: str) -> str | None:
    """The expression, if the text begins with = or names a property, as Box.Length does."""
    text = text.strip()
    return text.lstrip("= ") if text.startswith("=") or _PROPERTY.search(text) else None


def means_radians(text: str) -> bool:
    """Of an angle that has no unit: nobody writes pi/2 for degrees."""
    return bool(_PI.search(text))


def parse_number(
    text: str, unit: LengthUnit | None = None, parameter: bool = False, angle: bool = False
) -> float:
    """With a `unit`, a length in mm: a bare number is in that unit.

    A `parameter` may also be infinite, or an angle, which is given in radians. For an `angle`,
    a bare number is in degrees.
    """
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if parameter and (endless := _INFINITY.fullmatch(text)):
        return -kernel.INFINITE if endless[1] == "-" else kernel.INFINITE
    other = re.escape(_separators()[1])
    if re.search(rf"(?<![\d.,])[1-9]\d{{0,2}}{other}\d{{3}}(?!\d)", text):
        raise NumberError(translatable("'{text}' could be thousands or decimals; write it plainly"))
    if not _READABLE.fullmatch(text):
        raise NumberError(_NO_NUMBER)
    decimal = _MIXED.sub(lambda m: repr(int(m[1]) + int(m[2]) / int(m[3])), text)
    try:
        quantity = FreeCAD.Units.parseQuantity(decimal.replace(",", "."))
    except (ValueError, RuntimeError):
        raise NumberError(_NO_NUMBER) from None
    value, kind = quantity.Value, quantity.Unit
    if not math.isfinite(value):
        raise NumberError(_NO_NUMBER)
    if kind == FreeCAD.Units.Unit():
        if angle and not means_radians(text):
            return math.radians(value)
        return value * unit.millimetres if unit else value
    if kind == FreeCAD.Units.Length and (unit or parameter) and not angle:
        return value
    if kind == FreeCAD.Units.Angle and not unit:
        return math.radians(value)
    raise NumberError(translatable("'{text}' has a unit that does not fit here"))


def split_numbers(text: str) -> list[str]:
    """The items of a list, between spaces, semicolons or commas that are no decimal separator.

    "1 1,5 1" and "1, 1.5, 1" are one list. No list has one item, so "0,1" has two.
    """
    words = re.sub(r";|,(?=\s|$)|(?<=\s),", " ", text).split()
    listed = len(words) == 1 or any(word.count(",") + word.count(".") > 1 for word in words)
    return " ".join(words).replace(",", " ").split() if listed else words


def spell_number(value: float, unit: LengthUnit | None = None) -> str:
    if abs(value) >= kernel.INFINITE:
        return "inf" if value > 0 else "-inf"
    shown = round(value / unit.millimetres if unit else value, SHOWN_DIGITS) + 0.0
    text = re.sub(r"e([+-])0", r"e\1", f"{shown:.{SHOWN_DIGITS}g}")
    return text.replace(".", _separators()[0])
