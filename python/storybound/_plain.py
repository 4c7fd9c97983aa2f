"""Plain data: all that is copied in silence, and all that is merged or remembered.

It is a short list of types, whose whole state can be read and set from outside. So no
hook of the user's, such as ``__getstate__`` or ``__eq__``, decides what a copy is or
which two memories are the same. Whatever is not on the list is an ``Obstacle``.
"""

from __future__ import annotations

import contextlib
import marshal
import pickle
from collections import Counter, OrderedDict, defaultdict, deque
from fractions import Fraction
from functools import partial
from itertools import chain
from types import FunctionType, MemberDescriptorType, MethodType, SimpleNamespace
from typing import Any

from ._errors import Obstacle
from ._graph import captured, is_array, is_constant, is_users
from ._turn import KnownJob
from ._value import Value
from ._watched import Jobs, WatchedJob

_ATOMS = frozenset({type(None), bool, int, float, complex, str, bytes})
_NUMBERS_AND_TEXT = _ATOMS | {Fraction}
BOXES = frozenset(
    {list, deque, set, bytearray, dict, Counter, OrderedDict, defaultdict}
)
_COLLECTIONS = BOXES | {tuple, frozenset}
_SETTINGS: dict[type, str] = {defaultdict: "default_factory", deque: "maxlen"}
# The last version of the format that does not depend on which strings are one object.
_MARSHAL_VERSION = 2


def contents(box: Any) -> list[Any]:
    """Its items in order. A dict's keys and values alternate."""
    return list(chain.from_iterable(box.items()) if isinstance(box, dict) else box)


def refill(box: Any, items: list[Any]) -> None:
    box.clear()
    if isinstance(box, dict):
        for key, value in zip(items[::2], items[1::2], strict=True):
            box[key] = value
    elif isinstance(box, set):
        box.update(items)
    else:
        box.extend(items)


