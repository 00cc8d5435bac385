"""The examples that need no FreeCAD. tests/host/test_examples.py runs the others."""

import runpy

import kernel
from tests.support.models import ROOT


def printed_by(name, capsys):
    runpy.run_path(str(ROOT / "examples" / name))
    return capsys.readouterr().out


def test_the_sphere_dump_is_that_of_occts_sphere(capsys):
    north, south = (f"Vertex: (6.12323e-17, -1.49976e-32, {z})\n" for z in (1, -1))
    uses = [
        ("REVERSED", True, north + north),
        ("FORWARD", False, north + south),
        ("FORWARD", True, south + south),
        ("REVERSED", False, north + south),
    ]
    blocks = [
        f"===== Edge Info =====\nTolerance: 1e-07\nOrientation: {way}\nGeometric: True\n"
        f"Same Parameter: True\nSame Range: True\nDegenerated edge: {pole}\n"
        f"Seam edge: {not pole}\n{vertices}"
        for way, pole, vertices in uses
    ]
    counts = "Sphere face count: 1\nSphere edge count: 4\n"
    assert printed_by("sphere_edges.py", capsys) == "".join(blocks) + counts


def test_the_six_errors_come_up(capsys):
    names = [line.partition(":")[0] for line in printed_by("six_errors.py", capsys).splitlines()]
    assert names == [f"BRepLib_{code.value}" for code in kernel.MakeEdgeCode]
