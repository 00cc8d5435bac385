"""One FreeCAD worker for all the tests of a process."""

import os
from functools import cache

import pytest

from edgebench.files.freecad import find_freecad
from edgebench.files.freecad.worker import Worker

needs_freecad = pytest.mark.skipif(
    not find_freecad() and not os.environ.get("CI"), reason="FreeCAD is not installed"
)


@cache
def warm_worker():
    return Worker()


def edges_at(shape, *middles):
    """The names of the straight edges with these middle points."""
    found = {
        tuple(((edge.vertices[0].point + edge.vertices[-1].point) / 2).round(6)): f"Edge{n + 1}"
        for n, edge in enumerate(shape.edges)
    }
    return [found[middle] for middle in middles]
