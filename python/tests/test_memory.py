"""Which outcomes of an algorithm's coins are merged, and what its memory may hold."""

import threading
from collections import Counter, OrderedDict, defaultdict, deque
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest

import storybound as sb

IDLE = "a string that Python does not intern"


class AlwaysEqual:
    def __init__(self, number):
        self.number = number

    def __eq__(self, other):
        return True


class Locked(AlwaysEqual):
    """It can be copied and cannot be pickled."""

    def __init__(self, number):
        self.number = number
        self.lock = threading.Lock()

    def __deepcopy__(self, memo):
        return Locked(self.number)


def returning(number):
    return lambda: number


def one_list_twice():
    shared = []
    return [shared, shared]


# Two memories that are equal, and a test that only the first one passes.
LOOKALIKES = {
    "dict order": (
        lambda: [dict.fromkeys((1, 3)), dict.fromkeys((3, 1))],
        lambda kept: next(iter(kept)) == 1,
    ),
    "set order": (lambda: [{0, 8}, {8, 0}], lambda kept: next(iter(kept)) == 0),
    "bool": (lambda: [(True,), (1,)], lambda kept: kept[0] is True),
    "float": (lambda: [1.0, Fraction(1)], lambda kept: isinstance(kept, float)),
    "zero": (lambda: [0.0, -0.0], lambda kept: str(kept) == "0.0"),
    "dict type": (lambda: [{}, OrderedDict()], lambda kept: type(kept) is dict),
    "default": (
        lambda: [defaultdict(lambda: True), defaultdict(lambda: False)],
        lambda kept: kept[0],
    ),
    "alias": (lambda: [one_list_twice(), [[], []]], lambda kept: kept[0] is kept[1]),
    "deque's bound": (lambda: [deque(maxlen=1), deque()], lambda kept: kept.maxlen),
    "closure": (lambda: [returning(1), returning(0)], lambda kept: kept()),
    "own ==": (lambda: [AlwaysEqual(1), AlwaysEqual(0)], lambda kept: kept.number),
    "no pickle": (lambda: [Locked(1), Locked(0)], lambda kept: kept.number),
    "array": (
        lambda: [np.array([1]), np.array([1.0])],
        lambda kept: kept.dtype != float,
    ),
}


@pytest.mark.parametrize("sides", [1, 40], ids=["played plainly", "with shortcuts"])
@pytest.mark.parametrize(("make", "is_first"), LOOKALIKES.values(), ids=LOOKALIKES)
def test_memories_that_can_be_told_apart_are_not_merged(make, is_first, sides):
    class Waits:
        def decide(self, turn):
            if turn.time == 0:
                turn.choice(range(sides))
                self.kept = turn.choice(make())
            elif turn.time == 2 or is_first(self.kept):
                return turn.pending[0]

    # One outcome starts the job at time 1, and the other at time 2.
    result = sb.run([(0, 1, 1)], 0.5, Waits).algorithms["Waits"]
    assert result.ratio == (Fraction(1, 2) + Fraction(1, 4)) / 2


@dataclass(frozen=True, slots=True)
class Note:
    job: object


@dataclass
class Notes:
    all: list = field(default_factory=list)


MEMORIES = {
    "dict": lambda job: {"p": Fraction(1, 3), "job": job},
    "set": lambda job: {job, frozenset({1, 2})},
    "by value": lambda job: Counter({job.value: 1}),
    "array": lambda job: np.linspace(0, job.length, 4).reshape(2, 2),
    "records": lambda job: SimpleNamespace(note={Note(job): deque([1.5], 3)}),
    "default factory": lambda job: Notes(),
    "functions": lambda job: (lambda: 0, partial(returning, [job])),
}


@pytest.mark.parametrize("make", MEMORIES.values(), ids=MEMORIES)
def test_memories_that_are_the_same_are_merged(make):
    class Forgetful:
        def decide(self, turn):
            self.side = turn.choice(["heads", "tails"])
            self.kept = make(turn.pending[0])
            return turn.pending[0]

    # Unmerged, its 2^40 outcomes would be past the limit.
    result = sb.run([(time, 1, 1) for time in range(40)], 0.5, Forgetful)
    assert result.algorithms["Forgetful"].ratio == 1


def test_constants_and_jobs_in_a_memory_keep_their_identity():
    class Keeps:
        def decide(self, turn):
            if turn.time == turn.arrived[0].arrival:
                self.kept = IDLE, turn.arrived[0], -turn.arrived[0].value
                return None
            mode, job, negated = self.kept
            assert mode is IDLE and job is turn.arrived[0] and negated == -job.value
            return turn.pending[0]

    assert sb.search(Keeps, 3, 0.5, jobs=3, horizon=3).exhaustive


def test_a_memory_may_hold_its_own_methods():
    class Machine:
        def __init__(self):
            self.mode = self.__wait

        def __wait(self, turn):
            self.mode = self.__start

        def __start(self, turn):
            return turn.pending[0]

        def decide(self, turn):
            return self.mode(turn)

    result = sb.run([(0, 1, 1)], 0.5, Machine).algorithms["Machine"]
    assert result.ratio == Fraction(1, 2)
