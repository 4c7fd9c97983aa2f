"""Typed views of the core's results. Each prints as its command's text, and draws itself in Jupyter."""

from __future__ import annotations

import base64
import html
import json
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from os import PathLike
from typing import Any, Generic, NamedTuple, TypeVar, cast, overload

from . import _core
from ._numbers import Number, decoded, fraction

T = TypeVar("T")
Row = dict[str, Any]


class Job(NamedTuple):
    """A job of an instance. A list of them goes straight into ``run`` and ``pandas.DataFrame``."""

    arrival: int
    length: int
    value: Fraction
    name: str | None = None


@dataclass(frozen=True, repr=False)
class Certificate:
    """A checked certificate, which ``verify`` accepts as it is."""

    text: str
    """The file's contents."""

    def save(self, path: str | PathLike[str]) -> None:
        """Writes the file, whole or not at all."""
        _core.write(path, self.text)

    def __repr__(self) -> str:
        return f"<a certificate of {len(json.loads(self.text)['instances'])} instances>"


class _Key(Generic[T]):
    """An attribute that is the JSON key of the same name."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, result: Result | None, owner: type) -> T:
        return cast(T, self if result is None else result.data.get(self._name))


class Result:
    """What all results share."""

    def __init__(self, answer: _core.Answer) -> None:
        self._answer = answer
        for warning in answer.warnings():
            warnings.warn(warning, stacklevel=3)

    @cached_property
    def data(self) -> dict[str, Any]:
        """All of the command's JSON, with each number as a ``Fraction`` or an ``Enclosure``."""
        return cast(dict[str, Any], json.loads(self._answer.json(), object_hook=decoded))

    def svg(self) -> str:
        """The plot, as an SVG document."""
        return self._answer.svg()

    def plot(self, path: str | PathLike[str]) -> None:
        """Writes the plot to an ``.svg`` or ``.png`` file."""
        self._answer.save_plot(path)

    def __repr__(self) -> str:
        return self._answer.text().rstrip()

    def _repr_html_(self) -> str:
        lines = repr(self).splitlines()
        shown = lines if len(lines) <= 40 else [*lines[:24], f"… {len(lines) - 24} more lines; print() shows them"]
        text = "<pre>" + html.escape("\n".join(shown)) + "</pre>"
        try:
            picture = base64.b64encode(self.svg().encode()).decode()
        except ValueError:
            # Some results are too large to draw.
            return text
        return f'{text}<img alt="A plot of this result" src="data:image/svg+xml;base64,{picture}">'


class Game(Result):
    """A solved game. In Theorem 4's, the algorithm maximises and the adversary minimises."""

    method = _Key[str]()
    value = _Key[Number]()
    lower = _Key[float]()
    upper = _Key[float]()
    closed_form = _Key[Number | None]()
    """The paper's formula; None for a game of one's own, as is ``agrees``."""
    agrees = _Key[bool | None]()
    maximizer = _Key[list[Number] | None]()
    """None above k = 1000 unless ``strategies`` was asked for, as is ``minimizer``."""
    minimizer = _Key[list[Number] | None]()


class Bounds(Result, Sequence[Row]):
    """The bounds over a grid: a sequence of rows, ready for ``pandas.DataFrame``."""

    rows = _Key[list[Row]]()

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


@dataclass(frozen=True, repr=False)
class Performance:
    """How one algorithm did."""

    reward: Number
    """The expected reward."""
    ratio: Number
    """The reward over ``opt``."""
    schedule: list[Row] | None
    """Each ``job``, ``start``, ``length`` and ``probability``; None if left out for its size."""
    sample: Row | None
    """One run's ``reward`` and ``schedule``, if there was a seed and a coin."""

    def __repr__(self) -> str:
        # Python refuses to write out the longest fractions.
        return f"<Performance with a ratio of about {float(self.ratio):.9g}>"


class Run(Result):
    """Algorithms on one instance, beside the optima."""

    opt = _Key[Number]()
    preemptive = _Key[Number]()

    @property
    def algorithms(self) -> dict[str, Performance]:
        """Each algorithm, by name."""
        return {
            name: Performance(fields["reward"], fields["ratio"], fields.get("schedule"), fields.get("sample"))
            for name, fields in self.data["algorithms"].items()
        }

    @property
    def rows(self) -> list[Row]:
        """The ``algorithm``, ``reward`` and ``ratio`` of each, ready for ``pandas.DataFrame``."""
        return [{"algorithm": name, "reward": it.reward, "ratio": it.ratio} for name, it in self.algorithms.items()]


class Search(Result):
    """The worst that a search found."""

    ratio = _Key[Number]()
    exhaustive = _Key[bool]()
    """Whether ``ratio`` is the infimum over all instances of this size, and not only the worst found."""
    method = _Key[str]()
    reads_values = _Key[bool]()
    counterexample = _Key[bool]()
    """Whether ``ratio`` is below the algorithm's proved guarantee."""
    witness_ratio = _Key[Number]()

    @property
    def witness(self) -> list[Job]:
        """An instance whose ratio is within a relative 1e-9 of ``ratio``."""
        return [Job(job["arrival"], job["length"], fraction(job["value"])) for job in self.data["witness"]["jobs"]]


class _Ceiling(Result):
    guarantee = _Key[Number]()
    ceiling = _Key[Number]()
    basis = _Key[str]()
    """``certificate`` if the checker confirmed the ceiling, and ``proof`` if it rests on the theorem."""
    settled = _Key[bool]()

    @property
    def certificate(self) -> Certificate | None:
        """The ceiling's certificate, unless it would be too large."""
        text = self._answer.certificate()
        return None if text is None else Certificate(text)


class Conjecture(_Ceiling):
    """The ladder from Theorem 4 down to c(k)."""

    rungs = _Key[list[Row]]()
    """Each rung's ``releases`` and ``ceiling``, ready for ``pandas.DataFrame``."""


class Exploration(_Ceiling):
    """What is known of the best ratio for a set of lengths."""

    algorithm = _Key[str]()
    """The algorithm that has the guarantee."""
    tight = _Key[Number]()
    """c(k) for the longest length k."""
    separates = _Key[bool]()
    """Whether the ceiling is strictly below c(k)."""


class Verdict(Result):
    """The checker's finding."""

    valid = _Key[bool]()
    bound = _Key[Number]()
    best_reply = _Key[Number]()

    def __bool__(self) -> bool:
        return self.valid
