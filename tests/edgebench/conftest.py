from pathlib import Path
from typing import NamedTuple

import pytest

from edgebench.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    """Each test has its own working folder and an 80 by 24 screen, and a bug is never hidden."""
    monkeypatch.chdir(tmp_path)
    for name, value in ("EDGEBENCH_DEBUG", "1"), ("COLUMNS", "80"), ("LINES", "24"):
        monkeypatch.setenv(name, value)


@pytest.fixture
def save():
    def write(name, data):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(data)
        return name

    return write


@pytest.fixture
def inspect(capsys):
    """`edgebench inspect`, in this process."""

    def run(*arguments):
        return Run(main(["inspect", *map(str, arguments)]), *capsys.readouterr())

    return run
