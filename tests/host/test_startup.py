"""Objects that were saved without the addon, and a Python that is too old."""

import ast
import sys
from xml.etree import ElementTree

import FreeCAD
import pytest

import edgebench
from edgebench import startup
from edgebench.host.booleans import BooleanObject
from edgebench.operations.booleans.boolean import Settings
from tests.support.freecad_process import in_fresh_freecad
from tests.support.models import ROOT


def test_objects_saved_without_the_addon_are_revived_and_follow_again(document, tmp_path):
    rod = document.addObject("Part::Cylinder", "Rod")
    body = document.addObject("PartDesign::Body", "Body")
    drum = body.newObject("PartDesign::AdditiveCylinder", "Drum")
    stranger = document.addObject("Part::FeaturePython", "Stranger")
    stranger.addProperty("App::PropertyInteger", "FormatVersion", "Repair")
    document.recompute()
    ours = edgebench.repair(rod), edgebench.repair(drum, in_body=True)
    ours += edgebench.move_seam(ours[0], ["Face1"], 90), edgebench.make_edge("circle", radius=2)
    kinds = {obj.Name: type(obj.Proxy) for obj in ours}
    document.saveAs(str(tmp_path / "ours.FCStd"))
    code = f"""
import FreeCAD
document = FreeCAD.openDocument({document.FileName!r})
document.Rod.Height = document.Drum.Height = 25
document.recompute()
document.saveAs({str(tmp_path / "theirs.FCStd")!r})
result = [document.getObject(name).Proxy for name in {list(kinds)!r}]
"""
    assert in_fresh_freecad(tmp_path, code, installed=False) == [None] * 4
    theirs = FreeCAD.openDocument(str(tmp_path / "theirs.FCStd"))
    revived = [theirs.getObject(name) for name in kinds]
    assert {obj.Name: type(obj.Proxy) for obj in revived} == kinds and theirs.Stranger.Proxy is None
    assert all("Touched" in obj.State for obj in revived)
    theirs.recompute()
    assert [obj.Shape.BoundBox.ZLength for obj in revived] == pytest.approx([25, 25, 25, 0])


def test_a_boolean_and_an_edge_in_a_body_are_revived_too(document, tmp_path):
    box, rod = (document.addObject(f"Part::{kind}", kind) for kind in ("Box", "Cylinder"))
    body = document.addObject("PartDesign::Body", "Body")
    fuse = BooleanObject.add(document, "fuse", Settings(), [box, rod])
    edge = edgebench.make_edge("circle", radius=2, container=body)
    document.recompute()
    kinds = {obj.Name: type(obj.Proxy) for obj in (fuse, edge)}
    document.saveAs(str(tmp_path / "ours.FCStd"))
    code = f"""
import FreeCAD
document = FreeCAD.openDocument({document.FileName!r})
document.Cylinder.Height = 25
document.recompute()
document.saveAs({str(tmp_path / "theirs.FCStd")!r})
result = [document.getObject(name).Proxy for name in {list(kinds)!r}]
"""
    assert in_fresh_freecad(tmp_path, code, installed=False) == [None] * 2
    theirs = FreeCAD.openDocument(str(tmp_path / "theirs.FCStd"))
    assert {name: type(theirs.getObject(name).Proxy) for name in kinds} == kinds
    theirs.recompute()
    assert theirs.getObject(fuse.Name).Shape.BoundBox.ZLength == pytest.approx(25)


def test_an_old_python_gets_one_sentence(monkeypatch):
    assert startup.python_problem() is None
    monkeypatch.setattr(sys, "version_info", (3, 8, 10))
    assert "needs Python 3.10 or later, and this FreeCAD has Python 3.8" in startup.python_problem()
    stated = ElementTree.parse(ROOT / "package.xml").findtext("{*}pythonmin")
    assert stated == ".".join(map(str, startup.OLDEST_PYTHON))


@pytest.mark.parametrize("name", ["__init__", "startup", "host/__init__", "gui/qt"])
def test_python_3_8_can_read_what_says_so(name):
    """It evaluates annotations unless it is told not to, and they may be of a later Python."""
    text = (ROOT / "edgebench" / f"{name}.py").read_text()
    nodes = list(ast.walk(ast.parse(text, feature_version=(3, 8))))
    evaluated = "" if "from __future__ import annotations" in text else nodes
    assert not any(
        isinstance(getattr(n, "returns", 0), ast.Subscript | ast.BinOp) for n in evaluated
    )
