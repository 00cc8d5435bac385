"""A model that went through the kernel is the same to FreeCAD."""

import FreeCAD
import Part
import pytest

import edgebench
import kernel
from edgebench.cli import main
from kernel.topology.representations import CurveRepresentation
from tests.support.models import OCCT_MODELS, occt_model


def outline(shape):
    """Each kind of sub-shape in order, with all that FreeCAD's Python shows of it."""
    return (
        (shape.ShapeType, shape.Orientation, len(shape.Solids)),
        [(shell.Orientation, shell.isClosed()) for shell in shape.Shells],
        [(face.Orientation, face.Tolerance, len(face.Edges)) for face in shape.Faces],
        [(e.Orientation, e.Tolerance, e.Degenerated, e.ParameterRange) for e in shape.Edges],
        [(vertex.Orientation, vertex.Tolerance) for vertex in shape.Vertexes],
    )


def assert_same(after, before):
    assert outline(after) == outline(before)
    for vertex, old in zip(after.Vertexes, before.Vertexes, strict=True):
        assert vertex.Point.distanceToPoint(old.Point) < 1e-9
    assert after.Area == pytest.approx(before.Area, rel=1e-12)


@pytest.mark.parametrize("path", OCCT_MODELS)
def test_a_model_read_and_written_is_the_same(path, tmp_path):
    written = tmp_path / "written.brep"
    kernel.write(kernel.read(path), written)
    assert_same(Part.read(str(written)), Part.read(str(path)))


@pytest.mark.parametrize("version", [1, 2, 3])
def test_freecad_reads_every_text_version(version):
    path, shape = occt_model("bottle.brep"), Part.Shape()
    shape.importBrepFromString(kernel.dumps(kernel.read(path), version=version).decode(), False)
    assert_same(shape, Part.read(str(path)))


@pytest.mark.parametrize("version", [1, 2, 3, 4])
def test_freecads_binary_files_go_both_ways(version, tmp_path):
    before, after = Part.read(str(occt_model("CrankArm.brep"))), Part.Shape()
    before.rotate(FreeCAD.Vector(1, 2, 3), FreeCAD.Vector(0, 1, 1), 30)
    before.reverse()
    path = str(tmp_path / "shape.bin")
    before.exportBinary(path)
    kernel.write(kernel.read(path), path, binary=True, version=version, freecad_ending=True)
    after.importBinary(path)
    assert_same(after, before)


def test_an_edge_on_a_scaled_line_keeps_its_length():
    line = kernel.Line((0, 0, 0), (1, 0, 0))
    scaled = kernel.PlacedCurve(line, kernel.Transform.scaling((0, 0, 0), 3))
    edge = kernel.Edge(kernel.Vertex((0, 0, 0)), kernel.Vertex((6, 0, 0)))
    edge.record.representations = (CurveRepresentation(scaled, kernel.Location(), 0.0, 2.0),)
    theirs = edgebench.to_freecad(edge)
    assert theirs.Length == pytest.approx(6)
    assert theirs.isValid()


def test_repair_says_which_binary_form_freecad_reads(tmp_path, capsys):
    source, result = str(tmp_path / "a.brep"), str(tmp_path / "b.brep")
    Part.makeBox(1, 2, 3).exportBrep(source)
    assert main(["repair", source, "-o", result, "--binary"]) == 0
    assert "--for-freecad" in capsys.readouterr().out
    assert main(["repair", source, "-o", result, "--binary", "--for-freecad"]) == 0
    shape = Part.Shape()
    shape.importBinary(result)
    assert round(shape.Volume, 9) == 6
