import gc
import threading

from edgebench.gui.background import BackgroundWork
from tests.support.qt_events import wait_until


def test_work_runs_in_a_thread_and_answers_on_the_gui_thread(show):
    work, seen = show(BackgroundWork()), []

    def note(value):
        seen.append((value, threading.current_thread() is threading.main_thread()))

    work.start(lambda _: note("work") or 7, note, note, (note("first") for _ in range(1)))
    wait_until(lambda: not work.busy)
    assert seen == [("first", True), ("work", False), (7, True)]
    work.start(lambda _: 1 / 0, note, note)
    wait_until(lambda: not work.busy)
    assert isinstance(seen[3][0], ZeroDivisionError)


def test_new_work_stops_the_old_whose_result_is_never_shown(show):
    work, seen, go_on = show(BackgroundWork()), [], threading.Event()

    def old(progress):
        go_on.wait(30)
        progress(0.5)
        seen.append("not stopped")

    work.start(old, seen.append, seen.append)
    work.start(lambda _: "new", seen.append, seen.append)
    go_on.set()
    wait_until(gc.isenabled)  # It is off while any work runs.
    assert seen == ["new"]
