import csv
import io
import json
import os
from pathlib import Path

import pytest

import kernel
from edgebench.reports import InspectedShape, write_report
from tests.support.saved_files import BOX, GAP, STRAYED, document, document_object


def strict(text):
    return json.loads(text, parse_constant=lambda word: pytest.fail(f"{word} is not JSON"))


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_json_has_every_edge_and_every_unread_file(save, inspect):
    pin = save("a.FCStd", document(document_object("Pin", STRAYED, "Stift")))
    data = strict(inspect("--json", pin, save("b.brep", b""), save("c.brep", BOX)).out)
    assert data["schema"] == 1
    assert data["errors"] == [{"file": "b.brep", "message": "b.brep: the file is empty"}]
    shapes = [(s["file"], s["object"], s["label"], len(s["edges"])) for s in data["shapes"]]
    assert shapes == [("a.FCStd", "Pin", "Stift", 3), ("c.brep", None, None, 12)]
    edges = data["shapes"][0]["edges"]
    assert [edge["name"] for edge in edges] == ["Edge1", "Edge2", "Edge3"]
    assert [len(edge["faces"]) for edge in edges if edge["seam"]] == [1]
    (bad,) = [edge for edge in edges if edge["severity"] == "error"]
    assert bad["deviation"]["distance"] == pytest.approx(GAP)
    assert bad["deviation"]["face"] in bad["faces"]
    assert bad["findings"][0]["code"] == "deviation-exceeds-tolerance"
    assert (bad["same_parameter"], bad["same_range"], bad["degenerated"]) == (True, True, False)


def test_an_infinite_edge_is_strict_json(save, inspect):
    edge = kernel.make_edge(kernel.Line((0, 0, 0), (1, 0, 0)))
    out = inspect("--json", "--html", "r.html", save("a", kernel.dumps(edge))).out
    (record,) = strict(out)["shapes"][0]["edges"]
    assert (record["length"], record["deviation"], record["faces"]) == (None, None, [])


def test_csv_has_a_row_an_edge_with_every_digit(save, inspect):
    edges = strict(inspect("--json", save("a", STRAYED)).out)["shapes"][0]["edges"]
    table = rows(inspect("--csv", "a").out)
    assert [(row["edge"], float(row["deviation"]), row["seam"]) for row in table] == [
        (edge["name"], edge["deviation"]["distance"], json.dumps(edge["seam"])) for edge in edges
    ]


@pytest.mark.parametrize(
    ("label", "cell"),
    [
        ("=1+1", "'=1+1"),
        ("+1", "'+1"),
        ("-1", "'-1"),
        ("@A1", "'@A1"),
        (" =1", "' =1"),
        ("\t=1", "\\t=1"),
        ("a;=1", "a;'=1"),
        ('Lid, "left"-2', 'Lid, "left"-2'),
    ],
)
def test_a_label_is_never_a_formula(save, inspect, label, cell):
    path = save("=a.FCStd", document(document_object("Box", BOX, label)))
    assert {(row["file"], row["label"]) for row in rows(inspect("--csv", path).out)} == {
        ("'=a.FCStd", cell)
    }


@pytest.mark.parametrize("form", ["json", "csv"])
def test_a_report_in_hand_is_written_as_the_command_prints_it(save, inspect, form):
    path = save("a.FCStd", document(document_object("Pin", STRAYED, "蓋")))
    shape = InspectedShape(path, "Pin", "蓋", kernel.inspect(kernel.loads(STRAYED)))
    write_report([shape], Path(f"r.{form.upper()}"))
    written = Path(f"r.{form.upper()}").read_text("utf-8-sig")
    assert written == inspect(path, f"--{form}").out


@pytest.mark.parametrize(("path", "extra"), [("r.json", 1), ("r.txt", None), ("no/r.csv", None)])
def test_a_failed_export_says_why_and_changes_nothing(save, path, extra):
    save("r.json", b"old")
    report = kernel.inspect(kernel.loads(BOX))
    with pytest.raises(kernel.KernelError):
        write_report([report, extra or report], path)
    assert os.listdir() == ["r.json"] and Path("r.json").read_bytes() == b"old"
