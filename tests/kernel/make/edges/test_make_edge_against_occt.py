"""10,400 seeded calls give what OCCT's BRepLib_MakeEdge gives."""

from collections import Counter

import numpy as np
import pytest
from OCP.Geom import Geom_UndefinedValue

import kernel as k
from kernel.make.edges.ends import project_end
from tests.support import make_edge_calls as calls

CALLS = 5200
ERRORS = {code.value for code in k.MakeEdgeCode}


def agree(ours, theirs):
    numbers = {"range": (), "points": ()}
    return (
        ours._replace(**numbers) == theirs._replace(**numbers)
        and np.allclose(ours.range, theirs.range, rtol=1e-9, atol=1e-6)
        and np.allclose(ours.points, theirs.points, rtol=1e-9, atol=1e-6)
    )


def with_our_parameters(call):
    """OCCT then only checks that the vertices lie where the kernel has found them."""
    path = call.carrier.path
    parameters = tuple(
        project_end(path, k.Vertex(*end), "start") if end else default
        for end, default in zip(call.ends, path.domain, strict=True)
    )
    return call._replace(form=f"{call.form} and parameters", parameters=parameters)


def is_where_the_curve_closes(call):
    """Such a vertex has two parameters, and rounding decides between them."""
    path = call.carrier.path
    ends = [end for end in call.ends if end and path.is_closed]
    return any(np.linalg.norm(path.value(path.domain[0]) - p) <= limit for p, limit in ends)


@pytest.mark.parametrize("on_surface", [False, True], ids=["3D curves", "pcurves"])
def test_seeded_calls_agree_and_reach_every_error(on_surface):
    rng = np.random.default_rng(20 + on_surface)
    carriers = calls.carriers(rng, on_surface)
    seen, searches = Counter(), Counter()
    for number in range(CALLS):
        call = calls.random_call(rng, carriers[number % len(carriers)])
        if not on_surface and number % 19 == 0:
            call = calls.random_straight_call(rng)
        ours = calls.kernel_outcome(call)
        try:
            theirs = calls.occt_outcome(call)
        except Geom_UndefinedValue:  # Its search evaluates an offset surface at infinity.
            theirs = calls.Outcome("PointProjectionFailed")
        if not agree(ours, theirs) and call.form in ("points", "vertices") and call.carrier:
            missed = theirs.error == "PointProjectionFailed"
            assert missed or is_where_the_curve_closes(call), (number, call, ours, theirs)
            endless = call.carrier.curve.domain[1] == k.INFINITE
            searches["tie" if not missed else "endless" if endless else "missed"] += 1
            theirs = calls.occt_outcome(with_our_parameters(call))
        assert agree(ours, theirs), (number, call, ours, theirs)
        seen.update([ours.error, call.form])
        seen.update(name for name in ("reversed", "degenerated", "closed") if getattr(ours, name))
    print(searches)
    assert searches["missed"] + searches["tie"] <= CALLS / 200
    assert searches["endless"] <= (CALLS / 25 if on_surface else 0)
    never = {"LineThroughIdenticPoints", "degenerated"} if on_surface else {"reversed"}
    for outcome in {*ERRORS, *calls.FORMS, "reversed", "degenerated", "closed"}:
        assert seen[outcome] == 0 if outcome in never else seen[outcome] >= 50, outcome
