"""The repair of topology on real broken shapes, beside OCCT's tools, and how its time grows."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import kernel
from tests.support.broken_shapes import broken_shapes, is_same_part, passes
from tests.support.loose_faces import taken_apart
from tests.support.wire_damage import damaged_holes, perforated

from .repair import shape_fix
from .sewing import occt_sewing
from .timing import side_by_side, table

TREATMENTS: dict[str, Callable[[kernel.Shape], kernel.Shape]] = {
    "ShapeFix": shape_fix,
    "Sewing": occt_sewing,
    "Sewing, then ShapeFix": lambda shape: shape_fix(occt_sewing(shape)),
    "EdgeBench, edges only": lambda shape: kernel.repair(shape).shape,
    "**EdgeBench, topology**": lambda shape: kernel.repair(shape, topology=True).shape,
}

PLATES: dict[str, Callable[[int], kernel.Shape]] = {
    "A fault in every tenth hole": lambda edges: damaged_holes(edges // 3),
    "Loose faces": lambda edges: taken_apart(perforated(edges // 5), gap=0),
}


def quality() -> None:
    rows = []
    for group, paths in broken_shapes().items():
        shapes, title = [kernel.read(path) for path in paths], f"{group} ({len(paths)})"
        for name, treat in TREATMENTS.items() if shapes else ():
            results = [treat(shape) for shape in shapes]
            checks = [passes(result) for result in results]
            exact = [n for n, passed in enumerate(checks) if "exact" in passed]
            same = sum(is_same_part(shapes[n], results[n]) for n in exact)
            rows.append((title, name, sum("default" in own for own in checks), len(exact), same))
            title = ""
    table(["Shapes", "Treatment", "Usual check", "Exact check", "And the same part"], rows)


def speed() -> None:
    rows = []
    for name, make in PLATES.items():
        for edges, repeats in (1000, 3), (10_000, 1):
            shape = make(edges)
            calls = partial(kernel.inspect, shape), partial(kernel.repair, shape, topology=True)
            looking, mending = side_by_side(calls, repeats)
            rows.append((name, f"{len(shape.edges):,}", looking, mending, mending / looking))
    table(["Perforated plate", "Edges", "`inspect`, s", "`repair`, s", "Times as long"], rows)


def main() -> None:
    """Prints the tables."""
    quality()
    speed()
