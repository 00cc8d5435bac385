"""The changes of topology that a repair made, for a person at a terminal."""

from __future__ import annotations

import math

import kernel

from ...reports.wording import counted, figure
from .terminal import Terminal

SAME_MASS = 1e-7
"""An area or a volume that changes by a smaller share is the same: it is integrated no better."""


def topology_lines(terminal: Terminal, repair: kernel.Repair, everything: bool) -> list[str]:
    """Each change, how far anything moved, and the area and volume before and after."""
    if not repair.changes:
        return ["No wire, face or shell was changed."]
    shown = repair.changes if everything else _by_step(repair.changes)
    lines = [terminal.paint("Changes of topology, with the names of the input:", "bold")]
    for change in shown:
        look = change.step.needs_a_look
        text = change.message + " Have a look at it." * look
        lines += terminal.wrap(text, "  ", style="warning" if look else "")
    if len(shown) < len(repair.changes):
        more = f"  These are {counted(len(repair.changes), 'change')}; --all lists each."
        lines.append(terminal.paint(more, "dim"))
    if isinstance(repair, kernel.SeamMove):
        lines += terminal.wrap(_seams(repair), "  ")
    moved = f"No point moved by more than {figure(repair.moved)} mm."
    sizes = _size("area", "mm²", *repair.areas), _size("volume", "mm³", *repair.volumes)
    lines += terminal.wrap(
        " ".join([moved if repair.moved else "No point moved.", *filter(None, sizes)])
    )
    return [*lines, "Edges and faces may have new numbers; --json has the map."]


def _by_step(changes: list[kernel.Change]) -> list[kernel.Change]:
    """One change for all those of a step."""
    found: dict[kernel.Step, list[kernel.Change]] = {}
    for change in changes:
        found.setdefault(change.step, []).append(change)
    return [
        some[0]._replace(
            subjects=tuple(dict.fromkeys(name for change in some for name in change.subjects)),
            moved=max(change.moved for change in some),
            within=max(change.within for change in some),
        )
        for some in found.values()
    ]


def _seams(repair: kernel.SeamMove) -> str:
    sentences = []
    for place in repair.places:
        if place.frame:
            axis = ", ".join(f"{round(x, 3) + 0:g}" for x in place.frame.normal.tolist())
            sentences.append(f"The poles of {place.face} now lie along ({axis}).")
        elif angles := [f"{math.degrees(a):.6g}" for a in (place.angle, place.tube_angle) if a]:
            sentences.append(f"The seam of {place.face} turned by {' and '.join(angles)} degrees.")
    new = f"New seam edges in the result: {', '.join(repair.seams)}."
    return " ".join([*sentences, new if repair.seams else "No seam is needed there."])


def _size(name: str, unit: str, before: float | None, after: float | None) -> str:
    if after is None:
        return ""
    now = f"The {name} is {figure(after, 6)} {unit}"
    if before is None:
        return f"{now}; the input had none to measure."
    if abs(after - before) <= SAME_MASS * abs(before):
        return f"{now}, as before."
    return (
        f"{now}, {figure(abs(after - before))} {'more' if after > before else 'less'} than before."
    )
