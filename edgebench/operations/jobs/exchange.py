"""STEP and IGES, through FreeCAD's translators.

Files lie in the worker's own folder, under short ASCII names: the only ones that every OCCT opens.
"""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any

import Part

_COMPLAINT = re.compile(r"\*{3,} *ERR (.*?) *\*{3,}")
"""How OCCT's translators say that they skipped something."""


def read(text: bytes, kind: str) -> tuple[bytes, str]:
    """A job: a "STEP" or "IGES" file as BREP; and what FreeCAD complained of, if anything."""
    shape, complaints = _imported(text, kind)
    return shape.exportBrepToString().encode(), complaints


def _imported(text: bytes, kind: str) -> tuple[Any, str]:
    os.chdir(os.environ["EDGEBENCH_WORKER_FOLDER"])
    file, log, shape = Path(f"model.{kind.lower()}"), Path("log.txt"), Part.Shape()
    file.write_bytes(text)
    start = log.stat().st_size

    def complaints() -> str:
        found = _COMPLAINT.findall(log.read_bytes()[start:].decode("utf-8", "replace"))
        return " ".join("; ".join(dict.fromkeys(found)).split())[:300]

    try:
        shape.read(file.name)
        if shape.isNull():
            raise ValueError("it holds no shapes")
    except Exception:
        if complaints():
            raise ValueError(complaints()) from None
        raise
    finally:
        file.unlink()
    return shape, complaints()
