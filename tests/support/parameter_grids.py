"""Finite parts of curves and surfaces, and parameters spread over them."""

import numpy as np

import kernel as k
from tests.support.geometry_samples import finite


def bounded(geometry):
    """Itself, with unbounded ends brought in."""
    if np.abs(geometry.domain).max() < 1e99:
        return geometry
    if isinstance(geometry, k.Curve):
        return k.TrimmedCurve(geometry, *finite(geometry.domain))
    return k.TrimmedSurface(geometry, *map(finite, geometry.domain))


def spread(geometry, count):
    """The arguments of `value` for `count` points each way, from end to end."""
    ranges = np.reshape(bounded(geometry).domain, (-1, 2))
    return [grid.ravel() for grid in np.meshgrid(*(np.linspace(*ends, count) for ends in ranges))]
