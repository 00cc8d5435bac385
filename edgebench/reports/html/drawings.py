"""The numbers behind a report's pictures, taken while the geometry is still at hand."""

from __future__ import annotations

from typing import NamedTuple

import kernel
from kernel import EdgeReport, Report
from kernel.arrays import Floats

from ..causes import edge_harm
from ..marks import Mark, marks

PLOTTED_EDGES = 6
"""Two rows of plots: enough to see a pattern among the worst edges, with the table still near."""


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
    # Mirrored and patterned edges have the same plot, so one stands for all.
    unlike: dict[str, EdgeReport] = {}
    for edge in sorted(straying, key=edge_harm, reverse=True):
        unlike.setdefault(f"{edge.ratio:.2g} {edge.tolerance:.2g}", edge)
    worst = list(unlike.values())[:PLOTTED_EDGES]
    return Drawings(
        kernel.polylines([edge.edge for edge in report.edges]),
        {edge.name: profiles for edge in worst if (profiles := _profiles(edge))},
        marks(report),
    )


def _profiles(edge: EdgeReport) -> list[Profile]:
    """The face that strays most comes first."""
    uses = sorted(edge.uses, key=lambda use: use.distance or 0.0, reverse=True)
    profiles = (Profile(use.face_name, *kernel.deviation_profile(use)) for use in uses)
    return [profile for profile in profiles if len(profile.parameters)]
