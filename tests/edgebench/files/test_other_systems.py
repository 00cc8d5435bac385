"""Snap, Flatpak and AppImage are stood in for by scripts that start the real FreeCAD."""

import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import kernel
from edgebench.files.freecad import SETTING, find_freecad, finding
from edgebench.files.freecad.worker import Worker
from tests.support.models import ROOT
from tests.support.saved_files import BOX, STRAYED
from tests.support.workers import needs_freecad

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the programs are shell scripts")


@pytest.fixture
def script(save):
    def write(name, commands=""):
        os.chmod(save(name, f"#!/bin/sh\n{commands}\n".encode()), 0o755)
        return os.path.abspath(name)

    return write


@pytest.fixture
def nowhere(monkeypatch):
    monkeypatch.delenv(SETTING, raising=False)
    monkeypatch.setattr(finding, "_USUAL_PLACES", ())


def test_the_current_folder_is_never_searched(script, nowhere, monkeypatch):
    script("freecadcmd")
    monkeypatch.setenv("PATH", os.pathsep.join(["", ".", "bin/.."]))
    assert find_freecad() is None
    with pytest.raises(kernel.KernelError, match="not at 'freecadcmd'"):
        find_freecad("freecadcmd")
    assert find_freecad("./freecadcmd") == os.path.abspath("freecadcmd")


def test_on_windows_only_an_exe_is_taken(script, nowhere, monkeypatch):
    for name in "freecadcmd.bat", "freecadcmd.exe", "bin/freecadcmd.bat", "bin/freecad.cmd":
        script(name)
    monkeypatch.setenv("PATH", os.path.abspath("bin"))
    monkeypatch.setattr(finding, "sys", type("Windows", (), {"platform": "win32", "modules": {}}))
    assert find_freecad() is None
    assert script("bin/FreeCADCmd.exe") == find_freecad()


@needs_freecad
@pytest.mark.parametrize(
    ("launcher", "setting", "arguments", "shared"),
    [
        ("snap/bin/freecad.cmd", None, "", "snap/freecad/common"),
        (
            "bin/flatpak",
            "flatpak run org.freecad.FreeCAD",
            "run --die-with-parent --command=FreeCADCmd org.freecad.FreeCAD",
            ".var/app/org.freecad.FreeCAD/cache",
        ),
        ("bin/Free CAD.AppImage", "bin/Free CAD.AppImage", "freecadcmd", None),
    ],
)
def test_a_packaged_freecad_does_jobs(script, monkeypatch, launcher, setting, arguments, shared):
    real, home = find_freecad(), Path.cwd()
    start = f'cd /; PATH="{os.path.dirname(real)}:$PATH" exec {shlex.quote(real)} "$@"'
    check = f'case "$*" in "{arguments}"*-c*) shift {len(arguments.split())};; *) exit 9;; esac'
    folder = os.path.dirname(script(launcher, f"{check}\n{start}"))
    monkeypatch.delenv(SETTING, raising=False)
    monkeypatch.setenv("PATH", folder)
    monkeypatch.setenv("HOME", str(home))
    with Worker(setting) as worker:
        assert worker.value("shapes:measure", {"brep": BOX})["valid"]
        used = worker.value("os:getcwd"), worker.value("os:getenv", {"key": "EDGEBENCH_WORKER"})
    if shared:
        assert all(Path(path).is_relative_to(home / shared) for path in used)
        assert not list((home / shared).iterdir())


def test_jobs_work_where_processes_are_spawned(save):
    code = (
        "import multiprocessing, sys, edgebench; multiprocessing.set_start_method('spawn');"
        "print([result.ok for result in edgebench.inspect_files(sys.argv[1:], jobs=2)])"
    )
    files = [os.path.abspath(save(name, data)) for name, data in (("a", BOX), ("b", STRAYED))]
    run = subprocess.run([sys.executable, "-c", code, *files], cwd=ROOT, capture_output=True)
    assert run.stdout.strip() == b"[True, False]"
