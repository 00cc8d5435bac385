"""Where findings are, as lines and points in space, for a picture to mark."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple, cast

import numpy as np

import kernel
from kernel import Finding, Report, Severity
from kernel.arrays import Floats
from kernel.inspection import DEVIATION

from .face_outline import outline_of

MOST_MARKS = 200
"""More would hide the shape."""
_HATCH_LINES = 14
_SAMPLES = 48
"""Along a line of hatching."""


class Mark(NamedTuple):
    severity: Severity
    title: str
    outline: list[Floats]
    """The edges of its wire, face, shell or solid, each of shape (n, 3)."""
    hatching: list[Floats]
    point: tuple[float, ...] | None


def marks(report: Report) -> list[Mark]:
    """Errors first. An edge that strays needs none: it is coloured, and the worst are numbered."""
    ranked = (
        finding
        for severity in (Severity.ERROR, Severity.WARNING)
        for finding in report.findings
        if finding.severity is severity and finding.code != DEVIATION.code
    )
    return list(islice(_marks(report.shape, ranked), MOST_MARKS))


def _marks(shape: kernel.Shape, findings: Iterator[Finding]) -> Iterator[Mark]:
    drawn: set[str] = set()
    for finding in findings:
        kind, point = finding.rule.subject, finding.point
        if point is None and kind == "vertex" and finding.vertex:
            point = tuple(
                cast(kernel.Vertex, kernel.sub_shape(shape, finding.vertex)).point.tolist()
            )
        region = None if kind in ("edge", "vertex") else finding.subject
        if kind in ("shell", "solid"):  # All of it is marked only where nothing closer is known.
            region = finding.face or (None if finding.edge else region)
        outline, hatching = [], []
        if region and region not in drawn:
            drawn.add(region)
            part = kernel.sub_shape(shape, region)
            outline = kernel.polylines(part.edges)
            hatching = hatch(part) if isinstance(part, kernel.Face) else []
        if outline or point:
            title = ": ".join(filter(None, [finding.subject, finding.rule.title]))
            yield Mark(finding.severity, title, outline, hatching, point)


def hatch(face: kernel.Face) -> list[Floats]:
    """Diagonals of the face's UV box, cut to its borders by the even-odd rule.

    A face whose borders cannot be followed gets none, and is shown by its outline.
    """
    try:
        with np.errstate(all="ignore"):
            surface, loops = face.surface, outline_of(face).loops
            if surface is None or not loops:
                return []
            return [surface.value(*line.T) for line in _diagonals(loops)]
    except kernel.KernelError:
        return []


def _diagonals(loops: list[Floats]) -> Iterator[Floats]:
    starts = np.concatenate(loops)
    ends = np.concatenate([np.roll(loop, -1, axis=0) for loop in loops])
    first, last = (np.array([starts, ends]) - starts.min(axis=0)) @ (1 / np.ptp(starts, axis=0))
    # Off the round shares, where corners lie.
    for share in (np.arange(_HATCH_LINES) + 0.493) / _HATCH_LINES:
        level = first.min() + share * np.ptp(first)
        cut = (first < level) != (last < level)
        along = (level - first[cut]) / (last[cut] - first[cut])
        crossings = starts[cut] + along[:, None] * (ends[cut] - starts[cut])
        crossings = crossings[crossings[:, 0].argsort()]
        for entering, leaving in zip(crossings[::2], crossings[1::2], strict=False):
            yield np.linspace(entering, leaving, _SAMPLES)
