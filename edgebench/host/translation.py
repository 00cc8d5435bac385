"""The user's language, for messages that are made without Qt."""

import FreeCAD


def tr(text: str) -> str:
    return str(FreeCAD.Qt.translate("EdgeBench", text))
