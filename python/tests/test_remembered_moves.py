"""A search reuses an algorithm's moves. A plain enumerator that does not must agree."""

import copy
import dataclasses
import functools
import itertools
import re
from fractions import Fraction
from pathlib import Path

import pytest

import storybound as sb

BETA = Fraction(2, 3)


@dataclasses.dataclass(frozen=True)
class PlainJob:
    index: int
    arrival: int
    length: int
    value: int

    def __deepcopy__(self, memo):
        return self


class UntossedCoin(Exception):
    pass


@dataclasses.dataclass
class PlainTurn:
    time: int
    arrived: list
    pending: list
    sides: list

    def choice(self, options, probabilities=None):
        if self.sides:
            return options[self.sides.pop(0)]
        raise UntossedCoin(probabilities or [Fraction(1, len(options))] * len(options))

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


def plain_units(algorithm, jobs, time=0, started=(), sides=()):
    """Each step in which a job may run: the job, the time and the probability."""
    if len(started) == len(jobs):
        return []
    arrived = [job for job in jobs if job.arrival <= time]
    pending = sorted(set(arrived) - set(started), key=lambda job: -job.value)
    if not pending:
        return plain_units(algorithm, jobs, time + 1, started)
    owner = copy.deepcopy(algorithm)
    try:
        turn = PlainTurn(time, arrived, pending, list(sides))
        job = getattr(owner, "decide", owner)(turn)
    except UntossedCoin as coin:
        units = []
        for side, odds in enumerate(coin.args[0]):
            later = plain_units(algorithm, jobs, time, started, (*sides, side))
            units += [(job, step, odds * chance) for job, step, chance in later]
        return units
    if job is None:
        return plain_units(owner, jobs, time + 1, started)
    units = [(job, time + step, 1) for step in range(job.length)]
    return units + plain_units(owner, jobs, time + job.length, (*started, job))


def plain_ratios(algorithm, lengths, count, horizon):
    """The least ratio of each layout of ``count`` jobs, in the order of the shards."""
    for arrivals in itertools.combinations_with_replacement(range(horizon), count):
        for chosen in itertools.product(lengths[::-1], repeat=count):
            ratios = []
            for values in itertools.permutations(range(count)):
                jobs = list(map(PlainJob, range(count), arrivals, chosen, values))
                if jobs == sorted(jobs, key=lambda job: (job.arrival, -job.value)):
                    ratios += ratios_of_the_best(algorithm, jobs)
            yield min(ratios)


def ratios_of_the_best(algorithm, jobs):
    units = plain_units(algorithm, jobs)
    best = list(unit_by_unit(jobs))
    for least in range(len(jobs)):
        ours = sum(p * BETA**time for job, time, p in units if job.value >= least)
        yield ours / sum(BETA**time for time, job in best if job.value >= least)


def shortest(turn):
    return min(turn.pending, key=lambda job: (job.length, -job.value))


def hesitant(turn):
    last = turn.pending[-1]
    if last.arrival + 1 >= turn.time and turn.chance(Fraction(1, 1 + last.length)):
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


@functools.cache
def _key(job):
    return job.length - job.arrival


def with_a_cache(turn):
    return max(turn.pending, key=_key)


class Grudge:
    """Keeps a job in its memory, and never reads the list of arrivals."""

    last = None

    def decide(self, turn):
        best = turn.pending[0]
        is_fair = self.last is None or self.last.value < best.value
        self.last = best if is_fair or self.last.length > 1 else turn.pending[-1]
        return self.last


def shadow(turn):
    recent = [job for _, job in turn.preemptive(turn.time - 2) if job in turn.pending]
    return recent[0] if recent else turn.pending[-1]


ALGORITHMS = [
    shortest,
    hesitant,
    by_index,
    by_membership,
    by_finished_jobs,
    with_a_cache,
    Grudge(),
    shadow,
]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_each_shard_agrees_with_a_plain_enumerator(algorithm):
    ratios = []
    for count in (1, 2, 3):
        ratios += plain_ratios(algorithm, [1, 2], count, horizon=4)
    # A shard holds several layouts, so that moves made in one are reused in others.
    shards = 23
    for shard in range(shards):
        part = f"{shard + 1}/{shards}"
        worst = sb.search(algorithm, 2, BETA, jobs=3, horizon=4, shard=part)
        assert worst.ratio == min(ratios[shard::shards]), part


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
        return shortest(sb.Turn(turn.time, [job], [copy.copy(job)], []))

    assert sb.run([(4, 2, 1)], 0.5, inspects).algorithms["inspects"].ratio == 1
