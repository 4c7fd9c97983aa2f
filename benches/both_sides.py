"""Prints the tables on `design` and `conjecture` in docs/performance.md.

Name some of design, longer and conjecture, or none for all. It stops if a guarantee
falls short of the target that is listed for it.
"""

import contextlib
import json
import sys
import tempfile
from pathlib import Path

from timing import ROOT, heading, ours, row

# The targets are rounded down to four places.
SLACK = 1e-4
SHORT_LENGTHS = [
    ("1,2,3", "0.1", 0.3687),
    ("1,2,3", "0.3", 0.4494),
    ("1,2,3", "0.5", 0.5400),
    ("1,2,3", "0.7", 0.6531),
    ("1,2,3", "0.9", 0.8727),
    ("1,2,3", "0.97", 0.9605),
]
LONGER_LENGTHS = [
    ("1,2,3,4", "0.1", 0.2776),
    ("1,2,3,4", "0.3", 0.3506),
    ("1,2,3,4", "0.5", 0.4507),
    ("1,2,3,4", "0.6", 0.5117),
    ("1,2,3,4", "0.7", 0.5831),
    ("1,2,3,4", "0.75", 0.6235),
    ("1,2,3,4", "0.8", 0.6673),
    ("1,2,3,4", "0.85", 0.7295),
    ("1,2,3,4", "0.9", 0.8104),
    ("1,2,3,4", "0.97", 0.9392),
    ("1,2,3,4,5", "0.9", 0.7491),
]


def rounded_down(number: dict[str, float]) -> str:
    return f"{int(number['approx'] * 1e6 + 1e-6) / 1e6:.6f}"


def designs(cases: list[tuple[str, str, float]]) -> None:
    heading("Lengths", "β", "Guarantee", "Modes", "Time and memory")
    for lengths, beta, target in cases:
        run = ours(f"design --lengths {lengths} -b {beta}", 1)
        guarantee = run.json["guarantee"]
        if guarantee["approx"] < target - SLACK:
            sys.exit(f"{lengths} at {beta}: {guarantee['approx']} < {target}")
        row(lengths, beta, rounded_down(guarantee), run.json["modes"], run)


def commands(*lines: str) -> None:
    heading("Command", "Time and memory")
    for line in lines:
        row(f"`{line}`", ours(line, 1))


def write_twenty_modes(path: Path) -> None:
    """The largest stored guarantee, with copies of its modes added."""
    stored = ROOT / "certificates/guarantee-1-2-3-4-5-beta-0.9.json"
    document = json.loads(stored.read_text())
    document["modes"] = (document["modes"] * 20)[:20]
    path.write_text(json.dumps(document))


def design() -> None:
    designs(SHORT_LENGTHS)
    write_twenty_modes(Path("twenty-modes.json"))
    commands(
        "design --lengths 1,2,3,4,5,6,7,8 -b 0.9 --modes 1",
        "verify twenty-modes.json",
    )


def longer() -> None:
    designs(LONGER_LENGTHS)


def conjecture() -> None:
    commands(
        "conjecture -k 100 -b 0.9",
        "conjecture -k 1000 -b 0.9 --certificate ceiling.json --guarantee phase.json",
        "verify ceiling.json",
        "verify phase.json",
    )


if __name__ == "__main__":
    tables = {table.__name__: table for table in (design, longer, conjecture)}
    if not set(sys.argv[1:]) <= set(tables):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name in sys.argv[1:] or tables:
            tables[name]()
