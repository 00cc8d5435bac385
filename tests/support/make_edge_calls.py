"""Seeded calls of `make_edge` in every form, and the same calls of OCCT's BRepLib_MakeEdge."""

import math
from typing import NamedTuple

import numpy as np
from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepLib import BRepLib_MakeEdge
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS_Vertex

import kernel as k
from tests.support.geometry_samples import (
    CURVE_KINDS,
    SURFACE_KINDS,
    finite,
    random_curve,
    random_surface,
)
from tests.support.occt_geometry import occt_curve, occt_point, occt_surface

FORMS = {
    "alone": 0.03,
    "parameters": 0.22,
    "points": 0.08,
    "vertices": 0.09,
    "points and parameters": 0.25,
    "vertices and parameters": 0.33,
}
# OCCT evaluates degree 25 in a power basis here, and is then itself more than 1e-7 mm out.
KINDS = [*(kind for kind in CURVE_KINDS if kind != "degree 25"), "closed bezier", "one point"]
SURFACES = [kind for kind in SURFACE_KINDS if kind != "degree 25"]


class Carrier:
    """A 3D curve, or a 2D curve on a surface, in the kernel and in OCCT."""

    def __init__(self, rng, kind, surface_kind=None):
        self.kind, self.surface = kind, surface_kind and random_surface(rng, surface_kind)
        self.curve = _curve(rng, kind, 2 if surface_kind else 3)
        self.path, self.occt = self.curve, [occt_curve(self.curve)]
        if self.surface:
            self.curve = _within(self.curve, self.surface)
            self.path = k.CurveOnSurface(self.curve, self.surface)
            self.occt = [occt_curve(self.curve), occt_surface(self.surface)]


def _curve(rng, kind, dimension):
    if kind == "closed bezier":
        return k.BezierCurve(3 * rng.normal(size=(4, dimension))[[0, 1, 2, 3, 0]])
    if kind == "one point":
        return k.BezierCurve(rng.normal(size=dimension) + 1e-9 * rng.normal(size=(3, dimension)))
    return random_curve(rng, kind, dimension)


def _within(pcurve, surface):
    """The pcurve, moved and shrunk into the surface's domain."""
    points = pcurve.value(np.linspace(*finite(pcurve.domain), 50))
    ranges = np.array([finite(domain) for domain in surface.domain])
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    factor = min(1.0, 0.7 * np.ptp(ranges, axis=1).min() / np.ptp(points, axis=0).max())
    move = k.Transform.translation(ranges.mean(axis=1) - middle)
    return pcurve.transformed(move @ k.Transform.scaling(middle, factor))


def carriers(rng, on_surface):
    """Every curve kind several times; on surfaces, so that every surface kind comes up too."""
    kinds = KINDS * 4
    surfaces = [SURFACES[i % len(SURFACES)] for i in range(len(kinds))]
    return [
        Carrier(rng, c, s if on_surface else None) for c, s in zip(kinds, surfaces, strict=True)
    ]


class Call(NamedTuple):
    carrier: Carrier | None
    form: str
    parameters: tuple
    ends: tuple
    """Each is None, or (point, tolerance). One object at both ends is one vertex."""


def random_call(rng, carrier):
    form = str(rng.choice(list(FORMS), p=list(FORMS.values())))
    parameters = _parameters(rng, carrier, projected="parameters" not in form)
    ends = [_end(rng, carrier, t, "vertices" in form) for t in parameters]
    if "vertices" in form:
        together = math.dist(ends[0][0], ends[1][0]) < 1e-2
        if rng.random() < (0.6 if together else 0.03):
            ends[1] = ends[0]
        ends = [None if rng.random() < 0.12 else end for end in ends]
    if form in ("alone", "parameters"):
        ends = []
    return Call(carrier, form, parameters if "parameters" in form else (), tuple(ends))


def random_straight_call(rng):
    here = 10 * rng.normal(size=3)
    there = here + rng.choice([0, 1e-12, 5e-8, 3e-7, 1, 100]) * _unit(rng)
    ends = [(tuple(point), rng.choice([1e-7, 1e-3])) for point in (here, there)]
    return Call(None, str(rng.choice(["points", "vertices"])), (), tuple(ends))


