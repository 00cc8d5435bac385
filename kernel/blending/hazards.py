"""What makes OCCT's blends fail at any size: faults, tangent faces, seams, slivers and corners."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..arrays import lengths
from ..inspection.findings import Severity
from ..inspection.report import Report
from ..precision import millimetres
from .adjacency import SMOOTH_ANGLE, Kind, edge_name, face_name
from .blend import Blend
from .causes import BlendCause, cause, is_tiny

SLIGHT_CORNER = math.radians(25)
"""At a slighter corner, the end of a blend lies far along the next face, and often misses it."""

SLIGHT_GAP = 1e-3
"""Of the blend's size. An edge that strays from its face by less is an error, but no obstacle."""

Rated = tuple[int, BlendCause]
"""With how surely it makes a blend fail: one of the following."""

SURE, STRONG, WEAK = 0, 1, 2


def faults(blend: Blend, report: Report, size: float) -> Iterator[Rated]:
    """Errors of the faces at the blend, and tolerances there that are large for its size."""
    adjacency = blend.adjacency
    near: dict[str, int] = {}
    for edge in [*blend.chain, *blend.picked]:
        ends = adjacency.ends[edge]
        beside = {edge, *(other for vertex in ends for other, _ in adjacency.at.get(vertex, ()))}
        near |= {face_name(face): edge for other in beside for face in adjacency.faces(other)}
        near |= {edge_name(other): edge for other in beside}
    for finding in report.findings:
        large = "tolerance" in finding.code and (finding.value or 0) > size / 10
        if finding.severity is not Severity.ERROR and not large:
            continue
        at_edge = finding.edge in near
        if at_edge or finding.face in near:
            edge = near[finding.edge or ""] if at_edge else near[finding.face or ""]
            subjects = [name for name in (finding.subject, finding.face, finding.edge) if name]
            sentence = f"the part has a fault at {edge_name(edge)}: {finding.message.rstrip('.')}"
            found = cause(blend, "faulty-input", [edge], subjects, finding.point, sentence)
            strays = finding.code.endswith("-exceeds-tolerance")
            slight = strays and (finding.value or 0) < SLIGHT_GAP * size
            yield SURE if at_edge and not slight else WEAK, found


def tangencies(blend: Blend) -> Iterator[Rated]:
    adjacency = blend.adjacency
    for edge in dict.fromkeys([*blend.picked, *blend.chain]):
        name, kind, found = edge_name(edge), adjacency.kinds[edge], adjacency.regularities[edge]
        faces = [face_name(face) for face in adjacency.faces(edge)]
        point, both = None, " and ".join(faces)
        if faces:
            sections = blend.outline.of(adjacency.sides[edge][0])
            point = sections.point[:, np.nan_to_num(sections.cosine).argmax()]
        code, rating = "tangent-faces", SURE if not blend.chain else WEAK
        if kind is Kind.SEAM:
            sentence = f"{name} is only the seam of {faces[0]}, and has no corner to take off"
        elif kind is Kind.POLE or found is None:
            sentence = f"{name} is not an edge between two faces"
        elif kind is not Kind.SHARP:
            angle = math.degrees(found.angle)
            how = f"at only {angle:.2g}°" if angle >= 0.1 else "smoothly"
            sentence = f"{both} meet {how} at {name}, so there is no corner to take off"
        elif found.convexity == "mixed":
            rating, sentence = SURE, f"{name} changes from an outer to an inner edge along {both}"
        elif found.angle > math.pi - SMOOTH_ANGLE:
            rating, sentence = SURE, f"{name} is a knife edge, where {both} close up"
        elif found.least_angle < SMOOTH_ANGLE:
            rating, sentence = STRONG, f"{name} fades out where {both} become tangent"
        else:
            continue
        yield rating, cause(blend, code, [edge], [*faces, name], point, sentence)


