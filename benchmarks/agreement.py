"""The geometry services beside OCCT, on every B-rep model of the occt-misc package.

This measures truth and not time. It needs the `test` extra. Give file names to try only those.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from OCP.Bnd import Bnd_OBB
from OCP.BRep import BRep_Tool
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepGProp import BRepGProp
from OCP.GeomAPI import (
    GeomAPI_ExtremaCurveCurve,
    GeomAPI_ExtremaCurveSurface,
    GeomAPI_ExtremaSurfaceSurface,
    GeomAPI_ProjectPointOnCurve,
    GeomAPI_ProjectPointOnSurf,
)
from OCP.gp import gp_Pnt
from OCP.GProp import GProp_GProps
from OCP.IGESControl import IGESControl_Reader
from OCP.Message import Message
from OCP.STEPControl import STEPControl_Reader
from OCP.TopoDS import TopoDS

import kernel
from benchmarks.timing import table
from tests.support.model_samples import by_turns
from tests.support.models import OCCT_DATA
from tests.support.occt_measures import widest_tolerance
from tests.support.occt_shapes import from_occt, occt_loads, to_occt

EDGES, FACES, POINTS = 10, 4, 6
"""How many are taken from each model, each kind of geometry in turn; and points for each."""

TIGHT = 1e-4
"""Millimetres. Where no tolerance is wider, a model's area and volume are well defined."""

Figures = Iterator[tuple[str, float]]


def _load(path: Path) -> Any:
    if path.suffix in (".brep", ".rle"):
        return occt_loads(path.read_bytes())
    Message.DefaultMessenger_s().ChangePrinters().Clear()
    reader = STEPControl_Reader() if path.suffix == ".step" else IGESControl_Reader()
    reader.ReadFile(str(path))
    reader.TransferRoots()
    return reader.OneShape()


def _masses(shape: kernel.Shape, occt: Any, name: str) -> Figures:
    models = "tight models" if widest_tolerance(shape) <= TIGHT else "other models"
    models = name if name == "terrain.brep" else models  # OCCT falls short on so many patches.
    area, volume = GProp_GProps(), GProp_GProps()
    if shape.faces:
        BRepGProp.SurfaceProperties_s(occt, area, 1e-9, True)
        ours = kernel.surface_properties(shape).mass
        yield f"Area, {models}: relative difference", abs(ours / area.Mass() - 1)
    if shape.solids:
        BRepGProp.VolumeProperties_s(to_occt(kernel.Compound(shape.solids)), volume, 1e-9)
        ours = kernel.volume_properties(kernel.Compound(shape.solids)).mass
        yield f"Volume, {models}: relative difference", abs(ours / volume.Mass() - 1)


def _carrier(part: Any) -> tuple[Any, Any, list[float]]:
    """An edge's curve or a face's surface: the kernel's, OCCT's, and the bounds of both."""
    if isinstance(part, kernel.Edge):
        curve = BRep_Tool.Curve_s(TopoDS.Edge(to_occt(part)), 0.0, 0.0)
        return part.as_curve(), curve, [*part.range]
    surface = BRep_Tool.Surface_s(TopoDS.Face(to_occt(part)))
    return part.as_surface(), surface, [*part.uv_bounds[0], *part.uv_bounds[1]]


def _grid(geometry: Any, count: int) -> np.ndarray:
    lines = [np.linspace(*ends, count) for ends in np.reshape(geometry.domain, (-1, 2))]
    return geometry.value(*np.meshgrid(*lines, indexing="ij"))


