"""One thing broken in a wire or a face gives exactly the error that names it, as OCCT's does."""

import math
import time

import numpy as np
import pytest

import kernel as k
from kernel.topology.uv import arcs
from tests.support import damage
from tests.support.occt_shapes import to_occt
from tests.support.occt_validity import is_valid, occt_faults
from tests.support.sketches import circle, flat_face, polygon, random_face, square

INTERNAL = k.Orientation.INTERNAL


def with_edges(wire, change):
    return flat_face(k.Wire(change(list(wire.children))))


def wall_without_seam():
    wall = k.make_cylinder(5, 10).faces[0]
    rims = [edge for edge in wall.wires[0].children if not edge.is_seam(wall)]
    return k.Face(wall.record.surface, [k.Wire([rim]) for rim in rims])


def ball_without_pole():
    face = k.make_sphere(3).faces[0]
    edges = list(face.wires[0].children)
    edges.remove(next(edge for edge in edges if edge.degenerated))
    return k.Face(face.record.surface, [k.Wire(edges)])


def rim_a_period_off():
    can = k.make_cylinder(5, 10)
    damage.shift_pcurves(can.edges[0], (4 * math.pi, 0))
    return can


def looping_edge():
    loop = k.make_edge(k.BezierCurve([(-1, 0, 0), (4, 4, 0), (-4, 4, 0), (1, 0, 0)]))
    return flat_face(k.Wire([loop.reversed(), k.make_edge(start=loop.start, end=loop.end)]))


def two_loops_in_one_wire():
    """The walk takes the sharpest turn at the vertex where they touch, and so ends early."""
    start, middle = k.Vertex((-4, -2, 0)), k.Vertex((0, 0, 0))
    loops = polygon(start, middle, (-4, 2)), polygon(middle, (4, -2), (4, 2))
    return flat_face(k.Wire([edge for loop in loops for edge in loop.children]))


def corner_cut_within_a_vertex():
    """Two short edges leave a wide vertex and come back to it, so the way round may skip them."""
    places = (0, 3), (0, 0.01), (0.01, 0.002), (0.02, 0), (4, 0)
    top, wide, inner, right = (k.Vertex((*places[n], 0)) for n in (0, 1, 2, 4))
    wide.record.tolerance = 0.2
    vertices, edges = (top, wide, inner, wide, right), []
    for n in range(5):
        one, other = (np.array((*places[m % 5], 0.0)) for m in (n, n + 1))
        edge = k.make_edge(start=one, end=other)
        ends = vertices[n], vertices[(n + 1) % 5].reversed()
        edge.record.children = ends
        edges.append(edge)
    return flat_face(k.Wire(edges))


def pole_without_pcurve():
    wire = square(0, 0, 1)
    corner = wire.children[0].start
    pole = k.Edge(corner, corner)
    pole.record.degenerated = True
    return with_edges(wire, lambda edges: [*edges, pole])


def no_surface():
    face = flat_face()
    face.record.surface = None
    return face


