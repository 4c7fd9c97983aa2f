"""``variant``: story scheduling's flags, and rules of one's own."""

import json
import math
import os
import pickle
import runpy
import signal
import subprocess
import sys
import traceback
from collections import Counter
from fractions import Fraction
from itertools import count
from pathlib import Path

import pytest

import storybound

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
CALLS = count(1)


class SkiRental:
    minimize = True
    start = False

    def requests(self, past):
        return ["ski"] if len(past) < 20 else []

    def moves(self, step, owns, request):
        return [(0, True)] if owns else [(1, False), (10, True)]


def ski_rental_with(**members):
    return type("Changed", (SkiRental,), members)()


def example(file, name):
    return runpy.run_path(str(EXAMPLES / file))[name]


@pytest.mark.parametrize(
    ("rules", "randomized", "deterministic"),
    [
        (SkiRental(), 1 / (1 - Fraction(9, 10) ** 10), Fraction(19, 10)),
        (example("paging.py", "Paging")(2, 5), Fraction(3, 2), 2),
        (example("paging.py", "Paging")(3, 5), Fraction(11, 6), 3),
        (example("makespan.py", "Makespan")(), Fraction(4, 3), Fraction(3, 2)),
    ],
)
def test_published_ratios(rules, randomized, deterministic):
    result = storybound.variant(rules)
    assert (result.bound, result.deterministic) == (randomized, deterministic)
    assert 0 <= result.attained - result.bound < 1e-6
    assert storybound.verify(result.certificate, rules=rules).proved == randomized


def test_the_flags_are_keywords(tmp_path):
    path = tmp_path / "variant.json"
    flags = {"values": [1, 4], "horizon": 4, "slots": 2, "patience": 0, "lookahead": 1}
    result = storybound.variant(lengths=[2, 3], beta=0.75, certificate=path, **flags)
    assert result.deterministic == Fraction(484, 669)
    assert storybound.verify(path).proved == result.bound
    assert storybound.variant("2,3", "3/4", **flags).bound == result.bound
    assert [row["horizon"] for row in result.by_horizon] == [1, 2, 3, 4]
    assert sum(play["weight"] for play in result.adversary) == 1
    assert pickle.loads(pickle.dumps(result)).svg() == result.svg()
    with pytest.raises(ValueError, match="cannot rise"):
        storybound.variant(3, 0.5, values=1, horizon=2, survival=[0.5, 0.6])
    with pytest.raises(ValueError, match="no keyword"):
        storybound.variant(SkiRental(), horizon=3)


def test_a_file_is_checked_against_the_rules_that_are_given():
    file = json.loads(storybound.variant(SkiRental()).certificate.text)
    assert not storybound.verify({**file, "bound": "1.54"}, rules=SkiRental())
    free_skis = ski_rental_with(moves=lambda *_: [(1, False)])
    assert not storybound.verify(file, rules=free_skis)
    with pytest.raises(ValueError, match="rules=…"):
        storybound.verify(file)


def test_labels_are_the_same_in_every_process():
    code = """if True:
        import storybound
        class Guess:
            start = None
            def requests(self, past):
                return {frozenset("abc"), frozenset("xyz")} if len(past) < 2 else None
            def moves(self, step, guess, request):
                return [(guess == request, it) for it in self.requests(())]
        print(storybound.variant(Guess()).adversary[0]["requests"][0])
    """
    for seed in "123":
        environment = {**os.environ, "PYTHONHASHSEED": seed}
        printed = subprocess.check_output([sys.executable, "-c", code], env=environment)
        assert printed.strip() in (b"{'a', 'b', 'c'}", b"{'x', 'y', 'z'}")


def test_the_object_is_not_copied_and_no_question_is_asked_a_third_time():
    asked = Counter()

    class Counting(example("paging.py", "Paging")):
        def moves(self, *question):
            assert self is rules
            asked[question] += 1
            return super().moves(*question)

    rules = Counting(3, 6)
    storybound.variant(rules)
    assert set(asked.values()) == {1, 2}


@pytest.mark.parametrize(
    ("answer", "named"),
    [
        ([], "no move"),
        (None, "no move"),
        ([(-1, True)], "negative"),
        ([(math.nan, True)], "not a finite number"),
        ([(math.inf, True)], "not a finite number"),
        ([(1, [True])], "not hashable"),
        ((1, True), "each .amount, next state"),
        (1, "expected a list"),
    ],
)
def test_a_bad_answer_is_refused_with_its_question(answer, named):
    rules = ski_rental_with(moves=lambda _, step, *__: answer if step else [(1, "s")])
    with pytest.raises(ValueError, match=f"step 1, state 's', request 'ski'.*{named}"):
        storybound.variant(rules)


@pytest.mark.parametrize(
    ("rules", "error", "named"),
    [
        (ski_rental_with(start=[]), ValueError, "start.*not hashable"),
        (ski_rental_with(requests=lambda *_: [{}]), ValueError, "step 0.*not hashable"),
        (ski_rental_with(requests=lambda *_: ["ski"]), storybound.LimitError, "1000"),
        (ski_rental_with(requests=lambda *_: count()), ValueError, "limit"),
        (ski_rental_with(finish=lambda *_: None), ValueError, "finish at step 0"),
        (
            ski_rental_with(moves=lambda *_: [(next(CALLS), False)]),
            ValueError,
            "step 0, state 'False', request 'ski'.*differently",
        ),
        (SkiRental, ValueError, "give an object"),
        (object(), ValueError, "no start"),
    ],
)
def test_bad_rules_are_refused(rules, error, named):
    with pytest.raises(error, match=named):
        storybound.variant(rules)


def test_an_exception_keeps_its_traceback():
    def broken(self, step, state, request):
        return [(1 / step, state)]

    with pytest.raises(ZeroDivisionError) as raised:
        storybound.variant(ski_rental_with(moves=broken))
    assert traceback.extract_tb(raised.value.__traceback__)[-1].name == "broken"


def test_an_interrupt_stops_rules_that_hang():
    def hang(self, step, state, request):
        os.kill(os.getpid(), signal.SIGINT)
        while True:
            pass

    with pytest.raises(KeyboardInterrupt):
        storybound.variant(ski_rental_with(moves=hang))
