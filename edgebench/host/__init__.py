"""FreeCAD without its GUI: shapes in and out, selection paths, document objects.

Importing it makes sure that Python is new enough, and that `kernel` means EdgeBench's.
"""

import sys
from importlib.util import find_spec
from pathlib import Path

from ..startup import python_problem


def _require_own_kernel() -> None:
    own = Path(__file__).resolve().parents[2] / "kernel"
    if "kernel" in sys.modules:
        origin = getattr(sys.modules["kernel"], "__file__", None)
        cause = "was imported first"
    elif spec := find_spec("kernel"):
        origin, cause = spec.origin, "comes first on Python's path"
    else:
        return
    if origin is None or Path(origin).resolve().parent != own:
        raise ImportError(
            f"EdgeBench cannot start: another package named 'kernel' {cause}, from "
            f"{origin or 'a place that it does not name'}. EdgeBench needs its own, in {own}. "
            "Disable or remove the addon or package that brings the other, and restart FreeCAD.",
            name="kernel",
        )


if _problem := python_problem():
    raise ImportError(_problem)
_require_own_kernel()
