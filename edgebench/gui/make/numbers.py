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
_NO_NUMBER = translatable("'{text}' is not a number")


class NumberError(ValueError):
    """Its one argument is a template for the text at fault."""


def _separators() -> tuple[str, str]:
    """The decimal separator in use, and the other one."""
    return (",", ".") if QtCore.QLocale().decimalPoint() == "," else (".", ",")


def parse_number(text: str, unit: LengthUnit | None = None, parameter: bool = False) -> float:
    """With a `unit`, a length in mm: a bare number is in that unit.

    A `parameter` may also be infinite, or an angle, which is given in radians.
    """
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if parameter and (endless := _INFINITY.fullmatch(text)):
        return -kernel.INFINITE if endless[1] == "-" else kernel.INFINITE
    other = re.escape(_separators()[1])
    if re.search(rf"(?<![\d.,])[1-9]\d{{0,2}}{other}\d{{3}}(?!\d)", text):
        raise NumberError(translatable("'{text}' could be thousands or decimals; write it plainly"))
    if not _READABLE.fullmatch(text):
        raise NumberError(_NO_NUMBER)
    try:
        quantity = FreeCAD.Units.parseQuantity(text.replace(",", "."))
    except (ValueError, RuntimeError):
        raise NumberError(_NO_NUMBER) from None
    value, kind = quantity.Value, quantity.Unit
    if not math.isfinite(value):
        raise NumberError(_NO_NUMBER)
    if kind == FreeCAD.Units.Unit():
        return value * unit.millimetres if unit else value
    if kind == FreeCAD.Units.Length and (unit or parameter):
        return value
    if kind == FreeCAD.Units.Angle and not unit:
        return math.radians(value)
    raise NumberError(translatable("'{text}' has a unit that does not fit here"))


def split_numbers(text: str) -> list[str]:
    """The items of a list, between spaces, semicolons or commas that are no decimal separator."""
    commas = "," if _separators()[0] == "." else r",(?=\s)"
    return re.sub(f";|{commas}", " ", text).split()


def spell_number(value: float, unit: LengthUnit | None = None) -> str:
    if abs(value) >= kernel.INFINITE:
        return "inf" if value > 0 else "-inf"
    shown = round(value / unit.millimetres if unit else value, SHOWN_DIGITS) + 0.0
    text = re.sub(r"e([+-])0", r"e\1", f"{shown:.{SHOWN_DIGITS}g}")
    return text.replace(".", _separators()[0])
