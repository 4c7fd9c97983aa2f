"""Prints the table of `policy`: its time and memory on many kinds, and on a long log.

It builds the release program, unless it is given the path of another.
"""

import random
import resource
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

from timing import built, heading, row, timed

ROWS = 1_000_000
STEP_SECONDS = 5
DURATIONS = [5, 10, 15, 30]
BETA = 0.95
# The probability that a step brings an ad.
BUSY = 0.4


def write_log(path: Path) -> None:
    """Nearly every price is different."""
    draw = random.Random(1)
    start = datetime(2026, 3, 1)
    session = step = 0
    with path.open("w") as file:
        print("timestamp,session_id,ad_id,duration_s,price_usd", file=file)
        for ad in range(ROWS):
            time = start + timedelta(seconds=session + STEP_SECONDS * step)
            duration, price = draw.choice(DURATIONS), draw.lognormvariate(0, 1)
            print(f"{time:%FT%T}Z,s{session},ad{ad},{duration},{price:.9f}", file=file)
            # On to the next step that has an ad.
            while True:
                step += 1
                if draw.random() > BETA:
                    session, step = session + 1, 0
                if draw.random() < BUSY:
                    break


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def values(count: int) -> str:
    return ",".join(str(value) for value in range(1, count + 1))


def main(program: str) -> None:
    law = "-b 0.9 --load 2"
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder) / "log.csv"
        write_log(log)
        cases = {
            "1,000 kinds of 2 lengths": f"-k 5 {law} --values {values(500)}",
            "1,000 kinds of 20 lengths": f"--lengths 1:20 {law} --values {values(50)}",
            "`lognormal:1`": f"-k 5 {law}",
            "The same, with a robustness": f"-k 5 {law} --robustness 0.75",
            "A log of a million rows and prices": f"--log {log}",
        }
        heading("Traffic", "Time and memory", "CPU time")
        for name, line in cases.items():
            before = processor_seconds()
            result = timed([program, "policy", *line.split(), "--json"], repeats=1)
            row(name, result, f"{processor_seconds() - before:.2g} s")
    fit, grouping = result.json["traffic"], result.json["grouping"]
    print(f"\nThe log has β = {BETA}, and its fit {fit['beta']:.4f}.")
    print(f"Its prices were grouped within {grouping:.1%}.")


if __name__ == "__main__":
    if len(sys.argv) > 2:
        sys.exit(__doc__)
    main(sys.argv[1] if sys.argv[1:] else built("--bin", "storybound"))
