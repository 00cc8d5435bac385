"""Shapes into and out of OCCT, and what it sees in them."""

import io
import re

from OCP.BinTools import BinTools, BinTools_FormatVersion
from OCP.BRep import BRep_Builder, BRep_Tool
from OCP.BRepGProp import BRepGProp
from OCP.BRepTools import BRepTools
from OCP.collections import IndexedMap_TopoDS_Shape_TopTools_ShapeMapHasher as ShapeMap
from OCP.GProp import GProp_GProps
from OCP.TopAbs import TopAbs_ShapeEnum
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS, TopoDS_Compound, TopoDS_Iterator, TopoDS_Shape
from OCP.TopTools import TopTools_FormatVersion

import kernel

FORMS = [(False, version) for version in (1, 2, 3)] + [(True, version) for version in (1, 2, 3, 4)]
"""(binary, version) for every form of BREP."""


def occt_loads(data):
    shape = TopoDS_Shape()
    if b"Open CASCADE Topology" in data[:60]:
        BinTools.Read_s(shape, io.BytesIO(data))
    else:
        # OCCT 8 never returns from the 101 digits that FreeCAD writes for infinity.
        if b".000000000000000" in data:
            data = re.sub(rb"[0-9.]{30,}", lambda number: repr(float(number[0])).encode(), data)
        BRepTools.Read_s(shape, io.BytesIO(data), BRep_Builder())
    return shape


def occt_dumps(shape, binary=False, version=1):
    """With meshes, and with their normals where the version has room."""
    stream = io.BytesIO()
    if binary:
        BinTools.Write_s(shape, stream, True, True, BinTools_FormatVersion(version))
    else:
        BRepTools.Write_s(shape, stream, True, True, TopTools_FormatVersion(version))
    return stream.getvalue()


def to_occt(shape):
    return occt_loads(kernel.dumps(shape, binary=True))


def from_occt(shape):
    return kernel.loads(occt_dumps(shape, binary=True, version=4))


def occt_compound(shapes):
    compound, builder = TopoDS_Compound(), BRep_Builder()
    builder.MakeCompound(compound)
    for shape in shapes:
        builder.Add(compound, shape)
    return compound


def occt_parts(shape, shape_type):
    """The distinct sub-shapes of a `kernel.ShapeType`, in FreeCAD's order."""
    found = ShapeMap()
    TopExp.MapShapes_s(shape, TopAbs_ShapeEnum(int(shape_type)), found)
    cast = getattr(TopoDS, shape_type.name.title().replace("psolid", "pSolid"))
    return [cast(found.FindKey(number)) for number in range(1, found.Extent() + 1)]


def occt_area(shape):
    properties = GProp_GProps()
    BRepGProp.SurfaceProperties_s(shape, properties)
    return properties.Mass()


def occt_outline(shape):
    """Every sub-shape in order, with its children, orientation, flags and tolerance."""
    everything = ShapeMap()
    TopExp.MapShapes_s(shape, everything)
    rows = []
    for number in range(1, everything.Extent() + 1):
        part, children = everything.FindKey(number), []
        iterator = TopoDS_Iterator(part)
        while iterator.More():
            children.append(
                (everything.FindIndex(iterator.Value()), iterator.Value().Orientation())
            )
            iterator.Next()
        flags = part.Free(), part.Orientable(), part.Closed(), part.Infinite(), part.Convex()
        rows.append((part.ShapeType(), part.Orientation(), children, flags, _particulars(part)))
    return rows


def _particulars(part):
    kind = kernel.ShapeType(part.ShapeType().value)
    if kind is kernel.ShapeType.VERTEX:
        return BRep_Tool.Tolerance_s(TopoDS.Vertex(part))
    if kind is kernel.ShapeType.FACE:
        face = TopoDS.Face(part)
        return BRep_Tool.Tolerance_s(face), BRep_Tool.NaturalRestriction_s(face)
    if kind is kernel.ShapeType.EDGE:
        asked = "Tolerance", "SameParameter", "SameRange", "Degenerated", "Range"
        return [getattr(BRep_Tool, f"{name}_s")(TopoDS.Edge(part)) for name in asked]
    return None
