"""What OCCT accepts, and still gets in the way."""

from itertools import pairwise

import pytest

import kernel as k
from tests.support.models import case
from tests.support.occt_validity import is_valid


def found(shape, **thresholds):
    return [(f.code, f.subject) for f in k.inspect(shape, k.Thresholds(**thresholds)).findings]


def lines(*corners):
    return [k.make_edge(start=a, end=b) for a, b in pairwise(corners)]


def rectangle(gap):
    return lines((0, 0, 0), (20, 0, 0), (20, 10, 0), (0, 10, 0), (0, gap, 0))


def test_a_vertex_of_large_tolerance_is_reported_once_and_repaired():
    box = k.make_box(100, 80, 60)
    box.vertices[2].record.tolerance = 40.0
    report = k.inspect(box)
    assert found(box) == [("large-vertex-tolerance", "Vertex3")] and is_valid(box)
    assert report.largest_tolerance == 40
    assert found(k.repair(box).shape) == []


def test_the_largest_tolerance_covers_faces():
    box = k.make_box(1, 2, 3)
    box.faces[1].record.tolerance = 1e-3
    assert k.inspect(box).largest_tolerance == 1e-3


def test_a_short_edge_is_short_for_its_part():
    def corner(size):
        return k.make_wire(lines((0, 0, 0), (size, 0, 0), (size, 0.01, 0)))

    assert found(corner(100)) == [("short-edge", "Edge2")]
    assert found(corner(1)) == found(corner(100), detail_length=0.005) == []


def test_a_sliver_needs_no_short_edge():
    needle = k.make_face(k.make_wire(lines((0, 0, 0), (100, 0, 0), (50, 0.01, 0), (0, 0, 0))))
    (sliver,) = k.inspect(needle).findings
    assert (sliver.code, sliver.subject) == ("sliver-face", "Face1")
    assert sliver.value == pytest.approx(0.005, rel=0.01)


def test_a_thin_ring_and_a_thin_band_are_slivers():
    rims = [k.make_wire([k.make_edge(k.Circle(k.Frame(), radius))]) for radius in (50, 49.99)]
    assert found(k.make_face(rims)) == [("sliver-face", "Face1")]
    assert ("sliver-face", "Face1") in found(k.make_cylinder(50, 0.01))
    assert found(k.make_cylinder(50, 1)) == []


def test_a_c0_spline_is_noted_though_it_has_no_kink():
    poles = [(0, 0, 0), (1, 1, 0), (2, 1, 0), (3, 1, 0), (4, 0, 0)]
    assert found(k.make_edge(k.BSplineCurve(poles, (0, 1, 2), (3, 2, 3), 2))) == [
        ("c0-edge", "Edge1")
    ]
    assert found(k.make_edge(k.BSplineCurve(poles, (0, 1, 2, 3), (3, 1, 1, 3), 2))) == []


def test_a_c0_surface():
    poles = [[(x, y, 0) for y in (0, 1)] for x in (0, 1, 2)]
    sheet = k.BSplineSurface(poles, [(0, 1, 2), (0, 1)], [(2, 1, 2), (2, 2)], (1, 1))
    assert found(k.Face(sheet)) == [("c0-face", "Face1")]


@pytest.mark.parametrize("gather", [k.make_wire, k.Compound])
def test_ends_that_nearly_meet(gather):
    (gap,) = k.inspect(gather(rectangle(0.002))).findings
    assert (gap.code, gap.edge, gap.detail) == ("ends-nearly-meet", "Edge1", "Edge4")
    assert gap.value == pytest.approx(0.002)
    assert found(gather(rectangle(0))) == found(gather(rectangle(1))) == []


@pytest.mark.parametrize(
    ("name", "codes"),
    [
        ("fat_vertices_only", {"large-vertex-tolerance"}),
        ("fillet_short_edge", {"short-edge", "sliver-face"}),
        ("swept_spiral_c0", {"c0-edge", "c0-face"}),
        ("fillet_closed_spline_rim", {"c0-edge"}),
    ],
)
def test_reported_cases(name, codes):
    report = k.inspect(k.read(case(f"reports/{name}.brep")))
    assert report.ok and codes <= {finding.code for finding in report.findings}
