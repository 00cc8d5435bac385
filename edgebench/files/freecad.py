"""An installed FreeCAD as a child process: finding it, starting it, and reading STEP and IGES."""

from __future__ import annotations

import contextlib
import glob
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import kernel

SETTING = "EDGEBENCH_FREECAD"

_PROGRAMS = "freecadcmd", "FreeCADCmd", "freecadcmd-daily", "freecad", "FreeCAD"
_BELOW_HOME = "bin", "MacOS", "../MacOS"
"""Where builds keep their programs, from FreeCAD's home folder. The last two are macOS bundles'."""
_USUAL_PLACES = (
    "/usr/bin/freecadcmd",
    "/usr/local/bin/[Ff]ree[Cc][Aa][Dd][Cc]md",
    "/usr/lib*/freecad*/bin/[Ff]ree[Cc][Aa][Dd][Cc]md",
    "/opt/[Ff]ree[Cc][Aa][Dd]*/bin/[Ff]ree[Cc][Aa][Dd][Cc]md",
    "/Applications/FreeCAD*.app/Contents/*/bin/[Ff]ree[Cc][Aa][Dd][Cc]md",
    "/Applications/FreeCAD*.app/Contents/MacOS/FreeCADCmd",
    "~/Applications/FreeCAD*.app/Contents/*/bin/[Ff]ree[Cc][Aa][Dd][Cc]md",
    "~/Applications/FreeCAD*.AppImage",
    "$ProgramFiles/FreeCAD*/bin/FreeCADCmd.exe",
    "$LOCALAPPDATA/Programs/FreeCAD*/bin/FreeCADCmd.exe",
)
_COMPLAINT = re.compile(r"\*{3,} *ERR (.*?) *\*{3,}")
"""How OCCT's translators say that they skipped something."""


def find_freecad(setting: str | None = None) -> str | None:
    """The path of a `freecadcmd`, or None.

    It is the one that `setting` names; else, inside FreeCAD, the one beside it, which has the same
    OCCT; else that of EDGEBENCH_FREECAD, of PATH, or of a usual place.
    """
    if not setting and (found := _beside_running_freecad()):
        return os.path.abspath(found)
    if setting := setting or os.environ.get(SETTING):
        place = os.path.expanduser(setting)
        folders = place, *(os.path.join(place, sub) for sub in ("bin", "Contents/Resources/bin"))
        found = shutil.which(place) or _first_program(os.pathsep.join(folders))
        if not found:
            raise kernel.KernelError(
                f"FreeCAD is not at '{setting}'; set --freecad or {SETTING} to its freecadcmd"
            )
        return os.path.abspath(found)
    usual = (
        path
        for pattern in _USUAL_PLACES
        for path in sorted(glob.glob(os.path.expandvars(os.path.expanduser(pattern))), reverse=True)
        if os.path.isabs(path) and os.access(path, os.X_OK)
    )
    found = _first_program(None) or next(usual, None)
    return found and os.path.abspath(found)


def require_freecad(setting: str | None, purpose: str) -> str:
    """As `find_freecad`, or an error that starts with `purpose`: "STEP is read", for one."""
    program = find_freecad(setting)
    if program is None:
        raise kernel.KernelError(
            f"{purpose} through FreeCAD, and none was found. Install FreeCAD "
            f"(freecad.org), or set --freecad or {SETTING} to its freecadcmd"
        )
    return program


def _beside_running_freecad() -> str | None:
    home = getattr(sys.modules.get("FreeCAD"), "getHomePath", None)
    if home is None:
        return None
    folders = [os.path.normpath(os.path.join(home(), below)) for below in _BELOW_HOME]
    return _first_program(os.pathsep.join(folders))


def _first_program(folders: str | None) -> str | None:
    return next(filter(None, (shutil.which(name, path=folders) for name in _PROGRAMS)), None)


def translate(data: bytes, kind: str, setting: str | None, seconds: float) -> tuple[bytes, str]:
    """`data`, of the kind "STEP" or "IGES", as BREP; and what FreeCAD complained of, if anything.

    FreeCAD gets a copy under a fixed name, so it never sees the user's path or suffix.
    """
    program = require_freecad(setting, f"{kind} is read")
    with tempfile.TemporaryDirectory(prefix="edgebench-", ignore_cleanup_errors=True) as name:
        folder = Path(name)
        model, shape = folder / f"model.{kind.lower()}", folder / "shape.brep"
        model.write_bytes(data)
        status = _run(program, model, seconds)
        log = (folder / "log.txt").read_text("utf-8", "replace")
        complaints = "; ".join(dict.fromkeys(_COMPLAINT.findall(log)))
        complaints = " ".join(complaints.split())[:300]
        if shape.exists():
            return shape.read_bytes(), complaints
        if (folder / "failure.txt").exists():
            cause = complaints or (folder / "failure.txt").read_text("utf-8")
            raise kernel.KernelError(f"FreeCAD could not read this {kind} file: {cause}")
        last_words = "".join(f": {line[:200]}" for line in log.strip().splitlines()[-1:])
        raise kernel.KernelError(
            f"{program} ended with status {status} before it had read this {kind} file{last_words}"
        )


def _run(program: str, model: Path, seconds: float) -> int:
    script = Path(__file__).with_name("freecad_script.py")
    settings = {"EDGEBENCH_CONVERT": str(model), "EDGEBENCH_DEADLINE": str(min(seconds + 5, 1e6))}
    child = start_freecad(program, script, model.parent, settings)
    try:
        return child.wait(seconds)
    except subprocess.TimeoutExpired:
        raise kernel.LimitError(
            f"FreeCAD did not finish within the time limit of {seconds:g} s; "
            "raise the limit freecad_seconds"
        ) from None
    finally:
        end_freecad(child)


def start_freecad(
    program: str, script: Path, folder: Path, settings: dict[str, str], piped: bool = False
) -> subprocess.Popen[bytes]:
    """FreeCAD running `script` in the scratch `folder`, with `settings` in its environment.

    What it prints goes to log.txt there. If `piped`, its standard input and output are pipes.
    """
    # FreeCAD takes a script's folder onto its import path, which must not be this package.
    copy = shutil.copy(script, folder)
    environment = dict(os.environ)
    # A launcher may have set these for the running FreeCAD, and the one beside it needs them too.
    if "FreeCAD" not in sys.modules or program != _beside_running_freecad():
        for name in "PYTHONHOME", "PYTHONPATH", "VIRTUAL_ENV":
            environment.pop(name, None)
    environment |= settings | {
        # A home of its own: the user's settings and addons neither count nor change.
        "FREECAD_USER_HOME": str(folder),
        "FREECAD_USER_DATA": str(folder),
        "FREECAD_USER_TEMP": str(folder),
        # FreeCAD's Python takes its library from the first python on PATH.
        "PATH": os.pathsep.join([os.path.dirname(program), os.environ.get("PATH", os.defpath)]),
    }
    apart: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        apart = {"creationflags": subprocess.CREATE_NO_WINDOW}
    with open(folder / "log.txt", "wb") as log:
        try:
            return subprocess.Popen(
                [program, "-c", str(copy)],
                stdin=subprocess.PIPE if piped else subprocess.DEVNULL,
                stdout=subprocess.PIPE if piped else log,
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
