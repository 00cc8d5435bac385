import FreeCAD
import numpy as np
import Part
import pytest
from pivy import coin

from edgebench.gui.widgets.colours import default_colours
from tests.support.freecad_gui import drawn, inspect, look_at_all, settled, view_image
from tests.support.freecad_models import add_shape, strayed_cylinder
from tests.support.make_edge_dialog import choose
from tests.support.qt_events import pixels_of, spaced

STANDARD, SAFE = default_colours(), default_colours(safe=True)


def layer(panel, name):
    return panel.display.scene.overlay.layers[name]


def nodes(root, kind):
    search = coin.SoSearchAction()
    search.setType(kind.getClassTypeId())
    search.setInterest(coin.SoSearchAction.ALL)
    search.apply(root)
    return [path.getTail() for path in search.getPaths()]


def legend(panel):
    return [spaced(text) for text in panel.form.view.legend.texts]


def test_sharing_is_seen_in_red_green_and_yellow_or_in_safe_colours(document):
    open_box = Part.Shell(Part.makeBox(10, 10, 10).Faces[:5])
    add_shape(document, Part.Compound([open_box, Part.makeLine((15, 0, 0), (15, 0, 10))]))
    look_at_all()
    panel = inspect()
    choose(panel.form.view.colouring, "Faces per edge")
    assert legend(panel) == ["Floating", "Free", "Shared"]
    lines, image = drawn(layer(panel, "classes")), view_image()
    assert {colour: len(points) // 2 for colour, points in lines.items()} == {
        "#ff0000": 1, "#00d000": 4, "#ffff00": 8
    }  # fmt: skip
    assert (lines["#00d000"][:, 2] == 10).all()
    assert all(pixels_of(image, colour) > 150 for colour in lines)
    panel.safe_action.trigger()
    safe = {SAFE[role] for role in ("floating", "free", "shared")}
    assert set(drawn(layer(settled(panel), "classes"))) == safe
    choose(panel.form.view.colouring, "Nothing")
    assert (legend(panel), pixels_of(view_image(), SAFE["shared"])) == ([], 0)


def test_kinds_show_the_seam_and_mark_the_poles(document):
    add_shape(document, Part.makeSphere(2, FreeCAD.Vector(1, 0, 0)))
    panel = inspect()
    assert legend(panel) == ["No findings", "Degenerated"]
    choose(panel.form.view.colouring, "Seams, poles")
    assert legend(panel) == ["Seam", "Degenerated"]
    classes = layer(panel, "classes")
    assert list(drawn(classes)) == [STANDARD["seam"]] and len(nodes(classes, coin.SoMarkerSet)) == 1
    poles = nodes(classes, coin.SoCoordinate3)[-1].point.getValues()
    assert np.array([tuple(p) for p in poles]) == pytest.approx(np.array([(1, 0, 2), (1, 0, -2)]))


def test_tolerance_and_deviation_single_out_their_edges_and_follow_the_filter(document):
    shape = strayed_cylinder()
    shape.Edge3.Tolerance = 0.05
    add_shape(document, shape)
    panel = inspect()
    for title, height, text in (("Tolerance", 0, "≤ 0.1 mm"), ("Times tolerance", 10, "> 10")):
        choose(panel.form.view.colouring, title)
        assert drawn(layer(panel, "classes"))[STANDARD["step5"]][:, 2] == pytest.approx(height)
        assert text in legend(panel)
    panel.form.chips.chips["error"].click()
    assert list(drawn(layer(panel, "classes"))) == [STANDARD["step5"]]


def test_the_tube_its_spheres_and_the_worst_point_are_magnified_as_stated(document):
    shape = strayed_cylinder()
    shape.Edge1.Tolerance, shape.Vertex1.Tolerance = 0.002, 0.02
    add_shape(document, shape)
    panel = inspect()
    assert legend(panel)[-2:] == ["Chosen finding", "Tube magnified \N{MULTIPLICATION SIGN}20"]
    panel.form.show_edges()
    assert legend(panel)[-2] == "Worst point"
    x, y, z = nodes(layer(panel, "marks"), coin.SoCoordinate3)[-1].point[0].getValue()
    assert (np.hypot(x, y), z) == pytest.approx((5.01, 10), abs=1e-4)
    choose(panel.form.view.tube, "\N{MULTIPLICATION SIGN}100")
    tube = layer(panel, "tube")
    rings = np.array([tuple(p) for p in nodes(tube, coin.SoCoordinate3)[0].point.getValues()])
    radii = np.hypot(np.hypot(*rings[:, :2].T) - 5.01, rings[:, 2] - 10)
    assert radii == pytest.approx(0.2, rel=0.01)
    assert [ball.radius.getValue() for ball in nodes(tube, coin.SoSphere)] == pytest.approx([2])
    for stray in drawn(layer(panel, "strays")).values():
        assert np.hypot(*stray[:, :2].T) == pytest.approx(5.01 - 100 * 0.01, abs=1e-4)
    choose(panel.form.view.tube, "Off")
    assert tube.getNumChildren() == 0 and "Tube" not in legend(panel)[-1]
