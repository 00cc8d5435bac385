"""Tangents, normals and curvatures (`GeomLProp_CLProps`, `SLProps`); NaN where undefined."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats, Mask, as_finite, broadcast_uv, dots, lengths, units
from ...geometry import Curve, Surface
from ...geometry.curves.derived import STALLED
from ...geometry.evaluation.leibniz import cross
from ...geometry.surfaces.surface import is_singular
from ...precision import CONFUSION, PARAMETRIC_CONFUSION
from ..finite_ranges import anchor
from ..operands import (
    CurveLike,
    Shaped,
    SurfaceLike,
    curve_of,
    is_bounded,
    ranges_of,
    subdivided,
    surface_of,
)

STRAIGHT = 1e-12
"""A curvature below this, in 1/mm or as a share of the second derivative, is rounding."""

BESIDE = 1e-5
"""The share of a range by which to step in from a stop or a pole, where formulas give 0/0."""

UMBILIC = 1e-7
"""Principal curvatures that differ by less than this share are equal."""


class CurveProperties(NamedTuple):
    """Each has the shape of the parameters, and vectors have a last axis of coordinates."""

    point: Floats
    """The curve's point."""
    derivatives: Floats
    """The first, second and third, along a first axis."""
    tangent: Floats
    """The unit vector along rising parameters."""
    normal: Floats
    """Towards the centre of curvature; NaN where the curve is straight."""
    curvature: Floats
    """Never negative. Infinite at a cusp."""
    center: Floats
    """The centre of curvature."""
    torsion: Floats
    """How fast the curve twists out of its plane, in radians a millimetre."""

    @property
    def radius(self) -> Floats:
        """The radius of curvature; infinite where the curve is straight."""
        with np.errstate(divide="ignore"):
            return 1 / self.curvature


class SurfaceProperties(NamedTuple):
    """A curvature is positive where the surface bends towards its normal, so a ball's is not."""

    point: Floats
    """The surface's point."""
    derivatives: Floats
    """Su, Sv, Suu, Suv and Svv, along a first axis."""
    u_tangent: Floats
    """The unit vector along rising u."""
    v_tangent: Floats
    """The unit vector along rising v."""
    normal: Floats
    """A unit vector. That of a face points out of its solid."""
    min_curvature: Floats
    """The lesser principal curvature."""
    max_curvature: Floats
    """The greater principal curvature."""
    min_direction: Floats
    """The unit tangent along which the curvature is least."""
    max_direction: Floats
    """At an umbilic, any two square directions."""

    @property
    def mean_curvature(self) -> Floats:
        """The mean of the two principal curvatures."""
        return (self.min_curvature + self.max_curvature) / 2

    @property
    def gaussian_curvature(self) -> Floats:
        """The product of the two principal curvatures: negative at a saddle."""
        return self.min_curvature * self.max_curvature

    @property
    def umbilic(self) -> Mask:
        """Whether the surface bends alike in all directions."""
        spread = self.max_curvature - self.min_curvature
        return spread <= UMBILIC * np.abs(self.mean_curvature) + STRAIGHT


def one_sided(geometry: Shaped, at: Floats, ways: Floats, order: int) -> Floats:
    """Shape (terms, 3, N): derivatives of the piece that lies `ways` (1 or -1 each) from `at`.

    A 2D curve gets a third coordinate of zero.
    """
    beside = at + ways * (PARAMETRIC_CONFUSION / 10 + 1e-14 * np.abs(at))
    columns = list(np.stack([at, beside], axis=1))
    found = geometry.batch.evaluate(np.zeros(at.shape[1], dtype=np.intp), columns, order)[:, :, 0]
    return np.pad(found, [(0, 0), (0, 3 - geometry.dimension), (0, 0)])


def _inward(geometry: Shaped, at: Floats) -> Floats:
    """Forward, but back at the end of the domain."""
    return np.where(np.abs(at - ranges_of(geometry)[:, 1:]) <= PARAMETRIC_CONFUSION, -1.0, 1.0)