class PlainData:
    """Copies and compares memories. What is ``outside`` them, by its id, is shared."""

    def __init__(self, outside: dict[int, Any]) -> None:
        self._outside = outside
        self._buffers = {id(_owner(it)) for it in outside.values() if is_array(it)}
        self.has_met_a_set = False

    def key(self, memory: Any, jobs: Jobs | None) -> bytes:
        """Every type, order and alias in the memory, with each job as its place."""
        words: list[object] = []
        numbers: dict[int, int] = {}
        buffers = set(self._buffers)
        waiting = [memory]
        while waiting:
            part = waiting.pop()
            if type(part) in _ATOMS:
                words.append(part)
            elif type(part) in (WatchedJob, Value):
                words.append(_label_of_a_job(part, jobs))
            elif id(part) in numbers:
                words.append(("again", numbers[id(part)]))
            elif self._is_shared(part):
                words.append(
                    ("same", id(part)) if id(part) in self._outside else _label(part)
                )
            else:
                numbers[id(part)] = len(numbers)
                if is_array(part):
                    if id(_owner(part)) in buffers:
                        raise Obstacle("it holds a view of another array")
                    buffers.add(id(_owner(part)))
                inner = self._parts(part)
                words.append(("new", id(type(part)), len(inner)))
                waiting += inner
        return marshal.dumps(words, _MARSHAL_VERSION)

    def _is_shared(self, part: Any) -> bool:
        if id(part) in self._outside:
            return True
        if type(part) is FunctionType and not (captured(part) or vars(part)):
            return True
        return type(part) not in _COLLECTIONS and is_constant(part)

    def _parts(self, part: Any) -> list[Any]:
        """All that it holds. This is the list of types."""
        kind = type(part)
        self.has_met_a_set |= kind in (set, frozenset)
        if kind is MethodType:
            return [part.__func__, part.__self__]
        is_whole = is_array(part) and is_array(_owner(part)) and part.flags.forc
        if is_whole and _owner(part).flags.owndata and part.dtype.kind in "biufc":
            return [part.dtype.str, f"{part.shape}{part.strides}", part.tobytes()]
        if kind in _COLLECTIONS or _is_named_tuple(part):
            setting = getattr(part, _SETTINGS[kind]) if kind in _SETTINGS else None
            inner = [setting, *contents(part)]
        elif kind is partial:
            inner = [part.func, part.args, part.keywords]
        elif kind is SimpleNamespace or self._is_record(kind):
            slots = _filled_slots(part)
            inner = [*(id(slot) for slot, _ in slots), *(value for _, value in slots)]
        else:
            name = "closure" if kind is FunctionType else kind.__name__
            raise Obstacle(f"it holds something that is not plain data ({name})")
        return [*inner, vars(part)] if kind.__dictoffset__ else inner

    def _is_record(self, kind: type) -> bool:
        """Whether it is a class of the user's, whose objects hold only attributes."""
        if kind is not KnownJob and not (id(kind) in self._outside and is_users(kind)):
            return False
        try:
            # This refuses a class with a base that is written in C.
            object.__new__(kind)
        except TypeError:
            return False
        return True

    def copy(self, memory: Any, jobs: Jobs | None) -> Any:
        """A copy, with these jobs, of a memory that has a ``key``."""
        try:
            return self._copy(memory, jobs, {})
        except Exception as cause:
            # It is nested too deeply, or a key's hash needs parts that come later.
            raise Obstacle(f"a copy of its memory failed with {cause!r}") from cause

    def _copy(self, part: Any, jobs: Jobs | None, twins: dict[int, Any]) -> Any:
        def copies(items: Any) -> list[Any]:
            return [
                it if type(it) in _ATOMS else self._copy(it, jobs, twins)
                for it in items
            ]

        kind = type(part)
        if kind in _NUMBERS_AND_TEXT:
            return part
        if kind in (WatchedJob, Value) and jobs is not None:
            return jobs.counterpart(part)
        if id(part) in twins:
            return twins[id(part)]
        if self._is_shared(part):
            return part
        if kind is MethodType:
            return twins.setdefault(id(part), kind(*copies(self._parts(part))))
        if kind in BOXES:
            twin = twins[id(part)] = part.copy()
            if kind is defaultdict:
                (twin.default_factory,) = copies([part.default_factory])
            # A large table of numbers is done by now.
            items = contents(part)
            if not _NUMBERS_AND_TEXT.issuperset(map(type, items)):
                refill(twin, copies(items))
        elif is_array(part):
            twin = twins[id(part)] = part.copy(order="K")
        elif isinstance(part, tuple | frozenset):
            base: Any = tuple if isinstance(part, tuple) else frozenset
            twin = twins.setdefault(id(part), base.__new__(kind, copies(part)))
        elif kind is partial:
            function, arguments, keywords = copies(self._parts(part)[:3])
            twin = twins.setdefault(id(part), partial(function, *arguments, **keywords))
        else:
            twin = kind() if kind is SimpleNamespace else object.__new__(kind)
            twins[id(part)] = twin
            for slot, value in _filled_slots(part):
                slot.__set__(twin, *copies([value]))
        if kind.__dictoffset__:
            attributes = vars(part)
            if twins.setdefault(id(attributes), vars(twin)) is not vars(twin):
                raise Obstacle("it holds an object's own dict of attributes")
            refill(vars(twin), copies(contents(attributes)))
        return twin


def _owner(array: Any) -> Any:
    return array if array.base is None else array.base


def _is_named_tuple(part: Any) -> bool:
    return isinstance(part, tuple) and hasattr(part, "_fields")


def _filled_slots(part: Any) -> list[tuple[Any, Any]]:
    filled = []
    for base in type(part).__mro__:
        for slot in vars(base).values() if "__slots__" in vars(base) else ():
            if type(slot) is MemberDescriptorType:
                with contextlib.suppress(AttributeError):
                    filled.append((slot, slot.__get__(part)))
    return filled


def _label_of_a_job(part: WatchedJob | Value, jobs: Jobs | None) -> object:
    value = part if isinstance(part, Value) else part.value
    if jobs is None or value._play is not jobs.play:
        raise Obstacle("it holds a job of an earlier play")
    jobs.play.note_use(None)
    return ("job", value is part, value._place, value._sign)


def _label(shared: Any) -> object:
    """Two things with one label act alike. A snapshot keeps its ids from reuse."""
    kind = type(shared)
    if kind is Fraction:
        return ("fraction", shared.numerator, shared.denominator)
    if kind is range or kind.__module__ in ("decimal", "numpy"):
        return ("pickle", pickle.dumps(shared))
    if kind is FunctionType and not is_constant(shared):
        # Each play makes its lambdas anew.
        return ("code", id(shared.__code__), id(shared.__globals__))
    return ("same", id(shared))
