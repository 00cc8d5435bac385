"""STEP assemblies, written and read by OCCT's own XCAF."""

from OCP.BRepPrimAPI import BRepPrimAPI_MakeBox, BRepPrimAPI_MakeCylinder
from OCP.gp import gp_Ax1, gp_Dir, gp_Pnt, gp_Trsf, gp_Vec
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.STEPControl import STEPControl_AsIs, STEPControl_Controller
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_DocumentTool


def _place(x, turned=False):
    place = gp_Trsf()
    if turned:
        place.SetRotation(gp_Ax1(gp_Pnt(), gp_Dir(1, 0, 0)), 1.5707963267948966)
    place.SetTranslationPart(gp_Vec(x, 0, 0))
    return TopLoc_Location(place)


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
