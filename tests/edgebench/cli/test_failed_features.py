import csv
import json
from pathlib import Path

import pytest

from edgebench.cli import main
from edgebench.files import read_shapes
from tests.support.models import case
from tests.support.saved_files import BOX, marked_document
from tests.support.saved_files import document_object as item

MESSAGE = "no {edge} to round"


def body(fillet=BOX, message=MESSAGE, **options):
    objects = item("Body", BOX, Group=["Fillet"]), item("Fillet", fillet, **options)
    return marked_document({"Fillet": message}, *objects, item("Other", BOX, visible=False))


def findings(out):
    return {s["object"]: [f["code"] for f in s["findings"]] for s in json.loads(out)["shapes"]}


def test_a_fillet_that_failed_in_freecad(inspect):
    status, out, _ = inspect(case("documents/failed_fillet.FCStd"))
    assert status == 1 and "1 feature failed." in out and "No errors" not in out
    assert "BRep_API: command not done" in " ".join(out.split())


@pytest.mark.parametrize("shape", [BOX, b"", None], ids=["old shape", "null", "none"])
@pytest.mark.parametrize("visible", [True, False])
def test_a_failure_is_an_error_of_its_own_object_whatever_it_stores(save, inspect, shape, visible):
    status, out, err = inspect(save("a.FCStd", body(shape, visible=visible)), "--json")
    assert (status, err) == (1, "")
    assert findings(out) == {"Body": [], "Fillet": ["feature-failed"], "Other": []}
    (fillet,) = (shape for shape in json.loads(out)["shapes"] if not shape["ok"])
    assert fillet["findings"][0]["subject"] is None and MESSAGE in fillet["findings"][0]["message"]


@pytest.mark.parametrize(("name", "status"), [("Body", 1), ("Fillet", 1), ("Other", 0)])
def test_a_chosen_object_answers_for_what_it_is_made_from(save, inspect, name, status):
    run = inspect(save("a.FCStd", body(None)), "--object", name)
    assert run.status == status == (MESSAGE in " ".join(run.out.split()))


def test_a_failure_is_told_beside_an_unreadable_shape(save, inspect):
    status, out, _ = inspect(save("a.FCStd", body(BOX[:300])), "--json")
    assert status == 2 and findings(out)["Fillet"] == ["feature-failed"]


def test_a_failed_feature_without_a_shape_is_not_read_as_one(save):
    assert list(read_shapes(save("a.FCStd", body(None)))) == ["Body", "Other"]


def test_a_pending_recompute_is_a_note(save, inspect):
    status, out, _ = inspect(save("a.FCStd", body(message=None)), "--json")
    assert status == 0 and findings(out)["Fillet"] == ["needs-recompute"]
    status, out, _ = inspect(save("a.FCStd", body(b"", message=None)))
    assert status == 0 and "awaiting a recompute: Fillet" in out


@pytest.mark.parametrize("form", [[], ["--all"], ["--csv"]])
def test_freecads_message_stays_text(save, inspect, form):
    path = save("a.FCStd", body(None, "<img>\x9b2J;=A1"))
    out, page = inspect(path, *form, "--html", "r.html").out, Path("r.html").read_text("utf-8")
    assert "<img>\\x9b2J;" in out and "&lt;img&gt;" in page and "<img>" not in page
    if form == ["--csv"]:
        (row,) = (row for row in csv.DictReader(out.splitlines()) if row["object"] == "Fillet")
        assert row["findings"] == "feature-failed" and ";'=A1" in row["messages"]


def test_repair_does_not_pass_the_old_shape_of_a_failed_feature(save, capsys):
    path = save("a.FCStd", body())
    assert main(["repair", path, "-n"]) == 1
    assert "Fillet: FreeCAD could not compute" in capsys.readouterr().out
    assert main(["repair", path, "-n", "--json"]) == 1
    record = json.loads(capsys.readouterr().out)
    assert (record["ok"], record["failed_feature"]) == (False, "Fillet")
    assert main(["repair", save("b.FCStd", body(b"")), "-n", "--object", "Fillet"]) == 2
    assert MESSAGE in capsys.readouterr().err
