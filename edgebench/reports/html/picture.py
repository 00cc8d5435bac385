"""A shape's edges as an SVG picture, coloured by severity, with the places of findings marked."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from kernel import Severity
from kernel.arrays import Floats

from ..causes import edge_harm
from ..edge_record import EdgeRecord
from ..marks import Mark
from .markup import Markup, tag

WIDTH, HEIGHT, MARGIN = 600, 460, 36
_GRID = 4
"""Steps to a pixel. Whole numbers keep the paths short."""
_BADGE = 9.0
_RING = 6.0
_SMALLEST = 4
"""Pixels. An edge with a finding that is shorter gets a dot, or nobody would see it."""
_DEPTHS = "far", "middle", "near"
_MOST_NAMED = 500
"""Edges with findings that get a path and a tooltip of their own."""

# From the front right and above, a little off the isometric view, where a box's corners overlap.
_TURN, _TILT = math.radians(35), math.radians(27)
_RIGHT = math.cos(_TURN), math.sin(_TURN), 0.0
_DOWN = math.sin(_TURN) * math.sin(_TILT), -math.cos(_TURN) * math.sin(_TILT), -math.cos(_TILT)
_NEAR = math.sin(_TURN) * math.cos(_TILT), -math.cos(_TURN) * math.cos(_TILT), math.sin(_TILT)
_ROLLS = 0, 15, -15, 30, -30, 45, -45, 60, -60
_WORTH_ROLLING = 1.4
"""Z stays upright unless leaning the part, a long thin one, shows it this much larger."""
_NOTHING = 1e-9


def _axes(roll: float) -> Floats:
    cos, sin = math.cos(roll), math.sin(roll)
    return (np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]]) @ [_RIGHT, _DOWN, _NEAR]).T


def _zoom(span: Floats) -> float:
    room = np.array([WIDTH, HEIGHT]) - 2 * MARGIN
    return float((room / np.maximum(span[:2], _NOTHING)).min())


class _Camera:
    """World points to pixels, and to nearness from 0 to 1, so that `points` fill the picture."""

    def __init__(self, points: Floats) -> None:
        sample = points[:: 1 + len(points) // 20_000]
        rolled = [_axes(math.radians(degrees)) for degrees in _ROLLS]
        zooms = [_zoom(np.ptp(sample @ axes, axis=0)) for axes in rolled]
        best = int(np.argmax(zooms))
        self.axes = rolled[best if zooms[best] > _WORTH_ROLLING * zooms[0] else 0]
        seen = points @ self.axes
        low, high = seen.min(axis=0), seen.max(axis=0)
        zoom, depth = _zoom(high - low), max(high[2] - low[2], _NOTHING)
        self._middle, self._scale = (low + high) / 2, np.array([zoom, zoom, 1 / depth])

    def __call__(self, points: Floats) -> Floats:
        seen = (points @ self.axes - self._middle) * self._scale + (WIDTH / 2, HEIGHT / 2, 0.5)
        return np.clip(seen, -1e6, 1e6)


def picture(
    edges: Sequence[EdgeRecord],
    polylines: Sequence[Floats],
    numbered: Sequence[EdgeRecord],
    marks: Sequence[Mark] = (),
) -> Markup | None:
    """None where there is nothing to draw. Infinite edges are left out: they have no scale."""
    drawn = [
        (edge, line)
        for edge, line in zip(edges, polylines, strict=True)
        if _is_finite(line) and max(map(abs, edge.range)) < 1e50
    ]
    if not drawn:
        return None
    points = np.concatenate([line for _, line in drawn])
    camera = _Camera(points)
    drawn.sort(key=lambda pair: edge_harm(pair[0]), reverse=True)
    merged: dict[str, list[str]] = defaultdict(list)
    named: list[Markup] = []
    for edge, line in drawn:
        seen = camera(line)
        if edge.severity not in (Severity.ERROR, Severity.WARNING):
            depth = _DEPTHS[min(max(int(seen[:, 2].mean() * len(_DEPTHS)), 0), len(_DEPTHS) - 1)]
            merged[depth].append(_path(seen))
            continue
        style = f"{edge.severity}{' dot' if np.ptp(seen[:, :2], axis=0).max() < _SMALLEST else ''}"
        if len(named) < _MOST_NAMED:
            hint = tag("title", f"{edge.name}: {edge.findings[0].rule.title}")
            named.append(tag("path", hint, d=_path(seen), class_=style))
        else:
            merged[style].append(_path(seen))
    order = *_DEPTHS, "warning", "warning dot", "error", "error dot"
    paths = [tag("path", d="".join(merged[key]), class_=key) for key in order if merged[key]]
    return tag(
        "svg",
        tag("g", *paths, *reversed(named), class_="edges", transform=f"scale({1 / _GRID})"),
        *(_mark(camera, mark) for mark in reversed(marks)),
        _triad(camera, points),
        *_badges(camera, numbered),
        viewBox=f"0 0 {WIDTH} {HEIGHT}",
        role="img",
        aria_label="The shape's edges, with errors and warnings marked",
    )


def _mark(camera: _Camera, mark: Mark) -> Markup:
    parts = [tag("title", mark.title)]
    for style, lines in ("hatching", mark.hatching), ("outline", mark.outline):
        if path := "".join(_path(camera(line)) for line in lines if _is_finite(line)):
            parts.append(tag("path", d=path, class_=style, transform=f"scale({1 / _GRID})"))
    if mark.point and _is_finite(point := np.array([mark.point])):
        x, y, _ = camera(point)[0].tolist()
        parts.append(tag("circle", cx=x, cy=y, r=_RING))
    return tag("g", *parts, class_=f"mark {mark.severity}")


def _is_finite(line: Floats) -> bool:
    return len(line) > 0 and bool(np.abs(line).max() < 1e50)


def _path(seen: Floats) -> str:
    points = np.rint(seen[:, :2] * _GRID).astype(int)
    steps = np.diff(points, axis=0)
    steps = steps[steps.any(axis=1)]
    return f"M{points[0, 0]} {points[0, 1]}l{' '.join(map(str, steps.ravel().tolist())) or '0 0'}"


def _triad(camera: _Camera, points: Floats) -> Markup:
    """In the lower left corner, unless the shape is there and leaves more room on the right."""
    corners = np.array([MARGIN, WIDTH - MARGIN]) + 1j * (HEIGHT - MARGIN)
    room = np.abs(camera(points)[:, :2] @ (1, 1j) - corners[:, None]).min(axis=1)
    corner = complex(corners[np.minimum(room, 2 * MARGIN).argmax()])
    x, y, parts = corner.real, corner.imag, []
    for name, (right, down, _) in zip("XYZ", camera.axes.tolist(), strict=True):
        parts.append(tag("line", x1=x, y1=y, x2=x + 20 * right, y2=y + 20 * down))
        reach = 20 + 8 / math.hypot(right, down)
        parts.append(tag("text", name, x=x + reach * right, y=y + reach * down))
    return tag("g", *parts, class_="triad")


def _badges(camera: _Camera, edges: Sequence[EdgeRecord]) -> list[Markup]:
    """A number on a leader to each edge's worst point, clear of the other numbers and points."""
    places = np.array([edge.deviation.point for edge in edges if edge.deviation]).reshape(-1, 3)
    spots = camera(places)[:, :2] @ (1, 1j)
    taken, badges = spots.tolist(), []
    turns = np.exp(1j * np.radians([0, 30, -30, 60, -60, 90, -90, 135, -135, 180]))
    for number, (edge, spot) in enumerate(zip(edges, spots.tolist(), strict=True), start=1):
        outwards = np.exp(1j * np.angle(spot - complex(WIDTH, HEIGHT) / 2))
        options = spot + np.outer([32, 52, 72], outwards * turns).ravel()
        inset = _BADGE + 2
        options = options.real.clip(inset, WIDTH - inset) + 1j * options.imag.clip(
            inset, HEIGHT - inset
        )
        room = np.abs(options[:, None] - taken).min(axis=1)
        place = complex(options[np.minimum(room, 2.6 * _BADGE).argmax()])
        taken.append(place)
        badges.append(
            tag(
                "g",
                tag("title", edge.name),
                tag("line", x1=spot.real, y1=spot.imag, x2=place.real, y2=place.imag),
                tag("circle", cx=spot.real, cy=spot.imag, r=2.5),
                tag("circle", cx=place.real, cy=place.imag, r=_BADGE),
                tag("text", str(number), x=place.real, y=place.imag),
                class_="badge",
            )
        )
    return badges
