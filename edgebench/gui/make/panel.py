"""The Make edge task: a live preview of what the form holds, and one recorded call on OK."""

from __future__ import annotations

from typing import Any

import FreeCAD
import FreeCADGui

import kernel
from kernel.make import ExplainedError

from ...host.edge_input.elements import Link, face_parameters, link_within, snapped_point
from ...host.edge_input.expressions import bindings, field_of
from ...host.edge_input.kinds import ENDS, FIELDS
from ...host.edge_input.recipes import Recipe
from ...host.making import require_usable_links, stored_fields
from ...host.selection import global_placement
from ...host.shapes import to_freecad
from ..live_panel import Changes, single_shot
from ..recording import run_recorded
from ..task_panel import TaskPanel, tell
from ..translation import tr
from ..units import format_angle, format_length, format_number
from ..view3d.overlay import views
from ..view3d.picking import selected_targets
from .clicks import Clicks, Point
from .form import EdgeForm
from .inputs import PointsInput
from .preview import Preview
from .starting_values import from_selection

_SETTLE_MS = 50


def open_make_edge(edge_object: Any = None) -> None:
    """For a new edge, begun from what is selected; or to change an edge object."""
    try:
        if edge_object is None:
            frame = global_placement(active_container(FreeCAD.ActiveDocument))
            kind, values = from_selection(selected_targets(), frame)
        else:
            edge_object.Proxy.require_known_format(edge_object)
            kind, values = edge_object.Kind, stored_fields(edge_object)
    except kernel.KernelError as error:
        tell(str(error))
        return
    MakeEdgePanel(kind, values, edge_object).show()


def active_container(document: Any) -> Any:
    """The Body that is active, or else the Part, or None."""
    view = FreeCADGui.getDocument(document.Name).ActiveView
    if not hasattr(view, "getActiveObject"):  # A spreadsheet or a drawing is in front.
        view = next(iter(views(document.Name)), None)
    active = (view and view.getActiveObject(key) for key in ("pdbody", "part"))
    return next((obj for obj in active if obj and obj.Document is document), None)


class MakeEdgePanel(TaskPanel):
    buttons = ("Ok", "Cancel")

    def __init__(self, kind: str, values: dict[str, Any], edge_object: Any = None) -> None:
        document = edge_object.Document if edge_object else FreeCAD.ActiveDocument
        title = tr("Edit edge") if edge_object else tr("Make edge")
        self.document_name, self._edited = document.Name, edge_object and edge_object.Name
        super().__init__(EdgeForm(self._owner), title, "EdgeBench_MakeEdge", document)
        holder = edge_object.getParentGeoFeatureGroup() if edge_object else None
        holder = holder if edge_object else active_container(document)
        self._holder = holder and holder.Name
        self.recipe: Recipe | None = None
        """What the form holds, if it makes an edge."""
        self.form.load(kind, values, bindings(edge_object) if edge_object else {})
        self.preview = Preview(document.Name)
        self._settling = single_shot(self.form, _SETTLE_MS, self._document_changed)
        self._changes = Changes(self._settling.start)
        self._clicks = Clicks(document.Name, self._clicked)
        self.form.changed.connect(self.refresh)
        self.form.turned.connect(self.preview.bring_into_sight)
        self.refresh()
        self.preview.bring_into_sight()

    def release(self) -> None:
        self._changes.stop()
        self._settling.stop()
        self._clicks.remove()
        self.preview.remove()

    def refresh(self) -> None:
        document = FreeCAD.getDocument(self.document_name)
        self.recipe, recipe, values = None, None, {}
        self.preview.clear()
        self.form.offer_container(
            holder.Label if (holder := self._offered()) and not self._edited_object() else None
        )
        self.preview.place(global_placement(self._edited_object() or self._container()))
        try:
            values = self.form.values()
            if not self._waits_for_link(values):
                recipe = Recipe(self.form.page.kind, values, self._container())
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
        elif self.recipe.container:
            arguments["container"] = self.recipe.container
        page = self.form.page
        free = page.inputs.keys() - page.locked
        freed = [path for path in (bindings(edited) if edited else ()) if field_of(path) in free]
        if expressions := dict.fromkeys(freed) | page.expressions():
            arguments["expressions"] = expressions
        try:
            run_recorded(self.document_name, "make_edge", self.recipe.kind, **arguments)
        except kernel.KernelError as error:
            tell(str(error))
            return False
        return super().accept()

    def _edited_object(self) -> Any:
        """None for a new edge, and once the edge has been deleted: OK then makes it anew."""
        return self._edited and FreeCAD.getDocument(self.document_name).getObject(self._edited)

    def _owner(self) -> Any:
        return self._edited_object() or FreeCAD.getDocument(self.document_name)

    def _offered(self) -> Any:
        """The Body or Part for a new edge, unless its edge or face lies outside that one."""
        holder = self._holder and FreeCAD.getDocument(self.document_name).getObject(self._holder)
        links = (w.value() for name, w in self.form.inputs.items() if FIELDS[name].form == "link")
        return holder if all(link_within(link, holder) for link in links if link) else None

    def _container(self) -> Any:
        if edited := self._edited_object():
            return edited.getParentGeoFeatureGroup()
        return self._offered() if self.form.container_box.isChecked() else None

    def _document_changed(self) -> None:
        if FreeCAD.getDocument(self.document_name).Recomputing:
            self._settling.start()
            return
        if (edited := self._edited_object()) and (locked := self.form.page.locked):
            # An old value in a locked field would count as typed, and remove its expression.
            stored = stored_fields(edited)
            self.form.page.set_values({name: stored[name] for name in locked & stored.keys()})
        self.form.follow_document()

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
        if self.form.page.in_degrees:
            first, last = map(format_angle, edge.range)
            whole = tr("A closed edge, {length} long, from {first} to {last}.")
            part = tr("An edge {length} long, from {first} to {last}.")
        else:
            first, last = (format_number(round(t, 12), 6) for t in edge.range)
            whole = tr("A closed edge, {length} long, from parameter {first} to {last}.")
            part = tr("An edge {length} long, from parameter {first} to {last}.")
        length = format_length(to_freecad(edge).Length, 6)
        text = (whole if closed else part).format(length=length, first=first, last=last)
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
            return face and face_parameters(link_within(face, self._container()) or face, point)
        except kernel.KernelError as error:
            tell(str(error))
            return None
