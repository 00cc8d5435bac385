"""A face's wires as polylines in its surface's parameters, for drawing."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kernel import Edge, Face, KernelError, Orientation
from kernel.arrays import Floats
from kernel.topology import Coedges, Loops, Pcurves

CHORDS = 48
"""At least, for a curved pcurve: a circle looks round at the size of a panel."""
MOST_PIECES = 500
FAR = 1e30
"""Beyond this a point belongs to an infinite edge, and would overflow a display's numbers."""
_REACH = 1.0
"""How far infinite edges are followed. Any length serves, since they are not drawn."""


class Stroke(NamedTuple):
    edge: Edge
    points: Floats
    """Of shape (n, 2), in the direction in which the face runs along the edge."""
    seam: bool


class Outline(NamedTuple):
    strokes: list[Stroke]
    """One for each use of an edge that has a finite pcurve, so two for a seam."""
    loops: list[Floats]
    """One polygon for each wire. The face is where they overlap an odd number of times."""
    low: Floats
    high: Floats


def outline_of(face: Face, progress: Callable[[float], None] = lambda _: None) -> Outline:
    coedges = Coedges([face.record])
    with np.errstate(all="ignore"):
        pcurves = Pcurves(coedges, reach=_REACH)
        loops = Loops(pcurves)
    strokes: dict[int, Stroke] = {}
    way = -1 if face.orientation is Orientation.REVERSED else 1
    for row, edge in enumerate(coedges.edges):
        progress(0.0)
        if (points := _sampled(pcurves, row)) is not None:
            stored = coedges.stored[row]
            seam = bool(stored and stored.reversed_pcurve and coedges.twin[row] >= 0)
            placed = edge.moved(face.location).oriented(face.orientation.compose(edge.orientation))
            strokes[row] = Stroke(placed, points[::way], seam)
    polygons = []
    for wire in range(len(coedges.wires)):
        rows = [row for chain in loops.in_order(wire) for row in chain if row in strokes]
        if rows:
            polygons.append(np.concatenate([strokes[row].points for row in rows[::way]]))
    drawn = list(strokes.values())
    points = np.concatenate([stroke.points for stroke in drawn] or [np.zeros((1, 2))])
    return Outline(drawn, polygons, points.min(axis=0), points.max(axis=0))


def _sampled(pcurves: Pcurves, row: int) -> Floats | None:
    if not pcurves.known[row] or pcurves.far[:, row].any():
        return None
    pcurve, (start, end) = pcurves.curves[row], pcurves.span[:, row].tolist()
    t = np.array(sorted((start, end)))
    try:
        if not pcurves.straight[row]:
            breaks = pcurve.breaks(*t.tolist())
            chords = min(len(breaks), MOST_PIECES) * 4 + CHORDS
            even = np.interp(np.linspace(0, len(breaks) - 1, chords), range(len(breaks)), breaks)
            t = np.union1d(even, breaks[:MOST_PIECES])
        with np.errstate(all="ignore"):
            points = pcurve.value(t)
    except KernelError:  # The edge's findings say what is wrong with it.
        return None
    if len(points) < 2 or not (np.abs(points) < FAR).all():
        return None
    return points[::-1] if start > end else points
