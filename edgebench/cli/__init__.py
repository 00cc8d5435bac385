"""The `edgebench` command: its grammar, and a module for each subcommand.
Whatever goes wrong ends here as one line and an exit code.
"""

from __future__ import annotations

import contextlib
import gc
import os
import signal
import sys
from collections.abc import Iterator, Sequence

from .exit_codes import BROKEN_PIPE, INTERRUPTED, TROUBLE

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line, by default this process's, and give its exit code."""
    _make_streams_safe()
    try:
        with _cleanup_when_terminated():
            status = _run(arguments)
            sys.stdout.flush()
    except KeyboardInterrupt:
        return _give_up("interrupted", INTERRUPTED)
    except OSError as error:
        # Files report their own errors, so this is the output. Windows calls a closed pipe EINVAL.
        with contextlib.suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == 22):
            return BROKEN_PIPE
        return _give_up(f"cannot write the output: {error.strerror or error}", TROUBLE)
    return status


@contextlib.contextmanager
def _quick_start() -> Iterator[None]:
    """Round the first imports. It changes nothing in a process that is not the command's own."""
    if "numpy" in sys.modules:
        yield
        return
    # The kernel's arrays are too small to gain from threads, which fight those of --jobs.
    for name in "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS":
        os.environ.setdefault(name, "1")
    # Modules live to the end, so the collector need not walk them: now, later, or on exit.
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _run(arguments: Sequence[str] | None) -> int:
    with _quick_start():
        # Imported late, so that Ctrl-C while numpy loads is as clean as at any other time.
        from ..files.inspecting import describe_failure
        from ..reports.wording import printable
        from .arguments import parse
        from .outputs import OutputError

        try:
            options = parse(arguments)
        except SystemExit as ending:  # How argparse ends --help and wrong usage.
            return ending.code if isinstance(ending.code, int) else TROUBLE
    try:
        return options.run(options)
    except SystemExit as ending:
        if ending.code != TROUBLE:  # Not wrong usage, but SIGTERM.
            raise
        return TROUBLE
    except OutputError as error:
        raise error.cause from None
    except OSError:
        raise
    except Exception as error:
        line = printable(describe_failure("edgebench", error))
        return _give_up(line.removeprefix("edgebench: "), TROUBLE)


def _give_up(message: str, status: int) -> int:
    with contextlib.suppress(OSError):
        print(f"edgebench: {message}", file=sys.stderr)
    return status


def _make_streams_safe() -> None:
    """A letter that the terminal's encoding lacks is spelled out, and a closed stream ignored."""
    for name in "stdout", "stderr":
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
        elif hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")


@contextlib.contextmanager
def _cleanup_when_terminated() -> Iterator[None]:
    """SIGTERM unwinds the stack, which ends workers and removes unfinished files."""
    try:
        previous = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    except ValueError:  # Not the main thread.
        previous = None
    try:
        yield
    finally:
        if previous is not None:
            signal.signal(signal.SIGTERM, previous)
