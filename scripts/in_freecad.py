#!/usr/bin/env python3
"""Runs tests, or a script, inside the real FreeCAD, with the addon installed in a scratch home.

    scripts/in_freecad.py host [PYTEST ARGUMENTS]    tests/host, in FreeCAD without its window
    scripts/in_freecad.py gui [PYTEST ARGUMENTS]     tests/gui, in its window, under Xvfb
    scripts/in_freecad.py script FILE [ARGUMENTS]    a Python file, in its window, under Xvfb
    scripts/in_freecad.py run FILE [ARGUMENTS]       a Python file, without its window
    scripts/in_freecad.py show FILE [ARGUMENTS]      a Python file, on your display; it stays open

It takes the first FreeCAD on PATH.
$EDGEBENCH_STYLE_SHEET names one of FreeCAD 0.20's themes, such as ProDark.qss.
$EDGEBENCH_THEME, "FreeCAD Light" or "FreeCAD Dark", starts 1.1 with that theme, and with the tasks
floating over the 3D view as a new user has them.
The exit code is pytest's or the script's. A crash, or running out of time, is a failure.
"""

from __future__ import annotations

import contextlib
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[1]
TIME_LIMIT = float(os.environ.get("EDGEBENCH_TIME_LIMIT", 900))
SCREEN = "-screen 0 1920x1080x24"
UNDER_XVFB = ["xvfb-run", "-a", "-s", SCREEN, "freecad"]
COMMANDS = {
    "host": ["freecadcmd"],
    "gui": UNDER_XVFB,
    "script": UNDER_XVFB,
    "run": ["freecadcmd"],
    "show": ["freecad"],
}
OUTPUT_DESCRIPTOR = 19
"""Carries our output past FreeCAD's chatter. xvfb-run takes the low numbers for itself."""

# The Start page needs a web engine, which kills FreeCAD 0.20 when it runs as root.
# From 1.1 on, the tasks would float over the 3D view, where pictures and clicks are meant to go.
USER_CFG = """<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp">
<FCParamGroup Name="Preferences">
 <FCParamGroup Name="General"><FCText Name="AutoloadModule">NoneWorkbench</FCText>
  <FCBool Name="ShowSplasher" Value="0"/></FCParamGroup>
 <FCParamGroup Name="MainWindow"><FCText Name="StyleSheet">{sheet}</FCText></FCParamGroup>
 <FCParamGroup Name="DockWindows"><FCBool Name="ActivateOverlay" Value="0"/></FCParamGroup>
 <FCParamGroup Name="View"><FCBool Name="UseAutoRotation" Value="0"/>
  <FCBool Name="UseNavigationAnimations" Value="0"/></FCParamGroup>
 <FCParamGroup Name="Mod"><FCParamGroup Name="Start">
  <FCBool Name="ShowOnStartup" Value="0"/><FCBool Name="FirstStart2024" Value="0"/>
 </FCParamGroup></FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""


def scratch_home(home: Path, *, with_addon: bool = True) -> dict[str, str]:
    """Installs the addon under `home`, and gives the environment in which FreeCAD uses it."""
    foreign = ("XDG_", "PYTHON", "FREECAD_", "QT_QPA", "VIRTUAL_ENV")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(foreign)}
    # An embedded Python looks for its library beside the first python3 on PATH.
    programs = Path(shutil.which("freecadcmd") or "/usr/bin/freecadcmd").parent
    path = os.pathsep.join([str(programs), kept.get("PATH", "")])
    kept.setdefault("XAUTHORITY", str(Path.home() / ".Xauthority"))
    kept["XDG_RUNTIME_DIR"] = os.environ.get("XDG_RUNTIME_DIR", str(home))
    environment = {**kept, "HOME": str(home), "PATH": path}
    addons, settings = _user_folders(home, environment)
    settings.write_text(USER_CFG.format(sheet=os.environ.get("EDGEBENCH_STYLE_SHEET", "")))
    if theme := os.environ.get("EDGEBENCH_THEME"):
        _add_theme(settings, programs.parent / f"share/Gui/PreferencePacks/{theme}/{theme}.cfg")
    if with_addon:
        addons.mkdir(exist_ok=True)
        (addons / "EdgeBench").symlink_to(ROOT)
    return environment


def _add_theme(settings: Path, pack: Path) -> None:
    """Adds the theme's preferences, and drops ours for the style sheet and the docks."""
    ours, path = ElementTree.parse(settings), ".//*[@Name='Preferences']"
    preferences = ours.find(path)
    for name in "MainWindow", "DockWindows":
        preferences.remove(preferences.find(f"*[@Name='{name}']"))
    for group in ElementTree.parse(pack).find(path):
        same = preferences.find(f"*[@Name='{group.get('Name')}']")
        preferences.append(group) if same is None else same.extend(group)
    ours.write(settings, "UTF-8", xml_declaration=True)


def _user_folders(home: Path, environment: dict[str, str]) -> tuple[Path, Path]:
    """The Mod folder and user.cfg. From 1.1 on, each release of FreeCAD has its own."""
    home.mkdir(parents=True, exist_ok=True)
    question = "print(App.getUserAppDataDir(), App.ConfigGet('UserParameter'), sep='\\n')"
    answer = subprocess.run(
        ["freecadcmd", "-c", question], env=environment, capture_output=True, text=True, check=True
    )
    data, settings = [line for line in answer.stdout.splitlines() if line.startswith(str(home))]
    return Path(data, "Mod"), Path(settings)


def _end(process: subprocess.Popen[bytes]) -> None:
    """Ends FreeCAD and its Xvfb, which have a process group of their own."""
    os.killpg(process.pid, signal.SIGTERM)
    with contextlib.suppress(subprocess.TimeoutExpired):
        process.wait(5)
    with contextlib.suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()


def main(mode: str, arguments: list[str]) -> int:
    command = COMMANDS[mode]
    for program in {command[0], command[-1]}:
        if not shutil.which(program):
            in_ci = os.environ.get("CI") == "true"
            print(f"{'FAILED' if in_ci else 'SKIPPED'}: {program} is not installed.")
            return int(in_ci)
    with tempfile.TemporaryDirectory(prefix="edgebench-") as folder:
        home = Path(folder)
        verdict, log = home / "verdict", home / "freecad.log"
        output = os.dup2(sys.stdout.fileno(), OUTPUT_DESCRIPTOR)
        job = {"mode": mode, "arguments": arguments, "verdict": str(verdict), "output": output}
        with log.open("wb") as chatter:
            process = subprocess.Popen(
                [*command, str(ROOT / "tests/support/freecad_main.py")],
                env={**scratch_home(home), "TMPDIR": folder, "EDGEBENCH_JOB": json.dumps(job)},
                stdin=subprocess.DEVNULL,
                stdout=chatter,
                stderr=chatter,
                pass_fds=[output],
                start_new_session=True,
            )
        try:
            process.wait(None if mode == "show" else TIME_LIMIT)
        except subprocess.TimeoutExpired:
            print(f"FAILED: FreeCAD was still running after {TIME_LIMIT:g} s.")
        finally:
            if process.poll() is None:
                _end(process)
        if verdict.exists():
            return int(verdict.read_text())
        print(log.read_text(errors="replace")[-6000:])
        print(f"FAILED: FreeCAD ended with code {process.returncode}, and gave no verdict.")
        return 1


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1] not in COMMANDS:
        sys.exit(__doc__)
    for stop in (signal.SIGTERM, signal.SIGHUP):  # So that FreeCAD is not left behind.
        signal.signal(stop, lambda number, _: sys.exit(128 + number))
    sys.exit(main(sys.argv[1], sys.argv[2:]))
