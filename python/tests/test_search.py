"""Searches within a spread, and of the default size."""

from fractions import Fraction

import pytest

import storybound as sb


def best_first(turn):
    return turn.pending[0]


def test_a_spread_bounds_the_values_for_any_algorithm():
    for algorithm in ["greedy", best_first]:
        worst = sb.search(algorithm, 3, 0.5, spread=10, jobs=2, horizon=2)
        # A long job of value 1 keeps a short one of value 10 waiting for two steps.
        assert worst.by_jobs == [1, Fraction(4, 9)]
        assert sorted(job.value for job in worst.witness) == [1, 10]
    with pytest.raises(ValueError, match=r"`spread`: .* is below 1"):
        sb.search("greedy", 3, 0.5, spread=0.5)


def test_a_default_search_covers_a_long_job():
    def hesitant(turn):
        is_fresh = turn.pending[0].arrival == turn.time
        return None if is_fresh and turn.chance(0.5) else turn.pending[0]

    worst = sb.search(hesitant, k=10, beta=0.9)
    assert worst.data["horizon"] >= 10 and len(worst.by_jobs) >= 2
