"""A user's algorithm, as the core drives it. The other half is ``src/algorithm.rs``."""

from __future__ import annotations

import functools
import inspect
import warnings
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from typing import Any, NamedTuple, Protocol, TypeAlias

from . import _fresh
from ._core import Play
from ._errors import Obstacle
from ._graph import data_in, is_code, reach, references
from ._numbers import Numeric, fraction
from ._plain import PlainData
from ._surroundings import ADVICE, Surroundings, generator_state
from ._turn import KnownJob, Turn, play_of
from ._watched import Jobs, Setting, WatchedJob, WatchedTurn

Move: TypeAlias = KnownJob | Mapping[Any, Numeric] | None

# An object, and the changes to its boxes.
Memory: TypeAlias = tuple[Any, dict[int, list[Any]]]
# Above ``_copier`` are ``__init__``, ``_contender``, ``contenders`` and the command.
_USERS_FRAME = 6


class Decider(Protocol):
    """An algorithm with a memory: its attributes."""

    def decide(self, turn: Turn, /) -> Move: ...


Algorithm: TypeAlias = (
    str | Callable[[Turn], Move] | Decider | type | functools.partial[Any]
)


class Snapshot(NamedTuple):
    """A memory between two turns. Those with equal keys act alike."""

    key: bytes
    memory: Memory


class Adapter:
    setting: Setting

    def __init__(self, algorithm: Any, call: ExitStack) -> None:
        """What it changes is put back when ``call`` ends."""
        made = _fresh.class_made_by(algorithm)
        named = made or algorithm
        self.name = str(getattr(named, "__name__", type(named).__name__))
        self.is_copied = not (made or inspect.isfunction(algorithm))
        self.boxes = _fresh.Boxes(algorithm, call)

        def outward(thing: Any) -> list[Any]:
            is_memory = self.is_copied and thing is algorithm
            return [] if is_memory else references(thing)

        code = _fresh.code_of(algorithm) if self.is_copied else [algorithm]
        outside = reach(code, outward)
        self.surroundings = Surroundings(outside, self.boxes.by_id)
        self.doubt = self.surroundings.doubt
        self.plain = PlainData(outside)
        self.make: Callable[[], Any] = algorithm if made else lambda: algorithm
        self._refuse_if_unfit(algorithm, self.make())
        self.boxes.fill({})
        if self.is_copied:
            self.make = self._copier(algorithm, outside)

    def _copier(self, original: Any, outside: dict[int, Any]) -> Callable[[], Any]:
        try:
            if outside.pop(id(original), None) is not None:
                raise Obstacle("its code also reaches it by another name")
            self.plain.key(original, None)
            self.plain.copy(original, None)
        except Obstacle as obstacle:
            copier = _fresh.best_copier(original, outside)
            warnings.warn(
                f"A copy of {self.name} may not act as it does, since {obstacle}. "
                f"The result would then be wrong; {_fresh.GIVE_THE_CLASS}",
                stacklevel=_USERS_FRAME,
            )
            return copier
        return lambda: self.plain.copy(original, None)

    def _refuse_if_unfit(self, algorithm: Any, owner: Any) -> None:
        # Each play would begin with the same seed, so no replay could show the coins.
        parts = reach([owner], data_in)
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

    def actor(self, play: Play, memory: Memory | None) -> Actor:
        """An object with this memory, or a fresh one."""
        return Actor(self, Jobs(play), memory)

    def is_worth_remembering(self) -> bool:
        """A copy of a set may have another order, so it is not made only for speed."""
        return self.surroundings.are_small and not self.plain.has_met_a_set

    def review(self) -> list[str]:
        """The warnings, once all plays are over."""
        if self.surroundings.were_drawn_from():
            raise self._own_randomness()
        self.boxes.fill({})
        warning = self.surroundings.warning()
        if warning is None:
            return []
        return [
            f"{self.name}: {warning}. If its moves depend on what an earlier play left "
            f"there, the result is wrong; {ADVICE}"
        ]


class Actor:
    """One object of the algorithm, in one play."""

    __slots__ = ("_adapter", "_jobs", "_owner", "_start")

    def __init__(self, adapter: Adapter, jobs: Jobs, start: Memory | None) -> None:
        self._adapter = adapter
        self._jobs = jobs
        self._start = start
        self._owner: Any = None

    def take_turn(self, time: int, arrivals: int, pending: list[int]) -> int | None:
        """The place of the job that it starts, or None if it idles."""
        # A copy may hash a value, which can be read only during a turn.
        if self._owner is None:
            self._wake()
        turn = WatchedTurn(self._adapter.setting, self._jobs, time, arrivals, pending)
        move = getattr(self._owner, "decide", self._owner)(turn)
        return self._place_of(move, turn)

    def _wake(self) -> None:
        if self._start is None:
            self._adapter.boxes.fill({})
            self._owner = self._adapter.make()
        else:
            self._owner, changes = self._adapter.plain.copy(self._start, self._jobs)
            self._adapter.boxes.fill(changes)

    def snapshot(self) -> Snapshot | None:
        """None if it has no memory, and an ``Obstacle`` if that may not be all."""
        if doubt := self._adapter.doubt():
            raise Obstacle(doubt)
        memory = self._owner, self._adapter.boxes.changes()
        if inspect.isfunction(self._owner) and not memory[1]:
            return None
        return Snapshot(self._adapter.plain.key(memory, self._jobs), memory)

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
