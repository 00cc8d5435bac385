"""Where points, and the parts of an edge, lie in respect of a face."""

from __future__ import annotations

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..algorithms.distance.extrema import extrema
from ..algorithms.distance.point_projection import project_point, project_points
from ..algorithms.pcurves.exact import finite_stretch
from ..arrays import Floats
from ..enums import NamedNumber
from ..geometry import Curve, CurveOnSurface
from ..geometry.curves.derived import require_curve
from ..geometry.vectors import as_vector
from ..precision import CONFUSION
from ..topology.kinds import INTERNAL, ShapeType
from ..topology.shape import ShapeMap, require_shape
from ..topology.shapes import Edge, Face, Vertex, as_tolerance
from ..topology.uv.classifier import Regions
from ..topology.uv.outlines import Outlines
from .bounds.bounding import bounding_box
from .bounds.boxes import BoundingBox
from .bounds.point_clouds import as_cloud

SAMPLES = np.array([0.19, 0.5, 0.83])
"""Shares of a part of an edge at which its state is read. It is on the boundary if all are."""


class State(NamedNumber):
    """The values are OCCT's."""

    IN = 0
    OUT = 1
    ON = 2
    """On the boundary, within tolerance."""
    UNKNOWN = 3
    """The face has no surface, or its wires are open."""


class EdgePart(NamedTuple):
    first: float
    last: float
    state: State


def point_state(point: ArrayLike | Vertex, face: Face, tolerance: float = CONFUSION) -> State:
    """The state of a 3D point or a vertex. One that is off the face's surface is out.

    The tolerance of the vertex, and of the face, edge or vertex that it meets, counts if larger.

    >>> from kernel import make_box
    >>> bottom = make_box(2, 2, 2).faces[4]
    >>> [point_state(point, bottom).name for point in [(1, 1, 0), (2, 1, 0), (1, 1, 1)]]
    ['IN', 'ON', 'OUT']
    """
    if isinstance(point, Vertex):
        return point_state(point.point, face, max(as_tolerance(tolerance), point.tolerance))
    return point_states([as_vector(point, "the point", 3)], face, tolerance)[0]


def point_states(points: ArrayLike, face: Face, tolerance: float = CONFUSION) -> list[State]:
    """`point_state` for each of points of shape (n, 3)."""
    return _Classifier(face, as_tolerance(tolerance)).states(as_cloud(points))


def edge_states(edge: Edge | Curve, face: Face, tolerance: float = CONFUSION) -> list[EdgePart]:
    """The parts of an edge or 3D curve that lies in the face's surface, by rising parameter.

    Neighbouring parts differ in state; a mere touch of the boundary divides none.
    """
    tolerance = as_tolerance(tolerance)
    if isinstance(edge, Edge):
        return edge_states(edge.as_curve(), face, max(tolerance, edge.tolerance))
    curve, classifier = require_curve(edge, 3), _Classifier(face, tolerance)
    first, last = curve.domain
    inner = [t for t in classifier.meetings(curve) if first < t < last]
    cuts = np.unique([first, *inner, last])
    spans = [finite_stretch(*span) for span in pairwise(cuts.tolist())]
    samples = curve.value([low + SAMPLES * (high - low) for low, high in spans])
    read = classifier.states(samples.reshape(-1, 3))
    # A part no longer than the tolerances is one place, where the edge crosses the boundary.
    lengths = np.linalg.norm(samples[:, -1] - samples[:, 0], axis=1)
    real = np.flatnonzero(lengths > classifier.widest).tolist() or [int(lengths.argmax())]
    parts: list[EdgePart] = []
    for number in real:
        own = read[number * len(SAMPLES) : (number + 1) * len(SAMPLES)]
        state = next((state for state in own if state is not State.ON), State.ON)
        if parts and parts[-1].state is state:
            continue
        start = float(cuts[number]) if parts else first
        parts[-1:] = [
            *(part._replace(last=start) for part in parts[-1:]),
            EdgePart(start, last, state),
        ]
    return parts


class _Border(NamedTuple):
    curve: Curve
    tolerance: float
    box: BoundingBox
    """What lies outside is not on the border."""


class _Classifier:
    def __init__(self, face: Face, tolerance: float) -> None:
        self._face, self._surface = face, require_shape(face, Face).surface
        self._tolerance = tolerance
        self._regions = None
        if self._surface is not None:
            outlines = Outlines([face.record])
            if not outlines.open[0] and not outlines.lacks_pcurve[0]:
                self._regions = Regions(outlines)
        uses = ShapeMap(use for use in face.explore(ShapeType.EDGE) if use.orientation < INTERNAL)
        self._borders = [
            _Border(edge.as_curve(), reach, bounding_box(edge, tight=False).enlarged(reach))
            for edge in uses
            if not edge.degenerated and edge.range[0] != edge.range[1]
            for reach in [max(tolerance, edge.tolerance)]
        ]
        self._corners = [
            (vertex.point, max(tolerance, vertex.tolerance))
            for vertex in ShapeMap(vertex for edge in uses for vertex in edge.vertices)
        ]
        if self._surface is not None and not uses:
            everywhere = BoundingBox([-np.inf] * 3, [np.inf] * 3)
            self._borders = [
                _Border(
                    CurveOnSurface(side, self._surface), max(tolerance, face.tolerance), everywhere
                )
                for side in face.boundary_curves()
            ]
            self._corners = [
                (side.value(side.domain[0]), reach) for side, reach, _ in self._borders
            ]
        reaches = [border.tolerance for border in self._borders]
        self.widest = max([tolerance, *reaches, *(reach for _, reach in self._corners)])

    def states(self, points: Floats) -> list[State]:
        states = np.full(len(points), State.OUT)
        if self._surface is None:
            states[:] = State.UNKNOWN
        else:
            feet = project_points(
                points, self._face.as_surface() if self._regions else self._surface
            )
            near = feet.distances <= max(self._tolerance, self._face.tolerance)
            if self._regions is None:
                states[near] = State.UNKNOWN
            else:
                uv = feet.uv[near].T
                inside = self._regions.contains(np.zeros(near.sum(), dtype=np.intp), uv)
                states[near] = np.where(inside, State.IN, State.OUT)
        for corner, reach in self._corners:
            states[np.linalg.norm(points - corner, axis=1) <= reach] = State.ON
        for curve, reach, box in self._borders:
            some = np.flatnonzero((states != State.ON) & np.logical_not(box.is_out(points)))
            if len(some):
                states[some[project_points(points[some], curve).distances <= reach]] = State.ON
        return [State(state) for state in states.tolist()]

    def meetings(self, curve: Curve) -> list[float]:
        """The parameters at which a curve meets the boundary, or begins or ends to run along it."""
        found: list[Any] = []
        for border in self._borders:
            found += [
                pair.parameters[0]
                for pair in extrema(curve, border.curve)
                if pair.distance <= border.tolerance and pair.isolated
            ]
        for corner, reach in self._corners:
            found += [
                foot.parameter for foot in project_point(corner, curve) if foot.distance <= reach
            ]
        return found
