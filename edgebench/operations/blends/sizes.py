"""The largest size that works, as a number that a person would type.

Success is not monotonic in the size, and a failure costs less than a success. So sizes are tried
from the top down, and only then is the gap above the best one halved.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator

SHARES = (0.95, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.05, 0.02, 0.01, 0.003, 0.001)
"""Of the size that was asked for: the sizes that are tried on the way down."""
SMALLEST_OFFER = 1e-3
"""In mm. A blend below a micrometre serves nobody."""
HAIR = 1e-3
"""The most, as a share, by which a size stays under a limit that it cannot reach."""
_LIMITS_TRIED = 3


def just_under(limit: float) -> float:
    """The shortest number below `limit` that is within a thousandth of it.

    >>> just_under(5), just_under(0.5), just_under(12), just_under(2.82843)
    (4.999, 0.4999, 11.99, 2.828)
    """
    limit = float(f"{limit:.6g}")
    for decimals in range(-9, 16):
        size = round(
            (math.ceil(round(limit * 10**decimals, 6)) - 1) / 10**decimals, max(decimals, 0)
        )
        if size >= limit * (1 - HAIR) * (1 - 1e-12):
            return size
    return limit * (1 - HAIR)


def round_under(size: float) -> float:
    """The largest number of two digits that is at least 1.5% below `size`.

    >>> round_under(4.999), round_under(0.791), round_under(11.99)
    (4.9, 0.77, 11.0)
    """
    step = 10.0 ** (math.floor(math.log10(0.985 * size)) - 1)
    return typed(math.floor(0.985 * size / step) * step)


def typed(size: float) -> float:
    """To three digits, which is within 1%."""
    return float(f"{size:.3g}")


def largest_sizes(
    wish: float,
    limits: Iterable[float],
    works: Callable[[float], bool],
    least: float = 0.0,
    start: float = 0.0,
) -> Iterator[float]:
    """Sizes from `least` to below `wish` that work, each larger than the last.

    `limits` are those of the geometry, which are tried first. `start` is known to work.

    >>> list(largest_sizes(10, [], lambda size: size < 3.3))[-1]
    3.299
    """
    least, best, failed = max(least, SMALLEST_OFFER), 0.0, {wish}

    def improves(size: float) -> bool:
        nonlocal best
        if size <= best or size < least or size >= wish or size in failed:
            return False
        if works(size):
            best = size
            return True
        failed.add(size)
        return False

    if improves(start):
        yield start
    known = sorted({just_under(min(limit, wish)) for limit in limits if limit > least})
    for size in known[:_LIMITS_TRIED]:
        if improves(size):
            yield size
    for size in (just_under(wish), *(float(f"{wish * share:.4g}") for share in SHARES)):
        if improves(size):
            yield size
    if not best:
        return
    # A limit of the geometry that holds spares the halving.
    if best in known and improves(_next_up(best)):
        yield best
    while True:
        above = min(size for size in failed if size > best)
        middle = _roundest_between(best, above)
        if middle is None:
            break
        if improves(middle):
            yield best
    # Parts are drawn with round numbers, so such a number that fails is often the very limit.
    if above == float(f"{above:.2g}") and improves(just_under(above)):
        yield best


def _next_up(size: float) -> float:
    step = 10.0 ** (math.floor(math.log10(size)) - 2)
    return typed((math.floor(size / step + 1e-9) + 1) * step)


def _roundest_between(low: float, high: float) -> float | None:
    """The number of fewest digits, at most three, near the middle of the two."""
    middle, span = (low + high) / 2, high - low
    for digits in 1, 2, 3:
        size = float(f"{middle:.{digits}g}")
        if low < size < high and (digits == 3 or abs(size - middle) <= span / 4):
            return size
    return None
