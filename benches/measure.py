"""Prints the tables of docs/performance.md. Name some of peers, sizes, explore and python, or none for all.

It stops if a peer's answer disagrees with ours.
"""

import contextlib
import random
import re
import statistics
import sys
import tempfile
import timeit
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path

from timing import ROOT, Timed, built, heading, ours, row, timed


def peer(*arguments: object, repeats: int = 3) -> tuple[Timed, float]:
    command = [sys.executable, str(ROOT / "benches/peers.py"), *map(str, arguments)]
    runs = [timed(command, 1) for _ in range(repeats)]
    return Timed(statistics.median(run.json["seconds"] for run in runs), runs[0].megabytes, ""), runs[0].json["value"]


def compare(work: str, us: Timed, name: str, them: Timed, difference: float, tolerance: float) -> None:
    if not -tolerance <= difference <= tolerance:
        sys.exit(f"{work}: {name} differs from us by {difference}")
    row(work, us, name, them, f"{them.seconds / us.seconds:.3g}×")


def qsopt(k: int, beta: Fraction) -> tuple[Timed, str]:
    rows = (" + ".join(f"{beta ** (i + j) if i + j < k else 1} x{j}" for j in range(k)) for i in range(k))
    limits = "".join(f" r{i}: {terms} - v >= 0\n" for i, terms in enumerate(rows))
    total = " + ".join(f"x{j}" for j in range(k))
    Path("game.lp").write_text(f"Maximize\n value: v\nSubject To\n{limits} total: {total} = 1\nEnd\n")
    run = timed(["sh", "-c", "exec esolver -L -O game.sol game.lp 2>/dev/null"])
    return run, re.findall(r"Value = ([\d/]+)", Path("game.sol").read_text())[0]


def peers() -> None:
    heading("Work", "storybound", "Peer", "Peer's time", "Ratio")
    built("--bench", "plain_enumerator")
    for beta in ("0.5", "0.9", "0.999"):
        scipy, nashpy = peer("scipy_game", 1000, beta), peer("nashpy_game", 1000, beta, repeats=1)
        for method, name, (them, value) in (
            ("lp", "SciPy", scipy),
            ("lp", "Nashpy", nashpy),
            ("structured", "SciPy", scipy),
        ):
            us = ours(f"game -k 1000 -b {beta} --method {method}", 9)
            compare(f"k = 1000, β = {beta}, {method}", us, name, them, value - us.json["lower"], 1e-6)
    us, (them, exact) = ours("game -k 50 -b 9/10 --exact", 9), qsopt(50, Fraction(9, 10))
    # QSopt_ex cuts its line at 4096 characters, some way into the denominator.
    differs = "/" not in exact or not us.json["value"]["exact"].startswith(exact)
    compare("k = 50, β = 9/10, exact", us, "QSopt_ex", them, differs, 0)
    us, (them, value) = ours("bounds -k 2:20 -b 0.01:0.99:0.01", 9), peer("scipy_sweep")
    mean = statistics.mean(point["theorem4_lp"] for point in us.json["rows"])
    compare("`bounds`, 1881 points", us, "SciPy loop", them, value - mean, 1e-7)
    us = ours("conjecture -k 6 -b 1/2 --releases 5 --certificate c.json", 9)
    them, value = peer("scipy_ladder", 6, 0.5, 5, repeats=5)
    compare("ladder, k = 6, 5 releases", us, "SciPy", them, value - us.json["ceiling"]["approx"], 1e-6)
    search = "search -a greedy -k 3 -b 0.9 --jobs 6 --horizon 10"
    us, alone = ours(search, 5, threads=2), ours(search, 5, threads=1)
    plain = timed([built("--bench", "plain_enumerator"), "3", "0.9", "6", "10"])
    ratio = us.json["ratio"]["approx"]
    compare("search, 6 jobs, horizon 10", us, "plain Rust", plain, float(plain.output) - ratio, 1e-12)
    compare("the same", us, "one thread", alone, alone.json["ratio"]["approx"] - ratio, 0)


