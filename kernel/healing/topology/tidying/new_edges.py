"""Builds the edges that tidying puts in the place of others."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ....algorithms.closure import closures, whole_steps
from ....algorithms.pcurves.projection import project_curve
from ....arrays import Floats
from ....geometry.curves.curve import Curve
from ....geometry.surfaces.elementary import Plane
from ....geometry.surfaces.surface import Range, Surface
from ....geometry.transform import Transform
from ....precision import PARAMETRIC_CONFUSION
from ....topology.kinds import REVERSED
from ....topology.location import IDENTITY
from ....topology.representations import CurveRepresentation, PcurveRepresentation
from ....topology.shapes import Edge

SHARES = np.linspace(0.0, 1.0, 9)
"""Where in a range two curves are compared."""

ROUNDING = 1e-9
"""A distance below this many mm is no movement of the part."""

MOST_APART = 1e-5
"""Geometry further apart than this many mm is not the same, however loose its tolerance."""


def spread(span: Range | Floats, shares: Floats = SHARES) -> Floats:
    """The parameters at some shares of a range."""
    return span[0] + shares * (span[1] - span[0])


def farthest(points: Floats, others: Floats) -> float:
    """The largest distance between points that correspond."""
    return float(np.linalg.norm(points - others, axis=-1).max())


def movement(distance: float) -> float:
    """A distance as it is reported: 0 if it is only rounding."""
    return distance if distance > ROUNDING else 0.0


def tail(use: Edge) -> Any:
    """The vertex that an oriented edge leaves."""
    return use.end if use.orientation is REVERSED else use.start


def is_flat(surface: Surface) -> bool:
    """Whether edges need no stored pcurve on it."""
    return isinstance(surface.untrimmed, Plane)


def reaches(curve: Curve, span: Range) -> bool:
    """Whether a curve is defined over a rising range, and goes round at most once."""
    if curve.period:
        return span[1] - span[0] <= curve.period + PARAMETRIC_CONFUSION
    low, high = curve.domain
    return low - PARAMETRIC_CONFUSION <= span[0] and span[1] <= high + PARAMETRIC_CONFUSION


def stored_pcurves(edge: Edge) -> dict[Surface, PcurveRepresentation]:
    """The pcurves of an edge of a flattened shape, by surface."""
    return {r.surface: r for r in edge.representations if isinstance(r, PcurveRepresentation)}


def sides_of(stored: PcurveRepresentation) -> list[Curve]:
    """The pcurve, or the two of a seam, untrimmed."""
    return [side.untrimmed for side in (stored.pcurve, stored.reversed_pcurve) if side]


def projected_sides(
    curve: Curve, span: Range, surface: Surface, t: float, places: Iterable[Floats]
) -> list[Curve]:
    """The curve's pcurve, once for each (u, v) in `places`, moved by periods to be there at `t`."""
    pcurve, steps = project_curve(curve, *span, surface), closures(surface)
    shifts = [whole_steps(place - pcurve.value(t), steps) for place in places]
    return [pcurve.transformed(Transform.translation(s)) if s.any() else pcurve for s in shifts]


def new_edge(
    ends: Iterable[Any],
    curve: Curve | None,
    span: Range,
    pcurves: Mapping[Surface, Sequence[Curve]],
    tolerance: float,
) -> Edge:
    """An edge between two vertices. With no curve it is degenerated."""
    edge, (first, last) = Edge(*ends), map(float, span)
    stored = [
        PcurveRepresentation(
            sides[0], surface, IDENTITY, first, last, sides[1] if sides[1:] else None
        )
        for surface, sides in pcurves.items()
    ]
    own = [CurveRepresentation(curve, IDENTITY, first, last)] if curve else []
    edge.record.representations = (*own, *stored)
    edge.record.tolerance, edge.record.degenerated = tolerance, curve is None
    return edge
