"""Wires with an edge too many, or one that runs against its neighbours (`ShapeFix_Wire`)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

from ....make.wires import head, tail
from ....topology.shapes import Edge
from ...outcome import Step
from ..chaining import chains
from ..fixes import Fix, Work, fixer_for
from .border import faulty_borders

_ONLY_BY_FORCE = "Only dropping a face, or tearing it from another, would mend it."


@fixer_for("redundant-edge", "empty-wire")
def drop_repeats(work: Work) -> Iterator[Fix]:
    """An edge counts once each way. A seam that runs twice the same way has one side turned."""
    for border, finding in faulty_borders(work, ["redundant-edge", "empty-wire"]):
        loops = []
        for edges in border.edges():
            uses, loop = Counter(edges), []
            for edge, count in uses.items():
                loop.append(edge)
                if count > 1 and edge.reversed() not in uses and border.has_two_pcurves(edge):
                    loop.append(edge.reversed())
            loops += [loop] if loop else []
        if loops:
            fix = Fix(Step.ORDERED_WIRE, border.face, finding=finding)
            border.rewire(fix, loops)
            yield fix


@fixer_for("dead-end-edge")
def drop_dead_ends(work: Work) -> Iterator[Fix]:
    """From its tip inwards, as far as no other face has the edges."""
    for border, finding in faulty_borders(work, ["dead-end-edge"]):
        loops, dropped = border.edges(), False
        for loop in loops:
            starts = {edge: start.key for edge in loop if (start := tail(edge))}
            leaving = Counter(starts.values())
            back = [edge for edge in starts if edge.reversed() in starts]
            back = [e for e in back if len(work.faces_of(e)) == 1 and not border.has_two_pcurves(e)]
            while tip := next((edge for edge in back if leaving[starts[edge]] == 1), None):
                for edge in tip, tip.reversed():
                    loop.remove(edge)
                    back.remove(edge)
                    leaving[starts[edge]] -= 1
                dropped = True
        if not (dropped and any(loops)):
            work.decline(finding, _ONLY_BY_FORCE)
            continue
        fix = Fix(Step.REMOVED_EDGE, border.face, finding=finding)
        border.rewire(fix, [edges for edges in loops if edges])
        yield fix


@fixer_for("wire-encloses-nothing")
def drop_empty_holes(work: Work) -> Iterator[Fix]:
    """A hole round nothing goes, if it is a slit whose edges no other face has."""
    empty = {work.part(finding.wire).key for finding in work.findings("wire-encloses-nothing")}
    for border, finding in faulty_borders(work, ["wire-encloses-nothing"]):
        loops = [
            edges
            for wire, edges in zip(border.wires, border.edges(), strict=True)
            if work.coedges.wires[wire].key not in empty
            or any(len(work.faces_of(edge)) > 1 for edge in edges)
        ]
        if not loops or len(loops) == len(border.wires):
            work.decline(finding, _ONLY_BY_FORCE)
            continue
        fix = Fix(Step.REMOVED_EDGE, border.face, finding=finding)
        border.rewire(fix, [edges for edges in loops if edges])
        yield fix


@fixer_for("edge-reversed-in-wire")
def turn_edges(work: Work) -> Iterator[Fix]:
    """Between two forks of a wire, the fewer edges are turned to run with the others."""
    for border, finding in faulty_borders(work, ["edge-reversed-in-wire"]):
        fix = Fix(Step.ORDERED_WIRE, border.face, finding=finding)
        border.rewire(fix, [_one_way(edges) for edges in border.edges() if edges])
        yield fix


def _one_way(edges: list[Edge]) -> list[Edge]:
    given = set(edges)
    if not all(tail(edge) and head(edge) for edge in edges) or not any(_surplus(edges).values()):
        return edges
    runs = []
    for chain in chains(dict(enumerate(map(_ends, edges)))):
        run = [edges[n].reversed() if against else edges[n] for n, against in chain]
        runs.append(run if 2 * sum(edge in given for edge in run) >= len(run) else _back(run))
    surplus = _surplus([edge for run in runs for edge in run])
    for number, run in enumerate(runs):
        start, end = _ends(run[0])[0], _ends(run[-1])[1]
        if surplus[start] > 0 > surplus[end] and not (
            run[0] in given and run[0].reversed() in given
        ):
            runs[number] = _back(run)
            surplus.update({start: -2, end: 2})
    return [edge for run in runs for edge in run]


def _ends(edge: Edge) -> tuple[Any, Any]:
    return tail(edge).key, head(edge).key  # type: ignore[union-attr]


def _back(run: list[Edge]) -> list[Edge]:
    return [edge.reversed() for edge in run[::-1]]


def _surplus(edges: list[Edge]) -> Counter[Any]:
    """For each vertex, how many more edges leave it than reach it."""
    surplus = Counter(_ends(edge)[0] for edge in edges)
    surplus.subtract(_ends(edge)[1] for edge in edges)
    return surplus
