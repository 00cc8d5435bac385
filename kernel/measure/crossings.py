"""Where an edge runs in, on and out of a region, and where it crosses the boundary
(`IntCurvesFace_Intersector`, `IntTools_EdgeFace`)."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import groupby, pairwise
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..algorithms.differential.local_properties import outward
from ..algorithms.distance.extrema import paired_cells
from ..algorithms.distance.pair_search import Goal, pair_minima
from ..algorithms.distance.point_projection import project_points
from ..algorithms.iso_curves import iso_curve
from ..algorithms.operands import Shaped, is_bounded, require_bounded
from ..algorithms.pcurves.exact import finite_stretch, piece_samples
from ..arrays import Floats, Indices, Mask, as_finite
from ..errors import TopologyError
from ..geometry import Curve, TrimmedCurve
from ..geometry.curves.derived import require_curve
from ..precision import CONFUSION, INFINITE, is_infinite
from ..topology.kinds import EXTERNAL, FORWARD, INTERNAL, REVERSED, Orientation
from ..topology.shape import Shape, require_shape
from ..topology.shapes import Edge, Face, as_tolerance
from ..topology.uv.boundary_arcs import FAR
from ..topology.uv.pcurves import within_reach
from .face_states import State
from .states import classifier_of
from .trimmed_surfaces import TrimmedSurfaces

IN, OUT, ON, UNKNOWN = State

SAMPLES = np.array([0.19, 0.5, 0.83])
"""Shares of a part of an edge at which its state is read. It is on the boundary if all are."""

STEPS_ASIDE = 2.0 ** np.arange(-45, 0)
"""Shares of a part at which to look for the side on which it leaves a surface."""

WIDEST_RADIUS = 1e3
"""A contact is one point if a tangent to a circle of this radius stays as long in tolerance."""

_TRANSITIONS: dict[Any, Orientation] = {
    **dict.fromkeys([(OUT, IN), (None, IN), (OUT, None)], FORWARD),
    **dict.fromkeys([(IN, OUT), (None, OUT), (IN, None)], REVERSED),
    (IN, IN): INTERNAL,
    (OUT, OUT): EXTERNAL,
}
"""By the states before and after. There is none beyond an end of the edge."""


class EdgePart(NamedTuple):
    """The `state` of an edge from the parameter `first` to `last`."""

    first: float
    last: float
    state: State


class Crossing(NamedTuple):
    """A place where an edge meets a boundary, going the way of its parameter."""

    parameter: float
    """Where it reaches the boundary."""
    last: float
    """Where it leaves the boundary again: the same, unless it runs along it. It is the lower of
    the two if that run passes the start of a closed edge."""
    point: Floats
    """At `parameter`."""
    orientation: Orientation
    """FORWARD: it enters. REVERSED: it leaves. INTERNAL, EXTERNAL: it touches from in or out."""
    pierces: bool
    """Whether it meets a face from off its surface. Then the inside is behind the face."""

    @property
    def kind(self) -> Literal["entering", "leaving", "touching"]:
        """The orientation in a word."""
        return ("entering", "leaving", "touching", "touching")[self.orientation]


def edge_states(edge: Edge | Curve, face: Shape, tolerance: float = CONFUSION) -> list[EdgePart]:
    """The parts of an edge or 3D curve in a face, or in a wire, shell or solids, in rising order.

    Neighbouring parts differ in state; a mere touch of the boundary divides none.
    """
    return _merged(_Course(edge, face, tolerance).parts)


def edge_crossings(
    edge: Edge | Curve, shape: Shape, tolerance: float = CONFUSION
) -> list[Crossing]:
    """Where an edge or 3D curve enters, leaves or touches a wire, face, shell or solid.

    Where an open edge ends on the boundary, it counts as going through. One that is on the
    boundary throughout has no crossing.

    >>> from kernel import make_box, make_edge
    >>> box, edge = make_box(2, 2, 2), make_edge(start=(1, 1, -1), end=(1, 1, 5))
    >>> [(found.kind, round(found.parameter, 9)) for found in edge_crossings(edge, box)]
    [('entering', 1.0), ('leaving', 3.0)]
    """
    return _Course(edge, shape, tolerance).crossings()


def iso_curves(face: Face, u: ArrayLike = (), v: ArrayLike = ()) -> list[Curve]:
    """The pieces within a face of its `iso_curve` at each of `u`, and then at each of `v`.

    >>> from kernel import make_cylinder
    >>> lid = make_cylinder(5, 1).faces[1]
    >>> [np.round(piece.domain, 9).tolist() for piece in iso_curves(lid, u=[3, 6])]
    [[-4.0, 4.0]]
    """
    surface, pieces = require_shape(face, Face).as_surface(), []
    require_bounded(surface, "to draw its iso-curves")
    for axis, (name, values) in enumerate([("u", u), ("v", v)]):
        (low, high), period = surface.domain[axis], surface.untrimmed.periods[axis]
        for at in as_finite(values, name).ravel().tolist():
            at = low + (at - low) % period if period and not low <= at <= high else at
            if low <= at <= high:
                curve = iso_curve(surface, **{name: at})
                parts = groupby(_Course(curve, face, 0.0).known(), lambda part: part.state is OUT)
                runs = [list(run) for out, run in parts if not out]
                pieces += [TrimmedCurve(curve, r[0].first, r[-1].last, extend=True) for r in runs]
    return list(pieces)


def _merged(parts: list[EdgePart]) -> list[EdgePart]:
    runs = [list(run) for _, run in groupby(parts, lambda part: part.state)]
    return [run[0]._replace(last=run[-1].last) for run in runs]


class _Course:
    """A curve, cut into `parts` wherever it meets the boundary of a shape."""

    def __init__(self, edge: Edge | Curve, shape: Shape, tolerance: float) -> None:
        self._tolerance = as_tolerance(tolerance)
        if isinstance(edge, Edge):
            self._tolerance, edge = max(self._tolerance, edge.tolerance), edge.as_curve()
        self._curve, self._classifier = require_curve(edge, 3), classifier_of(shape)
        self._shape, self._reach = shape, max(self._tolerance, self._classifier.borders.widest)
        self._face: Any = getattr(self._classifier, "face", None)
        """The region, unless that is a solid."""
        first, last = self._curve.domain
        with np.errstate(all="ignore"):
            cuts = np.union1d(self._on_faces(self._on_borders()), [first, last])
        spans = [finite_stretch(*span) for span in pairwise(cuts.tolist())]
        samples = self._curve.value([low + SAMPLES * (high - low) for low, high in spans])
        read = self._states(samples).reshape(len(spans), -1)
        # A part no longer than the tolerances is one place, where the edge crosses the boundary.
        lengths = np.linalg.norm(np.diff(samples, axis=1), axis=2).sum(axis=1)
        real = np.flatnonzero(lengths > self._reach).tolist() or [int(lengths.argmax())]
        ends = pairwise([first, *cuts[real[1:]].tolist(), last])
        self.parts = [
            EdgePart(*span, State(next((state for state in read[number] if state != ON), ON)))
            for number, span in zip(real, ends, strict=True)
        ]

    def _states(self, points: Floats) -> Indices:
        return np.array(self._classifier.states(points, self._tolerance), dtype=np.intp)

    def _on_borders(self) -> Floats:
        """The curve's knots and ends, and the parameters at which it meets edges and vertices."""
        curve, borders = self._curve, self._classifier.borders
        members, at, gaps = self._meetings(borders.curves, None)
        met = [borders.curves[member] for member in np.unique(members).tolist()]
        corners = np.vstack([borders.corners[:3].T, *(one.value(_knots(one)) for one in met)])
        feet = project_points(corners, curve)
        fixed = np.append(_knots(curve), feet.parameters[feet.distances <= self._reach])

        def on_border(points: Floats) -> Mask:
            touching = borders.touching(points.T, self._tolerance)[0]
            return np.bincount(touching, minlength=len(points)) > 0

        return self._thinned(fixed, at, gaps, on_border)

    def _on_faces(self, cuts: Floats) -> Floats:
        """`cuts`, and the parameters at which the curve meets faces."""
        curve = self._curve
        given: Any = [self._face] if self._face else self._shape.faces
        faces = [face for face in given if face.record.surface]
        # A curve that lies in a face's surface can leave the face only across a border.
        if len(faces) == 1 and is_bounded(curve):
            points = curve.value(piece_samples(*curve.domain, curve))
            if project_points(points, faces[0].surface).distances.max() <= self._tolerance:
                return cuts
        trimmed = TrimmedSurfaces(faces)
        _, at, gaps = self._meetings(
            trimmed.surfaces, lambda _, members, at: trimmed.contains(members, at[1:])
        )
        on = [IN, ON, UNKNOWN] if self._face else [ON]
        return self._thinned(cuts, at, gaps, lambda points: np.isin(self._states(points), on))

    def _meetings(self, others: Sequence[Shaped], allowed: Any) -> tuple[Indices, Floats, Floats]:
        """Places where the curve is within reach of `others`: which, the parameter, the gap."""
        if not others:
            return np.empty(0, dtype=np.intp), np.empty(0), np.empty(0)
        curve = self._curve
        cells = paired_cells([curve], others) or paired_cells(
            [TrimmedCurve(curve, *within_reach(*curve.domain, curve, FAR), extend=True)], others
        )
        assert cells
        found = pair_minima(*cells, Goal(1.0, every=True, within=self._reach, allowed=allowed))
        return cells[1].members[found.others], found.at[0], found.values

    def _thinned(
        self, fixed: Floats, found: Floats, gaps: Floats, on: Callable[[Floats], Mask]
    ) -> Floats:
        """`fixed`, and one of `found` for each contact that has none of those; or both its ends.

        A tangent is within tolerance for a short way, and searches stop anywhere along that.
        """
        at, gaps = np.append(fixed, found), np.append(np.full(len(fixed), -1.0), gaps)
        order = np.argsort(at)
        at, gaps, points = at[order], gaps[order], self._curve.value(at[order])
        apart = ~on(self._curve.value((at[1:] + at[:-1]) / 2))
        kept = gaps < 0
        for run in np.split(np.arange(len(at)), np.flatnonzero(apart) + 1) if len(at) else ():
            kept[run[gaps[run].argmin()]] = True
            for end in run[[0, -1]]:
                nearest = np.linalg.norm(points[run[kept[run]]] - points[end], axis=1).min()
                kept[end] |= nearest**2 > 8 * WIDEST_RADIUS * self._reach
        return at[kept]

    def known(self) -> list[EdgePart]:
        if any(part.state is UNKNOWN for part in self.parts):
            raise TopologyError(
                "the shape has no inside to enter or leave: it is open, or a mesh, or a wire that "
                "is not flat"
            )
        return self.parts

    def crossings(self) -> list[Crossing]:
        first, last = self._curve.domain
        sides = [None, *(part for part in self.known() if part.state is not ON), None]
        gaps = [
            (before, after, before.last if before else first, after.first if after else last)
            for before, after in pairwise(sides)
            if before or after
        ]
        if gaps and self._curve.is_closed:
            before, _, start, _ = gaps.pop()
            gaps[0] = before, gaps[0][1], start if start < last else first, gaps[0][3]
        gaps = [gap for gap in gaps if gap[2] != gap[3] or not is_infinite(gap[2])]
        points = self._curve.value(
            [end if is_infinite(start) else start for *_, start, end in gaps]
        )
        found = []
        for (before, after, start, end), point, state in zip(
            gaps, points, self._states(points), strict=True
        ):
            states, pierces = [part and part.state for part in (before, after)], False
            if self._face and start == end and state != OUT and IN not in states:
                beside = [
                    before and self._side(before.last, before.first),
                    after and self._side(after.first, after.last),
                ]
                if pierces := ON not in beside:
                    states = beside
            if start != end or state == ON or pierces or set(states) == {IN, OUT}:
                found.append(
                    Crossing(start, end, point, _TRANSITIONS[states[0], states[1]], pierces)
                )
        return found

    def _side(self, start: float, towards: float) -> State:
        """Whether the curve leaves a face's surface to its back (IN), or front (OUT), or stays."""
        low, high = finite_stretch(start, towards)
        points = self._curve.value(start + np.sign(towards - start) * (high - low) * STEPS_ASIDE)
        feet = project_points(points, surface := self._face.surface)
        heights = ((points - feet.points) * surface.normal(*feet.uv.T)).sum(axis=1)
        clear = heights[np.abs(heights) > 2 * self._reach] * outward(self._face)
        return ON if not len(clear) else IN if clear[0] < 0 else OUT


def _knots(curve: Curve) -> Floats:
    """With the finite ends."""
    breaks = curve.breaks()
    return breaks[np.abs(breaks) < INFINITE / 2]
