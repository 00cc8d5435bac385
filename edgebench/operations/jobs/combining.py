"""A boolean with the settings that FreeCAD's own features lack.

The worker tries it, and EdgeBench's Boolean feature calls the same function, so that a document
does just what was tried.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import FreeCAD
import Part

LONG_TURN = 2.5 * math.pi
"""In radians. A face that turns further, as a thread does, is long."""
_SHIFT = FreeCAD.Vector(0.53, 0.31, 0.79).normalize()
"""Askew to anything that a person would draw."""
_SAMPLES = 400
"""Along a face, to measure its turning: enough for a hundred turns."""


def combine(
    kind: str,
    base: Any,
    tools: Sequence[Any],
    *,
    fuzzy: float = 0.0,
    one_at_a_time: bool = False,
    pieces_per_turn: int = 0,
    grow_base: float = 0.0,
    grow_tools: float = 0.0,
    shift_tools: float = 0.0,
    refine: bool = False,
) -> Any:
    """The "fuse", "cut" or "common" of `Part.Shape`s. The settings are those of `Boolean`."""
    result = _grown(_in_pieces(base, pieces_per_turn), grow_base)
    tools = [_grown(_in_pieces(tool, pieces_per_turn), grow_tools) for tool in tools]
    if shift_tools:
        tools = [tool.translated(_SHIFT * shift_tools) for tool in tools]
    groups = [[solid] for tool in tools for solid in tool.Solids] if one_at_a_time else [tools]
    for group in groups:
        result = getattr(result, kind)(group, fuzzy)
    return result.removeSplitter() if refine and result.Solids else result


def require_one_solid(shape: Any) -> Any:
    """The shape's solid, by the rule of a Body that may not hold several."""
    solids = shape.Solids
    if len(solids) != 1:
        raise ValueError("Result has multiple solids" if solids else "Result is not a solid")
    return solids[0]


def _grown(shape: Any, length: float) -> Any:
    """Scaled about the middle of its box, so that no point moves further than `length`."""
    if not length:
        return shape
    box, copy = shape.optimalBoundingBox(False), shape.copy()
    copy.scale(1 + 2 * length / box.DiagonalLength, box.Center)
    return copy


def long_faces(shape: Any) -> list[tuple[int, int, float]]:
    """For each long face: its position, 0 or 1 for the parameter along it, and its turns."""
    found = []
    for number, face in enumerate(shape.Faces):
        if face.Surface.TypeId == "Part::GeomBSplineSurface":
            turns = [_turning(face, axis) for axis in (0, 1)]
            if max(turns) > LONG_TURN:
                found.append((number, turns.index(max(turns)), max(turns) / (2 * math.pi)))
    return found


def _turning(face: Any, axis: int) -> float:
    bounds = face.ParameterRange
    low, high = bounds[2 * axis : 2 * axis + 2]
    across = sum(bounds[2 - 2 * axis : 4 - 2 * axis]) / 2
    curve = face.Surface.uIso(across) if axis else face.Surface.vIso(across)
    points = [curve.value(low + (high - low) * n / _SAMPLES) for n in range(_SAMPLES + 1)]
    chords = [b - a for a, b in pairwise(points) if (b - a).Length > 1e-9]
    return float(sum(a.getAngle(b) for a, b in pairwise(chords)))


def _in_pieces(shape: Any, per_turn: int) -> Any:
    """The same solids, with each long face split across its length."""
    if not per_turn:
        return shape
    solids = [each for solid in shape.Solids for each in _split(solid, per_turn)]
    return solids[0] if len(solids) == 1 else Part.makeCompound(solids)


def _split(solid: Any, per_turn: int) -> list[Any]:
    faces, cuts, pieces = solid.Faces, [], {}
    for number, axis, turns in long_faces(solid):
        face, count = faces[number], math.ceil(turns * per_turn)
        low, high = face.ParameterRange[2 * axis : 2 * axis + 2]
        across = face.ParameterRange[2 - 2 * axis : 4 - 2 * axis]
        # The odd share keeps the cuts off the planes in which other seams lie.
        inner = [low + (n + 0.13) / count * (high - low) for n in range(1, count)]
        iso = face.Surface.vIso if axis else face.Surface.uIso
        cuts += [iso(at).toShape(*across) for at in inner]
        spans = pairwise([low, *inner, high])
        pieces[number] = [(*across, *span) if axis else (*span, *across) for span in spans]
    if not cuts:
        return [solid]
    return _sewn(solid, pieces) or list(solid.generalFuse(cuts)[0].Solids)


def _sewn(solid: Any, pieces: dict[int, list[tuple[float, ...]]]) -> list[Any]:
    """Far quicker than `generalFuse`, where the long faces are untrimmed. Empty where it fails."""
    faces = []
    for number, face in enumerate(solid.Faces):
        for bounds in pieces.get(number, ()):
            surface = face.Surface
            surface.segment(*bounds)
            faces.append(surface.toShape())
        faces += [face] * (number not in pieces)
    sewn = Part.makeCompound(faces).copy()
    sewn.sewShape()
    if len(sewn.Shells) != 1 or not sewn.Shells[0].isClosed():
        return []
    new = Part.Solid(sewn.Shells[0])
    if new.Volume < 0:
        new.reverse()
    return [new] if new.isValid() and math.isclose(new.Volume, solid.Volume, rel_tol=1e-3) else []
