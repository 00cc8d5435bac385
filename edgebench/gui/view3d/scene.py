"""What the inspector draws in the 3D view: coloured edges, the chosen ones, and a tube."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from pivy import coin

from kernel import EdgeReport
from kernel.arrays import Floats, Indices

from ...host.drawing.edge_details import Profile
from ...host.drawing.tubes import tube_mesh
from ...host.drawing.wireframes import Wireframe
from ...reports.causes import Occurrence
from ..results.colourings import THICK, EdgeClass
from ..results.listing import Listing
from ..widgets.colours import Colours, rgb, series_colour
from .camera import zoom_to
from .overlay import Colour, Overlay, coordinates, group, lines, markers, material, nearer, unlit

TUBE_COLOUR = "#8fd3ff"
SURROUNDINGS = 0.1
"""The share of its part that is shown round an edge that is a point."""
_OUTLINE: Colour = (0.08, 0.08, 0.1)
_MOST_TUBE_RINGS = 2000


class Scene:
    def __init__(self, document_name: str) -> None:
        self.overlay, self._document_name = Overlay(document_name), document_name
        self.set_wireframe(Wireframe())

    def set_wireframe(self, wireframe: Wireframe) -> None:
        """All layers share its points, so that recolouring sends only their positions."""
        self.wireframe, self._points = wireframe, coordinates(wireframe.points)
        for layer in ("classes", "face", "faults", "tube", "strays", "chosen", "marks"):
            self.overlay.show(layer)

    def _strokes(self, rows: Indices, *pens: tuple[Colour, float]) -> list[Any]:
        strips = self.wireframe.strips(rows).tolist()
        if not strips:
            return []
        line_set = coin.SoIndexedLineSet()
        line_set.coordIndex.setValues(0, len(strips), strips)
        return [
            group(*unlit(width), material(colour), self._points, line_set) for colour, width in pens
        ]

    def colour(self, classes: Sequence[EdgeClass], colours: Colours, see_through: bool) -> None:
        nodes = []
        for found in sorted(classes, key=lambda found: found.width):
            rows, colour = np.flatnonzero(found.rows), rgb(colours[found.role])
            nodes += self._strokes(rows, (colour, found.width))
            if len(dots := self.wireframe.dots(rows)):
                nodes.append(markers(dots, colour, "DIAMOND_FILLED", on_top=False))
        self.overlay.show(
            "classes", group(*nodes, on_top=True) if see_through else group(nearer(), *nodes)
        )

    def choose(self, rows: Sequence[int], colours: Colours) -> None:
        """The chosen edges show through the model, outlined, on any background."""
        numbers, colour = np.array(rows, dtype=np.intp), rgb(colours["chosen"])
        strokes = self._strokes(numbers, (_OUTLINE, 5.0), (colour, 3.0))
        dots = _targets(self.wireframe.dots(numbers), colour)
        self.overlay.show("chosen", group(*strokes, dots, on_top=True))

    def mark(self, worst: Floats, worst_colour: str, gap: Floats, gap_colour: str) -> None:
        """`worst` is one point or none; `gap` is the two nearest points of a pair, or none."""
        ends = markers(gap, rgb(gap_colour))
        link = lines([gap], rgb(gap_colour), 2.0, on_top=True)
        self.overlay.show("marks", link, ends, _targets(worst, rgb(worst_colour)))

    def outline(self, rows: Sequence[int], points: Floats, colour: str) -> None:
        """The edges and points of findings, through the model."""
        strokes = self._strokes(np.array(rows, dtype=np.intp), (rgb(colour), THICK))
        dots = [markers(points, rgb(colour))] if len(points) else []
        self.overlay.show("faults", group(*strokes, on_top=True), *dots)

    def hatch(self, strokes: Sequence[Floats], colour: str) -> None:
        """Lines across a face. Unlike a mesh, they can be made for a broken one."""
        self.overlay.show("face", lines(strokes, rgb(colour), 1.5, on_top=True))

    def zoom_to_finding(self, listing: Listing, found: Occurrence) -> None:
        rows = np.array(listing.outline([found]), dtype=np.intp)
        points = np.vstack([self.wireframe.points_of(rows), listing.points([found])])
        size = listing.reports[found.owner].size
        zoom_to(self._document_name, points, SURROUNDINGS * size or 1.0)

    def hide_tube(self) -> None:
        self.overlay.show("tube")
        self.overlay.show("strays")

    def show_tube(self, row: int, edge: EdgeReport, profiles: list[Profile], factor: float) -> None:
        line = self.wireframe.line(row)
        if len(line) > _MOST_TUBE_RINGS:
            line = line[np.linspace(0, len(line) - 1, _MOST_TUBE_RINGS).astype(int)]
        solids = [_mesh(tube_mesh(line, factor * edge.tolerance))]
        for vertex in edge.edge.vertices:
            solids.append(_sphere(vertex.point, factor * vertex.tolerance))
        strays = [
            lines([profile.points + factor * profile.strays], rgb(series_colour(number)), 2.5)
            for number, profile in enumerate(profiles)
            if profile.points is not None and profile.strays is not None
        ]
        glass = coin.SoTransparencyType()
        glass.value = coin.SoTransparencyType.BLEND
        tube = group(glass, material(rgb(TUBE_COLOUR), 0.65), *solids)
        self.overlay.show("tube", group(tube, on_top=True))
        self.overlay.show("strays", group(*reversed(strays), on_top=True))


def _targets(points: Floats, colour: Colour) -> Any:
    """Points as squares with two borders, larger than any of Coin's markers."""
    squares = []
    for shade, size in ((_OUTLINE, 13), ((1.0, 1.0, 1.0), 11), (colour, 7)):
        light, style = unlit()
        style.pointSize = size
        squares.append(group(light, style, material(shade), coordinates(points), coin.SoPointSet()))
    return group(*squares, on_top=True)


def _mesh(rings: Floats) -> Any:
    if not len(rings):
        return group()
    hints, mesh = coin.SoShapeHints(), coin.SoQuadMesh()
    hints.creaseAngle, hints.vertexOrdering = math.pi, coin.SoShapeHints.COUNTERCLOCKWISE
    mesh.verticesPerColumn, mesh.verticesPerRow = rings.shape[:2]
    return group(hints, coordinates(rings), mesh)


def _sphere(centre: Floats, radius: float) -> Any:
    place, sphere = coin.SoTranslation(), coin.SoSphere()
    place.translation.setValue(*centre.tolist())
    sphere.radius = radius
    return group(place, sphere)
