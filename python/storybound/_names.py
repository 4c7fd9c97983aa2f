"""Telling a user's states and requests apart, and naming them."""

import dataclasses
import re
from collections.abc import Hashable
from typing import Any

_USUAL_TYPES = frozenset({int, str})
_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")
_TOKEN = re.compile(r"""'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|.""", re.DOTALL)
_CLOSING = {"(": ")", "[": "]", "{": "}"}


def types_in(item: Any) -> Hashable:
    """What ``==`` overlooks: ``Renting(0) == Owning(0)``, and ``1 == 1.0 == True``."""
    kind: type = type(item)
    if kind in _USUAL_TYPES:
        return kind
    if isinstance(item, tuple):
        kinds = tuple(map(type, item))
        is_flat = _USUAL_TYPES.issuperset(kinds)
        return kind, kinds if is_flat else tuple(map(types_in, item))
    if isinstance(item, frozenset):
        unusual = (it for it in item if type(it) not in _USUAL_TYPES)
        return kind, frozenset((it, types_in(it)) for it in unusual)
    # A dataclass without ``eq`` equals no other, and may hold itself.
    parameters = getattr(kind, "__dataclass_params__", None)
    if parameters and parameters.eq:
        fields = (it.name for it in dataclasses.fields(item) if it.compare)
        return kind, tuple(types_in(getattr(item, name)) for name in fields)
    return (kind,)


def name_of(item: object) -> str:
    """A string, or else a ``repr`` that is the same in every process."""
    name = first_name_of(item)
    if type(item) is str or not ("{" in name or " at 0x" in name):
        return name
    return _with_sets_in_order(_ADDRESS.sub("", name))


def first_name_of(item: object) -> str:
    """Its name in the files of release 0.2.0, which sorted only a bare set."""
    name = item if type(item) is str else _spelled(item)
    # A lone surrogate could not cross to the core.
    return name.encode(errors="backslashreplace").decode()


def _spelled(item: object) -> str:
    if type(item) is frozenset:
        return "{" + ", ".join(sorted(map(_spelled, item))) + "}"
    if type(item) is tuple:
        return "(" + ", ".join(map(_spelled, item)) + ("," * (len(item) == 1)) + ")"
    if type(item).__repr__ is object.__repr__:
        return type(item).__name__
    return repr(item)


def _with_sets_in_order(name: str) -> str:
    """Sorts what is between braces. It works on the text, and so in any ``repr``."""
    # Each bracket that is open, with the items in it so far.
    levels: list[tuple[str, list[str]]] = [("", [""])]
    for token in _TOKEN.findall(name):
        opening, items = levels[-1]
        if token in _CLOSING:
            levels.append((token, [""]))
        elif token == ",":
            items.append("")
        elif token == _CLOSING.get(opening):
            levels.pop()
            is_set = opening == "{"
            inside = (
                ", ".join(sorted(map(str.strip, items))) if is_set else ",".join(items)
            )
            levels[-1][1][-1] += opening + inside + token
        else:
            items[-1] += token
    return "".join(opening + ",".join(items) for opening, items in levels)
