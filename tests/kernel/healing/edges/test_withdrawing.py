"""What makes a shape worse is taken back, and the outcome claims no more than was done."""

from zipfile import ZipFile

import pytest

import kernel as k
from kernel.healing.comparison import mended, worsened
from kernel.healing.edges import refitting
from kernel.healing.edges import single_pass as mending
from kernel.healing.edges.single_pass import Pass
from kernel.healing.edges.working_copy import WorkingEdge
from kernel.topology.uv.arcs import Cover
from tests.support import damage
from tests.support.models import case
from tests.support.occt_validity import is_valid


def bulging(*bulges):
    can = k.make_cylinder(5, 10)
    for edge, bulge in zip(can.edges[::2], bulges, strict=False):
        damage.bulge_pcurves(edge, (0, bulge))
    return can


def names(findings):
    return [finding.subject for finding in findings]


def test_reports_are_compared_by_subject_and_measure():
    small, large, two = (k.inspect(bulging(*sizes)) for sizes in ([0.01], [0.02], [0.01, 0.01]))
    assert worsened(small, small) == worsened(large, small) == worsened(two, small) == []
    assert names(worsened(small, large)) == ["Edge1"]
    assert names(worsened(small, two)) == names(mended(two, small)) == ["Edge3"]
    assert names(worsened(small, two, {"Edge1": "Edge3"}.get)) == ["Edge1"]


def overshooting_square():
    """Its sides run on 0.0004 mm past their corners, which have a tolerance of 1 mm."""
    corners = [k.Vertex(point) for point in [(0, 0, 0), (40, 0, 0), (40, 40, 0), (0, 40, 0)]]
    edges = [k.make_edge(start=corners[n], end=corners[(n + 1) % 4]) for n in range(4)]
    face = k.Face(k.Plane(k.Frame()), [k.Wire(edges)])
    for corner in corners:
        corner.record.tolerance = 1.0
    for edge in edges:
        damage.overshoot(edge, 1e-5)
    return face


def test_a_crossing_stays_excused_with_a_margin():
    face = overshooting_square()
    face.vertices[0].record.point = (-4e-4, -4e-4, 0.0)
    repair = k.repair(face)
    assert repair.ok and is_valid(repair.shape) and not repair.withdrawn
    assert repair.shape.vertices[0].tolerance == pytest.approx(2.1 * 4e-4 * 2**0.5)


def test_only_the_changes_round_the_harm_are_withdrawn(monkeypatch):
    """The harm is a step that lowers one vertex beneath its gap."""
    real = mending.fitted_tolerances

    def careless(model, old, chosen, needs, bound):
        new = real(model, old, chosen, needs, bound)
        if model.shape.vertices[0].record not in needs.kept:
            new.vertices[0] = 1e-7
        return new

    monkeypatch.setattr(mending, "fitted_tolerances", careless)
    repair = k.repair(overshooting_square())
    assert repair.ok and repair.improved and is_valid(repair.shape)
    assert [vertex.tolerance == 1 for vertex in repair.shape.vertices] == [True, True, False, True]
    (withdrawal,) = repair.withdrawn
    assert withdrawal[:2] == (("Edge1", "Edge4"), (k.Step.LOWERED_VERTEX,))
    assert withdrawal.message.startswith("Changes to Edge1, Edge4 were withdrawn")
    assert (withdrawal.finding.code, withdrawal.finding.subject) == ("vertex-off-curve", "Vertex1")


def test_where_every_try_does_harm_the_input_comes_back(monkeypatch):
    real = Pass._store

    def ruinous(self, draft):
        real(self, draft)
        for edge in self.before.shape.edges:
            self._copies[edge.record].representations = ()

    monkeypatch.setattr(Pass, "_store", ruinous)
    can = k.repair(bulging(0.01), []).shape
    repair = k.repair(can)
    assert repair.withdrawn and not (repair.improved or repair.ok or repair.needed_nothing)
    assert repair.after.findings == repair.before.findings and not repair.shape.is_partner(can)


