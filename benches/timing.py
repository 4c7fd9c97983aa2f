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
    environment = dict(os.environ)
    if threads is not None:
        environment["RAYON_NUM_THREADS"] = str(threads)
    times = []
    with tempfile.NamedTemporaryFile("r") as peak:
        # GNU time forks the command itself, so the peak is not this process's own.
        measured = ["time", "--format=%M", f"--output={peak.name}", *command]
        for _ in range(repeats):
            started = time.perf_counter()
            output = subprocess.check_output(measured, env=environment, text=True)
            times.append(time.perf_counter() - started)
        kilobytes = int(peak.read())
    return Timed(statistics.median(times), kilobytes / 1024, output)


@cache
def built(kind: str, name: str) -> str:
    """The path of a release binary, after building it. The kind is cargo's flag."""
    command = ["cargo", "build", "--quiet", "--release", "--message-format=json"]
    output = subprocess.check_output([*command, kind, name], cwd=ROOT, text=True)
    for message in map(json.loads, output.splitlines()):
        if message.get("executable") and message["target"]["name"] == name:
            return str(message["executable"])
    raise LookupError(f"cargo built no {name}")


def ours(line: str, repeats: int = 3, threads: int | None = None) -> Timed:
    command = [built("--bin", "storybound"), *line.split(), "--json"]
    return timed(command, repeats, threads)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*names: str) -> None:
    print()
    row(*names)
    print("|---" * len(names) + "|")
