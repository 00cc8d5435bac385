"""Inputs on which OCCT's booleans and refines go wrong, at any dimensions, and OCCT's results."""

import math

from OCP.BRepAlgoAPI import BRepAlgoAPI_Common, BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
from OCP.BRepOffsetAPI import BRepOffsetAPI_MakePipeShell
from OCP.TopoDS import TopoDS

import kernel
from tests.support.occt_shapes import from_occt, to_occt

_BOOLEANS = {"fuse": BRepAlgoAPI_Fuse, "cut": BRepAlgoAPI_Cut, "common": BRepAlgoAPI_Common}


def occt_boolean(kind, base, tool):
    return from_occt(_BOOLEANS[kind](to_occt(base), to_occt(tool)).Shape())


def at(*origin, axis=(0, 0, 1)):
    return kernel.Frame(origin, axis)


def volume(shape):
    return kernel.volume_properties(shape).mass


def _swept(profile, radius, pitch, turns, height):
    step = math.hypot(2 * math.pi, pitch)
    line = kernel.Line((0, height), (2 * math.pi, pitch))
    helix = kernel.make_edge(
        line, kernel.Cylinder(kernel.Frame(), radius), first=0, last=turns * step
    )
    path = kernel.make_wire([kernel.repair(helix).shape])
    sweep = BRepOffsetAPI_MakePipeShell(TopoDS.Wire(to_occt(path)))
    sweep.SetMode(True)
    sweep.Add(TopoDS.Wire(to_occt(profile)))
    sweep.Build()
    sweep.MakeSolid()
    return from_occt(sweep.Shape())


def rod_and_coil(radius, height, pitch, turns, wire, start):
    """The coil's wire lies half in the rod, from the height `start` on."""
    frame = kernel.Frame((radius, 0, start), (0, 2 * math.pi * radius, pitch))
    profile = kernel.make_wire([kernel.make_edge(kernel.Circle(frame, wire))])
    return kernel.make_cylinder(radius, height), _swept(profile, radius, pitch, turns, start)


def core_and_thread(radius, pitch, turns, depth):
    """The thread's root lies on the core, and its turns touch."""
    corners = [(radius, 0, -pitch / 2), (radius + depth, 0, 0), (radius, 0, pitch / 2)]
    sides = [kernel.make_edge(start=a, end=corners[n - 2]) for n, a in enumerate(corners)]
    core = kernel.make_cylinder(radius, pitch * (turns + 2), at(0, 0, -pitch))
    return core, _swept(kernel.make_wire(sides), radius, pitch, turns, 0)


def fat_step_and_plate(scale=1.0):
    """A wall on a slab, with a huge tolerance at its foot; and a plate to stand against it."""
    slab = kernel.make_box(200 * scale, 120 * scale, 15 * scale)
    sizes = 100 * scale, 25 * scale, 40 * scale
    wall = kernel.make_box(*sizes, at(50 * scale, 40 * scale, 15 * scale))
    base = occt_boolean("fuse", slab, wall).solids[0]
    for vertex in base.vertices:
        if abs(vertex.point[1:] - (65 * scale, 15 * scale)).max() < 1e-6:
            vertex.record.tolerance = 40.0 * scale
    return base, kernel.make_box(
        sizes[0], 5 * scale, sizes[2], at(50 * scale, 65 * scale, 15 * scale)
    )


def lens(radius):
    """The common of two balls. The seam of one parts its face in two."""
    return occt_boolean(
        "common", kernel.make_sphere(radius), kernel.make_sphere(radius, at(radius, 0, 0))
    )
