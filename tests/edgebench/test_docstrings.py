import pytest

from tests.support.doctests import modules_with_examples, run_examples


@pytest.mark.parametrize("name", modules_with_examples(in_freecad=False))
def test_the_examples_in_docstrings_run(name):
    run_examples(name)
