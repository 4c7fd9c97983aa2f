"""The plain meaning of an algorithm, written without storybound.

Values are numbers here, and a fresh object is played for each way that the coins fall.
"""

import dataclasses
import inspect
import itertools
from collections.abc import Mapping
from fractions import Fraction

BETA = Fraction(2, 3)


@dataclasses.dataclass(frozen=True, eq=False)
class Job:
    index: int
    arrival: int
    length: int
    value: int

    def __deepcopy__(self, memo):
        return self


class Way:
    """Coins that fall on the given sides, and after those on their first."""

    def __init__(self, sides):
        self.sides = list(sides)
        self.tossed = 0
        self.probability = Fraction(1)
        self.other_ways = []

    def toss(self, probabilities):
        if self.tossed == len(self.sides):
            others = range(1, len(probabilities))
            self.other_ways += [[*self.sides, side] for side in others]
            self.sides.append(0)
        side = self.sides[self.tossed]
        self.tossed += 1
        self.probability *= Fraction(probabilities[side])
        return side


@dataclasses.dataclass
class Turn:
    time: int
    arrived: list
    pending: list
    way: Way

    def choice(self, options, probabilities=None):
        fair = [Fraction(1, len(options))] * len(options)
        return options[self.way.toss(probabilities or fair)]

    def chance(self, odds):
        return self.choice([True, False], [odds, 1 - odds])

    def preemptive(self, since=0):
        units = unit_by_unit(self.arrived)
        return [(time, job) for time, job in units if since <= time <= self.time]


def unit_by_unit(jobs):
    left = {job: job.length for job in jobs}
    time = 0
    while any(left.values()):
        ready = [job for job in jobs if job.arrival <= time and left[job]]
        if ready:
            best = max(ready, key=lambda job: job.value)
            left[best] -= 1
            yield time, best
        time += 1


def play(algorithm, shapes, way):
    """The index and the start of each job."""
    jobs = [Job(index, *shape) for index, shape in enumerate(shapes)]
    owner = algorithm if inspect.isfunction(algorithm) else algorithm()
    left, time = list(jobs), 0
    while left:
        arrived = [job for job in jobs if job.arrival <= time]
        pending = [job for job in left if job.arrival <= time]
        pending.sort(key=lambda job: -job.value)
        turn = Turn(time, arrived, pending, way)
        job = getattr(owner, "decide", owner)(turn) if pending else None
        if isinstance(job, Mapping):
            job = turn.choice(list(job), list(job.values()))
        if job is not None:
            left.remove(job)
            yield job.index, time
        time += 1 if job is None else job.length
    if hasattr(algorithm, "reset"):
        algorithm.reset()


def earnings(algorithm, shapes):
    """What each job earns at value 1, in expectation.

    A shape is an arrival, a length and a value. They are in the order of `arrived`.
    """
    earned = [0] * len(shapes)
    ways = [[]]
    while ways:
        way = Way(ways.pop())
        for index, start in list(play(algorithm, shapes, way)):
            steps = range(start, start + shapes[index][1])
            earned[index] += way.probability * sum(BETA**step for step in steps)
        ways += way.other_ways
    return earned


def reward(algorithm, shapes):
    earned = earnings(algorithm, shapes)
    return sum(share * shape[2] for share, shape in zip(earned, shapes, strict=True))


def least_ratios(algorithm, lengths, most_jobs, horizon):
    """The least ratio of each layout, in the order of a search's shards."""
    for count in range(1, most_jobs + 1):
        for arrivals in itertools.combinations_with_replacement(range(horizon), count):
            for chosen in itertools.product(lengths[::-1], repeat=count):
                yield min(_ratios_of_a_layout(algorithm, arrivals, chosen))


def _ratios_of_a_layout(algorithm, arrivals, lengths):
    for values in itertools.permutations(range(len(arrivals))):
        shapes = list(zip(arrivals, lengths, values, strict=True))
        if shapes != sorted(shapes, key=lambda shape: (shape[0], -shape[2])):
            continue
        earned = earnings(algorithm, shapes)
        best = list(unit_by_unit([Job(0, *shape) for shape in shapes]))
        for least in values:
            ours = sum(earned[at] for at, value in enumerate(values) if value >= least)
            yield ours / sum(BETA**time for time, job in best if job.value >= least)
