"""The kernel's geometry built again in OCCT, from the same numbers."""

import numpy as np
from OCP import Geom, Geom2d, collections, gp


def coordinates(point):
    return np.array(point.Coord())


def occt_point(point):
    return (gp.gp_Pnt if len(point) == 3 else gp.gp_Pnt2d)(*point)


def _direction(vector):
    return (gp.gp_Dir if len(vector) == 3 else gp.gp_Dir2d)(*vector)


def _list(kind, values):
    array = getattr(collections, f"Array1_{kind}")(1, len(values))
    for position, value in enumerate(values, start=1):
        array.SetValue(position, value)
    return array


def occt_points(points):
    return _list("gp_Pnt2d" if len(points[0]) == 2 else "gp_Pnt", list(map(occt_point, points)))


def _grid(kind, rows):
    array = getattr(collections, f"Array2_{kind}")(1, len(rows), 1, len(rows[0]))
    for i, row in enumerate(rows, start=1):
        for j, value in enumerate(row, start=1):
            array.SetValue(i, j, value)
    return array


def occt_curve(curve):
    flat = curve.dimension == 2

    def make(name, *arguments):
        module, prefix = (Geom2d, "Geom2d_") if flat else (Geom, "Geom_")
        return getattr(module, prefix + name)(*arguments)

    name = type(curve).__name__
    if name == "Line":
        return make(name, occt_point(curve.origin), _direction(curve.direction))
    if name == "TrimmedCurve":
        return make(name, occt_curve(curve.basis), *curve.domain)
    if name == "OffsetCurve":
        direction = [] if flat else [_direction(curve.direction)]
        return make(name, occt_curve(curve.basis), curve.distance, *direction)
    if name in ("BezierCurve", "BSplineCurve"):
        parts = [occt_points(curve.poles)]
        if curve.weights is not None:
            parts.append(_list("double", curve.weights.tolist()))
        if name == "BSplineCurve":
            parts += [_list("double", curve.knots.tolist())]
            parts += [_list("int", curve.multiplicities.tolist()), curve.degree, curve.periodic]
        return make(name, *parts)
    frame = curve.frame
    origin, x = occt_point(frame.origin), _direction(frame.x_axis)
    if flat:
        return make(name, gp.gp_Ax22d(origin, x, frame.right_handed), *curve.sizes)
    return make(name, gp.gp_Ax2(origin, _direction(frame.normal), x), *curve.sizes)


def occt_surface(surface):
    kind = surface.kind
    if kind == "trimmed":
        u, v = surface.domain
        return Geom.Geom_RectangularTrimmedSurface(occt_surface(surface.basis), *u, *v)
    if kind == "offset":
        return Geom.Geom_OffsetSurface(occt_surface(surface.basis), surface.distance)
    if kind == "extrusion":
        direction = _direction(surface.direction)
        return Geom.Geom_SurfaceOfLinearExtrusion(occt_curve(surface.basis), direction)
    if kind == "revolution":
        axis = gp.gp_Ax1(occt_point(surface.origin), _direction(surface.direction))
        return Geom.Geom_SurfaceOfRevolution(occt_curve(surface.basis), axis)
    if kind in ("bezier", "bspline"):
        parts = [_grid("gp_Pnt", [list(map(occt_point, row)) for row in surface.poles])]
        if surface.weights is not None:
            parts.append(_grid("double", surface.weights.tolist()))
        if kind == "bezier":
            return Geom.Geom_BezierSurface(*parts)
        parts += [_list("double", knots.tolist()) for knots in surface.knots]
        parts += [_list("int", counts.tolist()) for counts in surface.multiplicities]
        return Geom.Geom_BSplineSurface(*parts, *surface.degrees, *surface.periodic)
    frame = surface.frame
    axes = gp.gp_Ax3(occt_point(frame.origin), _direction(frame.normal), _direction(frame.x_axis))
    if not frame.right_handed:
        axes.YReverse()
    if kind == "cone":
        return Geom.Geom_ConicalSurface(axes, surface.half_angle, surface.radius)
    classes = {
        "plane": Geom.Geom_Plane,
        "cylinder": Geom.Geom_CylindricalSurface,
        "sphere": Geom.Geom_SphericalSurface,
        "torus": Geom.Geom_ToroidalSurface,
    }
    return classes[kind](axes, *surface.sizes)
