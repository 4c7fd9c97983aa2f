"""What Python objects refer to: the data that they hold, and the variables that their
code names.
"""

import builtins
import contextlib
import dis
import gc
import operator
import sys
import types
from collections import Counter, OrderedDict, defaultdict, deque, namedtuple
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from enum import Enum
from functools import cached_property, lru_cache, partial
from numbers import Number
from typing import Any

from ._value import Value

# Nothing in these keeps a state between calls, or draws on one.
_STATELESS_MODULES = frozenset(
    {"abc", "bisect", "builtins", "collections", "copy", "dataclasses", "enum"}
    | {"fractions", "functools", "heapq", "itertools", "math", "numbers", "operator"}
    | {"cmath", "numpy", "scipy", "statistics", "storybound", "types", "typing"}
)
# The exceptions among their modules, and among the built-in functions.
_STATEFUL_MODULES = ("numpy.random", "scipy.stats")
_STATEFUL_BUILTINS = frozenset(
    {"__import__", "eval", "exec", "globals", "id", "input", "open"}
)
# Walks do not go into these. They are large, and keep caches of their own.
_LIBRARIES = sys.stdlib_module_names - {"__main__"} | {"numpy", "pandas", "scipy"}

_CONSTANTS = (
    *(Number, str, bytes, range, operator.attrgetter, operator.itemgetter),
    *(types.NoneType, types.NotImplementedType),
    *(types.GetSetDescriptorType, types.MemberDescriptorType),
    *(types.MethodDescriptorType, types.WrapperDescriptorType),
    type(namedtuple("Any", "field").field),  # type: ignore[attr-defined]
)
# Library types whose whole state is what they refer to.
_HOLDERS = frozenset(
    {tuple, frozenset, list, set, deque, dict, Counter, OrderedDict, defaultdict}
    | {partial, property, classmethod, staticmethod}
    | {types.MethodType, types.SimpleNamespace}
)
_CODE = (type, types.FunctionType, types.BuiltinFunctionType, types.ModuleType)
CACHE = type(lru_cache(len))
_MADE_AT_RUN_TIME = 1 << 9


def _module(thing: Any) -> str:
    """Where a module, a class or a function comes from; else where its class does."""
    source: Any = thing if is_code(thing) else type(thing)
    # A wrapper claims the module of what it wraps.
    if isinstance(source, types.FunctionType):
        home = str(source.__globals__.get("__name__"))
        if home.partition(".")[0] not in _LIBRARIES:
            return home
    is_module = isinstance(source, types.ModuleType)
    module = source.__name__ if is_module else source.__module__
    # A class that ``exec`` made outside any module claims to be built in.
    if module == "builtins" and getattr(source, "__flags__", 0) & _MADE_AT_RUN_TIME:
        return "__main__"
    return str(module)


def _package(thing: Any) -> str:
    # The part of ``heapq`` that is written in C is ``_heapq``, and so on.
    package = _module(thing).partition(".")[0]
    public = package.removeprefix("_")
    return public if public in _STATELESS_MODULES else package


def is_code(thing: Any) -> bool:
    return isinstance(thing, _CODE)


def is_array(thing: Any) -> bool:
    return "numpy" in sys.modules and type(thing) is sys.modules["numpy"].ndarray


def is_constant(thing: Any) -> bool:
    """Whether it never changes, and gives no access to anything that does."""
    if is_code(thing):
        is_built_in = isinstance(thing, types.BuiltinFunctionType)
        if is_built_in and thing.__name__ in _STATEFUL_BUILTINS:
            return False
        is_stateless = thing is Decimal or _package(thing) in _STATELESS_MODULES
        return is_stateless and not _module(thing).startswith(_STATEFUL_MODULES)
    if type(thing).__module__ == "numpy" and not isinstance(thing, Number):
        # Its own functions are objects, and its truth values are no numbers.
        numpy = sys.modules["numpy"]
        name = getattr(thing, "__name__", "")
        return isinstance(thing, numpy.bool_) or vars(numpy).get(name) is thing
    kind = type(thing)
    is_marker = kind is object or kind.__module__ == "dataclasses"
    return is_marker or (issubclass(kind, _CONSTANTS) and kind is not Value)


def is_fixed(thing: Any) -> bool:
    """Whether it is a constant or a definition, or a tuple of such. A function that
    no module defines must have no closure or attributes, and only such defaults.
    """
    if is_constant(thing) or isinstance(thing, type | Enum | types.ModuleType):
        return True
    if isinstance(thing, types.FunctionType):
        if getattr(sys.modules.get(thing.__module__), thing.__name__, None) is thing:
            return True
        is_bare = not (thing.__closure__ or vars(thing))
        return is_bare and all(map(is_fixed, captured(thing).values()))
    return isinstance(thing, tuple | frozenset) and all(map(is_fixed, thing))


