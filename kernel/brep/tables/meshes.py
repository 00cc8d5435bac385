"""The tables of polygons and triangulations, parsed when one of their entries is first used."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Collection
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats, Indices, ragged_range
from ...bulk import slices
from ...topology.meshes import Mesh, MeshPolygon, Polygon, Triangulation
from ..fields.streams import MARK, Damage, Sink, Source

MESHES_AT_A_TIME = 512


class MeshTable(NamedTuple):
    title: str
    following: str
    """The title of the next table."""
    noun: str
    read: Callable[[Source], Any]
    write: Callable[[Sink, Any], None]


def read_meshes(source: Source, table: MeshTable) -> list[Mesh[Any]]:
    count = source.require_room(source.table(table.title), f"{table.noun}s", 6)
    if not count:
        return []
    skim = partial(source.entries, table.noun, count, partial(table.read, source))
    entry = _Unparsed(source.set_aside(table.following, skim), table, count).entry
    return [Mesh(entry, position) for position in range(count)]


def write_meshes(sink: Sink, table: MeshTable, meshes: Collection[Mesh[Any]]) -> None:
    sink.table(table.title, len(meshes))
    for mesh in meshes:
        table.write(sink, mesh.data)


class _Unparsed:
    def __init__(self, reopen: Callable[[], Source], table: MeshTable, count: int) -> None:
        self._reopen: Callable[[], Source] | None = reopen
        self._table, self._count = table, count
        self._entries: list[Any] = []

    def entry(self, position: int) -> Any:
        if reopen := self._reopen:
            self._entries = self._at_once(reopen()) or self._one_by_one(reopen())
            self._reopen = None  # It holds the whole file.
        return self._entries[position]

    def _one_by_one(self, source: Source) -> list[Any]:
        table = self._table
        with source.reading():
            entries = source.entries(table.noun, self._count, lambda: _sound(table.read(source)))
            source.table(table.following)
        return entries

    def _at_once(self, source: Source) -> list[Any]:
        """Nothing if anything is amiss: that is met again word by word, which tells its place."""
        with source.reading():
            numbers, has_normals = source.numbers(self._table.following), source.has_normals
        if numbers is None or not np.isfinite(numbers).all():
            return []
        fields: Any = _Numbers(numbers, has_normals)
        try:
            meshes = [self._table.read(fields) for _ in range(self._count)]
            fields.fill_nodes()
        except (Damage, IndexError):
            return []
        lacks_node = any(
            type(mesh) is Triangulation and mesh.triangles.max(initial=-1) >= len(mesh.points)
            for mesh in meshes
        )
        return [] if lacks_node or fields.position < len(numbers) else meshes


class _Numbers:
    """What the readers of meshes ask of a `Source`, as slices of a table's finite numbers.

    The numbers of nodes become integers where they stand, so the table is held only once.
    """

    def __init__(self, numbers: Floats, has_normals: bool) -> None:
        self.has_normals, self.position = has_normals, 0
        self._numbers, self._wholes = numbers, numbers.view(np.int64)
        self._scalars: Any = numbers.data
        self._nodes, self._spans = self._wholes.view(), [0, 0]
        numbers.flags.writeable = self._nodes.flags.writeable = False

    def real(self) -> float:
        self.position += 1
        return self._scalars[self.position - 1]

    def integer(self) -> int:
        if not (real := self.real()).is_integer():
            raise Damage("expected a whole number")
        return int(real)

    def flag(self) -> bool:
        if (real := self.real()) not in (0, 1):
            raise Damage("expected 0 or 1")
        return bool(real)

    def mark(self, _: bytes) -> None:
        if self.real() != MARK:
            raise Damage("expected a letter")

    def require_room(self, count: int, noun: str, _: int) -> int:
        if not 0 <= count <= len(self._numbers):
            raise Damage(f"the count of {noun} is impossible")
        return count

    def reals(self, count: int) -> Floats:
        start, self.position = self.position, self.position + count
        if self.position > len(self._numbers):
            raise Damage("the table is cut short")
        return self._numbers[start : self.position]

    normals = reals

    def nodes(self, count: int) -> Indices:
        """They have their values only after `fill_nodes`."""
        self._spans += self.position, count
        start, self.position = self.position, self.position + count
        if self.position > len(self._numbers):
            raise Damage("the table is cut short")
        return self._nodes[start : self.position]

    def fill_nodes(self) -> None:
        starts, counts = np.array(self._spans).reshape(-1, 2).T
        for some in slices(len(starts), MESHES_AT_A_TIME):
            places = ragged_range(starts[some], counts[some])[1]
            numbers = self._numbers[places]
            wholes = numbers.clip(1, 2**31 - 1).astype(np.intp)
            if np.count_nonzero(wholes != numbers):
                raise Damage("expected the numbers of nodes")
            self._wholes[places] = wholes - 1


def _sound(mesh: Polygon | MeshPolygon | Triangulation) -> Any:
    for name, field in zip(mesh._fields, mesh, strict=True):
        if isinstance(field, np.ndarray):
            field.flags.writeable = False
            if not np.isfinite(field).all():
                raise Damage(f"its {name} must be finite numbers")
    if math.isnan(mesh.deflection):
        raise Damage("its deflection is not a number")
    if isinstance(mesh, MeshPolygon) and mesh.nodes.min(initial=0) < 0:
        raise Damage(f"it uses node {mesh.nodes.min() + 1}, but nodes count from 1")
    if isinstance(mesh, Triangulation):
        wrong = mesh.triangles[(mesh.triangles < 0) | (mesh.triangles >= len(mesh.points))]
        if len(wrong):
            raise Damage(f"a triangle uses node {wrong[0] + 1}, but there are {len(mesh.points):,}")
    return mesh


def _deflection(source: Source) -> float:
    """An unknown one is stored as the largest float, which 15 digits round up to infinity."""
    return min(source.real(), sys.float_info.max)


def _points(source: Source, count: int, width: int) -> Floats:
    return source.reals(count * width).reshape(count, width)


def _read_polygon(source: Source) -> Polygon:
    count = source.require_room(source.integer(), "nodes", 6)
    has_parameters, deflection = source.flag(), _deflection(source)
    points = _points(source, count, 3)
    return Polygon(points, source.reals(count) if has_parameters else None, deflection)


def _write_polygon(sink: Sink, polygon: Polygon) -> None:
    sink.put("i?d", len(polygon.points), polygon.parameters is not None, polygon.deflection)
    _write_arrays(sink, "d", polygon.points, polygon.parameters)


def _read_mesh_polygon(source: Source) -> MeshPolygon:
    count = source.require_room(source.integer(), "nodes", 2)
    nodes = source.nodes(count)
    source.mark(b"p")
    deflection = _deflection(source)
    return MeshPolygon(nodes, source.reals(count) if source.flag() else None, deflection)


def _write_mesh_polygon(sink: Sink, polygon: MeshPolygon) -> None:
    sink.put("i", len(polygon.nodes))
    sink.rows("i", np.add(polygon.nodes, 1))
    sink.mark(b"p")
    sink.put("d?", polygon.deflection, polygon.parameters is not None)
    _write_arrays(sink, "d", polygon.parameters)


def _read_triangulation(source: Source) -> Triangulation:
    nodes = source.require_room(source.integer(), "nodes", 6)
    count = source.require_room(source.integer(), "triangles", 6)
    has_uv, has_normals = source.flag(), source.has_normals and source.flag()
    deflection, points = _deflection(source), _points(source, nodes, 3)
    uv = _points(source, nodes, 2) if has_uv else None
    triangles = source.nodes(3 * count).reshape(count, 3)
    normals = source.normals(3 * nodes).reshape(nodes, 3) if has_normals else None
    return Triangulation(points, triangles, uv, normals, deflection)


def _write_triangulation(sink: Sink, mesh: Triangulation) -> None:
    sink.put("ii?", len(mesh.points), len(mesh.triangles), mesh.uv is not None)
    if sink.has_normals:
        sink.put("?", mesh.normals is not None)
    sink.put("d", mesh.deflection)
    _write_arrays(sink, "d", mesh.points, mesh.uv)
    sink.rows("i", np.add(mesh.triangles, 1))
    if sink.has_normals:
        _write_arrays(sink, "f", mesh.normals)


def _write_arrays(sink: Sink, code: str, *arrays: Floats | None) -> None:
    for array in arrays:
        if array is not None:
            sink.rows(code, np.asarray(array))


POLYGONS = MeshTable(
    "Polygon3D", "PolygonOnTriangulations", "3D polygon", _read_polygon, _write_polygon
)
MESH_POLYGONS = MeshTable(
    "PolygonOnTriangulations", "Surfaces", "mesh polygon", _read_mesh_polygon, _write_mesh_polygon
)
TRIANGULATIONS = MeshTable(
    "Triangulations", "TShapes", "triangulation", _read_triangulation, _write_triangulation
)
