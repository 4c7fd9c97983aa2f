"""An algorithm's object between two turns, for the shortcuts.

A snapshot is a pickle, which holds every type, order and alias. Those with equal keys
rebuild the same object, so the core merges them. That object is sure to act as the
original only if it is plain data.
"""

from __future__ import annotations

import copyreg
import io
import pickle
import types
import weakref
from collections import Counter, OrderedDict, defaultdict, deque
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from functools import partial
from typing import Any

from ._errors import LimitError
from ._graph import is_code, is_constant
from ._value import Value
from ._watched import Jobs, WatchedJob

_SCALARS = frozenset({type(None), bool, int})
# A set is not among them, since its copy may go through the members in another order.
_PLAIN_DATA = frozenset(
    {tuple, list, dict, deque, Counter, OrderedDict, defaultdict}
    | {bytes, range, Fraction, partial, types.MethodType, types.SimpleNamespace}
)
# A class with one of these has its own idea of a copy.
_HOOKS = frozenset(
    {"__reduce__", "__reduce_ex__", "__getstate__", "__setstate__", "__getattr__"}
)


class _Unpacker(pickle.Unpickler):
    shared: list[Any]

    def persistent_load(self, slot: int) -> Any:
        return self.shared[slot]


@dataclass(slots=True)
class Snapshot:
    """It holds jobs by their place, so it serves in any instance."""

    data: bytes
    # The parts that all copies share. Keeping them also keeps their ids from reuse.
    shared: tuple[Any, ...]
    # Where ``shared`` has a job or a job's value.
    job_slots: tuple[int, ...]
    key: bytes
    is_plain_data: bool

    def rebuild(self, jobs: Jobs) -> Any:
        shared = list(self.shared)
        for slot in self.job_slots:
            jobs.play.note_kept_job()
            kept = shared[slot]
            if isinstance(kept, WatchedJob):
                shared[slot] = jobs[kept.value._place]
            else:
                value = jobs[kept._place].value
                shared[slot] = value if kept._sign > 0 else -value
        unpacker = _Unpacker(io.BytesIO(self.data))
        unpacker.shared = shared
        return unpacker.load()


def _rebind(method: types.MethodType) -> tuple[Any, ...]:
    """A pickle would look the method up by its name, which a private one hides."""
    return types.MethodType, (method.__func__, method.__self__)


def _is_plain_data(kind: type) -> bool:
    bases = kind.__mro__[:-1]
    return kind in _PLAIN_DATA or all(_HOOKS.isdisjoint(vars(base)) for base in bases)


class Packer(pickle.Pickler):
    """Pickles one object, and sets aside the parts that its copies are to share."""

    dispatch_table = copyreg.dispatch_table | {types.MethodType: _rebind}

    def __init__(self, jobs: Jobs, outside: dict[int, Any]) -> None:
        self._file = io.BytesIO()
        super().__init__(self._file, pickle.HIGHEST_PROTOCOL)
        self._play = jobs.play
        self._outside = outside
        self._shared: list[Any] = []
        # What stands for each shared part in the key.
        self._labels: list[object] = []
        self._job_slots: list[int] = []
        self._is_plain_data = True

    def snapshot(self, owner: Any) -> Snapshot:
        try:
            self.dump(owner)
        except (pickle.PicklingError, TypeError, AttributeError) as cause:
            raise LimitError(
                "the algorithm's coins fall in too many ways to play each, and they "
                f"cannot be merged, since its memory cannot be pickled: {cause}"
            ) from cause
        if self._job_slots:
            self._play.note_kept_job()
        data = self._file.getvalue()
        key = data + repr(self._labels).encode()
        shared, job_slots = tuple(self._shared), tuple(self._job_slots)
        return Snapshot(data, shared, job_slots, key, self._is_plain_data)

    def persistent_id(self, part: Any) -> int | None:
        if type(part) in _SCALARS:
            return None
        label = self._label(part)
        if label is None:
            self._is_plain_data &= _is_plain_data(type(part))
            return None
        self._shared.append(part)
        self._labels.append(label)
        return len(self._shared) - 1

    def _label(self, part: Any) -> object:
        """None if the part is to be pickled."""
        kind = type(part)
        # Strings and floats are shared so that ``is`` still finds a constant.
        if kind is str or kind is float:
            return part
        if kind is WatchedJob and part.value._play is self._play:
            self._job_slots.append(len(self._shared))
            return ("job", part.value._place)
        if kind is Value and part._play is self._play:
            self._job_slots.append(len(self._shared))
            return ("value", part._place, part._sign)
        if id(part) in self._outside or isinstance(part, type | Enum):
            return id(part)
        if kind is types.FunctionType and not (part.__closure__ or part.__defaults__):
            # Each play makes its lambdas anew, and these differ in nothing else.
            return ("code", id(part.__code__))
        is_bound = kind is types.BuiltinMethodType and not is_code(part.__self__)
        if (is_code(part) and not is_bound) or kind is weakref.ref:
            self._is_plain_data &= is_constant(part)
            return id(part)
        return None
