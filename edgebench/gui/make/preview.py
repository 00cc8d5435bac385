"""What the 3D view shows of the edge that is being made."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import FreeCAD
import numpy as np
from pivy import coin

import kernel

from ...host.edge_input.kinds import FIELDS
from ...host.selection import visible
from ..view3d.overlay import Overlay, lines, markers, views

EDGE_COLOUR, START_COLOUR = (1.0, 0.55, 0.0), (0.2, 0.8, 0.2)
GUIDE_COLOUR, FAULT_COLOUR = (0.3, 0.8, 1.0), (0.95, 0.15, 0.15)


class Preview(Overlay):
    """It draws in the coordinates that `place` gives it."""

    def __init__(self, document_name: str) -> None:
        super().__init__(document_name)
        self.document_name = document_name
        self.transform = kernel.Transform()
        for layer in ("curve", "poles", "edge", "points"):
            self.show(layer)

    def place(self, placement: Any) -> None:
        self.transform = kernel.Transform(np.reshape(placement.toMatrix().A, (4, 4)))

    def show_edge(self, edge: kernel.Edge) -> None:
        points = self.transform.apply(kernel.polylines([edge])[0])
        ends = markers(points[-1:], EDGE_COLOUR), markers(points[:1], START_COLOUR)
        self.show("edge", lines([points], EDGE_COLOUR, on_top=True), *ends)

    def show_curve(self, curve: kernel.Edge) -> None:
        """The curve that an end has missed."""
        points = self.transform.apply(kernel.polylines([curve])[0])
        self.show("curve", lines([points], GUIDE_COLOUR, width=1.5, on_top=True))

    def show_points(self, values: Mapping[str, Any], blamed: str | None) -> None:
        """The 3D points among the fields, with those of the field at fault in red."""
        nodes = []
        for name, value in values.items():
            shown_by_edge = blamed is None and name in ("start", "end")
            if value and FIELDS[name].form in ("point", "points") and not shown_by_edge:
                points = self.transform.apply(np.reshape(value, (-1, 3)))
                colour = FAULT_COLOUR if name == blamed else GUIDE_COLOUR
                nodes.append(markers(points, colour, "DIAMOND_FILLED"))
                if name == "poles":
                    self.show("poles", lines([points], GUIDE_COLOUR, width=1.0, on_top=True))
        self.show("points", *nodes)

    def bring_into_sight(self) -> None:
        """An empty document's camera sees a few millimetres. Any other is left as it is."""
        if not visible(FreeCAD.getDocument(self.document_name)):
            for view in views(self.document_name):
                # Not fitAll, whose animation would hold up the dialog.
                view.getCameraNode().viewAll(self.root, coin.SbViewportRegion(*view.getSize()))
