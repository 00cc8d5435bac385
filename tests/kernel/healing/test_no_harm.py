"""Sound and damaged shapes are repaired, and OCCT finds no sub-shape worse."""

from functools import cache

import numpy as np
import pytest
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepFilletAPI import BRepFilletAPI_MakeFillet
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox, BRepPrimAPI_MakeCylinder
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt

import kernel as k
from tests.support import damage
from tests.support.models import case
from tests.support.occt_harm import harm, rejected
from tests.support.occt_shapes import from_occt, occt_parts

SEEDS = range(12)


def rod(point, direction, radius):
    return BRepPrimAPI_MakeCylinder(gp_Ax2(gp_Pnt(*point), gp_Dir(*direction)), radius, 12).Shape()


def block():
    return BRepPrimAPI_MakeBox(10, 8, 6).Shape()


def rounded():
    box = block()
    fillet = BRepFilletAPI_MakeFillet(box)
    for edge in occt_parts(box, k.ShapeType.EDGE)[:3]:
        fillet.Add(1.5, edge)
    return from_occt(fillet.Shape())


MODELS = {
    "can": lambda: k.make_cylinder(5, 10),
    "cone": lambda: k.make_cone(6, 0, 8),
    "torus": lambda: k.make_torus(8, 2),
    "rounded": rounded,
    "touching hole": lambda: from_occt(
        BRepAlgoAPI_Cut(block(), rod((5, 2, -1), (0, 0, 1), 2)).Shape()
    ),
    "tee": lambda: from_occt(
        BRepAlgoAPI_Fuse(rod((0, 0, 0), (0, 0, 1), 3), rod((0, 0.5, 6), (1, 0, 0.2), 2)).Shape()
    ),
}


@cache
def sound(name):
    return MODELS[name]()


def damaged(name, seed):
    """Seed 0 leaves it sound."""
    shape, random = k.copy(sound(name)), np.random.default_rng([seed, len(name)])
    edges = [edge for edge in shape.edges if not edge.degenerated]
    for number in random.permutation(len(edges))[: seed and random.integers(1, 6)]:
        damage.at_random(edges[number], random)
    chosen = [edges[random.integers(len(edges))]] if seed % 4 == 3 else None
    return shape, chosen, 1e-4 if seed % 5 == 4 else None


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", MODELS)
def test_no_sub_shape_gets_worse_and_ok_is_true_of_the_whole(name, seed):
    repair = k.repair(*damaged(name, seed))
    after = rejected(repair.shape)
    assert harm(rejected(repair.before.shape), after) == set()
    assert not (repair.ok and after)
    assert repair.ok == k.inspect(repair.shape).ok


def test_harm_is_seen_where_there_is_some():
    can = k.copy(sound("can"))
    damage.bulge_curve(can.edges[0], (0, 0, 0.1))
    assert {("exact", "Face1"), ("default", "Face1")} <= harm(rejected(sound("can")), rejected(can))


def test_a_vertex_at_which_two_wires_touch_keeps_its_tolerance():
    shape = k.copy(sound("touching hole"))
    for vertex in shape.vertices:
        vertex.record.tolerance = 5e-4
    new = k.repair(shape).shape
    kept = {tuple(v.point.round(6)) for v in new.vertices if v.tolerance == 5e-4}
    assert kept == {(5, 0, 0), (5, 0, 6)}


def test_a_real_part_whose_holes_touch_its_outline_stays_valid():
    shape = k.read(case("broken/valid_until_repaired.brep"))
    damage.loosen(shape.edges[0], 0.01)
    repair = k.repair(shape)
    assert repair.improved and not repair.withdrawn and not rejected(repair.shape)
