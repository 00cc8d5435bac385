"""Wires that run the wrong way round, or belong to several faces (`ShapeFix_Face`)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from copy import copy
from typing import Any

import numpy as np

from ....inspection.findings import Finding
from ....topology.coedges import pcurve_of
from ....topology.kinds import FORWARD
from ....topology.shape import Shape
from ....topology.shapes import Face
from ....topology.uv.nesting import Nesting
from ...outcome import Step
from ..fixes import Fix, Work, fixer_for
from .border import Border, with_wires

_TURNED = "outer-wire-reversed", "inner-wire-reversed"
_MISPLACED = "wire-outside-face", "wire-inside-hole", "redundant-wire"


class _Layout:
    """How the wires of the faces that have some findings nest."""

    def __init__(self, work: Work, codes: tuple[str, ...]) -> None:
        self.coedges = coedges = work.coedges
        self.findings: dict[int, Finding] = {}
        for finding in work.findings(*codes):
            self.findings.setdefault(work.table.face_numbers[work.part(finding.face).key], finding)
        chosen = np.isin(coedges.wire_face, list(self.findings))
        self.nesting = Nesting(work.borders.cover, work.borders.loops.following, chosen)
        self.holders: dict[int, list[int]] = defaultdict(list)
        for holder, wire in self.nesting.enclosures().T.tolist():
            self.holders[wire].append(holder)

    def wires(self, face: int) -> range:
        return range(*self.coedges.wire_face.searchsorted([face, face + 1]).tolist())

    def turned_right(self, wire: int) -> Shape:
        wanted = -1 if len(self.holders[wire]) % 2 else 1
        given = self.coedges.wires[wire]
        return given.reversed() if self.nesting.turn[wire] * wanted < 0 else given


@fixer_for(*_TURNED)
def orient_wires(work: Work) -> Iterator[Fix]:
    """In a shell, a face whose outline was reversed is reversed too, to fit its neighbours."""
    layout = _Layout(work, _TURNED)
    for number, finding in layout.findings.items():
        face = work.table.faces[number].oriented(FORWARD)
        if finding.code == "outer-wire-reversed" and _may_be_all_but_holes(face, layout, number):
            work.decline(finding, "It could be a hole in a closed surface as well as an outline.")
            continue
        border = Border(work, number)
        wires = [layout.turned_right(wire) for wire in border.wires]
        if any(map(border.has_two_pcurves, face.edges)):
            yield _with_sides_swapped(face, wires, finding)
            continue
        fits = finding.code == "outer-wire-reversed" and border.fits_its_neighbours()
        for flipped in (True, False) if fits else (False,):
            fix = Fix(Step.REVERSED_WIRE, face, finding=finding, variant=flipped)
            new = with_wires(face, wires)
            fix.replace(face, new.reversed() if flipped else new)
            yield fix


def _may_be_all_but_holes(face: Face, layout: _Layout, number: int) -> bool:
    closed = face.record.surface is not None and face.record.surface.untrimmed.kind in (
        "sphere",
        "torus",
    )
    rows = layout.coedges.rows(number)
    return (
        closed
        and len(layout.wires(number)) > 1
        and not (layout.coedges.twin[rows] >= 0).any()
        and not any(layout.holders[w] for w in layout.wires(number))
    )


def _with_sides_swapped(face: Face, wires: list[Shape], finding: Finding) -> Fix:
    """A seam's pcurve goes by its orientation, so reversing its wire must swap the two."""
    fix = Fix(Step.REVERSED_WIRE, face, finding=finding)
    fix.replace(face, with_wires(face, wires))
    given = set(face.children)
    for wire in wires:
        for edge in () if wire in given else wire.edges:
            stored = pcurve_of(edge.oriented(FORWARD), face.record)
            if stored and stored.reversed_pcurve:
                span = stored.first, stored.last
                fix.set_pcurve(edge, stored.surface, stored.reversed_pcurve, span, stored.pcurve)
    return fix


@fixer_for(*_MISPLACED)
def nest_wires(work: Work) -> Iterator[Fix]:
    """Each outline becomes a face, with the holes directly within it.

    A wire of internal edges that lies outside the face bounds nothing, and goes.
    """
    layout, coedges = _Layout(work, _MISPLACED), work.coedges
    for number, finding in layout.findings.items():
        face = work.table.faces[number].oriented(FORWARD)
        if finding.code == "redundant-wire":
            fix = Fix(Step.ORDERED_WIRE, face, finding=finding)
            fix.replace(face, with_wires(face, face.wires))
            yield fix
            continue
        groups: dict[int, list[Shape]] = defaultdict(list)
        for wire in sorted(layout.wires(number), key=lambda wire: len(layout.holders[wire])):
            holders = layout.holders[wire]
            inner = max(holders, key=lambda holder: len(layout.holders[holder]), default=wire)
            groups[inner if len(holders) % 2 else wire].append(layout.turned_right(wire))
        if strays := [w for w in groups if not coedges.bounding[coedges.wire_rows(w)].any()]:
            gone = {coedges.wires[wire].key for wire in strays}
            fix = Fix(Step.REMOVED_EDGE, face, finding=finding)
            fix.replace(face, with_wires(face, [w for w in face.wires if w.key not in gone]))
            yield fix
            continue
        if not all(layout.nesting.turn[wire] for wire in groups):
            work.decline(finding, "It encloses nothing, so it cannot become a face of its own.")
            continue
        fix = Fix(Step.SPLIT_FACE, face, finding=finding)
        fix.replace(
            face, *(on_own_surface(fix, face, w, n > 0) for n, w in enumerate(groups.values()))
        )
        yield fix


def on_own_surface(fix: Fix, face: Face, wires: list[Shape], anew: bool) -> Face:
    """A piece of a face. Each but one needs a copy of the surface, and its pcurves on that."""
    piece = with_wires(face, wires)
    if anew:
        piece.record.children = tuple(wires)
        surface: Any = copy(face.record.surface)
        piece.record.surface = surface
        for edge in piece.edges:
            if stored := pcurve_of(edge.oriented(FORWARD), face.record):
                span = stored.first, stored.last
                fix.set_pcurve(edge, surface, stored.pcurve, span, stored.reversed_pcurve)
    return piece
