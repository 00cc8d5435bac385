"""Each fault gets the least invasive step that mends it, and OCCT accepts the result."""

import math

import pytest

import kernel as k
from kernel import Step
from tests.support import damage
from tests.support.occt_validity import checked_volume, is_valid

RIM, SEAM = 0, 1
BOOKKEEPING = {Step.STORED_REGULARITY, Step.LOWERED_VERTEX, Step.LOWERED_FACE}

SOLIDS = {
    "cylinder": (lambda: k.make_cylinder(5, 10), 250 * math.pi),
    "cone": (lambda: k.make_cone(6, 0, 8), 96 * math.pi),
    "sphere": (lambda: k.make_sphere(3), 36 * math.pi),
    "torus": (lambda: k.make_torus(8, 2), 64 * math.pi**2),
}
DAMAGES = {
    "no pcurves": damage.drop_pcurves,
    "no curve": damage.drop_curve,
    "shifted": lambda edge: damage.shift_pcurves(edge, (0.01, 0.013)),
    "bulging pcurves": lambda edge: damage.bulge_pcurves(edge, (0.002, 0.003)),
    "bulging curve": lambda edge: damage.bulge_curve(edge, (0.01, 0.003, 0.005)),
    "uneven": damage.warp_pcurves,
    "backwards": lambda edge: damage.warp_pcurves(edge, backwards=True),
    "other range": damage.rerange_pcurves,
    "loose": lambda edge: damage.loosen(edge, 0.01),
}


def steps_of(repair, name):
    return [step for step in repair[name].steps if step not in BOOKKEEPING]


@pytest.mark.parametrize("fault", DAMAGES)
@pytest.mark.parametrize("solid", SOLIDS)
def test_a_fault_on_every_edge_is_mended_to_the_least_tolerance(solid, fault):
    make, volume = SOLIDS[solid]
    shape = make()
    for edge in shape.edges:
        if not edge.degenerated:
            DAMAGES[fault](edge)
    repair = k.repair(shape.moved(k.Transform.rotation((1, 2, 3), 1, (1, 1, 0))))
    assert repair.before.findings and repair.after.findings == [] and repair.left == []
    assert max(part.tolerance for part in (*repair.shape.edges, *repair.shape.vertices)) < 1e-5
    assert checked_volume(repair.shape) == pytest.approx(volume, rel=1e-5)
    assert not k.repair(repair.shape).changed


@pytest.mark.parametrize(
    ("fault", "steps"),
    [
        ("no pcurves", [Step.BUILT_PCURVE]),
        ("no curve", [Step.BUILT_CURVE]),
        ("bulging pcurves", [Step.PROJECTED]),
        ("bulging curve", [Step.CURVE_FROM_PCURVES]),
        ("uneven", [Step.MATCHED_PARAMETER, Step.SET_FLAGS]),
        ("other range", [Step.MATCHED_RANGE, Step.SET_FLAGS]),
        ("loose", [Step.LOWERED_TOLERANCE]),
    ],
)
def test_the_least_invasive_step_is_taken_and_keeps_the_kinds_exact(fault, steps):
    can = k.make_cylinder(5, 10)
    DAMAGES[fault](can.edges[RIM])
    repair = k.repair(can)
    assert steps_of(repair, "Edge1") == steps
    assert steps_of(repair, "Edge2") == steps_of(repair, "Edge3") == []
    rim = repair.shape.edges[RIM]
    assert (rim.curve.kind, rim.pcurve(repair.shape.faces[0]).nominal_degree) == ("circle", 1)


def test_a_curve_is_built_from_the_pcurve_of_a_face_that_is_gone():
    can = k.make_cylinder(5, 10)
    damage.drop_curve(can.edges[RIM])
    repair = k.repair(can.faces[1])
    assert repair.ok and repair.shape.edges[0].curve.radius == pytest.approx(5)


