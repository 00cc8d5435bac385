"""Ways to break one thing in a sound edge. Each changes the edge's record in place."""

import numpy as np

import kernel
from kernel.topology.representations import CurveRepresentation, PcurveRepresentation


def codes(edge_report):
    return [finding.code for finding in edge_report.findings]


def findings_by_edge(shape, **thresholds):
    report = kernel.inspect(shape, kernel.Thresholds(**thresholds))
    return {edge.name: codes(edge) for edge in report.edges if edge.findings}


def change(edge, kind, new):
    """Each representation of a kind becomes `new(old)`; None removes it."""
    items = (new(item) if type(item) is kind else item for item in edge.record.representations)
    edge.record.representations = tuple(item for item in items if item is not None)


def _change_pcurves(edge, new):
    """`new(pcurve, first, last)` gives the same three."""

    def both(item):
        pcurve, first, last = new(item.pcurve, item.first, item.last)
        other = item.reversed_pcurve and new(item.reversed_pcurve, item.first, item.last)[0]
        return item._replace(
            pcurve=pcurve, reversed_pcurve=other, first=first, last=last, uv_ends=None
        )

    change(edge, PcurveRepresentation, both)


def _bulge(curve, first, last, offset):
    """A spline with the same ends, pushed aside by `offset` in the middle."""
    shares = np.linspace(0, 1, 81)
    t = first + shares * (last - first)
    return kernel.interpolate(
        curve.value(t) + np.outer(np.sin(np.pi * shares) ** 2, offset), t, degree=5
    )


def bulge_curve(edge, offset):
    change(
        edge,
        CurveRepresentation,
        lambda item: item._replace(curve=_bulge(item.curve, item.first, item.last, offset)),
    )


def bulge_pcurves(edge, offset):
    _change_pcurves(edge, lambda p, first, last: (_bulge(p, first, last, offset), first, last))


def shift_pcurves(edge, offset):
    move = kernel.Transform.translation(offset)
    _change_pcurves(edge, lambda p, first, last: (p.transformed(move), first, last))


def warp_pcurves(edge, backwards=False):
    """The same traces at an uneven pace from 10 to 13, with both flags cleared."""

    def warped(pcurve, first, last):
        shares = np.linspace(0, 1, 161)
        pace = 0.3 * shares + 0.7 * shares**2
        points = pcurve.value(first + (1 - pace if backwards else pace) * (last - first))
        return kernel.interpolate(points, 10 + 3 * shares, degree=5), 10.0, 13.0

    _change_pcurves(edge, warped)
    clear_flags(edge)


def rerange_pcurves(edge):
    """Straight pcurves over the range 0 to 1, with both flags cleared."""

    def unit(pcurve, first, last):
        return kernel.BezierCurve(pcurve.value((first, last))), 0.0, 1.0

    _change_pcurves(edge, unit)
    clear_flags(edge)


def clear_flags(edge):
    edge.record.same_parameter = edge.record.same_range = False


def drop_curve(edge):
    change(edge, CurveRepresentation, lambda _: None)


def drop_pcurves(edge):
    change(edge, PcurveRepresentation, lambda _: None)


def drop_all_curves(edge):
    edge.record.representations = ()


def loosen(edge, tolerance):
    for part in edge, *edge.children:
        part.record.tolerance = max(part.record.tolerance, tolerance)


def move_vertex(edge, offset, covered=False):
    """If `covered`, the vertex's tolerance grows with it, so that the shape stays sound."""
    record = edge.children[0].record
    record.point = tuple(np.add(record.point, offset).tolist())
    if covered:
        record.tolerance += 1.1 * float(np.linalg.norm(offset))


def overshoot(edge, share):
    """All curves run on past both vertices by a share of the range."""

    def longer(item):
        more = share * (item.last - item.first)
        return item._replace(first=item.first - more, last=item.last + more)

    change(edge, CurveRepresentation, longer)
    change(edge, PcurveRepresentation, lambda item: longer(item)._replace(uv_ends=None))


def at_random(edge, random):
    """One fault of any kind and size; half of the time the tolerances then cover it."""
    size = 10 ** random.uniform(-6, -0.7)
    flat, spatial = size * random.normal(size=2), size * random.normal(size=3)
    faults = (
        lambda: bulge_curve(edge, spatial),
        lambda: bulge_pcurves(edge, flat),
        lambda: shift_pcurves(edge, flat),
        lambda: warp_pcurves(edge),
        lambda: clear_flags(edge),
        lambda: drop_curve(edge),
        lambda: drop_pcurves(edge),
        lambda: move_vertex(edge, spatial, covered=True),
        lambda: move_vertex(edge, spatial),
        lambda: overshoot(edge, size / 10),
    )
    faults[random.integers(len(faults))]()
    if random.random() < 0.5:
        loosen(edge, min(10 * size, 0.5))
