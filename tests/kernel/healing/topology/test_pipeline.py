"""What holds of every repair of topology: it is verified, bounded in work, and can be cancelled."""

import pytest

import kernel as k
from kernel.healing.repairing import repair_with
from kernel.healing.topology.fixes import Fix, Fixer
from kernel.inspection.measurements import Measurements
from tests.support import wire_damage as damage
from tests.support.loose_faces import box_at, solid_of, taken_apart
from tests.support.occt_measures import polygon


def turning_a_face_of(number):
    """A fixer that does harm."""

    def propose(work):
        face = work.shape.solids[number].faces[0]
        fix = Fix(k.Step.REVERSED_FACE, face)
        fix.replace(face, face.reversed())
        yield fix

    return Fixer(lambda report: True, propose)


def test_a_harmful_fix_is_withdrawn_though_another_solid_is_faulty():
    faulty = solid_of(box_at((9, 0, 0), 1, 1, 1).faces[1:])
    outcome = repair_with([turning_a_face_of(0)], k.Compound([k.make_box(1, 2, 3), faulty]))
    assert not outcome.changes
    assert {finding.solid for finding in outcome.after.errors} == {"Solid2"}


def test_a_hundred_faults_cost_no_more_inspections_than_a_few(monkeypatch):
    made, measure = [], Measurements.__init__
    monkeypatch.setattr(Measurements, "__init__", lambda *given: made.append(measure(*given)))
    counts = []
    for holes in 4, 100:
        made.clear()
        outcome = k.repair(damage.damaged_holes(holes, every=1), topology=True)
        assert outcome.ok and len(outcome.changes) == holes
        counts.append(len(made))
    assert counts[1] <= counts[0] <= 8


@pytest.mark.parametrize("topology", [False, True])
def test_a_wire_that_uses_one_edge_thousands_of_times_is_not_held_against_itself(topology):
    edges = polygon((0, 0), (1, 0), (0, 1)).children
    face = k.Face(k.Plane(k.Frame()), [k.Wire([*edges, *edges[:1] * 4000])])
    outcome = k.repair(face, topology=topology)
    assert {"redundant-edge", "not-checked"} <= {found.code for found in outcome.before.findings}
    assert outcome.ok == topology


def test_it_can_be_cancelled_at_any_call_of_progress():
    loose, shares = taken_apart(k.make_box(1, 2, 3), gap=0), []
    given = k.dumps(loose)
    k.repair(loose, topology=True, progress=shares.append)
    assert shares == sorted(shares) and shares[-1] == 1
    for last in range(0, len(shares), len(shares) // 6):
        calls = iter(range(last))
        with pytest.raises(KeyboardInterrupt):
            k.repair(loose, topology=True, progress=lambda _, calls=calls: _count_down(calls))
    assert k.dumps(loose) == given


def _count_down(calls):
    if next(calls, None) is None:
        raise KeyboardInterrupt


def test_a_placed_part_keeps_its_placement_and_its_history():
    place = k.Location(k.Transform.translation((7, 0, 0)))
    broken = damage.damaged(damage.sound("drilled can"), [damage.drop_seam]).moved(place)
    outcome = k.repair(broken, topology=True)
    assert outcome.ok and outcome.shape.location == place
    assert outcome.history.before is broken and outcome.history.after == outcome.shape
    for edge in outcome:
        (name,) = outcome.history[edge.name]
        assert k.sub_shape(outcome.shape, name).start.point == pytest.approx(
            edge.before.edge.start.point
        )