def at_vertices(blend: Blend, size: float) -> Iterator[Rated]:
    """Seams, poles, needless and tiny edges that touch the blend."""
    adjacency, outline, stops = blend.adjacency, blend.outline, set(blend.ends)
    for edge in blend.chain:
        name = edge_name(edge)
        for end, vertex in enumerate(adjacency.ends[edge]):
            point, direction = outline.leaving(edge, end)
            stop = (edge, end) in stops
            meets = f"{name} {'ends on' if stop else 'crosses'}"
            for other, other_end in adjacency.at.get(vertex, ()):
                kind, far = adjacency.kinds[other], edge_name(other)
                if not adjacency.sides[other]:
                    continue
                face, *beyond = map(face_name, adjacency.faces(other))
                length = float(outline.lengths[adjacency.sides[other][0]])
                square = abs(direction @ outline.leaving(other, other_end)[1]) < SMOOTH_ANGLE
                code, rating = "seam-in-the-way", STRONG if stop or not square else WEAK
                if kind is Kind.POLE:
                    rating, sentence = STRONG, f"{name} meets a pole of {face}"
                elif kind is Kind.SEAM and (stop or not square or _is_free_form(blend, edge)):
                    sentence = f"{meets} the seam of {face}"
                elif is_tiny(length, size):
                    code, rating = "sliver", STRONG
                    subject = name if other == edge else f"{name} meets {far}, which"
                    sentence = f"{subject} is only {millimetres(length)} long"
                elif kind is Kind.SPLIT:
                    code, rating = "split-face", STRONG if stop else WEAK
                    sentence = f"{meets} {far}, a needless edge between {face} and {beyond[0]}"
                else:
                    continue
                yield rating, cause(blend, code, [edge], [face, name, far], point, sentence)


def _is_free_form(blend: Blend, edge: int) -> bool:
    """Across a seam, a circle between turned faces is blended in closed form, and never fails."""
    faces = blend.adjacency.faces(edge)
    surfaces = [blend.adjacency.table.faces[face].record.surface for face in faces]
    kinds = {surface.untrimmed.kind for surface in surfaces if surface}
    sections = blend.outline.of(blend.adjacency.sides[edge][0])
    return not kinds <= {"plane", "cylinder", "cone"} or bool(np.ptp(sections.cosine) > 1e-6)


def corners(blend: Blend) -> Iterator[Rated]:
    """The vertices at which chains stop."""
    adjacency, outline = blend.adjacency, blend.outline
    for edge, end in blend.ends:
        vertex, name = adjacency.ends[edge][end], edge_name(edge)
        point, direction = outline.leaving(edge, end)
        meeting = [(e, n) for e, n in adjacency.at.get(vertex, ()) if adjacency.sides[e]]
        meeting = [(e, n) for e, n in meeting if adjacency.kinds[e] not in (Kind.SEAM, Kind.POLE)]
        blended = [edge, *(e for e, _ in meeting if e in blend.chain and e != edge)]
        found = (adjacency.regularities[e] for e, _ in meeting if adjacency.kinds[e] is Kind.SHARP)
        mixed = {"convex", "concave"} <= {each.convexity for each in found if each}
        place = f"Vertex{vertex + 1}"
        faces = [face_name(face) for face in adjacency.faces(edge)]
        for other, other_end in meeting:
            if (other, other_end) == (edge, end):
                continue
            along, far = outline.leaving(other, other_end)[1], edge_name(other)
            turn = 2 * math.asin(min(1.0, float(lengths(direction + along)) / 2))
            if turn > math.pi - SLIGHT_CORNER:
                sentence = f"{name} runs out into a thin tip, together with {far}"
            elif turn < SLIGHT_CORNER and other not in blend.chain:
                how = f"at a corner of only {math.degrees(turn):.2g}°"
                how = how if turn > math.radians(0.1) else "without a corner"
                sentence = f"{name} ends where {far} goes on {how}"
            else:
                continue
            yield (
                STRONG,
                cause(blend, "corner", [edge], [*faces, name, far, place], point, sentence),
            )
        if len(meeting) > 3:
            rating, sentence = STRONG, f"{name} ends in a corner where {len(meeting)} edges meet"
        elif mixed:
            rating = STRONG if len(blended) > 1 else WEAK
            sentence = f"{name} ends in a corner where outer and inner edges meet"
        else:
            continue
        yield rating, cause(blend, "corner", blended, [*faces, name, place], point, sentence)
