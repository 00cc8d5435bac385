"""The sharp edges at the ends of a blend, which it could go on along."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from kernel import polylines

from .judging import Input

ONWARD = math.radians(30)
"""An edge that turns off by less than this looks to a person like the same edge going on."""


def neighbours(
    given: Input, edges: tuple[str, ...], blended: Sequence[str]
) -> tuple[list[str], list[str]]:
    """Those that go on nearly straight from the chains of `edges`, and the others.

    Each list has the straightest first, and none of `blended`.
    """
    arriving: dict[str, list[np.ndarray]] = {}
    for name in given.chain(edges):
        for vertex, direction in _leaving(given, name):
            arriving.setdefault(vertex, []).append(-direction)
    turns: dict[str, float] = {}
    for edge in given.report:
        touches = any(vertex.name in arriving for vertex in edge.vertices)
        if touches and edge.name not in blended and given.is_sharp(edge.name):
            cosines = [
                float(direction @ before)
                for vertex, direction in _leaving(given, edge.name)
                for before in arriving.get(vertex, ())
            ]
            turns[edge.name] = math.acos(np.clip(max(cosines, default=-1), -1, 1))
    ordered = sorted(turns, key=turns.__getitem__)
    return [e for e in ordered if turns[e] < ONWARD], [e for e in ordered if turns[e] >= ONWARD]


def _leaving(given: Input, name: str) -> list[tuple[str, np.ndarray]]:
    """Each end's vertex, and the direction in which the edge leaves it."""
    edge = given.report[name]
    (line,) = polylines([edge.edge])
    found = []
    for end in edge.vertices if len(line) > 1 else ():
        gaps = np.linalg.norm(line[[0, -1]] - end.vertex.point, axis=1)
        chord = line[1] - line[0] if gaps[0] <= gaps[1] else line[-2] - line[-1]
        found.append((end.name, chord / (np.linalg.norm(chord) or 1.0)))
    return found
