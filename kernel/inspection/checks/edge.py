"""An edge against its faces (`BRepCheck_Edge`), and its size."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...arrays import Floats, Mask
from ...precision import CONFUSION
from ..findings import FindingColumns
from ..indexed_model import IndexedModel
from ..measurements import Measurements
from ..rules import ERROR, NOTE, WARNING, rule
from ..thresholds import HEADROOM, Thresholds

DEVIATION = rule(
    "deviation-exceeds-tolerance",
    ERROR,
    "Out of tolerance",
    "{edge} strays {value} from {face}, {ratio} times its tolerance of {limit}.",
    "Repair can rebuild its pcurve or 3D curve, and raises the tolerance only if a gap remains.",
    repairable=True,
    occt="InvalidCurveOnSurface",
)
SPARE_PCURVE = rule(
    "unused-pcurve-exceeds-tolerance",
    ERROR,
    "Unused pcurve out of tolerance",
    "{edge} keeps a second pcurve on {face}, from when it was a seam, which strays {value}; "
    "its tolerance is {limit}.",
    "Repair can rebuild that pcurve.",
    repairable=True,
    occt="InvalidCurveOnClosedSurface",
)
NOT_SAME_PARAMETER = rule(
    "not-same-parameter",
    ERROR,
    "SameParameter not set",
    "{edge} lies on {face} without SameParameter: its curves need not agree point for point.",
    "Repair can bring the pcurves to the 3D curve's parameter, and set the flag.",
    repairable=True,
    occt="InvalidSameParameterFlag",
)
NOT_SAME_RANGE = rule(
    "not-same-range",
    ERROR,
    "SameRange not set",
    "{edge} lies on {face} without SameRange: its curves need not start and end together.",
    "Repair can bring the pcurves to the 3D curve's range, and set the flag.",
    repairable=True,
    occt="InvalidSameRangeFlag",
)
UNMEASURED = rule(
    "not-measured",
    WARNING,
    "Not measured",
    "{edge} cannot be measured in full: somewhere its geometry gives no numbers, or has too many "
    "pieces. Its deviation may be larger than shown.",
    "Check its range against its curves, and make it or its face again.",
)
LARGE_TOLERANCE = rule(
    "large-tolerance",
    WARNING,
    "Large tolerance",
    "{edge} has a tolerance of {value}, large for a part {limit} across.",
    "Repair can lower it to what the edge needs. Details smaller than it are lost in booleans.",
    repairable=True,
)
TINY = rule(
    "tiny-edge",
    WARNING,
    "Tiny edge",
    "{edge} is only {value} long; below {limit} an edge is lost in fillets and booleans.",
    "Repair can remove it, if asked to tidy. Or change the step that made it, so that the faces "
    "round it meet cleanly.",
    option="tiny-edges",
)
KINK = rule(
    "kink",
    WARNING,
    "Kink",
    "{edge} turns by {value} degrees at parameter {parameter}, where it has no vertex.",
    "Split the edge there, or smooth the curve: fillets and offsets fail at a kink.",
    unit="degrees",
)
LOOSE_TOLERANCE = rule(
    "loose-tolerance",
    NOTE,
    "Tolerance larger than needed",
    "{edge} has a tolerance of {value}, {ratio} times the {limit} that it needs.",
    "Repair can lower it.",
    repairable=True,
)


def allowed_deviations(model: IndexedModel, tolerances: Floats) -> Floats:
    """For each edge, from the tolerance of each: that, and what rounding may add."""
    return tolerances * HEADROOM + model.rounding[model.record] * model.scale


def straying(model: IndexedModel, tolerances: Floats) -> Mask:
    """The edges that leave their `tolerances`."""
    return model.distances > allowed_deviations(model, tolerances)


def check_on_faces(
    model: IndexedModel, _: Measurements, __: Thresholds
) -> Iterator[FindingColumns]:
    faces, rows, edges = model.table.placed
    tolerances = model.tolerances()[model.record]
    if np.count_nonzero(model.has_spare):
        spare = model.spare[rows] * model.scale[edges]
        far = spare > allowed_deviations(model, tolerances)[edges]
        yield FindingColumns(
            SPARE_PCURVE, edges[far], spare[far], tolerances[edges[far]], faces[far]
        )
    if len(some := straying(model, tolerances).nonzero()[0]):
        face, distances, parameters, points = model.deviations_of(some)
        yield FindingColumns(
            DEVIATION, some, distances, tolerances[some], face, None, parameters, points
        )
    if not model.deviations.complete.all():
        yield FindingColumns(UNMEASURED, np.unique(edges[~model.deviations.complete[rows]]))
    unmatched = ~(model.same_parameter | model.degenerated)[model.record] & model.on_face
    for broken, chosen in (
        (NOT_SAME_PARAMETER, unmatched),
        (NOT_SAME_RANGE, unmatched & ~model.same_range[model.record]),
    ):
        if len(some := chosen.nonzero()[0]):
            order, starts = model.uses
            yield FindingColumns(broken, some, face=faces[order[starts[some]]])


def check_size(
    model: IndexedModel, measurements: Measurements, thresholds: Thresholds
) -> Iterator[FindingColumns]:
    size, tolerances = measurements.size, model.tolerances()[model.record]
    large = tolerances > max(thresholds.large_tolerance * size, CONFUSION)
    if size and len(some := large.nonzero()[0]):
        yield FindingColumns(LARGE_TOLERANCE, some, tolerances[some], size)
    real = ~model.degenerated[model.record]
    needed = np.fmax(model.distances, CONFUSION)
    loose = (tolerances >= thresholds.loose_tolerance) & ((model.worst >= 0) | ~model.on_face)
    if len(some := (real & loose & (tolerances > thresholds.loose_factor * needed)).nonzero()[0]):
        yield FindingColumns(LOOSE_TOLERANCE, some, tolerances[some], needed[some])
    lengths = model.lengths[model.record] * model.scale
    if len(some := (real & (lengths < thresholds.tiny_length)).nonzero()[0]):
        yield FindingColumns(TINY, some, lengths[some], thresholds.tiny_length)
    if len(some := (real & model.kinked(thresholds.kink_angle)[model.record]).nonzero()[0]):
        kinks = model.kinks[:, model.record[some]]
        place = kinks[1], model.in_world(some, kinks[2:])
        angles = np.degrees(kinks[0])
        yield FindingColumns(KINK, some, angles, thresholds.kink_angle, None, None, *place)
