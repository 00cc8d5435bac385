"""What the details say of an edge, of its faces, and of a pair of edges."""

from __future__ import annotations

from collections.abc import Iterator

from kernel import CONFUSION, INFINITE, EdgeReport, EdgeUse, Orientation, Regularity

from ....host.drawing.edge_details import MOST_USES, EdgeStudy, PairStudy, telling_uses
from ...translation import tr, tr_count, tr_list
from ...units import format_angle, format_length, format_number, length_unit
from ...widgets.glossary import word
from .property_sheet import Fact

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


def face_facts(edge: EdgeReport, study: EdgeStudy | None) -> Iterator[Fact]:
    uses = telling_uses(edge)
    for use in sorted(uses, key=lambda use: use.orientation):
        surface = use.face.record.surface
        kind = word(surface.untrimmed.kind) if surface else tr("mesh")
        lines = [f"{use.face_name}, {kind}", word(use.orientation.name)]
        if use.distance is not None:
            lines[1] += ", " + format_length(use.distance)
        yield Fact("side", side_name(use), "\n".join(lines))
    if left_out := len(edge.uses) - len(uses):
        yield Fact("side", "", tr("and {n} more").format(n=left_out))
    if study and study.regularity:
        yield from _regularity_facts(study.regularity)


def _regularity_facts(joint: Regularity) -> Iterator[Fact]:
    angle = _span(format_angle(joint.least_angle), format_angle(joint.angle))
    convexity = "" if joint.convexity == "unknown" else f", {word(joint.convexity)}"
    yield Fact("angle", tr("Face angle"), angle + convexity)
    stored = tr("not stored") if joint.stored is None else tr("stored as {continuity}")
    stored = stored.format(continuity=getattr(joint.stored, "name", ""))
    yield Fact("regularity", tr("Regularity"), f"{joint.continuity.name}, {stored}")


def record_facts(edge: EdgeReport, study: EdgeStudy | None) -> Iterator[Fact]:
    yield Fact("tolerance", tr("Tolerance"), format_length(edge.tolerance))
    yield Fact("deviation", tr("Deviation"), _length(edge.deviation and edge.deviation.distance))
    yield Fact("same_parameter", tr("SameParameter"), _yes(edge.same_parameter))
    yield Fact("same_range", tr("SameRange"), _yes(edge.same_range))
    yield Fact("degenerated", tr("Degenerated"), _yes(edge.degenerated))
    yield Fact("seam", tr("Seam"), _yes(edge.seam))
    yield Fact("sharing", tr("Sharing"), word(edge.sharing.value))
    yield Fact("orientation", tr("Orientation"), word(edge.orientation.name))
    yield Fact("curve", tr("Curve"), word(edge.curve_kind) if edge.curve_kind else tr("none"))
    yield Fact("range", tr("Range"), _range(edge.range))
    yield Fact("length", tr("Length"), _length(edge.length, 6))
    if study and study.curvature:
        yield from _curvature_facts(*study.curvature)
    yield from _vertex_facts(edge)
    yield from _representation_facts(edge)


def _curvature_facts(least: float, greatest: float) -> Iterator[Fact]:
    unit = length_unit()
    least, greatest = (k if k > CONFUSION**2 else 0.0 for k in (least, greatest))
    span = _span(*(format_number(k * unit.millimetres) for k in (least, greatest)))
    yield Fact("curvature", tr("Curvature"), f"{span}\N{NO-BREAK SPACE}{unit.symbol}⁻¹")
    if greatest:
        yield Fact("radius", tr("Least radius"), format_length(1 / greatest, 4))


def _vertex_facts(edge: EdgeReport) -> Iterator[Fact]:
    unit = length_unit()
    titles = {Orientation.FORWARD: tr("Start: {vertex}"), Orientation.REVERSED: tr("End: {vertex}")}
    ends = sorted(edge.vertices, key=lambda end: end.vertex.orientation)
    for name, vertex, gap, pcurve_gap in ends[:MOST_USES]:
        title = titles.get(vertex.orientation, tr("Within: {vertex}"))
        point = ", ".join(unit.number(round(x, 9), 6) for x in vertex.point.tolist())
        yield Fact("vertex", title.format(vertex=name))
        yield Fact("vertex", tr("Point"), f"{point} {unit.symbol}")
        yield Fact("vertex", tr("Tolerance"), format_length(vertex.tolerance))
        if gap is not None:
            yield Fact("vertex", tr("Gap to curve"), format_length(gap))
        if pcurve_gap is not None:
            yield Fact("vertex", tr("Gap to pcurves"), format_length(pcurve_gap))


def _representation_facts(edge: EdgeReport) -> Iterator[Fact]:
    found = edge.representations
    yield Fact("representation", tr_count(len(found), "{n} representation", "{n} representations"))
    for kind, detail, ends, faces in found[:_MOST_REPRESENTATIONS]:
        curve, _, surface = detail.partition(" on ")
        what = word(curve)
        if surface:
            what = tr("{curve} on {surface}").format(curve=what, surface=word(surface))
        where = tr_list(faces, 4) or (tr("no face of this shape") if surface else "")
        lines = what, where, _range(ends) if ends and ends != edge.range else ""
        yield Fact("representation", word(kind), "\n".join(filter(None, lines)) or tr("stored"))


def pair_facts(pair: PairStudy) -> Iterator[Fact]:
    nearest, join = pair
    distance = format_length(round(nearest.distance, 12), 6) if nearest else tr("not measured")
    if nearest and nearest.parallel:
        distance = tr("{distance}, parallel").format(distance=distance)
    yield Fact("distance", tr("Distance"), distance)
    if join is None:
        return
    if join.continuity is None:
        yield Fact("continuity", tr("Continuity"), tr("their ends do not meet"))
    else:
        yield Fact("continuity", tr("Continuity"), join.continuity.name)
        yield Fact("continuity", tr("Turn at the join"), format_angle(join.angle))
    yield Fact("continuity", tr("Gap of the ends"), format_length(join.gap))
