"""A FreeCAD in another process, kept warm, where jobs may crash and hang at no cost."""

from __future__ import annotations

import contextlib
import pickle
import queue
import shutil
import subprocess
import threading
import time
import weakref
from enum import Enum
from pathlib import Path
from typing import IO, Any, NamedTuple

import kernel

from . import edgebench_worker
from .finding import require_freecad
from .starting import ROOT, end_freecad, scratch_folder, start_freecad

JOB_SECONDS = 60.0
"""The default limit on one job. A blend on a user's part takes about 0.1 s."""
START_SECONDS = 120.0
"""FreeCAD starts in under a second, but a virus scanner can hold its first start for a minute."""
_JOBS = "edgebench.operations.jobs"
"""Its modules go by their short names. They import little, and suit any FreeCAD's Python."""
_CRASHED = "FreeCAD crashed"
_GRACE = 5.0
"""Seconds past a job's limit after which the worker ends itself, in case nobody else does."""
_GLANCE = 0.05
"""Seconds between looks at whether the job was cancelled."""


class WorkerError(kernel.KernelError):
    """FreeCAD could not be started, or could not do a job that must not fail."""


class Cancelled(Exception):
    """The work was given up on request. It is no `KernelError`, so that no search swallows it."""


class Ending(str, Enum):
    """How a job ended."""

    DONE = "done"
    RAISED = "raised"
    CRASHED = "crashed"
    HUNG = "hung"


class Reply(NamedTuple):
    """What came of a job."""

    ending: Ending
    value: Any
    """What the job returned; if it is not DONE, a few words on why not."""
    seconds: float

    @property
    def done(self) -> bool:
        """Whether the job returned."""
        return self.ending is Ending.DONE


class Worker:
    """Runs jobs one at a time. It starts FreeCAD when needed, and again after a crash or a hang.

    Any thread may call it. The process ends with `close`, with the `with` block, or with Python.
    `freecad` is as for `find_freecad`; if there is none, the first job raises a `KernelError`
    that starts with `purpose`.
    """

    def __init__(
        self,
        freecad: str | None = None,
        purpose: str = "operations are tried",
        start_seconds: float = START_SECONDS,
    ) -> None:
        self._freecad, self._purpose, self._start_seconds = freecad, purpose, start_seconds
        self._process: _Process | None = None
        self._turn = threading.Lock()
        self._closed = threading.Event()

    def start(self) -> None:
        """Let FreeCAD start now, if it does not run. This does not wait for it."""
        if self._turn.acquire(blocking=False):
            try:
                self._running()
            finally:
                self._turn.release()

    def run(
        self,
        job: str,
        arguments: dict[str, Any] | None = None,
        seconds: float = JOB_SECONDS,
        cancel: threading.Event | None = None,
    ) -> Reply:
        """Call a function in FreeCAD, with plain data for its keyword arguments.

        `job` is "blends:blend" for `jobs.blends.blend`, or "some.module:function" in full.
        Once another thread sets `cancel`, or closes the worker, this raises `Cancelled`.
        """
        if ROOT.joinpath(*_JOBS.split("."), f"{job.partition(':')[0]}.py").exists():
            job = f"{_JOBS}.{job}"
        stops = [self._closed] if cancel is None else [self._closed, cancel]
        while not self._turn.acquire(timeout=_GLANCE):
            _check(stops)
        try:
            _check(stops)
            process = self._running()
            process.await_start(self._start_seconds, stops)
            return process.ask(job, arguments or {}, seconds, stops)
        finally:
            self._turn.release()

    def value(
        self,
        job: str,
        arguments: dict[str, Any] | None = None,
        seconds: float = JOB_SECONDS,
        cancel: threading.Event | None = None,
    ) -> Any:
        """As `run`, for a job that must not fail: what it returned, or a `WorkerError`."""
        reply = self.run(job, arguments, seconds, cancel)
        if not reply.done:
            raise WorkerError(f"FreeCAD could not do the job {job}: {reply.value}")
        return reply.value

    def restart(self) -> None:
        """End the process, whose memory may be damaged. The next job gets a new one."""
        with self._turn:
            if self._process:
                self._process.end()

    def close(self) -> None:
        """End the process for good, and cancel any job."""
        self._closed.set()
        self.restart()

    @property
    def process_id(self) -> int | None:
        """That of FreeCAD, while it runs."""
        process = self._process
        return process.child.pid if process and process.child.poll() is None else None

    def __enter__(self) -> Worker:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _running(self) -> _Process:
        _check([self._closed])
        if self._process is None or self.process_id is None:
            if self._process:
                self._process.end()
            self._process = _Process(require_freecad(self._freecad, self._purpose))
        return self._process


