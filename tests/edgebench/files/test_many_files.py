import multiprocessing
import os
import signal
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import count, islice

import pytest

import edgebench
import kernel
from edgebench.files.workers import AHEAD, in_processes
from tests.support.saved_files import BOX, STRAYED, document, document_object, zipped


@pytest.fixture
def folder(save):
    save("parts/b.brep", STRAYED)
    save("parts/a/cut.BREP", BOX[:300])
    save("parts/a/model", BOX)
    save("parts/c.FCStd", document(document_object("Box", BOX)))
    save("parts/notes.txt", b"no model")
    save("parts/sheet.xlsx", zipped({"sheet.xml": b""}))
    save("parts/.git/old.brep", BOX)
    return os.path.abspath("parts")


def test_a_folder_gives_its_models_in_order_and_goes_past_a_bad_one(folder):
    os.symlink(folder, "parts/a/loop")
    os.mkfifo("parts/pipe.brep")
    results = list(edgebench.inspect_files("parts"))
    assert [(r.file, len(r.shapes), len(r.errors), r.ok) for r in results] == [
        ("parts/a/cut.BREP", 0, 1, False),
        ("parts/a/model", 1, 0, True),
        ("parts/b.brep", 1, 0, False),
        ("parts/c.FCStd", 1, 0, True),
    ]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_folder_without_models_is_an_error(save, jobs):
    save("empty/notes.txt", b"no model")
    (result,) = edgebench.inspect_files("empty", jobs=jobs)
    assert result.errors == ("empty: no BREP, FCStd, STEP or IGES file in it",)


def test_jobs_give_the_same_results_and_leave_no_process(folder):
    before = set(multiprocessing.active_children())
    assert list(edgebench.inspect_files(folder, jobs=3)) == list(edgebench.inspect_files(folder))
    assert set(multiprocessing.active_children()) <= before


@pytest.mark.parametrize("kind", [ThreadPoolExecutor, ProcessPoolExecutor])
def test_an_executor_gives_the_same_results(folder, kind):
    with kind(2) as executor:
        results = list(edgebench.inspect_files([folder], executor=executor))
    assert results == list(edgebench.inspect_files(folder))


def test_a_dask_cluster_gives_the_same_results(folder):
    distributed = pytest.importorskip("distributed")
    cluster = distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address=None,
        # The scheduler serves HTTP even without a dashboard, by default on every interface.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )
    with cluster, distributed.Client(cluster) as client:
        assert cluster.scheduler_address.startswith("tcp://127.0.0.1:")
        results = list(edgebench.inspect_files(folder, executor=client.get_executor()))
    assert results == list(edgebench.inspect_files(folder))


@pytest.mark.parametrize("with_executor", [False, True])
def test_only_a_few_files_are_taken_ahead(save, with_executor):
    taken = count()
    endless = (f"missing{number}" for number in taken)
    with ThreadPoolExecutor(2) as executor:
        results = edgebench.inspect_files(endless, executor if with_executor else None, jobs=2)
        assert [r.file for r in islice(results, 500)] == [f"missing{n}" for n in range(500)]
        results.close()
    assert next(taken) <= 500 + 2 * AHEAD


def test_a_slow_item_keeps_its_place_and_a_dead_worker_costs_one_item():
    def work(number):
        if number == 2:
            os.kill(os.getpid(), signal.SIGKILL)
        time.sleep(0.2 if number == 0 else 0)
        return number

    if multiprocessing.get_start_method() != "fork":
        pytest.skip("a local function reaches a worker only by fork")
    results = list(in_processes(work, range(5), 2, lambda _, cause: cause))
    assert "killed by signal 9" in results.pop(2)
    assert results == [0, 1, 3, 4]


@pytest.mark.parametrize(
    "options", [{"jobs": 0}, {"executor": 2}, {"thresholds": {}}, {"limits": {}}, {"paths": 3}]
)
def test_a_wrong_argument_raises_at_once(options):
    with pytest.raises(kernel.KernelError):
        edgebench.inspect_files(**{"paths": "a.brep"} | options)
