"""Prints the tables of `simulate`: its speed, and how often its intervals cover.

Name speed or coverage, or neither for both.
"""

import resource
import sys

from timing import built, heading, ours, row

SETTING = "simulate -k 5 -b 0.9"
THREE = "-a greedy,phase,eager"
SIZES = [
    f"{SETTING} --load 0.8 {THREE} --runs 10000",
    f"{SETTING} --load 0.8 {THREE} --runs 100000",
    f"{SETTING} --load 5 {THREE} --runs 1000",
    f"simulate -k 5 -b 0.99 --load 2 {THREE} --runs 20",
]
LAWS = ["1,10", "lognormal:1", "lognormal:1.5", "pareto:3", "pareto:1.5"]
# The shares of one long simulation stand in for the true ones.
REFERENCE_RUNS = 200_000
RUNS = 1_000
SEEDS = 200


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def speed() -> None:
    built("--bin", "storybound")
    heading("Command", "Time and memory", "CPU time", "Runs with `opt` enclosed")
    for line in SIZES:
        before = processor_seconds()
        result = ours(line, repeats=1)
        used = f"{processor_seconds() - before:.2g} s"
        row(f"`{line}`", result, used, result.json["rows"][0]["enclosed_runs"])


def coverage() -> None:
    heading("Values", "`greedy`", "`eager`")
    for law in LAWS:
        line = f"{SETTING} --load 0.5 -a greedy,eager --values {law}"
        reference = ours(f"{line} --runs {REFERENCE_RUNS}", repeats=1).json["rows"]
        covered = [0] * len(reference)
        for seed in range(1, SEEDS + 1):
            sample = ours(f"{line} --runs {RUNS} --seed {seed}", repeats=1).json["rows"]
            for place, (truth, found) in enumerate(zip(reference, sample, strict=True)):
                covered[place] += found["low"] <= truth["share"] <= found["high"]
        row(f"`{law}`", *(f"{count / SEEDS:.0%}" for count in covered))


if __name__ == "__main__":
    tables = {"speed": speed, "coverage": coverage}
    if not set(sys.argv[1:]) <= set(tables):
        sys.exit(__doc__)
    for name in sys.argv[1:] or tables:
        tables[name]()
