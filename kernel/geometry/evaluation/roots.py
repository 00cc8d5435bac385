"""Many roots at once by Newton's method: in brackets (`math_BissecNewton`), or in boxes."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ...arrays import Floats, Indices
from ...precision import EPSILON

MOST_STEPS = 60
"""Bisection alone exhausts a float's 53 bits within this many steps."""

LAST_STEP = 1e-8
"""Newton's method squares its error, so after a step this share of the bracket it is done."""


def find_roots(
    function: Callable[[Indices, Floats], tuple[Floats, Floats]],
    low: Floats,
    high: Floats,
    at_low: Floats,
    at_high: Floats,
) -> Floats:
    """A root in each bracket, by Newton's method kept inside it by bisection.

    `function(which, t)` gives the values and slopes for the brackets at positions `which`.
    `at_low` and `at_high` are the values at the ends, and must not have the same sign.
    """
    with np.errstate(all="ignore"):
        share = at_low / (at_low - at_high)
        roots = low + np.where(np.isfinite(share), share, 0.5) * (high - low)
        which = ((at_low != 0) & (at_high != 0)).nonzero()[0]
        low, high, rising = low[which], high[which], at_high[which] > 0
        rounding = 4 * EPSILON * np.maximum(np.abs(low), np.abs(high))
        enough = LAST_STEP * (high - low) + rounding
        for _ in range(MOST_STEPS):
            if not len(which):
                break
            t = roots[which]
            value, slope = function(which, t)
            past = (value > 0) == rising
            low, high = np.where(past, low, t), np.where(past, t, high)
            step = np.where(value == 0, 0.0, value / slope)
            newton = t - step
            close = np.abs(step) <= enough
            usable = close | ((newton > low) & (newton < high))
            roots[which] = np.where(
                usable, np.minimum(np.maximum(newton, low), high), (low + high) / 2
            )
            going = ~close & (high - low > rounding)
            which, low, high, rising = which[going], low[going], high[going], rising[going]
            enough, rounding = enough[going], rounding[going]
    return roots


def newton_in_boxes(
    step: Callable[[Indices, Floats], tuple[Floats, Floats | float]],
    start: Floats,
    low: Floats,
    high: Floats,
    most_steps: int,
) -> Floats:
    """Plain steps from a close `start`, of shape (variables, N), each cut short at the bounds.

    `step(which, at)` gives the steps for the columns `which`, and the least that is worth taking.
    Each column ends where `step` last saw it.
    """
    at, which = start.copy(), np.arange(start.shape[1])
    for steps_left in range(most_steps, -1, -1):
        here = at[:, which]
        steps, least = step(which, here)
        there = np.minimum(np.maximum(here + steps, low[:, which]), high[:, which])
        moving = (np.abs(there - here) > least).any(axis=0)
        if not steps_left or not len(which := which[moving]):
            break
        at[:, which] = there[:, moving]
    return at


def solve_pairs(a: Floats, b: Floats, c: Floats, right: Floats) -> Floats:
    """x of shape (2, N), for which `[[a, b], [b, c]] @ x = right`."""
    return np.array([c * right[0] - b * right[1], a * right[1] - b * right[0]]) / (a * c - b * b)
