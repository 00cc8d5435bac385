import math
from bisect import bisect_right
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose
from OCP.gp import gp_Pnt, gp_Vec

import kernel as k
from kernel.geometry.evaluation.batch import Batch
from tests.support.geometry_samples import SURFACE_KINDS, finite, random_surface, wavy_net
from tests.support.occt_geometry import coordinates, occt_surface

every_kind = pytest.mark.parametrize("kind", SURFACE_KINDS)


def parameters(rng, surface, count=12, beyond=0.0):
    return [
        rng.uniform(first - reach, last + reach, count)
        for (first, last), period in zip(map(finite, surface.domain), surface.periods, strict=True)
        for reach in [(last - first) * (1 if period else beyond)]
    ]


def occt_derivatives(surface, u, v):
    by_u, by_v, by_uu, by_vv, by_uv = vectors = [gp_Vec() for _ in range(5)]
    surface.D2(u, v, gp_Pnt(), *vectors)
    return [coordinates(vector) for vector in (by_u, by_v, by_uu, by_uv, by_vv)]


def exact_basis(knots, t):
    """A clamped spline's basis and two derivatives, by Cox and de Boor's rule in fractions."""
    flat, degree = [Fraction(knot) for knot in knots.flat], knots.degree
    span = min(max(bisect_right(flat, t) - 1, degree), knots.pole_count - 1)

    @cache
    def basis(i, p, order):
        if p == 0 or not i <= span <= i + p:
            return int(i == span and not order)
        total = 0
        for j, weight in (i, Fraction(t) - flat[i]), (i + 1, flat[i + p + 1] - Fraction(t)):
            if width := flat[j + p] - flat[j]:
                factor = (p if j == i else -p) if order else weight
                total += factor / width * basis(j, p - 1, max(order - 1, 0))
        return total

    return np.array(
        [[basis(i, degree, n) for i in range(knots.pole_count)] for n in range(3)], float
    )


def exact_derivatives(surface, u, v):
    by_u, by_v = map(exact_basis, surface.knot_vectors, (u, v))
    orders = (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)
    return [np.einsum("i,j,ijc->c", by_u[i], by_v[j], surface.poles) for i, j in orders]


@every_kind
def test_points_and_derivatives_agree_with_occt(kind):
    rng = np.random.default_rng(1)
    for _ in range(5):
        surface = random_surface(rng, kind)
        theirs = occt_surface(surface)
        u, v = parameters(rng, surface, beyond=0.002)
        at = list(zip(u, v, strict=True))
        ours = surface.derivatives(u, v, 2)
        assert_allclose(ours[0], [coordinates(theirs.Value(*uv)) for uv in at], atol=1e-10)
        if kind == "degree 25":  # OCCT's derivatives keep only four digits there.
            ours, expected = ours[:, :2], [exact_derivatives(surface, *uv) for uv in at[:2]]
        else:
            expected = [occt_derivatives(theirs, *uv) for uv in at]
        expected = np.array(expected).swapaxes(0, 1)
        assert_allclose(ours[1:], expected, atol=1e-9 * (1 + np.abs(expected).max()))


@every_kind
def test_transformed_surfaces_keep_their_points(kind):
    rng = np.random.default_rng(2)
    surface = random_surface(rng, kind)
    move = k.Transform.scaling((1, 2, 3), -0.4) @ k.Transform.rotation((0, 1, 0), 1, (1, 1, 0))
    u, v = parameters(rng, surface)
    by_u, by_v = surface.parameter_scales(move)
    expected = move.apply(surface.value(u, v))
    assert_allclose(surface.transformed(move).value(u * by_u, v * by_v), expected, atol=1e-10)
    assert_allclose(k.PlacedSurface(surface, move).value(u, v), expected, atol=1e-10)


def test_a_batch_of_mixed_kinds_gives_what_each_surface_gives():
    rng = np.random.default_rng(3)
    surfaces = [random_surface(rng, kind) for kind in SURFACE_KINDS * 4]
    u, v = np.array([parameters(rng, surface) for surface in surfaces]).transpose(1, 0, 2)
    points = Batch(surfaces).points(np.repeat(np.arange(len(u)), 12), u.ravel(), v.ravel())
    expected = [surface.value(*at) for surface, *at in zip(surfaces, u, v, strict=True)]
    assert_allclose(points.T, np.concatenate(expected), atol=1e-11)


@every_kind
def test_a_curve_on_a_surface_has_the_derivatives_of_its_points(kind):
    rng = np.random.default_rng(4)
    surface = random_surface(rng, kind)
    curve = k.CurveOnSurface(k.BezierCurve(np.transpose(parameters(rng, surface, 4))), surface)
    t, step = curve.breaks()[1] / 2, 1e-7
    slopes = (curve.derivatives(t + step, 2) - curve.derivatives(t - step, 2)) / (2 * step)
    for order, slope in enumerate(slopes, start=1):
        assert_allclose(curve.derivative(t, order), slope, atol=1e-5 * (1 + np.abs(slope).max()))


def test_a_curve_on_a_surface_breaks_where_it_only_just_crosses_a_knot_line():
    net = wavy_net(np.random.default_rng(5), 3, 2)
    surface = k.BSplineSurface(net, [(0, 1, 2), (0, 1)], [(2, 1, 2), (2, 2)], (1, 1))
    peak, excess = 0.37, 1e-6  # u = 1 + excess - (t - peak)**2
    start, end = 1 + excess - peak**2, 1 + excess - (1 - peak) ** 2
    arc = k.BezierCurve([(start, 0), (start + peak, 0.5), (end, 1)])
    assert_allclose(k.CurveOnSurface(arc, surface).breaks(), [0, peak - 1e-3, peak + 1e-3, 1])


def test_normals_and_offsets_reach_the_poles():
    assert_allclose(k.Sphere(k.Frame(), 2).normal(1, [-math.pi / 2, math.pi / 2])[:, 2], [-1, 1])
    arc = k.TrimmedCurve(k.Circle(k.Frame(normal=(0, -1, 0), x_axis=(1, 0, 0)), 2), 0, math.pi / 2)
    dome = k.OffsetSurface(k.RevolutionSurface(arc, (0, 0, 0), (0, 0, 1)), 0.5)
    assert_allclose(dome.value([0, 2], math.pi / 2), [(0, 0, 2.5)] * 2, atol=1e-12)
    assert np.isfinite(dome.derivatives(1, math.pi / 2, 2)).all()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: k.Plane(k.Frame((0, 0))), "3D frame"),
        (lambda: k.Cone(k.Frame(), 1, 2), "half angle"),
        (lambda: k.BezierSurface(np.zeros((1, 3, 3))), "2 by 2"),
        (lambda: k.TrimmedSurface(k.Sphere(k.Frame(), 1), (0, 1), (0, 2)), "leaves the domain"),
        (lambda: k.Plane(k.Frame()).value([1, 2], [1, 2, 3]), "do not match"),
        (lambda: k.Transform([(1, 1, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0)]), "shears"),
        (lambda: k.Transform.scaling((0, 0, 0), 0), "no inverse"),
    ],
)
def test_impossible_surfaces_and_transforms_are_refused_with_the_cause(make, cause):
    with pytest.raises(k.GeometryError, match=cause):
        make()
