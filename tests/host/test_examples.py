import doctest
import math
import re
import runpy

import FreeCAD
import pytest

from tests.support.freecad_models import add_shape, strayed_cylinder
from tests.support.models import ROOT


def run(name):
    return runpy.run_path(str(ROOT / "examples" / name))


def test_the_bottom_up_cylinder_is_a_sound_solid(document):
    run("cylinder_bottom_up.py")
    document.Cylinder.Shape.check(True)
    assert document.Cylinder.Shape.Volume == pytest.approx(250 * math.pi)


def test_the_helix_follows_its_cylinder(document):
    helix = run("helix_on_a_face.py")["helix"]
    document.Cylinder.Radius = 7
    document.recompute()
    assert helix.Shape.Length == pytest.approx(math.hypot(7 * 3 * math.tau, 8))


def test_rebuilding_names_the_edge_at_fault(document, capsys):
    add_shape(document, strayed_cylinder(), "Pin")
    run("rebuild_visible.py")
    fault, count = capsys.readouterr().out.splitlines()
    assert fault.startswith(
        "Pin Edge1: BRepLib_DifferentPointsOnClosedCurve: the start vertex is 0.01 mm"
    )
    assert count == "Pin: 2 of 3 edges match."


def test_the_macros_of_the_manual_run(document):
    text = (ROOT / "docs" / "making-edges.md").read_text()
    names = {}
    for block in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(block, names)
    made = [
        obj for obj in FreeCAD.ActiveDocument.Objects if obj.Name.startswith(("Edge", "Rebuilt"))
    ]
    assert len(made) == 5
    assert all(obj.Shape.isValid() for obj in made)


def test_the_page_on_macros_prints_what_it_says(document, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, tried = doctest.testfile(
        str(ROOT / "docs" / "macros.md"), module_relative=False, encoding="utf-8"
    )
    assert failed == 0 and tried > 20
    assert "Edge3" in (tmp_path / "plate.html").read_text("utf-8")
