"""Algorithms written in Python."""

import random
import traceback
import typing
from fractions import Fraction

import numpy as np
import pytest

import storybound as sb

JOBS = [(0, 3, 5), (0, 3, 4), (1, 3, 6), (2, 3, 3), (5, 3, 7), (5, 1, 2), (5, 1, 2)]


def greedy(turn):
    return max(turn.pending, key=lambda job: job.value)


class Delayed:
    def __init__(self):
        self.opening = None

    def decide(self, turn):
        self.opening = self.opening or turn.time + 2
        return turn.pending[0] if turn.time >= self.opening else None


class Frames:
    """Starts jobs only at times with one random residue: c(3) on long jobs alone."""

    residue = None

    def decide(self, turn):
        if self.residue is None:
            self.residue = turn.choice(range(3))
        return turn.pending[0] if turn.time % 3 == self.residue else None


def coin(turn):
    return (
        {turn.pending[0]: 1 / 3, None: 2 / 3}
        if turn.time == turn.pending[0].arrival
        else turn.pending[0]
    )


def test_python_versions_earn_what_the_built_in_ones_do():
    run = sb.run(JOBS, 0.5, [greedy, "greedy", Delayed, "delayed"]).algorithms
    assert run["greedy"].schedule == run["greedy (2)"].schedule
    assert run["Delayed"].reward == run["delayed"].reward < run["greedy"].reward


def test_coins_give_exact_expectations_and_seeded_samples():
    result = sb.run([(0, 2, 1)], 0.5, coin, seed=1).algorithms["coin"]
    assert result.ratio == Fraction(1, 3) + Fraction(2, 3) * Fraction(1, 2)
    assert [slot["probability"] for slot in result.schedule] == [
        Fraction(1, 3),
        Fraction(2, 3),
    ]
    assert len(result.sample["schedule"]) == 1


@pytest.mark.parametrize("method", ["exhaustive", "local", "escalate"])
def test_every_method_takes_a_function_or_a_class(method):
    size = {"jobs": 3, "horizon": 4, "climbs": 2} if method != "escalate" else {}
    for algorithm, ratio in [(greedy, 0.25), (Frames(), 7 / 12)]:
        worst = sb.search(algorithm, beta=0.5, lengths=[3], method=method, **size)
        assert float(worst.ratio) == pytest.approx(ratio, abs=1e-9)
        assert worst.exhaustive == (method == "exhaustive")


def test_comparing_values_keeps_the_proof_and_reading_them_loses_it():
    def shortest(turn):
        return min(turn.pending, key=lambda job: (job.length, -job.value, job.arrival))

    def richest(turn):
        return max(turn.pending, key=lambda job: job.value * job.length)

    assert sb.search(shortest, 3, 0.5, jobs=3, horizon=3).exhaustive
    worst = sb.search(richest, 3, 0.5, jobs=3, horizon=3, climbs=2)
    assert (
        worst.reads_values
        and not worst.exhaustive
        and "only the worst found" in str(worst)
    )
    assert (
        sb.run([(0, 1, 5), (0, 3, 2)], 0.5, richest)
        .algorithms["richest"]
        .schedule[0]["job"]
        == 1
    )


def test_an_exception_arrives_with_its_traceback():
    def broken(turn):
        return turn.pending[7]

    with pytest.raises(IndexError) as raised:
        sb.search(broken, 3, 0.5)
    assert traceback.extract_tb(raised.tb)[-1].name == "broken"


@pytest.mark.parametrize(
    ("algorithm", "message"),
    [
        (lambda turn: turn.arrived[0], "not pending"),
        (lambda turn: 0, "return a pending job"),
        (lambda turn: {turn.pending[0]: 0.5, None: 0.6}, "do not sum to 1"),
        (lambda turn: random.choice(turn.pending), "turn.chance"),
        (42, "not an algorithm"),
    ],
)
def test_a_misbehaving_algorithm_is_told_why(algorithm, message):
    with pytest.raises(ValueError, match=message):
        sb.run(JOBS, 0.5, algorithm)


def test_an_algorithm_that_never_starts_has_no_ratio_to_speak_of():
    assert sb.search(lambda turn: None, 3, 0.5, method="escalate").ratio.upper < 1e-9


def test_memory_in_a_class_attribute_starts_afresh_in_each_run():
    class Shared:
        first: typing.ClassVar = {}

        def decide(self, turn):
            job = turn.pending[0]
            return job if turn.time > self.first.setdefault(job, turn.time) else None

    assert sb.search(Shared, 3, 0.5, jobs=3, horizon=3).ratio == Fraction(23, 240)
    assert Shared.first == {}


def test_hidden_memory_and_randomness_are_noticed():
    class Drawn:
        def __init__(self):
            self.residue = random.randrange(3)

    class Holder:
        def __init__(self):
            self.generator = np.random.default_rng()

    for algorithm in (Drawn, Holder):
        with pytest.raises(ValueError, match="randomness of its own"):
            sb.run(JOBS, 0.5, algorithm)
    seen = {}
    with pytest.warns(UserWarning, match="changes 'seen'"):
        sb.run(JOBS, 0.5, lambda turn: turn.pending[seen.setdefault(turn.time, 0)])
    kept = {}
    with pytest.raises(ValueError, match="a job of an earlier play"):
        sb.run(JOBS, 0.5, lambda turn: kept.setdefault(turn.time, turn.pending[0]))


def test_floats_and_arrays_serve_as_probabilities():
    def softmax(turn):
        weights = np.exp([np.log(job.value) for job in turn.pending]).astype(np.float32)
        return turn.pending[
            turn.choice(np.arange(len(weights)), weights / weights.sum())
        ]

    first = (
        sb.run([(0, 1, 1), (0, 1, 2)], 0.5, softmax).algorithms["softmax"].schedule[0]
    )
    assert float(first["probability"]) == pytest.approx(1 / 3, abs=1e-6)
    gives_up = sb.run(
        [(0, 1, 1)], 0.5, lambda turn: {turn.pending[0]: 0.9**7, None: 1 - 0.9**7}
    )
    assert float(gives_up.rows[0]["ratio"]) == pytest.approx(
        0.9**7 / (1 - (1 - 0.9**7) / 2)
    )
