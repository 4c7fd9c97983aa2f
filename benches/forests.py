"""Prints the tables on `ceiling` in docs/performance.md.

Name some of default, long, spread and check, or none for all. It stops if a ceiling is
above the target that is listed for it.
"""

import contextlib
import json
import math
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

from timing import ROOT, heading, ours, row

# Lengths, β, and how far below c(k) the trap alone gets.
TRAPS = [
    ("2,3", "0.3", 2.4e-6),
    ("2,3", "0.9", 3.7e-4),
    ("3,4", "0.6", 3.8e-5),
    ("2,5", "0.8", 2.4e-5),
    ("3,7", "0.9", 1.2e-5),
    ("5,8", "0.9", 1.5e-4),
    ("7,12", "0.95", 8.9e-5),
    ("1:12", "0.95", 1e-9),
]
SEARCHES = [("0.5", 0.58324), ("0.7", 0.7289), ("0.8", 0.8110)]
# k, β, the spread, and the ceiling from two values alone.
SPREADS = [
    (3, "0.5", 2, 1.0),
    (3, "0.5", 100, 0.641531),
    (3, "0.9", 10, 0.917185),
    (10, "0.9", 100, 0.714063),
    (30, "0.99", 10, 0.892329),
]
SPREAD_SLACK = 1e-4


def rounded_up(number: float) -> str:
    return f"{math.ceil(number * 1e6) / 1e6:.6f}"


def ceilings(cases: list[tuple[str, float]], slack: float = 0) -> None:
    heading("`ceiling`", "c(k)", "Proved", "Time and memory")
    for flags, target in cases:
        run = ours(f"ceiling {flags}", 1)
        proved = run.json["ceiling"]["approx"]
        if proved > target + slack:
            sys.exit(f"{flags}: {proved} > {target}")
        row(f"`{flags}`", f"{run.json['tight']['approx']:.6f}", rounded_up(proved), run)


def tight(lengths: str, beta: str) -> float:
    k = int(lengths.replace(":", ",").split(",")[-1])
    return sum(float(beta) ** step for step in range(k)) / k


def default() -> None:
    cases = [(f"--lengths 2,3 -b {beta}", target) for beta, target in SEARCHES]
    for lengths, beta, gain in TRAPS:
        cases.append((f"--lengths {lengths} -b {beta}", tight(lengths, beta) - gain))
    ceilings(cases)


def long() -> None:
    flags = "--lengths 1,2,3 -b 0.9 --rounds 60"
    ceilings([(flags, 0.8981), (f"{flags} --against preemptive", 0.8749)])


def spread() -> None:
    cases = [
        (f"--lengths 1,{k} -b {beta} --spread {ratio}", target)
        for k, beta, ratio, target in SPREADS
    ]
    ceilings(cases, SPREAD_SLACK)


def check() -> None:
    """A stored forest, repeated to 1,000 nodes or more, with weights cut to 8 digits.
    Each end then brings a denominator of its own, which is the slow case.
    """
    document = json.loads(
        (ROOT / "certificates/forest-1-2-3-beta-0.9.json").read_text()
    )
    size = sum(len(forest["nodes"]) for forest in document["forests"])
    copies = math.ceil(1000 / size)
    document["forests"] *= copies
    document["bound"] = 1
    for forest in document["forests"]:
        for end in (end for node in forest["nodes"] for end in node.get("ends", [])):
            end["weight"] = f"{float(Fraction(end['weight'])):.7e}"
    Path("large.json").write_text(json.dumps(document))
    heading("Nodes", "`verify`")
    row(copies * size, ours("verify large.json"))


if __name__ == "__main__":
    tables = {table.__name__: table for table in (default, long, spread, check)}
    if not set(sys.argv[1:]) <= set(tables):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name in sys.argv[1:] or tables:
            tables[name]()
