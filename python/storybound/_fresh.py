"""Making the fresh object with which each play begins."""

import copy
import functools
import inspect
import io
import pickle
import types
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

import cloudpickle

from . import _threads
from ._graph import are_same, captured, data_in, is_code, is_fixed, reach, variables
from ._plain import BOXES, contents, refill

_BOXES = tuple(BOXES)
GIVE_THE_CLASS = (
    "give its class, or functools.partial(its class, its arguments), "
    "and make its parts in __init__"
)


def class_made_by(algorithm: Any) -> type | None:
    """Its class, if it is one, alone or with its arguments."""
    made = algorithm.func if isinstance(algorithm, functools.partial) else algorithm
    return made if isinstance(made, type) else None


def code_of(original: Any) -> list[Any]:
    """The classes and functions that an object holds, which its copies share. Of a
    function that has to be copied with it, they share the globals.
    """
    code: list[Any] = []
    for part in reach([original], data_in).values():
        if not is_code(part):
            code.append(type(part))
        elif is_fixed(part):
            code.append(part)
        elif inspect.isfunction(part):
            own = captured(part)
            code += [it for name, it in variables(part).items() if name not in own]
    return code


class Boxes:
    """The lists, dicts and sets in a class's attributes or a function's defaults.

    They are memory too. Code reaches them by many names, so they are not copied, but
    filled again as they were.
    """

    def __init__(self, algorithm: Any, call: ExitStack) -> None:
        if inspect.isfunction(algorithm):
            keywords = algorithm.__kwdefaults__ or {}
            members = [*(algorithm.__defaults__ or ()), *keywords.values()]
        else:
            bases = (class_made_by(algorithm) or type(algorithm)).__mro__
            members = [it for base in bases for it in variables(base).values()]
        roots = [it for it in members if isinstance(it, _BOXES)]
        if roots:
            call.enter_context(_threads.alone())
            call.callback(self.fill, {})
        parts = reach(roots, data_in)
        self.by_id = {key: it for key, it in parts.items() if isinstance(it, _BOXES)}
        self._first = {key: contents(box) for key, box in self.by_id.items()}

    def changes(self) -> dict[int, list[Any]]:
        now = ((key, contents(box)) for key, box in self.by_id.items())
        return {key: it for key, it in now if not are_same(it, self._first[key])}

    def fill(self, changes: dict[int, list[Any]]) -> None:
        """Gives each its first contents, but for these changes."""
        if not self.by_id:
            return
        undone = {key: self._first[key] for key in self.changes()}
        for key, items in (undone | changes).items():
            refill(self.by_id[key], items)


def best_copier(original: Any, outside: dict[int, Any]) -> Callable[[], Any]:
    """For an object that is not plain data. In cloudpickle's copy its lambdas follow
    it. ``deepcopy`` leaves them behind, and serves where there is no pickle.
    """
    shared = dict(outside)

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        def persistent_id(self, part: Any) -> int | None:
            if isinstance(part, type | types.ModuleType) or type(part) is object:
                shared[id(part)] = part
            return id(part) if id(part) in shared else None

    class Unpickler(pickle.Unpickler):
        def persistent_load(self, key: int) -> Any:
            return shared[key]

    def unpickled() -> Any:
        return Unpickler(io.BytesIO(file.getvalue())).load()

    def deep_copy() -> Any:
        try:
            return copy.deepcopy(original, dict(shared))
        except (TypeError, copy.Error, RecursionError) as cause:
            problem = f"each play needs a copy of the object, which failed ({cause})"
            raise ValueError(f"{problem}; {GIVE_THE_CLASS}") from cause

    file = io.BytesIO()
    try:
        Pickler(file).dump(original)
        unpickled()
    except Exception:
        deep_copy()
        return deep_copy
    return unpickled
