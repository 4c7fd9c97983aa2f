"""The turns and jobs of a play, which tell the core what an algorithm reads of them.

The core may remember a move under what was read to make it, and reuse the move wherever
those reads come out the same. So all that an algorithm learns must pass through the
``Play`` of ``src/algorithm/play.rs``.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from ._core import Coin, Play
from ._turn import KnownJob, Turn, Value

# No play lasts this long, and the step still fits in 64 bits.
_END_OF_TIME = 1 << 56


class Setting(NamedTuple):
    """What is the same in every play."""

    beta: Fraction
    lengths: tuple[int, ...]


class WatchedJob(KnownJob):
    __slots__ = ()

    def __new__(cls, *fields: Any, **named: Any) -> Any:
        """What ``dataclasses.replace`` makes of a job is plain data."""
        return KnownJob(*fields, **named)

    @property
    def index(self) -> int:
        return self.value._play.index(self.value._place)

    @property
    def arrival(self) -> int:
        return self.value._play.arrival(self.value._place)

    @property
    def length(self) -> int:
        return self.value._play.length(self.value._place)

    def __eq__(self, other: object) -> bool:
        # Whoever holds two jobs knows already if they are the same, so that is no read.
        if type(other) is WatchedJob:
            return self is other
        return KnownJob.__eq__(self, other)

    __hash__ = KnownJob.__hash__

    def __copy__(self) -> WatchedJob:
        return self

    def __repr__(self) -> str:
        return repr(KnownJob(self.index, self.arrival, self.length, self.value))


class Jobs(dict[int, WatchedJob]):
    """A play's jobs by their places among the arrivals. Each is made on first use."""

    __slots__ = ("play",)

    def __init__(self, play: Play) -> None:
        self.play = play

    def __missing__(self, place: int) -> WatchedJob:
        job = self[place] = object.__new__(WatchedJob)
        # The class is frozen, so its own __setattr__ refuses.
        object.__setattr__(job, "value", Value._of(self.play, place))
        return job

    def counterpart(self, kept: WatchedJob | Value) -> WatchedJob | Value:
        """What has the place in this play that a job or a value had in another."""
        self.play.note_use(None)
        if isinstance(kept, WatchedJob):
            return self[kept.value._place]
        value = self[kept._place].value
        return value if kept._sign > 0 else -value


class _OnFirstRead:
    """Notes a read once. ``cached_property``'s lock is slow, and unsafe in a fork."""

    def __init__(self, read: Callable[[Any], Any]) -> None:
        self._read = read

    def __get__(self, turn: WatchedTurn | None, owner: type) -> Any:
        if turn is None:
            return self
        turn._jobs.play.note_use(self._read.__name__)
        result = turn.__dict__[self._read.__name__] = self._read(turn)
        return result


class WatchedTurn(Turn):
    def __init__(
        self, setting: Setting, jobs: Jobs, time: int, arrivals: int, pending: list[int]
    ) -> None:
        self.beta, self.lengths = setting
        self._jobs = jobs
        self._time = time
        self._arrivals = arrivals
        self._pending = pending

    @_OnFirstRead
    def time(self) -> int:
        return self._time

    @_OnFirstRead
    def arrived(self) -> list[KnownJob]:
        return [self._jobs[place] for place in range(self._arrivals)]

    @_OnFirstRead
    def pending(self) -> list[KnownJob]:
        return [self._jobs[place] for place in self._pending]

    def preemptive(self, since: int = 0) -> list[tuple[int, KnownJob]]:
        since = min(max(operator.index(since), 0), _END_OF_TIME)
        units = self._jobs.play.units(since, self._time)
        return [(time, self._jobs[place]) for time, place in units]

    def _toss(self, coin: Coin) -> int:
        return self._jobs.play.toss(coin)

    def __deepcopy__(self, memo: object) -> WatchedTurn:
        return self
