"""The settings in FreeCAD's parameters, under Mod/EdgeBench.

Only what differs from the defaults is stored, so better defaults reach everyone else.
"""

from __future__ import annotations

import re

from kernel import Thresholds

from .parameters import WATCH, parameters
from .widgets.colours import ROLES
from .widgets.settings import Settings

FORMAT_VERSION = 1


def _key(name: str) -> str:
    """FreeCAD's style of name: "TinyLength" for "tiny_length"."""
    return re.sub("[-_ ]", "", name.title())


def _number(name: str, default: float) -> float:
    """Kept as text, since FreeCAD writes a float with 12 decimals. A damaged one is passed over."""
    try:
        number = float(parameters().GetString(_key(name), ""))
    except ValueError:
        return default
    return number if number >= 0 else default


def thresholds() -> Thresholds:
    return Thresholds(**{name: _number(name, x) for name, x in vars(Thresholds()).items()})


def load() -> Settings:
    group = parameters()
    stored = {role: group.GetString(_key(f"colour {role}"), "") for role in ROLES}
    return Settings(
        thresholds(),
        _number("jump_factor", Settings().jump_factor),
        group.GetBool("ColourBlindSafe", False),
        {role: text for role, text in stored.items() if re.fullmatch("#[0-9a-fA-F]{6}", text)},
        group.GetBool(WATCH, False),
    )


def save(settings: Settings) -> None:
    group, defaults = parameters(), Settings().numbers
    texts = {name: "" if x == defaults[name] else repr(x) for name, x in settings.numbers.items()}
    texts |= {f"colour {role}": settings.own_colours.get(role, "") for role in ROLES}
    group.SetInt("FormatVersion", FORMAT_VERSION)
    group.SetBool("ColourBlindSafe", settings.safe_colours)
    group.SetBool(WATCH, settings.watch)
    for name, text in texts.items():
        if text:
            group.SetString(_key(name), text)
        else:
            group.RemString(_key(name))
