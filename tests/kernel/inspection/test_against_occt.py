"""Real models, edge by edge."""

import pytest
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.TopoDS import TopoDS

import kernel as k
from tests.support.models import BLEND_MODELS, BROKEN_MODELS, OCCT_MODELS, PUBLIC_MODELS, occt_model
from tests.support.occt_shapes import occt_loads, occt_parts
from tests.support.occt_validity import occt_faults, occt_search

every_model = pytest.mark.parametrize("path", OCCT_MODELS + PUBLIC_MODELS)


@every_model
def test_flags_agree_and_the_deviation_is_real_and_no_less_than_occt_finds(path):
    report, theirs = k.inspect(k.read(path)), occt_loads(path.read_bytes())
    faces = {f"Face{n}": f for n, f in enumerate(occt_parts(theirs, k.ShapeType.FACE), 1)}
    for ours, edge in zip(report, occt_parts(theirs, k.ShapeType.EDGE), strict=True):
        for name in "Tolerance", "SameParameter", "SameRange", "Degenerated":
            field = name.replace("Same", "Same_").lower()
            assert getattr(ours, field) == getattr(BRep_Tool, f"{name}_s")(edge), ours
        if not (ours.deviation and ours.same_parameter and ours.curve_kind):
            continue
        distance, parameter, face, _ = ours.deviation
        point = BRepAdaptor_Curve(edge).Value(parameter)
        gaps = [
            point.Distance(BRepAdaptor_Curve(use, faces[face]).Value(parameter))
            for use in (edge, TopoDS.Edge(edge.Reversed()))
        ]
        assert any(gap == pytest.approx(distance, rel=0.01, abs=2e-9) for gap in gaps), ours
        for name in ours.faces:
            assert occt_search(edge, faces[name])() <= 1.01 * distance + 2e-9, ours


def places(shape, name):
    """The name of a sub-shape, and those of all that lies on it."""
    kind = k.ShapeType[name.rstrip("0123456789").upper()]
    part = shape.map(kind)[int(name[len(kind.name) :]) - 1]
    return {shape.map(t).name(sub) for t in list(k.ShapeType)[kind:] for sub in part.map(t)}


@pytest.mark.parametrize("path", OCCT_MODELS + PUBLIC_MODELS + BROKEN_MODELS + BLEND_MODELS)
def test_the_verdict_is_occts_both_ways(path):
    shape = k.read(path)
    report, faults = k.inspect(shape), occt_faults(occt_loads(path.read_bytes()))
    assert report.complete
    if not faults:
        assert {found.code for found in report.errors} <= {"deviation-exceeds-tolerance"}
        return
    subjects = {found.subject for found in report.errors}
    assert any(subjects & places(shape, name) for name in faults), (faults, report.errors)


@pytest.mark.parametrize(("name", "count"), [("hammer.brep", 42), ("bottle.brep", 5)])
def test_the_edges_known_to_be_out_of_tolerance(name, count):
    found = k.inspect(k.read(occt_model(name))).errors
    assert sum(finding.code == "deviation-exceeds-tolerance" for finding in found) == count
