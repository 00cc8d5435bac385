"""EdgeBench for people: macros, the command line and the FreeCAD workbench.

Each name is imported when first used, so that FreeCAD starts as fast with the addon as without.
"""

from __future__ import annotations

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "apply_remedy": "host.applying.remedies",
    "explain": "host.explaining",
    "export": "host.exporting",
    "inspect": "host.shapes",
    "to_kernel": "host.shapes",
    "to_freecad": "host.shapes",
    "inspect_files": "files",
    "make_edge": "host.making",
    "move_seam": "host.repairing",
    "rebuild": "host.rebuilding",
    "repair": "host.repairing",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'edgebench' has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return [*globals(), *_HOMES]
