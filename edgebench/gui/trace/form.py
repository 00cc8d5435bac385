"""A history, step by step: the largest tolerance and the findings of each."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from kernel import CONFUSION

from ...host.tracing.blame import Blame, Step, other_suspect
from ...reports.wording import printable
from ..qt import Qt, QtCore, QtGui, QtWidgets, Signal, tooltip
from ..results.verdicts import titled
from ..translation import tr, tr_count
from ..units import format_length, length_unit
from ..widgets.colours import Colours, faded
from ..widgets.glossary import explain
from ..widgets.layouts import column, empty, scrolling
from ..widgets.notices import Notice
from ..widgets.panel_form import PanelForm
from ..widgets.symbols import symbol
from ..widgets.tables import RowTable

_TOLERANCE_COLUMN = 1
_BAR = Qt.UserRole


def _jump(step: Step) -> str:
    text = tr("The tolerance jumps at {step}, from {before} to {after}.")
    return (text if step.inputs else tr("{step} comes with a tolerance of {after}.")).format(
        step=printable(step.label),
        before=format_length(step.tolerance_before),
        after=format_length(step.health.tolerance if step.health else 0.0),
    )


def _damage(steps: Sequence[Step], number: int) -> str:
    text = tr(
        "The errors in {step} are probably caused by {blend}: when a fillet or chamfer goes "
        "wrong, FreeCAD cuts the tolerances of the shapes before it."
    )
    blend = steps[steps[number].damaged_by or 0]
    return text.format(step=printable(steps[number].label), blend=printable(blend.label))


def trace_verdict(steps: Sequence[Step]) -> tuple[str, str, str]:
    """A headline, what more there is to say, and the severity."""
    blame, sentences = Blame.of(steps), {}
    if blame.jump is not None:
        sentences[blame.jump] = _jump(steps[blame.jump])
    more = list(sentences.values())
    for number in blame.problem, blame.failure:
        if number is not None:
            sentences[number] = steps[number].problem
    if blame.errors is not None:
        label = printable(steps[blame.errors].label)
        sentences[blame.errors] = tr("Errors first appear in {step}.").format(step=label)
    more[:0] = [sentences[n] for n in (blame.errors, blame.failure) if n is not None]
    more += [_damage(steps, n) for n, step in enumerate(steps) if step.damaged_by is not None][:1]
    if blame.mended is not None:
        label = printable(steps[blame.mended].label)
        more.append(tr("{step} has errors, which a later step removes.").format(step=label))
    if blame.culprit is None:
        if more or any(step.jump for step in steps):
            return tr("No errors and no jump in tolerance are left."), " ".join(more), "sound"
        headline = tr_count(
            len(steps),
            "No errors and no jump in tolerance, in {n} step.",
            "No errors and no jump in tolerance, in {n} steps.",
        )
        return headline, "", "sound"
    headline = sentences[blame.culprit]
    text = " ".join(sentence for sentence in more if sentence != headline)
    if blame.culprit in (blame.errors, blame.failure):
        return headline, text, "error"
    return (
        headline,
        text or ("" if steps[blame.culprit].problem else tr("No step has errors.")),
        "warning",
    )


def _severity(step: Step) -> str:
    if step.failed or (step.health and step.health.errors):
        return "error"
    return (
        "warning"
        if step.problem or step.jump or (step.health and step.health.warnings)
        else "sound"
    )


class _Bars(QtWidgets.QStyledItemDelegate):
    """Below each tolerance a bar on a scale of logarithms, so that a jump is a step in the bars."""

    def paint(self, painter: Any, option: Any, index: Any) -> None:
        super().paint(painter, option, index)
        if bar := index.data(_BAR):
            share, colour = bar
            box = QtCore.QRectF(option.rect).adjusted(2, 2, -2, -2)
            box.setWidth(max(2.0, share * box.width()))
            painter.fillRect(box, faded(colour, 0.4))


class TraceForm(PanelForm):
    chosen_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.steps: Sequence[Step] = ()
        self.table = RowTable(tr("Steps"))
        self.cells = QtGui.QStandardItemModel(0, 4, self)
        self.table.setModel(self.cells)
        self.table.setSelectionMode(QtWidgets.QAbstractItemView.SingleSelection)
        self.table.setItemDelegateForColumn(_TOLERANCE_COLUMN, _Bars(self))
        self.table.selectionModel().selectionChanged.connect(self._present_chosen)
        self.inspect_button = QtWidgets.QPushButton(tr("Inspect this step"))
        self.explain_button = QtWidgets.QPushButton(tr("Explain this step"))
        self.notices: list[Notice] = []
        self._notices = column()
        self._notices.setSpacing(8)
        findings = scrolling(column(self._notices, None))
        self.lay_out(
            column((self.table, 1), self.explain_button, self.inspect_button, (findings, 1))
        )
        self.body.setMinimumHeight(20 * self.fontMetrics().height())

    @property
    def chosen(self) -> int | None:
        rows = self.table.selectionModel().selectedRows()
        return rows[0].row() if rows else None

    def clear(self) -> None:
        self.present((), self.colours)

    def present(self, steps: Sequence[Step], colours: Colours, chosen: int | None = None) -> None:
        """Unless told otherwise, it chooses the step to blame, or else the last."""
        self.cells.setRowCount(0)
        self.steps, self.colours = steps, colours
        if not steps:
            return
        self.conclude(*trace_verdict(steps))
        self._name_columns()
        largest = max((step.health.tolerance for step in steps if step.health), default=CONFUSION)
        for step in steps:
            self.cells.appendRow(self._cells(step, max(math.log10(largest / CONFUSION), 3.0)))
        number = Blame.of(steps).culprit if chosen is None else chosen
        self.table.selectRow(len(steps) - 1 if number is None else number)

    def _name_columns(self) -> None:
        tolerance = tr("Tolerance\n{unit}").format(unit=length_unit().symbol)
        self.cells.setHorizontalHeaderLabels([tr("Step"), tolerance, "", ""])
        self.cells.horizontalHeaderItem(0).setTextAlignment(Qt.AlignLeft | Qt.AlignVCenter)
        self.cells.horizontalHeaderItem(_TOLERANCE_COLUMN).setToolTip(explain("tolerance"))
        self.table.horizontalHeader().setSectionResizeMode(0, QtWidgets.QHeaderView.Stretch)
        self.table.setColumnWidth(
            _TOLERANCE_COLUMN, self.table.text_width(f"{tolerance}\n0.0008888")
        )
        for place, severity in ((2, "error"), (3, "warning")):
            header = self.cells.horizontalHeaderItem(place)
            header.setIcon(symbol(severity, self.colours[severity]))
            header.setToolTip(explain(f"{severity} places"))
            counts = [getattr(step.health, f"{severity}s", 0) for step in self.steps]
            self.table.setColumnWidth(place, self.table.text_width(f"888\n{max(counts):,}"))

    def _cells(self, step: Step, decades: float) -> list[Any]:
        health, severity = step.health, _severity(step)
        texts = ["\N{EN DASH}", "", ""]
        if health:
            counts = (f"{count:,}" if count else "" for count in (health.errors, health.warnings))
            texts = [length_unit().number(health.tolerance), *counts]
        cells = [QtGui.QStandardItem(text) for text in (printable(step.label), *texts)]
        cells[0].setIcon(symbol(severity, self.colours[severity]))
        cells[0].setToolTip(tooltip(step.label))
        for cell in cells[1:]:
            cell.setTextAlignment(Qt.AlignRight | Qt.AlignVCenter)
        if health:
            share = math.log10(health.tolerance / CONFUSION) / decades
            colour = self.colours["warning" if step.jump else "note"]
            cells[_TOLERANCE_COLUMN].setData([share, colour], _BAR)
        return cells

    def _present_chosen(self) -> None:
        empty(self._notices)
        self.notices = []
        step = None if self.chosen is None else self.steps[self.chosen]
        self.inspect_button.setEnabled(bool(step and step.health))
        wrong = step and step.went_wrong
        self.explain_button.setVisible(bool(wrong))
        if step:
            self._describe(step)
        self.chosen_changed.emit()

    def _describe(self, step: Step) -> None:
        if step.problem:
            self._add(tr("No result"), step.problem, "error" if step.failed else "warning")
        if step.damaged_by is not None:
            advice = tr("Mend that step first.")
            damage = _damage(self.steps, self.chosen or 0)
            self._add(tr("Damaged by a later step"), f"{damage} {advice}", "warning")
        if (
            step.blend
            and step.went_wrong
            and (step.first_errors or not step.has_errors or step.failed)
        ):
            advice = tr("Explain finds out why, and tries other sizes and edges.")
            self._add(tr("{step} went wrong").format(step=printable(step.label)), advice, "note")
        if step.jump:
            advice = tr("Later steps inherit it. Try other sizes or another order here.")
            if not step.inputs:
                advice = tr("Later steps inherit it. Repair lowers it to what the edges need.")
            if suspect := other_suspect(self.steps, self.chosen or 0):
                doubt = tr(
                    "The cause may also be {step}: in this FreeCAD a boolean raises the tolerances "
                    "of the shapes that it is given."
                )
                advice += " " + doubt.format(step=printable(suspect.label))
            self._add(tr("Jump in tolerance"), f"{_jump(step)} {advice}", "warning")
        for finding, count in step.health.findings if step.health else ():
            title = titled(finding.rule.title, count, finding.rule.subject)
            self._add(title, finding.describe(format_length, tr), finding.severity.value)
        if step.health and not self.notices:
            edges = tr_count(step.health.edges, "{n} edge", "{n} edges")
            self._add(tr("No findings"), f"{printable(step.label)}: {edges}", "sound")

    def _add(self, headline: str, text: str, severity: str) -> None:
        self.notices.append(Notice())
        self.notices[-1].say(headline, text, severity, self.colours[severity])
        self._notices.addWidget(self.notices[-1])
