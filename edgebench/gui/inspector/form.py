"""The inspector's whole form. It knows of reports, but nothing of FreeCAD."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from kernel import EdgeReport, Severity
from kernel.arrays import Mask

from ...reports.causes import Occurrence
from ...reports.wording import printable
from ..background import BackgroundWork
from ..qt import Qt, QtWidgets, Signal, plain_label, tooltip
from ..results.colourings import EdgeClass, classify
from ..results.listing import Listing, flag_words, kind_words
from ..results.verdicts import verdict
from ..translation import tr, tr_list
from ..units import length_unit
from ..widgets.colours import Colours, ink
from ..widgets.glossary import explain
from ..widgets.layouts import column, holder, narrow_tabs, row, tool_button
from ..widgets.notices import Legend, bold
from ..widgets.panel_form import PanelForm
from .details.tabs import Details
from .edge_table import EdgeTable
from .filters import Chips
from .problems import Problems
from .view_controls import ViewControls

_PROBLEMS, _EDGES = range(2)


class InspectorForm(PanelForm):
    """The chosen rows are `table.chosen`, and those that pass the filters are `shown`."""

    recoloured = Signal()
    """`classes` has changed."""
    chosen_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.listing = Listing()
        self.shown: Mask = self.listing.masks["all"]
        self.classes: list[EdgeClass] = []
        self.chips, self.problems = Chips(), Problems()
        self.tabs, self._pages = QtWidgets.QTabBar(), QtWidgets.QStackedWidget()
        self.tabs.addTab(tr("Problems"))
        self.tabs.addTab(tr("Edges"))
        self.tabs.setMinimumWidth(100)  # The task panel starts too narrow for both in full.
        self.tabs.setUsesScrollButtons(False)
        self.tabs.setExpanding(False)
        narrow_tabs(self.tabs)
        self.exporting, self.saved = BackgroundWork(), plain_label()
        self.table, self.details, self.view = EdgeTable(), Details(), ViewControls()
        self.search, self.title = QtWidgets.QLineEdit(), bold(plain_label())
        self.flags = Legend()
        self.flags.setToolTip(explain("flags"))
        self.search.setPlaceholderText(tr("Search"))
        self.search.setToolTip(
            tooltip(tr("Search by edge, face, object, flag, kind of curve or finding"))
        )
        self.search.setClearButtonEnabled(True)
        self.title.setWordWrap(False)
        self.no_match = plain_label(tr("No edge matches."))
        self.no_match.setAlignment(Qt.AlignCenter)
        self.table.viewport().setLayout(column(self.no_match))
        self.zoom_button = tool_button(tr("Zoom"), tr("Bring the chosen edges into view (Enter)"))
        self.export_button = tool_button(tr("Export…"), tr("Save a report: HTML, JSON or CSV"))
        self.explain_button = QtWidgets.QPushButton()
        self.explain_button.setMinimumWidth(1)  # A long label must not widen the panel.
        self.menu_button = tool_button("\N{MIDLINE HORIZONTAL ELLIPSIS}", tr("More"))
        self.menu = QtWidgets.QMenu(self)
        self.menu_button.setMenu(self.menu)
        self.menu_button.setPopupMode(QtWidgets.QToolButton.InstantPopup)
        self.menu_button.setStyleSheet("QToolButton::menu-indicator { image: none; }")
        self._lay_out()
        self.chips.changed.connect(self.refilter)
        self.search.textChanged.connect(self.refilter)
        self.table.picked.connect(self._present_chosen)
        self.view.colouring_changed.connect(self.recolour)
        self.tabs.currentChanged.connect(self._turn_page)
        self.problems.chosen_changed.connect(self._follow_finding)
        self.show_edges()

    def _lay_out(self) -> None:
        splitter = QtWidgets.QSplitter(Qt.Vertical)
        splitter.setChildrenCollapsible(False)
        splitter.addWidget(self.table)
        heading = row((self.title, 1), self.zoom_button)
        splitter.addWidget(holder(column(heading, self.flags, self.details)))
        splitter.setSizes([1200, 2000])
        self.details.setMinimumHeight(13 * self.fontMetrics().height())
        self._pages.addWidget(self.problems)
        self._pages.addWidget(holder(column(self.chips, self.search, (splitter, 1))))
        top = row(self.tabs, None, self.export_button, self.menu_button)
        parts = top, self.exporting, self.saved, (self._pages, 1), self.view
        self.lay_out(column(*parts), self.explain_button)
        self.explain_button.hide()
        self.saved.hide()

    @property
    def busy(self) -> bool:
        return bool(
            self.work.busy or self.exporting.busy or self.details.busy or self.view.work.busy
        )

    @property
    def finding(self) -> Occurrence | None:
        """The chosen one, while the problems are shown."""
        return self.problems.chosen if self.tabs.currentIndex() == _PROBLEMS else None

    def show_edges(self) -> None:
        self.tabs.setCurrentIndex(_EDGES)

    def show_worst(self) -> None:
        """Turns to the problems, or to the edges if there are only notes on those."""
        rules = [cause.rule for cause in self.listing.causes]
        if any(rule.severity is not Severity.NOTE or rule.subject != "edge" for rule in rules):
            self.tabs.setCurrentIndex(_PROBLEMS)
            self.problems.choose(self.problems.cards[0])
        else:
            self.show_edges()
            self.choose(self.worst_with_findings())

    def _turn_page(self, page: int) -> None:
        self._pages.setCurrentIndex(page)
        for number in (_PROBLEMS, _EDGES):  # A stack is as tall as its tallest page, unless told.
            policy = (
                QtWidgets.QSizePolicy.Preferred if number == page else QtWidgets.QSizePolicy.Ignored
            )
            self._pages.widget(number).setSizePolicy(policy, policy)
        if not QtWidgets.QApplication.instance().styleSheet():  # Plain tabs look alike here.
            for number in (_PROBLEMS, _EDGES):
                self.tabs.setTabTextColor(number, ink(self, 1.0 if number == page else 0.7))
        self._follow_finding()
        self.chosen_changed.emit()

    def _follow_finding(self) -> None:
        if found := self.finding:
            edge = found.finding.edge
            self.choose(self.listing.rows_of(found.owner, edge) if edge else [])

    def stop(self) -> None:
        self.work.stop()
        self.exporting.stop()
        self.details.stop()
        self.view.work.stop()

    def remark(self, text: str) -> None:
        """Shown below the Export button, until the next edges are presented."""
        self.saved.setText(text)
        self.saved.setVisible(bool(text))

    def clear(self) -> None:
        self.present(Listing(), self.colours)

    def present(self, listing: Listing, colours: Colours, remarks: Sequence[str] = ()) -> None:
        """`remarks` say what was skipped."""
        if listing is not self.listing:
            self.details.present((), colours)
        self.listing, self.colours = listing, colours
        self.table.edge_model.colours, self.table.edge_model.unit = colours, length_unit()
        sentence, severity = verdict(listing, bool(remarks))
        names = tr_list([printable(label) for label in listing.labels], 3)
        text = "\n".join(filter(None, [names, *remarks]))
        self.conclude(sentence, text, severity)
        self.remark("")
        self.body.setVisible(bool(listing.edges or listing.causes))
        self.chips.count(listing, colours)
        self.blockSignals(True)  # The 3D view waits until both pages hold the new listing.
        self.refilter()
        self.problems.present(listing, colours)
        if not listing.causes:
            self.show_edges()
        self.tabs.setTabEnabled(_PROBLEMS, bool(listing.causes))
        self.blockSignals(False)
        self.recoloured.emit()
        self._present_chosen()

    def limit_to(self, rows: Sequence[int], now: bool = True) -> None:
        """Gives these rows a count of their own; and, `now`, lists only them."""
        self.listing.masks["selected"] = np.isin(np.arange(len(self.listing.edges)), rows)
        self.chips.count(self.listing, self.colours)
        if rows and now:
            self.chips.set_current("selected")
        self.refilter()

    def choose(self, rows: Sequence[int], reveal: bool = True) -> None:
        """As a click on them would. To `reveal` them, filters that hide any are lifted."""
        if reveal and not self.shown[list(rows)].all():
            self.chips.set_current("all")
            self.search.clear()
            self.refilter()
        self.table.choose(rows)
        self._present_chosen()

    def worst_with_findings(self) -> list[int]:
        """The worst of the rows shown, if it has a finding."""
        order = self.listing.worst_first
        rows: list[int] = order[(self.shown & (self.listing.rank > 0))[order]][:1].tolist()
        return rows

    def refilter(self) -> None:
        listing = self.listing
        self.shown = listing.masks[self.chips.current] & listing.matching(self.search.text())
        self.no_match.setVisible(not self.shown.any())
        self.table.list_edges(listing, self.shown)
        self.recolour()

    def recolour(self) -> None:
        self.view.measure_for(self.listing)
        self.classes = classify(self.view.colouring.currentData(), self.listing, self.shown)
        self.view.explain_classes(self.classes, self.colours)
        self.recoloured.emit()

    def _present_chosen(self) -> None:
        rows, listing = self.table.chosen, self.listing
        title = ""
        if rows:
            title = listing.edges[rows[-1]].name
            if len(rows) > 1:
                title = tr("{edge}, of {n} chosen").format(edge=title, n=f"{len(rows):,}")
            elif len(listing.labels) > 1:
                label = printable(listing.label(rows[-1]))
                title = tr("{edge} of {object}").format(edge=title, object=label)
        self.title.setText(title)
        self.flags.list_entries(self._flag_entries(listing.edges[rows[-1]]) if rows else [])
        self.zoom_button.setVisible(bool(rows))
        self.details.present([listing.edges[row] for row in rows], self.colours)
        self.chosen_changed.emit()

    def _flag_entries(self, edge: EdgeReport) -> list[tuple[str, str, str]]:
        """A tick or a cross for each flag, and a line in the colour of each kind."""
        unset = "error" if edge.faces and not edge.degenerated else "note"
        states = ["sound" if flag else unset for flag in (edge.same_parameter, edge.same_range)]
        symbols = [(state, self.colours[state]) for state in states]
        symbols += [("line", self.colours[kind]) for kind in kind_words(edge) or ["ordinary"]]
        return [(*symbol, text) for symbol, text in zip(symbols, flag_words(edge), strict=True)]

    def keyPressEvent(self, event: Any) -> None:
        """Enter or Down in the search field goes to the table. Enter would close the panel."""
        enter = event.key() in (Qt.Key_Return, Qt.Key_Enter)
        if self.focusWidget() is self.search and (enter or event.key() == Qt.Key_Down):
            self.table.setFocus()
            self.table.selectRow(0)
        elif enter and isinstance(self.focusWidget(), QtWidgets.QAbstractButton):
            self.focusWidget().click()
        elif not enter:
            super().keyPressEvent(event)
