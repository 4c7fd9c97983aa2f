"""Ways in which people write algorithms. Each starts every job in the end."""

import collections
import copy
import dataclasses
import enum
import functools
import heapq
import itertools
import threading
import weakref
from fractions import Fraction
from typing import ClassVar, NamedTuple

import numpy as np

HALF = Fraction(1, 2)
WAIT, GO = object(), object()
STATES = [["wait"], ["go"]]
PATIENCE = {1: 0, 2: 1}


def shortest(turn):
    return min(turn.pending, key=lambda job: (job.length, -job.value))


def hesitant(turn):
    last = turn.pending[-1]
    if last.arrival + 1 > turn.time and turn.chance(Fraction(1, 1 + last.length)):
        return None
    return turn.choice(turn.pending[:2])


def by_index(turn):
    return turn.pending[turn.pending[0].index % len(turn.pending)]


def by_membership(turn):
    newest = turn.arrived[-1]
    return newest if newest in turn.pending[:2] else turn.pending[-1]


def by_finished_jobs(turn):
    is_rising = turn.arrived[0].value < turn.arrived[-1].value
    return turn.pending[0 if is_rising else -1]


def shadow(turn):
    recent = [job for _, job in turn.preemptive(turn.time - 2) if job in turn.pending]
    return recent[0] if recent else turn.pending[-1]


def with_a_table(turn):
    job = turn.pending[0]
    return job if turn.time >= job.arrival + PATIENCE[job.length] else None


def with_a_dict_of_odds(turn):
    best = turn.pending[0]
    return {best: HALF, None: HALF} if best.arrival == turn.time else best


def with_a_bare_except(turn):
    try:
        return turn.choice(turn.pending[:2])
    except:  # noqa: E722
        return turn.pending[0]


def with_a_return_in_finally(turn):
    job = turn.pending[0]
    try:
        job = turn.preemptive(turn.time)[0][1]
    finally:
        return job if job in turn.pending else turn.pending[-1]  # noqa: B012


@functools.cache
def _is_better(first, second):
    return first.value > second.value


def with_a_cache(turn):
    jobs = sorted(turn.pending, key=lambda job: job.index)
    return functools.reduce(lambda a, b: b if _is_better(b, a) else a, jobs)


def with_numpy(turn):
    return turn.pending[np.argmax([job.length for job in turn.pending])]


def with_a_heap(turn):
    heap = [(job.length, -job.value, job) for job in turn.pending]
    heapq.heapify(heap)
    return heap[0][2]


