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

MOST_DIGITS = 19
"""As many as always fit 64 bits. FreeCAD writes 17 after the point."""

LARGEST_POWER = 60
"""Of ten, either way. It covers all but infinity, far from underflow and overflow."""

DOUBT = 1 + 2.0**-30
"""The product errs by about 2**-50 of its last bit. This near to a tie, it is not trusted."""

EXACT_POWER, EXACT_WHOLE = 22, np.uint64(2**53)
"""Up to these, both are floats, and so their quotient is rounded correctly."""

_SPLITTER = 2.0**27 + 1
_EXACT_TENS = np.array([float(10**power) for power in range(EXACT_POWER + 1)])
_SMALL, _HEAD = np.frombuffer(b"0.000", np.uint8)[:, None], np.arange(1, 6)[:, None]
_APART = bytes.maketrans(b"e+-", b"   ")
_SPACE, _MINUS, _POINT, _E, _EXPONENT_SIGN, _OTHER = range(6)
_SIGNS = {**dict.fromkeys(b" \t\r\n", _SPACE), **dict(zip(b"-.e+", range(1, 5), strict=True))}
_KINDS = bytes(_SIGNS.get(letter, _OTHER) for letter in range(256))
_FACTORS = np.where(np.arange(_OTHER) == _MINUS, -1.0, 1.0)
_GRAMMAR = bytes(
    16 * before + 2 * after + digits
    for before, digits, afters in (
        (_SPACE, False, (_SPACE, _MINUS)),
        (_SPACE, True, (_SPACE, _POINT, _E)),
        (_MINUS, True, (_SPACE, _POINT, _E)),
        (_POINT, True, (_SPACE, _E)),
        (_E, False, (_EXPONENT_SIGN,)),
        (_E, True, (_SPACE,)),
        (_EXPONENT_SIGN, True, (_SPACE,)),
    )
    for after in afters
)
"""Which letter that is no digit may follow which, with or without digits between them."""


def parse_decimals(text: bytes) -> Floats | None:
    """The numbers between white space; None unless each is spelled as C prints a finite one.

    >>> parse_decimals(b"1 -0.25 6.2831853071795862 1e-07").tolist()
    [1.0, -0.25, 6.283185307179586, 1e-07]
    """
    text = b" " + text + b" "
    letters = np.frombuffer(text, np.uint8)
    at = (letters - np.uint8(ord("0")) > 9).nonzero()[0]
    kinds = np.frombuffer(bytearray(letters.take(at)).translate(_KINDS), np.uint8)
    if b"e" in text:
        signs = (kinds == _E).nonzero()[0] + 1
        kinds[signs[kinds[signs] == _MINUS]] = _EXPONENT_SIGN
    # A run is the digits between two such letters. A whole number ends where no point follows.
    digits, after = at[1:] - at[:-1] - 1, kinds[1:]
    filled = digits > 0
    if (16 * kinds[:-1] + 2 * after + filled).tobytes().translate(None, _GRAMMAR):
        return None
    runs = (filled & (after != _POINT)).nonzero()[0]
    if not len(runs):
        return np.empty(0)
    wholes = np.fromstring(text.translate(_APART, b"."), np.uint64, sep=" ")
    pointed = kinds.take(runs) == _POINT
    places, firsts = digits.take(runs) * pointed, runs - pointed
    signs = kinds.take(firsts)
    counts = places + digits.take(firsts)
    if len(long := (counts > MOST_DIGITS).nonzero()[0]):
        # The zeros that begin 0.000123 do not count.
        heads = letters.take(at[firsts[long]] + _HEAD) == _SMALL
        counts[long] -= np.logical_and.accumulate(heads)[1:].sum(axis=0)
    hard = counts > MOST_DIGITS
    if len(exponents := (signs >= _E).nonzero()[0]):
        down = letters[at[runs[exponents]]] == ord("-")
        hard[exponents - 1] |= hard[exponents]
        places[exponents - 1] += np.where(down, 1, -1) * wholes[exponents].clip(0, 10**9).astype(
            int
        )
        runs[exponents - 1] = runs[exponents]
    numbers = wholes / _EXACT_TENS.take(places, mode="clip")
    rest = (hard | (wholes > EXACT_WHOLE) | (places.view(np.uintp) > EXACT_POWER)).nonzero()[0]
    if len(rest):
        powers = -places[rest]
        left = hard[rest] | (np.abs(powers) > LARGEST_POWER)
        numbers[rest], in_doubt = _scaled(wholes[rest] * ~left, powers * ~left)
        rest = rest[(left | in_doubt) & (signs[rest] < _E)]
        spans = zip((at[firsts[rest]] + 1).tolist(), at[runs[rest] + 1].tolist(), strict=True)
        numbers[rest] = [float(text[start:end]) for start, end in spans]
    numbers *= _FACTORS.take(signs)
    return numbers[signs < _E] if len(exponents) else numbers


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
    whole_lack = (wholes - whole.astype(np.uint64)).view(np.int64).astype(np.float64)
    (a, b), (c, d), product = _halves(whole), _halves(ten), whole * ten
    lack = (a * c - product) + a * d + b * c + b * d + (whole * ten_lack + whole_lack * ten)
    nearest = product + lack
    return nearest, nearest + ((product - nearest) + lack) * DOUBT != nearest
