import json
from pathlib import Path

import pytest

import kernel
from edgebench.cli import main
from edgebench.files import freecad
from tests.support.hard_booleans import fat_step_and_plate, volume
from tests.support.models import case
from tests.support.saved_files import document, document_object, marked_document
from tests.support.workers import needs_freecad

BOX = kernel.dumps(kernel.make_box(10, 20, 30))


@pytest.fixture
def explain(capsys, save):
    save("box.brep", BOX)
    save("face.brep", kernel.dumps(kernel.make_box(1, 1, 1).faces[0]))

    def run(line, *more):
        status = main(["explain", *line.split(), *map(str, more)])
        out, err = capsys.readouterr()
        return status, " ".join(out.split()), err

    return run


@needs_freecad
def test_json_and_the_first_remedys_shape(explain):
    status, out, _ = explain("box.brep --chamfer 6 --face Face6 --json -o out.brep")
    (operation,) = json.loads(out)["operations"]
    assert (status, operation["object"], operation["kind"]) == (1, None, "chamfer")
    assert operation["works"] is False and len(operation["edges"]) == 4
    cause, remedy = operation["causes"][0], operation["remedies"][0]
    assert (cause["code"], cause["subjects"][0]) == ("no-room", "Face6")
    assert (remedy["code"], remedy["size"]) == ("smaller-size", 4.999)
    assert len(kernel.read("out.brep").faces) == 10 and Path("box.brep").read_bytes() == BOX


@needs_freecad
def test_what_works_exits_0(explain):
    status, out, _ = explain("box.brep --fillet 1 --all-edges -o out.brep")
    assert status == 0 and "Fillet of 1 mm on all edges works." in out
    assert len(kernel.read("out.brep").faces) == 26


@needs_freecad
def test_the_file_may_follow_the_edges(explain):
    status, out, _ = explain("--fillet 1 --edge Edge1 Edge3 box.brep --edge Edge5")
    assert status == 0 and "Fillet of 1 mm on Edge1, Edge3 and Edge5 works." in out


@needs_freecad
def test_the_failed_feature_of_a_document_is_explained(explain):
    status, out, _ = explain("", case("documents/failed_fillet.FCStd"))
    assert status == 1 and "Fillet of 1 mm on Edge8 does not work" in out and "1. Use 0.29" in out


@needs_freecad
def test_a_wrong_boolean_exits_1_and_writes_the_right_solid(explain):
    for name, shape in zip(("base.brep", "tool.brep"), fat_step_and_plate(), strict=True):
        kernel.write(shape, name)
    status, out, _ = explain("base.brep --fuse tool.brep --json -o out.brep")
    (operation,) = json.loads(out)["operations"]
    assert (status, operation["kind"], operation["works"]) == (1, "fuse", False)
    assert operation["differences"][0]["volume"] > 1000
    assert operation["remedies"][0]["code"] == "repair-input"
    assert volume(kernel.read("out.brep")) == pytest.approx(480000)


@needs_freecad
def test_a_thickness_goes_inwards(explain):
    assert explain("box.brep --thickness 1 --face Face6 -o out.brep")[0] == 0
    assert volume(kernel.read("out.brep")) == pytest.approx(6000 - 8 * 18 * 29)


def test_a_document_needs_no_freecad_unless_there_is_something_to_try(explain, save):
    save("sound.FCStd", document(document_object("Box", BOX)))
    assert explain("sound.FCStd --freecad nowhere")[:2] == (
        0,
        "sound.FCStd: no feature has failed.",
    )
    marks = {"Loft": "Sections differ"}
    save("a.FCStd", marked_document(marks, document_object("Loft", BOX, type="Part::Loft")))
    status, out, _ = explain("a.FCStd --freecad nowhere")
    assert status == 1 and "Sections differ" in out and "It was not tried" in out


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("box.brep --fillet 1 --edge Edge13", "there is no Edge13: the last is Edge12"),
        ("box.brep --fillet 1 --edge 3", 'such as "Edge3"'),
        ("box.brep --fillet 1 --edge Vertex1", "choose edges or faces"),
        ("box.brep --fillet 0 --edge Edge1", "radius must be a positive length"),
        ("box.brep --chamfer nan --edge Edge1", "size must be a positive length"),
        ("box.brep --chamfer 1 --angle 180 --edge Edge1", "between 0 and 180"),
        ("box.brep --fillet 1 --second 2 --edge Edge1", "only a chamfer"),
        ("box.brep --fillet 1", "choose the edges"),
        ("--fillet 1 --edge Edge13 box.brep", "box.brep: there is no Edge13"),
        ("--thickness 1 --face Face1 Face7 box.brep", "box.brep: there is no Face7"),
        ("--fillet 1 --edge Edge1 Edge2", "required: FILE"),
        ("--cut face.brep box.brep", "must come before --cut"),
        ("box.brep --edge Edge1", "needs --fillet or --chamfer"),
        ("box.brep --fillet 1 --chamfer 1 --edge Edge1", "not allowed with"),
        ("box.brep --cut gone.brep", "gone.brep: no such file"),
        ("box.brep --cut face.brep", "face.brep holds no solid"),
        ("box.brep --cut face.brep -o face.brep", "never overwritten"),
        ("box.brep --cut box.brep --fuzzy -1", "fuzzy value must be a length"),
        ("box.brep --refine --fuzzy 1", "needs --fuse or --cut or --common"),
        ("box.brep --thickness 1", "choose the faces to leave open"),
        ("box.brep --thickness 0 --face Face1", "the wall must have a size"),
        ("box.brep --thickness 1 --face Edge1", "Edge1 is no face"),
        ("box.brep", "give an operation"),
        ("gone.FCStd", "no such file"),
        ("box.brep --fillet 1 --edge Edge1 -o box.brep", "never overwritten"),
        ("box.brep --fillet 1 --edge Edge1 -o no/out.brep", "folder does not exist"),
        ("box.brep --fillet 1 --edge Edge1 --freecad nowhere", "FreeCAD is not at 'nowhere'"),
    ],
)
def test_bad_input_is_one_clear_line(explain, monkeypatch, line, words):
    monkeypatch.delenv("EDGEBENCH_DEBUG")
    status, out, err = explain(line)
    assert (status, out) == (2, "") and words in err and err.count("\n") == 1


def test_a_missing_freecad_says_what_to_do(explain, monkeypatch):
    monkeypatch.delenv("EDGEBENCH_DEBUG")
    monkeypatch.setattr(freecad.finding, "find_freecad", lambda setting: None)
    status, out, err = explain("box.brep --fillet 1 --edge Edge1 --json")
    assert status == 2 and "Install FreeCAD" in err and json.loads(out)["ok"] is False
