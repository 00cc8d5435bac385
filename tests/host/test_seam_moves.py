"""FreeCAD's fillet and STEP export work once the seam is out of the way."""

import FreeCAD
import Part
import pytest
from FreeCAD import Vector

import edgebench
import kernel
from edgebench.host.repairs.round_faces import likely_faces, round_faces
from edgebench.host.shapes import to_freecad, to_kernel
from tests.support.freecad_models import add_blend, add_shape, all_sound
from tests.support.models import case

pytestmark = pytest.mark.skipif(
    int(FreeCAD.Version()[0]) < 1, reason="these faults are those of FreeCAD 1's OCCT"
)


def fillet_works(shape, names, radius):
    try:
        result = shape.makeFillet(radius, [shape.getElement(name) for name in sorted(names)])
    except Part.OCCError:
        return False
    changed = 0 < abs(result.Volume - shape.Volume) < 0.05 * shape.Volume
    # At some sizes OCCT's blend strays a little from its faces, wherever the seam is.
    errors = {finding.code for finding in kernel.inspect(to_kernel(result)).errors}
    return result.isValid() and changed and errors <= {"deviation-exceeds-tolerance"}


def works_after_a_move(shape, face, names, radius):
    moved = kernel.move_seam(to_kernel(shape), face, away_from=names)
    heirs = {new for name in names for new in moved.history[name]}
    return fillet_works(to_freecad(moved.shape), heirs, radius)


@pytest.mark.parametrize(
    ("name", "face", "edges", "radius"),
    [
        ("fillet_ends_on_seam", "Face1", ["Edge10"], 3),
        ("fillet_crosses_seam", "Face1", ["Edge3"], 3),
        ("fillet_slant_cut", "Face1", ["Edge5"], 4),
        ("fillet_into_ball", "Face6", ["Edge6"], 1),
        ("fillet_dimple", "Face4", ["Edge4", "Edge5"], 1),
    ],
)
def test_reported_fillets_succeed_at_full_size(document, name, face, edges, radius):
    path = str(case(f"reports/{name}.brep"))
    assert works_after_a_move(Part.read(path), face, edges, radius)
    assert not fillet_works(Part.read(path), edges, radius)

    # And in a Body, with the faces that the panel proposes for those edges.
    body = document.addObject("PartDesign::Body", "Body")
    body.BaseFeature = add_shape(document, Part.read(path))
    document.recompute()
    base = body.Tip
    fillet = add_blend(body, edges, size=radius)
    faces = likely_faces(round_faces(base.Shape), map(base.Shape.getElement, edges))
    edgebench.move_seam(base, faces, away_from=edges, in_body=True)
    assert all_sound(document) and fillet.Shape.isValid()
    assert 0 < abs(fillet.Shape.Volume / base.Shape.Volume - 1) < 0.05


def edges_where(shape, holds):
    """The names of those whose middle point `holds`."""
    middles = [(e, e.valueAt(sum(e.ParameterRange) / 2)) for e in shape.Edges]
    return [f"Edge{n}" for n, (e, at) in enumerate(middles, 1) if not e.Degenerated and holds(at)]


def pocketed_drum(size):
    drum = Part.makeCylinder(size, 2.5 * size)
    shape = drum.cut(Part.makeBox(size, size, 1.4 * size, Vector(0.3 * size, -size, 0.5 * size)))
    return shape, edges_where(shape, lambda at: at.isEqual(Vector(0.65, 0, 0.5) * size, 1e-6))


def hub_with_arm(size):
    arm = Part.makeBox(3 * size, 0.5 * size, 0.4 * size, Vector(0, -0.6 * size, 0))
    shape = Part.makeCylinder(size, size).fuse(arm).removeSplitter()
    root = Vector(0.99**0.5, -0.1, 0.2) * size
    return shape, edges_where(shape, lambda at: at.isEqual(root, 1e-6))


def slanted_rod(size):
    wedge = Part.makeBox(4 * size, 4 * size, 4 * size, Vector(-2 * size, -4 * size, 3 * size))
    wedge.rotate(Vector(0, 0, 3 * size), Vector(1, 0, 0), 35)
    shape = Part.makeCylinder(size, 3 * size).cut(wedge)
    return shape, edges_where(shape, lambda at: at.isEqual(Vector(0, 0, 3 * size), 1e-6))


def box_in_ball(size):
    shape = Part.makeBox(2 * size, 2 * size, 2 * size).fuse(Part.makeSphere(size))
    return shape, edges_where(shape, lambda at: at.isEqual(Vector(1.5 * size, 0, 0), 1e-6))


def dimpled_rod(size):
    rod, centre = Part.makeCylinder(2.2 * size, 6 * size), Vector(-2.2 * size, 0, 3 * size)
    shape = rod.cut(Part.makeSphere(size, centre))
    on_both = lambda at: abs((at - centre).Length - size) < 1e-3 < abs(at.y)  # noqa: E731
    return shape, edges_where(shape, on_both)


@pytest.mark.parametrize("size", [3, 17])
@pytest.mark.parametrize(
    ("part", "surface"),
    [
        (pocketed_drum, Part.Cylinder),
        (hub_with_arm, Part.Cylinder),
        (slanted_rod, Part.Cylinder),
        (box_in_ball, Part.Sphere),
        (dimpled_rod, Part.Sphere),
    ],
)
def test_the_same_at_other_dimensions(part, surface, size):
    shape, edges = part(size)
    faces = [f"Face{n}" for n, f in enumerate(shape.Faces, 1) if isinstance(f.Surface, surface)]
    assert edges and works_after_a_move(shape, faces, edges, 0.25 * size)
    assert not fillet_works(shape, edges, 0.25 * size)


def test_a_cavity_survives_step_once_its_poles_are_turned(tmp_path):
    def volume_read_back(shape):
        to_freecad(shape).exportStep(str(tmp_path / "part.step"))
        return Part.read(str(tmp_path / "part.step")).Volume

    dented = kernel.read(case("reports/step_dented_box.brep"))
    assert volume_read_back(dented) > 9
    assert volume_read_back(kernel.move_seam(dented, "Face7").shape) == pytest.approx(6.848083)
