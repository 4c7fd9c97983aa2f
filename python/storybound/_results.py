"""Typed views of the core's results.

Each prints as its command's text, and draws itself in Jupyter.
"""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from os import PathLike
from typing import Any, NamedTuple, overload

from . import _core
from ._numbers import Number, fraction, text
from ._views import Key, Result

Row = dict[str, Any]


class Job(NamedTuple):
    """A job of an instance. A list of them goes straight into ``run`` and
    ``pandas.DataFrame``.
    """

    arrival: int
    length: int
    value: Fraction
    name: str | None = None


@dataclass(frozen=True, repr=False)
class Certificate:
    """A checked file of any kind, which ``verify`` accepts as it is."""

    text: str
    """The file's contents."""

    def save(self, path: str | PathLike[str]) -> None:
        """Writes the file, whole or not at all."""
        _core.write(path, self.text.encode())

    def __repr__(self) -> str:
        fields = json.loads(self.text)
        parts = next(
            key
            for key in ("instances", "forests", "nodes", "modes", "gaps")
            if key in fields
        )
        return f"<a certificate of {len(fields[parts])} {parts}>"


def _certificate(contents: str | None) -> Certificate | None:
    return None if contents is None else Certificate(contents)


class Game(Result):
    """A solved game. In Theorem 4's, the algorithm maximises and the adversary
    minimises.
    """

    method = Key[str]()
    """``lp`` or ``structured``."""
    value = Key[Number]()
    """The game's value."""
    lower = Key[float]()
    """A float that is proved to be at most the value."""
    upper = Key[float]()
    """A float that is proved to be at least the value."""
    closed_form = Key[Number | None]()
    """The paper's formula; None for a game of one's own."""
    agrees = Key[bool | None]()
    """Whether the value is the closed form, if there is one."""
    optimal = Key[bool]()
    """Whether the strategies are optimal, and not only near it."""
    maximizer = Key[list[Number] | None]()
    """The rows' probabilities; None above k = 1000 without ``strategies``."""
    minimizer = Key[list[Number] | None]()
    """The same for the columns."""

    @property
    def certificate(self) -> Certificate | None:
        """Theorem 4's adversary, checked on demand; None for a game of one's own."""
        if "k" not in self.data:
            return None
        beta = text(self.data["beta"])
        return Certificate(_core.theorem4_certificate(self.data["k"], beta))

    def export(self, path: str | PathLike[str]) -> None:
        """Writes the game to a ``.csv``, ``.nfg``, ``.lp`` or ``.tex`` file."""
        self._answer.export(path)


class Bounds(Result, Sequence[Row]):
    """The bounds over a grid: a sequence of rows, ready for ``pandas.DataFrame``."""

    rows = Key[list[Row]]()
    """For each ``k`` and ``beta``, a float for each bound."""

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | list[Row]:
        return self.rows[index]

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def export(self, path: str | PathLike[str]) -> None:
        """Writes the table to a ``.csv`` or ``.tex`` file."""
        self._answer.export(path)


@dataclass(frozen=True, repr=False)
class Performance:
    """How one algorithm did."""

    reward: Number
    """The expected reward."""
    ratio: Number
    """The reward over ``opt``."""
    schedule: list[Row] | None
    """Each ``job``, ``start``, ``length`` and ``probability``; None if left out for its
    size.
    """
    sample: Row | None
    """One run's ``reward`` and ``schedule``, if there was a seed and a coin."""
    payments: list[Row] | None = None
    """Each job's discounted ``time`` and ``payment``, with ``payments``."""
    revenue: Number | None = None
    """The sum of the payments."""
    monotone: bool | None = None
    """Whether no job here gets more time from a lower bid than from a higher one; None
    without payments, or if enclosures cannot tell.
    """

    def __repr__(self) -> str:
        # Python refuses to write out the longest fractions.
        return f"<Performance with a ratio of about {float(self.ratio):.9g}>"


class Run(Result):
    """Algorithms on one instance, beside the optima."""

    opt = Key[Number]()
    """The reward of the best schedule in hindsight."""
    preemptive = Key[Number]()
    """That of ``opt*``, which may also interrupt jobs."""

    @property
    def algorithms(self) -> dict[str, Performance]:
        """Each algorithm, by name."""
        return {
            name: Performance(
                fields["reward"],
                fields["ratio"],
                fields.get("schedule"),
                fields.get("sample"),
                fields.get("payments"),
                fields.get("revenue"),
                fields.get("monotone"),
            )
            for name, fields in self.data["algorithms"].items()
        }

    @property
    def rows(self) -> list[Row]:
        """The ``algorithm``, ``reward`` and ``ratio`` of each, ready for
        ``pandas.DataFrame``.
        """
        return [
            {"algorithm": name, "reward": it.reward, "ratio": it.ratio}
            for name, it in self.algorithms.items()
        ]


@dataclass(frozen=True, repr=False)
class LieWitness:
    """An instance on which one advertiser gains by a lie."""

    instance: list[Job]
    """The true jobs."""
    liar: int
    """The liar's position among them, from 0."""
    report: Job
    """What he reports in place of his job."""
    honest: Row
    """The ``useful_time``, ``payment`` and ``utility`` that the truth brings him."""
    lying: Row
    """The same for the lie."""

    @property
    def reported(self) -> list[Job]:
        """The jobs with the report in place, ready for ``run``."""
        jobs = list(self.instance)
        jobs[self.liar] = self.report
        return jobs

    def __repr__(self) -> str:
        return f"<LieWitness for job {self.liar} of {len(self.instance)} jobs>"


def _job(fields: Row) -> Job:
    return Job(fields["arrival"], fields["length"], fraction(fields["value"]))


