"""Gives a merged face a straight seam, where those of its members do not line up."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from ....algorithms.pcurves.exact import piece_samples
from ....geometry.curves.conics import Circle, Line
from ....geometry.curves.curve import Curve
from ....geometry.frame import Frame
from ....geometry.surfaces.elementary import Cone, Cylinder, Sphere, Torus
from ....geometry.surfaces.surface import Surface
from ....geometry.surfaces.swept import ExtrusionSurface, RevolutionSurface
from ....geometry.transform import Transform
from ....precision import CONFUSION
from ....topology.kinds import FORWARD, REVERSED
from ....topology.shapes import Vertex
from ..chaining import cycles
from ..fixes import Fix
from ..splitting import can_split, split_edge
from .face_layout import Side
from .new_edges import new_edge, spread, tail

ON_THE_SEAM = 1e-6
"""The share of a period within which a point of the border is on neither side of the seam."""

LEAST_SAMPLES = np.linspace(0.0, 1.0, 65)

BISECTIONS = 50


def with_new_seam(
    fix: Fix, loops: list[list[Side]], surface: Surface, start: float
) -> list[list[Side]] | None:
    """Loops that have no seam, cut open along u = `start`. Edges that cross it are split in `fix`.

    None if that cannot be done: the border passes through a pole, or the surface is a spline.
    """
    period, meridian = surface.periods[0], _meridian(surface, start)
    if not period or meridian is None:
        return None
    sides: list[Side] = []
    onward: list[int] = []
    for loop in loops:
        if all(side.use.degenerated for side in loop):
            ends = np.array([(start, loop[0].ends[0, 1]), (start + period, loop[0].ends[0, 1])])
            rising = loop[0].ends[0, 0] < loop[0].ends[1, 0]
            pieces = [loop[0]._replace(ends=ends if rising else ends[::-1])]
        elif any(side.use.degenerated or not can_split(side.use) for side in loop):
            return None
        else:
            pieces = [piece for side in loop for piece in _pieces(fix, side, start, period)]
        onward += np.roll(np.arange(len(pieces)) + len(sides), -1).tolist()
        sides += pieces
    jumps = {n: sides[n].ends[1, 0] - sides[after].ends[0, 0] for n, after in enumerate(onward)}
    crossings = [n for n, jump in jumps.items() if abs(jump) > period / 2]
    crossings.sort(key=lambda n: sides[n].ends[1, 1])
    # The face lies above a border that runs the way of u, and below one that runs against it.
    if [jumps[n] > 0 for n in crossings] != [True, False] * (len(crossings) // 2):
        return None
    for below, above in zip(crossings[::2], crossings[1::2], strict=True):
        span = sides[below].ends[1, 1], sides[above].ends[1, 1]
        vertices = [tail(sides[n].use.reversed()) for n in (below, above)]
        seam = new_edge(vertices, meridian, span, {}, CONFUSION)
        for use, u, heights in ((seam, start + period, span), (seam.reversed(), start, span[::-1])):
            sides.append(Side(use, Line((u, 0), (0, 1)), np.array([(u, v) for v in heights])))
        onward += [onward[above], onward[below]]
        onward[below], onward[above] = len(sides) - 2, len(sides) - 1
    return [[sides[n] for n in cycle] for cycle in cycles(dict(enumerate(onward)))]


def _meridian(surface: Surface, u: float) -> Curve | None:
    """The curve along v, with v as its parameter."""
    if isinstance(surface, RevolutionSurface):
        return surface.basis.transformed(Transform.rotation(surface.origin, u, surface.direction))
    point, _, along, _, _, inward = surface.derivatives(u, 0.0, 2)
    if isinstance(surface, Cylinder | Cone | ExtrusionSurface):
        return Line(point, along)
    if isinstance(surface, Sphere | Torus):
        return Circle(Frame(point + inward, np.cross(along, inward), -inward), surface.sizes[-1])
    return None


def _pieces(fix: Fix, side: Side, start: float, period: float) -> Iterator[Side]:
    """The side, split where it crosses the seam, and each piece moved into the period."""
    edge: Any = side.use.oriented(FORWARD)
    pcurve: Any = side.pcurve
    t = np.union1d(piece_samples(*edge.range, pcurve), spread(edge.range, LEAST_SAMPLES))
    turns = (pcurve.value(t)[:, 0] - start) / period
    clear = np.abs(turns - turns.round()) > ON_THE_SEAM
    t, sheets = t[clear], np.floor(turns[clear])
    cuts, own = [], sheets[:1].tolist()
    for n in np.flatnonzero(np.diff(sheets)).tolist():
        (low, high), level = t[n : n + 2], start + period * sheets[n : n + 2].max()
        for _ in range(BISECTIONS):
            middle = (low + high) / 2
            passed = (pcurve.value(middle)[0] > level) == (sheets[n + 1] > sheets[n])
            low, high = (low, middle) if passed else (middle, high)
        cuts.append((float(low), Vertex(edge.curve.value(low), edge.tolerance)))
        own.append(sheets[n + 1])
    if not own:  # It runs along the seam, and has the face on its left.
        own = [turns[0].round() - (side.ends[1, 1] > side.ends[0, 1])]
    edges = split_edge(edge, cuts) if cuts else [edge]
    if cuts:
        fix.replace(edge, *edges)
    way = -1 if side.use.orientation is REVERSED else 1
    spans = pairwise([edge.range[0], *(cut for cut, _ in cuts), edge.range[1]])
    for piece, sheet, span in list(zip(edges, own, spans, strict=True))[::way]:
        moved = pcurve.transformed(Transform.translation((-sheet * period, 0.0)))
        yield Side(piece.oriented(side.use.orientation), moved, moved.value(span[::way]))
