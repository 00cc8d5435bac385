"""Running a part of a benchmark in FreeCAD, which cannot share a process with OCCT's bindings."""

from __future__ import annotations

import subprocess
import sys

from benchmarks.models import ROOT


def inside_freecad(script: str, *arguments: str, mode: str = "run") -> None:
    """`script` runs as `__main__`, and prints to our output. The mode "script" has a window."""
    launcher = ROOT / "scripts" / "in_freecad.py"
    subprocess.run([sys.executable, launcher, mode, script, *arguments], check=True)
