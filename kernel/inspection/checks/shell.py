"""How faces join in shells (`BRepCheck_Shell`)."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from ...topology.coedges import SIDES
from ...topology.kinds import COMPOSED, INTERNAL, ShapeType
from ..findings import Finding
from ..readings import Readings
from ..rules import WARNING, rule
from ..survey import Survey
from ..thresholds import Thresholds

FREE_IN_SOLID = rule(
    "free-edge-in-solid",
    WARNING,
    "Free edge in a solid",
    "{edge} bounds {face} alone, so the solid is open along it.",
    "Sew the faces together, or add the missing face.",
)
NON_MANIFOLD = rule(
    "non-manifold-edge",
    WARNING,
    "Non-manifold",
    "{value} sides of faces meet at {edge} ({detail}); a solid has 2.",
    "Part the bodies that touch here, or let them overlap, or remove the inner face.",
    unit="",
)
SAME_DIRECTION = rule(
    "same-direction-in-both-faces",
    WARNING,
    "Same direction in both faces",
    "{edge} runs the same way in {face} and {detail}, so one of them faces inwards.",
    "Reverse one of the faces, or sew the shell again.",
)


def check_shells(survey: Survey, readings: Readings, thresholds: Thresholds) -> Iterator[Finding]:
    table, faces = survey.table, survey.faces
    solids: list[list[int]] = [[] for _ in faces]
    for number, solid in enumerate(table.solids):
        for face in solid.explore(ShapeType.FACE):
            if face.orientation < INTERNAL:
                solids[table.face_numbers[face.key]].append(number)
    for number, placed in enumerate(survey.edges):
        name, uses = f"Edge{number + 1}", placed.uses
        if placed.facts.record.degenerated:
            continue
        names = list(dict.fromkeys(f"Face{face + 1}" for face, _ in uses))
        sides = sum(SIDES[contact.orientation] for _, contact in uses)
        if sides > 2:
            yield Finding(NON_MANIFOLD, name, sides, 2, detail=", ".join(names))
        elif len(uses) == 2 == len(names):
            one, other = (COMPOSED[faces[f].orientation][c.orientation] for f, c in uses)
            if one is other and one < INTERNAL:
                yield Finding(SAME_DIRECTION, name, face=names[0], detail=names[1])
        within = [(s, f) for f, c in uses for s in solids[f] * SIDES[c.orientation]]
        counts = Counter(solid for solid, _ in within)
        for solid_number, face_number in within:
            if counts[solid_number] == 1:
                yield Finding(FREE_IN_SOLID, name, face=f"Face{face_number + 1}")
