"""A reason why a blend may fail, and the sentence for each way of running out of room."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..arrays import Floats
from ..precision import millimetres
from .adjacency import Kind, edge_name, face_name
from .blend import Blend
from .room import Limit, Obstacle

TINY_SHARE = 0.05
"""An edge or a face is tiny for a blend if it measures less than this share of the blend's size."""

TINY_LENGTH = 0.1
"""In mm: and less than this, which is finer than most parts are drawn."""

SLANTING = 10.0
"""A blend that takes more than this many times its size meets its obstacle at a slant, and the
length that it takes would tell nobody anything."""


class BlendCause(NamedTuple):
    """What the geometry suggests. Only a trial can tell whether it is why a blend fails."""

    code: str
    """"no-room", "tight-curve", "seam-in-the-way", "split-face", "sliver", "tangent-faces",
    "tangent-chain", "corner" or "faulty-input"."""
    subjects: tuple[str, ...]
    """The sub-shapes that the message names, the limiting face first."""
    edges: tuple[str, ...]
    """The asked edges that it concerns, also by way of their tangent chains."""
    point: tuple[float, float, float] | None
    """Where it is."""
    limit: float | None
    """The size from which on it holds, in mm; None if it holds at any size."""
    message: str
    """One plain sentence."""


def cause(
    blend: Blend,
    code: str,
    blended: Sequence[int],
    subjects: Iterable[str],
    point: Floats | Sequence[float] | None,
    sentence: str,
    limit: float | None = None,
) -> BlendCause:
    """`blended` are the edges whose blend it hinders. If none was picked, the sentence says how."""
    asked = [edge_name(edge) for edge in blend.concerned(blended)]
    if not set(blended) & set(blend.picked):
        name = edge_name(blended[0])
        alone = len(blended) == 1 and sentence.startswith(f"{name} ") and "which" not in sentence
        rest = f"which{sentence.removeprefix(name)}" if alone else f"and {sentence}"
        sentence = f"{asked[0]} runs on smoothly into {name}, {rest}"
    place = None if point is None else (float(point[0]), float(point[1]), float(point[2]))
    names, message = tuple(dict.fromkeys(subjects)), f"{sentence[0].upper()}{sentence[1:]}."
    return BlendCause(code, names, tuple(asked), place, limit, message)


def is_tiny(length: float, size: float) -> bool:
    return length < min(TINY_SHARE * size, TINY_LENGTH)


def lack_of_room(blend: Blend, limit: Limit, size: float) -> BlendCause:
    adjacency = blend.adjacency
    blended = sorted({adjacency.edge_of[coedge] for coedge in limit.coedges})
    face, other = adjacency.face_of[limit.other], adjacency.edge_of[limit.other]
    names = [edge_name(edge) for edge in blended]
    if limit.obstacle is Obstacle.USED_UP and blend.is_on(limit.other):
        blended = list(dict.fromkeys([other, *blended]))
    code, named, sentence = _described(blend, limit, size, names, face_name(face), other)
    subjects = [face_name(face), *names, *named]
    return cause(blend, code, blended, subjects, limit.point, sentence, limit.size)


def _described(
    blend: Blend, limit: Limit, size: float, names: list[str], face: str, other: int
) -> tuple[str, list[str], str]:
    """The code, further subjects, and the sentence."""
    edge, far, kind = names[0], edge_name(other), blend.adjacency.kinds[other]
    room = millimetres(limit.room)
    # Where it takes its own size, that is written as it was typed.
    taken = [millimetres(size * s, 6 if abs(s - 1) < 1e-7 else 3) for s in limit.takes]
    take = f"{edge} takes {taken[0]}"
    if len(names) > 1:
        amount = f"each take {taken[0]}" if len(set(taken)) == 1 else None
        total = millimetres(size * sum(limit.takes))
        take = f"{' and '.join(names)} {amount or f'together take {total}'}"
    if sum(limit.takes) > SLANTING:
        take = f"{' and '.join(names)} take{'s' * (len(names) == 1)} all"
    tiny = is_tiny(limit.room, size)
    match limit.obstacle:
        case Obstacle.TURN:
            taken[0] = millimetres(size * limit.room / limit.size)
            inside = f"takes {taken[0]} of {face} on the inside of a curve"
            return "tight-curve", [], f"{edge} {inside} whose radius is only {room}"
        case Obstacle.CURVATURE:
            return "tight-curve", [], f"{face} curves with a radius of only {room} beside {edge}"
        case Obstacle.BEHIND:
            does = "cut into" if blend.outline.of(limit.coedges[0]).side[1] < 0 else "bury"
            return "no-room", [far], f"{edge} would {does} {far} of {face}, only {room} away"
        case Obstacle.USED_UP if blend.is_on(limit.other):
            short = f"{far} is only {room} long, and the corners of {face} leave nothing of it"
            return "sliver" if tiny else "no-room", [far], short
        case Obstacle.USED_UP if tiny:
            return "sliver", [far], f"{edge} ends at {far}, which is only {room} long"
        case Obstacle.USED_UP:
            return "no-room", [far], f"{take} of {far}, a side of {face} that is only {room} long"
        case Obstacle.BLEND if len(names) == 1:
            return "no-room", [], f"{take} of {face} from both sides, and that is {room} wide"
        case Obstacle.BLEND:
            return "no-room", [], f"{take} of {face}, which is {room} wide"
    if kind in (Kind.SEAM, Kind.POLE):
        what = "the seam" if kind is Kind.SEAM else "a pole"
        return "seam-in-the-way", [far], f"{edge} runs over {what} of {face}, which is {room} away"
    if kind is Kind.SPLIT:
        beyond = face_name(blend.adjacency.face_of[blend.adjacency.other_side(limit.other)])
        split = f"a needless edge between {face} and {beyond}"
        return "split-face", [beyond, far], f"{edge} runs over {far}, {split} that is {room} away"
    if tiny:
        return "sliver", [far], f"{face} is a sliver, only {room} wide beside {edge}"
    return "no-room", [far], f"{take} of {face}, which is only {room} wide there"
