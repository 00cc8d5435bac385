"""Every rule that promises a repair is mended, and every step on edges is seen to do its job."""

import math
import re
from functools import cache

import pytest

import kernel as k
from kernel import Step
from kernel.topology.representations import CurveRepresentation, PcurveRepresentation
from tests.kernel.inspection.checks.test_rounded_ranges import WRITTEN, spline
from tests.kernel.inspection.test_rules import FAULTS, RIM, SEAM, ranged
from tests.support import damage
from tests.support.models import ROOT
from tests.support.occt_validity import is_valid


def can_with(number, *faults):
    def make():
        can = k.make_cylinder(5, 10)
        for fault in faults:
            fault(can.edges[number])
        return can

    return make


def loosened(tolerance):
    return lambda edge: damage.loosen(edge, tolerance)


def with_tolerance(kind, tolerance):
    def make():
        box = k.make_box(100, 80, 60)
        getattr(box, kind)[2].record.tolerance = tolerance
        return box

    return make


def pcurve_of_two_turns():
    edge, plane = k.make_edge(k.Circle(k.Frame(), 1)), k.Plane(k.Frame())
    k.builder.update_pcurve(edge, plane, k.Circle(k.Frame((0, 0)), 1))
    ranged(0.0, 4 * math.pi, PcurveRepresentation)(edge)
    return k.Face(plane, [k.Wire([edge])])


def stray_unused_pcurve():
    can = k.make_cylinder(5, 10)
    rim, wall = can.edges[RIM].oriented(k.Orientation.FORWARD), can.faces[0]
    pair = [rim.pcurve(wall), rim.pcurve(wall).transformed(k.Transform.translation((0, 1)))]
    k.builder.update_pcurve(rim, wall, *pair[:: -1 if k.is_reversed(rim, wall) else 1])
    return can


def vertex_off_the_only_pcurve():
    wall = k.Cylinder(k.Frame(), 5)
    patch = k.make_face(k.make_wire([k.make_edge(k.Circle(k.Frame((1, 1)), 0.5), wall)]), wall)
    damage.drop_curve(patch.edges[0])
    damage.move_vertex(patch.edges[0], (0, 0, 1e-4))
    return patch


def vertex_and_pcurve_apart(rim):
    damage.shift_pcurves(rim, (0, 0.0009))
    damage.loosen(rim, 0.001)
    damage.move_vertex(rim, (0, 0, -0.0009))


def rounded_range():
    edge = k.make_edge(spline(periodic=False))
    damage.change(edge, CurveRepresentation, lambda item: item._replace(last=WRITTEN))
    return edge


def wide_pole():
    ball = k.make_sphere(3)
    damage.bulge_pcurves(ball.edges[0], (0, -0.001))
    return ball


def rim_off_both_faces():
    """The 3D curve and the pcurves each bulge their own way, so neither can serve as the truth."""
    return can_with(
        RIM,
        lambda edge: damage.bulge_curve(edge, (0.01, 0.003, 0.005)),
        lambda edge: damage.bulge_pcurves(edge, (0.002, -0.003)),
    )()


def parallel_faces():
    """Two discs on one rim, in planes 0.01 mm apart: no curve can lie on both."""
    rim = k.make_wire([k.make_edge(k.Circle(k.Frame(), 5))])
    return k.Compound([k.Face(k.Plane(k.Frame((0, 0, z))), [rim]) for z in (-0.005, 0.005)])


BROKEN = {
    **{code: can_with(*FAULTS[code]) for code in FAULTS if k.RULES[code].repairable},
    "pcurve-range-exceeds-period": pcurve_of_two_turns,
    "unused-pcurve-exceeds-tolerance": stray_unused_pcurve,
    "not-same-range": can_with(RIM, damage.rerange_pcurves),
    "vertex-off-curve": can_with(SEAM, lambda edge: damage.move_vertex(edge, (0.002, 0, 0))),
    "vertex-off-pcurve": vertex_off_the_only_pcurve,
    "vertex-misses-pcurve": can_with(RIM, vertex_and_pcurve_apart),
    "range-rounded": rounded_range,
    "large-tolerance": can_with(RIM, loosened(0.2)),
    "loose-tolerance": can_with(RIM, loosened(0.005)),
    "degenerated-not-a-point": wide_pole,
    "tolerance-above-vertex": with_tolerance("edges", 1e-4),
    "large-vertex-tolerance": with_tolerance("vertices", 40.0),
}


@cache
def repaired(make):
    return k.repair(make())


def codes(report):
    return {finding.code for finding in report.findings}


