"""The demo's part: a PartDesign bracket whose fillet is too large for its upright wall."""

from __future__ import annotations

from typing import Any

import FreeCAD
import Part

WALL, HEIGHT, WIDTH = 8.0, 30.0, 36.0
OUTLINE = (0, 0), (44, 0), (44, 12), (WALL, 12), (WALL, HEIGHT), (0, HEIGHT)


def add_bracket(document: Any) -> Any:
    """Gives the Body. Its Fillet asks 5 mm of both edges on top of the wall, and of the foot."""
    body = document.addObject("PartDesign::Body", "Body")
    sketch = body.newObject("Sketcher::SketchObject", "Sketch")
    sketch.Placement.Rotation = FreeCAD.Rotation(FreeCAD.Vector(1, 0, 0), 90)
    corners = [FreeCAD.Vector(x, y, 0) for x, y in OUTLINE]
    sketch.addGeometry([Part.LineSegment(corners[n - 1], corners[n]) for n in range(len(corners))])
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length = sketch, WIDTH
    hole = body.newObject("PartDesign::SubtractiveCylinder", "Hole")
    hole.Radius, hole.Height, hole.Placement.Base = 5, 20, FreeCAD.Vector(30, -WIDTH / 2, -1)
    document.recompute()
    middles = [FreeCAD.Vector(x, -WIDTH / 2, z) for x, z in OUTLINE[3:]]
    edges = [
        f"Edge{number}"
        for number, edge in enumerate(hole.Shape.Edges, 1)
        if any(edge.CenterOfMass.isEqual(middle, 1e-6) for middle in middles)
    ]
    fillet = body.newObject("PartDesign::Fillet", "Fillet")
    fillet.Base, fillet.Radius = (hole, edges), 5
    document.recompute()
    for obj in sketch, pad, fillet:
        obj.Visibility = False
    hole.Visibility = True
    return body
