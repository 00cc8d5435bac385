"""What OCCT makes of a shape that the kernel has built."""

import io

from OCP.BRep import BRep_Builder
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.BRepTools import BRepTools
from OCP.GProp import GProp_GProps
from OCP.TopoDS import TopoDS_Shape

import kernel


def valid_in_occt(shape):
    """OCCT's copy, once its exact check has passed it."""
    copy = TopoDS_Shape()
    BRepTools.Read_s(copy, io.BytesIO(kernel.dumps(shape)), BRep_Builder())
    assert BRepCheck_Analyzer(copy, True, False, True).IsValid()
    return copy


def checked_area(shape):
    properties = GProp_GProps()
    BRepGProp.SurfaceProperties_s(valid_in_occt(shape), properties, 1e-10)
    return properties.Mass()


def checked_volume(shape):
    properties = GProp_GProps()
    BRepGProp.VolumeProperties_s(valid_in_occt(shape), properties, 1e-10)
    return properties.Mass()
