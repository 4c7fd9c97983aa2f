"""A turn and jobs that record what an algorithm reads of them."""

from __future__ import annotations

import operator
from bisect import bisect_left
from functools import cached_property

from ._reads import (
    ARRIVAL,
    ARRIVED,
    KINDS,
    LENGTH,
    PENDING,
    PLACE,
    PREEMPTIVE,
    TIME,
    Knowledge,
    NeedsMore,
)
from ._turn import KnownJob, Turn, Value

# No play lasts this long, and a read about this step still fits in 64 bits.
_END_OF_TIME = 1 << 56


class WatchedJob(KnownJob):
    __slots__ = ("_arrival", "_length", "_place", "_reads")
    _arrival: int
    _length: int
    _place: int
    _reads: dict[int, None]

    def __init__(self, index: int, arrival: int, length: int, value: Value) -> None:
        # The class is frozen, so its own __setattr__ refuses.
        object.__setattr__(self, "_place", index)
        object.__setattr__(self, "_arrival", arrival)
        object.__setattr__(self, "_length", length)
        object.__setattr__(self, "_reads", value._knowledge.reads)
        object.__setattr__(self, "value", value)

    @property
    def index(self) -> int:
        self._reads[PLACE + KINDS * self._place] = None
        return self._place

    @property
    def arrival(self) -> int:
        self._reads[ARRIVAL + KINDS * self._place] = None
        return self._arrival

    @property
    def length(self) -> int:
        self._reads[LENGTH + KINDS * self._place] = None
        return self._length

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, KnownJob):
            return NotImplemented
        # Whoever holds two jobs of one turn knows already if they are the same, so
        # that takes no read.
        if self is other:
            return True
        is_ours = isinstance(other, WatchedJob) and other._reads is self._reads
        if is_ours and other.value._place != self._place:
            return False
        return _fields(self) == _fields(other)

    def __hash__(self) -> int:
        return hash(_fields(self))

    def __copy__(self) -> WatchedJob:
        return self

    def __repr__(self) -> str:
        return repr(KnownJob(self.index, self.arrival, self.length, self.value))


_fields = operator.attrgetter("index", "arrival", "length")


class WatchedTurn(Turn):
    def __init__(
        self,
        knowledge: Knowledge,
        time: int,
        arrived: list[WatchedJob],
        pending: list[int],
        sides: list[int],
    ) -> None:
        self._knowledge = knowledge
        self._time = time
        self._arrived = arrived
        self._pending = pending
        self._sides = iter(sides)

    @cached_property
    def time(self) -> int:  # type: ignore[override]
        self._knowledge.reads[TIME] = None
        return self._time

    @cached_property
    def arrived(self) -> list[KnownJob]:  # type: ignore[override]
        self._knowledge.reads[ARRIVED] = None
        return list(self._arrived)

    @cached_property
    def pending(self) -> list[KnownJob]:  # type: ignore[override]
        self._knowledge.reads[PENDING] = None
        return [self._arrived[place] for place in self._pending]

    def preemptive(self, since: int = 0) -> list[tuple[int, KnownJob]]:
        units = self._knowledge.units
        if units is None:
            raise NeedsMore("preemptive")
        since = min(max(operator.index(since), 0), _END_OF_TIME)
        self._knowledge.reads[PREEMPTIVE + KINDS * since] = None
        first = bisect_left(units, (since, 0))
        return [(time, self._arrived[place]) for time, place in units[first:]]
