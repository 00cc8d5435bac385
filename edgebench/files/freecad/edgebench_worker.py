"""The worker's main loop. FreeCAD runs a copy of this file, in a scratch folder.

A request is a pickle of (job, arguments, seconds) on the standard input, and a reply a pickle of
(ending, value) on the standard output. It may meet any FreeCAD's Python.
"""

from __future__ import annotations

import faulthandler
import importlib
import importlib.util
import os
import pickle
import shutil
import sys
import traceback
from typing import Any

READY = b"EdgeBench worker ready\n"
"""Ends FreeCAD's banner. All that follows it is replies."""
PROTOCOL = 4
"""Of the pickles. Every FreeCAD's Python reads it."""


class _OwnPackages:
    """Finds EdgeBench alone in its folder, which may also hold another Python's numpy."""

    @staticmethod
    def find_spec(name: str, *_: object) -> Any:
        if name not in ("edgebench", "kernel"):
            return None
        start = os.path.join(os.environ["EDGEBENCH_WORKER"], name, "__init__.py")
        return importlib.util.spec_from_file_location(name, start)


def _answer(job: str, arguments: dict[str, Any]) -> bytes:
    try:
        module, _, function = job.partition(":")
        value = getattr(importlib.import_module(module), function)(**arguments)
        return pickle.dumps(("done", value), PROTOCOL)
    except Exception as error:
        traceback.print_exc()
        cause = error.args[0] if error.args else None
        # FreeCAD's own exceptions carry a dictionary.
        words = str(cause.get("sErrMsg", cause) if isinstance(cause, dict) else error)
        return pickle.dumps(("raised", words or type(error).__name__), PROTOCOL)


def _serve() -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What FreeCAD and OCCT print goes to the log.
    os.chdir(os.environ["EDGEBENCH_WORKER_FOLDER"])  # A launcher may have left it.
    sys.meta_path.insert(0, _OwnPackages)
    importlib.import_module("Part")
    replies.write(READY)
    replies.flush()
    while requests.peek(1):
        job, arguments, seconds = pickle.load(requests)
        # Ends a job that hangs, even if the process that waits for it is gone.
        faulthandler.dump_traceback_later(seconds, exit=True, file=2)
        reply = _answer(job, arguments)
        faulthandler.cancel_dump_traceback_later()
        replies.write(reply)
        replies.flush()


# FreeCAD imports a script under the file's name, so `__name__` cannot tell.
if "EDGEBENCH_WORKER" in os.environ and not __package__:
    try:
        _serve()
    except BaseException:
        traceback.print_exc()
    else:  # The requests have ended, so the process that would clear up is gone.
        shutil.rmtree(os.environ["EDGEBENCH_WORKER_FOLDER"], ignore_errors=True)
    os._exit(0)  # FreeCAD would go on to its console.
