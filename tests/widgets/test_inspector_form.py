import numpy as np
import pytest

import kernel
from edgebench.gui.inspector.edge_model import KEYS
from edgebench.gui.inspector.form import InspectorForm
from edgebench.gui.qt import Qt, QtGui, QtWidgets
from edgebench.gui.results.listing import Listing
from edgebench.gui.widgets.colours import default_colours, series_colour
from scripts.sample import BUMP_HEIGHT, BUMP_PARAMETER, sample
from tests.support import damage
from tests.support.models import occt_model
from tests.support.qt_events import (
    column_texts,
    facts,
    pixels_of,
    pump,
    said,
    send_key,
    spaced,
    wait_until,
)

COLOURS = default_colours()


@pytest.fixture(scope="module")
def hammer():
    return kernel.inspect(kernel.read(occt_model("hammer.brep")))


@pytest.fixture
def present(show):
    def form_of(*things, labels=("One", "Two")):
        reports = [t if isinstance(t, kernel.Report) else kernel.inspect(t) for t in things]
        form = show(InspectorForm())
        form.present(Listing(labels[: len(reports)], reports), COLOURS)
        pump()
        return form

    return form_of


def study(form, *rows, tab=0):
    form.details.tabs.setCurrentIndex(tab)
    form.choose(rows)
    wait_until(lambda: not form.busy)
    return form.details


def test_counts_filter_when_clicked_and_a_second_click_lists_all(present):
    floating = kernel.make_edge(start=(0, 0, 0), end=(1, 0, 0))
    form = present(sample(), kernel.Compound([kernel.make_sphere(1), floating]))
    assert said(form.verdict) == ("1 of 7 edges has errors.", "One, Two")
    chips = {chip.text(): chip for chip in form.chips.widgets}
    assert list(chips) == ["7 edges", "1 error", "2 seams", "2 degenerated", "1 floating"]
    for text, chip in [*chips.items(), ("7 edges", chips["1 floating"])]:
        chip.click()
        assert len(column_texts(form.table)) == int(text[0])
        assert chip.toolTip()


@pytest.mark.parametrize(
    ("search", "names"),
    [
        ("12", ["Edge12"]),
        ("EDGE1", ["Edge1"]),
        ("face1 face3", ["Edge1"]),
        ("seam", []),
        ("[.*(", []),
    ],
)
def test_search_takes_words_and_whole_names(present, search, names):
    form = present(kernel.make_box(1, 2, 3))
    form.search.setText(search)
    assert column_texts(form.table) == names
    assert form.no_match.isVisible() == (not names)


def test_headers_sort_by_number_both_ways_and_then_worst_first_again(present, hammer):
    table = present(hammer).table
    worst, column = column_texts(table), KEYS.index("tolerance")
    assert worst[:2] == ["Edge80", "Edge78"]
    table.selectRow(3)
    for sign in (-1, 1):
        table.horizontalHeader().sectionClicked.emit(column)
        assert (sign * np.diff([float(text) for text in column_texts(table, column)]) >= 0).all()
        (marked,) = table.selectionModel().selectedRows()
        assert marked.data() == worst[3]
    table.horizontalHeader().sectionClicked.emit(column)
    assert column_texts(table) == worst
    table.horizontalHeader().sectionClicked.emit(0)
    assert column_texts(table)[8:11] == ["Edge9", "Edge10", "Edge11"]
    for column in range(len(KEYS)):
        table.sort_by(column, Qt.DescendingOrder)
        assert sorted(column_texts(table)) == sorted(worst)


def test_it_fits_into_300_px_and_shows_more_columns_when_wider(present, hammer):
    form = present(hammer)
    study(form, 79)

    def shown():
        return {key for n, key in enumerate(KEYS) if not form.table.isColumnHidden(n)}

    assert form.width() == 300 and not form.table.horizontalScrollBar().isVisible()
    assert shown() >= {"edge", "tolerance", "deviation"}
    assert all(form.table.model().headerData(n, Qt.Horizontal, Qt.ToolTipRole) for n in range(11))
    form.resize(900, 800)
    pump()
    assert shown() == set(KEYS) - {"object", "kind"}


