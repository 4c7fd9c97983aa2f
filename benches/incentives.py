"""Prints the table of `search --lies` and `run --payments`."""

import random
import tempfile
from pathlib import Path

from timing import heading, ours, row

SEARCHES = [
    "search -a eager -k 3 -b 0.9 --lies --jobs 5 --horizon 6",
    "search -a eager -k 3 -b 0.9 --lies --jobs 6 --horizon 6",
]
JOBS = 200
K = 3
# The jobs bring about 400 steps of work, so these are loads of a half and of four.
HORIZONS = [800, 100]
ALGORITHMS = ["-a greedy", "-a phase", "-a eager", "-a a2", ""]


def instance(horizon: int) -> str:
    """No two values are equal, since ties save plays."""
    draws = random.Random(horizon)
    lines = ["arrival,length,value"]
    for value in draws.sample(range(1, 100_000), JOBS):
        lines.append(f"{draws.randrange(horizon)},{draws.choice([1, K])},{value}")
    return "\n".join(lines)


def main() -> None:
    heading("Command", "Instances", "Time and memory")
    for line in SEARCHES:
        result = ours(line, repeats=1)
        row(f"`{line}`", f"{result.json['instances']:,}", result)

    loads = [f"{JOBS} jobs in {horizon} steps" for horizon in HORIZONS]
    heading("`run -b 0.9 --payments`", *loads)
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{horizon}.csv") for horizon in HORIZONS]
        for path, horizon in zip(paths, HORIZONS, strict=True):
            path.write_text(instance(horizon))
        for flag in ALGORITHMS:
            results = [ours(f"run {path} -b 0.9 --payments {flag}") for path in paths]
            row(f"`{flag}`" if flag else "all that apply", *results)


if __name__ == "__main__":
    main()
