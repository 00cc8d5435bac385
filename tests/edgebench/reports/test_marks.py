import numpy as np
import pytest

import kernel
from edgebench.reports import write_report
from edgebench.reports.marks import marks
from kernel.inspection.checks.analysis.objects import with_findings
from tests.edgebench.reports.test_html import Page


def marked(shape, subject, **places):
    rule = kernel.Rule("fault", kernel.Severity.ERROR, "Fault", "Bad.", "Mend.", subject=subject)
    return with_findings(kernel.inspect(shape), [kernel.Finding(rule, None, **places)])


@pytest.mark.parametrize("face", ["Face1", "Face2", "Face3"])
def test_hatching_lies_on_the_face_and_spans_it(face):
    (mark,) = marks(marked(kernel.make_cylinder(5, 10), "face", face=face))
    points = np.concatenate(mark.hatching)
    radii, height = np.hypot(*points.T[:2]), np.ptp(points[:, 2])
    assert np.ptp(points[:, 0]) > 9 and radii.max() < 5 + 1e-9
    assert height == pytest.approx(10 if face == "Face1" else 0)
    assert face != "Face1" or radii.min() == pytest.approx(5)


@pytest.mark.parametrize(
    ("subject", "places", "edges"),
    [
        ("wire", {"wire": "Wire2"}, 4),
        ("solid", {"solid": "Solid1"}, 12),
        ("shell", {"shell": "Shell1", "face": "Face3"}, 4),
    ],
)
def test_the_closest_known_place_is_outlined(subject, places, edges):
    (mark,) = marks(marked(kernel.make_box(1, 2, 3), subject, **places))
    assert len(mark.outline) == edges


def test_a_vertex_is_marked_at_its_point():
    box = kernel.make_box(1, 2, 3)
    (mark,) = marks(marked(box, "vertex", vertex="Vertex7"))
    assert mark.point == tuple(box.vertices[6].point) and not mark.outline


def test_the_page_shows_a_face_and_its_point():
    write_report(marked(kernel.make_box(1, 2, 3), "face", face="Face2", point=(1, 1, 1)), "r.html")
    page = Page()
    assert "1 face has errors." in page.text and "Face2: Fault" in page.text
    assert len(page.find("path", "hatching")) == len(page.find("circle")) == 1
