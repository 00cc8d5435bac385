"""Whether a valid result is the blend that was asked for: where it changed, and by how much.

The bounds are wide. They catch a lost lump, a filled cavity or a blend that was not made, and
pass what the ends and corners of a true blend add or take.
"""

from __future__ import annotations

import math
from collections.abc import Mapping

import numpy as np

import kernel
from kernel import polylines

from ...reports.wording import figure
from .blend import Blend

LEAST_SHARE, MOST_SHARE = 0.25, 2.5
"""Of cross-section times length. Curved faces and tight turns change the volume that much."""
END_LENGTH = 2.0
"""In widths of the blend: how much longer or shorter than its edge it may be."""
VOLUME_NOISE = 2e-4
"""The share of a volume by which OCCT's integration varies when faces are cut differently."""
REACH = 8.0
"""In widths of the blend: how far from its edge it may end, on a face that it meets at a slant."""
SAME_POINT = 1e-5
"""As a share of the size: a vertex that has moved less has stayed."""
_SHARPEST = math.radians(175)
"""Towards a knife edge, a fillet's width grows without bound."""


def wrong_change(
    blend: Blend,
    edges: Mapping[str, kernel.Regularity],
    before: kernel.Report,
    after: kernel.Shape,
    volumes: tuple[float, float] | None,
) -> str | None:
    """What is wrong, as the end of a sentence; or None. `edges` are all that are blended."""
    old, new = _corners(before.shape), _corners(after)
    tolerance = max(before.largest_tolerance, SAME_POINT * blend.size)
    changed = np.concatenate([_missing(old, new, tolerance), _missing(new, old, tolerance)])
    if not len(changed) and len(after.faces) == len(before.shape.faces):
        return "nothing has changed"
    if volumes is not None:
        change, (least, most) = volumes[1] - volumes[0], _expected(blend, edges, before)
        noise = VOLUME_NOISE * abs(volumes[0])
        if not least - noise <= change <= most + noise:
            return (
                f"the volume {'grows' if change > 0 else 'shrinks'} by {figure(abs(change))} cubic "
                f"mm, where the {blend.kind} should change it by {figure(least)} to {figure(most)}"
            )
    if blend.refine or not edges or not len(changed):  # A refine changes faces anywhere.
        return None
    lines = polylines([before[name].edge for name in edges])
    distances = _distances(changed, lines)
    far = int(distances.argmax())
    widest = max(_width(blend, name, regularity.angle) for name, regularity in edges.items())
    longest_chord = max(
        np.linalg.norm(np.diff(line, axis=0), axis=1).max(initial=0) for line in lines
    )
    if distances[far] > REACH * widest + tolerance + 0.02 * longest_chord:
        place = ", ".join(figure(float(value)) for value in changed[far])
        return (
            f"the part has changed at ({place}), {figure(distances[far])} mm from the {blend.kind}"
        )
    return None


def _expected(
    blend: Blend, edges: Mapping[str, kernel.Regularity], report: kernel.Report
) -> tuple[float, float]:
    """The least and the most that the volume may grow."""
    least = most = 0.0
    for name, regularity in edges.items():
        length = report[name].length or 0.0
        angles = np.linspace(regularity.least_angle, regularity.angle, 5)
        areas = [area for angle in angles for area in _areas(blend, name, angle)]
        ends = END_LENGTH * _width(blend, name, regularity.angle)
        small = LEAST_SHARE * min(areas) * (length - ends)
        large = MOST_SHARE * max(areas) * (length + ends)
        least += small if regularity.convexity == "concave" else -large
        most += -small if regularity.convexity == "convex" else large
    return least, most


def _sizes(blend: Blend, edge: str, angle: float) -> tuple[float, float]:
    """`angle` is that between the faces' normals, here and below."""
    if blend.angle is not None:
        cut = math.radians(blend.angle)
        return blend.size, blend.size * math.sin(cut) / max(math.sin(angle - cut), 0.05)
    if edge in blend.edges or not blend.edge_sizes:
        return blend.sizes_of(edge)
    return min(min(pair) for pair in blend.edge_sizes), blend.size


def _areas(blend: Blend, edge: str, angle: float) -> list[float]:
    """Of the blend's cross-section between flat faces."""
    one, other = _sizes(blend, edge, angle)
    if blend.kind == "chamfer":
        return [one * other * math.sin(angle) / 2]
    half = min(angle, _SHARPEST) / 2
    return [radius**2 * (math.tan(half) - half) for radius in (one, other)]


def _width(blend: Blend, edge: str, angle: float) -> float:
    size = max(_sizes(blend, edge, angle))
    return size if blend.kind == "chamfer" else size * max(math.tan(min(angle, _SHARPEST) / 2), 1)


def _corners(shape: kernel.Shape) -> np.ndarray:
    return np.array([vertex.point for vertex in shape.vertices], float).reshape(-1, 3)


def _missing(points: np.ndarray, others: np.ndarray, tolerance: float) -> np.ndarray:
    """Those of `points` that are not among `others`. Most are there to the last digit."""
    known = {tuple(point) for point in others.round(6).tolist()}
    rest = [point for point in points if tuple(point.round(6).tolist()) not in known]
    lost = [p for p in rest if np.abs(others - p).max(axis=1).min(initial=math.inf) > tolerance]
    return np.array(lost, float).reshape(-1, 3)


def _distances(points: np.ndarray, lines: list[np.ndarray]) -> np.ndarray:
    """From each point to the nearest of the polylines."""
    starts = np.concatenate([line[:-1] if len(line) > 1 else line for line in lines])
    spans = np.concatenate([line[1:] if len(line) > 1 else line for line in lines]) - starts
    squares = np.maximum((spans**2).sum(axis=1), kernel.CONFUSION**2)
    found = []
    for point in points:
        shares = np.clip(((point - starts) * spans).sum(axis=1) / squares, 0, 1)
        gaps = starts + shares[:, None] * spans - point
        found.append(math.sqrt((gaps**2).sum(axis=1).min(initial=math.inf)))
    return np.array(found)
