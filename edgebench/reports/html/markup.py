"""Markup in which all text is escaped unless it is known to be markup."""

from __future__ import annotations

import re
from collections.abc import Iterable
from html import escape

from ..wording import printable


class Markup(str):
    """Safe to put in a page as it is."""

    __slots__ = ()


def tag(name: str, /, *children: str, **attributes: object) -> Markup:
    """`class_` stands for class and `data_key` for data-key. None and "" leave an attribute out.

    >>> print(tag("td", "<b>", tag("i", "&"), class_="name", title=None))
    <td class="name">&lt;b&gt;<i>&amp;</i></td>
    """
    return Markup(f"{opening(name, **attributes)}{join(children)}</{name}>")


def opening(name: str, /, **attributes: object) -> Markup:
    pairs = [
        f' {key.rstrip("_").replace("_", "-")}="{_value(value)}"'
        for key, value in attributes.items()
        if value is not None and value != ""
    ]
    return Markup(f"<{name}{''.join(pairs)}>")


def join(parts: Iterable[str], separator: str = "") -> Markup:
    safe = [part if isinstance(part, Markup) else escape(printable(part)) for part in parts]
    return Markup(separator.join(safe))


def prose(text: str) -> Markup:
    """No line ends within "4.47e-06 mm"."""
    parts = re.split(r"(\d[\d.,e+-]* mm)", text)
    return join(tag("span", part, class_="unit") if n % 2 else part for n, part in enumerate(parts))


def _value(value: object) -> str:
    return f"{round(value, 1):g}" if isinstance(value, float) else escape(printable(str(value)))
