"""`edgebench inspect` on a cylinder, beside `python -c "import numpy"`."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import kernel

from .models import ROOT
from .timing import side_by_side, table

RUNS = 21


def _seconds(folder: str, cached: bool) -> list[float]:
    settings = {**os.environ, "PYTHONDONTWRITEBYTECODE": "" if cached else "1", "PYTHONPATH": ""}
    run = partial(subprocess.run, cwd=folder, env=settings, stdout=subprocess.DEVNULL, check=True)
    commands = ["-c", "import numpy"], ["-m", "edgebench", "inspect", "part.brep"]
    numpy, ours = side_by_side([partial(run, [sys.executable, *line]) for line in commands], RUNS)
    return [numpy, ours, ours - numpy]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for package in "kernel", "edgebench":
            sources = shutil.ignore_patterns("__pycache__")
            shutil.copytree(ROOT / package, Path(folder, package), ignore=sources)
        kernel.write(kernel.make_cylinder(5, 10), Path(folder, "part.brep"))
        rows = [["Not cached", *_seconds(folder, False)], ["Cached", *_seconds(folder, True)]]
    table(["EdgeBench's bytecode", "numpy, s", "`edgebench inspect`, s", "More, s"], rows[::-1])
