import math

import numpy as np
import pytest

import kernel as k
from tests.support.geometry_samples import SURFACE_KINDS, finite, random_surface
from tests.support.occt_validity import checked_area, checked_volume

PI = math.pi


def polygon(*corners):
    return k.make_wire(
        k.make_edge(start=a, end=b) for a, b in zip(corners, corners[1:] + corners[:1], strict=True)
    )


def ring(radius, center=(0, 0, 0), normal=None):
    return k.make_wire([k.make_edge(k.Circle(k.Frame(center, normal), radius))])


def test_edges_in_any_order_and_direction_make_a_wire_in_connection_order():
    corners = [(math.cos(n), math.sin(n), 0) for n in range(6)]
    rng = np.random.default_rng(1)
    for _ in range(20):
        pairs = [rng.permutation([n, (n + 1) % 6]) for n in rng.permutation(6)]
        wire = k.make_wire(k.make_edge(start=corners[a], end=corners[b]) for a, b in pairs)
        assert len(wire.vertices) == 6
        for shown in (
            wire,
            wire.reversed(),
            k.Wire([wire.children[n] for n in rng.permutation(6)]),
        ):
            ends = [
                (edge.end, edge.start) if k.is_reversed(edge, shown) else (edge.start, edge.end)
                for edge in k.ordered_edges(shown)
            ]
            assert all(ends[n - 1][1].is_same(ends[n][0]) for n in range(6))


@pytest.mark.parametrize(
    ("pairs", "words"),
    [
        ([(0, 1), (1.5, 2)], "the smallest gap is 0.5 mm, between edges 1 and 2"),
        ([(0, 1), (1, 2), (1, 3)], "edges 1, 2, 3 meet at one vertex"),
        ([], "at least one edge"),
    ],
)
def test_edges_that_make_no_chain_are_named(pairs, words):
    with pytest.raises(k.TopologyError, match=words):
        k.make_wire([k.make_edge(start=(a, 0, 0), end=(b, 0, 0)) for a, b in pairs])


def test_joining_edges_leaves_those_given_as_they_were():
    one = k.make_edge(start=k.Vertex((0, 0, 0)), end=k.Vertex((1, 0, 0), 1e-3))
    other = k.make_edge(start=k.Vertex((1, 1.5e-3, 0), 1e-3), end=(1, 1, 0))
    wire = k.make_wire([one, other])
    assert len(wire.vertices) == 3
    assert wire.vertices[1].tolerance >= 1.5e-3
    assert one.end.tolerance == other.start.tolerance == 1e-3


@pytest.mark.parametrize("normal", [(0, 0, 1), (0, 0, -1)])
def test_holes_are_turned_the_right_way(normal):
    square = polygon((-5, -5, 0), (5, -5, 0), (5, 5, 0), (-5, 5, 0))
    face = k.make_face([square, ring(2, normal=normal)])
    assert checked_area(face) == pytest.approx(100 - 4 * PI)


def test_a_wire_off_its_surface_or_open_is_refused_and_left_alone():
    wire = ring(5.01)
    with pytest.raises(k.TopologyError, match=r"lies up to 0\.01 mm from the sphere"):
        k.make_face(wire, k.Sphere(k.Frame(), 5))
    assert len(wire.edges[0].representations) == 1
    with pytest.raises(k.TopologyError, match="from the plane"):
        k.make_face(polygon((0, 0, 0), (1, 0, 0), (1, 1, 1), (0, 1, 0)))
    with pytest.raises(k.TopologyError, match="open by 1 mm"):
        k.make_face(k.make_wire([k.make_edge(start=(0, 0, 0), end=(1, 0, 0))]))
    with pytest.raises(k.TopologyError, match="add a seam"):
        k.make_face(ring(5), k.Cylinder(k.Frame(), 5))


def test_a_wire_through_a_pole_gains_a_degenerated_edge():
    x, y, z = 2 * np.eye(3)
    arcs = [k.construct.arc_through(a, (a + b) / 2**0.5, b) for a, b in ((x, y), (y, z), (z, x))]
    face = k.make_face(k.make_wire(map(k.make_edge, arcs)), k.Sphere(k.Frame(), 2))
    assert sum(edge.degenerated for edge in face.edges) == 1
    assert checked_area(face) == pytest.approx(2 * PI)


