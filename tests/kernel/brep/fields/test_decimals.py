"""Numbers parsed together have the bits that `float` gives each."""

from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kernel.brep.fields.decimals import parse_decimals


def assert_same_bits(words):
    parsed = parse_decimals(" ".join(words).encode())
    assert parsed.tobytes() == np.array([float(word) for word in words]).tobytes()


@pytest.mark.parametrize("style", ["%.17g", "%.15g", "%.6g", "%.15f", "%.17f", "%.17e", "%r"])
def test_every_style_of_printing_gives_the_same_bits(style):
    rng = np.random.default_rng(1)
    numbers = rng.normal(size=20_000) * 10.0 ** rng.integers(-70, 70, 20_000)
    numbers[::2] = rng.normal(size=10_000) * 100
    assert_same_bits([style % number for number in [*numbers.tolist(), 0.0, -0.0, 2e100]])


def test_numbers_at_and_beside_a_tie_round_as_float_does():
    below = np.random.default_rng(2).uniform(2**50, 2**59, 5000)
    ties = [(Decimal(x) + Decimal(np.nextafter(x, np.inf))) / 2 for x in below.tolist()]
    assert_same_bits(
        [f"{tie + step:.1f}".removesuffix(".0") for tie in ties for step in (-1, 0, 1)]
    )
    assert_same_bits([f"{tie:.0f}e-{n % 30}" for n, tie in enumerate(ties)])


def test_extremes_give_the_same_bits():
    assert_same_bits(["1e999", "-1e-999", "5e-324", "9" * 400, "1e" + "9" * 30, "-0e-" + "9" * 19])
    assert_same_bits(["9007199254740993", "999999999999999999", "9223372036854775808", "1e+23"])


@settings(max_examples=1000, derandomize=True, database=None, deadline=None)
@given(st.lists(st.text("0019.e+-", min_size=1, max_size=6), max_size=3))
def test_any_words_are_parsed_as_by_float_or_declined(words):
    if parse_decimals(" ".join(words).encode()) is not None:
        assert_same_bits(words)


@pytest.mark.parametrize(
    "text", [b"1e", b"1e 5", b"1e+ 5", b"1.2.3", b"1e5.0", b"1-2", b"1e1e1", b"- 1", b"nan", b"1_0"]
)
def test_what_is_no_plain_number_is_declined(text):
    assert parse_decimals(b"1 " + text) is None
