"""Seeded booleans of OCCT's primitives, set on a grid so that their faces often share a surface."""

import numpy as np
from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepPrimAPI import (
    BRepPrimAPI_MakeBox,
    BRepPrimAPI_MakeCone,
    BRepPrimAPI_MakeCylinder,
    BRepPrimAPI_MakeSphere,
    BRepPrimAPI_MakeTorus,
)
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt
from OCP.ShapeUpgrade import ShapeUpgrade_UnifySameDomain

from tests.support.occt_shapes import from_occt, to_occt


def axes(origin=(0, 0, 0), normal=(0, 0, 1), x_axis=(1, 0, 0)):
    return gp_Ax2(gp_Pnt(*origin), gp_Dir(*normal), gp_Dir(*x_axis))


def box(corner, *sizes):
    return from_occt(BRepPrimAPI_MakeBox(gp_Pnt(*corner), *sizes).Shape())


def cylinder(place, *sizes):
    return from_occt(BRepPrimAPI_MakeCylinder(place, *sizes).Shape())


def cone(place, *sizes):
    return from_occt(BRepPrimAPI_MakeCone(place, *sizes).Shape())


def sphere(place, *sizes):
    return from_occt(BRepPrimAPI_MakeSphere(place, *sizes).Shape())


def torus(place, *sizes):
    return from_occt(BRepPrimAPI_MakeTorus(place, *sizes).Shape())


def fuse(one, other):
    return from_occt(BRepAlgoAPI_Fuse(to_occt(one), to_occt(other)).Shape())


def cut(one, other):
    return from_occt(BRepAlgoAPI_Cut(to_occt(one), to_occt(other)).Shape())


def unified(shape):
    unifier = ShapeUpgrade_UnifySameDomain(to_occt(shape))
    unifier.Build()
    return from_occt(unifier.Shape())


def random_primitive(rng, jitter=0.0):
    """With `jitter`, it misses the grid by up to so many mm, which leaves slivers."""
    kind = rng.choice([box, box, cylinder, cylinder, cylinder, cone, sphere, torus])
    off = jitter * rng.uniform(0.2, 1, 3) * rng.integers(-1, 2, 3)
    if kind is box:
        corner, sizes = rng.integers(-3, 1, 3) * 2.0 + off, rng.integers(2, 5, 3) * 2.0
        return box(corner.tolist(), *sizes.tolist())
    turn = rng.choice([0, 0, np.pi, np.pi / 2, 1.0])
    origin = np.array([0, 0, 0 if kind in (sphere, torus) else 2.0 * rng.integers(-2, 2)]) + off
    normal, x_axis = (0, 0, float(rng.choice([1, 1, -1]))), (np.cos(turn), np.sin(turn), 0)
    if rng.random() < 0.2:
        normal, x_axis = np.roll(normal, 1).tolist(), np.roll(x_axis, 1).tolist()
    sizes = {cylinder: (rng.choice([3, 3, 5]), 6), cone: (3, 0, 5), sphere: (4.5,), torus: (5, 1.5)}
    part = [np.pi] if rng.random() < 0.3 else []
    return kind(axes(origin.tolist(), normal, x_axis), *map(float, sizes[kind]), *part)


def random_boolean(seed, jitter=0.0):
    rng = np.random.default_rng(seed)
    shape = random_primitive(rng)
    for count in range(rng.integers(1, 4)):
        shape = (cut if count and rng.random() < 0.4 else fuse)(
            shape, random_primitive(rng, jitter)
        )
    return shape
