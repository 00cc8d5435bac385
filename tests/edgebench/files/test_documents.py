import os
import unicodedata
import zipfile
from xml.etree import ElementTree

import pytest

import kernel
from edgebench.files import inspect_files, read_shapes
from edgebench.files.inspecting import Inspector
from tests.support.models import PUBLIC_DOCUMENTS, case
from tests.support.saved_files import BOX, STRAYED, document, document_members, zipped
from tests.support.saved_files import document_object as item


def result_of(path, **options):
    (result,) = inspect_files(path, **options)
    return result


@pytest.mark.parametrize("name", ["a.FCStd", "a.FCStd1", "a.20240101-1200.FCBak", "a.brep", "a"])
def test_every_object_with_a_shape_is_found_by_name_and_label(save, name):
    binary = kernel.dumps(kernel.make_cylinder(1, 2), binary=True)
    objects = item("Box", BOX, "Gehäuse 蓋"), item("Null", b""), item("Sheet"), item("Pin", binary)
    result = result_of(save(name, document(*objects)))
    found = [(shape.object, shape.label, len(shape.edges)) for shape in result.shapes]
    assert found == [("Box", "Gehäuse 蓋", 12), ("Pin", "Pin", 3)]
    assert result.ok
    assert os.listdir() == [name]


def test_results_lead_and_steps_follow(save):
    objects = (
        item("Tool", BOX, visible=False),
        item("Stock", BOX),
        item("Cut", BOX, Base=["Stock"], Tool=["Tool"]),
        item("Datum", BOX, type="PartDesign::Plane", Base=["Cut"]),
        item("Binder", BOX, visible=False, Support=["Cut"]),
        item("Part", type="App::Part", visible=False, Group=["Inner", "Part"]),
        item("Inner", BOX),
    )
    shapes = result_of(save("a.FCStd", document(*objects))).leading()
    assert [shape.object for shape in shapes if shape.final] == ["Cut"]
    assert [shape.object for shape in shapes if shape.visible] == ["Cut", "Stock", "Datum"]


def test_old_documents_keep_visibility_in_the_gui_file():
    shapes = result_of(case("public/18650-sp.FCStd")).shapes
    assert 0 < sum(shape.visible for shape in shapes) < len(shapes)


def test_a_damaged_gui_file_costs_only_a_note(save):
    members = document_members(item("Box", BOX)) | {"GuiDocument.xml": b"<Document><"}
    result = result_of(save("a.FCStd", zipped(members)))
    assert result.ok and len(result.shapes) == 1
    assert "visibility may be wrong" in result.notes[0]


def test_objects_are_chosen_by_name_before_label(save):
    objects = item("A", BOX, "B"), item("B", BOX, "Gehäuse"), item("C", BOX, "Gehäuse")
    path = save("a.FCStd", document(*objects))
    assert list(read_shapes(path, "B")) == ["B"]
    assert list(read_shapes(path, unicodedata.normalize("NFD", "Gehäuse"))) == ["B", "C"]
    assert list(read_shapes(path, ["C", "A"])) == ["A", "C"]


@pytest.mark.parametrize(
    ("wanted", "cause"),
    [("Bx", "no object has .* 'Bx'.*: Box"), ("Link", "link to Box"), ("Sheet", "no shape")],
)
def test_a_wrong_choice_names_the_objects_that_there_are(save, wanted, cause):
    objects = item("Box", BOX), item("Link", LinkedObject=["Box"]), item("Sheet")
    with pytest.raises(kernel.ReadError, match=cause):
        read_shapes(save("a.FCStd", document(*objects)), wanted)


def test_a_part_stands_for_what_is_in_it_but_a_body_for_itself(save):
    objects = (
        item("Part", type="App::Part", Group=["Folder", "Box"]),
        item("Folder", type="App::DocumentObjectGroup", Group=["Body", "Part"]),
        item("Body", BOX, Group=["Pad"]),
        *(item(name, BOX) for name in ("Pad", "Box", "Outside")),
    )
    assert list(read_shapes(save("a.FCStd", document(*objects)), "Part")) == ["Body", "Box"]


