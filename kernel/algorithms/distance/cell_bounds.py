"""A bounding box for each cell, and whether the cell is flat enough, from a few samples."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Indices, lengths, units
from ...geometry.evaluation.batch import Batch
from ...geometry.evaluation.leibniz import cross
from ...precision import EPSILON
from .bounding_volumes import BoundingVolumes, enclose, principal_axes

NODES = {1: 5, 2: 3}
"""Samples each way in a cell of a curve, and of a surface. Each comes with its derivatives."""

TURN = {1: 0.1, 2: 0.2}
"""Radians by which a tangent or normal may turn from the middle of a cell."""

SPEED_CHANGE = 0.6
"""The share by which the speed may differ from that in the middle. Newton's method needs this."""

UNEXPLAINED = 0.05
"""A step between nodes that differs from the trapezoid rule by this share hides a feature."""


class CellBounds(NamedTuple):
    volumes: BoundingVolumes
    speeds: Floats
    roughness: Floats
    """For each variable, above 1 where the cell must be halved."""


def node_fractions(fractions: Floats, variables: int) -> Floats:
    """Shape (variables, K, 1): every combination of the fractions."""
    return np.reshape(np.meshgrid(*[fractions] * variables, indexing="ij"), (variables, -1, 1))


def cell_bounds(batch: Batch, members: Indices, low: Floats, high: Floats) -> CellBounds:
    variables, count = low.shape
    nodes = NODES[variables]
    at = low[:, None] + node_fractions(np.linspace(0, 1, nodes), variables) * (high - low)[:, None]
    derivatives = batch.evaluate(members, list(at), 1)
    broken = ~np.isfinite(derivatives[0]).all(axis=(0, 1))
    derivatives = np.nan_to_num(derivatives, posinf=0.0, neginf=0.0)
    grid = derivatives.reshape(variables + 1, -1, *[nodes] * variables, count)
    centre = derivatives[:, :, len(at[0]) // 2]
    axes = principal_axes(derivatives[0], centre[1] * (high - low)[0])
    rounding = 64 * EPSILON * np.abs(derivatives[0]).max(axis=(0, 1))
    normal = cross(grid[1], grid[2]) if variables == 2 else None
    margin, speeds, roughness = rounding, [], []
    for axis in range(variables):
        # From here on the axes are: coordinate, along this variable, across it, cell.
        points, tangents = (_along(term, axis) for term in (grid[0], grid[axis + 1]))
        step = (high - low)[axis] / (nodes - 1)
        change = np.diff(tangents, axis=1) * step
        surprise = np.diff(points, axis=1) - (tangents[:, :-1] * step + change / 2)
        # A parabola sags by an eighth of the change. Twice that, and the surprise, cover the rest.
        sags = np.abs(np.einsum("acm,ck...m->ak...m", axes, np.stack([change / 4, surprise], 1)))
        margin = margin + sags.max(axis=(2, 3)).sum(axis=1)
        sizes = lengths(tangents)
        speed = sizes.max(axis=(0, 1))
        measures = [
            lengths(_from_middle(units(tangents), sizes)).max(axis=(0, 1)) / TURN[variables],
            np.abs(sizes - sizes[nodes // 2]).max(axis=(0, 1)) / (SPEED_CHANGE * speed),
            lengths(surprise).max(axis=(0, 1)) / (UNEXPLAINED * speed * step + rounding),
        ]
        if normal is not None:
            # Past a cone's apex the normal turns round, but the surface goes straight on.
            normals = units(_along(normal, axis))
            tilt = cross(normals, _from_middle(normals, lengths(_along(normal, axis))))
            measures.append(lengths(tilt).max(axis=(0, 1)) / TURN[variables])
        speeds.append(np.maximum(speed, lengths(np.diff(points, axis=1)).max(axis=(0, 1)) / step))
        roughness.append(np.nan_to_num(np.fmax.reduce(measures), posinf=2.0))
    volumes = enclose(derivatives[0], axes, centre[0], np.where(broken, np.nan, margin))
    return CellBounds(volumes, np.array(speeds), np.array(roughness))


def _along(vectors: Floats, axis: int) -> Floats:
    turned = np.moveaxis(vectors, axis + 1, 1)
    return turned.reshape(*turned.shape[:2], -1, turned.shape[-1])


def _from_middle(directions: Floats, sizes: Floats) -> Floats:
    """Each direction less that of its line's middle; zero where either is mere rounding."""
    real = sizes > 1e-9 * sizes.max(axis=(0, 1))
    middle = len(sizes) // 2
    return (directions - directions[:, middle, None]) * (real & real[middle])
