"""Terminals, pipes and signals."""

import contextlib
import json
import multiprocessing
import os
import select
import signal
import subprocess
import sys
import time

import pytest

from edgebench.cli.text.progress import PATIENCE
from tests.support.saved_files import BOX, STRAYED, document, document_object, start_command

pty = pytest.importorskip("pty")


def on_a_terminal(*arguments, while_running=None, **environment):
    ours, theirs = pty.openpty()
    environment = {"TERM": "xterm", "NO_COLOR": ""} | environment
    command = start_command("inspect", *arguments, stdout=theirs, stderr=theirs, env=environment)
    os.close(theirs)
    if while_running:
        while_running()
    shown = b""
    with contextlib.suppress(OSError):
        while chunk := os.read(ours, 4096):
            shown += chunk
    os.close(ours)
    command.wait()
    return shown.decode()


def test_colour_is_for_a_terminal_that_wants_it(save):
    assert "\x1b[1;31m1 of 3 edges has errors" in on_a_terminal(save("a", STRAYED))
    plain = on_a_terminal("a", NO_COLOR="1")
    assert "1 of 3 edges" in plain and "\x1b" not in plain


def test_a_screen_leaves_out_the_folder_that_all_files_share(save):
    save("cad/parts/a.brep", BOX)
    save("cad/parts/old/a.brep", BOX)
    rows = on_a_terminal("cad", NO_COLOR="1").split("\r\n")[1:3]
    assert [row.split()[-1] for row in rows] == ["a.brep", "old/a.brep"]


def test_a_slow_run_shows_a_bar_and_takes_it_away(save):
    def feed_late():
        with open("slow", "wb") as pipe:
            time.sleep(PATIENCE)
            pipe.write(BOX)

    os.mkfifo("slow")
    shown = on_a_terminal("slow", save("b", BOX), while_running=feed_late, NO_COLOR="1")
    assert "50%  1 of 2 files" in shown
    assert not any("%" in line.rpartition("\r")[2] for line in shown.split("\r\n"))


def test_the_bar_appears_while_workers_have_nothing_to_tell(save):
    os.mkfifo("never")
    ours, theirs = pty.openpty()
    arguments = "never", save("b", BOX), "--jobs=2"
    command = start_command("inspect", *arguments, stderr=theirs, env={"TERM": "xterm"})
    try:
        assert select.select([ours], [], [], 60)[0]
        assert b"0%  0 of 2 files" in os.read(ours, 4096)
    finally:
        command.terminate()
        command.communicate()
        os.close(ours)
        os.close(theirs)


@pytest.mark.parametrize(
    ("jobs", "number", "status"),
    [(1, signal.SIGINT, 130), (2, signal.SIGINT, 130), (2, signal.SIGTERM, 143)],
)
def test_an_interrupted_run_leaves_no_worker_and_the_old_report(save, jobs, number, status):
    os.mkfifo("never")
    arguments = save("a", BOX), "never", "--jobs", jobs, "--html", save("r.html", b"old")
    command = start_command(
        "inspect",
        *arguments,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    command.stdout.readline()
    assert command.stdout.readline().split() == ["ok", "12", "0", "0", "a"]
    os.killpg(command.pid, number)
    _, errors = command.communicate(timeout=60)
    assert command.returncode == status and errors in ("", "edgebench: interrupted\n")
    # Other ways to start a worker have a helper process, which goes just after its parent.
    looks = 1 if jobs == 1 or multiprocessing.get_start_method() == "fork" else 100
    with pytest.raises(ProcessLookupError):
        for _ in range(looks):
            os.killpg(command.pid, 0)
            time.sleep(0.05)
    assert sorted(os.listdir()) == ["a", "never", "r.html"] and os.path.getsize("r.html") == 3


def test_a_closed_pipe_ends_the_run_quietly(save):
    command = start_command("inspect", "--json", "--html", "r.html", *[save("a", BOX)] * 100)
    command.stdout.close()
    assert (command.stderr.read(), command.wait()) == ("", 141)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
def test_a_full_disk_is_one_line(save):
    with open("/dev/full", "w") as full:
        command = start_command("inspect", save("a", BOX), stdout=full)
    assert command.communicate()[1].startswith("edgebench: cannot write the output: No space")
    assert command.returncode == 2


def test_an_ascii_locale_and_a_document_from_a_pipe():
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    data = document(document_object("Box", BOX, "蓋"))

    def output(*form):
        command = start_command(
            "inspect", "/dev/stdin", *form, env=locale, stdin=subprocess.PIPE, encoding=None
        )
        return command.communicate(data)[0].decode()

    assert "\\u84cb (Box): No errors" in output()
    assert ",蓋," in output("--csv")
    assert json.loads(output("--json"))["shapes"][0]["label"] == "蓋"


def test_a_plain_file_loads_nothing_that_it_does_not_need(save):
    command = start_command("inspect", save("a", BOX), env={"PYTHONPROFILEIMPORTTIME": "1"})
    loaded = {line.split()[-1] for line in command.communicate()[1].splitlines()}
    assert "numpy" in loaded
    by_numpy = [sys.executable, "-c", "import numpy, sys; print(*sys.modules)"]
    loaded -= set(subprocess.check_output(by_numpy, text=True).split())  # 1.24 loads json.
    assert not loaded & {"multiprocessing", "pyexpat", "csv", "html", "json", "subprocess"}