@pytest.mark.parametrize("code", [code for code, rule in k.RULES.items() if rule.repairable])
def test_a_repairable_rule_is_mended(code):
    assert code in BROKEN, f"add a shape that breaks {code} to BROKEN"
    repair = repaired(BROKEN[code])
    after = k.inspect(repair.shape)
    assert code in codes(repair.before) and code not in codes(after)
    assert after.ok and is_valid(repair.shape)
    assert code not in FAULTS or after.findings == []


def curves(edge):
    return [item for item in edge.representations if type(item) is CurveRepresentation]


def pcurves(edge):
    return [item for item in edge.representations if type(item) is PcurveRepresentation]


def keeps_its_curve(old, new):
    return new.curve is old.curve and pcurves(new)[0].pcurve is not pcurves(old)[0].pcurve


def is_the_rim(_, new):
    return new.curve.kind == "circle" and new.curve.value(math.pi) == pytest.approx((-5, 0, 10))


def lies_on_the_rim(_, new):
    points = k.sample_by_length(new, 50).points
    return k.project_points(points, k.Circle(k.Frame((0, 0, 10)), 5)).distances.max() < 1e-5


def just_within_tolerance():
    """The gap of a rim is its tolerance, but for the last digits."""
    can = can_with(RIM, lambda edge: damage.shift_pcurves(edge, (0, 2e-6)))()
    gap = k.inspect(can).edges[RIM].deviation.distance
    for part in can.edges[RIM], *can.edges[RIM].vertices:
        part.record.tolerance = gap * (1 + 1e-10)
    return can


STEPS = {
    Step.DROPPED_CURVE: (BROKEN["several-3d-curves"], lambda _, new: len(curves(new)) == 1),
    Step.JOINED_VERTICES: (
        can_with(SEAM, damage.drop_all_curves),
        lambda _, new: k.arc_length(new) == pytest.approx(10),
    ),
    Step.BUILT_CURVE: (BROKEN["no-3d-curve"], is_the_rim),
    Step.BUILT_PCURVE: (BROKEN["no-pcurve"], lambda old, new: pcurves(new) and not pcurves(old)),
    Step.MATCHED_RANGE: (BROKEN["not-same-range"], lambda _, new: pcurves(new)[0].last == math.tau),
    Step.MATCHED_PARAMETER: (can_with(RIM, damage.warp_pcurves), keeps_its_curve),
    Step.PROJECTED: (BROKEN["deviation-exceeds-tolerance"], keeps_its_curve),
    Step.CURVE_FROM_PCURVES: (
        can_with(RIM, lambda edge: damage.bulge_curve(edge, (0.01, 0, 0.005))),
        lambda old, new: is_the_rim(old, new) and pcurves(new)[0][0] is pcurves(old)[0][0],
    ),
    Step.CURVE_ONTO_FACES: (rim_off_both_faces, lies_on_the_rim),
    Step.SET_FLAGS: (BROKEN["not-same-parameter"], lambda _, new: new.same_parameter),
    Step.RAISED_TOLERANCE: (parallel_faces, lambda _, new: 0.005 <= new.tolerance < 0.0055),
    Step.LOWERED_TOLERANCE: (BROKEN["loose-tolerance"], lambda _, new: new.tolerance == 1e-7),
    Step.RAISED_VERTEX: (
        BROKEN["vertex-off-curve"],
        lambda _, new: 0.002 <= max(end.tolerance for end in new.vertices) < 0.0022,
    ),
    Step.LOWERED_VERTEX: (
        BROKEN["large-vertex-tolerance"],
        lambda _, new: max(end.tolerance for end in new.vertices) == 1e-7,
    ),
    Step.LOWERED_FACE: (with_tolerance("faces", 0.01), None),
    Step.PADDED: (
        just_within_tolerance,
        lambda old, new: 1e-13 < new.tolerance - old.tolerance < 1e-11,
    ),
    Step.STORED_REGULARITY: (
        BROKEN["no-3d-curve"],
        lambda old, new: len(new.representations) > len(old.representations) + 1,
    ),
}


def steps_on_edges():
    """Those that the source of a repair with no option names."""
    healing = ROOT / "kernel" / "healing"
    sources = (path.read_text() for path in (*healing.glob("edges/*.py"), healing / "repairing.py"))
    return sorted({Step[name] for name in re.findall(r"\bStep\.([A-Z_]+)", " ".join(sources))})


@pytest.mark.parametrize("step", steps_on_edges(), ids=str)
def test_a_step_on_edges_does_what_it_says(step):
    assert step in STEPS, f"add a shape that needs {step} to STEPS"
    make, holds = STEPS[step]
    repair = repaired(make)
    edge = next(edge for edge in repair.before.edges if step in repair[edge.name].steps)
    assert repair.after.ok and is_valid(repair.shape)
    if step is Step.LOWERED_FACE:
        assert max(face.tolerance for face in repair.shape.faces) == 1e-7
    else:
        assert holds(edge.edge, repair.after[edge.name].edge)