def write_inputs() -> None:
    pick = random.Random(1)
    for side in (50, 200, 632):
        entry: Callable[[], float] = partial(pick.randint, -99, 99) if side == 50 else lambda: round(pick.random(), 6)
        lines = (",".join(str(entry()) for _ in range(side)) for _ in range(side))
        Path(f"matrix-{side}.csv").write_text("\n".join(lines))
    for count in (30, 100_000, 1_000_000):
        jobs = (f"{pick.randrange(2 * count)},{pick.choice((1, 3))},{pick.randint(1, 999)}\n" for _ in range(count))
        Path(f"jobs-{count}.csv").write_text("arrival,length,value\n" + "".join(jobs))


def sizes() -> None:
    write_inputs()
    heading("Command", "Time and memory")
    for line in (
        "game -k 1000 -b 0.999 --method lp",
        "game -k 10000 -b 0.999 --method lp",
        "game -k 1000000 -b 0.999999 --method structured",
        "game -k 10000000 -b 0.999999 --method structured",
        "game -k 100 -b 9/10 --exact",
        "game matrix-50.csv --exact",
        "game matrix-200.csv",
        "game matrix-632.csv",
        "run jobs-30.csv -b 0.9",
        "run jobs-100000.csv -b 0.9",
        "run jobs-1000000.csv -b 0.9",
        "search -a greedy -k 3 -b 0.9 --jobs 7 --horizon 10",
        "search -a a2 -k 3 -b 0.9 --jobs 6 --horizon 8",
        "search -a phase -k 100 -b 0.9 --method escalate",
        "conjecture -k 7 -b 0.9 --certificate k7.json",
        "conjecture -k 8 -b 0.9 --certificate k8.json",
        "verify k7.json",
        "verify k8.json",
        "report",
    ):
        row(f"`{line}`", ours(line, 1))


def explore() -> None:
    heading("Lengths 2,3 against", "β", "c(3)", "Ceiling", "Time and memory")
    for against, beta in (("opt", "0.9"), ("opt", "0.93"), ("opt", "0.95"), ("opt", "0.97"), ("preemptive", "0.5")):
        run = ours(f"explore --lengths 2,3 -b {beta} --against {against} --seconds 15", 1)
        row(against, beta, f"{run.json['tight']['approx']:.6f}", f"{run.json['ceiling']['approx']:.6f}", run)


def python() -> None:
    import storybound

    def median(call: Callable[[], object]) -> float:
        return statistics.median(timeit.repeat(call, number=1, repeat=5))

    heading("Call", "From Python", "The command", "Ratio")
    calls: dict[str, Callable[[], object]] = {
        "game -k 10000 -b 0.999 --method lp": lambda: storybound.game(10000, 0.999, method="lp").value,
        "conjecture -k 8 -b 0.9": lambda: storybound.conjecture(8, 0.9).ceiling,
        "search -a a2 -k 3 -b 0.9 --jobs 5 --horizon 9": lambda: (
            storybound.search("a2", 3, 0.9, jobs=5, horizon=9).ratio
        ),
    }
    for line, call in calls.items():
        seconds, native = median(call), ours(line, 5).seconds
        row(f"`{line}`", f"{seconds:.3g} s", f"{native:.3g} s", f"{seconds / native:.2f}")
    row("the smallest call, `game(2, 0.5)`", f"{median(lambda: storybound.game(2, 0.5).value):.2g} s", "", "")
    seconds = median(lambda: storybound.search(lambda turn: turn.pending[0], 3, 0.9, jobs=4, horizon=6))
    row("search of greedy in Python, 4 jobs, horizon 6", f"{seconds:.3g} s", "", "")


if __name__ == "__main__":
    tables = {table.__name__: table for table in (peers, sizes, explore, python)}
    if not set(sys.argv[1:]) <= set(tables):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name in sys.argv[1:] or tables:
            tables[name]()
