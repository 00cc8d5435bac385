"""What came of each shape and file. It holds no geometry, so it passes between processes."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NamedTuple

from kernel import Finding, Report, Severity, Thresholds
from kernel.bulk import collector_paused

from .edge_record import EdgeRecord, edge_record

if TYPE_CHECKING:
    from .html.drawings import Drawings


class InspectedShape(NamedTuple):
    """A report, and where its shape came from. A plain shape file has no `object` or `label`."""

    file: str
    object: str | None
    label: str | None
    report: Report
    visible: bool = True
    final: bool = True
    """Whether it is a result of its document, and not a step towards one."""


class ShapeResult(NamedTuple):
    """One shape's findings, and its edges in FreeCAD's order."""

    file: str
    object: str | None
    label: str | None
    visible: bool
    final: bool
    type: str
    face_count: int
    size: float
    thresholds: Thresholds
    edges: tuple[EdgeRecord, ...]
    drawings: Drawings | None = None
    text: str | None = None
    """Its JSON or CSV, if that was made ahead of the writer."""
    others: tuple[Finding, ...] = ()
    """The findings that are at no edge."""
    complete: bool = True
    """Whether everything could be checked."""
    largest_tolerance: float = 0.0

    def rendered(self, render: Callable[[ShapeResult], Iterable[str]]) -> ShapeResult:
        """With text in place of its details, which cost more to send than to write."""
        brief = [edge._replace(vertices=(), uses=(), representations=()) for edge in self.edges]
        return self._replace(text="".join(render(self)), edges=tuple(brief))

    @property
    def findings(self) -> list[Finding]:
        return [*self.others, *(finding for edge in self.edges for finding in edge.findings)]

    @property
    def ok(self) -> bool:
        """Whether all was checked, and there are no errors. There may be warnings."""
        return self.complete and all(item.severity is not Severity.ERROR for item in self.findings)

    def worst(self) -> list[EdgeRecord]:
        """All edges, by severity, then deviation over tolerance, then tolerance."""
        return sorted(self.edges, key=lambda edge: edge.badness, reverse=True)

    def __repr__(self) -> str:
        return f"<ShapeResult {self.object or self.file}, {_brief([self])}>"


class FileResult(NamedTuple):
    """All that came of one file. A document can have both shapes and errors."""

    file: str
    shapes: tuple[ShapeResult, ...] = ()
    errors: tuple[str, ...] = ()
    """Why the file, or an object in it, could not be read: one line each, naming the file."""
    notes: tuple[str, ...] = ()
    """What was passed over, such as links."""
    skipped: bool = False
    """Whether that leaves the file's model, or a part of it, unchecked."""

    @property
    def ok(self) -> bool:
        """Whether all of the file was read and checked, and no shape has an error."""
        return not self.errors and not self.skipped and all(shape.ok for shape in self.shapes)

    def leading(self) -> list[ShapeResult]:
        """The shapes as a person wants them: final before visible before hidden, faces first."""
        return sorted(
            self.shapes, key=lambda s: (not s.final, not s.visible, not s.edges, not s.face_count)
        )

    def __repr__(self) -> str:
        unread = f", unread: {len(self.errors)}" if self.errors else ""
        return f"<FileResult {self.file}, {_brief(self.shapes)}{unread}>"


def _brief(shapes: Iterable[ShapeResult]) -> str:
    edges = [edge.severity for shape in shapes for edge in shape.edges]
    others = sum(item.severity is Severity.ERROR for shape in shapes for item in shape.others)
    more = f", other errors: {others}" if others else ""
    return f"edges: {len(edges)}, with errors: {edges.count(Severity.ERROR)}{more}"


def detach(shape: InspectedShape, details: bool = True, drawings: bool = False) -> ShapeResult:
    """`details` keeps what only JSON shows, and `drawings` makes what only HTML shows."""
    report = shape.report
    with collector_paused():
        edges = tuple([edge_record(edge, details) for edge in report.edges])
    result = ShapeResult(
        str(shape.file),
        shape.object,
        shape.label,
        shape.visible,
        shape.final,
        report.shape.type.name.lower(),
        len(report.shape.faces),
        report.size,
        report.thresholds,
        edges,
        others=tuple(report.others),
        complete=report.complete,
        largest_tolerance=report.largest_tolerance,
    )
    if not drawings:
        return result
    from .html.drawings import draw

    return result._replace(drawings=draw(report))
