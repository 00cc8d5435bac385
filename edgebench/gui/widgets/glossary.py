"""The field's terms, explained for tooltips, and the kernel's words as people write them."""

from __future__ import annotations

from ..qt import tooltip
from ..translation import tr, translatable

_TERMS = {
    "edge": translatable("FreeCAD's name for the edge, and its worst finding."),
    "object": translatable("The object that the edge belongs to."),
    "tolerance": translatable(
        "The radius of the tube round an edge's 3D curve within which all its other curves must "
        "lie. 1e-7 mm is the least there is."
    ),
    "deviation": translatable(
        "The largest distance between an edge's 3D curve and its pcurve on a face. It must not be "
        "above the tolerance."
    ),
    "ratio": translatable("Deviation over tolerance. Above 1, the edge leaves its tolerance."),
    "flags": translatable(
        "SameParameter and SameRange say that the edge's curves in space and on its faces run in "
        "step. A tick: the flag is set, as it should be."
    ),
    "kind": translatable(
        "Seam, degenerated, free, floating or non-manifold. Empty: an ordinary edge of two faces."
    ),
    "same_parameter": translatable(
        "Says that the 3D curve and every pcurve give the same point for the same parameter. An "
        "edge on a face must have it."
    ),
    "same_range": translatable(
        "Says that the 3D curve and every pcurve start and end at the same parameters."
    ),
    "finding": translatable("What is wrong with the edge, or worth knowing."),
    "error": translatable(
        "Edges that are invalid by Open CASCADE's rules, or truly leave their tolerance."
    ),
    "warning": translatable("Edges with no error, but with something that is likely to hurt."),
    "note": translatable("Edges with no error or warning, but with something worth knowing."),
    "error places": translatable("How many edges, faces and other parts have an error."),
    "warning places": translatable("How many have a warning, and no error."),
    "seam": translatable(
        "Where a closed face, such as a cylinder's, meets itself. The edge has two pcurves there."
    ),
    "degenerated": translatable(
        "An edge that is one point in space but a line in its face's parameters, as at the pole "
        "of a sphere. It has no 3D curve."
    ),
    "free": translatable("An edge of one face only: the border of an open shell, or a hole."),
    "floating": translatable("An edge that belongs to no face."),
    "non-manifold": translatable("An edge at which more than two sides of faces meet."),
    "sharing": translatable(
        "How many sides of faces meet here. Floating: none. Free: one. Shared: two. "
        "Non-manifold: more."
    ),
    "all": translatable("List every edge."),
    "selected": translatable("The edges that are selected, and those of selected faces."),
    "length": translatable("The length of the edge along its curve."),
    "curve": translatable("The kind of the edge's 3D curve."),
    "range": translatable("The parameters of the curve at which the edge starts and ends."),
    "orientation": translatable(
        "Whether the shape runs along the edge with its parameter (forward) or against it."
    ),
    "side": translatable(
        "Seen from outside and walking with the parameter, the face in which the edge is forward "
        "lies to the left, and the one in which it is reversed to the right. The length is the "
        "edge's deviation from that face."
    ),
    "curvature": translatable("One over the radius of the curve: its least and greatest value."),
    "radius": translatable("The tightest bend. A fillet or offset above it may fail."),
    "angle": translatable(
        "The angle between the faces' normals: 0 where they are tangent. A convex edge is a "
        "ridge, a concave one a valley."
    ),
    "regularity": translatable(
        "How smoothly the faces meet. C0: at an angle. G1, C1: tangent. G2, C2: with equal "
        "curvature too. CN: as one surface."
    ),
    "vertex": translatable(
        "A vertex is a ball: the ends of the 3D curve and of every pcurve must lie within its "
        "tolerance."
    ),
    "representation": translatable(
        "One of the ways in which the edge is stored. A pcurve is a 2D curve in the parameters "
        "of a face's surface."
    ),
    "uv": translatable(
        "The face in the parameters of its surface. Arrows show the way that the face runs along "
        "each edge. Seams have the seam colour, and degenerated edges are dotted."
    ),
    "distance": translatable("The shortest distance between the two edges."),
    "continuity": translatable(
        "How smoothly one edge goes on from the other. C0: at an angle. G1, C1: tangent. "
        "G2, C2: with equal curvature too. CN: as one curve."
    ),
    "tube": translatable(
        "Draws the chosen edge's tolerance as a tube, its vertices' as spheres, and its pcurves "
        "where they stray, all magnified alike."
    ),
}

_WORDS = {
    "line": translatable("line"),
    "circle": translatable("circle"),
    "ellipse": translatable("ellipse"),
    "hyperbola": translatable("hyperbola"),
    "parabola": translatable("parabola"),
    "bspline": translatable("B-spline"),
    "bezier": translatable("Bézier"),
    "offset": translatable("offset"),
    "plane": translatable("plane"),
    "cylinder": translatable("cylinder"),
    "cone": translatable("cone"),
    "sphere": translatable("sphere"),
    "torus": translatable("torus"),
    "extrusion": translatable("extrusion"),
    "revolution": translatable("revolution"),
    "FORWARD": translatable("forward"),
    "REVERSED": translatable("reversed"),
    "INTERNAL": translatable("internal"),
    "EXTERNAL": translatable("external"),
    "floating": translatable("floating"),
    "free": translatable("free"),
    "shared": translatable("between two faces"),
    "non-manifold": translatable("non-manifold"),
    "seam": translatable("seam"),
    "degenerated": translatable("degenerated"),
    "convex": translatable("convex"),
    "concave": translatable("concave"),
    "tangent": translatable("tangent"),
    "mixed": translatable("convex in part"),
    "C0": translatable("at an angle (C0)"),
    "G1": translatable("tangent (G1)"),
    "C1": translatable("tangent (C1)"),
    "G2": translatable("equal curvature (G2)"),
    "C2": translatable("equal curvature (C2)"),
    "C3": translatable("equal curvature (C3)"),
    "CN": translatable("fully smooth (CN)"),
    "3D curve": translatable("3D curve"),
    "pcurve": translatable("On a face (pcurve)"),
    "seam pair": translatable("Seam's two pcurves"),
    "regularity": translatable("Smoothness"),
    "3D polygon": translatable("3D polygon"),
    "polygon on triangulation": translatable("Mesh polygon"),
    "polygon pair on triangulation": translatable("Mesh polygon pair"),
}


def explain(term: str) -> str:
    """The term's tooltip."""
    return tooltip(tr(_TERMS[term]))


def word(kernel_word: str) -> str:
    return tr(_WORDS[kernel_word]) if kernel_word in _WORDS else kernel_word
