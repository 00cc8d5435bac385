"""Real shapes that OCCT rejects pass its exact check after a repair of topology."""

import pytest

import kernel as k
from tests.support.broken_shapes import SITUS, USERS, broken_shapes, is_same_part, passes
from tests.support.models import case

LEFT = {"box_face", "occwrongshape_017", "sat_27", "sat_34", "situ02"}
"""Each lacks geometry that cannot be told from the rest, or has a face that would have to go."""

BY_ROUNDING = {"sat_50"}
"""OCCT's exact check finds one edge 2e-12 mm past its tolerance, 23 m from the origin."""


@pytest.mark.parametrize(("group", "count", "least"), [(USERS, 11, 11), (SITUS, 28, 23)])
def test_they_are_mended_as_the_same_part_or_left_with_reasons(group, count, least):
    case("broken")
    paths, mended = broken_shapes()[group], 0
    for path in paths:
        shape = k.read(path)
        outcome = k.repair(shape, topology=True)
        assert is_same_part(shape, outcome.shape), path.stem
        assert all(outcome.history[f"Face{n + 1}"] for n in range(len(shape.faces))), path.stem
        assert all(outcome.reasons[error] for error in outcome.after.errors), path.stem
        assert outcome.ok or path.stem in LEFT, path.stem
        if outcome.ok:
            checks = passes(outcome.shape)
            assert "exact" in checks or (checks and path.stem in BY_ROUNDING), path.stem
            mended += "exact" in checks
    assert len(paths) == count and mended >= least


def test_edges_whose_tolerance_falls_are_sewn_by_the_same_repair():
    outcome = k.repair(k.read(case("broken/sat_20.brep")), topology=True)
    assert len(outcome.shape.solids) == 1
    assert not k.repair(outcome.shape, topology=True).improved
