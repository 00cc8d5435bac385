"""A checked export beside a plain one, and its alarms on users' sound parts."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from edgebench.files.freecad import require_freecad
from edgebench.files.freecad.worker import Worker
from edgebench.operations.explaining import explain
from edgebench.operations.exports.export import Copy, Export, ExportPart

from .models import PUBLIC, ROOT
from .timing import table

BLENDS = PUBLIC.with_name("blends")
EVERY = 3
"""Commands are timed on each third part."""
_PLAIN = """
import FreeCAD, Import, Part
document = FreeCAD.newDocument()
holder = document.addObject("Part::Feature")
holder.Shape = Part.read({!r})
Import.export([holder], "plain.step")
FreeCAD.closeDocument(document.Name)
"""


def plain(file: str) -> float:
    """A job: the seconds that FreeCAD takes to export a file with no check."""
    start = time.perf_counter()
    exec(_PLAIN.format(file), {})
    return time.perf_counter() - start


def _command(line: list[str], folder: str) -> tuple[float, float]:
    """Seconds by the clock, and of processor time in all its processes."""
    program = Path(require_freecad(None, "STEP is written"))
    settings = os.environ | {
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPYCACHEPREFIX": str(Path(folder, "bytecode")),
        "PYTHONPATH": str(ROOT) if line[0] == sys.executable else "",
        "FREECAD_USER_HOME": folder,
        "PATH": f"{program.parent}{os.pathsep}{os.environ['PATH']}",
    }
    before, start = sum(os.times()[2:4]), time.perf_counter()
    null = subprocess.DEVNULL
    subprocess.run(line, cwd=folder, env=settings, check=True, stdin=null, stdout=null)
    return time.perf_counter() - start, sum(os.times()[2:4]) - before


def _commands(files: list[Path]) -> list[list[object]]:
    program, times = require_freecad(None, "STEP is written"), []
    with tempfile.TemporaryDirectory() as folder:
        run = partial(_command, folder=folder)
        for file in files[0], *files:  # The first fills the caches.
            Path(folder, "plain.py").write_text(_PLAIN.format(str(file)))
            checked = [sys.executable, "-m", "edgebench", "export", str(file), "-o", "checked.step"]
            times.append((*run([program, "plain.py"]), *run(checked)))
    clock, processor, our_clock, our_processor = map(sum, zip(*times[1:], strict=True))
    return [
        ["The command, by the clock", len(files), clock, our_clock, our_clock / clock],
        ["Its processor time", len(files), processor, our_processor, our_processor / processor],
    ]


def main() -> None:
    files = sorted(BLENDS.glob("*.brep"))
    if not files:
        print("It needs ../shared/cases/blends.\n")
        return
    unchecked = checked = 0.0
    found = []
    with Worker() as worker:
        worker.value("site:addsitedir", {"sitedir": str(ROOT)})
        worker.value("benchmarks.export:plain", {"file": str(files[0])})
        for file in files:
            unchecked += worker.value("benchmarks.export:plain", {"file": str(file)})
            start, part = time.perf_counter(), ExportPart(file.read_bytes(), (Copy(file.stem),))
            found.append(explain(Export("part", (part,)), worker))
            checked += time.perf_counter() - start
    warm = ["In a FreeCAD that runs already", len(files), unchecked, checked, checked / unchecked]
    table(["", "Parts", "Plain, s", "Checked, s", "Ratio"], [*_commands(files[::EVERY]), warm])
    alarms, noted = sum(not each.works for each in found), sum(bool(f.warnings) for f in found)
    table(
        ["Sound parts", "Alarms", "With a note on tight tolerances"], [[len(files), alarms, noted]]
    )
