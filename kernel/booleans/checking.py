"""Whether a solid is the fuse, cut or common of others.

Lines are drawn through the inputs: at every face, at edges, and most densely where the inputs
overlap. Along a line it is known exactly where the result must hold material, so a groove is seen
however thin it is. A stretch that disagrees counts only once its middle has been classified anew.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from ..arrays import Floats, Indices, Mask, as_number, best_of_each
from ..errors import KernelError, require, wrong_argument
from ..measure.solid_states import askew_axes
from ..precision import millimetres
from ..topology.shape import Shape
from .contacts import Contact, find_contacts
from .differences import Difference, as_point, place_text, volume_text
from .lines import Lines, grid_over
from .material import Material

LEAST_TOLERANCE = 1e-4
"""In mm. OCCT approximates the curves in which faces meet to about this."""
SIZE_SHARE = 2e-6
"""From FreeCAD 1.0 on, a boolean merges what is nearer than 1e-6 of the inputs' size."""
VOLUME_NOISE = 1e-6
"""The share of a volume by which its integration may be off."""

_BASE, _TOOLS, _RESULT = range(3)
_DIRECTIONS = 2
_LINES = 240
"""Of each sort: through the overlap's box, through the faces of each input, and at its edges."""
_ENOUGH = 12
"""With fewer lines through the overlap, more are drawn where the inputs come nearest."""
_CLASSIFIED = 40
"""The most stretches of one kind whose middles are classified."""
_FILM_LINES = 4
"""So many lines through a film show that it has an area, and is no mere tangency."""
_LEAKING = 0.01
"""The share of lines that may slip through the gaps of a result that is closed."""
_UNSEEN = 5e-3
"""Of the smaller input's volume: more overlap than this does not escape all lines."""
_GRID = 36
"""Rows of lines for an estimate of volume."""

_WRONG = {
    "extra-material": "it has {} of material too much",
    "missing-material": "it lacks {} of material",
    "doubled-material": "its solids overlap in {} of material",
}


