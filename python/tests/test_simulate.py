"""Random traffic, with built-in algorithms and one's own; and bounded values."""

import pickle
import random
from fractions import Fraction

import numpy as np
import pytest

import storybound

SETTING = {"k": 3, "beta": 0.6, "load": [0.5, 1.5], "runs": 120, "seed": 3}


def figures(algorithm, **changes):
    result = storybound.simulate(algorithms=algorithm, **{**SETTING, **changes})
    keys = ["load", "share", "low", "high", "worst"]
    return [row[key] for row in result.rows for key in keys]


def best(turn):
    return turn.pending[0]


def richest(turn):
    return max(turn.pending, key=lambda job: job.value.exact())


class Mixture:
    """Greedy or fifo, by one coin."""

    is_greedy = None

    def decide(self, turn):
        if self.is_greedy is None:
            self.is_greedy = turn.chance(Fraction(1, 19))
        if self.is_greedy:
            return turn.pending[0]
        return min(turn.pending, key=lambda job: job.arrival)


@pytest.mark.parametrize("own", [best, richest])
def test_ones_own_greedy_gets_the_same_traffic_and_figures(own):
    assert figures(own) == figures("greedy")


def test_coins_are_followed_in_expectation():
    result = storybound.simulate(3, 0.6, 1, ["greedy", "fifo", Mixture], runs=120)
    greedy, fifo, mixture = (row["share"] for row in result.rows)
    assert fifo < greedy
    assert mixture == pytest.approx((greedy + 18 * fifo) / 19, abs=1e-12)
    (assumption,) = result.assumptions
    assert assumption["algorithm"] == "Mixture"
    assert assumption["plain_plays"] > 0


def test_a_coin_at_every_turn_is_drawn_and_the_result_says_so():
    def at_random(turn):
        return turn.choice(turn.pending)

    # With one length and one value, whoever never idles earns `opt`.
    setting = {"lengths": [1], "beta": 0.9, "load": 1.5, "values": 1, "runs": 20}
    result = storybound.simulate(algorithms=at_random, **setting)
    (row,) = result.rows
    assert row["drawn_runs"] == 20 and row["share"] == pytest.approx(1)
    assert "at_random fall in too many ways" in str(result)


def test_a_hidden_coin_is_refused():
    hidden = random.Random(1)

    def sly(turn):
        return turn.pending[0] if hidden.random() > 0.01 else None

    with pytest.raises(ValueError, match="does not repeat"):
        figures(sly)


def test_an_exception_in_an_algorithm_arrives():
    def broken(turn):
        raise KeyError("mine")

    with pytest.raises(KeyError, match="mine"):
        figures(broken)


def test_a_result_is_labelled_and_pickles():
    result = storybound.simulate(lengths=[2, 3], beta=0.5, load=1, values="pareto:1.5")
    copy = pickle.loads(pickle.dumps(result))
    assert copy.rows == result.rows
    assert "Estimates" in repr(copy) and "estimated share" in copy.svg()
    assert "heavy tail" in copy.caveats[0]


def test_values_go_in_as_numbers_or_as_text():
    as_numbers = figures("greedy", values=[1, Fraction(5, 2), 0.1])
    assert as_numbers == figures("greedy", values="1,2.5,1/10")


def test_a_dict_has_weights_as_repeats_do():
    expected = figures("greedy", values=[1] * 9 + [10])
    assert figures("greedy", values={1: 0.9, 10: 0.1}) == expected
    assert figures("greedy", values={1: 18, 5: 0, 10: "2"}) == expected
    expected = figures("greedy", k=None, lengths=[2, 2, 5])
    assert figures("greedy", k=None, lengths={2: 2 / 3, 5: 1 / 3}) == expected
    assert figures("greedy", k=None, lengths=[2, 5]) != expected


def test_seeds_are_read_exactly_and_wide_ones_stay_apart():
    def simulated(seed):
        return storybound.simulate(3, 0.5, 1, "greedy", runs=5, seed=seed)

    for seed in [np.int64(2**53 + 1), np.uint64(2**63 + 1), str(2**64 - 1), 1e3]:
        assert simulated(seed).data["seed"] == int(seed)
    wide = [simulated(seed) for seed in (2**64 - 1, 2**64, 2**100, 2**100 + 1)]
    assert len({result.rows[0]["share"] for result in wide}) == len(wide)
    assert simulated(wide[-1].data["seed"]).rows == wide[-1].rows


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"load": -1}, "`load`"),
        ({"load": None}, "give beta, load"),
        ({"lengths": [2, 3]}, "either k or lengths"),
        ({"values": "pareto:0.5"}, "no mean"),
        ({"values": []}, "write a list"),
        ({"values": {1: -1, 2: 2}}, "'-1' is no weight"),
        ({"values": {1: 0}}, "no weight is positive"),
        ({"values": {1: 1, 2: 1e-9}}, "round them"),
        ({"seed": "1e999999999"}, "not a whole number"),
        ({"seed": 0.5}, "not a whole number"),
        ({"runs": 10**15}, "`runs`"),
    ],
)
def test_bad_input_names_its_parameter(changes, words):
    with pytest.raises(ValueError, match=words):
        figures("greedy", **changes)


def test_bounds_take_a_spread():
    table = storybound.bounds(3, [0.5, 0.9], spread=10)
    assert table[0]["greedy_spread"] == 17 / 44
    assert table[1]["tight"] < table[1]["ceiling_spread"] < 0.9172
    assert "values from 1 to R = 10" in table.svg()
    with pytest.raises(ValueError, match="`spread`"):
        storybound.bounds(3, 0.5, spread=0.5)
