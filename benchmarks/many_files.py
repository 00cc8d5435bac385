"""`edgebench inspect` on a folder of 200 files, with one job and with two."""

from __future__ import annotations

import shutil
import subprocess
import sys
import tempfile
from functools import partial
from itertools import cycle
from pathlib import Path

from .models import ROOT, collections
from .timing import side_by_side, table

FILES = 200


def _inspect(folder: str, jobs: int, *options: str) -> None:
    command = [sys.executable, "-m", "edgebench", "inspect", folder, f"--jobs={jobs}", *options]
    run = subprocess.run(command, cwd=ROOT, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    if run.returncode not in (0, 1) or run.stderr:
        raise RuntimeError(run.stderr.decode())


def main() -> None:
    models, rows = collections()["occt-misc"], []
    with tempfile.TemporaryDirectory() as folder:
        for number, model in zip(range(FILES), cycle(models)):
            shutil.copy(model, Path(folder, f"{number:03}-{model.name}"))
        for output, options in ("text", ()), ("JSON", ("--json",)):
            one, two = side_by_side([partial(_inspect, folder, n, *options) for n in (1, 2)], 3)
            rows.append((output, one, two, one / two))
    table((f"{FILES} files of occt-misc", "--jobs 1 (s)", "--jobs 2 (s)", "Speed-up"), rows)
