from pathlib import Path

import pytest

import kernel
from edgebench.operations.explaining import explain
from edgebench.operations.explanation import write_brep
from edgebench.operations.exports.export import Copy, Export, ExportPart
from tests.support.models import ROOT
from tests.support.step_files import dented_box, read_step
from tests.support.workers import needs_freecad, warm_worker

pytestmark = needs_freecad
TUBES = ROOT.parent / "shared/cases/reports/step_tubes.brep"


def exported(shape, **settings):
    part = ExportPart(write_brep(shape), (Copy("part"),))
    return explain(Export("whole", (part,), **settings), warm_worker())


def read_back(found):
    Path("back.step").write_bytes(found.best_result)
    return read_step("back.step")


@pytest.mark.parametrize("dimensions", [(2, 0.7, 0.7), (200, 70, 70), (200, 0.7, 99.7)])
def test_a_cavity_that_would_turn_into_a_bump_gets_another_seam(dimensions):
    shape = dented_box(*dimensions)
    found = exported(shape)
    (cause,), (remedy,) = found.causes, found.remedies
    assert not found.works and "Face7 comes back changed" in found.failure
    assert (cause.code, cause.subjects, remedy.code) == ("seam-in-the-way", ("Face7",), "move-seam")
    volume = kernel.volume_properties(read_back(found)).mass
    assert volume == pytest.approx(kernel.volume_properties(shape).mass, abs=1e-4)


def test_solids_sheets_and_curves_survive_together():
    box = kernel.make_box(1, 2, 3)
    curves = kernel.make_cylinder(9, 1).edges[0], box.wires[1], box.wires[2]  # Two share an edge.
    pieces = kernel.make_torus(5, 1), box.faces[0], *curves
    found = exported(kernel.Compound(pieces))
    assert (found.works, found.trials, found.warnings) == (True, 1, ())
    assert len(read_back(found).faces) == 2


@pytest.mark.skipif(not TUBES.exists(), reason="../shared is absent")
def test_pcurves_that_stray_at_freecads_own_precision_are_kept_at_ours():
    tubes = kernel.repair(kernel.read(TUBES)).shape
    assert exported(tubes).works
    found = exported(tubes, precision=1e-7, pcurves=False)
    assert "strays 0.000" in found.failure and found.remedies[0].code == "writer-setting"


def test_of_several_parts_the_one_without_a_remedy_is_named():
    sheet = kernel.Solid([kernel.Shell(kernel.make_box(1, 2, 3).faces[:1])])
    shapes = {"Sheet": sheet, "Pin": kernel.make_cylinder(1, 2), "Die": dented_box()}
    parts = tuple(ExportPart(write_brep(shape), (Copy(name),)) for name, shape in shapes.items())
    found = explain(Export("whole", parts), warm_worker())
    causes = [(cause.code, cause.subjects) for cause in found.causes]
    assert causes == [("faulty-input", ("Sheet",)), ("seam-in-the-way", ("Die.Face7",))]
    assert found.best_result is None and "No remedy was found for Sheet;" in found.warnings[0]
