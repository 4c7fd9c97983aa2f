"""Drives a user's algorithm for the core, one turn at a time. The other half is ``src/algorithm.rs``."""

from __future__ import annotations

import inspect
import random
import warnings
from collections.abc import Callable, Mapping
from typing import Any, Protocol, TypeAlias

from . import _hidden_state
from ._coins import NeedsCoin
from ._numbers import Numeric
from ._reads import Knowledge, NeedsMore
from ._snapshot import Packer, Snapshot
from ._turn import KnownJob, Turn, Value
from ._watched import WatchedJob, WatchedTurn

Move: TypeAlias = KnownJob | Mapping[Any, Numeric] | None


class Decider(Protocol):
    """An algorithm with a memory: its attributes."""

    def decide(self, turn: Turn, /) -> Move: ...


Algorithm: TypeAlias = str | Callable[[Turn], Move] | Decider | type

# The first turns are played twice and watched, to catch what the core cannot follow.
_AUDITED_TURNS = 200


class State:
    """A snapshot of the user's object. Outcomes of the coins whose snapshots are equal merge."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot

    def __eq__(self, other: object) -> bool:
        key = self.snapshot.key
        return isinstance(other, State) and key is not None and key == other.snapshot.key


Played: TypeAlias = tuple[int | None, State | None]


class Adapter:
    def __init__(self, algorithm: Any) -> None:
        self._prototype = _hidden_state.prototype(algorithm)
        if not callable(getattr(self._prototype, "decide", self._prototype)):
            raise ValueError(f"{algorithm!r} is not an algorithm; give a name, a function or a class with decide()")
        self.name = str(getattr(algorithm, "__name__", type(algorithm).__name__))
        self.reads_values = False
        self._knowledge = Knowledge()
        self._packer = Packer(self._knowledge)
        self._jobs: dict[tuple[int, tuple[int, int]], WatchedJob] = {}
        self._has_warned = False
        self._audits_left = _AUDITED_TURNS

    def step(
        self,
        state: State | None,
        time: int,
        shapes: list[tuple[int, int]],
        best_first: list[int],
        pending: list[int],
        values: list[str] | None,
        sides: list[int],
    ) -> Played | NeedsCoin | None:
        """The place of the job to start and the new state; or a coin to toss; or None, to ask for values."""
        self._knowledge.ranks = sorted(range(len(shapes)), key=best_first.__getitem__)
        self._knowledge.reads.clear()
        self._knowledge.values = values
        arrived = [self._jobs.get(key) or self._new_job(*key) for key in enumerate(shapes)]

        def attempt() -> Played:
            return self._play(state, WatchedTurn(self._knowledge, time, arrived, pending, sides))

        try:
            return self._audited(attempt) if self._audits_left else attempt()
        except NeedsCoin as coin:
            return coin
        except NeedsMore:
            self.reads_values = True
            return None

    def _new_job(self, place: int, shape: tuple[int, int]) -> WatchedJob:
        return self._jobs.setdefault((place, shape), WatchedJob(place, *shape, Value(self._knowledge, place)))

    def _audited(self, attempt: Callable[[], Played]) -> Played:
        self._audits_left -= 1
        function = getattr(self._prototype, "decide", self._prototype)
        coins, outside = random.getstate(), _hidden_state.outside(function)
        first, second = attempt(), attempt()
        if first[0] != second[0] or random.getstate() != coins:
            raise ValueError(f"{self.name} does not repeat its move in the same situation; {_hidden_state.ADVICE}")
        changed = [name for name, now in _hidden_state.outside(function).items() if outside.get(name) != now]
        if changed and not self._has_warned:
            self._has_warned = True
            message = f"{self.name} changes '{changed[0]}' outside itself. If its moves depend on that, the result is"
            warnings.warn(f"{message} wrong; {_hidden_state.ADVICE}", stacklevel=1)
        return first

    def _play(self, state: State | None, turn: WatchedTurn) -> Played:
        if inspect.isfunction(self._prototype):
            move, state = self._prototype(turn), None
        else:
            snapshot = self._packer.snapshot(self._prototype) if state is None else state.snapshot
            owner = snapshot.rebuild(self._knowledge, turn._arrived)
            move = getattr(owner, "decide", owner)(turn)
            state = State(self._packer.snapshot(owner))
        if isinstance(move, Mapping):
            move = turn.choice(list(move), list(move.values()))
        if move is not None and not isinstance(move, KnownJob):
            raise ValueError(f"{self.name} returned {move!r}; return a pending job, None, or a dict of probabilities")
        return None if move is None else move.index, state


def adapted(algorithm: Algorithm) -> str | Adapter:
    return algorithm if isinstance(algorithm, str) else Adapter(algorithm)
