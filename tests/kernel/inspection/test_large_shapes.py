"""Large and crowded shapes are checked in bounded work, and copies cost no objects of their own."""

import gc
import math

import numpy as np
import pytest

import kernel as k
from kernel.topology import columns
from kernel.topology.table import ShapeTable
from kernel.topology.uv import arcs, boxes, crossings, nesting

PLANE = k.Plane(k.Frame())


def polygon(points):
    corners = [k.Vertex((x, y, 0)) for x, y in points]
    ends = zip(corners, corners[1:] + corners[:1], strict=True)
    return k.Wire([k.make_edge(start=start, end=end) for start, end in ends])


def circle(x, y, radius):
    return k.Wire([k.make_edge(k.Circle(k.Frame((x, y, 0)), radius))])


def codes(shape):
    return [finding.code for finding in k.inspect(shape).findings]


def test_two_holes_that_cross_are_found_among_many():
    side = 40
    outline = polygon([(-2, -2), (3 * side, -2), (3 * side, 3 * side), (-2, 3 * side)])
    holes = [circle(3 * i, 3 * j, 1).reversed() for i in range(side) for j in range(side)]
    assert codes(k.Face(PLANE, [outline, *holes])) == []
    holes[0] = circle(60.5, 60, 0.7).reversed()
    assert codes(k.Face(PLANE, [outline, *holes])) == ["wires-cross"]


def test_a_face_whose_wires_all_lie_over_each_other_is_given_up_and_not_passed():
    report = k.inspect(k.Face(PLANE, [circle(0, 0, radius) for radius in range(1, 1000)]))
    assert [finding.code for finding in report.findings] == ["not-checked"] and not report.ok


def test_work_in_short_runs_finds_the_same(monkeypatch):
    def plate(x):
        holes = [circle(3 * i, 0, 1).reversed() for i in range(5)]
        return k.Face(PLANE, [circle(6, 0, 20), *holes, circle(x, 0, 0.7).reversed()])

    shape = k.Compound([plate(0.5), plate(15), plate(3), plate(40), plate(9.5)])
    whole = k.inspect(shape).findings
    assert {finding.face for finding in whole} == {"Face1", "Face3", "Face4", "Face5"}
    monkeypatch.setattr(arcs, "ARCS_AT_A_TIME", 1)
    monkeypatch.setattr(crossings, "PAIRS_AT_A_TIME", 1)
    monkeypatch.setattr(boxes, "BOXES_AT_A_TIME", 7)
    monkeypatch.setattr(nesting, "BOXES_AT_A_TIME", 7)
    assert [f.message for f in k.inspect(shape).findings] == [f.message for f in whole]


@pytest.mark.parametrize("run", [500, 5000])
def test_the_sweep_finds_each_overlap_once_in_crowded_groups(monkeypatch, run):
    monkeypatch.setattr(boxes, "BOXES_AT_A_TIME", run)
    random = np.random.default_rng(1)
    low, groups = random.random((2, 2000)), random.integers(0, 2, 2000)
    high = low + 0.2 * random.random((2, 2000)) ** 6
    found = np.sort(np.hstack(list(boxes.overlapping_boxes(low, high, groups))), axis=0)
    meet = (low[:, :, None] <= high[:, None]).all(axis=0) & (groups[:, None] == groups)
    assert sorted(found.T.tolist()) == np.argwhere(np.triu(meet & meet.T, 1)).tolist()


@pytest.mark.parametrize("side", [30, 300])
def test_the_sweep_tries_a_few_pairs_for_each_box_of_a_pattern(side):
    low = np.indices((side, side)).reshape(2, -1) / side
    budget = boxes.Budget(0, boxes.FEW, np.zeros(1, dtype=bool))
    pairs = boxes.overlapping_boxes(low, low + 0.9 / side, np.zeros(side**2, dtype=int), budget)
    assert not np.hstack(list(pairs)).size and not budget.exceeded[0]


def test_placed_copies_cost_no_object_for_each_edge():
    angles = np.arange(100) * math.tau / 100
    face = k.Face(PLANE, [polygon(zip(np.cos(angles), np.sin(angles), strict=True))])
    for edge in face.edges:
        edge.record.tolerance = 1e-3
    copies = k.Compound([face.moved(k.Transform.translation((0, 0, n))) for n in range(100)])
    k.inspect(face)
    gc.collect()
    before = len(gc.get_objects())
    report = k.inspect(copies)
    assert len(gc.get_objects()) - before < 2000
    assert [finding.code for finding in report["Edge10000"].findings][-1] == "loose-tolerance"


def test_locations_are_multiplied_alike_when_their_products_are_not_kept(monkeypatch):
    monkeypatch.setattr(columns, "MOST_PRODUCTS", 2)
    turn = k.Location(k.Transform.rotation((1, 2, 3), 0.3, axis=(1, 1, 0)))
    chains = [turn**n @ k.Location(k.Transform.translation((n, 0, 0))) for n in range(9)]
    matrices = columns.Placements(chains).matrices().transpose(2, 0, 1)
    assert matrices.tolist() == [chain.transform.matrix.tolist() for chain in chains]


def test_a_report_keeps_the_tolerances_that_it_judged():
    box = k.make_box(1, 1, 1)
    report = k.inspect(box)
    box.edges[0].record.tolerance = 0.5
    assert report["Edge1"].tolerance == k.CONFUSION and not report.findings


def test_the_table_numbers_a_mixed_compound_as_exploring_does():
    box, move = k.make_box(1, 2, 3), k.Transform.translation((5, 0, 0))
    inner = k.Compound([k.make_cylinder(1, 2), box.edges[7], k.Vertex((9, 9, 9))])
    parts = inner, box.faces[3], box.vertices[6], inner.moved(move).reversed(), box.wires[1], box
    shape = k.Compound(parts).moved(move)
    table = ShapeTable(shape)
    assert (table.faces, table.edges) == (list(shape.faces), list(shape.edges))
    assert table.vertex_numbers == shape.map(k.ShapeType.VERTEX).positions
    assert table.coedges.faces == list(dict.fromkeys(face.record for face in shape.faces))
