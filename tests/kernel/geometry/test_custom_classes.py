"""A caller's own curve and surface classes, which define public methods only."""

import math

import numpy as np
import pytest
from OCP.GCPnts import GCPnts_AbscissaPoint
from OCP.GeomAdaptor import GeomAdaptor_Curve

import kernel as k
from tests.support.occt_geometry import occt_curve
from tests.support.occt_validity import checked_area

HELIX = k.CurveOnSurface(k.BezierCurve([(0, 0), (10 * math.pi, 20)]), k.Cylinder(k.Frame(), 3))
SADDLE = k.BezierSurface([[(-1, -1, 1), (-1, 1, -1)], [(1, -1, -1), (1, 1, 1)]])


class ByValue(k.Curve):
    domain = (0.0, 1.0)

    def value(self, t):
        angle = 10 * math.pi * np.asarray(t)
        return np.stack([3 * np.cos(angle), 3 * np.sin(angle), 20 * np.asarray(t)], axis=-1)


class ByDerivative(ByValue):
    def derivative(self, t, order=1):
        return HELIX.derivative(t, order)


class ByDerivatives(k.Curve):
    domain = (0.0, 1.0)

    def derivatives(self, t, order=1):
        return HELIX.derivatives(t, order)


class Saddle(k.Surface):
    domain = ((0.0, 1.0), (0.0, 1.0))

    def value(self, u, v):
        x, y = np.broadcast_arrays(2 * np.asarray(u) - 1, 2 * np.asarray(v) - 1)
        return np.stack([x, y, x * y], axis=-1)


class Roof(k.Curve):
    dimension, domain = 2, (-1.0, 2.0)

    def value(self, t):
        return np.stack([t, np.abs(t)], axis=-1)

    def breaks(self, first=-1.0, last=2.0):
        return np.unique(np.clip([first, 0.0, last], first, last))


@pytest.mark.parametrize("kind", [ByValue, ByDerivative, ByDerivatives])
def test_a_custom_curve_serves_every_algorithm(kind):
    curve, t = kind(), np.linspace(0, 1, 9)
    assert curve.derivatives(t, 2) == pytest.approx(HELIX.derivatives(t, 2), abs=1e-4)
    length = math.hypot(30 * math.pi, 20)
    assert k.arc_length(curve) == pytest.approx(length, rel=1e-9)
    assert k.curve_properties(curve, 0.3).curvature == pytest.approx(3 / (9 + 4 / math.pi**2))
    assert k.project_point((5, 0, 8), curve)[0].parameter == pytest.approx(0.4)
    assert k.nearest_points(curve, k.Line((0, 0, 0), (0, 0, 1))).distance == pytest.approx(3)
    spline = GeomAdaptor_Curve(occt_curve(k.to_bspline(curve)))
    assert GCPnts_AbscissaPoint.Length_s(spline, 1e-9) == pytest.approx(length)

    back = curve.reversed()
    assert back.value(curve.reversed_parameter(0.2)) == pytest.approx(curve.value(0.2))
    assert back.derivative(-0.2) == pytest.approx(-HELIX.derivative(0.2))
    edge = k.make_edge(curve, start=HELIX.value(0.2), end=HELIX.value(0.8))
    moved = edge.moved(k.Transform.translation((0, 0, 1)))
    assert k.bounding_box(moved).max == pytest.approx((3, 3, 17))
    assert k.arc_length(moved) == pytest.approx(0.6 * length) and k.inspect(moved).ok


def test_a_custom_surface_carries_a_face():
    surface = Saddle()
    assert surface.derivatives(0.3, 1, 2) == pytest.approx(SADDLE.derivatives(0.3, 1, 2), abs=1e-8)
    assert k.local_surface_properties(surface, 0.5, 0.5).gaussian_curvature == pytest.approx(-1)
    disc = k.construct.circle((0.5, 0.5), 0.4)
    ours, known = (k.make_face(k.make_wire([k.make_edge(disc, s)]), s) for s in (surface, SADDLE))
    assert k.surface_properties(ours).mass == pytest.approx(checked_area(known))
    assert k.inspect(ours).ok
    (crossing,) = k.edge_crossings(k.Line((0.5, 0.4, 0), (0, 0, 1)), ours)
    assert crossing.parameter == pytest.approx(0.2)
    assert k.to_bspline(surface).value(0.2, 0.9) == pytest.approx(SADDLE.value(0.2, 0.9))


def test_breaks_mark_the_corners():
    roof = Roof()
    assert [k.arc_length(roof), k.arc_length(roof.reversed())] == pytest.approx([18**0.5] * 2)
    assert roof.derivative([-1e-9, 1e-9]) == pytest.approx(np.array([(1, -1), (1, 1)]))
    assert k.smoothness(roof) is k.Continuity.C0


def test_a_file_cannot_hold_one_and_says_what_can():
    move = k.Transform.translation((1, 0, 0))
    for shape in (
        k.make_edge(ByValue()),
        k.make_edge(ByValue().transformed(move)),
        k.Face(Saddle().transformed(move)),
    ):
        with pytest.raises(k.WriteError, match="to_bspline"):
            k.dumps(shape)


def test_a_class_that_is_not_whole_is_told_so():
    class Flat(Roof):
        dimension = 3

    class Scalar(ByValue):
        def value(self, t):
            return math.cos(t), math.sin(t), 0

    with pytest.raises(k.GeometryError, match="value must take arrays"):
        k.arc_length(Scalar())
    with pytest.raises(k.GeometryError, match="value gave the shape"):
        k.arc_length(Flat())
    with pytest.raises(k.GeometryError, match="must define `value` or `derivatives`"):
        k.Curve().value(0)
