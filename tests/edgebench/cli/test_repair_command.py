import json
from pathlib import Path

import pytest

import kernel
from edgebench.cli import main
from tests.edgebench.conftest import Run
from tests.support import damage
from tests.support.models import case, occt_model


@pytest.fixture
def repair(capsys):
    def run(*arguments):
        return Run(main(["repair", *map(str, arguments)]), *capsys.readouterr())

    return run


@pytest.fixture
def part():
    can = kernel.make_cylinder(5, 10)
    for edge in can.edges[::2]:
        damage.bulge_pcurves(edge, (0, 0.01))
    kernel.write(can, "part.brep")
    return Path("part.brep")


@pytest.mark.parametrize("options", [(), ("--binary",)])
def test_the_result_is_written_and_the_input_stays(repair, part, options):
    saved, run = part.read_bytes(), repair(part, "-o", "out.brep", *options)
    assert (run.status, run.err) == (0, "") and "Mended 2 edges" in run.out
    assert kernel.inspect(kernel.read("out.brep")).findings == [] and part.read_bytes() == saved


def test_a_dry_run_writes_nothing_and_fits_one_screen(repair):
    run = repair(occt_model("hammer.brep"), "--dry-run", "-o", "out.brep")
    assert run.status == 0 and "Would mend 42 edges" in run.out and not Path("out.brep").exists()
    lines = run.out.splitlines()
    assert len(lines) < 24 and max(map(len, lines)) <= 80


def test_json_has_each_edge_before_and_after_and_an_error_left_is_exit_1(repair, part):
    run = repair(part, "-o", "out.brep", "--json", "--edge", "Edge3")
    record = json.loads(run.out)
    assert (run.status, record["ok"], record["after"]["error_edges"]) == (1, False, 1)
    first, _, third = record["edges"]
    assert first["steps"] == [] and third["steps"][0] == "projected-pcurve"
    assert third["before"]["deviation"]["distance"] == pytest.approx(0.01, rel=1e-3)
    assert third["after"]["findings"] == []


@pytest.mark.parametrize("link", [None, "symlink_to", "hardlink_to"])
def test_the_input_is_never_overwritten(repair, part, link):
    saved, output = part.read_bytes(), Path("link.brep" if link else "./part.brep")
    if link:
        getattr(output, link)(part)
    run = repair(part, "-o", output)
    assert run.status == 2 and len(run.err.splitlines()) == 1 and part.read_bytes() == saved


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "out.iges"], "written as BREP"),
        (["-o", "nowhere/out.brep"], "nowhere/out.brep"),
        (["-n", "--edge", "Edge7"], "Edge1 to Edge3"),
        (["-n", "--max-tolerance", "nan"], "must be finite"),
    ],
)
def test_wrong_usage_is_named(repair, part, arguments, message):
    run = repair(part, *arguments)
    assert run.status == 2 and message in run.err


def test_an_output_or_a_dry_run_is_asked_for(part, capsys):
    assert main(["repair", str(part)]) == 2
    assert "give -o OUT.brep" in capsys.readouterr().err


def test_an_object_of_a_document_is_chosen_by_name(repair):
    document = case("public/core_operations.FCStd")
    run = repair(document, "-n")
    assert run.status == 2 and "choose one with --object" in run.err
    name = run.err.rpartition("--object: ")[2].split()[0].rstrip(",")
    run = repair(document, "-n", "--json", "--object", name)
    assert run.status == 0 and json.loads(run.out)["object"] == name


def test_an_error_beside_the_chosen_edge_is_told_with_the_way_out(repair, part):
    run = repair(part, "-o", "out.brep", "--edge", "Edge3")
    assert run.status == 1 and "1 of 3 edges has errors" in run.out
    assert "Without --edge" in run.out and "--max-tolerance" not in run.out


def test_a_flawless_part_is_not_called_improved(repair):
    kernel.write(kernel.make_cylinder(5, 10), "can.brep")
    run = repair("can.brep", "-n")
    assert run.status == 0 and "nothing to repair" in run.out and "Before" not in run.out
    assert json.loads(repair("can.brep", "-n", "--json").out)["improved"] is False
