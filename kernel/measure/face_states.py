"""Where points lie in respect of a face or a wire (`BRepClass_FaceClassifier`, in 3D)."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..algorithms.distance.closed_forms import has_closed_form
from ..algorithms.distance.nearest import nearest_parameters
from ..algorithms.pcurves.exact import piece_samples
from ..algorithms.point_sets import classify_points
from ..arrays import Floats, Indices, lengths
from ..enums import NamedNumber
from ..errors import TopologyError
from ..geometry import CurveOnSurface, Surface
from ..precision import CONFUSION, is_infinite
from ..topology import builder
from ..topology.kinds import INTERNAL, ShapeType
from ..topology.location import IDENTITY
from ..topology.shape import ShapeMap, require_shape
from ..topology.shapes import Edge, Face, Wire, as_tolerance
from ..topology.uv.classifier import regions_of
from .borders import Borders
from .bounds.point_clouds import as_cloud
from .patches import Patches


class State(NamedNumber):
    """Where a point lies in respect of a region (`TopAbs_State`). The values are OCCT's."""

    IN = 0
    OUT = 1
    ON = 2
    """On the boundary, within tolerance."""
    UNKNOWN = 3
    """There is no inside: the shape is open, or a mesh, or a wire that is not flat."""


STATES = tuple(State)


class FaceClassifier:
    """Prepared for a face as it is now, or for the flat region that a closed wire encloses.

    >>> from kernel import make_box
    >>> bottom = FaceClassifier(make_box(2, 2, 2).faces[4])
    >>> [state.name for state in bottom.states([(1, 1, 0), (2, 1, 0), (1, 1, 1)])]
    ['IN', 'ON', 'OUT']
    """

    def __init__(self, shape: Face | Wire) -> None:
        if not isinstance(require_shape(shape), Face | Wire):
            raise TopologyError(f"expected a kernel Face or Wire, not {type(shape).__name__}")
        face = _flat_face(shape) if isinstance(shape, Wire) else shape
        self.face, self._whole, self._regions = face, face.surface if face else None, None
        self._tolerance = face.tolerance if face else CONFUSION
        uses = (use for use in shape.explore(ShapeType.EDGE) if use.orientation < INTERNAL)
        edges = list(ShapeMap(uses))
        with np.errstate(all="ignore"):
            if face and self._whole:
                regions = regions_of(face.record)
                if not regions.outlines.open[0] and not regions.outlines.lacks_pcurve[0]:
                    self._regions = regions
                edges = edges or _sides(face, self._whole)
            self.borders = Borders([(0, edge) for edge in edges])

    def states(self, points: ArrayLike, tolerance: float = CONFUSION) -> list[State]:
        """For points of shape (n, 3). A larger tolerance of the face, an edge or a vertex counts.

        A point off the surface is OUT. Any other is UNKNOWN if the wires are open.
        """
        columns, tolerance = as_cloud(points).T, as_tolerance(tolerance)
        states = np.full(columns.shape[1], State.OUT.value if self._whole else State.UNKNOWN.value)
        with np.errstate(all="ignore"):
            states[self.borders.touching(columns, tolerance)[0]] = State.ON.value
            if len(rest := (states == State.OUT.value).nonzero()[0]):
                near, uv = self._near(columns[:, rest], max(tolerance, self._tolerance))
                if self._regions is None:
                    states[rest[near]] = State.UNKNOWN.value
                else:
                    states[rest[near[self._regions.contains(0 * near, uv)]]] = State.IN.value
        return [STATES[state] for state in states.tolist()]

    @cached_property
    def _surface(self) -> Surface | None:
        """The part that holds the face, if that is known."""
        return self.face.as_surface() if self.face and self._regions else self._whole

    @cached_property
    def _patches(self) -> Patches | None:
        """None where a formula serves, or the surface is unbounded."""
        assert self._surface
        low, high = np.array(self._surface.domain).T[..., None]
        if has_closed_form(self._surface) or is_infinite(np.abs([low, high]).max()):
            return None
        return Patches([self._surface], [IDENTITY], low, high)

    def _near(self, points: Floats, reach: float) -> tuple[Indices, Floats]:
        """The points within `reach` of the surface, and their (u, v)."""
        if self._patches:
            return self._patches.near(points, np.array([reach]))[::2]
        assert self._surface
        uv = nearest_parameters(self._surface, None, points)
        feet = self._surface.batch.points(np.zeros(uv.shape[1], dtype=np.intp), *uv)
        near = (lengths(feet - points) <= reach).nonzero()[0]
        return near, uv[:, near]


def _flat_face(wire: Wire) -> Face | None:
    """The face of a wire that is closed and flat."""
    curves = [edge.as_curve() for edge in wire.edges if edge.record.find_reference()]
    if not curves or any(is_infinite(t) for curve in curves for t in curve.domain):
        return None
    points = np.vstack([curve.value(piece_samples(*curve.domain, curve)) for curve in curves])
    tolerance = max(part.tolerance for part in (*wire.edges, *wire.vertices))  # type: ignore[attr-defined]
    cloud = classify_points(points, tolerance)
    if cloud.kind != "plane":
        return None
    face = Face(cloud.plane, [wire], max(cloud.deviation, CONFUSION))
    outlines = regions_of(face.record).outlines
    # The wire runs counterclockwise round the normal.
    return None if outlines.open[0] else face.reversed() if outlines.turned[0] else face


def _sides(face: Face, surface: Surface) -> list[Edge]:
    """Edges for the finite sides of a face that has no wires."""
    edges = []
    for side in face.boundary_curves():
        edges.append(Edge(None, None))
        builder.update_curve(edges[-1], CurveOnSurface(side, surface), tolerance=face.tolerance)
    return edges
