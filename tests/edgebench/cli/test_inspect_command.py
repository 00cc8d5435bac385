import json
import os
import re
from pathlib import Path

import pytest

import kernel
from edgebench.cli import main
from edgebench.cli.text.terminal import cells
from tests.support.models import case, occt_model
from tests.support.saved_files import BOX, STRAYED, document
from tests.support.saved_files import document_object as item


@pytest.mark.parametrize("form", [[], ["--all"], ["--json"], ["--csv"], ["--jobs", "2"]])
def test_exit_codes(save, inspect, form):
    sound, faulty, unread = save("a", BOX), save("b", STRAYED), save("c", b"")
    assert inspect(sound, *form).status == 0
    assert inspect(faulty, *form, sound).status == 1
    assert inspect(unread, faulty, *form).status == 2


@pytest.mark.parametrize("form", ["--all", "--json", "--csv"])
def test_jobs_change_neither_the_output_nor_the_page(save, inspect, form):
    objects = item("A", BOX, "Lid"), item("B", BOX), item("C", STRAYED)
    paths = save("a", STRAYED), save("b", b""), save("c", document(*objects))
    assert inspect(*paths, form, "--html=1.html") == inspect(*paths, form, "--html=2.html", "-j2")
    assert Path("1.html").read_bytes() == Path("2.html").read_bytes()


def test_the_screen_has_the_verdict_the_worst_edge_first_and_advice(inspect):
    lines = inspect(occt_model("hammer.brep")).out.splitlines()
    assert lines[0].endswith("hammer.brep: 42 of 104 edges have errors.")
    first = next(line for line in lines if re.match(r"Edge\d", line))
    assert first.split()[:5] == ["Edge80", "error", "0.831", "2.48", "2.99"]
    assert any(line.startswith("  -> Repair") for line in lines)


@pytest.mark.parametrize(
    "name",
    ["gtr.FCStd", "asm_tuto2.FCStd", "converted_brep_from_sat_30.brep", "illCylNotched.brep"],
)
def test_a_file_fits_one_screen(inspect, name):
    lines = inspect(case(f"public/{name}")).out.splitlines()
    assert len(lines) < 24
    assert max(map(cells, lines[1:])) <= 80


def test_a_document_leads_with_its_final_shapes_and_shows_its_faulty_ones(save, inspect):
    steps = [item(f"Step{n}", BOX, visible=False) for n in range(20)]
    objects = *steps, item("Old", STRAYED, visible=False), item("Cut", BOX, "蓋" * 60)
    lines = inspect(save("a.FCStd", document(*objects))).out.splitlines()
    assert lines[1] == "In the 1 final shape: No errors or warnings in 12 edges."
    rows = [line.split()[:2] for line in lines if re.search(" (final|hidden) +\\d", line)]
    assert rows[0][1] == "final" and ["Old", "hidden"] in rows
    assert max(map(cells, lines)) <= 80


def test_the_reason_is_given_in_full_where_it_is_not_the_deviation(inspect):
    out = inspect(case("public/motorbike-throttle-lock.FCStd")).out
    rows = [line for line in out.splitlines() if re.search(r"Edge\d+ +(warning|error)", line)]
    assert rows and not any(".." in row for row in rows)


def test_unread_files_are_not_counted_as_sound(save, inspect):
    lines = inspect(save("a", b""), save("b", b"")).out.splitlines()
    assert lines[1].split() == ["unread", "-", "-", "-", "a"]
    assert lines[-1] == "2 files (2 not read in full): Nothing was inspected."


def test_all_lists_every_edge_with_its_flags_and_every_finding(inspect):
    path = case("public/illCylNotched.brep")
    out, report = inspect("--all", path).out, kernel.inspect(kernel.read(path))
    rows = {line.split()[0]: line for line in out.splitlines() if line.startswith("Edge")}
    for edge in report.edges:
        assert ("no SameRange" in rows[edge.name]) != edge.same_range
        assert ("seam" in rows[edge.name]) == edge.seam
    assert all(finding.message in out for finding in report.findings)


def test_a_document_without_shapes_says_so(save, inspect):
    assert inspect(save("a.FCStd", document())) == (0, "a.FCStd: no shapes\n", "")


def test_object_takes_a_label(save, inspect):
    path = save("a.FCStd", document(item("Box", BOX, "Lid"), item("Pin", STRAYED)))
    status, out, _ = inspect(path, "--object", "Lid")
    assert status == 0 and out.startswith("a.FCStd: Lid (Box): No errors")
    assert inspect(save("a.brep", BOX), "--object", "Lid").status == 2


def test_thresholds_are_options(save, inspect):
    status, out, _ = inspect(save("a", BOX), "--tiny-length", "1.5", "--json")
    edges = json.loads(out)["shapes"][0]["edges"]
    tiny = [edge["length"] for edge in edges if edge["findings"]]
    assert (status, tiny) == (0, pytest.approx([1.0] * 4))


@pytest.mark.parametrize("form", [[], ["--all"], ["--csv"], ["--json"], ["--object", "\x1b[2J"]])
def test_names_cannot_steer_the_terminal(save, inspect, form):
    label = "[red]a\x9b2J\u202e\r\nb"
    path = save("\x1b]0;x\a.FCStd", document(item("A", BOX, label), item("B", b"x", label)))
    for paths in [path], [path, path]:
        _, out, err = inspect(*paths, *form)
        assert (out + err).replace("\n", "").isprintable()
        assert "[red]a" in out + err


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["inspect"],
        ["inspect", "a", "--json", "--csv"],
        ["inspect", "a", "--jobs", "0"],
        ["inspect", "a", "--kink-angle", "nan"],
        ["inspect", "a", "--limit-instances", "0"],
        ["inspect", "a", "--colour"],
    ],
)
def test_wrong_usage_is_one_line(capsys, arguments):
    assert main(arguments) == 2
    out, err = capsys.readouterr()
    assert not out and err.count("\n") == 1 and "--help" in err


def test_a_bug_is_one_line_and_the_other_files_go_on(save, inspect, monkeypatch):
    real = kernel.inspect
    monkeypatch.delenv("EDGEBENCH_DEBUG")
    monkeypatch.setattr(
        kernel, "inspect", lambda shape, *rest: real(shape, *rest) if shape.edges[3:] else 1 / 0
    )
    status, out, err = inspect(save("a", STRAYED), save("b", BOX), "--json")
    assert status == 2 and [shape["file"] for shape in json.loads(out)["shapes"]] == ["b"]
    assert err.startswith("edgebench: a: internal error") and err.count("\n") == 1


def test_html_is_written_beside_the_usual_output(save, inspect):
    assert inspect(save("a", STRAYED), "--json", "--html", "r.html") == inspect("a", "--json")
    assert "1 of 3 edges has errors" in Path("r.html").read_text("utf-8")


@pytest.mark.parametrize("report", ["a.brep", "link", "other.brep", "missing/r.html", "."])
def test_html_never_replaces_a_model_and_fails_before_the_work(save, inspect, report):
    os.symlink(save("a.brep", BOX), "link")
    save("other.brep", BOX)
    status, out, err = inspect("a.brep", "--html", report)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert [path.read_bytes() for path in Path().iterdir()] == [BOX] * 3
