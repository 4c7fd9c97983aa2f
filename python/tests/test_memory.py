"""Which outcomes of an algorithm's coins are merged, and what its memory may hold."""

import threading
from collections import OrderedDict, defaultdict
from fractions import Fraction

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
    "own ==": (lambda: [AlwaysEqual(1), AlwaysEqual(0)], lambda kept: kept.number),
    "no pickle": (lambda: [Locked(1), Locked(0)], lambda kept: kept.number),
    "array": (
        lambda: [np.array([1]), np.array([1.0])],
        lambda kept: kept.dtype != float,
    ),
}


@pytest.mark.parametrize(("make", "is_first"), LOOKALIKES.values(), ids=LOOKALIKES)
def test_memories_that_can_be_told_apart_are_not_merged(make, is_first):
    class Waits:
        def decide(self, turn):
            if turn.time == 0:
                self.kept = turn.choice(make())
            elif turn.time == 2 or is_first(self.kept):
                return turn.pending[0]

    # One outcome starts the job at time 1, and the other at time 2.
    result = sb.run([(0, 1, 1)], 0.5, Waits).algorithms["Waits"]
    assert result.ratio == (Fraction(1, 2) + Fraction(1, 4)) / 2


def test_memories_that_are_the_same_are_merged():
    class Forgetful:
        def decide(self, turn):
            self.last = {"side": turn.choice(["heads", "tails"]), "p": Fraction(1, 3)}
            self.job = turn.pending[0]
            return self.job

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
