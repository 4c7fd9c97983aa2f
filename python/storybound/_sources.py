"""Python objects as the files that the core reads. A ``str`` stays a path, and contents are ``bytes``."""

import json
import os
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from ._numbers import text
from ._results import Certificate, Job

Path: TypeAlias = str | os.PathLike[str]


def _items(collection: Any, what: str) -> list[Any]:
    if isinstance(collection, str) or not isinstance(collection, Iterable):
        raise ValueError(f"{what}: expected a list, found {collection!r}")
    return list(collection)


def document(source: Path | Certificate | Mapping[str, Any] | Iterable[Any]) -> str | bytes:
    """A certificate or a family."""
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    if isinstance(source, Certificate):
        return source.text.encode()
    return json.dumps(source, default=text).encode()


def instance(source: Path | Mapping[str, Any] | Iterable[Any]) -> str | bytes:
    if isinstance(source, str | os.PathLike | Mapping):
        return document(source)
    rows = source.to_dict("records") if hasattr(source, "columns") and hasattr(source, "to_dict") else source

    def job(index: int, row: Any) -> dict[str, str]:
        if not isinstance(row, Mapping):
            cells = _items(row, f"jobs[{index}]")
            if len(cells) > len(Job._fields):
                raise ValueError(f"jobs[{index}]: give arrival, length, value and at most a name")
            row = dict(zip(Job._fields, cells, strict=False))
        return {str(key): text(cell) for key, cell in row.items() if cell is not None}

    return document({"jobs": [job(index, row) for index, row in enumerate(_items(rows, "jobs"))]})


def matrix(source: Path | Iterable[Any]) -> str | list[list[str]]:
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    rows = source.to_numpy(dtype=object) if hasattr(source, "to_numpy") else source
    return [[text(cell) for cell in _items(row, "a row of the matrix")] for row in _items(rows, "the matrix")]
