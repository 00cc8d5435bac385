import math

import pytest

import kernel as k
from tests.support import damage


@pytest.mark.parametrize(
    ("shape", "edges", "seams", "degenerated"),
    [
        (k.make_box(1, 2, 3), 12, 0, 0),
        (k.make_cylinder(5, 10), 3, 1, 0),
        (k.make_cone(5, 0, 8), 3, 1, 1),
        (k.make_sphere(1), 3, 1, 2),
        (k.make_torus(8, 2), 2, 2, 0),
    ],
    ids=["box", "cylinder", "cone", "sphere", "torus"],
)
def test_primitives_are_sound_and_closed(shape, edges, seams, degenerated):
    report = k.inspect(shape)
    assert len(report.edges) == edges and report.findings == []
    assert sum(edge.seam for edge in report) == seams
    assert sum(edge.degenerated for edge in report) == degenerated
    assert {edge.sharing for edge in report} == {k.Sharing.SHARED}
    assert all((edge.deviation is None) == edge.degenerated for edge in report)


def test_all_that_is_said_of_a_seam():
    seam = k.inspect(k.make_cylinder(5, 10))["Edge2"]
    assert (seam.curve_kind, seam.range, seam.faces) == ("line", (0, 10), ("Face1",))
    assert seam.length == pytest.approx(10)
    assert {use.orientation.name for use in seam.uses} == {"FORWARD", "REVERSED"}
    assert [(end.name, end.gap < 1e-12) for end in seam.vertices] == [
        ("Vertex2", True),
        ("Vertex1", True),
    ]
    assert [item[:2] for item in seam.representations] == [
        ("3D curve", "line"),
        ("seam pair", "line on cylinder"),
    ]


def test_sharing_counts_the_faces_of_this_shape_alone():
    box = k.make_box(1, 2, 3)
    report = k.inspect(k.Compound([box.faces[0], box.edges[-1]]))
    assert [str(edge.sharing) for edge in report] == ["free"] * 4 + ["floating"]
    assert report["Edge5"].deviation is None and report["Edge5"].faces == ()


def test_lengths_match_closed_forms():
    arc = k.make_edge(k.Parabola(k.Frame(), 0.5), first=0, last=2)
    ring = k.make_edge(k.to_bspline(k.Circle(k.Frame(), 3))).moved(
        k.Transform.scaling((0, 0, 0), 2)
    )
    lengths = [edge.length for edge in k.inspect(k.Compound([arc, ring]))]
    assert lengths == pytest.approx([math.sqrt(5) + math.asinh(2) / 2, 12 * math.pi], rel=1e-8)


def test_a_stored_parameter_of_a_vertex_is_checked_too():
    edge = k.make_edge(start=(0, 0, 0), end=(10, 0, 0))
    stored = k.topology.representations.PointOnCurve(9.5, edge.curve, k.Location())
    edge.end.record.representations = (stored,)
    (found,) = k.inspect(edge).errors
    assert (found.code, found.parameter, found.value) == ("vertex-off-curve", 9.5, 0.5)


def test_each_placed_copy_is_reported_under_its_own_names():
    can = k.make_cylinder(5, 10)
    damage.bulge_pcurves(can.edges[2], (0, 0.01))
    row = k.Compound([can.moved(k.Transform.translation((20 * n, 0, 0))) for n in range(3)])
    errors = k.inspect(row).errors
    assert [(found.edge, found.face) for found in errors] == [
        ("Edge3", "Face1"),
        ("Edge6", "Face4"),
        ("Edge9", "Face7"),
    ]
    assert [found.point[0] for found in errors] == pytest.approx([-5, 15, 35], abs=0.01)


@pytest.mark.parametrize("shape", [k.Compound(), k.Vertex((1, 2, 3))], ids=["empty", "vertex"])
def test_a_shape_with_no_edges_is_sound(shape):
    report = k.inspect(shape)
    assert (report.edges, report.findings, report.ok) == ([], [], True)


def test_progress_rises_to_one_and_may_cancel():
    shares = []
    k.inspect(k.make_torus(8, 2), progress=shares.append)
    assert shares == sorted(shares) and shares[-1] == 1

    def cancel(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        k.inspect(k.make_torus(8, 2), progress=cancel)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: k.inspect("part.brep"), "expected a kernel Shape, not str"),
        (lambda: k.inspect(k.make_sphere(1), {"tiny_length": 1}), "expected Thresholds"),
        (lambda: k.Thresholds(kink_angle=math.nan), "kink_angle must be 0 or more"),
        (lambda: k.inspect(k.make_sphere(1))["Edge4"], "the edges are Edge1 to Edge3"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(k.KernelError, match=message):
        call()
