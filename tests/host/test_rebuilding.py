import Part
import pytest

import edgebench
import kernel
from tests.support.freecad_models import add_assembly, add_model, add_shape, strayed_cylinder


def test_the_rebuilt_edges_are_added_in_one_step_as_they_were(document):
    bottle = add_model(document, "bottle.brep")
    result = edgebench.rebuild(bottle, add=True)
    assert all(edge.matches for edge in result.edges.values())
    assert (document.UndoNames, result.object.Label) == (["Rebuild edges"], "bottle (rebuilt)")
    new, old = result.object.Shape, bottle.Shape
    assert new.isValid() and len(new.Vertexes) == len(old.Vertexes)
    for one, other in zip(new.Edges, old.Edges, strict=True):
        assert one.Orientation == other.Orientation
        facts = [(*edge.ParameterRange, edge.Length, edge.Tolerance) for edge in (one, other)]
        assert facts[0] == pytest.approx(facts[1])


def test_faces_and_vertices_stand_for_their_edges():
    box = Part.makeBox(1, 1, 1)
    assert list(edgebench.rebuild(box, ["Face1", "Edge9"]).edges) == [
        f"Edge{n}" for n in (1, 2, 3, 4, 9)
    ]
    assert len(edgebench.rebuild(box, "Vertex1").edges) == 3
    for name in ("Edge13", "Edge0", "Edge", "Solid1", 3):
        with pytest.raises(kernel.KernelError, match=str(name)):
            edgebench.rebuild(box, [name])


def test_a_path_puts_the_edges_where_they_are_drawn(document):
    part, _, _ = add_assembly(document)
    box = edgebench.rebuild(part, path="Body.Box.", add=True).object.Shape.BoundBox
    assert (box.XMin, box.YMin) == pytest.approx((100, 10))


def test_with_no_edge_rebuilt_nothing_is_added(document):
    pin = add_shape(document, strayed_cylinder())
    with pytest.raises(kernel.KernelError, match="nothing to add"):
        edgebench.rebuild(pin, ["Edge1"], add=True)
    assert document.Objects == [pin]
