"""Locations that scale or mirror, which OCCT follows only in part."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ....precision import CONFUSION
from ...findings import Finding
from ...indexed_model import IndexedModel, PlacedEdge
from ...measurements import Measurements
from ...rules import ERROR, WARNING, rule
from ...thresholds import Thresholds

_ADVICE = (
    "Resize or mirror the part itself, with Part's Scale or Mirroring. In Python, "
    "kernel.transformed(shape) works the placement into the geometry."
)
SCALE_BREAKS_FACES = rule(
    "scaled-location-breaks-faces",
    ERROR,
    "Scaled by its placement, and invalid",
    "The placement of {edge} scales it by {value}. FreeCAD then no longer finds it on {face}, "
    "and calls the shape invalid.",
    _ADVICE,
    unit="",
    subject="face",
    occt="UnorientableShape",
)
SCALED = rule(
    "scaled-location",
    WARNING,
    "Scaled by its placement",
    "The placement of {edge} scales it by {value}. A placement should only move and turn: "
    "FreeCAD may drop the scale, and operations may go wrong.",
    _ADVICE,
    unit="",
)
MIRRORED = rule(
    "mirrored-location",
    WARNING,
    "Mirrored by its placement",
    "The placement of {edge} mirrors it. FreeCAD may drop the mirror, or take a solid for "
    "inside out, with a negative volume.",
    _ADVICE,
    unit="",
)

NOTICEABLE_SCALE = 1e-6
"""A rotation that was written with few digits scales by less than this."""


def check_locations(model: IndexedModel, _: Measurements, __: Thresholds) -> Iterator[Finding]:
    """One finding for all that is scaled, and one for all that is mirrored."""
    scaled = (model.scale != 1).nonzero()[0].tolist()
    for number in scaled:
        if (face := _lost_face(model.edge(number))) is not None:
            scale = model.scale.item(number)
            yield Finding(SCALE_BREAKS_FACES, f"Edge{number + 1}", scale, face=f"Face{face + 1}")
            break
    else:
        for number in scaled:
            if abs((scale := model.scale.item(number)) - 1) > NOTICEABLE_SCALE:
                yield Finding(SCALED, f"Edge{number + 1}", scale)
                break
    mirrors = model.table.locations.mirrors(model.table.edge_columns.location)
    for number in mirrors.nonzero()[0][:1].tolist():
        yield Finding(MIRRORED, f"Edge{number + 1}")


def _lost_face(placed: PlacedEdge) -> int | None:
    """The number of a face on which OCCT misplaces the edge.

    OCCT scales a surface or a line, and with it each parameter that is a length, but leaves the
    stored pcurves as they are.
    """
    transform, curve = placed.edge.location.transform, placed.edge_data.curve
    allowed = max(placed.edge_data.record.tolerance, CONFUSION)
    stretch = curve.curve.parameter_scale(transform) if curve else 1.0
    for face, coedge in placed.uses:
        if not (stored := coedge.stored):
            continue
        factors = np.array(stored.surface.parameter_scales(transform))
        if stretch == 1 and (factors == 1).all():
            continue
        t = np.linspace(stored.first, stored.last, 5)
        seen = stored.surface.value(*(stored.pcurve.value(t) / factors).T)
        meant = stored.surface.value(*stored.pcurve.value(t / stretch).T)
        if np.linalg.norm(seen - meant, axis=1).max() * transform.scale > allowed:
            return face
    return None