def test_a_face_whose_crossings_are_unknown_keeps_its_tolerances(monkeypatch):
    real = Cover.__init__

    def giving_up(self, *arguments):
        real(self, *arguments)
        self.failed[:] = True

    monkeypatch.setattr(Cover, "__init__", giving_up)
    repair = k.repair(overshooting_square())
    assert [vertex.tolerance for vertex in repair.shape.vertices] == [1] * 4
    assert "not-checked" in [finding.code for finding in repair.left] and not repair.improved


def test_a_curve_is_not_moved_off_a_vertex_that_cannot_follow():
    with ZipFile(case("documents/oversized_fillet.FCStd")) as document:
        repair = k.repair(k.loads(document.read("Fillet.Shape.brp")))
    assert not repair.ok and not repair.withdrawn
    assert "vertex-off-curve" not in [finding.code for finding in repair.left]


def test_a_flawless_part_needs_nothing_and_keeps_its_tolerances():
    box = k.make_box(1, 2, 3)
    damage.loosen(box.edges[0], 2e-6)
    repair = k.repair(box)
    assert repair.needed_nothing and not repair.improved and repair.mended == []
    assert repair.shape.edges[0].tolerance == 2e-6


def test_a_vertex_that_is_larger_than_it_needs_is_lowered():
    box = k.make_box(1, 2, 3)
    box.vertices[0].record.tolerance = 40
    repair = k.repair(box)
    assert repair.improved and repair.shape.vertices[0].tolerance == 1e-7


def test_a_finding_at_no_edge_is_left_and_the_repair_is_not_ok():
    face = k.make_box(1, 2, 3).faces[0]
    face.record.surface = None
    repair = k.repair(k.Compound([bulging(0.01), face]), ["Edge1"])
    assert not repair.ok and names(repair.mended) == ["Edge1"]
    assert (None, "no-surface") in [(finding.edge, finding.code) for finding in repair.left]


def test_an_edge_whose_fits_find_no_end_is_given_up_for_all_passes(monkeypatch):
    tries = []
    monkeypatch.setattr(refitting, "fit_pieces", lambda *given: tries.append(given) or [None])
    repair = k.repair(bulging(0.01))
    assert len(tries) == 2 and repair.ok
    assert k.Step.RAISED_TOLERANCE in repair["Edge1"].steps


def test_only_edges_at_fault_get_a_working_copy(monkeypatch):
    made, real = [], WorkingEdge.__init__
    monkeypatch.setattr(WorkingEdge, "__init__", lambda *given: made.append(real(*given)))
    box = k.make_box(1, 2, 3)
    damage.loosen(box.edges[0], 0.01)
    repair = k.repair(k.Compound([box, bulging(0.01)]))
    assert repair.ok and repair.after["Edge1"].tolerance == 1e-7 and len(made) == 1


@pytest.mark.parametrize(("gap", "tolerance"), [(1.05, 1.1), (1.3, 1.0)])
def test_a_vertex_grows_past_the_bound_only_to_what_it_and_its_edge_covered(gap, tolerance):
    edge = k.make_edge(start=(0, 0, 0), end=(9, 0, 0))
    edge.start.record.point, edge.start.record.tolerance = (0.0, gap, 0.0), 1.0
    edge.record.tolerance = edge.end.record.tolerance = 0.1
    repair = k.repair(edge)
    assert repair.shape.start.tolerance == pytest.approx(tolerance)
    assert repair.ok == (gap < tolerance)


def test_a_tolerance_gets_room_for_the_rounding_of_a_far_parameter():
    """The line starts 500 m away, so 15 digits of its range leave 1e-9 mm in doubt."""
    edge = k.make_edge(k.Line((-5e5, 0, 0), (1, 0, 0)), first=5e5, last=5e5 + 1)
    edge.start.record.point, edge.start.record.tolerance = (0.0, 3e-6, 0.0), 3e-6 + 1e-12
    repair = k.repair(edge)
    assert repair["Edge1"].steps == (k.Step.PADDED,) and repair.needed_nothing
    assert 2e-9 < repair.shape.start.tolerance - 3e-6 < 1e-7
    assert not k.repair(k.loads(k.dumps(repair.shape))).changed