def test_a_document_of_meshes_says_why_it_has_no_shapes(save):
    result = result_of(save("a.FCStd", document(item("Scan", type="Mesh::Feature"))))
    assert result.notes == ("no shapes", "1 mesh object not inspected: Scan")


def test_progress_runs_once_through_a_whole_document(save):
    shares = []
    path = save("a.FCStd", document(item("Box", BOX), item("Sheet"), item("Pin", STRAYED)))
    Inspector().inspect(path, shares.append)
    assert shares == sorted(shares) and shares[0] <= 0.5 < shares[-1] <= 1


def test_no_shapes_and_links_are_said(save):
    result = result_of(save("a.FCStd", document(item("Link", label="Arm", LinkedObject=["X"]))))
    assert result.notes == ("no shapes", "1 link not followed: Arm (Link)")
    assert result.skipped and not result.ok


def test_bad_members_are_named_and_the_rest_go_on(save):
    members = document_members(item("Cut", BOX[:400]), item("Gone", BOX), item("Pin", STRAYED))
    del members["Gone.Shape.brp"]
    result = result_of(save("a.FCStd", zipped(members)))
    assert [shape.object for shape in result.shapes] == ["Pin"]
    cut, gone = result.errors
    assert cut.startswith("a.FCStd: Cut") and "line" in cut
    assert gone == "a.FCStd: Gone: Gone.Shape.brp is missing from the archive"


@pytest.mark.parametrize(("part", "errors"), [(b'file=""', 0), (b"", 0), (b'brep="1"', 1)])
def test_a_shape_with_no_member_is_null_unless_it_is_inline(save, part, errors):
    xml = document_members(item("Box", BOX))["Document.xml"]
    members = {"Document.xml": xml.replace(b'file="Box.Shape.brp"', part)}
    result = result_of(save("a.FCStd", zipped(members)))
    assert (result.shapes, len(result.errors)) == ((), errors)


def test_a_changed_digit_fails_the_checksum(save):
    data = zipped(document_members(item("Pin", STRAYED)), zipfile.ZIP_STORED)
    result = result_of(save("a.FCStd", data.replace(b" 5.01", b" 5.00")))
    assert not result.shapes
    assert "damaged in the archive" in result.errors[0]


@pytest.mark.parametrize(
    ("members", "cause"),
    [
        ({"3D/3dmodel.model": b""}, "a 3MF mesh"),
        ({"part.step": b""}, "no FreeCAD document: it holds part.step"),
        ({}, "it holds nothing"),
        ({"Document.xml": b"<Document><Objects>"}, "Document.xml is damaged.*line 1"),
        ({"Document.xml": b"<html/>"}, "not FreeCAD's"),
        ({"Document.xml": b"<?xml version='1.0' encoding='none'?><Document/>"}, "damaged"),
        ({"Document.xml": b'<!DOCTYPE a [<!ENTITY b "c">]><Document/>'}, "DOCTYPE"),
    ],
)
def test_other_archives_are_refused_with_the_cause(save, members, cause):
    with pytest.raises(kernel.ReadError, match=rf"^a\.FCStd: .*{cause}"):
        read_shapes(save("a.FCStd", zipped(members)))


def test_a_scripted_objects_module_is_never_imported(save, monkeypatch):
    save("planted.py", b"open('ran', 'w').close()")
    monkeypatch.syspath_prepend(".")
    members = document_members(item("Box", BOX, type="Part::FeaturePython"))
    proxy = b'<Property name="Proxy"><Python value="e30=" module="planted" class="A"/></Property>'
    members["Document.xml"] = members["Document.xml"].replace(
        b"<Properties>", b"<Properties>" + proxy
    )
    assert list(read_shapes(save("a.FCStd", zipped(members)))) == ["Box"]
    assert not os.path.exists("ran")


@pytest.mark.parametrize("path", PUBLIC_DOCUMENTS)
def test_real_documents_have_the_shapes_that_their_archives_hold(path):
    with zipfile.ZipFile(path) as archive:
        xml = ElementTree.fromstring(archive.read("Document.xml"))
        stored = [
            entry.get("name")
            for entry in xml.iterfind("ObjectData/Object")
            for part in entry.iterfind("Properties/Property[@name='Shape']/Part")
            if archive.getinfo(part.get("file")).file_size
        ]
    assert list(read_shapes(path)) == stored
