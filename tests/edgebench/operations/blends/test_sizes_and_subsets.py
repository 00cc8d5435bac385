import numpy as np
import pytest

from edgebench.operations.blends.sizes import just_under, largest_sizes
from edgebench.operations.blends.subsets import most_edges


@pytest.mark.parametrize(
    ("limit", "size"),
    [(5, 4.999), (1, 0.999), (1.2, 1.199), (0.5, 0.4999), (250, 249.9), (4.9999999, 4.999)],
)
def test_a_size_just_under_a_limit_is_short(limit, size):
    assert just_under(limit) == size


def test_any_limit_is_found_within_a_hundredth_and_every_size_given_works():
    for limit in 10 ** np.random.default_rng(1).uniform(-1.9, 1, 300):
        sizes = list(largest_sizes(10, [], lambda size, limit=limit: size < limit))
        assert sizes == sorted(set(sizes)) and 0.99 * limit <= sizes[-1] < limit
        assert sizes[-1] == float(f"{sizes[-1]:.4g}")


def test_a_true_limit_of_the_geometry_is_the_first_trial_and_a_false_one_is_passed():
    tried = []
    assert list(largest_sizes(6, [5], lambda size: tried.append(size) or size < 5)) == [4.999]
    assert tried[0] == 4.999 and len(tried) <= 5
    assert list(largest_sizes(6, [1], lambda size: size < 5))[-1] == 4.999


def test_sizes_that_work_above_some_that_fail_are_found():
    assert list(largest_sizes(10, [2], lambda size: size < 2 or 6.5 < size < 7.5))[-1] == 7.499


def test_no_size_is_given_where_none_works():
    assert not list(largest_sizes(10, [2], lambda size: False))


@pytest.mark.parametrize("count", [4, 30])
def test_only_what_must_go_is_left_out_and_a_chain_goes_whole(count):
    groups = [(f"a{n}", f"b{n}") for n in range(count)]
    kept = most_edges(groups, {"a1"}, lambda edges: "b3" not in edges and not {"a1", "a2"} <= edges)
    assert {edge for group in groups for edge in group} - kept == {"a1", "b1", "a3", "b3"}
