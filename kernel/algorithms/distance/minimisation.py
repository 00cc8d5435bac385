"""Many small minimisations at once, of a distance or a height, by a bounded Newton's method.

A step may go uphill for a while, which lets it follow a curved valley, as between two curves that
nearly coincide; then a watchdog returns it to the best place so far, with a shorter stride
(Nocedal and Wright, Numerical Optimization, sections 3.4, 15.6 and 16.7).
"""

from __future__ import annotations

from typing import NamedTuple, Protocol

import numpy as np

from ...arrays import Floats, Indices, Mask
from ...precision import CONFUSION, EPSILON
from .distance_function import Separation, Slopes

MOST_STEPS = 80
"""Enough for the watchdog to shorten a stride to nothing, as it must on a crease."""

LAST_STEP = 1e-6
"""Newton's method squares its error, so after a step this share of the scale it is done."""

LAST_ERROR = CONFUSION / 1000
"""What that square may come to in millimetres, which asks for more steps on a huge shape."""

LAST_STEP_IN_VALLEY = 1e-10
"""Where the distance bends little, a short step may only be the return to a valley's floor."""

PATIENCE = 3
"""Steps that may pass without a gain."""

DAMPING = 0.01
"""The share of the gradient added to the Hessian, which bounds a step where that is singular."""

WEAK = 0.25
"""Bending below this share of what a flat shape gives means that another minimum may lie near."""

INSET = 1e-14
"""A piece is evaluated this share of its parameters inside its ends, so never on the next piece."""

_TINY = np.finfo(float).tiny


class Objective(Protocol):
    """Functions of a few parameters, one a column, whose values are lengths."""

    def slopes(self, at: Floats) -> Slopes: ...

    def select(self, which: Indices) -> Objective: ...


class Boxes(NamedTuple):
    """Bounds, of shape (variables, N), and the length of the longest step in each variable."""

    low: Floats
    high: Floats
    scale: Floats

    def select(self, which: np.ndarray) -> Boxes:
        return Boxes(*(array.take(which, axis=1) for array in self))


def minimise(
    separation: Objective, start: Floats, boxes: Boxes, sign: float = 1.0
) -> tuple[Floats, Mask]:
    """The parameters of a local minimum of `sign` times each value, and whether it is weak."""
    count = start.shape[1]
    found, weak = start.copy(), np.zeros(count, dtype=bool)
    in_valley = isinstance(separation, Separation) and len(separation.sides) == 2
    last_step = LAST_STEP_IN_VALLEY if in_valley else LAST_STEP
    which, at, best_at = np.arange(count), start, start
    best, radius, stride, idle = np.full(count, np.inf), np.ones(count), np.ones(count), 0 * which
    with np.errstate(all="ignore"):
        for _ in range(MOST_STEPS):
            if not len(which):
                break
            low, high, scale = boxes
            inset = INSET * (np.abs(at) + scale)
            slopes = separation.slopes(np.minimum(np.maximum(at, low + inset), high - inset))
            value = sign * slopes.distance
            gained, level = value < best - slopes.noise, value <= best + slopes.noise
            best, best_at = np.fmin(best, value), np.where(level, at, best_at)
            idle = np.where(gained, 0, idle + 1)

            step, bending, reach = _step(slopes, scale, sign, at <= low + inset, at >= high - inset)
            weak[which[bending < WEAK]] = True
            size = np.abs(step).max(axis=0)
            step *= scale
            room = np.where(step < 0, low - at, high - at) / step
            share = np.fmin(np.fmin(radius / size, np.fmin.reduce(np.abs(room))), 1.0)
            at = np.minimum(np.maximum(at + share * step, low), high)
            stride = np.where(level, share * size, stride)

            arrived = size <= np.where(bending < WEAK, LAST_STEP_IN_VALLEY, last_step)
            arrived &= (size * size * reach <= LAST_ERROR) | (size <= LAST_STEP_IN_VALLEY)
            ended = arrived | (idle >= PATIENCE)
            lost = (ended & ~level) | ~np.isfinite(size)
            radius = np.where(gained, np.minimum(2 * radius, 1.0), radius)
            if lost.any():
                at = np.where(lost, best_at, at)
                radius = np.where(lost, np.nan_to_num(stride) / 4, radius)
                idle[lost] = -1
            done = (ended & level) | (radius <= LAST_STEP_IN_VALLEY)
            if done.any():
                found[:, which[done]] = np.where(arrived, at, best_at)[:, done]
                going = np.flatnonzero(~done)
                separation, boxes = separation.select(going), boxes.select(going)
                at, best_at = at.take(going, axis=1), best_at.take(going, axis=1)
                which, best, idle = which[going], best[going], idle[going]
                radius, stride = radius[going], stride[going]
    found[:, which] = best_at
    return found, weak


