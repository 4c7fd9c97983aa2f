"""All that an algorithm can reach and that outlives its plays.

Moves are merged and remembered only while all of it is known and unchanged.
"""

import gc
import pickle
import random
import sys
import types
from collections.abc import Callable, Container
from typing import Any

from . import _graph
from ._graph import are_same, is_array, is_constant, is_fixed, reach, references
from ._turn import KnownJob

ADVICE = (
    "toss coins only with turn.chance or turn.choice, "
    "and keep any memory in the attributes of a class"
)
# Going over more references than this after each call takes longer than plain plays.
_FEW_REFERENCES = 2000


def generator_state(thing: Any) -> Callable[[], Any] | None:
    """What reads the state of a source of random numbers, if this is one."""
    if isinstance(thing, random.SystemRandom):
        return None
    if thing is random or isinstance(thing, random.Random):
        return thing.getstate
    numpy_random = sys.modules.get("numpy.random")
    if numpy_random and isinstance(thing, numpy_random.Generator):
        return lambda: repr(thing.bit_generator.state)
    if numpy_random and (
        thing is numpy_random or isinstance(thing, numpy_random.RandomState)
    ):
        return lambda: pickle.dumps(thing.get_state(legacy=False))
    return None


class Surroundings:
    """What ``things`` holds, but for the ``memory`` among it."""

    def __init__(self, things: dict[int, Any], memory: Container[int]) -> None:
        watched = [
            it for key, it in things.items() if not (is_constant(it) or key in memory)
        ]
        self._before = [(it, references(it)) for it in watched]
        self._variables = [(it, _graph.variables(it)) for it in watched]
        self._unknown = [it for it in watched if not _is_known(it)]
        self._arrays = [(it, it.tobytes()) for it in watched if is_array(it)]
        self._caches = [_Cache(it) for it in watched if isinstance(it, _graph.CACHE)]
        readers = filter(None, map(generator_state, watched))
        self._generators = [(read, read()) for read in readers]
        size = sum(len(before) for _, before in self._before)
        size += sum(array.size for array, _ in self._arrays)
        self._first_change: str | None = None
        self.are_small = size <= _FEW_REFERENCES

    def doubt(self) -> str | None:
        """Why they may hold a memory, unless all is known and as it was."""
        impure = [it.function for it in self._caches if not it.is_pure()]
        if unknown := self._unknown or impure:
            return f"it uses {self._name(unknown)}, which may hold a state"
        return self._change()

    def warning(self) -> str | None:
        """What may have outlived a play."""
        if lenders := [it.function for it in self._caches if it.lends_a_memory()]:
            name = self._name(lenders)
            return f"it gets what can change, such as a list, from the cache {name}"
        return self._change()

    def were_drawn_from(self) -> bool:
        """Whether a source of random numbers has moved on."""
        return any(read() != before for read, before in self._generators)

    def _change(self) -> str | None:
        changed = [it for it, old in self._before if not are_same(references(it), old)]
        changed += [it for it, old in self._arrays if it.tobytes() != old]
        # It counts even if a later play undoes it, since this play is broken off.
        if changed and not self._first_change:
            self._first_change = f"it changes {self._name(changed)} outside itself"
        return self._first_change

    def _name(self, culprits: list[Any]) -> str:
        """A variable that was set, or else one that holds a culprit."""
        for owner, before in self._variables:
            now = _graph.variables(owner)
            for name in before | now:
                if now.get(name) is not before.get(name):
                    return f"'{name}'"
        ids = set(map(id, culprits))
        for _, before in self._variables:
            for name, value in before.items():
                if not ids.isdisjoint(reach([value], _graph.data_in)):
                    return f"'{name}'"
        return "an object"


def _is_known(thing: Any) -> bool:
    # A method such as ``table.get`` is as well known as its object, which is watched.
    if isinstance(thing, types.BuiltinMethodType):
        return not isinstance(thing.__self__, types.ModuleType | None)
    return _graph.is_transparent(thing) or (is_array(thing) and thing.dtype != object)


class _Cache:
    """A function under ``functools.cache`` or ``lru_cache``."""

    def __init__(self, function: Any) -> None:
        self.function = function
        self._misses = -1
        self._is_pure = True

    def is_pure(self) -> bool:
        """Whether it has only mapped constants to constants, and so holds no memory."""
        misses = self.function.cache_info().misses
        if self._is_pure and misses != self._misses:
            self._misses = misses
            keys, results = self._entries()
            self._is_pure = len(keys) <= _FEW_REFERENCES and is_fixed((*keys, *results))
        return self._is_pure

    def lends_a_memory(self) -> bool:
        results = self._entries()[1]
        return not all(isinstance(it, KnownJob) or is_fixed(it) for it in results)

    def _entries(self) -> tuple[list[Any], list[Any]]:
        """Only the collector lists them. A bounded cache has its results beside its
        table, and before it.
        """
        own = {id(vars(self.function)), id(self.function.__wrapped__)}
        parts = [it for it in gc.get_referents(self.function) if id(it) not in own]
        table = [it for it in parts if type(it) is dict][-1]
        if self.function.cache_info().maxsize is None:
            return list(table), list(table.values())
        others = {id(table), *map(id, table)}
        return list(table), [it for it in parts if id(it) not in others]
