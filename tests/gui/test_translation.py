"""In a made-up language with letters of its own, no panel may show a word of English."""

import re

import FreeCAD
import FreeCADGui
import Part
import pytest

from edgebench.gui.qt import Qt, QtCore, QtWidgets
from edgebench.gui.workbench import PreferencesPage
from edgebench.host.edge_input.kinds import FIELDS
from scripts.translations import catalogue
from tests.support.freecad_gui import inspect, opened, settled
from tests.support.freecad_models import (
    add_history,
    add_mesh,
    add_shape,
    open_box,
    strayed_cylinder,
)
from tests.support.make_edge_dialog import ERRORS, fill, open_dialog

NAMES = re.compile(
    r"</?qt>|<br>|&#?\w+;|(Edge|Face|Vertex|Wire|Shell|Solid)\d+|"
    r"(BRepLib|gce)_\w+|Scroll \w+"
    r"|Resulting shape is invalid"
)
"""Markup, and what FreeCAD, OCCT and Qt call things."""


class Foreign(QtCore.QTranslator):
    def __init__(self):
        super().__init__()
        self.known, self.unlisted = set(catalogue()), set()

    def isEmpty(self):
        return False

    def translate(self, context, text, disambiguation=None, n=-1):
        if (context, text) in self.known:
            return re.sub(r"(\{.*?\})|[A-Za-z]", lambda m: m[1] or chr(ord(m[0]) + 0x3D0), text)
        if context == "EdgeBench":
            self.unlisted.add(text)
        return text


@pytest.fixture
def foreign():
    translator = Foreign()
    QtCore.QCoreApplication.installTranslator(translator)
    yield translator
    QtCore.QCoreApplication.removeTranslator(translator)


def texts(widget):
    for name in ("text", "title", "toolTip", "placeholderText", "accessibleName"):
        if hasattr(widget, name) and callable(read := getattr(widget, name)):
            yield read()
    yield from (action.text() for action in widget.actions())
    if isinstance(widget, QtWidgets.QComboBox):
        yield from map(widget.itemText, range(widget.count()))
    if isinstance(widget, QtWidgets.QTabBar):
        yield from map(widget.tabText, range(widget.count()))
    if isinstance(widget, QtWidgets.QTableView):
        model = widget.model()
        for column in range(model.columnCount()):
            for role in (Qt.DisplayRole, Qt.ToolTipRole):
                yield model.headerData(column, Qt.Horizontal, role)
                yield from (model.index(n, column).data(role) for n in range(model.rowCount()))


def english(form):
    shown = [text for child in form.findChildren(QtWidgets.QWidget) for text in texts(child)]
    assert any(re.search("[\u0411-\u044a]", text or "") for text in shown)
    plain = " ".join(NAMES.sub(" ", text.replace("\u200b", "")) for text in shown if text)
    return set(re.findall("[A-Za-z]{3,}", plain))


def test_every_string_of_every_panel_is_in_the_list_and_is_translated(document, foreign):
    fusion = add_history(document)
    mixed = add_shape(document, Part.Compound([strayed_cylinder(), Part.makeSphere(1)]))
    mesh = add_mesh(document)
    for number, obj in enumerate(document.Objects):
        obj.Label = f"P{number}"
    words = english(PreferencesPage().form)
    for picks in ([mixed], [(mixed, "Edge5")], [(mixed, "Edge1"), (mixed, "Edge2")], [mesh]):
        panel = inspect(*picks)
        for combo in (panel.form.details.tabs, panel.form.view.colouring)[: 1 + (picks == [mixed])]:
            for number in range(combo.count()):
                combo.setCurrentIndex(number)
                words |= english(settled(panel).form)
    for command, obj in (("Trace", fusion), ("Repair", mixed), ("Rebuild", mixed)):
        panel = opened(command, obj)
        for row in range(panel.form.table.model().rowCount()):
            panel.form.table.selectRow(row)
            words |= english(settled(panel).form)
    words |= english(opened("Repair", add_shape(document, open_box(), "P")).form)
    for picks in (mixed, (mixed, "Face4")):
        words |= english(opened("MoveSeam", picks).form)
    panel = open_dialog()
    box = panel.form.kind_box
    for kind, typed, *_ in [*ERRORS, ("Circle", {"radius": "-1"}), ("Circle", {"radius": "?"})]:
        box.setCurrentIndex(box.findText(foreign.translate("EdgeBench", kind)))
        fill(panel, **typed)
        words |= english(panel.form)
    for number in range(box.count()):
        box.setCurrentIndex(number)
    assert words | english(panel.form) == {"inf"}
    quoted = " ".join(["-inf 2*pi ? x y z", *FIELDS])  # What is typed, and the names of fields
    assert [text for text in foreign.unlisted if text not in quoted] == []


def test_each_menu_entry_that_a_message_names_is_in_freecad_1_1():
    if tuple(map(int, FreeCAD.Version()[:2])) != (1, 1):
        pytest.skip("menus are renamed between releases, and our messages follow 1.1")
    pytest.importorskip("PartGui")
    commands = map(FreeCADGui.Command.get, FreeCADGui.listCommands())
    entries = {re.sub(r"[&…]", "", c.getInfo()["menuText"]).lower() for c in commands if c} - {""}
    named = [
        rest for _, text in catalogue() for rest in re.findall(r"(?:File|Edit|Part) > (.*)", text)
    ]
    assert len(named) > 3
    for rest in named:
        words = re.findall(r"\w+", rest.lower())
        assert any(" ".join(words[:count]) in entries for count in range(1, 5)), rest
