"""Changes to a blend's input that may let it work at full size, each against one cause."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import kernel

from ..explanation import write_brep
from ..preparation import Preparation
from ..wording import named
from .blend import Blend
from .judging import Input

_SEAM_FACES = 3
"""The most faces whose seams are moved, one at a time."""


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


class Prepared(NamedTuple):
    """A blend on its prepared input."""

    blend: Blend
    repair: kernel.Repair


def plans(blend: Blend, given: Input, suspects: Sequence[kernel.BlendCause]) -> Iterator[Plan]:
    """Those against the `suspects` first. The others cost little where they find nothing to do."""
    codes = [suspect.code for suspect in suspects]
    found = list(_plans(blend, given, suspects))
    yield from sorted(found, key=lambda plan: [*codes, plan.cause].index(plan.cause))


def _plans(blend: Blend, given: Input, suspects: Sequence[kernel.BlendCause]) -> Iterator[Plan]:
    if given.report.errors or not given.measured["valid"]:
        yield Plan("repair-input", "faulty-input", "Repair the part", Preparation())
        yield Plan("repair-input", "faulty-input", "Repair the part", Preparation(topology=True))
    chain = tuple(given.chain(blend.edges))
    near = _edges_near(given, chain)
    for face in _seamed_faces(given, chain, suspects)[:_SEAM_FACES]:
        move = Preparation(chain, seam=face)
        yield Plan("move-seam", "seam-in-the-way", f"Move the seam of {face}", move, (face,))
    merge = Preparation(near, tidy=("split-faces", "split-edges"))
    yield Plan("merge-faces", "split-face", "Merge the needless splits", merge)
    if any(suspect.code == "sliver" for suspect in suspects):
        remove = Preparation(near, tidy=("slivers", "tiny-edges"))
        yield Plan("remove-sliver", "sliver", "Remove the sliver", remove)


def prepared(blend: Blend, given: Input, plan: Plan) -> Prepared | None:
    """None if the preparation is refused, changes nothing, or takes away all the edges."""
    try:
        repair = plan.preparation.apply(given.shape)
    except (kernel.KernelError, AttributeError):
        return None
    if not (repair.improved if plan.cause == "faulty-input" else repair.changes):
        return None
    moved = blend.moved_to(write_brep(repair.shape), {e: repair.history[e] for e in blend.edges})
    return Prepared(moved, repair) if moved.edges else None


def changed_parts(repair: kernel.Repair) -> tuple[str, ...]:
    """The sub-shapes of the input that a preparation changed."""
    of_topology = [name for change in repair.changes for name in change.subjects]
    mended = [name for finding in repair.mended if (name := finding.subject)]
    return tuple(dict.fromkeys(of_topology or mended))


def borne_out(plan: Plan, repair: kernel.Repair) -> str:
    """The cause in a sentence, where only the success of `plan` tells of it."""
    parts = named(changed_parts(repair))
    return {
        "faulty-input": f"The part has errors before the blend{parts and f', at {parts}'}.",
        "seam-in-the-way": f"The seam of {named(plan.faces)} is in the way.",
        "split-face": f"A needless split, at {parts}, is in the way.",
        "sliver": f"A sliver, at {parts}, is in the way.",
    }[plan.cause]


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


def _seamed_faces(
    given: Input, chain: Sequence[str], suspects: Sequence[kernel.BlendCause]
) -> list[str]:
    seamed = {face for edge in given.report if edge.seam for face in edge.faces}
    blamed = [s.subjects[0] for s in suspects if s.code == "seam-in-the-way" and s.subjects]
    return list(dict.fromkeys([*blamed, *(f for f in _faces_near(given, chain) if f in seamed)]))
