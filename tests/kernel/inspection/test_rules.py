"""One thing broken in a sound model gives exactly the findings that name it."""

import math
from itertools import pairwise

import pytest

import kernel as k
from kernel.topology.representations import CurveRepresentation, PcurveRepresentation
from tests.support import damage
from tests.support.damage import change, findings_by_edge
from tests.support.models import ROOT
from tests.support.occt_validity import is_valid

RIM, SEAM = 0, 1


def setting(**fields):
    def apply(edge):
        for name, value in fields.items():
            setattr(edge.record, name, value)

    return apply


def ranged(first, last, *kinds):
    def apply(edge):
        for kind in kinds:
            change(edge, kind, lambda item: item._replace(first=first, last=last))

    return apply


def second_curve(edge):
    edge.record.representations += (edge.record.find_curve(),)


def short_curve(edge):
    half = k.BSplineCurve(edge.curve.value((0, 5)), (0, 5), (2, 2), 1)
    change(edge, CurveRepresentation, lambda item: item._replace(curve=half))


def short_pcurve(edge):
    def half(item):
        return item._replace(pcurve=k.BSplineCurve(item.pcurve.value((0, 3)), (0, 3), (2, 2), 1))

    change(edge, PcurveRepresentation, half)


FAULTS = {
    "deviation-exceeds-tolerance": (RIM, lambda edge: damage.bulge_pcurves(edge, (0, 0.01))),
    "no-3d-curve": (RIM, damage.drop_curve),
    "no-pcurve": (RIM, damage.drop_pcurves),
    "degenerated-with-3d-curve": (RIM, setting(degenerated=True)),
    "several-3d-curves": (RIM, second_curve),
    "same-parameter-without-same-range": (RIM, setting(same_range=False)),
    "not-same-parameter": (RIM, setting(same_parameter=False)),
    "pcurve-range-differs": (RIM, ranged(0, 2 * math.pi + 1e-8, PcurveRepresentation)),
    "range-outside-domain": (SEAM, short_curve),
    "pcurve-range-outside-domain": (RIM, short_pcurve),
    "range-exceeds-period": (
        RIM,
        ranged(0, 4 * math.pi, CurveRepresentation, PcurveRepresentation),
    ),
}


@pytest.mark.parametrize("code", FAULTS)
def test_one_fault_gives_one_error(code):
    can, (number, fault) = k.make_cylinder(5, 10), FAULTS[code]
    fault(can.edges[number])
    report = k.inspect(can)
    assert [(found.edge, found.code) for found in report.errors] == [(f"Edge{number + 1}", code)]
    assert not report.ok and report.worst()[0].number == number + 1
    assert f"Edge{number + 1}" in report.errors[0].message and report.errors[0].advice


@pytest.mark.parametrize("code", ["deviation-exceeds-tolerance", "no-pcurve", "not-same-parameter"])
def test_occt_calls_these_invalid_too(code):
    can, (number, fault) = k.make_cylinder(5, 10), FAULTS[code]
    assert is_valid(can)
    fault(can.edges[number])
    assert not is_valid(can)


def test_both_flags_cleared():
    can = k.make_cylinder(5, 10)
    damage.rerange_pcurves(can.edges[RIM])
    assert findings_by_edge(can) == {"Edge1": ["not-same-parameter", "not-same-range"]}


def test_the_flags_of_a_degenerated_edge_are_not_held_against_it():
    ball = k.make_sphere(3)
    damage.clear_flags(ball.edges[0])
    assert findings_by_edge(ball) == {}


def test_an_empty_range():
    edge = k.make_edge(k.Circle(k.Frame(), 1))
    ranged(0.0, 0.0, CurveRepresentation)(edge)
    assert findings_by_edge(edge) == {"Edge1": ["empty-range", "tiny-edge"]}


def test_a_pcurve_of_more_than_one_turn():
    edge = k.make_edge(k.Circle(k.Frame(), 1))
    plane = k.Plane(k.Frame())
    k.builder.update_pcurve(edge, plane, k.Circle(k.Frame((0, 0)), 1))
    ranged(0.0, 4 * math.pi, PcurveRepresentation)(edge)
    assert findings_by_edge(k.Face(plane, [k.Wire([edge])])) == {
        "Edge1": ["pcurve-range-differs", "pcurve-range-exceeds-period"]
    }


def test_the_message_names_the_thing_the_number_and_the_way_out():
    can = k.make_cylinder(5, 10)
    damage.bulge_pcurves(can.edges[RIM], (0, 0.003))
    damage.loosen(can.edges[RIM], 0.001)
    (found,) = k.inspect(can).findings
    assert found.message == "Edge1 strays 0.003 mm from Face1, 3.0 times its tolerance of 0.001 mm."
    assert found.advice.startswith("Repair can")
    assert (found.parameter, *found.point) == pytest.approx((math.pi, -5, 0, 10), abs=0.01)


def test_a_vertex_off_its_curve_is_held_against_the_larger_tolerance():
    edge = k.make_edge(start=(0, 0, 0), end=(10, 0, 0))
    edge.end.record.point = 10.0, 0.002, 0.0
    (found,) = k.inspect(edge).findings
    assert (found.code, found.vertex, found.parameter) == ("vertex-off-curve", "Vertex2", 10)
    assert found.value == pytest.approx(0.002)
    edge.record.tolerance = 0.003
    assert k.inspect(edge).ok


def test_a_vertex_off_a_pcurve_is_no_news_where_the_edge_strays():
    can = k.make_cylinder(5, 10)
    damage.shift_pcurves(can.edges[RIM], (0, 0.01))
    codes = damage.codes(k.inspect(can)["Edge1"])
    assert "deviation-exceeds-tolerance" in codes and "vertex-off-pcurve" not in codes


