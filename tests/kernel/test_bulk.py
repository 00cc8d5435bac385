"""Work that exceeds a limit is halved and tried again."""

import numpy as np
import pytest

from kernel import LimitError
from kernel.bulk import chunks, in_passes


def two_at_most_and_never_five(run):
    if len(run) > 2 or 5 in run:
        raise LimitError("too much")
    return 10 * run


def test_only_the_item_that_fails_alone_is_left_out():
    passes = list(in_passes(two_at_most_and_never_five, chunks(np.arange(9), 7)))
    assert np.concatenate([run for run, _ in passes]).tolist() == [0, 1, 2, 3, 4, 6, 7, 8]
    assert all((result == 10 * run).all() for run, result in passes)


def test_a_strict_pass_raises_for_it():
    with pytest.raises(LimitError):
        list(in_passes(two_at_most_and_never_five, [np.arange(9)], strict=True))