def changing_its_turn(turn):
    turn.pending.reverse()
    return turn.pending.pop(len(turn.pending) // 2)


_first_seen = {}


def with_a_global_by_job(turn):
    job = turn.pending[0]
    return job if turn.time > _first_seen.setdefault(job, turn.time) else None


_residue = None


def with_a_global_that_it_resets(turn):
    global _residue
    if turn.time == turn.arrived[0].arrival:
        _residue = turn.choice(range(2))
    return turn.pending[0] if turn.time % 2 == _residue else None


_put_off = {}


def with_a_global_for_a_rare_case(turn):
    job = turn.pending[0]
    is_rare = [job.length for job in turn.pending] == [2, 1, 2] and turn.time == 2
    if is_rare:
        _put_off[job] = turn.time + 3
    return job if turn.time >= _put_off.get(job, 0) else None


class Grudge:
    """Keeps a job in its memory, and never reads the list of arrivals."""

    last = None

    def decide(self, turn):
        best = turn.pending[0]
        is_fair = self.last is None or self.last.value < best.value
        self.last = best if is_fair or self.last.length > 1 else turn.pending[-1]
        return self.last


class Identities:
    def __init__(self):
        self.seen = []

    def decide(self, turn):
        job = turn.pending[0]
        if id(job) in self.seen:
            return job
        self.seen.append(id(job))


class SetOfJobs:
    def __init__(self):
        self.seen = set()

    def decide(self, turn):
        old = [job for job in turn.pending if job in self.seen]
        self.seen.update(turn.pending)
        return old[0] if old else None


class Closure:
    plan = None

    def decide(self, turn):
        job = turn.pending[0]
        if self.plan and self.plan(job):
            return job
        self.plan = lambda other: other is job


class Sentinel:
    def __init__(self):
        self.state = WAIT

    def decide(self, turn):
        was, self.state = self.state, GO if self.state is WAIT else WAIT
        return None if was is WAIT else turn.pending[0]


class ListAsSentinel:
    def __init__(self):
        self.state = STATES[0]

    def decide(self, turn):
        waits = self.state is STATES[0]
        self.state = STATES[waits]
        return None if waits else turn.pending[0]


class Mode(enum.Enum):
    WAIT = enum.auto()
    GO = enum.auto()


@dataclasses.dataclass
class WithAnEnum:
    mode: Mode = Mode.WAIT

    def decide(self, turn):
        was = self.mode
        self.mode = Mode.GO if was is Mode.WAIT else Mode.WAIT
        return turn.pending[0] if was is Mode.GO else None


class BoundToSelf:
    def __init__(self):
        self.waited = 0
        self.ready = lambda: self.waited > 0

    def decide(self, turn):
        if self.ready() or turn.time > 5:
            return turn.pending[0]
        self.waited += 1


class BoundToItsList:
    def __init__(self):
        self.times = []
        self.note = self.times.append

    def decide(self, turn):
        self.note(turn.time)
        return turn.pending[0] if len(self.times) > 1 or turn.time > 5 else None


class OwnMethods:
    def __init__(self):
        self.mode = self.__wait

    def __wait(self, turn):
        self.mode = self.__start

    def __start(self, turn):
        self.mode = self.__wait
        return turn.pending[0]

    def decide(self, turn):
        return self.mode(turn)


class Coroutine:
    def __init__(self):
        self.moves = self.script()
        next(self.moves)

    def script(self):
        turn = yield
        while True:
            if turn.chance(HALF):
                turn = yield None
            turn = yield turn.pending[0]

    def decide(self, turn):
        return self.moves.send(turn)


class Cycle:
    def __init__(self):
        self.starts = itertools.cycle([False, True, True])

    def decide(self, turn):
        return turn.pending[0] if next(self.starts) else None


class KeepsItsTurn:
    last = None

    def decide(self, turn):
        last, self.last = self.last, turn
        if last is None:
            return None
        followed = [job for _, job in last.preemptive() if job in turn.pending]
        return followed[-1] if followed else turn.pending[len(last.pending) % 2 - 1]


class Queue:
    def __init__(self):
        self.queue = collections.deque()
        self.read = 0

    def decide(self, turn):
        self.queue.extendleft(turn.arrived[self.read :])
        self.read = len(turn.arrived)
        return self.queue.popleft()


class Counts:
    def __init__(self):
        self.waits = collections.defaultdict(lambda: 0)

    def decide(self, turn):
        job = turn.pending[0]
        self.waits[job] += 1
        return job if self.waits[job] >= job.length else None


class Array:
    def __init__(self):
        self.counts = np.zeros(4, dtype=int)
        self.long = self.counts[2:]

    def decide(self, turn):
        self.counts[turn.pending[0].length] += 1
        return None if self.long[0] == 1 and turn.time < 3 else turn.pending[0]


class Booking(NamedTuple):
    time: int
    job: object


class Books:
    __slots__ = ("booking",)

    def __init__(self):
        self.booking = None

    def decide(self, turn):
        booking, self.booking = self.booking, None
        if booking is None:
            self.booking = Booking(turn.time + 1, turn.pending[-1])
        return booking and booking.job


class Forgets:
    """A pickle of it lacks its memory."""

    has_waited = False

    def __getstate__(self):
        return {}

    def decide(self, turn):
        has_waited, self.has_waited = self.has_waited, True
        return turn.pending[0] if has_waited or turn.time > 5 else None


class Locked:
    def __init__(self):
        self.lock = threading.Lock()
        self.turns = 0

    def decide(self, turn):
        with self.lock:
            self.turns += 1
        return turn.pending[-1] if self.turns > 1 else None


class Helper:
    def __init__(self, owner):
        self.owner = weakref.ref(owner)

    def is_ready(self):
        return self.owner().turns > 1


class WeaklyHeld:
    def __init__(self):
        self.turns = 0
        self.helper = Helper(self)

    def decide(self, turn):
        self.turns += 1
        return turn.pending[0] if self.helper.is_ready() or turn.time > 5 else None


class LooksAhead:
    """Tries its move on a copy of itself."""

    def __init__(self):
        self.started = []

    def start(self, job):
        self.started.append(job)
        return sum(job.length for job in self.started) % 2

    def decide(self, turn):
        job = min(turn.pending, key=lambda job: copy.deepcopy(self).start(job))
        self.start(job)
        return job


class Callable:
    def __init__(self):
        self.lag = None

    def __call__(self, turn):
        self.lag = turn.choice([0, 1]) if self.lag is None else self.lag
        job = turn.pending[0]
        return job if turn.time >= job.arrival + self.lag else None


class CountsOnItsClass:
    waits: ClassVar = collections.Counter()

    def decide(self, turn):
        job = turn.pending[0]
        CountsOnItsClass.waits[job] += 1
        if CountsOnItsClass.waits[job] > 1:
            del CountsOnItsClass.waits[job]
            return job


@functools.cache
def _odds(length):
    return Fraction(1, 1 + length)


def with_cached_odds(turn):
    job = turn.pending[0]
    return None if job.arrival == turn.time and turn.chance(_odds(job.length)) else job


@functools.wraps(heapq.heappop)
def _disguised(job):
    return id(job) and job


def with_a_disguised_wrapper(turn):
    return _disguised(turn.pending[0])


class ClosureOverANumber:
    key = None

    def decide(self, turn):
        sign = turn.choice([1, -1]) if self.key is None else 0
        self.key = self.key or (lambda job: sign * job.length)
        return min(turn.pending, key=self.key)


class Tally:
    def __init__(self):
        self.counts = np.zeros(3, dtype=int)
        self.same = self.counts

    def decide(self, turn):
        self.counts[turn.pending[0].length] += 1
        return turn.pending[self.same[2] % 2 - 1]


class KeyedByLength:
    """Writes to its class's dict by one name, and reads it by another."""

    served: ClassVar = {1: [], 2: []}

    @classmethod
    def reset(cls):
        """What a new process would do, for ``plain.py``."""
        for jobs in cls.served.values():
            jobs.clear()

    def decide(self, turn):
        job = min(turn.pending, key=lambda job: len(KeyedByLength.served[job.length]))
        self.served[job.length].append(job)
        return job


class Nonlocal:
    def __init__(self):
        turns = 0

        def tick():
            nonlocal turns
            turns += 1
            return turns

        self.tick = tick

    def decide(self, turn):
        return None if self.tick() <= 2 and turn.chance(HALF) else turn.pending[0]


class InALibrarysObject:
    def __init__(self):
        self.served = {1: 0, 2: 0}
        self.load = np.vectorize(lambda length: self.served[length])

    def decide(self, turn):
        job = min(turn.pending, key=lambda job: self.load(job.length))
        self.served[job.length] += 1
        return job


class CacheAsMemory:
    @functools.lru_cache(maxsize=64)  # noqa: B019
    def first_seen(self, index):
        return self.now

    def decide(self, turn):
        self.now = turn.time
        job = turn.pending[0]
        return job if turn.time > self.first_seen(job.index) else None


# They may be played with shortcuts.
SELF_CONTAINED = [
    *(shortest, hesitant, by_index, by_membership, by_finished_jobs, shadow),
    *(with_a_table, with_a_dict_of_odds, with_a_bare_except, with_a_return_in_finally),
    *(with_a_heap, changing_its_turn, Grudge, Sentinel, ListAsSentinel, WithAnEnum),
    *(OwnMethods, Queue, Counts, Books, LooksAhead, Callable, with_numpy, Forgets),
    *(CountsOnItsClass, with_cached_odds, Tally, KeyedByLength),
]
# They are not, as they hold or use what is not known to be plain data.
OTHERS = [
    *(with_a_cache, Identities, SetOfJobs, Closure, BoundToSelf),
    *(BoundToItsList, Coroutine, Cycle, KeepsItsTurn, Array, Locked),
    *(
        ClosureOverANumber,
        WeaklyHeld,
        Nonlocal,
        InALibrarysObject,
        CacheAsMemory,
        with_a_disguised_wrapper,
    ),
]
# They keep something outside themselves, though it does no harm.
WARNED_OF = [
    with_a_global_by_job,
    with_a_global_that_it_resets,
    with_a_global_for_a_rare_case,
]
