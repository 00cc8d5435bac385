"""Ranks the ways to turn a sphere: best with its poles and its seam outside the face."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ....arrays import Floats
from ....geometry.curves.conics import Circle
from ....geometry.frame import Frame
from ....precision import CONFUSION, TAU
from ....topology.table import ShapeTable
from .ranking import ALONG_EDGE, APART, TIE, Obstacles, Room, own_obstacles, room_of, scores_of
from .regions import Region

AXES, TURNS = 96, 24
"""So many axes, spread over a hemisphere, are each tried with so many seams: 15 degrees apart."""

MOST_CIRCLES = 8

LEAST_OUTSIDE = math.radians(1)
"""A seam that passes its face by less than this is not well outside it."""

FAVOUR = 1.05
"""The factor in favour of the sphere's own axis and those of its rims, where pcurves are exact."""

PLACES_AT_A_TIME = 256


def best_frames(
    table: ShapeTable, region: Region, avoided: Obstacles
) -> Iterator[tuple[Frame, bool]]:
    """Frames, the best first, and for each whether the face then has no seam and no pole."""
    sphere: Any = region.surface
    centre, own = sphere.frame.origin, own_obstacles(table, region)
    rim = _units(own.edges.reshape(-1, 3) - centre)
    z, x, exact = _candidates(region, rim)
    away, other = (_room(obstacles, centre, z, x) for obstacles in (avoided, own))
    # A pole beside an edge makes a wild pcurve, also where the seam has to cross that edge.
    nearest = np.abs(z @ rim.T).max(axis=1, initial=0.0).clip(0, 1)
    other = other._replace(distance=np.minimum(other.distance, np.sqrt(2 - 2 * nearest)))
    scores = scores_of(away, other) * np.where(exact, FAVOUR, 1.0)
    scores *= 1 - TIE * ((x @ rim.T).max(axis=1, initial=-1.0) + TIE * (x @ sphere.frame.x_axis))
    outside = (other.crossings == 0) & (other.distance > LEAST_OUTSIDE)
    outside[outside] = ~_in_face(region, x[outside])
    scores = np.where(outside, scores.max() + np.minimum(other.distance, scores), scores)
    while scores.max() > 0:
        best = scores.argmax()
        yield Frame(centre, z[best], x[best], sphere.frame.right_handed), bool(outside[best])
        alike = (np.abs(z @ z[best]) > math.cos(APART)) & (x @ x[best] > math.cos(APART))
        scores[alike] = 0


def _units(vectors: Floats) -> Floats:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), CONFUSION)


def _candidates(region: Region, rim: Floats) -> tuple[Floats, Floats, Floats]:
    """For each: the axis, the middle of the seam, and whether the axis is a favoured one."""
    frame: Frame = region.surface.frame  # type: ignore[attr-defined]
    own = np.array([frame.x_axis, frame.y_axis, frame.normal])
    curves: list[Any] = [use.edge.as_curve().untrimmed for use in region.border]
    circles = [curve.frame.normal for curve in curves if isinstance(curve, Circle)][:MOST_CIRCLES]
    principal = np.linalg.eigh(rim.T @ rim)[1].T
    heights, turns = (np.arange(AXES) + 0.5) / AXES, np.arange(AXES) * math.pi * (3 - 5**0.5)
    spiral = np.column_stack([np.cos(turns), np.sin(turns)]) * np.sqrt(1 - heights**2)[:, None]
    z = np.array(
        [own[2], *circles, *own[:2], *principal, *np.column_stack([spiral, heights]) @ own]
    )
    # Each axis has a seam straight behind the middle of the border among its own.
    across = np.cross(z[:, None], [rim.sum(axis=0) + CONFUSION * own[0], *own])
    usable = np.linalg.norm(across, axis=-1) > 0.01
    y = _units(across[np.arange(len(z)), usable.argmax(axis=1)])
    angles = np.arange(TURNS)[:, None, None] * TAU / TURNS
    x = (np.cos(angles) * np.cross(y, z) + np.sin(angles) * y).reshape(-1, 3)
    return np.tile(z, (TURNS, 1)), x, np.tile(np.arange(len(z)) <= len(circles), TURNS)


def _room(obstacles: Obstacles, centre: Floats, z: Floats, x: Floats) -> Room:
    """On the unit sphere, from the half circle that runs from pole to pole through `x`."""
    points = _units(np.concatenate([obstacles.edges.reshape(-1, 3), obstacles.points]) - centre).T
    count, rooms = len(obstacles.edges), []
    for start in range(0, len(z), PLACES_AT_A_TIME):
        some = slice(start, start + PLACES_AT_A_TIME)
        ahead, beside, up = x[some] @ points, np.cross(z[some], x[some]) @ points, z[some] @ points
        distances = np.sqrt(np.maximum(2 - 2 * np.hypot(np.maximum(ahead, 0), up), 0))
        a, b = (
            row[:, : count * len(ALONG_EDGE)].reshape(len(up), count, len(ALONG_EDGE))
            for row in (ahead, beside)
        )
        passes = (b[..., 1:] * b[..., :-1] <= 0) & (a[..., 1:] + a[..., :-1] > 0)
        rooms.append(room_of(distances, np.asarray(passes.any(axis=-1))))
    return Room(*map(np.concatenate, zip(*rooms, strict=True)))


def _in_face(region: Region, directions: Floats) -> Any:
    frame: Frame = region.surface.frame  # type: ignore[attr-defined]
    x, y, z = np.array([frame.x_axis, frame.y_axis, frame.normal]) @ directions.T
    return region.contains(np.column_stack([np.arctan2(y, x), np.arcsin(z.clip(-1, 1))]))
