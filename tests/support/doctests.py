"""The examples in edgebench's docstrings. Some of its folders can only be imported in FreeCAD."""

import doctest
from importlib import import_module

from tests.support.models import ROOT

_IN_FREECAD = "edgebench.gui", "edgebench.host", "edgebench.operations.jobs"


def modules_with_examples(in_freecad):
    paths = [path for path in (ROOT / "edgebench").rglob("*.py") if ">>> " in path.read_text()]
    names = [".".join(path.relative_to(ROOT).with_suffix("").parts) for path in sorted(paths)]
    return [name for name in names if name.startswith(_IN_FREECAD) == in_freecad]


def run_examples(name):
    failed, attempted = doctest.testmod(import_module(name))
    assert attempted and not failed
