"""What Python objects refer to: the data that they hold, and the variables that their
code names.
"""

import builtins
import contextlib
import dis
import gc
import sys
import types
from collections import Counter, OrderedDict, defaultdict, deque, namedtuple
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial
from numbers import Number
from operator import attrgetter, itemgetter
from typing import Any

CONTAINERS = (dict, list, set, deque, bytearray)

# Nothing in these keeps a state between calls, or draws on one.
_STATELESS_MODULES = frozenset(
    {"abc", "bisect", "builtins", "collections", "copy", "dataclasses", "enum"}
    | {"fractions", "functools", "heapq", "itertools", "math", "numbers", "operator"}
    | {"storybound", "typing"}
)
# The exceptions among the built-in functions.
_STATEFUL_BUILTINS = frozenset(
    {"__import__", "eval", "exec", "globals", "id", "input", "open"}
)
# Walks do not go into these. They are large, and keep caches of their own.
_LIBRARIES = sys.stdlib_module_names - {"__main__"} | {"numpy", "pandas", "scipy"}

_CONSTANTS = (
    *(
        Number,
        str,
        bytes,
        range,
        attrgetter,
        itemgetter,
        types.NoneType,
        types.NotImplementedType,
    ),
    *(
        types.GetSetDescriptorType,
        types.MemberDescriptorType,
        types.WrapperDescriptorType,
    ),
    type(namedtuple("Any", "field").field),  # type: ignore[attr-defined]
)
# Library types whose whole state is what they refer to.
_HOLDERS = frozenset(
    {tuple, frozenset, list, set, deque, dict, Counter, OrderedDict, defaultdict}
    | {partial, property, classmethod, staticmethod}
    | {types.CellType, types.MethodType, types.SimpleNamespace}
)
_CODE = (type, types.FunctionType, types.BuiltinFunctionType, types.ModuleType)
_CACHE = type(lru_cache(len))
_MADE_AT_RUN_TIME = 1 << 9


def _package(thing: Any) -> str:
    """Where a module, a class or a function comes from; else where its class does."""
    source: Any = thing if is_code(thing) else type(thing)
    is_module = isinstance(source, types.ModuleType)
    module = source.__name__ if is_module else source.__module__
    # A class that ``exec`` made outside any module claims to be built in.
    if module == "builtins" and getattr(source, "__flags__", 0) & _MADE_AT_RUN_TIME:
        return "__main__"
    # The part of ``heapq`` that is written in C is ``_heapq``, and so on.
    package = str(module).partition(".")[0]
    return package[1:] if package[1:] in _STATELESS_MODULES else package


def is_code(thing: Any) -> bool:
    return isinstance(thing, _CODE)


def is_array(thing: Any) -> bool:
    return "numpy" in sys.modules and isinstance(thing, sys.modules["numpy"].ndarray)


def is_constant(thing: Any) -> bool:
    """Whether it never changes, and gives no access to anything that does."""
    if not is_code(thing):
        return isinstance(thing, _CONSTANTS) or type(thing) is object
    is_exception = isinstance(thing, types.BuiltinFunctionType) and (
        thing.__name__ in _STATEFUL_BUILTINS
    )
    return _package(thing) in _STATELESS_MODULES and not is_exception


def _is_users(thing: Any) -> bool:
    is_module = isinstance(thing, types.ModuleType | types.BuiltinFunctionType)
    return not is_module and _package(thing) not in _LIBRARIES


def is_transparent(thing: Any) -> bool:
    """Whether ``held`` and ``variables`` give all of its state."""
    if type(thing) in _HOLDERS:
        return True
    # A class that is written in C has no place for attributes.
    has_attributes = hasattr(thing, "__dict__") or hasattr(thing, "__slots__")
    return has_attributes and _is_users(thing)


def held(thing: Any) -> list[Any]:
    """What it refers to, but for the variables of its code."""
    if isinstance(thing, types.BuiltinMethodType):
        return [] if is_constant(thing) else [thing.__self__]
    if isinstance(thing, _CACHE):
        return [thing.__wrapped__]
    if not is_transparent(thing):
        return []
    if isinstance(thing, type):
        return list(thing.__bases__)
    if isinstance(thing, types.FunctionType):
        keywords = thing.__kwdefaults__ or {}
        defaults = [*(thing.__defaults__ or ()), *keywords.values()]
        return [*(thing.__closure__ or ()), *defaults]
    # An object's dict is made on demand, and the collector lists no keys of strings.
    attributes = [vars(thing)] if hasattr(thing, "__dict__") else []
    keys = list(thing) if isinstance(thing, dict) else []
    return [*attributes, *keys, *gc.get_referents(thing)]


def variables(thing: Any) -> dict[str, Any]:
    """A class's attributes, or what a function names outside its own frame."""
    if not isinstance(thing, type | types.FunctionType) or not _is_users(thing):
        return {}
    found = {name: it for name, it in vars(thing).items() if _can_act(name, it)}
    if isinstance(thing, type):
        return found
    code = thing.__code__
    global_names, imports, attributes = _names_in(code)
    for name in global_names:
        found[name] = thing.__globals__.get(name, vars(builtins).get(name))
    for name in imports:
        # One that is not loaded yet is as unknown as ``sys`` is.
        found[name] = sys.modules.get(name, sys)
    parameters = reversed(code.co_varnames[: code.co_argcount])
    found |= dict(zip(parameters, reversed(thing.__defaults__ or ()), strict=False))
    cells = zip(code.co_freevars, thing.__closure__ or (), strict=True)
    for name, cell in cells:
        # A cell is empty until its variable is first set.
        with contextlib.suppress(ValueError):
            found[name] = cell.cell_contents
    for name, module in list(found.items()):
        if _is_users_module(module):
            used = attributes & vars(module).keys()
            found |= {f"{name}.{it}": vars(module)[it] for it in sorted(used)}
        elif "random" in attributes and _is_numpy(module):
            found[f"{name}.random"] = module.random
    return found


def _is_numpy(thing: Any) -> bool:
    return isinstance(thing, types.ModuleType) and thing.__name__ == "numpy"


def _is_users_module(thing: Any) -> bool:
    if not isinstance(thing, types.ModuleType) or _package(thing) in _LIBRARIES:
        return False
    is_installed = "-packages" in str(vars(thing).get("__file__"))
    return not is_installed and not is_constant(thing)


def _can_act(name: str, attribute: Any) -> bool:
    """False for the records that Python and ``dataclasses`` keep on a class."""
    if name in ("__repr__", "_abc_impl"):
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
