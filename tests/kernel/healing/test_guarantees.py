from functools import cache
from statistics import geometric_mean

import pytest
from OCP.BRepMesh import BRepMesh_IncrementalMesh

import kernel as k
from tests.support import damage
from tests.support.models import OCCT_MODELS, PUBLIC_MODELS, case, occt_model
from tests.support.occt_shapes import from_occt, occt_area, to_occt
from tests.support.occt_validity import is_valid


def model(name):
    return case(name) if "/" in name else occt_model(name)


@cache
def repaired(name):
    return k.repair(k.read(model(name)))


def structure(shape):
    """Every use of every sub-shape, by name and orientation."""
    kinds = k.ShapeType.FACE, k.ShapeType.WIRE, k.ShapeType.EDGE, k.ShapeType.VERTEX
    return [
        (shape.map(kind).name(use), use.orientation)
        for kind in kinds
        for use in shape.explore(kind)
    ]


@pytest.mark.parametrize("path", OCCT_MODELS + PUBLIC_MODELS)
def test_the_guarantees_hold_on_real_models(path):
    shape = k.read(path)
    saved = k.dumps(shape, binary=True)
    repair = k.repair(shape)
    new = repair.shape
    assert k.dumps(shape, binary=True) == saved
    assert structure(new) == structure(shape)
    assert [f.record.surface for f in new.faces] == [f.record.surface for f in shape.faces]
    assert [v.record.point for v in new.vertices] == [v.record.point for v in shape.vertices]
    for name, before, after, _ in repair:
        assert after.severity != "error" or before.severity == "error", name
        if before.severity != "error":
            assert after.tolerance <= before.tolerance, name
        if before.deviation and before.same_parameter and before.curve_kind:
            assert after.deviation.distance <= before.deviation.distance * 1.001 + 1e-10, name
        assert all(end.tolerance >= after.tolerance * (1 - 1e-9) for end in after.edge.children)
        assert all(use.face.tolerance <= after.tolerance for use in after.uses), name
    assert not k.repair(k.loads(k.dumps(new))).changed
    assert is_valid(new) or not is_valid(shape)


@pytest.mark.parametrize(
    "name",
    ["hammer.brep", "bottle.brep", "shell1.brep", "CrankArm.brep", "public/strange_plate.brep"],
)
def test_faulty_models_come_out_valid_with_their_area(name):
    repair = repaired(name)
    assert repair.ok and is_valid(repair.shape)
    area = occt_area(to_occt(repair.before.shape))
    assert occt_area(to_occt(repair.shape)) == pytest.approx(area, rel=1e-3)


@pytest.mark.parametrize("name", ["hammer.brep", "CrankArm.brep", "public/strange_plate.brep"])
def test_the_typical_tolerance_falls(name):
    gains = [edge.before.tolerance / edge.after.tolerance for edge in repaired(name)]
    assert geometric_mean(gains) > 5


@pytest.mark.parametrize("number", [17, 41, 46])
def test_edges_converted_from_sat_get_same_parameter_within_tolerance(number):
    repair = repaired(f"public/converted_brep_from_sat_{number}.brep")
    # An edge of 17 runs back along itself, which OCCT rejects too. That takes a new edge.
    assert [error.code for error in repair.after.errors] == ["wire-crossing"] * (number == 17)
    assert not repair.before.ok
    assert all(edge.same_parameter or edge.degenerated for edge in repair.after)


@pytest.mark.parametrize("name", ["bottle.brep", "fuse.brep", "public/strange_plate.brep"])
def test_a_real_model_gets_all_its_pcurves_back(name):
    shape = k.read(model(name))
    for edge in shape.edges:
        if not edge.degenerated:
            damage.drop_pcurves(edge)
    repair = k.repair(shape)
    assert repair.ok and is_valid(repair.shape)


def bulging_can():
    can = k.make_cylinder(5, 10)
    for edge in can.edges[::2]:
        damage.bulge_pcurves(edge, (0, 0.01))
    return can


@pytest.mark.parametrize("pick", [lambda can: ["Edge3"], lambda can: can.edges[2]])
def test_only_the_chosen_edges_change(pick):
    can = bulging_can()
    repair = k.repair(can, pick(can))
    assert [edge.name for edge in repair if edge.changed] == ["Edge3"]
    assert [finding.edge for finding in repair.after.errors] == ["Edge1"]
    assert repair.left == repair.after.errors and repair.improved and not repair.ok


def test_placed_copies_stay_copies_and_are_repaired_together():
    can = bulging_can()
    repair = k.repair(k.Compound([can, can.moved(k.Transform.translation((20, 0, 0)))]), ["Edge1"])
    first, second = repair.shape.solids
    assert first.is_partner(second) and not first.is_partner(can)
    assert [edge.name for edge in repair if edge.changed] == ["Edge1", "Edge4"]


def test_only_the_meshes_of_changed_faces_are_dropped():
    meshed = to_occt(k.make_cylinder(5, 10))
    BRepMesh_IncrementalMesh(meshed, 0.1)
    can = from_occt(meshed)
    damage.bulge_pcurves(can.edges[0], (0, 0.01))
    new = k.repair(can).shape
    assert [face.triangulation is not None for face in new.faces] == [False, False, True]
    assert all(face.triangulation is not None for face in can.faces) and is_valid(new)


def test_a_locked_shape_is_repaired_in_a_copy():
    can = bulging_can()
    for part in can, *can.edges, *can.vertices:
        k.builder.lock(part)
    assert k.repair(can).ok and not k.inspect(can).ok


@pytest.mark.parametrize("shape", [k.Compound(), k.Vertex((1, 2, 3))], ids=["empty", "vertex"])
def test_a_shape_with_no_edges_needs_nothing(shape):
    assert not k.repair(shape).changed


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"edges": ["Edge9"]}, "the edges are Edge1 to Edge3"),
        ({"edges": 3}, "edges are a list"),
        ({"edges": [k.make_box(1, 1, 1).edges[0]]}, "not in this shape"),
        ({"max_tolerance": -1}, "max_tolerance is a length"),
        ({"target": float("nan")}, "target must be finite"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(k.KernelError, match=message):
        k.repair(bulging_can(), **options)
