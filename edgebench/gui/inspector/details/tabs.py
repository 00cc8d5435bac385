"""All about the chosen edge; and, where two are chosen, how they lie to each other."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from kernel import EdgeReport

from ....host.drawing.edge_details import EdgeDetails, PairDetails, measure_edge, measure_pair
from ...background import BackgroundWork, explain_failure
from ...qt import Qt, QtWidgets, Signal, plain_label
from ...translation import tr
from ...widgets.colours import Colours, default_colours
from ...widgets.layouts import column, narrow_tabs, scrolling
from .pages import FacesPage, FindingsPage, RecordPage
from .properties import pair_properties
from .property_sheet import PropertySheet, Row


class Details(QtWidgets.QWidget):
    measured = Signal()
    """`measurements`, and `pair` if two edges are chosen, have come in."""

    def __init__(self) -> None:
        super().__init__()
        self.edges: Sequence[EdgeReport] = ()
        self.measurements: EdgeDetails | None = None
        self.pair: PairDetails | None = None
        self.findings, self.faces, self.record = FindingsPage(), FacesPage(), RecordPage()
        self.pair_sheet, self.hint, self.work = PropertySheet(), plain_label(), BackgroundWork()
        self._colours: Colours = default_colours()
        self.tabs = QtWidgets.QTabWidget()
        self._pages: list[Any] = [self.findings, self.faces, self.record]
        titles = tr("Findings"), tr("Faces"), tr("Properties")
        for page, title in zip(self._pages, titles, strict=True):
            self.tabs.addTab(scrolling(column(page)), title)
        self.tabs.currentChanged.connect(self._fill)
        narrow_tabs(self.tabs.tabBar())
        self.hint.setAlignment(Qt.AlignCenter)
        self.hint.setContentsMargins(12, 24, 12, 0)
        self.setLayout(column(self.pair_sheet, self.hint, self.work, (self.tabs, 100), None))
        self.present((), self._colours)

    @property
    def busy(self) -> bool:
        return bool(self.work.busy or self.faces.work.busy)

    def stop(self) -> None:
        self.work.stop()
        self.faces.work.stop()

    def present(self, edges: Sequence[EdgeReport], colours: Colours) -> None:
        """The pages are on the last of the edges."""
        self.stop()
        self.edges, self._colours, self.measurements, self.pair = edges, colours, None, None
        self.tabs.setVisible(bool(edges))
        self.pair_sheet.hide()
        self._hint("" if edges else tr("Choose an edge, in the table or in the 3D view."))
        if not edges:
            return
        self._fill()
        self.work.start(
            lambda _: (measure_edge(edges[-1]), measure_pair(*edges) if len(edges) == 2 else None),
            self._measured,
            lambda error: self._hint(explain_failure(error)),
        )

    def _hint(self, text: str) -> None:
        self.hint.setText(text)
        self.hint.setVisible(bool(text))

    def _measured(self, result: tuple[EdgeDetails, PairDetails | None]) -> None:
        self.measurements, self.pair = result
        if self.pair:
            one, other = self.edges
            title = tr("{one} and {other}").format(one=one.name, other=other.name)
            self.pair_sheet.list_properties([Row("distance", title), *pair_properties(self.pair)])
            self.pair_sheet.show()
        self._fill()
        self.measured.emit()

    def _fill(self) -> None:
        if self.edges:
            self._pages[self.tabs.currentIndex()].fill(
                self.edges[-1], self.measurements, self._colours
            )
