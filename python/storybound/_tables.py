"""The cells and labels of arrays, data frames and rows, as they are in the object."""

import sys
from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import Any, NamedTuple

from ._numbers import text

_NARROW_FLOATS = ("float16", "float32")
# What pandas calls the row's own label in a named tuple.
_OWN_LABEL = "Index"


class Row(NamedTuple):
    cells: list[Any]
    columns: list[Any] | None
    """The label of each cell, if they have any."""
    label: Any = None

    def names(self) -> list[str] | None:
        """The labels of the cells, unless those only number them."""
        if self.columns is None or all(isinstance(it, Integral) for it in self.columns):
            return None
        return [str(column) for column in self.columns]


def items(collection: Any, what: str) -> list[Any]:
    if isinstance(collection, str | Mapping) or not isinstance(collection, Iterable):
        raise ValueError(f"{what}: expected a list, found {collection!r}")
    return list(collection)


def is_missing(cell: Any) -> bool:
    """Whether it is None, a NaN or one of pandas' marks for a gap."""
    if cell is None or type(cell).__name__ in ("NAType", "NaTType", "MaskedConstant"):
        return True
    return isinstance(cell, float) and cell != cell


def label_text(label: Any) -> str:
    """A label of several levels is one name."""
    return " ".join(map(str, label)) if isinstance(label, tuple) else str(label)


def rows_of(table: Any, what: str, row_name: str) -> list[Row]:
    """``row_name`` has ``{}`` for the position of a row that is none."""
    if hasattr(table, "columns") and hasattr(table, "index"):
        columns = list(table.columns)
        by_column = [_cells(column, what) for _, column in table.items()]
        return [
            Row([cells[at] for cells in by_column], columns, label)
            for at, label in enumerate(table.index)
        ]
    rows = items(table, what) if _fields(table) else _cells(table, what)
    return [_row(row, row_name.format(at)) for at, row in enumerate(rows)]


def _fields(array: Any) -> tuple[str, ...] | None:
    """The names in NumPy's records."""
    return getattr(getattr(array, "dtype", None), "names", None)


def _row(row: Any, what: str) -> Row:
    if hasattr(row, "_asdict"):
        named = dict(row._asdict())
        label = named.pop(_OWN_LABEL, None)
        return Row(list(named.values()), list(named), label)
    if fields := _fields(row):
        return Row(
            [_cells(row[name].reshape(1), what)[0] for name in fields], [*fields]
        )
    if not hasattr(row, "keys"):
        return Row(_cells(row, what), None)
    columns = list(row.keys())
    if hasattr(row, "dtype"):
        return Row(_cells(row, what), columns, row.name)
    return Row([row[column] for column in columns], columns)


def _cells(collection: Any, what: str) -> list[Any]:
    """An array's narrow floats come as their shortest decimals, not widened."""
    if not hasattr(collection, "tolist"):
        return items(collection, what)
    cells = items(collection.tolist(), what)
    dtype = getattr(collection, "dtype", None)
    dtype = getattr(dtype, "numpy_dtype", dtype)
    kind = str(getattr(dtype, "name", dtype)).rpartition(".")[2]
    if kind not in _NARROW_FLOATS or "numpy" not in sys.modules:
        return cells
    narrow = getattr(sys.modules["numpy"], kind)

    def shortest(cell: Any) -> Any:
        if isinstance(cell, list):
            return [shortest(inner) for inner in cell]
        return cell if is_missing(cell) else text(narrow(cell))

    return [shortest(cell) for cell in cells]
