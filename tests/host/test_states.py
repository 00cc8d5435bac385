import Part
import pytest

import edgebench
import kernel
from tests.support.freecad_models import (
    add_failed_fillet,
    add_pad,
    add_shape,
    bow_tie,
    strayed_cylinder,
)


def codes(thing):
    return [finding.code for finding in edgebench.inspect(thing).findings]


@pytest.mark.parametrize("worked_before", [True, False])
def test_a_failed_feature_is_an_error_of_itself_its_body_and_a_link(document, worked_before):
    body = add_failed_fillet(document, worked_before)
    link = document.addObject("App::Link", "Link")
    link.LinkedObject = body
    for obj in (document.Fillet, body, link):
        report = edgebench.inspect(obj)
        (error,) = report.errors
        assert (error.code, report.ok) == ("feature-failed", False)
        assert document.Fillet.getStatusString().strip(". \n") in error.message
        assert ("Fillet: " in error.message) == (obj is not document.Fillet)
    assert codes(document.Pad) == []
    document.Fillet.Radius = 2
    document.recompute()
    assert edgebench.inspect(body).ok


def test_a_failed_feature_with_a_null_shape_has_a_report_and_an_empty_object_has_none(document):
    cut = document.addObject("Part::Cut", "Cut")
    document.recompute()
    assert cut.Shape.isNull() and codes(cut) == ["feature-failed"]
    with pytest.raises(kernel.KernelError, match="has no shape"):
        edgebench.inspect(add_shape(document, Part.Shape()))


def test_a_change_gives_a_note_until_the_recompute(document):
    body = add_pad(document)
    document.Pad.Length = 20
    assert codes(body) == codes(document.Pad) == ["needs-recompute"]
    assert edgebench.inspect(body).ok
    document.recompute()
    assert codes(body) == []


def test_a_repair_object_says_whether_errors_are_left_in_the_whole_shape(document):
    source = add_shape(document, strayed_cylinder())
    repaired = edgebench.repair(source)
    assert repaired.Status == "No errors"
    source.Shape = bow_tie()
    document.recompute()
    assert repaired.Status.startswith("Errors are left: ") and repaired.State == ["Up-to-date"]
