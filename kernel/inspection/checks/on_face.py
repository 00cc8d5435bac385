"""A finding in a face's record, named for each face that places the record."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from ...geometry.vectors import Vector
from ...topology.table import ShapeTable
from ..findings import Finding, Rule


class OnFace(NamedTuple):
    """Wires, rows and vertices are positions in the table of coedges; -1 stands for none."""

    rule: Rule
    wire: int
    row: int = -1
    value: float | None = None
    limit: float | None = None
    vertex: int = -1
    other_row: int = -1
    other_wire: int = -1
    parameter: float | None = None
    point: Vector | None = None
    """By default that of the vertex."""

    def findings(self, table: ShapeTable) -> Iterator[Finding]:
        coedges = table.coedges
        for number in table.copies[coedges.wire_face[self.wire]]:
            location = table.faces[number].location
            edge, other = (
                f"Edge{table.edge_of(number, row) + 1}" if row >= 0 else None
                for row in (self.row, self.other_row)
            )
            wire, other_wire = (
                table.name(coedges.wires[place].moved(location)) if place >= 0 else None
                for place in (self.wire, self.other_wire)
            )
            vertex: Any = coedges.vertices[self.vertex] if self.vertex >= 0 else None
            point = self.point or (vertex and tuple(vertex.point.tolist()))
            scale = location.scale if self.rule.unit == "mm" else 1.0
            yield Finding(
                self.rule,
                edge,
                self.value and self.value * scale,
                self.limit,
                f"Face{number + 1}",
                vertex and table.name(vertex.moved(location)),
                self.parameter,
                point and location.transform.move_point(point),
                other_wire or ("itself" if other == edge else other) or "",
                wire,
            )
