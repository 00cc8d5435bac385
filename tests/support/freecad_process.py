"""A second FreeCAD, fresh from its start, with or without the addon."""

import json
import subprocess

from scripts.in_freecad import UNDER_XVFB, scratch_home

_WRAPPER = """
import json, os, sys, traceback
import FreeCAD

def main():
    names = {{}}
    try:
        exec({code!r}, names)
        with open({path!r}, "w") as file:
            json.dump(names["result"], file)
    except BaseException:
        os.write(2, traceback.format_exc().encode())
    os._exit(0)

if FreeCAD.GuiUp:
    from PySide import QtCore
    QtCore.QTimer.singleShot(0, main)
else:
    main()
"""


def in_fresh_freecad(folder, code, window=False, installed=True, switches=()):
    """Runs the code, and gives what it has set `result` to. `switches` are preferences of ours."""
    home, script, result = folder / "home", folder / "job.py", folder / "result.json"
    environment = scratch_home(home, with_addon=installed)
    if switches:
        (settings,) = home.rglob("user.cfg")
        on = "".join(f'<FCBool Name="{name}" Value="1"/>' for name in switches)
        mod = '<FCParamGroup Name="Mod">'
        ours = f'{mod}<FCParamGroup Name="EdgeBench">{on}</FCParamGroup>'
        settings.write_text(settings.read_text().replace(mod, ours))
    script.write_text(_WRAPPER.format(code=code, path=str(result)))
    ended = subprocess.run(
        [*(UNDER_XVFB if window else ["freecadcmd"]), str(script)],
        # Its own folders for sockets and locks keep it apart from the FreeCAD that is running.
        env={**environment, "TMPDIR": str(home), "XDG_RUNTIME_DIR": str(home)},
        cwd=home,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=100,
    )
    assert result.exists(), ended.stdout + ended.stderr
    return json.loads(result.read_text())
