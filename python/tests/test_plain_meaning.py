"""However an algorithm is played, the result is that of its plain meaning."""

import copy
import dataclasses
import random
import re
import sys
import warnings
from fractions import Fraction
from pathlib import Path

import idioms
import plain
import pytest
from plain import BETA

import storybound as sb

# In the order of `arrived`, and without ties.
JOBS = [(0, 2, 5), (0, 1, 3), (1, 2, 9), (2, 2, 8), (2, 1, 7), (2, 2, 1), (9, 1, 4)]
# Each has more than the 100 instances that are played plainly in any case.
SHARDS = 2


def name_of(algorithm):
    return algorithm.__name__


def searched_like_the_plain_meaning(algorithm):
    """Gives whether shortcuts were taken, for each shard."""
    ratios = list(plain.least_ratios(algorithm, [1, 2], most_jobs=3, horizon=4))
    for shard in range(SHARDS):
        part = f"{shard + 1}/{SHARDS}"
        worst = sb.search(algorithm, 2, BETA, jobs=3, horizon=4, shard=part)
        assert worst.ratio == min(ratios[shard::SHARDS]), part
        yield worst.assumptions[0]["shortcuts"]


def reward(algorithm, jobs=JOBS):
    return sb.run(jobs, BETA, algorithm).rows[0]["reward"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("idiom", idioms.SELF_CONTAINED + idioms.OTHERS, ids=name_of)
def test_an_idiom_has_its_plain_meaning(idiom):
    shortcuts = set(searched_like_the_plain_meaning(idiom))
    assert shortcuts == {idiom in idioms.SELF_CONTAINED}
    assert reward(idiom) == plain.reward(idiom, JOBS)


@pytest.mark.parametrize("idiom", idioms.WARNED_OF, ids=name_of)
def test_so_has_one_that_keeps_something_outside(idiom):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*outside itself")
        list(searched_like_the_plain_meaning(idiom))
        assert reward(idiom, JOBS[:6]) == plain.reward(idiom, JOBS[:6])


CLASSES = [it for it in idioms.SELF_CONTAINED + idioms.OTHERS if isinstance(it, type)]


NOT_PLAIN_AT_FIRST = [
    *(idioms.BoundToSelf, idioms.BoundToItsList, idioms.Cycle, idioms.Nonlocal),
    idioms.InALibrarysObject,
]


@pytest.mark.filterwarnings("error", "ignore::DeprecationWarning")
@pytest.mark.parametrize("idiom", CLASSES, ids=name_of)
def test_an_object_means_what_its_class_does_or_says_to_give_that(idiom):
    has_no_copy = idiom is idioms.Cycle and sys.version_info >= (3, 14)
    if has_no_copy or idiom in (idioms.Coroutine, idioms.Locked):
        with pytest.raises(ValueError, match="give its class"):
            reward(idiom())
    elif idiom in (idioms.WeaklyHeld, idioms.Array):
        with pytest.warns(UserWarning, match="give its class"):
            reward(idiom())
    elif idiom in NOT_PLAIN_AT_FIRST:
        with pytest.warns(UserWarning, match="give its class") as caught:
            assert reward(idiom()) == plain.reward(idiom, JOBS)
        assert caught.pop(UserWarning).filename == __file__
    else:
        assert reward(idiom()) == plain.reward(idiom, JOBS)


# Parts of a generated algorithm. `first` and `last` are pending, and `kept` is any job.
NUMBERS = [
    *("turn.time", "len(turn.pending)", "len(turn.arrived)", "self.count"),
    *("first.length", "last.arrival", "last.index", "kept.length", "kept.index"),
    *("(kept.value > last.value)", "(kept in turn.pending)", "(kept is first)"),
    *("(turn.arrived[-1] is first)", "(turn.arrived[0].value < first.value)"),
    *("turn.preemptive()[-1][1].length", "len(turn.preemptive(turn.time - 1))"),
    "turn.choice([0, 1], [Fraction(1, 3), Fraction(2, 3)])",
]
KEPT = ["first", "last", "kept", "turn.arrived[-1]", "turn.preemptive()[0][1]"]
TEMPLATE = """
class Generated:
    count, kept = 0, None

    def decide(self, turn):
        first, last = turn.pending[0], turn.pending[-1]
        kept = self.kept or first
        self.count = (self.count + {}) % 3
        self.kept = {}
        if {} % 2 and {} % 2 and turn.time < 4:
            return None
        return turn.pending[({} + {}) % len(turn.pending)]
"""


@pytest.mark.parametrize("seed", range(12))
def test_a_generated_algorithm_has_its_plain_meaning(seed):
    dice = random.Random(seed)
    counted, *others = dice.sample(NUMBERS, 5)
    names = {"Fraction": Fraction, "__name__": "generated"}
    exec(TEMPLATE.format(counted, dice.choice(KEPT), *others), names)
    algorithm = names["Generated"]
    assert all(searched_like_the_plain_meaning(algorithm))
    assert reward(algorithm) == plain.reward(algorithm, JOBS)


def test_the_documented_rule_with_digits_earns_the_product():
    page = (Path(__file__).parents[2] / "docs/algorithms.md").read_text()
    blocks = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    names = {}
    exec(next(block for block in blocks if "class Digits" in block), names)
    beta = Fraction(9, 10)
    product = (1 + beta) / 2 * (1 + beta + beta**2) / 3
    assert names["worst"].exhaustive and names["worst"].ratio == product

    jobs = [(time * 5 % 31, 1 + time % 3, 1 + time * 7 % 11) for time in range(40)]
    result = sb.run(jobs, beta, names["Digits"])
    assert result.algorithms["Digits"].reward == product * result.preemptive


def test_jobs_are_still_plain_data_and_a_turn_can_be_made_by_hand():
    def inspects(turn):
        job = turn.pending[0]
        assert repr(job).startswith("KnownJob(index=0, arrival=4, length=2, ")
        assert dataclasses.astuple(job)[:3] == (0, 4, 2)
        assert job == dataclasses.replace(job) == sb.KnownJob(0, 4, 2, job.value)
        assert job != dataclasses.replace(job, length=3)
        return idioms.shortest(sb.Turn(turn.time, [job], [copy.copy(job)], []))

    assert sb.run([(4, 2, 1)], 0.5, inspects).algorithms["inspects"].ratio == 1
