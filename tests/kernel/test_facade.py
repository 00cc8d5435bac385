import subprocess
import sys

import pytest

import kernel
from tests.support.models import ROOT


def test_reading_and_inspecting_import_nothing_else():
    code = "import sys, kernel; kernel.read, kernel.inspect; print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    folders = {name.split(".")[1] for name in run.stdout.split() if name.startswith("kernel.")}
    assert "inspection" in folders and folders.isdisjoint(
        {"algorithms", "make", "measure", "healing"}
    )


def test_each_public_name_is_there_once():
    assert len(set(kernel.__all__)) == len(kernel.__all__) and dir(kernel) == kernel.__all__
    assert all(getattr(kernel, name) is not None for name in kernel.__all__)


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="no attribute 'fillet'"):
        kernel.fillet  # noqa: B018


def test_enumerations_print_as_their_names():
    members = kernel.Orientation(1), kernel.ShapeType(6), kernel.Continuity(1), kernel.State(0)
    assert list(map(str, members)) == [f"{m}" for m in members] == ["REVERSED", "EDGE", "G1", "IN"]
