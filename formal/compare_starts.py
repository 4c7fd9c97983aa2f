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
from fractions import Fraction
from typing import Any

from coq_query import ask

Jobs = list[tuple[int, int, int]]  # Arrival, length and value, in order of arrival.
Starts = frozenset[tuple[int, int]]  # Job and time.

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


def question(function: str, jobs: Jobs) -> str:
    rows = "; ".join(f"({time}, {length}, {value}%Z)" for time, length, value in jobs)
    return f"Eval vm_compute in proj1_sig ({function} [{rows}])."


def formal_starts(answer: str) -> Starts:
    times = re.findall(r"Some\s+(\d+)|None", answer)
    return frozenset((job, int(time)) for job, time in enumerate(times) if time)


def run(binary: str, name: str, k: int, jobs: Jobs, seed: int) -> Any:
    rows = [f"{time},{length},{value}" for time, length, value in jobs]
    table = "\n".join(["arrival,length,value", *rows])
    options = f"run - -b 1/2 -k {k} -a {name} --seed {seed} --schedules --json"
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


def compare(binary: str, k: int, jobs: Jobs, answers: list[str]) -> None:
    greedy, *phases = map(formal_starts, answers)
    case = f"for k = {k} and the jobs {jobs}"

    found = frozenset(chances(run(binary, "greedy", k, jobs, seed=0)))
    require(greedy == found, f"greedy's starts {case}", sorted(greedy), sorted(found))

    counts = Counter(start for starts in phases for start in starts)
    expected = {start: Fraction(count, k) for start, count in counts.items()}
    actual = chances(run(binary, "phase", k, jobs, seed=0))
    require(expected == actual, f"phase's chances {case}", expected, actual)

    sampled: set[Starts] = set()
    for seed in range(MAX_SEEDS):
        sampled.add(frozenset(chances(run(binary, "phase", k, jobs, seed)["sample"])))
        if len(sampled) == k:
            break
    require(set(phases) == sampled, f"phase's runs {case}", phases, sampled)
    print(f"k = {k}, {len(jobs)} jobs: greedy agrees, and so does phase at every lag")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit("usage: compare_starts.py STORYBOUND")
    questions = {}
    for number, (k, jobs) in enumerate(CASES):
        for function in ["greedy_times", *(f"phase_times {lag}" for lag in range(k))]:
            questions[f"{function} in case {number}"] = question(function, jobs)
    preamble = "From Storybound Require Import Statements Evaluation."
    answers = iter(ask(f"{preamble} Open Scope nat_scope.", questions))
    for k, jobs in CASES:
        compare(sys.argv[1], k, jobs, [next(answers) for _ in range(k + 1)])


if __name__ == "__main__":
    main()
