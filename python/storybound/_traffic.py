"""The keywords that say what the traffic is, for ``policy`` and ``simulate``."""

import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from . import _core
from ._numbers import Numeric, listed, optional_count, repeated, text

Numbers: TypeAlias = Numeric | Iterable[Numeric]
Columns: TypeAlias = Mapping[str, str] | Iterable[str]

DEFAULT_VALUES = "lognormal:1"
# Above ``_read`` are ``traffic`` and the command.
_USERS_FRAME = 4


def optional_text(number: Numeric | None) -> str | None:
    return None if number is None else text(number)


def traffic(
    k: Numeric | None,
    beta: Numeric | None,
    load: Numbers | None,
    lengths: Numbers | None,
    values: Numbers,
    log: Any,
    step: Numeric | None,
    column: Columns,
) -> tuple[str, dict[str, Any]]:
    """β, and the rest as the core takes it."""
    columns = _columns(column)
    given: dict[str, Any] = {
        "k": optional_count(k, "`k`"),
        "lengths": "" if lengths is None else repeated(lengths, "`lengths`"),
        "load": "" if load is None else listed(load),
        "values": repeated(values, "`values`"),
        "log": None,
    }
    if log is None:
        if beta is None or load is None or (k is None) == (lengths is None):
            raise ValueError("give beta, load, and either k or lengths; or a log")
        if step is not None or columns:
            raise ValueError("step and column are for a log; give one, or drop them")
        return text(beta), given
    has_law = any(it is not None for it in (k, lengths, load))
    if has_law or given["values"] != DEFAULT_VALUES:
        raise ValueError("a log has its own lengths, load and values; drop those")
    fitted = _read(log, beta, step, columns)
    return fitted.beta(), given | {"log": fitted}


def _columns(column: Columns) -> list[str]:
    if isinstance(column, Mapping):
        return [f"{role}={name}" for role, name in column.items()]
    return [column] if isinstance(column, str) else list(column)


def _read(
    log: Any, beta: Numeric | None, step: Numeric | None, columns: list[str]
) -> _core.Log:
    source = _source(log)
    fitted = _core.read_log(source, optional_text(beta), optional_text(step), columns)
    for warning in fitted.warnings():
        warnings.warn(warning, stacklevel=_USERS_FRAME)
    return fitted


def _source(log: Any) -> str | bytes:
    """A path, or a data frame as the file that it would be saved to."""
    if isinstance(log, str | os.PathLike):
        return os.fsdecode(log)
    if not hasattr(log, "to_csv"):
        found = type(log).__name__
        raise ValueError(f"`log`: give a path or a pandas DataFrame, not a {found}")
    has_named_index = any(name is not None for name in log.index.names)
    has_own_index = has_named_index and not set(log.index.names) & set(log)
    return str(log.to_csv(index=has_own_index)).encode(errors="backslashreplace")
