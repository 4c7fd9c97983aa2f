"""Drives a user's algorithm for the core, one turn at a time.

The other half is ``src/algorithm.rs``.
"""

from __future__ import annotations

import inspect
import random
import warnings
from collections.abc import Callable, Mapping
from typing import Any, Protocol, TypeAlias

from . import _hidden_state
from ._coins import NeedsCoin
from ._hidden_state import ADVICE
from ._numbers import Numeric
from ._reads import KEPT_JOB, Knowledge, NeedsMore
from ._snapshot import Packer, Snapshot
from ._turn import KnownJob, Turn, Value
from ._watched import WatchedJob, WatchedTurn

Move: TypeAlias = KnownJob | Mapping[Any, Numeric] | None


class Decider(Protocol):
    """An algorithm with a memory: its attributes."""

    def decide(self, turn: Turn, /) -> Move: ...


Algorithm: TypeAlias = str | Callable[[Turn], Move] | Decider | type

# The place of the job to start, and the memory after the turn.
Played: TypeAlias = tuple[int | None, Snapshot | None]

# The first turns are played twice and checked, to catch what the core cannot follow.
# This many add a few hundredths of a second.
_AUDITED_TURNS = 200


class Adapter:
    def __init__(self, algorithm: Any) -> None:
        prototype = _hidden_state.prototype(algorithm)
        self._function: Any = getattr(prototype, "decide", prototype)
        if not callable(self._function):
            raise ValueError(
                f"{algorithm!r} is not an algorithm; "
                "give a name, a function or a class with decide()"
            )
        self.name = str(getattr(algorithm, "__name__", type(algorithm).__name__))
        self._knowledge = Knowledge()
        self._packer = Packer(self._knowledge)
        self._first_memory: Snapshot | None = None
        if not inspect.isfunction(prototype):
            self._first_memory = self._packer.snapshot(prototype)
        self._jobs: dict[tuple[int, int, int], WatchedJob] = {}
        self._has_warned = False
        self._audits_left = _AUDITED_TURNS

    def step(
        self,
        memory: Snapshot | None,
        time: int,
        jobs: list[tuple[int, int, int]],
        ranks: list[int],
        pending: list[int],
        values: list[str] | None,
        units: list[tuple[int, int]] | None,
        sides: list[int],
    ) -> tuple[Played | NeedsCoin | NeedsMore, list[int]]:
        """Plays a turn as far as it can, and says what the algorithm read on the way.

        ``jobs`` has the place, arrival and length of each job so far, and ``sides``
        says how the turn's first coins fell.
        """
        knowledge = self._knowledge
        knowledge.ranks = ranks
        knowledge.values = values
        knowledge.units = units
        knowledge.reads.clear()
        arrived = [self._jobs.get(job) or self._new_job(job) for job in jobs]

        def attempt() -> Played:
            turn = WatchedTurn(knowledge, time, arrived, pending, sides)
            return self._play(memory or self._first_memory, turn, arrived)

        try:
            played = self._audited(attempt) if self._audits_left else attempt()
        except (NeedsCoin, NeedsMore) as need:
            return need, list(knowledge.reads)
        return played, list(knowledge.reads)

    def _new_job(self, job: tuple[int, int, int]) -> WatchedJob:
        place, arrival, length = job
        value = Value(self._knowledge, place)
        self._jobs[job] = WatchedJob(place, arrival, length, value)
        return self._jobs[job]

    def _audited(self, attempt: Callable[[], Played]) -> Played:
        self._audits_left -= 1
        coins = random.getstate()
        before = _hidden_state.outside(self._function)
        first = attempt()
        second = attempt()
        if first[0] != second[0] or random.getstate() != coins:
            raise ValueError(
                f"{self.name} does not repeat its move in the same situation; {ADVICE}"
            )
        for name, now in _hidden_state.outside(self._function).items():
            if before.get(name) != now and not self._has_warned:
                self._has_warned = True
                warnings.warn(
                    f"{self.name} changes '{name}' outside itself. If its moves "
                    f"depend on that, the result is wrong; {ADVICE}",
                    stacklevel=1,
                )
        return first

    def _play(
        self, memory: Snapshot | None, turn: Turn, arrived: list[WatchedJob]
    ) -> Played:
        if memory is None:
            return self._place_of(self._function(turn), turn), None
        owner = memory.rebuild(self._knowledge, arrived)
        place = self._place_of(getattr(owner, "decide", owner)(turn), turn)
        return place, self._packer.snapshot(owner)

    def _place_of(self, move: object, turn: Turn) -> int | None:
        """The place of the job that a move starts, or None if it idles."""
        if move is None:
            return None
        if isinstance(move, WatchedJob):
            return move._place
        if isinstance(move, Mapping):
            return self._place_of(turn.choice(list(move), list(move.values())), turn)
        if isinstance(move, KnownJob):
            self._knowledge.reads[KEPT_JOB] = None
            return move.index
        raise ValueError(
            f"{self.name} returned {move!r}; "
            "return a pending job, None, or a dict of probabilities"
        )


def adapted(algorithm: Algorithm) -> str | Adapter:
    return algorithm if isinstance(algorithm, str) else Adapter(algorithm)
