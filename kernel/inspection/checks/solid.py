"""What a solid is made of, and how its shells lie in each other (`BRepCheck_Solid`).

A record that is sound is checked once, however many placed copies it has.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...topology.kinds import INTERNAL, ShapeType
from ...topology.records import Record
from ...topology.shape import Shape, ShapeKey
from ...topology.shell_graph import ShellGraph
from ...topology.table import ShapeTable
from ..findings import Finding
from ..indexed_model import IndexedModel
from ..measurements import Measurements
from ..rules import ERROR, WARNING, rule
from ..thresholds import Thresholds
from ..volumes import exact_volume, rough_volumes
from .coverage import NOT_CHECKED
from .shell import ShellChecks, listed

STRAY_IN_SOLID = rule(
    "stray-shape-in-solid",
    ERROR,
    "Loose piece in a solid",
    "{solid} holds {detail} loose, outside any shell.",
    "Repair with topology makes the solid again, and puts loose edges beside it.",
    subject="solid",
    occt="BadOrientationOfSubshape",
    option="topology",
)
FACE_IN_TWO_SHELLS = rule(
    "face-in-two-shells",
    ERROR,
    "Face in two shells",
    "{solid} has {detail} in more than one of its shells.",
    "Repair with topology leaves out a shell that is there twice. Else make a solid of each.",
    unit="",
    subject="solid",
    occt="InvalidImbricationOfShells",
    option="topology",
)
NO_OUTER_SHELL = rule(
    "no-outer-shell",
    ERROR,
    "No outer skin",
    "{solid} has no shell that is all outer skin: {face} is marked as lying inside the material.",
    "Make the solid again from its outer faces alone.",
    subject="solid",
    occt="BadOrientationOfSubshape",
)
INSIDE_OUT = rule(
    "solid-inside-out",
    ERROR,
    "Inside out",
    "{solid} is inside out: its faces point inwards, so the {value} mm³ within count as empty "
    "and all the space around as material.",
    "Repair with topology turns it, as does Part > Reverse shapes in FreeCAD.",
    unit="",
    subject="solid",
    option="topology",
)
SEVERAL_OUTER_SHELLS = rule(
    "several-outer-shells",
    ERROR,
    "Several bodies in one solid",
    "{solid} is {value} separate bodies ({detail}), but a solid is one.",
    "Repair with topology makes a solid of each body.",
    unit="",
    subject="solid",
    occt="EnclosedRegion",
    option="topology",
)
VOID_INSIDE_OUT = rule(
    "void-inside-out",
    ERROR,
    "Cavity inside out",
    "{shell} lies inside {solid} as a cavity does, but its faces point into the material, "
    "so its {value} mm³ count twice.",
    "Repair with topology turns that shell.",
    unit="",
    subject="shell",
    occt="EnclosedRegion",
    option="topology",
)
VOID_OUTSIDE = rule(
    "void-outside-solid",
    ERROR,
    "Cavity outside its solid",
    "{shell} is a cavity of {value} mm³ in {solid}, but lies outside it.",
    "Leave that shell out. Repair with topology makes it a solid of its own.",
    unit="",
    subject="shell",
    occt="SubshapeNotInShape",
    option="topology",
)
VOID_IN_VOID = rule(
    "void-inside-void",
    ERROR,
    "Cavity inside a cavity",
    "{shell} is a cavity of {value} mm³ in {solid}, but lies in the cavity {detail}, "
    "where there is no material.",
    "Leave that shell out. Repair with topology makes it a solid of its own.",
    unit="",
    subject="shell",
    occt="SubshapeNotInShape",
    option="topology",
)
SHELLS_CROSS = rule(
    "shells-cross",
    WARNING,
    "Shells cut each other",
    "{shell} of {solid} cuts through {detail}, so the solid's volume is wrong.",
    "Make a solid of each shell, and use a boolean cut or union.",
    subject="shell",
)
EMPTY_SOLID = rule(
    "empty-solid",
    WARNING,
    "Empty solid",
    "{solid} has no faces.",
    "The step that made it gave nothing. Change that step, or leave the solid out.",
    subject="solid",
)


class _Body(NamedTuple):
    """A solid whose topology is sound, with the shells that bound it."""

    solid: Shape
    shells: list[ShellGraph]


def check_solids(
    model: IndexedModel, measurements: Measurements, _: Thresholds
) -> Iterator[Finding]:
    """Of the solids, and of the shells in them and outside them."""
    table, checks = model.table, ShellChecks(model, measurements)
    copies: dict[tuple[Record, int], list[Shape]] = {}
    for solid in table.solids:
        copies.setdefault((solid.record, solid.orientation), []).append(solid)
    groups = list(copies.values())
    found = _of_solids([group[0] for group in groups], table, measurements, checks)
    others = [s for group, own in zip(groups, found, strict=True) if own for s in group[1:]]
    for own in (*found, *_of_solids(others, table, measurements, checks)):
        yield from own

    held = {child.key for solid in table.solids for child in solid.children}
    sound: set[Record] = set()
    for shell in table.shells:
        if shell.record not in sound and shell.key not in held:
            graph = ShellGraph(table, shell)
            own = [*checks.of_any_shell(graph, False), *checks.of_free_shell(graph)]
            yield from (finding._replace(shell=table.name(shell)) for finding in own)
            if not own:
                sound.add(shell.record)
    yield from checks.non_manifold_edges()


def _of_solids(
    solids: list[Shape], table: ShapeTable, measurements: Measurements, checks: ShellChecks
) -> list[list[Finding]]:
    """The findings of each solid."""
    if not solids:
        return []
    pcurves, coedges = measurements.borders.pcurves, table.coedges
    # An infinite solid has no inside to tell from its outside. The others are errors already.
    lacking = ~(pcurves.known & pcurves.rising) & coedges.bounding
    unfit = set(coedges.face[lacking | pcurves.far.any(axis=0)].tolist())
    unfit.update(
        position
        for position, face in enumerate(coedges.faces)
        if not face.surface or (not face.children and np.abs(face.surface.domain).max() >= 1e100)
    )
    found: list[list[Finding]] = []
    bodies: dict[int, _Body] = {}
    for number, solid in enumerate(solids):
        own, shells = _of_topology(solid, table, checks)
        found.append(own)
        positions = (table.face_positions[face] for shell in shells for face in shell.bounding)
        if shells and not own and not (unfit and unfit.intersection(positions)):
            bodies[number] = _Body(solid, shells)
    lone = {number: body.shells[0] for number, body in bodies.items() if len(body.shells) == 1}
    volumes = dict(
        zip(lone, rough_volumes(list(lone.values()), pcurves, measurements.surfaces), strict=True)
    )
    for number, body in bodies.items():
        if number not in volumes:
            found[number] += _of_nesting(body, table)
        elif volumes[number] < 0:
            found[number].append(
                _on_shell(Finding(INSIDE_OUT, None, -volumes[number]), lone[number])
            )
        elif not (volumes[number] > 0 or checks.has_faulty_face(lone[number])):
            found[number].append(Finding(NOT_CHECKED, None, detail=table.name(body.solid)))
    return [
        [finding._replace(solid=table.name(solid)) for finding in own]
        for solid, own in zip(solids, found, strict=True)
    ]


def _of_topology(
    solid: Shape, table: ShapeTable, checks: ShellChecks
) -> tuple[list[Finding], list[ShellGraph]]:
    """The findings, and the shells that bound the solid; none if one of them is not closed."""
    found: list[Finding] = []
    graphs: dict[ShapeKey, ShellGraph] = {}
    strays, seen, shared = [], set[int](), set[int]()
    for child in solid.children:
        if child.type is ShapeType.SHELL:
            graph = graphs.setdefault(child.key, ShellGraph(table, child))
            shared |= seen.intersection(graph.faces)
            seen.update(graph.faces)
        elif child.orientation is not INTERNAL:
            strays.append(table.name(child))
    if strays:
        found.append(Finding(STRAY_IN_SOLID, None, detail=", ".join(strays)))
    elif not graphs:
        found.append(Finding(EMPTY_SOLID, None))
    if shared:
        faces = sorted(shared)
        first, names = listed("Face", faces[:1]), listed("Face", faces)
        found.append(Finding(FACE_IN_TWO_SHELLS, None, len(faces), face=first, detail=names))

    shells, inner, closed = [], [], True
    for graph in graphs.values():
        own = list(checks.of_any_shell(graph, True))
        if not own and (irregular := graph.irregular_edges()):
            own = checks.of_solid_shell(graph, irregular, len(graphs) == 1)
            closed &= all(graph.is_balanced(edge) for edge in irregular)
        found += [finding._replace(shell=table.name(graph.shell)) for finding in own]
        internal = [number for number, face in graph.faces.items() if face.orientation is INTERNAL]
        inner += internal[:1]
        if graph.bounding:
            shells.append(graph)
    if inner and len(inner) == len(graphs):
        found.append(Finding(NO_OUTER_SHELL, None, face=listed("Face", inner[:1])))
    return found, shells if closed else []


def _of_nesting(body: _Body, table: ShapeTable) -> Iterator[Finding]:
    from ...measure.shell_nesting import UNKNOWN, shell_nesting

    shells = body.shells
    parents, outward, crossing = shell_nesting([graph.shell for graph in shells])
    for one, other in crossing:
        cut = Finding(SHELLS_CROSS, None, detail=table.name(shells[one].shell))
        yield _on_shell(cut, shells[other])
    if UNKNOWN in parents:
        yield Finding(NOT_CHECKED, None, detail=table.name(body.solid))
        return

    def measured(finding: Finding, number: int) -> Finding:
        volume = abs(exact_volume(list(shells[number].faces.values())))
        return _on_shell(
            finding._replace(value=None if math.isnan(volume) else volume), shells[number]
        )

    roots = [number for number, parent in enumerate(parents) if parent is None]
    if not any(outward[number] for number in roots):
        yield measured(Finding(INSIDE_OUT, None), roots[0])
        return
    bodies = []
    for number, parent in enumerate(parents):
        in_material = parent is not None and outward[parent]
        if outward[number] and in_material:
            yield measured(Finding(VOID_INSIDE_OUT, None), number)
        elif outward[number]:
            bodies.append(shells[number])
        elif parent is None:
            yield measured(Finding(VOID_OUTSIDE, None), number)
        elif not in_material:
            around = table.name(shells[parent].shell)
            yield measured(Finding(VOID_IN_VOID, None, detail=around), number)
    if len(bodies) > 1:
        numbers = [table.shape.map(ShapeType.SHELL).index(graph.shell) for graph in bodies]
        several = Finding(
            SEVERAL_OUTER_SHELLS, None, len(bodies), 1, detail=listed("Shell", numbers)
        )
        yield _on_shell(several, bodies[1])


def _on_shell(finding: Finding, graph: ShellGraph) -> Finding:
    """With the shell's name, and a face and a corner of it to show."""
    face = graph.bounding[0]
    point = next((vertex.point for vertex in graph.faces[face].explore(ShapeType.VERTEX)), None)
    return finding._replace(
        shell=graph.table.name(graph.shell),
        face=f"Face{face + 1}",
        point=None if point is None else tuple(np.asarray(point).tolist()),
    )
