"""The boxes round a shape or a set of points (`BRepBndLib`)."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Floats
from ...errors import GeometryError, KernelError, TopologyError
from ...topology import Shape
from ...topology.uv.boundary_arcs import FAR
from ..mass.global_properties import right_handed
from ..mass.properties import (
    linear_properties,
    point_properties,
    surface_properties,
    volume_properties,
)
from .box_axes import (
    both_ways,
    box_costs,
    core_points,
    promising_frames,
    quick_frame,
    refined,
    smallest,
)
from .boxes import BoundingBox, OrientedBox, box_round
from .extent import Extent
from .point_clouds import as_cloud, outermost

METHODS = ("optimal", "quick", "inertia")

OPEN_SIDE = 1e-12 * FAR
"""A side is open if it moves by more than this when infinite things are followed twice as far."""

MOST_CHECKS = 4
"""How often the frames that look best are measured exactly, and refined with what that found."""

CONVERGED = 1e-4
"""A check that enlarges the best box by less than this share ends the search."""


def bounding_box(shape: Shape | ArrayLike, tight: bool = True) -> BoundingBox:
    """The least box along the world's axes round a shape's geometry, or round points (..., 3).

    Tolerances are not added. Without `tight` the box is quicker to find, and may be larger.
    """
    if not isinstance(shape, Shape):
        points = _some_points(shape)
        return BoundingBox(points.min(axis=0), points.max(axis=0))
    extent, directions = Extent(shape, tight), both_ways(np.eye(3))
    heights = extent.supports(directions).heights
    if extent.infinite:
        farther = Extent(shape, tight, 2 * FAR).supports(directions).heights
        heights[farther - heights > OPEN_SIDE] = np.inf
    return BoundingBox(-heights[3:], heights[:3])


def oriented_bounding_box(shape: Shape | ArrayLike, method: str = "optimal") -> OrientedBox:
    """A box round a shape's geometry, or round points (..., 3), that touches it on all six sides.

    The method chooses the axes: "optimal" searches for the least volume, "quick" tries a few
    triangles of extreme points, and "inertia" takes the principal axes. They come longest first.
    """
    if method not in METHODS:
        raise GeometryError(f"the method is one of {', '.join(METHODS)}; not {method!r}")
    points, farthest = _reach_of(shape)
    if method == "inertia":
        axes = _inertia_axes(shape)
    elif method == "quick":
        axes = quick_frame(points())
    else:
        axes = _optimal_axes(points(), farthest, _inertia_axes(shape))
    touching = farthest(both_ways(axes))
    order = np.argsort(-np.ptp(touching @ axes.T, axis=0), kind="stable")
    return box_round(right_handed(axes[order]), touching)


def _some_points(points: ArrayLike) -> Floats:
    array = as_cloud(points)
    if not len(array):
        raise GeometryError("there are no points to bound")
    return array


def _reach_of(shape: Shape | ArrayLike) -> tuple[Callable[[], Floats], Callable[[Floats], Floats]]:
    """How to get points all over the thing, and its exact farthest points along directions."""
    if not isinstance(shape, Shape):
        points = _some_points(shape)
        return lambda: points, lambda directions: outermost(points, directions)
    extent = Extent(shape)
    if extent.infinite:
        raise TopologyError("the shape is infinite, so only `bounding_box` can hold it")
    return extent.cloud, lambda directions: extent.supports(directions).points


def _inertia_axes(shape: Shape | ArrayLike) -> Floats:
    """Of the highest dimension that has a mass, and can be measured."""
    if isinstance(shape, Shape):
        for measure in (volume_properties, surface_properties, linear_properties):
            with suppress(KernelError):
                if (found := measure(shape)).mass:
                    return found.principal_axes
    return point_properties(shape).principal_axes


def _optimal_axes(points: Floats, farthest: Callable[[Floats], Floats], inertia: Floats) -> Floats:
    """The search runs on a few points, which each exact check adds to where they fell short.

    Few points cannot show the exact axis of a round shape, so its `inertia` axes compete too.
    """
    core = core_points(points)
    frames = promising_frames(core)
    checked = np.array([np.eye(3), quick_frame(points), inertia])
    fresh = checked
    for _ in range(MOST_CHECKS):
        best = frames[np.argsort(box_costs(frames, core), kind="stable")[:2]]
        hoped = box_costs(best, core)[0]
        fresh, checked = np.concatenate([fresh, best]), np.concatenate([checked, best])
        core = np.concatenate([core, farthest(both_ways(fresh.reshape(-1, 3)))])
        if box_costs(checked, core).min() <= hoped * (1 + CONVERGED):
            break
        frames, fresh = np.concatenate([frames, refined(best, core)]), fresh[:0]
    return smallest(checked, core)