def _steps(geometry: Shaped) -> Floats:
    widths = np.diff(ranges_of(geometry))
    return BESIDE * np.where(widths < 1e50, widths, 1.0)


def curve_properties(curve: CurveLike, t: ArrayLike) -> CurveProperties:
    """The local properties of a curve or an edge. At a knot they are the later piece's.

    >>> from kernel import Circle, Frame
    >>> local = curve_properties(Circle(Frame((1, 2)), 4), 0.5)
    >>> float(local.curvature.round(9)), local.center.round(9).tolist()
    (0.25, [1.0, 2.0])
    """
    geometry, given = curve_of(curve), as_finite(t, "parameters")
    at = given.reshape(1, -1)
    ways = _inward(geometry, at)
    derivatives = one_sided(geometry, at, ways, 3)
    tangent, bend = tangent_and_bend(geometry, at, ways, derivatives)
    with np.errstate(all="ignore"):
        curvature = lengths(bend)
        point, first, second, third = derivatives
        normal, across = bend / curvature, cross(first, second)
        torsion = np.where(curvature > 0, dots(across, third) / dots(across, across), np.nan)
        center = np.where(np.isinf(curvature), point, point + normal / curvature)

    def shaped(vectors: Floats) -> Floats:
        return vectors[: geometry.dimension].T.reshape(*given.shape, geometry.dimension)

    return CurveProperties(
        shaped(derivatives[0]),
        np.array([shaped(term) for term in derivatives[1:]]),
        shaped(tangent),
        shaped(normal),
        curvature.reshape(given.shape)[()],
        shaped(center),
        torsion.reshape(given.shape)[()],
    )


def tangent_and_bend(
    curve: Curve, at: Floats, ways: Floats, derivatives: Floats
) -> tuple[Floats, Floats]:
    """The unit tangent, and the normal times the curvature, from `one_sided` at order 3."""
    sizes = lengths(derivatives[1:4].swapaxes(0, 1))
    stops = np.flatnonzero(sizes[0] <= STALLED * sizes.max(axis=0))
    with np.errstate(all="ignore"):
        tangent, bend = derivatives[1] / sizes[0], _bend(derivatives)
        if len(stops):
            # A curve leaves a stop along its first derivative that does not vanish.
            own, way, size = derivatives[..., stops], ways[:, stops], sizes[:, stops]
            near = one_sided(curve, at[:, stops] + way * _steps(curve), way, 2)
            second = size[1] > STALLED * size[2]
            leaving = np.where(second, way * own[2], np.where(size[2] > 0, own[3], near[1]))
            cusp = second & (lengths(cross(own[2], own[3])) > 1e-9 * size[1] * size[2])
            tangent[:, stops] = leaving / lengths(leaving)
            bend[:, stops] = np.where(cusp, np.inf, _bend(near))
    if sizes[0].max(initial=0) * _steps(curve)[0] <= CONFUSION and is_point(curve):
        tangent[:] = bend[:] = np.nan
    return tangent, bend


def is_point(curve: Curve) -> bool:
    """Whether it stays at one place, as a degenerated edge does: its derivatives are rounding."""
    if not is_bounded(curve):
        return False
    points = curve.value(subdivided(curve.breaks(), curve.nominal_degree + 2))
    return bool(np.ptp(points, axis=0).max() <= CONFUSION / 100)


def _bend(derivatives: Floats) -> Floats:
    tangent, squared = units(derivatives[1]), lengths(derivatives[1]) ** 2
    across = derivatives[2] - tangent * (derivatives[2] * tangent).sum(axis=0)
    straight = lengths(across) <= STRAIGHT * np.maximum(squared, lengths(derivatives[2]))
    return np.where(straight, 0.0, across) / squared


