"""Prints the tables of docs/performance.md.

Name some of peers, dense, sizes, explore and python, or none for all.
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
from pathlib import Path

from timing import ROOT, Timed, built, heading, ours, row, timed


def peer(*arguments: object, repeats: int = 3) -> tuple[Timed, float]:
    """A peer's median time for its solve alone, and its answer."""
    command = [sys.executable, str(ROOT / "benches/peers.py"), *map(str, arguments)]
    runs = [timed(command, 1) for _ in range(repeats)]
    seconds = statistics.median(run.json["seconds"] for run in runs)
    return Timed(seconds, runs[0].megabytes, ""), runs[0].json["value"]


def compare(work: str, us: Timed, name: str, them: Timed, *, agrees: bool) -> None:
    if not agrees:
        sys.exit(f"{work}: {name} disagrees with us")
    row(work, us, name, them, f"{them.seconds / us.seconds:.3g}×")


def compare_theorem4(beta: str) -> None:
    scipy = peer("scipy_game", 1000, beta)
    nashpy = peer("nashpy_game", 1000, beta, repeats=1)
    by_method = {
        method: ours(f"game -k 1000 -b {beta} --method {method}", 9)
        for method in ("lp", "structured")
    }
    for method, name, (them, value) in (
        ("lp", "SciPy", scipy),
        ("lp", "Nashpy", nashpy),
        ("structured", "SciPy", scipy),
    ):
        us = by_method[method]
        agrees = abs(value - us.json["lower"]) <= 1e-6
        compare(f"k = 1000, β = {beta}, {method}", us, name, them, agrees=agrees)


def qsopt(k: int, beta: Fraction) -> tuple[Timed, str]:
    """QSopt_ex's time for Theorem 4's game, and the fraction that it prints."""
    lines = ["Maximize", " value: v", "Subject To"]
    for i in range(k):
        terms = (f"{beta ** (i + j) if i + j < k else 1} x{j}" for j in range(k))
        lines.append(f" r{i}: {' + '.join(terms)} - v >= 0")
    total = " + ".join(f"x{j}" for j in range(k))
    lines += [f" total: {total} = 1", "End", ""]
    Path("game.lp").write_text("\n".join(lines))
    run = timed(["sh", "-c", "exec esolver -L -O game.sol game.lp 2>/dev/null"])
    return run, re.findall(r"Value = ([\d/]+)", Path("game.sol").read_text())[0]


def compare_exact() -> None:
    us = ours("game -k 50 -b 9/10 --exact", 9)
    them, exact = qsopt(50, Fraction(9, 10))
    # QSopt_ex cuts its line at 4096 characters, some way into the denominator.
    agrees = "/" in exact and us.json["value"]["exact"].startswith(exact)
    compare("k = 50, β = 9/10, exact", us, "QSopt_ex", them, agrees=agrees)


def compare_sweep() -> None:
    us = ours("bounds -k 2:20 -b 0.01:0.99:0.01", 9)
    them, value = peer("scipy_sweep")
    mean = statistics.mean(point["theorem4_lp"] for point in us.json["rows"])
    agrees = abs(value - mean) <= 1e-7
    compare("`bounds`, 1881 points", us, "SciPy loop", them, agrees=agrees)


def compare_ladder() -> None:
    us = ours("conjecture -k 6 -b 1/2 --releases 5 --certificate c.json", 9)
    them, value = peer("scipy_ladder", 6, 0.5, 5, repeats=5)
    agrees = abs(value - us.json["ceiling"]["approx"]) <= 1e-6
    compare("ladder, k = 6, 5 releases", us, "SciPy", them, agrees=agrees)


def compare_search() -> None:
    search = "search -a greedy -k 3 -b 0.9 --jobs 6 --horizon 10"
    us = ours(search, 5, threads=2)
    ratio = us.json["ratio"]["approx"]
    plain = timed([built("--bench", "plain_enumerator"), "3", "0.9", "6", "10"])
    agrees = abs(float(plain.output) - ratio) <= 1e-12
    compare("search, 6 jobs, horizon 10", us, "plain Rust", plain, agrees=agrees)
    alone = ours(search, 5, threads=1)
    agrees = alone.json["ratio"]["approx"] == ratio
    compare("the same", us, "one thread", alone, agrees=agrees)


