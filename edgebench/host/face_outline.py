"""A face's wires as polylines in its surface's parameters, for drawing."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kernel import Edge, Face, KernelError, Line, Orientation, ShapeType
from kernel.arrays import Floats

CHORDS = 48
"""At least, for a curved pcurve: a circle looks round at the size of a panel."""
MOST_PIECES = 500
FAR = 1e30
"""Beyond this a point belongs to an infinite edge, and would overflow a display's numbers."""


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
    strokes: list[Stroke] = []
    loops = []
    for wire in face.children:
        found = []
        for edge in wire.explore(ShapeType.EDGE):
            progress(0.0)
            if (points := _sampled(edge, face)) is not None:
                stored = edge.stored_pcurve(face)
                seam = bool(stored and stored.reversed_pcurve) and edge.is_seam(face)
                found.append(Stroke(edge, points, seam))
        strokes += found
        sides = Orientation.FORWARD, Orientation.REVERSED
        if bounding := [stroke.points for stroke in found if stroke.edge.orientation in sides]:
            loops.append(_chained(bounding))
    points = np.concatenate([stroke.points for stroke in strokes] or [np.zeros((1, 2))])
    return Outline(strokes, loops, points.min(axis=0), points.max(axis=0))


def _sampled(edge: Edge, face: Face) -> Floats | None:
    first, last = sorted(edge.pcurve_range(face))
    try:
        pcurve = edge.pcurve(face)
        if pcurve is None or max(-first, last) > FAR:
            return None
        t = np.array([first, last])
        if not isinstance(pcurve.untrimmed, Line):
            breaks = pcurve.breaks(first, last)
            chords = min(len(breaks), MOST_PIECES) * 4 + CHORDS
            even = np.interp(np.linspace(0, len(breaks) - 1, chords), range(len(breaks)), breaks)
            t = np.union1d(even, breaks[:MOST_PIECES])
        with np.errstate(all="ignore"):
            points = pcurve.value(t)
    except KernelError:  # The edge's findings say what is wrong with it.
        return None
    if len(points) < 2 or not (np.abs(points) < FAR).all():
        return None
    return points[::-1] if edge.orientation is Orientation.REVERSED else points


def _chained(pieces: list[Floats]) -> Floats:
    """A wire keeps its edges in any order: after each comes the one that starts nearest."""
    starts = np.array([piece[0] for piece in pieces])
    order = [0]
    for _ in pieces[1:]:
        starts[order[-1]] = np.inf
        order.append(int(np.abs(starts - pieces[order[-1]][-1]).sum(axis=1).argmin()))
    return np.concatenate([pieces[number] for number in order])