HOLE = square(0, 0, 1).reversed()
FAULTS = {
    "empty-wire": ("Wire1", lambda: k.Wire([])),
    "wire-gap": ("Wire1", lambda: with_edges(square(0, 0, 1), lambda edges: edges[1:])),
    "wire-not-connected": (
        "Wire1",
        lambda: with_edges(square(0, 0, 3), lambda edges: [*edges, *HOLE.children]),
    ),
    "redundant-edge": ("Wire1", lambda: with_edges(square(0, 0, 1), lambda e: [*e, e[1]])),
    "edge-reversed-in-wire": (
        "Wire1",
        lambda: with_edges(square(0, 0, 1), lambda e: [*e[:2], e[2].reversed(), e[3]]),
    ),
    "wire-gap-in-uv": ("Wire1", rim_a_period_off),
    "wire-gap-in-uv, at a pole": ("Wire1", ball_without_pole),
    "missing-seam": ("Face1", wall_without_seam),
    "several-loops-in-wire": ("Wire1", two_loops_in_one_wire),
    "loop-at-vertex": ("Wire1", corner_cut_within_a_vertex),
    "wire-crossing": ("Wire1", lambda: flat_face(polygon((0, 0), (4, 3), (4, 0), (0, 3)))),
    "wire-crossing, in one edge": ("Wire1", looping_edge),
    "wire-crossing, a corner on a side": (
        "Wire1",
        lambda: flat_face(polygon((0, 0), (4, 0), (4, 3), (2, 0), (0, 3))),
    ),
    "wires-cross": ("Face1", lambda: flat_face(square(0, 0, 3), circle(2.5, 0, 1).reversed())),
    "wires-cross, tangent": (
        "Face1",
        lambda: flat_face(square(0, 0, 3), circle(0.3, 2, 1).reversed()),
    ),
    "redundant-wire": ("Face1", lambda: flat_face(square(0, 0, 3), HOLE, HOLE)),
    "wire-outside-face": ("Face1", lambda: flat_face(square(9, 0, 3), HOLE)),
    "wire-inside-hole": (
        "Face1",
        lambda: flat_face(square(0, 0, 3), square(0, 0, 2).reversed(), square(0, 0, 1)),
    ),
    "outer-wire-reversed": ("Face1", lambda: flat_face(square(0, 0, 3).reversed(), HOLE)),
    "inner-wire-reversed": ("Face1", lambda: flat_face(square(0, 0, 3), HOLE.reversed())),
    "wire-encloses-nothing": ("Face1", lambda: flat_face(polygon((0, 0), (3, 4), (6, 8)))),
    "no-pcurve": ("Edge5", pole_without_pcurve),
    "no-surface": ("Face1", no_surface),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_one_fault_gives_one_error(fault):
    subject, make = FAULTS[fault]
    shape = make()
    report = k.inspect(shape)
    assert [(found.code, found.subject) for found in report.errors] == [
        (fault.split(",")[0], subject)
    ]
    assert "None" not in report.errors[0].message and not report.ok
    assert fault == "no-surface" or not is_valid(shape)


@pytest.mark.parametrize("reverse", [False, True])
def test_a_hole_may_hang_on_its_outline_by_a_vertex(reverse):
    corner = k.Vertex((0, 0, 0))
    loops = polygon(corner, (9, 0), (9, 9), (0, 9)), polygon(corner, (1, 4), (4, 1))
    face = flat_face(k.Wire([edge for loop in loops for edge in loop.children]))
    face = face.reversed() if reverse else face
    assert k.inspect(face).ok and is_valid(face)


def test_a_reversed_face_is_followed_the_other_way_which_takes_the_loop():
    face = corner_cut_within_a_vertex().reversed()
    assert k.inspect(face).ok and is_valid(face)


def test_a_crossing_has_its_place_in_every_placed_copy():
    bow_tie = FAULTS["wire-crossing"][1]()
    moved = bow_tie.moved(k.Transform.translation((0, 0, 7)))
    found = k.inspect(k.Compound([bow_tie, moved])).errors
    assert [(f.wire, f.face, f.edge, f.detail) for f in found] == [
        ("Wire1", "Face1", "Edge1", "Edge3"),
        ("Wire2", "Face2", "Edge5", "Edge7"),
    ]
    assert [f.point for f in found] == [pytest.approx((2, 1.5, z)) for z in (0, 7)]
    assert found[0].value == pytest.approx(2.5)


def test_a_step_to_the_far_end_of_a_closed_edge_is_not_blamed_on_the_tolerance():
    corner = k.Vertex((0, 0, 0))
    wire = polygon(corner, (9, 0), (0, 9))
    closed = k.make_edge(start=(-0.4, -0.4, 0), end=(-0.1, -0.1, 0))
    closed.record.children, corner.record.tolerance = (corner, corner.reversed()), 1.0
    (found,) = k.inspect(with_edges(wire, lambda edges: [*edges, closed])).errors
    assert (found.code, found.limit) == ("wire-gap-in-uv", None)
    assert found.message.endswith("misses Edge4 by 0.566 mm of surface.")


def test_a_missing_seam_is_measured_round_the_face():
    (found,) = k.inspect(wall_without_seam()).errors
    assert found.value == pytest.approx(10 * math.pi, rel=0.01)


def test_a_loose_wire_may_be_open_but_not_in_pieces():
    first, second = polygon((0, 0), (4, 0), closed=False), polygon((4, 0.5), (9, 9), closed=False)
    assert k.inspect(first).findings == []
    wire = k.Wire([*first.children, *second.children])
    assert [(f.code, f.value) for f in k.inspect(wire).errors] == [("wire-gap", 0.5)]
    assert not is_valid(wire)


def overshooting(tolerance):
    """Two arcs that cross 0.01 mm before the vertex that they share."""
    top = k.Vertex((0, math.sqrt(3), 0), tolerance)
    left, right = k.Vertex((-1, 0, 0)), k.Vertex((1, 0, 0))
    one = k.make_edge(k.Circle(k.Frame((-1, 0, 0)), 2), first=0, last=math.pi / 3 + 0.005)
    other = k.make_edge(
        k.Circle(k.Frame((1, 0, 0)), 2), first=2 * math.pi / 3 - 0.005, last=math.pi
    )
    top.record.point = tuple((one.end.point + other.start.point) / 2)
    one.record.children = right, top.reversed()
    other.record.children = top, left.reversed()
    return flat_face(k.Wire([one, other, k.make_edge(start=left, end=right)]))


def test_a_crossing_within_its_vertex_is_excused():
    face = overshooting(0.01)
    assert k.inspect(face).ok and is_valid(face)


def touching_hole():
    corner = k.Vertex((3, 3, 0))
    outline = polygon((-3, -3), (3, -3), corner, (-3, 3))
    return flat_face(outline, polygon(corner, (2, 1), (1, 2)))


def tangent_arcs():
    line = k.make_edge(start=(0, -1, 0), end=(1, -1, 0))
    top = k.Vertex((1, 0, 0))
    arc = k.make_edge(k.Circle(k.Frame(), 1), start=line.start, end=top)
    return flat_face(k.Wire([line, k.make_edge(start=line.end, end=top), arc.reversed()]))


def inner_edge():
    edge = k.make_edge(start=(0, 0, 0), end=(1, 1, 0)).oriented(INTERNAL)
    return flat_face(square(0, 0, 3), k.Wire([edge]))


@pytest.mark.parametrize(
    "make",
    [
        touching_hole,
        tangent_arcs,
        inner_edge,
        lambda: flat_face(circle(0, 0, 3), circle(0, 0, 3 - 1e-5).reversed()),
        lambda: flat_face(square(0, 0, 3), circle(0.3, 2 - 1e-6, 1).reversed()),
        lambda: k.make_torus(5, 1),
    ],
)
def test_what_only_comes_close_is_sound(make):
    shape = make()
    assert k.inspect(shape).ok and is_valid(shape)


def test_a_slit_is_legal_but_gets_a_warning():
    foot, tip = k.Vertex((2, 0, 0)), k.Vertex((2, 2, 0))
    face = flat_face(polygon((0, 0), foot, tip, foot, (4, 0), (4, 3), (0, 3)))
    (found,) = k.inspect(face).findings
    assert (found.code, found.value) == ("wire-runs-back", pytest.approx(2))
    assert is_valid(face)


def test_a_loop_too_small_for_occt_to_see_gets_a_warning():
    size = 1 + 3e-5
    loop = k.make_edge(k.BezierCurve([(-1, 0, 0), (size, 4, 0), (-size, 4, 0), (1, 0, 0)]))
    face = flat_face(k.Wire([loop.reversed(), k.make_edge(start=loop.start, end=loop.end)]))
    assert [found.code for found in k.inspect(face).findings] == ["loop-in-edge"]
    assert is_valid(face)


def test_a_face_that_cannot_be_searched_is_no_pass(monkeypatch):
    monkeypatch.setattr(arcs, "MOST_ARCS", 0)
    report = k.inspect(flat_face(circle(0, 0, 1)))
    assert [(found.code, found.face) for found in report.findings] == [("not-checked", "Face1")]
    assert not report.errors and not report.complete and not report.ok


def test_random_sketches_get_the_statuses_of_occt():
    seen = set()
    for seed in range(400):
        face = random_face(seed)
        theirs = {status for found in occt_faults(to_occt(face)).values() for status in found}
        ours = {found.rule.occt for found in k.inspect(face).errors}
        assert bool(ours) == bool(theirs) and theirs - {"UnorientableShape"} <= ours, seed
        seen |= ours
    assert len(seen) == 4


def comb(teeth):
    points = [(n, 1000 * (n % 2) + 1) for n in range(teeth, -1, -1)]
    return flat_face(polygon((0, 0), (teeth, 0), *points))


def row_of_holes(count):
    holes = [circle(3 * n, 0, 1).reversed() for n in range(count)]
    return flat_face(polygon((-2, -2), (3 * count, -2), (3 * count, 2), (-2, 2)), *holes)


@pytest.mark.parametrize("make", [comb, row_of_holes])
def test_the_time_grows_about_as_the_edges_do(make):
    seconds = []
    for count in 400, 4000:
        face, times = make(count), []
        for _ in range(2):
            start = time.process_time()
            assert not k.inspect(face).errors
            times.append(time.process_time() - start)
        seconds.append(np.min(times))
    assert seconds[1] < 30 * seconds[0]


def test_a_short_loop_in_a_spline_of_many_pieces_is_an_error():
    poles = [(x, 0, 0) for x in np.linspace(0, 400, 401)]
    poles[199:202] = [(203, 1, 0), (200, 4, 0), (197, 1, 0)]
    knots = list(range(399))
    loop = k.make_edge(k.BSplineCurve(poles, knots, [4, *[1] * 397, 4], 3))
    corner = k.Vertex((200, 90, 0))
    sides = [k.make_edge(start=loop.end, end=corner), k.make_edge(start=corner, end=loop.start)]
    face = flat_face(k.Wire([loop, *sides]))
    assert [found.code for found in k.inspect(face).errors] == ["wire-crossing"]
    assert not is_valid(face)


@pytest.mark.parametrize(("start", "way", "codes"), [(0, 1, []), (1, -1, ["wire-gap-in-uv"])])
def test_a_closed_edge_must_not_run_back_on_its_surface(start, way, codes):
    corner = k.Vertex((0, 0, 0))
    sides = list(polygon(corner, (9, 0), (0, 9)).children)
    sides.sort(key=lambda side: not (side.start.is_same(corner) and not side.orientation))
    k.builder.raise_tolerance(corner, 2.0)
    line = k.make_edge(k.Line((-start, -start, 0), (-way, -way, 0)), first=0, last=1)
    line.record.children = corner, corner.reversed()
    face = flat_face(k.Wire([*sides, line]))
    assert [found.code for found in k.inspect(face).errors] == codes
    assert is_valid(face) == (not codes)


def cusp(depth):
    """Two arcs leave one vertex together. Their circles overlap by `depth`, and so cross again."""
    centre = -50 - depth
    x = (8**2 - 58**2 + centre**2) / (2 * centre)
    y = math.sqrt(max(8**2 - x**2, 0))
    tip, turn = k.Vertex((x, y, 0)), math.atan2(y, x - centre)
    small = k.make_edge(k.Circle(k.Frame(), 8), first=-0.8, last=math.atan2(y, x), end=tip)
    large = k.make_edge(k.Circle(k.Frame((centre, 0, 0)), 58), first=turn - 0.1, last=turn, end=tip)
    return flat_face(
        k.Wire([large, small.reversed(), k.make_edge(start=small.start, end=large.start)])
    )


@pytest.mark.parametrize("depth", [1e-12, 3e-11, 3e-10, 1e-8])
def test_nearly_tangent_arcs_cross_from_a_depth_of_1e_10(depth):
    face, codes = cusp(depth), ["wire-crossing"] * (depth > 1e-10)
    assert [found.code for found in k.inspect(face).errors] == codes and is_valid(face) != bool(
        codes
    )
    assert is_valid(k.repair(face, topology=True).shape)
