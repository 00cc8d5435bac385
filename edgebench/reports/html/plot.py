"""An edge's deviation along its length, against its tolerance, as an SVG plot."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from kernel.arrays import Floats

from ..wording import figure, ticks
from .drawings import Profile
from .markup import Markup, tag

WIDTH, HEIGHT = 340, 180
LEFT, RIGHT, TOP, BOTTOM = 54.0, 328.0, 16.0, 146.0
SERIES = 4
"""Line styles in the page's style sheet."""
_FLAT = 20
"""A tolerance this many times the peak would press the curves flat, so it is left off the scale."""


def series_class(position: int) -> str:
    return f"series{position % SERIES}"


def plot(profiles: Sequence[Profile], tolerance: float) -> Markup:
    """Each profile has at least one point."""
    first = min(float(profile.parameters[0]) for profile in profiles)
    last = max(float(profile.parameters[-1]) for profile in profiles)
    peak = max(float(profile.distances.max()) for profile in profiles)
    on_scale = tolerance <= _FLAT * peak
    top = 1.08 * (max(peak, tolerance) if on_scale else peak) or 1.0

    def x(t: Floats | float) -> Floats:
        return LEFT + (np.asarray(t) - first) / (last - first or 1.0) * (RIGHT - LEFT)

    def y(distance: Floats | float) -> Floats:
        return BOTTOM - np.asarray(distance) / top * (BOTTOM - TOP)

    parts = []
    if on_scale:
        level = float(y(tolerance))
        parts.append(
            tag("rect", x=LEFT, y=level, width=RIGHT - LEFT, height=BOTTOM - level, class_="within")
        )
    for value, text in ticks(0.0, top):
        level = float(y(value))
        parts.append(tag("line", x1=LEFT, x2=RIGHT, y1=level, y2=level, class_="grid"))
        parts.append(tag("text", text, x=LEFT - 6, y=level + 4, text_anchor="end"))
    for value, text in ticks(first, last):
        place = float(x(value))
        parts.append(tag("line", x1=place, x2=place, y1=BOTTOM, y2=BOTTOM + 4, class_="grid"))
        parts.append(tag("text", text, x=place, y=BOTTOM + 16, text_anchor="middle"))
    if on_scale:
        level = float(y(tolerance))
        parts.append(tag("line", x1=LEFT, x2=RIGHT, y1=level, y2=level, class_="tolerance"))
    else:
        parts.append(tag("text", "tolerance is far above", x=RIGHT, y=9, text_anchor="end"))
    for position, (_, parameters, distances) in enumerate(profiles):
        points = _outline(x(parameters), y(distances))
        parts.append(tag("polyline", points=points, class_=series_class(position)))
    return tag(
        "svg",
        *parts,
        tag("text", "mm", x=LEFT - 6, y=9, text_anchor="end"),
        tag("text", "edge parameter", x=(LEFT + RIGHT) / 2, y=HEIGHT - 3, text_anchor="middle"),
        viewBox=f"0 0 {WIDTH} {HEIGHT}",
        class_="plot",
        role="img",
        aria_label=f"Deviation up to {figure(peak)} mm; tolerance {figure(tolerance)} mm",
    )


def _outline(x: Floats, y: Floats) -> str:
    """The highest and lowest point in each column of pixels, so that no narrow peak is lost."""
    column = np.rint(x)
    order = np.lexsort((y, column))
    starts = np.flatnonzero(np.diff(column, prepend=-1))
    kept = np.unique([0, len(x) - 1, *order[starts], *order[starts - 1]])
    return " ".join(f"{a:.1f},{b:.1f}" for a, b in zip(x[kept], y[kept], strict=True))