def test_a_slanted_circle_across_the_seam_gets_a_fitted_pcurve():
    axis = np.array([3, 0, 1]) / 10**0.5
    face = k.make_face(ring(3, 4 * axis, axis), k.Sphere(k.Frame(), 5))
    assert checked_area(face) == pytest.approx(2 * PI * 5 * (5 - 4))


@pytest.mark.parametrize("kind", [kind for kind in SURFACE_KINDS if kind != "degree 25"])
def test_a_pcurve_gives_the_3d_curve_and_that_gives_the_pcurve_back(kind):
    surface = random_surface(np.random.default_rng(6), kind)
    ranges = np.array([finite(domain) for domain in surface.domain])
    disc = k.Circle(k.Frame(ranges @ (0.45, 0.55)), np.ptp(ranges, axis=1).min() / 20)
    drawn = k.make_face(k.make_wire([k.make_edge(disc, surface)]), surface)
    projected = k.make_face(k.make_wire([k.make_edge(drawn.edges[0])]), surface)
    at = np.linspace(0, 2 * PI, 500)
    path = k.CurveOnSurface(disc, surface).value(at)
    assert np.abs(drawn.edges[0].curve.value(at) - path).max() <= 1e-7
    assert checked_area(projected) == pytest.approx(checked_area(drawn), rel=1e-5)


@pytest.mark.parametrize(
    ("direction", "kind"), [((1, 0), "circle"), ((0, -1), "line"), ((1, 0.05), "bspline")]
)
def test_the_3d_curve_of_a_pcurve_is_exact_where_it_can_be(direction, kind):
    line, cone = k.Line((1, 2), direction), k.Cone(k.Frame((1, 2, 3), (1, 1, 1)), 9, 0.3)
    last = 100 if kind == "bspline" else 3
    edge = k.make_edge(line, cone, first=0.5, last=last)
    k.add_curve(edge)
    at = np.linspace(0.5, last, 5000)
    assert edge.curve.kind == kind
    assert np.abs(edge.curve.value(at) - k.CurveOnSurface(line, cone).value(at)).max() <= 1e-7


def tetrahedron_faces():
    corners = [k.Vertex(point) for point in np.vstack([np.zeros(3), np.eye(3)])]
    edges = {
        (a, b): k.make_edge(start=corners[a], end=corners[b]) for b in range(4) for a in range(b)
    }
    return [k.make_face(k.make_wire(edges[e] for e in edges if n not in e)) for n in range(4)]


@pytest.mark.parametrize("first", range(4))
def test_faces_are_turned_to_make_a_solid_that_faces_outward(first):
    faces = tetrahedron_faces()
    solid = k.make_solid(k.make_shell(faces[first:] + faces[:first]))
    assert checked_volume(solid) == pytest.approx(1 / 6)


def test_an_inner_shell_is_a_void():
    solid = k.make_solid([k.make_sphere(2).shells[0], k.make_sphere(1).shells[0]])
    assert checked_volume(solid) == pytest.approx(4 / 3 * PI * 7)


def test_an_open_or_parted_shell_is_refused():
    with pytest.raises(k.TopologyError, match="3 of its edges have a face on one side only"):
        k.make_solid(k.make_shell(tetrahedron_faces()[1:]))
    with pytest.raises(k.TopologyError, match="no shared edges lead from face 1 to face 2"):
        k.make_shell([tetrahedron_faces()[0], tetrahedron_faces()[1]])


def test_the_left_face_is_on_the_left_as_seen_from_outside():
    box = k.make_box(1, 1, 1)
    for edge in box.edges:
        left, right = k.side_faces(edge, box)
        assert not k.is_reversed(edge, left) and k.is_reversed(edge, right)
        center = np.mean([vertex.point for vertex in left.vertices], axis=0)
        leftward = np.cross(center - 0.5, edge.curve.derivative(0))
        assert leftward @ (center - edge.start.point) > 0
    face = box.faces[0]
    assert k.side_faces(face.edges[0], face).count(None) == 1


