"""Work on many items, with results in the items' order and few of them held at once."""

from __future__ import annotations

import contextlib
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from itertools import islice
from multiprocessing.connection import wait
from typing import Any, TypeVar

import kernel

Item = TypeVar("Item")
Result = TypeVar("Result")

AHEAD = 32
"""Results that may wait for a slow earlier one, for each worker. More keeps workers busier."""
_GRACE = 1.0
"""Seconds that a stopped worker gets to end its FreeCAD and clear its scratch folder."""


def on_executor(
    work: Callable[[Item], Result],
    items: Iterable[Item],
    executor: Executor,
    ahead: int,
    failed: Callable[[Item, str], Result],
) -> Generator[Result, None, None]:
    """`failed(item, cause)` stands in for a result that the executor lost."""

    def submit(item: Item) -> tuple[Item, Future[Result]]:
        try:
            return item, executor.submit(work, item)
        except BrokenExecutor as error:
            future: Future[Result] = Future()
            future.set_exception(error)
            return item, future

    submitted = map(submit, items)
    pending: deque[tuple[Item, Future[Result]]] = deque()
    try:
        while True:
            pending.extend(islice(submitted, ahead - len(pending)))
            if not pending:
                return
            item, future = pending.popleft()
            try:
                result = future.result()
            except Exception as error:
                result = failed(item, f"the executor failed: {type(error).__name__}: {error}")
            yield result
    finally:
        for _, future in pending:
            future.cancel()


class _Worker:
    """A process that takes one item at a time, so that its death is charged to that item alone.

    A `ProcessPoolExecutor` would fail every item then, and cannot be stopped in mid-item.
    """

    def __init__(self, work: Callable[[Any], Any]) -> None:
        try:
            self.pipe, far_end = multiprocessing.Pipe()
            self.process = multiprocessing.Process(
                target=_serve, args=(work, far_end, self.pipe), daemon=True
            )
            self.process.start()
        except OSError as error:
            raise kernel.KernelError(
                f"cannot start another process ({error.strerror}); ask for fewer jobs"
            ) from None
        far_end.close()

    def end(self) -> str:
        """Wait for the process to go, and say how it went."""
        self.process.join(_GRACE)
        self.process.kill()
        self.process.join()
        self.pipe.close()
        status = self.process.exitcode or 0
        if status >= 0:
            return f"its worker process ended with status {status}"
        hint = ", perhaps for lack of memory" if status == -9 else ""
        return f"its worker process was killed by signal {-status}{hint}"


def _serve(work: Callable[[Any], Any], pipe: Any, parent_end: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to act on.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    parent_end.close()  # Or the pipe would outlive the parent, and this process with it.
    with contextlib.suppress(EOFError, ConnectionError):
        while True:
            pipe.send(work(pipe.recv()))


def in_processes(
    work: Callable[[Item], Result],
    items: Iterable[Item],
    jobs: int,
    failed: Callable[[Item, str], Result],
) -> Generator[Result, None, None]:
    """`failed(item, cause)` stands in where a worker died. Closing the generator ends them all."""
    # There, spawn would start FreeCAD as if it were Python, and fork would copy its threads' locks.
    in_freecad = os.path.basename(sys.executable or "").lower().startswith("freecad")
    return (_in_freecads if in_freecad else _in_pythons)(work, items, jobs, failed)


def call(work: Callable[[Item], Result], item: Item) -> Result:
    """The job that `_in_freecads` gives to each FreeCAD."""
    return work(item)


def _in_freecads(
    work: Callable[[Item], Result],
    items: Iterable[Item],
    jobs: int,
    failed: Callable[[Item, str], Result],
) -> Generator[Result, None, None]:
    from .freecad.worker import Worker

    workers = [Worker(purpose="several files at a time are inspected") for _ in range(jobs)]
    idle, own = workers.copy(), threading.local()

    def run(item: Item) -> Result:
        if not hasattr(own, "worker"):
            own.worker = idle.pop()
        reply = own.worker.run(f"{__name__}:call", {"work": work, "item": item}, float("inf"))
        return reply.value if reply.done else failed(item, f"its worker failed: {reply.value}")

    with ThreadPoolExecutor(jobs) as threads:
        try:
            yield from on_executor(run, items, threads, AHEAD * jobs, failed)
        finally:
            for worker in workers:
                worker.close()


def _in_pythons(
    work: Callable[[Item], Result],
    items: Iterable[Item],
    jobs: int,
    failed: Callable[[Item, str], Result],
) -> Generator[Result, None, None]:
    remaining = iter(items)
    workers: list[_Worker] = []
    busy: dict[_Worker, tuple[int, Item]] = {}
    done: dict[int, Result] = {}
    started = given = 0
    try:
        while True:
            room = min(jobs - len(busy), jobs * AHEAD - (started - given))
            for item in islice(remaining, room):
                worker = next((idle for idle in workers if idle not in busy), None)
                if worker is None:
                    workers.append(worker := _Worker(work))
                with contextlib.suppress(ConnectionError):  # Its death shows in the wait below.
                    worker.pipe.send(item)
                busy[worker] = started, item
                started += 1
            if given in done:
                yield done.pop(given)
                given += 1
                continue
            if not busy:
                return
            ready = wait([worker.pipe for worker in busy])
            for worker in [worker for worker in busy if worker.pipe in ready]:
                position, item = busy.pop(worker)
                try:
                    done[position] = worker.pipe.recv()
                except (EOFError, OSError):
                    workers.remove(worker)
                    done[position] = failed(item, worker.end())
    finally:
        for worker in workers:
            worker.process.terminate()
        for worker in workers:
            worker.end()
