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


def test_each_public_name_method_and_property_has_a_docstring():
    entries = [entry for section in reference.entries().values() for entry in section]
    bare = [entry.name for entry in entries if not entry.text]
    bare += [f"{e.name}.{m.name}" for e in entries for m in e.members if m.runs and not m.text]
    assert bare == []
