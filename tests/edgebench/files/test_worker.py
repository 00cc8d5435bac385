import os
import subprocess
import sys
import threading
import time
from types import SimpleNamespace

import pytest

import kernel
from edgebench.files import freecad
from edgebench.files.freecad.worker import Cancelled, Ending, Worker, WorkerError
from tests.support.models import ROOT
from tests.support.workers import needs_freecad, warm_worker

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="these use POSIX signals")


def is_running(process_id):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(process_id)], capture_output=True)
    return state.stdout.strip()[:1] not in (b"", b"Z")


@needs_freecad
def test_it_stays_warm_through_errors_and_chatter():
    worker = warm_worker()
    first = worker.value("os:getpid")
    assert worker.value("os:system", {"command": "echo chatter"}) == 0
    assert worker.run("shapes:measure", {"wrong": 1})[0] is Ending.RAISED
    with pytest.raises(WorkerError, match="no_such_job"):
        worker.value("shapes:no_such_job")
    box = kernel.dumps(kernel.make_box(1, 2, 3), version=1)
    assert worker.value("shapes:measure", {"brep": box})["volume"] == pytest.approx(6)
    assert worker.value("os:getpid") == first != os.getpid()


@needs_freecad
def test_a_crash_a_hang_and_a_cancel_each_end_the_process_and_the_next_job_runs():
    with Worker() as worker:
        ids = [worker.value("os:getpid")]
        assert worker.run("os:abort").ending is Ending.CRASHED
        ids.append(worker.value("os:getpid"))
        assert worker.run("signal:pause", seconds=0.2).ending is Ending.HUNG
        ids.append(worker.value("os:getpid"))
        threading.Timer(0.1, (cancel := threading.Event()).set).start()
        with pytest.raises(Cancelled):
            worker.run("signal:pause", cancel=cancel)
        ids.append(worker.value("os:getpid"))
        folder = worker.value("os:getcwd")
    assert len(set(ids)) == 4 and not any(map(is_running, ids)) and not os.path.exists(folder)
    with pytest.raises(Cancelled):
        worker.run("os:getpid")


@needs_freecad
def test_it_ends_when_its_owner_is_killed(tmp_path):
    code = (
        "import os; from edgebench.files.freecad.worker import Worker; worker = Worker();"
        "print(worker.value('os:getpid'), flush=True); os.kill(os.getpid(), 9)"
    )
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    run = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT, env=environment, capture_output=True, timeout=120
    )
    deadline = time.monotonic() + 20
    while is_running(int(run.stdout)):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    assert not list(tmp_path.iterdir())


def test_a_program_that_is_not_freecad_is_named(save):
    os.chmod(save("other", b"#!/bin/sh\necho no such library >&2\n"), 0o755)
    with Worker("./other") as worker, pytest.raises(WorkerError, match=r"other .*no such library"):
        worker.run("os:getpid")


@pytest.mark.parametrize(
    ("home", "program"),
    [
        ("usr", "usr/bin/freecadcmd"),
        ("FreeCAD.app/Contents/Resources", "FreeCAD.app/Contents/Resources/bin/FreeCADCmd"),
        ("FreeCAD.app/Contents", "FreeCAD.app/Contents/MacOS/FreeCADCmd"),
    ],
)
def test_inside_freecad_the_one_beside_it_comes_first(save, monkeypatch, home, program):
    os.chmod(save(program, b"#!/bin/sh\n"), 0o755)
    running = SimpleNamespace(getHomePath=lambda: os.path.abspath(home) + "/")
    monkeypatch.setitem(sys.modules, "FreeCAD", running)
    assert freecad.find_freecad() == os.path.abspath(program)
