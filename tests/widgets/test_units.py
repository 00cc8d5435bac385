import re

import pytest

from edgebench.gui.units import LengthUnit, format_number
from scripts.translations import catalogue


@pytest.mark.parametrize(
    ("number", "text"),
    [(1e-7, "1e-7"), (3.14159e-4, "0.000314"), (0.0314, "0.0314"), (1234.4, "1234"), (-0.0, "0")],
)
def test_a_number_keeps_three_digits_at_any_size(number, text):
    assert format_number(number) == text


def test_no_label_reads_in_in_for_inches():
    assert not [text for _, text in catalogue() if re.search(r"\bin\s\{unit\}", text)]


def test_the_smallest_tolerance_is_readable_in_inches():
    assert LengthUnit("in", 25.4).format(1e-7) == "3.94e-9\N{NO-BREAK SPACE}in"
