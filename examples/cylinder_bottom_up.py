"""A FreeCAD macro: a solid cylinder from its vertices up, with every pcurve set by hand."""

from math import tau

import Part

import edgebench
import kernel

RADIUS, HEIGHT = 5.0, 10.0
surface = kernel.Cylinder(kernel.Frame(), RADIUS)

rims = []
for level in (0.0, HEIGHT):
    vertex = kernel.Vertex((RADIUS, 0, level))
    rim = kernel.Edge(vertex, vertex)
    kernel.set_curve(rim, kernel.Circle(kernel.Frame((0, 0, level)), RADIUS), 0, tau)
    kernel.set_pcurve(rim, surface, kernel.Line((0, level), (1, 0)), 0, tau)
    rims.append(rim)
bottom, top = rims

# With no range given, it is found by projecting the vertices. A seam has a pcurve for each side.
seam = kernel.Edge(bottom.start, top.start)
kernel.set_curve(seam, kernel.Line((RADIUS, 0, 0), (0, 0, 1)))
kernel.set_pcurve(
    seam, surface, kernel.Line((tau, 0), (0, 1)), reversed_pcurve=kernel.Line((0, 0), (0, 1))
)

side = kernel.Face(surface, [kernel.Wire([bottom, seam, top.reversed(), seam.reversed()])])
caps = [kernel.make_face(kernel.make_wire([rim])) for rim in rims]  # A plane needs no pcurves.
Part.show(edgebench.to_freecad(kernel.make_solid(kernel.make_shell([side, *caps]))), "Cylinder")
