"""The choices of a seam move: which faces, and where their seams go."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import kernel

from ...host.repairs.options import Axis, SeamMoves
from ...host.repairs.round_faces import RoundFace
from ..qt import Qt, QtWidgets, Signal, plain_label, tooltip
from ..translation import tr, tr_count, tr_list
from ..units import format_length
from ..widgets.layouts import column, row, tool_button
from ..widgets.notices import Legend
from ..widgets.panel_form import PanelForm
from .placing import Placing, check_box

_MOST_NAMED = 6
_MOST_ROWS = 6


def _face_title(name: str, face: RoundFace) -> str:
    if face.radius is None:
        return f"{name}: {tr(face.kind)}"
    text = tr("{face}: {kind} of radius {length}")
    return text.format(face=name, kind=tr(face.kind), length=format_length(face.radius))


def _places_text(move: kernel.SeamMove) -> str:
    sentences = []
    for place in move.places:
        angle = f"{math.degrees(place.angle or place.tube_angle):.4g}"
        text = tr("The seam of {face} turns by {angle}°.")
        text = tr("The poles of {face} turn.") if place.frame else text
        sentences.append(text.format(face=place.face, angle=angle))
    return " ".join(
        sentences[:_MOST_NAMED] + ([] if move.seams else [tr("No seam is left there.")])
    )


class SeamForm(PanelForm):
    changed = Signal()

    def __init__(self, start: SeamMoves, axes: Sequence[Axis]) -> None:
        """`axes` are those of what holds the shape, in the shape's own coordinates."""
        super().__init__()
        self.axes = list(axes)
        self.chosen, self.avoided, self._start = list(start.faces), list(start.away_from), start
        self._listed: dict[str, RoundFace] = {}
        self.faces, self.placing, self.legend = QtWidgets.QListWidget(), Placing(), Legend()
        self.faces.setAccessibleName(tr("Faces whose seams move"))
        self.faces.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        self.faces.itemChanged.connect(self._ticked)
        titles = tr("Out of the way"), tr("Turn by"), tr("Poles along"), tr("Keep as set")
        self.automatic, self.by_angle, self.by_poles, self.kept = ways = [
            QtWidgets.QRadioButton(title) for title in titles
        ]
        self.kept.setToolTip(tooltip(tr("The seams stay where this object's properties put them.")))
        self.angle, self.axis = QtWidgets.QDoubleSpinBox(), QtWidgets.QComboBox()
        self.angle.setRange(-360, 360)
        self.angle.setSingleStep(15)
        self.angle.setSuffix("°")
        self.angle.setValue(start.angles[0] if any(start.angles) else 90)
        self.angle.setAccessibleName(titles[1])
        self.axis.addItems(list("XYZ"))
        self.axis.setAccessibleName(titles[2])
        self.away = plain_label()
        self.clear_button = tool_button(tr("Clear"), tr("Forget the edges to keep away from"))
        self.clear_button.clicked.connect(lambda *_: self.avoid([]))
        tip = tr(
            "Where a seam goes on in the next face, move that too, so that no circle is split."
        )
        self.together = check_box(tr("Also move seams that continue it"), tip, start.together)
        away = row((self.away, 1), self.clear_button)
        away.setContentsMargins(22, 0, 0, 0)
        self.lay_out(
            column(self.legend, None),
            plain_label(tr("Tick a face, or click it in the 3D view:")),
            self.faces,
            self.automatic,
            away,
            row(self.by_angle, self.angle, None),
            row(self.by_poles, self.axis, None),
            self.kept,
            self.together,
            self.placing,
        )
        self._start_from(start)
        for signal in (*(way.toggled for way in ways), self.together.toggled):
            signal.connect(lambda _: self.changed.emit())
        self.angle.valueChanged.connect(lambda _: self._choose_way(self.by_angle))
        self.axis.currentIndexChanged.connect(lambda _: self._choose_way(self.by_poles))
        self.avoid(self.avoided)

    def _start_from(self, start: SeamMoves) -> None:
        """Places that the controls cannot show, such as a remedy's, can be kept."""
        angles, poles = set(start.angles), set(start.poles)
        way = self.kept
        if not (angles or poles or start.tube_angles):
            way = self.automatic
        elif (
            len(angles) == 1
            and math.isclose(start.angles[0], self.angle.value())
            and not (poles or start.tube_angles)
        ):
            way = self.by_angle
        elif len(poles) == 1 and poles <= set(self.axes) and not start.directions:
            way = self.by_poles
            self.axis.setCurrentIndex(self.axes.index(start.poles[0]))
        way.setChecked(True)
        self.kept.setVisible(way is self.kept)

    def _choose_way(self, way: Any) -> None:
        way.setChecked(True)
        self.changed.emit()

    def list_faces(self, faces: dict[str, RoundFace]) -> None:
        """Those with a seam or poles, and any other that is chosen."""
        self.chosen = [name for name in self.chosen if name in faces]
        kept = {*self.chosen, *self._listed}
        self._listed = {n: f for n, f in faces.items() if f.seams or f.is_sphere or n in kept}
        position = self.faces.verticalScrollBar().value()
        self.faces.blockSignals(True)
        self.faces.clear()
        for name, face in self._listed.items():
            item = QtWidgets.QListWidgetItem(_face_title(name, face), self.faces)
            item.setCheckState(Qt.Checked if name in self.chosen else Qt.Unchecked)
        self.faces.blockSignals(False)
        rows = min(max(len(self._listed), 2), _MOST_ROWS)
        self.faces.setFixedHeight(rows * max(self.faces.sizeHintForRow(0), 20) + 8)
        self.faces.verticalScrollBar().setValue(position)
        spheres = bool(self.chosen) and all(faces[name].is_sphere for name in self.chosen)
        if self.by_poles.isChecked() and not spheres:
            self.automatic.setChecked(True)
        for widget in (self.by_poles, self.axis):
            widget.setVisible(spheres)

    def _ticked(self, item: Any) -> None:
        self.toggle(list(self._listed)[self.faces.row(item)])

    def toggle(self, face: str) -> None:
        others = [name for name in self.chosen if name != face]
        self.chosen = others if face in self.chosen else [*others, face]
        if self.kept.isChecked():
            self.automatic.setChecked(True)
        self.changed.emit()

    def avoid(self, names: Sequence[str]) -> None:
        self.avoided = list(dict.fromkeys(names))
        text = tr("As far as it can be from {names}.").format(names=tr_list(names, _MOST_NAMED))
        self.away.setText(text if names else tr("Click the edges that you want to fillet."))
        self.clear_button.setVisible(bool(names))
        self.changed.emit()

    def values(self) -> SeamMoves:
        faces, together = tuple(self.chosen), self.together.isChecked()
        if self.by_angle.isChecked():
            angle = math.degrees(math.radians(self.angle.value()))  # as `move_seam` stores it
            return SeamMoves(faces, (), together, angles=(angle,) * len(faces))
        if self.by_poles.isChecked():
            return SeamMoves(
                faces, (), together, poles=(self.axes[self.axis.currentIndex()],) * len(faces)
            )
        if self.kept.isChecked() and faces == self._start.faces:
            return self._start._replace(together=together)
        return SeamMoves(faces, tuple(self.avoided), together)

    def clear(self) -> None:
        self.legend.list_entries([])

    def present(self, move: kernel.SeamMove) -> None:
        count = len(move.places)
        headline = tr_count(count, "The seam can be moved.", "The {n} seams can be moved.")
        text = _places_text(move) + " " + tr("The part keeps its form.")
        if move.after.errors:
            text += " " + tr("It keeps its errors too: try Repair for those.")
        self.conclude(headline, text, "warning" if move.after.errors else "sound")
        entries = [("warning", tr("Seam now")), ("sound", tr("Seam afterwards"))]
        entries += [("note", tr("Kept clear"))] * bool(self.values().away_from)
        self.legend.list_entries(("line", self.colours[role], text) for role, text in entries)
