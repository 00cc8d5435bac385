import FreeCAD

from edgebench.host.tracing.history import alters_inputs, history
from tests.support.freecad_models import add_history, add_pad, add_shape, strayed_cylinder


def steps(obj):
    return [(feature.object.Label, feature.inputs) for feature in history(obj)]


def test_each_step_comes_after_its_inputs(document):
    assert steps(add_history(document)) == [
        ("Plate", ()),
        ("Drill", ()),
        ("Hole", (0, 1)),
        ("Pin", ()),
        ("Mirror", (3,)),
        ("Fusion", (2, 4)),
    ]


def test_a_body_and_a_link_stand_for_their_features(document):
    body = add_pad(document)
    body.newObject("PartDesign::SubtractiveSphere", "Dent")
    link = document.addObject("App::Link", "Link")
    link.LinkedObject = body
    document.recompute()
    assert steps(link) == steps(body) == [("Sketch", ()), ("Pad", (0,)), ("Dent", (1,))]


def test_only_where_a_boolean_changes_its_inputs_is_it_said_to(document):
    pin = add_shape(document, strayed_cylinder())
    fusion = document.addObject("Part::Fuse", "Fusion")
    fusion.Base, fusion.Tool = pin, document.addObject("Part::Box")
    fusion.Tool.Placement.Base = FreeCAD.Vector(0, 0, -5)
    document.recompute()
    assert alters_inputs(fusion) == (pin.Shape.getTolerance(1) > 1e-3)
    assert not alters_inputs(pin)
