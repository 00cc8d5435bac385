"""A fillet or a chamfer, as data."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import kernel
from kernel import sub_shape

from ..explanation import write_brep
from ..wording import length, named

SMALLEST = 1e-6
"""No size below this many mm is taken: it is ten times OCCT's confusion."""
LARGEST = 1e9


@dataclass(frozen=True)
class Blend:
    """What a Fillet or Chamfer feature is asked to do. `Blend.of` makes one, and checks it."""

    brep: bytes = field(repr=False)
    """The input, as text BREP."""
    kind: str
    """Either "fillet" or "chamfer"."""
    edges: tuple[str, ...]
    size: float
    """The radius, or the chamfer's first distance. With `edge_sizes`, the largest of those."""
    second: float | None = None
    """A chamfer's second distance."""
    angle: float | None = None
    """A chamfer's angle in degrees, in place of a second distance."""
    flip: bool = False
    """PartDesign's FlipDirection: `size` is measured on the other face of each edge."""
    edge_sizes: tuple[tuple[float, float], ...] = ()
    """Part's two sizes for each of `edges`: radii at its ends, or distances on its faces."""
    all_edges: bool = False
    """PartDesign's UseAllEdges."""
    workbench: str = "PartDesign"
    """Whose feature makes it: "PartDesign" or "Part"."""
    refine: bool = False
    object: str | None = None
    label: str | None = None
    picked: tuple[str, ...] = ()
    """A feature's list, if it has faces. Before FreeCAD 1.0, a chamfer is measured on those."""

    @classmethod
    def of(
        cls,
        shape: kernel.Shape,
        kind: str,
        selection: Iterable[str],
        size: float,
        *,
        brep: bytes | None = None,
        **settings: Any,
    ) -> Blend:
        """A blend of the edges and faces named in `selection`. `settings` are the other fields.

        `brep` is the shape's own text, if that is at hand. Bad input raises a `KernelError`.
        """
        if kind not in ("fillet", "chamfer"):
            raise kernel.KernelError(f'expected "fillet" or "chamfer", not {kind!r}')
        if not shape.faces:
            raise kernel.TopologyError(f"the shape has no faces, so it has nothing to {kind}")
        if settings.get("all_edges"):
            selection = [f"Face{number + 1}" for number in range(len(shape.faces))]
        edges = _edges(shape, [selection] if isinstance(selection, str) else list(selection))
        if not edges:
            raise kernel.TopologyError(f"no edge is chosen to {kind}")
        settings.setdefault("workbench", "PartDesign" if len(shape.solids) == 1 else "Part")
        blend = cls(brep or write_brep(shape), kind, edges, size, **settings)
        blend._check_sizes()
        return blend

    def _check_sizes(self) -> None:
        what = "radius" if self.kind == "fillet" else "size"
        sizes = [self.size, *(size for pair in self.edge_sizes for size in pair)]
        for size in sizes if self.second is None else [*sizes, self.second]:
            if not (isinstance(size, int | float) and SMALLEST <= size <= LARGEST):
                raise kernel.GeometryError(
                    f"the {self.kind}'s {what} must be a positive length in mm, "
                    f"from {SMALLEST:g} to {LARGEST:g}, not {size!r}"
                )
        uneven = [value for value in (self.second, self.angle) if value is not None]
        if uneven and self.kind == "fillet":
            raise kernel.GeometryError("only a chamfer has a second size or an angle")
        if len(uneven) > 1:
            raise kernel.GeometryError("a chamfer has a second size or an angle, not both")
        if self.angle is not None and not 0 < self.angle < 180:
            raise kernel.GeometryError(
                f"the chamfer's angle must be between 0 and 180 degrees, not {self.angle:g}"
            )
        if self.workbench == "Part" and (self.angle is not None or self.flip):
            raise kernel.GeometryError("a chamfer with an angle or a flip needs a single solid")
        if self.edge_sizes and len(self.edge_sizes) != len(self.edges):
            raise kernel.GeometryError("there must be one pair of sizes for each edge")

    @property
    def title(self) -> str:
        """For people, such as "Fillet of 5 mm on Edge10 and Edge12"."""
        edges = "all edges" if self.all_edges else named(self.edges)
        return f"{self.kind.capitalize()} of {self.size_text} on {edges}"

    @property
    def size_text(self) -> str:
        """Such as "5 mm", "2 mm by 1 mm" or "up to 3 mm"."""
        if len({size for pair in self.edge_sizes for size in pair}) > 1:
            return f"up to {length(self.size)}"
        if self.second is not None:
            return f"{length(self.size)} by {length(self.second)}"
        return length(self.size) + ("" if self.angle is None else f" at {self.angle:g} degrees")

    def sizes_of(self, edge: str) -> tuple[float, float]:
        """The edge's two sizes, as in `edge_sizes`. An angle counts as on a square edge."""
        if self.edge_sizes:
            return self.edge_sizes[self.edges.index(edge)] if edge in self.edges else self._even
        if self.angle is not None:
            return self.size, self.size * abs(math.tan(math.radians(self.angle)))
        return self.size, self.second or self.size

    @property
    def _even(self) -> tuple[float, float]:
        return self.size, self.size

    def sized(self, size: float) -> Blend:
        """The same at another `size`. A second size keeps its proportion to the first.

        With `edge_sizes`, the edges that are within `size` stay as they are.
        """
        if size == self.size:
            return self

        def scaled(value: float, largest: float) -> float:
            return size if value == largest else float(f"{value * size / largest:.4g}")

        pairs = tuple(
            (scaled(pair[0], max(pair)), scaled(pair[1], max(pair))) if max(pair) > size else pair
            for pair in self.edge_sizes
        )
        second = self.second and scaled(self.second, self.size)
        return replace(self, size=size, second=second, edge_sizes=pairs)

    def on(self, edges: Iterable[str]) -> Blend:
        """The same on other edges of its input."""
        edges = tuple(edges)
        if edges == self.edges:
            return self
        pairs = tuple(map(self.sizes_of, edges)) if self.edge_sizes else ()
        size = max(map(max, pairs), default=self.size)
        return replace(self, edges=edges, size=size, edge_sizes=pairs, all_edges=False, picked=())

    def moved_to(self, brep: bytes, names: dict[str, Sequence[str]]) -> Blend:
        """The same on another input, where each edge has become those in `names`."""
        sizes = {new: self.sizes_of(old) for old in self.edges for new in names[old]}
        pairs = tuple(sizes.values()) if self.edge_sizes else ()
        return replace(self, brep=brep, edges=tuple(sizes), edge_sizes=pairs, picked=())

    @property
    def feature_type(self) -> str:
        """Such as "PartDesign::Fillet"."""
        return f"{self.workbench}::{self.kind.capitalize()}"

    @property
    def properties(self) -> dict[str, Any]:
        """Those of its feature but Base, by FreeCAD's names."""
        if self.workbench == "Part":
            return {
                "Edges": [(int(edge[4:]), *map(float, self.sizes_of(edge))) for edge in self.edges]
            }
        shared = {"UseAllEdges": self.all_edges, "Refine": self.refine}
        if self.kind == "fillet":
            return {"Radius": self.size, **shared}
        style: dict[str, Any] = {"ChamferType": "Equal distance"}
        if self.second is not None:
            style = {"ChamferType": "Two distances", "Size2": self.second}
        elif self.angle is not None:
            style = {"ChamferType": "Distance and Angle", "Angle": self.angle}
        return {"Size": self.size, **style, "FlipDirection": self.flip, **shared}

    @property
    def job(self) -> tuple[str, dict[str, Any]]:
        """The job that makes it, and its arguments."""
        feature = {"feature": self.feature_type, "settings": self.properties}
        edges = list(self.picked or self.edges)
        return "blends:blend", {"brep": self.brep, "edges": edges, **feature}

    def record(self) -> dict[str, Any]:
        """What is asked, for JSON."""
        extras = {"second": self.second, "angle": self.angle, "flip": self.flip}
        given = {name: value for name, value in extras.items() if value}
        sizes = {"edge_sizes": self.edge_sizes} if self.edge_sizes else {}
        return {"size": self.size, "edges": self.edges, **given, **sizes}


def _edges(shape: kernel.Shape, selection: list[str]) -> tuple[str, ...]:
    """A face stands for those of its edges that PartDesign takes: the ones between two faces."""
    numbering, names = shape.map(kernel.ShapeType.EDGE), []
    faces = None
    for name in selection:
        part = sub_shape(shape, name)
        if part.type is kernel.ShapeType.EDGE:
            names.append(name)
        elif part.type in (kernel.ShapeType.FACE, kernel.ShapeType.WIRE):
            faces = faces or shape.ancestors(kernel.ShapeType.EDGE, kernel.ShapeType.FACE)
            names += [numbering.name(e) for e in part.edges if len(faces[numbering.index(e)]) == 2]
        else:
            raise kernel.TopologyError(f"{name} cannot be blended: choose edges or faces")
    return tuple(dict.fromkeys(names))
