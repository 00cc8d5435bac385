"""Colours added to a STEP file, for a FreeCAD that writes none without its window."""

from __future__ import annotations

import re
from typing import Any


def with_colours(step: bytes, parts: list[tuple[Any, Any]]) -> tuple[bytes, list[str]]:
    """The file with a style on each face of each (shape, colours), and any warning.

    OCCT writes faces in the order of the parts and of their shells, a solid's outer shell first.
    """
    faces = re.findall(rb"^#(\d+) = ADVANCED_FACE\(", step, re.MULTILINE)
    colours = [colour for shape, given in parts for colour in _in_written_order(shape, given)]
    context = re.search(rb"^#(\d+) = \( GEOMETRIC_REPRESENTATION_CONTEXT\(3\)", step, re.MULTILINE)
    if not colours:
        return step, []
    if len(faces) != len(colours) or not context:
        return step, [
            "The file has no colours: FreeCAD 1.0 or later can write them for this shape."
        ]
    last = max(map(int, re.findall(rb"^#(\d+) =", step, re.MULTILINE)))
    lines: list[str] = []

    def add(entity: str) -> str:
        lines.append(f"#{last + len(lines) + 1} = {entity};\n")
        return f"#{last + len(lines)}"

    styles = {}
    for colour in filter(None, dict.fromkeys(colours)):
        style = add("COLOUR_RGB('',{:.6f},{:.6f},{:.6f})".format(*colour))
        for wrapper in _WRAPPERS:
            style = add(wrapper.format(style))
        styles[colour] = style
    items = [
        add(f"STYLED_ITEM('color',({styles[colour]}),#{int(face)})")
        for face, colour in zip(faces, colours)  # noqa: B905 (Python 3.8)
        if colour
    ]
    listing = ",\n".join(items)
    add(
        f"MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',({listing}),#{int(context[1])})"
    )
    at = step.rindex(b"ENDSEC;")
    return step[:at] + "".join(lines).encode() + step[at:], []


_WRAPPERS = (
    "FILL_AREA_STYLE_COLOUR('',{})",
    "FILL_AREA_STYLE('',({}))",
    "SURFACE_STYLE_FILL_AREA({})",
    "SURFACE_SIDE_STYLE('',({}))",
    "SURFACE_STYLE_USAGE(.BOTH.,{})",
    "PRESENTATION_STYLE_ASSIGNMENT(({}))",
)
"""From a colour to the style of a face."""


def _in_written_order(shape: Any, colours: Any) -> list[Any]:
    faces = shape.Faces
    if len(colours) != len(faces) or len(faces) == 1:
        return [tuple(colours[0]) if colours else None] * len(faces)
    places = {face.hashCode(): number for number, face in enumerate(faces)}
    ordered = list(map(tuple, colours))
    for solid in shape.Solids:
        if len(solid.Shells) > 1:
            own = [places[face.hashCode()] for face in solid.Faces]
            outer = {places[face.hashCode()] for face in solid.OuterShell.Faces}
            for place, source in zip(own, sorted(own, key=lambda n: n not in outer)):  # noqa: B905
                ordered[place] = tuple(colours[source])
    return ordered