class BooleanCheck:
    """Prepared for `kind`, which is "fuse", "cut" or "common", of a base and tools.

    Several tools count as their union; with `of_all`, a common is what all of them hold. With no
    tools the result must be the base itself, as after a refine. Only solids count.

    >>> from kernel import make_box
    >>> check = BooleanCheck("cut", make_box(4, 4, 4), [make_box(4, 4, 1)])
    >>> [found.code for found in check.differences(make_box(4, 4, 4))]
    ['extra-material']
    """

    def __init__(
        self, kind: str, base: Shape, tools: Iterable[Shape] = (), of_all: bool = False
    ) -> None:
        if not isinstance(kind, str) or kind not in ("fuse", "cut", "common"):
            raise wrong_argument("kind", '"fuse", "cut" or "common"', kind)
        if not isinstance(tools, Iterable):
            raise wrong_argument("tools", "a list of shapes", tools)
        with np.errstate(all="ignore"):
            self._base = Material([require(base, Shape, "base")])
            self._tools = Material([require(tool, Shape, "each of tools") for tool in tools])
        self._base.require_solids("the base")
        self._tools.require_solids("a tool")
        self._kind = kind if self._tools.shapes else "fuse"
        self._needed = len(self._tools.shapes) if of_all and self._kind == "common" else 1
        self._inputs = self._base, self._tools
        self._least = max(LEAST_TOLERANCE, SIZE_SHARE * (self._base.size + self._tools.size))

    @property
    def known(self) -> bool:
        """Whether the inputs are closed, so that their inside can be told from their outside."""
        return self._base.known and self._tools.known

    @property
    def overlaps(self) -> bool:
        """Whether the base and the tools were seen to share any volume."""
        with np.errstate(all="ignore"):
            return self.known and any(self._shared(lines).any() for lines in self._lines)

    def contacts(self) -> list[Contact]:
        """The places where the inputs meet in a way that troubles OCCT, the likeliest first."""
        with np.errstate(all="ignore"):
            return find_contacts(*self._inputs) if self.known and self._tools.solids else []

    def differences(
        self,
        result: Shape,
        tolerance: float = 0.0,
        *,
        measure: bool = True,
        volume: float | None = None,
    ) -> list[Difference]:
        """How `result` is wrong, the worst first; none if it is right.

        Its faces may lie `tolerance` mm from where they should. Without `measure`, the wrong
        volumes are not estimated, which is quicker. `volume` is the result's by another's
        reckoning, to be quoted: that of a solid with a hole depends on how it is integrated.
        """
        require(result, Shape, "result")
        if (moved := as_number(tolerance, "tolerance")) < 0:
            raise KernelError(f"tolerance is a length in mm, and cannot be {moved:g}")
        quoted = None if volume is None else as_number(volume, "volume")
        if not self.known:
            return [Difference("not-checked", "an input is not a closed solid")]
        with np.errstate(all="ignore"):
            made, tolerance = Material([result]), self._least + moved
            lines = [each.also_through(made) for each in self._lines] if made.known else []
            before, after = (
                sum(each.sound.sum() for each in some) for some in (self._lines, lines)
            )
            # A huge tolerance can hide a hole, through which lines leak and measure nothing.
            leaks = after < (1 - _LEAKING) * before
            found = (
                self._wrong_material(lines, made, tolerance, measure and not leaks) if lines else []
            )
            if not found:
                found += self._films(lines[:_DIRECTIONS], 2 * tolerance)
            if leaks or not found:
                found[:0] = self._wrong_volume(made, tolerance, leaks, quoted)
            if not found and after <= before / 2:
                return [Difference("not-checked", "the result is not a closed solid")]
            return found

    def _wanted(self, holders: Indices) -> Mask:
        base, tools = holders[_BASE] > 0, holders[_TOOLS] >= self._needed
        wanted: Mask = {"fuse": base | tools, "cut": base & ~tools, "common": base & tools}[
            self._kind
        ]
        return wanted

    def _wrong(self, holders: Indices) -> dict[str, Mask]:
        wanted, made = self._wanted(holders), holders[_RESULT]
        doubled = wanted & (made > np.maximum(holders[_BASE], 1))
        return dict(zip(_WRONG, (~wanted & (made > 0), wanted & (made == 0), doubled), strict=True))

    def _shared(self, lines: Lines) -> Mask:
        thick = lines.length * lines.steepness > self._least
        return thick & (lines.holders[_BASE] > 0) & (lines.holders[_TOOLS] > 0)

    @cached_property
    def _overlap_boxes(self) -> Floats:
        """Shape (2, 3, M): for each tool's solid that comes near, its box within the base's."""
        if not self._tools.solids:
            return self._base.box[..., None]
        low = np.maximum(self._tools.solid_boxes[0], self._base.box[0, :, None]) - self._least
        high = np.minimum(self._tools.solid_boxes[1], self._base.box[1, :, None]) + self._least
        return np.array([low, high])[..., (low < high).all(axis=0)]

    @cached_property
    def _overlap_box(self) -> Floats:
        return np.array([self._overlap_boxes[0].min(axis=1), self._overlap_boxes[1].max(axis=1)])

    @cached_property
    def _lines(self) -> list[Lines]:
        chance = np.random.default_rng(0)
        points = self._places(chance)
        found = [
            Lines.through(points[:, number::_DIRECTIONS], askew_axes(number), self._inputs)
            for number in range(_DIRECTIONS)
        ]
        if self._tools.solids and self._overlap_boxes.size:
            reach = 0.05 * float(np.linalg.norm(np.diff(self._overlap_box, axis=0)))
            latest = found
            for number in range(3):
                if sum(np.count_nonzero(self._shared(lines)) for lines in found) >= _ENOUGH:
                    break
                near = np.repeat(np.hstack([_nearest_places(lines) for lines in latest]), 16, 1)
                near += chance.normal(size=near.shape) * reach / 3**number
                latest = [Lines.through(near, askew_axes(number), self._inputs)]
                found = found + latest
        return found

    def _places(self, chance: np.random.Generator) -> Floats:
        present = [material for material in self._inputs if material.solids]
        points = [material.face_points(chance, _LINES // 4, 1).point for material in present]
        if self._overlap_boxes.size:
            box, count = self._overlap_box, self._overlap_boxes.shape[2]
            low, high = self._overlap_boxes[..., np.arange(max(_LINES, 4 * count)) % count]
            points.append(low + chance.random(low.shape) * (high - low))
            size = np.linalg.norm(box[1] - box[0])
            for material in present:
                points.append(material.face_points(chance, _LINES, 2, box).point)
                # A line through an edge would be in doubt, so it passes beside it.
                edges = material.edge_points(chance, _LINES, box)
                aside = size * 10 ** chance.uniform(-4, -2, edges.shape[1])
                points.append(edges + chance.normal(size=edges.shape) * aside)
        return np.hstack(points)

    def _wrong_material(
        self, drawn: list[Lines], made: Material, tolerance: float, measure: bool
    ) -> list[Difference]:
        found, wrong = [], [self._wrong(lines.holders) for lines in drawn]
        for code in _WRONG:
            chosen = [
                (lines, masks[code] & (lines.length > 2 * tolerance))
                for lines, masks in zip(drawn, wrong, strict=True)
            ]
            middles = np.hstack([lines.places(which) for lines, which in chosen])
            if not middles.size:
                continue
            depths = np.concatenate([(on.length * on.steepness)[which] for on, which in chosen])
            order = np.argsort(-depths)
            middles = middles[:, order[:: math.ceil(len(order) / _CLASSIFIED)]]
            holders, sure = zip(
                *(material.holders(middles, tolerance) for material in (*self._inputs, made)),
                strict=True,
            )
            proven = self._wrong(np.array(holders))[code] & np.all(sure, axis=0)
            if not proven.any():
                continue
            point, volume = as_point(middles[:, proven.argmax()]), None
            if measure:
                ends = np.hstack([on.places(which, end) for on, which in chosen for end in (0, 1)])
                volume = self._volume_of(code, made, ends)
            amount = f"about {volume_text(volume)}" if volume else "a piece"
            message = f"{_WRONG[code].format(amount)}, as at {place_text(point)}"
            found.append(Difference(code, message, point, volume))
        return sorted(found, key=lambda difference: -(difference.volume or 0.0))

    def _volume_of(self, code: str, made: Material, points: Floats) -> float | None:
        """That of the wrong region in which `points` lie, from a grid of lines."""
        box = np.array([points.min(axis=1), points.max(axis=1)])
        box += np.array([[-0.1], [0.1]]) * (box[1] - box[0]).max()
        axes = askew_axes(_DIRECTIONS)
        grid, area = grid_over(np.random.default_rng(0), box, axes, _GRID)
        lines = Lines.through(grid, axes, (*self._inputs, made))
        total = lines.length[self._wrong(lines.holders)[code]].sum()
        return float(total * area / lines.sound.mean()) if total > 0 else None

    def _films(self, drawn: list[Lines], thickest: float) -> Iterator[Difference]:
        """Two faces of the result that lie on each other, where those of two inputs did."""
        if not self._tools.solids:
            return
        touching = max(self._base.tolerance, self._tools.tolerance)
        places: dict[bool, list[Floats]] = {True: [], False: []}
        for lines in drawn:
            one, other, _ = lines.layers([_RESULT], thickest)
            first, second, _ = lines.layers([_BASE, _TOOLS], touching)
            meeting = first[lines.shape[first] != lines.shape[second]]
            own, _, _ = lines.layers([_BASE], thickest)
            for start, end in zip(one.tolist(), other.tolist(), strict=True):
                near = (lines.line == lines.line[start]) & (
                    np.abs(lines.ahead - lines.ahead[start]) * lines.steepness[start] <= thickest
                )
                if near[meeting].any() and not near[own].any():
                    solid = bool(lines.holders[_RESULT, end] == 0)
                    places[solid].append(lines.places(np.array([start]), 0.0)[:, 0])
        for solid, points in places.items():
            if len(points) >= _FILM_LINES:
                point = as_point(points[0])
                what = f"a skin under {millimetres(thickest, 1)} thick is left"
                what = what if solid else "faces that lie on each other are not joined"
                code = "skin" if solid else "not-joined"
                yield Difference(code, f"{what}, as at {place_text(point)}", point)

    @cached_property
    def _overlap(self) -> tuple[float, float] | None:
        """Its volume, and how far that may be off. None if an input's own solids overlap."""
        if any(lines.holders.max(initial=0) > 1 for lines in self._lines) or self._needed > 1:
            return None
        unseen = _UNSEEN * min(abs(self._base.volume), abs(self._tools.volume))
        if not self.overlaps:
            return 0.0, unseen
        axes = askew_axes(_DIRECTIONS)
        grid, area = grid_over(np.random.default_rng(0), self._overlap_box, axes, _GRID)
        lines = Lines.through(grid, axes, self._inputs)
        shared = np.bincount(lines.line, lines.length * lines.holders.all(axis=0), _GRID**2)
        # Neighbouring lines of the grid tell how much one line's share varies.
        spread = math.sqrt((np.diff(shared) ** 2).sum() / 2)
        lost = shared.max() * np.count_nonzero(~lines.sound)
        return float(shared.sum() * area), float((5 * spread + lost) * area) + unseen

    def _wrong_volume(
        self, made: Material, tolerance: float, fully: bool, quoted: float | None
    ) -> Iterator[Difference]:
        """Against the bounds that any overlap allows; `fully`, against an estimate of that too."""
        base, tools = abs(self._base.volume), abs(self._tools.volume)
        sure_base, sure_tools = (
            abs(each.volume) if len(each.solids) == 1 else 0.0 for each in self._inputs
        )
        least, most = {
            "fuse": (max(sure_base, sure_tools) if self._tools.solids else base, base + tools),
            "cut": (sure_base - tools, base),
            "common": (0.0, min(base, tools * len(self._base.solids))),
        }[self._kind]
        right = volume_text(base, 5) if least == most else None
        if (fully or not self.overlaps) and not right and self._overlap:
            shared, doubt = self._overlap
            middle = {"fuse": base + tools - shared, "cut": base - shared, "common": shared}
            least, most = middle[self._kind] - doubt, middle[self._kind] + doubt
            digits = int(np.clip(np.log10(abs(middle[self._kind]) / doubt + 1) + 2, 2, 5))
            right = f"about {volume_text(middle[self._kind], digits)}"
        noise = VOLUME_NOISE * most + sum(
            each.area * (tolerance + each.tolerance) for each in self._inputs if each.solids
        )
        if made.volume < least - noise or made.volume > most + noise:
            volume = made.volume if quoted is None or least <= quoted <= most else quoted
            bound, word = (least, "at least") if volume < least else (most, "at most")
            bound = (least + most) / 2 if right else bound
            right = right or f"{word} {volume_text(bound, 5)}"
            message = f"its volume is {volume_text(volume, 5)}, and should be {right}"
            yield Difference("wrong-volume", message, None, abs(volume - bound))


def _nearest_places(lines: Lines) -> Floats:
    """For the pairs of faces that come nearest to each other, where they do."""
    across = np.flatnonzero((np.diff(lines.shape, append=0) != 0) & (lines.length > 0))
    tools_first = lines.shape[across] == _TOOLS
    one, other = lines.face[across + tools_first], lines.face[across + ~tools_first]
    gaps = (lines.length * lines.steepness)[across]
    best = best_of_each(one * (other.max(initial=0) + 1) + other, -gaps)
    return lines.places(across[best[np.argsort(gaps[best])[:8]]])
