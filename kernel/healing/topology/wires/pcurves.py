"""Pcurves that are missing, end short of their neighbour, or run back along themselves."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ....errors import KernelError
from ....topology.kinds import FORWARD
from ....topology.uv.closure import UvClosure
from ...edges.tolerances import MARGIN
from ...outcome import Step
from ..fixes import Fix, Work, fixer_for
from .border import Border, faulty_borders

STRAIGHT = 1e-8
"""A pcurve is straight if it leaves its chord by less than this share of the chord's length."""

ALONG_A_PCURVE = np.linspace(0, 1, 1025)


@fixer_for("no-pcurve")
def build_pcurves(work: Work) -> Iterator[Fix]:
    """The repair of edges withdraws a pcurve that shows its wire to be open. Here it may stay."""
    lacking = defaultdict(list)
    for finding in work.findings("no-pcurve"):
        if (edge := work.part(finding.edge)).curve:
            lacking[finding.face].append((finding, edge.oriented(FORWARD)))
    for name, found in lacking.items():
        face = work.part(name)
        fix = Fix(Step.BUILT_PCURVE, face, finding=found[0][0])
        for _, edge in found:
            fix.set_pcurve(edge, face.record.surface, None)
        yield fix


@fixer_for("wire-gap-in-uv")
def meet_pcurves(work: Work) -> Iterator[Fix]:
    """Where a pcurve ends short of the next: project both anew, or else widen their vertex."""
    closure, coedges = UvClosure(work.borders.loops), work.coedges
    needs = defaultdict(list)
    for row in closure.doubtful().tolist():
        vertex = coedges.vertices[coedges.ends[1, row]]
        if (needed := closure.needed(row)) >= vertex.tolerance:
            needs[coedges.face[row]].append((row, vertex, needed))
    for border, finding in faulty_borders(work, ["wire-gap-in-uv"]):
        anew = Fix(Step.EXTENDED_PCURVE, border.face, finding=finding)
        wider = Fix(Step.COVERED_GAP, border.face, finding=finding)
        rows = set()
        for row, vertex, needed in needs[border.number]:
            rows |= {row, int(work.borders.loops.following[row])}
            wider.raise_tolerance(vertex, 2 * MARGIN * needed)
        for edge in dict.fromkeys(coedges.edges[row].oriented(FORWARD) for row in sorted(rows)):
            if edge.curve:
                anew.set_pcurve(edge, border.surface, None)
        yield from (anew, wider) if rows else ()


@fixer_for("deviation-exceeds-tolerance")
def cover_deviations(work: Work) -> Iterator[Fix]:
    """Where the repair of edges had to withdraw its new curves, a tolerance alone may do."""
    for finding in work.findings("deviation-exceeds-tolerance"):
        edge = work.part(finding.edge)
        fix = Fix(Step.RAISED_TOLERANCE, edge, finding=finding)
        fix.raise_tolerance(edge, MARGIN * (finding.value or 0.0))
        yield fix


@fixer_for("loop-in-edge", "wire-crossing")
def straighten_edges(work: Work) -> Iterator[Fix]:
    """An edge that goes to and fro on a straight line in u and v is made to go along it once."""
    rows = {each.rows[0] for each in work.borders.crossings if each.rows[0] == each.rows[1]}
    by_face = defaultdict(list)
    for row in sorted(rows):
        by_face[work.coedges.face[row]].append(row)
    for border, finding in faulty_borders(work, ["wire-crossing", "loop-in-edge"]):
        fix = Fix(Step.STRAIGHTENED_EDGE, border.face, finding=finding)
        for row in by_face[border.number]:
            with suppress(KernelError):
                _straighten(border, row, fix)
        if fix.replacements:
            yield fix


def _straighten(border: Border, row: int, fix: Fix) -> None:
    work = border.work
    edge = work.coedges.edges[row].oriented(FORWARD)
    first, last = sorted(work.borders.pcurves.span[:, row])
    uv = work.borders.pcurves.curves[row].value(first + ALONG_A_PCURVE * (last - first))
    points = uv[:, 0] + 1j * uv[:, 1]
    along = (points - points[0]) / (points[-1] - points[0])
    within = np.abs(along - along.real.clip(0, 1)).max() <= STRAIGHT
    if within and edge.start and edge.end and work.coedges.twin[row] < 0 and not edge.degenerated:
        new = border.straight(edge.start, edge.end, uv[0], uv[-1], pole=False).edge
        new.record.tolerance = edge.tolerance
        fix.replace(edge, new)
