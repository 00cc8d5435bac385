"""Whether a shape that was read back is the one that was written.

OCCT's own volumes are off by 1e-4 on some spline faces, and differently after a round trip, so the
kernel measures. Faces are compared one by one, since totals would hide a small one.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

import kernel
from kernel import ShapeType
from kernel.arrays import Floats

from ...reports.wording import counted, figure
from ..explanation import Point
from ..wording import named

ROUNDING = 1e-7
"""The share by which two integrals over the same geometry may differ."""
BORDER = 20.0
"""A face's border is taken to be this many radii of gyration long. A square's is 10."""
MOST_VOLUME = 0.005
"""The share by which a volume may change at most, however loose the part's tolerances."""
_WORTH_SAYING = 1e-4
_ASKEW = np.array([0.48, 0.6, 0.64])
"""A unit direction along which few faces have the same height."""


class Difference(NamedTuple):
    """What is not the same."""

    message: str
    faces: tuple[str, ...] = ()
    """Those of the written shape that did not come back, the largest first."""
    point: Point | None = None


class Measures:
    """Of one shape. Raises a `KernelError` if it is too faulty to be measured."""

    def __init__(self, shape: kernel.Shape) -> None:
        faces = kernel.face_properties(shape)
        self.areas = np.array([face.mass for face in faces])
        self.centres = np.nan_to_num(np.reshape([face.center for face in faces], (-1, 3)))
        spread = np.array([np.trace(face.inertia) / 2 for face in faces])
        self.radii = np.sqrt(np.abs(spread) / np.maximum(np.abs(self.areas), 1e-300))
        self.tolerances = np.array([_tolerance(face) for face in shape.faces])
        self.solids = len(shape.solids)
        self._solids = kernel.Compound(shape.solids)
        self.volume = kernel.volume_properties(self._solids).mass
        loose = list(shape.explore(ShapeType.EDGE, ShapeType.FACE))  # STEP repeats a shared one.
        self.curves = kernel.linear_properties(kernel.Compound(loose), each_use=True)
        self.curve_count = len(loose)
        self.points = len(kernel.ShapeMap(shape.explore(ShapeType.VERTEX, ShapeType.EDGE)))

    def encloses(self) -> bool:
        """Whether its volume means anything. With a face the wrong way round, it does not."""
        faces = kernel.Compound(list(self._solids.explore(ShapeType.FACE)))
        return not self.solids or kernel.volume_properties(faces).mass != 0

    @property
    def area(self) -> float:
        """Of all faces."""
        return float(self.areas.sum())


def _tolerance(face: kernel.Face) -> float:
    """The largest of its vertices', which is at least that of their edges."""
    edges: Any = (edge.record for wire in face.record.children for edge in wire.record.children)
    return max((end.record.tolerance for edge in edges for end in edge.children), default=0.0)


def difference(old: Measures, new: Measures, gap: float) -> Difference | None:
    """None if the shapes are the same, where an edge may move by its tolerance or `gap` mm."""
    changes = []
    if old.solids != new.solids:
        changes.append(f"{counted(new.solids, 'solid')} for {old.solids:,}")
    swept = np.abs(old.areas) @ np.maximum(old.tolerances, gap)
    allowed = min(swept, MOST_VOLUME * abs(old.volume)) + ROUNDING * abs(old.volume)
    if not abs(new.volume - old.volume) <= allowed and (old.encloses() or not new.encloses()):
        changes.append(_change("volume", old.volume, new.volume, "mm³"))
    if not _same_curves(old, new, gap):
        before, after = figure(old.curves.mass, 6), figure(new.curves.mass, 6)
        resized = f"{after} mm of loose edges for {before}"
        changes.append(resized if before != after else "loose edges in other places")
    if old.points > new.points:
        changes.append(f"{counted(new.points, 'loose point')} for {old.points:,}")
    lost = _changed_faces(old, new, gap)
    if lost is None:
        return Difference(f"It reads back with {', and '.join(changes)}.") if changes else None
    if not abs(new.area - old.area) <= _WORTH_SAYING * abs(old.area):
        changes.append(_change("area", old.area, new.area, "mm²"))
    faces = tuple(f"Face{number + 1}" for number in lost)
    message = f"It reads back with {', and '.join(changes)}." if changes else ""
    if not faces:
        return Difference(message or "It reads back with faces that it did not have.")
    x, y, z = old.centres[lost[0]].tolist()
    where = f"{named(faces)} {'come' if len(faces) > 1 else 'comes'} back changed or not at all."
    return Difference(f"{message} {where}".strip(), faces, (x, y, z))


