"""The colours that carry a meaning. All others come from the theme, by way of its text colour."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..qt import QtGui
from ..translation import translatable

Colours = Mapping[str, str]
"""From a role to "#rrggbb"."""


class Role(NamedTuple):
    title: str
    standard: str
    safe: str
    """For any colour vision: from Okabe and Ito's set, or from a scale that rises in lightness."""


ROLES = {
    "error": Role(translatable("Error"), "#e5322d", "#d55e00"),
    "warning": Role(translatable("Warning"), "#f5a300", "#f0e442"),
    "note": Role(translatable("Note"), "#3d95f0", "#56b4e9"),
    "sound": Role(translatable("No findings"), "#1fa463", "#0072b2"),
    "floating": Role(translatable("Floating"), "#ff0000", "#d55e00"),
    "free": Role(translatable("Free"), "#00d000", "#0072b2"),
    "shared": Role(translatable("Shared"), "#ffff00", "#f0e442"),
    "non-manifold": Role(translatable("Non-manifold"), "#e020e0", "#000000"),
    "seam": Role(translatable("Seam"), "#00b8e6", "#0072b2"),
    "degenerated": Role(translatable("Degenerated"), "#e020e0", "#e69f00"),
    "ordinary": Role(translatable("Other edges"), "#5f6670", "#5f6670"),
    "chosen": Role(translatable("Chosen edge"), "#ffffff", "#ffffff"),
    "step1": Role(translatable("Scale, lowest"), "#2f6fde", "#0d0887"),
    "step2": Role(translatable("Scale, low"), "#17b8a6", "#7e03a8"),
    "step3": Role(translatable("Scale, middle"), "#f5b800", "#cc4778"),
    "step4": Role(translatable("Scale, high"), "#f56a00", "#f89540"),
    "step5": Role(translatable("Scale, highest"), "#d90429", "#f0f921"),
}

_SERIES = ("#1f77d0", "#d9820b", "#00a37a", "#c364a0")
"""For the faces in a plot. They are distinct to any colour vision, on light and on dark."""


def default_colours(safe: bool = False) -> dict[str, str]:
    return {name: role.safe if safe else role.standard for name, role in ROLES.items()}


def series_colour(number: int) -> str:
    return _SERIES[number % len(_SERIES)]


def ink(widget: Any, opacity: float = 1.0) -> Any:
    """The theme's text colour. A style sheet sets it on labels, so paint in a subclass of one."""
    return faded(widget.palette().color(QtGui.QPalette.WindowText), opacity)


def faded(colour: Any, opacity: float) -> Any:
    result = QtGui.QColor(colour)
    result.setAlphaF(opacity)
    return result


def rgb(colour: str) -> tuple[float, float, float]:
    red, green, blue = (int(colour[at : at + 2], 16) / 255 for at in (1, 3, 5))
    return red, green, blue
