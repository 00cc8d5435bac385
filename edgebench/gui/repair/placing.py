"""Where the new object goes: into the Body, or beside its source for others to use."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...host.repairs.sites import Site, body_of, can_go_in_body, must_go_in_body
from ...host.repairs.subjects import Subject
from ...reports.wording import printable
from ..qt import QtWidgets, Signal, plain_label, tooltip
from ..translation import tr, tr_list
from ..widgets.layouts import column

_MOST_NAMED = 3


def check_box(text: str, tip: str, checked: bool = False) -> Any:
    """One whose text does not widen the panel."""
    box = QtWidgets.QCheckBox(text)
    box.setToolTip(tooltip(tip))
    box.setChecked(checked)
    box.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
    return box


class Placing(QtWidgets.QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        tip = tr("Later features go on from it. Without this, a copy is put beside the Body.")
        self.in_body = check_box(tr("Add it to the Body"), tip, True)
        tip = tr("What is made from the old shape, and Links to it, take the new one instead.")
        self.relink = check_box(tr("Use it in place of the old shape"), tip, True)
        self.note = plain_label()
        self.setLayout(column(self.in_body, self.relink, self.note))
        for widget in (self.in_body, self.relink, self.note):
            widget.hide()
        for box in (self.in_body, self.relink):
            box.toggled.connect(lambda _: self.changed.emit())

    def site(self, obj: Any) -> Site:
        wanted = self.in_body.isChecked() and can_go_in_body(obj)
        return Site.of(obj, wanted or must_go_in_body(obj))

    def keywords(self, obj: Any) -> dict[str, bool]:
        """For `edgebench.repair` and `edgebench.move_seam`."""
        site = self.site(obj)
        if site.in_body:
            return {"in_body": True}
        return {"relink": True} if self.relink.isChecked() and site.users() else {}

    def describe(self, subjects: Sequence[Subject]) -> None:
        """Shows the choices that there are, and says what they lead to."""
        objects = [subject.object for subject in subjects]
        sites = [self.site(obj) for obj in objects]
        outside = [site for site in sites if not site.in_body]
        users = [link for site in outside for link in site.users() if link not in site.holders()]
        owners = [k.owner.Label for k in users if not k.owner.isDerivedFrom("App::LinkElement")]
        self.in_body.setVisible(any(can_go_in_body(o) and not must_go_in_body(o) for o in objects))
        self.relink.setVisible(bool(users))
        sentences = []
        if len(sites) == 1 and sites[0].in_body:
            text = tr("It goes into {body}, after {feature}.")
            feature = sites[0].source
            sentences.append(text.format(body=body_of(feature).Label, feature=feature.Label))
        if failed := next(filter(None, (subject.failed for subject in subjects)), None):
            sentences.append(
                tr("{feature} has failed, so it goes before that.").format(feature=failed)
            )
        if owners:
            used = self.relink.isChecked()
            text = tr("It will be used by {names}.") if used else tr("Left as they are: {names}.")
            sentences.append(text.format(names=tr_list(list(dict.fromkeys(owners)), _MOST_NAMED)))
        if link := next(filter(None, (subject.link for subject in subjects)), None):
            text = tr("{link} is a link, so its original is changed.")
            if not users or self.relink.isChecked():
                text = tr("{link} is a link. Its original is changed, so that every link shows it.")
            sentences.insert(0, text.format(link=link.Label))
        self.note.setText(printable(" ".join(sentences)))
        self.note.setVisible(bool(sentences))
