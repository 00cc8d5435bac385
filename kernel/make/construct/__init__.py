"""Direct construction: lines, conics, arcs, planes, cylinders, cones and transforms from points.

Curves and transforms are in 2D or 3D according to the points given. What cannot be made raises
`ConstructionError`, whose `code` is the status that OCCT's gce, GC and GCE2d classes would give.
"""

from .arcs import arc, arc_from_tangent, arc_through, segment
from .conics import (
    circle,
    circle_from_center,
    circle_through,
    ellipse,
    ellipse_from_center,
    hyperbola,
    hyperbola_from_center,
    parabola,
    parabola_from_directrix,
    parabola_from_focus,
)
from .conics_through import ellipse_through, hyperbola_through, parabola_through
from .flats import (
    line,
    line_from_equation,
    line_through,
    plane,
    plane_from_equation,
    plane_near,
    plane_through,
)
from .parallels import offset, parallel_through
from .rounds import (
    cone_about,
    cone_between,
    cone_from_radii,
    cone_through,
    cylinder,
    cylinder_on,
    cylinder_through,
)
from .transforms import mirror, rotation, scaling, translation

__all__ = [
    "arc", "arc_from_tangent", "arc_through", "circle", "circle_from_center", "circle_through",
    "cone_about", "cone_between", "cone_from_radii", "cone_through", "cylinder", "cylinder_on",
    "cylinder_through", "ellipse", "ellipse_from_center", "ellipse_through", "hyperbola",
    "hyperbola_from_center", "hyperbola_through", "line", "line_from_equation", "line_through",
    "mirror", "offset", "parabola", "parabola_from_directrix", "parabola_from_focus",
    "parabola_through", "parallel_through", "plane", "plane_from_equation", "plane_near",
    "plane_through", "rotation", "scaling", "segment", "translation",
]  # fmt: skip
