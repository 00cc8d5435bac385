"""The command line's grammar."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import kernel

from .. import __version__
from ..reports.wording import printable
from .exit_codes import TROUBLE
from .options import add_reading_options, gather_reading_options

_COMMANDS = "inspect", "repair", "explain", "export"
"""A module NAME_command has `add_parser(commands) -> parser` and `run(options) -> exit code`."""

_EXIT_CODES = (
    "Exit code: 0 if everything was checked and there is no error, 1 if not, "
    "2 if a file could not be read or the usage is wrong."
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(TROUBLE, f"{self.prog}: {printable(message)} (see {self.prog} --help)\n")


def parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    """The options, with `run` to act on them and `thresholds` and `limits` put together."""
    parser = _Parser(
        prog="edgebench",
        description="Find out why a part will not fillet, fuse or export, and mend it.",
        epilog=_EXIT_CODES,
    )
    parser.add_argument("--version", action="version", version=f"edgebench {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    words = sys.argv[1:] if arguments is None else arguments
    # Importing is most of a small file's time, so a command that is not named is left out.
    for name in [word for word in words[:1] if word in _COMMANDS] or _COMMANDS:
        module = import_module(f".{name}_command", __package__)
        command = module.add_parser(commands)
        command.set_defaults(run=module.run, parser=command)
        command.epilog = command.epilog or _EXIT_CODES
        add_reading_options(command)
    options, extra = parser.parse_known_args(words)
    if "run" not in options:
        parser.error(f"a command is needed: {' or '.join(commands.choices)}")
    if extra:
        # argparse takes paths in one stretch only, and people put options between them.
        if "paths" not in options or any(word.startswith("-") for word in extra):
            options.parser.error(f"unrecognized arguments: {' '.join(extra)}")
        options.paths += extra
    try:
        gather_reading_options(options)
    except kernel.KernelError as error:
        options.parser.error(str(error))
    return options
