"""What a user's algorithm sees."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeVar

from ._coins import coin_with_odds, fair_coin, weighted_coin
from ._core import Coin, Play
from ._numbers import Numeric, text
from ._value import Value

__all__ = ["KnownJob", "Turn", "Value"]

T = TypeVar("T")

# A job's hash has its index in the bits below these, so that a set of jobs has the same
# order in every play. The play is in the bits above, so that a cache stays quick.
_INDEX_BITS = 40
# The largest prime that leaves the hash within 63 bits.
_PLAY_HASHES = 2**23 - 15


@dataclass(frozen=True, slots=True, eq=False)
class KnownJob:
    """A job that has arrived. It is the same object from turn to turn, and equals no
    job of another play.
    """

    index: int
    """Its place in ``Turn.arrived``."""
    arrival: int
    length: int
    value: Value = field(compare=False)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, KnownJob):
            return NotImplemented
        return play_of(self) is play_of(other) and _fields(self) == _fields(other)

    def __hash__(self) -> int:
        return hash(self.index) + (id(play_of(self)) % _PLAY_HASHES << _INDEX_BITS)

    def __deepcopy__(self, memo: object) -> KnownJob:
        return self


def play_of(job: KnownJob) -> Play | None:
    """None for a job that was made by hand, with a number for its value."""
    return getattr(job.value, "_play", None)


def _fields(job: KnownJob) -> tuple[int, int, int]:
    return job.index, job.arrival, job.length


class Turn:
    """One moment at which the machine is free and a job is pending.

    To try an algorithm on a turn made by hand, say in ``sides`` which option each coin
    is to give.

    >>> def hesitant(turn):
    ...     return turn.pending[0] if turn.chance("1/2") else None
    >>> job = sb.KnownJob(index=0, arrival=0, length=3, value=1)
    >>> hesitant(sb.Turn(0, [job], [job], sides=[0])) is job
    True
    """

    __slots__ = ("_sides", "arrived", "beta", "lengths", "pending", "time")

    def __init__(
        self,
        time: int,
        arrived: list[KnownJob],
        pending: list[KnownJob],
        sides: Sequence[int],
        *,
        beta: Numeric | None = None,
        lengths: Sequence[int] | None = None,
    ) -> None:
        self.time = time
        """The current step."""
        self.arrived = arrived
        """Every job so far, started or not, earliest first."""
        self.pending = pending
        """The jobs that can start, best first."""
        if beta is not None:
            self.beta = Fraction(text(beta))
            """The discount."""
        if lengths is not None:
            self.lengths = tuple(sorted(lengths))
            """The lengths that jobs may have, shortest first."""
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
        if probabilities is None:
            return options[self._toss(fair_coin(count))]
        return options[self._toss(weighted_coin(probabilities))]

    def chance(self, odds: Numeric) -> bool:
        """True with this probability."""
        return self._toss(coin_with_odds(odds)) == 0

    def _toss(self, coin: Coin) -> int:
        side = next(self._sides, None)
        if side is None:
            raise ValueError("this turn was made by hand, with too few `sides`")
        return side
