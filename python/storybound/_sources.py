"""Python objects as the files that the core reads. A ``str`` stays a path, and contents
are ``bytes``.
"""

import json
import os
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from ._numbers import text
from ._results import Certificate, Job

Path: TypeAlias = str | os.PathLike[str]


def _items(collection: Any, what: str) -> list[Any]:
    if isinstance(collection, str | Mapping) or not isinstance(collection, Iterable):
        raise ValueError(f"{what}: expected a list, found {collection!r}")
    return list(collection)


def document(
    source: Path | Certificate | Mapping[str, Any] | Iterable[Any],
) -> str | bytes:
    """A JSON file."""
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    if isinstance(source, Certificate):
        return source.text.encode()
    return json.dumps(source, default=text).encode()


def _is_frame(source: object) -> bool:
    return hasattr(source, "columns") and hasattr(source, "to_csv")


def _jobs(source: Any, fields: tuple[str, ...]) -> dict[str, Any]:
    """A data frame, or a list of dicts, named tuples or tuples of these fields."""

    def job(index: int, row: Any) -> dict[str, str]:
        row = row._asdict() if hasattr(row, "_asdict") else row
        if not isinstance(row, Mapping):
            cells = _items(row, f"jobs[{index}]")
            if len(cells) > len(fields):
                raise ValueError(
                    f"jobs[{index}]: give no more than {', '.join(fields)}"
                )
            row = dict(zip(fields, cells, strict=False))
        return {str(key): text(cell) for key, cell in row.items() if cell is not None}

    rows = source.to_dict("records") if _is_frame(source) else _items(source, "jobs")
    return {"jobs": [job(index, row) for index, row in enumerate(rows)]}


def instance(source: Path | Mapping[str, Any] | Iterable[Any]) -> str | bytes:
    return document(
        source
        if isinstance(source, str | os.PathLike | Mapping)
        else _jobs(source, Job._fields)
    )


def family(
    source: Path | Certificate | Mapping[str, Any] | Iterable[Any],
) -> str | bytes:
    if isinstance(source, str | os.PathLike | Certificate | Mapping):
        return document(source)
    fields = ("arrival", "length", "value", "tier")
    return document(
        [
            it if isinstance(it, Mapping) else _jobs(it, fields)
            for it in _items(source, "family")
        ]
    )


def matrix(source: Any) -> str | bytes | list[list[str]]:
    if isinstance(source, str | os.PathLike):
        return str(os.fspath(source))
    if _is_frame(source):
        return str(source.to_csv(index_label="index")).encode()
    rows = _items(
        source.tolist() if hasattr(source, "tolist") else source, "the matrix"
    )
    return [[text(cell) for cell in _items(row, "a row of the matrix")] for row in rows]
