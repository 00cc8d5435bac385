"""Parts whose limit is known by construction, and the places where OCCT's blends give up."""

import math

import numpy as np
import pytest
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepFilletAPI import BRepFilletAPI_MakeFillet
from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism
from OCP.gp import gp_Vec

import kernel
from tests.support.boolean_samples import axes, box, cut, cylinder, fuse, sphere, unified
from tests.support.models import case
from tests.support.occt_shapes import from_occt, occt_parts, to_occt


def named(shape, kind, *points):
    """The names of the edges or faces whose centres are nearest to the points."""
    parts, measure = {
        "Edge": (shape.edges, kernel.linear_properties),
        "Face": (shape.faces, kernel.surface_properties),
    }[kind]
    centres = np.array([measure(part).center if not_pole(part) else [9e9] * 3 for part in parts])
    return [f"{kind}{np.linalg.norm(centres - p, axis=1).argmin() + 1}" for p in points]


def not_pole(part):
    return not getattr(part, "degenerated", False)


def filleted(shape, edges, radius):
    """OCCT's fillet, or None if it fails."""

    solid = to_occt(shape)
    maker, parts = BRepFilletAPI_MakeFillet(solid), occt_parts(solid, kernel.ShapeType.EDGE)
    for name in edges:
        maker.Add(radius, parts[int(name[4:]) - 1])
    maker.Build()
    works = maker.IsDone() and BRepCheck_Analyzer(maker.Shape()).IsValid()
    return from_occt(maker.Shape()) if works else None


def block():
    return box((0, 0, 0), 10, 20, 30)


def wedge():
    """Its faces meet at 60 degrees along the y axis."""
    tip = 40 * math.cos(math.pi / 3), 0, 40 * math.sin(math.pi / 3)
    corners = [(0, 0, 0), (12, 0, 0), (tip[0], 0, tip[2])]

    sides = [
        kernel.make_edge(start=a, end=b)
        for a, b in zip(corners, corners[1:] + corners[:1], strict=True)
    ]
    face = kernel.make_face(kernel.make_wire(sides))
    return from_occt(BRepPrimAPI_MakePrism(to_occt(face), gp_Vec(0, 20, 0)).Shape())


def step():
    return unified(fuse(box((0, 0, 0), 30, 20, 5), box((0, 0, 5), 10, 20, 3.5)))


def drilled():
    return cut(box((0, 0, 0), 30, 20, 10), cylinder(axes((6.5, 8, 0), x_axis=(1, 0, 0)), 4, 10))


def tube():
    return cut(cylinder(axes(), 10, 20), cylinder(axes(), 7.3, 20))


def rounded():
    return filleted(block(), named(block(), "Edge", (0, 0, 15)), 2.0)


def flatted():
    """What is left of a rod of radius 10 beyond a flat: 4 mm thick."""
    return cut(cylinder(axes(x_axis=(-1, 0, 0)), 10, 20), box((-10, -10, 0), 16, 20, 20))


LIMITS = {
    "narrow face": (block, [(0, 0, 15)], {}, "no-room", 10, (5, 0, 15)),
    "shared face": (block, [(0, 0, 15), (10, 0, 15)], {}, "no-room", 5, (5, 0, 15)),
    "acute edge": (wedge, [(0, 10, 0)], {}, "no-room", 12 * math.tan(math.pi / 6), (6, 10, 0)),
    "chamfer": (wedge, [(0, 10, 0)], {"chamfer": True}, "no-room", 12, (6, 10, 0)),
    "inner edge": (step, [(10, 10, 5)], {}, "no-room", 3.5, (10, 10, 6.75)),
    "hole": (drilled, [(0, 10, 10)], {}, "no-room", 2.5, (15, 10, 10)),
    "rod": (lambda: cylinder(axes(), 4, 20), [(0, 0, 20)], {}, None, 4, (0, 0, 20)),
    "earlier fillet": (rounded, [(6, 0, 30)], {}, "tight-curve", 2, (5, 10, 30)),
}


@pytest.mark.parametrize("name", LIMITS)
def test_the_limit_and_the_limiting_face_are_those_constructed(name):
    make, middles, options, code, limit, centre = LIMITS[name]
    shape = make()
    edges = named(shape, "Edge", *middles)
    first = kernel.blend_causes(shape, edges, 1.3 * limit, **options)[0]
    assert first.limit == pytest.approx(limit, rel=1e-3)
    assert first.subjects[0] == named(shape, "Face", centre)[0]
    assert code in (None, first.code) and first.subjects[0] in first.message
    below = kernel.blend_causes(shape, edges, 0.98 * limit, **options)
    assert [cause for cause in below if cause.limit is not None] == []


@pytest.mark.parametrize("name", ["narrow face", "shared face", "acute edge", "inner edge"])
def test_occt_stops_at_the_same_limit(name):
    make, middles, _, _, limit, _ = LIMITS[name]
    shape = make()
    edges = named(shape, "Edge", *middles)
    assert filleted(shape, edges, 0.99 * limit) and not filleted(shape, edges, 1.01 * limit)


