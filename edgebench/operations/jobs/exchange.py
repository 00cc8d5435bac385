"""STEP and IGES, through FreeCAD's translators.

Files lie in the worker's own folder, under short ASCII names: the only ones that every OCCT opens.
"""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any

import FreeCAD
import Part

from . import shapes
from .step_colours import with_colours

_COMPLAINT = re.compile(r"\*{3,} *ERR (.*?) *\*{3,}")
"""How OCCT's translators say that they skipped something."""


def read(text: bytes, kind: str) -> tuple[bytes, str]:
    """A job: a "STEP" or "IGES" file as BREP; and what FreeCAD complained of, if anything."""
    shape, complaints = _imported(text, kind)
    return shape.exportBrepToString().encode(), complaints


def round_trip(
    name: str, parts: list[tuple[bytes, list[Any], Any]], precision: float, pcurves: bool
) -> dict[str, Any]:
    """A job: the "step" file of the parts; its "brep" as read back, and whether that is "valid".

    A part is its BREP, the name and the 12 numbers of the placement of each copy, and its colours.
    """
    import Import

    os.chdir(os.environ["EDGEBENCH_WORKER_FOLDER"])
    _set_writer(precision, pcurves)
    file = Path("export.step")
    warnings: list[str] = []
    # Before 1.0, FreeCAD takes colours only from its window.
    takes_colours = int(FreeCAD.Version()[0]) > 0
    with shapes.scratch_document() as document:
        root = re.compile(rb"PRODUCT\('(%s)',\s*'\1'" % document.Name.encode())
        objects, coloured = [], []
        for brep, copies, colours in parts:
            first, *links = _add_copies(document, brep, copies)
            coloured.append((first.Shape, colours))
            each = list(colours) * (len(first.Shape.Faces) if len(colours) == 1 else 1)
            objects += [(first, each) if each and takes_colours else first, *links]
        document.recompute()
        file.unlink(missing_ok=True)
        Import.export(objects, file.name, legacy=False, keepPlacement=True)
        if not file.exists():
            return {"error": "it wrote no file"}
    step = file.read_bytes()
    file.unlink()
    if len(objects) > 1:  # The assembly round them is called after the scratch document.
        step = root.sub(lambda _: b"PRODUCT(%s,%s" % (_quoted(name), _quoted(name)), step, 1)
    if not takes_colours and any(colours for _, colours in coloured):
        step, warnings = with_colours(step, coloured)
    back, skipped = _imported(step, "STEP")
    brep = back.exportBrepToString().encode()
    made: dict[str, Any] = {"step": step, "brep": brep, "skipped": skipped, "warnings": warnings}
    made["valid"] = valid = _is_valid(back)
    made["invalid_faces"] = (
        [] if valid else [n for n, f in enumerate(back.Faces) if not _is_valid(f)]
    )
    return made


def _is_valid(shape: Any) -> bool:
    try:
        return bool(shape.isValid())
    except (RuntimeError, Part.OCCError):
        return False


def _quoted(text: str) -> bytes:
    """As a STEP string."""
    plain = text.replace("\\", "\\\\").replace("'", "''")
    wide = re.sub(
        r"[^ -~]+", lambda m: f"\\X2\\{m[0].encode('utf-16-be').hex().upper()}\\X0\\", plain
    )
    return f"'{wide}'".encode()


def _set_writer(precision: float, pcurves: bool) -> None:
    preferences = FreeCAD.ParamGet("User parameter:BaseApp/Preferences")
    preferences.GetGroup("Document").SetBool("DuplicateLabels", True)
    preferences.GetGroup("Mod/Part/General").SetInt("WriteSurfaceCurveMode", int(pcurves))
    Part.setStaticValue("write.surfacecurve.mode", int(pcurves))
    Part.setStaticValue("write.precision.mode", 2)  # The value below, not the shape's mean.
    Part.setStaticValue("write.precision.val", float(precision))


def _add_copies(document: Any, brep: bytes, copies: list[Any]) -> list[Any]:
    """An object that holds the shape, and links to it."""
    first = shapes.stored(document, brep)
    own = first.Placement
    objects = [first, *(document.addObject("App::Link", "Copy") for _ in copies[1:])]
    for link in objects[1:]:
        link.LinkedObject = first
    for obj, (label, entries) in zip(objects, copies):  # noqa: B905 (Python 3.8)
        matrix = FreeCAD.Matrix(*entries, 0, 0, 0, 1) if entries else FreeCAD.Matrix()
        obj.Label, obj.Placement = label, FreeCAD.Placement(matrix).multiply(own)
    return objects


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
