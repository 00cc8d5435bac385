"""Changes to a blend's input that may let it work at full size, each against one cause."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import kernel

from ..explanation import write_brep
from ..preparation import (
    MERGE,
    REPAIRS,
    SLIVER_REMOVAL,
    Preparation,
    seam_moves,
    seamed_faces,
    seams_of,
)
from ..wording import named
from .blend import Blend
from .judging import Input

SLIVER_SHARE = 0.05
"""Of the blend's size: the widest face or longest edge that may be removed for it."""
WIDEST_SLIVER = 0.1
"""In mm. What is wider was probably drawn on purpose."""
_SEAM_FACES = 3
"""The most faces whose seams are moved, one at a time."""
_SEAM_PLACES = 3
"""The places that are tried for seams that the geometry blames."""


class Plan(NamedTuple):
    """Preparations to try, and the words for them."""

    code: str
    """The remedy's."""
    cause: str
    """The code of the cause that it bears out, if it works."""
    action: str
    """Such as "Move the seam of Face1"."""
    preparation: Preparation
    faces: tuple[str, ...] = ()
    """Those that it is about, where that is known beforehand."""
    statement: str = ""
    """The cause in a sentence, if it is not the usual one for `cause`."""


class Prepared(NamedTuple):
    """A blend on its prepared input."""

    blend: Blend
    repair: kernel.Repair
    plan: Plan


def plans(
    blend: Blend, given: Input, suspects: Sequence[kernel.BlendCause], suspected: bool
) -> Iterator[Plan]:
    """Those against the `suspects` if `suspected`, and else the others."""
    chain, codes = tuple(given.chain(blend.edges)), [suspect.code for suspect in suspects]
    if any(solid.orientation is kernel.Orientation.REVERSED for solid in given.shape.solids):
        codes.append("split-face")  # Merging also rebuilds such a solid: see `_as_it_turned_out`.
    against = {
        "faulty-input": _repairs(given),
        "seam-in-the-way": _seam_moves(given, chain, suspects),
        "split-face": _merges(given, chain),
        "sliver": _sliver_removals(given, chain, blend.size),
    }
    for code in (
        dict.fromkeys(codes) if suspected else [code for code in against if code not in codes]
    ):
        yield from against.get(code, ())


def _repairs(given: Input) -> Iterator[Plan]:
    for repair in REPAIRS if given.report.errors or not given.measured["valid"] else ():
        yield Plan("repair-input", "faulty-input", "Repair the part", repair)


def _seam_moves(
    given: Input, chain: tuple[str, ...], suspects: Sequence[kernel.BlendCause]
) -> Iterator[Plan]:
    """The blamed faces' seams all together, then seams near the blend one at a time."""
    seamed = set(seamed_faces(given.report))
    at_seams = (s for s in suspects if s.code == "seam-in-the-way")
    blamed = tuple(dict.fromkeys(name for s in at_seams for name in s.subjects if name in seamed))
    near = [face for face in dict.fromkeys([*blamed, *_faces_near(given, chain)]) if face in seamed]
    choices = [blamed, *((face,) for face in near[:_SEAM_FACES])]
    for faces in dict.fromkeys(filter(None, choices)):
        count = _SEAM_PLACES if faces == blamed else 1
        action = f"Move {seams_of(faces)}"
        for move in seam_moves(given.shape, faces, count, chain):
            yield Plan("move-seam", "seam-in-the-way", action, replace(move, edges=chain), faces)


def _merges(given: Input, chain: tuple[str, ...]) -> Iterator[Plan]:
    merge = replace(MERGE, edges=_edges_near(given, chain))
    yield Plan("merge-faces", "split-face", "Remove the needless edges", merge)


def _sliver_removals(given: Input, chain: tuple[str, ...], size: float) -> Iterator[Plan]:
    """At the blend's own edges, and then on all the faces round it."""
    bound = min(SLIVER_SHARE * size, WIDEST_SLIVER)
    for edges in chain, _edges_near(given, chain):
        remove = replace(SLIVER_REMOVAL, edges=edges, max_tolerance=bound)
        yield Plan("remove-sliver", "sliver", "Remove the sliver", remove)


def prepared(blend: Blend, given: Input, plan: Plan) -> Prepared | None:
    """None if the preparation is refused, changes nothing, or takes away all the edges."""
    repair = plan.preparation.attempt(given.shape)
    if repair is None or not (repair.changes or plan.cause == "faulty-input"):
        return None
    moved = blend.moved_to(write_brep(repair.shape), {e: repair.history[e] for e in blend.edges})
    return Prepared(moved, repair, _as_it_turned_out(plan, repair)) if moved.edges else None


def _as_it_turned_out(plan: Plan, repair: kernel.Repair) -> Plan:
    if {change.step for change in repair.changes} != {kernel.Step.STORED_FORWARD}:
        return plan
    statement = (
        "The solid is stored reversed, as a Thickness leaves it, "
        "and FreeCAD turns the faces of such a solid inside out."
    )
    words = "repair-input", "faulty-input", "Rebuild the solid"
    return Plan(*words, plan.preparation, statement=statement)


def changed_parts(repair: kernel.Repair) -> tuple[str, ...]:
    """The sub-shapes of the input that a preparation changed."""
    of_topology = [name for change in repair.changes for name in change.subjects]
    mended = [name for finding in repair.mended if (name := finding.subject)]
    return tuple(dict.fromkeys(of_topology or mended))


def borne_out(plan: Plan, repair: kernel.Repair) -> str:
    """The cause in a sentence, where only the success of `plan` tells of it."""
    parts = named(changed_parts(repair))
    return (
        plan.statement
        or {
            "faulty-input": f"The part has errors before the blend{parts and f', at {parts}'}.",
            "seam-in-the-way": f"The seam of {named(plan.faces)} is in the way.",
            "split-face": f"A needless edge, at {parts}, is in the way.",
            "sliver": f"A sliver, at {parts}, is in the way.",
        }[plan.cause]
    )


def _faces_near(given: Input, chain: Sequence[str]) -> list[str]:
    """The faces at the chain's edges, and then those at their ends."""
    report = given.report
    ends = {vertex.name for edge in chain for vertex in report[edge].vertices}
    touching = [edge for edge in report if any(vertex.name in ends for vertex in edge.vertices)]
    edges = [*(report[edge] for edge in chain), *touching]
    return list(dict.fromkeys(face for edge in edges for face in edge.faces))


def _edges_near(given: Input, chain: Sequence[str]) -> tuple[str, ...]:
    faces = set(_faces_near(given, chain))
    return tuple(edge.name for edge in given.report if faces.intersection(edge.faces))
