"""Documents that the first release saved, in FreeCAD 0.20 and 1.1. Never save them again."""

import shutil
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import FreeCAD
import numpy as np
import pytest

from edgebench.host.making import EdgeObject
from edgebench.host.repairing import RepairObject

GROUPS = {proxy.group: proxy for proxy in (EdgeObject, RepairObject)}
PLAIN = {"Float": float, "Integer": int, "String": str, "Bool": lambda text: text == "true"}


@pytest.fixture(params=["0.20", "1.1"])
def released(request, document, tmp_path):
    if request.param == "1.1" and FreeCAD.Version()[0] == "0":
        pytest.skip("FreeCAD 0.20 does not know all of 1.1's own objects")
    path = Path(__file__).parent / "documents" / f"released-{request.param}.FCStd"
    return FreeCAD.openDocument(str(shutil.copy(path, tmp_path)))


def saved_objects(document):
    with zipfile.ZipFile(document.FileName) as archive:
        return ElementTree.fromstring(archive.read("Document.xml")).findall("ObjectData/Object")


def ours(document):
    return [obj for obj in document.Objects if obj.TypeId == "Part::FeaturePython"]


def geometry(shape):
    """Its counts and kinds of curve, and its tolerances and points along every edge."""
    curved = [edge for edge in shape.Edges if not edge.Degenerated]
    kinds = shape.ShapeType, len(shape.Faces), [type(edge.Curve) for edge in curved]
    points = [
        tuple(edge.valueAt(t)) for edge in curved for t in np.linspace(*edge.ParameterRange, 7)
    ]
    return kinds, np.array(points), np.array([edge.Tolerance for edge in shape.Edges])


def test_every_object_opens_with_its_proxy_and_its_properties(released):
    proxies = [type(obj.Proxy) for obj in ours(released)]
    assert proxies == [EdgeObject] * 16 + [RepairObject] * 3
    compared = 0
    for saved in saved_objects(released):
        obj = released.getObject(saved.get("name"))
        assert obj.isValid()
        for stored in saved.iter("Property"):
            if stored.get("group") in GROUPS:
                name, value = stored.get("name"), stored[0]
                assert obj.getTypeIdOfProperty(name) == stored.get("type")
                if stored.get("type") == "App::PropertyEnumeration":
                    choices = [choice.get("value") for choice in stored.iter("Enum")]
                    assert getattr(obj, name) == choices[int(value.get("value"))]
                elif read := PLAIN.get(value.tag):
                    found = getattr(obj, name)
                    assert getattr(found, "Value", found) == read(value.get("value"))
                    compared += 1
    assert compared > 3 * len(proxies)
    for obj in ours(released):
        assert {item.name for item in obj.Proxy.properties} <= set(obj.PropertiesList)


def test_every_object_recomputes_to_the_geometry_that_was_saved(released):
    before = {obj: geometry(obj.Shape) for obj in ours(released)}
    old_shapes = {obj: obj.Shape for obj in before}
    for obj in released.Objects:
        obj.touch()
    released.recompute()
    assert [obj.Name for obj in released.Objects if obj.State != ["Up-to-date"]] == []
    for obj, (kinds, points, tolerances) in before.items():
        assert not obj.Shape.isPartner(old_shapes[obj])
        new_kinds, new_points, new_tolerances = geometry(obj.Shape)
        assert new_kinds == kinds, obj.Name
        assert new_points == pytest.approx(points, abs=1e-7), obj.Name
        assert new_tolerances == pytest.approx(tolerances, rel=0.01), obj.Name
    assert released.Repaired002.Status == "No errors"
