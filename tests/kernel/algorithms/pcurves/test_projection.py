"""Projection of curves onto surfaces, and the fitting under it."""

import math

import numpy as np
import pytest

import kernel as k
from kernel.algorithms.pcurves.projection import project_curve


def largest_gap(curve, first, last, surface, tolerance=1e-7):
    pcurve, t = (
        project_curve(curve, first, last, surface, tolerance),
        np.linspace(first, last, 2001),
    )
    gaps = np.linalg.norm(k.CurveOnSurface(pcurve, surface).value(t) - curve.value(t), axis=1)
    return pcurve, gaps.max()


def test_a_helix_runs_on_across_the_seam():
    cylinder = k.Cylinder(k.Frame(), 5)
    helix = k.CurveOnSurface(k.Line((1, 0), (1, 0.2)), cylinder)
    pcurve, gap = largest_gap(helix, 0, 20, cylinder)
    assert gap < 1e-7
    assert np.subtract(*pcurve.value((20, 0))) == pytest.approx(20 * helix.pcurve.direction)


def test_a_curve_ends_at_a_pole_from_the_side_it_came_by():
    ball = k.Sphere(k.Frame(), 2)
    spiral = k.CurveOnSurface(k.BezierCurve([(1, 0), (2, math.pi / 2)]), ball)
    pcurve, gap = largest_gap(spiral, 0, 1, ball)
    assert gap < 1e-7 and pcurve.value(1) == pytest.approx((2, math.pi / 2), abs=0.05)


@pytest.mark.parametrize("tolerance", [1e-3, 1e-7])
def test_a_spline_surface_is_followed_to_the_tolerance(tolerance):
    dome = k.interpolate_surface([[(x, y, math.sin(x * y)) for y in range(5)] for x in range(5)])
    path = k.CurveOnSurface(k.Circle(k.Frame((0.5, 0.5)), 0.4), dome)
    assert largest_gap(path, 0, 6, dome, tolerance)[1] <= tolerance


def test_a_range_that_does_not_rise_is_refused():
    with pytest.raises(k.GeometryError, match="must rise"):
        project_curve(k.Circle(k.Frame(), 1), 2, 2, k.Plane(k.Frame()))
