"""``variant``: story scheduling's flags, and rules of one's own."""

import decimal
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
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from pathlib import Path
from typing import NamedTuple

import numpy as np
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
    with pytest.raises(ValueError, match="give a list"):
        storybound.variant(3, 0.5, values=1, horizon=2, survival={1: 0.5})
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


def test_a_file_is_valid_in_every_process_whatever_holds_its_sets(tmp_path):
    code = """if True:
        import dataclasses, sys, typing, storybound
        class Vertex(typing.NamedTuple):
            neighbours: frozenset
        @dataclasses.dataclass(frozen=True)
        class Record:
            neighbours: frozenset
            note: object = len, "{b, a}"
        class Bare:
            def __init__(self, neighbours):
                self.neighbours = neighbours
        class Matching:
            start = frozenset()
            def __init__(self, kind):
                self.vertices = {kind(frozenset(it)) for it in ("a", "b", "ab")}
            def requests(self, past):
                return self.vertices if len(past) < 2 else []
            def moves(self, step, used, vertex):
                return [(0, used)] + [(1, used | {v}) for v in vertex.neighbours - used]
        for kind in Vertex, Record, Bare:
            path = f"{kind.__name__}.json"
            if sys.argv[1] == "1":
                storybound.variant(Matching(kind), certificate=path)
            print(storybound.verify(path, rules=Matching(kind)).proved)
    """
    for seed in "1234":
        environment = {**os.environ, "PYTHONHASHSEED": seed}
        command = [sys.executable, "-c", code, seed]
        printed = subprocess.check_output(command, env=environment, cwd=tmp_path)
        assert printed.split() == [b"3/4"] * 3


class Pages(NamedTuple):
    numbers: frozenset


def test_a_file_of_release_0_2_0_keeps_its_names():
    rules = ski_rental_with(
        requests=lambda _, past: [Pages(frozenset({2, 11}))][len(past) :]
    )
    text = storybound.variant(rules).certificate.text
    assert "{11, 2}" in text
    old = json.loads(text.replace("{11, 2}", "{2, 11}"))
    assert storybound.verify(old, rules=rules)
    with pytest.raises(ValueError, match="do not allow"):
        storybound.verify(json.loads(text.replace("{11, 2}", "{3}")), rules=rules)


class Renting(NamedTuple):
    since: int


class Owning(NamedTuple):
    since: int


@dataclass(frozen=True)
class Box:
    inside: object


@pytest.mark.parametrize(
    ("renting", "owning"),
    [
        (Renting(0), Owning(0)),
        (1, True),
        ((0, (1,)), (0, (1.0,))),
        (frozenset({Renting(0)}), frozenset({Owning(0)})),
        (Box(Renting(0)), Box(Owning(0))),
    ],
)
def test_equal_states_of_different_types_are_two_states(renting, owning):
    def moves(_, step, state, request):
        return [(0, owning)] if state is owning else [(1, renting), (10, owning)]

    result = storybound.variant(ski_rental_with(start=renting, moves=moves))
    assert result.bound == 1 / (1 - Fraction(9, 10) ** 10)


@pytest.mark.parametrize(
    "twins", [(1, 1.0), (0.0, -0.0), (Renting(0), Owning(0))], ids=str
)
def test_so_are_equal_requests_in_whichever_order_they_are_met(twins):
    class Guess:
        """After 'y' comes either twin, and the first move has to guess which."""

        start = None

        def requests(self, past):
            after = {(): ["x", "y"], ("x",): twins[:1], ("y",): twins[::-1]}
            return after.get(past)

        def moves(self, step, guess, request):
            if step == 0:
                return [(0, 0), (0, 1)]
            return [(repr(request) == repr(twins[guess]), None)]

    result = storybound.variant(Guess())
    assert result.bound == Fraction(1, 2) and result.instances >= 3
    assert storybound.verify(result.certificate, rules=Guess())


@pytest.mark.parametrize(
    "members",
    [
        {"start": lambda _: False},
        {"minimize": lambda _: True},
        {"minimize": np.True_},
        {"finish": None, "finished": lambda _, step, state: 1},
        {"finished": lambda _, a, b: 1, "other": lambda self: self.finished(1, 2)},
        {
            "moves": lambda _, step, owns, request: (
                [(np.False_, True)] if owns else [(np.True_, False), (10, True)]
            )
        },
    ],
    ids=lambda members: " ".join(members),
)
def test_members_are_read_as_they_were_meant(members):
    result = storybound.variant(ski_rental_with(**members))
    assert result.deterministic == Fraction(19, 10)


def rewards_with(**members):
    given = {key: vars(SkiRental)[key] for key in ("start", "requests", "moves")}
    return type("Rewards", (), given | members)()


def test_a_near_miss_that_says_what_holds_anyway_is_no_slip():
    expected = storybound.variant(rewards_with()).bound
    for members in [
        {"minimize": lambda _: False},
        {"minimise": False},
        {"maximize": True},
        {"minimum": 1, "final_day": 3},
    ]:
        assert storybound.variant(rewards_with(**members)).bound == expected


def test_rules_have_the_caller_s_decimal_context():
    def moves(_, step, owns, request):
        return (
            [(decimal.getcontext().prec - 60, True)]
            if owns
            else [(1, False), (10, True)]
        )

    with decimal.localcontext() as context:
        context.prec = 60
        result = storybound.variant(ski_rental_with(moves=moves))
    assert result.deterministic == Fraction(19, 10)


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
        (rewards_with(minimise=True), ValueError, "minimise is not read"),
        (rewards_with(is_minimizing=lambda _: True), ValueError, "is not read"),
        (rewards_with(maximize=False), ValueError, "maximize is not read"),
        (rewards_with(minimize="no"), ValueError, "minimize is 'no'"),
        (rewards_with(finnish=lambda *_: 1), ValueError, "name it finish"),
        (rewards_with(final_cost=lambda *_: 1), ValueError, "name it finish"),
        (rewards_with(finish=3), ValueError, "finish is.*make it a method"),
        (rewards_with(requests=["ski"]), ValueError, "requests is.*make it a method"),
        (rewards_with(requests=lambda *_: "ski"), ValueError, "bare str 'ski'"),
        (rewards_with(requests=lambda *_: Renting(0)), ValueError, "bare Renting"),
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
