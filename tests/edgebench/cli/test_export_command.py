import json
import os
from pathlib import Path

import pytest

import kernel
from edgebench.cli import main
from edgebench.files import inspect_files
from tests.support.saved_files import BOX, STRAYED, document, document_object, marked_document
from tests.support.step_files import dented_box, read_step
from tests.support.workers import needs_freecad

pytestmark = needs_freecad


@pytest.fixture
def run(capfd, monkeypatch):
    monkeypatch.delenv("EDGEBENCH_DEBUG")

    def command(line):
        capfd.readouterr()
        return main(line.split()), *capfd.readouterr()

    return command


def test_the_version_that_survives_is_written_also_by_repair(run):
    kernel.write(dented_box(), "die.brep")
    status, out, _ = run("export die.brep -o a.step --json")
    record = json.loads(out)
    (operation,) = record["operations"]
    assert (status, record["ok"], record["output"], operation["works"]) == (
        0,
        True,
        "a.step",
        False,
    )
    assert operation["remedies"][0]["code"] == "move-seam"
    status, out, _ = run("repair die.brep -o b.STP")
    assert status == 0 and "moved the seam of Face7" in out and out.count("Wrote b.STP") == 1
    for file in "a.step", "b.STP":
        assert kernel.volume_properties(read_step(file)).mass == pytest.approx(6.848083)


def test_a_location_that_scales_is_worked_into_the_geometry(run):
    kernel.write(kernel.make_box(1, 2, 3).moved(kernel.Transform.scaling((0, 0, 0), 2)), "a.brep")
    assert run("export a.brep -o a.step")[0] == 0
    assert kernel.volume_properties(read_step("a.step")).mass == pytest.approx(48)


def test_a_failed_export_leaves_the_old_file(run, save):
    sheet = kernel.Solid([kernel.Shell(kernel.make_box(1, 2, 3).faces[:1])])
    kernel.write(sheet, "sheet.brep")
    status, out, _ = run(f"export sheet.brep -o {save('old.step', b'good')}")
    assert status == 1 and "0 solids for 1" in out and "old.step is left as it was" in out
    assert Path("old.step").read_bytes() == b"good" and len(os.listdir()) == 2


def test_the_old_shape_of_a_failed_feature_is_exported_only_by_name(run, save):
    save("a.FCStd", marked_document({"Fillet": "not done"}, document_object("Fillet", BOX)))
    status, _, errors = run("export a.FCStd -o a.step")
    assert status == 2 and "Fillet has failed" in errors and not Path("a.step").exists()
    status, out, _ = run("export a.FCStd -o a.step --object Fillet")
    assert status == 0 and "is an old shape" in out


def test_a_documents_final_shapes_keep_their_labels_and_their_parts_placement(run, save):
    name, kind, _, xml = document_object("Part", type="App::Part", Group=["Lid"])
    turn = 'Px="100" Py="0" Pz="0" Q0="0" Q1="0" Q2="0.7071067811865476" Q3="0.7071067811865476"'
    placement = f'<Property name="Placement"><PropertyPlacement {turn}/></Property></Properties>'
    objects = (
        (name, kind, None, xml.replace("</Properties>", placement)),
        document_object("Lid", BOX, "Deckel ä"),
        document_object("Old", STRAYED, visible=False),
        document_object("Base", BOX),
    )
    assert run(f"export {save('a.FCStd', document(*objects))} -o a.step")[0] == 0
    assert b"PRODUCT('a','a'" in Path("a.step").read_bytes()
    (result,) = inspect_files("a.step")
    assert [shape.label for shape in result.shapes] == ["Deckel ä", "Base"]
    centres = [kernel.volume_properties(solid).center for solid in read_step("a.step").solids]
    assert [tuple(centre.round(6)) for centre in centres] == [(99, 0.5, 1.5), (0.5, 1, 1.5)]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("box.step -o box.step", "never overwritten"),
        ("box.step -o out.brep", "name it .step"),
        ("box.step -o no/out.step", "folder does not exist"),
        ("linked.FCStd -o out.step", "1 link not followed: Link"),
    ],
)
def test_bad_requests_are_refused(run, save, line, words):
    save("box.step", BOX)
    link = document_object("Link", type="App::Link", LinkedObject=["Box"])
    save("linked.FCStd", document(document_object("Box", BOX), link))
    status, out, err = run(f"export {line} --json")
    assert status == 2 and words in err and json.loads(out)["ok"] is False
    assert len(os.listdir()) == 2