def peers() -> None:
    # Compiling first keeps it from disturbing a measurement.
    built("--bench", "plain_enumerator")
    heading("Work", "storybound", "Peer", "Peer's time", "Ratio")
    for beta in ("0.5", "0.9", "0.999"):
        compare_theorem4(beta)
    compare_exact()
    compare_sweep()
    compare_ladder()
    compare_search()


def write_matrix(side: int, entry: Callable[[], float]) -> None:
    lines = (",".join(str(entry()) for _ in range(side)) for _ in range(side))
    Path(f"matrix-{side}.csv").write_text("\n".join(lines))


def dense() -> None:
    heading("Work", "storybound", "Peer", "Peer's time", "Ratio")
    pick = random.Random(1)
    for side, repeats in ((632, 3), (2000, 1)):
        write_matrix(side, lambda: round(pick.random(), 6))
        us = ours(f"game matrix-{side}.csv", repeats)
        them, value = peer("scipy_dense", f"matrix-{side}.csv", repeats=repeats)
        agrees = abs(value - us.json["lower"]) <= 1e-6
        compare(f"{side} × {side}, random", us, "SciPy highs-ipm", them, agrees=agrees)


def write_inputs() -> None:
    pick = random.Random(1)
    write_matrix(50, lambda: pick.randint(-99, 99))
    write_matrix(200, lambda: round(pick.random(), 6))
    for count in (30, 100_000, 1_000_000):
        lines = ["arrival,length,value\n"]
        for _ in range(count):
            arrival = pick.randrange(2 * count)
            lines.append(f"{arrival},{pick.choice((1, 3))},{pick.randint(1, 999)}\n")
        Path(f"jobs-{count}.csv").write_text("".join(lines))


def sizes() -> None:
    write_inputs()
    heading("Command", "Time and memory")
    for line in (
        "game -k 10000 -b 0.999 --method lp",
        "game -k 1000000 -b 0.999999 --method structured",
        "game -k 10000000 -b 0.999999 --method structured",
        "game -k 100 -b 9/10 --exact",
        "game matrix-50.csv --exact",
        "game matrix-200.csv",
        "run jobs-30.csv -b 0.9",
        "run jobs-100000.csv -b 0.9",
        "run jobs-1000000.csv -b 0.9",
        "search -a greedy -k 3 -b 0.9 --jobs 7 --horizon 10",
        "search -a phase -k 100 -b 0.9 --method escalate",
        "conjecture -k 7 -b 0.9 --certificate k7.json",
        "conjecture -k 8 -b 0.9 --certificate k8.json",
        "verify k7.json",
        "verify k8.json",
        "report",
    ):
        row(f"`{line}`", ours(line, 1))


def explore() -> None:
    heading("Lengths 2,3 against", "β", "c(3)", "List", "Best", "Time and memory")
    settings = [("opt", beta) for beta in ("0.9", "0.93", "0.95", "0.97")]
    for against, beta in [*settings, ("preemptive", "0.5")]:
        line = f"explore --lengths 2,3 -b {beta} --against {against} --afresh"
        run = ours(line, 1)
        tight = run.json["tight"]["approx"]
        ceiling = run.json["ceiling"]["approx"]
        best = run.json["best"]["ceiling"]["approx"]
        row(against, beta, *(f"{it:.6f}" for it in (tight, ceiling, best)), run)


def python() -> None:
    import storybound

    def median(call: Callable[[], object]) -> float:
        return statistics.median(timeit.repeat(call, number=1, repeat=5))

    heading("Call", "Its time from Python, over the command's")
    calls: dict[str, Callable[[], object]] = {
        "game -k 10000 -b 0.999 --method lp": lambda: (
            storybound.game(10000, 0.999, method="lp").value
        ),
        "conjecture -k 8 -b 0.9": lambda: storybound.conjecture(8, 0.9).ceiling,
        "search -a a2 -k 3 -b 0.9 --jobs 5 --horizon 9": lambda: (
            storybound.search("a2", 3, 0.9, jobs=5, horizon=9).ratio
        ),
    }
    for line, call in calls.items():
        ratio = median(call) / ours(line, 5).seconds
        row(f"`{line}`", f"{ratio:.2f}")
    seconds = median(lambda: storybound.game(2, 0.5).value)
    print(f"\nThe smallest call, `game(2, 0.5)`, takes {seconds * 1000:.2g} ms.")


if __name__ == "__main__":
    tables = {table.__name__: table for table in (peers, dense, sizes, explore, python)}
    if not set(sys.argv[1:]) <= set(tables):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name in sys.argv[1:] or tables:
            tables[name]()
