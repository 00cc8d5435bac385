"""A face without its seams: its true border, and that of the faces which a seam cut off from it.

Everything here is of a `flattened` shape.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple, cast

import numpy as np

from ....arrays import Floats, Mask
from ....errors import TopologyError
from ....geometry.curves.curve import Curve
from ....geometry.evaluation.knot_crossings import coordinate_bounds
from ....geometry.surfaces.surface import Range, Surface
from ....geometry.transform import Transform
from ....precision import CONFUSION, is_infinite
from ....topology.kinds import FORWARD, REVERSED, ShapeType
from ....topology.shapes import Edge, Face, Vertex
from ....topology.table import ShapeTable
from ..tidying.new_edges import farthest, spread

KINDS = "cylinder", "cone", "sphere", "torus", "revolution", "extrusion"

SAME_LEVEL = 1e-6
"""Values of u or v this close are one line. Pcurves from booleans are no more exact."""

LEAST_GAP = 1e-3
"""A face that comes this near to itself, as a share of the period, counts as going all round."""


class Use(NamedTuple):
    """A coedge, with the face on its left. `wire` is equal for those that were in one wire."""

    edge: Edge
    pcurve: Curve
    wire: Any

    @property
    def uv(self) -> Floats:
        """Some points along it, in the order of the edge's parameter."""
        return self.pcurve.value(spread(self.edge.range))

    def level(self, axis: int) -> float | None:
        """Its u (axis 0) or v (axis 1), if that is the same all along it."""
        values = self.uv[:, axis]
        return float(values.mean()) if np.ptp(values) <= SAME_LEVEL else None


class Pole(NamedTuple):
    """A line of constant v that is one point."""

    v: float
    vertex: Vertex | None