def _change(what: str, old: float, new: float, unit: str) -> str:
    if old <= 0:
        return f"{figure(new, 5)} {unit} of {what} for {figure(old, 5)}"
    percent = figure(100 * abs(new / old - 1), 2)
    return (
        f"{percent}% {'more' if new > old else 'less'} {what} "
        f"({figure(new, 6)} {unit} for {figure(old, 6)})"
    )


def _same_curves(old: Measures, new: Measures, gap: float) -> bool:
    length = old.curves.mass
    allowed = BORDER * gap * old.curve_count + ROUNDING * length
    if not abs(new.curves.mass - length) <= allowed:
        return False
    return length <= allowed or math.dist(new.curves.center, old.curves.center) <= allowed


def _allowances(faces: Measures, gap: float) -> tuple[Floats, Floats]:
    """By how much each face's area and centre may change."""
    gaps = np.maximum(faces.tolerances, gap)
    areas = BORDER * faces.radii * gaps + ROUNDING * np.abs(faces.areas)
    shares = np.minimum(areas / np.maximum(np.abs(faces.areas), 1e-300), 1.0)
    return areas, gaps + 2 * faces.radii * shares


def twins(old: Measures, new: Measures, gap: float) -> dict[int, int]:
    """For each new face that has the area and centre of an old one, that one's position."""
    in_area, in_place = _allowances(old, gap)
    order = np.argsort(new.centres @ _ASKEW)
    heights, wanted = new.centres[order] @ _ASKEW, old.centres @ _ASKEW
    starts = np.searchsorted(heights, wanted - in_place)
    stops = np.searchsorted(heights, wanted + in_place, "right")
    found: dict[int, int] = {}
    for face in np.argsort(in_place).tolist():  # A sliver would fit many, so it chooses last.
        near = order[starts[face] : stops[face]]
        misfits = np.maximum(
            np.abs(new.areas[near] - old.areas[face]) / (in_area[face] + 1e-300),
            np.linalg.norm(new.centres[near] - old.centres[face], axis=1) / in_place[face],
        )
        fitting = near[np.argsort(misfits)[: np.count_nonzero(misfits <= 1)]].tolist()
        if (twin := next((each for each in fitting if each not in found), None)) is not None:
            found[twin] = face
    return found


def _changed_faces(old: Measures, new: Measures, gap: float) -> list[int] | None:
    """The old faces with no twin; None if together they are the new ones, as when one is split."""
    pairs = twins(old, new, gap)
    lost = np.setdiff1d(np.arange(len(old.areas)), list(pairs.values())).astype(int)
    gained = np.setdiff1d(np.arange(len(new.areas)), list(pairs)).astype(int)
    if not len(lost) and not len(gained):
        return None
    # A sliver that the reader adds is excused by `gap`, not by a tolerance of the reader's choice.
    allowed = _allowances(old, gap)[0][lost].sum() + BORDER * gap * new.radii[gained].sum()
    areas = np.concatenate([-old.areas[lost], new.areas[gained]])
    centres = np.concatenate([old.centres[lost], new.centres[gained]])
    centres -= centres.mean(axis=0)
    radius = np.concatenate([old.radii[lost], new.radii[gained]]).max()
    reach = np.linalg.norm(centres, axis=1).max() + 2 * radius
    if abs(areas.sum()) <= allowed and np.linalg.norm(areas @ centres) <= allowed * reach:
        return None
    return [int(face) for face in lost[np.argsort(-np.abs(old.areas[lost]))]]
