"""The Make edge task: a live preview of what the form holds, and one recorded call on OK."""

from __future__ import annotations

from typing import Any

import FreeCAD
import FreeCADGui

import kernel
from kernel.make import ExplainedError

from ...host.edge_input.elements import Link, face_parameters, snapped_point
from ...host.edge_input.kinds import ENDS, FIELDS
from ...host.edge_input.recipes import Recipe
from ...host.making import require_usable_links, stored_fields
from ...host.selection import global_placement
from ...host.shapes import to_freecad
from ..recording import run_recorded
from ..task_panel import TaskPanel, tell
from ..translation import tr, translatable
from ..units import format_length, format_number
from ..view3d.picking import selected_targets
from .clicks import Clicks, Point
from .form import EdgeForm
from .inputs import PointsInput
from .preview import Preview
from .starting_values import from_selection


def open_make_edge(edge_object: Any = None) -> None:
    """For a new edge, begun from what is selected; or to change an edge object."""
    try:
        if edge_object is None:
            kind, values = from_selection(selected_targets())
        else:
            edge_object.Proxy.require_known_format(edge_object)
            kind, values = edge_object.Kind, stored_fields(edge_object)
    except kernel.KernelError as error:
        tell(str(error))
        return
    MakeEdgePanel(kind, values, edge_object).show()


class MakeEdgePanel(TaskPanel):
    buttons = ("Ok", "Cancel")

    def __init__(self, kind: str, values: dict[str, Any], edge_object: Any = None) -> None:
        document = edge_object.Document if edge_object else FreeCAD.ActiveDocument
        title = tr("Edit edge") if edge_object else tr("Make edge")
        super().__init__(EdgeForm(), title, "EdgeBench_MakeEdge", document)
        self._edited = edge_object and edge_object.Name
        self.recipe: Recipe | None = None
        """What the form holds, if it makes an edge."""
        self.form.load(kind, values)
        self.preview = Preview(document.Name, global_placement(edge_object))
        self._clicks = Clicks(document.Name, self._clicked)
        self.form.changed.connect(self.refresh)
        self.form.turned.connect(self.preview.bring_into_sight)
        self.refresh()
        self.preview.bring_into_sight()

    def release(self) -> None:
        self._clicks.remove()
        self.preview.remove()

    def refresh(self) -> None:
        document = FreeCAD.getDocument(self.document_name)
        self.recipe, recipe, values = None, None, {}
        self.preview.clear()
        try:
            values = self.form.values()
            if not self._waits_for_link(values):
                recipe = Recipe(self.form.page.kind, values)
                require_usable_links(recipe, document, self._edited_object())
                self._show_edge(recipe)
                self.recipe = recipe
        except ExplainedError as error:
            self.form.show_error(error)
            if recipe and error.argument in ENDS and (curve := recipe.without_ends()):
                self.preview.show_curve(curve)
        in_space = {name: values[name] for name in values if name not in self.form.page.flat}
        self.preview.show_points(in_space, self.form.error and self.form.error.argument)
        self.allow_ok(self.recipe is not None)

    def accept(self) -> bool:
        self.refresh()  # The document may have changed since the last keystroke.
        if self.recipe is None:
            return False
        arguments = self.recipe.arguments()
        if edited := self._edited_object():
            arguments["update"] = edited
        try:
            run_recorded(self.document_name, "make_edge", self.recipe.kind, **arguments)
        except kernel.KernelError as error:
            tell(str(error))
            return False
        return super().accept()

    def _edited_object(self) -> Any:
        """None for a new edge, and once the edge has been deleted: OK then makes it anew."""
        return self._edited and FreeCAD.getDocument(self.document_name).getObject(self._edited)

    def _waits_for_link(self, values: dict[str, Any]) -> bool:
        """An edge or face that is not picked yet is no error."""
        if values.get("edge", True) is None:
            self.form.show_summary(tr("Click an edge in the 3D view."))
        elif values.get("face", True) is None:
            self.form.show_summary(tr("Click a face in the 3D view."))
        else:
            return False
        return True

    def _show_edge(self, recipe: Recipe) -> None:
        edge = recipe.build()
        self.preview.show_edge(edge)
        closed = len(edge.vertices) == 1
        template = (
            translatable("A closed edge, {length} long, from parameter {first} to {last}.")
            if closed
            else translatable("An edge {length} long, from parameter {first} to {last}.")
        )
        first, last = (format_number(round(t, 12), 6) for t in edge.range)
        length = format_length(to_freecad(edge).Length, 6)
        text = tr(template).format(length=length, first=first, last=last)
        if recipe.leaves_face(edge):
            text += " " + tr("It runs outside the face, on the face's surface.")
        self.form.show_summary(text)

    def _clicked(self, link: Link | None, point: Point) -> None:
        name = self.form.picking
        if name is None:
            return
        element = link[1].rpartition(".")[2] if link else None
        widget = self.form.inputs[name]
        if FIELDS[name].form == "link":
            if element and element.startswith(name.capitalize()):
                self.form.pick_for(None)
                widget.set_value(link)
        elif element != "" and (picked := self._picked_point(name, link, point)):
            if isinstance(widget, PointsInput):
                if self.form.page.is_untouched(name):
                    widget.set_value([])
                widget.add(picked)
            else:
                self.form.pick_for(self.form.page.point_after(name))
                widget.set_value(picked)
        FreeCADGui.Selection.clearSelection()

    def _picked_point(self, name: str, link: Link | None, near: Point) -> Point | None:
        """In the edge's own coordinates, or in the u and v of its face. None if it has none yet."""
        try:
            point = snapped_point(link, near) if link else near
            point = tuple(self.preview.transform.inverted().apply(point).tolist())
            if name not in self.form.page.flat:
                return point
            face = self.form.face.value()
            return face and face_parameters(face, point)
        except kernel.KernelError as error:
            tell(str(error))
            return None
