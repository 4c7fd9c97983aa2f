"""What a user's algorithm sees."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeVar

from ._coins import NeedsCoin, distribution, exact_probability
from ._numbers import Numeric
from ._value import Value

__all__ = ["KnownJob", "Turn", "Value"]

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class KnownJob:
    """A job that has arrived. It is the same object from turn to turn."""

    index: int
    """Its place in ``Turn.arrived``."""
    arrival: int
    length: int
    value: Value = field(compare=False)

    def __deepcopy__(self, memo: object) -> KnownJob:
        return self


class Turn:
    """One moment at which the machine is free and a job is pending."""

    __slots__ = ("_sides", "arrived", "pending", "time")

    def __init__(
        self,
        time: int,
        arrived: list[KnownJob],
        pending: list[KnownJob],
        sides: Sequence[int],
    ) -> None:
        self.time = time
        """The current step."""
        self.arrived = arrived
        """Every job so far, started or not, earliest first."""
        self.pending = pending
        """The jobs that can start, best first."""
        self._sides = iter(sides)

    def preemptive(self, since: int = 0) -> list[tuple[int, KnownJob]]:
        """What ``opt*`` runs from the step ``since`` up to and including this one.

        That is a ``(time, job)`` for each step in which it is busy. ``opt*`` may
        interrupt jobs, and always runs the best one that it has not finished.
        """
        raise ValueError("only a turn that storybound made can follow opt*")

    def choice(
        self, options: Sequence[T], probabilities: Sequence[Numeric] | None = None
    ) -> T:
        """One of the options: each equally likely, or with these probabilities."""
        count = len(options)
        if count == 0 or (probabilities is not None and len(probabilities) != count):
            raise ValueError(
                "a choice needs at least one option, and one probability for each"
            )
        side = next(self._sides, None)
        if side is not None:
            return options[side]
        if probabilities is None:
            raise NeedsCoin([Fraction(1, count)] * count)
        raise NeedsCoin(distribution(probabilities))

    def chance(self, odds: Numeric) -> bool:
        """True with this probability."""
        exact = exact_probability(odds)
        return self.choice((True, False), (exact, 1 - exact))