def _witness(fields: Row) -> LieWitness:
    return LieWitness(
        [_job(job) for job in fields["instance"]["jobs"]],
        fields["liar"],
        _job(fields["report"]),
        fields["honest"],
        fields["lying"],
    )


class Search(Result):
    """The worst that a search found."""

    ratio = Key[Number]()
    """The lowest ratio found."""
    exhaustive = Key[bool]()
    """Whether ``ratio`` is the infimum over all instances of this size, and not only
    the worst found.
    """
    by_jobs = Key[list[Number | None] | None]()
    """If ``exhaustive``, the lowest ratio with at most 1, 2, … jobs."""
    method = Key[str]()
    """The method that was used."""
    reads_values = Key[bool]()
    """Whether the algorithm read a value, which rules out an exhaustive search."""
    counterexample = Key[bool]()
    """Whether ``ratio`` is below the algorithm's proved guarantee, or a lie pays that
    is ruled out.
    """
    witness_ratio = Key[Number]()
    """The ratio on ``witness``."""
    ruled_out = Key[list[str] | None]()
    """With ``lies``, those that are proved to pay at no size."""
    decided = Key[bool | None]()
    """With ``lies``, False if an endless wait left enclosures that can hide a gain."""

    @property
    def lies(self) -> dict[str, LieWitness | None]:
        """For ``value``, ``arrival``, ``cut`` and ``pad``: a witness with the fewest
        jobs, or None if that lie does not pay up to this size. It is empty unless
        ``lies`` were searched for.
        """
        return {
            lie: None if fields is None else _witness(fields)
            for lie, fields in self.data.get("lies", {}).items()
        }

    @property
    def witness(self) -> list[Job]:
        """An instance whose ratio is within a relative 1e-9 of ``ratio``."""
        return [_job(job) for job in self.data["witness"]["jobs"]]

    def export(self, path: str | PathLike[str]) -> None:
        """Writes the witness as CSV if the path ends in ``.csv``, and else as JSON."""
        self._answer.export(path)


class BothSides(Result):
    """A guarantee and a ceiling, between which the best ratio lies."""

    guarantee = Key[Number]()
    """A ratio that one algorithm keeps on every instance."""
    ceiling = Key[Number]()
    """A ratio that no algorithm passes."""
    basis = Key[str]()
    """``certificate`` if the checker confirmed the ceiling, and otherwise ``proof``."""
    guarantee_basis = Key[str]()
    """The same for the guarantee."""
    settled = Key[bool]()
    """Whether guarantee and ceiling are exactly equal."""

    @property
    def certificate(self) -> Certificate | None:
        """The ceiling's certificate, unless it would be too large."""
        return _certificate(self._answer.certificate())

    @property
    def guarantee_certificate(self) -> Certificate | None:
        """The best lag algorithm's guarantee file, unless it would be too large."""
        return _certificate(self._answer.guarantee())


class Conjecture(BothSides):
    """The ladder from Theorem 4 down to c(k)."""

    rungs = Key[list[Row]]()
    """Each rung's ``releases`` and ``ceiling``, ready for ``pandas.DataFrame``."""


@dataclass(frozen=True)
class Best:
    """The best competitive ratio is from ``guarantee`` to ``ceiling``."""

    guarantee: Number
    """The best ratio that an algorithm is proved to keep."""
    ceiling: Number
    """A ratio that no algorithm passes."""
    settled: bool
    """Whether the two are exactly equal."""
    algorithm: str
    """The algorithm that has the guarantee."""


class Exploration(BothSides):
    """What is known of the best ratio for a set of lengths."""

    algorithm = Key[str]()
    """The algorithm that has the guarantee."""
    tight = Key[Number]()
    """c(k) for the longest length k."""
    separates = Key[bool]()
    """Whether the ceiling is strictly below c(k)."""
    known_ceiling = Key[Number | None]()
    """A still lower ceiling, if a forest or a chain proves one."""


class Explored(Exploration):
    """The answer is ``best``. ``ceiling`` and ``certificate`` speak of a list of
    instances, or else of c(k).
    """

    @property
    def best(self) -> Best:
        """The best guarantee and the lowest ceiling, of every kind."""
        best = self.data["best"]
        return Best(
            best["guarantee"], best["ceiling"], best["settled"], best["algorithm"]
        )

    @property
    def evidence(self) -> Certificate | None:
        """The certificate of ``best.ceiling``, unless it would be too large."""
        return _certificate(self._answer.evidence())


class Design(Result):
    """A designed algorithm. It goes into ``run`` and ``search`` as it is."""

    guarantee = Key[Number]()
    """What the checker proved that it keeps of ``opt*``, on every instance."""
    ceiling = Key[Number]()
    """c(k) for the longest length k."""
    modes = Key[int]()
    """How many modes the algorithm has."""
    settled = Key[bool]()
    """Whether guarantee and ceiling are exactly equal."""
    greedy_is_better = Key[bool]()
    """Whether ``greedy``, which is no lag algorithm, has the better guarantee."""

    @property
    def certificate(self) -> Certificate:
        """The guarantee file."""
        return Certificate(self._answer.guarantee() or "")


class Verdict(Result):
    """The checker's finding."""

    valid = Key[bool]()
    """Whether ``proved`` is at least as strong as ``bound``."""
    bound = Key[Number]()
    """What the file claims."""
    kind = Key[str]()
    """``ceiling`` or ``guarantee``."""
    proved = Key[Number]()
    """The strongest bound that the evidence proves."""
    best_reply = Key[Number]()
    """The same as ``proved``."""
    spread = Key[Number | None]()
    """The greatest value over the least, for forests with no restarts."""

    def __bool__(self) -> bool:
        return self.valid
