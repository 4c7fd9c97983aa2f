"""Making the fresh object with which each play begins."""

import copy
import functools
import inspect
import types
import warnings
import weakref
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ._graph import (
    CONTAINERS,
    held,
    is_array,
    is_code,
    is_constant,
    reach,
    references,
    variables,
)
from ._turn import KnownJob

_ADVICE = (
    "give its class, or functools.partial(its class, its arguments), "
    "and make its parts in __init__"
)


def is_factory(algorithm: Any) -> bool:
    """Whether it is a class, alone or with its arguments."""
    is_partial = isinstance(algorithm, functools.partial)
    return isinstance(algorithm.func if is_partial else algorithm, type)


def with_defaults_as_memory(algorithm: Any) -> Any:
    """A list, dict or set among a function's defaults is its memory in one play."""
    if not inspect.isfunction(algorithm):
        return algorithm
    parameters = inspect.signature(algorithm, follow_wrapped=False).parameters
    containers = {
        name: parameter.default
        for name, parameter in list(parameters.items())[1:]
        if isinstance(parameter.default, CONTAINERS)
        and parameter.kind is not parameter.POSITIONAL_ONLY
    }
    return functools.partial(algorithm, **containers) if containers else algorithm


def maker(algorithm: Any) -> Callable[[], Any]:
    """What makes the objects: a class is called, and an object is copied."""
    if inspect.isfunction(algorithm):
        return lambda: algorithm
    if is_factory(algorithm):
        kind = algorithm if isinstance(algorithm, type) else algorithm.func
        make: Callable[[], Any] = algorithm
    else:
        kind = type(algorithm)
        make = _Copier(algorithm, kind).copy
    containers = _containers_of(kind)
    if not containers:
        return make
    # They are taken as they are now, since the code may go on to fill the class's own.
    inherited = _Copier(_Copier(containers, kind).copy(), kind)

    def make_with_containers() -> Any:
        owner = make()
        attributes = getattr(owner, "__dict__", {})
        for name, container in inherited.copy().items():
            attributes.setdefault(name, container)
        return owner

    return make_with_containers


def _containers_of(kind: type) -> dict[str, Any]:
    """A class's lists, dicts and sets, of which each play gets its own."""
    return {
        name: attribute
        for name, attribute in inspect.getmembers(kind)
        if isinstance(attribute, CONTAINERS) and not name.startswith("__")
    }


def _data(thing: Any) -> list[Any]:
    return [] if is_code(thing) else held(thing)


def _data_and_closures(thing: Any) -> list[Any]:
    return [] if isinstance(thing, type) else held(thing)


class _Copier:
    """Copies an object so that the copy stands to its code as the original does.

    ``copy.deepcopy`` alone would copy a constant that the code tests with ``is``, and
    would leave a lambda or a method such as ``self.queue.append`` with the original.
    """

    def __init__(self, original: Any, kind: type) -> None:
        self._original = original
        data = reach([original], _data)
        own = {
            key for key, it in data.items() if not is_code(it) and not is_constant(it)
        }
        if _has_hidden_alias(data):
            warnings.warn(
                f"{kind.__name__} holds a weak reference to, or a view of, a part of "
                "itself, which a copy loses. If that part changes, the result is "
                f"wrong; {_ADVICE}",
                stacklevel=1,
            )
        parts = reach([original], _data_and_closures)
        self._bound = [
            it
            for it in parts.values()
            if isinstance(it, types.FunctionType | types.BuiltinMethodType)
            and own & reach([it], _data_and_closures).keys()
        ]
        # These belong to the copy, even though code refers to them.
        copied = {id(original), *map(id, _containers_of(kind).values())}
        copied |= {id(part) for it in self._bound for part in [it, *held(it)]}

        def outward(thing: Any) -> list[Any]:
            return [] if id(thing) in copied else references(thing)

        code = [kind, *filter(is_code, parts.values())]
        for function in self._bound:
            code += _globals_of(function)
        named = reach(code, outward).keys() - copied
        self._shared = {
            key: it for key, it in parts.items() if key in named or type(it) is object
        }
        self._flat = [
            it for it in data.values() if _is_flat(it) and id(it) not in named
        ]

    def copy(self) -> Any:
        try:
            return self._copy()
        except (TypeError, copy.Error) as cause:
            problem = f"each play needs a copy of the object, which failed ({cause})"
            raise ValueError(f"{problem}; {_ADVICE}") from cause

    def _copy(self) -> Any:
        memo = self._shared | {id(it): it.copy() for it in self._flat}
        functions = [it for it in self._bound if isinstance(it, types.FunctionType)]
        # Functions and their objects refer to each other, so they are filled in last.
        for function in functions:
            memo[id(function)] = _with_empty_cells(function, memo)
        for method in self._bound:
            if isinstance(method, types.BuiltinMethodType):
                owner = copy.deepcopy(method.__self__, memo)
                memo[id(method)] = getattr(owner, method.__name__)
        twin = copy.deepcopy(self._original, memo)
        for function in functions:
            new = memo[id(function)]
            new.__defaults__ = copy.deepcopy(function.__defaults__, memo)
            new.__kwdefaults__ = copy.deepcopy(function.__kwdefaults__, memo)
            for cell in function.__closure__ or ():
                memo[id(cell)].cell_contents = copy.deepcopy(cell.cell_contents, memo)
        return twin


def _is_flat(thing: Any) -> bool:
    """Whether a shallow copy will do, which is far quicker on a large table."""
    if type(thing) not in (dict, list, Counter):
        return False
    items = [*thing, *thing.values()] if isinstance(thing, dict) else thing
    return all(isinstance(it, int | float | str | Fraction | KnownJob) for it in items)


def _has_hidden_alias(data: dict[int, Any]) -> bool:
    """A copy parts a weak reference from its object, and a view from its array."""
    targets = [it() for it in data.values() if type(it) is weakref.ref]
    targets += [it.base for it in data.values() if is_array(it)]
    return any(id(it) in data and not is_constant(it) for it in targets)


def _globals_of(function: Any) -> list[Any]:
    own = getattr(function, "__globals__", {})
    return [it for name, it in variables(function).items() if own.get(name) is it]


def _with_empty_cells(function: types.FunctionType, memo: dict[int, Any]) -> Any:
    closure = function.__closure__ or ()
    cells = tuple(memo.setdefault(id(cell), types.CellType()) for cell in closure)
    return types.FunctionType(function.__code__, function.__globals__, closure=cells)
