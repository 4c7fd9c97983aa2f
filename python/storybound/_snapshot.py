"""An algorithm's object between two turns.

Each turn works on a copy that is rebuilt from a snapshot. Most snapshots are pickles,
which hold every type, order and alias. Those with equal keys rebuild the same object,
so nothing can tell them apart, and the core merges them.
"""

from __future__ import annotations

import copy
import copyreg
import io
import pickle
import types
import weakref
from dataclasses import dataclass
from numbers import Number
from typing import Any

from ._reads import KEPT_JOB, Knowledge
from ._value import Value
from ._watched import WatchedJob

# The commonest types that a pickle copies just as ``copy.deepcopy`` does.
_PLAIN = frozenset({type(None), bool, int, tuple, list, dict, set})
# What ``copy.deepcopy`` shares and a pickle could not always hold.
_SHARED = (
    type,
    property,
    weakref.ref,
    types.BuiltinFunctionType,
    types.CodeType,
    types.FunctionType,
)


class _Unpacker(pickle.Unpickler):
    shared: list[Any]

    def persistent_load(self, slot: int) -> Any:
        return self.shared[slot]


@dataclass(slots=True)
class Pickled:
    """It holds jobs by their place, so it serves in any instance."""

    data: bytes
    # The parts that all copies share. Keeping them also keeps their ids from reuse.
    shared: tuple[Any, ...]
    # Where ``shared`` has a job or a job's value.
    job_slots: tuple[int, ...]
    key: bytes

    def rebuild(self, knowledge: Knowledge, arrived: list[WatchedJob]) -> Any:
        shared = list(self.shared)
        for slot in self.job_slots:
            knowledge.reads[KEPT_JOB] = None
            kept = shared[slot]
            job = arrived[kept._place]
            if isinstance(kept, WatchedJob):
                shared[slot] = job
            else:
                shared[slot] = job.value if kept._sign > 0 else -job.value
        unpacker = _Unpacker(io.BytesIO(self.data))
        unpacker.shared = shared
        return unpacker.load()


class Opaque:
    """An object that cannot be pickled. It is merged with nothing."""

    key = None

    def __init__(self, owner: Any) -> None:
        self._owner = owner

    def rebuild(self, knowledge: Knowledge, arrived: list[WatchedJob]) -> Any:
        return copy.deepcopy(self._owner)


Snapshot = Pickled | Opaque


def _rebind(method: types.MethodType) -> tuple[Any, ...]:
    """A pickle would look the method up by its name, which a private one hides."""
    return types.MethodType, (method.__func__, method.__self__)


class Packer(pickle.Pickler):
    """Pickles objects, and sets aside the parts that their copies are to share."""

    def __init__(self, knowledge: Knowledge) -> None:
        self.dispatch_table = {**copyreg.dispatch_table, types.MethodType: _rebind}
        self._file = io.BytesIO()
        super().__init__(self._file, pickle.HIGHEST_PROTOCOL)
        self._knowledge = knowledge
        self._shared: list[Any] = []
        # What stands for each shared part in the key.
        self._labels: list[object] = []
        self._job_slots: list[int] = []

    def snapshot(self, owner: Any) -> Snapshot:
        self.clear_memo()
        self._file.seek(0)
        self._file.truncate()
        self._shared = []
        self._labels = []
        self._job_slots = []
        try:
            self.dump(owner)
        except (pickle.PicklingError, TypeError, AttributeError):
            return Opaque(owner)
        if self._job_slots:
            self._knowledge.reads[KEPT_JOB] = None
        data = self._file.getvalue()
        key = data + repr(self._labels).encode()
        return Pickled(data, tuple(self._shared), tuple(self._job_slots), key)

    def persistent_id(self, part: Any) -> int | None:
        kind = type(part)
        if kind in _PLAIN:
            return None
        # Strings and floats are shared so that ``is`` still finds a constant.
        label = part if kind is str or kind is float else self._label(part)
        if label is None:
            return None
        self._shared.append(part)
        self._labels.append(label)
        return len(self._shared) - 1

    def _label(self, part: Any) -> object:
        """None if the part is to be pickled."""
        if isinstance(part, _SHARED):
            return id(part)
        if not hasattr(part, "__deepcopy__"):
            return None
        if isinstance(part, WatchedJob) and part._reads is self._knowledge.reads:
            self._job_slots.append(len(self._shared))
            return ("job", part._place)
        if isinstance(part, Value) and part._knowledge is self._knowledge:
            self._job_slots.append(len(self._shared))
            return ("value", part._place, part._sign)
        if isinstance(part, Number) or type(part).__module__ == "numpy":
            return None
        if copy.deepcopy(part) is part:
            return id(part)
        raise pickle.PicklingError("only its own __deepcopy__ knows how to copy it")
