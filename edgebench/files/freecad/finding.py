"""Finding FreeCAD: a plain install, a Snap, a Flatpak or an AppImage."""

from __future__ import annotations

import glob
import os
import shlex
import sys
from collections.abc import Iterable

import kernel

SETTING = "EDGEBENCH_FREECAD"

_PROGRAMS = "freecadcmd", "FreeCADCmd", "freecadcmd-daily", "freecad.cmd", "freecad", "FreeCAD"
"""freecad.cmd is the Snap's."""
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
    "/snap/bin/freecad.cmd",
    "/var/lib/snapd/snap/bin/freecad.cmd",
    "~/.local/share/flatpak/exports/bin/org.freecad*.FreeCAD",
    "/var/lib/flatpak/exports/bin/org.freecad*.FreeCAD",
    "~/Applications/FreeCAD*.AppImage",
    "~/.local/bin/FreeCAD*.AppImage",
    "/opt/FreeCAD*.AppImage",
    "$ProgramFiles/FreeCAD*/bin/FreeCADCmd.exe",
    "$LOCALAPPDATA/Programs/FreeCAD*/bin/FreeCADCmd.exe",
)


def find_freecad(setting: str | None = None) -> str | None:
    """The path of a `freecadcmd`, or a command with its arguments as a shell takes it; or None.

    It is the one that `setting` names; else, inside FreeCAD, the one beside it, which has the same
    OCCT; else that of EDGEBENCH_FREECAD, of PATH, or of a usual place. The current folder, which
    may hold anybody's files, is never searched.
    """
    if not setting and (found := beside_running_freecad()):
        return found
    if setting := setting or os.environ.get(SETTING):
        if not (found := _program(setting) or _in_folder(setting) or _command(setting)):
            raise kernel.KernelError(
                f"FreeCAD is not at '{setting}'; set --freecad or {SETTING} to its freecadcmd"
            )
        return found
    usual = (
        path
        for pattern in _USUAL_PLACES
        for path in sorted(glob.glob(os.path.expandvars(os.path.expanduser(pattern))), reverse=True)
        if os.path.isabs(path) and _runs(path)
    )
    return _first(_PROGRAMS, _search_path()) or next(usual, None)


def require_freecad(setting: str | None, purpose: str) -> str:
    """As `find_freecad`, or an error that starts with `purpose`: "STEP is read", for one."""
    program = find_freecad(setting)
    if program is None:
        raise kernel.KernelError(
            f"{purpose} through FreeCAD, and none was found. Install FreeCAD "
            f"(freecad.org), or set --freecad or {SETTING} to its freecadcmd"
        )
    return program


def beside_running_freecad() -> str | None:
    """Inside FreeCAD, its own `freecadcmd`."""
    home = getattr(sys.modules.get("FreeCAD"), "getHomePath", None)
    if home is None:
        return None
    return _first(_PROGRAMS, [os.path.join(home(), below) for below in _BELOW_HOME])


def _runs(path: str) -> bool:
    return os.path.isfile(path) and os.access(path, os.X_OK)


def _search_path() -> list[str]:
    """An empty or relative entry would stand for the current folder."""
    return [folder for folder in os.get_exec_path() if os.path.isabs(folder)]


def _first(names: Iterable[str], folders: list[str]) -> str | None:
    """Not `shutil.which`: on Windows that looks in the current folder, and takes batch files."""
    if sys.platform == "win32":
        names = [name if name.lower().endswith(".exe") else f"{name}.exe" for name in names]
    paths = (os.path.join(folder, name) for name in names for folder in folders)
    return next((os.path.abspath(path) for path in paths if _runs(path)), None)


def _program(text: str) -> str | None:
    """A name is looked for on PATH, and a path is taken as it is."""
    folder, name = os.path.split(path := os.path.expanduser(text))
    if folder and _runs(path):
        return os.path.abspath(path)
    return _first([name], [folder] if folder else _search_path())


def _in_folder(text: str) -> str | None:
    place = os.path.expanduser(text)
    return _first(
        _PROGRAMS, [os.path.join(place, s) for s in ("", "bin", "Contents/Resources/bin")]
    )


def _command(text: str) -> str | None:
    """Such as "flatpak run org.freecad.FreeCAD". No shell is involved."""
    try:
        first, *arguments = shlex.split(text, posix=sys.platform != "win32")
    except ValueError:  # An open quote, or no word.
        return None
    program = _program(first.strip('"'))
    return program and (shlex.join([program, *arguments]) if arguments else program)
