"""Noticing memory and randomness that the core cannot follow.

Either would make its answers wrong.
"""

import copy
import inspect
import random
from collections import deque
from typing import Any

_CONTAINERS = (dict, list, set, deque, bytearray)
ADVICE = (
    "toss coins only with turn.chance or turn.choice, "
    "and keep any memory in the attributes of a class"
)


def _is_generator(value: object) -> bool:
    is_numpy = type(value).__module__.startswith("numpy.random")
    return is_numpy or isinstance(value, random.Random)


def prototype(algorithm: Any) -> Any:
    """What each run begins from: the function, or an object of its own."""
    if inspect.isfunction(algorithm):
        return algorithm
    coins = random.getstate()
    owner = algorithm() if isinstance(algorithm, type) else copy.deepcopy(algorithm)
    attributes = getattr(owner, "__dict__", {})
    if hasattr(owner, "__dict__"):
        _adopt_containers(type(owner), attributes)
    if random.getstate() != coins or any(map(_is_generator, attributes.values())):
        raise ValueError(f"{type(owner).__name__} has randomness of its own; {ADVICE}")
    return owner


def _adopt_containers(kind: type, attributes: dict[str, Any]) -> None:
    """Copies a class's lists, dicts and sets to its object, lest runs share them."""
    for name, value in inspect.getmembers(kind):
        is_inherited = not name.startswith("__") and name not in attributes
        if is_inherited and isinstance(value, _CONTAINERS):
            attributes[name] = copy.deepcopy(value)


def outside(function: Any) -> dict[str, Any]:
    """A summary of the plain data in the function's closure and globals."""
    code = getattr(function, "__func__", function)
    if not inspect.isfunction(code):
        return {}
    variables = inspect.getclosurevars(code)
    summary: dict[str, Any] = {}
    for name, value in {**variables.globals, **variables.nonlocals}.items():
        if _is_generator(value):
            raise ValueError(f"{code.__name__} has randomness of its own; {ADVICE}")
        if isinstance(value, _CONTAINERS):
            summary[name] = len(value)
        elif isinstance(value, int | str | None):
            summary[name] = value
    return summary
