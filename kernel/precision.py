"""The tolerances that the whole kernel shares (`Precision`). Lengths are in millimetres."""

import math

CONFUSION = 1e-7
"""Points closer than this are one point. OCCT's value, and the floor of every tolerance."""

PARAMETRIC_CONFUSION = 1e-9
"""Parameters closer than this are one parameter. OCCT's value."""

ANGULAR_CONFUSION = 1e-12
"""Directions closer than this many radians are parallel. OCCT's value."""

INFINITE = 2e100
"""The parameter at the end of an unbounded curve. Files hold it, and it multiplies by zero."""

EPSILON = 2.0**-52
"""The relative spacing of floats."""

TAU = 2 * math.pi


def is_infinite(number: float) -> bool:
    """Whether a parameter stands for infinity: 1e100 and beyond, as in OCCT."""
    return abs(number) >= INFINITE / 2


def millimetres(length: float, digits: int = 3) -> str:
    """A length as the kernel's messages write it: a large one in full, not with an exponent."""
    return f"{length:,.0f} mm" if 10**digits - 1 < length < 1e9 else f"{length:.{digits}g} mm"