def test_edges_and_causes_are_ranked_by_how_far_they_stray(present, hammer):
    form = present(hammer)
    strays = [float(text) for text in column_texts(form.table, KEYS.index("deviation"))[:42]]
    assert strays == sorted(strays, reverse=True) and strays[0] > 1000 * strays[-1]


@pytest.mark.parametrize("width", [260, 300, 408])
def test_twelve_rows_show_beside_a_chosen_edge_and_none_scrolls_sideways(present, hammer, width):
    form = present(hammer, kernel.make_sphere(1))
    study(form, 79)
    form.resize(width, 500)
    table = form.table
    for column in range(len(KEYS)):
        table.sort_by(column, Qt.DescendingOrder)
        pump()
        assert table.viewport().height() >= 12 * table.rowHeight(0)
        assert table.horizontalHeader().length() <= table.viewport().width()


def test_flags_seams_and_poles_are_told_in_words(present):
    ball = kernel.make_sphere(1)
    ball.edges[1].record.same_parameter = False
    form = present(ball)
    form.resize(408, 800)
    study(form, 1)
    keys = "same_parameter", "same_range", "kind"
    assert not any(form.table.isColumnHidden(KEYS.index(key)) for key in keys)
    assert [column_texts(form.table, KEYS.index(key)) for key in keys] == [
        ["no", "yes", "yes"],
        ["yes", "yes", "yes"],
        ["seam", "degenerated", "degenerated"],
    ]
    assert form.flags.texts == ["no SameParameter", "SameRange", "seam"]
    study(form, 0)
    assert form.flags.texts == ["SameParameter", "SameRange", "degenerated"]


@pytest.mark.parametrize(("gap", "text"), [(0.13, "1,300,000"), (1.3, "1.3e+07")])
def test_a_large_ratio_is_shown_whole(present, gap, text):
    report = kernel.inspect(kernel.make_box(1, 2, 3))
    report.edges[0].deviation = report.edges[0].deviation._replace(distance=gap)
    table, column = present(report).table, KEYS.index("ratio")
    table.sort_by(column, Qt.DescendingOrder)
    assert column_texts(table, column)[0] == text
    assert table.columnWidth(column) >= table.text_width(text)


def test_the_keyboard_goes_from_search_to_the_table_and_copies_a_row(present):
    form = present(sample())
    form.search.setFocus()
    form.search.setText("circle")
    send_key(form.search, Qt.Key_Return)
    assert (form.focusWidget(), form.title.text()) == (form.table, "Edge1")
    send_key(form.table, Qt.Key_Down)
    send_key(form.table, Qt.Key_C, "c", Qt.ControlModifier)
    titles, cells = (
        line.split("\t") for line in QtWidgets.QApplication.clipboard().text().splitlines()
    )
    assert (titles[2], cells[0], cells[2]) == ("Tolerance mm", "Edge3", "1e-7")
    reached, widget = set(), form.nextInFocusChain()
    while widget is not form:
        if widget.isVisible() and widget.focusPolicy() in (
            Qt.StrongFocus,
            Qt.WheelFocus,
            Qt.TabFocus,
        ):
            reached.add(widget)
        widget = widget.nextInFocusChain()
    controls = form.export_button, form.menu_button, form.zoom_button, form.view.colouring
    assert reached >= {form.chips.chips["all"], form.details.tabs.tabBar(), *controls}


