"""A user's algorithm, as the core drives it. The other half is ``src/algorithm.rs``."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Any, Protocol, TypeAlias

from . import _fresh
from ._core import Play
from ._graph import held, is_code, reach
from ._numbers import Numeric, fraction
from ._snapshot import Packer, Snapshot
from ._surroundings import ADVICE, Surroundings, generator_state
from ._turn import KnownJob, Turn, play_of
from ._watched import Jobs, Setting, WatchedJob, WatchedTurn

Move: TypeAlias = KnownJob | Mapping[Any, Numeric] | None


class Decider(Protocol):
    """An algorithm with a memory: its attributes."""

    def decide(self, turn: Turn, /) -> Move: ...


Algorithm: TypeAlias = (
    str | Callable[[Turn], Move] | Decider | type | functools.partial[Any]
)


class Adapter:
    setting: Setting

    def __init__(self, algorithm: Any) -> None:
        is_bound_class = _fresh.is_factory(algorithm) and not isinstance(
            algorithm, type
        )
        named = algorithm.func if is_bound_class else algorithm
        self.name = str(getattr(named, "__name__", type(named).__name__))
        algorithm = _fresh.with_defaults_as_memory(algorithm)
        self.is_copied = not (
            inspect.isfunction(algorithm) or _fresh.is_factory(algorithm)
        )
        self.surroundings = Surroundings(algorithm)
        self._make = _fresh.maker(algorithm)
        self._refuse_if_unfit(algorithm, self._make())

    def _refuse_if_unfit(self, algorithm: Any, owner: Any) -> None:
        # Each play would begin with the same seed, so no replay could show the coins.
        parts = reach([owner], lambda part: [] if is_code(part) else held(part))
        has_generator = any(
            generator_state(it) for it in parts.values() if not is_code(it)
        )
        if has_generator or self.surroundings.were_drawn_from():
            raise self._own_randomness()
        if not callable(getattr(owner, "decide", owner)):
            raise ValueError(
                f"{algorithm!r} is not an algorithm; "
                "give a name, a function or a class with decide()"
            )

    def _own_randomness(self) -> ValueError:
        return ValueError(f"{self.name} has randomness of its own; {ADVICE}")

    def set_up(self, beta: str, lengths: list[int]) -> None:
        self.setting = Setting(fraction(beta), tuple(lengths))

    def actor(self, play: Play, memory: Snapshot | None) -> Actor:
        """An object with this memory, or a fresh one."""
        jobs = Jobs(play)
        return Actor(self, jobs, memory.rebuild(jobs) if memory else self._make())

    def is_self_contained(self) -> bool:
        return self.surroundings.are_untouched()

    def review(self) -> list[str]:
        """The warnings, once all plays are over."""
        if self.surroundings.were_drawn_from():
            raise self._own_randomness()
        name = self.surroundings.changed_name()
        if name is None:
            return []
        return [
            f"{self.name} changes '{name}' outside itself. If its moves depend on what "
            f"an earlier play left there, the result is wrong; {ADVICE}"
        ]


class Actor:
    """One object of the algorithm, in one play."""

    __slots__ = ("_adapter", "_jobs", "_owner")

    def __init__(self, adapter: Adapter, jobs: Jobs, owner: Any) -> None:
        self._adapter = adapter
        self._jobs = jobs
        self._owner = owner

    def take_turn(self, time: int, arrivals: int, pending: list[int]) -> int | None:
        """The place of the job that it starts, or None if it idles."""
        turn = WatchedTurn(self._adapter.setting, self._jobs, time, arrivals, pending)
        move = getattr(self._owner, "decide", self._owner)(turn)
        return self._place_of(move, turn)

    def snapshot(self) -> Snapshot | None:
        """None for a function, which has no memory."""
        if inspect.isfunction(self._owner):
            return None
        outside = self._adapter.surroundings.things
        return Packer(self._jobs, outside).snapshot(self._owner)

    def _place_of(self, move: object, turn: WatchedTurn) -> int | None:
        if move is None:
            return None
        if type(move) is WatchedJob and move.value._play is self._jobs.play:
            return move.value._place
        if isinstance(move, Mapping):
            return self._place_of(turn.choice(list(move), list(move.values())), turn)
        name = self._adapter.name
        if not isinstance(move, KnownJob):
            raise ValueError(
                f"{name} returned {move!r}; "
                "return a pending job, None, or a dict of probabilities"
            )
        if play_of(move) not in (None, self._jobs.play):
            raise ValueError(f"{name} returned a job of an earlier play; {ADVICE}")
        if move.index not in range(len(turn.arrived)):
            raise ValueError(f"{name} returned a job that has not arrived")
        return move.index


def adapted(algorithm: Algorithm) -> str | Adapter:
    return algorithm if isinstance(algorithm, str) else Adapter(algorithm)
