"""Each solid of occt-misc, taken apart and sewn again: repair beside OCCT's Sewing."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Callable, Iterator

from OCP.BRepBuilderAPI import BRepBuilderAPI_Sewing
from OCP.ShapeFix import ShapeFix_Solid
from OCP.TopoDS import TopoDS

import kernel
from tests.support.loose_faces import taken_apart
from tests.support.occt_measures import widest_tolerance
from tests.support.occt_shapes import from_occt, occt_compound, occt_parts, to_occt
from tests.support.occt_validity import checked_volume, is_valid

from .models import collections
from .timing import table

GAP = 0.001
DISTANCE = 0.005
"""Repair's default, which Sewing is given too."""


def occt_sewing(loose: kernel.Shape) -> kernel.Shape:
    sewing = BRepBuilderAPI_Sewing(DISTANCE)
    sewing.Add(to_occt(loose))
    sewing.Perform()
    sewn = sewing.SewedShape()
    shells = occt_parts(sewn, kernel.ShapeType.SHELL)
    solids = [ShapeFix_Solid().SolidFromShell(TopoDS.Shell(shell)) for shell in shells]
    return from_occt(occt_compound(solids) if solids else sewn)


TREATMENTS: dict[str, Callable[[kernel.Shape], kernel.Shape]] = {
    "Sewing and ShapeFix_Solid": occt_sewing,
    "**EdgeBench**": lambda loose: kernel.repair(loose, topology=True).shape,
}


def _solids() -> Iterator[tuple[str, kernel.Solid]]:
    """Placed copies count once."""
    for path in collections()["occt-misc"]:
        solids = {solid.record: solid for solid in kernel.loads(path.read_bytes()).solids}
        yield from ((path.stem, solid) for solid in solids.values() if solid.faces)


def _is_back(result: kernel.Shape, solid: kernel.Solid) -> bool:
    """One valid solid of all the faces, with no more change of volume than their shifts explain."""
    if [len(each.faces) for each in result.solids] != [len(solid.faces)] or not is_valid(result):
        return False
    change = checked_volume(result) - kernel.volume_properties(solid).mass
    return abs(change) <= kernel.surface_properties(solid).mass * GAP / 2


def _listed(names: list[str]) -> str:
    counts = Counter(names).items()
    return ", ".join(f"{name} ({n})" if n > 1 else name for name, n in counts) or "-"


def main() -> None:
    """Prints the table."""
    cases = [(name, s, taken_apart(s, seed, GAP)) for seed, (name, s) in enumerate(_solids())]
    rows = []
    for title, treat in TREATMENTS.items():
        seconds, tolerances, failed = 0.0, [], []
        for name, solid, loose in cases:
            start = time.process_time()
            result = treat(loose)
            seconds += time.process_time() - start
            tolerances.append(widest_tolerance(result))
            if not _is_back(result, solid):
                failed.append(name)
        back, median = len(cases) - len(failed), sorted(tolerances)[len(cases) // 2]
        rows.append((title, f"{back} of {len(cases)}", _listed(failed), median, seconds))
    table(("Treatment", "Back", "Not back", "Largest tolerance, median", "Seconds"), rows)
