"""Many decimal numbers to floats at once, with the very bits that `float` gives each.

`float` takes 250 ns for 17 digits, and such numbers are most of a file. Whole numbers parse
several times as fast. So each number is read as its digits and a power of ten, and the two are
multiplied at twice a float's precision (Dekker, A floating-point technique for extending the
available precision, 1971). The few whose rounding is still in doubt are left to `float`.
"""

from __future__ import annotations

from functools import cache

import numpy as np

from ...arrays import Floats, Indices, Mask

MOST_DIGITS = 18
"""As many as always fit a 64-bit integer."""

LARGEST_POWER = 60
"""Of ten, either way. It covers all but infinity, far from underflow and overflow."""

DOUBT = 1 + 2.0**-30
"""The product errs by about 2**-50 of its last bit. This near to a tie, it is not trusted."""

_SPLITTER = 2.0**27 + 1
_ALPHABET = b"0123456789+-.e \t\r\n"
_APART = bytes.maketrans(b"e", b" ")
_SPACE, _PLUS, _MINUS, _POINT, _ZERO, _E = b" +-.0e"


def parse_decimals(text: bytes) -> Floats | None:
    """The numbers between white space; None unless each is spelled as C prints a finite one.

    >>> parse_decimals(b"1 -0.25 6.2831853071795862 1e-07").tolist()
    [1.0, -0.25, 6.283185307179586, 1e-07]
    """
    if text.translate(None, _ALPHABET):
        return None
    text = b" " + text + b"  "
    letters = np.frombuffer(text, np.uint8)
    solid = letters > _SPACE
    borders = np.flatnonzero(solid[1:] != solid[:-1]) + 1
    starts, ends = borders[::2].copy(), borders[1::2].copy()
    if not len(starts):
        return np.empty(0)
    points, marks = np.flatnonzero(letters == _POINT), np.flatnonzero(letters == _E)
    pointed, marked = ends.searchsorted(points), ends.searchsorted(marks)
    stops = ends.copy()
    stops[marked] = marks
    negative, exponent_signs = letters[starts] == _MINUS, letters[marks + 1] < _ZERO
    places = stops[pointed] - points - 1
    digits = [starts + negative, marks + 1 + exponent_signs, marks - 1, points + 1]
    signs = np.count_nonzero((letters == _MINUS) | (letters == _PLUS))
    if (
        np.count_nonzero(letters[np.concatenate(digits)] - _ZERO > 9)
        or signs != np.count_nonzero(negative) + np.count_nonzero(exponent_signs)
        or np.count_nonzero(letters[marks + 1] <= _SPACE)
        or np.count_nonzero(places < 0)
        or _repeats(pointed)
        or _repeats(marked)
    ):
        return None

    wholes = np.fromstring(text.translate(_APART, b"."), np.int64, sep=" ")
    powers, lengths = np.zeros(len(starts), np.intp), stops - starts - negative
    if len(marks):
        at = marked + np.arange(1, len(marks) + 1)
        powers[marked], wholes = wholes[at], np.delete(wholes, at)
        lengths[marked[ends[marked] - marks > 5]] = len(text) + MOST_DIGITS
    powers[pointed] -= places
    lengths[pointed] -= 1
    hard = (lengths > MOST_DIGITS) | (np.abs(powers) > LARGEST_POWER)
    wholes[hard] = powers[hard] = 0
    numbers, in_doubt = _scaled(np.abs(wholes), powers)
    numbers *= 1 - 2.0 * negative
    left = np.flatnonzero(hard | in_doubt)
    spans = zip(starts[left].tolist(), ends[left].tolist(), strict=True)
    numbers[left] = [float(text[start:end]) for start, end in spans]
    return numbers


def _repeats(rising: Indices) -> bool:
    return bool(np.count_nonzero(rising[1:] == rising[:-1]))


def _halves(numbers: Floats) -> tuple[Floats, Floats]:
    """Two parts of 26 bits each, whose products with other such parts are exact."""
    spread = numbers * _SPLITTER
    top = spread - (spread - numbers)
    return top, numbers - top


@cache
def _powers_of_ten() -> tuple[Floats, Floats]:
    """Each as the nearest float, and what that lacks."""
    rows = []
    for power in range(-LARGEST_POWER, LARGEST_POWER + 1):
        above, below = 10 ** max(power, 0), 10 ** max(-power, 0)
        numerator, denominator = (above / below).as_integer_ratio()
        lack = (above * denominator - numerator * below) / (below * denominator)
        rows.append((above / below, lack))
    nearest, lacks = np.array(rows).T.copy()
    return nearest, lacks


def _scaled(wholes: np.ndarray, powers: Indices) -> tuple[Floats, Mask]:
    """`wholes * 10**powers`, and where the last bit may be wrong."""
    powers = powers + LARGEST_POWER
    ten, ten_lack = (column.take(powers) for column in _powers_of_ten())
    whole = wholes.astype(np.float64)
    whole_lack = (wholes - whole.astype(np.int64)).astype(np.float64)
    (a, b), (c, d), product = _halves(whole), _halves(ten), whole * ten
    lack = (a * c - product) + a * d + b * c + b * d + (whole * ten_lack + whole_lack * ten)
    nearest = product + lack
    return nearest, nearest + ((product - nearest) + lack) * DOUBT != nearest
