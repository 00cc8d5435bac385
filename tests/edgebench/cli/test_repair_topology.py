import json
from pathlib import Path

import pytest

import kernel
from edgebench.cli import main
from tests.edgebench.conftest import Run
from tests.support import damage
from tests.support import seamed_parts as parts
from tests.support.occt_validity import checked_volume


@pytest.fixture
def repair(capsys):
    def run(shape, *arguments):
        kernel.write(shape, "part.brep")
        try:
            status = main(["repair", "part.brep", "-o", "out.brep", *arguments])
        except SystemExit as usage:
            status = usage.code
        return Run(status, *capsys.readouterr())

    return run


def loose_box(faces=6):
    return kernel.Compound(map(kernel.copy, kernel.make_box(1, 2, 3).faces[:faces]))


def test_loose_faces_become_a_solid_and_the_report_says_how(repair):
    run = repair(loose_box(), "--topology", "--sew", "0.01")
    words = " ".join(run.out.split())
    assert run.status == 0 and checked_volume(kernel.read("out.brep")) == pytest.approx(6)
    assert "Sewed free edges within 0.01 mm" in words and "The area is 22 mm², as before" in words
    assert max(map(len, run.out.splitlines())) <= 80


def test_json_has_changes_sizes_and_history_only_when_asked(repair):
    plain = json.loads(repair(loose_box(), "--json").out)
    record = json.loads(repair(loose_box(), "--json", "--topology").out)
    assert set(record) - set(plain) == {"changes", "moved", "area", "volume", "history", "seams"}
    assert record["volume"] == {"before": None, "after": pytest.approx(6)}
    edges = [record["history"].get(f"Edge{n}", [f"Edge{n}"]) for n in range(1, 25)]
    assert len({name for (name,) in edges}) == 12


def test_a_hole_is_capped_unless_that_is_declined(repair):
    box = kernel.Solid([kernel.Shell(kernel.make_box(1, 2, 3).faces[1:])])
    assert "Have a look" in " ".join(repair(box, "--topology").out.split())
    assert repair(box, "--topology", "--no-cap").status == 1


def test_tidy_undoes_a_split(repair):
    stack = parts.stack()
    split = kernel.move_seam(stack, parts.round_faces(stack, "torus"), 1.0, together=False).shape
    split = kernel.Compound([split.faces[int(parts.round_faces(stack, "torus")[0][4:]) - 1]])
    run = repair(split, "--tidy", "split-edges")
    assert "Merged edges" in run.out and len(kernel.read("out.brep").edges) == 3


def test_the_file_may_follow_what_is_tidied():
    kernel.write(kernel.make_box(1, 2, 3), "part.brep")
    assert main(["repair", "-o", "out.brep", "--tidy", "slivers", "split-edges", "part.brep"]) == 0
    assert len(kernel.read("out.brep").edges) == 12


def test_a_seam_is_moved_after_the_edges_are_mended_and_names_are_the_inputs(repair):
    can = kernel.make_cylinder(5, 10)
    damage.bulge_pcurves(can.edges[0], (0, 0.01))
    run = repair(can, "--move-seam", "Face1=90", "--json")
    record = json.loads(run.out)
    assert run.status == 0 and record["edges"][0]["steps"][0] == "projected-pcurve"
    assert record["seams"] == [{"face": "Face1", "degrees": 90, "tube_degrees": 0, "frame": None}]
    assert kernel.read("out.brep").vertices[0].point[:2] == pytest.approx((0, 5))


def test_the_seam_keeps_away_from_an_edge(repair):
    rod = parts.notched_rod()
    (seam, *_) = [n for n, edge in enumerate(rod.edges, 1) if edge.is_seam(rod.faces[0])]
    run = repair(rod, "--move-seam", "Face1", "--away-from", f"Edge{seam}")
    assert "The seam of Face1 turned by 180 degrees" in " ".join(run.out.split())


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--sew", "1"], "--sew needs --topology"),
        (["--no-cap"], "--no-cap needs --topology"),
        (["--topology", "--sew", "-1"], "cannot be -1"),
        (["--tidy", "all"], "split-edges"),
        (["--move-seam", "Face1=left"], "no angle in degrees"),
        (["--move-seam", "Face2"], "Face2 is flat"),
        (["--move-seam", "Face7"], "there is no Face7"),
        (["--move-seam", "Face1=5", "--away-from", "Edge1"], "without an angle"),
        (["--move-seam", "Face1", "--away-from", "Edge9"], "there is no Edge9"),
    ],
)
def test_bad_options_get_one_line_and_nothing_is_written(repair, arguments, words):
    run = repair(kernel.make_cylinder(5, 10), *arguments)
    assert run.status == 2 and words in run.err and len(run.err.splitlines()) == 1
    assert not Path("out.brep").exists()
