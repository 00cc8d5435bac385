"""The dialog's widgets: the choice of kind, the page of its fields, and what is wrong or made."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from kernel.make import ExplainedError

from ...host.edge_input.kinds import FIELDS, KINDS
from ..qt import QtWidgets, Signal, plain_label, tooltip
from ..translation import tr
from ..units import format_number, length_unit
from .inputs import Input, LinkInput
from .page import ROUND_KINDS, Page, Rows
from .problem import ProblemBox
from .starting_values import curve_kind, face_bounds, starting_values

ON_FACE = "face"
"""In the list of kinds: any of them, drawn in a face's u and v."""


class EdgeForm(QtWidgets.QWidget):
    """Each kind keeps what was typed for it while another is shown."""

    changed = Signal()
    turned = Signal()
    """Another kind is shown."""

    def __init__(self, owner: Callable[[], Any]) -> None:
        """`owner()` is the edge object, or its document: expressions are evaluated there."""
        super().__init__()
        self._owner = owner
        self.container_box = QtWidgets.QCheckBox()
        self.container_box.setChecked(True)
        self.container_box.setToolTip(tooltip(tr("It moves with it, and is in its coordinates")))
        self.container_box.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        self.container_box.toggled.connect(lambda _: self.changed.emit())
        self.kind_box, self.flat_kind_box = _choices(), _choices()
        for key, kind in KINDS.items():
            self.kind_box.addItem(tr(kind.label), key)
            if key != "edge":
                self.flat_kind_box.addItem(tr(kind.label), key)
        self.kind_box.addItem(tr("2D curve on a face"), ON_FACE)
        self.kind_box.setAccessibleName(tr("Kind of edge"))
        self.flat_kind_box.setAccessibleName(tr("Kind of 2D curve"))
        self.face, self.face_note = LinkInput(tr("No face picked")), plain_label()
        self.face_note.hide()
        self.face_rows = Rows()
        self.face_rows.add_input("face", self.face)
        self.face_rows.add_across(self.face_note)
        self.face_rows.add_across(self.flat_kind_box)
        self.problem, self.summary = ProblemBox(), plain_label()
        self.summary.setStyleSheet("margin-top: 6px")
        self.summary.setIndent(0)
        self.hint = plain_label()
        self.hint.setStyleSheet("font-style: italic")
        self.error: ExplainedError | None = None
        self.picking: str | None = None
        """The field that clicks in the 3D view go to."""
        self._pages: dict[tuple[str, bool], Page] = {}
        self._column = QtWidgets.QVBoxLayout(self)
        self._column.setContentsMargins(4, 4, 4, 4)
        for widget in (self.kind_box, self.container_box, self.face_rows, self.summary, self.hint):
            self._column.addWidget(widget)
        self.container_box.hide()
        for box in (self.kind_box, self.flat_kind_box):
            box.currentIndexChanged.connect(lambda _: self._turn_page())
        self.face_rows.changed.connect(self._face_changed)
        self.problem.fix_button.clicked.connect(lambda *_: self._fix())
        self._watch_pick_button("face", self.face)
        self._turn_page()

    @property
    def inputs(self) -> dict[str, Input]:
        """Those that are shown, by the name of their field."""
        return {**(self.face_rows.inputs if self.page.on_face else {}), **self.page.inputs}

    def values(self) -> dict[str, Any]:
        return {**(self.face_rows.values() if self.page.on_face else {}), **self.page.values()}

    def offer_container(self, label: str | None) -> None:
        self.container_box.setVisible(label is not None)
        text = tr("Put it into {container}").format(container=label or "")
        self.container_box.setText(text.replace("&", "&&"))

    def follow_document(self) -> None:
        """An edge or face that has been deleted is asked for again."""
        for name, widget in self.inputs.items():
            if isinstance(widget, LinkInput):
                was_listed = bool(widget.edit.text())
                widget.follow_document()
                if was_listed == (widget.value() is None) and (was_listed or self.picking == name):
                    self._ask_for_link()
        self.changed.emit()

    def load(self, kind: str, values: Mapping[str, Any], expressions: Mapping[str, str]) -> None:
        """Shows a kind with these values; on a face if they name one."""
        on_face = "face" in values
        self.face.set_value(values.get("face"))
        for box, key in ((self.flat_kind_box, kind), (self.kind_box, ON_FACE if on_face else kind)):
            box.setCurrentIndex(max(box.findData(key), 0))
        self.page.set_values(values)
        self.page.set_expressions(expressions)
        self._ask_for_link()

    def show_error(self, error: ExplainedError) -> None:
        name = error.argument if error.argument in self.inputs else next(iter(self.inputs))
        self.error = error
        self.problem.describe(error, tr(FIELDS[name].label), self.page.in_degrees)
        (self.face_rows if name == "face" else self.page).place_problem(self.problem, name)
        self.problem.show()
        self.summary.hide()

    def show_summary(self, text: str) -> None:
        self.error = None
        self.problem.hide()
        self.summary.setText(text)
        self.summary.show()

    def pick_for(self, name: str | None) -> None:
        self.picking = name
        if name:
            self.hint.setText(
                tr("{field}: click in the 3D view.").format(field=tr(FIELDS[name].label))
            )
        self.hint.setVisible(name is not None and FIELDS[name].form != "link")
        for other, widget in {"face": self.face, **self.page.inputs}.items():
            if widget.pick_button:
                widget.pick_button.setChecked(other == name)

    def _watch_pick_button(self, name: str, widget: Input) -> None:
        if button := widget.pick_button:
            button.clicked.connect(lambda *_: self.pick_for(name if button.isChecked() else None))

    def _turn_page(self) -> None:
        on_face = self.kind_box.currentData() == ON_FACE
        kind = (self.flat_kind_box if on_face else self.kind_box).currentData()
        if (kind, on_face) not in self._pages:
            page = self._pages[kind, on_face] = Page(kind, on_face, length_unit(), self._owner)
            self._begin(page)
            for name, widget in page.inputs.items():
                self._watch_pick_button(name, widget)
            if kind == "edge":
                page.changed.connect(lambda: page.set_in_degrees(_is_round(page.inputs["edge"])))
            page.changed.connect(self.changed)
            self._column.insertWidget(self._column.indexOf(self.summary), page)
        self.page = self._pages[kind, on_face]
        for page in sorted(self._pages.values(), key=lambda page: page is self.page):
            page.setVisible(page is self.page)
        self.face_rows.setVisible(on_face)
        self._ask_for_link()
        self.changed.emit()
        self.turned.emit()

    def _begin(self, page: Page) -> None:
        face = self.face.value() if page.on_face else None
        page.set_values(starting_values(page.kind, page.on_face, face))
        page.untouched = page.values()

    def _ask_for_link(self) -> None:
        links = (name for name, widget in self.inputs.items() if isinstance(widget, LinkInput))
        self.pick_for(next((name for name in links if self.inputs[name].value() is None), None))

    def _face_changed(self) -> None:
        """Curves that nobody has changed yet move to the middle of the new face."""
        bounds = face_bounds(self.face.value())
        self.face_note.setVisible(bounds is not None)
        if bounds:
            ends = [format_number(round(end, 9), 4) for pair in bounds for end in pair]
            self.face_note.setText(tr("u from {0} to {1}, v from {2} to {3}").format(*ends))
        for page in self._pages.values():
            if bounds and page.on_face and page.is_untouched() and not page.expressions():
                self._begin(page)
        self.changed.emit()

    def _fix(self) -> None:
        if self.error and self.error.remedy:
            self.page.set_values(self.error.remedy.arguments)


def _is_round(edge: Input) -> bool:
    return curve_kind(edge.value()) in ROUND_KINDS


def _choices() -> Any:
    box = QtWidgets.QComboBox()
    box.setMaxVisibleItems(len(KINDS) + 1)
    box.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
    return box