def _distances(curves: list[Any], surfaces: list[Any]) -> Figures:
    rng = np.random.default_rng(0)
    for name, search, carriers in (
        ("curve", GeomAPI_ProjectPointOnCurve, curves),
        ("surface", GeomAPI_ProjectPointOnSurf, surfaces),
    ):
        for ours, theirs, bounds in carriers:
            on = _grid(ours, 9).reshape(-1, 3)
            spreads = np.geomspace(1e-4, 1, POINTS)[:, None] * np.ptp(on, axis=0).max()
            for point in rng.choice(on, POINTS) + spreads * rng.normal(size=(POINTS, 3)):
                if (found := search(gp_Pnt(*point), theirs, *bounds)).NbPoints():
                    distance = kernel.project_point(point, ours)[0].distance
                    yield f"Point to {name}: mm above OCCT", distance - found.LowerDistance()
    for name, search, pairs in (
        ("Curve to curve", GeomAPI_ExtremaCurveCurve, pairwise(curves)),
        ("Curve to surface", GeomAPI_ExtremaCurveSurface, zip(curves, surfaces, strict=False)),
        ("Surface to surface", GeomAPI_ExtremaSurfaceSurface, pairwise(surfaces)),
    ):
        for one, other in pairs:
            distance = kernel.nearest_points(one[0], other[0]).distance
            found = search(one[1], other[1], *one[2], *other[2])
            # Of parallel things OCCT gives the distance that they would have without bounds.
            if found.NbExtrema() and not found.IsParallel():
                yield f"{name}: mm above OCCT", distance - found.LowerDistance()


def _fits(curves: list[Any], surfaces: list[Any]) -> Figures:
    for name, fit, count, carriers in (
        ("Curve", kernel.approximate, 60, curves),
        ("Surface", kernel.approximate_surface, 16, surfaces),
    ):
        for ours, _, _ in carriers:
            points = _grid(ours, count)
            tolerance = 1e-5 * np.ptp(points.reshape(-1, 3), axis=0).max()
            misses = kernel.project_points(points, fit(points, tolerance)).distances
            yield f"{name} fit: miss as a share of the tolerance", misses.max() / tolerance
            misses = kernel.project_points(points, kernel.to_bspline(ours)).distances
            yield f"{name} as a B-spline: mm off", misses.max()


def _box(shape: kernel.Shape, occt: Any, faces: list[kernel.Face]) -> Figures:
    box, theirs = kernel.oriented_bounding_box(shape), Bnd_OBB()
    BRepBndLib.AddOBB_s(occt, theirs, True, True, False)
    points = [*kernel.polylines(shape.edges)]
    for face in faces:
        uv = np.random.default_rng(0).uniform(*np.transpose(face.uv_bounds), (400, 2))
        points.append(face.surface.value(*uv[face.contains_uv(uv)].T))
    along = np.abs((np.concatenate(points) - box.center) @ box.axes.T)
    yield "Oriented box: mm that the shape is outside", (along - box.half_sizes).max()
    yield "ours", box.volume
    yield "theirs", 8 * theirs.XHSize() * theirs.YHSize() * theirs.ZHSize()


def _figures(path: Path) -> Figures:
    occt = _load(path)
    shape = from_occt(occt)
    edges = by_turns(shape.edges, lambda edge: edge.curve, EDGES, 0)
    faces = by_turns(shape.faces, lambda face: face.surface, FACES, 0)
    curves, surfaces = ([_carrier(part) for part in parts] for parts in (edges, faces))
    yield from _masses(shape, occt, path.name)
    yield from _distances(curves, surfaces)
    yield from _fits(curves, surfaces)
    yield from _box(shape, occt, faces)


def main() -> None:
    endings = (".brep", ".rle", ".step", ".iges")
    paths = [path for path in sorted(OCCT_DATA.glob("*/*")) if path.suffix in endings]
    found = defaultdict(list)
    for path in paths:
        for name, figure in _figures(path):
            found[name].append((float(figure), path.name))
    ours, theirs = (sum(volume for volume, _ in found.pop(name)) for name in ("ours", "theirs"))
    rows = [[name, len(cases), *max(cases)] for name, cases in sorted(found.items())]
    rows.append(["Oriented boxes: total volume over OCCT's", len(paths), ours / theirs, "all"])
    table(["Measure", "Cases", "Worst", "In"], rows)
