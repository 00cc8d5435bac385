"""Banded least squares, by a QR factorisation that sweeps along the band a block at a time."""

from __future__ import annotations

import numpy as np

from ...arrays import Floats, Indices
from ...errors import GeometryError

BLOCK = 24
"""Unknowns eliminated by one dense factorisation: enough to hide numpy's call cost."""

UNDETERMINED = 1e-14
"""A pivot this small beside its column's largest entry is rounding: the unknown is free."""


def solve_banded(first: Indices, rows: Floats, values: Floats, count: int) -> Floats:
    """The `count` unknowns, of shape (count, d), that best give `values`, of shape (N, d).

    Equation i has the coefficients `rows[i]` for the unknowns from `first[i]` on. Those past the
    last wrap round to the start, as a periodic spline's poles do. Time and memory grow with N.
    """
    width = rows.shape[1]
    columns = (first[:, None] + np.arange(width)) % count
    sizes = np.zeros(count)
    np.maximum.at(sizes, columns, np.abs(rows))
    # The unknowns that rows wrap round to are eliminated last, as a dense border.
    border = min(count, width - 1) if (first + width > count).any() else 0
    inner = count - border
    columns -= border
    leading = np.where(columns < 0, inner, columns).min(axis=1)
    # Householder's method keeps heavily weighted rows exact if they come first.
    order = np.lexsort((-np.abs(rows).max(axis=1), leading // BLOCK))
    columns, rows, values = columns[order], rows[order], values[order]
    starts = range(0, inner + 1, BLOCK)
    ends = np.bincount(leading // BLOCK, minlength=len(starts)).cumsum().tolist()

    band, tail = BLOCK + width - 1, border + values.shape[1]
    carried = np.zeros((0, width - 1 + tail))
    factors = []
    for start, begin, end in zip(starts, [0, *ends], ends, strict=False):
        size = min(BLOCK, inner - start)
        used = min(band, inner - start)
        block = np.zeros((max(len(carried) + end - begin, used + border), used + tail))
        overlap = min(width - 1, used, carried.shape[1] - tail)
        block[: len(carried), :overlap] = carried[:, :overlap]
        block[: len(carried), used:] = carried[:, -tail:]
        lines = np.arange(len(carried), len(carried) + end - begin)
        own = columns[begin:end]
        places = np.where(own < 0, used + border + own, own - start)
        np.add.at(block, (lines[:, None], places), rows[begin:end])
        block[lines, used + border :] = values[begin:end]
        upper: Floats = np.asarray(np.linalg.qr(block, mode="r")) if len(block) else block
        factors.append(upper[:size])
        carried = upper[size : used + border, size:]

    solution = np.empty((count, values.shape[1]))
    solution[:border] = _substitute(carried[:, :border], carried[:, border:], sizes[:border])
    for start, upper in zip(reversed(starts), reversed(factors), strict=True):
        size, used, at = len(upper), upper.shape[1] - tail, start + border
        known = np.concatenate([solution[at + size : at + used], solution[:border]])
        rest = upper[:, used + border :] - upper[:, size : used + border] @ known
        solution[at : at + size] = _substitute(upper[:, :size], rest, sizes[at : at + size])
    return solution


def _substitute(upper: Floats, values: Floats, sizes: Floats) -> Floats:
    if not (np.abs(np.diagonal(upper)) > UNDETERMINED * sizes).all():
        raise GeometryError(
            "the points do not determine the spline: some lie too close together in parameter, "
            "or some of its spans hold too few"
        )
    return np.asarray(np.linalg.solve(upper, values), float) if len(upper) else values
