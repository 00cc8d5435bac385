"""What FreeCAD runs for scripts/in_freecad.py: pytest or a script, and then its verdict."""

import faulthandler
import json
import os
import sys
import traceback
from pathlib import Path

import FreeCAD

JOB = json.loads(os.environ["EDGEBENCH_JOB"])
ROOT = Path(FreeCAD.getUserAppDataDir(), "Mod", "EdgeBench").resolve()
FOLDERS = {"host": ["host"], "gui": ["gui", "widgets"]}


def run_job():
    mode, arguments = JOB["mode"], JOB["arguments"]
    sys.path.insert(0, str(ROOT))
    if mode not in FOLDERS:
        sys.argv = arguments
        # Not by runpy, which would hide FreeCAD's own __main__ from its commands.
        code = compile(Path(arguments[0]).read_text(), arguments[0], "exec")
        exec(code, {"__name__": "__main__", "__file__": arguments[0]})
        return 0
    import pytest

    from tests.support.watchdog import Watchdog

    names_tests = any(Path(word.partition("::")[0]).exists() for word in arguments if "/" in word)
    folders = [] if names_tests else [str(ROOT / "tests" / name) for name in FOLDERS[mode]]
    print("FreeCAD", ".".join(FreeCAD.Version()[:3]))
    # pytest's own fault handler would call the watchdog off at the first failure.
    options = ["-p", "no:cacheprovider", "-p", "no:faulthandler"]
    return int(pytest.main([*options, *arguments, *folders], [Watchdog(JOB["output"])]))


def main():
    os.dup2(JOB["output"], 1)
    sys.stdout = sys.stderr = os.fdopen(1, "w", buffering=1, encoding="utf-8", closefd=False)
    faulthandler.enable(JOB["output"])
    try:
        code = run_job()
    except SystemExit as stop:
        code = int(bool(stop.code))
    except BaseException:
        traceback.print_exc()
        code = 1
    sys.stdout.flush()
    Path(JOB["verdict"]).write_text(str(code))
    if code or JOB["mode"] != "show":
        os._exit(code)  # FreeCAD would ask about unsaved documents.


if FreeCAD.GuiUp:
    from PySide import QtCore

    QtCore.QTimer.singleShot(0, main)
else:
    main()
