"""Where the settings are kept. FreeCAD imports this as it starts; `preferences` needs numpy."""

from typing import Any

import FreeCAD

WATCH = "Watch"
"""The name of the switch."""


def parameters() -> Any:
    return FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/EdgeBench")
