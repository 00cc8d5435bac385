"""Documents for the host and GUI tests."""

import FreeCAD
import Part

import edgebench
from tests.support.models import occt_model


def add_shape(document, shape, name="Shape"):
    obj = document.addObject("Part::Feature", name)
    obj.Shape = shape
    document.recompute()
    return obj


def add_model(document, file_name):
    """A model of occt-misc, such as "hammer.brep"."""
    return add_shape(document, Part.read(str(occt_model(file_name))), file_name.split(".")[0])


def add_mesh(document):
    import Mesh

    obj = document.addObject("Mesh::Feature", "Scan")
    obj.Mesh = Mesh.createBox(1, 1, 1)
    return obj


def add_assembly(document):
    """A 10 mm box in a Body at y = 10 in a Part at x = 100, and a Link to the Body at z = 50."""
    part = document.addObject("App::Part", "Part")
    body = document.addObject("PartDesign::Body", "Body")
    part.addObject(body)
    body.newObject("PartDesign::AdditiveBox", "Box")
    link = document.addObject("App::Link", "Link")
    link.LinkedObject = body
    for obj, place in ((part, (100, 0, 0)), (body, (0, 10, 0)), (link, (0, 0, 50))):
        obj.Placement = FreeCAD.Placement(FreeCAD.Vector(*place), FreeCAD.Rotation())
    document.recompute()
    return part, body, link


def strayed_cylinder(gap=0.01):
    """A cylinder of radius 5 whose top circle, Edge1, is `gap` too wide for its faces."""
    text = Part.makeCylinder(5, 10).exportBrepToString()
    head, curves = text.split("\nCurves 3\n")
    circle, rest = curves.split("\n", 1)
    shape = Part.Shape()
    wider = f"{circle.rstrip().rpartition(' ')[0]} {5 + gap!r}"
    shape.importBrepFromString(f"{head}\nCurves 3\n{wider}\n{rest}", False)
    return shape


def add_history(document):
    """A plate with a hole, fused with the mirror of a pin with a bad edge. Gives the fusion."""
    plate, drill = document.addObject("Part::Box", "Plate"), document.addObject("Part::Cylinder")
    plate.Length, plate.Width, plate.Height = 40, 24, 4
    drill.Label, drill.Radius, drill.Placement.Base = "Drill", 4, FreeCAD.Vector(30, 12, -1)
    hole = document.addObject("Part::Cut", "Hole")
    hole.Base, hole.Tool = plate, drill
    pin = add_shape(document, strayed_cylinder(), "Pin")
    pin.Placement.Base = FreeCAD.Vector(11, 12, 2)
    mirror = document.addObject("Part::Mirroring", "Mirror")
    mirror.Source, mirror.Base, mirror.Normal = pin, (0, 12, 0), (0, 1, 0)
    pin.Visibility = False
    fusion = document.addObject("Part::Fuse", "Fusion")
    fusion.Base, fusion.Tool = hole, mirror
    document.recompute()
    return fusion


def add_pad(document):
    """A Body with a 10 mm cube, padded from a sketch. In 1.x its edges have mapped names."""
    body = document.addObject("PartDesign::Body", "Body")
    sketch = body.newObject("Sketcher::SketchObject", "Sketch")
    corners = [FreeCAD.Vector(x, y, 0) for x, y in ((0, 0), (10, 0), (10, 10), (0, 10))]
    sketch.addGeometry([Part.LineSegment(corners[n - 1], corners[n]) for n in range(4)])
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length, sketch.Visibility = sketch, 10, False
    document.recompute()
    return body


def error_count(thing):
    """Of edges with an error."""
    return sum(edge.severity == "error" for edge in edgebench.inspect(thing).edges)


def add_failed_fillet(document, worked_before=True):
    """A Body whose tip is a fillet too large for its cube. It keeps the shape that it had."""
    body = add_pad(document)
    fillet = body.newObject("PartDesign::Fillet", "Fillet")
    fillet.Base, fillet.Radius = (document.Pad, ["Edge1"]), 1
    if worked_before:
        document.recompute()
    fillet.Radius = 50
    document.recompute()
    return body


