"""How faces join in shells (`BRepCheck_Shell`).

Any shell must be one piece. Only that of a solid must also be closed, with faces that agree.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from ...geometry.vectors import Vector
from ...topology.shell_graph import ShellGraph, connected_groups
from ..findings import Finding
from ..indexed_model import IndexedModel
from ..measurements import Measurements
from ..rules import ERROR, WARNING, rule
from ..volumes import exact_volume
from .borders import border_errors

EMPTY_SHELL = rule(
    "empty-shell",
    ERROR,
    "Empty shell",
    "{shell} has no faces.",
    "Repair with topology leaves it out of its solid. Or change the step that made it.",
    subject="shell",
    occt="EmptyShell",
    option="topology",
)
REDUNDANT_FACE = rule(
    "redundant-face",
    ERROR,
    "Face used again",
    "{face} is in {shell} {value} times.",
    "Repair with topology keeps each face once.",
    unit="",
    subject="face",
    occt="RedundantFace",
    option="topology",
)
SHELL_NOT_CONNECTED = rule(
    "shell-not-connected",
    ERROR,
    "Shell in pieces",
    "{shell} is in {value} pieces that share no edge: {face} is not joined to {detail}.",
    "Repair with topology sews the pieces if they touch, and parts them if they are whole bodies.",
    unit="",
    subject="shell",
    occt="NotConnected",
    option="topology",
)
FREE_IN_SOLID = rule(
    "free-edge-in-solid",
    ERROR,
    "Opening in a solid",
    "The solid is not watertight: it is open beside {face}, along {value} of edges ({detail}).",
    "Repair with topology sews a gap and caps a flat hole. Any other face must be made again.",
    occt="NotClosed",
    option="topology",
)
SHELL_BRANCHES = rule(
    "shell-branches",
    ERROR,
    "Shell branches",
    "More than two faces meet at {detail}, where {shell} falls into {value} parts. "
    "The solid has a wall or a fin too many, or is bodies that only touch.",
    "Remove the extra face, or let the bodies overlap a little. Repair with topology makes "
    "separate solids of bodies that only touch.",
    unit="",
    subject="shell",
    occt="InvalidMultiConnexity",
    option="topology",
)
SAME_DIRECTION = rule(
    "same-direction-in-both-faces",
    ERROR,
    "Flipped face",
    "The solid has inside and outside swapped on {detail}, starting at {edge}.",
    "Repair with topology turns the flipped faces.",
    unit="",
    subject="face",
    occt="BadOrientationOfSubshape",
    option="topology",
)
ONE_SIDED = rule(
    "shell-one-sided",
    ERROR,
    "No inside and outside",
    "The faces of {shell} disagree at {edge} about which side is outside, "
    "and flipping some of them cannot settle it.",
    "Look for a twisted or an extra face there, and make it again.",
    subject="shell",
    occt="UnorientableShape",
)
FLIPPED_IN_SHELL = rule(
    "flipped-face-in-shell",
    WARNING,
    "Flipped face in a shell",
    "{shell} has front and back swapped on {detail}, starting at {edge}. "
    "A solid made of it would be invalid.",
    "Repair with topology turns the flipped faces.",
    unit="",
    subject="face",
    option="topology",
)
NON_MANIFOLD = rule(
    "non-manifold-edge",
    WARNING,
    "Non-manifold",
    "{value} sides of faces meet at {edge} ({detail}); a solid has 2.",
    "Part the bodies that touch here, or let them overlap, or remove the inner face.",
    unit="",
)

MOST_NAMES = 6
"""Of the sub-shapes that a sentence lists."""

_OPENING = {"wire-gap", "wire-not-connected", "missing-seam"}
_TURNING = {"edge-reversed-in-wire", "outer-wire-reversed", "inner-wire-reversed"}
"""The faults of a face's own wires that show again as an open shell, and as a flipped face."""


def listed(kind: str, numbers: list[int]) -> str:
    """The names of sub-shapes that are counted from 0."""
    names = [f"{kind}{number + 1}" for number in numbers[:MOST_NAMES]]
    return ", ".join(names + ["..."] * (len(numbers) > MOST_NAMES))


