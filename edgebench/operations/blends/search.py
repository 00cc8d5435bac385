"""The search for what makes a blend fail, and for the remedies nearest to what was asked."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import kernel

from ..explanation import Explanation, Remedy, write_brep
from ..preparation import Preparation
from ..trials import OutOfTime, Session
from ..wording import named
from .blend import Blend
from .causes import Evidence, no_corner, suspects_of
from .judging import BlendTrials
from .remedies import Remedies

_AS_ASKED = (
    "no-refine", "repair-input", "move-seam", "merge-faces", "remove-sliver", "repair-result",
)  # fmt: skip
"""The remedies that give the very blend that was asked for. One of them is enough."""
_ORDER = (
    *_AS_ASKED, "tangent-edges", "two-steps", "prepared-and-smaller", "smaller-size",
    "fewer-edges", "more-edges", "fewer-and-smaller",
)  # fmt: skip
"""The remedies' codes, the nearest to the wish first."""
FAR_SMALLER = 0.1
"""A size below this share of the wish is further from it than any remedy at full size."""


def search_blend(blend: Blend, session: Session) -> Iterator[Explanation]:
    """An explanation for the verdict, and another after each step of the search."""
    trials = BlendTrials(session)
    asked = trials.run(blend)
    known = Explanation(blend, asked.works, asked.message, result=asked.result)
    if asked.works:
        yield replace(known, warnings=(*asked.warnings, *_passed_over(blend, trials)))
        return
    if not trials.input(blend).groups(blend.edges) and not trials.input(blend).report.errors:
        yield replace(known, causes=(no_corner(blend, trials),))
        return
    if (repaired := _on_repaired_input(blend, trials)) and not trials.works(repaired):
        for found_there in search_blend(repaired, session):
            remedies = tuple(map(_after_repair, found_there.remedies))
            yield replace(known, causes=found_there.causes, remedies=remedies)
        return
    suspects = suspects_of(blend, trials)
    evidence = Evidence(blend, trials, suspects)
    evidence.breaks_through(asked)
    yield replace(known, causes=evidence.causes)
    session.start_clock()
    found: dict[str, Remedy] = {}

    def so_far() -> Explanation:
        ranked = sorted(found.values(), key=lambda each: _distance(each, blend))
        return replace(known, causes=evidence.causes, remedies=tuple(ranked))

    try:
        for remedy in _steps(blend, Remedies(blend, trials, suspects, evidence), evidence, found):
            if remedy is not None:
                found[remedy.code] = remedy
            yield so_far()
    except OutOfTime:
        evidence.give_up()
        yield so_far()
        raise


def _on_repaired_input(blend: Blend, trials: BlendTrials) -> Blend | None:
    """No size works on an input that OCCT rejects; an invalid fillet can itself leave it so.

    The repair of edges keeps all names.
    """
    given = trials.input(blend)
    if given.measured["valid"]:
        return None
    try:
        repaired = replace(blend, brep=write_brep(Preparation().apply(given.shape).shape))
    except kernel.KernelError:
        return None
    return repaired if trials.input(repaired).measured["valid"] else None


def _after_repair(remedy: Remedy) -> Remedy:
    message = f"{remedy.message} The part has errors too, which are repaired first."
    preparations = Preparation(), *remedy.preparations
    alternative = remedy.alternative and _after_repair(remedy.alternative)
    return replace(remedy, message=message, preparations=preparations, alternative=alternative)


def _steps(
    blend: Blend, remedies: Remedies, evidence: Evidence, found: dict[str, Remedy]
) -> Iterator[Remedy | None]:
    """Quick and likely trials come first. None stands for news of the causes alone."""

    def has_full_size() -> bool:
        return any(code in _AS_ASKED for code in found)

    def smaller_size() -> Iterator[Remedy]:
        return remedies.smaller_size(FAR_SMALLER * blend.size if has_full_size() else 0.0)

    yield from remedies.unrefined()
    evidence.test_suspects(1)
    yield None
    if short_of_room := evidence.lacks_room:
        yield from smaller_size()
    if not has_full_size():
        yield from remedies.prepared(suspected=True)
    if not (size_in_doubt := short_of_room or evidence.has_limits):
        yield from remedies.fewer_edges()
    elif not short_of_room:
        yield from smaller_size()
    no_room = evidence.lacks_room
    if not (has_full_size() or no_room):
        yield from remedies.prepared(suspected=False)
    if not has_full_size():
        yield from remedies.repaired_result()
    yield from remedies.fewer_edges() if size_in_doubt else smaller_size()
    if no_room and not has_full_size():  # A seam or a split may be what ends the room.
        yield from remedies.prepared(suspected=False)
    if not has_full_size():
        evidence.test_suspects()
        yield None
        yield from remedies.two_steps()
        if not evidence.lacks_room:
            yield from remedies.more_edges()
    if not has_full_size():
        yield from remedies.smaller_size(hurried=False)
    smaller = found.get("smaller-size")
    if not has_full_size() and (smaller is None or _is_far(smaller, blend)):
        yield from remedies.prepared_and_smaller(
            2 * smaller.size if smaller and smaller.size else 0.0
        )
    if not found:
        yield from remedies.last_resorts()
    fewer = found.get("fewer-edges")
    if not evidence.causes:
        evidence.conclude(fewer.left_out if fewer else (), smaller.size if smaller else None)
    yield None


def _distance(remedy: Remedy, blend: Blend) -> tuple[bool, int]:
    return _is_far(remedy, blend), _ORDER.index(remedy.code)


def _is_far(remedy: Remedy, blend: Blend) -> bool:
    return remedy.size is not None and remedy.size < FAR_SMALLER * blend.size


def _passed_over(blend: Blend, trials: BlendTrials) -> list[str]:
    """FreeCAD says nothing of a picked edge that it cannot blend."""
    smooth = [edge for edge in blend.edges if not trials.input(blend).is_sharp(edge)]
    if not smooth or blend.all_edges:
        return []
    return [f"There is no corner at {named(smooth)}, so nothing is done there."]
