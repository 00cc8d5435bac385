import edgebench
from tests.support.freecad_models import add_shape, strayed_cylinder


def test_repairs_are_numbered_for_each_source_and_in_plain_words(document):
    pin, peg = (add_shape(document, strayed_cylinder(), name) for name in ("Pin", "Peg"))
    first = edgebench.repair(pin)
    labels = [edgebench.repair(source).Label for source in (peg, pin, first)]
    assert labels == ["Peg (repaired)", "Pin (repaired 2)", "Pin (repaired 3)"]
