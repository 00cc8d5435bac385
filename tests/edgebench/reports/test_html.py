import re
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pytest

import kernel
from edgebench.reports import InspectedShape, write_report
from edgebench.reports.html.drawings import Profile
from edgebench.reports.html.picture import HEIGHT, WIDTH
from edgebench.reports.html.plot import plot
from tests.support.models import occt_model
from tests.support.saved_files import BOX, STRAYED, document, document_object


class Page(HTMLParser):
    def __init__(self, markup=None):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(markup or Path("r.html").read_text("utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data

    def find(self, tag, style=None):
        found = [attributes for name, attributes in self.tags if name == tag]
        return [item for item in found if style is None or style in item.get("class", "").split()]


def test_the_page_has_the_picture_the_plots_and_the_whole_table(inspect):
    inspect(occt_model("hammer.brep"), "--html", "r.html")
    page = Page()
    assert "42 of 104 edges have errors." in page.text
    assert len(page.find("path", "error")) == 42
    assert len(page.find("svg", "plot")) == len(page.find("g", "badge")) == 6
    assert len(page.find("tr")) == (1 + 104) + (1 + 25), "the edges, and the faces that are C0"
    for circle in page.find("circle"):
        assert 0 < float(circle["cx"]) < WIDTH and 0 < float(circle["cy"]) < HEIGHT


def test_the_page_refers_to_nothing_outside_it(save, inspect):
    inspect(save("a", STRAYED), save("b", BOX), save("c", b""), "--html", "r.html")
    page = Page()
    targets = [item[key] for _, item in page.tags for key in ("href", "src") if key in item]
    assert targets == [f"#{section['id']}" for section in page.find("details")] != []
    assert not re.search(r"url\(|@import|https?:", Path("r.html").read_text("utf-8"))
    assert "c: the file is empty" in page.text


@pytest.mark.parametrize(
    ("last", "unfolded"), [(BOX, "shape1"), (STRAYED, "shape2")], ids=["ok", "error"]
)
def test_a_sound_shape_starts_unfolded_only_if_none_has_errors(save, inspect, last, unfolded):
    inspect(save("a", BOX), save("b", last), "--html", "r.html")
    assert [item["id"] for item in Page().find("details") if "open" in item] == [unfolded]


@pytest.mark.parametrize("count", [1, 2])
def test_users_text_stays_text(save, inspect, count):
    label = "</title><img src=x onerror=alert(1)>\"'&amp;"
    objects = document_object("A", STRAYED, label), document_object("B", b"x", label)
    inspect(*[save("<img>.FCStd", document(*objects))] * count, "--html", "r.html")
    page = Page()
    assert label in page.text and "<img>.FCStd" in page.text
    assert not page.find("img") and len(page.find("script")) == 1


def test_a_peak_narrower_than_a_pixel_is_drawn_above_the_tolerance():
    parameters, distances = np.linspace(0, 1, 6001), np.zeros(6001)
    distances[1234] = 2e-7
    page = Page(plot([Profile("Face1", parameters, distances)], 1e-7))
    heights = [float(point.split(",")[1]) for point in page.find("polyline")[0]["points"].split()]
    level = float(page.find("line", "tolerance")[0]["y1"])
    assert max(heights) - min(heights) == pytest.approx(2 * (max(heights) - level), abs=0.3)
    assert len(heights) < 600


def test_shapes_with_little_to_draw_have_no_broken_numbers():
    line = kernel.Line((0, 0, 0), (0, 0, 1))
    shapes = (
        kernel.Vertex((0, 0, 0)),
        kernel.make_edge(line),
        kernel.make_edge(line, first=0, last=1),
        kernel.make_sphere(1e-4),
    )
    write_report([InspectedShape("", None, None, kernel.inspect(s)) for s in shapes], "r.html")
    page = Page()
    assert len(page.find("details")) == 4 and len(page.find("g", "edges")) == 2
    values = " ".join(value or "" for _, item in page.tags for value in item.values())
    assert not re.search(r"\b(nan|inf)\b", values)
