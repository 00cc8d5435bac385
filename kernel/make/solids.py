"""Shells and solids from faces that share their edges (`BRepBuilderAPI_MakeSolid`)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from ..errors import TopologyError
from ..geometry.evaluation.pieces import gauss_rule
from ..inspection.checks.coverage import NOT_CHECKED
from ..inspection.checks.solid import SHELLS_CROSS, check_solids
from ..measure.shell_nesting import UNKNOWN, shell_nesting
from ..topology.kinds import FORWARD, REVERSED, Orientation, ShapeFlag, ShapeType
from ..topology.shape import Shape, ShapeKey, require_shape
from ..topology.shapes import Edge, Face, Shell, Solid
from .validity import require_valid
from .wire_in_uv import Coedge

SWEEP_POINTS = 12
"""Gauss points across a face. Only the sign of a volume is wanted here, so few will do."""


def make_shell(faces: Iterable[Face]) -> Shell:
    """A shell of faces that share edges, each turned to agree with the first."""
    given: list[Face] = list(Shell(faces).faces)
    if not given:
        raise TopologyError("a shell needs at least one face")
    users = _edge_users(given)
    turned = {0: False}
    pending = [0]
    while pending:
        place = pending.pop()
        for use in _boundary(given[place]):
            for other, orientation in users[use.key]:
                if other == place:
                    continue
                turn = turned[place] != (orientation is use.orientation)
                if other not in turned:
                    pending.append(other)
                if turned.setdefault(other, turn) != turn:
                    raise TopologyError(
                        f"faces {place + 1} and {other + 1} cannot be turned to agree: the shell "
                        "has only one side, or more than two faces meet at an edge"
                    )
    if len(turned) < len(given):
        apart = min(set(range(len(given))) - set(turned)) + 1
        raise TopologyError(
            f"no shared edges lead from face 1 to face {apart}; make neighbouring faces from the "
            "same Edge, not from two at one place"
        )
    shell = Shell(face.reversed() if turned[place] else face for place, face in enumerate(given))
    if not _open_edge_count(shell):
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
        if count := _open_edge_count(shell):
            raise TopologyError(
                f"shell {number} is open: {count} of its edges have a face on one side only"
            )
    return Solid(
        shell if _faces_outward(shell) == (place == 0) else shell.reversed()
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


def _boundary(face: Face) -> list[Edge]:
    uses = face.explore(ShapeType.EDGE)
    return [use for use in uses if not use.degenerated and use.orientation in (FORWARD, REVERSED)]


def _edge_users(faces: Iterable[Face]) -> dict[ShapeKey, list[tuple[int, Orientation]]]:
    users = defaultdict(list)
    for place, face in enumerate(faces):
        for use in _boundary(face):
            users[use.key].append((place, use.orientation))
    return users


def _open_edge_count(shell: Shell) -> int:
    return sum(len(users) % 2 for users in _edge_users(shell.faces).values())


def _faces_outward(shell: Shell) -> bool:
    """Whether the flux of the position through the shell is positive, by Green's theorem."""
    nodes, weights = gauss_rule(SWEEP_POINTS)
    center = np.mean([vertex.point for vertex in shell.vertices] or [np.zeros(3)], axis=0)
    flux = 0.0
    for face in shell.faces:
        surface, start = face.surface, None
        for use in face.explore(ShapeType.EDGE):
            pcurve = use.pcurve(face)
            if surface is None or pcurve is None:
                raise TopologyError("a face lacks its surface or a pcurve; use `make_face`")
            outline = Coedge(use, pcurve, *use.pcurve_range(face)).outline
            start = outline[0, 0] if start is None else start
            u, v = (outline[1:] + outline[:-1]).T / 2
            across = start + np.outer(u - start, nodes)
            point, by_u, by_v = surface.derivatives(across, v[:, None])
            density = ((point - center) * np.cross(by_u, by_v)).sum(axis=-1)
            flux += (density @ weights * (u - start)) @ np.diff(outline[:, 1])
    return bool(flux >= 0)
