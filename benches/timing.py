"""Timing whole processes."""

import json
import os
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]


@dataclass(frozen=True)
class Timed:
    seconds: float
    megabytes: float
    output: str

    @property
    def json(self) -> Any:
        return json.loads(self.output)

    def __str__(self) -> str:
        return f"{self.seconds:.3g} s, {self.megabytes:.0f} MB"


def timed(command: list[str], repeats: int = 3, threads: int | None = None) -> Timed:
    """The median wall time, and the last run's peak memory and output."""
    environment = os.environ | ({} if threads is None else {"RAYON_NUM_THREADS": str(threads)})
    times = []
    with tempfile.NamedTemporaryFile("r") as peak:
        for _ in range(repeats):
            started = time.perf_counter()
            # GNU time forks the command itself, so the peak is not this process's own.
            measured = ["time", "--format=%M", f"--output={peak.name}", *command]
            output = subprocess.run(measured, env=environment, check=True, stdout=subprocess.PIPE, text=True).stdout
            times.append(time.perf_counter() - started)
        return Timed(statistics.median(times), int(peak.read()) / 1024, output)


@cache
def built(*target: str) -> str:
    """The path of a release binary, after building it."""
    command = ["cargo", "build", "--quiet", "--release", "--message-format=json", *target]
    messages = map(json.loads, subprocess.check_output(command, cwd=ROOT, text=True).splitlines())
    return next(str(it["executable"]) for it in messages if it.get("executable") and it["target"]["name"] == target[1])


def ours(line: str, repeats: int = 3, threads: int | None = None) -> Timed:
    return timed([built("--bin", "storybound"), *line.split(), "--json"], repeats, threads)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*names: str) -> None:
    print()
    row(*names)
    print("|---" * len(names) + "|")
