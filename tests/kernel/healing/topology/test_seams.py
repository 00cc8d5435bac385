import math

import numpy as np
import pytest

import kernel
from kernel import Frame, SeamPlace, Transform, move_seam, seam_places, seam_preview
from kernel.healing.topology.seams import recutting
from kernel.topology.history import sub_shape
from tests.support import seamed_parts as parts
from tests.support.occt_validity import checked_area, checked_volume


def moved(shape, *arguments, **options):
    """The move, once OCCT has found its result valid and of the same size."""
    saved, outcome = kernel.dumps(shape), move_seam(shape, *arguments, **options)
    assert checked_volume(outcome.shape) == pytest.approx(checked_volume(shape), rel=1e-6)
    assert outcome.ok and kernel.dumps(shape) == saved
    return outcome


def seam_degrees(outcome):
    """Round the z axis, for each new seam edge."""
    edges = [sub_shape(outcome.shape, name) for name in outcome.seams]
    middles = [edge.curve.value(sum(edge.range) / 2) for edge in edges]
    return [round(math.degrees(math.atan2(y, x))) % 360 for x, y, _ in middles]


@pytest.mark.parametrize(
    ("part", "angle"),
    [*((part, None) for part in parts.PARTS), (parts.drilled_rod, -math.pi / 2), (parts.bead, 1)],
)
def test_the_solid_stays_the_same_and_its_places_repeat_the_move(part, angle):
    shape = part()
    outcome = moved(shape, parts.round_faces(shape), angle)
    assert outcome.areas[1] == pytest.approx(outcome.areas[0], rel=1e-6)
    assert kernel.dumps(move_seam(shape, outcome.places).shape) == kernel.dumps(outcome.shape)


@pytest.mark.parametrize(
    "shape",
    [kernel.make_cylinder(5, 9), kernel.make_cone(5, 0, 9), kernel.make_sphere(5), parts.vase()],
)
def test_the_angle_counts_from_the_present_seam_and_no_edge_is_left_split(shape):
    face = parts.round_faces(shape)[0]
    once = moved(shape, face, math.radians(40))
    twice = moved(once.shape, once.seams[0], math.radians(-110))
    assert (seam_degrees(once), seam_degrees(twice)) == ([40], [290])
    assert len(twice.shape.edges) == len(shape.edges) and twice.moved == 0
    assert max(edge.tolerance for edge in twice.shape.edges) == kernel.CONFUSION


def test_the_default_place_is_opposite_what_is_avoided():
    can = kernel.make_cylinder(5, 10)
    assert seam_degrees(moved(can, can.faces[0], away_from=[(3, 3, 20)])) == [225]
    assert seam_degrees(moved(can, "Face1", away_from=can.edges[:1])) == [180]


def test_the_default_place_keeps_off_holes_and_leaves_them_whole():
    rod = parts.drilled_rod()
    outcome = moved(rod, "Face1")
    assert seam_degrees(outcome) in ([90], [270]) and len(outcome.shape.faces[0].wires) == 3


def test_a_seam_may_go_along_an_edge_or_through_a_hole():
    rod = parts.notched_rod()
    along = moved(rod, "Face1", math.asin(3 / 5))
    through = moved(rod, "Face1", 0.3)
    clear = moved(through.shape, "Face1", 2)
    assert [len(each.seams) for each in (along, through, clear)] == [2, 2, 1]
    assert [len(each.shape.edges) for each in (along, through, clear)] == [16, 18, 15]


def test_history_leads_each_edge_to_the_same_place():
    rod = parts.notched_rod()
    outcome = moved(rod, "Face1", 0.3)
    for number, edge in enumerate(rod.edges, 1):
        names = outcome.history[f"Edge{number}"]
        if edge.is_seam(rod.faces[0]):
            assert set(names) == set(outcome.seams)
        else:
            heirs = kernel.Compound(sub_shape(outcome.shape, name) for name in names)
            lengths = [kernel.linear_properties(each) for each in (edge, heirs)]
            assert lengths[1].mass == pytest.approx(lengths[0].mass)
            assert lengths[1].center == pytest.approx(lengths[0].center, abs=1e-6)
    assert all(outcome.history[f"Wire{n + 1}"] for n in range(len(rod.wires)))


def test_seams_in_line_move_together_unless_told_not_to():
    shape = parts.stack()
    (ring,) = parts.round_faces(shape, "torus")
    together, alone = (moved(shape, ring, math.pi / 2, together=way) for way in (True, False))
    assert seam_degrees(together) == [90] * 3 and len(together.shape.edges) == len(shape.edges)
    assert seam_degrees(alone) == [90] and len(alone.shape.edges) == len(shape.edges) + 2


@pytest.mark.parametrize("part", [parts.elbow, parts.dome])
def test_a_bend_or_a_dome_follows_its_pipe(part):
    shape = part()
    outcome = moved(shape, parts.round_faces(shape, "cylinder"), 1.0)
    assert len(outcome.seams) == 2 and len(outcome.shape.edges) <= len(shape.edges)


def test_each_seam_of_a_torus_can_be_moved_by_its_name():
    ring = kernel.make_torus(10, 2)
    corners = {
        tuple(moved(ring, edge, math.pi / 2).shape.vertices[0].point.round(9))
        for edge in ring.edges
    }
    assert corners == {(0, 12, 0), (10, 0, 2)}
    both = moved(ring, ring.edges, math.pi / 2)
    assert both.places == [SeamPlace("Face1", math.pi / 2, math.pi / 2)]
    assert both.shape.vertices[0].point == pytest.approx((0, 10, 2))


