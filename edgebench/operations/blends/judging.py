"""Running a blend, and judging what comes back: OCCT's check, our inspection, and the change."""

from __future__ import annotations

import math
import time
from functools import cached_property
from typing import Any

import kernel

from ...reports.wording import counted
from .. import trials
from ..explanation import read_brep
from ..trials import Session, Trial, Trials, inspection_verdict
from ..wording import named
from .blend import Blend
from .change import wrong_change

SLOW_SECONDS = 2.5
"""A trial that fails after this long is worth putting off. Most fail in a tenth of a second."""


class Input(trials.Input):
    """What is known of the shape that a blend is made on."""

    def __init__(self, brep: bytes, session: Session) -> None:
        super().__init__(brep, session)
        self._chains: dict[str, tuple[str, ...]] = {}

    @cached_property
    def regularities(self) -> dict[str, kernel.Regularity | None]:
        """By the edge's name."""
        return {f"Edge{n + 1}": each for n, each in enumerate(kernel.regularities(self.shape))}

    def is_sharp(self, edge: str) -> bool:
        """Whether two faces meet there at an angle."""
        found = self.regularities[edge]
        return found is not None and found.convexity != "tangent"

    def chain(self, edges: tuple[str, ...]) -> list[str]:
        """The edges, and those on which OCCT continues their blends."""
        if new := [edge for edge in edges if edge not in self._chains]:
            for chain in kernel.tangent_chains(self.shape, new):
                self._chains.update(dict.fromkeys(chain, tuple(chain)))
        return list(dict.fromkeys(name for edge in edges for name in self._chains[edge]))

    def groups(self, edges: tuple[str, ...]) -> list[tuple[str, ...]]:
        """The sharp ones of `edges` by tangent chain, which is blended whole or not at all."""
        self.chain(edges)  # Finding all chains at once costs as much as finding one.
        groups: dict[str, list[str]] = {}
        for edge in filter(self.is_sharp, edges):
            groups.setdefault(min(self.chain((edge,))), []).append(edge)
        return [tuple(group) for group in groups.values()]


class BlendTrials(Trials):
    """Runs blends, and remembers what came of each."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._inputs: dict[bytes, Input] = {}
        self.slow: set[Blend] = set()
        """Those that took long to fail."""

    def input(self, blend: Blend) -> Input:
        """That of `blend`."""
        if blend.brep not in self._inputs:
            self._inputs[blend.brep] = Input(blend.brep, self.session)
        return self._inputs[blend.brep]

    def run(self, blend: Blend) -> Trial:
        """It also takes note of those that are `slow`."""
        start, trial = time.monotonic(), super().run(blend)
        if time.monotonic() - start > SLOW_SECONDS and not trial.works:
            self.slow.add(blend)
        return trial

    def other_sizes(self, blend: Blend) -> dict[float, Trial]:
        """The trials so far of `blend` at any size."""
        return {b.size: trial for b, trial in self._trials.items() if b == blend.sized(b.size)}

    def run_and_repair(self, blend: Blend) -> Trial:
        """As `run`; but a result with errors is repaired, if that makes it right."""
        return self.repaired(blend, self.run(blend))

    def judge(self, blend: Blend, made: dict[str, Any]) -> Trial:
        given, brep, warnings = self.input(blend), made["brep"], []
        if not made["valid"]:
            if not given.stays_invalid:
                return Trial(
                    "invalid", "FreeCAD reports no error, but the result is invalid.", brep
                )
            warnings.append("The input is invalid, and Repair cannot mend it; so is the result.")
        try:
            shape = read_brep(brep)
            if wrong := self._wrong(blend, shape, made):
                return Trial(
                    "wrong",
                    f"FreeCAD reports no error, but {wrong}.",
                    brep,
                    subjects=tuple(made.get("pierced", ())),
                    in_pieces=0 < given.measured["solids"] < made["solids"],
                )
            report = kernel.inspect(shape, progress=self.session.check)
        except kernel.KernelError as error:
            return Trial("invalid", f"The result cannot be read: {error}.", brep)
        fault, lesser = inspection_verdict(report, [given.report])
        if fault:
            return Trial("faulty", f"FreeCAD reports no error, but {fault}", brep)
        return Trial(
            "works", result=brep, warnings=(*warnings, *lesser), shortest_edge=shortest_edge(report)
        )

    def _wrong(self, blend: Blend, shape: kernel.Shape, made: dict[str, Any]) -> str | None:
        given = self.input(blend)
        before = given.measured
        if before["solids"] and made["solids"] != before["solids"]:
            return f"the result has {counted(made['solids'], 'solid')}, not {before['solids']}"
        if pierced := made.get("pierced"):
            return f"the {blend.kind} cuts through {named(pierced)}"
        edges = {
            name: regularity
            for name in given.chain(blend.edges)
            if (regularity := given.regularities[name]) is not None
        }
        closed = before["solids"] and math.isfinite(before["volume"])
        volumes = (before["volume"], made["volume"]) if closed else None
        return wrong_change(blend, edges, given.report, shape, volumes)


def shortest_edge(report: kernel.Report) -> float:
    """Its length in mm. Poles do not count."""
    return min((e.length for e in report if e.length and not e.degenerated), default=math.inf)
