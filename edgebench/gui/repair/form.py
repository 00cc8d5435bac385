"""The options of a repair, and what it would do: the figures before and after, and the steps."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import kernel
from kernel.healing import TARGET

from ...reports.causes import causes_of
from ...reports.repairs import Figures, notable_edges, step_counts
from ..make.inputs import NumberEdit
from ..make.numbers import NumberError
from ..qt import Qt, QtWidgets, Signal, plain_label, tooltip
from ..results.verdicts import of_severity, only_of_edges, places, titled
from ..translation import tr, tr_count, tr_list
from ..units import format_length, length_unit
from ..widgets.layouts import column, row, scrolling
from ..widgets.notices import Notice, bold
from ..widgets.panel_form import PanelForm
from ..widgets.symbols import symbol
from ..widgets.tables import ListModel, ListTable

_MOST_NAMED = 40


def status(edge: kernel.EdgeReport) -> str:
    """The role of its colour. A note alone leaves an edge sound."""
    return "sound" if edge.severity in (None, kernel.Severity.NOTE) else str(edge.severity)


def verdict(repair: kernel.Repair, chosen: Sequence[str] = ()) -> tuple[str, str, str]:
    """Of the whole shape: a headline, what more there is to say, and the severity."""
    was, now = (Figures.of(report).error_edges for report in (repair.before, repair.after))
    if errors := of_severity(causes_of([repair.after]), kernel.Severity.ERROR):
        if chosen and all(f.edge and f.edge not in chosen for f in repair.after.errors):
            text = tr_count(now, "{n} other edge has errors.", "{n} other edges have errors.")
            return tr("The chosen edges come out sound."), text, "warning"
        if only_of_edges(errors):
            headline = tr_count(
                now, "{n} edge is left with errors.", "{n} edges are left with errors."
            )
        else:
            headline = tr("Errors are left in {places}.").format(places=places(errors))
        if not any(cause.rule.repairable for cause in errors):
            return headline, tr("Repair has no step for them."), "error"
        text = tr("No step helps within a tolerance of {length}.")
        return headline, text.format(length=format_length(repair.max_tolerance)), "error"
    if not repair.after.complete:
        return tr("Not all could be checked."), tr("The rest has no errors."), "warning"
    if repair.before.errors:
        text = tr_count(was, "{n} edge is mended.", "{n} edges are mended.")
        return tr("No error is left."), text if was else "", "sound"
    if repair.improved:
        count = sum(bool({*edge.steps} - {kernel.Step.STORED_REGULARITY}) for edge in repair.edges)
        text = tr_count(count, "{n} edge is improved.", "{n} edges are improved.")
    else:
        text = tr("Nothing needs repair.") if repair.needed_nothing else tr("Nothing is improved.")
    return tr("There are no errors."), text, "sound"


class _EdgeModel(ListModel):
    def cell(self, edge: kernel.EdgeRepair, column: int, role: Any) -> Any:
        side = (None, edge.before, edge.after)[column]
        if role == Qt.DisplayRole:
            return length_unit().number(side.tolerance) if side else edge.name
        if role == Qt.DecorationRole and side:
            return symbol(status(side), self.colours[status(side)])
        if role == Qt.ToolTipRole:
            return tooltip("\n".join(tr(step.title) for step in edge.steps) or tr("Left alone"))
        return None


class Options(QtWidgets.QWidget):
    changed = Signal()

    def __init__(self, edges: Sequence[str], bound: float | None, target: float) -> None:
        super().__init__()
        self._edges, unit = tuple(edges), length_unit()
        self.only_chosen = QtWidgets.QCheckBox(
            tr_count(len(edges), "Only the chosen edge", "Only the {n} chosen edges")
        )
        self.only_chosen.setToolTip(tooltip(tr_list(edges, _MOST_NAMED)))
        self.only_chosen.setChecked(bool(edges))
        self.only_chosen.toggled.connect(self._changed)
        self.bound, self.target = NumberEdit(unit), NumberEdit(unit)
        self.bound.setPlaceholderText(tr("automatic"))
        self.bound.set_value(bound)
        self.target.set_value(target)
        grid = QtWidgets.QGridLayout()
        grid.setColumnStretch(1, 1)
        titles = tr("Refit gaps above"), tr("Raise tolerance to")
        tips = (
            tr("An edge within its tolerance gets new curves only if it strays more than this."),
            tr(
                "No tolerance is raised above this, and only as the last resort. "
                "Empty: a thousandth of the part's size."
            ),
        )
        for line, edit in enumerate((self.target, self.bound)):
            widgets = QtWidgets.QLabel(titles[line]), edit, QtWidgets.QLabel(unit.symbol)
            for place, widget in enumerate(widgets):
                widget.setToolTip(tooltip(tips[line]))
                grid.addWidget(widget, line, place)
            edit.setAccessibleName(titles[line])
            edit.textChanged.connect(self._changed)
        self.setLayout(column(self.only_chosen, grid))
        self.only_chosen.setVisible(bool(edges))

    def _changed(self) -> None:
        self.changed.emit()

    def values(self) -> tuple[tuple[str, ...], float | None, float]:
        """The edges, the bound and the target, as a `Request` takes them."""
        try:
            bound, target = self.bound.value(), self.target.value()
        except NumberError as error:
            raise kernel.KernelError(tr(error.args[0]).format(text=error.args[1]) + ".") from None
        if min(bound or 0.0, target or 0.0) < 0:
            raise kernel.KernelError(tr("A length cannot be negative."))
        edges = self._edges if self.only_chosen.isChecked() else ()
        return edges, bound, TARGET if target is None else target


class _FigureSheet(QtWidgets.QWidget):
    def __init__(self) -> None:
        super().__init__()
        grid = QtWidgets.QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(10)
        grid.setVerticalSpacing(1)
        grid.setColumnStretch(0, 1)
        self.cells = [[QtWidgets.QLabel() for _ in range(3)] for _ in range(5)]
        for line, (name, *numbers) in enumerate(self.cells):
            name.setMinimumWidth(1)
            grid.addWidget(name, line, 0)
            for place, cell in enumerate(numbers, 1):
                grid.addWidget(cell if line else bold(cell), line, place, Qt.AlignRight)

    def compare(self, repair: kernel.Repair) -> None:
        unit = length_unit()
        columns = [
            [
                tr("Unit: {unit}").format(unit=unit.symbol),
                tr("Edges with errors"),
                tr("Largest deviation"),
                tr("Largest tolerance"),
                tr("Typical tolerance"),
            ]
        ]
        for title, report in ((tr("Before"), repair.before), (tr("After"), repair.after)):
            count, *lengths = Figures.of(report)
            columns.append([title, f"{count:,}", *(unit.number(x, 2) for x in lengths)])
        for cells, *texts in zip(self.cells, *columns, strict=True):
            for cell, text in zip(cells, texts, strict=True):
                cell.setText(text)


class RepairForm(PanelForm):
    def __init__(self, options: Options) -> None:
        super().__init__()
        self.options, self.figures, self.caution = options, _FigureSheet(), Notice()
        self.before, self.after = map(QtWidgets.QRadioButton, (tr("Before"), tr("After")))
        self.after.setChecked(True)
        self.table = ListTable(tr("Repaired edges"), _EdgeModel(self))
        self.table.horizontalHeader().setSectionResizeMode(QtWidgets.QHeaderView.Stretch)
        self.table.chosen_changed.connect(self._describe_chosen)
        self.heading, self.details = bold(plain_label()), plain_label()
        self._left: dict[str | None, list[kernel.Finding]] = {}
        steps = scrolling(column(self.heading, self.details, None))
        steps.setMinimumHeight(5 * self.fontMetrics().height())
        sides = row(QtWidgets.QLabel(tr("In 3D")), self.before, self.after, None)
        sides.setSpacing(10)
        body = column(sides, self.figures, self.caution, (self.table, 100), (steps, 90), None)
        body.setSpacing(6)
        self.lay_out(body, options)

    def clear(self) -> None:
        self.table.hold([], (), self.colours)

    def present(
        self,
        repair: kernel.Repair,
        chosen: Sequence[str] = (),
        state: Sequence[kernel.Finding] = (),
    ) -> None:
        """`chosen` are the edges asked for. `state` is what FreeCAD says of the source."""
        headline, text, severity = verdict(repair, chosen)
        if state:
            headline, text = tr(state[0].rule.title), state[0].describe(format_length, tr)
            text += " " + tr("This would repair the old shape.")
            severity = "error" if severity == "error" else state[0].severity.value
        self.conclude(headline, text, severity)
        self.figures.compare(repair)
        cautions = [
            tr_count(count, "{step}: {n} edge", "{step}: {n} edges", step=tr(step.title))
            for step, count in step_counts(repair)
            if step.needs_a_look
        ]
        cautions += [
            tr("{cause} left").format(cause=titled(rule.title, count, rule.subject))
            for rule, _, count in causes_of([repair.after])
            if rule.severity is not kernel.Severity.NOTE
        ]
        if undone := len({name for change in repair.withdrawn for name in change.edges}):
            cautions.append(
                tr_count(
                    undone,
                    "{n} edge stays as it was: its repair did harm elsewhere.",
                    "{n} edges stay as they were: their repair did harm elsewhere.",
                )
            )
        self.caution.say(
            tr("Worth a look"), "\n".join(cautions), "warning", self.colours["warning"]
        )
        self.caution.setVisible(bool(cautions))
        self._left = defaultdict(list)
        for finding in repair.left:
            self._left[finding.edge].append(finding)
        edges = [] if repair.needed_nothing else notable_edges(repair)
        self.table.hold(edges, (tr("Edge"), tr("Tol. before"), tr("Tol. after")), self.colours)
        self.table.setVisible(bool(edges))

    def _describe_chosen(self) -> None:
        edge = self.table.chosen
        self.heading.setText(edge.name if edge else "")
        self.details.setText("\n".join(self._account(edge)) if edge else "")

    def _account(self, edge: kernel.EdgeRepair) -> list[str]:
        lines = []
        old, new = edge.before.deviation, edge.after.deviation
        if old and new and old.distance != new.distance:
            before, after = format_length(old.distance), format_length(new.distance)
            text = tr("Deviation: {before} before, {after} after.")
            lines.append(text.format(before=before, after=after))
        lines += [f"\N{BULLET} {tr(step.title)}" for step in edge.steps]
        for finding in self._left.get(edge.name, ()):
            lines.append(tr("Left: {finding}").format(finding=finding.describe(format_length, tr)))
        return lines
