"""One shape in the HTML report: its picture, findings, plots and table."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from kernel import Finding, Severity

from ..causes import cause_order, edge_harm
from ..edge_record import EdgeRecord
from ..marks import Mark
from ..results import ShapeResult
from ..summary import Group, Summary
from ..tally import Tally, is_at_edge, noun
from ..wording import figure, ratio_figure, remarks
from .drawings import Profile
from .markup import Markup, join, opening, prose, tag
from .picture import picture
from .plot import plot, series_class

_COLUMNS = (
    ("Edge", "", ""),
    ("Status", "", "The severity of the edge's worst finding"),
    ("Tolerance", "right", "How far the edge says that its curves may be apart, in mm"),
    ("Deviation", "right", "How far they are apart at the worst point, in mm"),
    (
        "Deviation / tolerance",
        "right",
        "Deviation over tolerance: above 1, the edge is out of tolerance",
    ),
    ("Curve", "", ""),
    ("Length", "right", "In mm"),
    ("Faces", "", ""),
    ("Remarks", "", "Unset flags, seams, and edges that do not lie between two faces"),
    ("Findings", "", ""),
)
_OTHER_COLUMNS = (
    ("Subject", "", "What the finding is about"),
    ("Status", "", ""),
    ("Finding", "", ""),
    ("Message", "", ""),
)


def shape_section(shape: ShapeResult, summary: Summary) -> Iterator[Markup]:
    if not shape.edges and not shape.others:
        return
    polylines, profiles, marks = shape.drawings or ([], {}, [])
    by_name = {edge.name: edge for edge in shape.edges}
    plotted = [by_name[name] for name in profiles]
    drawing = picture(shape.edges, polylines, plotted, marks) if polylines else None
    figures = [_picture_card(drawing, summary, marks)] if drawing else []
    yield tag("div", *figures, _findings(summary.groups), class_="overview")
    if plotted:
        yield tag("h3", "Deviation along the worst edges (those that stray alike are plotted once)")
        cards = (_plot_card(n, edge, profiles[edge.name]) for n, edge in enumerate(plotted, 1))
        yield tag("div", *cards, class_="plots")
    # Where each is the only one of its kind, the card has shown them all.
    others = [finding for finding in shape.findings if not is_at_edge(finding)]
    if len(others) > len({finding.code for finding in others}):
        others.sort(key=cause_order)
        yield tag("h3", "Findings beyond single edges")
        yield table_start(_OTHER_COLUMNS)
        yield from map(_finding_row, others)
        yield TABLE_END
    if shape.edges:
        yield tag("h3", "All edges, worst first")
        yield table_start(_COLUMNS)
        yield from map(_row, sorted(shape.edges, key=edge_harm, reverse=True))
        yield TABLE_END


def table_start(columns: Sequence[tuple[str, str, str]], style: str = "") -> Markup:
    """Each column is its title, its class and its tooltip."""
    titles = (tag("th", title, class_=kind, title=hint) for title, kind, hint in columns)
    box = opening("div", class_=f"card scroll {style}".strip())
    return Markup(f"{box}<table>{tag('thead', tag('tr', *titles))}<tbody>")


TABLE_END = Markup("</tbody></table></div>")


def pill(severity: Severity | None) -> Markup:
    return tag("span", str(severity or "ok"), class_=f"pill {severity or 'ok'}")


def status_pill(tally: Tally) -> Markup:
    return tag("span", tally.status, class_=f"pill {tally.tone}")


def _key(text: str, style: str = "") -> Markup:
    return tag("span", text, class_=f"key {style}".strip())


def _picture_card(drawing: Markup, summary: Summary, marks: Sequence[Mark]) -> Markup:
    marked = [kind for kind in (Severity.ERROR, Severity.WARNING) if summary.tally[kind]]
    keys = [_key(f"with {kind}s", str(kind)) for kind in marked]
    if summary.severities[None] or summary.severities[Severity.NOTE]:
        keys.append(_key("sound"))
    if any(mark.hatching for mark in marks):
        keys.append(_key("face at fault", "hatched"))
    if any(mark.point for mark in marks):
        keys.append(_key("place of a finding", "ring"))
    return tag("figure", drawing, tag("figcaption", *keys, class_="legend"), class_="card")


def _findings(groups: Sequence[Group]) -> Markup:
    blocks = [
        tag(
            "div",
            tag(
                "h4",
                tag("span", group.extent, class_="soft"),
                pill(group.worst.severity),
                group.worst.rule.title,
            ),
            tag("p", prose(group.worst.message)),
            tag("p", group.worst.advice, class_="soft"),
            *_occt_status(group.worst),
            class_="finding",
        )
        for group in groups
    ]
    sound = tag("h4", pill(None), "No findings"), tag("p", "The shape passed every check.")
    return tag("div", *blocks or [tag("div", *sound, class_="finding")], class_="card")


def _occt_status(finding: Finding) -> list[Markup]:
    status = finding.rule.occt
    return [tag("p", f"OCCT's name for it: {status}", class_="soft")] if status else []


def _finding_row(finding: Finding) -> Markup:
    return tag(
        "tr",
        tag("td", finding.subject or f"The {noun(finding)}"),
        tag("td", pill(finding.severity)),
        tag("td", finding.rule.title),
        tag("td", prose(finding.message), class_="long"),
    )


def _plot_card(number: int, edge: EdgeRecord, profiles: Sequence[Profile]) -> Markup:
    faces = [profile.face for profile in profiles]
    keys = [
        _key(face + (", other side" if face in faces[:n] else ""), series_class(n))
        for n, face in enumerate(faces)
    ]
    distance = figure(edge.deviation.distance if edge.deviation else None)
    sentence = f"{distance} mm, {ratio_figure(edge.ratio)} times its tolerance"
    return tag(
        "figure",
        tag("h4", tag("span", str(number), class_="number"), edge.name, pill(edge.severity)),
        tag("p", sentence, class_="soft"),
        plot(profiles, edge.tolerance),
        tag("figcaption", *keys, _key("tolerance", "tolerance"), class_="legend"),
        class_="card",
    )


def _row(edge: EdgeRecord) -> Markup:
    exceeds = edge.ratio is not None and edge.ratio > 1
    messages: dict[str, list[str]] = {}
    for finding in edge.findings:
        messages.setdefault(finding.rule.title, []).append(finding.message)
    findings = (tag("span", title, title=" ".join(texts)) for title, texts in messages.items())
    return tag(
        "tr",
        tag("td", edge.name),
        tag("td", pill(edge.severity)),
        tag("td", figure(edge.tolerance), class_="right"),
        tag("td", figure(edge.deviation.distance if edge.deviation else None), class_="right"),
        tag("td", ratio_figure(edge.ratio), class_="right error" if exceeds else "right"),
        tag("td", edge.curve_kind or "-"),
        tag("td", figure(edge.length), class_="right"),
        tag("td", " ".join(edge.faces) or "-", class_="long" if edge.faces[2:] else ""),
        tag("td", ", ".join(remarks(edge))),
        tag("td", join(findings, "; "), class_="long"),
    )
