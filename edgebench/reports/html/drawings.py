"""The numbers behind a report's pictures, taken while the geometry is still at hand."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

import kernel
from kernel import EdgeReport, Report
from kernel.arrays import Floats

from ..causes import edge_harm
from ..marks import Mark, marks

PLOTTED_EDGES = 6
"""Two rows of plots: enough to see a pattern among the worst edges, with the table still near."""

_COMPARED_EDGES = 40
"""Each costs a profile."""
_ALIKE = 0.005
"""Lines that are nearer on average than this share of the plot's height look the same."""


class Profile(NamedTuple):
    """The distance between an edge and one side of a face, along the edge."""

    face: str
    parameters: Floats
    distances: Floats


class Drawings(NamedTuple):
    polylines: list[Floats]
    """An (n, 3) array for each edge; empty where there is nothing to draw."""
    profiles: dict[str, list[Profile]]
    """By edge name, for the worst edges, worst first."""
    marks: list[Mark]


def draw(report: Report) -> Drawings:
    # A sound edge within rounding of its faces would plot as noise.
    straying = [
        edge
        for edge in report.edges
        if edge.deviation and edge.deviation.distance > kernel.CONFUSION / 100
    ]
    if report.errors:  # Numbers on sound edges would draw the eye from the faults.
        straying = [edge for edge in straying if edge.severity is kernel.Severity.ERROR]
    polylines = kernel.polylines([edge.edge for edge in report.edges])
    return Drawings(
        polylines, _unlike(sorted(straying, key=edge_harm, reverse=True)), marks(report)
    )


def _unlike(edges: list[EdgeReport]) -> dict[str, list[Profile]]:
    """Mirrored, scaled and patterned edges have the same plot, so the first stands for all."""
    # Equal numbers tell copies apart cheaply, so that a large pattern does not use up the tries.
    firsts = {f"{edge.ratio:.3g} {edge.tolerance:.3g}": edge for edge in reversed(edges)}
    plotted: dict[str, list[Profile]] = {}
    outlines: list[Floats] = []
    for edge in sorted(firsts.values(), key=edge_harm, reverse=True)[:_COMPARED_EDGES]:
        if len(plotted) < PLOTTED_EDGES and (profiles := _profiles(edge)):
            outline = _outline(profiles[0], edge.tolerance)
            if not any(np.abs(outline - other).mean() < _ALIKE for other in outlines):
                plotted[edge.name] = profiles
                outlines += outline, outline[::-1]
    return plotted


def _outline(profile: Profile, tolerance: float) -> Floats:
    """The heights of its line, as shares of the plot's height."""
    places = np.linspace(profile.parameters[0], profile.parameters[-1], 100)
    heights: Floats = np.interp(places, profile.parameters, profile.distances)
    return heights / max(float(profile.distances.max()), tolerance, kernel.CONFUSION)


def _profiles(edge: EdgeReport) -> list[Profile]:
    """The face that strays most comes first."""
    uses = sorted(edge.uses, key=lambda use: use.distance or 0.0, reverse=True)
    profiles = (Profile(use.face_name, *kernel.deviation_profile(use)) for use in uses)
    return [profile for profile in profiles if len(profile.parameters)]
