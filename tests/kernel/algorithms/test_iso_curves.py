import math

import numpy as np
import pytest

import kernel as k
from tests.support.geometry_samples import SURFACE_KINDS, finite, random_surface
from tests.support.occt_geometry import coordinates, occt_surface


@pytest.mark.parametrize("kind", SURFACE_KINDS)
def test_iso_curves_are_occts(kind):
    rng = np.random.default_rng(3)
    surface = random_surface(rng, kind)
    theirs, ranges = occt_surface(surface), [finite(domain) for domain in surface.domain]
    for fixed, name in enumerate("uv"):
        at, t = rng.uniform(*ranges[fixed]), rng.uniform(*ranges[1 - fixed], 7)
        curve = k.iso_curve(surface, **{name: at})
        assert curve.domain == surface.domain[1 - fixed]
        expected = surface.value(*((t, at) if fixed else (at, t)))
        assert curve.value(t) == pytest.approx(expected, abs=1e-9)
        # OCCT only approximates those of an offset surface.
        if not kind.startswith("offset"):
            other = theirs.VIso(at) if fixed else theirs.UIso(at)
            points = np.array([coordinates(other.Value(one)) for one in t])
            assert curve.value(t) == pytest.approx(points, abs=1e-9)
            assert not isinstance(curve.untrimmed, k.CurveOnSurface)


def test_a_pole_and_a_scaled_face():
    assert k.iso_curve(k.Sphere(k.Frame(), 2), v=math.pi / 2).radius < 1e-12
    assert k.iso_curve(k.Cone(k.Frame(), 0, 0.5), v=0).radius == 0
    side = k.make_cylinder(1, 2).faces[0].moved(k.Transform.scaling((0, 0, 0), 3))
    assert k.iso_curve(side, u=0).value(2) == pytest.approx((3, 0, 6))


def test_one_parameter_is_given_and_within_its_range():
    ball = k.Sphere(k.Frame(), 2)
    for arguments, words in [({}, "either"), ({"u": 1, "v": 1}, "either"), ({"v": 2}, "outside")]:
        with pytest.raises(k.GeometryError, match=words):
            k.iso_curve(ball, **arguments)