def test_a_vertex_off_the_only_pcurve_of_its_edge():
    wall = k.Cylinder(k.Frame(), 5)
    patch = k.make_face(k.make_wire([k.make_edge(k.Circle(k.Frame((1, 1)), 0.5), wall)]), wall)
    damage.drop_curve(patch.edges[0])
    patch.vertices[0].record.point = 0.0, 0.0, 0.0
    assert findings_by_edge(patch) == {"Edge1": ["no-3d-curve", "vertex-off-pcurve"]}


def test_a_pcurve_may_end_as_far_out_as_vertex_and_edge_allow_together():
    can = k.make_cylinder(5, 10)
    rim = can.edges[RIM]
    damage.shift_pcurves(rim, (0, 0.0009))
    damage.loosen(rim, 0.001)
    rim.start.record.point = 5.0, 0.0, 10 - 0.0009
    assert findings_by_edge(can)["Edge1"] == ["vertex-misses-pcurve"]


def test_a_tolerance_above_the_vertices():
    box = k.make_box(1, 2, 3)
    box.edges[2].record.tolerance = 1e-5
    assert findings_by_edge(box) == {"Edge3": ["tolerance-above-vertex"] * 2}


def test_loose_and_large_tolerances_follow_their_thresholds():
    box = k.make_box(30, 40, 120)
    damage.loosen(box.edges[0], 0.01)
    assert findings_by_edge(box) == {"Edge1": ["loose-tolerance"]}
    assert findings_by_edge(box, loose_tolerance=0.1) == {}
    damage.loosen(box.edges[0], 0.2)
    assert findings_by_edge(box, loose_factor=1e9) == {"Edge1": ["large-tolerance"]}


def test_a_tiny_edge():
    wafer = k.make_box(10, 10, 0.0005)
    assert list(findings_by_edge(wafer, detail_share=0).values()) == [["tiny-edge"]] * 4
    assert findings_by_edge(wafer, tiny_length=1e-4, detail_share=0) == {}


def test_a_kink_has_its_angle_and_place():
    bent = k.BSplineCurve([(0, 0, 0), (4, 0, 0), (8, 4, 0)], (0, 1, 2), (2, 1, 2), 1)
    (found,) = k.inspect(k.make_edge(bent)).findings
    assert (found.code, found.parameter, found.point) == ("kink", 1, (4, 0, 0))
    assert found.value == pytest.approx(45)
    assert findings_by_edge(k.make_edge(k.to_bspline(k.Circle(k.Frame(), 2)))) == {
        "Edge1": ["c0-edge"]
    }


def test_a_gap_in_a_wire():
    corners = [k.Vertex(point) for point in [(0, 0, 0), (4, 0, 0), (4, 3, 0), (0, 0.25, 0)]]
    edges = [k.make_edge(start=a, end=b) for a, b in pairwise(corners)]
    assert findings_by_edge(k.Wire(edges)) == {}
    found = k.inspect(k.Face(k.Plane(k.Frame()), [k.Wire(edges)])).findings
    assert [(f.code, f.edge, f.detail, f.value) for f in found] == [
        ("wire-gap", "Edge1", "Edge3", 0.25)
    ]


def test_a_pcurve_that_is_a_period_off():
    can = k.make_cylinder(5, 10)
    damage.shift_pcurves(can.edges[RIM], (4 * math.pi, 0))
    assert {found.code for found in k.inspect(can).findings} == {"wire-gap-in-uv"}


def test_a_degenerated_edge_that_is_no_point():
    ball = k.make_sphere(3)
    damage.bulge_pcurves(ball.edges[0], (0, -0.1))
    assert findings_by_edge(ball) == {"Edge1": ["degenerated-not-a-point"]}


def test_the_unused_pcurve_of_a_former_seam():
    can = k.make_cylinder(5, 10)
    rim, side = can.edges[RIM].oriented(k.Orientation.FORWARD), can.faces[0]
    used = rim.pcurve(side)
    pair = [used, used.transformed(k.Transform.translation((0, 1)))]
    k.builder.update_pcurve(rim, side, *pair[:: -1 if k.is_reversed(rim, side) else 1])
    assert findings_by_edge(can) == {"Edge1": ["unused-pcurve-exceeds-tolerance"]}
    assert not k.inspect(can)["Edge1"].seam


def test_an_edge_that_cannot_be_measured_says_so_and_the_others_are_reported():
    can = k.make_cylinder(5, 10)
    still = k.OffsetCurve(k.BezierCurve([(5, 0, 0), (5, 0, 0)]), 1, (0, 0, 1))
    change(can.edges[SEAM], CurveRepresentation, lambda item: item._replace(curve=still))
    report = k.inspect(can)
    assert "not-measured" in damage.codes(report["Edge2"]) and report["Edge2"].deviation is None
    assert report["Edge1"].deviation.distance < 1e-12


def test_the_manual_has_one_true_row_for_each_rule():
    manual = (ROOT / "docs" / "findings.md").read_text()
    rows = []
    for severity, section in zip(k.Severity, manual.split("\n## ")[1:], strict=False):
        for line in section.splitlines():
            if line.startswith("| `"):
                code, subject, meaning, advice, *others = map(str.strip, line.split("|")[1:-1])
                assert meaning.endswith(".") and advice.endswith("."), code
                rows.append((code.strip("`"), severity, subject, *others))
    assert sorted(rows) == sorted(
        (r.code, r.severity, r.subject, "yes" if r.repairable else r.option, r.occt)
        for r in k.RULES.values()
    )
