"""Repair beside OCCT's ShapeFix and forced SameParameter, on the faulty models."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from OCP.BRepLib import BRepLib
from OCP.ShapeFix import ShapeFix_Shape
from OCP.Standard import Standard_NullObject

import kernel
from edgebench.reports.repairs import Figures
from tests.support.occt_shapes import from_occt, to_occt
from tests.support.occt_validity import is_valid

from .launching import inside_freecad
from .models import collections, named
from .operations import plan
from .timing import side_by_side, table

MODELS = (
    "hammer", "bottle", "shell1", "CrankArm", "strange_plate",
    "converted_brep_from_sat_41", "converted_brep_from_sat_46",
)  # fmt: skip


def shape_fix(shape: kernel.Shape) -> kernel.Shape:
    fixer = ShapeFix_Shape(to_occt(shape))
    fixer.Perform()
    return from_occt(fixer.Shape())


def _same_parameter(shape: kernel.Shape) -> kernel.Shape:
    copy = to_occt(shape)
    BRepLib.SameParameter_s(copy, 1e-7, True)
    return from_occt(copy)


TREATMENTS: dict[str, Callable[[kernel.Shape], kernel.Shape]] = {
    "as read": lambda shape: shape,
    "ShapeFix": shape_fix,
    "SameParameter": _same_parameter,
    "**EdgeBench**": lambda shape: kernel.repair(shape).shape,
}


def _operations(jobs: list[tuple[kernel.Shape, object]]) -> list[list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        for number, (shape, _) in enumerate(jobs):
            kernel.write(shape, Path(folder, f"{number}.brep"))
        Path(folder, "plans.json").write_text(json.dumps([steps for _, steps in jobs]))
        inside_freecad(str(Path(__file__).with_name("operations.py")), folder)
        return json.loads(Path(folder, "results.json").read_text())


def quality() -> None:
    rows, jobs = [], []
    for path in named(*MODELS):
        shape, title = kernel.read(path), path.stem.removeprefix("converted_brep_from_")
        steps = plan(kernel.inspect(shape))
        for name, treat in TREATMENTS.items():
            try:
                treated = treat(shape)
            except Standard_NullObject:
                treated, name = shape, f"{name} raises"
            errors, _, largest, typical = Figures.of(kernel.inspect(treated))
            valid = "yes" if is_valid(treated) else "no"
            rows.append([title, name, errors, valid, f"{largest:.2g}", f"{typical:.2g}"])
            jobs.append((treated, steps))
            title = ""
    header = "Edges with errors", "Valid", "Largest tolerance", "Typical tolerance"
    table(
        ["Model", "Treatment", *header, "Fillets", "Booleans"],
        [row + counts for row, counts in zip(rows, _operations(jobs), strict=True)],
    )


def speed() -> None:
    rows = []
    for name, paths in collections().items():
        shapes = [kernel.read(path) for path in paths]
        pairs = [(partial(kernel.inspect, s), partial(kernel.repair, s)) for s in shapes]
        looking, mending = np.sum([side_by_side(pair, 3) for pair in pairs], axis=0)
        rows.append((name, looking, mending, mending / looking))
    table(["Models", "`inspect`, s", "`repair`, s", "Times as long"], rows)


def main() -> None:
    quality()
    speed()