def test_two_blends_that_share_a_face_are_told_in_one_sentence():
    shape = block()
    one, other = edges = named(shape, "Edge", (0, 0, 15), (10, 0, 15))
    (face,) = named(shape, "Face", (5, 0, 15))
    first = kernel.blend_causes(shape, edges, 5)[0]
    assert first.message == f"{one} and {other} each take 5 mm of {face}, which is 10 mm wide."
    assert first.subjects == (face, one, other) and first.point[:2] == pytest.approx((5, 0))


def test_both_rims_of_a_tube_share_its_wall():
    shape = tube()
    rims = [
        f"Edge{n + 1}"
        for n, edge in enumerate(shape.edges)
        if min(v.point[2] for v in edge.vertices) > 19
    ]
    assert kernel.blend_causes(shape, rims, 2)[0].limit == pytest.approx(1.35, rel=1e-3)


def test_the_second_distance_of_a_chamfer_counts_on_the_other_face():
    shape = block()
    (edge,), faces = named(shape, "Edge", (0, 0, 15)), named(shape, "Face", (5, 0, 15), (0, 10, 15))
    found = [
        kernel.blend_causes(shape, [edge], 3, chamfer=True, second=15, first_faces={edge: face})
        for face in faces
    ]
    assert found[0] == [] and found[1][0].limit == pytest.approx(2)


def test_between_faces_that_meet_again_the_limit_is_the_largest_ball():
    shape = flatted()
    (edge,) = named(shape, "Edge", (6, 8, 10))
    assert kernel.edge_rooms(shape)[int(edge[4:]) - 1] == pytest.approx(2, rel=0.01)


def test_a_tangent_chain_is_followed_and_named():
    shape = rounded()
    edges = named(shape, "Edge", (6, 0, 30), (0.7, 0.7, 30), (0, 11, 30))
    assert kernel.tangent_chain(shape, edges[:1]) == edges
    found = kernel.blend_causes(shape, edges[:1], 3)
    assert found[0].message.startswith(f"{edges[0]} runs on smoothly into {edges[1]}")
    assert found[0].edges == (edges[0],) and found[-1].code == "tangent-chain"


def first_code(shape, middle, size):
    return kernel.blend_causes(shape, named(shape, "Edge", middle), size)[0].code


def test_what_is_in_the_way_at_any_size():
    assert first_code(cylinder(axes(), 4, 20), (4, 0, 10), 1) == "tangent-faces"
    assert first_code(rounded(), (2, 0, 15), 1) == "tangent-faces"
    unrefined = fuse(box((0, 0, 0), 2, 20, 10), box((2, 0, 0), 8, 20, 10))
    assert first_code(unrefined, (0, 10, 10), 3) == "split-face"
    ledge = unified(fuse(box((0, 0, 0), 10, 20, 10), box((0, 0, 10), 5, 20, 0.01)))
    assert first_code(ledge, (5, 10, 10.01), 1) == "sliver"
    arm = fuse(cylinder(axes(), 10, 20), box((0, 0, 0), 30, 5, 10))
    assert first_code(unified(arm), (20, 0, 10), 1) == "seam-in-the-way"


def test_a_fault_at_the_edge_comes_first():
    shape = block()
    kernel.builder.set_flags(shape.edges[0], same_parameter=False, same_range=False)
    assert kernel.blend_causes(shape, ["Edge1"], 12)[0].code == "faulty-input"


def test_the_room_of_each_edge():
    assert sorted(kernel.edge_rooms(block())) == pytest.approx([10] * 8 + [20] * 4)
    assert kernel.edge_rooms(cylinder(axes(), 4, 20)) == [pytest.approx(4), None, pytest.approx(4)]
    assert kernel.edge_rooms(sphere(axes(), 3)) == [None] * 3
    assert kernel.edge_rooms(kernel.make_edge(start=(0, 0, 0), end=(1, 0, 0))) == [None]


@pytest.mark.parametrize(
    ("name", "edges", "size", "code", "limit"),
    [
        ("fillet_crosses_seam", "Edge3", 3, "seam-in-the-way", 2.833),
        ("fillet_ends_on_seam", "Edge10", 3, "seam-in-the-way", None),
        ("fillet_short_edge", "Edge5", 1, "sliver", 0.0241),
        ("fillet_on_unrefined", "Edge5", 3, "split-face", 2),
        ("fillet_eats_face", "Edge10 Edge12", 5, "no-room", 5),
    ],
)
def test_public_reports_get_their_cause(name, edges, size, code, limit):
    first = kernel.blend_causes(kernel.read(case(f"reports/{name}.brep")), edges.split(), size)[0]
    assert (first.code, first.limit) == (code, limit and pytest.approx(limit, rel=0.01))


@pytest.mark.parametrize(
    ("edges", "size", "words"),
    [(["Edge13"], 1, "Edge13"), (["Face1"], 1, "edges"), (["Edge1"], 0, "size"), (3, 1, "list")],
)
def test_a_wrong_argument_is_named(edges, size, words):
    with pytest.raises(kernel.KernelError, match=words):
        kernel.blend_causes(block(), edges, size)
