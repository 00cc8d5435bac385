"""BREP text holds a range with 15 digits and knots with 17, which is no error of the shape."""

import pytest

import kernel as k
from kernel.topology.representations import CurveRepresentation, PcurveRepresentation
from tests.support.damage import change
from tests.support.occt_validity import is_valid

END = 5_000_000.123456786
WRITTEN = float(f"{END:.15g}")
POLES = [(0, 0, 0), (4, 0, 0), (4, 3, 0), (0, 3, 0)]


def spline(periodic, dimension=3):
    poles = [pole[:dimension] for pole in POLES]
    if periodic:
        return k.BSplineCurve(poles, [END * i / 4 for i in range(5)], [1] * 5, 3, periodic=True)
    return k.BSplineCurve(poles, [0, END], [4, 4], 3)


def range_codes(shape):
    return {finding.code for finding in k.inspect(shape).findings if "range" in finding.code}


@pytest.mark.parametrize(
    ("periodic", "error"), [(False, "range-outside-domain"), (True, "range-exceeds-period")]
)
def test_only_what_15_digits_explain_is_a_warning(periodic, error):
    for last, expected in (END, set()), (WRITTEN, {"range-rounded"}), (END + 1e-7, {error}):
        edge = k.make_edge(spline(periodic))
        change(edge, CurveRepresentation, lambda item, last=last: item._replace(last=last))
        assert range_codes(edge) == expected


@pytest.mark.parametrize(
    ("first", "last", "expected"),
    [
        (0, WRITTEN, {"range-rounded", "pcurve-range-outside-domain"}),
        (0, END - 1e-6, {"pcurve-range-differs"}),
        (-1e-8, WRITTEN, {"pcurve-range-differs", "pcurve-range-outside-domain"}),
    ],
)
def test_a_pcurve_may_differ_by_as_much_but_must_cover_its_range(first, last, expected):
    edge, plane = k.make_edge(spline(False)), k.Plane(k.Frame())
    k.builder.update_pcurve(edge, plane, spline(False, 2))
    change(edge, PcurveRepresentation, lambda item: item._replace(first=first, last=last))
    assert range_codes(k.Face(plane, [k.Wire([edge])])) == expected


def test_repair_makes_a_file_that_occt_accepts():
    edge = k.make_edge(spline(False))
    change(edge, CurveRepresentation, lambda item: item._replace(last=WRITTEN))
    assert not is_valid(edge)
    assert is_valid(k.repair(edge).shape)
