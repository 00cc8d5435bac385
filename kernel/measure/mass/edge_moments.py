"""The moments of many edges, on their exact curves or else on their polygons."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...arrays import Floats
from ...deviation.edge_curves import EdgeCurves
from ...geometry.evaluation.pieces import Windows, gauss_rule, split_at_knots
from ...topology.records import EdgeRecord
from ...topology.representations import MeshPolygonRepresentation, PolygonRepresentation
from .quadrature import NODES, integrate, moments_of


def edge_moments(edges: Sequence[EdgeRecord]) -> tuple[Floats, Floats]:
    """A point on each finite edge, and the moments about it, of shape (edges, 1, 4, 4)."""
    origins, totals = np.zeros((len(edges), 3)), np.zeros((len(edges), 1, 4, 4))
    curves = {}
    for number, edge in enumerate(edges):
        if edge.degenerated:
            continue
        if reference := edge.find_reference():
            curves[number] = reference
        elif len(points := polygon_points(edge)) > 1:
            origins[number], totals[number] = points[0], _polygon_moments(points - points[0])
    if curves:
        with np.errstate(all="ignore"):
            origins[list(curves)], totals[list(curves)] = _curve_moments(
                EdgeCurves(list(curves.values()))
            )
    return origins, totals


def polygon_points(edge: EdgeRecord) -> Floats:
    """Shape (n, 3): the edge's 3D polygon, or else one on a mesh; no points if it has neither."""
    for item in edge.representations:
        if isinstance(item, PolygonRepresentation):
            return item.location.transform.apply(item.polygon.data.points)
    for item in edge.representations:
        if isinstance(item, MeshPolygonRepresentation):
            points = item.triangulation.data.points[item.polygon.data.nodes]
            return item.location.transform.apply(points)
    return np.empty((0, 3))


def _polygon_moments(points: Floats) -> Floats:
    (nodes, weights), steps = gauss_rule(2), np.diff(points, axis=0).T
    samples = points[:-1].T[:, None] + nodes[:, None] * steps[:, None]
    return moments_of(samples, (weights[:, None] * np.linalg.norm(steps, axis=0))[None]).sum(
        axis=-1
    )


def _curve_moments(curves: EdgeCurves) -> tuple[Floats, Floats]:
    everyone = np.arange(len(curves))
    origins, totals = curves.points(everyone, curves.low), np.zeros((len(curves), 1, 4, 4))

    def sample(windows: Windows, counts: tuple[int, ...]) -> tuple[Floats, Floats]:
        points, tangents = curves.evaluate(windows.owner, windows.at(0, gauss_rule(*counts)[0]), 1)
        return points - origins[:, None, windows.owner], np.linalg.norm(tangents, axis=0)[None]

    pieces = split_at_knots(curves.cuts, everyone, curves.low, curves.high).windows()
    straight = curves.straight[pieces.owner]
    integrate(sample, pieces.select(straight), (2,), everyone, totals)
    integrate(sample, pieces.select(~straight), (NODES,), everyone, totals)
    return origins.T, totals
