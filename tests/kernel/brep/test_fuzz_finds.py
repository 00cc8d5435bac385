"""The faults that scripts/fuzz_readers.py has found, each in its smallest form."""

import pytest

import kernel as k
from kernel.deviation.nearest_gaps import NearestPoints


def face_file(curve, pcurve, surface, span="0 1"):
    return f"""CASCADE Topology V1, (c) Matra-Datavision
Locations 0 Curve2ds 1 {pcurve} Curves 1 {curve} Polygon3D 0 PolygonOnTriangulations 0
Surfaces 1 {surface} Triangulations 0 TShapes 3
Ed 1e-07 1 1 0 1 1 0 {span} 2 1 1 0 {span} 0 0101000 *
Wi 0101000 +3 0 *
Fa 0 1e-07 1 0 0101000 +2 0 *
+1 0
"""


@pytest.mark.parametrize("height", [1e153, 3e154, 6e154, 1e155, 2e155, 1e156])
def test_a_gap_whose_square_overflows_is_an_error_finding(height):
    bump = f"8 0 0 2 1  0 0 0 0 1 0  0.4 0 {height} 0.4 1 {height}  1 0 {height / 3} 1 1 0"
    report = k.inspect(k.loads(face_file("1 0 0 0 1 0 0", "1 0 0 1 0", bump)))
    codes = {finding.code for finding in report.edges[0].findings}
    assert "deviation-exceeds-tolerance" in codes


def test_the_search_for_nearest_points_soon_gives_up_on_rounding_noise(monkeypatch):
    find, sought = NearestPoints.find, []

    def counting(self, owners, points):
        sought.append(len(owners))
        return find(self, owners, points)

    monkeypatch.setattr(NearestPoints, "find", counting)
    circle, sphere = "2 9 0 0 0 0 1 1 0 0 0 1 0 2", "4 0 0 0 0 0 1 1 0 0 0 1 0 3"
    text = face_file(circle, "2 0 -540073222368700 1 0 0 1 2.5", sphere, "0 6.28")
    (edge,) = k.inspect(k.loads(text.replace("Ed 1e-07 1", "Ed 1e-07 0"))).edges
    assert "not-measured" in {finding.code for finding in edge.findings}
    assert 0 < sum(sought) < 200_000


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("span", [5e-324, 1e-310])
def test_a_knot_span_too_short_to_divide_by_is_a_finding_and_no_warning(span, binary):
    pcurve = f"7 0 0 1 3 3  0 0  0 0  1 0  0 2 {span} 1 1 2"
    text = face_file("1 0 0 0 1 0 0", pcurve, "1 0 0 0 0 0 1 1 0 0 0 1 0")
    # Version 2 stores the ends of each pcurve, so writing it evaluates the spline.
    data = k.dumps(k.loads(text), binary, 2)
    assert binary or b" 0.0 1.0\n0.0 0.0 1.0 0.0\n" in data
    (edge,) = k.inspect(k.loads(data)).edges
    assert [finding.code for finding in edge.findings] == ["not-measured"]


def test_such_a_spline_evaluates_on_its_other_spans():
    spline = k.BSplineCurve([(0, 0), (0, 0), (1, 0)], [0, 1e-310, 1], [2, 1, 2], 1)
    assert spline.value(0.25).tolist() == [0.25, 0]
