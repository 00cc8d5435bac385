import numpy as np
import pytest

import kernel as k
from kernel import builder
from kernel.topology.meshes import Mesh, Triangulation

LINE = k.Line((0, 0, 0), (1, 0, 0))
FLAT, OTHER_FLAT = k.Line((0, 0), (1, 0)), k.Line((0, 1), (1, 0))
FACE, OTHER_FACE = k.Face(k.Cylinder(k.Frame(), 1)), k.Face(k.Sphere(k.Frame(), 1))
FACE.record.triangulation = Mesh(Triangulation(np.eye(3), np.array([[0, 1, 2]])))

CHANGES = {
    "curve": lambda edge: builder.update_curve(edge, k.Circle(k.Frame(), 1), tolerance=1),
    "no curve": lambda edge: builder.update_curve(edge, None),
    "pcurve": lambda edge: builder.update_pcurve(edge, FACE, FLAT),
    "seam": lambda edge: builder.update_pcurve(edge, FACE, FLAT, OTHER_FLAT),
    "polygon": lambda edge: builder.update_polygon(edge, [(0, 0, 0), (1, 0, 0)]),
    "mesh polygon": lambda edge: builder.update_mesh_polygon(edge, FACE, [0, 1]),
    "regularity": lambda edge: builder.update_regularity(edge, FACE, OTHER_FACE, k.Continuity.G1),
    "range": lambda edge: builder.set_range(edge, 3, 4),
    "flags": lambda edge: builder.set_flags(edge, same_parameter=False),
    "tolerance": lambda edge: builder.raise_tolerance(edge, 1),
    "set_curve": lambda edge: k.set_curve(edge, k.Line((-1, 0, 0), (1, 0, 0))),
    "set_pcurve": lambda edge: k.set_pcurve(edge, k.Plane(k.Frame()), FLAT),
    "set_tolerance": lambda edge: k.set_tolerance(edge, 1),
}


@pytest.fixture
def edge():
    return k.make_edge(LINE, first=1, last=2)


def state(edge):
    record = edge.record
    facts = record.same_parameter, record.same_range, record.degenerated, record.tolerance
    return record.representations, facts, [vertex.tolerance for vertex in edge.vertices]


@pytest.mark.parametrize("change", CHANGES.values(), ids=CHANGES)
def test_a_locked_edge_refuses_and_an_unlocked_one_is_marked_modified(edge, change):
    edge.record.flags = k.ShapeFlag.CHECKED.value
    builder.lock(edge)
    before = state(edge)
    with pytest.raises(k.LockedShapeError, match="the edge is locked"):
        change(edge)
    assert state(edge) == before
    assert not edge.modified
    builder.unlock(edge)
    change(edge)
    assert state(edge) != before
    assert edge.flags == k.ShapeFlag.MODIFIED


@pytest.mark.parametrize(
    "name", ["curve", "pcurve", "seam", "polygon", "mesh polygon", "regularity"]
)
def test_a_second_update_replaces_the_first(edge, name):
    CHANGES[name](edge)
    count = len(edge.representations)
    CHANGES[name](edge)
    assert len(edge.representations) == count == (1 if name == "curve" else 2)


def test_none_removes(edge):
    for name in ("seam", "polygon", "mesh polygon"):
        CHANGES[name](edge)
    builder.update_pcurve(edge, FACE, None)
    builder.update_polygon(edge, None)
    builder.update_mesh_polygon(edge, FACE, None)
    assert [item.curve for item in edge.representations] == [LINE]


def test_a_new_curve_takes_over_the_range_that_is_there():
    edge = k.make_edge(FLAT, FACE, first=1, last=2)
    builder.update_curve(edge, k.Circle(k.Frame(), 1))
    assert edge.record.find_curve()[2:] == (1, 2)
    bare = k.Edge(None, None)
    builder.update_curve(bare, k.Circle(k.Frame(), 1))
    assert bare.range == (0, 2 * np.pi)


def test_locations_are_stored_relative_to_the_edge(edge):
    up, aside = k.Transform.translation((0, 0, 7)), k.Location(k.Transform.translation((0, 3, 0)))
    moved = edge.moved(up)
    builder.update_curve(moved, LINE, aside)
    assert moved.curve.value(0) == pytest.approx((0, 3, 0))
    assert edge.curve.value(0) == pytest.approx((0, 3, -7))
    builder.update_pcurve(moved, FACE.moved(up), FLAT)
    assert edge.pcurve(FACE) is FLAT
    assert moved.pcurve(FACE) is None


def test_an_update_only_raises_the_tolerance(edge):
    builder.update_curve(edge, LINE, tolerance=1e-3)
    builder.update_pcurve(edge, FACE, FLAT, tolerance=1e-5)
    assert edge.tolerance == 1e-3


def test_a_seam_gives_each_orientation_its_pcurve_and_holds_its_regularity(edge):
    CHANGES["seam"](edge)
    builder.update_regularity(edge, FACE, FACE, k.Continuity.CN)
    assert (edge.pcurve(FACE), edge.reversed().pcurve(FACE)) == (FLAT, OTHER_FLAT)
    assert edge.stored_pcurve(FACE).continuity is k.Continuity.CN


def test_a_range_is_set_on_all_curves_or_on_one(edge):
    CHANGES["pcurve"](edge)
    builder.set_range(edge, 3, 4)
    builder.set_range(edge, 5, 6, only_3d=True)
    assert (edge.range, edge.pcurve_range(FACE)) == ((5, 6), (3, 4))
    builder.set_range(edge, 7, 8, on=FACE)
    assert (edge.range, edge.pcurve_range(FACE)) == ((5, 6), (7, 8))


@pytest.mark.parametrize(
    "change",
    [
        lambda edge: builder.update_curve(edge, FLAT),
        lambda edge: builder.update_curve(edge, k.Circle(k.Frame(), 1), tolerance=np.nan),
        lambda edge: builder.update_pcurve(edge, FACE, LINE),
        lambda edge: builder.update_pcurve(edge, FACE, None, FLAT),
        lambda edge: builder.update_polygon(edge, [(0, 0, 0)]),
        lambda edge: builder.update_mesh_polygon(edge, FACE, [0, 3]),
        lambda edge: builder.update_mesh_polygon(edge, OTHER_FACE, [0, 1]),
        lambda edge: builder.update_regularity(edge, FACE, OTHER_FACE, "G1"),
        lambda edge: builder.set_range(edge, 0, np.nan),
        lambda edge: builder.set_range(edge, 0, 1, on=FACE),
    ],
)
def test_bad_input_changes_nothing(edge, change):
    before = state(edge)
    with pytest.raises(k.KernelError):
        change(edge)
    assert state(edge) == before
