"""What the details say of an edge, of its faces, and of a pair of edges."""

from __future__ import annotations

from collections.abc import Iterator

from kernel import CONFUSION, INFINITE, EdgeReport, EdgeUse, Orientation, Regularity

from ....host.drawing.edge_details import MOST_USES, EdgeDetails, PairDetails, worst_uses
from ...translation import tr, tr_count, tr_list
from ...units import format_angle, format_length, format_number, length_unit
from ...widgets.glossary import word
from .property_sheet import Row

_MOST_REPRESENTATIONS = 3 * MOST_USES


def _span(low: str, high: str) -> str:
    return low if low == high else tr("{low} to {high}").format(low=low, high=high)


def _range(ends: tuple[float, float]) -> str:
    texts = (
        "-∞" if t <= -INFINITE else "∞" if t >= INFINITE else format_number(t, 6) for t in ends
    )
    return _span(*texts)


def _length(length: float | None, digits: int = 3) -> str:
    return tr("none") if length is None else format_length(length, digits)


def _yes(holds: bool) -> str:
    return tr("yes") if holds else tr("no")


def side_name(use: EdgeUse) -> str:
    if use.orientation is Orientation.FORWARD:
        return tr("Left")
    return tr("Right") if use.orientation is Orientation.REVERSED else tr("Within")


def face_properties(edge: EdgeReport, measurements: EdgeDetails | None) -> Iterator[Row]:
    uses = worst_uses(edge)
    for use in sorted(uses, key=lambda use: use.orientation):
        surface = use.face.record.surface
        kind = word(surface.untrimmed.kind) if surface else tr("mesh")
        lines = [f"{use.face_name}, {kind}", word(use.orientation.name)]
        if use.distance is not None:
            lines[1] += ", " + format_length(use.distance)
        yield Row("side", side_name(use), "\n".join(lines))
    if left_out := len(edge.uses) - len(uses):
        yield Row("side", "", tr("and {n} more").format(n=left_out))
    if measurements and measurements.regularity:
        yield from _regularity_properties(measurements.regularity)


def _regularity_properties(joint: Regularity) -> Iterator[Row]:
    angle = _span(format_angle(joint.least_angle), format_angle(joint.angle))
    convexity = "" if joint.convexity == "unknown" else f", {word(joint.convexity)}"
    yield Row("angle", tr("Face angle"), angle + convexity)
    stored = tr("not stored") if joint.stored is None else tr("stored as {continuity}")
    stored = stored.format(continuity=getattr(joint.stored, "name", ""))
    yield Row("regularity", tr("Smoothness"), f"{word(joint.continuity.name)}, {stored}")


def record_properties(edge: EdgeReport, measurements: EdgeDetails | None) -> Iterator[Row]:
    yield Row("tolerance", tr("Tolerance"), format_length(edge.tolerance))
    yield Row("deviation", tr("Deviation"), _length(edge.deviation and edge.deviation.distance))
    yield Row("same_parameter", tr("SameParameter"), _yes(edge.same_parameter))
    yield Row("same_range", tr("SameRange"), _yes(edge.same_range))
    yield Row("degenerated", tr("Degenerated"), _yes(edge.degenerated))
    yield Row("seam", tr("Seam"), _yes(edge.seam))
    yield Row("sharing", tr("Sharing"), word(edge.sharing.value))
    yield Row("orientation", tr("Orientation"), word(edge.orientation.name))
    yield Row("curve", tr("Curve"), word(edge.curve_kind) if edge.curve_kind else tr("none"))
    yield Row("range", tr("Range"), _range(edge.range))
    yield Row("length", tr("Length"), _length(edge.length, 6))
    if measurements and measurements.curvature:
        yield from _curvature_properties(*measurements.curvature)
    yield from _vertex_properties(edge)
    yield from _representation_properties(edge)


def _curvature_properties(least: float, greatest: float) -> Iterator[Row]:
    unit = length_unit()
    least, greatest = (k if k > CONFUSION**2 else 0.0 for k in (least, greatest))
    span = _span(*(format_number(k * unit.millimetres) for k in (least, greatest)))
    yield Row("curvature", tr("Curvature"), f"{span}\N{NO-BREAK SPACE}{unit.symbol}⁻¹")
    if greatest:
        yield Row("radius", tr("Smallest radius"), format_length(1 / greatest, 4))


def _vertex_properties(edge: EdgeReport) -> Iterator[Row]:
    unit = length_unit()
    titles = {Orientation.FORWARD: tr("Start: {vertex}"), Orientation.REVERSED: tr("End: {vertex}")}
    ends = sorted(edge.vertices, key=lambda end: end.vertex.orientation)
    for name, vertex, gap, pcurve_gap in ends[:MOST_USES]:
        title = titles.get(vertex.orientation, tr("Within: {vertex}"))
        point = ", ".join(unit.number(round(x, 9), 6) for x in vertex.point.tolist())
        yield Row("vertex", title.format(vertex=name))
        yield Row("vertex", tr("Point"), f"{point} {unit.symbol}")
        yield Row("vertex", tr("Tolerance"), format_length(vertex.tolerance))
        if gap is not None:
            yield Row("vertex", tr("Gap to curve"), format_length(gap))
        if pcurve_gap is not None:
            yield Row("vertex", tr("Gap to pcurves"), format_length(pcurve_gap))


def _representation_properties(edge: EdgeReport) -> Iterator[Row]:
    found = edge.representations
    yield Row("representation", tr_count(len(found), "{n} representation", "{n} representations"))
    for kind, detail, ends, faces in found[:_MOST_REPRESENTATIONS]:
        curve, _, surface = detail.partition(" on ")
        what = word(curve)
        if surface:
            what = tr("{curve} on {surface}").format(curve=what, surface=word(surface))
        where = tr_list(faces, 4) or (tr("no face of this shape") if surface else "")
        lines = what, where, _range(ends) if ends and ends != edge.range else ""
        yield Row("representation", word(kind), "\n".join(filter(None, lines)) or tr("stored"))


def pair_properties(pair: PairDetails) -> Iterator[Row]:
    nearest, join = pair
    distance = format_length(round(nearest.distance, 12), 6) if nearest else tr("not measured")
    if nearest and nearest.parallel:
        distance = tr("{distance}, parallel").format(distance=distance)
    yield Row("distance", tr("Distance"), distance)
    if join is None:
        return
    if join.continuity is None:
        yield Row("continuity", tr("Continuity"), tr("their ends do not meet"))
    else:
        yield Row("continuity", tr("Continuity"), word(join.continuity.name))
        yield Row("continuity", tr("Turn at the join"), format_angle(join.angle))
    yield Row("continuity", tr("Gap of the ends"), format_length(join.gap))