class Region:
    """`faces` are those that become one, and all pcurves are in the parameters of `surface`.

    `border` has their coedges with other faces, `seams` those among themselves, and `degenerated`
    those at poles.
    """

    def __init__(self, table: ShapeTable, face: Face) -> None:
        self.name, self.face = table.name(face), face
        self.surface = _closed_surface(face, self.name)
        self._table = table
        self._maps: dict[int, Transform | None] = {table.face_numbers[face.key]: None}
        pending, uses = list(self._maps), []
        for number in pending:
            own = list(self._uses(number))
            uses += own
            pending += [found for use in own for found in self._cut_off(use)]
        self.faces = [table.faces[number] for number in self._maps]
        counts = Counter(use.edge.key for use in uses)
        self.degenerated = [use for use in uses if use.edge.degenerated]
        uses = [use for use in uses if not use.edge.degenerated]
        self.seams = [use for use in uses if counts[use.edge.key] > 1]
        self.border = [use for use in uses if counts[use.edge.key] == 1]
        for use in self.seams:
            if len(self.neighbours(use.edge)) > 2:
                raise TopologyError(f"another face ends on the seam of {self.name}, and needs it")

    def neighbours(self, edge: Edge) -> list[int]:
        """The number of the face of each use of an edge."""
        return [face for face, _ in self._table.neighbours[self._table.edge_numbers[edge.key]]]

    def _uses(self, number: int) -> Iterator[Use]:
        face, mapping = self._table.faces[number].oriented(FORWARD), self._maps[number]
        if any(child.type is not ShapeType.WIRE for child in face.children):
            raise TopologyError(f"{self.name} holds a vertex or an edge outside its wires")
        edge: Any
        for wire in face.children:
            for edge in wire.children:
                if flaw := _flaw(edge, face):
                    raise TopologyError(f"{self._table.name(edge)} of {self.name} {flaw}")
                pcurve = edge.pcurve(face).untrimmed
                if mapping:
                    pcurve = pcurve.transformed(mapping)
                yield Use(
                    edge.reversed() if mapping and mapping.mirrors else edge, pcurve, wire.key
                )

    def _cut_off(self, use: Use) -> Iterator[int]:
        """The face beyond a coedge, if it is on the same surface and only a seam parts them."""
        faces = self.neighbours(use.edge)
        for number in faces if len(faces) == 2 else ():
            other = self._table.faces[number]
            if number in self._maps or not other.surface or not use.edge.stored_pcurve(other):
                continue
            if type(other.surface.untrimmed) is not type(self.surface):
                continue
            beyond = use._replace(pcurve=cast(Curve, use.edge.pcurve(other)))
            if self._parts_at_a_seam(use, beyond) and (
                mapping := self._mapping(use, beyond, other)
            ):
                self._maps[number] = mapping
                yield number

    def _parts_at_a_seam(self, use: Use, beyond: Use) -> bool:
        for axis, period in enumerate(self.surface.periods):
            here, there = use.level(axis), beyond.level(axis)
            if period and here is not None and there is not None:
                start = self.surface.domain[axis][0]
                offsets = np.array([here - start, there - start, here - there]) / period
                whole = np.abs(offsets - offsets.round()) * period <= SAME_LEVEL
                if whole[0] or whole[1] or (whole[2] and offsets[2].round()):
                    return True
        return False

    def _mapping(self, use: Use, beyond: Use, other: Face) -> Transform | None:
        """From the other face's (u, v) to ours, if it has our surface and faces our way."""
        grid = np.array(list(product(*map(spread, other.uv_bounds))))
        points = other.record.surface.value(*grid.T)  # type: ignore[union-attr]
        side = 1 if other.orientation is self.face.orientation else -1
        for signs in ((1, side), (-1, -side)):
            shift = use.uv[4] - signs * beyond.uv[4]
            if farthest(self.surface.value(*(signs * grid + shift).T), points) <= CONFUSION:
                return Transform(np.column_stack([np.diag(signs), shift]))
        return None

    def contains(self, uv: Floats) -> Mask:
        """Whether points of shape (..., 2) lie in the region, in any period."""
        inside = [
            face.contains_uv(mapping.inverted().apply(uv) if mapping else uv)
            for face, mapping in zip(self.faces, self._maps.values(), strict=True)
        ]
        return np.any(inside, axis=0)

    @cached_property
    def extents(self) -> Floats:
        """Shape (coedges of the border, 2, 2): the least (u, v) of each, and the greatest."""
        found = [coordinate_bounds(use.pcurve, *use.edge.range) for use in self.border]
        return np.array(found).reshape(-1, 2, 2)

    @cached_property
    def bounds(self) -> tuple[Range, Range]:
        """The ranges of u and v of the first face."""
        return self.face.uv_bounds

    @cached_property
    def poles(self) -> tuple[Pole | None, Pole | None]:
        """The one below the region in v and the one above it, where it reaches them."""
        found: list[Pole | None] = [None, None]
        for use in self.degenerated:
            if np.ptp(use.uv, axis=0).max() <= SAME_LEVEL:
                continue  # Fillets leave such edges of no extent at sharp corners.
            if (v := use.level(1)) is None:
                raise TopologyError(f"{self.name} has a degenerated edge that is not at a pole")
            rises = (use.uv[-1, 0] > use.uv[0, 0]) == (use.edge.orientation is FORWARD)
            found[not rises] = Pole(v, use.edge.start)
        return found[0], found[1]

    @property
    def periods(self) -> tuple[float | None, float | None]:
        """The surface's, but none in v where the region ends at a pole."""
        by_u, by_v = self.surface.periods
        return by_u, None if any(self.poles) else by_v

    def seam_level(self, axis: int) -> float:
        """The u or v of the present seam. With none, that at which the surface begins."""
        levels = [level for use in self.seams if (level := use.level(axis)) is not None]
        start = self.surface.domain[axis][0]
        period = self.periods[axis] or 1.0
        offsets = [abs((level - start + period / 2) % period - period / 2) for level in levels]
        return levels[int(np.argmin(offsets))] if min(offsets, default=0) > SAME_LEVEL else start

    @cached_property
    def gaps(self) -> tuple[float | None, float | None]:
        """In u and in v: the middle of the widest stretch that the region leaves free, if any."""
        return self._gap(0), self._gap(1)

    @property
    def closed_axes(self) -> list[int]:
        """Those in which the region goes all round, and so needs a seam."""
        return [axis for axis in (0, 1) if self.periods[axis] and self.gaps[axis] is None]

    def _gap(self, axis: int) -> float | None:
        period = self.periods[axis]
        if not period or not self.border:
            return None
        low, high = self.extents[:, :, axis].T
        order = np.argsort(low % period)
        starts, ends = (low % period)[order], (low % period + high - low)[order]
        reached = np.maximum(np.maximum.accumulate(ends), ends.max() - period)
        widths = np.append(starts[1:], starts[0] + period) - reached
        point = np.mean(self.bounds, axis=1)
        for gap in np.argsort(-widths)[: (widths > LEAST_GAP * period).sum()]:
            point[axis] = reached[gap] + widths[gap] / 2
            if not self.contains(point):
                return float(point[axis] % period)
        return None


def _closed_surface(face: Face, name: str) -> Surface:
    if face.surface is None:
        raise TopologyError(f"{name} is only a mesh, so it has no seam")
    surface = face.surface.untrimmed
    if surface.kind == "plane":
        raise TopologyError(f"{name} is flat, so it has no seam")
    if surface.kind not in KINDS or not any(surface.periods):
        raise TopologyError(
            f"{name} lies on a surface of the kind {surface.kind!r}; a seam can be moved on a "
            "cylinder, cone, sphere, torus, surface of revolution, or extruded periodic curve"
        )
    if not face.children:
        raise TopologyError(f"{name} has no wire, so it has no seam")
    return surface


def _flaw(edge: Edge, face: Face) -> str | None:
    if edge.orientation not in (FORWARD, REVERSED) or len(edge.children) > 2:
        return "is internal, or holds an internal vertex; a seam cannot be moved past it"
    if not (edge.start and edge.end) or any(map(is_infinite, edge.range)):
        return "has no end"
    if not edge.stored_pcurve(face) or not (edge.degenerated or edge.curve):
        return "lacks its pcurve or its 3D curve; repair it first"
    if not edge.degenerated and not (edge.same_parameter and edge.same_range):
        return "is not SameParameter; repair it first"
    return None
