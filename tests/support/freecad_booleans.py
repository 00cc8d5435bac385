"""Documents with booleans, Pads and the like, sound and wrong. These need FreeCAD's Python."""

import FreeCAD
import Part
from FreeCAD import Placement, Rotation, Vector

from tests.support.freecad_models import add_pad, add_shape

ASKEW = Placement(Vector(3, -4, 5), Rotation(Vector(1, 2, 3), 40))


def add(holder, kind, name, **values):
    """To a Body or a document."""
    new = (holder.addObject if isinstance(holder, FreeCAD.Document) else holder.newObject)(
        kind, name
    )
    for key, value in values.items():
        setattr(new, key, value)
    return new


def add_sketch(body, geometry, placement=None):
    sketch = add(body, "Sketcher::SketchObject", "Sketch", Placement=placement or Placement())
    sketch.addGeometry(geometry)
    sketch.Visibility = False
    return sketch


def circle(x, y, radius):
    return [Part.Circle(Vector(x, y, 0), Vector(0, 0, 1), radius)]


def polygon(*corners):
    points = [Vector(*corner, 0) for corner in corners]
    return [Part.LineSegment(points[n - 1], points[n]) for n in range(len(points))]


def upright(y=0):
    """For a sketch whose y axis is the Body's z axis."""
    return Placement(Vector(0, y, 0), Rotation(Vector(1, 0, 0), 90))


def add_grooved_rod(document, turns=3, pitch=3):
    """Part's Cut of a coil from a rod, which removes nothing."""
    rod = add(document, "Part::Cylinder", "Rod", Radius=8, Height=30)
    path = Part.makeHelix(pitch, turns * pitch, 8).translated(Vector(0, 0, 33 - turns * pitch))
    start = path.Edges[0].valueAt(0), path.Edges[0].tangentAt(0)
    wire = Part.Wire(Part.makeCircle(0.6, *start))
    coil = add_shape(document, Part.Wire(path.Edges).makePipeShell([wire], True, True), "Coil")
    cut = add(document, "Part::Cut", "Groove", Base=rod, Tool=coil)
    rod.Visibility = coil.Visibility = False
    document.recompute()
    return cut


def add_overlapping_tools(document):
    """Part's Fuse of a block and a compound of two cubes that overlap."""
    block = add(document, "Part::Box", "Block", Length=40, Width=30, Height=20)
    corners = Vector(5, 5, 15), Vector(10, 10, 16)
    cubes = add_shape(document, Part.Compound([Part.makeBox(10, 10, 10, at) for at in corners]))
    fuse = add(document, "Part::Fuse", "Fuse", Base=block, Tool=cubes, Placement=ASKEW)
    document.recompute()
    return fuse


def fat_step():
    """A wall on a slab, with a tolerance of 40 mm at its foot. `PLATE` stands against it."""
    step = Part.makeBox(200, 120, 15).fuse(Part.makeBox(100, 25, 40, Vector(50, 40, 15))).Solids[0]
    for vertex in step.Vertexes:
        if (vertex.Y, vertex.Z) == (65, 15):
            vertex.Tolerance = 40
    return step


PLATE = {
    "Length": 100,
    "Width": 5,
    "Height": 40,
    "Placement": Placement(Vector(50, 65, 15), Rotation()),
}


def add_floating_pad(document, gap):
    """A Body that must be one solid: a cube, and a Pad that starts `gap` above it."""
    body = add_pad(document)
    if hasattr(body, "AllowCompound"):
        body.AllowCompound = False
    sketch = add_sketch(body, circle(5, 5, 3), Placement(Vector(0, 0, 10 + gap), Rotation()))
    pad = add(body, "PartDesign::Pad", "Boss", Profile=sketch, Length=4)
    document.recompute()
    return pad


def add_sound_features(document):
    """One of each sort, none of them at the origin. Gives those that can be explained."""
    body = add(document, "PartDesign::Body", "Body", Placement=ASKEW)
    turned = Placement(Vector(0, 0, -1), Rotation(Vector(0, 0, 1), 10))
    slab = add_sketch(body, polygon((-20, -20), (20, -20), (20, 20), (-20, 20)), turned)
    add(body, "PartDesign::Pad", "Slab", Profile=slab, Length=11)
    ring, spring = (add_sketch(body, circle(x, 10, 1), upright()) for x in (15, 10))
    boss, hole = (
        add_sketch(body, circle(-3, 3, 3), ASKEW),
        add_sketch(body, circle(9, 3, 2), upright()),
    )
    profile = add_sketch(body, circle(-14, 5, 2), upright(-30))
    spine = add_sketch(
        body,
        [Part.LineSegment(Vector(-14, -30, 0), Vector(-10, 0, 0))],
        Placement(Vector(0, 0, 5), Rotation()),
    )
    helix = {"Profile": spring, "ReferenceAxis": (spring, ["V_Axis"]), "Pitch": 5, "Height": 5}
    found = [
        add(body, "PartDesign::Pad", "Boss", Profile=boss, Length=12),
        add(body, "PartDesign::Pocket", "Bore", Profile=hole, Type="ThroughAll"),
        add(body, "PartDesign::Groove", "Ring", Profile=ring, ReferenceAxis=(ring, ["V_Axis"])),
        add(body, "PartDesign::AdditivePipe", "Spout", Profile=profile, Spine=(spine, ["Edge1"])),
        add(body, "PartDesign::SubtractiveBox", "Notch", Placement=ASKEW, Length=3),
        add(body, "PartDesign::AdditiveHelix", "Spring", **helix),
    ]
    box = add(document, "Part::Box", "Box", Placement=ASKEW)
    ball = add(document, "Part::Sphere", "Ball", Radius=7)
    can = add(document, "Part::Cylinder", "Can", Radius=5, Height=12, Placement=ASKEW)
    found += [
        add(document, "Part::Cut", "Cut", Base=box, Tool=ball, Placement=turned),
        add(document, "Part::MultiCommon", "Common", Shapes=[box, ball, can]),
        add(document, "Part::Refine", "Refined", Source=box),
        add(document, "Part::Thickness", "Cup", Faces=(can, ["Face2"]), Value=-1),
    ]
    document.recompute()
    return found
