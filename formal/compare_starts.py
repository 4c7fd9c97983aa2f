"""Compares the start times that Coq computes with the program's.

The program does not print the lag that it drew. So its exact distribution of starts
must be that of the formal schedules, and its sampled runs must be those schedules:
each of them, and no other.
"""

import json
import random
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

from coq_query import ask

Jobs = list[tuple[int, int, int]]  # Arrival, length and value, in order of arrival.
Starts = frozenset[tuple[int, int]]  # Job and time.
Runner = Callable[[int], Any]  # The program's outcome for a seed.

# The chance that this many runs miss one of six lags is below 1e-15.
MAX_SEEDS = 200


def random_jobs(lengths: list[int], seed: int) -> Jobs:
    """Values tend to rise, so that jobs nest, and often tie."""
    draw = random.Random(seed).choice
    jobs, time = [], 0
    for position in range(7):
        time += draw([0, 1, 1, 2, 3, 6])
        jobs.append((time, draw(lengths), position // 2 + draw([1, 2, 3])))
    return jobs


CASES: list[tuple[int, Jobs]] = [
    (3, [(0, 3, 1), (1, 1, 1000)]),
    # A nest of four long jobs.
    (4, [(0, 4, 1), (1, 4, 2), (3, 4, 3), (4, 4, 4), (5, 1, 5)]),
    # Ties, a worthless job, and a long idle spell.
    (3, [(2, 1, 5), (2, 3, 5), (2, 3, 5), (3, 1, 5), (3, 3, 0), (18, 3, 1)]),
    *((k, random_jobs([1, k], seed=k)) for k in (2, 3, 5)),
    (4, random_jobs([1, 2, 4], seed=0)),
    (6, random_jobs([1, 2, 3, 6], seed=1)),
]

HOLD_LAGS = 3
HOLD_CASES: list[tuple[str, Jobs]] = [
    # The shadow holds.
    ("1/2", [(0, 2, 8), (1, 1, 9), (1, 3, 8), (3, 3, 9)]),
    ("3/10", [(0, 1, 11), (1, 2, 10), (2, 2, 11)]),
    # A job of length 1 interrupts.
    ("1/2", [(0, 1, 11), (1, 2, 10), (2, 1, 40), (3, 1, 10)]),
    ("3/10", [(0, 2, 9), (1, 1, 40), (1, 2, 40), (3, 1, 11)]),
    # A job of length 1 interrupts, and there is a filler.
    ("1/2", [(1, 1, 9), (1, 2, 9), (1, 2, 11), (2, 1, 40)]),
    ("3/10", [(2, 1, 8), (2, 2, 10), (3, 1, 11)]),
    # A job of length 2 interrupts.
    ("1/2", [(2, 2, 8), (3, 2, 8), (3, 2, 20)]),
    ("3/10", [(2, 2, 10), (3, 2, 20)]),
    # A job of length 2 interrupts, and there is a filler.
    ("1/2", [(2, 1, 9), (2, 2, 10), (2, 2, 10), (3, 2, 20)]),
    ("3/10", [(2, 1, 8), (2, 2, 9), (3, 2, 10)]),
    # A job of length 3 interrupts.
    ("3/10", [(1, 2, 11), (2, 3, 40), (3, 1, 20)]),
    ("1/2", [(2, 2, 8), (2, 2, 9), (3, 3, 40)]),
    # A job of length 3 interrupts, and there is a filler.
    ("1/2", [(0, 2, 9), (1, 1, 8), (2, 2, 10), (3, 3, 20)]),
    ("3/10", [(1, 1, 9), (1, 2, 10), (2, 3, 40), (3, 1, 40)]),
    # A newcomer at the margin and just past it, without a filler and with one.
    *(("1/2", [(0, 2, 28), (1, 3, value)]) for value in (45, 46)),
    *(("1/2", [(0, 2, 84), (0, 1, 84), (1, 3, value)]) for value in (101, 102)),
    # Two fillers that tie, and a better job that came too early to be one.
    ("1/2", [(0, 2, 9), (0, 1, 5), (1, 1, 4), (2, 1, 4), (2, 2, 8), (3, 1, 40)]),
    # An interrupter is no plain job, so nothing holds against the next.
    ("1/2", [(0, 2, 10), (1, 2, 20), (2, 2, 21), (3, 2, 22), (4, 3, 23)]),
    *(("9/10", random_jobs([1, 2, 2, 3], seed)) for seed in range(3)),
]

SPARE_BETA = Fraction(3, 5)
SPARE_CASES: list[tuple[int, Jobs]] = [
    # Jobs of length k - 1 that interrupt one another, so the flag takes each value.
    (3, [(0, 2, 1), (1, 2, 2), (2, 2, 3), (3, 1, 4), (5, 2, 5), (6, 3, 6)]),
    (4, [(0, 3, 1), (1, 3, 2), (3, 3, 3), (4, 2, 4), (8, 4, 5)]),
    (3, random_jobs([1, 2, 2, 3], seed=4)),
    (4, random_jobs([1, 2, 3, 3, 4], seed=5)),
]
SPARE_SAMPLES = 20


def question(function: str, jobs: Jobs) -> str:
    rows = "; ".join(f"({time}, {length}, {value}%Z)" for time, length, value in jobs)
    return f"Eval vm_compute in proj1_sig ({function} [{rows}])."


def formal_starts(answer: str) -> Starts:
    times = re.findall(r"Some\s+(\d+)|None", answer)
    return frozenset((job, int(time)) for job, time in enumerate(times) if time)


def run(binary: str, name: str, beta: str, k: int, jobs: Jobs, seed: int) -> Any:
    rows = [f"{time},{length},{value}" for time, length, value in jobs]
    table = "\n".join(["arrival,length,value", *rows])
    options = f"run - -b {beta} -k {k} -a {name} --seed {seed} --schedules --json"
    output = subprocess.check_output([binary, *options.split()], input=table, text=True)
    return json.loads(output)["algorithms"][name]


def chances(outcome: Any) -> dict[tuple[int, int], Fraction]:
    return {
        (slot["job"], slot["start"]): Fraction(slot["probability"]["exact"])
        for slot in outcome["schedule"]  # Every start that can happen.
    }


def require(agrees: bool, what: str, formal: object, program: object) -> None:
    if not agrees:
        sys.exit(f"error: {what} differ\n  Coq:     {formal}\n  program: {program}")


def compare_lags(run_with: Runner, what: str, schedules: list[Starts]) -> None:
    """Compares a randomized algorithm with its formal schedule at each first lag."""
    lags = len(schedules)
    counts = Counter(start for starts in schedules for start in starts)
    expected = {start: Fraction(count, lags) for start, count in counts.items()}
    actual = chances(run_with(0))
    require(expected == actual, f"the chances of {what}", expected, actual)

    sampled: set[Starts] = set()
    for seed in range(MAX_SEEDS):
        sampled.add(frozenset(chances(run_with(seed)["sample"])))
        if len(sampled) == lags:
            break
    require(set(schedules) == sampled, f"the runs of {what}", schedules, sampled)


def formal_schedules(cases: list[tuple[list[str], Jobs]]) -> list[list[Starts]]:
    """For each case, the starts that each of its Coq functions gives on its jobs."""
    questions = {
        f"{function} in case {number}": question(function, jobs)
        for number, (functions, jobs) in enumerate(cases)
        for function in functions
    }
    preamble = "From Storybound Require Import ExactStatements Evaluation."
    answers = iter(ask(f"{preamble} Open Scope nat_scope.", questions))
    return [[formal_starts(next(answers)) for _ in functions] for functions, _ in cases]


def compare_greedy_and_phase(binary: str) -> None:
    cases = [
        (["greedy_times", *(f"phase_times {lag}" for lag in range(k))], jobs)
        for k, jobs in CASES
    ]
    for (k, jobs), (greedy, *phases) in zip(
        CASES, formal_schedules(cases), strict=True
    ):
        case = f"for k = {k} and the jobs {jobs}"
        found = frozenset(chances(run(binary, "greedy", "1/2", k, jobs, seed=0)))
        require(
            greedy == found, f"greedy's starts {case}", sorted(greedy), sorted(found)
        )
        compare_lags(
            partial(run, binary, "phase", "1/2", k, jobs), f"phase {case}", phases
        )
        print(
            f"k = {k}, {len(jobs)} jobs: greedy agrees, and so does phase at every lag"
        )


def compare_hold(binary: str) -> None:
    cases = [
        (
            [f"hold_times {beta.replace('/', ' ')} {lag}" for lag in range(HOLD_LAGS)],
            jobs,
        )
        for beta, jobs in HOLD_CASES
    ]
    for (beta, jobs), holds in zip(HOLD_CASES, formal_schedules(cases), strict=True):
        what = f"hold for beta = {beta} and the jobs {jobs}"
        compare_lags(partial(run, binary, "hold", beta, HOLD_LAGS, jobs), what, holds)
    print(f"{len(HOLD_CASES)} instances: hold agrees at every lag")


def spare_masses(k: int) -> dict[str, Fraction]:
    """Each role as a Coq term, with its `role_mass`."""
    n = k - 1
    small = SPARE_BETA**n
    regular = (sum(SPARE_BETA**i for i in range(n)) - small) / n
    masses = {f"Regular {i} {j}": regular for i in range(k) for j in range(n)}
    masses |= {f"Relief {i}": small for i in range(k)}
    return masses | {f"Reserve {place}": small for place in range(n - 1)}


def compare_spare(binary: str) -> None:
    cases = [
        ([f"spare_times {k - 1} ({role})" for role in spare_masses(k)], jobs)
        for k, jobs in SPARE_CASES
    ]
    for (k, jobs), schedules in zip(SPARE_CASES, formal_schedules(cases), strict=True):
        what = f"spare for k = {k} and the jobs {jobs}"
        run_with = partial(run, binary, "spare", str(SPARE_BETA), k, jobs)
        masses = spare_masses(k).values()
        expected: dict[tuple[int, int], Fraction] = {}
        for mass, starts in zip(masses, schedules, strict=True):
            for start in starts:
                expected[start] = expected.get(start, 0) + mass / sum(masses)
        actual = chances(run_with(0))
        require(expected == actual, f"the chances of {what}", expected, actual)
        for seed in range(SPARE_SAMPLES):
            sample = frozenset(chances(run_with(seed)["sample"]))
            require(sample in schedules, f"the runs of {what}", schedules, sample)
    print(f"{len(SPARE_CASES)} instances: spare agrees")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit("usage: compare_starts.py STORYBOUND")
    compare_greedy_and_phase(sys.argv[1])
    compare_hold(sys.argv[1])
    compare_spare(sys.argv[1])


if __name__ == "__main__":
    main()
