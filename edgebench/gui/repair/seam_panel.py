"""The Move seam task."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import kernel

from ...host.repairing import SeamObject
from ...host.repairs.anchors import Anchor
from ...host.repairs.options import Axis, SeamMoves, turned_axis
from ...host.repairs.round_faces import RoundFace, likely_faces, round_faces, seam_owner
from ...host.repairs.sites import Site
from ...host.repairs.subjects import Subject
from ...host.shapes import shape_of
from ..live_panel import single_shot
from ..task_panel import tell
from ..translation import tr
from ..view3d import picking
from .previewing import PreviewPanel, open_editor, selected_subjects
from .seam_form import SeamForm

_POINTS = 49
"""Of a seam that is drawn."""


class _NoFaceError(kernel.KernelError):
    """None is chosen yet."""


def open_seam_move() -> None:
    """For the selection: round faces and their seams move, away from all else that is picked."""
    try:
        subjects = selected_subjects()
        if len(subjects) != 1:
            tell(tr("Select a round face or its seam, or the edges that a seam is in the way of."))
            return
        shape = shape_of(subjects[0].object)
    except kernel.KernelError as error:
        tell(str(error))
        return
    faces = round_faces(shape)
    if not faces:
        text = tr("{object} has no cylinder, cone, sphere or other round face with a seam to move.")
        tell(text.format(object=subjects[0].object.Label))
        return
    owners = {name: _face_meant(shape, faces, name) for name in subjects[0].picked.elements}
    avoided = tuple(name for name, face in owners.items() if face is None)
    avoided += tuple(name for name in subjects[0].blended if Anchor.of(shape, name))
    chosen = [*filter(None, owners.values())] or likely_faces(faces, map(shape.getElement, avoided))
    SeamPanel(subjects[0], SeamMoves(tuple(dict.fromkeys(chosen)), avoided)).show()


def edit_seam_move(obj: Any) -> None:
    open_editor(obj, lambda subject, start: SeamPanel(subject, start, obj))


def _face_meant(shape: Any, faces: dict[str, RoundFace], name: str) -> str | None:
    return name if name in faces else seam_owner(faces, shape.getElement(name))


def _axes(site: Site) -> list[Axis]:
    back = site.shape().Placement.Rotation.inverted()
    return [turned_axis(axis, back) for axis in ((1, 0, 0), (0, 1, 0), (0, 0, 1))]


def _polylines(edges: Any) -> list[Any]:
    return [[tuple(p) for p in e.discretize(_POINTS)] for e in edges if not e.Degenerated]


class SeamPanel(PreviewPanel):
    kind, function = SeamObject, "move_seam"

    def __init__(self, subject: Subject, start: SeamMoves, edited: Any = None) -> None:
        site = Site.stored_in(edited) if edited else Site.of(subject.object)
        super().__init__(SeamForm(start, _axes(site)), tr("Move seam"), [subject], edited)
        self._faces: dict[str, RoundFace] = {}
        self.form.changed.connect(self._options_changed)
        self._clicked = single_shot(self.form, 0, self._take_clicks)
        self._watcher_of_clicks = picking.SelectionWatcher(self._clicked.start)

    @property
    def busy(self) -> bool:
        return bool(super().busy or self._clicked.isActive())

    def release(self) -> None:
        self._watcher_of_clicks.stop()
        self._clicked.stop()
        super().release()

    def _take_clicks(self) -> None:
        """A round face or a seam is ticked or unticked. Any other element is kept clear."""
        subject, picks = self.subjects[0], picking.selected_targets()
        try:
            site = self.site(subject)
            names = [subject.element_at(site, pick, n) for pick in picks for n in pick.elements]
        except kernel.KernelError:
            return
        for name in filter(None, names):
            if face := _face_meant(site.shape(), round_faces(site.shape()), name):
                self.form.toggle(face)
            else:
                self.form.automatic.setChecked(True)
                self.form.avoid([*self.form.avoided, name])
        if any(names):
            with self._watcher_of_clicks.paused():
                picking.select([])

    def options(self, site: Site) -> Any:
        self._faces, self.form.axes = round_faces(site.shape()), _axes(site)
        self.form.list_faces(self._faces)
        self._draw_present(site.shape())
        if not self.form.chosen:
            raise _NoFaceError
        return self.form.values()

    def gather(self) -> Iterator[None]:
        self.overlay.clear()
        return super().gather()

    def _draw_present(self, shape: Any) -> None:
        """The seams as they are, those that move in bold, and what they are to keep clear of."""
        for layer, chosen, width in (("others", False, 2.0), ("now", True, 5.0)):
            faces = (f for name, f in self._faces.items() if (name in self.form.chosen) == chosen)
            seams = _polylines(seam for face in faces for seam in face.seams)
            self._draw(layer, seams, "warning", width)
        avoided = [name for name in self.form.values().away_from if Anchor.of(shape, name)]
        edges = _polylines(edge for name in avoided for edge in shape.getElement(name).Edges)
        self._draw("avoided", edges, "note", 5.0)

    def _draw(self, layer: str, polylines: list[Any], role: str, width: float) -> None:
        """Thinner where the part hides them."""
        sides = (width / 3, True), (width, False)
        self.overlay.show(layer, *(self.lines(0, polylines, role, *side) for side in sides))

    def failed(self, error: Exception) -> None:
        if isinstance(error, _NoFaceError):
            self.allow_ok(False)
            text = tr("A seam is the line along which a round face closes. Fillets may fail there.")
            self.form.say(tr("Choose a face."), text)
        else:
            self.refuse(tr("The seam cannot go there."), error)

    def present(self) -> None:
        move: Any = self.previews[0].repair
        self.form.present(move)
        seams = [self.previews[0].polylines[1][move.after[name].number - 1] for name in move.seams]
        self._draw("new", seams, "sound", 5.0)

    def keywords(self, options: Any, site: Site, thing: Any) -> dict[str, Any]:
        keywords: dict[str, Any] = {"together": None if options.together else False}
        if self.form.kept.isChecked():
            return keywords
        if options.poles:
            back = site.into_shape(thing).inverted()
            keywords["poles"] = turned_axis(options.poles[0], back)
        elif options.angles:
            keywords["angle"] = math.radians(self.form.angle.value())
        return {
            "faces": list(options.faces),
            "away_from": list(options.away_from) or None,
        } | keywords
