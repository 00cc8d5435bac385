"""The ways past a blend that fails. Each is run and judged before it is given."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import kernel
from kernel.precision import millimetres

from ..explanation import Remedy
from ..trials import Trial
from ..wording import length, named
from .blend import Blend
from .causes import Evidence
from .judging import BlendTrials, shortest_edge
from .neighbours import neighbours
from .preparations import Prepared, borne_out, changed_parts, plans, prepared
from .sizes import largest_sizes, round_under, typed
from .subsets import most_edges

SLIVER_SHARE = 0.01
"""What is left of a face is a sliver if it is narrower than this share of the blend's size."""
SLIVER_WIDTH = 0.005
"""Or than this many mm."""
LEAST_LEFT_OUT = 0.01
"""Of the blend's size: less is not worth a further feature."""
_MOST_SLOW = 2
"""The slow failures that end a hurried search for a size."""
_MOST_HANGS = 4
"""In a row, in one search for a size."""
_MOST_ADDED = 6
"""The neighbours that are tried one at a time."""


class Remedies:
    """Each method gives the remedies of one kind. A later one of a code betters the earlier."""

    def __init__(
        self,
        blend: Blend,
        trials: BlendTrials,
        suspects: Sequence[kernel.BlendCause],
        evidence: Evidence,
    ) -> None:
        self._blend, self._trials, self._given = blend, trials, trials.input(blend)
        self._suspects, self._evidence = suspects, evidence
        self._keep = f"keep {blend.size_text}"
        self._kept: tuple[str, ...] = ()
        self._not_enough: dict[str, Prepared] = {}

    def _remedy(self, code: str, title: str, message: str, trial: Trial, **more: Any) -> Remedy:
        if trial.finish and code != "repair-result":
            message += " Then repair the result."
        more.setdefault("steps", (self._blend,))
        more.setdefault("size", self._blend.size)
        more.setdefault("edges", self._blend.edges)
        return trial.remedy(code, title, message, **more)

    def prepared(self, suspected: bool) -> Iterator[Remedy]:
        """The full size, after a change to the input. See `plans` for `suspected`."""
        for plan in plans(self._blend, self._given, self._suspects, suspected):
            self._trials.session.check()
            if (ready := prepared(self._blend, self._given, plan)) is None:
                continue
            trial = self._trials.run_and_repair(ready.blend)
            if trial.finish and self._trials.run_and_repair(self._blend).works:
                continue  # Repairing the result is what helps.
            if trial.works:
                plan, repair = ready.plan, ready.repair
                parts = plan.faces or changed_parts(repair)
                self._evidence.cured(plan.cause, parts, borne_out(plan, repair))
                yield self._after_preparing(plan.code, self._keep, ready, ready.blend, trial)
                return
            if suspected:
                self._not_enough.setdefault(plan.code, ready)

    def prepared_and_smaller(self, least: float) -> Iterator[Remedy]:
        """For a blend with two things in its way: a preparation, and a size of `least` or more."""
        for ready in self._not_enough.values():
            size = None
            for size in self._sizes(ready.blend, least):
                step = ready.blend.sized(size)
                rest, trial = f"use {step.size_text}", self._trials.run(step)
                yield self._after_preparing("prepared-and-smaller", rest, ready, step, trial)
            if size is not None:
                self._evidence.largest_size(size, lifted=ready.plan.cause)
                return

    def _after_preparing(
        self, code: str, rest: str, ready: Prepared, step: Blend, trial: Trial
    ) -> Remedy:
        text, moved = f"{ready.plan.action}, and {rest}", ready.repair.moved
        moves = moved > self._given.report.largest_tolerance
        warnings = [f"It moves the part's edges by up to {millimetres(moved, 2)}."] if moves else []
        how = {"steps": (step,), "size": step.size, "preparations": (ready.plan.preparation,)}
        return self._remedy(code, text, f"{text}.", trial, warnings=warnings, **how)

    def unrefined(self) -> Iterator[Remedy]:
        """The blend as asked, without the feature's Refine."""
        step = replace(self._blend, refine=False)
        if (trial := self._trials.run(step)).works:
            statement = f"The {step.kind} itself is sound, and its Refine then spoils it."
            self._evidence.cured("refine", (), statement)
            text = f"Turn Refine off, and {self._keep}"
            yield self._remedy("no-refine", text, f"{text}.", trial, steps=(step,))

    def repaired_result(self) -> Iterator[Remedy]:
        """The blend as asked, and then a repair."""
        if (trial := self._trials.run_and_repair(self._blend)).works:
            self._evidence.result_mended()
            text = f"Repair the result, and {self._keep}"
            yield self._remedy("repair-result", text, f"{text}.", trial)

    def smaller_size(self, least: float = 0.0, hurried: bool = True) -> Iterator[Remedy]:
        """All the edges, at the largest size that works, if that is `least` or more.

        A `hurried` search ends early if sizes take long to fail. A later one goes on from there.
        """
        if not (hurried or self._trials.slow):
            return
        size = None
        for size in self._sizes(self._blend, least, hurried):
            step = self._blend.sized(size)
            trial, text = self._trials.run(step), f"Use {step.size_text}"
            message = f"{text}, the largest size that was found to work."
            how = {"steps": (step,), "size": size, "warnings": self._slivers(size)}
            yield (remedy := self._remedy("smaller-size", text, message, trial, **how))
        if size is None:
            return
        tried = self._trials.other_sizes(self._blend)
        above = [tried[other] for other in sorted(tried) if other > size]
        breaches = (trial for trial in (above[0], above[-1]) if trial.subjects or trial.in_pieces)
        self._evidence.breaks_through(next(breaches, above[0]), size)
        self._evidence.largest_size(size)
        safe = self._blend.sized(round_under(size))
        if self._slivers(size) and self._trials.works(safe) and not self._slivers(safe.size):
            first, *others = remedy.warnings
            warnings = f"{first} {safe.size_text} leaves none.", *others
            text, trial = f"Use {safe.size_text}", self._trials.run(safe)
            message, how = f"{text}. It leaves no sliver.", {"steps": (safe,), "size": safe.size}
            alternative = self._remedy("no-sliver", text, message, trial, **how)
            yield replace(remedy, warnings=warnings, alternative=alternative)

    def _sizes(self, blend: Blend, least: float = 0.0, hurried: bool = False) -> Iterator[float]:
        mine = set(blend.edges) if blend.brep is self._blend.brep else None
        limits = [s.limit for s in self._suspects if s.limit and (not mine or mine >= set(s.edges))]
        hung: list[float] = []
        slow = len(self._trials.slow)

        def works(size: float) -> bool:
            if hurried and len(self._trials.slow) >= slow + _MOST_SLOW:
                return False
            # A hang costs seconds, so after two the search takes long strides, and then ends.
            if len(hung) >= _MOST_HANGS or (hung[1:] and min(hung) / 3 < size < min(hung)):
                return False
            trial = self._trials.run(blend.sized(size))
            if trial.outcome == "hung":
                hung.append(size)
            elif trial.works:
                hung.clear()
            return trial.works

        known = (size for size, trial in self._trials.other_sizes(blend).items() if trial.works)
        return largest_sizes(blend.size, limits, works, least, max(known, default=0.0))

    def _slivers(self, size: float) -> list[str]:
        """A warning, if that size leaves an edge that is far shorter than any of the input's."""
        narrowest = self._trials.run(self._blend.sized(size)).shortest_edge
        widest = max(SLIVER_SHARE * size, SLIVER_WIDTH)
        if narrowest >= min(widest, shortest_edge(self._given.report) / 2):
            return []
        return [
            f"It leaves a sliver of {millimetres(narrowest, 2)}, which can trouble later features."
        ]

    def fewer_edges(self) -> Iterator[Remedy]:
        """The most edges that work at full size; and what the others can take after them."""
        blend, groups = self._blend, self._given.groups(self._blend.edges)
        blamed = {edge for cause in self._evidence.causes for edge in cause.edges}
        if not groups:
            return
        sharp = {edge for group in groups for edge in group}
        if len(sharp) < len(blend.edges) and self._trials.works(self._on(sharp)):
            kept = sharp
        else:
            kept = most_edges(groups, blamed, lambda edges: self._trials.works(self._on(edges)))
        if not kept:
            return
        step = self._on(kept)
        self._kept, trial = step.edges, self._trials.run(step)
        self._evidence.fit(kept)
        left_out = tuple(edge for edge in blend.edges if edge not in kept)
        title = f"Leave out {named(left_out)}"
        how = {"steps": (step,), "edges": step.edges, "left_out": left_out}
        remedy = self._remedy("fewer-edges", title, f"{title}, and {self._keep}.", trial, **how)
        yield remedy
        rest = self._after(trial, self._on(set(left_out)))
        if rest is None:
            return
        if self._trials.works(rest):
            yield self._two_steps(step, rest)
        elif sizes := deque(self._sizes(rest, LEAST_LEFT_OUT * blend.size, True), maxlen=1):
            it = "It" if len(left_out) == 1 else "They"
            more = f"{it} can take {length(sizes[0])} in a further {blend.kind}."
            yield replace(remedy, message=f"{remedy.message} {more}", left_out_size=sizes[0])

    def _on(self, edges: set[str]) -> Blend:
        return self._blend.on(edge for edge in self._blend.edges if edge in edges)

    def _after(self, first: Trial, second: Blend) -> Blend | None:
        """`second` on the result of `first`, if each of its edges is still there."""
        assert first.result is not None
        reply = self._trials.session.run(
            "shapes:find_edges", brep=second.brep, edges=list(second.edges), other=first.result
        )
        if not reply.done or not all(reply.value.values()):
            return None
        return second.moved_to(first.result, reply.value)

    def two_steps(self) -> Iterator[Remedy]:
        """Some edges in one feature, and the rest in the next."""
        groups = self._given.groups(self._blend.edges)
        edges = {edge for group in groups for edge in group}
        regularities = self._given.regularities
        concave = {e for e in edges if (found := regularities[e]) and found.convexity == "concave"}
        firsts = [concave, edges - concave, edges - set(self._kept)]
        for first in firsts:
            if not first or first == edges or not self._trials.works(step := self._on(first)):
                continue
            rest = self._after(self._trials.run(step), self._on(edges - first))
            if rest is not None and self._trials.works(rest):
                yield self._two_steps(step, rest)
                return

    def _two_steps(self, first: Blend, second: Blend) -> Remedy:
        kind = first.kind
        later = [edge for edge in self._blend.edges if edge not in first.edges]
        message = (
            f"{kind.capitalize()} {named(first.edges)} first, and {named(later)} in a further "
            f"{kind}; both {self._keep}."
        )
        title, trial = f"Use two {kind}s, and {self._keep}", self._trials.run(second)
        return self._remedy("two-steps", title, message, trial, steps=(first, second))

    def more_edges(self) -> Iterator[Remedy]:
        """The full size, with the edges on which the blend would otherwise have to stop."""
        blend = self._blend
        doubted = tuple(edge for edge in blend.edges if edge not in self._kept)
        onward, others = neighbours(self._given, doubted, self._given.chain(blend.edges))
        for code, edges in ("tangent-edges", onward), ("more-edges", [*onward, *others]):
            choices = [[edge] for edge in edges[:_MOST_ADDED]] + [edges] * (len(edges) > 1)
            for added in choices:
                step = blend.on((*blend.edges, *added))
                if (trial := self._trials.run(step)).works:
                    self._evidence.helped_by(added)
                    text = f"Add {named(added)}, and {self._keep}"
                    yield self._remedy(
                        code, text, f"{text}.", trial, steps=(step,), edges=step.edges
                    )
                    return

    def last_resorts(self) -> Iterator[Remedy]:
        """For when no single change helps: some of the edges, at a smaller size."""
        blend, groups = self._blend, self._given.groups(self._blend.edges)
        for share in (0.5, 0.1) if len(groups) > 1 else ():
            size = typed(share * blend.size)

            def works(edges: set[str], size: float = size) -> bool:
                return self._trials.works(self._on(edges).sized(size))

            if kept := most_edges(groups, (), works):
                step = self._on(kept).sized(max([size, *self._sizes(self._on(kept))]))
                left_out = tuple(edge for edge in blend.edges if edge not in kept)
                text = f"Leave out {named(left_out)}, and use {step.size_text}"
                how = {"steps": (step,), "size": step.size, "edges": step.edges}
                trial = self._trials.run(step)
                yield self._remedy(
                    "fewer-and-smaller", text, f"{text}.", trial, left_out=left_out, **how
                )
                return
