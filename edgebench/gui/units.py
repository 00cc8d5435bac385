"""Lengths in the user's unit system, readable down to 1e-7 mm.

FreeCAD's own formatting has fixed decimals, so it shows most tolerances as "0.00 in". Only the
unit is taken from it: one unit for all sizes, so that a column of numbers can be compared.
"""

from __future__ import annotations

import math
import re
import sys
from typing import NamedTuple

from ..reports.wording import figure

_TYPICAL_LENGTH = 10.0
"""In mm. Some unit systems change unit with size; theirs for this length is the everyday one."""


def format_number(value: float, digits: int = 3) -> str:
    """The reports' `figure`, made short for a narrow column.

    >>> [format_number(x) for x in (1e-7, 0.000314, 1234.5, 0)]
    ['1e-7', '0.000314', '1234', '0']
    """
    return re.sub(r"e\+?(-?)0*", r"e\1", figure(value, digits)).replace(",", "")


class LengthUnit(NamedTuple):
    symbol: str = "mm"
    millimetres: float = 1.0

    def number(self, length: float, digits: int = 3) -> str:
        """A length in mm as a number in this unit."""
        return format_number(length / self.millimetres, digits)

    def format(self, length: float, digits: int = 3) -> str:
        return f"{self.number(length, digits)}\N{NO-BREAK SPACE}{self.symbol}"


def length_unit() -> LengthUnit:
    """That of FreeCAD's unit system at this moment; millimetres outside FreeCAD."""
    freecad = sys.modules.get("FreeCAD")
    if freecad is None:
        return LengthUnit()
    units = freecad.Units
    _, factor, symbol = units.Quantity(_TYPICAL_LENGTH, units.Length).getUserPreferred()
    return LengthUnit({'"': "in", "'": "ft"}.get(symbol, symbol), factor)


def format_angle(radians: float) -> str:
    return f"{round(math.degrees(radians), 3):.4g}°"


def format_length(length: float, digits: int = 3) -> str:
    """A length in mm, with its unit. It suits `Finding.describe(format_length, tr)`."""
    return length_unit().format(length, digits)
