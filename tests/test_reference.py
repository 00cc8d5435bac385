"""The reference has every public name, and says something of each."""

import re

import edgebench
import kernel
from scripts import reference


def test_the_page_is_current():
    assert reference.PAGE.read_text() == reference.page(), "run: python -m scripts.reference"


def test_each_public_name_has_one_heading():
    headings = re.findall(r"^### `(.*)`$", reference.PAGE.read_text(), re.MULTILINE)
    for package in kernel, edgebench:
        listed = [name for name in headings if name.rpartition(".")[0] == package.__name__]
        assert sorted(listed) == sorted(f"{package.__name__}.{name}" for name in package.__all__)