def _parameters(rng, carrier, projected):
    curve = carrier.curve
    low, high = curve.domain
    near, far = finite(curve.domain)
    period = curve.untrimmed.period

    def one(side):
        draw = rng.random()
        if draw < 0.2:
            return (near, far)[side] if projected else (low, high)[side]
        if draw < 0.35 and not projected and abs(low) < 1e99:
            step = rng.choice([1e-10, 1e-8, 0.01]) if not period else period * rng.integers(1, 4)
            return (low - step, high + step)[side] + (rng.uniform(0, 1) if period else 0)
        return rng.uniform(near, far)

    first, last = one(0), one(1)
    draw = rng.random()
    if draw < 0.1 and abs(first) < 1e99:
        last = first + (0 if projected else rng.choice([0, 0, 1e-12, period or 0]))
    elif draw < 0.2 and not projected:
        first, last = low, high
    return (float(last), float(first)) if rng.random() < 0.15 else (float(first), float(last))


def _end(rng, carrier, t, as_vertex):
    point = carrier.path.value(t if abs(t) < 1e99 else 0.5)
    gap = rng.choice([0, 3e-8, 1e-5, 0.05], p=[0.7, 0.1, 0.12, 0.08])
    return tuple(point + gap * _unit(rng)), rng.choice([1e-7, 1e-3]) if as_vertex else 1e-7


def _unit(rng):
    direction = rng.normal(size=3)
    return direction / np.linalg.norm(direction)


class Outcome(NamedTuple):
    error: str | None
    range: tuple = ()
    reversed: bool = False
    degenerated: bool = False
    closed: bool = False
    sources: tuple = ()
    """For each end: None if it has no vertex, which vertex given it is, or "new"."""
    points: tuple = ()


def _given(call, make_vertex):
    made = {id(end): end and make_vertex(*end) for end in call.ends}
    return [made[id(end)] for end in call.ends]


def _source(vertex, given, same):
    if vertex is None:
        return None
    return next((n for n, other in enumerate(given) if other and same(vertex, other)), "new")


def kernel_outcome(call):
    vertices = _given(call, k.Vertex) if "vertices" in call.form else []
    start, end = vertices or [point for point, _ in call.ends] or (None, None)
    curve, surface = (call.carrier.curve, call.carrier.surface) if call.carrier else (None, None)
    try:
        edge = k.make_edge(curve, surface, start, end, *call.parameters)
    except k.MakeEdgeError as error:
        return Outcome(error.code.value)
    ends = edge.start, edge.end
    return Outcome(
        None,
        edge.range,
        edge.orientation is k.Orientation.REVERSED,
        edge.degenerated,
        all(ends) and edge.start.is_same(edge.end),
        tuple(_source(vertex, vertices, k.Vertex.is_same) for vertex in ends),
        tuple(x for vertex in ends if vertex for x in vertex.point),
    )


def _occt_vertex(point, tolerance):
    vertex = TopoDS_Vertex()
    BRep_Builder().MakeVertex(vertex, occt_point(point), tolerance)
    return vertex


def occt_outcome(call):
    vertices = _given(call, _occt_vertex) if "vertices" in call.form else []
    given = [vertex or TopoDS_Vertex() for vertex in vertices]
    given = given or [occt_point(point) for point, _ in call.ends]
    maker = BRepLib_MakeEdge(*(call.carrier.occt if call.carrier else []), *given, *call.parameters)
    if not maker.IsDone():
        return Outcome(maker.Error().name.removeprefix("BRepLib_"))
    edge = maker.Edge()
    ends = [TopExp.FirstVertex_s(edge), TopExp.LastVertex_s(edge)]
    ends = [None if vertex.IsNull() else vertex for vertex in ends]
    return Outcome(
        None,
        BRep_Tool.Range_s(edge),
        edge.Orientation().name == "TopAbs_REVERSED",
        BRep_Tool.Degenerated_s(edge),
        all(ends) and ends[0].IsSame(ends[1]),
        tuple(_source(vertex, vertices, TopoDS_Vertex.IsSame) for vertex in ends),
        tuple(x for vertex in ends if vertex for x in BRep_Tool.Pnt_s(vertex).Coord()),
    )
