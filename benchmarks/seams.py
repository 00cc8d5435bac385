"""Moves every seam of the real models to its default place, and asks OCCT about the result."""

from __future__ import annotations

import time
from collections import Counter
from pathlib import Path

import kernel
from kernel.healing.topology.seams.regions import KINDS
from tests.support.occt_validity import is_valid

from .models import OCCT_MISC, PUBLIC
from .timing import table

SAME_SIZE = 1e-6
"""The share by which an area or a volume may differ."""

COLUMNS = "Shapes", "Faces", "Moved", "Refused", "Valid", "Same size"


def seamed_faces(shape: kernel.Shape) -> list[str]:
    """The faces that have a seam which can be moved."""
    return [
        f"Face{number}"
        for number, face in enumerate(shape.faces, 1)
        if face.surface
        and face.surface.untrimmed.kind in KINDS
        and any(edge.is_seam(face) for edge in face.edges)
    ]


def _counts(path: Path) -> dict[str, float]:
    """A shape that OCCT rejects is repaired first, and left out if that does not help."""
    shape = kernel.read(path)
    faces = seamed_faces(shape)
    if not faces or not (is_valid(shape) or is_valid(shape := kernel.repair(shape).shape)):
        return {}
    counts, start = {"Shapes": 1, "Faces": len(faces)}, time.process_time()
    try:
        moved = kernel.move_seam(shape, faces)
    except kernel.TopologyError as error:
        print(f"{path.name}: {error}")
        return counts | {"Refused": len(faces)}
    seconds = time.process_time() - start
    same = all(
        abs((after or 0) - (before or 0)) <= SAME_SIZE * abs(before or 0)
        for before, after in (moved.areas, moved.volumes)
    )
    passed = {"Moved": True, "Valid": is_valid(moved.shape), "Same size": same}
    return {**counts, **{name: len(faces) * ok for name, ok in passed.items()}, "Seconds": seconds}


def main() -> None:
    """Prints a row for each collection. All but the first and last column count faces."""
    rows = []
    for name, folder in {
        "users' parts": PUBLIC.with_name("blends"),
        "occt-misc": OCCT_MISC,
    }.items():
        total: Counter[str] = Counter()
        for path in sorted(folder.glob("*.brep")):
            total.update(_counts(path))
        rows.append([name, *(total[column] for column in COLUMNS), float(total["Seconds"])])
    table(["Collection", *COLUMNS, "Seconds"], rows)
