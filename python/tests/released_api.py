"""The released Python interface, which ``test_released.py`` compares with the package.

Add to this file at a release, and change nothing that is in it. A class named here
stands for the package's class of the same name.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from os import PathLike
from typing import Any, Protocol, TypeVar

T = TypeVar("T")


def game(
    k: Numeric | Path | Iterable[Iterable[Numeric]],
    beta: Numeric | None = None,
    *,
    method: str = "auto",
    solver: str | None = None,
    exact: bool = False,
    strategies: bool = False,
    header: bool | None = None,
    labels: bool | None = None,
    pairs: bool = False,
) -> Game: ...


def bounds(
    k: Numeric | Iterable[Numeric],
    beta: Numeric | Iterable[Numeric],
    *,
    spread: Numeric | None = None,
    curves: str | Iterable[str] | None = None,
    gap: bool = False,
    markers: bool = True,
) -> Bounds: ...


def run(
    instance: Path | Mapping[str, Any] | Iterable[Any],
    beta: Numeric,
    algorithms: Contender | Iterable[Contender] = (),
    *,
    k: Numeric | None = None,
    lengths: Numeric | Iterable[Numeric] | None = None,
    seed: int | None = None,
    schedules: bool = False,
) -> Run: ...


def search(
    algorithm: Contender,
    k: Numeric | None = None,
    beta: Numeric | None = None,
    *,
    lengths: Numeric | Iterable[Numeric] | None = None,
    method: str = "exhaustive",
    against: Contender = "opt",
    spread: Numeric | None = None,
    jobs: int | None = None,
    horizon: int | None = None,
    shard: str | None = None,
    seed: int = 0,
    seconds: float | None = None,
    climbs: int | None = None,
) -> Search: ...


def conjecture(
    k: Numeric,
    beta: Numeric,
    *,
    releases: int | None = None,
    max_gap: int | None = None,
) -> Conjecture: ...


def explore(
    lengths: Numeric | Iterable[Numeric],
    beta: Numeric,
    *,
    against: str = "opt",
    family: Path | Certificate | Mapping[str, Any] | Iterable[Any] | None = None,
    seconds: float = 30,
    seed: int = 0,
    start: Path | Certificate | None = None,
    certificate: Path | None = None,
    afresh: bool = False,
) -> Exploration: ...


def design(
    lengths: Numeric | Iterable[Numeric],
    beta: Numeric,
    *,
    modes: int | None = None,
    max_lag: int | None = None,
    seconds: float | None = None,
    seed: int = 0,
    start: Path | Certificate | Design | None = None,
    guarantee: Path | None = None,
    tree: bool = False,
) -> Design: ...


def verify(
    certificate: Path | Certificate | Mapping[str, Any], *, rules: Rules | None = None
) -> Verdict: ...


def simulate(
    k: Numeric | None = None,
    beta: Numeric | None = None,
    load: Numeric | Iterable[Numeric] | None = None,
    algorithms: Contender | Iterable[Contender] = (),
    *,
    lengths: Numeric | Iterable[Numeric] | None = None,
    values: Numeric | Iterable[Numeric] = "lognormal:1",
    runs: int = 1000,
    seed: int = 0,
) -> Simulation: ...


def ceiling(
    lengths: Numeric | Iterable[Numeric],
    beta: Numeric,
    *,
    against: str = "opt",
    spread: Numeric | None = None,
    seconds: float | None = None,
    rounds: int | None = None,
    seed: int = 0,
    start: Path | Certificate | Ceiling | None = None,
    certificate: Path | None = None,
    across_beta: bool = False,
    across_spread: bool = False,
) -> Ceiling: ...


def variant(
    rules: Rules | Numeric | Iterable[Numeric] | None = None,
    beta: Numeric | None = None,
    *,
    lengths: Numeric | Iterable[Numeric] | None = None,
    values: Numeric | Iterable[Numeric] | None = None,
    horizon: int | None = None,
    jobs: int | None = None,
    arrivals: int | None = None,
    slots: int | None = None,
    lookahead: int | None = None,
    cut: bool = False,
    patience: int | None = None,
    survival: Numeric | Iterable[Numeric] | None = None,
    certificate: Path | None = None,
) -> Variant: ...


class Rules(Protocol):
    def requests(self, past: tuple[Any, ...], /) -> Iterable[Any] | None: ...
    def moves(
        self, step: int, state: Any, request: Any, /
    ) -> Iterable[tuple[Numeric, Any]]: ...


class LimitError(ValueError): ...


class FileError(OSError, ValueError): ...


class Enclosure:
    lower: float
    upper: float
    approx: float

    def __init__(self, lower: float, upper: float, approx: float): ...


class Job(tuple):
    arrival: int
    length: int
    value: Fraction
    name: str | None

    def __new__(
        cls, arrival: int, length: int, value: Fraction, name: str | None = None
    ): ...


class Certificate:
    text: str

    def __init__(self, text: str): ...
    def save(self, path: Path) -> None: ...


class Performance:
    reward: Number
    ratio: Number
    schedule: list[Row] | None
    sample: Row | None

    def __init__(
        self,
        reward: Number,
        ratio: Number,
        schedule: list[Row] | None,
        sample: Row | None,
    ): ...


class Result:
    data: dict[str, Any]
    assumptions: list[Row]

    def svg(self) -> str: ...
    def plot(self, path: Path) -> None: ...
    def _repr_html_(self) -> str: ...


class Game(Result):
    method: str
    value: Number
    lower: float
    upper: float
    closed_form: Number | None
    agrees: bool | None
    optimal: bool
    maximizer: list[Number] | None
    minimizer: list[Number] | None
    certificate: Certificate | None

    def export(self, path: Path) -> None: ...


class Bounds(Result, Sequence):
    rows: list[Row]

    def export(self, path: Path) -> None: ...


class Run(Result):
    opt: Number
    preemptive: Number
    algorithms: dict[str, Performance]
    rows: list[Row]


class Search(Result):
    ratio: Number
    exhaustive: bool
    by_jobs: list[Number | None] | None
    method: str
    reads_values: bool
    counterexample: bool
    witness_ratio: Number
    witness: list[Job]

    def export(self, path: Path) -> None: ...


class BothSides(Result):
    guarantee: Number
    ceiling: Number
    basis: str
    settled: bool
    certificate: Certificate | None
    guarantee_basis: str
    guarantee_certificate: Certificate | None


class Conjecture(BothSides):
    rungs: list[Row]


class Exploration(BothSides):
    algorithm: str
    tight: Number
    separates: bool
    known_ceiling: Number | None


class Ceiling(Exploration):
    rounds: int
    spread: Number | None
    strategy: list[Row]


class Simulation(Result):
    rows: list[Row]
    caveats: list[str]


class Variant(Result):
    bound: Fraction
    attained: Fraction
    deterministic: Fraction
    instances: int
    by_horizon: list[Row]
    adversary: list[Row]
    certificate: Certificate


class Design(Result):
    guarantee: Number
    ceiling: Number
    modes: int
    settled: bool
    greedy_is_better: bool
    certificate: Certificate


class Verdict(Result):
    valid: bool
    bound: Number
    best_reply: Number
    kind: str
    proved: Number
    spread: Number | None


class Value:
    def exact(self) -> Fraction: ...


class KnownJob:
    index: int
    arrival: int
    length: int
    value: Value

    def __init__(self, index: int, arrival: int, length: int, value: Value): ...


class Turn:
    time: int
    arrived: list[KnownJob]
    pending: list[KnownJob]
    beta: Fraction
    lengths: tuple

    def __init__(
        self,
        time: int,
        arrived: list[KnownJob],
        pending: list[KnownJob],
        sides: Sequence[int],
        *,
        beta: Numeric | None = None,
        lengths: Sequence[int] | None = None,
    ): ...
    def choice(
        self, options: Sequence[T], probabilities: Sequence[Numeric] | None = None
    ) -> T: ...
    def chance(self, odds: Numeric) -> bool: ...
    def preemptive(self, since: int = 0) -> list[tuple[int, KnownJob]]: ...


# These only shorten the annotations above; the package does not export them.
Numeric = Fraction | Decimal | str | int | float
Number = Fraction | Enclosure
Path = str | PathLike[str]
Row = dict[str, Any]
Move = KnownJob | Mapping[Any, Numeric] | None
Algorithm = str | Callable[[Turn], Move] | type | functools.partial[Any]
Contender = Algorithm | Design | Certificate | PathLike[str]
