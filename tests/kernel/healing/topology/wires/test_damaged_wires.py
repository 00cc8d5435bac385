"""A sound solid with one fault in a wire comes back as the same solid."""

from itertools import pairwise

import numpy as np
import pytest

import kernel as k
from tests.support import wire_damage as damage
from tests.support.loose_faces import mended, steps
from tests.support.occt_measures import polygon, ring
from tests.support.occt_validity import checked_area, checked_volume, is_valid

PLANE = k.Plane(k.Frame())


@pytest.mark.parametrize(
    ("name", "fault", "step"),
    [
        ("drilled can", damage.shift_pcurve, "shifted-pcurve"),
        ("grooved can", damage.shift_pcurve, "shifted-pcurve"),
        ("drilled can", damage.drop_seam, "added-seam"),
        ("drilled at its seam", damage.drop_seam, "added-seam"),
        ("dimpled ball", damage.drop_seam, "added-seam"),
        ("spline can", damage.drop_seam, "added-seam"),
        ("elbow", damage.drop_seam, "added-seam"),
        ("cone", damage.drop_seam, "added-seam"),
        ("dome", damage.drop_pole, "added-degenerated-edge"),
        ("plate", damage.drop_edge, "restored-edge"),
        ("plate", damage.reverse_edge, "ordered-wire"),
        ("plate", damage.reverse_wire, "reversed-wire"),
        ("elbow", damage.repeat_edge, "ordered-wire"),
        ("plate", damage.stray_pole, "removed-edge"),
        ("plate", damage.tear_vertex, "closed-gap"),
    ],
)
def test_each_fault_is_mended_by_its_step(name, fault, step):
    solid = damage.sound(name)
    broken = damage.damaged(solid, [fault])
    assert not k.inspect(broken).ok
    assert step in steps(mended(broken, [checked_volume(solid)], rel=1e-6))


def test_a_reversed_wire_between_two_poles_does_not_become_the_rest_of_the_ball():
    wedge = damage.sound("wedge of a ball")
    mended(damage.damaged(wedge, [damage.reverse_wire], seed=1), [checked_volume(wedge)])


def test_without_topology_the_wire_stays_as_it_is():
    broken = damage.damaged(damage.sound("drilled can"), [damage.drop_seam])
    outcome = k.repair(broken)
    assert not (outcome.ok or outcome.changes or outcome.history.renumbers)


def test_each_outline_becomes_a_face_with_its_own_holes():
    wires = [ring(2), ring(1), ring(2, (9, 0, 0))]
    outcome = k.repair(k.Face(PLANE, wires), topology=True)
    assert outcome.history["Face1"] == ("Face1", "Face2")
    assert checked_area(outcome.shape) == pytest.approx(7 * np.pi)


def test_an_internal_edge_outside_its_face_goes_and_does_not_become_a_face():
    stray = k.make_edge(start=(5, 0, 0), end=(6, 0, 0)).oriented(k.Orientation.INTERNAL)
    outcome = k.repair(k.Face(PLANE, [ring(2), k.Wire([stray])]), topology=True)
    assert steps(outcome) == {"removed-edge"}
    assert checked_area(outcome.shape) == pytest.approx(4 * np.pi)


def test_a_border_that_truly_crosses_is_left_with_the_reason():
    bow_tie = k.Face(PLANE, [polygon((0, 0), (4, 3), (4, 0), (0, 2))])
    outcome = k.repair(bow_tie, topology=True)
    assert not outcome.changes
    assert "unclear what was meant" in outcome.reasons[outcome.left[0]]


def test_a_wire_torn_at_a_thousand_vertices_is_closed():
    turns = np.linspace(0, 2 * np.pi, 1001)
    points = 50 * np.column_stack([np.cos(turns), np.sin(turns), 0 * turns])
    edges = [k.make_edge(start=a, end=b) for a, b in pairwise(points)]
    outcome = k.repair(k.Face(PLANE, [k.Wire(edges)]), topology=True)
    assert outcome.ok and len(outcome.shape.vertices) == 1000


def there_and_back(start, *points):
    edges = []
    for point in points:
        edges.append(k.make_edge(start=edges[-1].end if edges else start, end=point))
    return [*edges, *(edge.reversed() for edge in edges[::-1])]


@pytest.mark.parametrize("first", range(6))
@pytest.mark.parametrize("tip", [(1, -1, 0), (3, -3, 0)])
def test_a_dead_end_is_an_error_and_goes(tip, first):
    sides = list(polygon((-2, -2), (2, -2), (2, 2), (-2, 2)).children)
    edges = [sides[0], *there_and_back(sides[0].end, tip), *sides[1:]]
    face = k.Face(PLANE, [k.Wire(edges[first:] + edges[:first])])
    assert [found.code for found in k.inspect(face).errors] == ["dead-end-edge"]
    assert is_valid(face) == (first == 3), "in one order, OCCT's walk passes by"
    assert checked_area(k.repair(face, topology=True).shape) == pytest.approx(16)


@pytest.mark.parametrize("points", [[(1, 0, 0)], [(1, 0, 0), (1, 1, 0)]])
def test_a_hole_round_nothing_goes_but_a_face_round_nothing_stays(points):
    slit = k.Wire(there_and_back((0, 0, 0), *points))
    outcome = k.repair(k.Face(PLANE, [ring(2), slit]), topology=True)
    assert steps(outcome) == {"removed-edge"} and len(outcome.shape.wires) == 1
    assert checked_area(outcome.shape) == pytest.approx(4 * np.pi)
    outcome = k.repair(k.Face(PLANE, [slit]), topology=True)
    assert not outcome.ok and len(outcome.shape.faces) == 1
    assert "dropping a face" in outcome.reasons[outcome.left[0]]
