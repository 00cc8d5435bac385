"""Ranks the places for a seam by how far they keep from what is in the way."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ....algorithms.distance.point_projection import project_points
from ....arrays import Floats, Mask
from ....precision import TAU
from ....topology.shapes import Edge
from ....topology.table import ShapeTable
from ..chaining import edges_at_vertices
from ..tidying.new_edges import spread
from .regions import Region

ANGLES = np.radians(np.arange(360.0))
"""The places that are compared: whole degrees, which a person can read and type."""

ALONG_EDGE = np.linspace(0.0, 1.0, 33)

OTHERS_NEARER = 6.0
"""How many times nearer than to what it is to avoid a seam may come to the face's other edges."""

CROSSING_AVOIDED, CROSSING_OTHER = 0.01, 0.6
"""What is left of a place's score for each edge that it splits: one to avoid, or another."""

APART = math.radians(40)
"""Places nearer to each other than this are no alternatives."""

TIE = 1e-3
"""The share of a score that settles a tie: in favour of a far move."""


class Obstacles(NamedTuple):
    """Points along edges, of shape (edges, samples, 3), and single points, of shape (points, 3)."""

    edges: Floats
    points: Floats

    @classmethod
    def of(cls, table: ShapeTable, edges: Sequence[Edge], points: Any = ()) -> Obstacles:
        """With the edges' vertices, but for those that only a seam needs."""
        seams = {
            number
            for number, uses in enumerate(table.neighbours)
            if table.edges[number].degenerated or len({face for face, _ in uses}) < len(uses)
        }
        at_vertices, found = edges_at_vertices(table), [*points]
        for vertex in (vertex for edge in edges for vertex in edge.vertices):
            meeting = at_vertices[table.vertex_numbers[vertex.key]]
            if sum(number not in seams for number in meeting) != 2:
                found.append(vertex.point)
        lines = [edge.as_curve().value(spread(edge.range, ALONG_EDGE)) for edge in edges]
        return cls(np.reshape(lines, (-1, len(ALONG_EDGE), 3)), np.reshape(found, (-1, 3)))


class Room(NamedTuple):
    """For each place: the distance from the obstacles that it misses, and how many it crosses."""

    distance: Floats
    crossings: Floats


class Mover(NamedTuple):
    """A seam that moves by `sign` times the angle."""

    region: Region
    axis: int
    sign: float


def best_angles(table: ShapeTable, movers: Sequence[Mover], avoided: Obstacles) -> Iterator[float]:
    """For seams that move together, the best angle first."""
    rooms: list[list[Room]] = [[], []]
    for mover in movers:
        rooms[0].append(_room_round(mover, avoided))
        rooms[1].append(_room_round(mover, own_obstacles(table, mover.region)))
    away, other = (
        Room(np.min([r.distance for r in some], 0), np.sum([r.crossings for r in some], 0))
        for some in rooms
    )
    scores = scores_of(away, other) * (1 + TIE * np.sin(ANGLES / 2))
    while scores.max() >= 0:
        angle = float(ANGLES[scores.argmax()])
        yield math.remainder(angle, TAU)
        scores[(np.cos(ANGLES - angle) > math.cos(APART)) | (scores == 0)] = -1


def own_obstacles(table: ShapeTable, region: Region) -> Obstacles:
    """The region's own border."""
    return Obstacles.of(table, [use.edge for use in region.border])


def scores_of(away: Room, other: Room) -> Floats:
    """From the room beside what is to be avoided, and beside the rest. Higher is better."""
    distance = np.minimum(away.distance, OTHERS_NEARER * other.distance)
    distance = np.where(
        np.isfinite(distance), distance, distance[np.isfinite(distance)].max(initial=1)
    )
    return (
        distance
        * CROSSING_AVOIDED ** (away.crossings - away.crossings.min())
        * CROSSING_OTHER ** (other.crossings - other.crossings.min())
    )


def _room_round(mover: Mover, obstacles: Obstacles) -> Room:
    """Each point is compared with the point of the seam that is level with it."""
    (region, axis, sign), count = mover, len(obstacles.edges)
    points = np.concatenate([obstacles.edges.reshape(-1, 3), obstacles.points])
    if not len(points):
        return Room(np.full(len(ANGLES), np.inf), np.zeros(len(ANGLES)))
    surface, period = region.surface, region.periods[axis] or TAU
    uv = project_points(points, surface).uv
    if not region.periods[1 - axis] and len(region.faces) == 1:
        uv[:, 1 - axis] = uv[:, 1 - axis].clip(*region.bounds[1 - axis])
    levels = region.seam_level(axis) + sign * ANGLES * period / TAU
    at = [levels[:, None], uv[:, 1 - axis]]
    distances = np.linalg.norm(surface.value(*at[:: -1 if axis else 1]) - points, axis=-1)
    split = count * len(ALONG_EDGE)
    covered = np.unwrap(uv[:split, axis].reshape(count, len(ALONG_EDGE)), period=period)
    low, high = covered.min(axis=1), covered.max(axis=1)
    crossed = ((levels[:, None] - low) % period < high - low) | (high - low > period * (1 - TIE))
    # Where an edge turns back, a seam that crosses it would cut off a sliver.
    turning = np.zeros(covered.shape, dtype=bool)
    slopes = np.diff(covered, axis=1)
    turning[:, 1:-1] = slopes[:, 1:] * slopes[:, :-1] < -((TIE * TIE) ** 2)
    return room_of(distances, crossed, turning)


def room_of(distances: Floats, crossed: Mask, turning: Mask | bool = False) -> Room:
    """`distances` has a row for each place, and in it the edges' points before the others."""
    split = crossed.shape[1] * len(ALONG_EDGE)
    along = distances[:, :split].reshape(*crossed.shape, len(ALONG_EDGE))
    missed = np.where(crossed[..., None] & ~np.asarray(turning), np.inf, along)
    nearest = np.minimum(
        missed.min(axis=(1, 2), initial=np.inf), distances[:, split:].min(axis=1, initial=np.inf)
    )
    return Room(nearest, crossed.sum(axis=1).astype(float))
