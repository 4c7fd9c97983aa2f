"""Times searches of one's own algorithms, and of two built-in ones, at k = 3, β = 0.9.

    python benches/own_algorithms.py [OTHER_PYTHON]

It times the ``storybound`` package that this Python has. Given the Python of another
installation, such as an earlier release, it times that one too, and stops if a ratio or
the size of a witness differs. Times are processor time, summed over all threads.
"""

import itertools
import json
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import asdict, dataclass
from fractions import Fraction
from functools import cache
from typing import Any

import storybound as sb

BETA = 0.9
# A quick search is repeated for this many seconds, and its least time counts.
REPEAT_SECONDS = 3


def shortest(turn: sb.Turn) -> sb.KnownJob:
    """Reads only the pending jobs' order and lengths."""
    return min(turn.pending, key=lambda job: job.length)


def hesitant(turn: sb.Turn) -> sb.KnownJob | None:
    """Also reads times, and tosses a coin."""
    best = turn.pending[0]
    if best.length > 1 and best.arrival == turn.time and turn.chance(0.5):
        return None
    return best


class Frames:
    """Its memory is plain data, and small."""

    residue: int | None = None

    def decide(self, turn: sb.Turn) -> sb.KnownJob | None:
        if self.residue is None:
            self.residue = turn.choice(range(3))
        return turn.pending[0] if turn.time % 3 == self.residue else None


@cache
def length_of(job: sb.KnownJob) -> int:
    return job.length


def cached(turn: sb.Turn) -> sb.KnownJob:
    """``shortest`` again. Its cache rules out shortcuts, so it is played plainly."""
    length_of.cache_clear()
    return min(turn.pending, key=length_of)


class Digits:
    """The rule with digits. It works out opt* for itself, from ``arrived``."""

    def __init__(self) -> None:
        self.digits: dict[int, int] = {}
        self.units_run: dict[int, int] = {}
        self.booked: dict[int, sb.KnownJob] = {}
        self.next_step = 0

    def decide(self, turn: sb.Turn) -> sb.KnownJob | None:
        self.digits = self.digits or {n: turn.choice(range(n)) for n in (2, 3)}
        for step in range(self.next_step, turn.time + 1):
            unfinished = [
                job
                for job in turn.arrived
                if job.arrival <= step and self.units_run.get(job.index, 0) < job.length
            ]
            if unfinished:
                self.run_unit(step, max(unfinished, key=lambda job: job.value))
        self.next_step = turn.time + 1
        return self.booked.pop(turn.time, None)

    def run_unit(self, step: int, job: sb.KnownJob) -> None:
        self.units_run[job.index] = self.units_run.get(job.index, 0) + 1
        if self.digits[job.length] == 0:
            self.booked[step + sum(self.digits.values())] = job
        self.digits[job.length] = (self.digits[job.length] - 1) % job.length


@dataclass(frozen=True)
class Case:
    algorithm: Any
    lengths: tuple[int, int]
    jobs: int
    horizon: int

    def search(self) -> sb.Search:
        return sb.search(
            self.algorithm,
            beta=BETA,
            lengths=self.lengths,
            jobs=self.jobs,
            horizon=self.horizon,
        )


CASES = {
    "shortest": Case(shortest, (1, 3), jobs=5, horizon=6),
    "cached": Case(cached, (1, 3), jobs=5, horizon=6),
    "Frames": Case(Frames, (1, 3), jobs=4, horizon=6),
    "hesitant": Case(hesitant, (1, 3), jobs=4, horizon=6),
    "Digits": Case(Digits, (2, 3), jobs=4, horizon=5),
    "a2": Case("a2", (1, 3), jobs=6, horizon=8),
    "phase": Case("phase", (1, 3), jobs=6, horizon=8),
}


def plain_shortest() -> float:
    """The script that one would write without storybound: every instance, in floats."""
    case = CASES["shortest"]
    shapes = list(itertools.product(range(case.horizon), case.lengths))
    plain_optimum.cache_clear()
    worst = 1.0
    for count in range(1, case.jobs + 1):
        for jobs in itertools.product(shapes, repeat=count):
            rewards = plain_rewards(jobs)
            earned = 0.0
            for top in range(count):
                earned += rewards[top]
                worst = min(worst, earned / plain_optimum(jobs[: top + 1]))
    return worst


def plain_rewards(jobs: tuple[tuple[int, int], ...]) -> list[float]:
    rewards = [0.0] * len(jobs)
    left = list(range(len(jobs)))
    now = 0
    while left:
        pending = [rank for rank in left if jobs[rank][0] <= now]
        if not pending:
            now += 1
            continue
        rank = min(pending, key=lambda rank: jobs[rank][1])
        left.remove(rank)
        rewards[rank] = BETA**now - BETA ** (now + jobs[rank][1])
        now += jobs[rank][1]
    return rewards


@cache
def plain_optimum(jobs: tuple[tuple[int, int], ...]) -> float:
    optimum = 0.0
    end = 0
    for arrival, length in sorted(jobs):
        start = max(arrival, end)
        end = start + length
        optimum += BETA**start - BETA**end
    return optimum


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    times: list[float] = []
    while sum(times) < REPEAT_SECONDS:
        started = time.process_time()
        result = work()
        times.append(time.process_time() - started)
    return min(times), result


@dataclass(frozen=True)
class Measurement:
    seconds: float
    ratio: str
    witness_jobs: int


def measure(case: Case) -> Measurement:
    seconds, worst = timed(case.search)
    assert worst.exhaustive
    return Measurement(seconds, str(worst.ratio), len(worst.witness))


def measure_with(python: str, name: str) -> Measurement:
    output = subprocess.check_output([python, __file__, "--case", name])
    return Measurement(**json.loads(output))


def print_table(other_python: str | None) -> None:
    print("| Search | Ratio | Witness | Time | Peer | Peer's time | Gain |")
    print("|---|---|---|---|---|---|---|")
    for name, case in CASES.items():
        ours = measure(case)
        peers = {}
        if name == "shortest":
            peers["plain Python"], ratio = timed(plain_shortest)
            assert abs(ratio - Fraction(ours.ratio)) < 1e-12
        if other_python:
            theirs = measure_with(other_python, name)
            assert theirs.ratio == ours.ratio
            assert theirs.witness_jobs == ours.witness_jobs
            peers["the other installation"] = theirs.seconds
        search = f"{name}, {case.jobs} jobs, horizon {case.horizon}"
        start = (
            f"| {search} | {ours.ratio} | {ours.witness_jobs} | {ours.seconds:.3g} s"
        )
        for peer, seconds in peers.items():
            gain = seconds / ours.seconds
            print(f"{start} | {peer} | {seconds:.3g} s | {gain:.3g}× |", flush=True)
        if not peers:
            print(f"{start} | | | |", flush=True)


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["--case", case_name]:
            print(json.dumps(asdict(measure(CASES[case_name]))))
        case [python]:
            print_table(python)
        case []:
            print_table(None)
        case _:
            sys.exit(__doc__)