def _check(stops: list[threading.Event]) -> None:
    if any(stop.is_set() for stop in stops):
        raise Cancelled


class _Process:
    """One life of FreeCAD. A thread talks to it, so that no full pipe can block the caller."""

    def __init__(self, program: str) -> None:
        self._program, self._started = program, False
        folder, packages = scratch_folder(program)
        self._folder = folder
        settings = {
            "EDGEBENCH_WORKER": str(packages),
            "EDGEBENCH_WORKER_FOLDER": str(folder),
            "OPENBLAS_NUM_THREADS": "1",
        }
        try:
            script = Path(edgebench_worker.__file__)
            self.child = start_freecad(program, script, folder, settings)
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise
        self._requests: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._replies: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self.end = weakref.finalize(self, _end, self.child, folder, self._requests)
        pipes = self.child.stdin, self.child.stdout, self._requests, self._replies
        threading.Thread(target=_converse, args=pipes, name="EdgeBench worker", daemon=True).start()

    def await_start(self, seconds: float, stops: list[threading.Event]) -> None:
        if self._started:
            return
        ending, printed = self._next(seconds, stops)
        if ending is not Ending.DONE:
            log = (self._folder / "log.txt").read_text("utf-8", "replace").strip()
            log = log or (printed if ending is Ending.CRASHED and printed != _CRASHED else "")
            last_words = "".join(f": {line[:200]}" for line in log.splitlines()[-1:])
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.child.wait(0 if ending is Ending.HUNG else _GRACE)
            self.end()
            ended = f"ended with status {self.child.returncode} before it was ready"
            how = "did not answer" if ending is Ending.HUNG else ended
            raise WorkerError(f"{self._program} {how}; is it FreeCAD's freecadcmd?{last_words}")
        self._started = True

    def ask(
        self, job: str, arguments: dict[str, Any], seconds: float, stops: list[threading.Event]
    ) -> Reply:
        request = job, arguments, min(seconds + _GRACE, 1e6)
        self._requests.put(pickle.dumps(request, edgebench_worker.PROTOCOL))
        start = time.monotonic()
        try:
            ending, value = self._next(seconds, stops)
        except BaseException:  # Its reply would be taken for that of the next job.
            self.end()
            raise
        if ending in (Ending.CRASHED, Ending.HUNG):
            self.end()
        return Reply(ending, value, time.monotonic() - start)

    def _next(self, seconds: float, stops: list[threading.Event]) -> tuple[Ending, Any]:
        deadline = time.monotonic() + seconds
        while True:
            _check(stops)
            try:
                ending, value = self._replies.get(timeout=_GLANCE)
                return Ending(ending), value
            except queue.Empty:
                if time.monotonic() > deadline:
                    return Ending.HUNG, f"FreeCAD did not finish in {seconds:.3g} s"


def _converse(
    to_child: IO[bytes],
    from_child: IO[bytes],
    requests: queue.SimpleQueue[bytes | None],
    replies: queue.SimpleQueue[Any],
) -> None:
    banner = b""
    # A reply that is cut short can raise nearly anything in the unpickler.
    with contextlib.suppress(Exception), to_child, from_child:
        while (line := from_child.readline()) and not line.endswith(edgebench_worker.READY):
            banner = line.strip() or banner
        if line:
            banner = b""
            replies.put((Ending.DONE, None))
            while (request := requests.get()) is not None:
                to_child.write(request)
                to_child.flush()
                replies.put(pickle.load(from_child))
    replies.put((Ending.CRASHED, banner.decode(errors="replace") or _CRASHED))


def _end(
    child: subprocess.Popen[bytes], folder: Path, requests: queue.SimpleQueue[bytes | None]
) -> None:
    end_freecad(child)
    requests.put(None)
    shutil.rmtree(folder, ignore_errors=True)
