"""What is measured of an edge, or a pair of edges, only when a person looks at them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

import kernel
from kernel.arrays import Floats

MOST_USES = 8
"""A non-manifold edge can have any number of faces. The worst so many are plotted."""


class Profile(NamedTuple):
    """The deviation along an edge from one side of one face."""

    face: str
    parameters: Floats
    distances: Floats
    points: Floats | None
    """Of the 3D curve. None without SameParameter, where the curves' points do not pair up."""
    strays: Floats | None
    """From each of `points` to the pcurve's point on the face."""


class EdgeDetails(NamedTuple):
    """What cannot be measured is None."""

    profiles: list[Profile]
    curvature: tuple[float, float] | None
    """The least and the greatest."""
    regularity: kernel.Regularity | None


class PairDetails(NamedTuple):
    nearest: kernel.Extremum | None
    join: kernel.Join | None
    """At the nearest pair of ends."""


def _attempt(measure: Callable[..., Any], *arguments: Any) -> Any:
    """Broken edges are the ones looked at most, and their findings say what is wrong."""
    try:
        with np.errstate(all="ignore"):
            return measure(*arguments)
    except kernel.KernelError:
        return None


def worst_uses(edge: kernel.EdgeReport) -> list[kernel.EdgeUse]:
    """The uses that stray most, in the order of their faces."""
    uses = edge.uses
    worst = sorted(range(len(uses)), key=lambda number: -(uses[number].distance or 0.0))
    return [uses[number] for number in sorted(worst[:MOST_USES])]


def measure_edge(edge: kernel.EdgeReport) -> EdgeDetails:
    uses = worst_uses(edge)
    profiles = [profile for use in uses if (profile := _attempt(_profile, use))]
    curvature = regularity = None
    if edge.length:
        curvature = _attempt(kernel.curvature_range, edge.edge)
    if len(uses) == 2 and not edge.degenerated:
        regularity = _attempt(kernel.regularity, edge.edge, uses[0].face, uses[1].face)
    return EdgeDetails(profiles, curvature, regularity)


def _profile(use: kernel.EdgeUse) -> Profile | None:
    t, distances = kernel.deviation_profile(use)
    if not len(t):
        return None
    curve, pcurve, surface = use.edge.curve, use.edge.pcurve(use.face), use.face.surface
    if not (use.edge.same_parameter and curve and pcurve and surface):
        return Profile(use.face_name, t, distances, None, None)
    points = curve.value(t)
    return Profile(use.face_name, t, distances, points, surface.value(*pcurve.value(t).T) - points)


def measure_pair(one: kernel.EdgeReport, other: kernel.EdgeReport) -> PairDetails:
    edges = one.edge, other.edge
    return PairDetails(_attempt(kernel.nearest_points, *edges), _attempt(kernel.continuity, *edges))
