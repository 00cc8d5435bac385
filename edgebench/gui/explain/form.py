"""An explanation as it grows: the cause, other causes, and a card for each remedy."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ...operations.explanation import Cause, Explanation, Remedy
from ...reports.wording import printable
from ..qt import Qt, QtWidgets, Signal, plain_label, tooltip
from ..translation import tr, tr_count
from ..widgets.cards import Card
from ..widgets.colours import Colours
from ..widgets.layouts import column, empty, row, scrolling, tool_button
from ..widgets.notices import Legend, Notice, bold
from ..widgets.panel_form import PanelForm


class Offer(NamedTuple):
    """A remedy, and what applying it would mean."""

    remedy: Remedy
    bound: Mapping[str, str] = {}
    """The expressions that it removes, by the names of their properties."""
    applicable: bool = True


def _unbroken(text: str) -> str:
    """A number stays on one line with its unit."""
    return re.sub(r"(?<=\d) (?=mm\b)", "\N{NO-BREAK SPACE}", text)


def _wording(remedy: Remedy) -> tuple[str, str]:
    """A headline, and the rest of the message."""
    title, rest = remedy.title, remedy.message.removeprefix(remedy.title)
    if rest.startswith(", and "):
        more, _, rest = f"{rest} ".partition(". ")
        title += more
    rest = rest.strip().lstrip(",. ")
    return _unbroken(title), _unbroken(rest[:1].upper() + rest[1:])


def _additions(remedy: Remedy) -> list[str]:
    """The features that it adds and that its message does not tell of."""
    seams = sum(bool(each.seams) for each in remedy.preparations)
    repairs = len(remedy.preparations) - seams
    texts = (
        (repairs, tr_count(repairs, "It adds a Repair first.", "It adds {n} Repairs first.")),
        (seams, tr("It adds a Move seam feature first.")),
        (remedy.finish, tr("It adds a Repair last.")),
    )
    return [text for wanted, text in texts if wanted]


class RemedyCard(Card):
    """It is chosen while its result is shown in the 3D view."""

    apply_asked = Signal(object)

    def __init__(self, offer: Offer, colours: Colours) -> None:
        super().__init__(colours["sound"])
        self.caution = plain_label()
        self.caution.setAttribute(Qt.WA_TransparentForMouseEvents)
        self.caution.setStyleSheet(
            f"QLabel {{ border-left: 3px solid {colours['warning']}; padding-left: 3px; }}"
        )
        self.preview_button = tool_button(tr("Preview"), tr("Show the result in the 3D view"))
        self.preview_button.setCheckable(True)
        self.apply_button = tool_button("", tr("Change the document, in one step of undo"))
        self.preview_button.clicked.connect(self._ask_preview)
        self.apply_button.clicked.connect(self._ask_apply)
        self.layout().addWidget(self.caution)
        self.layout().addLayout(row(None, self.preview_button, self.apply_button))
        self.present(offer)

    def present(self, offer: Offer) -> None:
        self.offer, remedy = offer, offer.remedy
        title, text = _wording(remedy)
        self.notice.say(
            title, " ".join(filter(None, [text, *_additions(remedy)])), "sound", self._colour
        )
        bound = tr("{property} is bound to {expression}. Applying this removes that expression.")
        cautions = [
            bound.format(property=n, expression=printable(e)) for n, e in offer.bound.items()
        ]
        self.caution.setText("\n".join([*cautions, *map(_unbroken, remedy.warnings)]))
        self.caution.setVisible(bool(self.caution.text()))
        self.apply_button.setText(tr("Unbind and apply") if offer.bound else tr("Apply"))
        self.apply_button.setVisible(offer.applicable)
        self.setAccessibleName(title)

    def _ask_preview(self) -> None:
        self.clicked.emit(self)

    def _ask_apply(self) -> None:
        self.apply_asked.emit(self.offer)


class ExplainForm(PanelForm):
    view_changed = Signal()
    """`cause` or `previewed` has changed."""
    apply_asked = Signal(object)
    """With an `Offer`."""

    def __init__(self, request: Any = None) -> None:
        """`request` is a widget that stands above all, to ask for what no feature does yet."""
        super().__init__()
        self.explanation: Explanation | None = None
        self.cards: list[RemedyCard] = []
        self.cause_cards: list[Card] = []
        self._cause, self._previewed = 0, ""
        self._causes, self._remedies = column(), column()
        self.applied, self.heading, self.status = Notice(), bold(plain_label()), plain_label()
        self.legend, self.next_button = Legend(), QtWidgets.QPushButton()
        self.next_button.setMinimumWidth(1)  # A long label must not widen the panel.
        self.zoom_button = tool_button(tr("Zoom"), tr("Bring the cause into view"))
        self.work.bar.setRange(0, 0)  # How long a search takes is not known.
        self.work.cancel_button.setText(tr("Stop"))
        key = row((self.legend, 1))
        key.addWidget(self.zoom_button, 0, Qt.AlignTop)
        self._list = column(
            self._causes, self.heading, self._remedies, self.status, self.work, None
        )
        self._list.setSpacing(6)
        self._list.insertSpacing(1, 2)
        listed = scrolling(self._list)
        self._list.setContentsMargins(0, 0, 0, 0)
        listed.setMinimumHeight(14 * self.fontMetrics().height())
        self.lay_out(column(key, (listed, 1)), self.applied, self.next_button)
        self._list.insertWidget(self._list.count() - 1, self.work)  # Remedies stay put as it goes.
        if request:
            self.layout().insertWidget(0, request)
        self.applied.hide()
        self.next_button.hide()

    @property
    def cause(self) -> Cause | None:
        """The one to mark in the 3D view."""
        causes = self.explanation.causes if self.explanation else ()
        return causes[self._cause] if causes else None

    @property
    def previewed(self) -> Remedy | None:
        return next((card.offer.remedy for card in self.cards if card.chosen), None)

    def clear(self) -> None:
        self.explanation, self.cards, self.cause_cards = None, [], []
        self._cause, self._previewed = 0, ""
        empty(self._causes)
        empty(self._remedies)
        self.view_changed.emit()

    def say(self, headline: str, text: str = "", can_retry: bool = False) -> None:
        """The body stays, for the progress row in it, and so that the panel keeps its height."""
        super().say(headline, text, can_retry)
        for widget in self.heading, self.status, self.zoom_button:
            widget.hide()
        self.legend.list_entries([])
        self.body.show()

    def present(self, found: Explanation, offers: Sequence[Offer], stopped: bool = False) -> None:
        """Cards stay where they can, so that a click lands on the one that was meant."""
        before, self.explanation = self.explanation, found
        self.conclude(*map(_unbroken, _verdict(found, stopped)))
        if before is None or before.causes != found.causes:
            self._list_causes(found.causes)
        self._list_remedies(offers)
        self.heading.setText(tr("What works (each was tried)"))
        self.heading.setVisible(bool(offers) and not found.works)
        self.status.setText(_status(found, stopped))
        self.status.setVisible(bool(self.status.text()))
        self.retry_button.setVisible(stopped)
        self.zoom_button.setVisible(bool(self.cause and (self.cause.subjects or self.cause.point)))
        self._mark_chosen()

    def tell_applied(self, headline: str, text: str = "", severity: str = "sound") -> None:
        """What came of Apply. An empty headline takes it away."""
        self.applied.say(headline, text, severity, self.colours[severity])
        self.applied.setVisible(bool(headline))

    def offer_next(self, label: str) -> None:
        """Offers to go on to another feature in trouble, unless its label is empty."""
        text = tr("Next: explain {feature}").format(feature=printable(label).replace("&", "&&"))
        self.next_button.setText(text)
        self.next_button.setToolTip(tooltip(tr("That feature fails, or its shape is invalid")))
        self.next_button.setVisible(bool(label))

    def _list_causes(self, causes: Sequence[Cause]) -> None:
        """The first is the verdict."""
        empty(self._causes)
        self._cause, self.cause_cards = 0, []
        for cause in causes[1:]:
            card = Card(self.colours["error"])
            card.notice.say(tr("Also"), cause.message, "error", self.colours["error"])
            card.setToolTip(tr("Click to mark it in the 3D view"))
            card.clicked.connect(self._choose_cause)
            self._causes.addWidget(card)
            self.cause_cards.append(card)

    def _list_remedies(self, offers: Sequence[Offer]) -> None:
        old, self.cards = {card.offer.remedy.code: card for card in self.cards}, []
        for place, offer in enumerate(offers):
            if card := old.pop(offer.remedy.code, None):
                card.present(offer)
                self._remedies.removeWidget(card)
            else:
                card = RemedyCard(offer, self.colours)
                card.clicked.connect(self._choose_remedy)
                card.apply_asked.connect(self.apply_asked)
            self._remedies.insertWidget(place, card)
            self.cards.append(card)
        for card in old.values():
            card.hide()
            card.deleteLater()

    def _choose_cause(self, card: Card) -> None:
        self._cause, self._previewed = 0 if card.chosen else self.cause_cards.index(card) + 1, ""
        self._mark_chosen()

    def _choose_remedy(self, card: RemedyCard) -> None:
        self._previewed = "" if card.chosen else card.offer.remedy.code
        self._mark_chosen()

    def _mark_chosen(self) -> None:
        for card in self.cards:
            card.chosen = card.offer.remedy.code == self._previewed
            card.preview_button.setChecked(card.chosen)
        for number, other in enumerate(self.cause_cards, 1):
            other.chosen = number == self._cause and not self.previewed
        self.body.update()
        self.view_changed.emit()

    def keyPressEvent(self, event: Any) -> None:
        """Enter presses the button that has the focus. It would close the panel."""
        if event.key() not in (Qt.Key_Return, Qt.Key_Enter):
            super().keyPressEvent(event)
        elif isinstance(self.focusWidget(), QtWidgets.QAbstractButton):
            self.focusWidget().click()


def _verdict(found: Explanation, stopped: bool) -> tuple[str, str, str]:
    """A headline, what more there is to say, and the severity."""
    operation = found.operation
    what = operation.title
    if operation.label and not what.startswith(f"{operation.label} ") and what != operation.label:
        what = f"{printable(operation.label)}: {what}"
    if found.works:
        severity = "warning" if found.warnings else "sound"
        return tr("{operation} works.").format(operation=what), "\n".join(found.warnings), severity
    failure = f"{tr('{operation} does not work.').format(operation=what)} {found.failure}".strip()
    if found.causes and found.causes[0].code == "not-tried":
        return printable(failure), printable(found.causes[0].message), "error"
    if found.causes:
        return printable(found.causes[0].message), printable(failure), "error"
    if found.finished or stopped:
        return tr("The cause was not found."), printable(failure), "error"
    return tr("Looking for the cause…"), printable(failure), "error"


def _status(found: Explanation, stopped: bool) -> str:
    if found.works or (found.finished and not found.trials):
        return ""
    if stopped:
        return tr("Stopped. There may be remedies that were not tried.")
    if not found.finished:
        return tr("Trying more…") if found.remedies else tr("Trying remedies…")
    none = tr_count(
        found.trials, "No remedy was found in {n} trial.", "No remedy was found in {n} trials."
    )
    return " ".join([none] * (not found.remedies) + list(found.warnings))
