"""The tolerance tube round an edge, as a mesh for drawing."""

from __future__ import annotations

import math

import numpy as np

from kernel import EdgeReport
from kernel.arrays import Floats

SIDES = 16
VISIBLE_SHARE = 0.05
"""The most of an edge's extent that the radius of its magnified tube and spheres should take."""
STRAY_SHARE = 0.15
"""The same for its deviation, which is mostly a narrow peak."""


def tube_mesh(line: Floats, radius: float) -> Floats:
    """Rings round a polyline, of shape (n, SIDES + 1, 3). Each ends on its first point."""
    line = line[np.append(True, np.diff(line, axis=0).any(axis=1))]
    if len(line) < 2:
        return np.empty((0, SIDES + 1, 3))
    chords = np.diff(line, axis=0)
    chords /= np.linalg.norm(chords, axis=1, keepdims=True)
    before, after = np.vstack([chords[:1], chords]), np.vstack([chords, chords[-1:]])
    tangents = before + 1.001 * after  # never nothing, even where the line turns right back
    tangents /= np.linalg.norm(tangents, axis=1, keepdims=True)
    normals, normal = np.empty_like(tangents), np.zeros(3)
    for number, tangent in enumerate(tangents):  # carried along, so that the tube never twists
        normal = normal - (normal @ tangent) * tangent
        if normal @ normal < 1e-6:
            normal = np.cross(tangent, np.eye(3)[np.abs(tangent).argmin()])
        normals[number] = normal = normal / math.hypot(*normal)
    angles = np.linspace(0, math.tau, SIDES + 1)[:, None]
    rings = (
        np.cos(angles) * normals[:, None] + np.sin(angles) * np.cross(tangents, normals)[:, None]
    )
    return line[:, None] + radius * rings


def fitting_factor(edge: EdgeReport, extent: float) -> float:
    """The greatest of 1, 2, 5, 10, ... at which the edge's tolerances and deviation still fit."""
    sizes = [edge.tolerance, *(end.vertex.tolerance for end in edge.vertices)]
    stray = edge.deviation.distance if edge.deviation else 0.0
    most = extent / max(max(sizes) / VISIBLE_SHARE, stray / STRAY_SHARE)
    if most < 2:
        return 1.0
    power = 10.0 ** math.floor(math.log10(most))
    return max(step * power for step in (1, 2, 5) if step == 1 or step * power <= most)
