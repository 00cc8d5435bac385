"""How far a whole shape reaches in any direction."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from ...arrays import Floats, Indices, ragged_range
from ...bulk import collector_paused
from ...deviation.edge_curves import EdgeCurves
from ...errors import TopologyError
from ...geometry import BSplineSurface
from ...geometry.evaluation.pieces import Windows, split_at_knots
from ...precision import is_infinite
from ...topology import Edge, Face, Shape
from ...topology.coedges import face_edges
from ...topology.kinds import INTERNAL
from ...topology.records import FaceRecord
from ...topology.uv.boundary_arcs import FAR
from ...topology.uv.classifier import Regions
from ...topology.uv.outlines import Outlines
from ...topology.uv.pcurves import within_reach
from ..instances import distinct_records, matrices_of, moved_points, surface_location
from ..mass.edge_moments import polygon_points
from ..mass.face_moments import RULED
from .point_clouds import outermost
from .support_points import Instances, SampledGeometry, SupportPoints

DEGREES_A_WINDOW = 4
"""A polynomial piece of a higher degree starts as several windows."""

MOST_CLOUD_POINTS = 40_000
"""For each kind of geometry. The points only guide a search, whose result is measured exactly."""


class Extent:
    """A shape's vertices, curves, pcurves and surfaces, or its meshes where it has no others.

    Unless it is `tight`, spline faces stand as their poles, and the edges' tolerance for the
    pcurves. Infinite things are followed to `reach`.
    """

    def __init__(self, shape: Shape, tight: bool = True, reach: float = FAR) -> None:
        self._tight, self._reach = tight, reach
        self._sampled: list[SampledGeometry] = []
        self.infinite = False
        with collector_paused(), np.errstate(all="ignore"):
            vertices = shape.vertices
            points = np.array([vertex.record.point for vertex in vertices]).reshape(-1, 3)
            self._fixed = [moved_points(matrices_of([v.location for v in vertices]), points)]
            self._add_edges(shape.edges)
            self._add_faces(shape.faces)
        self._margin = 0.0 if tight else max([edge.tolerance for edge in shape.edges], default=0.0)
        self._points = np.concatenate(self._fixed)
        self._points = self._points[np.isfinite(self._points).all(axis=1)]
        if not len(self._points) and not self._sampled:
            raise TopologyError(f"the {type(shape).__name__.lower()} holds no geometry to bound")

    def supports(self, directions: Floats) -> SupportPoints:
        """The heights along unit directions; if the extent is tight, the points that have them."""
        supports = SupportPoints(directions)
        if len(self._points):
            supports.offer(np.arange(len(directions)), outermost(self._points, directions))
        with np.errstate(all="ignore"):
            for sampled in self._sampled:
                (sampled.find_highest if self._tight else sampled.bound)(supports)
        supports.heights += self._margin
        return supports

    def cloud(self) -> Floats:
        """Shape (n, 3): points all over the shape."""
        clouds = [sampled.cloud(MOST_CLOUD_POINTS) for sampled in self._sampled]
        return np.concatenate([self._points, *clouds])

    def _add_edges(self, edges: Sequence[Edge]) -> None:
        curved = []
        for edge in edges:
            if edge.record.find_reference() is None:
                self._fixed.append(edge.location.transform.apply(polygon_points(edge.record)))
            elif not edge.record.degenerated:
                curved.append(edge)
        if not curved:
            return
        records, numbers = distinct_records(curved)
        references = [record.find_reference() for record in records]
        for number, item in enumerate(references):
            if is_infinite(item.first) or is_infinite(item.last):
                first, last = within_reach(item.first, item.last, item[0], self._reach)
                references[number], self.infinite = item._replace(first=first, last=last), True
        curves, matrices = EdgeCurves(references), matrices_of([edge.location for edge in curved])
        everyone = np.arange(len(curves))
        for end in (curves.low, curves.high):
            self._fixed.append(moved_points(matrices, curves.points(everyone, end).T[numbers]))
        if len(bent := everyone[~curves.straight]):
            pieces = split_at_knots(curves.cuts, bent, curves.low[bent], curves.high[bent])
            windows = _by_degree(
                pieces._replace(owner=bent[pieces.owner]).windows(), curves.degrees
            )
            self._sampled.append(
                SampledGeometry(
                    lambda index, at, order: curves.evaluate(index, at[0], order),
                    windows,
                    Instances(everyone, numbers, matrices),
                )
            )

    def _add_faces(self, faces: Sequence[Face]) -> None:
        """Flat and ruled faces reach no farther than their outlines."""
        chosen = []
        for face in faces:
            surface = face.record.surface and face.record.surface.untrimmed
            if surface is None:
                mesh = face.triangulation
                used = np.empty((0, 3)) if mesh is None else mesh.points[np.unique(mesh.triangles)]
                self._fixed.append(face.location.transform.apply(used))
            elif not self._tight and isinstance(surface, BSplineSurface):
                self._fixed.append(
                    surface_location(face).transform.apply(surface.poles.reshape(-1, 3))
                )
            elif not self._is_within_edges(face.record, surface.kind):
                chosen.append(face)
        if not chosen:
            return
        records, numbers = distinct_records(chosen)
        outlines = Outlines(records, self._reach)
        if not outlines.arcs:
            return
        self.infinite |= bool(outlines.unbounded.any())
        instances = Instances(
            outlines.face, numbers, matrices_of([surface_location(f) for f in chosen])
        )
        on_surfaces, everyone = outlines.on_surfaces, np.arange(len(outlines.arcs))
        degrees = np.array(
            [max(arc[0].nominal_degree, arc[1].nominal_degree) for arc in outlines.arcs]
        )
        pieces = split_at_knots(
            partial(on_surfaces.cuts, direction=0), everyone, outlines.low, outlines.high
        )
        self._sampled.append(
            SampledGeometry(on_surfaces.evaluate, _by_degree(pieces.windows(), degrees), instances)
        )
        self._add_insides(outlines, instances)

    def _is_within_edges(self, face: FaceRecord, kind: str) -> bool:
        if self.infinite or not (kind == "plane" or (kind in RULED and not self._tight)):
            return False
        return any(use.orientation < INTERNAL for use in face_edges(face))

    def _add_insides(self, outlines: Outlines, instances: Instances) -> None:
        """A face's first arc stands for it, since arcs are what the surfaces are listed by."""
        arcs = np.unique(outlines.face, return_index=True)[1]
        surfaces = [outlines.arcs[arc].surface.untrimmed for arc in arcs.tolist()]
        bulging = [surface.kind != "plane" and surface.kind not in RULED for surface in surfaces]
        if not any(bulging):
            return
        degrees = np.zeros(len(outlines.arcs), dtype=np.intp)
        degrees[arcs] = [surface.nominal_degree for surface in surfaces]
        arcs, regions, batch = arcs[bulging], Regions(outlines), outlines.on_surfaces.surfaces
        low, high = (corner[:, outlines.face[arcs]] for corner in regions.bounds)
        u, v = (
            split_at_knots(partial(batch.cuts, direction=axis), arcs, low[axis], high[axis])
            for axis in (0, 1)
        )
        counts = np.bincount(v.owner)
        i, j = ragged_range((counts.cumsum() - counts)[u.owner], counts[u.owner])
        windows = Windows(
            arcs[u.owner[i]], np.array([u.start[i], v.start[j]]), np.array([u.end[i], v.end[j]])
        )
        self._sampled.append(
            SampledGeometry(
                batch.evaluate,
                _by_degree(windows, degrees),
                instances,
                lambda owners, uv: regions.contains(outlines.face[owners], uv),
            )
        )


def _by_degree(windows: Windows, degrees: Indices) -> Windows:
    parts = -(-degrees[windows.owner] // DEGREES_A_WINDOW)
    return windows.divided(np.broadcast_to(parts, windows.low.shape))
