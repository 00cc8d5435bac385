"""An offset of an elementary surface has the points that it has in FreeCAD."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import kernel as k
from tests.support.models import case
from tests.support.occt_geometry import coordinates, occt_surface

U, V = np.array([(u, v) for u in (0.3, 2, 4) for v in (-9, -2, -1, 0.3, 2.5, 3, 9)]).T
ANY = (0.5, -0.5, -1.5, -2, -2.5, -3.5, 4, -8, 0)
BASES = {
    "cylinder": (lambda frame: k.Cylinder(frame, 2), ANY),
    "cone": (lambda frame: k.Cone(frame, 2, 0.4), ANY),
    "narrowing cone": (lambda frame: k.Cone(frame, 2, -0.4), ANY),
    "sphere": (lambda frame: k.Sphere(frame, 2), ANY),
    "torus": (lambda frame: k.Torus(frame, 5, 2), (0.5, -1.5, -2, 4, -8)),
    "spindle": (lambda frame: k.Torus(frame, 1, 2), (0.5, -0.5, -2, -3.5, 4, 0)),
}


@pytest.mark.parametrize("right_handed", [True, False])
@pytest.mark.parametrize("name", BASES)
def test_plain_trimmed_and_nested_offsets_agree_with_occt(name, right_handed):
    make, outward = BASES[name]
    basis = make(k.Frame((1, 2, 3), (1, 1, 2), (1, 0, 0), right_handed))
    inner = k.TrimmedSurface(k.OffsetSurface(basis, -3), (0, 5), (0, 1.5))
    for distance in np.array(outward) * (1 if right_handed else -1):
        for surface in k.OffsetSurface(basis, distance), k.OffsetSurface(inner, distance + 3):
            theirs = occt_surface(k.OffsetSurface(basis, distance))
            points = [coordinates(theirs.Value(u, v)) for u, v in zip(U, V, strict=True)]
            assert_allclose(surface.value(U, V), points, atol=1e-12)


@pytest.mark.parametrize(
    ("basis", "distance"),
    [
        (k.Plane(k.Frame(right_handed=False)), 1),
        (k.Torus(k.Frame(), 5, 2), -3),
        (k.Torus(k.Frame(), 1, 2), -1.5),
    ],
)
def test_where_occt_8_differs_from_freecads_occt_7_the_offset_follows_the_normal(basis, distance):
    expected = basis.value(U, V) + distance * basis.normal(U, V)
    assert_allclose(k.OffsetSurface(basis, distance).value(U, V), expected, atol=1e-12)


def test_an_edge_on_the_inside_of_an_offset_spindle_is_sound_and_repair_leaves_it():
    surface = k.OffsetSurface(k.Torus(k.Frame(), 1, 2), -0.5)
    x, _, z = coordinates(occt_surface(surface).Value(0, 2.6))
    edge = k.make_edge(k.Circle(k.Frame((0, 0, z), x_axis=(x, 0, 0)), abs(x)), first=0, last=3)
    k.builder.update_pcurve(edge, surface, k.Line((0, 2.6), (1, 0)))
    face = k.Face(surface, [k.Wire([edge])])
    assert k.inspect(face).edges[0].deviation.distance < 1e-12
    assert_allclose(k.repair(face).shape.edges[0].as_curve().value(0), (x, 0, z), atol=1e-12)


@pytest.mark.parametrize("name", ["offset_cylinder", "offset_spindle_in"])
def test_the_shared_offsets_are_sound(name):
    shape = k.read(case(f"deviation/{name}.brep"))
    assert {found.code for found in k.inspect(shape).findings} <= {"c0-edge", "c0-face"}
    assert k.dumps(k.repair(shape).shape) == k.dumps(shape)
