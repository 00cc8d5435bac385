"""Adjacent curves or patches joined into one B-spline (`GeomConvert_CompCurveToBSplineCurve`)."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ...arrays import Floats, lengths
from ...errors import GeometryError
from ...geometry import BezierSurface, BSplineCurve, BSplineSurface
from ...precision import CONFUSION, millimetres
from ..arguments import as_positive
from ..operands import CurveLike, curve_of, subdivided
from .collocation import basis_rows, fit_poles, greville, knot_vector
from .conversion import net_of
from .refinement import Net

SPEED_RATIO = 1e6
"""If speeds at a join differ by this factor, one curve stops there, and they are not matched."""

SAME_DERIVATIVE = 1e-9
"""The share of a piece's size within which derivatives agree, so that a knot can go."""


def join_curves(curves: Iterable[CurveLike], tolerance: float = CONFUSION) -> BSplineCurve:
    """One B-spline, from 0 to 1, along curves or edges that follow each other within `tolerance`.

    Each may run either way. Their parameters are scaled to match in speed, and each knot between
    them is as simple as the join is smooth. So this undoes `to_beziers`.

    >>> from kernel import BezierCurve
    >>> halves = BezierCurve([(1, 1), (2, 3), (3, 3)]), BezierCurve([(3, 3), (4, 3), (5, 1)])
    >>> join_curves(halves).poles.round(9).tolist()
    [[1.0, 1.0], [3.0, 5.0], [5.0, 1.0]]
    """
    tolerance = as_positive(tolerance, "the tolerance")
    splines: list[Any] = [net_of(curve_of(curve)).spline() for curve in _listed(curves, "curves")]
    if len({curve.dimension for curve in splines}) > 1:
        raise GeometryError("2D and 3D curves cannot be joined")
    degree, nets = max(curve.degree for curve in splines), []
    ends = [curve.value(curve.domain) for curve in splines]
    for i, curve in enumerate(splines):
        # The first must end at the second, and each other one start at the one before.
        others = ends[i - 1][1:] if i else ends[min(1, len(ends) - 1)]
        gaps = lengths((ends[i][:, None] - others).T).min(axis=0)
        own = 0 if i else 1
        if gaps[own] > tolerance and gaps[1 - own] < gaps[own]:
            curve, ends[i] = curve.reversed(), ends[i][::-1]
        nets.append(Net.of(curve).segment(0, *curve.domain).raised(0, degree))
    joined = _chained(nets, 0, tolerance, "curves").spline()
    assert isinstance(joined, BSplineCurve)
    return joined


def join_patches(
    patches: Sequence[Sequence[BezierSurface]], tolerance: float = CONFUSION
) -> BSplineSurface:
    """One B-spline over the unit square, from a list, by u, of lists, by v, of Bezier patches."""
    tolerance = as_positive(tolerance, "the tolerance")
    grid = [_listed(strip, "patches") for strip in _listed(patches, "lists of patches")]
    if len(set(map(len, grid))) > 1:
        raise GeometryError("each list of patches must be as long as the others")
    listed = [patch for strip in grid for patch in strip]
    for patch in listed:
        if not isinstance(patch, BSplineSurface) or patch.piecewise:
            raise GeometryError(f"expected Bezier patches, but one is {patch!r}")
    u_degree, v_degree = np.max([patch.degrees for patch in listed], axis=0).tolist()
    nets = [Net.of(patch).raised(0, u_degree).raised(1, v_degree).poles for patch in listed]
    poles = np.reshape(nets, (len(grid), -1, *nets[0].shape))
    # Weights may be scaled freely within a patch. Match them at one corner of each.
    poles[1:, :] *= np.cumprod(poles[:-1, 0, -1, 0, 3] / poles[1:, 0, 0, 0, 3]).reshape(
        -1, 1, 1, 1, 1
    )
    steps = np.cumprod(poles[:, :-1, 0, -1, 3] / poles[:, 1:, 0, 0, 3], axis=1)
    poles[:, 1:] *= steps[..., None, None, None]
    u, v = (knot_vector((0.0, 1.0), degree) for degree in (u_degree, v_degree))
    columns = [Net((u, v), column.reshape(-1, v_degree + 1, 4)) for column in poles.swapaxes(0, 1)]
    sheet = _chained(columns, 1, tolerance, "patches by v")
    strips = [Net(sheet.knots, strip) for strip in np.split(sheet.poles, len(grid))]
    joined = _chained(strips, 0, tolerance, "patches by u").spline()
    assert isinstance(joined, BSplineSurface)
    return joined


