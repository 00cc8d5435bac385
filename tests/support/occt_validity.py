"""What OCCT makes of a shape that the kernel has built."""

from OCP.Adaptor3d import Adaptor3d_CurveOnSurface
from OCP.BRep import BRep_Tool
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.BRepCheck import BRepCheck_Analyzer, BRepCheck_Face, BRepCheck_Shell, BRepCheck_Wire
from OCP.BRepGProp import BRepGProp
from OCP.Geom2dAdaptor import Geom2dAdaptor_Curve
from OCP.GeomAdaptor import GeomAdaptor_Surface
from OCP.GeomLib import GeomLib_CheckCurveOnSurface
from OCP.GProp import GProp_GProps
from OCP.TopoDS import TopoDS_Edge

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
    """The sub-shapes that OCCT's exact check rejects in themselves, by name. `shape` is OCCT's.

    The bindings cannot read the analyzer's lists, so statuses come from asking wires, faces and
    shells again. "Invalid" stands for any other. A vertex off its curve shows as its edge, and an
    edge off its face as that face.
    """
    analyzer, faults = BRepCheck_Analyzer(shape, True, False, True), {}
    if analyzer.IsValid():
        return faults
    kinds = kernel.ShapeType
    wires = occt_parts(shape, kinds.WIRE)
    for kind in list(kinds)[2:]:
        for number, part in enumerate(occt_parts(shape, kind), 1):
            if analyzer.IsValid(part):
                continue
            below = occt_parts(part, kinds(kind + 1)) if kind < kinds.VERTEX else []
            sound = all(analyzer.IsValid(child) for child in below)
            status = None
            if kind is kinds.FACE:
                for wire in below:
                    if found := _wire_status(wire, part):
                        place = next(n for n, w in enumerate(wires, 1) if w.IsSame(wire))
                        faults[f"Wire{place}"], sound = [found], False
                if sound and BRep_Tool.Surface_s(part) is not None:
                    status = _named(BRepCheck_Face(part).OrientationOfWires())
                status = status or "UnorientableShape"
            elif kind is kinds.SHELL:
                status = _named(BRepCheck_Shell(part).Orientation()) if sound else None
            if status or sound:
                faults.setdefault(f"{kind.name.capitalize()}{number}", [status or "Invalid"])
    return faults


def _named(status):
    return None if status.name == "BRepCheck_NoError" else status.name.removeprefix("BRepCheck_")


def _wire_status(wire, face):
    check = BRepCheck_Wire(wire)
    return (
        _named(check.SelfIntersect(face, TopoDS_Edge(), TopoDS_Edge()))
        or _named(check.Closed())
        or _named(check.Orientation(face))
        or _named(check.Closed2d(face))
    )
