"""STEP files written and read by OCCT itself, and a shape that does not survive them."""

import math

from OCP.BRepAlgoAPI import BRepAlgoAPI_Cut
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox, BRepPrimAPI_MakeCylinder, BRepPrimAPI_MakeSphere
from OCP.gp import gp_Ax1, gp_Dir, gp_Pnt, gp_Trsf, gp_Vec
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.STEPControl import STEPControl_AsIs, STEPControl_Controller, STEPControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_DocumentTool

from tests.support.occt_shapes import from_occt


def _place(x, turned=False):
    place = gp_Trsf()
    if turned:
        place.SetRotation(gp_Ax1(gp_Pnt(), gp_Dir(1, 0, 0)), 1.5707963267948966)
    place.SetTranslationPart(gp_Vec(x, 0, 0))
    return TopLoc_Location(place)


def dented_box(side=2.0, radius=0.7, centre=0.7):
    """A cavity whose ball has its seam at 45 degrees. A plain STEP round trip makes it a bump."""
    place = gp_Trsf()
    place.SetRotation(gp_Ax1(gp_Pnt(), gp_Dir(0, 0, 1)), math.pi / 4)
    place.SetTranslationPart(gp_Vec(centre, 0, 0))
    ball = BRepPrimAPI_MakeSphere(radius).Shape().Moved(TopLoc_Location(place))
    box = BRepPrimAPI_MakeBox(gp_Pnt(*[-side / 2] * 3), side, side, side).Shape()
    return from_occt(BRepAlgoAPI_Cut(box, ball).Shape())


def read_step(path):
    """As a kernel shape, if OCCT calls it valid."""
    reader = STEPControl_Reader()
    reader.ReadFile(str(path))
    reader.TransferRoots()
    assert BRepCheck_Analyzer(reader.OneShape()).IsValid()
    return from_occt(reader.OneShape())


def write_assembly(path, apart=False):
    """A "plate" with its centre at (1, 2, 3), and "Stift ä" at (110, -2, 0) and (120, -2, 0).

    The pins are in a sub-assembly. If `apart`, each part goes to a file of its own, p_NAME.stp.
    """
    STEPControl_Controller.Init_s()
    document = TDocStd_Document(TCollection_ExtendedString("XCAF"))
    tool = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    top, pins = tool.NewShape(), tool.NewShape()
    plate = tool.AddShape(BRepPrimAPI_MakeBox(2, 4, 6).Shape(), False)
    pin = tool.AddShape(BRepPrimAPI_MakeCylinder(1, 4).Shape(), False)
    for label, name in (top, "top"), (pins, "pins"), (plate, "plate"), (pin, "Stift ä"):
        name = "pin" if apart and label is pin else name
        TDataStd_Name.Set_s(label, TCollection_ExtendedString(name, True))
    tool.AddComponent(top, plate, _place(0))
    tool.AddComponent(top, pins, _place(100, turned=True))
    for x in 10, 20:
        tool.AddComponent(pins, pin, _place(x))
    tool.UpdateAssemblies()
    writer = STEPCAFControl_Writer()
    writer.Transfer(document, STEPControl_AsIs, *(["p_"] if apart else []))
    writer.Write(str(path))
    return str(path)