def test_faces_that_the_seam_parted_become_one_that_needs_none():
    rod = parts.half_rod()
    one, other = parts.round_faces(rod)
    outcome = moved(rod, other)
    assert outcome.history[one] == outcome.history[other] and outcome.seams == []
    assert (len(outcome.shape.faces), len(outcome.shape.edges)) == (4, 6)


def test_a_strip_that_winds_round_is_cut_at_each_turn():
    wall, slope = kernel.Cylinder(Frame(), 5), 0.3
    corners = np.array([(0.5, 0), (14, 14 * slope), (14, 14 * slope + 1), (0.5, 1), (0.5, 0)])
    sides = [kernel.BSplineCurve(corners[n : n + 2], (0, 1), (2, 2), 1) for n in range(4)]
    edges = [kernel.make_edge(side, surface=wall) for side in sides]
    for edge in edges:
        kernel.add_curve(edge)
    strip = kernel.make_face(kernel.make_wire(edges), wall)
    cut = move_seam(strip, "Face1", 1.0)
    again = move_seam(cut.shape, "Face2", 1.0)
    assert (len(cut.shape.faces), len(again.shape.faces)) == (4, 3)
    assert checked_area(again.shape) == pytest.approx(checked_area(strip))


def test_a_sphere_turns_its_poles_out_of_the_face():
    box = parts.cut(kernel.make_box(10, 10, 10, Frame((1, -5, -5))), kernel.make_sphere(3))
    outcome = moved(box, parts.round_faces(box)[0])
    assert (len(outcome.shape.faces), len(outcome.shape.edges), outcome.seams) == (7, 13, [])


def test_a_sphere_takes_a_frame():
    outcome = moved(parts.bead(), SeamPlace("Face1", frame=Frame((0, 0, 0), (3, 3, 2))))
    assert not any(edge.degenerated for edge in outcome.shape.edges)


@pytest.mark.parametrize("part", [parts.notched_rod, parts.bead])
def test_a_placed_part_keeps_its_placement_and_the_preview_is_true(part):
    placement = Transform.rotation((9, 1, 2), 0.7, (1, 2, 3))
    shape, point = part().moved(placement), placement.apply((0, 6, 1))
    outcome = moved(shape, "Face1", away_from=[point])
    assert outcome.shape.location == shape.location
    lines = seam_preview(shape, "Face1", away_from=[point])
    assert len(lines) == len(outcome.seams) > 0
    for line, name in zip(lines, outcome.seams, strict=True):
        assert kernel.project_points(line, sub_shape(outcome.shape, name)).distances.max() < 1e-7
        assert np.linalg.norm(line - point, axis=1).min() > 6


def test_a_mirrored_part_is_no_different():
    shape = kernel.transformed(parts.stack(), Transform.mirror((0, 0, 0), (0, 1, 0)))
    outcome = moved(shape, parts.round_faces(shape)[0], away_from=[(0, 9, 0)])
    assert seam_degrees(outcome) == [270] * 3


def test_alternatives_differ_and_begin_with_the_default():
    rod = parts.notched_rod()
    ways = seam_places(rod, "Face1", count=4)
    angles = [way[0].angle for way in ways]
    assert ways[0] == move_seam(rod, "Face1").places and len(ways) == 4
    assert all(math.cos(a - b) < math.cos(0.6) for a in angles for b in angles if a != b)


def test_a_move_that_leaves_a_tiny_edge_is_refused():
    with pytest.raises(kernel.TopologyError, match=r"Face1 stays.* is only .* long"):
        move_seam(parts.notched_rod(), "Face1", 1e-5)


def test_a_move_that_spoils_an_edge_is_refused(monkeypatch):
    right = recutting.shifted
    monkeypatch.setattr(recutting, "shifted", lambda curve, by: right(curve, np.add(by, (0, 0.1))))
    with pytest.raises(kernel.TopologyError, match="the seam of Face1"):
        move_seam(kernel.make_cylinder(5, 10), "Face1")


@pytest.mark.parametrize(
    ("arguments", "options", "words"),
    [
        (["Face2"], {}, "Face2 is flat"),
        (["Face9"], {}, "there is no Face9"),
        (["Edge1"], {}, "Edge1 is no seam"),
        (["Vertex1"], {}, "its face or its edge"),
        ([[]], {}, "at least one face"),
        ([3], {}, "takes a name"),
        ([kernel.make_cylinder(1, 1).faces[0]], {}, "not in this shape"),
        (["Face1", math.nan], {}, "the angle"),
        (["Face1", "90"], {}, "the angle"),
        (["Face1"], {"away_from": ["Edge8"]}, "there is no Edge8"),
        (["Face1"], {"away_from": [(1, 2)]}, "points"),
        ([SeamPlace("Face1", frame=Frame())], {}, "only a sphere"),
        ([SeamPlace("Face1", 1, 1)], {}, "no second seam"),
    ],
)
def test_bad_arguments_are_named(arguments, options, words):
    with pytest.raises(kernel.KernelError, match=words):
        move_seam(kernel.make_cylinder(5, 10), *arguments, **options)