def add_damaging_fillet(document):
    """A Body whose fillet goes wrong, and so cuts the tolerances of the sound Hole before it."""
    body, vector = document.addObject("PartDesign::Body", "Body"), FreeCAD.Vector
    for kind, corner in ("Additive", vector()), ("Subtractive", vector(4, 4, 0)):
        box = body.newObject(f"PartDesign::{kind}Box", "Box")
        box.Length, box.Width, box.Height, box.Placement.Base = 40, 30, 15, corner
    pin = body.newObject("PartDesign::AdditiveCylinder", "Pin")
    pin.Radius, pin.Height = 3, 30
    pin.Placement = FreeCAD.Placement(vector(20, 1, 5), vector(1, 0, 0), 90)
    hole = body.newObject("PartDesign::SubtractiveCylinder", "Hole")
    hole.Radius, hole.Height, hole.Placement.Base = 2, 30, vector(21.5, -20, -5)
    document.recompute()
    assert edgebench.inspect(body).ok
    top = max(range(len(hole.Shape.Faces)), key=lambda n: hole.Shape.Faces[n].CenterOfMass.z)
    add_blend(body, [f"Face{top + 1}"], size=3)
    return body


def bow_tie():
    """A face whose border crosses itself at (5, 5, 0)."""
    corners = (0, 0, 0), (10, 10, 0), (10, 0, 0), (0, 10, 0), (0, 0, 0)
    return Part.Face(Part.makePolygon([FreeCAD.Vector(*corner) for corner in corners]))


def add_drum(document):
    """A Body: a cylinder with a notch, one of whose edges, at (6.5, 0, 5), ends on the seam."""
    body = document.addObject("PartDesign::Body", "Body")
    drum = body.newObject("PartDesign::AdditiveCylinder", "Drum")
    drum.Radius, drum.Height = 10, 25
    notch = body.newObject("PartDesign::SubtractiveBox", "Notch")
    notch.Height, notch.Placement.Base = 14, FreeCAD.Vector(3, -10, 5)
    document.recompute()
    return body


def add_blend(body, edges, kind="Fillet", size=1):
    """At the tip of the Body."""
    tip, blend = body.Tip, body.Document.addObject(f"PartDesign::{kind}", kind)
    blend.Base = tip, edges
    setattr(blend, "Radius" if kind == "Fillet" else "Size", size)
    body.addObject(blend)
    body.Document.recompute()
    return blend


def middles(obj, edges):
    """The centres of the edges with these names, rounded."""
    return [tuple(round(x, 4) for x in obj.Shape.getElement(n).CenterOfMass) for n in edges]


def edge_at(obj, *middle):
    """The name of the edge with that centre."""
    names = [f"Edge{n}" for n, edge in enumerate(obj.Shape.Edges, 1) if not edge.Degenerated]
    return names[middles(obj, names).index(middle)]


def face_of(obj, surface):
    """The name of the first face on that type of surface."""
    faces = enumerate(obj.Shape.Faces, 1)
    return next(f"Face{n}" for n, face in faces if isinstance(face.Surface, surface))


def all_sound(document):
    """Whether every object is valid and up to date."""
    return not any({"Invalid", "Touched"} & {*obj.State} for obj in document.Objects)


def reopened(document, folder):
    """The document after it was saved, closed and opened."""
    path = str(folder / "reopened.FCStd")
    document.saveAs(path)
    FreeCAD.closeDocument(document.Name)
    return FreeCAD.openDocument(path)


def open_box():
    """A solid of 30 by 20 by 10 mm that lacks its top face."""
    return Part.Solid(Part.Shell(Part.makeBox(30, 20, 10).Faces[:5]))


def dented_box(side=2.0, radius=0.7):
    """A cavity whose ball has its seam at 45 degrees. A plain STEP round trip makes it a bump."""
    ball = Part.makeSphere(radius)
    ball.rotate((0, 0, 0), (0, 0, 1), 45)
    ball.translate((radius, 0, 0))
    return Part.makeBox(side, side, side, FreeCAD.Vector(1, 1, 1) * (-side / 2)).cut(ball)
