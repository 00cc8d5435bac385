"""Starting and ending FreeCAD's process, also where it lives in a sandbox."""

from __future__ import annotations

import contextlib
import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import kernel

from .finding import beside_running_freecad

ROOT = Path(__file__).resolve().parents[3]
"""The folder that holds EdgeBench's packages."""


def _command_line(program: str) -> list[str]:
    """The words that start FreeCAD without its window, for what `find_freecad` gave."""
    words = [program] if os.path.exists(program) else shlex.split(program)
    first = Path(words[0])
    if first.match("flatpak/exports/bin/*"):
        words = ["flatpak", "run", first.name]
    if Path(words[0]).name == "flatpak" and "run" in words:
        chosen = any(word.startswith("--command") for word in words)
        at = words.index("run") + 1
        words[at:at] = ["--die-with-parent", *(() if chosen else ["--command=FreeCADCmd"])]
    elif first.suffix.lower() == ".appimage" and len(words) == 1:
        words.append("freecadcmd")
    return words


def _sandbox_folder(program: str) -> Path | None:
    """What a Snap or a Flatpak sees under the same path as we do. Its /tmp is its own."""
    first, *words = _command_line(program)
    launcher = Path(first)
    names = [word for word in words if word != "run" and not word.startswith("-")]
    if launcher.name == "flatpak" and (ids := [name for name in names if name.count(".") > 1]):
        return Path.home() / ".var" / "app" / ids[0].partition("/")[0] / "cache"
    if launcher.match("snap/bin/*") or (launcher.name == "snap" and names):
        name = names[0] if launcher.name == "snap" else launcher.name
        return Path.home() / "snap" / name.partition(".")[0] / "common"
    return None


def scratch_folder(program: str) -> tuple[Path, Path]:
    """A new folder that `program` can use, and the folder in which it finds EdgeBench's packages.

    A sandbox may not see where they are installed, so it gets a copy.
    """
    shared, folder = _sandbox_folder(program), None
    try:
        if shared is None:
            return Path(tempfile.mkdtemp(prefix="edgebench-")), ROOT
        shared.mkdir(parents=True, exist_ok=True)
        folder = Path(tempfile.mkdtemp(prefix="edgebench-", dir=shared))
        for name in "edgebench", "kernel":
            skip = shutil.ignore_patterns("__pycache__", "gui")
            shutil.copytree(ROOT / name, folder / "packages" / name, ignore=skip)
    except OSError as error:
        if folder:
            shutil.rmtree(folder, ignore_errors=True)
        raise kernel.KernelError(f"cannot make a scratch folder for FreeCAD: {error}") from None
    return folder, folder / "packages"


def start_freecad(
    program: str, script: Path, folder: Path, settings: dict[str, str]
) -> subprocess.Popen[bytes]:
    """FreeCAD running `script` in the scratch `folder`, with `settings` in its environment.

    Its standard input and output are pipes, and its standard error goes to log.txt there.
    """
    # FreeCAD takes a script's folder onto its import path, which must not be this package.
    copy = shutil.copy(script, folder)
    command, environment = _command_line(program), dict(os.environ)
    # A launcher may have set these for the running FreeCAD, and the one beside it needs them too.
    if "FreeCAD" not in sys.modules or program != beside_running_freecad():
        for name in "PYTHONHOME", "PYTHONPATH", "VIRTUAL_ENV":
            environment.pop(name, None)
    environment |= settings | {
        # A home of its own: the user's settings and addons neither count nor change.
        "FREECAD_USER_HOME": str(folder),
        "FREECAD_USER_DATA": str(folder),
        "FREECAD_USER_TEMP": str(folder),
        # FreeCAD's Python takes its library from the first python on PATH.
        "PATH": os.pathsep.join([os.path.dirname(command[0]), os.environ.get("PATH", os.defpath)]),
    }
    apart: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        apart = {"creationflags": subprocess.CREATE_NO_WINDOW}
    with open(folder / "log.txt", "wb") as log:
        try:
            return subprocess.Popen(
                [*command, "-c", str(copy)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                cwd=folder,
                env=environment,
                **apart,
            )
        except OSError as error:
            raise kernel.KernelError(f"{program} did not start: {error.strerror}") from None


def end_freecad(child: subprocess.Popen[bytes]) -> None:
    """Kill it, if it still runs, and wait until it is gone."""
    if child.poll() is None:
        if sys.platform != "win32":
            with contextlib.suppress(OSError):
                os.killpg(child.pid, signal.SIGKILL)  # A launcher's children too.
        child.kill()
        child.wait()
