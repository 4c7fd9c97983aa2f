"""All that an algorithm can reach and that outlives its plays.

Shortcuts are safe by construction only while all of it is known and unchanged. Whatever
is in doubt counts against them, which costs nothing but time.
"""

import operator
import pickle
import random
import sys
import types
from collections.abc import Callable
from typing import Any

from ._graph import is_array, is_constant, is_transparent, reach, references, variables

ADVICE = (
    "toss coins only with turn.chance or turn.choice, "
    "and keep any memory in the attributes of a class"
)
# More references than this take too long to go over after each call.
_MOST_REFERENCES = 2000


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


def _are_same(now: list[Any], before: list[Any]) -> bool:
    return len(now) == len(before) and all(map(operator.is_, now, before))


class Surroundings:
    def __init__(self, algorithm: Any) -> None:
        self.things = reach([algorithm], references)
        changeable = [it for it in self.things.values() if not is_constant(it)]
        self._before = [(it, references(it)) for it in changeable]
        self._variables = [(it, variables(it)) for it in changeable]
        size = sum(len(before) for _, before in self._before)
        self._is_known = size <= _MOST_REFERENCES and all(map(_is_known, changeable))
        self._arrays = [(it, hash(it.tobytes())) for it in changeable if is_array(it)]
        readers = filter(None, map(generator_state, changeable))
        self._generators = [(read, read()) for read in readers]

    def are_untouched(self) -> bool:
        """Whether all is known, and as it was."""
        return self._is_known and not self._changed()

    def were_drawn_from(self) -> bool:
        """Whether a source of random numbers has moved on."""
        return any(read() != before for read, before in self._generators)

    def _changed(self) -> list[Any]:
        return [it for it, old in self._before if not _are_same(references(it), old)]

    def changed_name(self) -> str | None:
        """A variable that was set, or whose contents have changed."""
        changed = {id(thing) for thing in self._changed()}
        changed |= {id(it) for it, old in self._arrays if hash(it.tobytes()) != old}
        if not changed:
            return None
        for owner, before in self._variables:
            now = variables(owner)
            for name in before | now:
                contents = reach([before.get(name)], _data_in)
                if now.get(name) is not before.get(name) or changed & contents.keys():
                    return name
        return "an object"


def _is_known(thing: Any) -> bool:
    """A method such as ``table.get`` is as well known as its object."""
    if not isinstance(thing, types.BuiltinMethodType):
        return is_transparent(thing)
    owner = thing.__self__
    is_function = owner is None or isinstance(owner, types.ModuleType)
    return not is_function and (is_constant(owner) or is_transparent(owner))


def _data_in(thing: Any) -> list[Any]:
    return [] if isinstance(thing, type | types.FunctionType) else references(thing)
