"""What the Export task shows: whether the shapes survive STEP, and what is changed if not."""

from __future__ import annotations

from ...operations.explanation import Explanation
from ...operations.exports.outcome import Outcome
from ...reports.wording import listed, printable
from ..qt import QtWidgets
from ..translation import tr
from ..widgets.layouts import column, row
from ..widgets.notices import Notice
from ..widgets.panel_form import PanelForm

_SENTENCES = 8
"""The most that one notice lists."""


class ExportForm(PanelForm):
    def __init__(self) -> None:
        super().__init__()
        self.work.bar.setRange(0, 0)  # FreeCAD's translators tell nothing of their progress.
        self.parts, self.trouble, self.remedy, self.notes = Notice(), Notice(), Notice(), Notice()
        self.save_button = QtWidgets.QPushButton(tr("Save as STEP…"))
        notices = self.trouble, self.remedy, self.notes, self.parts
        body = column(row(self.save_button, None), *notices, None)
        body.setSpacing(10)
        self.lay_out(body)

    def clear(self) -> None:
        self.save_button.setEnabled(False)

    def present(self, found: Explanation) -> None:
        """A finished search."""
        outcome, survives = Outcome.of(found), found.best_result is not None
        same = tr("The file was read back, and is the same, valid shape.")
        if found.works:
            self.conclude(tr("Ready to save."), same, "sound")
        elif survives:
            self.conclude(tr("Ready to save, with a change."), same, "warning")
        else:
            advice = tr("No remedy was found. File > Export can still write it, unchecked.")
            self.conclude(tr("A STEP file of this would be faulty."), advice, "error")
        kept = tr("The shape in your document stays as it is.")
        for notice, headline, sentences in (
            (self.trouble, tr("What goes wrong as it is"), outcome.trouble),
            (self.remedy, tr("Changed in the file"), [outcome.remedy, kept] * bool(outcome.remedy)),
            (self.notes, tr("Notes"), list(outcome.warnings)),
            (self.parts, tr("Parts"), [listed(found.operation.names, 12)]),
        ):
            more = ["…"] * (len(sentences) > _SENTENCES)
            notice.say(headline, "\n".join(map(printable, sentences[:_SENTENCES] + more)))
            notice.setVisible(bool(sentences))
        self.save_button.setVisible(survives)
        self.save_button.setEnabled(survives)

    def saved(self, path: str) -> None:
        """The file is on the disk."""
        self.conclude(tr("Saved."), printable(path), "sound")