def test_an_edge_with_no_geometry_is_joined_and_that_needs_a_look():
    box = k.make_box(1, 2, 3)
    damage.drop_all_curves(box.edges[0])
    repair = k.repair(box)
    assert [step for step in repair["Edge1"].steps if step.needs_a_look] == [Step.JOINED_VERTICES]
    assert checked_volume(repair.shape) == pytest.approx(6)


def test_two_faces_that_meet_across_the_seam_of_one_surface_get_a_pair_of_pcurves():
    surface, corners = k.Cylinder(k.Frame(), 5), {}
    for u, v in (0, 0), (0, 4), (math.pi, 0), (math.pi, 4):
        corners[u, v] = k.Vertex(surface.value(u, v))
    near, far = (k.make_edge(start=corners[u, 0], end=corners[u, 4]) for u in (0, math.pi))
    faces = []
    for first, left, right in (0, near, far), (math.pi, far, near):
        low, high = (
            k.make_edge(
                k.Circle(k.Frame((0, 0, v)), 5),
                start=corners[first, v],
                end=corners[math.pi - first, v],
                first=first,
                last=first + math.pi,
            )
            for v in (0, 4)
        )
        faces.append(k.Face(surface, [k.Wire([low, right, high.reversed(), left.reversed()])]))
    repair = k.repair(k.Shell(faces))
    assert repair.after.findings == [] and is_valid(repair.shape)
    assert [repair[name].after.representations[1].kind for name in ("Edge2", "Edge4")] == [
        "pcurve",
        "seam pair",
    ]


def narrow_lid():
    """A can whose lid is a ball 0.01 mm too narrow to touch its wall, and lacks its seam."""
    can = k.make_cylinder(5, 10)
    lid = can.faces[1]
    lid.record.surface = k.Sphere(k.Frame((0, 0, 10)), 4.99)
    k.builder.update_pcurve(can.edges[RIM], lid, k.Line((0, 0), (1, 0)))
    return can


def test_faces_that_do_not_meet_get_a_raised_tolerance_as_the_last_resort():
    repair = k.repair(narrow_lid())
    assert [finding.code for finding in repair.left] == ["missing-seam"]
    assert Step.RAISED_TOLERANCE in repair["Edge1"].steps
    assert 0.005 <= repair["Edge1"].after.tolerance <= 0.0105
    assert repair.shape.edges[RIM].start.tolerance >= repair["Edge1"].after.tolerance


def test_no_tolerance_is_raised_above_the_bound_and_what_is_left_is_named():
    repair = k.repair(narrow_lid(), max_tolerance=1e-3)
    assert not repair.ok and repair["Edge1"].after.tolerance == 1e-7
    assert ("Edge1", "deviation-exceeds-tolerance") in [(f.edge, f.code) for f in repair.left]


def test_a_hole_is_left_alone_and_named():
    repair = k.repair(k.Solid([k.Shell(k.make_box(1, 2, 3).faces[1:])]))
    assert [finding.code for finding in repair.left] == ["free-edge-in-solid"]


def test_a_wire_that_crosses_itself_is_left_alone_and_named():
    corners = [k.Vertex(point) for point in [(0, 0, 0), (4, 3, 0), (4, 0, 0), (0, 3, 0)]]
    edges = [k.make_edge(start=corners[n], end=corners[(n + 1) % 4]) for n in range(4)]
    repair = k.repair(k.Face(k.Plane(k.Frame()), [k.Wire(edges)]))
    (found,) = repair.left
    assert (found.code, {found.edge, found.detail}) == ("wire-crossing", {"Edge1", "Edge3"})
    assert found.parameter == pytest.approx(2.5) and not repair.changed


def test_regularity_is_stored():
    can = k.repair(k.make_cylinder(5, 10)).shape
    wall, lid, _ = can.faces
    assert can.edges[RIM].stored_regularity(wall, lid) is k.Continuity.C0
    assert can.edges[SEAM].stored_regularity(wall, wall) is k.Continuity.CN