@pytest.mark.parametrize("turn", [0, 1])
def test_two_faces_share_a_surface_and_the_edge_at_which_it_closes(turn):
    tube = k.Cylinder(k.Frame(), 1)
    levels = [[k.Vertex(tube.value(u + turn, z)) for u in (0, PI)] for z in (0, 2)]
    rims = [
        [k.make_edge(k.Circle(k.Frame((0, 0, z)), 1), None, *ends[::way]) for way in (1, -1)]
        for z, ends in zip((0, 2), levels, strict=True)
    ]
    rulings = [k.make_edge(start=low, end=high) for low, high in zip(*levels, strict=True)]
    halves = [k.make_face(k.make_wire([*arcs, *rulings]), tube) for arcs in zip(*rims, strict=True)]
    caps = [k.make_face(k.make_wire(arcs)) for arcs in rims]
    assert checked_volume(k.make_solid(k.make_shell(halves + caps))) == pytest.approx(2 * PI)


def _wire_of(letters, **edges):
    """A capital letter is the reversed edge."""
    return k.make_wire(edges[x] if x.islower() else edges[x.lower()].reversed() for x in letters)


@pytest.mark.parametrize("letters", ["asBS", "asbs", "abss", "asbS", "ssab", "AsBs"])
def test_rims_and_a_seam_in_any_order_and_direction_make_a_tube(letters):
    a, b = (ring(1, (0, 0, z)).edges[0] for z in (0, 2))
    wire = _wire_of(letters, a=a, b=b, s=k.make_edge(start=a.start, end=b.start))
    assert checked_area(k.make_face(wire, k.Cylinder(k.Frame(), 1))) == pytest.approx(4 * PI)


@pytest.mark.parametrize("letters", ["abAB", "aAbB", "aabb", "abab", "aBAb"])
def test_two_seams_in_any_order_and_direction_make_a_torus(letters):
    a = ring(4).edges[0]
    b = k.make_edge(k.Circle(k.Frame((3, 0, 0), (0, -1, 0), (1, 0, 0)), 1), None, a.start, a.start)
    face = k.make_face(_wire_of(letters, a=a, b=b), k.Torus(k.Frame(), 3, 1))
    assert checked_area(face) == pytest.approx(12 * PI**2)


@pytest.mark.parametrize("z", [1, -1])
def test_the_seam_tells_which_half_of_a_sphere_the_equator_bounds(z):
    equator = ring(1).edges[0]
    arc = k.construct.arc_through((1, 0, 0), (0.6, 0, 0.8 * z), (0, 0, z))
    seam = k.make_edge(arc, start=equator.start)
    face = k.make_face(k.make_wire([equator, seam, seam]), k.Sphere(k.Frame(), 1))
    assert checked_area(face) == pytest.approx(2 * PI)
    assert k.surface_properties(face).center[2] == pytest.approx(z / 2)


def test_the_outer_wire_may_come_last_but_a_hole_must_lie_within_it():
    assert checked_area(k.make_face([ring(1), ring(2)])) == pytest.approx(3 * PI)
    assert checked_area(k.make_face([ring(2), ring(0.01, (1.9, 0.5, 0))])) < 4 * PI
    for center in ((9, 0, 0), (2, 0, 0)):
        with pytest.raises(k.TopologyError, match="wire 1 does not lie within wire 2"):
            k.make_face([ring(1, center), ring(2)])


@pytest.mark.parametrize("minor_radius", [5e5, 50])
def test_curves_on_a_huge_torus_get_their_pcurves(minor_radius):
    torus = k.Torus(k.Frame((0, 0, 0), (1, 2, 3)), 2e6, minor_radius)
    drawn = k.make_edge(k.construct.circle((1, 0.6), 0.4), torus)
    k.add_curve(drawn)
    edge = k.make_edge(drawn.curve)
    k.set_tolerance(edge, drawn.tolerance)
    face = k.make_face(k.make_wire([edge]), torus)
    assert face.uv_bounds[0] + face.uv_bounds[1] == pytest.approx((0.6, 1.4, 0.2, 1))
    assert k.inspect(face).ok
