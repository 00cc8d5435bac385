"""What OCCT makes of a shape that the kernel has built."""

from OCP.Adaptor3d import Adaptor3d_CurveOnSurface
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.Geom2dAdaptor import Geom2dAdaptor_Curve
from OCP.GeomAdaptor import GeomAdaptor_Surface
from OCP.GeomLib import GeomLib_CheckCurveOnSurface
from OCP.GProp import GProp_GProps

import kernel
from tests.support.occt_shapes import occt_loads, occt_parts


def is_valid(shape):
    """By OCCT's exact check."""
    return BRepCheck_Analyzer(occt_loads(kernel.dumps(shape)), True, False, True).IsValid()


def occt_search(edge, face):
    """A call that gives the deviation by OCCT's own search, or 0. None if a curve is missing."""
    pcurve = BRep_Tool.CurveOnSurface_s(edge, face, 0.0, 0.0)
    if pcurve is None or BRep_Tool.Curve_s(edge, 0.0, 0.0) is None:
        return None
    check = GeomLib_CheckCurveOnSurface(BRepAdaptor_Curve(edge))
    path = Geom2dAdaptor_Curve(pcurve, *BRep_Tool.Range_s(edge))
    trace = Adaptor3d_CurveOnSurface(path, GeomAdaptor_Surface(BRep_Tool.Surface_s(face)))

    def search():
        check.Perform(trace)
        return check.MaxDistance() if check.IsDone() else 0.0

    return search


def valid_in_occt(shape):
    """OCCT's copy, once its exact check has passed it."""
    assert is_valid(shape)
    return occt_loads(kernel.dumps(shape))


def checked_area(shape):
    properties = GProp_GProps()
    BRepGProp.SurfaceProperties_s(valid_in_occt(shape), properties, 1e-10)
    return properties.Mass()


def checked_volume(shape):
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(valid_in_occt(shape), properties, 1e-10)
    return properties.Mass()


def occt_faults(shape):
    """The statuses of OCCT's exact check, by the name of each sub-shape that has any.

    `shape` is OCCT's. The key None stands for a shape that is invalid with no status to read.
    """
    analyzer, faults = BRepCheck_Analyzer(shape, True, False, True), {}
    if analyzer.IsValid():
        return faults
    for kind in list(kernel.ShapeType)[2:]:
        for number, part in enumerate(occt_parts(shape, kind), 1):
            result = analyzer.Result(part)
            statuses = set(result.Status())
            result.InitContextIterator()
            while result.MoreShapeInContext():
                statuses.update(result.StatusOnShape())
                result.NextShapeInContext()
            names = {status.name.removeprefix("BRepCheck_") for status in statuses} - {"NoError"}
            if names:
                faults[f"{kind.name.capitalize()}{number}"] = sorted(names)
    return faults or {None: []}
