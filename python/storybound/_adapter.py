"""Drives a user's algorithm for the core, one turn at a time. The other half is ``src/algorithm.rs``."""

from __future__ import annotations

import copy
import inspect
import random
from collections.abc import Callable, Mapping
from typing import Any, Protocol, TypeAlias

from ._numbers import Numeric
from ._turn import Knowledge, KnownJob, NeedsCoin, NeedsValues, Turn, Value

Move: TypeAlias = KnownJob | Mapping[Any, Numeric] | None


class Decider(Protocol):
    """An algorithm with a memory: its attributes."""

    def decide(self, turn: Turn, /) -> Move: ...


Algorithm: TypeAlias = str | Callable[[Turn], Move] | Decider | type

# The first turns are played twice, to catch coins that the core cannot follow.
_AUDITED_TURNS = 200
_HIDDEN_STATE = (
    "{} does not give the same move in the same situation; toss coins with turn.chance or turn.choice, "
    "not with the random module, and keep any memory in a class's attributes"
)


class State:
    """A snapshot of the user's object. Outcomes of the coins whose snapshots are equal merge."""

    def __init__(self, owner: Any) -> None:
        self.owner = owner

    def __eq__(self, other: object) -> bool:
        return isinstance(other, State) and _is_plain(self.owner) and vars(self.owner) == vars(other.owner)


def _is_plain(owner: object) -> bool:
    """Whether the object's attributes are all of its state."""
    bases = type(owner).__mro__[:-1]
    return all(base.__module__ not in ("builtins", "collections", "functools") for base in bases) and not any(
        vars(base).get("__slots__") for base in bases
    )


class Adapter:
    def __init__(self, algorithm: Any) -> None:
        self._prototype = algorithm() if isinstance(algorithm, type) else algorithm
        if not callable(getattr(self._prototype, "decide", self._prototype)):
            raise ValueError(f"{algorithm!r} is not an algorithm; give a name, a function or a class with decide()")
        self.name = str(getattr(algorithm, "__name__", type(algorithm).__name__))
        self.reads_values = False
        self._knowledge = Knowledge()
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
    ) -> tuple[int | None, State | None] | NeedsCoin | None:
        """The place of the job to start and the new state; or a coin to toss; or None, to ask for values."""
        knowledge = self._knowledge
        knowledge.ranks, knowledge.values = {place: rank for rank, place in enumerate(best_first)}, values
        arrived = [KnownJob(place, *shape, Value(knowledge, place)) for place, shape in enumerate(shapes)]

        def attempt() -> tuple[int | None, State | None]:
            return self._play(state, Turn(time, list(arrived), [arrived[place] for place in pending], sides))

        try:
            if self._audits_left == 0:
                return attempt()
            self._audits_left -= 1
            before, first, second = random.getstate(), attempt(), attempt()
            if first[0] != second[0] or random.getstate() != before:
                raise ValueError(_HIDDEN_STATE.format(self.name))
            return first
        except NeedsCoin as coin:
            return coin
        except NeedsValues:
            self.reads_values = True
            return None

    def _play(self, state: State | None, turn: Turn) -> tuple[int | None, State | None]:
        if inspect.isfunction(self._prototype):
            move, state = self._prototype(turn), None
        else:
            state = State(copy.deepcopy(self._prototype if state is None else state.owner))
            move = getattr(state.owner, "decide", state.owner)(turn)
        if isinstance(move, Mapping):
            move = turn.choice(list(move), list(move.values()))
        if move is not None and not isinstance(move, KnownJob):
            raise ValueError(f"{self.name} returned {move!r}; return a pending job, None, or a dict of probabilities")
        return None if move is None else move.index, state


def adapted(algorithm: Algorithm) -> str | Adapter:
    return algorithm if isinstance(algorithm, str) else Adapter(algorithm)