def local_surface_properties(surface: SurfaceLike, u: ArrayLike, v: ArrayLike) -> SurfaceProperties:
    """The local properties of a surface or a face. At a pole they are the limits.

    A reversed or mirrored face has its normal turned round, to point out of its solid, and its
    curvatures change sign with it.

    >>> from kernel import Frame, Torus
    >>> local = local_surface_properties(Torus(Frame(), 8, 2), 0, 0)
    >>> float(local.min_curvature.round(9)), float(local.max_curvature.round(9))
    (-0.5, -0.1)
    """
    geometry = surface_of(surface)
    given = np.array(broadcast_uv(as_finite(u, "u"), as_finite(v, "v")))
    at, shape = given.reshape(2, -1), given.shape[1:]
    derivatives = one_sided(geometry, at, _inward(geometry, at), 2)
    side = outward(surface)
    with np.errstate(all="ignore"):
        normal = side * geometry.normal(*at).T
        tangents = np.array([term / lengths(term) for term in derivatives[1:3]])
        curvatures, directions = principal_curvatures(derivatives, normal)
        poles = np.flatnonzero(is_singular(cross(*derivatives[1:3]), *derivatives[1:3]))
        if len(poles):
            limits = _at_poles(geometry, at[:, poles], side)
            tangents[..., poles], curvatures[:, poles], (_, most) = limits
            least = units(cross(normal[:, poles], most))
            directions[..., poles] = least, cross(least, normal[:, poles])

    def shaped(vectors: Floats) -> Floats:
        return vectors.T.reshape(*shape, 3) + 0.0

    return SurfaceProperties(
        shaped(derivatives[0]),
        np.array([shaped(term) for term in derivatives[1:]]),
        shaped(tangents[0]),
        shaped(tangents[1]),
        shaped(normal),
        curvatures[0].reshape(shape) + 0.0,
        curvatures[1].reshape(shape) + 0.0,
        shaped(directions[0]),
        shaped(directions[1]),
    )


def outward(thing: Any) -> float:
    """-1 for a face whose Su x Sv points into its material, and else 1."""
    if isinstance(thing, Surface):
        return 1.0
    turned = (thing.orientation.name == "REVERSED") != thing.location.transform.mirrors
    return -1.0 if turned else 1.0


def principal_curvatures(derivatives: Floats, normal: Floats) -> tuple[Floats, Floats]:
    """The least and the greatest, of shape (2, N), and their directions, of shape (2, 3, N)."""
    # The second fundamental form, in square unit axes x and y with Su = a x and Sv = b x + c y.
    x, a = units(derivatives[1]), lengths(derivatives[1])
    y = cross(normal, x)
    b, c = (derivatives[2] * x).sum(axis=0), (derivatives[2] * y).sum(axis=0)
    uu, uv, vv = (derivatives[3:6] * normal).sum(axis=1)
    xx = uu / (a * a)
    xy = (uv / a - b * xx) / c
    yy = (vv - 2 * b * uv / a + b * b * xx) / (c * c)
    mean, spread = (xx + yy) / 2, np.hypot((xx - yy) / 2, xy)
    angle = np.arctan2(2 * xy, xx - yy) / 2
    most = np.cos(angle) * x + np.sin(angle) * y
    return np.array([mean - spread, mean + spread]), np.array([cross(normal, most), most])


def _at_poles(surface: Surface, at: Floats, side: float) -> tuple[Floats, Floats, Floats]:
    """Tangents, curvatures and directions, carried on to the pole from two places beside it."""
    ways = np.where(at > anchor(surface)[:, None], -1.0, 1.0)
    speeds = lengths(one_sided(surface, at, ways, 1)[1:].swapaxes(0, 1))
    step = ways * _steps(surface) * (speeds > 1e-6 * speeds.max(axis=0))
    near, far = (one_sided(surface, at + count * step, ways, 2) for count in (1, 2))
    (curvatures, directions), (further, _) = (
        principal_curvatures(derivatives, side * units(cross(derivatives[1], derivatives[2])))
        for derivatives in (near, far)
    )
    # Towards a cone's apex the curvature doubles as the distance halves: there is no limit.
    converges = np.abs(further - curvatures) <= 0.1 * np.abs(curvatures) + 1e-6
    tangents = np.array([units(2 * units(near[i]) - units(far[i])) for i in (1, 2)])
    return tangents, np.where(converges, 2 * curvatures - further, np.nan), directions
