"""The real shapes that OCCT rejects, and what counts as having mended one."""

import csv

import numpy as np

import kernel
from tests.support.models import CASES
from tests.support.occt_harm import rejected
from tests.support.occt_measures import widest_tolerance

FOLDER = CASES / "broken"
USERS, SITUS = "Users' projects", "Analysis Situs"


def broken_shapes():
    """The paths of each collection; none where the shared cases are absent."""
    found = {USERS: [], SITUS: []}
    if FOLDER.is_dir():
        with (FOLDER / "SOURCES.tsv").open() as table:
            for row in csv.DictReader(table, delimiter="\t"):
                if row["occt_statuses"] != "valid":
                    group = SITUS if "AnalysisSitus" in row["repository"] else USERS
                    found[group].append(FOLDER / row["file"])
    return found


def passes(shape):
    """The names of those of OCCT's checks, "default" and "exact", that it passes."""
    return {"default", "exact"} - {check for check, _ in rejected(shape)}


def is_same_part(before, after):
    """With as many faces and solids, its outermost vertices within 1% of its size, and no
    tolerance raised past a thousandth. The area and volume of a broken shape mean little."""
    if len(after.faces) < len(before.faces) or len(after.solids) < len(before.solids):
        return False
    size = kernel.inspect(before).size
    old, new = (np.array([vertex.point for vertex in shape.vertices]) for shape in (before, after))
    kept = all(np.linalg.norm(new - point, axis=1).min() <= size / 100 for point in _outermost(old))
    return kept and widest_tolerance(after) <= max(widest_tolerance(before), size / 1000)


def _outermost(points):
    return points[[*points.argmin(axis=0), *points.argmax(axis=0)]]
