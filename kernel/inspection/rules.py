"""Every kind of finding, with its sentence and its advice."""

from __future__ import annotations

from .findings import Rule, Severity

RULES: dict[str, Rule] = {}
"""By code. Errors come first."""


def _rule(
    code: str, severity: Severity, title: str, message: str, advice: str, unit: str = "mm"
) -> Rule:
    RULES[code] = Rule(code, severity, title, message, advice, unit, advice.startswith("Repair "))
    return RULES[code]


ERROR, WARNING, NOTE = Severity

DEVIATION = _rule(
    "deviation-exceeds-tolerance",
    ERROR,
    "Out of tolerance",
    "{edge} strays {value} from {face}, {ratio} times its tolerance of {limit}.",
    "Repair can rebuild its pcurve or 3D curve, and raises the tolerance only if a gap remains.",
)
SPARE_PCURVE = _rule(
    "unused-pcurve-exceeds-tolerance",
    ERROR,
    "Unused pcurve out of tolerance",
    "{edge} keeps a second pcurve on {face}, from when it was a seam, which strays {value}; "
    "its tolerance is {limit}.",
    "Repair can rebuild that pcurve.",
)
NO_CURVE = _rule(
    "no-3d-curve",
    ERROR,
    "No 3D curve",
    "{edge} has no 3D curve, and is not marked as degenerated.",
    "Repair can build the curve from a pcurve.",
)
SEVERAL_CURVES = _rule(
    "several-3d-curves",
    ERROR,
    "Several 3D curves",
    "{edge} has {value} 3D curves; an edge has one.",
    "Repair can keep the last, which is the one that FreeCAD reads.",
    "",
)
DEGENERATED_WITH_CURVE = _rule(
    "degenerated-with-3d-curve",
    ERROR,
    "Degenerated, with a 3D curve",
    "{edge} is marked as degenerated, but has a 3D curve.",
    "Repair can drop the curve if it is a point, or else clear the flag.",
)
EMPTY_RANGE = _rule(
    "empty-range",
    ERROR,
    "Empty range",
    "{edge} runs from parameter {value} to {limit}; the last must be above the first.",
    "Make the edge again, or remove it from its wire.",
    "",
)
RANGE_OUTSIDE_DOMAIN = _rule(
    "range-outside-domain",
    ERROR,
    "Range outside the curve",
    "{edge} reaches parameter {value}, but its curve ends at {limit}.",
    "Repair can fit a curve that covers the range.",
    "",
)
RANGE_EXCEEDS_PERIOD = _rule(
    "range-exceeds-period",
    ERROR,
    "Range above one turn",
    "{edge} spans {value} in parameter, more than its curve's period of {limit}.",
    "Make the edge again with at most one turn, or split it in two.",
    "",
)
FLAGS_DISAGREE = _rule(
    "same-parameter-without-same-range",
    ERROR,
    "SameParameter without SameRange",
    "{edge} has SameParameter set, but not SameRange, which it needs.",
    "Repair can bring the pcurves to the 3D curve's range, and set the flags to the truth.",
)
NOT_SAME_PARAMETER = _rule(
    "not-same-parameter",
    ERROR,
    "SameParameter not set",
    "{edge} lies on {face} without SameParameter: its curves need not agree point for point.",
    "Repair can bring the pcurves to the 3D curve's parameter, and set the flag.",
)
NOT_SAME_RANGE = _rule(
    "not-same-range",
    ERROR,
    "SameRange not set",
    "{edge} lies on {face} without SameRange: its curves need not start and end together.",
    "Repair can bring the pcurves to the 3D curve's range, and set the flag.",
)
PCURVE_RANGE_DIFFERS = _rule(
    "pcurve-range-differs",
    ERROR,
    "Pcurve of another range",
    "{edge} has SameRange set, but its pcurve on {face} has an end at parameter {value} "
    "where the edge has it at {limit}.",
    "Repair can bring the pcurve to the 3D curve's range.",
    "",
)
PCURVE_OUTSIDE_DOMAIN = _rule(
    "pcurve-range-outside-domain",
    ERROR,
    "Range outside the pcurve",
    "{edge} reaches parameter {value} on {face}, but its pcurve there ends at {limit}.",
    "Repair can rebuild the pcurve.",
    "",
)
PCURVE_EXCEEDS_PERIOD = _rule(
    "pcurve-range-exceeds-period",
    ERROR,
    "Pcurve above one turn",
    "{edge} spans {value} in parameter on {face}, more than its pcurve's period of {limit}.",
    "Repair can rebuild the pcurve.",
    "",
)
NO_PCURVE = _rule(
    "no-pcurve",
    ERROR,
    "No pcurve",
    "{edge} has no pcurve on {face}; only a plane can do without.",
    "Repair can project the 3D curve onto the face.",
)
VERTEX_OFF_CURVE = _rule(
    "vertex-off-curve",
    ERROR,
    "Vertex off the curve",
    "{vertex} is {value} from the curve of {edge} at parameter {parameter}, "
    "{ratio} times the {limit} that tolerance allows.",
    "Repair can raise the vertex's tolerance to cover the gap.",
)
VERTEX_OFF_PCURVE = _rule(
    "vertex-off-pcurve",
    ERROR,
    "Vertex off a pcurve",
    "{vertex} is {value} from the pcurve of {edge} on {face} at parameter {parameter}, "
    "{ratio} times the {limit} that tolerance allows.",
    "Repair can rebuild the pcurve, or raise the vertex's tolerance.",
)
UNMEASURED = _rule(
    "not-measured",
    WARNING,
    "Not measured",
    "{edge} cannot be measured in full: somewhere its geometry gives no numbers, or has too many "
    "pieces. Its deviation may be larger than shown.",
    "Check its range against its curves, and make it or its face again.",
)
WIRE_GAP = _rule(
    "wire-gap",
    WARNING,
    "Gap in a wire",
    "The wire is open at {vertex} of {edge}: the nearest loose end, on {detail}, is {value} away.",
    "Join the two edges at one vertex, or add the missing edge, and make the face again.",
)
WIRE_GAP_IN_UV = _rule(
    "wire-gap-in-uv",
    WARNING,
    "Gap between pcurves",
    "On {face}, the pcurve of {edge} misses {detail} at {vertex} by {value} of surface; "
    "tolerance allows {limit}.",
    "A seam or degenerated edge is missing there, or a pcurve is a period off. "
    "Make the face again.",
)
WIRE_CROSSING = _rule(
    "wire-crossing",
    WARNING,
    "Crossing in a face's border",
    "On {face}, {edge} crosses {detail} at parameter {parameter}, outside any vertex they share.",
    "Change the sketch or the step that made the face, so that its border does not cross itself.",
)
FREE_IN_SOLID = _rule(
    "free-edge-in-solid",
    WARNING,
    "Free edge in a solid",
    "{edge} bounds {face} alone, so the solid is open along it.",
    "Sew the faces together, or add the missing face.",
)
NON_MANIFOLD = _rule(
    "non-manifold-edge",
    WARNING,
    "Non-manifold",
    "{value} sides of faces meet at {edge} ({detail}); a solid has 2.",
    "Part the bodies that touch here, or let them overlap, or remove the inner face.",
    "",
)
SAME_DIRECTION = _rule(
    "same-direction-in-both-faces",
    WARNING,
    "Same direction in both faces",
    "{edge} runs the same way in {face} and {detail}, so one of them faces inwards.",
    "Reverse one of the faces, or sew the shell again.",
)
DEGENERATED_NOT_A_POINT = _rule(
    "degenerated-not-a-point",
    WARNING,
    "Degenerated, but not a point",
    "{edge} is marked as degenerated, but reaches {value} from {vertex}; tolerance allows {limit}.",
    "Repair can raise the vertex's tolerance to cover it; if it is long, make the face again.",
)
LARGE_TOLERANCE = _rule(
    "large-tolerance",
    WARNING,
    "Large tolerance",
    "{edge} has a tolerance of {value}, large for a part {limit} across.",
    "Repair can lower it to what the edge needs. Details smaller than it are lost in booleans.",
)
TINY = _rule(
    "tiny-edge",
    WARNING,
    "Tiny edge",
    "{edge} is only {value} long; below {limit} an edge is lost in fillets and booleans.",
    "Change the step that made it, so that the faces round it meet cleanly.",
)
KINK = _rule(
    "kink",
    WARNING,
    "Kink",
    "{edge} turns by {value} degrees at parameter {parameter}, where it has no vertex.",
    "Split the edge there, or smooth the curve: fillets and offsets fail at a kink.",
    "degrees",
)
TOLERANCE_ABOVE_VERTEX = _rule(
    "tolerance-above-vertex",
    WARNING,
    "Tolerance above its vertex's",
    "{edge} has a tolerance of {value}, above the {limit} of {vertex}.",
    "Repair can set both to what they need, with the vertex's the larger.",
)
VERTEX_MISSES_PCURVE = _rule(
    "vertex-misses-pcurve",
    NOTE,
    "Pcurve ends outside its vertex",
    "The pcurve of {edge} on {face} ends {value} from {vertex}, outside its tolerance of {limit}, "
    "though within that and the edge's together.",
    "Repair can set the vertex's tolerance to what it needs.",
)
LOOSE_TOLERANCE = _rule(
    "loose-tolerance",
    NOTE,
    "Tolerance larger than needed",
    "{edge} has a tolerance of {value}, {ratio} times the {limit} that it needs.",
    "Repair can lower it.",
)