def _listed(things: Any, name: str) -> list[Any]:
    if not isinstance(things, Iterable) or not (listed := list(things)):
        raise GeometryError(f"expected a list of one or more {name}, not {things!r}")
    return listed


def _chained(nets: list[Net], axis: int, tolerance: float, name: str) -> Net:
    """Nets that are clamped, of one degree along `axis`, and alike across it."""
    degree = nets[0].knots[axis].degree
    breaks, counts, joins = [0.0], [degree + 1], []
    poles, last_step, last_width = [nets[0].along(axis)[:1].copy()], 0.0, 1.0
    for place, net in enumerate(nets):
        own, spans = net.along(axis), np.diff(net.knots[axis].values)
        end = poles[-1][-1]
        own = own * (end[..., -1].sum() / own[0, ..., -1].sum())
        points = own[..., :-1] / own[..., -1:]
        _require_adjacent(end, own[0], tolerance, f"the {name} at index {place - 1} and {place}")
        poles[-1][-1] = (end + own[0]) / 2
        first_step, next_step = (
            (lengths((points[i] - points[j]).T) * own[i, ..., -1] / own[j, ..., -1]).sum()
            for i, j in ((1, 0), (-2, -1))
        )
        matched = last_step / SPEED_RATIO < first_step < last_step * SPEED_RATIO
        spans *= last_width * (first_step / last_step if matched else 1.0) / spans[0]
        joins.append(len(breaks) - 1)
        breaks += (breaks[-1] + spans.cumsum()).tolist()
        counts += [*net.knots[axis].multiplicities[1:-1], degree]
        poles.append(own[1:])
        last_step, last_width = next_step, spans[-1]
    knots = knot_vector(np.array(breaks) / breaks[-1], degree, counts)
    return _simplified(nets[0].replaced(axis, knots, np.concatenate(poles)), axis, joins[1:])


def _require_adjacent(end: Floats, start: Floats, tolerance: float, which: str) -> None:
    gap = lengths((end[..., :-1] / end[..., -1:] - start[..., :-1] / start[..., -1:]).T).max()
    if gap > tolerance:
        raise GeometryError(
            f"{which} are {millimetres(gap)} apart, "
            f"beyond the tolerance of {millimetres(tolerance)}"
        )
    if np.abs(end[..., -1] / start[..., -1] - 1).max() > SAME_DERIVATIVE:
        raise GeometryError(f"{which} have different weights along their common side")


def _simplified(net: Net, axis: int, joins: list[int]) -> Net:
    """With the multiplicity at each join lowered by the number of derivatives that agree."""
    knots, poles = net.knots[axis], net.along(axis)
    breaks, counts, degree = np.array(knots.values), np.array(knots.multiplicities), knots.degree
    if not joins:
        return net
    t, widths = (
        breaks[joins],
        np.minimum(np.diff(breaks)[joins], np.diff(breaks)[np.add(joins, -1)]),
    )
    size, agreed = np.abs(poles).max(), np.ones(len(t), dtype=bool)
    for order in range(1, degree + 1):
        sides = [basis_rows(knots, at, order) for at in (np.nextafter(t, 0), t)]
        jump = np.abs(sides[0].apply(poles) - sides[1].apply(poles)).reshape(len(t), -1).max(axis=1)
        reach = np.maximum(*(np.abs(side.coefficients).sum(axis=1) for side in sides))
        agreed &= jump <= 1e-3 * SAME_DERIVATIVE * size * np.maximum(reach, widths**-order)
        counts[joins] -= agreed
    simpler = knot_vector(breaks[counts > 0], degree, counts[counts > 0])
    if simpler.pole_count == knots.pole_count:
        return net
    sites = np.union1d(greville(simpler), subdivided(breaks, degree))
    values = basis_rows(knots, sites).apply(poles)
    fitted = net.replaced(axis, simpler, fit_poles(simpler, sites, values))
    same = (
        np.abs(fitted.refined(axis, knots).poles - net.poles).max() <= SAME_DERIVATIVE / 100 * size
    )
    return fitted if same and fitted.poles[..., -1].min() > 0 else net
