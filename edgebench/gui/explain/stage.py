"""What Explain shows in the 3D view: the input with a cause marked, or a remedy's result."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from kernel.arrays import Floats

from ...host.drawing.figures import Figure
from ...host.explaining import made_from
from ...host.selection import Target
from ...operations.explanation import Cause
from ..results.colourings import THICK
from ..translation import tr
from ..view3d.camera import zoom_to
from ..view3d.overlay import Overlay, group, lines, markers
from ..view3d.solids import Veil, name_tag, placed, surface
from ..widgets.colours import Colours, rgb

Key = list[tuple[str, str, str]]
"""The entries of a legend."""
Figures = dict[str, Figure]
"""The inputs, by what stands before the names of their sub-shapes in a cause."""

_PART, _EDGE = (0.72, 0.74, 0.78), (0.1, 0.1, 0.12)
_LAYERS = "part", "face", "asked", "blamed", "place", "tags"
_MOST_TAGS = 5
_SMALL = 0.08
"""A cause below this share of its part's size cannot be seen without zooming."""


class Stage:
    """A failed feature shows an old shape or none, so objects give way to what is drawn here."""

    def __init__(self, document_name: str) -> None:
        self.overlay, self._veil = Overlay(document_name), Veil()
        self._document_name = document_name
        self._frame: Floats = np.eye(4)
        self._marked: Floats = np.empty((0, 3))
        self._size = 0.0

    def clear(self) -> None:
        self.overlay.clear()
        self._veil.lift()

    def remove(self) -> None:
        self._veil.lift()
        self.overlay.remove()

    def show_cause(
        self,
        target: Target,
        inputs: Figures,
        asked: Sequence[str],
        cause: Cause | None,
        colours: Colours,
    ) -> Key:
        """`asked` are the edges that the operation was given."""
        blamed = list(dict.fromkeys([*cause.subjects, *cause.edges])) if cause else []
        told = re.findall(r"[\w.]*\w", cause.statement) if cause else []
        place = np.array([cause.point] if cause and cause.point else []).reshape(-1, 3)
        layers: dict[str, list[Any]] = {layer: [] for layer in _LAYERS}
        points = [place]
        for prefix, figure in inputs.items():
            own = [name.removeprefix(prefix) for name in blamed if name.startswith(prefix)]
            faces = [name for name in own if name in figure.faces]
            edges = [name for name in own if name in figure.lines]
            others = [name for name in asked if name in figure.lines and name not in edges]
            layers["part"] += _solid(figure, faces, colours["warning"])
            if faces:  # A face that looks away still shows, faintly.
                layers["face"].append(surface(*figure.mesh(faces), rgb(colours["warning"]), 0.8, 1))
            for layer, names, role in ("asked", others, "note"), ("blamed", edges, "error"):
                if drawn := [figure.lines[name] for name in names]:
                    layers[layer].append(lines(drawn, rgb(colours[role]), THICK, on_top=True))
            for name in [name for name in own if {name, prefix + name} & {*told}][:_MOST_TAGS]:
                if (middle := figure.middle(name)) is not None:
                    colour = colours["warning" if name in faces else "error"]
                    layers["tags"].append(name_tag(prefix + name, middle, colour))
            points.append(figure.points(edges or own))
        if len(place):
            layers["place"].append(markers(place, rgb(colours["error"]), "DIAMOND_FILLED"))
        self._show(target, layers)
        self._marked = np.concatenate(points)
        self._size = _extent(np.concatenate([each.points(each.lines) for each in inputs.values()]))
        entries = {
            "blamed": ("line", colours["error"], tr("Edges at fault")),
            "face": ("dot", colours["warning"], tr("Face in the way")),
            "place": ("diamond", colours["error"], tr("Where")),
            "asked": ("line", colours["note"], tr("Other edges")),
        }
        return [entry for layer, entry in entries.items() if layers[layer]]

    def show_result(self, target: Target, result: Figure, colours: Colours) -> Key:
        self._show(target, {"part": _solid(result, result.new_faces, colours["sound"])})
        return [("dot", colours["sound"], tr("Preview: the new faces"))]

    def zoom(self, only_if_small: bool = False) -> None:
        """To the cause that was last shown."""
        extent = _extent(self._marked)
        if len(self._marked) and not (only_if_small and extent > _SMALL * self._size):
            points = self._marked @ self._frame[:3, :3].T + self._frame[:3, 3]
            reach = max(extent, _SMALL * self._size) / 2 * np.array([[-0.5], [0.5]])
            zoom_to(self._document_name, np.vstack([points, points.mean(axis=0) + reach]), 1.0)

    def _show(self, target: Target, layers: dict[str, list[Any]]) -> None:
        self._frame = np.array(target.frame.A).reshape(4, 4)
        self.overlay.clear()
        for layer in _LAYERS:
            nodes = layers.get(layer, [])
            self.overlay.show(layer, placed(self._frame), group(*nodes, on_top=layer == "face"))
        feature = target.object
        family = [*made_from(feature), *feature.InListRecursive]
        # A Part holds other things too.
        self._veil.cover(
            obj for obj in family if obj.getLinkedObject(True).isDerivedFrom("Part::Feature")
        )


def _solid(figure: Figure, marked: Sequence[str], colour: str) -> list[Any]:
    plain = set(figure.faces).difference(marked)
    return [
        surface(*figure.mesh(plain), _PART, glow=0.2),
        surface(*figure.mesh(marked), rgb(colour), glow=0.55),
        lines(list(figure.lines.values()), _EDGE, 1.5),
    ]


def _extent(points: Floats) -> float:
    return float(np.linalg.norm(np.ptp(points, axis=0))) if len(points) else 0.0
