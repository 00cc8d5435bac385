"""The inspector's first page: a card for each cause, and the findings of the chosen one."""

from __future__ import annotations

from typing import Any

from kernel import Finding
from kernel.inspection import DEVIATION

from ...reports.causes import Cause, Occurrence, harm
from ...reports.wording import printable
from ..qt import Qt, QtWidgets, Signal, plain_label, tooltip
from ..results.listing import Listing
from ..results.verdicts import counted
from ..translation import tr, tr_count
from ..units import format_length, format_number
from ..widgets.cards import Card
from ..widgets.colours import Colours
from ..widgets.layouts import column, empty, row, scrolling, tool_button
from ..widgets.tables import ListModel, ListTable

_MOST_ROWS = 6
"""Of findings, before their table scrolls."""


def _measurement(finding: Finding) -> str:
    if finding.value is None or not finding.rule.unit:
        return ""
    if finding.rule.unit == "mm":
        return format_length(finding.value)
    return f"{format_number(finding.value)}°"


def _summary(cause: Cause) -> str:
    """How many have it and how badly, and what to do."""
    rule, worst = cause.rule, cause.occurrences[0].finding
    extent, largest = counted(cause.subjects, rule.subject), _measurement(worst)
    if len(cause.occurrences) == 1:
        text = printable(worst.describe(format_length, tr))
    elif rule is DEVIATION:
        text = tr_count(
            cause.subjects,
            "{n} edge is out of tolerance, by up to {value}.",
            "{n} edges are out of tolerance, by up to {value}.",
            value=largest,
        )
    elif largest:
        text = (
            tr("{places}, down to {value}.") if harm(worst) < 0 else tr("{places}, up to {value}.")
        )
        text = text.format(places=extent, value=largest)
    else:
        text = f"{extent}."
    # A repairable rule's advice tells how Repair goes about it, which the tooltip has.
    advice = tr("Repair shows what it can mend, before anything changes.")
    return f"{text} {advice if rule.repairable or rule.option else tr(rule.advice)}"


class CauseCard(Card):
    repair_asked = Signal(object)

    def __init__(self, cause: Cause, colours: Colours) -> None:
        severity = cause.rule.severity.value
        super().__init__(colours[severity])
        self.cause = cause
        self.notice.say(tr(cause.rule.title), _summary(cause), severity, self._colour)
        self.repair_button = tool_button(tr("Repair…"), tr("Preview a repair of the whole part"))
        self.repair_button.clicked.connect(self._ask_repair)
        self.layout().addLayout(row(None, self.repair_button))
        self.setToolTip(tooltip(tr(cause.rule.advice)))
        self.repair_button.setVisible(cause.rule.repairable or bool(cause.rule.option))
        self.setAccessibleName(tr(cause.rule.title))

    def _ask_repair(self) -> None:
        self.repair_asked.emit(self)


class _FindingModel(ListModel):
    listing = Listing()

    def cell(self, occurrence: Occurrence, column: int, role: Any) -> Any:
        owner, finding = occurrence
        label = printable(self.listing.labels[owner])
        if role == Qt.ToolTipRole:
            return tooltip(f"{label}: {finding.describe(format_length, tr)}")
        if role != Qt.DisplayRole:
            return None
        near = [name for name in (finding.edge, finding.face) if name and name != finding.subject]
        if finding.subject and len(self.listing.labels) > 1:
            near = [label]
        return (finding.subject or label, ", ".join(near), _measurement(finding))[column]


class Problems(QtWidgets.QWidget):
    chosen_changed = Signal()
    picked = Signal()
    """The user has chosen a finding. It follows `chosen_changed`."""
    repair_asked = Signal()
    """For the object of the chosen finding."""

    def __init__(self) -> None:
        super().__init__()
        self.cards: list[CauseCard] = []
        self.cause: Cause | None = None
        self._cards, self._filling = column(), False
        self._model, self.sentence = _FindingModel(self), plain_label()
        self.table = ListTable(tr("Findings"), self._model)
        self.table.horizontalHeader().setSectionResizeMode(QtWidgets.QHeaderView.Stretch)
        self.table.chosen_changed.connect(self._describe_chosen)
        self.table.clicked.connect(self.picked)
        self.zoom_button = tool_button(tr("Zoom"), tr("Bring the chosen finding into view"))
        cards = scrolling(column(self._cards, None))
        cards.widget().layout().setContentsMargins(0, 0, 0, 0)
        cards.setMinimumHeight(8 * self.fontMetrics().height())
        below = row((self.sentence, 1))
        below.addWidget(self.zoom_button, 0, Qt.AlignTop)
        self.setLayout(column((cards, 1), self.table, below))

    @property
    def chosen(self) -> Occurrence | None:
        chosen: Occurrence | None = self.table.chosen
        return chosen

    def present(self, listing: Listing, colours: Colours) -> None:
        """The cause that was chosen stays so, if it is still there."""
        empty(self._cards)
        self._model.listing, self._colours = listing, colours
        self.cards = [CauseCard(cause, colours) for cause in listing.causes]
        for card in self.cards:
            card.clicked.connect(self._card_clicked)
            card.repair_asked.connect(self._ask_repair)
            self._cards.addWidget(card)
        kept = [card for card in self.cards if self.cause and card.cause.rule == self.cause.rule]
        self.choose(next(iter(kept or self.cards), None))

    def choose(self, card: CauseCard | None) -> None:
        """With no `picked`."""
        before, self.cause = self.cause, card.cause if card else None
        for other in self.cards:
            other.chosen = other is card
            other.update()
        found = self.cause.occurrences if self.cause else []
        self._filling = True
        self.table.hold(found, (tr("What"), tr("Where"), tr("Size")), self._colours)
        if found and not (before and before.rule == found[0].finding.rule):
            self.table.selectRow(0)
        self._filling = False
        self.table.horizontalHeader().setSectionResizeMode(2, QtWidgets.QHeaderView.Fixed)
        self.table.setColumnWidth(2, self.table.text_width("0.000888 mm") + 4)
        self.table.setFixedHeight(self.table.height_for(min(len(found), _MOST_ROWS)))
        self.table.setVisible(len(found) > 1 or any(one.finding.subject for one in found))

    def _card_clicked(self, card: CauseCard) -> None:
        self.choose(card)
        self.picked.emit()

    def _ask_repair(self, card: CauseCard) -> None:
        self.choose(card)
        self.repair_asked.emit()

    def _describe_chosen(self) -> None:
        chosen = self.chosen
        several = chosen and len(self._model.items) > 1  # A single one is told on its card.
        text = chosen.finding.describe(format_length, tr) if chosen and several else ""
        self.sentence.setText(printable(text))
        self.zoom_button.setVisible(bool(chosen and chosen.finding.subject))
        self.chosen_changed.emit()
        if not self._filling:
            self.picked.emit()
