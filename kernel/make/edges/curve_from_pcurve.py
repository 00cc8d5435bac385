"""The 3D curve of an edge that has only a pcurve (`BRepLib::BuildCurve3d`)."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ...algorithms.pcurves.exact import finite_stretch, sampled_gap
from ...arrays import Floats
from ...errors import GeometryError, LimitError
from ...geometry import BSplineCurve, Circle, Curve, CurveOnSurface, Frame, Line, Plane
from ...geometry.curves.conics import Conic
from ...precision import CONFUSION, EPSILON, is_infinite, millimetres
from ...topology import Edge, builder
from ...topology.shape import require_shape

MARGIN = 0.25
"""The share of the tolerance that a fit may use at its samples. The rest is for between them."""

SAMPLES = np.array([0.1, 0.3, 0.5, 0.7, 0.9])
"""Where in each span a fit is compared. A Hermite piece errs most at its middle."""

MOST_SPANS = 20_000
"""A helix of a thousand turns needs fewer. More means a curve that is not smooth anywhere."""


def add_curve(edge: Edge) -> None:
    """Give an edge the 3D curve that its first pcurve draws, within the edge's tolerance.

    It is exact on a plane and along straight or round iso-curves, and a B-spline elsewhere. An edge
    that has a 3D curve, or is degenerated, is left as it is.
    """
    if require_shape(edge, Edge).degenerated or edge.record.find_curve():
        return
    builder.require_unlocked(edge)
    builder.update_curve(edge, space_curve(edge.as_curve().untrimmed, *edge.range, edge.tolerance))


def space_curve(path: Curve, first: float, last: float, tolerance: float = CONFUSION) -> Curve:
    """A line, conic or B-spline within `tolerance` of `path`, at the same parameters."""
    stretch = finite_stretch(first, last)
    for curve in exact_curves(path, *stretch):
        if sampled_gap(curve, path, *stretch) <= MARGIN * tolerance:
            return curve
    if is_infinite(first) or is_infinite(last):
        raise GeometryError(
            "the pcurve runs to infinity and draws no line or conic, so no 3D curve can follow it; "
            "give it a first and a last parameter"
        )
    return _fitted(path, path.breaks(first, last), MARGIN * tolerance)


def exact_curves(path: Curve, first: float, last: float) -> Iterator[Curve]:
    """Lines, conics and splines that may be `path`, at its parameters. The caller compares."""
    if isinstance(path, CurveOnSurface) and isinstance(path.surface.untrimmed, Plane):
        plane, pcurve = path.surface.untrimmed, path.pcurve.untrimmed
        if isinstance(pcurve, BSplineCurve):
            yield pcurve.with_poles(plane.value(*pcurve.poles.T))
        elif isinstance(pcurve, Conic):
            axes, flat = np.array([plane.frame.x_axis, plane.frame.y_axis]), pcurve.frame
            normal = np.cross(flat.x_axis @ axes, flat.y_axis @ axes)
            frame = Frame(plane.value(*flat.origin), normal, flat.x_axis @ axes)
            yield type(pcurve)(frame, *pcurve.sizes)
    t = (first + last) / 2
    point, tangent, bend = path.derivatives(t, 2)
    if np.linalg.norm(tangent) > CONFUSION:
        yield Line(point - t * tangent, tangent)
        normal = np.cross(tangent, bend)
        if np.linalg.norm(normal) > CONFUSION**2:
            # A circle whose parameter is its angle has its centre one second derivative away.
            x_axis = -bend * math.cos(t) - tangent * math.sin(t)
            yield Circle(Frame(point + bend, normal, x_axis), float(np.linalg.norm(bend)))


def _fitted(path: Curve, knots: Floats, tolerance: float) -> BSplineCurve:
    """Spans are halved until each is near enough."""
    while len(knots) <= MOST_SPANS:
        curve, widths = _hermite(path, knots), np.diff(knots)
        at = knots[:-1, None] + widths[:, None] * SAMPLES
        points = path.value(at)
        gaps = np.linalg.norm(curve.value(at) - points, axis=-1).max(axis=1)
        coarse = gaps > max(tolerance, 64 * EPSILON * np.abs(points).max())
        if not coarse.any():
            return curve
        if widths[coarse].min() <= 1024 * EPSILON * np.abs(knots).max():
            raise GeometryError(
                f"the pcurve's image jumps near parameter {at[gaps.argmax(), 2]:.6g}, "
                "so no 3D curve can follow it"
            )
        knots = np.sort(np.append(knots, at[coarse, 2]))
    raise LimitError(
        f"a 3D curve within {millimetres(tolerance)} of the pcurve needs more than "
        f"{MOST_SPANS} spans; shorten the range or raise the tolerance"
    )


def _hermite(path: Curve, knots: Floats) -> BSplineCurve:
    """The C2 quintic with the path's point and two derivatives at each knot.

    With triple knots, each pole is the blossom of the Taylor polynomial at one knot (de Boor and
    Fix), taken at that knot thrice and at two of its neighbours.
    """
    at = np.append(knots[:-1], np.nextafter(knots[-1], -np.inf))  # The end of the last piece.
    point, tangent, bend = path.derivatives(at, 2)[:, :, None]
    back, ahead = -np.diff(knots, prepend=knots[0]), np.diff(knots, append=knots[-1])
    one = np.stack([back, back, ahead], axis=1)[..., None]
    other = np.stack([back, ahead, ahead], axis=1)[..., None]
    poles = point + tangent * (one + other) / 5 + bend * one * other / 20
    return BSplineCurve(poles.reshape(-1, 3), knots, [6, *[3] * (len(knots) - 2), 6], 5)
