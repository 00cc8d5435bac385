"""Shells and solids from faces that share their edges (`BRepBuilderAPI_MakeSolid`)."""

from __future__ import annotations

from collections.abc import Iterable

from ..errors import TopologyError
from ..inspection.checks.coverage import NOT_CHECKED
from ..inspection.checks.solid import SHELLS_CROSS, check_solids
from ..measure.mass.properties import volume_properties
from ..measure.shell_nesting import UNKNOWN, shell_nesting
from ..topology import Edge, Face, Shape, ShapeFlag, ShapeType, Shell, Solid
from ..topology.kinds import FORWARD, REVERSED
from ..topology.shape import require_shape
from ..topology.shell_graph import ShellGraph
from ..topology.table import ShapeTable
from .validity import require_valid


def make_shell(faces: Iterable[Face]) -> Shell:
    """A shell of faces that share edges, each turned to agree with the first."""
    given: list[Face] = list(Shell(faces).faces)
    if not given:
        raise TopologyError("a shell needs at least one face")
    graph = _graph(Shell(given))
    flipped, twisted = graph.flips()
    for edge in twisted + [e for e in graph.irregular_edges() if len({*graph.sides[e]}) > 2]:
        one, other, *_ = sorted({*graph.sides[edge]})
        raise TopologyError(
            f"faces {one + 1} and {other + 1} cannot be turned to agree: the shell "
            "has only one side, or more than two faces meet at an edge"
        )
    if apart := [piece[0] for piece in graph.pieces() if 0 not in piece]:
        raise TopologyError(
            f"no shared edges lead from face 1 to face {min(apart) + 1}; make neighbouring faces "
            "from the same Edge, not from two at one place"
        )
    turned = {*graph.faces} - flipped if 0 in flipped else flipped
    shell = Shell(face.reversed() if place in turned else face for place, face in enumerate(given))
    if not _open_edge_count(graph):
        shell.record.flags |= ShapeFlag.CLOSED.value
    return shell


def make_solid(shells: Shell | Iterable[Shell]) -> Solid:
    """The solid within the first shell and outside the others, each turned to face outwards.

    A `TopologyError` names a shell that is open, in pieces or has a flipped face, and a void that
    lies outside the first shell, in another void, or across a shell.
    """
    solid = unchecked_solid(shells)
    hollow = len(solid.shells) > 1
    if hollow and (around := shell_nesting(solid.shells).parents[0]) and around != UNKNOWN:
        raise TopologyError(f"shell 1 lies within shell {around + 1}; give the outer shell first")
    # Shells whose places cannot be told may coincide, and leave no material between them.
    require_valid(solid, check_solids, (SHELLS_CROSS, NOT_CHECKED) if hollow else ())
    return solid


def unchecked_solid(shells: Shell | Iterable[Shell]) -> Solid:
    """`make_solid`, for shells that are known to be sound and rightly nested."""
    given = Solid(shells).shells  # type: ignore[arg-type]
    if not given:
        raise TopologyError("a solid needs at least one shell")
    for number, shell in enumerate(given, 1):
        if not shell.faces:
            raise TopologyError(f"shell {number} has no faces")
        if count := _open_edge_count(_graph(shell)):
            raise TopologyError(
                f"shell {number} is open: {count} of its edges have a face on one side only"
            )
    return Solid(
        shell if (volume_properties(Solid([shell])).mass >= 0) == (place == 0) else shell.reversed()
        for place, shell in enumerate(given)
    )


def side_faces(edge: Edge, shape: Shape) -> tuple[Face | None, Face | None]:
    """The faces of `shape` to the left and right of an edge, or None where there is none.

    Left is as seen from outside the face, looking along the edge's curve; the edge's own
    orientation does not count. A seam has one face on both sides.
    """
    require_shape(shape).map(ShapeType.EDGE).index(require_shape(edge, Edge))
    sides: list[list[Face]] = [[], []]
    for face in shape.faces:
        for use in face.explore(ShapeType.EDGE):
            if use.is_same(edge) and use.orientation in (FORWARD, REVERSED):
                sides[use.orientation].append(face)
    left, right = sides
    if max(len(left), len(right)) > 1:
        raise TopologyError(
            f"the edge has {len(left)} faces on its left and {len(right)} on its right: it is "
            "non-manifold, or the faces are not turned alike"
        )
    return left[0] if left else None, right[0] if right else None


def _graph(shell: Shell) -> ShellGraph:
    return ShellGraph(ShapeTable(shell), shell)


def _open_edge_count(graph: ShellGraph) -> int:
    return sum(len(graph.sides[edge]) % 2 for edge in graph.irregular_edges())
