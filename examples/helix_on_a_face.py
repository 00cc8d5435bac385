"""A FreeCAD macro: three turns round a cylinder, as a straight line in its u and v.

The edge is parametric: change the cylinder's radius, and it follows.
"""

import math

import FreeCAD

import edgebench

document = FreeCAD.ActiveDocument or FreeCAD.newDocument()
cylinder = document.addObject("Part::Cylinder", "Cylinder")
document.recompute()

_, _, low, high = cylinder.Shape.Face1.ParameterRange
start, end = (0, low + 1), (3 * math.tau, high - 1)
helix = edgebench.make_edge("points", face=(cylinder, "Face1"), start=start, end=end)
print(f"The helix is {helix.Shape.Length:.3f} mm long.")
