"""The six ways in which an edge cannot be made, each with its numbers.

It needs the kernel only: run it with Python, or as a macro in FreeCAD.
"""

import math

import kernel
from kernel import construct

circle = construct.circle((0, 0, 0), 5)
line = construct.line((0, 0, 0), (1, 0, 0))
bezier = kernel.BezierCurve([(0, 0, 0), (1, 2, 0), (2, 0, 0)])

for arguments in (
    {"curve": circle, "start": (5, 0, 0), "end": (0, 5.25, 0)},
    {"curve": bezier, "first": 0, "last": 1.5},
    {"curve": circle, "start": (5, 0, 0), "end": (0, 5, 0), "first": 0, "last": math.tau},
    {"curve": line, "start": (0, 0, 0), "first": -math.inf, "last": 2},
    {"curve": line, "end": (2, 0.01, 0), "first": 0, "last": 2},
    {"start": (1, 2, 3), "end": (1, 2, 3)},
):
    try:
        kernel.make_edge(**arguments)
    except kernel.MakeEdgeError as error:
        print(error)