class ShellChecks:
    """The checks of the shells of one shape."""

    def __init__(self, model: IndexedModel, measurements: Measurements) -> None:
        self._model, self._measurements = model, measurements
        self._explained: set[int] = set()
        """The edges at which an error already says that too many faces meet."""

    def of_any_shell(self, graph: ShellGraph, in_solid: bool) -> Iterator[Finding]:
        if not graph.faces:
            yield Finding(EMPTY_SHELL, None)
        uses = dict.fromkeys(graph.repeated, 1)
        for face in graph.repeated:
            uses[face] += 1
        for face, count in uses.items():
            yield Finding(REDUNDANT_FACE, None, count, 1, f"Face{face + 1}")
        pieces = graph.pieces()
        if len(pieces) == 1 and in_solid and graph.sides is not graph.users:
            pieces = graph.pieces(bounding=True)
        if len(pieces) > 1:
            apart, main = (listed("Face", piece[:1]) for piece in (pieces[-1], pieces[0]))
            yield Finding(SHELL_NOT_CONNECTED, None, len(pieces), 1, apart, detail=main)

    def of_free_shell(self, graph: ShellGraph) -> Iterator[Finding]:
        if any(len(graph.sides[edge]) == 2 for edge in graph.irregular_edges()):
            flipped, twisted = graph.flips()
            if not twisted:
                yield from (f._replace(rule=FLIPPED_IN_SHELL) for f in self._flips(graph, flipped))

    def of_solid_shell(self, graph: ShellGraph, irregular: list[int], alone: bool) -> list[Finding]:
        """For a connected shell with `irregular` edges; `alone` if its solid has no other."""
        crowded = sorted(edge for edge in irregular if len(graph.sides[edge]) > 2)
        found = list(self._branching(graph, crowded))
        openings = graph.openings()
        found += self._openings(graph, openings, crowded if found else [])
        flipped, twisted = graph.flips()
        if flipped and alone and not (openings or twisted or crowded):
            mended = [face.reversed() if n in flipped else face for n, face in graph.faces.items()]
            if exact_volume(mended) < 0:
                flipped = set(graph.bounding) - flipped
        if twisted:
            twisted = [e for e in irregular if len(set(graph.sides[e])) == 2 == len(graph.sides[e])]
        elif flipped:
            found += self._flips(graph, flipped)
        elif not found:
            twisted = [edge for edge in crowded if not graph.is_balanced(edge)]
            self._explained.update(twisted)
        for edge in [e for e in twisted if not self._echoes(graph.sides[e], _TURNING)][:1]:
            found.append(Finding(ONE_SIDED, f"Edge{edge + 1}", point=self._middle(edge)))
        return found

    def non_manifold_edges(self) -> Iterator[Finding]:
        model = self._model
        crowded = (model.sides > 2) & ~model.degenerated[model.record]
        for number in crowded.nonzero()[0].tolist():
            if number not in self._explained:
                faces = dict.fromkeys(f"Face{face + 1}" for face, _ in model.edge(number).uses)
                sides = model.sides.item(number)
                yield Finding(NON_MANIFOLD, f"Edge{number + 1}", sides, 2, detail=", ".join(faces))

    def has_faulty_face(self, graph: ShellGraph) -> bool:
        """Whether an error in a face's wires explains why the shell has no volume."""
        names = {f"Face{number + 1}" for number in graph.faces}
        return any(face in names for face, _ in self._face_errors)

    def _branching(self, graph: ShellGraph, crowded: list[int]) -> Iterator[Finding]:
        if crowded and len(sheets := graph.sheets()) > 1:
            self._explained.update(crowded)
            yield Finding(
                SHELL_BRANCHES,
                f"Edge{crowded[0] + 1}",
                len(sheets),
                1,
                face=listed("Face", sheets[-1][:1]),
                point=self._middle(crowded[0]),
                detail=listed("Edge", crowded),
            )

    def _openings(
        self, graph: ShellGraph, openings: list[list[int]], branches: list[int]
    ) -> Iterator[Finding]:
        """Without the rim of a fin, and without the gap that a faulty wire leaves."""
        if not openings:
            return
        table = graph.table
        ends = table.edge_vertices
        roots = {vertex for edge in branches for vertex in ends[edge]}
        torn = {
            vertex
            for face in graph.faces
            if self._echoes([face], _OPENING)
            for edge in table.face_edges[face]
            for vertex in ends[edge]
        }
        for edges in openings:
            corners = {vertex for edge in edges for vertex in ends[edge]}
            if corners & roots or (corners and corners <= torn):
                continue
            yield Finding(
                FREE_IN_SOLID,
                f"Edge{edges[0] + 1}",
                sum(self._length(edge) for edge in edges),
                face=listed("Face", graph.sides[edges[0]]),
                point=self._middle(edges[0]),
                detail=listed("Edge", edges),
            )

    def _flips(self, graph: ShellGraph, flipped: set[int]) -> Iterator[Finding]:
        """One finding for each patch of flipped faces."""
        sides = graph.sides
        rim = {edge for edge in graph.irregular_edges() if len(sides[edge]) == 2}
        links = [faces for faces in sides.values() if flipped.issuperset(faces)]
        for patch in connected_groups(sorted(flipped), links):
            places = [(f, e) for f in patch for e in graph.table.face_edges[f] if e in rim]
            if places and not self._echoes(patch, _TURNING):
                face, edge = places[0]
                yield Finding(
                    SAME_DIRECTION,
                    f"Edge{edge + 1}",
                    len(patch),
                    face=f"Face{face + 1}",
                    point=self._middle(edge),
                    detail=listed("Face", patch),
                )

    @cached_property
    def _face_errors(self) -> set[tuple[str | None, str]]:
        return {
            (error.face, error.code) for error in border_errors(self._model, self._measurements)
        }

    def _echoes(self, faces: list[int], codes: set[str]) -> bool:
        return any((f"Face{n + 1}", code) in self._face_errors for n in faces for code in codes)

    def _length(self, edge: int) -> float:
        placed = self._model.edge(edge)
        return (placed.edge_data.length or 0.0) * abs(placed.edge.location.transform.scale)

    def _middle(self, edge: int) -> Vector | None:
        placed = self._model.edge(edge)
        stored = placed.edge_data.curve
        if stored is None or max(abs(stored.first), abs(stored.last)) >= 1e100:
            return None
        point = stored.curve.value((stored.first + stored.last) / 2).tolist()
        return placed.in_world(stored.location.transform.move_point(point))
