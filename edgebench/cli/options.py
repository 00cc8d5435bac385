"""The options of every command that reads models. Dataclasses' fields become options."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from dataclasses import fields
from typing import Any

import kernel

from ..files.limits import FileLimits


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--freecad",
        metavar="PROGRAM",
        help="the freecadcmd to run, or a command such as 'flatpak run org.freecad.FreeCAD' "
        "(default: $EDGEBENCH_FREECAD, then PATH)",
    )
    _add_fields(parser, kernel.Thresholds, "thresholds of warnings and notes", "")
    _add_fields(parser, FileLimits, "limits on what a file may ask for", "limit-")


def gather_reading_options(options: argparse.Namespace) -> None:
    """Put `options.thresholds` and `options.limits` together from their parts."""
    options.thresholds = _gather(kernel.Thresholds, options)
    options.limits = _gather(FileLimits, options)


def find_file(
    options: argparse.Namespace, lists: list[list[str] | None], is_value: Callable[[str], object]
) -> None:
    """Take FILE back from the `lists` of options that have many values, as in --edge Edge1 FILE."""
    for words in filter(None, lists):
        strays = [word for word in words[1:] if not is_value(word)]
        if strays and options.file is None:
            options.file = strays[-1]
            words.remove(options.file)
    if options.file is None:
        options.parser.error("the following arguments are required: FILE")


def _add_fields(parser: argparse.ArgumentParser, record: Any, title: str, prefix: str) -> None:
    group = parser.add_argument_group(title)
    for option in fields(record):
        default: Any = option.default
        whole = isinstance(default, int)
        group.add_argument(
            f"--{prefix}{option.name.replace('_', '-')}",
            dest=option.name,
            type=type(default),
            default=default,
            metavar="N" if whole else "X",
            help=f"{option.metadata['help']} Default: {default if whole else f'{default:g}'}",
        )


def _gather(record: Any, options: argparse.Namespace) -> Any:
    return record(**{option.name: getattr(options, option.name) for option in fields(record)})
