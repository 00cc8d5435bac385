import csv
import json
from pathlib import Path

import pytest

import kernel
from edgebench.cli import main
from kernel.topology.representations import CurveRepresentation
from tests.support import damage


def square(left, side=1.0):
    corners = [(left, 0, 0), (left + side, 0, 0), (left + side, side, 0), (left, side, 0)]
    ends = zip(corners, corners[1:] + corners[:1], strict=True)
    sides = (kernel.make_edge(start=start, end=end) for start, end in ends)
    return kernel.make_face(kernel.make_wire(list(sides)))


@pytest.fixture
def stray_hole():
    """A face with a second wire beside its outline. Every edge is sound."""
    face = square(0, 4)
    face.record.children += (square(6).wires[0].reversed(),)
    kernel.write(face, "a.brep")
    return "a.brep"


@pytest.mark.parametrize("form", [[], ["--all"]])
def test_a_fault_of_a_face_is_the_verdict(inspect, stray_hole, form):
    status, out, _ = inspect(stray_hole, *form, "--html", "r.html")
    assert status == 1 and out.startswith("a.brep: 1 face has errors.")
    assert "1 face (OCCT: InvalidImbricationOfWires)" in out
    assert ("Edge1" in out) == bool(form)
    assert 'class="mark error"' in Path("r.html").read_text("utf-8")


def test_json_and_csv_name_the_subject(inspect, stray_hole):
    (shape,) = json.loads(inspect(stray_hole, "--json").out)["shapes"]
    assert [finding["subject"] for finding in shape["findings"]] == ["Face1"]
    assert (shape["ok"], shape["counts"]["errors"], shape["counts"]["error_edges"]) == (False, 1, 0)
    *edges, last = csv.DictReader(inspect(stray_hole, "--csv").out.splitlines())
    assert len(edges) == 8
    assert (last["edge"], last["subject"], last["severity"]) == ("", "Face1", "error")


@pytest.mark.parametrize("options", [[], ["--edge", "Edge1"]])
def test_repair_does_not_pass_a_face_that_stays_invalid(stray_hole, capsys, options):
    assert main(["repair", stray_hole, "-o", "out.brep", *options]) == 1
    assert "No error was mended. 1 face has errors." in capsys.readouterr().out


def test_an_edge_that_cannot_be_measured_is_no_pass(inspect, capsys):
    face = square(0)
    corners = [vertex.point for vertex in face.edges[0].children]
    # A tangent along the direction of the offset leaves it without a side to go to.
    blind = kernel.OffsetCurve(kernel.BezierCurve(corners), 1, (1, 0, 0))
    damage.change(face.edges[0], CurveRepresentation, lambda item: item._replace(curve=blind))
    kernel.write(face, "a.brep")
    verdict = "No errors found, but not everything could be checked."
    status, out, _ = inspect("a.brep")
    assert status == 1 and verdict in out
    (shape,) = json.loads(inspect("a.brep", "--json").out)["shapes"]
    assert shape["ok"] is shape["complete"] is False
    assert main(["repair", "a.brep", "-n"]) == 1 and verdict in capsys.readouterr().out
