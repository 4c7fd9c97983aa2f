"""Noticing memory and randomness that the core cannot follow, which would make its answers wrong."""

import copy
import inspect
import random
from collections import deque
from typing import Any

_CONTAINERS = (dict, list, set, deque, bytearray)
ADVICE = "toss coins only with turn.chance or turn.choice, and keep any memory in the attributes of a class"


def _is_generator(value: object) -> bool:
    return isinstance(value, random.Random) or type(value).__module__.startswith("numpy.random")


def prototype(algorithm: Any) -> Any:
    """What each run begins from: the function, or an object that shares nothing with its class."""
    if inspect.isfunction(algorithm):
        return algorithm
    before = random.getstate()
    owner = algorithm() if isinstance(algorithm, type) else copy.deepcopy(algorithm)
    attributes = getattr(owner, "__dict__", None)
    if attributes is not None:
        for name, value in inspect.getmembers(type(owner)):
            if not name.startswith("__") and name not in attributes and isinstance(value, _CONTAINERS):
                attributes[name] = copy.deepcopy(value)
    if random.getstate() != before or any(map(_is_generator, (attributes or {}).values())):
        raise ValueError(f"{type(owner).__name__} has randomness of its own; {ADVICE}")
    return owner


def outside(function: Any) -> dict[str, Any]:
    """A snapshot of the plain data that the function reaches through its closure and its globals."""
    code = getattr(function, "__func__", function)
    if not inspect.isfunction(code):
        return {}
    variables = inspect.getclosurevars(code)
    reached = {**variables.globals, **variables.nonlocals}
    if any(map(_is_generator, reached.values())):
        raise ValueError(f"{code.__name__} has randomness of its own; {ADVICE}")
    snapshot: dict[str, Any] = {name: len(value) for name, value in reached.items() if isinstance(value, _CONTAINERS)}
    return snapshot | {name: value for name, value in reached.items() if isinstance(value, int | str | None)}


def is_plain(owner: object) -> bool:
    """Whether the object's attributes are all of its state."""
    bases = type(owner).__mro__[:-1]
    is_built_in = any(base.__module__ in ("builtins", "collections", "functools") for base in bases)
    return not is_built_in and not any(vars(base).get("__slots__") for base in bases)
