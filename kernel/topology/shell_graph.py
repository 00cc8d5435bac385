"""How the faces of a shell join: which hang together, which are flipped, and where it is open.

It finds what OCCT's `BRepCheck_Shell` and `ShapeAnalysis_Shell` find, from topology alone.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

from .kinds import COMPOSED, INTERNAL, ShapeType
from .shape import Shape
from .table import ShapeTable

Node = TypeVar("Node", bound=Hashable)
_FACE = ShapeType.FACE


def connected_groups(nodes: Iterable[Node], links: Iterable[Sequence[Node]]) -> list[list[Node]]:
    """The nodes that links join, largest group first. A link joins all the nodes that it lists.

    >>> connected_groups(range(4), [(1, 3), (3, 2)])
    [[1, 2, 3], [0]]
    """
    groups = {node: [node] for node in nodes}
    for link in links:
        large = groups[link[0]]
        for node in link:
            small = groups[node]
            if small is not large:
                if len(small) > len(large):
                    small, large = large, small
                large += small
                for member in small:
                    groups[member] = large
    found: dict[int, list[Node]] = defaultdict(list)
    for node, group in groups.items():
        found[id(group)].append(node)
    return sorted(found.values(), key=len, reverse=True)


class ShellGraph:
    """One of the shells of `table`, as placed and oriented. Numbers are the table's."""

    def __init__(self, table: ShapeTable, shell: Shape) -> None:
        self.table, self.shell = table, shell
        self.faces: dict[int, Shape] = {}
        """Each face, as the shell first uses it."""
        self.repeated: list[int] = []
        """A face for each further use. Those uses count nowhere else."""
        self.users: dict[int, list[int]] = defaultdict(list)
        """For each edge, a face for each of its coedges."""
        self.sides: dict[int, list[int]] = self.users
        """`users` without internal and external faces, and without edges that are so in a face."""
        self._ways: dict[int, list[int]] = defaultdict(list)
        users, ways, coedges, plain = self.users, self._ways, table.coedges, True
        for face in shell.children:
            if face.type is not _FACE:
                continue
            number = table.face_numbers[face.record, face.location.factors]
            if number in self.faces:
                self.repeated.append(number)
                continue
            self.faces[number], composed = face, COMPOSED[face.orientation]
            row = coedges.face_starts[table.face_positions[number]]
            edges = table.face_edges[number]
            own = coedges.orientation[row : row + len(edges)].tolist()
            for edge, orientation in zip(edges, own, strict=True):
                users[edge].append(number)
                ways[edge].append(way := composed[orientation])
                if way >= INTERNAL:
                    plain = False
        self.bounding = [n for n, face in self.faces.items() if face.orientation < INTERNAL]
        """The faces that are forward or reversed."""
        if not plain:
            self._keep_sides()

    def _keep_sides(self) -> None:
        self.sides, bounding = {}, set(self.bounding)
        for edge, faces in self.users.items():
            kept = [use for use in zip(faces, self._ways[edge], strict=True) if use[0] in bounding]
            if kept and all(way < INTERNAL for _, way in kept):
                self.sides[edge] = [face for face, _ in kept]
                self._ways[edge] = [way for _, way in kept]

    def pieces(self, bounding: bool = False) -> list[list[int]]:
        """The faces that edges join, largest group first; with `bounding`, by `sides` alone."""
        if bounding:
            return connected_groups(self.bounding, self.sides.values())
        return connected_groups(self.faces, self.users.values())

    def irregular_edges(self) -> list[int]:
        """The edges that are not run along once each way. A closed manifold shell has none."""
        ways = self._ways
        return [
            edge
            for edge in self.sides
            if (len(own := ways[edge]) != 2 or own[0] == own[1])
            and not self.table.edge_record(edge).degenerated
        ]

    def is_balanced(self, edge: int) -> bool:
        """Whether as many coedges run one way along one of `sides` as the other."""
        return 2 * sum(self._ways[edge]) == len(self._ways[edge])

    def openings(self) -> list[list[int]]:
        """The edges that bound one face alone, in groups that vertices join."""
        free = [edge for edge in self.irregular_edges() if len(self.sides[edge]) == 1]
        meeting = defaultdict(list)
        for edge in free:
            for vertex in self.table.edge_vertices[edge]:
                meeting[vertex].append(edge)
        return connected_groups(sorted(free), meeting.values())

    def sheets(self) -> list[list[int]]:
        """The groups of faces that are left if the shell is cut where more than two meet."""
        return connected_groups(self.faces, _pairs(self.users).values())

    def flips(self) -> tuple[set[int], list[int]]:
        """The fewest faces to reverse so that neighbours agree, and the edges where they still
        would not: a shell with such edges has only one side, as a Moebius strip has."""
        links = defaultdict(list)
        for edge, (one, other) in _pairs(self.sides).items():
            if one != other and not self.table.edge_record(edge).degenerated:
                links[one].append((other, edge))
                links[other].append((one, edge))
        turned: dict[int, bool] = {}
        flipped, twisted = set[int](), set[int]()
        for start in self.bounding:
            if start in turned:
                continue
            turned[start], reached = False, [start]
            for face in reached:
                for other, edge in links[face]:
                    turn = turned[face] == self.is_balanced(edge)
                    if other not in turned:
                        reached.append(other)
                    if turned.setdefault(other, turn) != turn:
                        twisted.add(edge)
            fewer = 2 * sum(turned[face] for face in reached) <= len(reached)
            flipped.update(face for face in reached if turned[face] == fewer)
        return flipped, sorted(twisted)


def _pairs(users: Mapping[int, list[int]]) -> dict[int, list[int]]:
    return {edge: faces for edge, faces in users.items() if len(faces) == 2}
