"""A seeded choice of edges and faces from real models, with each kind of geometry in turn."""

from functools import cache
from itertools import chain, zip_longest

import numpy as np

import kernel as k
from tests.support.models import occt_model

MODELS = [
    "hammer.brep",
    "bottle.brep",
    "CrankArm.brep",
    "Pump_Nut.brep",
    "shell1.brep",
    "Ball.brep",
]


@cache
def _read(name):
    return k.read(occt_model(name))


def by_turns(shapes, geometry, count, seed):
    groups = {}
    for place in np.random.default_rng(seed).permutation(len(shapes)):
        if found := geometry(shapes[place]):
            groups.setdefault(found.untrimmed.kind, []).append(shapes[place])
    turns = chain.from_iterable(zip_longest(*(groups[kind] for kind in sorted(groups))))
    return [shape for shape in turns if shape is not None][:count]


def some_edges(name, count, seed=0):
    return by_turns(_read(name).edges, lambda edge: edge.curve, count, seed)


def some_faces(name, count, seed=0):
    return by_turns(_read(name).faces, lambda face: face.surface, count, seed)


def washer(outer, inner, frame=None):
    """A flat face with a round hole."""
    frame = frame or k.Frame()
    rim, hole = (k.make_wire([k.make_edge(k.Circle(frame, radius))]) for radius in (outer, inner))
    return k.make_face([rim, hole])
