"""The step in u and v that a millimetre spans, against OCCT's."""

import numpy as np
import pytest
from OCP.BRepAdaptor import BRepAdaptor_Surface

import kernel as k
from kernel.topology.uv.resolution import resolution
from tests.support.occt_shapes import occt_loads, occt_parts

POLES = np.random.default_rng(0).uniform(0, 9, (4, 3, 3))


@pytest.mark.parametrize(
    "surface", [k.BezierSurface(POLES), k.Sphere(k.Frame(), 3), k.Torus(k.Frame(), 5, 2)]
)
def test_the_resolution_is_occts(surface):
    (face,) = occt_parts(occt_loads(k.dumps(k.Face(surface))), k.ShapeType.FACE)
    theirs = BRepAdaptor_Surface(face, False)
    expected = [1e3 * theirs.UResolution(1e-3), 1e3 * theirs.VResolution(1e-3)]
    assert resolution(surface) == pytest.approx(expected, rel=1e-6)
