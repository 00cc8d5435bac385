"""Whether a solid is the wall that a thickness should make of another."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from ..arrays import Floats, Mask, as_number, dots, lengths
from ..errors import GeometryError, TopologyError, require, wrong_argument
from ..precision import millimetres
from ..topology.history import sub_shape
from ..topology.kinds import ShapeType
from ..topology.shape import Shape
from .checking import LEAST_TOLERANCE
from .differences import Difference, Point, as_point, place_text, volume_text
from .material import FacePoints, Material

PLAY = 0.05
"""The share of its size by which a wall may be off."""
CORNER_SHARE = 0.25
"""Of the points behind a face. Fewer may be held by a sharp corner of the next wall."""
TRIMMED = 10.0
"""In sizes of the wall: how far from an open face its surface may cut off a sloping wall."""

_POINTS = 200


class WallCheck:
    """Prepared for a wall of `size` mm on all faces of `base` but `open_faces`.

    The wall lies outside for a positive size, and inside for a negative one. Points are taken on
    each face, and the result must hold material from there to that depth and no further.
    """

    def __init__(self, base: Shape, open_faces: Iterable[str], size: float) -> None:
        self._size = as_number(size, "size")
        if not self._size:
            raise GeometryError("a wall cannot have a size of 0")
        if not isinstance(open_faces, Iterable):
            raise wrong_argument("open_faces", 'a list such as ["Face6"]', open_faces)
        names = [open_faces] if isinstance(open_faces, str) else list(open_faces)
        with np.errstate(all="ignore"):
            self._base = Material([require(base, Shape, "base")])
        self._base.require_solids("the base")
        for name in names:
            if sub_shape(base, name).type is not ShapeType.FACE:
                raise TopologyError(f"{name} is no face, so it cannot be left open")
        self._open = np.array([name in names for _, name in self._base.face_names])

    @cached_property
    def _on_faces(self) -> FacePoints:
        return self._base.face_points(np.random.default_rng(0), _POINTS, 3)

    @cached_property
    def _feet(self) -> FacePoints:
        return self._on_faces.select(~self._open[self._on_faces.face])

    def _beyond_opening(self, points: Floats) -> Mask:
        """Whether each is outside the tangent plane at the nearest point of an open face."""
        rim = self._on_faces.select(self._open[self._on_faces.face])
        if not len(rim.face):
            return np.zeros(points.shape[1], dtype=bool)
        nearest = lengths(points[:, :, None] - rim.point[:, None]).argmin(axis=1)
        return dots(points - rim.point[:, nearest], rim.normal[:, nearest]) > 0

    @cached_property
    def _expected(self) -> tuple[FacePoints, Floats, Mask, Mask]:
        """Points with their feet; whether each is in the wall, and whether it is behind it."""
        base, wall, count = self._base, abs(self._size), len(self._feet.face)
        depths = np.repeat([-PLAY, PLAY, 1 - PLAY, 1 + PLAY], count)
        feet = self._feet.select(np.tile(np.arange(count), 4))
        points = feet.point + feet.normal * depths * self._size
        holders, sure = base.holders(points, LEAST_TOLERANCE)
        sure &= ((holders > 0) == (self._size < 0)) == (depths > 0)
        # OCCT ends a wall on the open face's surface, or square to it, as it sees fit.
        sure &= ~base.near_faces(points, wall, self._open)
        beyond = self._beyond_opening(points)
        sure[beyond] &= ~base.near_faces(points[:, beyond], TRIMMED * wall, self._open)
        behind = depths > 1
        sure[behind] &= ~base.near_faces(points[:, behind], (1 + PLAY / 2) * wall, ~self._open)
        return feet.select(sure), points[:, sure], ((depths > 0) & ~behind)[sure], behind[sure]

    def differences(self, result: Shape) -> list[Difference]:
        """How `result` is wrong; none if it is right."""
        with np.errstate(all="ignore"):
            made = Material([require(result, Shape, "result")])
            if not (self._base.known and made.known):
                what = "the result" if self._base.known else "the input"
                return [Difference("not-checked", f"{what} is not a closed solid")]
            if made.solids and self._is_unchanged(made):
                message = f"it is not hollow: its volume is still {volume_text(made.volume, 5)}"
                inner = self._expected[1][:, self._expected[3]]
                point = as_point(inner[:, -1]) if inner.size else None
                return [Difference("extra-material", message, point)]
            return self._wrong_points(made)

    def _is_unchanged(self, made: Material) -> bool:
        same = abs(made.volume - self._base.volume) <= 1e-9 * abs(self._base.volume)
        return same and self._size < 0

    def _wrong_points(self, made: Material) -> list[Difference]:
        feet, points, in_wall, behind = self._expected
        holders, sure = made.holders(points, LEAST_TOLERANCE)
        if not sure.any():
            return [Difference("not-checked", "no point of the wall could be tested")]
        extra = sure & ~in_wall & (holders > 0)
        tested = np.bincount(feet.face, sure & behind)
        failed = np.bincount(feet.face, extra & behind)
        thick = (failed >= 3) & (failed > CORNER_SHARE * tested)
        thick &= (failed == tested) | (failed.sum() > CORNER_SHARE * tested.sum())
        wall, found = millimetres(abs(self._size), 6), []
        for code, wrong, words in (
            ("missing-material", sure & in_wall & (holders == 0), f"is thinner than {wall}"),
            ("extra-material", extra & behind & thick[feet.face], f"is thicker than {wall}"),
            ("extra-material", extra & ~behind, "has material on its wrong side"),
        ):
            if np.count_nonzero(wrong) >= 2:
                first = int(wrong.argmax())
                point, face = as_point(points[:, first]), self._base.face_names[feet.face[first]][1]
                message = f"the wall at {face} {words}, as at {place_text(point)}"
                found.append(Difference(code, message, point))
        return found

    def tightest_curve(self) -> tuple[str, float, Point] | None:
        """The face that curves most tightly round the wall's side, its radius, and the place."""
        if not self._base.known:
            return None
        with np.errstate(all="ignore"):
            feet, bends = self._feet, []
            for step in 1e-4 * np.eye(2)[..., None]:
                moved = self._base.beside(feet, step)
                chord = moved.point - feet.point
                bends.append(dots(moved.normal - feet.normal, chord) / lengths(chord) ** 2)
            inwards = np.nan_to_num(-np.sign(self._size) * np.array(bends)).max(axis=0)
        if inwards.max(initial=0.0) * self._base.size < 1e-3:
            return None
        first = int(inwards.argmax())
        radius = float(f"{1 / inwards[first]:.5g}")
        return self._base.face_names[feet.face[first]][1], radius, as_point(feet.point[:, first])
