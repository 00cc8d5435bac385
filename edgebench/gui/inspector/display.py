"""Keeps the 3D view, and its legend, in step with the inspector's form."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from kernel import EdgeReport

from ...host.drawing.tubes import fitting_factor
from ...host.drawing.wireframes import Wireframe
from ...reports.marks import hatch
from ...reports.tally import is_at_edge
from ..translation import tr
from ..units import format_length
from ..view3d.camera import zoom_to
from ..view3d.scene import SURROUNDINGS, TUBE_COLOUR, Scene
from .form import InspectorForm
from .view_controls import AUTOMATIC, format_factor


def worst_point(edge: EdgeReport) -> tuple[float, float, float] | None:
    """Where its worst finding is, or else where it strays most, if that is more than rounding."""
    for finding in edge.findings[:1]:
        if finding.point:
            return finding.point
    return edge.deviation.point if edge.deviation and (edge.ratio or 0) > 0.01 else None


class Display:
    def __init__(self, form: InspectorForm, document_name: str) -> None:
        self._form, self._document_name = form, document_name
        self._marked: tuple[Any, ...] = ()
        self.scene = Scene(document_name)
        self.factor = 0.0
        """By which the tube is magnified; 0 while there is none."""
        form.recoloured.connect(self._colour)
        form.chosen_changed.connect(self._draw_chosen)
        form.details.measured.connect(self._draw_chosen)
        form.view.tube_changed.connect(self._draw_chosen)
        form.zoom_button.clicked.connect(self.zoom)
        form.table.entered_row.connect(self.zoom)
        form.problems.zoom_button.clicked.connect(self._zoom_to_finding)
        form.problems.table.entered_row.connect(self._zoom_to_finding)

    def add_actions(self, menu: Any) -> None:
        self.see_through = menu.addAction(tr("Show hidden edges too"))
        self.see_through.setCheckable(True)
        self.see_through.toggled.connect(self._colour)

    def set_wireframe(self, wireframe: Wireframe) -> None:
        if wireframe is not self.scene.wireframe:
            self.scene.set_wireframe(wireframe)
            self._marked = ()

    def remove(self) -> None:
        self.scene.overlay.remove()

    def _colour(self, _checked: bool = False) -> None:
        self.scene.colour(self._form.classes, self._form.colours, self.see_through.isChecked())
        self._draw_chosen()

    def _surroundings(self, row: int) -> float:
        listing = self._form.listing
        return SURROUNDINGS * listing.reports[listing.owner[row]].size or 1.0

    def zoom(self) -> None:
        if rows := self._form.table.chosen:
            points = self.scene.wireframe.points_of(np.array(rows))
            zoom_to(self._document_name, points, self._surroundings(rows[-1]))

    def _zoom_to_finding(self) -> None:
        if found := self._form.finding:
            self.scene.zoom_to_finding(self._form.listing, found)

    def _draw_cause(self) -> None:
        """Every place of the chosen cause is outlined, and the chosen finding's face is hatched."""
        form, found = self._form, self._form.finding
        if self._marked == (found, form.colours):
            return
        self._marked = found, form.colours
        cause = form.problems.cause if found else None
        # Edges have their own colours, and a point on each would bury the chosen one's.
        every = cause.occurrences if cause and cause.rule.subject != "edge" else []
        colour = form.colours[found.finding.severity.value if found else "note"]
        self.scene.outline(form.listing.outline(every), form.listing.points(every), colour)
        name = found and found.finding.face
        face = form.listing.sub_shape(found.owner, name) if found and name else None
        self.scene.hatch([] if face is None else hatch(face), colour)

    def _draw_chosen(self) -> None:
        form, scene = self._form, self.scene
        rows, pair, marks = form.table.chosen, form.details.pair, []
        unexplained = form.classes and all(found.role != "degenerated" for found in form.classes)
        if unexplained and (form.shown & form.listing.masks["degenerated"]).any():
            marks.append(("diamond", form.colours["ordinary"], tr("Degenerated")))
        marked = rows[-1:] or (form.worst_with_findings() if form.classes else [])
        worst = [point for row in marked if (point := worst_point(form.listing.edges[row]))]
        severity = "error" if marked and form.listing.masks["error"][marked[0]] else "note"
        if found := form.finding:
            worst, severity = form.listing.points([found]).tolist(), found.finding.severity.value
        if worst:
            text = tr("Chosen finding") if found else tr("Worst point")
            marks.append(("square", form.colours[severity], text))
        self._draw_cause()
        gap = pair.nearest.points if pair and pair.nearest else ()
        scene.choose(rows, form.colours)
        scene.mark(np.array(worst), form.colours[severity], np.array(gap), form.colours["note"])
        self._draw_tube()
        if self.factor:
            text = tr("Tube magnified {factor}").format(factor=format_factor(self.factor))
            marks.append(("dot", TUBE_COLOUR, text))
        rooms = form.listing.room if form.view.shows_room else None
        if rows and rooms is not None and math.isfinite(room := float(rooms[rows[-1]])):
            edge, text = form.listing.edges[rows[-1]].name, tr("{edge}: about {size}")
            marks.append(
                ("line", form.colours["chosen"], text.format(edge=edge, size=format_length(room)))
            )
        form.view.explain_marks(marks)

    def _draw_tube(self) -> None:
        form = self._form
        rows = form.table.chosen
        of_edge = form.finding is None or is_at_edge(form.finding.finding)
        self.factor = form.view.tube.currentData() if len(rows) == 1 and of_edge else 0.0
        if not self.factor:
            self.scene.hide_tube()
            return
        edge, line = form.listing.edges[rows[0]], self.scene.wireframe.line(rows[0])
        if self.factor == AUTOMATIC:
            extent = math.hypot(*np.ptp(line, axis=0)) if len(line) else 0.0
            self.factor = fitting_factor(edge, extent or 2 * self._surroundings(rows[0]))
        measurements = form.details.measurements
        self.scene.show_tube(
            rows[0], edge, measurements.profiles if measurements else [], self.factor
        )
