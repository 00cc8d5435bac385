"""The three pages on the chosen edge. Each is filled at once, and again after measuring."""

from __future__ import annotations

from typing import Any

from kernel import EdgeReport, Face, Finding

from ....host.drawing.edge_details import EdgeDetails, worst_uses
from ....reports.face_outline import Outline, outline_of
from ...background import BackgroundWork, explain_failure
from ...qt import Qt, QtWidgets, Signal, plain_label
from ...translation import tr
from ...units import format_length
from ...widgets.colours import Colours, series_colour
from ...widgets.layouts import column, empty, row, tool_button
from ...widgets.notices import Legend, Notice
from .deviation_plot import DeviationPlot
from .properties import face_properties, record_properties, side_name
from .property_sheet import PropertySheet
from .uv_view import UvView

_MOST_FINDINGS = 12


class FindingsPage(QtWidgets.QWidget):
    """The worst finding comes before the plot, so that both are seen without scrolling."""

    repair_asked = Signal(str)
    """With the `option` of the finding's rule."""

    def __init__(self) -> None:
        super().__init__()
        self.plot, self.legend = DeviationPlot(), Legend()
        self.notices: list[Notice] = []
        self.repair_buttons: list[Any] = []
        self._first, self._others = column(), column()
        self._others.setSpacing(8)
        self.setLayout(column(self._first, (self.plot, 100), self.legend, self._others, None))
        self._shown: tuple[Any, ...] = ()

    def fill(self, edge: EdgeReport, measurements: EdgeDetails | None, colours: Colours) -> None:
        if measurements is None or self._shown != (edge, colours):
            self._list_findings(edge, colours)
        self._shown = edge, colours
        profiles = measurements.profiles if measurements else []
        self.plot.plot(profiles, edge.tolerance, colours["error"])
        self.plot.setVisible(edge.deviation is not None)
        names = [profile.face for profile in profiles]
        if edge.seam and len(names) == len(edge.uses):
            names = [f"{use.face_name} ({side_name(use).lower()})" for use in edge.uses]
        entries = [("line", series_colour(number), name) for number, name in enumerate(names)]
        limit = [("dashes", colours["error"], tr("Tolerance"))] if edge.deviation else []
        self.legend.list_entries(entries + limit)

    def _list_findings(self, edge: EdgeReport, colours: Colours) -> None:
        empty(self._first)
        empty(self._others)
        self.repair_buttons = []
        self.notices = [self._notice(found, colours) for found in edge.findings[:_MOST_FINDINGS]]
        if not self.notices:
            self.notices = [Notice()]
            self.notices[0].say(tr("No findings"), _all_is_well(edge), "sound", colours["sound"])
        for number, notice in enumerate(self.notices):
            (self._others if number else self._first).addWidget(notice)

    def _notice(self, finding: Finding, colours: Colours) -> Notice:
        notice, severity = Notice(), finding.severity.value
        text = f"{finding.describe(format_length, tr)} {tr(finding.advice)}"
        notice.say(tr(finding.rule.title), text, severity, colours[severity])
        if finding.rule.repairable or finding.rule.option:
            button = tool_button(tr("Repair…"), tr("Preview a repair of the whole part"))
            button.clicked.connect(lambda *_: self.repair_asked.emit(finding.rule.option))
            notice.heading.addWidget(button, 0, Qt.AlignTop)
            self.repair_buttons.append(button)
        return notice


def _all_is_well(edge: EdgeReport) -> str:
    if edge.degenerated:
        return tr("A degenerated edge is one point in space, so it has no deviation.")
    if edge.deviation is None:
        return tr("The edge lies on no face, so it has no deviation.")
    return tr("It stays within {deviation} of its faces; its tolerance is {tolerance}.").format(
        deviation=format_length(edge.deviation.distance), tolerance=format_length(edge.tolerance)
    )


class FacesPage(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.sheet, self.view, self.work = PropertySheet(), UvView(), BackgroundWork()
        self.chooser, self.remark = QtWidgets.QComboBox(), plain_label()
        self.chooser.setAccessibleName(tr("The face to draw"))
        self.chooser.currentIndexChanged.connect(self._draw)
        self._caption = plain_label(tr("Flat (UV) view of"))
        self._caption.setWordWrap(False)
        self._caption.setMinimumWidth(0)
        choice = row(self._caption, (self.chooser, 1))
        self.setLayout(column(choice, self.work, self.remark, (self.view, 100), self.sheet, None))
        self._edge: EdgeReport | None = None
        self._faces: dict[str, tuple[Face, str]] = {}
        self._drawn: tuple[Face, Outline] | None = None

    def fill(self, edge: EdgeReport, measurements: EdgeDetails | None, colours: Colours) -> None:
        self.sheet.list_properties(face_properties(edge, measurements))
        self._colours = colours
        if edge is not self._edge:
            self._edge, self._faces = edge, {}
            for number, use in enumerate(worst_uses(edge)):
                self._faces.setdefault(use.face_name, (use.face, series_colour(number)))
            self.chooser.blockSignals(True)
            self.chooser.clear()
            self.chooser.addItems(list(self._faces))
            self.chooser.setCurrentText(edge.deviation.face if edge.deviation else "")
            self.chooser.blockSignals(False)
        for widget in (self._caption, self.chooser, self.view):
            widget.setVisible(bool(self._faces))
        self._draw()

    def _remark(self, text: str) -> None:
        self.remark.setText(text)
        self.remark.setVisible(bool(text))

    def _draw(self) -> None:
        self.work.stop()
        self.view.erase()
        if not self._faces or self._edge is None:
            self._remark(tr("The edge lies on no face."))
            return
        face, colour = self._faces[self.chooser.currentText()]
        if self._drawn and self._drawn[0] == face:
            self.view.draw(self._drawn[1], self._edge.edge, colour, self._colours)
            self._remark("" if self.view.marked else tr("The edge has no pcurve to draw here."))
            return
        self._remark("")
        self.work.start(
            lambda progress: (face, outline_of(face, progress)),
            self._outlined,
            lambda error: self._remark(explain_failure(error)),
        )

    def _outlined(self, drawn: tuple[Face, Outline]) -> None:
        self._drawn = drawn
        self._draw()


class RecordPage(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.sheet = PropertySheet()
        self.setLayout(column(self.sheet, None))

    def fill(self, edge: EdgeReport, measurements: EdgeDetails | None, colours: Colours) -> None:
        self.sheet.list_properties(record_properties(edge, measurements))