def _step(
    slopes: Slopes, scale: Floats, sign: float, at_low: Mask, at_high: Mask
) -> tuple[Floats, Floats, Floats]:
    """The step in units of `scale`, the least bending met as a share of a flat shape's, and the
    length that a whole unit of `scale` spans."""
    diagonal = (np.arange(len(scale)),) * 2
    squares = np.einsum("icm,icm->im", slopes.tangents, slopes.tangents) * scale * scale
    gradient, hessian = sign * scale * slopes.gradient, sign * scale * scale[:, None]
    hessian *= slopes.hessian
    bends, largest = hessian[diagonal], squares.max(axis=0)
    noise = slopes.noise * np.sqrt(squares) + EPSILON * abs(slopes.distance) * np.sqrt(largest)
    # Along a variable in which the distance is concave, go downhill as far as a step may.
    concave = bends < -1e-12 * largest
    if concave.any():
        level = np.where(at_high, 1.0, -1.0)
        push = np.where(np.abs(gradient) > noise, np.sign(gradient), level) * np.abs(bends)
        gradient = np.where(concave, push, gradient)
        hessian *= ~(concave | concave[:, None])
    gradient *= (np.abs(gradient) > noise).any(axis=0)
    hessian[diagonal] = np.abs(bends) + DAMPING * np.abs(gradient) + 4 * EPSILON * squares + _TINY
    at_pole = (squares <= 1e-24 * largest) & ~concave
    held = (at_low & (gradient > 0)) | (at_high & (gradient < 0)) | at_pole
    while True:
        step, pivots = _solve(hessian, gradient, held)
        blocked = (at_low & (step < 0)) | (at_high & (step > 0))
        if not blocked.any():
            bending = np.where(at_pole, 0.0, np.minimum(pivots, bends) / squares).min(axis=0)
            return step, bending, np.sqrt(largest)
        held = held | blocked


def _solve(hessian: Floats, gradient: Floats, held: Mask) -> tuple[Floats, Floats]:
    """Elimination with pivots made positive as Gill and Murray do, so the step goes downhill."""
    count = len(gradient)
    diagonal = (np.arange(count),) * 2
    bends = hessian[diagonal]
    step = np.where(held, 0.0, -gradient)
    if count == 1:
        return step / bends, bends
    matrix, pivots = hessian * ~(held | held[:, None]), np.empty_like(bends)
    matrix[diagonal], largest = bends, bends.max(axis=0)
    for i in range(count):
        pivots[i], column = matrix[i, i], matrix[i + 1 :, i]
        floor = np.maximum((column * column).max(axis=0, initial=0) / largest, EPSILON * bends[i])
        matrix[i, i] = np.maximum(np.abs(pivots[i]), np.maximum(floor, _TINY))
        factors = column / matrix[i, i]
        matrix[i + 1 :, i + 1 :] -= factors[:, None] * column
        step[i + 1 :] -= factors * step[i]
    for i in reversed(range(count)):
        step[i] = (step[i] - (matrix[i + 1 :, i] * step[i + 1 :]).sum(axis=0)) / matrix[i, i]
    return step, pivots