def is_users(thing: Any) -> bool:
    is_module = isinstance(thing, types.ModuleType | types.BuiltinFunctionType)
    return not is_module and _package(thing) not in _LIBRARIES


def is_transparent(thing: Any) -> bool:
    """Whether ``held`` and ``variables`` give all of its state."""
    if type(thing) in _HOLDERS or isinstance(thing, CACHE | cached_property):
        return True
    # A class that is written in C has no place for attributes.
    has_attributes = hasattr(thing, "__dict__") or hasattr(thing, "__slots__")
    return has_attributes and is_users(thing)


def held(thing: Any) -> list[Any]:
    """What it refers to, but for the variables of its code."""
    if isinstance(thing, types.BuiltinMethodType):
        return [] if is_constant(thing) else [thing.__self__]
    if isinstance(thing, CACHE | cached_property):
        return [thing.__wrapped__ if isinstance(thing, CACHE) else thing.func]
    if isinstance(thing, types.FunctionType) or not is_transparent(thing):
        return []
    if isinstance(thing, type):
        return list(thing.__bases__)
    # An object's dict is made on demand, and the collector lists no keys of strings.
    attributes = [vars(thing)] if hasattr(thing, "__dict__") else []
    keys = list(thing) if isinstance(thing, dict) else []
    return [*attributes, *keys, *gc.get_referents(thing)]


def captured(function: types.FunctionType) -> dict[str, Any]:
    """Its defaults, and the variables of its closure."""
    code = function.__code__
    parameters = reversed(code.co_varnames[: code.co_argcount])
    found = dict(zip(parameters, reversed(function.__defaults__ or ()), strict=False))
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        # A cell is empty until its variable is first set.
        with contextlib.suppress(ValueError):
            found[name] = cell.cell_contents
    return found | (function.__kwdefaults__ or {})


def variables(thing: Any) -> dict[str, Any]:
    """A class's attributes, or what a function names outside its own frame."""
    if not isinstance(thing, type | types.FunctionType) or not is_users(thing):
        return {}
    found = {name: it for name, it in vars(thing).items() if _can_act(name, it)}
    if isinstance(thing, type):
        return found
    global_names, imports, attributes = _names_in(thing.__code__)
    for name in global_names:
        found[name] = thing.__globals__.get(name, vars(builtins).get(name))
    for name in imports:
        # One that is not loaded yet is as unknown as ``sys`` is.
        found[name] = sys.modules.get(name, sys)
    found |= captured(thing)
    for name, module in list(found.items()):
        if isinstance(module, types.ModuleType):
            used = sorted(attributes & _parts_to_watch(module))
            found |= {f"{name}.{it}": getattr(module, it) for it in used}
    return found


def _parts_to_watch(module: types.ModuleType) -> set[str]:
    """All of the user's own module, and of a library what is known to have a state."""
    is_installed = "-packages" in str(vars(module).get("__file__"))
    if is_installed or _package(module) in _LIBRARIES or is_constant(module):
        parts = (name.partition(".") for name in _STATEFUL_MODULES)
        return {part for package, _, part in parts if package == module.__name__}
    return set(vars(module))


def _can_act(name: str, attribute: Any) -> bool:
    """False for the records that Python and ``dataclasses`` keep on a class."""
    if name in ("__repr__", "_abc_impl") or name.startswith("__annotate"):
        return False
    return not name.startswith("__") or isinstance(attribute, types.FunctionType)


@lru_cache(maxsize=1024)
def _names_in(code: types.CodeType) -> tuple[list[str], list[str], set[str]]:
    """The globals that the code uses, the modules that it imports, and attributes."""
    steps = list(_instructions(code))
    global_names = [step.argval for step in steps if step.opname.endswith("_GLOBAL")]
    imports = [step.argval for step in steps if step.opname == "IMPORT_NAME"]
    attributes = {it.argval for it in steps if it.opname.endswith(("ATTR", "METHOD"))}
    return global_names, imports, attributes


def _instructions(code: types.CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _instructions(constant)


def reach(roots: Iterable[Any], step: Callable[[Any], Iterable[Any]]) -> dict[int, Any]:
    """All that some steps lead to from the roots, by its ``id``."""
    found: dict[int, Any] = {}
    waiting = list(roots)
    while waiting:
        thing = waiting.pop()
        if id(thing) not in found:
            found[id(thing)] = thing
            waiting.extend(step(thing))
    return found


def references(thing: Any) -> list[Any]:
    """What it holds and what its code names."""
    return [] if is_constant(thing) else [*held(thing), *variables(thing).values()]


def data_in(thing: Any) -> list[Any]:
    return [] if is_code(thing) else references(thing)


def are_same(now: list[Any], before: list[Any]) -> bool:
    return len(now) == len(before) and all(map(operator.is_, now, before))