def test_the_plot_has_a_line_for_each_face_and_shows_the_narrow_bump(present):
    page = study(present(sample()), 0).findings
    assert said(page.notices[0])[0] == "Out of tolerance"
    assert said(page.notices[0])[1].endswith(kernel.inspect(sample()).findings[0].advice)
    assert page.legend.texts == ["Face1", "Face2", "Tolerance"]
    side = page.plot.profiles[0]
    assert side.distances.max() == pytest.approx(BUMP_HEIGHT, rel=0.01)
    assert side.parameters[side.distances.argmax()] == pytest.approx(BUMP_PARAMETER, abs=0.01)
    image = page.plot.grab().toImage()
    upper = image.copy(0, 0, image.width(), image.height() // 2)
    assert pixels_of(upper, series_colour(0), 60) > 20 > pixels_of(upper, series_colour(1), 30)
    assert "Face2: " in page.plot.reading(100)


def test_the_uv_view_marks_both_sides_of_a_seam_and_shows_the_poles(present):
    page = study(present(kernel.make_sphere(1)), 1, tab=1).faces
    ways = sorted(
        (round(s.points[0, 0], 3), np.sign(np.diff(s.points[:, 1]).sum())) for s in page.view.marked
    )
    assert ways == [(0, -1), (6.283, 1)]
    assert pixels_of(page.view.grab().toImage(), COLOURS["degenerated"], 60) > 30
    assert [name for name, _ in facts(page.sheet)] == ["Left", "Right", "Face angle", "Smoothness"]


def test_the_details_give_sides_angle_regularity_curvature_and_the_record(present):
    form = present(kernel.make_cylinder(2, 3))
    faces = dict(facts(study(form, 0, tab=1).faces.sheet))
    assert faces["Left"].startswith("Face2, plane\nforward")
    assert faces["Right"].startswith("Face1, cylinder\nreversed")
    assert (faces["Face angle"], faces["Smoothness"][:16]) == ("90°, convex", "at an angle (C0)")
    record = facts(study(form, 0, tab=2).record.sheet)
    assert set(record) >= {
        ("Curvature", "0.5 mm⁻¹"),
        ("Smallest radius", "2 mm"),
        ("Length", "12.5664 mm"),
        ("Start: Vertex1", None),
        ("Point", "2, 0, 3 mm"),
        ("3D curve", "circle"),
        ("On a face (pcurve)", "line on cylinder\nFace1"),
    }


@pytest.mark.parametrize(
    "harm",
    [damage.drop_curve, damage.drop_pcurves, damage.drop_all_curves, damage.warp_pcurves],
)
def test_every_page_copes_with_a_broken_edge(present, harm):
    shape = kernel.make_cylinder(2, 3)
    harm(shape.edges[0])
    form = present(shape)
    for tab in range(3):
        for rows in ([0], [1, 0]):
            details = study(form, *rows, tab=tab)
            assert details.measurements and not details.hint.text()
            assert not form.grab().isNull()
    assert details.findings.repair_buttons


def test_plots_are_drawn_in_the_text_colour_of_a_dark_theme(present):
    form = present(kernel.make_sphere(1))
    form.setStyleSheet("QWidget { background: #202020; color: #ffffff; }")
    for tab, picture in enumerate((form.details.findings.plot, form.details.faces.view)):
        study(form, 1, tab=tab)
        image = picture.grab().toImage()
        assert pixels_of(image, "#d0d0d0", 50) > 20 and pixels_of(image, "#000000", 10) == 0


def test_a_label_is_never_read_as_markup(present):
    label = "<h1>big</h1> {x}"
    form = present(sample(), sample(), labels=(label, "b"))
    study(form, 0)
    holders = [child for child in form.findChildren(QtWidgets.QLabel) if label in child.text()]
    assert len(holders) == 2 and all(child.textFormat() == Qt.PlainText for child in holders)
    tip = QtGui.QTextDocument()
    tip.setHtml(form.table.model().index(0, 0).data(Qt.ToolTipRole))
    assert spaced(tip.toPlainText()).startswith(f"{label}: Edge1\nEdge1 strays 0.004 mm")
