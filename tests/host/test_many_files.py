import multiprocessing

import Part

import edgebench


def test_several_files_at_a_time_are_inspected_where_processes_are_spawned(tmp_path):
    Part.makeBox(1, 2, 3).exportBrep(str(tmp_path / "a.brep"))
    Part.makeCylinder(1, 2).exportStep(str(tmp_path / "b.step"))
    (tmp_path / "c.brep").touch()
    before = multiprocessing.get_start_method(allow_none=True)
    multiprocessing.set_start_method("spawn", force=True)
    try:
        results = list(edgebench.inspect_files(tmp_path, jobs=2))
    finally:
        multiprocessing.set_start_method(before, force=True)
    assert [[len(shape.edges) for shape in result.shapes] for result in results] == [[12], [3], []]
    assert [result.errors for result in results[:2]] == [(), ()]
    assert "empty" in results[2].errors[0]
