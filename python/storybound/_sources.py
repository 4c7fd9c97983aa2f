"""Python objects as what the core reads. A ``str`` stays a path, and the contents of a
file are ``bytes``.
"""

import json
import os
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from ._numbers import text
from ._results import Certificate, Job
from ._tables import Row, is_missing, items, label_text, rows_of

Path: TypeAlias = str | os.PathLike[str]
# The labels of the columns, and each row after its label.
Frame: TypeAlias = tuple[list[str], list[tuple[str, list[str]]]]


def document(
    source: Path | Certificate | Mapping[str, Any] | Iterable[Any],
) -> str | bytes:
    """A JSON file."""
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    if isinstance(source, Certificate):
        return source.text.encode()
    return json.dumps(source, default=text).encode()


def certificate(source: Any) -> str | bytes:
    if not isinstance(source, str | os.PathLike | Certificate | Mapping):
        found = getattr(source, "__name__", f"a {type(source).__name__}")
        raise ValueError(
            "verify takes a certificate: a result's `.certificate`, the path of its "
            f"file, or that file's JSON as a dict. It was given {found}; to test an "
            "algorithm, use search"
        )
    return document(source)


def _jobs(source: Any, fields: tuple[str, ...]) -> dict[str, Any]:
    """A table of jobs. Rows without names for their cells have these fields."""

    def job(index: int, row: Row) -> dict[str, str | None]:
        names = row.names()
        if names is None and len(row.cells) > len(fields):
            raise ValueError(f"jobs[{index}]: give no more than {', '.join(fields)}")
        if names is not None and len(set(names)) < len(names):
            raise ValueError(f"jobs[{index}]: two columns have one name; keep one")
        return {
            name: None if is_missing(cell) else text(cell)
            for name, cell in zip(names or fields, row.cells, strict=False)
        }

    rows = rows_of(source, "jobs", "jobs[{}]")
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
            for it in items(source, "family")
        ]
    )


def matrix(source: Any) -> str | Frame | list[list[str]]:
    """A path, a table with labels, or bare rows. A missing payoff is an empty text."""
    if isinstance(source, str | os.PathLike):
        return str(os.fspath(source))
    rows = rows_of(source, "the matrix", "a row of the matrix")
    if not rows or any(row.columns is None for row in rows):
        return [_texts(row.cells) for row in rows]
    columns = rows[0].columns or []
    for row in rows:
        if row.columns != columns:
            columns = list(dict.fromkeys([*columns, *(row.columns or ())]))
    labelled = [
        (
            f"row {number}" if row.label is None else label_text(row.label),
            _texts(_in_order(row, columns)),
        )
        for number, row in enumerate(rows, 1)
    ]
    return [label_text(column) for column in columns], labelled


def _in_order(row: Row, columns: list[Any]) -> list[Any]:
    if row.columns is None or row.columns == columns:
        return row.cells
    by_label = dict(zip(row.columns, row.cells, strict=True))
    if len(by_label) < len(row.cells):
        raise ValueError("the rows' labels differ, and one row has a label twice")
    return [by_label.get(column) for column in columns]


def _texts(cells: list[Any]) -> list[str]:
    return ["" if is_missing(cell) else text(cell) for cell in cells]
