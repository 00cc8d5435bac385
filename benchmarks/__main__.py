"""Prints the tables of the manual: python -m benchmarks [NAME...]."""

from __future__ import annotations

import os

os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"  # Before numpy is loaded.

import platform
import sys
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from .launching import inside_freecad
from .models import OCCT_MISC

NAMES = (
    "inspection", "deep_check", "scaling", "start_up", "many_files", "evaluation", "panel",
    "repair", "topology", "sewing", "seams", "watch", "agreement", "explain", "booleans",
    "explain_panel", "export",
)  # fmt: skip


def _machine() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    processor = next((line.split(": ")[1] for line in lines if "model name" in line), "unknown")
    return (
        f"{processor}, {os.cpu_count()} cores; Python {platform.python_version()}, "
        f"numpy {version('numpy')}, OCCT bindings {version('cadquery-ocp-novtk')}."
    )


def main(names: list[str]) -> None:
    if not set(names) <= set(NAMES):
        sys.exit(f"Choose from: {' '.join(NAMES)}")
    if not OCCT_MISC.is_dir():
        sys.exit("The benchmarks need Debian's freecad and occt-misc; scripts/test installs them.")
    print(_machine(), flush=True)
    inside_freecad(str(Path(__file__).with_name("freecad_version.py")))
    for name in names or NAMES:
        print(f"## {name}\n", flush=True)
        import_module(f"benchmarks.{name}").main()


main(sys.argv[1:])
