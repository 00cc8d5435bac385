"""Which closed shells lie in which, and which way their faces point."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..topology.shape import Shape
from .solid_states import Boundaries

UNKNOWN = -1
"""In place of the parent of a shell whose place or side could not be told."""

SAMPLES = 64
"""Points of each shell that are held against the others. Some may be where two shells touch."""


class Nesting(NamedTuple):
    """`parents` and `outward` have one entry a shell."""

    parents: list[int | None]
    """The position of the innermost shell around it; None if there is none, or `UNKNOWN`."""
    outward: list[bool]
    """Whether its faces point away from what it encloses, as those of a void do not."""
    crossing: list[tuple[int, int]]
    """The pairs of shells of which one has points on both sides of the other, lower first."""


def shell_nesting(shells: Sequence[Shape]) -> Nesting:
    """Shells may touch. Of two that cut each other, most of the points tried decide.

    >>> from kernel import make_box, make_sphere
    >>> shell_nesting([make_box(1, 1, 1).shells[0].reversed(), make_sphere(5).shells[0]])
    Nesting(parents=[1, None], outward=[False, True], crossing=[])
    """
    boundaries = Boundaries(shells)
    owners, points = boundaries.surface_points(SAMPLES, corners=True)
    found = boundaries.windings(points, ignored=owners)
    tried = np.bincount(owners, found.settled, len(shells)).tolist()
    around: list[list[int]] = [[] for _ in shells]
    pairs = zip(owners[found.point].tolist(), found.body.tolist(), strict=True)
    crossing = set()
    for (inner, outer), count in Counter(pairs).items():
        if count < tried[inner]:
            crossing.add((min(inner, outer), max(inner, outer)))
        if 2 * count > tried[inner]:
            around[inner].append(outer)
    parents: list[int | None] = []
    for number, outers in enumerate(around):
        parent = max(outers, key=lambda outer: len(around[outer]), default=None)
        circular = parent is not None and len(around[parent]) >= len(outers)
        known = tried[number] and boundaries.outward[number] and not circular
        parents.append(parent if known else UNKNOWN)
    return Nesting(parents, (boundaries.outward > 0).tolist(), sorted(crossing))
