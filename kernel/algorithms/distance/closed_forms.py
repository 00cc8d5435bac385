"""Points projected on lines, circles and elementary surfaces by formula (`Extrema_ExtPElS`)."""

from __future__ import annotations

import math

import numpy as np

from ...arrays import Floats
from ...geometry import Circle, Line, Plane
from ...geometry.surfaces.elementary import RoundSurface
from ...precision import ANGULAR_CONFUSION, CONFUSION, INFINITE, TAU
from ..operands import Shaped, ranges_of

ON_SEAM = 1e-14
"""An angle this far before the start of its range is at the start, not a turn further on."""

ON_AXIS = 1e-5 * CONFUSION
"""A point this near to an axis has no angle of its own, and takes the first of the range."""


def is_flat(geometry: Shaped) -> bool:
    return isinstance(geometry.untrimmed, Line | Plane)


def is_whole_flat(geometry: Shaped) -> bool:
    return is_flat(geometry) and bool(np.abs(ranges_of(geometry)).min() >= INFINITE / 2)


def has_closed_form(geometry: Shaped) -> bool:
    return isinstance(geometry.untrimmed, Line | Plane | Circle | RoundSurface)


def candidates(geometry: Shaped, points: Floats, every: bool) -> Floats:
    """Shape (variables, K, N), for points of shape (coordinates, N): parameters in the domain.

    The nearest place is among them. With `every`, so is each foot of a perpendicular, each place
    on a border that is nearer than its surroundings, and some more, to show a ring of feet.
    """
    carrier, ranges = geometry.untrimmed, ranges_of(geometry)
    if isinstance(carrier, Line):
        along = carrier.direction @ (points - carrier.origin[:, None])
        return np.clip(along, *ranges[0])[None, None]
    assert isinstance(carrier, Plane | Circle | RoundSurface)
    origin, *axes = np.array(carrier.frame.vectors)[:, : len(points)]
    x, y, z = np.array(axes) @ (points - origin[:, None])
    if isinstance(carrier, Plane):
        return np.clip([x, y], ranges[:, :1], ranges[:, 1:])[:, None]
    u = _angles(x, y, ranges[0], every, opposite=every or not isinstance(carrier, Circle))
    if isinstance(carrier, Circle):
        return u[None]
    # In the half plane at each angle, the surface is its meridian.
    meridian = carrier.meridian()
    out, up = x * np.cos(u) + y * np.sin(u) - meridian.radius, z - meridian.height + 0 * u
    if meridian.flare or meridian.rise:
        v = np.clip(out * meridian.flare + up * meridian.rise, *ranges[1])[None]
    else:
        v = _angles(out, up, ranges[1], every, opposite=every)
    return np.array(np.broadcast_arrays(u, v)).reshape(2, -1, points.shape[1])


def between_flats(first: Shaped, second: Shaped) -> tuple[Floats, bool]:
    """The parameters of the nearest places on two whole lines or planes, and if there are no more.

    Two that are all but parallel meet too far out for any search.
    """
    one, other = (flat.derivatives(*np.zeros(len(ranges_of(flat)))) for flat in (first, second))
    tangents = np.vstack([one[1:], -other[1:]]).T
    at, _, rank, _ = np.linalg.lstsq(tangents, other[0] - one[0], rcond=ANGULAR_CONFUSION)
    return np.asarray(at, dtype=float), bool(rank == len(at))


def _angles(x: Floats, y: Floats, ends: Floats, every: bool, opposite: bool) -> Floats:
    """The angle of (x, y), and others as asked, each moved to the nearest that the range holds."""
    first, last = ends.tolist()
    start = first if abs(first) < INFINITE / 2 else min(0.0, last - TAU)
    span = min(last - start, TAU)
    angle = np.where(np.hypot(x, y) > ON_AXIS, np.arctan2(y, x), start)
    angles = np.array([angle, angle + math.pi] if opposite else [angle])
    lowest = start - (TAU - span) / 2 - ON_SEAM
    angles = np.clip(angles - TAU * np.floor((angles - lowest) / TAU), start, start + span)
    if not every:
        return angles
    spread = start + span * np.array([0.0, 0.3, 0.7, 1.0]).reshape(-1, *[1] * x.ndim) + 0 * x
    return np.concatenate([angles, spread])
